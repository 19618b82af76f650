//! The declaration of a new method, and its call.

use super::facts::Note;
use super::locals::one_line;
use super::variables::Variables;
use super::{Fix, Refactorer, Refusal, names, words};
use crate::language::java::syntax::{Field, Kind, Node};
use crate::rewrite::fix::NewMethod;
use crate::text::Span;

/// Exceptions of `java.lang` and `java.util` that need no declaration.
const UNCHECKED: [&str; 22] = [
    "NegativeArraySizeException",
    "RuntimeException",
    "Error",
    "ArithmeticException",
    "ArrayIndexOutOfBoundsException",
    "ArrayStoreException",
    "AssertionError",
    "ClassCastException",
    "ConcurrentModificationException",
    "IllegalArgumentException",
    "IllegalStateException",
    "IndexOutOfBoundsException",
    "LinkageError",
    "MissingResourceException",
    "NoSuchElementException",
    "NullPointerException",
    "NumberFormatException",
    "OutOfMemoryError",
    "SecurityException",
    "StackOverflowError",
    "StringIndexOutOfBoundsException",
    "UnsupportedOperationException",
];

pub struct Method<'a> {
    pub name: String,
    pub result_type: String,
    pub variables: &'a Variables<'a>,
    pub throws: Vec<String>,
    /// Whole lines.
    pub body: String,
}

impl Refactorer<'_> {
    /// What code at `span` may throw. Without types, that is all that the code around it handles.
    pub(super) fn exceptions(&self, span: Span, path: &[Node]) -> Result<Vec<String>, Refusal> {
        if !self.facts.notes_in(span).any(|note| note == Note::MayThrow) {
            return Ok(Vec::new());
        }
        let types = |list: Option<Node>| {
            list.into_iter()
                .flat_map(Node::children)
                .map(|it| one_line(it.text()))
                .collect::<Vec<_>>()
        };
        let mut thrown = types(self.function.child_of_kind(Kind::Throws));
        let is_covered = |name: &str, thrown: &[String]| {
            UNCHECKED.contains(&name) || thrown.iter().any(|it| it == name || it == "Throwable")
        };
        let protects = |node: &&Node| {
            matches!(node.kind(), Kind::TryStatement | Kind::TryWithResourcesStatement)
                && node.field(Field::Body).is_some_and(|body| span.end <= body.span().end)
        };
        for attempt in path.iter().filter(protects) {
            let outside = thrown.clone();
            for catch in attempt.children().into_iter().filter(|it| it.kind() == Kind::CatchClause)
            {
                let caught =
                    types(catch.first_child().and_then(|it| it.child_of_kind(Kind::CatchType)));
                // A rethrow throws only what the try did, and a new `throws` clause would widen that.
                let rethrows =
                    self.facts.notes_in(catch.span()).any(|note| matches!(note, Note::Rethrow(_)));
                if rethrows && !caught.iter().all(|name| is_covered(name, &outside)) {
                    return Err("a catch around it rethrows");
                }
                thrown.extend(caught);
            }
        }
        for note in self.facts.notes_in(span) {
            let Note::Rethrow(id) = note else { continue };
            let caught_outside = path.iter().any(|it| it.kind() == Kind::CatchClause);
            let covered = self.facts.locals[id]
                .declared_type
                .as_deref()
                .is_some_and(|it| is_covered(it, &thrown));
            if caught_outside && !covered {
                return Err("it rethrows what a catch around it caught");
            }
        }
        let mut seen = Vec::new();
        thrown.retain(|name| {
            !UNCHECKED.contains(&name.as_str()) && !seen.contains(name) && {
                seen.push(name.clone());
                true
            }
        });
        Ok(thrown)
    }

    /// Replaces `moved` by a call of `method`, which is declared after the function.
    pub(super) fn call(
        &self,
        method: Method,
        moved: Span,
        before: &str,
        after: &str,
    ) -> Result<Fix, Refusal> {
        let Method { name, result_type, variables, throws, body } = method;
        let (newline, indent) = (self.layout.newline, self.layout.indent);
        let parameters: Vec<String> =
            variables.parameters.iter().map(|it| format!("{} {}", it.type_name, it.name)).collect();
        let parameter_text = parameters.join(" ");
        let all_text =
            [&result_type, &parameter_text, &throws.join(" "), &body].map(String::as_str).join(" ");
        self.check_local_types(moved, &result_type, &all_text)?;

        let mut header = format!("{}{indent}private ", self.copied_annotation(&all_text));
        for modifier in ["static", "strictfp"] {
            if self.function.has_modifier(modifier)
                || modifier == "static" && self.function.kind() == Kind::StaticInitializer
            {
                header += &format!("{modifier} ");
            }
        }
        header += &self.type_parameters(&all_text, &parameter_text, &throws)?;
        header += &format!("{result_type} ");

        let column = header.rsplit(['\n', '\r']).next().unwrap_or_default().len() + name.len();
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
        let call_column = self.layout.column(moved.start) + before.len() + name.len();
        let call = self.wrapped(&arguments, call_column, self.layout.indent_at(moved.start));
        Ok(Fix {
            replaced: moved,
            replacement: vec![before.to_owned(), call + after],
            awkwardness: parameters.len(),
            method: Some(NewMethod {
                after: self.function.span().end,
                text: [
                    format!("{newline}{newline}{header}"),
                    format!("{signature}{}{newline}{body}{indent}}}", self.layout.method_opening()),
                ],
                parameters: parameters.len(),
                specific_name: names::specific(self, &name),
                name,
            }),
        })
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
                return Err("a local class is used on both sides");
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
        let Some(list) = self.function.field(Field::TypeParameters) else {
            return Ok(String::new());
        };
        let names: Vec<&str> = list
            .children()
            .iter()
            .filter_map(|it| Some(it.child_of_kind(Kind::TypeIdentifier)?.text()))
            .collect();
        if throws
            .iter()
            .any(|it| names.contains(&it.as_str()) && !words(parameters).any(|word| word == it))
        {
            return Err("the type that it throws could not be inferred");
        }
        let needed = words(all_text).any(|word| names.contains(&word));
        Ok(if needed { one_line(list.text()) + " " } else { String::new() })
    }

    /// The function's `@SuppressWarnings`, as a line. The code that needs it may be what moves.
    fn copied_annotation(&self, all_text: &str) -> String {
        let modifiers =
            self.function.child_of_kind(Kind::Modifiers).map(Node::children).unwrap_or_default();
        let annotation =
            modifiers.iter().find(|it| it.field_text(Field::Name).ends_with("SuppressWarnings"));
        let annotation = annotation.map(|it| self.source(it.span())).filter(|text| {
            !words(text).skip(1).all(|word| word == "fallthrough" && !all_text.contains("switch"))
        });
        annotation
            .map(|text| [self.layout.indent, text, self.layout.newline].concat())
            .unwrap_or_default()
    }

    /// `items` in parentheses, the first of which stands at `column`.
    fn wrapped(&self, items: &[String], mut column: usize, indent: &str) -> String {
        let mut text = "(".to_owned();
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
        text + ")"
    }

    fn continuation(&self, indent: &str) -> String {
        [self.layout.newline, indent, self.layout.unit, self.layout.unit].concat()
    }
}
