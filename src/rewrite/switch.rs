//! An else-if chain that tests one value, as a switch.
//!
//! ```text
//! if (k == 1) {                       switch (k) {
//!     a();                                case 1:
//! } else if (k == 2 || k == 3) {   →          a();
//!     b();                                    break;
//! }                                       case 2:
//!                                         case 3: …
//! ```

use rustc_hash::FxHashSet;

use super::code::Code;
use super::negate::{is_constant, is_literal};
use super::refusal::Refusal;
use super::variables::Variable;
use crate::flow::{Destination, If, Stmt};
use crate::text::Span;

pub struct Chain<'f> {
    pub span: Span,
    /// The value that is tested, in the first test.
    pub subject: Span,
    pub cases: Vec<Case<'f>>,
}

pub struct Case<'f> {
    /// None for the last `else`.
    pub labels: Vec<Span>,
    pub body: &'f Stmt,
}

impl Case<'_> {
    pub fn joined_labels(&self, code: &Code, separator: &str) -> String {
        self.labels.iter().map(|&label| code.source(label)).collect::<Vec<_>>().join(separator)
    }
}

impl<'f> Chain<'f> {
    /// `read_test` gives the subject and the label of one comparison.
    pub fn read(
        code: &Code,
        span: Span,
        chain: &'f If,
        read_test: impl Fn(Span) -> Option<[Span; 2]>,
    ) -> Option<Chain<'f>> {
        let mut subject = None;
        let mut cases = Vec::new();
        for clause in &chain.clauses {
            if !matches!(clause.keyword.word, "if" | "elif") {
                return None;
            }
            let mut labels = Vec::new();
            for test in code.tokens.split(clause.condition.span, code.spelling.conditions.or) {
                let [tested, label] = read_test(code.tokens.without_parentheses(test))?;
                if code.source(tested) != code.source(*subject.get_or_insert(tested)) {
                    return None;
                }
                labels.push(label);
            }
            cases.push(Case { labels, body: &clause.body });
        }
        cases.extend(chain.otherwise.as_deref().map(|body| Case { labels: Vec::new(), body }));
        Some(Chain { span, subject: subject?, cases })
    }

    /// For a chain whose every test is `subject == constant`, with one of `operators`.
    pub fn of_equalities(
        code: &Code,
        span: Span,
        chain: &'f If,
        operators: &[&str],
    ) -> Option<Self> {
        Chain::read(code, span, chain, |test| {
            let spelling = &code.spelling.conditions;
            let looser = [spelling.and, spelling.looser_than_or, spelling.looser_than_comparison];
            let items = code.tokens.outermost(test);
            if items
                .iter()
                .any(|item| looser.iter().any(|list| crate::language::is_in(list, item.text)))
            {
                return None;
            }
            let mut splits = operators.iter().map(|operator| code.tokens.split(test, operator));
            let [left, right] = splits.find(|sides| sides.len() == 2)?[..] else { return None };
            let orders = [[left, right], [right, left]];
            orders.into_iter().find(|[_, label]| is_constant(code, *label))
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = Span> {
        self.cases.iter().flat_map(|case| case.labels.iter().copied())
    }

    /// The local variable that is tested. Anything else may give another value each time.
    pub fn local_subject<'c, 's>(&self, code: &'c Code<'s>) -> Result<&'c Variable<'s>, Refusal> {
        code.variable_spelled(self.subject).ok_or(Refusal::NeedsTypes)
    }

    /// Refuses labels of which it cannot be seen that they differ.
    pub fn check_distinct_literals(&self, code: &Code) -> Result<(), Refusal> {
        let mut seen = FxHashSet::default();
        let mut openings = FxHashSet::default();
        for label in self.labels() {
            let text = code.source(label);
            let is_quoted = text.starts_with(['"', '\'']) && !text.contains('\\');
            let is_decimal = text.parse::<i32>().is_ok_and(|number| number.to_string() == text);
            if !is_literal(code, label) || !(is_quoted || is_decimal) {
                return Err(Refusal::NeedsTypes);
            }
            if !seen.insert(text) {
                return Err(Refusal::RepeatedLabel);
            }
            openings.insert(text.chars().next().filter(|_| is_quoted));
        }
        // `'a'` and `97` may be one value.
        if openings.len() == 1 { Ok(()) } else { Err(Refusal::NeedsTypes) }
    }

    /// Refuses a `break` that leaves the chain, and that a switch would take for its own.
    pub fn check_breaks(&self, code: &Code) -> Result<(), Refusal> {
        let mut leaving = code.jumps.leaving(self.span);
        let is_bare_break = |(jump, destination): (Span, Destination)| {
            let words = code.tokens.within(jump).iter().filter(|token| token.is_name());
            matches!(destination, Destination::After(_)) && words.count() == 1
        };
        if leaving.any(is_bare_break) { Err(Refusal::ChangesBreak) } else { Ok(()) }
    }

    /// The block of a `match` or a `when`. `needs_default` adds an empty arm for all other values.
    /// The arms go without braces if each `is_short`.
    pub fn with_arrows(
        &self,
        code: &Code,
        [separator, default, arrow]: [&str; 3],
        needs_default: bool,
        is_short: impl Fn(&Stmt) -> bool,
    ) -> String {
        let layout = &code.layout;
        let indent = layout.indent_at(self.span.start);
        let arm_indent = layout.deeper(indent);
        let are_all_short = self.cases.iter().all(|case| is_short(case.body));
        let mut lines = String::new();
        for case in &self.cases {
            let label = if case.labels.is_empty() {
                default.to_owned()
            } else {
                case.joined_labels(code, separator)
            };
            let body = if are_all_short {
                format!(" {}", code.source(layout.contents(case.body)))
            } else {
                layout.block(&layout.hoisted(case.body, &layout.deeper(&arm_indent)), &arm_indent)
            };
            lines += &format!("{}{label} {arrow}{body}", layout.new_line(&arm_indent));
        }
        if needs_default && self.cases.iter().all(|case| !case.labels.is_empty()) {
            lines += &format!("{}{default} {arrow} {{}}", layout.new_line(&arm_indent));
        }
        layout.block(&lines, indent)
    }

    /// A switch whose cases end with `break`. A case that `declares` a name gets braces.
    pub fn with_breaks(
        &self,
        code: &Code,
        declares: impl Fn(&Stmt) -> bool,
        completes: impl Fn(&Stmt) -> bool,
    ) -> String {
        let layout = &code.layout;
        let indent = layout.indent_at(self.span.start);
        let label_indent = layout.deeper(indent);
        let label_line = layout.new_line(&label_indent);
        let body_indent = layout.deeper(&label_indent);
        let mut lines = String::new();
        for Case { labels, body } in &self.cases {
            for &label in labels {
                lines += &format!("{label_line}case {}:", code.source(label));
            }
            if labels.is_empty() {
                lines += &format!("{label_line}default:");
            }
            let mut statements = layout.hoisted(body, &body_indent);
            if completes(body) {
                statements +=
                    &format!("{}break{}", layout.new_line(&body_indent), layout.terminator);
            }
            lines += &match declares(body) {
                true => format!(" {{{statements}{label_line}}}"),
                false => statements,
            };
        }
        format!("switch ({}){}", code.source(self.subject), layout.block(&lines, indent))
    }
}
