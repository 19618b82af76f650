//! Which else-if chains Java can write as a switch.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::facts::Note;
use super::nodes::whole_number;
use super::refactorer::Refactorer;
use crate::flow::{If, Stmt};
use crate::language::Node;
use crate::language::java::declares_type;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::switch::Chain;
use crate::text::{Span, words};

impl<'s> Refactorer<'s> {
    /// The tests are all of values, or all of types.
    pub(super) fn read_chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        let of_values =
            Chain::read(self.code, span, chain, |test| self.value_test(self.node_at(test)?));
        of_values.or_else(|| {
            Chain::read(self.code, span, chain, |test| {
                let test =
                    self.node_at(test).filter(|node| node.kind() == "instanceof_expression")?;
                Some([test.field("left")?.span(), test.span()])
            })
        })
    }

    pub(super) fn chain_as_switch(&self, chain: &Chain) -> Result<String, Refusal> {
        self.check_labels(chain)?;
        if self.facts.notes_in(chain.span).any(|note| note == Note::MaybeEndless) {
            return Err(Refusal::ChangesBreak);
        }
        chain.check_breaks(self.code)?;
        if self.facts.unreliable {
            return Err(Refusal::UnknownFlow);
        }
        let is_declaration =
            |node: &Node| node.kind() == "local_variable_declaration" || declares_type(node.kind());
        let declares = |body: &Stmt| {
            let block = self.node_at(body.span).filter(|node| node.kind() == "block");
            block.is_some_and(|block| block.children().iter().any(is_declaration))
                || self.patterns_in(body.span).next().is_some()
        };
        let completes =
            |body: &Stmt| self.facts.stretches.get(&body.span).is_none_or(|it| it.completes);
        Ok(chain.with_breaks(self.code, declares, completes))
    }

    /// The value must be a local that cannot be null, or whose first test fails on null as a switch does.
    fn check_labels(&self, chain: &Chain) -> Result<(), Refusal> {
        let subject = self.node_at(chain.subject).and_then(|node| self.facts.local(node));
        let type_name = subject.and_then(|local| local.declared_type.as_deref());
        let is_receiver =
            self.code.tokens.at_or_after(chain.subject.end).is_some_and(|next| next.text == ".");
        let value_of = |label: Span| match type_name? {
            "int" => self.number_label(label, i32::MIN.into()..=i32::MAX.into()),
            "char" => self.number_label(label, 0..=0xFFFF),
            "short" => self.number_label(label, -0x8000..=0x7FFF),
            "byte" => self.number_label(label, -0x80..=0x7F),
            "String" if is_receiver => self.string_label(label),
            _ => None,
        };
        let values: Option<FxHashSet<String>> = chain.labels().map(value_of).collect();
        let are_distinct = values.ok_or(Refusal::NeedsTypes)?.len() == chain.labels().count();
        if are_distinct { Ok(()) } else { Err(Refusal::RepeatedLabel) }
    }

    fn number_label(&self, label: Span, range: RangeInclusive<i64>) -> Option<String> {
        let text = self.source(label);
        let is_local = self.facts.local(self.node_at(label)?).is_some();
        let constant =
            || self.file.field(self.subject.container, text).filter(|_| !is_local)?.value;
        let value = whole_number(text).or_else(constant)?;
        (range.contains(&value) && self.is_compared_by_operator(label)).then(|| value.to_string())
    }

    fn string_label(&self, label: Span) -> Option<String> {
        let text = self.source(label);
        // Escapes could spell one string in two ways.
        let is_plain =
            self.node_at(label)?.kind() == "string_literal" && !text.contains(['\\', '\n']);
        (is_plain && !self.is_compared_by_operator(label)).then(|| text.to_owned())
    }

    fn is_compared_by_operator(&self, label: Span) -> bool {
        let path = self.body.path_to(label);
        path.iter()
            .rfind(|node| node.span() != label)
            .is_some_and(|test| test.kind() == "binary_expression")
    }

    /// The subject and the label of `x == 1` or `x.equals("a")`.
    fn value_test(&self, test: Node<'s>) -> Option<[Span; 2]> {
        let (left, right) = match test.kind() {
            "binary_expression" if test.operator() == "==" => {
                (test.field("left")?, test.field("right")?)
            }
            "method_invocation" if test.field_text("name") == "equals" => {
                (test.field("object")?, test.field("arguments")?.first_child()?)
            }
            _ => return None,
        };
        let orders = [[left, right], [right, left]];
        let [subject, label] = orders.into_iter().find(|[_, label]| is_constant(*label))?;
        let type_name = self.facts.local(subject).and_then(|local| local.declared_type.as_deref());
        let has_no_switch = type_name.is_some_and(|name| {
            matches!(name, "long" | "float" | "double" | "Object") || name.starts_with("Class")
        });
        (!has_no_switch).then_some([subject.span(), label.span()])
    }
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
