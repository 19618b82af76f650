//! Reads the successive texts of one document into outlines.

use super::abridge::{self, Abridged};
use super::lexer::{Lexed, Source, lex};
use super::lower::{self, Dialect, Found};
use super::repair::{self, Hole, Verdicts};
use super::suppress;
use super::syntax::{Parsed, Syntax};
use super::tokens::Tokens;
use crate::outline::{Broken, Members, Outline, Placed, Problem};
use crate::text::Span;

/// How many pieces around an edit are read again, before the whole file is.
const MARGINS: [usize; 2] = [1, 8];

#[derive(Default)]
pub struct Reader {
    /// The last tree, from which the next parse starts.
    parsed: Option<Parsed>,
    verdicts: Verdicts,
}

impl Reader {
    /// `previous` is the last text, with its outline.
    pub fn read<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        text: &str,
        previous: Option<(&str, &Outline<M::Member>)>,
        members: &M,
    ) -> Outline<M::Member> {
        let abridged =
            previous.and_then(|previous| self.read_abridged(dialect, text, previous, members));
        let Found { mut outline, loose } = match abridged {
            Some(found) => found,
            None => {
                let found = self.read_text(dialect, text, members);
                // The next text will be abridged, and so has little in common with this tree.
                self.parsed = None;
                found
            }
        };
        if !loose.definitions.is_empty() {
            let index = outline.members.partition_point(|placed| placed.span.start == 0);
            outline.members.insert(index, Placed::loose(text, members.adopt(loose)));
        }
        outline
    }

    /// Reads only what is near the edit. `None` if the edit has effects beyond the widest margin.
    fn read_abridged<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        text: &str,
        previous: (&str, &Outline<M::Member>),
        members: &M,
    ) -> Option<Found<M::Member>> {
        for margin in MARGINS {
            let abridged = Abridged::of(previous, text, margin);
            let found = self.read_text(dialect, &abridged.text, members);
            if let Some(restored) = abridged.restore(found, dialect.separator) {
                return Some(restored);
            }
        }
        None
    }

    /// Reads all of `text`, which is a document or an abridged one.
    fn read_text<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        text: &str,
        members: &M,
    ) -> Found<M::Member> {
        self.read_with_repairs(dialect, text, members)
            .unwrap_or_else(|problem| unreadable(text, problem))
    }

    fn read_with_repairs<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        text: &str,
        members: &M,
    ) -> Result<Found<M::Member>, Problem> {
        let grammar = dialect.grammar;
        let lexicon = &grammar.phrasing.lexicon;
        let source = Source::new(text, lexicon);
        let mut lexed = lex(&source.text, lexicon);
        let mut holes = Vec::new();

        // First the brackets and the indentation must be right.
        let tokens = match repair::prepared(&source, grammar, std::mem::take(&mut lexed.tokens)) {
            Ok(tokens) => tokens,
            Err(_) => {
                // `prepared` has used up the tokens. Lexing again spares valid text a copy of them.
                let list = lex(&source.text, lexicon).tokens;
                let unmatched = Tokens::new(&source, grammar.phrasing, list);
                repair::balanced(&unmatched, grammar, &mut holes)?
            }
        };
        // Most texts parse as they are now.
        if let Ok(found) = self.outline(dialect, &tokens, &lexed, &holes, members) {
            return Ok(found);
        }
        // In the others, the pieces that the grammar cannot read are mended or taken out.
        let readable = repair::readable(&tokens, grammar, &mut self.verdicts, &mut holes);
        self.outline(dialect, &readable, &lexed, &holes, members)
    }

    fn outline<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        tokens: &Tokens,
        lexed: &Lexed,
        holes: &[Hole],
        members: &M,
    ) -> Result<Found<M::Member>, Problem> {
        let syntax = Syntax::parse(tokens, dialect.grammar, self.parsed.as_ref())?;
        let mut found =
            lower::functions(syntax.root(), dialect, holes, &lexed.conditionals, members);
        found.outline.directives =
            suppress::directives(tokens, &lexed.comments, dialect.suppressing_annotations);
        abridge::add_pieces(&mut found.outline, tokens, &lexed.comments);
        self.parsed = Some(syntax.into_parsed());
        Ok(found)
    }
}

/// For a text in which nothing could be saved.
fn unreadable<M>(text: &str, problem: Problem) -> Found<M> {
    let all =
        Broken { span: Span::new(0, text.len()), container: String::new(), name: None, problem };
    Found {
        outline: Outline { broken: vec![all], ..Outline::default() },
        loose: Default::default(),
    }
}
