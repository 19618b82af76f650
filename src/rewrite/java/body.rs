//! The statements of a new method, as a person would leave them.

use super::nodes::annotations;
use super::refactorer::Refactorer;
use super::variables::{Typed, Variables};
use crate::language::Node;
use crate::text::{Edit, Span};

/// Statements on their way into a method.
pub struct Moved<'a, 's> {
    pub statements: &'a [Node<'s>],
    /// With their comments.
    pub span: Span,
    /// The jumps that become `return`.
    pub rejoining: &'a [Span],
    pub completes: bool,
}

impl<'s> Refactorer<'s> {
    /// In whole lines.
    pub(super) fn method_body(
        &self,
        moved: &Moved<'_, 's>,
        variables: &Variables<'_, 's>,
    ) -> String {
        let give_back =
            variables.result.map_or("return;".to_owned(), |it| format!("return {};", it.name));
        let mut edits: Vec<Edit> =
            moved.rejoining.iter().map(|&jump| Edit::new(jump, give_back.clone())).collect();
        let direct = variables
            .result
            .filter(|_| moved.completes)
            .and_then(|result| self.direct_return(moved, result));
        let mut lines = Vec::new();
        for local in &variables.initialized {
            let declaration = local.declaration;
            let first = declaration.child("variable_declarator").unwrap_or(local.declarator);
            let head = self.source(Span::new(declaration.span().start, first.span().start));
            lines.push(format!("{head}{};", self.source(local.declarator.span())));
        }
        for &scratch in &variables.scratch {
            let mut uses = self.facts.mentions(scratch.id, moved.span);
            let returned = direct.as_ref().map(|edit| edit.span.start);
            if moved.rejoining.is_empty() && uses.all(|at| Some(at) == returned) {
                continue;
            }
            let is_result = variables.result.is_some_and(|it| it.id == scratch.id);
            match self.first_assignment(moved, scratch, is_result) {
                Some(at) => edits.push(Edit::new(Span::at(at), format!("{} ", scratch.type_name))),
                None => lines.push(format!("{} {};", scratch.type_name, scratch.name)),
            }
        }
        let needs_return = moved.completes && variables.result.is_some() && direct.is_none();
        edits.extend(direct);
        edits.sort_by_key(|edit| edit.span);

        let inner = [self.layout.indent, self.layout.unit].concat();
        let indent = self.layout.indent_at(moved.span.start);
        let (mut code, mut copied) = (String::new(), moved.span.start);
        for edit in edits {
            code += &(self.layout.shifted(Span::new(copied, edit.span.start), indent, &inner)
                + &edit.text);
            copied = edit.span.end;
        }
        lines.push(code + &self.layout.shifted(Span::new(copied, moved.span.end), indent, &inner));
        lines.extend(needs_return.then_some(give_back));
        lines.iter().map(|line| [&inner, line, self.layout.newline].concat()).collect()
    }

    /// Turns a last statement that only gives the result its value into the `return`.
    fn direct_return(&self, moved: &Moved<'_, 's>, result: Typed<'_, 's>) -> Option<Edit> {
        let last = *moved.statements.last()?;
        let value = match last == result.local.declaration {
            true => {
                let is_alone =
                    last.children().iter().filter(|it| it.kind() == "variable_declarator").count()
                        == 1;
                result
                    .local
                    .declarator
                    .field("value")
                    .filter(|_| is_alone && annotations(last).is_empty())?
            }
            false => self.assigned_by(
                last.first_child().filter(|_| last.kind() == "expression_statement")?,
                result,
            )?,
        };
        let head = Span::new(last.span().start, value.span().start);
        let is_plain =
            value.kind() != "array_initializer" && self.layout.comments_in(head).next().is_none();
        is_plain.then(|| Edit::new(head, "return "))
    }

    /// Where the first use of `variable` starts, if it is an assignment that can declare it.
    fn first_assignment(
        &self,
        moved: &Moved<'_, 's>,
        variable: Typed<'_, 's>,
        is_result: bool,
    ) -> Option<usize> {
        let uses: Vec<usize> = self.facts.mentions(variable.id, moved.span).collect();
        let (first, last) = (*uses.first()?, *uses.last()?);
        let path = self.body.path_to(Span::new(first, first + 1));
        let [.., block, holder, assignment, _] = path[..] else { return None };
        let value = self.assigned_by(assignment, variable)?;
        let is_on_top =
            moved.statements.contains(&holder) && holder.kind() == "expression_statement";
        let scope = match holder.kind() {
            _ if is_on_top => moved.span,
            "expression_statement" if block.kind() == "block" && !is_result => block.span(),
            "for_statement" if holder.fields("init") == [assignment] && !is_result => holder.span(),
            _ => return None,
        };
        let names_itself = uses.iter().any(|&at| value.span().contains(Span::new(at, at + 1)));
        // A jump that returns the result must not come before its declaration.
        let is_missed = is_result && moved.rejoining.iter().any(|jump| jump.start < first);
        (last < scope.end && !names_itself && !is_missed).then_some(first)
    }

    /// The value, if `expression` is `variable = value`.
    fn assigned_by(&self, expression: Node<'s>, variable: Typed) -> Option<Node<'s>> {
        let is_plain = expression.kind() == "assignment_expression"
            && expression.field_text("operator") == "=";
        expression
            .field("right")
            .filter(|_| is_plain && expression.field_text("left") == variable.name)
    }
}
