//! What is kept of a file once it is measured. It holds all that any format shows, and can be stored.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Error, Function, Gauge, Level, Measure, Pair, Rule, Warning};
use crate::baseline::Record;
use crate::hints::Hint;
use crate::outline::{FunctionKind, joined};
use crate::render::{moves, words};
use crate::settings::Edition;
use crate::text::{Encoding, Span};

/// The source lines of a snippet are cut at this many bytes around the name.
const SNIPPET_BYTES: usize = 160;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct FileReport {
    /// These four are no part of what is stored, since that is found by content.
    #[serde(skip)]
    pub path: String,
    #[serde(skip)]
    pub language: String,
    #[serde(skip)]
    pub edition: Edition,
    /// The commits that changed it in the last year, if hotspots are asked for.
    #[serde(skip)]
    pub changes: Option<u64>,
    pub package: String,
    /// The names of its types.
    pub types: Vec<String>,
    pub errors: Vec<Error>,
    /// Lines with a complaint that fails nothing.
    pub notices: Vec<(usize, String)>,
    pub functions: Vec<FunctionReport>,
    /// As [`Record::all`] gives them. Empty if nothing is flagged.
    pub records: Vec<Record>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct FunctionReport {
    pub name: String,
    pub container: Arc<str>,
    /// Whether `::` joins the two, and not `.`.
    has_colons: bool,
    /// For a lambda or an inner function, the two with the functions and the call that it stands in.
    pub inner_title: Option<String>,
    pub kind: FunctionKind,
    pub line: usize,
    pub end_line: usize,
    pub measure: Measure,
    pub level: Level,
    pub is_suppressed: bool,
    /// Whether its warnings only inform, and fail nothing.
    pub is_advisory: bool,
    /// Only a function that is not fine has one.
    pub detail: Option<Box<Detail>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Detail {
    /// Such as `Sort.bubble(int[])`.
    pub identity: String,
    /// See [`Record::key`].
    key: String,
    /// Each with its message, which lacks what follows the last.
    warnings: Vec<(Warning, String)>,
    /// How many warned functions before it in the file have the same key.
    ordinal: usize,
    /// The name's first and last one-based UTF-16 column on its line, the last exclusive.
    pub columns: (usize, usize),
    /// The same in bytes.
    pub byte_columns: (usize, usize),
    pub snippet: SourceLine,
    pub hints: Vec<HintReport>,
    /// How many hints were looked for.
    pub hints_wanted: usize,
    /// The pair in the baseline, or at the revision that is compared with.
    #[serde(skip)]
    pub before: Option<Pair>,
    /// The picture, packed for the HTML report.
    #[serde(skip)]
    pub picture: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct HintReport {
    pub kind: String,
    pub message: String,
    pub line: usize,
    pub end_line: usize,
    pub after: Pair,
    pub extracted: Option<Pair>,
    /// Why the server offers no edit for it.
    pub refusal: Option<String>,
    /// What then goes in and out of the new function, as a sentence.
    pub by_hand: Option<String>,
    pub snippet: SourceLine,
}

/// One line of source, and the part of it that is meant.
#[derive(Clone, Serialize, Deserialize)]
pub struct SourceLine {
    pub line: String,
    pub marked: std::ops::Range<usize>,
}

impl FileReport {
    /// With every function, in the order of the analysis, and no hints yet.
    pub fn of(analysis: &Analysis) -> FileReport {
        let text = &analysis.text;
        let mut functions: Vec<FunctionReport> =
            analysis.functions.iter().map(|it| FunctionReport::of(analysis, it)).collect();
        let is_flagged =
            functions.iter().any(FunctionReport::is_warned) || !analysis.errors.is_empty();
        let records = if is_flagged { Record::all(analysis) } else { Vec::new() };
        let mut seen: HashMap<String, usize> = HashMap::new();
        for (function, record) in
            functions.iter_mut().zip(&records).filter(|(_, record)| record.is_flagged())
        {
            let Some(detail) = &mut function.detail else { continue };
            detail.key = record.key();
            let earlier = seen.entry(detail.key.clone()).or_default();
            detail.ordinal = *earlier;
            *earlier += 1;
        }
        FileReport {
            path: String::new(),
            language: String::new(),
            edition: analysis.metric.edition,
            changes: None,
            package: analysis.package().to_owned(),
            types: analysis.types().map(|it| it.name.of(text.as_str()).to_owned()).collect(),
            errors: analysis.errors.clone(),
            notices: analysis
                .notices
                .iter()
                .map(|it| (text.line_number(it.span.start), it.message.clone()))
                .collect(),
            functions,
            records,
        }
    }

    pub fn failed(message: String) -> FileReport {
        FileReport { errors: vec![Error::of_file(message)], ..FileReport::default() }
    }

    /// How much a warned function is in the way: its load, or in edition 1 its score, times
    /// its file's changes.
    pub fn hotspot(&self, function: &FunctionReport) -> Option<u64> {
        let changes = self.changes.filter(|_| function.is_warned())?;
        Some(Gauge::of(self.edition).read(&function.measure).saturating_mul(changes))
    }

    /// Keeps the records that are marked, each with its function or its error. An error that has
    /// no record stays, and a function that has none goes.
    pub fn keep(&mut self, marks: Vec<bool>) {
        let mut of_records = marks.iter().copied();
        self.functions.retain(|_| of_records.next().unwrap_or(false));
        self.errors.retain(|error| error.unreadable.is_none() || of_records.next().unwrap_or(true));
        let mut of_records = marks.into_iter();
        self.records.retain(|_| of_records.next().unwrap_or(false));
    }

    /// The indices of the warned functions.
    pub fn warned(&self) -> Vec<usize> {
        (0..self.functions.len()).filter(|&index| self.functions[index].is_warned()).collect()
    }
}

impl FunctionReport {
    fn of(analysis: &Analysis, function: &Function) -> FunctionReport {
        let text = &analysis.text;
        FunctionReport {
            name: function.name().to_owned(),
            container: function.container.clone(),
            has_colons: function.language.dialect.separator == "::",
            inner_title: (function.label() != function.name()).then(|| function.title()),
            kind: function.kind(),
            line: text.line_number(function.name_span.start),
            end_line: text.line_numbers(function.span).1,
            measure: function.measure,
            level: function.level,
            is_suppressed: function.is_suppressed(&analysis.metric),
            is_advisory: function.is_advisory,
            detail: (function.level != Level::Fine)
                .then(|| Box::new(Detail::of(analysis, function))),
        }
    }

    /// What people know it by.
    pub fn title(&self) -> String {
        let separator = if self.has_colons { "::" } else { "." };
        self.inner_title.clone().unwrap_or_else(|| joined(&self.container, separator, &self.name))
    }

    pub fn pair(&self) -> Pair {
        self.measure.pair
    }

    pub fn is_warned(&self) -> bool {
        self.detail.as_ref().is_some_and(|detail| !detail.warnings.is_empty())
    }

    /// Whether `check` fails on it, unless it is accepted.
    pub fn fails(&self) -> bool {
        self.is_warned() && !self.is_advisory
    }

    /// Greater is worse.
    pub fn rank(&self) -> (Level, (u64, u64)) {
        (self.level, self.measure.rank())
    }

    /// Each warning with its message. The last tells how it got worse and, if `advises`, the best move.
    pub fn warnings(&self, advises: bool) -> Vec<(Warning, String)> {
        let Some(detail) = &self.detail else { return Vec::new() };
        let mut warnings = detail.warnings.clone();
        if let Some((_, last)) = warnings.last_mut() {
            let advice = detail.hints.first().filter(|_| advises).map(|hint| hint.message.as_str());
            *last += &words::sequel(detail.before, self.pair(), advice);
        }
        warnings
    }

    pub fn hints(&self) -> &[HintReport] {
        self.detail.as_ref().map_or(&[], |detail| &detail.hints)
    }
}

impl Detail {
    fn of(analysis: &Analysis, function: &Function) -> Detail {
        let (text, name) = (&analysis.text, function.name_span);
        let columns = |encoding| {
            let column = |offset: usize| {
                text.position(offset.min(text.line_at(name.start).end), encoding).column + 1
            };
            (column(name.start), column(name.end))
        };
        Detail {
            identity: function.identity(),
            key: String::new(),
            warnings: function
                .diagnosed_warnings(&analysis.metric)
                .iter()
                .map(|it| (*it, words::warning(function, it, &analysis.metric)))
                .collect(),
            ordinal: 0,
            columns: columns(Encoding::Utf16),
            byte_columns: columns(Encoding::Utf8),
            snippet: SourceLine::of(analysis, name),
            hints: Vec::new(),
            hints_wanted: 0,
            before: None,
            picture: String::new(),
        }
    }

    /// Stays the same for a warning while its function only moves or changes.
    pub fn fingerprint(&self, path: &str, rule: Rule) -> String {
        fingerprint(&format!("{path}\0{}\0{}\0{}", self.key, self.ordinal, rule.name()))
    }

    /// `hints` are those found when `wanted` were looked for.
    pub fn set_hints(
        &mut self,
        analysis: &Analysis,
        function: &Function,
        hints: &[Hint],
        wanted: usize,
    ) {
        let reports = hints.iter().map(|hint| {
            let span = function.place(hint.span);
            let (line, end_line) = analysis.text.line_numbers(span);
            HintReport {
                kind: hint.kind.name().to_owned(),
                message: moves::title(&analysis.text, function, hint),
                by_hand: moves::by_hand(hint),
                line,
                end_line,
                after: hint.after.pair,
                extracted: hint.heaviest_new_method().map(|it| it.pair),
                refusal: moves::refusal(hint),
                snippet: SourceLine::of(analysis, span),
            }
        });
        (self.hints, self.hints_wanted) = (reports.collect(), wanted);
    }
}

impl HintReport {
    /// The message, and what to pass if the move has to be made by hand.
    pub fn with_variables(&self) -> String {
        match &self.by_hand {
            Some(sentence) => format!("{}. {sentence}", self.message),
            None => self.message.clone(),
        }
    }
}

impl SourceLine {
    fn of(analysis: &Analysis, span: Span) -> SourceLine {
        let (source, line) = (analysis.text.as_str(), analysis.text.line_at(span.start));
        let start =
            source.floor_char_boundary(line.start.max(span.start.saturating_sub(SNIPPET_BYTES)));
        let end = source.floor_char_boundary(line.end.min(span.start + SNIPPET_BYTES));
        let marked = Span::new(span.start, span.end.min(end)).relative_to(start);
        SourceLine {
            line: Span::new(start, end).of(source).to_owned(),
            marked: marked.start..marked.end,
        }
    }
}

pub type Warned<'r> = (&'r FileReport, &'r FunctionReport, &'r Detail);

/// Each warned function with its file and its detail.
pub fn warned(files: &[FileReport]) -> impl Iterator<Item = Warned<'_>> {
    files.iter().flat_map(|file| {
        file.functions
            .iter()
            .filter(|it| it.is_warned())
            .filter_map(move |it| Some((file, it, it.detail.as_deref()?)))
    })
}

/// Each error with its file.
pub fn errors(files: &[FileReport]) -> impl Iterator<Item = (&FileReport, &Error)> {
    files.iter().flat_map(|file| file.errors.iter().map(move |error| (file, error)))
}

pub fn worst_first(files: &[FileReport]) -> Vec<Warned<'_>> {
    let mut all: Vec<Warned> = warned(files).collect();
    all.sort_by_key(|it| std::cmp::Reverse(it.1.rank()));
    all
}

/// FNV-1a. Stored fingerprints must never change, which the standard hasher does not promise.
pub fn fingerprint(key: &str) -> String {
    let hash = key.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")
}
