//! How the author lays code out, so that new code looks like theirs.

use crate::language::lexer::{Source, lex};
use crate::language::{FIRST, Node};
use crate::text::{Span, bare_line_start, indentation, line_breaks, line_end, line_start};

pub struct Layout<'s> {
    text: &'s str,
    pub newline: &'static str,
    /// The function's own indentation.
    pub indent: &'s str,
    /// One level of indentation.
    pub unit: &'s str,
    /// The length past which a new line is wrapped.
    pub width: usize,
    method_brace_on_own_line: bool,
    block_brace_on_own_line: bool,
    /// Whether an `if` with one statement usually has braces.
    braces_single_statements: bool,
    comments: Vec<Span>,
    text_blocks: Vec<Span>,
}

impl<'s> Layout<'s> {
    pub fn of(
        text: &'s str,
        newline: &'static str,
        function: Node,
        body: Node,
        branches: &[Node],
    ) -> Layout<'s> {
        let indent = indentation(text, function.span().start);
        let first_statement = body.first_child().map(|it| indentation(text, it.span().start));
        let unit =
            first_statement.and_then(|it| it.strip_prefix(indent)).filter(|it| !it.is_empty());
        let opens_line = |node: Node| bare_line_start(text, node.span().start).is_some();

        let (blocks, bare): (Vec<Node>, Vec<Node>) =
            branches.iter().partition(|arm| arm.kind() == "block");
        let longest = text.split(['\n', '\r']).map(|line| line.chars().count()).max().unwrap_or(0);
        let source = Source::new(text, FIRST.lexicon());
        let lexed = lex(&source.text, FIRST.lexicon());
        let literals = lexed.tokens.iter().map(|token| token.span());
        let text_blocks = literals.filter(|span| span.of(&source.text).starts_with("\"\"\""));
        Layout {
            text,
            newline,
            indent,
            unit: unit.unwrap_or(if indent.contains('\t') { "\t" } else { "    " }),
            width: longest.clamp(80, 120),
            // A brace under a wrapped header is no habit, so the other braces must agree.
            method_brace_on_own_line: opens_line(body)
                && (blocks.iter().all(|&it| opens_line(it))
                    || is_one_line_header(text, function, body)),
            block_brace_on_own_line: 2 * blocks.iter().filter(|&&it| opens_line(it)).count()
                > blocks.len(),
            braces_single_statements: blocks.iter().filter(|it| it.children().len() == 1).count()
                >= bare.len(),
            comments: lexed.comments.iter().map(|&span| source.written_span(span)).collect(),
            text_blocks: text_blocks.map(|span| source.written_span(span)).collect(),
        }
    }

    pub fn indent_at(&self, offset: usize) -> &'s str {
        indentation(self.text, offset)
    }

    /// What stands between a method's header and its body, the `{` included.
    pub fn method_opening(&self) -> String {
        self.opening(self.method_brace_on_own_line, self.indent)
    }

    /// What follows `if (…)` at `indent`, for a body of one `statement`.
    pub fn single_statement_body(&self, statement: &str, indent: &str) -> String {
        let Layout { newline, unit, .. } = self;
        let line = format!("{newline}{indent}{unit}{statement}");
        match self.braces_single_statements {
            true => format!(
                "{}{line}{newline}{indent}}}",
                self.opening(self.block_brace_on_own_line, indent)
            ),
            false => line,
        }
    }

    /// The text of `span`, with its later lines moved from the indentation `from` to `to`.
    pub fn shifted(&self, span: Span, from: &str, to: &str) -> String {
        let mut result = String::new();
        let mut at = span.start;
        for line in span.of(self.text).split_inclusive(['\n', '\r']) {
            // A text block moves whole or not at all, or its value would change.
            let pinned = self.text_blocks.iter().any(|block| {
                let mut lines = block.of(self.text).split(['\n', '\r']).skip(1);
                block.start < at
                    && at < block.end
                    && lines.any(|it| !it.is_empty() && !it.starts_with(from))
            });
            match line.strip_prefix(from) {
                Some(rest) if at > span.start && !pinned && !matches!(rest, "\n" | "\r") => {
                    result.extend([to, rest])
                }
                _ => result.push_str(line),
            }
            at += line.len();
        }
        result
    }

    /// `span` with the comments right above it and the one that ends its last line.
    pub fn with_comments(&self, mut span: Span) -> Span {
        for comment in self.comments.iter().rev() {
            let gap = Span::new(comment.end, span.start).of(self.text);
            let adjacent =
                comment.end <= span.start && gap.trim().is_empty() && line_breaks(gap) <= 1;
            if adjacent && bare_line_start(self.text, comment.start).is_some() {
                span.start = comment.start;
            }
        }
        let ends_line = |comment: &&Span| {
            let gap = Span::new(span.end, comment.start).of(self.text);
            let rest = Span::new(comment.end, line_end(self.text, comment.end)).of(self.text);
            comment.start >= span.end
                && gap.trim_matches([' ', '\t']).is_empty()
                && rest.trim().is_empty()
        };
        self.comments.iter().find(ends_line).map_or(span, |&comment| span.to(comment))
    }

    pub fn comments_in(&self, span: Span) -> impl Iterator<Item = &'s str> {
        self.comments.iter().filter(move |it| span.contains(**it)).map(|it| it.of(self.text))
    }

    /// What a block holds between its braces, comments included, or a bare statement itself.
    pub fn contents(&self, statement: Node) -> Span {
        let span = statement.span();
        if statement.kind() != "block" {
            return span;
        }
        let inner = Span::new(span.start + 1, span.end - 1).of(self.text);
        let start = span.start + 1 + (inner.len() - inner.trim_start().len());
        Span::new(start, start + inner.trim().len())
    }

    pub fn comments(&self) -> impl Iterator<Item = (Span, &'s str)> {
        self.comments.iter().map(|&span| (span, span.of(self.text)))
    }

    pub fn is_blank(&self, span: Span) -> bool {
        span.of(self.text).trim().is_empty()
    }

    /// What stands between a statement's header and its block at `indent`, the `{` included.
    pub fn block_opening(&self, indent: &str) -> String {
        self.opening(self.block_brace_on_own_line, indent)
    }

    pub fn column(&self, offset: usize) -> usize {
        offset - line_start(self.text, offset)
    }

    fn opening(&self, on_own_line: bool, indent: &str) -> String {
        if on_own_line { format!("{}{indent}{{", self.newline) } else { " {".to_owned() }
    }
}

fn is_one_line_header(text: &str, function: Node, body: Node) -> bool {
    let name = function.field("name").unwrap_or(function);
    line_breaks(Span::new(name.span().start, body.span().start).of(text)) == 1
}
