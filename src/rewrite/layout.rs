//! How the author lays code out, so that new code looks like theirs.

use super::spelling::{Blocks, Semicolons};
use super::subject::Subject;
use super::tokens::Tokens;
use crate::flow::{Part, Stmt, StmtKind};
use crate::text::{Edit, Span, bare_line_start, indentation, line_breaks, line_end, line_start};

pub struct Layout<'s> {
    text: &'s str,
    tokens: &'s Tokens<'s>,
    blocks: Blocks,
    pub newline: &'static str,
    /// The function's own indentation.
    pub indent: &'s str,
    /// One level of indentation.
    pub unit: &'s str,
    /// The length past which a new line is wrapped.
    pub width: usize,
    /// What ends a statement: a semicolon, or nothing.
    pub terminator: &'static str,
    /// What stands just inside parentheses: a blank, as in `if ( a )`, or nothing.
    pub padding: &'static str,
    method_brace_on_own_line: bool,
    pub block_brace_on_own_line: bool,
    /// Whether an `if` with one statement usually has braces.
    braces_single_statements: bool,
    /// The literals that span lines.
    long_literals: Vec<Span>,
    literals_move: bool,
}

impl<'s> Layout<'s> {
    pub fn of(subject: &Subject<'s>, tokens: &'s Tokens<'s>, body: &Stmt) -> Layout<'s> {
        let text = subject.member_text;
        let spelling = subject.surroundings.spelling();
        let declaration = subject.definition.declaration;
        let indent = indentation(text, declaration.span.start);
        let first_indent = body.statements().first().map(|it| indentation(text, it.span.start));
        let unit = first_indent.and_then(|it| it.strip_prefix(indent)).filter(|it| !it.is_empty());
        let usual_unit = if indent.contains('\t') { "\t" } else { spelling.usual_indent };

        let opens_line = |block: &Stmt| bare_line_start(text, block.span.start).is_some();
        let (braced, bare): (Vec<&Stmt>, Vec<&Stmt>) =
            branches(body).partition(|branch| branch.span.of(text).starts_with('{'));
        let braces_on_own_line = braced.iter().filter(|block| opens_line(block)).count();
        let braced_singles = braced.iter().filter(|block| block.statements().len() == 1).count();
        // A brace under a wrapped header is no habit, so the other braces must agree.
        let header = Span::new(declaration.name.start, body.span.start).of(text);
        let others_agree = braces_on_own_line == braced.len() || line_breaks(header) == 1;

        let longest = text.split(['\n', '\r']).map(|line| line.chars().count()).max().unwrap_or(0);
        let has_semicolons = match spelling.semicolons {
            Semicolons::Always => true,
            Semicolons::Never => false,
            Semicolons::ByHabit => ends_lines_with_semicolons(text, tokens),
        };
        let mut long_literals = tokens.literals();
        long_literals.retain(|literal| line_breaks(literal.of(text)) > 0);
        Layout {
            text,
            tokens,
            blocks: spelling.blocks,
            newline: subject.surroundings.line_ending,
            indent,
            unit: unit.unwrap_or(usual_unit),
            width: longest.clamp(80, 120),
            terminator: if has_semicolons { ";" } else { "" },
            padding: if text.contains("if ( ")
                && text.matches("( ").count() > text.matches("if (").count()
            {
                " "
            } else {
                ""
            },
            method_brace_on_own_line: opens_line(body) && others_agree,
            block_brace_on_own_line: 2 * braces_on_own_line > braced.len(),
            braces_single_statements: spelling.blocks == Blocks::Braces
                || braced_singles >= bare.len(),
            long_literals,
            literals_move: spelling.literals_move,
        }
    }

    /// A line ending, and then `indent`.
    pub fn new_line(&self, indent: &str) -> String {
        [self.newline, indent].concat()
    }

    pub fn deeper(&self, indent: &str) -> String {
        [indent, self.unit].concat()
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
        let line = self.new_line(&self.deeper(indent)) + statement;
        if self.braces_single_statements { self.block(&line, indent) } else { line }
    }

    /// What follows a header at `indent`, for `lines` that each start with their line ending.
    pub fn block(&self, lines: &str, indent: &str) -> String {
        if self.blocks == Blocks::Indented {
            return lines.to_owned();
        }
        format!("{}{lines}{}}}", self.block_opening(indent), self.new_line(indent))
    }

    /// The text of `span`, with its later lines moved from the indentation `from` to `to`.
    pub fn shifted(&self, span: Span, from: &str, to: &str) -> String {
        let mut result = String::new();
        let mut at = span.start;
        for line in span.of(self.text).split_inclusive(['\n', '\r']) {
            let moves = at > span.start && !self.is_pinned(at, from);
            match line.strip_prefix(from) {
                Some(rest) if moves && !matches!(rest, "\n" | "\r") => result.extend([to, rest]),
                _ => result.push_str(line),
            }
            at += line.len();
        }
        result
    }

    /// As [`shifted`](Self::shifted), with `edits` made on the way. They are in order.
    pub fn shifted_with(&self, span: Span, edits: &[Edit], from: &str, to: &str) -> String {
        let mut result = String::new();
        let mut copied = span.start;
        for edit in edits {
            result += &self.shifted(Span::new(copied, edit.span.start), from, to);
            result += &edit.text;
            copied = edit.span.end;
        }
        result + &self.shifted(Span::new(copied, span.end), from, to)
    }

    /// The text of a wrapped condition, with its later lines moved so that the first of them is at `indent`.
    pub fn realigned(&self, span: Span, indent: &str) -> String {
        let second_line = self.tokens.within(span).iter().find(|token| {
            token.span.start > span.start && bare_line_start(self.text, token.span.start).is_some()
        });
        let starts_line = bare_line_start(self.text, span.start).is_some();
        let sample =
            second_line.filter(|_| !starts_line).map_or(span.start, |token| token.span.start);
        self.shifted(span, self.indent_at(sample), indent)
    }

    /// `span` with the line breaks between it and the parentheses around it.
    pub fn with_wrapping_blanks(&self, span: Span) -> Span {
        match (self.tokens.before(span.start), self.tokens.at_or_after(span.end)) {
            (Some(open), Some(close)) if open.text == "(" && close.text == ")" => {
                let inside = Span::new(open.span.end, close.span.start);
                if inside.of(self.text).trim() == span.of(self.text) { inside } else { span }
            }
            _ => span,
        }
    }

    /// The same with those parentheses, if they follow a keyword and only let `span` be wrapped.
    pub fn with_wrapping_parentheses(&self, span: Span) -> Span {
        let inside = self.with_wrapping_blanks(span);
        let is_enclosed =
            self.text[..inside.start].ends_with(" (") && self.text[inside.end..].starts_with("):");
        if is_enclosed { Span::new(inside.start - 1, inside.end + 1) } else { inside }
    }

    /// What `body` holds, on a new line at `indent`.
    pub fn hoisted(&self, body: &Stmt, indent: &str) -> String {
        let first = body.statements().first().unwrap_or(body);
        let text = self.shifted(self.contents(body), self.indent_at(first.span.start), indent);
        if text.is_empty() { text } else { self.new_line(indent) + &text }
    }

    /// Whether the line at `offset` is in a literal whose value would change if the line moved.
    fn is_pinned(&self, offset: usize, from: &str) -> bool {
        let is_around = |literal: &&Span| literal.start < offset && offset < literal.end;
        self.long_literals.iter().filter(is_around).any(|literal| {
            let text = literal.of(self.text);
            let mut lines = text.split(['\n', '\r']);
            // In markup, only a quoted attribute keeps its indentation.
            if text.starts_with('<') {
                return lines.any(|line| line.matches('"').count() % 2 == 1);
            }
            !self.literals_move || lines.skip(1).any(|it| !it.is_empty() && !it.starts_with(from))
        })
    }

    /// `span` with the comments right above it and the one that ends its last line.
    pub fn with_comments(&self, mut span: Span) -> Span {
        for comment in self.tokens.comments.iter().rev() {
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
        self.tokens.comments.iter().find(ends_line).map_or(span, |&comment| span.to(comment))
    }

    pub fn comments_in(&self, span: Span) -> impl Iterator<Item = &'s str> {
        self.tokens.comments.iter().filter(move |it| span.contains(**it)).map(|it| it.of(self.text))
    }

    /// What a block holds, comments included, or a bare statement itself.
    pub fn contents(&self, body: &Stmt) -> Span {
        let span = body.span;
        let inner = if self.blocks == Blocks::Indented {
            Span::new(self.header_end(body), self.end_of_indented(body))
        } else if matches!(body.kind, StmtKind::Block(_)) && span.of(self.text).starts_with('{') {
            Span::new(span.start + 1, span.end - 1)
        } else {
            return self.with_semicolon(span);
        };
        let text = inner.of(self.text);
        let start = inner.end - text.trim_start().len();
        Span::new(start, start + text.trim().len())
    }

    /// Where the `if (…)` or the `else` before `body` ends.
    pub fn header_end(&self, body: &Stmt) -> usize {
        self.tokens.before(body.span.start).map_or(body.span.start, |token| token.span.end)
    }

    /// `span` with the semicolon right after it, which some grammars leave out of a statement.
    pub fn with_semicolon(&self, span: Span) -> Span {
        let rest = self.text.get(span.end..).unwrap_or_default();
        let is_left_out = rest.starts_with(';') && !span.of(self.text).ends_with([';', '}']);
        Span::new(span.start, span.end + usize::from(is_left_out))
    }

    /// Where an indented `body` ends, with the comments that are still indented as a part of it.
    pub fn end_of_indented(&self, body: &Stmt) -> usize {
        let indent = self.indent_at(body.span.start);
        let has_own_lines = bare_line_start(self.text, body.span.start).is_some();
        let mut end = self.with_comments(body.span).end;
        for comment in self.tokens.comments.iter().filter(|it| it.start >= body.span.end) {
            let follows = self.is_blank(Span::new(end, comment.start));
            if !has_own_lines || !follows || !self.indent_at(comment.start).starts_with(indent) {
                break;
            }
            end = comment.end;
        }
        end
    }

    pub fn comments(&self) -> impl Iterator<Item = (Span, &'s str)> {
        self.tokens.comments.iter().map(|&span| (span, span.of(self.text)))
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

/// Whether more lines end with a semicolon than with a bare call.
fn ends_lines_with_semicolons(text: &str, tokens: &Tokens) -> bool {
    let mut semicolons = 0;
    let mut bare_calls = 0;
    for pair in tokens.within(Span::new(0, text.len())).windows(2) {
        let ends_line = line_breaks(Span::new(pair[0].span.end, pair[1].span.start).of(text)) > 0;
        semicolons += usize::from(ends_line && pair[0].text == ";");
        // A header without braces also ends so, but what follows it is indented.
        let is_level = || {
            indentation(text, pair[1].span.start).len()
                <= indentation(text, pair[0].span.start).len()
        };
        let ends_statement = pair[1].is_name() || pair[1].text == "}";
        bare_calls += usize::from(ends_line && pair[0].text == ")" && ends_statement && is_level());
    }
    semicolons > 0 && semicolons >= bare_calls
}

/// The body of each `if` and `else if`.
fn branches(body: &Stmt) -> impl Iterator<Item = &Stmt> {
    let clauses = Part::Stmt(body).descendants().flat_map(|part| match part {
        Part::Stmt(Stmt { kind: StmtKind::If(chain), .. }) => chain.clauses.as_slice(),
        _ => &[],
    });
    clauses.filter(|clause| clause.keyword.word == "if").map(|clause| &clause.body)
}
