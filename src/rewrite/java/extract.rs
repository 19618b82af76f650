//! Moves statements or a condition into a method of their own.

use super::facts::Note;
use super::method::Method;
use super::variables::{Border, Variables};
use super::{Fix, Refactorer, Refusal, holds_statements, names, words};
use crate::language::java::syntax::{Field, Kind, Node};
use crate::outline::FunctionKind;
use crate::text::Span;

/// More than this is no improvement that a reviewer would take.
const MAX_PARAMETERS: usize = 6;

/// A run of whole statements in one block.
pub struct Region {
    pub span: Span,
    /// The jumps that leave it, other than `throw`.
    pub leaving: Vec<Span>,
    /// Whether they all go where the run goes when it ends normally.
    pub jumps_rejoin: bool,
    /// Whether nothing in the function runs after it.
    pub ends_function: bool,
}

const LOST: Refusal = "its syntax is not understood";

impl<'s> Refactorer<'s> {
    pub fn extract(&self, region: &Region) -> Result<Fix, Refusal> {
        let mut path = self.body.path_to(region.span);
        path.retain(|node| node.span() != region.span);
        let parent = *path.last().ok_or(LOST)?;
        let siblings = parent.children();
        let statements: Vec<Node> =
            siblings.iter().copied().filter(|it| region.span.contains(it.span())).collect();
        let stretch = |node: Option<&Node>| self.facts.stretches.get(&node?.span());
        let (first, last) =
            stretch(statements.first()).zip(stretch(statements.last())).ok_or(LOST)?;
        self.check_movable(region.span)?;
        let ends_block = siblings.last() == statements.last() || !holds_statements(parent);
        if ends_block && self.facts.notes_in(region.span).any(|note| note == Note::MaybeEndless) {
            return Err("a loop in it may or may not be endless");
        }

        let is_return = |jump: &Span| self.source(*jump).starts_with("return");
        let always_returns = !last.completes && region.leaving.iter().all(is_return);
        if !always_returns && !region.jumps_rejoin {
            return Err("it jumps out");
        }
        let rejoining = if always_returns { &[][..] } else { &region.leaving };
        let jump_events = rejoining
            .iter()
            .filter_map(|jump| Some(*self.facts.stretches.get(jump)?.events.start()));
        let border = Border {
            events: *first.events.start()..=*last.events.end(),
            exits: jump_events.chain(last.completes.then_some(*last.events.end())).collect(),
            handler: first.handler,
        };
        let variables = self.variables(region.span, &border)?;
        if variables.result.is_some()
            && !rejoining.is_empty()
            && self.facts.notes_in(region.span).any(|it| it == Note::Finally)
        {
            return Err("a finally may change its result");
        }
        // Where all its ways out were jumps, the code after it counts on not being reached.
        let ends_loop_body = path
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|it| it.field(Field::Body) == Some(parent) && is_loop(*it));
        if !always_returns && !last.completes && !ends_loop_body {
            return Err("it jumps out");
        }

