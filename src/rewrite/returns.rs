//! Replaces a variable that only carries the result to the last line by `return`s.
//!
//! ```text
//! int kind = NONE;
//! if (a) {                       if (a) {
//!     kind = FIRST;                  return FIRST;
//! } else if (b) {         →      } else if (b) {
//!     kind = SECOND;                 return SECOND;
//! }                              }
//! return kind;                   return NONE;
//! ```
//!
//! That flattens nothing yet, but guards and dropped `else`s can follow.

use super::code::Code;
use super::fix::Fix;
use super::negate::{is_constant, is_literal};
use super::rules::Rules;
use super::variables::Variable;
use crate::flow::{JumpKind, Part, Stmt, StmtKind};
use crate::language::is_in;
use crate::limits::recurse;
use crate::text::{Span, bare_line_start, line_end};

/// `None` unless the function ends with an `if` that only picks its result.
pub fn early_returns(code: &Code, rules: &dyn Rules) -> Option<Fix> {
    let [earlier @ .., choice, last] = code.flow.statements() else { return None };
    let (returned, variable) = returned_variable(code, last)?;
    let is_fit = matches!(choice.kind, StmtKind::If(_)) && !code.jumps.has_goto();
    if !is_fit || variable.is_parameter || !rules.returns_unconverted(variable) {
        return None;
    }
    let mut tails = Tails { code, variable, heads: Vec::new(), falls_through: false };
    if !tails.visit(choice) {
        return None;
    }
    let declaration = earlier.iter().find(|statement| statement.span.contains(variable.declared));
    let expected_accesses = tails.heads.len() + usize::from(declaration.is_some()) + 1;
    if tails.heads.is_empty() || variable.accesses.len() != expected_accesses {
        return None;
    }

    let mut fixes: Vec<Fix> =
        tails.heads.iter().map(|&head| Fix::replacing(head, "return ".to_owned())).collect();
    let initial = declaration.map_or(Initial::Unset, |it| initial_value(code, it, variable));
    if initial == Initial::Other {
        return None;
    }
    if let Some(declaration) = declaration {
        fixes.push(Fix::replacing(own_line(code, declaration.span)?, String::new()));
    }
    if tails.falls_through {
        let Initial::Constant(value) = initial else { return None };
        fixes.push(Fix::replacing(returned, code.source(value).to_owned()));
    } else {
        let ending = Span::new(choice.span.end, code.layout.with_semicolon(last.span).end);
        let has_comment =
            code.layout.comments_in(code.layout.with_comments(ending)).next().is_some();
        if has_comment {
            return None;
        }
        fixes.push(Fix::replacing(ending, String::new()));
    }
    Fix::joined(fixes)
}

/// The statements with which the paths through an `if` end.
struct Tails<'c, 's> {
    code: &'c Code<'s>,
    variable: &'c Variable<'s>,
    /// `result = ` of each that assigns the variable.
    heads: Vec<Span>,
    falls_through: bool,
}

impl Tails<'_, '_> {
    /// False at a statement of which only the compiler can tell whether it ends.
    fn visit(&mut self, statement: &Stmt) -> bool {
        match &statement.last().kind {
            StmtKind::If(chain) => {
                self.falls_through |= chain.otherwise.is_none();
                let mut bodies = chain
                    .clauses
                    .iter()
                    .map(|clause| &clause.body)
                    .chain(chain.otherwise.as_deref());
                bodies.all(|body| recurse(|| self.visit(body)))
            }
            StmtKind::Simple(_) => {
                let head = self.assignment_head(statement.last().span);
                self.falls_through |= head.is_none();
                self.heads.extend(head);
                true
            }
            StmtKind::Jump(_) => true,
            _ => false,
        }
    }

    fn assignment_head(&self, statement: Span) -> Option<Span> {
        let [name, operator, value, rest @ ..] = &self.code.tokens.outermost(statement)[..] else {
            return None;
        };
        let is_own = self.variable.inside(name.span).next().is_some();
        let is_plain =
            operator.text == "=" && !rest.iter().any(|item| is_in("= , yield", item.text));
        let head = Span::new(statement.start, value.span.start);
        let is_on_one_line = !self.code.source(head).contains(['\n', '\r', '/']);
        (is_own && is_plain && is_on_one_line).then_some(head)
    }
}

fn returned_variable<'c, 's>(code: &'c Code<'s>, last: &Stmt) -> Option<(Span, &'c Variable<'s>)> {
    let is_return = matches!(&last.kind, StmtKind::Jump(jump) if jump.kind == JumpKind::Return);
    let name = match code.tokens.within(last.span) {
        [_, name] => name,
        [_, name, end] if end.text == ";" => name,
        _ => return None,
    };
    Some((name.span, code.variable_spelled(name.span).filter(|_| is_return)?))
}

/// What a declaration gives its variable.
#[derive(Clone, Copy, PartialEq)]
enum Initial {
    Unset,
    Constant(Span),
    /// A value that may change, or the declaration does more.
    Other,
}

fn initial_value(code: &Code, declaration: &Stmt, variable: &Variable) -> Initial {
    let is_alone =
        !Part::Stmt(declaration).decides() && !code.tokens.has_any(declaration.span, ", @");
    let assignments =
        code.tokens.within(declaration.span).iter().filter(|token| is_in("= :=", token.text));
    match (assignments.count(), variable.value) {
        (0, _) if is_alone => Initial::Unset,
        (1, Some(value)) if is_alone && never_changes(code, value) => Initial::Constant(value),
        _ => Initial::Other,
    }
}

/// A capital alone proves nothing: `list.Count` is a property.
fn never_changes(code: &Code, value: Span) -> bool {
    let text = code.source(value);
    let last_name = text.rsplit('.').next().unwrap_or(text);
    let is_in_capitals = last_name.len() > 2 && !last_name.contains(char::is_lowercase);
    let is_keyword = is_in("null nil undefined true false None True False", text);
    is_literal(code, value) || is_keyword || is_constant(code, value) && is_in_capitals
}

/// The line of `statement` with its ending, if nothing else stands on it or is said about it.
fn own_line(code: &Code, statement: Span) -> Option<Span> {
    let text = code.subject.member_text;
    let statement = code.layout.with_semicolon(statement);
    let start = bare_line_start(text, statement.start)?;
    let is_bare = code.layout.with_comments(statement) == statement
        && line_end(text, statement.end) == statement.end;
    let next = text.len() - text[statement.end..].trim_start().len();
    is_bare.then(|| Span::new(start, bare_line_start(text, next).unwrap_or(next)))
}
