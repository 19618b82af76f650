//! A file's tokens with their layout, and what can be told from a few of them in a row.

use crate::language::java::syntax::{Lexer, Token, TokenKind, Unescaped};
use crate::text::Span;

/// How far a header is followed. Keeps every question here constant in time.
const LOOKAHEAD: usize = 400;

const MODIFIERS: [&str; 13] = [
    "public",
    "protected",
    "private",
    "static",
    "abstract",
    "final",
    "native",
    "synchronized",
    "transient",
    "volatile",
    "strictfp",
    "default",
    "sealed",
];

/// Words that stand before a `(`, or before a name and a `(`, without declaring a method.
pub const STATEMENT_WORDS: [&str; 19] = [
    "if",
    "else",
    "for",
    "while",
    "do",
    "switch",
    "case",
    "try",
    "catch",
    "finally",
    "return",
    "throw",
    "break",
    "continue",
    "assert",
    "new",
    "instanceof",
    "synchronized",
    "record",
];

pub struct Tokens<'t> {
    tokens: Vec<Laid<'t>>,
    /// How many more `{` than `}` the file has.
    pub brace_surplus: isize,
    has_open_text_block: bool,
}

struct Laid<'t> {
    text: &'t str,
    is_word: bool,
    opens_line: bool,
    line_indent: u32,
    span: Span,
}

