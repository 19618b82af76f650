//! Parses the pieces of a broken file. While it is typed, most are those of the text before.

use rustc_hash::FxHashMap;

use crate::language::java::lower_member;
use crate::language::java::syntax::Parser;
use crate::outline::{Host, Lowered, Problem};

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

    fn known(&self, key: &(String, Option<Host>)) -> Option<Result<(), Problem>> {
        self.now.get(key).or(self.earlier.get(key)).copied()
    }
}
