//! The results of many files, as plain data and in each format.

pub mod csv;
pub mod github;
pub mod html;
pub mod json;
pub mod sarif;
pub mod snippets;
pub mod table;

use std::sync::Arc;

use serde::Serialize;

use super::words;
use crate::analysis::{Analysis, Error, Function, Pair, Rule};
use crate::baseline::Standing;
use crate::hints::Hint;
use crate::outline::FunctionKind;
use crate::text::{Encoding, Span};

/// The source lines of a snippet are cut at this many bytes around the name.
const SNIPPET_BYTES: usize = 160;

#[derive(Serialize)]
pub struct FileReport {
    pub path: String,
    #[serde(skip)]
    pub package: String,
    pub errors: Vec<Error>,
    /// Lines with a complaint that fails nothing.
    #[serde(skip)]
    pub notices: Vec<(usize, String)>,
    pub functions: Vec<FunctionReport>,
}

#[derive(Serialize)]
pub struct FunctionReport {
    pub name: String,
    pub container: Arc<str>,
    pub kind: FunctionKind,
    pub line: usize,
    pub end_line: usize,
    #[serde(flatten)]
    pub pair: Pair,
    pub drift: u64,
    pub warnings: Vec<WarningReport>,
    #[serde(skip)]
    pub severity: f64,
    /// Only a warned function has one.
    #[serde(flatten)]
    pub detail: Option<Box<Detail>>,
}

#[derive(Serialize)]
pub struct WarningReport {
    pub rule: Rule,
    pub message: String,
    pub value: u64,
    pub limit: u32,
}

#[derive(Serialize)]
pub struct Detail {
    /// The pair in the baseline, or at the revision that is compared with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before: Option<Pair>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hints: Vec<HintReport>,
    #[serde(skip)]
    pub identity: String,
    /// How many functions before it in the file have the same identity.
    #[serde(skip)]
    pub ordinal: usize,
    /// The name's first and last one-based UTF-16 column on its line, the last exclusive.
    #[serde(skip)]
    pub columns: (usize, usize),
    #[serde(skip)]
    pub snippet: Snippet,
    /// The picture, packed for the HTML report.
    #[serde(skip)]
    pub picture: String,
}

#[derive(Serialize)]
pub struct HintReport {
    pub message: String,
    pub line: usize,
    pub end_line: usize,
    pub after: Pair,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extracted: Option<Pair>,
    /// Whether the server offers a code action for it.
    pub fixable: bool,
    #[serde(skip)]
    pub snippet: Snippet,
}

/// One line of source, and the part of it that is meant.
pub struct Snippet {
    pub line: String,
    pub marked: Span,
}

impl FileReport {
    pub fn of(path: String, analysis: &Analysis, functions: Vec<FunctionReport>) -> FileReport {
        let notices = analysis
            .notices
            .iter()
            .map(|it| (analysis.text.line_number(it.span.start), it.message.clone()));
        FileReport {
            path,
            package: analysis.package().to_owned(),
            errors: analysis.errors.clone(),
            notices: notices.collect(),
            functions,
        }
    }

    pub fn failed(path: String, message: String) -> FileReport {
        FileReport {
            path,
            package: String::new(),
            errors: vec![Error::of_file(message)],
            notices: Vec::new(),
            functions: Vec::new(),
        }
    }
}

impl FunctionReport {
    pub fn of(
        analysis: &Analysis,
        function: &Function,
        standing: Standing,
        hints: &[Hint],
    ) -> FunctionReport {
        let text = &analysis.text;
        let warnings = function.warnings.iter().map(|warning| WarningReport {
            rule: warning.rule,
            message: words::warning(text, function, warning, standing, hints),
            value: warning.figure.value,
            limit: warning.limit,
        });
        FunctionReport {
            name: function.name().to_owned(),
            container: function.container.clone(),
            kind: function.kind(),
            line: text.line_number(function.name_span.start),
            end_line: text.line_numbers(function.span).1,
            pair: function.pair(),
            drift: function.pair().drift(),
            warnings: warnings.collect(),
            severity: function.measure.severity(&analysis.metric),
            detail: (!function.warnings.is_empty())
                .then(|| Box::new(Detail::of(analysis, function, standing, hints))),
        }
    }

    pub fn qualified_name(&self) -> String {
        crate::outline::qualify(&self.container, &self.name)
    }

    /// The names of the rules that warn, joined by `separator`.
    fn rules(&self, separator: &str) -> String {
        self.warnings.iter().map(|warning| warning.rule.name()).collect::<Vec<_>>().join(separator)
    }
}

impl Detail {
    fn of(analysis: &Analysis, function: &Function, standing: Standing, hints: &[Hint]) -> Detail {
        let (text, name) = (&analysis.text, function.name_span);
        let column = |offset: usize| {
            text.position(offset.min(text.line_at(name.start).end), Encoding::Utf16).column + 1
        };
        let hints = hints.iter().map(|hint| {
            let span = function.place(hint.span);
            let (line, end_line) = text.line_numbers(span);
            let (message, extracted) =
                (words::hint(text, function, hint), hint.heaviest_new_method().map(|it| it.pair));
            let (after, fixable, snippet) =
                (hint.after.pair, hint.fix.is_ok(), Snippet::of(analysis, span));
            HintReport { message, line, end_line, after, extracted, fixable, snippet }
        });
        Detail {
            before: if let Standing::Worse(before) = standing { Some(before) } else { None },
            hints: hints.collect(),
            identity: function.identity(),
            ordinal: 0,
            columns: (column(name.start), column(name.end)),
            snippet: Snippet::of(analysis, name),
            picture: String::new(),
        }
    }
}

impl Snippet {
    fn of(analysis: &Analysis, span: Span) -> Snippet {
        let (source, line) = (analysis.text.as_str(), analysis.text.line_at(span.start));
        let boundary =
            |offset: usize| (0..=offset).rev().find(|&it| source.is_char_boundary(it)).unwrap_or(0);
        let start = boundary(line.start.max(span.start.saturating_sub(SNIPPET_BYTES)));
        let end = boundary(line.end.min(span.start + SNIPPET_BYTES));
        Snippet {
            line: Span::new(start, end).of(source).to_owned(),
            marked: Span::new(span.start, span.end.min(end)).relative_to(start),
        }
    }
}

/// Each warned function with its file and its detail.
fn warned(files: &[FileReport]) -> impl Iterator<Item = (&FileReport, &FunctionReport, &Detail)> {
    files.iter().flat_map(|file| {
        file.functions.iter().filter_map(move |it| Some((file, it, it.detail.as_deref()?)))
    })
}
