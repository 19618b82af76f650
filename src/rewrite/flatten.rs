//! The edits that flatten an `if` in place.
//!
//! ```text
//! for (item : items) {               for (item : items) {
//!     if (item.isReady()) {              if (!item.isReady()) {
//!         send(item);          →             continue;
//!         log(item);                     }
//!     }                                  send(item);
//! }                                      log(item);
//!                                    }
//! ```

use rustc_hash::FxHashSet;

use super::code::Code;
use super::comments::with_whole_pairs;
use super::fix::Fix;
use super::negate::{is_looser_than_and, negated};
use super::plan::{Exit, Form, Guard, Restructure};
use super::refusal::Refusal;
use super::rules::Rules;
use super::spelling::Blocks;
use super::switch::Chain;
use crate::flow::{Clause, JumpKind, Stmt};
use crate::language::is_in;
use crate::text::{Span, bare_line_start, line_breaks, line_end, words};

/// The only words that a rewrite of an `if` may drop.
const DROPPED_WORDS: &str = "if else elif not and or equals is_some is_none is_ok is_err";

pub fn restructure(code: &Code, rules: &dyn Rules, plan: &Restructure) -> Result<Fix, Refusal> {
    let is_merge = matches!(plan.form, Form::Merge(_));
    if !is_merge && code.list_around(plan.site).is_none() {
        return Err(Refusal::UnfitPlace);
    }
    rules.check_restructure(plan)?;
    let printer = Printer { code, rules, indent: code.layout.indent_at(plan.site.start) };
    let mut replaced = code.layout.with_semicolon(plan.span());
    let mut text = match &plan.form {
        Form::Guard(guard) => printer.guard(guard)?,
        Form::DropElse { clauses, rest } => printer.without_else(clauses, rest.as_deref()),
        Form::Merge(pair) => {
            replaced.start = pair[0].keyword.span.start;
            printer.merged(pair, replaced)?
        }
    };
    if rules.needs_terminator(plan) {
        text.push(';');
    }
    if let Some(Exit::Moved(jump)) = plan.exit() {
        replaced = replaced.to(printer.with_comments(jump));
    }
    if code.spelling.blocks == Blocks::Indented {
        let ends = printer.printed_bodies(plan).map(|body| code.layout.end_of_indented(body));
        replaced.end = ends.fold(replaced.end, usize::max);
    }
    in_place(code, replaced, text)
}

/// All that a switch replaces.
pub fn extent_of_chain(code: &Code, chain: &Chain) -> Span {
    let last = chain.cases.last().filter(|_| code.spelling.blocks == Blocks::Indented);
    let end = last.map_or(chain.span.end, |case| code.layout.end_of_indented(case.body));
    code.layout.with_semicolon(Span::new(chain.span.start, end))
}

/// Puts `text` at `replaced`, unless a comment would be lost or end up on other code.
pub fn in_place(code: &Code, replaced: Span, mut text: String) -> Result<Fix, Refusal> {
    let layout = &code.layout;
    let loses_comment = layout.comments_in(replaced).any(|comment| {
        let first_line = comment.lines().next().unwrap_or(comment);
        text.matches(first_line).count() < code.source(replaced).matches(first_line).count()
    });
    if loses_comment || layout.with_comments(replaced).end > replaced.end {
        return Err(Refusal::LosesComment);
    }
    // What the parser is not shown, such as a type, may lie between the spans that are copied.
    let kept: FxHashSet<&str> = words(&text).collect();
    if words(code.source(replaced)).any(|word| !kept.contains(word) && !is_in(DROPPED_WORDS, word))
    {
        return Err(Refusal::UnknownSyntax);
    }
    // Code may stay between a pair of markers, but a rewrite must not straddle one.
    if layout.comments_in(replaced).next().is_some() {
        with_whole_pairs(layout, replaced)?;
    }
    // Code after the `if` on the same line must not end up inside a line comment.
    let rest_of_line = Span::new(replaced.end, line_end(code.subject.member_text, replaced.end));
    let last_line = text.rsplit(['\n', '\r']).next().unwrap_or_default();
    let line_comment = code.subject.language().lexicon().line_comment;
    if last_line.contains(line_comment) && !layout.is_blank(rest_of_line) {
        text += &layout.new_line(layout.indent_at(replaced.start));
    }
    Ok(Fix::replacing(replaced, text))
}

