//! An else-if chain that tests one value, as a switch.

use super::facts::Note;
use super::nodes::{is_loop, whole_number};
use super::refactorer::Refactorer;
use crate::flow::Logic;
use crate::language::Node;
use crate::language::java::declares_type;
use crate::language::java::logic_of;
use crate::rewrite::fix::Fix;
use crate::rewrite::interface::Refusal;
use crate::text::{Span, bare_line_start, words};

const NEEDS_TYPES: Refusal = "only the types can show that a switch behaves the same";

/// One comparison of the chain's value.
#[derive(Clone, Copy)]
struct Test<'s> {
    whole: Node<'s>,
    subject: Node<'s>,
    /// `None` for a test of its type.
    label: Option<Node<'s>>,
}

/// A branch with its tests, of which the last `else` has none.
type Branch<'s> = (Vec<Test<'s>>, Node<'s>);

impl<'s> Refactorer<'s> {
    pub(super) fn chain_as_switch(&self, span: Span) -> Option<Result<Fix, Refusal>> {
        let mut branches: Vec<Branch> = Vec::new();
        for node in
            std::iter::successors(self.body.path_to(span).pop(), |it| it.field("alternative"))
        {
            branches.push(match node.kind() {
                "if_statement" => {
                    (self.tests(node.field("condition")?)?, node.field("consequence")?)
                }
                _ => (Vec::new(), node),
            });
        }
        let tests: Vec<Test> = branches.iter().flat_map(|it| it.0.clone()).collect();
        let first = *tests.first()?;
        let is_alike = |it: &Test| {
            it.subject.text() == first.subject.text() && it.label.is_some() == first.label.is_some()
        };
        tests.iter().all(is_alike).then(|| {
            self.check_labels(&tests)?;
            let is_unsure = self.facts.notes_in(span).any(|note| note == Note::MaybeEndless);
            if is_unsure || branches.iter().any(|it| breaks_out(it.1)) {
                return Err("a switch would change where its branches end");
            }
            bare_line_start(self.subject.member_text, span.start)
                .ok_or("it does not start its line")?;
            self.in_place(
                span,
                self.switch_text(first.subject, &branches, self.layout.indent_at(span.start)),
            )
        })
    }

    /// The value must be a local that cannot be null, or whose first test fails on null as a switch does.
    fn check_labels(&self, tests: &[Test<'s>]) -> Result<(), Refusal> {
        let type_name =
            self.facts.local(tests[0].subject).and_then(|it| it.declared_type.as_deref());
        let range = match type_name.ok_or(NEEDS_TYPES)? {
            "int" => i32::MIN.into()..=i32::MAX.into(),
            "char" => 0..=0xFFFF,
            "short" => -0x8000..=0x7FFF,
            "byte" => -0x80..=0x7F,
            "String" if tests[0].whole.field("object") == Some(tests[0].subject) => 0..=0,
            _ => return Err(NEEDS_TYPES),
        };
        let value = |test: &Test<'s>| {
            let (label, is_call) = (test.label?, test.whole.kind() == "method_invocation");
            let text = self.source(label.span());
            if type_name == Some("String") {
                // Escapes could spell one string in two ways.
                let is_plain = label.kind() == "string_literal" && !text.contains(['\\', '\n']);
                return (is_call && is_plain).then(|| text.to_owned());
            }
            let constant = || {
                self.subject
                    .file
                    .field(self.subject.container, text)
                    .filter(|_| self.facts.local(label).is_none())?
                    .value
            };
            whole_number(text)
                .or_else(constant)
                .filter(|it| range.contains(it) && !is_call)
                .map(|it| it.to_string())
        };
        let values: Option<rustc_hash::FxHashSet<String>> = tests.iter().map(value).collect();
        if values.ok_or(NEEDS_TYPES)?.len() == tests.len() {
            Ok(())
        } else {
            Err("two of its tests have the same value")
        }
    }

    fn switch_text(&self, subject: Node, branches: &[Branch<'s>], indent: &str) -> String {
        let (newline, unit) = (self.layout.newline, self.layout.unit);
        let (outer, inner) = ([indent, unit].concat(), [indent, unit, unit].concat());
        let mut text = format!(
            "switch ({}){}",
            self.source(subject.span()),
            self.layout.block_opening(indent)
        );
        for (tests, body) in branches {
            for label in tests.iter().filter_map(|it| it.label) {
                text += &format!("{newline}{outer}case {}:", self.source(label.span()));
            }
            if tests.is_empty() {
                text += &format!("{newline}{outer}default:");
            }
            let is_declaration =
                |it: &Node| it.kind() == "local_variable_declaration" || declares_type(it.kind());
            let needs_braces = body.kind() == "block" && body.children().iter().any(is_declaration)
                || self.patterns_in(body.span()).next().is_some();
            text += if needs_braces { " {" } else { "" };
            text += &self.hoisted(*body, &inner);
            if self.facts.completes(*body) {
                text += &format!("{newline}{inner}break;");
            }
            if needs_braces {
                text += &format!("{newline}{outer}}}");
            }
        }
        format!("{text}{newline}{indent}}}")
    }

    /// The comparisons that `condition` joins by `||`, in order.
    fn tests(&self, condition: Node<'s>) -> Option<Vec<Test<'s>>> {
        let (mut pending, mut tests) = (vec![condition], Vec::new());
        while let Some(node) = pending.pop().map(Node::without_parentheses) {
            match logic_of(node) {
                Some(Logic::Or) => pending.extend(node.children().into_iter().rev()),
                _ => tests.push(self.test(node)?),
            }
        }
        Some(tests)
    }

    fn test(&self, whole: Node<'s>) -> Option<Test<'s>> {
        let (a, b) = match whole.kind() {
            "instanceof_expression" => {
                return Some(Test { whole, subject: whole.field("left")?, label: None });
            }
            "binary_expression" if whole.field_text("operator") == "==" => {
                (whole.field("left")?, whole.field("right")?)
            }
            "method_invocation" if whole.field_text("name") == "equals" => {
                (whole.field("object")?, whole.field("arguments")?.first_child()?)
            }
            _ => return None,
        };
        let (subject, label) =
            if is_constant(b) { (a, b) } else { is_constant(a).then_some((b, a))? };
        let type_name = self.facts.local(subject).and_then(|local| local.declared_type.as_deref());
        let has_no_switch = type_name.is_some_and(|it| {
            matches!(it, "long" | "float" | "double" | "Object") || it.starts_with("Class")
        });
        (!has_no_switch).then_some(Test { whole, subject, label: Some(label) })
    }
}

/// Whether a `break` without a label leaves `statement`.
fn breaks_out(statement: Node) -> bool {
    let mut pending = vec![statement];
    while let Some(node) = pending.pop() {
        match node.kind() {
            "break_statement" if node.first_child().is_none() => return true,
            _ if is_loop(node)
                || node.kind() == "switch_expression"
                || !node.text().contains("break") => {}
            _ => pending.extend(node.children()),
        }
    }
    false
}

/// A literal, or a name spelled as constants are.
fn is_constant(node: Node) -> bool {
    match node.kind() {
        "decimal_integer_literal"
        | "hex_integer_literal"
        | "character_literal"
        | "string_literal" => true,
        "unary_expression" => {
            node.first_child().is_some_and(|it| it.kind() == "decimal_integer_literal")
        }
        "identifier" | "field_access" => words(node.text())
            .last()
            .is_some_and(|name| !name.contains(char::is_lowercase) && name != "TYPE"),
        _ => false,
    }
}
