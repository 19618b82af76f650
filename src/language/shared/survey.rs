//! A look at the tokens before the parser gets them.

use super::dialect::Dialect;
use super::lexer::{Lexer, Token, TokenKind};
use crate::limits;
use crate::outline::{Cause, Problem};
use crate::text::bare_line_start;

/// Python's own limit is half of it, and its grammar cannot keep track of many more.
const INDENTATION_LEVELS: usize = 200;

/// Refuses what would make the parser slow. Otherwise tells whether brackets and quotes seem to match.
pub fn survey(text: &str, dialect: &Dialect) -> Result<bool, Problem> {
    let (mut brackets, mut margins) = (Brackets::default(), Margins::default());
    let is_indented = dialect.lexicon.is_indented;
    for token in Lexer::new(text, &dialect.lexicon) {
        let fail = |cause| Problem { offset: token.span.start, cause };
        if is_indented && brackets.open.is_empty() {
            margins.follow(token, text).map_err(fail)?;
        }
        brackets.follow(token.kind, !is_indented).map_err(fail)?;
    }
    Ok(!brackets.has_stray && brackets.open.is_empty())
}

#[derive(Default)]
struct Brackets {
    /// For each open bracket, the `<` that were open outside it.
    open: Vec<usize>,
    /// The `<` since the last token that cannot be part of a type.
    angles: usize,
    has_stray: bool,
}

impl Brackets {
    #[inline]
    fn follow(&mut self, kind: TokenKind, has_angles: bool) -> Result<(), Cause> {
        match kind {
            TokenKind::Symbol(b'(' | b'[' | b'{') => {
                self.open.push(std::mem::take(&mut self.angles))
            }
            TokenKind::Symbol(closing @ (b')' | b']' | b'}')) => {
                let outer = self.open.pop();
                self.has_stray |= outer.is_none();
                self.angles = outer.filter(|_| closing != b'}').unwrap_or(0);
            }
            TokenKind::Symbol(b'<') => self.angles += usize::from(has_angles),
            TokenKind::Symbol(b'>') => self.angles = self.angles.saturating_sub(1),
            TokenKind::Symbol(b'.' | b',' | b'?' | b'@' | b':')
            | TokenKind::Word
            | TokenKind::Comment => {}
            TokenKind::Unclosed { .. } => self.has_stray = true,
            _ => self.angles = 0,
        }
        if self.open.len() > limits::NESTING {
            return Err(Cause::TooDeep);
        }
        if self.angles > limits::OPEN_ANGLES { Err(Cause::TooManyAngles) } else { Ok(()) }
    }
}

/// The indentation of the blocks that are open.
#[derive(Default)]
struct Margins {
    open: Vec<usize>,
    after_backslash: bool,
}

impl Margins {
    /// Refuses a line that goes back to no earlier margin. The grammar would end the function there.
    #[inline]
    fn follow(&mut self, Token { kind, span }: Token, text: &str) -> Result<(), Cause> {
        let goes_on =
            std::mem::replace(&mut self.after_backslash, kind == TokenKind::Symbol(b'\\'));
        let Some(line) =
            bare_line_start(text, span.start).filter(|_| !goes_on && kind != TokenKind::Comment)
        else {
            return Ok(());
        };
        let margin = span.start - line;
        let outer = self.open.partition_point(|&it| it < margin);
        if self.open.get(outer).is_some_and(|&it| it != margin) {
            return Err(Cause::Syntax);
        }
        self.open.truncate(outer);
        self.open.push(margin);
        if outer >= INDENTATION_LEVELS { Err(Cause::TooDeep) } else { Ok(()) }
    }
}
