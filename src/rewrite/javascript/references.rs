//! The values of which a condition tells TypeScript something, such as `user` and `user.name`.

use super::JavaScript;
use crate::language::{Node, is_in};
use crate::limits::recurse;
use crate::rewrite::negate::is_constant;
use crate::rewrite::tokens::Token;
use crate::rewrite::variables::Variable;
use crate::text::Span;

/// By custom, a member with one of these names tells which kind of a union its object is.
const FLAGS: &str = "ok done success error valid";

/// A variable, or a member that is reached from one.
#[derive(Clone)]
pub struct Reference<'s> {
    start: usize,
    /// Its tokens without the dots.
    pub names: Vec<&'s str>,
}

impl Reference<'_> {
    pub fn is_name(&self) -> bool {
        self.names.len() == 1
    }
}

impl<'s> JavaScript<'s> {
    /// What `condition` may narrow.
    pub(super) fn tested(&self, condition: Node<'s>) -> Vec<Reference<'s>> {
        let of_children =
            || condition.children().into_iter().flat_map(|it| self.tested(it)).collect();
        recurse(|| match condition.kind() {
            "parenthesized_expression"
            | "unary_expression"
            | "sequence_expression"
            | "expression_statement" => of_children(),
            "binary_expression" if is_in("&& || ??", condition.operator()) => of_children(),
            "binary_expression" => self.compared(condition).unwrap_or_default(),
            "assignment_expression" => of_children(),
            "call_expression" => self.guarded(condition).unwrap_or_default(),
            "member_expression" if is_in(FLAGS, condition.field_text("property")) => {
                self.told_apart(condition)
            }
            "identifier" => [self.references(condition), self.aliased(condition)].concat(),
            _ => self.references(condition),
        })
    }

    /// `value`, and the object that it is a member of, whose kind it may tell.
    pub(super) fn told_apart(&self, value: Node<'s>) -> Vec<Reference<'s>> {
        let Some(object) = value.field("object") else { return self.tested(value) };
        // `this` is no union.
        let owners = if object.kind() == "this" { Vec::new() } else { self.references(object) };
        [self.references(value), owners].concat()
    }

    /// What an assignment to `target` changes.
    pub(super) fn targets(&self, target: Node<'s>) -> Vec<Reference<'s>> {
        if !target.kind().ends_with("pattern") || target.children().is_empty() {
            return self.references(target);
        }
        target.children().into_iter().flat_map(|part| recurse(|| self.targets(part))).collect()
    }

    /// The function's own variable, if `reference` is no more than that.
    pub(super) fn variable_of(&self, reference: &Reference) -> Option<&'s Variable<'s>> {
        self.code.variables.named_at(reference.start).filter(|_| reference.is_name())
    }

    /// Whether `span` names `reference` without saying itself what its type is.
    pub(super) fn relies_on(&self, span: Span, reference: &Reference) -> bool {
        let all = self.code.tokens;
        let tokens: Vec<&Token> = all.within(span).iter().filter(|it| !is_joint(it)).collect();
        let is_named = |names: &[&str], is_meant: &dyn Fn(Span) -> bool| {
            tokens.windows(names.len()).any(|place| {
                let is_same = place.iter().map(|token| token.text).eq(names.iter().copied());
                let whole = place[0].span.to(place[names.len() - 1].span);
                is_same && !all.is_member(place[0]) && is_meant(whole)
            })
        };
        let is_not_cast =
            |place: Span| !all.at_or_after(place.end).is_some_and(|it| is_in("! as", it.text));
        let is_taken_apart =
            |place: Span| self.code.source(Span::new(span.start, place.start)).ends_with("} = ");
        let owner = &reference.names[..reference.names.len() - 1];
        is_named(&reference.names, &is_not_cast)
            || !owner.is_empty() && is_named(owner, &is_taken_apart)
    }

    fn compared(&self, comparison: Node<'s>) -> Option<Vec<Reference<'s>>> {
        let left = comparison.field("left")?.without_parentheses();
        let right = comparison.field("right")?.without_parentheses();
        let against = |value: Node<'s>, other: Node<'s>| {
            let is_tag =
                is_constant(self.code, other.span()) && !is_in("null undefined", other.text());
            let is_count = value.field_text("property") == "length";
            if is_tag && !is_count { self.told_apart(value) } else { self.tested(value) }
        };
        Some(match comparison.operator() {
            "==" | "===" | "!=" | "!==" => [against(left, right), against(right, left)].concat(),
            "instanceof" => self.references(left),
            "in" => self.references(right),
            _ => [self.optional_links(left), self.optional_links(right)].concat(),
        })
    }

    /// Any function may be a type guard. A method is taken for one only by its name.
    fn guarded(&self, call: Node<'s>) -> Option<Vec<Reference<'s>>> {
        let callee = call.field("function")?;
        let mut references = self.optional_links(call);
        let method = callee.field_text("property");
        let is_guard = method.is_empty()
            || ["is", "has", "every", "instanceOf"].iter().any(|start| method.starts_with(start));
        if is_guard {
            let operands =
                call.field("arguments")?.children().into_iter().chain(callee.field("object"));
            references.extend(operands.flat_map(|operand| self.references(operand)));
        }
        Some(references)
    }

    /// A test of `isText` after `const isText = typeof x === "string"` narrows `x`.
    fn aliased(&self, name: Node) -> Vec<Reference<'s>> {
        let value = self.code.variable_spelled(name.span()).and_then(|variable| variable.value);
        let Some(value) = value.filter(|value| value.end <= name.span().start) else {
            return Vec::new();
        };
        let condition = self.code.path_to(value).into_iter().find(|node| node.span() == value);
        let is_condition =
            |node: &Node| is_in("binary_expression unary_expression call_expression", node.kind());
        // Aliases of aliases are not followed, which keeps the work linear.
        let has_alias = |node: &Node| node.descendants().any(|inner| self.is_alias(inner));
        let condition = condition.filter(is_condition).filter(|node| !has_alias(node));
        condition.map(|condition| self.tested(condition)).unwrap_or_default()
    }

    fn is_alias(&self, node: Node) -> bool {
        let value = self.code.variable_spelled(node.span()).and_then(|variable| variable.value);
        value.is_some_and(|value| self.code.tokens.has_any(value, "&& || == === != !== !"))
    }

    /// `node` if it is a reference, and what its `?.` test.
    fn references(&self, node: Node<'s>) -> Vec<Reference<'s>> {
        let mut references = self.optional_links(node);
        references.extend(self.reference(node.span()));
        references
    }

    /// `a` and `a.b` of `a?.b?.c`.
    fn optional_links(&self, node: Node<'s>) -> Vec<Reference<'s>> {
        let items = self.code.tokens.outermost(node.span());
        let links = items.into_iter().filter(|item| item.text == "?.");
        links
            .filter_map(|link| self.reference(Span::new(node.span().start, link.span.start)))
            .collect()
    }

    fn reference(&self, span: Span) -> Option<Reference<'s>> {
        let tokens = self.code.tokens.within(span);
        let first = tokens.first()?;
        let is_path = tokens.iter().all(|token| token.text != "(");
        let is_value = first.is_name() && !is_in("null undefined true false await new", first.text);
        if !is_path || !is_value || first.text.starts_with(char::is_uppercase) {
            return None;
        }
        let names = tokens.iter().filter(|token| !is_joint(token)).map(|token| token.text);
        Some(Reference { start: span.start, names: names.collect() })
    }
}

fn is_joint(token: &Token) -> bool {
    is_in(". ?. !", token.text)
}
