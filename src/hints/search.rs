//! The search for the best moves, in bounded work.
//!
//! Many moves are tried on the flow. The best of those are given to the refactorer, and an edit
//! that it makes is measured again from its text, which is the pair that is promised.

use std::ops::Range;

use super::moves::{MoveKind, Places, Run};
use super::rank::{Goal, MAX_HINTS};
use super::{Hint, rewrite};
use crate::analysis::Measure;
use crate::flow::{Part, Stmt, StmtKind};
use crate::language::java::lower_member;
use crate::rewrite::java::{Fix, Refactorer, Region, Subject};
use crate::text::Span;

/// Decisions that may be measured in all, over the flow rewrites of one function.
const FLOW_BUDGET: usize = 12_000;
/// Bytes that may be parsed in all, over the in-place rewrites of one function.
const TEXT_BUDGET: usize = 60_000;
/// A move that takes this share of the decisions only moves the problem.
const MAX_SHARE: f64 = 0.85;
/// How many plain statements before a run may go with it.
const MAX_LEAD: usize = 6;

const UNTRIED: &str = "a better move has one";

pub fn best_moves(
    subject: &Subject,
    refactorer: &Refactorer,
    body: &Stmt,
    goal: &Goal,
) -> Vec<Hint> {
    let search = Search {
        subject,
        refactorer,
        body,
        goal,
        places: Places::of(body),
        decisions: Part::Stmt(body).decisions(),
    };
    let mut hints = search.extractions();
    hints.extend(
        search.predicates().into_iter().chain(search.switches()).chain(search.restructurings()),
    );
    goal.sort(&mut hints);
    let chosen = goal.choose(hints).into_iter();
    let mut measured: Vec<Hint> =
        chosen.filter_map(|hint| search.measured_from_text(hint)).collect();
    measured.retain(|hint| goal.is_met_by(hint));
    measured
}

struct Search<'a> {
    subject: &'a Subject<'a>,
    refactorer: &'a Refactorer<'a>,
    body: &'a Stmt,
    goal: &'a Goal<'a>,
    places: Places<'a>,
    decisions: usize,
}

