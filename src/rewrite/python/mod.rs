//! Python's rules.

mod callers;
mod extract;
mod hazards;
mod mentions;
mod narrowing;
mod signature;

use std::collections::BTreeSet;

use super::code::Code;
use super::fix::Fix;
use super::hoisting::check_names;
use super::negate::is_literal;
use super::plan::{Region, Restructure};
use super::refusal::Refusal;
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::variables::Variable;
use crate::flow::{Destination, If, JumpKind};
use crate::outline::Host;
use crate::text::Span;

pub static SPELLING: Spelling = Spelling {
    wrappers: |host| match host {
        Host::Class => &[["class X:\n", ""], ["", ""]],
        _ => &[["", ""], ["if X:\n", ""]],
    },
    function_word: "function",
    switch_word: "match",
    chain_word: "elif chain",
    extracts: true,
    editors_extract: false,
    passes_error: |_| false,
    blocks: Blocks::Indented,
    usual_indent: "    ",
    literals_move: false,
    semicolons: Semicolons::Never,
    conditions: Conditions {
        in_parentheses: false,
        and: "and",
        or: "or",
        not: "not",
        looser_than_or: "if lambda := , yield",
        looser_than_comparison: "",
        opposites: &[["is", "is not"], ["in", "not in"]],
        negated_in_parentheses: "& | %",
        equality_is_overloaded: true,
        has_paired_questions: false,
        wraps_after_operator: false,
    },
    kinds: Kinds {
        // The body of a class and a generator are scopes that may run at another time, too.
        functions: "function_definition lambda class_definition generator_expression",
        statement_lists: "block module",
        names: "identifier",
    },
    mention: mentions::mention,
    hoists_declarations: false,
};

/// What the rest of a file shows.
#[derive(PartialEq)]
pub struct Module {
    /// Whether it already needs Python 3.10.
    uses_match: bool,
    /// Whether annotations are never evaluated.
    postpones_annotations: bool,
    /// Whether a class may intercept the lookup of a method.
    intercepts_attributes: bool,
    has_finalizers: bool,
    counting_callers: BTreeSet<String>,
}

impl Module {
    pub fn of(text: &str) -> Module {
        let is_match =
            |line: &str| line.trim_start().starts_with("match ") && line.trim_end().ends_with(':');
        let postpones =
            |line: &str| line.starts_with("from __future__") && line.contains("annotations");
        Module {
            uses_match: text.contains(" case ") && text.lines().any(is_match),
            postpones_annotations: text.lines().any(postpones),
            intercepts_attributes: text.contains("def __getattribute__"),
            has_finalizers: text.contains("def __del__"),
            counting_callers: callers::counting_callers(text),
        }
    }
}

pub struct Python<'s> {
    pub code: &'s Code<'s>,
    pub module: &'s Module,
}

impl Rules for Python<'_> {
    /// An annotation is no proof, since a caller may pass NaN all the same.
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool {
        operands.into_iter().all(|operand| {
            let items = self.code.tokens.outermost(operand);
            let is_length =
                matches!(items[..], [name, list] if name.text == "len" && list.text == "(");
            is_length || self.code.source(operand).parse::<i64>().is_ok()
        })
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        self.check_indentation(plan.span())?;
        // A comment on a header's line, such as `# pragma: no cover`, is about that very line.
        let bodies = plan.clauses().iter().map(|clause| &clause.body).chain(plan.hoisted());
        for body in bodies {
            let header_end = self.code.layout.header_end(body);
            let rest = self.code.source(Span::new(header_end, body.span.start));
            if rest.trim_start_matches([' ', '\t']).starts_with('#') {
                return Err(Refusal::LosesComment);
            }
        }
        check_names(self.code, plan, true)
    }

    fn special_jump(&self, kind: JumpKind) -> Option<&'static str> {
        let code = self.code;
        let mut jumps = code.jumps.leaving(code.flow.span);
        let gives_values = jumps.any(|(_, destination)| destination == Destination::Result);
        (kind == JumpKind::Return && gives_values).then_some("return None")
    }

    fn returns_unconverted(&self, _: &Variable) -> bool {
        true
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        Chain::of_equalities(self.code, span, chain, &["=="])
    }

    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        let code = self.code;
        if !self.module.uses_match {
            return Err(Refusal::NeedsNewerVersion);
        }
        chain.local_subject(code)?;
        self.check_indentation(chain.span)?;
        // As a pattern, a bare name would take any value.
        let is_value =
            |label| is_literal(code, label) && !code.source(label).starts_with(char::is_alphabetic);
        if !chain.labels().all(is_value) {
            return Err(Refusal::NeedsTypes);
        }
        let layout = &code.layout;
        let case_indent = layout.deeper(layout.indent_at(chain.span.start));
        let mut text = format!("match {}:", code.source(chain.subject));
        for case in &chain.cases {
            let pattern = if case.labels.is_empty() {
                "_".to_owned()
            } else {
                case.joined_labels(code, " | ")
            };
            let body = layout.hoisted(case.body, &layout.deeper(&case_indent));
            text += &format!("{}case {pattern}:{body}", layout.new_line(&case_indent));
        }
        Ok(text)
    }

    fn check_hazards(&self, span: Span) -> Result<(), Refusal> {
        self.check_for_hazards(span)
    }

    fn extract(&self, region: &Region) -> Result<Fix, Refusal> {
        self.extract_statements(region)
    }

    fn name_condition(&self, span: Span) -> Result<Fix, Refusal> {
        self.extract_condition(span)
    }
}

impl Python<'_> {
    /// Lines can be moved only if they are all indented with the same character.
    fn check_indentation(&self, span: Span) -> Result<(), Refusal> {
        let statements = self.code.statements().filter(|statement| span.overlaps(statement.span));
        let indents: String =
            statements.map(|it| self.code.layout.indent_at(it.span.start)).collect();
        let is_mixed = indents.contains(' ') && indents.contains('\t');
        if is_mixed || self.code.source(span).contains('\x0C') {
            Err(Refusal::UnknownSyntax)
        } else {
            Ok(())
        }
    }
}
