//! A document's functions, pairs and verdicts as plain data, and what an edit leaves reusable.
//! Knows neither I/O nor LSP.

mod bulk;
mod costs;
mod decisions;
mod digest;
mod error;
mod function;
mod lambdas;
mod measure;
mod member;
mod picture;
mod silence;
mod stale;
#[cfg(test)]
mod tests;
mod view;

use std::cell::OnceCell;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

pub use costs::Costs;
pub use decisions::Decision;
pub use digest::Digest;
pub use error::Error;
pub use function::Function;
use function::Member;
pub use measure::{Figure, Gauge, Level, Measure, NEAR, Pair, Rule, Warning};
pub use member::measure_member;
pub use picture::{CycleKind, CycleStory, Picture};
pub use view::View;

pub use silence::Notice;

use crate::fault::isolate;
use crate::language::{Language, Reader};
use crate::limits;
use crate::outline::{
    Broken, Cause, Declaration, FunctionKind, Host, Lowered, Outline, Placed, Problem,
};
use crate::settings::{Edition, Metric};
use crate::text::{Span, Text};

/// What is known of one text. Broken code is normal input: it gives errors beside the functions.
pub struct Analysis {
    pub text: Arc<Text>,
    pub language: &'static Language,
    pub metric: Metric,
    /// In the order of their names' places.
    pub functions: Vec<Function>,
    pub errors: Vec<Error>,
    pub notices: Vec<Notice>,
    outline: Outline<Arc<Member>>,
}

/// Analyses the successive texts of one document.
#[derive(Default)]
pub struct Analyzer {
    reader: Reader,
    previous: Option<Arc<Analysis>>,
}

impl Analyzer {
    pub fn update(
        &mut self,
        text: Arc<Text>,
        language: &'static Language,
        metric: Metric,
    ) -> Arc<Analysis> {
        let analysis = Arc::new(Analysis::after(
            self.previous.as_deref(),
            &mut self.reader,
            text,
            language,
            metric,
        ));
        self.previous = Some(analysis.clone());
        analysis
    }

    /// Frees the syntax trees, at the price of one whole parse at a later edit.
    pub fn forget_tree(&mut self) {
        self.reader = Reader::default();
    }
}

impl Analysis {
    pub fn of(text: Arc<Text>, language: &'static Language, metric: Metric) -> Analysis {
        Analysis::after(None, &mut Reader::default(), text, language, metric)
    }

    /// An analysis without functions.
    pub fn empty(text: Arc<Text>, language: &'static Language, metric: Metric) -> Analysis {
        Analysis {
            text,
            language,
            metric,
            functions: Vec::new(),
            errors: Vec::new(),
            notices: Vec::new(),
            outline: Outline::default(),
        }
    }

    pub fn package(&self) -> &str {
        &self.outline.package
    }

    /// The named types that are not inside a member.
    pub fn types(&self) -> impl Iterator<Item = Declaration> {
        self.outline.types.iter().map(|it| it.declaration)
    }

    /// The innermost function around `offset`.
    pub fn function_at(&self, offset: usize) -> Option<&Function> {
        let around =
            self.functions.iter().filter(|function| function.span.touches(Span::at(offset)));
        around.min_by_key(|function| function.span.len())
    }

    /// The function whose verdict counts the decisions of `function`: itself, unless it is a joined lambda.
    pub fn judged_with<'a>(&'a self, function: &'a Function) -> &'a Function {
        let owner = function.owner_key();
        self.functions.iter().find(|other| other.reuse_key() == owner).unwrap_or(function)
    }

    pub fn outline(&self) -> &Outline<impl Sized> {
        &self.outline
    }

