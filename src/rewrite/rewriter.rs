//! The way in: one parsed function, and the edits that can be asked of it.

use super::code::Code;
use super::fix::Fix;
use super::plan::{Region, Restructure};
use super::refusal::Refusal;
use super::rules::Rules;
use super::subject::Subject;
use super::surroundings::FileFacts;
use super::tokens::Tokens;
use super::{csharp, flatten, go, java, javascript, kotlin, python, returns, rust};
use crate::flow::If;
use crate::text::{Span, bare_line_start};

pub struct Rewriter<'s> {
    pub code: &'s Code<'s>,
    rules: Box<dyn Rules + 's>,
}

impl<'s> Rewriter<'s> {
    /// Parses the function, and lends `work` a rewriter for it. `None` if it is not understood.
    pub fn with<T>(subject: &Subject, work: impl FnOnce(&Rewriter) -> T) -> Option<T> {
        let language = subject.language();
        let tokens = Tokens::of(subject.member_text, language.lexicon());
        let mut work = Some(work);
        let wrappers = (subject.surroundings.spelling().wrappers)(subject.host);
        wrappers.iter().find_map(|&wrapper| {
            language.with_whole_tree(subject.member_text, wrapper, |root| {
                let code = Code::of(subject, &tokens, root)?;
                let rewriter = Rewriter { code: &code, rules: rules_for(&code) };
                Some(work.take()?(&rewriter))
            })
        })
    }

    pub fn restructure(&self, plan: &Restructure) -> Result<Fix, Refusal> {
        flatten::restructure(self.code, &*self.rules, plan)
    }

    /// `None` unless a variable only carries the result to the last line.
    pub fn early_returns(&self) -> Option<Fix> {
        returns::early_returns(self.code, &*self.rules)
    }

    /// `None` unless the else-if chain at `span` compares one value with constants.
    pub fn switch(&self, span: Span, chain: &If) -> Option<Result<Fix, Refusal>> {
        let chain = self.rules.chain(span, chain)?;
        let fix = self.rules.switch(&chain).and_then(|text| {
            bare_line_start(self.code.subject.member_text, span.start)
                .ok_or(Refusal::SharesLine)?;
            let replaced = flatten::extent_of_chain(self.code, &chain);
            flatten::in_place(self.code, replaced, text)
        });
        Some(fix)
    }

    pub fn extract(&self, region: &Region) -> Result<Fix, Refusal> {
        self.rules.check_hazards(region.span)?;
        self.rules.extract(region)
    }

    /// Names the `&&` or `||` expression at `span`.
    pub fn name_condition(&self, span: Span) -> Result<Fix, Refusal> {
        self.rules.check_hazards(span)?;
        self.rules.name_condition(span)
    }
}

fn rules_for<'s>(code: &'s Code<'s>) -> Box<dyn Rules + 's> {
    match &code.subject.surroundings.file {
        FileFacts::Java(file) => Box::new(java::Refactorer::of(code, file)),
        FileFacts::Python(module) => Box::new(python::Python { code, module }),
        FileFacts::JavaScript(module) => Box::new(javascript::JavaScript { code, module }),
        FileFacts::Go => Box::new(go::Go { code }),
        FileFacts::Rust => Box::new(rust::Rust { code }),
        FileFacts::Kotlin => Box::new(kotlin::Kotlin { code }),
        FileFacts::CSharp { .. } => Box::new(csharp::CSharp { code }),
    }
}
