//! What could not be measured, in words.

use serde::{Deserialize, Serialize};

use super::digest::{Digest, Hasher};
use crate::outline::{Cause, Problem};
use crate::text::{Span, Text};

const WAY_OUT: &str = "If the code is right as it is, put a comment `cyclens: ignore` above it, or accept it with a baseline or --since.";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    pub line: usize,
    pub offset: usize,
    pub message: String,
    /// Whether the cause lies with cyclens, as a limit does, and not with the code.
    pub is_refusal: bool,
    pub is_bug: bool,
    /// The code concerned, if it can be accepted as it stands.
    pub unreadable: Option<Unreadable>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unreadable {
    /// Of the function, or empty.
    pub name: String,
    pub text: Digest,
    /// Whether a bracket or a quote lacks its partner, which is nearly always a slip.
    pub is_unbalanced: bool,
}

impl Error {
    pub fn of_file(message: String) -> Error {
        Error { line: 1, offset: 0, message, is_refusal: true, is_bug: false, unreadable: None }
    }

    /// For the code at `span`, which may be a function with a name.
    pub(super) fn new(
        text: &Text,
        span: Span,
        name: Option<(&str, Span)>,
        problem: Problem,
    ) -> Error {
        let cause = problem.cause;
        let cause_line = text.line_number(problem.offset);
        let (line, mut message) = match name {
            Some((name, place)) => (
                text.line_number(place.start),
                format!("`{name}` is not measured: {cause} at line {cause_line}"),
            ),
            None => (cause_line, cause.to_string()),
        };
        let is_bug = cause == Cause::Bug;
        if !is_bug {
            message += &format!(". {WAY_OUT}");
        }
        let mut hasher = Hasher::default();
        span.of(text.as_str())
            .split(['\r', '\n'])
            .filter(|line| !line.is_empty())
            .for_each(|line| hasher.add(line));
        let unreadable = Unreadable {
            name: name.map_or("", |name| name.0).to_owned(),
            text: hasher.finish(),
            is_unbalanced: matches!(cause, Cause::Unclosed(_) | Cause::Unopened(_)),
        };
        Error {
            line,
            offset: name.map_or(span, |name| name.1).start,
            message,
            is_refusal: is_bug
                || matches!(cause, Cause::TooDeep | Cause::TooManyAngles | Cause::TooSlow),
            is_bug,
            unreadable: (!is_bug).then_some(unreadable),
        }
    }
}