impl Search<'_> {
    fn extractions(&self) -> Vec<Hint> {
        let mut runs: Vec<&Run> =
            self.places.runs.iter().filter(|run| self.is_worth_moving(run.decisions)).collect();
        runs.sort_by_key(|run| (2 * run.decisions).abs_diff(self.decisions));
        let possible = runs.into_iter().filter_map(|run| {
            let mut ends = self.ends(run).into_iter();
            ends.find_map(|end| {
                Some((run, end, self.places.region(run.list, run.range.start..end)?))
            })
        });
        let tried = possible.take(self.tries()).map(|(run, end, region)| {
            (run, self.try_extraction(run.list, run.range.start..end, &region))
        });
        let mut tried: Vec<(&Run, Hint)> =
            tried.filter(|(_, hint)| self.goal.is_met_by(hint)).collect();
        tried.sort_by_key(|(_, hint)| self.goal.worst(hint).to_bits());

        let (mut hints, mut edits, mut grade) = (Vec::new(), 0, 0);
        for (run, mut hint) in tried {
            if edits >= 8 * MAX_HINTS || edits >= 2 * MAX_HINTS && self.goal.grade(&hint) > grade {
                break;
            }
            self.find_edit(run, &mut hint);
            edits += usize::from(hint.fix.is_ok());
            grade = self.goal.grade(&hint);
            hints.push(hint);
        }
        hints
    }

    fn try_extraction(&self, list: usize, range: Range<usize>, region: &Region) -> Hint {
        let statements = &self.places.lists[list].statements[range.clone()];
        let completes = statements.last().is_some_and(|last| self.places.jumps.completes(last));
        let returns = !region.jumps_rejoin || !completes && region.leaving.is_empty();
        let rejoining = if returns { &[][..] } else { &region.leaving };
        let (rest, method) =
            rewrite::extract(self.body, statements, region.span, returns, rejoining);
        self.hint(
            MoveKind::Extract(self.places.piece(list, range)),
            region.span,
            &rest,
            Some(&method),
        )
    }

    /// Tries the run with and without the plain statements around it, and keeps the neatest edit.
    fn find_edit(&self, run: &Run, hint: &mut Hint) {
        let statements = self.places.lists[run.list].statements;
        let lead = statements[..run.range.start]
            .iter()
            .rev()
            .take(MAX_LEAD)
            .take_while(|it| is_plain(it))
            .count();
        for end in self.ends(run) {
            for start in run.range.start - lead..=run.range.start {
                let Some(region) = self.places.region(run.list, start..end) else { continue };
                match (self.refactorer.extract(&region), &hint.fix) {
                    (Ok(fix), Ok(best)) if fix.awkwardness >= best.awkwardness => {}
                    (Ok(fix), _) => {
                        let kind = MoveKind::Extract(self.places.piece(run.list, start..end));
                        (hint.kind, hint.span, hint.fix) = (kind, region.span, Ok(fix));
                    }
                    (Err(refusal), Err(_)) if region.span == hint.span => hint.fix = Err(refusal),
                    _ => {}
                }
            }
        }
    }

    /// Where the run may end: at its last decision, or after some of the plain statements behind it.
    fn ends(&self, run: &Run) -> Vec<usize> {
        let rest = &self.places.lists[run.list].statements[run.range.end..];
        let plain = rest.iter().take_while(|it| is_plain(it)).count();
        let closes_with_jump = matches!(&rest[plain..], [last] if !Part::Stmt(last).decides());
        let mut ends: Vec<usize> =
            (0..=plain.min(2)).chain([plain, plain + usize::from(closes_with_jump)]).collect();
        ends.dedup();
        ends.into_iter().map(|more| run.range.end + more).collect()
    }

    fn predicates(&self) -> Vec<Hint> {
        let mut conditions = self.places.conditions.clone();
        conditions.retain(|it| self.is_worth_moving(it.decisions()));
        conditions.sort_by_cached_key(|it| std::cmp::Reverse(it.decisions()));
        let hints =
            conditions.into_iter().take(self.tries().min(2 * MAX_HINTS)).filter_map(|part| {
                let Part::Expr(condition) = part else { return None };
                let (rest, method) = rewrite::predicate(self.body, condition);
                let hint = self.hint(MoveKind::Predicate, condition.span, &rest, Some(&method));
                self.goal
                    .is_met_by(&hint)
                    .then(|| Hint { fix: self.refactorer.predicate(condition.span), ..hint })
            });
        hints.collect()
    }

    fn switches(&self) -> Vec<Hint> {
        let chains = self.places.ifs.iter().filter(|(it, chain)| {
            chain.clauses.len() >= 3 && self.refactorer.tests_one_value(it.span)
        });
        let hints = chains.take(MAX_HINTS).map(|(chain, _)| Hint {
            fix: Err("only the types can show that a switch behaves the same"),
            ..self.hint(MoveKind::Switch, chain.span, &rewrite::switch(self.body, chain.span), None)
        });
        hints.filter(|hint| self.goal.is_met_by(hint)).collect()
    }

    fn restructurings(&self) -> Vec<Hint> {
        let mut ifs = self.places.ifs.clone();
        ifs.sort_by_cached_key(|(statement, _)| {
            std::cmp::Reverse(Part::Stmt(statement).decisions())
        });
        // The first clause can lose its `else`, and the last can merge with an `if` inside it.
        let keywords = ifs
            .iter()
            .flat_map(|(_, chain)| chain.clauses.iter().step_by(chain.clauses.len().max(2) - 1));
        let rewrites = keywords
            .take(self.tries())
            .flat_map(|clause| self.refactorer.restructurings(clause.keyword.span.start));
        let hints = rewrites
            .take((TEXT_BUDGET / self.subject.member_text.len().max(1)).clamp(2, 12))
            .filter_map(|it| {
                let (after, _) = self.measure_rewritten(&it.fix)?;
                let fix = it.refusal.map_or(Ok(it.fix), Err);
                Some(Hint {
                    kind: MoveKind::Restructure(it.kind),
                    span: it.span,
                    after,
                    extracted: None,
                    fix,
                })
            });
        hints.filter(|hint| self.goal.is_met_by(hint)).collect()
    }

    fn measured_from_text(&self, hint: Hint) -> Option<Hint> {
        let (Ok(fix), Some(_)) = (&hint.fix, hint.extracted) else { return Some(hint) };
        let (after, extracted) = self.measure_rewritten(fix)?;
        Some(Hint { after, extracted, ..hint })
    }

    /// The function after `fix`, and the method that it adds.
    fn measure_rewritten(&self, fix: &Fix) -> Option<(Measure, Option<Measure>)> {
        let lowered =
            lower_member(&fix.applied_to(self.subject.member_text), self.subject.host).ok()?;
        let measure = |wanted: &dyn Fn(&crate::outline::Definition) -> bool| {
            let definition = lowered.definitions.iter().find(|it| wanted(it))?;
            Some(Measure::of(definition.body.as_ref().ok()?, self.goal.metric))
        };
        let after = measure(&|it| it.declaration.name == self.subject.definition.declaration.name)?;
        Some((after, measure(&|it| it.name == Fix::TRIAL_NAME)))
    }

    fn hint(&self, kind: MoveKind, span: Span, rest: &Stmt, method: Option<&Stmt>) -> Hint {
        let measure = |body| Measure::of(body, self.goal.metric);
        Hint { kind, span, after: measure(rest), extracted: method.map(measure), fix: Err(UNTRIED) }
    }

    fn is_worth_moving(&self, decisions: usize) -> bool {
        decisions >= 2 && (decisions as f64) < MAX_SHARE * self.decisions as f64
    }

    fn tries(&self) -> usize {
        (FLOW_BUDGET / self.decisions.max(1)).clamp(2, 80)
    }
}

fn is_plain(statement: &Stmt) -> bool {
    !matches!(statement.kind, StmtKind::Jump(_)) && !Part::Stmt(statement).decides()
}