struct Printer<'a, 's> {
    code: &'a Code<'s>,
    rules: &'a dyn Rules,
    /// That of the `if`.
    indent: &'s str,
}

impl Printer<'_, '_> {
    fn guard(&self, guard: &Guard) -> Result<String, Refusal> {
        let layout = &self.code.layout;
        let [header, ending] = self.guard_header(guard)?;
        let exit = guard.exit.map(|exit| self.exit(exit));
        let body = match (&guard.branch, exit) {
            (Some(branch), None) => self.as_written(branch),
            (Some(branch), Some(exit)) => {
                let inner = layout.deeper(self.indent);
                let lines = layout.hoisted(branch, &inner) + &layout.new_line(&inner) + &exit;
                layout.block(&lines, self.indent)
            }
            (None, Some(exit)) => layout.single_statement_body(&exit, self.indent),
            (None, None) => return Err(Refusal::UnfitPlace),
        };
        Ok([header, body, ending, layout.hoisted(&guard.work, self.indent)].concat())
    }

    /// What stands before and after the guard's block.
    fn guard_header(&self, guard: &Guard) -> Result<[String; 2], Refusal> {
        let clause = &guard.clause;
        if !guard.negates {
            return Ok([self.lone_header(clause), String::new()]);
        }
        if let Some(special) = self.rules.special_guard(clause)? {
            return Ok(special);
        }
        let opposite = negated(self.code, self.rules, clause.condition.span);
        let opposite = opposite.ok_or(Refusal::NoPlainOpposite)?;
        let header = self.header(self.keyword(clause), &opposite);
        Ok([self.initializer_line(clause) + &header, String::new()])
    }

    fn exit(&self, exit: Exit) -> String {
        let layout = &self.code.layout;
        let inner = layout.deeper(self.indent);
        match exit {
            Exit::New(kind) => {
                let usual = if kind == JumpKind::Continue { "continue" } else { "return" };
                [self.rules.special_jump(kind).unwrap_or(usual), layout.terminator].concat()
            }
            Exit::Moved(jump) => layout.shifted(self.with_comments(jump), self.indent, &inner),
            Exit::Repeated(jump) => self.code.source(layout.with_semicolon(jump)).to_owned(),
        }
    }

    fn without_else(&self, clauses: &[Clause], rest: Option<&Stmt>) -> String {
        let layout = &self.code.layout;
        let lone_ifs = clauses.iter().map(|it| self.lone_header(it) + &self.as_written(&it.body));
        let text = lone_ifs.collect::<Vec<_>>().join(&layout.new_line(self.indent));
        text + &rest.map(|rest| layout.hoisted(rest, self.indent)).unwrap_or_default()
    }

    fn merged(&self, [outer, inner]: &[Clause; 2], replaced: Span) -> Result<String, Refusal> {
        let layout = &self.code.layout;
        let inner_start = inner.keyword.span.start;
        let inner_indent = layout.indent_at(inner_start);
        let inner_end = self.end_of(&inner.body);
        if layout.comments_in(Span::new(inner_end, replaced.end)).next().is_some() {
            return Err(Refusal::LosesComment);
        }
        // Comments on the inner `if` go above the merged one, where there is room for them.
        let opens_line = bare_line_start(self.code.subject.member_text, replaced.start).is_some();
        let comments = Span::new(layout.contents(&outer.body).start, inner_start);
        let comments = match opens_line {
            true => layout.shifted(comments, inner_indent, self.indent),
            false => String::new(),
        };
        let left = self.operand(outer.condition.span, self.indent);
        let right = self.operand(inner.condition.span, inner_indent);
        let opening = self.code.source(Span::new(replaced.start, self.condition_start(outer)));
        let column = layout.column(self.condition_start(outer));
        let header = self.header(opening, &self.conjunction(&left, &right, column));
        let body = Span::new(layout.header_end(&inner.body), inner_end);
        Ok([comments, header, layout.shifted(body, inner_indent, self.indent)].concat())
    }

