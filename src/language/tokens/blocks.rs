//! Puts brackets around indented blocks, so that all later steps treat them as they do braces.

use crate::language::lexer::{Bracket, Source, Token, TokenKind};
use crate::outline::{Cause, Problem};
use crate::text::Span;

/// Python's own limit is half of it, and its grammar cannot keep track of many more.
const MAX_LEVELS: usize = 200;

/// Refuses a line that is indented without a `:` before it, or goes back to no earlier margin.
pub fn with_blocks(tokens: &[Token], source: &Source) -> Result<Vec<Token>, Problem> {
    let Some(&first) = tokens.first() else { return Ok(Vec::new()) };
    let mut result = Vec::with_capacity(tokens.len() + tokens.len() / 8);
    let mut outer_margins = Vec::new();
    let mut margin = first.indent;
    let mut brackets = 0;
    let mut previous = first;
    let closing_after =
        |last: Token| Token::new(TokenKind::Close(Bracket::Block), Span::at(last.span().end));
    for &token in tokens {
        if token.starts_line && brackets == 0 {
            if token.indent > margin && previous.text(&source.text) == ":" {
                outer_margins.push(margin);
                margin = token.indent;
                result.push(Token::new(
                    TokenKind::Open(Bracket::Block),
                    Span::at(previous.span().end),
                ));
            }
            while token.indent < margin
                && let Some(outer) = outer_margins.pop()
            {
                margin = outer;
                result.push(closing_after(previous));
            }
            let offset = source.written_offset(token.span().start);
            if token.indent != margin {
                return Err(Problem { offset, cause: Cause::Indentation });
            }
            if outer_margins.len() >= MAX_LEVELS {
                return Err(Problem { offset, cause: Cause::TooDeep });
            }
        }
        brackets += token.kind.opens();
        result.push(token);
        previous = token;
    }
    result.extend(outer_margins.iter().map(|_| closing_after(previous)));
    Ok(result)
}
