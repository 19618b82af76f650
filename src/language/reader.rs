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
        let abridged = MARGINS.into_iter().find_map(|margin| {
            let abridged = Abridged::of(previous?, text, margin);
            abridged.restore(self.read_text(dialect, &abridged.text, members), dialect.separator)
        });
        let Found { mut outline, loose } = abridged.unwrap_or_else(|| {
            let found = self.read_text(dialect, text, members);
            // The next text will be abridged, and so has little in common with this tree.
            self.parsed = None;
            found
        });
        if !loose.definitions.is_empty() {
            let index = outline.members.partition_point(|placed| placed.span.start == 0);
            outline.members.insert(index, Placed::loose(text, members.adopt(loose)));
        }
        outline
    }

    fn read_text<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        text: &str,
        members: &M,
    ) -> Found<M::Member> {
        let phrasing = dialect.grammar.phrasing;
        let source = Source::new(text, &phrasing.lexicon);
        let mut lexed = lex(&source.text, &phrasing.lexicon);
        let mut holes = Vec::new();
        let tokens = repair::prepared(&source, dialect.grammar, std::mem::take(&mut lexed.tokens))
            .or_else(|_| {
                let unmatched =
                    Tokens::new(&source, phrasing, lex(&source.text, &phrasing.lexicon).tokens);
                repair::balanced(&unmatched, dialect.grammar, &mut holes)
            });
        let found = tokens.and_then(|tokens| {
            self.outline(dialect, &tokens, &lexed, &holes, members).or_else(|_| {
                let readable =
                    repair::readable(&tokens, dialect.grammar, &mut self.verdicts, &mut holes);
                self.outline(dialect, &readable, &lexed, &holes, members)
            })
        });
        found.unwrap_or_else(|problem| unreadable(text, problem))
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
