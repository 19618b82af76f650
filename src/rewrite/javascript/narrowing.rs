//! TypeScript knows more of a value after a test or an assignment, but only within one function.
//!
//! ```text
//! if (user.name) {
//!     greet(user.name);      In a function of its own, `user.name` may be undefined again.
//! }
//! ```

use super::references::Reference;
use super::{JavaScript, SPELLING};
use crate::language::{Node, is_in};
use crate::rewrite::extract::Interface;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::variables::Variable;
use crate::text::Span;

/// No test makes these types narrower in a way that later code is likely to need.
const PLAIN_TYPES: &str = "number boolean string any";
const ASSIGNMENTS: &str = "assignment_expression augmented_assignment_expression";
const LOOPS: &str = "for_statement for_in_statement while_statement";

/// A test or an assignment.
struct Narrowing<'s> {
    source: Span,
    references: Vec<Reference<'s>>,
    /// How far what it shows is known.
    reach: Span,
}

impl<'s> JavaScript<'s> {
    /// Refuses if code on one side of the border may rest on what the other side has shown.
    pub(super) fn check_narrowing(&self, span: Span, interface: &Interface) -> Result<(), Refusal> {
        let code = self.code;
        let own =
            code.own_nodes(code.flow.span).into_iter().filter_map(|node| self.narrowing(node));
        let mut narrowings = own.chain(self.narrowings_outside());
        let mut crossing = interface.inputs.iter().chain(&interface.results);
        if narrowings.any(|narrowing| self.is_lost(&narrowing, span))
            || crossing.any(|variable| self.is_narrowed_by_value(variable))
        {
            return Err(Refusal::LosesNarrowing);
        }
        Ok(())
    }

    fn is_lost(&self, Narrowing { source, references, reach }: &Narrowing, span: Span) -> bool {
        let other_side = if span.contains(*source) {
            Span::new(span.end, reach.end.max(span.end))
        } else if source.end <= span.start && reach.contains(span) {
            span
        } else {
            return false;
        };
        references.iter().any(|reference| {
            let is_safe = self.variable_of(reference).is_some_and(|variable| {
                // A result without a written type is returned with the type that it has come to have.
                let is_inferred =
                    span.contains(variable.declared) && self.type_of(variable).is_none();
                is_inferred || self.has_plain_type(variable)
            });
            !is_safe && self.relies_on(other_side, reference)
        })
    }

    /// What the functions around this one have shown of their variables. That of a member ends at a closure.
    fn narrowings_outside(&self) -> Vec<Narrowing<'s>> {
        let function = self.code.function;
        let mut narrowings = Vec::new();
        let mut pending = Vec::from_iter(self.code.ancestors.first().copied());
        while let Some(node) = pending.pop() {
            let is_other_function = is_in(SPELLING.kinds.functions, node.kind())
                && !node.span().contains(function.span());
            if node == function || is_other_function || node.span().start > function.span().start {
                continue;
            }
            narrowings.extend(self.narrowing(node));
            pending.extend(node.children());
        }
        for narrowing in &mut narrowings {
            narrowing.references.retain(Reference::is_name);
        }
        narrowings
    }

    fn narrowing(&self, node: Node<'s>) -> Option<Narrowing<'s>> {
        let (test, references) = match node.kind() {
            "if_statement" | "while_statement" | "do_statement" | "for_statement"
            | "ternary_expression" => {
                let test = node.field("condition")?;
                (test, self.tested(test))
            }
            "switch_statement" => {
                let value = node.field("value")?;
                (value, self.told_apart(value.without_parentheses()))
            }
            "binary_expression" if is_in("&& || ??", node.operator()) => {
                let left = node.field("left")?;
                (left, self.tested(left))
            }
            "call_expression" => return self.assertion(node),
            kind if is_in(ASSIGNMENTS, kind) => return self.assignment(node),
            _ => return None,
        };
        // A branch that leaves, or that assigns, settles the other case.
        let code = self.code;
        let is_settled = code.tokens.has_any(node.span(), "return throw continue break")
            || self.may_never_return(node.span())
            || code.tokens.has_any(node.span(), "=") && self.assigns_any(node, &references)
            || is_in("while_statement do_statement", node.kind());
        let reach = if is_settled { self.onward(node) } else { node.span() };
        Some(Narrowing { source: test.span(), references, reach })
    }

    fn assertion(&self, call: Node<'s>) -> Option<Narrowing<'s>> {
        let callee = call.field_text("function");
        if !callee.to_lowercase().contains("assert") && callee != "invariant" {
            return None;
        }
        let arguments = call.field("arguments")?;
        let references = arguments.children().into_iter().flat_map(|it| self.tested(it)).collect();
        Some(Narrowing { source: arguments.span(), references, reach: self.onward(call) })
    }

    /// An assignment narrows only a union, and only up to where paths without it join.
    fn assignment(&self, node: Node<'s>) -> Option<Narrowing<'s>> {
        let target =
            node.field("left").filter(|_| is_in("= ??= ||= &&=", self.operator_of(node)))?;
        let mut references = self.targets(target);
        references.retain(|reference| {
            let written = self.variable_of(reference).and_then(|variable| self.type_of(variable));
            written.is_none_or(|written| written.contains('|'))
        });
        let may_be_skipped = |around: &Node| {
            is_in(LOOPS, around.kind())
                || around.kind() == "if_statement" && around.field("alternative").is_none()
        };
        let path = self.code.path_to(node.span());
        let skipped = path.into_iter().rfind(may_be_skipped).filter(|around| {
            let body = around.field("body").or(around.field("consequence"));
            let is_in_body = body.is_some_and(|body| body.span().contains(node.span()));
            is_in_body && !self.code.tokens.has_any(around.span(), "break")
        });
        let reach = skipped.map_or(self.onward(node), Node::span);
        Some(Narrowing { source: target.span(), references, reach })
    }

    fn operator_of(&self, assignment: Node<'s>) -> &'s str {
        if assignment.kind() == "assignment_expression" { "=" } else { assignment.operator() }
    }

    fn assigns_any(&self, node: Node<'s>, references: &[Reference]) -> bool {
        let assignments = node.descendants().filter(|inner| is_in(ASSIGNMENTS, inner.kind()));
        let mut targets =
            assignments.filter_map(|it| it.field("left")).flat_map(|it| self.targets(it));
        targets.any(|target| references.iter().any(|reference| reference.names == target.names))
    }

    fn onward(&self, node: Node) -> Span {
        Span::new(node.span().start, self.code.flow.span.end.max(node.span().end))
    }

    /// As in `const label: string | undefined = "text"`.
    fn is_narrowed_by_value(&self, variable: &Variable) -> bool {
        let is_union = self.type_of(variable).is_some_and(|written| written.contains('|'));
        let value = variable.value.map(|value| self.code.source(value));
        is_union && value.is_some_and(|value| !is_in("null undefined", value))
    }

    fn has_plain_type(&self, variable: &Variable) -> bool {
        self.type_of(variable).is_some_and(|written| {
            is_in(PLAIN_TYPES, &written) || written.ends_with("[]") && !written.contains('|')
        })
    }
}