    /// A condition that stood at the indentation `from`, as an operand of `and`.
    fn operand(&self, condition: Span, from: &str) -> String {
        let text = self.code.layout.shifted(condition, from, self.indent);
        if is_looser_than_and(self.code, condition) { format!("({text})") } else { text }
    }

    fn conjunction(&self, left: &str, right: &str, column: usize) -> String {
        let layout = &self.code.layout;
        let spelling = &self.code.spelling.conditions;
        let and = spelling.and;
        let inner = layout.deeper(self.indent);
        if column + left.len() + right.len() + 8 <= layout.width {
            format!("{left} {and} {right}")
        } else if spelling.wraps_after_operator {
            format!("{left} {and}{}{right}", layout.new_line(&inner))
        } else if layout.block_brace_on_own_line {
            format!("{left}{}{and} {right}", layout.new_line(&inner))
        } else {
            // A second level sets the condition apart from the body.
            format!("{left}{}{and} {right}", layout.new_line(&layout.deeper(&inner)))
        }
    }

    /// `opening` is the keyword with the blanks after it.
    fn header(&self, opening: &str, condition: &str) -> String {
        let is_indented = self.code.spelling.blocks == Blocks::Indented;
        let needs_parentheses = self.code.spelling.conditions.in_parentheses
            || is_indented && line_breaks(condition) > 0;
        let gap = if needs_parentheses || opening.ends_with(' ') { "" } else { " " };
        let padding = self.code.layout.padding;
        let colon = if is_indented { ":" } else { "" };
        match needs_parentheses {
            true => format!("{opening}({padding}{condition}{padding}){colon}"),
            false => format!("{opening}{gap}{condition}{colon}"),
        }
    }

    /// The header of `clause` as that of an `if` of its own, which declares nothing for later code.
    fn lone_header(&self, clause: &Clause) -> String {
        let header_end = self.code.layout.header_end(&clause.body);
        let test = self.code.source(Span::new(self.condition_start(clause), header_end));
        let keyword = self.keyword(clause).replacen("elif", "if", 1);
        [&self.initializer_line(clause), &keyword, test].concat()
    }

    fn initializer_line(&self, clause: &Clause) -> String {
        let Some(initializer) = self.rules.initializer(clause) else { return String::new() };
        self.code.source(initializer).to_owned() + &self.code.layout.new_line(self.indent)
    }

    /// The keyword with the blanks after it.
    fn keyword(&self, clause: &Clause) -> &str {
        let keyword = clause.keyword.span;
        let next = self.code.tokens.at_or_after(keyword.end);
        self.code.source(Span::new(keyword.start, next.map_or(keyword.end, |it| it.span.start)))
    }

    /// Where the condition starts, with the parentheses around it.
    fn condition_start(&self, clause: &Clause) -> usize {
        let mut start = clause.condition.span.start;
        while let Some(parenthesis) = self.code.tokens.before(start).filter(|it| it.text == "(") {
            start = parenthesis.span.start;
        }
        start
    }

    /// `body` with the blanks before it, to follow a header.
    fn as_written(&self, body: &Stmt) -> String {
        let span = Span::new(self.code.layout.header_end(body), self.end_of(body));
        self.code.source(span).to_owned()
    }

    fn end_of(&self, body: &Stmt) -> usize {
        match self.code.spelling.blocks {
            Blocks::Indented => self.code.layout.end_of_indented(body),
            _ => self.code.layout.with_semicolon(body.span).end,
        }
    }

    fn with_comments(&self, statement: Span) -> Span {
        self.code.layout.with_comments(self.code.layout.with_semicolon(statement))
    }

    fn printed_bodies<'p>(&self, plan: &'p Restructure) -> impl Iterator<Item = &'p Stmt> {
        let branch = match &plan.form {
            Form::Guard(guard) => guard.branch.as_ref(),
            _ => None,
        };
        plan.clauses().iter().map(|clause| &clause.body).chain(plan.hoisted()).chain(branch)
    }
}