impl<'t> Tokens<'t> {
    pub fn of(source: &str, unescaped: &'t Unescaped) -> Tokens<'t> {
        let tokens = Tokens::lexed(source, unescaped, Lexer::new(&unescaped.text));
        match tokens.has_open_text_block {
            true => {
                Tokens::lexed(source, unescaped, Lexer::new(&unescaped.text).wary_of_text_blocks())
            }
            false => tokens,
        }
    }

    fn lexed(source: &str, unescaped: &'t Unescaped, lexed: Lexer) -> Tokens<'t> {
        let (text, mut has_open_text_block): (&str, _) = (&unescaped.text, false);
        let (mut tokens, mut brace_surplus) = (Vec::with_capacity(text.len() / 12), 0);
        let (mut previous_end, mut opens_line, mut line_indent) = (0, true, 0);
        for Token { kind, span: inner } in lexed {
            let [start, end] =
                [inner.start, inner.end].map(|it| unescaped.offsets.source_offset(it));
            let gap = Span::new(previous_end, start).of(source).as_bytes();
            let line_start =
                gap.iter().rposition(|it| matches!(it, b'\n' | b'\r')).map(|at| at + 1);
            if line_start.is_some() || previous_end == 0 {
                opens_line = true;
                line_indent = width(&gap[line_start.unwrap_or(0)..]);
            }
            previous_end = end;
            has_open_text_block |= kind == TokenKind::Unclosed("\"\"\"");
            if kind != TokenKind::Comment {
                brace_surplus += isize::from(kind == TokenKind::Symbol(b'{'));
                brace_surplus -= isize::from(kind == TokenKind::Symbol(b'}'));
                tokens.push(Laid {
                    text: inner.of(text),
                    is_word: kind == TokenKind::Word,
                    opens_line: std::mem::take(&mut opens_line),
                    line_indent,
                    span: Span::new(start, end),
                });
            }
        }
        Tokens { tokens, brace_surplus, has_open_text_block }
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Empty outside the file.
    pub fn text(&self, at: usize) -> &'t str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    pub fn is_word(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| token.is_word)
    }

    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        match self.tokens.get(range) {
            Some([first, .., last]) => first.span.to(last.span),
            Some([only]) => only.span,
            _ => Span::default(),
        }
    }

    /// The token's indentation, if it is the first on its line.
    pub fn indent(&self, at: usize) -> Option<usize> {
        self.tokens.get(at).filter(|token| token.opens_line).map(|token| token.line_indent as usize)
    }

    pub fn line_indent(&self, at: usize) -> usize {
        self.tokens.get(at).map_or(0, |token| token.line_indent as usize)
    }

    /// Whether a nested class that lacks its `}` has ended before `at`, to go by indentation.
    pub fn closes_by_layout(&self, at: usize, class_indent: Option<usize>) -> bool {
        self.brace_surplus > 0
            && self.indent(at).is_some_and(|indent| indent > 0 && Some(indent) == class_indent)
            && self.text(at - 1) != "{"
            && Some(self.line_indent(at - 1)) > class_indent
    }

    /// Skips annotations and modifiers.
    pub fn after_modifiers(&self, start: usize) -> usize {
        let mut at = start;
        while at < start + LOOKAHEAD {
            match (self.text(at), self.text(at + 1)) {
                ("@", "interface") => return at + 1,
                ("@", _) => at = self.after_annotation(at),
                ("non", "-") => at += 2,
                (word, _) if MODIFIERS.contains(&word) => at += 1,
                _ => break,
            }
        }
        at
    }

    pub fn after_annotation(&self, mut at: usize) -> usize {
        at += 2;
        while self.text(at) == "." && self.is_word(at + 1) {
            at += 2;
        }
        self.after_parentheses(at).unwrap_or(at)
    }

    pub fn declares_type(&self, at: usize) -> bool {
        self.is_word(at + 1)
            && match self.text(at) {
                "class" | "interface" | "enum" => self.text(at + 1) != "instanceof",
                "record" => matches!(self.text(at + 2), "(" | "<"),
                _ => false,
            }
    }

    /// The `{` of the type whose keyword is at `keyword`.
    pub fn body_of_type(&self, keyword: usize, end: usize) -> Option<usize> {
        let mut at = keyword + 2;
        while at < end.min(keyword + 10 * LOOKAHEAD) {
            match self.text(at) {
                "{" => return Some(at),
                ";" | "}" | "class" | "public" | "protected" | "private" | "static" | "void" => {
                    break;
                }
                _ => at = self.after_parentheses(at).unwrap_or(at + 1),
            }
        }
        None
    }

    /// Whether the token can only be part of a member's header, and never of a statement.
    pub fn betrays_member(&self, at: usize, class_name: &str) -> bool {
        let (word, before) = (self.text(at), self.text(at.wrapping_sub(1)));
        if matches!(word, "public" | "protected" | "private" | "static" | "void") {
            return self.text(at + 1) != ".";
        }
        if self.text(at + 1) != "(" || !self.is_word(at) || STATEMENT_WORDS.contains(&word) {
            return false;
        }
        let after_type = match before {
            ">" => self.text(at.wrapping_sub(2)) != "-",
            "]" => true,
            ";" | "{" | "}" => word == class_name,
            _ => self.is_word(at.wrapping_sub(1)) && !STATEMENT_WORDS.contains(&before),
        };
        after_type
            && self
                .after_parentheses(at + 1)
                .is_some_and(|it| matches!(self.text(it), "{" | "throws"))
    }

    /// The name of the method or field whose tokens are `start..end`.
    pub fn member_name(&self, start: usize, end: usize) -> Option<usize> {
        let first = self.after_modifiers(start);
        let stop = (first..end.min(first + LOOKAHEAD))
            .find(|&it| matches!(self.text(it), "(" | "=" | "{" | ";"))?;
        let name = stop.checked_sub(1).filter(|&name| name >= first && self.is_word(name))?;
        (self.text(stop) != ";" && !STATEMENT_WORDS.contains(&self.text(name))).then_some(name)
    }

    fn after_parentheses(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        for at in open..self.len().min(open + LOOKAHEAD) {
            match self.text(at) {
                "(" => depth += 1,
                ")" if depth == 1 => return Some(at + 1),
                ")" if depth > 1 => depth -= 1,
                text if depth == 0 || text == ";" => break,
                _ => {}
            }
        }
        None
    }
}

fn width(blanks: &[u8]) -> u32 {
    blanks.iter().fold(0, |width, blank| match blank {
        b'\t' => (width / 8 + 1) * 8,
        b' ' => width + 1,
        _ => width,
    })
}
