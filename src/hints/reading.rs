//! A list of statements as a reader sees it: its paragraphs, and which statements belong together.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::places::List;
use crate::flow::StmtKind;
use crate::text::{Span, line_breaks, words};

/// Words that many languages reserve, and that would make any two statements seem related.
const KEYWORDS: &str = "and boolean break byte case catch char const continue default do double elif else false final \
    finally float for if in instanceof int is let long new nil not null or return self switch this throw true try val var while";

pub struct Reading<'a> {
    text: &'a str,
    list: &'a List<'a>,
    /// For each gap, from before the first statement to after the last: whether it ends a paragraph.
    set_off: Vec<bool>,
    /// For each gap: whether the decisions on its two sides are alike.
    rungs: Vec<OnceCell<bool>>,
    variables: Vec<OnceCell<FxHashSet<&'a str>>>,
}

impl<'a> Reading<'a> {
    pub fn of(text: &'a str, list: &'a List<'a>) -> Reading<'a> {
        let (statements, end) = (list.statements, list.body_length());
        let gap =
            |at: usize| Span::new(statements[at - 1].span.end, statements[at].span.start).of(text);
        let set_off =
            (0..=statements.len()).map(|at| at == 0 || at >= end || line_breaks(gap(at)) > 1);
        let (rungs, variables) =
            (vec![OnceCell::new(); statements.len() + 1], vec![OnceCell::new(); statements.len()]);
        Reading { text, list, set_off: set_off.collect(), rungs, variables }
    }

    /// Whether a blank line, a comment or the list's own end stands before the statement at `index`.
    pub fn is_set_off(&self, index: usize) -> bool {
        self.set_off[index]
    }

    /// Whether `range` takes some of a row of like statements and leaves others, which the author
    /// did not set apart as a paragraph.
    pub fn splits_ladder(&self, range: &Range<usize>) -> bool {
        let several = self.list.decisions[range.clone()].iter().filter(|&&it| it > 0).count() > 1;
        let is_paragraph = several && !self.set_off[range.start + 1..range.end].contains(&true);
        [range.start, range.end]
            .into_iter()
            .any(|gap| !(is_paragraph && self.set_off[gap]) && self.is_in_ladder(gap))
    }

    /// Whether the statements of `range` fall into groups that share no variable.
    pub fn is_unrelated(&self, range: &Range<usize>) -> bool {
        let variables =
            |index: usize| self.variables[index].get_or_init(|| variables_in(self.code(index)));
        let is_exit =
            |index: &usize| matches!(self.list.statements[*index].kind, StmtKind::Jump(_));
        let mut apart: Vec<usize> = range.clone().filter(|it| !is_exit(it)).collect();
        let mut pending: Vec<usize> = apart.pop().into_iter().collect();
        while let Some(reached) = pending.pop() {
            pending
                .extend(apart.extract_if(.., |it| !variables(*it).is_disjoint(variables(reached))));
        }
        !apart.is_empty()
    }

    /// Whether the statement at `index` is only a call of the function's own kind, as `init(a);` is.
    pub fn is_call(&self, index: usize) -> bool {
        let Some(StmtKind::Simple(branches)) = self.list.statements.get(index).map(|it| &it.kind)
        else {
            return false;
        };
        let callee =
            self.code(index).split_once('(').and_then(|it| it.0.rsplit('=').next()).unwrap_or(".");
        branches.is_empty() && callee.trim().chars().all(|it| it.is_alphanumeric() || it == '_')
    }

    fn is_in_ladder(&self, gap: usize) -> bool {
        *self.rungs[gap].get_or_init(|| {
            let List { statements, decisions, .. } = self.list;
            let before = (gap.saturating_sub(3)..gap).rfind(|&it| decisions[it] > 0);
            let after = (gap..decisions.len().min(gap + 3)).find(|&it| decisions[it] > 0);
            before.zip(after).is_some_and(|(a, b)| {
                std::mem::discriminant(&statements[a].kind)
                    == std::mem::discriminant(&statements[b].kind)
                    && b - a <= 3
                    && decisions[a].abs_diff(decisions[b]) <= 1
                    && are_alike(self.code(a), self.code(b))
            })
        })
    }

    fn code(&self, index: usize) -> &'a str {
        self.list.statements[index].span.of(self.text)
    }
}

/// Whether two pieces of code are of about one length, and have two fifths of their words in common.
pub fn are_alike(a: &str, b: &str) -> bool {
    a.len().max(b.len()) <= 2 * a.len().min(b.len()) && {
        let [a, b] = [a, b].map(|code| words(code).collect::<FxHashSet<_>>());
        let shared = a.intersection(&b).count();
        5 * shared >= 2 * (a.len() + b.len() - shared)
    }
}

/// The names in `code` that look like variables: not capitalized, not called, and no member of another.
fn variables_in(code: &str) -> FxHashSet<&str> {
    let is_variable = |word: &&str| {
        let (before, rest) = code.split_at(word.as_ptr().addr() - code.as_ptr().addr());
        !word.starts_with(|it: char| it.is_uppercase() || it.is_numeric())
            && !rest[word.len()..].starts_with('(')
            && (!before.ends_with('.') || before.ends_with("this.") || before.ends_with("self."))
    };
    let mut variables: FxHashSet<&str> = words(code).filter(is_variable).collect();
    for keyword in KEYWORDS.split(' ') {
        variables.remove(keyword);
    }
    variables
}
