//! A type checker knows more of a value under `isinstance`, but only within one function.

use super::Python;
use crate::flow::StmtKind;
use crate::rewrite::refusal::Refusal;
use crate::text::Span;

/// What a test around some code has shown.
pub struct Narrowing<'s> {
    pub value: &'s str,
    pub class: &'s str,
}

impl<'s> Python<'s> {
    /// A parameter can be annotated with its one class, but an attribute cannot.
    pub(super) fn check_narrowing(&self, span: Span) -> Result<(), Refusal> {
        let moved = self.code.source(span);
        let is_lost = |narrowing: &Narrowing| {
            let is_declarable =
                !narrowing.value.contains(['.', '[']) && !narrowing.class.starts_with('(');
            !is_declarable && moved.contains(&format!("{}.", narrowing.value))
        };
        if self.narrowings(span).iter().any(is_lost) {
            Err(Refusal::LosesNarrowing)
        } else {
            Ok(())
        }
    }

    /// Outermost first. A function without annotations is not checked, and has none.
    pub(super) fn narrowings(&self, span: Span) -> Vec<Narrowing<'s>> {
        let code = self.code;
        if code.function.field("return_type").is_none() {
            return Vec::new();
        }
        let clauses = code.statements().flat_map(|statement| match &statement.kind {
            StmtKind::If(chain) => chain.clauses.as_slice(),
            _ => &[],
        });
        let around = clauses.filter(|clause| code.layout.contents(&clause.body).contains(span));
        let tests = around.flat_map(|clause| {
            code.tokens.split(code.tokens.without_parentheses(clause.condition.span), "and")
        });
        tests.filter_map(|test| self.narrowing(test)).collect()
    }

    fn narrowing(&self, test: Span) -> Option<Narrowing<'s>> {
        let code = self.code;
        let [callee, arguments] = code.tokens.outermost(test)[..] else { return None };
        let [value, class] =
            code.tokens.split(code.tokens.without_parentheses(arguments.span), ",")[..]
        else {
            return None;
        };
        (callee.text == "isinstance")
            .then(|| Narrowing { value: code.source(value), class: code.source(class) })
    }
}