        let moved = self.layout.with_comments(region.span);
        let indent = self.layout.indent_at(region.span.start);
        let (result_type, before_call, after_call) = if always_returns {
            self.returning_call(region, &path, indent)?
        } else if let Some(result) = variables.result {
            let modifier = if result.is_final { "final " } else { "" };
            let declaration = if variables.declares_result {
                format!("{modifier}{} ", result.type_name)
            } else {
                String::new()
            };
            (
                result.type_name.to_owned(),
                format!("{declaration}{} = ", result.name),
                ";".to_owned(),
            )
        } else {
            ("void".to_owned(), String::new(), ";".to_owned())
        };
        let is_set_off = |index: Option<usize>| {
            let pair = index.and_then(|index| siblings.get(index..index + 2));
            pair.is_none_or(|it| {
                it[0].kind() == Kind::SwitchLabel
                    || self.layout.is_paragraph_break(it[0].span().end, it[1].span().start)
            })
        };
        let index = siblings.iter().position(|it| Some(it) == statements.first()).unwrap_or(0);
        let cuts = [index.checked_sub(1), Some(index + statements.len() - 1)]
            .into_iter()
            .filter(|&it| !is_set_off(it))
            .count();
        let method = Method {
            name: names::for_statements(self, &path, &statements, &variables, always_returns),
            body: self.moved_statements(moved, indent, rejoining, &variables, last.completes),
            result_type,
            variables: &variables,
            throws: self.exceptions(region.span, &path)?,
        };
        let mut fix = self.call(method, moved, &before_call, &after_call)?;
        let passes_result_in = variables
            .result
            .is_some_and(|result| variables.parameters.iter().any(|it| it.name == result.name));
        let disguises_jumps = variables.result.is_some() && !rejoining.is_empty();
        fix.awkwardness += cuts
            + variables.scratch.len()
            + usize::from(passes_result_in)
            + usize::from(disguises_jumps);
        Ok(fix)
    }

    /// Names the `&&` or `||` expression at `span`.
    pub fn predicate(&self, span: Span) -> Result<Fix, Refusal> {
        let path = self.body.path_to(span);
        self.check_movable(span)?;
        let stretch = self.facts.stretches.get(&span).ok_or(LOST)?;
        if path.last().is_none_or(|&condition| {
            self.facts.may_be_constant(condition) && is_constant_context(&path)
        }) {
            return Err("it may be a constant expression");
        }
        let border =
            Border { events: stretch.events.clone(), exits: Vec::new(), handler: stretch.handler };
        let variables = self.variables(span, &border)?;
        if variables.writes_outer {
            return Err("it assigns a variable");
        }
        let (newline, inner) =
            (self.layout.newline, [self.layout.indent, self.layout.unit].concat());
        // Later lines keep their place relative to the first, which now follows `return `.
        let old_margin = " ".repeat(self.layout.column(span.start));
        let aligned =
            self.source(span).split('\n').skip(1).all(|line| line.starts_with(&old_margin));
        let condition = match aligned {
            true => self.layout.shifted(span, &old_margin, &format!("{inner}       ")),
            false => self.layout.shifted(span, self.layout.indent_at(span.start), &inner),
        };
        let method = Method {
            name: names::for_condition(self, &path, &variables),
            body: format!("{inner}return {condition};{newline}"),
            result_type: "boolean".to_owned(),
            variables: &variables,
            throws: self.exceptions(span, &path)?,
        };
        self.call(method, span, "", "")
    }

    fn check_movable(&self, span: Span) -> Result<(), Refusal> {
        // In the others, the exceptions that may be thrown or the types of the parameters are not written.
        if !matches!(
            self.function.kind(),
            Kind::MethodDeclaration | Kind::ConstructorDeclaration | Kind::StaticInitializer
        ) {
            return Err("only methods, constructors and static initializers are split");
        }
        if self.facts.unreliable {
            return Err("a finally or a jump is not understood");
        }
        if words(self.source(span))
            .any(|it| matches!(it, "getCallerClass" | "getStackTrace" | "StackWalker"))
        {
            return Err("it looks at the call stack");
        }
        let is_mutable = |name: &str| {
            self.subject.definition.inner_container.is_empty()
                && self.subject.mutable_fields.iter().any(|it| it == name)
        };
        for &(at, note) in &self.facts.notes {
            match note {
                Note::ConstructorCall if span.start < at.end => {
                    return Err("it runs before the object exists");
                }
                Note::FieldWrite(name)
                    if span.contains(at)
                        && self.kind() != FunctionKind::Method
                        && !is_mutable(name) =>
                {
                    return Err("it may assign a final field");
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn variables(&self, span: Span, border: &Border) -> Result<Variables<'_>, Refusal> {
        let variables = Variables::crossing(&self.facts, border)?;
        let in_finally =
            self.facts.notes.iter().any(|&(at, note)| note == Note::Finally && at.contains(span));
        if in_finally && variables.writes_outer {
            return Err("it assigns a variable in a finally");
        }
        if variables.parameters.len() > MAX_PARAMETERS {
            return Err("it would need too many parameters");
        }
        Ok(variables)
    }

    /// The result type, and the text around the call, for a region that always returns or throws.
    fn returning_call(
        &self,
        region: &Region,
        path: &[Node],
        indent: &str,
    ) -> Result<(String, String, String), Refusal> {
        let in_switch_expression = path
            .windows(2)
            .any(|it| it[1].kind() == Kind::SwitchExpression && !is_statement_parent(it[0]));
        if in_switch_expression || self.kind() == FunctionKind::Initializer {
            return Err("it never ends normally");
        }
        let result_type = super::locals::declared_type(self.function, self.function)
            .unwrap_or_else(|| "void".to_owned());
        if result_type != "void" {
            return Ok((result_type, "return ".to_owned(), ";".to_owned()));
        }
        // A constructor may return only once its final fields are assigned, and may throw before.
        if self.kind() == FunctionKind::Constructor && region.leaving.is_empty() {
            return Err("it never ends normally");
        }
        match (region.ends_function, path.last().is_some_and(|&parent| holds_statements(parent))) {
            (true, _) => Ok((result_type, String::new(), ";".to_owned())),
            (false, true) => {
                Ok((result_type, String::new(), format!(";{}{indent}return;", self.layout.newline)))
            }
            (false, false) => Err("it never ends normally"),
        }
    }

    /// The body of the new method, in whole lines.
    fn moved_statements(
        &self,
        moved: Span,
        indent: &str,
        rejoining: &[Span],
        variables: &Variables,
        completes: bool,
    ) -> String {
        let (newline, inner) =
            (self.layout.newline, [self.layout.indent, self.layout.unit].concat());
        let give_back = variables
            .result
            .map_or("return;".to_owned(), |result| format!("return {};", result.name));
        let mut body = String::new();
        for scratch in &variables.scratch {
            body += &format!("{inner}{} {};{newline}", scratch.type_name, scratch.name);
        }
        body += &inner;
        let mut copied = moved.start;
        for jump in rejoining {
            body +=
                &(self.layout.shifted(Span::new(copied, jump.start), indent, &inner) + &give_back);
            copied = jump.end;
        }
        body += &(self.layout.shifted(Span::new(copied, moved.end), indent, &inner) + newline);
        if completes && variables.result.is_some() {
            body += &format!("{inner}{give_back}{newline}");
        }
        body
    }
}

pub(super) fn is_loop(node: Node) -> bool {
    matches!(
        node.kind(),
        Kind::WhileStatement | Kind::ForStatement | Kind::EnhancedForStatement | Kind::DoStatement
    )
}

/// Whether a switch that is a child of `node` is a statement.
fn is_statement_parent(node: Node) -> bool {
    holds_statements(node)
        || is_loop(node)
            && node.kind() != Kind::ForStatement
            && node.kind() != Kind::EnhancedForStatement
        || matches!(node.kind(), Kind::IfStatement | Kind::LabeledStatement)
}

/// Whether it would matter to the compiler that the expression at the end of `path` is constant.
/// In an `if` it does only for definite assignment, as in `if (DEBUG && …)`.
fn is_constant_context(path: &[Node]) -> bool {
    let mut around =
        path.iter().rev().skip(1).filter(|it| it.kind() != Kind::ParenthesizedExpression);
    let has_plain_name = path
        .last()
        .is_some_and(|it| words(it.text()).any(|word| word.starts_with(char::is_lowercase)));
    !(has_plain_name && around.next().is_some_and(|it| it.kind() == Kind::IfStatement))
}
