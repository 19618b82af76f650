//! The declaration of a new method, and its call.

use super::facts::Note;
use super::locals::{LocalKind, one_line};
use super::refactorer::Refactorer;
use super::variables::{Typed, Variables};
use crate::language::Node;
use crate::rewrite::fix::{Fix, NewFunction};
use crate::rewrite::placement::Placement;
use crate::rewrite::refusal::Refusal;
use crate::text::{Span, words};

pub struct Method<'a, 's> {
    pub name: Option<String>,
    pub result_type: String,
    pub variables: &'a Variables<'a, 's>,
    pub throws: Vec<String>,
    /// Whole lines.
    pub body: String,
}

impl<'s> Refactorer<'s> {
    /// Replaces `moved` by a call of `method`, which is declared after the function.
    pub(super) fn call(
        &self,
        method: Method<'_, 's>,
        moved: Span,
        before: &str,
        after: &str,
    ) -> Result<Fix, Refusal> {
        let Method { name, result_type, variables, throws, body } = method;
        let (newline, indent) = (self.layout.newline, self.layout.indent);
        let parameters = variables.parameters.iter().map(|&it| self.parameter(it, moved));
        let parameters = parameters.collect::<Result<Vec<String>, Refusal>>()?;
        let parameter_text = parameters.join(" ");
        let all_text =
            [&result_type, &parameter_text, &throws.join(" "), &body].map(String::as_str).join(" ");
        self.check_local_types(moved, &result_type, &all_text)?;

        let mut header = format!(
            "{}{indent}private ",
            self.carried_annotations(&all_text, self.may_throw(moved))
        );
        for modifier in ["static", "strictfp"] {
            if self.function.has_modifier(modifier)
                || modifier == "static" && self.function.kind() == "static_initializer"
            {
                header += &format!("{modifier} ");
            }
        }
        header += &self.type_parameters(&all_text, &parameter_text, &throws)?;
        header += &format!("{result_type} ");

        let name_length = name.as_deref().unwrap_or(Fix::PLACEHOLDER).len();
        let column = header.rsplit(['\n', '\r']).next().unwrap_or_default().len() + name_length;
        let mut signature = self.wrapped(&parameters, column, indent);
        if !throws.is_empty() {
            let clause = format!("throws {}", throws.join(", "));
            let used = signature
                .rsplit_once(newline)
                .map_or(column + signature.len(), |(_, last)| last.len());
            let fits = used + clause.len() + 3 <= self.layout.width;
            signature +=
                &if fits { format!(" {clause}") } else { self.continuation(indent) + &clause };
        }
        let arguments: Vec<String> =
            variables.parameters.iter().map(|it| it.name.to_owned()).collect();
        let call_column = self.layout.column(moved.start) + before.len() + name_length;
        let call = self.wrapped(&arguments, call_column, self.layout.indent_at(moved.start));
        let text = [
            format!("{newline}{newline}{header}"),
            format!("{signature}{}{newline}{body}{indent}}}", self.layout.method_opening()),
        ];
        Ok(Fix::calling(
            moved,
            [before, &(call + after)],
            NewFunction {
                placement: Placement::After(self.function.span().end),
                text,
                name,
                placeholder: Fix::PLACEHOLDER.to_owned(),
            },
        ))
    }

    fn parameter(&self, variable: Typed<'_, 's>, moved: Span) -> Result<String, Refusal> {
        let own = self.function.field("parameters").map(Node::span);
        let mut own = (self.facts.locals.iter())
            .take_while(|it| {
                it.kind == LocalKind::Given
                    && own.is_some_and(|own| own.contains(it.declarator.span()))
            })
            .peekable();
        let is_habit =
            self.file.has_final_parameters || own.peek().is_some() && own.all(|it| it.is_final);
        let modifier = if is_habit && !variable.is_written { "final " } else { "" };
        Ok(format!(
            "{modifier}{}{} {}",
            self.parameter_nullness(variable.local, moved)?,
            variable.type_name,
            variable.name
        ))
    }

    /// A local class cannot be named outside its function.
    fn check_local_types(
        &self,
        moved: Span,
        result_type: &str,
        new_text: &str,
    ) -> Result<(), Refusal> {
        let rest =
            [result_type, self.source(Span::new(moved.end, self.function.span().end))].join(" ");
        for &(at, note) in &self.facts.notes {
            let Note::LocalType(name) = note else { continue };
            if words(if moved.contains(at) { &rest } else { new_text }).any(|word| word == name) {
                return Err(Refusal::LocalType);
            }
        }
        Ok(())
    }

    /// The function's type parameters, if the new method names any.
    fn type_parameters(
        &self,
        all_text: &str,
        parameters: &str,
        throws: &[String],
    ) -> Result<String, Refusal> {
        let Some(list) = self.function.field("type_parameters") else {
            return Ok(String::new());
        };
        let names: Vec<&str> = list
            .children()
            .iter()
            .filter_map(|it| Some(it.child("type_identifier")?.text()))
            .collect();
        if throws
            .iter()
            .any(|it| names.contains(&it.as_str()) && !words(parameters).any(|word| word == it))
        {
            return Err(Refusal::UninferredException);
        }
        let needed = words(all_text).any(|word| names.contains(&word));
        Ok(if needed { one_line(list.text()) + " " } else { String::new() })
    }

    /// `items` in parentheses, the first of which stands at `column`.
    fn wrapped(&self, items: &[String], mut column: usize, indent: &str) -> String {
        let padding = if items.is_empty() { "" } else { self.layout.padding };
        let mut text = format!("({padding}");
        for (index, item) in items.iter().enumerate() {
            let separator = match index {
                0 => String::new(),
                _ if column + item.len() + 6 <= self.layout.width => ", ".to_owned(),
                _ => {
                    column = indent.len() + 2 * self.layout.unit.len();
                    format!(",{}", self.continuation(indent))
                }
            };
            text += &(separator + item);
            column += item.len() + 2;
        }
        text + padding + ")"
    }

    fn continuation(&self, indent: &str) -> String {
        [self.layout.newline, indent, self.layout.unit, self.layout.unit].concat()
    }
}
