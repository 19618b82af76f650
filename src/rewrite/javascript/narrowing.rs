//! TypeScript knows more of a value after a test or an assignment, but only within one function.
//!
//! ```text
//! if (user.name) {
//!     greet(user.name);      In a function of its own, `user.name` may be undefined again.
//! }
//! ```

use super::JavaScript;
use crate::language::{Node, is_in};
use crate::rewrite::extract::Interface;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::tokens::Token;
use crate::text::Span;

/// No test makes these types narrower in a way that later code is likely to need.
const PLAIN_TYPES: &str = "number boolean any";

impl JavaScript<'_> {
    /// Refuses if code on one side of the border may rest on what the other side has shown.
    pub(super) fn check_narrowing(&self, span: Span, interface: &Interface) -> Result<(), Refusal> {
        if !self.module.is_typed {
            return Ok(());
        }
        let code = self.code;
        let root = *code.ancestors.first().unwrap_or(&code.function);
        for node in root.descendants() {
            let Some((source, reach)) = self.narrowing(node) else { continue };
            let crossed = match span.contains(source) {
                true => Span::new(span.end, reach.end.max(span.end)),
                false if source.end <= span.start && reach.contains(span) => span,
                false => continue,
            };
            let paths = self.narrowed_paths(source, node.kind().contains("assignment"));
            if paths.iter().any(|path| self.mentions_path(crossed, path)) {
                return Err(Refusal::LosesNarrowing);
            }
        }
        let is_narrowed_by_value = |variable: &&crate::rewrite::variables::Variable| {
            let is_union = self.type_of(variable).is_some_and(|written| written.contains('|'));
            is_union && variable.value.is_some()
        };
        if interface.inputs.iter().chain(&interface.results).any(is_narrowed_by_value) {
            return Err(Refusal::LosesNarrowing);
        }
        Ok(())
    }

    /// The code that narrows, if `node` has any, and how far what it shows is known.
    fn narrowing(&self, node: Node) -> Option<(Span, Span)> {
        let code = self.code;
        let onward = Span::new(node.span().start, code.flow.span.end.max(node.span().end));
        let source = match node.kind() {
            "if_statement" | "while_statement" | "for_statement" | "ternary_expression" => {
                node.field("condition")?
            }
            "switch_statement" => node.field("value")?,
            "binary_expression" if is_in("&& || ??", node.operator()) => node.field("left")?,
            "assignment_expression" | "augmented_assignment_expression"
                if node.operator() != "+=" =>
            {
                return Some((node.field("left")?.span(), onward));
            }
            "call_expression"
                if node.field_text("function").to_lowercase().contains("assert")
                    || node.field_text("function") == "invariant" =>
            {
                return Some((node.field("arguments")?.span(), onward));
            }
            _ => return None,
        };
        let may_leave = code.tokens.has_any(node.span(), "return throw continue break");
        Some((source.span(), if may_leave { onward } else { node.span() }))
    }

    /// The first one or two names of each value that is tested or assigned in `source`.
    fn narrowed_paths(&self, source: Span, is_assigned: bool) -> Vec<Vec<&str>> {
        let code = self.code;
        let source = code.tokens.without_parentheses(source);
        let operands =
            code.tokens.split(source, "&&").into_iter().flat_map(|it| code.tokens.split(it, "||"));
        let only_orders = |operand: &Span| {
            let orders =
                code.tokens.outermost(*operand).iter().any(|it| is_in("< <= > >=", it.text));
            orders && !code.tokens.has_any(*operand, "?.")
        };
        let mut paths = Vec::new();
        for operand in operands.filter(|operand| !only_orders(operand)) {
            let tokens = code.tokens.within(operand);
            for (index, token) in tokens.iter().enumerate() {
                if !token.is_name()
                    || code.tokens.is_member(token)
                    || self.is_never_narrowed(token, tokens.get(index + 1))
                {
                    continue;
                }
                let member = tokens.get(index + 2).filter(|_| tokens[index + 1].text == ".");
                // A test of one member can tell which kind of a union its object is, but `this` is no union.
                match member.filter(|_| token.text == "this" || is_assigned) {
                    Some(member) => paths.push(vec![token.text, ".", member.text]),
                    None => paths.push(vec![token.text]),
                }
            }
        }
        paths
    }

    fn is_never_narrowed(&self, token: &Token, next: Option<&Token>) -> bool {
        let variable = self.code.variables.named_at(token.span.start);
        match variable {
            Some(variable) => self.type_of(variable).is_some_and(|it| {
                is_in(PLAIN_TYPES, &it) || it == "string" || it.ends_with("[]") && !it.contains('|')
            }),
            None => {
                let is_called = next.is_some_and(|next| next.text == "(");
                let is_keyword = is_in(
                    "typeof instanceof in null undefined true false await void new as",
                    token.text,
                );
                is_called || is_keyword || token.text.starts_with(char::is_uppercase)
            }
        }
    }

    fn mentions_path(&self, span: Span, path: &[&str]) -> bool {
        let tokens = self.code.tokens;
        let mut places = tokens.within(span).windows(path.len());
        places.any(|place| {
            !tokens.is_member(&place[0])
                && place.iter().map(|token| token.text).eq(path.iter().copied())
        })
    }
}