    fn after(
        previous: Option<&Analysis>,
        reader: &mut Reader,
        text: Arc<Text>,
        language: &'static Language,
        metric: Metric,
    ) -> Analysis {
        let mut analysis = Analysis::empty(text.clone(), language, metric);
        if text.as_str().len() > limits::FILE_BYTES {
            analysis.errors.push(Error::of_file(limits::too_large(limits::FILE_BYTES)));
            return analysis;
        }
        let reusable = previous.filter(|previous| previous.metric == metric);
        let members = Measurer { metric, previous: reusable, known: OnceCell::new() };
        let last = reusable.map(|previous| (previous.text.as_str(), &previous.outline));
        let Some(outline) =
            isolate(|| reader.read(language.dialect, text.as_str(), last, &members))
        else {
            analysis.errors.push(Error { is_bug: true, ..Error::of_file(Cause::Bug.to_string()) });
            return analysis;
        };
        analysis.functions.reserve(outline.members.len());
        outline.members.iter().for_each(|placed| analysis.add_functions(placed));
        for Broken { span, name, problem, .. } in &outline.broken {
            let name = name.as_ref().map(|(name, span)| (name.as_str(), *span));
            analysis.errors.push(Error::new(&text, *span, name, *problem));
        }
        if let Some(previous) = previous.filter(|_| !outline.broken.is_empty()) {
            analysis.functions.extend(stale::survivors(previous, &analysis, &outline.broken));
        }
        analysis.outline = outline;
        analysis.functions.sort_by_key(|function| function.name_span);
        analysis.errors.sort_by_key(|error| error.line);
        analysis.apply_suppressions();
        analysis.functions.iter_mut().for_each(|function| function.judge(&metric));
        analysis
    }

    fn members_by_text(&self) -> MembersByText<'_> {
        let text = self.text.as_str();
        self.outline
            .members
            .iter()
            .map(|placed| ((placed.span.of(text), &*placed.heading, placed.host), &placed.member))
            .collect()
    }

    fn add_functions(&mut self, placed: &Placed<Arc<Member>>) {
        let Member { lowered, measures, .. } = &*placed.member;
        for (index, (definition, measure)) in lowered.definitions.iter().zip(measures).enumerate() {
            let only_if_branching =
                matches!(definition.kind, FunctionKind::Lambda | FunctionKind::Field);
            match *measure {
                Ok(measure) if only_if_branching && !is_worth_listing(&measure, &self.metric) => {}
                Ok(measure) => self.functions.push(Function::new(
                    placed,
                    index,
                    measure,
                    &self.metric,
                    self.language,
                )),
                Err(problem) => {
                    let Declaration { span, name, .. } =
                        definition.declaration.moved(&|span| span.shifted(placed.span.start));
                    let problem = Problem { offset: placed.span.start + problem.offset, ..problem };
                    self.errors.push(Error::new(
                        &self.text,
                        span,
                        Some((&definition.name, name)),
                        problem,
                    ));
                }
            }
        }
    }

    fn apply_suppressions(&mut self) {
        if self.outline.directives.is_empty() {
            return;
        }
        let in_members = self.outline.members.iter().flat_map(|placed| {
            let declarations = placed.member.lowered.declarations.iter();
            declarations.map(|it| it.moved(&|span| span.shifted(placed.span.start)))
        });
        let broken = self.outline.broken.iter().map(Broken::declaration);
        let declarations = self.types().chain(in_members).chain(broken).collect();
        let directives = &self.outline.directives;
        self.notices = silence::apply(
            &self.text,
            directives,
            declarations,
            &mut self.functions,
            &mut self.errors,
        );
    }
}

/// A lambda that does not branch itself may still be warned about, for the lambdas inside it.
fn is_worth_listing(measure: &Measure, metric: &Metric) -> bool {
    measure.pair.nu > 1
        || metric.edition == Edition::Two && measure.warnings(metric).next().is_some()
}

/// By their text, their heading and their host.
type MembersByText<'a> = FxHashMap<(&'a str, &'a str, Host), &'a Arc<Member>>;

struct Measurer<'a> {
    metric: Metric,
    previous: Option<&'a Analysis>,
    known: OnceCell<MembersByText<'a>>,
}

impl crate::outline::Members for Measurer<'_> {
    type Member = Arc<Member>;

    fn reuse(&self, text: &str, heading: &str, host: Host) -> Option<Arc<Member>> {
        let previous = self.previous?;
        self.known
            .get_or_init(|| previous.members_by_text())
            .get(&(text, heading, host))
            .map(|&member| member.clone())
    }

    fn adopt(&self, lowered: Lowered) -> Arc<Member> {
        let measures = measure_member(&lowered.definitions, &self.metric);
        let digests = vec![OnceLock::new(); lowered.definitions.len()];
        Arc::new(Member { measures, digests, lowered, nesting: OnceLock::new() })
    }
}
