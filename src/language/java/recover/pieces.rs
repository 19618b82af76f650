//! Parses the pieces of a broken file. While it is typed, most are those of the text before.

use rustc_hash::FxHashMap;

use crate::language::java::lower_member;
use crate::language::java::syntax::Parser;
use crate::outline::{Cause, Host, Lowered, Problem};

/// What each piece was found to be: a member by its host, or else a header.
type Verdicts = FxHashMap<(String, Option<Host>), Result<(), Problem>>;

#[derive(Default)]
pub struct Pieces {
    now: Verdicts,
    earlier: Verdicts,
}

impl Pieces {
    /// Forgets what the last text did not ask about.
    pub fn start_text(&mut self) {
        self.earlier = std::mem::take(&mut self.now);
    }

    pub fn has_broken_member(&self) -> bool {
        self.broken_members().next().is_some()
    }

    /// Whether the last text has a member that did not parse in the one before either.
    pub fn is_still_broken(&self) -> bool {
        self.broken_members().any(|member| self.earlier.contains_key(member))
    }

    /// An import, a package or a type without members.
    pub fn header(&mut self, text: &str) -> Result<(), Problem> {
        let key = (text.to_owned(), None);
        let verdict = self.known(&key).unwrap_or_else(|| Parser::parse_file(text).map(drop));
        self.now.insert(key, verdict);
        verdict
    }

    pub fn member(&mut self, text: &str, host: Host) -> Result<Lowered, Problem> {
        let key = (text.to_owned(), Some(host));
        let lowered = self.known(&key).unwrap_or(Ok(())).and_then(|()| lower_member(text, host));
        lowered.inspect_err(|&problem| self.now.extend([(key, Err(problem))]))
    }

    /// Those whose brackets match, and so were surely cut out rightly.
    fn broken_members(&self) -> impl Iterator<Item = &(String, Option<Host>)> {
        let is_broken =
            |verdict: &Result<(), Problem>| verdict.is_err_and(|it| it.cause == Cause::Syntax);
        self.now
            .iter()
            .filter(move |(piece, verdict)| piece.1.is_some() && is_broken(verdict))
            .map(|it| it.0)
    }

    fn known(&self, key: &(String, Option<Host>)) -> Option<Result<(), Problem>> {
        self.now.get(key).or(self.earlier.get(key)).copied()
    }
}
