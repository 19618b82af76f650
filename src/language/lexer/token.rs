use crate::text::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub starts_line: bool,
    pub treatment: Treatment,
    /// The indentation of its line, in columns.
    pub indent: u32,
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, a keyword or a number.
    Word,
    /// An operator or a separator.
    Symbol,
    Open(Bracket),
    Close(Bracket),
    /// A string, a character, a regular expression or a JSX element, without code inside.
    Literal,
    /// A literal or comment that never ends, taken to the end of its line.
    Unclosed,
    /// A plain name that a repair has put in the place of code.
    Name,
    /// Code that cannot be read, which a repair has taken out.
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    /// Around an indented block. These two tokens have no text.
    Block,
    /// Around a literal with code inside. It holds nothing but interpolations.
    Literal,
    Interpolation,
}

/// Whether the parser gets to see a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// If it has a part in control flow.
    Usual,
    Hidden,
    /// Always, and just as it is written.
    Verbatim,
}

impl Token {
    pub fn new(kind: TokenKind, span: Span) -> Token {
        // No text is near 4 GiB, because of the limits on files and messages.
        let start = span.start as u32;
        let end = span.end as u32;
        Token { kind, starts_line: false, treatment: Treatment::Usual, indent: 0, start, end }
    }

    /// A token of another kind and extent at this one's place in the layout.
    pub fn replaced(self, kind: TokenKind, span: Span) -> Token {
        Token { starts_line: self.starts_line, indent: self.indent, ..Token::new(kind, span) }
    }

    pub fn span(self) -> Span {
        Span { start: self.start as usize, end: self.end as usize }
    }

    /// The text of a word or a symbol. Any other token has a fixed one, which no keyword equals.
    #[inline]
    pub fn text(self, source: &str) -> &str {
        match self.kind {
            TokenKind::Word | TokenKind::Symbol => self.span().of(source),
            TokenKind::Open(bracket) => bracket.spellings()[0],
            TokenKind::Close(bracket) => bracket.spellings()[1],
            TokenKind::Literal | TokenKind::Unclosed => "\"\"",
            TokenKind::Name | TokenKind::Hole => "x",
        }
    }

    /// Whether an operand can end with it, unless it is a keyword.
    pub fn ends_operand(self) -> bool {
        !matches!(self.kind, TokenKind::Symbol | TokenKind::Open(_))
    }
}

impl TokenKind {
    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn opens(self) -> isize {
        match self {
            TokenKind::Open(_) => 1,
            TokenKind::Close(_) => -1,
            _ => 0,
        }
    }
}

impl Bracket {
    pub fn spellings(self) -> [&'static str; 2] {
        match self {
            Bracket::Round => ["(", ")"],
            Bracket::Square => ["[", "]"],
            Bracket::Curly => ["{", "}"],
            Bracket::Block => ["", ""],
            Bracket::Literal => ["\"", "\""],
            Bracket::Interpolation => ["${", "}$"],
        }
    }
}
