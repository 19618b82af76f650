//! C#'s literals, and its `#if`, which may stand between any two tokens.

use crate::language::shared::{Lexer, Lexicon, Quote, Token, TokenKind};
use crate::text::{Edit, Span, bare_line_start, line_end};

pub const LEXICON: Lexicon = Lexicon {
    quotes: &[Quote::over_lines("\"\"\"", false), Quote::on_line("\""), Quote::on_line("'")],
    odd_literal,
    ..Lexicon::C_LIKE
};

/// A verbatim string, or the line of a directive.
fn odd_literal(text: &str, start: usize) -> Option<usize> {
    let rest = &text[start..];
    if rest.starts_with('#') {
        let opens_line = bare_line_start(text, start).is_some() || &text[..start] == "\u{FEFF}";
        return opens_line.then(|| line_end(text, start));
    }
    let mut inside = rest.strip_prefix("@\"").or_else(|| rest.strip_prefix("@$\""))?;
    loop {
        inside = inside.split_once('"')?.1;
        match inside.strip_prefix('"') {
            Some(after_pair) => inside = after_pair,
            None => return Some(text.len() - inside.len()),
        }
    }
}

/// Blanks each directive. Of an `#if` between members all branches are read, and else the first.
pub fn disguises(text: &str) -> Vec<Edit> {
    if !text.contains('#') {
        return Vec::new();
    }
    let mut place = Place::default();
    // For each open `#if`, where it stood. And where the branches that are passed over start, with their depth.
    let (mut conditions, mut skipped, mut blanked) =
        (Vec::<Place>::new(), None::<(usize, usize)>, Vec::new());
    for token in Lexer::new(text, &LEXICON) {
        let Some(directive) =
            token.span.of(text).strip_prefix('#').filter(|_| token.kind == TokenKind::Literal)
        else {
            if skipped.is_none() {
                place.follow(token, text);
            }
            continue;
        };
        match crate::text::words(directive).next().unwrap_or_default() {
            "if" => conditions.push(place),
            "elif" | "else"
                if skipped.is_none()
                    && !conditions
                        .last()
                        .is_some_and(|it| *it == place && place.is_between_members()) =>
            {
                skipped = Some((token.span.start, conditions.len()));
            }
            "endif" => {
                if let Some((start, _)) = skipped.take_if(|it| it.1 == conditions.len()) {
                    blanked.push(Span::new(start, token.span.start));
                }
                conditions.pop();
            }
            _ => {}
        }
        blanked.extend(skipped.is_none().then_some(token.span));
    }
    blanked.into_iter().map(|span| Edit::blanking(span, text)).collect()
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Place {
    /// The open braces of types and namespaces, and inside those the others.
    types: usize,
    code: usize,
    /// Whether a declaration has begun, and whether it is that of a type or a namespace.
    has_begun: bool,
    declares_type: bool,
}

impl Place {
    fn is_between_members(&self) -> bool {
        self.code == 0 && !self.has_begun
    }

    fn follow(&mut self, token: Token, text: &str) {
        match (token.kind, token.span.of(text)) {
            (TokenKind::Comment, _) => return,
            (_, "{") if self.code == 0 && self.declares_type => self.types += 1,
            (_, "{") => self.code += 1,
            (_, "}") if self.code > 0 => self.code -= 1,
            (_, "}") => self.types = self.types.saturating_sub(1),
            (_, ";") => {}
            (_, word) => {
                // In `where T : class` a method has begun already.
                let is_constraint = text[..token.span.start].trim_end().ends_with([':', ',']);
                self.declares_type |=
                    matches!(word, "class" | "struct" | "interface" | "record" | "namespace")
                        && !is_constraint;
                self.has_begun = true;
                return;
            }
        }
        (self.has_begun, self.declares_type) = (false, false);
    }
}
