//! One member read on its own, for the code that edits it.
//!
//! A member is seldom a valid file, so the caller gives a *wrapper*: the text to put before and
//! after it. The wrapper takes no room in any span.

use super::lexer::{Source, lex};
use super::syntax::{Node, Syntax};
use super::{ALL, Language, Reader, lower, repair};
use crate::flow::Stmt;
use crate::outline::{Definition, Host, Lowered, Members};
use crate::text::Span;

pub type Wrapper = [&'static str; 2];

impl Language {
    /// The row that reads a member of this language. A component's script is plain code.
    pub fn of_members(&'static self) -> &'static Language {
        let plain = ALL.iter().copied().find(|row| row.name == self.name);
        if self.extensions.is_empty() { plain.unwrap_or(self) } else { self }
    }

    /// Parses all of `text`, also what cannot branch, and lends `work` the root.
    pub fn with_whole_tree<T>(
        &self,
        text: &str,
        wrapper: Wrapper,
        work: impl FnOnce(Node) -> Option<T>,
    ) -> Option<T> {
        let source = Source::new(text, self.lexicon()).between(wrapper);
        let lexed = lex(&source.text, self.lexicon());
        let tokens = repair::prepared(&source, self.dialect.grammar, lexed.tokens).ok()?;
        let syntax = Syntax::parse_whole(&tokens, &lexed.comments, self.dialect.grammar).ok()?;
        work(syntax.root())
    }

    /// The flow of a body in a whole tree. It has every statement, also those that only run.
    pub fn whole_flow(&self, body: &[Node], span: Span) -> Option<Stmt> {
        lower::body(body, span, self.dialect)
    }

    /// The functions in `text`, as a reading of the whole file would give them.
    pub fn definitions(&self, text: &str, [before, after]: Wrapper) -> Vec<Definition> {
        let wrapped = [before, text, after].concat();
        let outline = Reader::default().read(self.dialect, &wrapped, None, &Unmeasured);
        if !outline.broken.is_empty() {
            return Vec::new();
        }
        let mut definitions = Vec::new();
        for mut placed in outline.members {
            let origin = placed.span.start;
            placed.member.move_spans(&|span| span.shifted(origin).relative_to(before.len()));
            definitions.extend(placed.member.definitions);
        }
        definitions
    }
}

struct Unmeasured;

impl Members for Unmeasured {
    type Member = Lowered;

    fn reuse(&self, _: &str, _: &str, _: Host) -> Option<Lowered> {
        None
    }

    fn adopt(&self, lowered: Lowered) -> Lowered {
        lowered
    }
}
