//! Refuses, before the parser sees it, what is unbalanced or would make the parser slow.

use super::lexer::{Token, TokenKind};
use crate::limits;
use crate::outline::{Cause, Problem};

#[derive(Default)]
pub struct Brackets {
    /// Each open bracket, its offset, and the `<` that were open outside it.
    open: Vec<(&'static str, usize, usize)>,
    /// The `<` since the last token that cannot be part of a type.
    angles: usize,
}

impl Brackets {
    #[inline]
    pub fn follow(&mut self, token: Token) -> Result<(), Problem> {
        let offset = token.span.start;
        let fail = |cause| Err(Problem { offset, cause });
        match token.kind {
            TokenKind::Unclosed(opening) => return fail(Cause::Unclosed(opening)),
            TokenKind::Symbol(b'{') => self.enter("{", offset),
            TokenKind::Symbol(b'(') => self.enter("(", offset),
            TokenKind::Symbol(b'[') => self.enter("[", offset),
            TokenKind::Symbol(b'}') => self.leave("{", "}", offset)?,
            TokenKind::Symbol(b')') => self.leave("(", ")", offset)?,
            TokenKind::Symbol(b']') => self.leave("[", "]", offset)?,
            TokenKind::Symbol(b'<') => self.angles += 1,
            TokenKind::Symbol(b'>') => self.angles = self.angles.saturating_sub(1),
            TokenKind::Symbol(b'.' | b',' | b'?' | b'@') | TokenKind::Word => {}
            _ => self.angles = 0,
        }
        if self.open.len() > limits::NESTING {
            return fail(Cause::TooDeep);
        }
        if self.angles > limits::OPEN_ANGLES {
            return fail(Cause::TooManyAngles);
        }
        Ok(())
    }

    fn enter(&mut self, opening: &'static str, offset: usize) {
        self.open.push((opening, offset, std::mem::take(&mut self.angles)));
    }

    fn leave(
        &mut self,
        opening: &str,
        closing: &'static str,
        offset: usize,
    ) -> Result<(), Problem> {
        match self.open.last() {
            Some(&(open, _, angles)) if open == opening => {
                self.angles = if opening == "{" { 0 } else { angles };
                self.open.pop();
                Ok(())
            }
            Some(&(open, ..)) if open != "{" => self.finish(),
            _ => Err(Problem { offset, cause: Cause::Unopened(closing) }),
        }
    }

    pub fn finish(&self) -> Result<(), Problem> {
        match self.open.last() {
            Some(&(opening, offset, _)) => Err(Problem { offset, cause: Cause::Unclosed(opening) }),
            None => Ok(()),
        }
    }
}
