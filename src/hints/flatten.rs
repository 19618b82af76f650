//! Guard clauses, merged `if`s and dropped `else`s. All that help one function are one move.

use super::goal::Goal;
use super::hint::{Hint, MoveKind};
use super::places::{List, Places};
use super::trial::changed;
use crate::analysis::Measure;
use crate::flow::{
    Clause, Destination, Expr, ExprKind, If, Jump, JumpKind, Logic, Part, PartMut, Stmt, StmtKind,
};
use crate::outline::FunctionKind;
use crate::rewrite::{Fix, Flattening, Refusal, Rewriter, Subject};
use crate::text::{Span, line_breaks};

/// An `if` inside one that was rewritten waits for the next round.
const MAX_ROUNDS: usize = 4;
/// How many places are measured in a round.
const MAX_SITES: usize = 16;
/// A longer condition is harder to read than the nesting that it saves.
const MAX_OPERANDS: usize = 4;
/// A guard earns its lines only in front of this many.
const MIN_GUARDED_LINES: usize = 4;

/// One `if` and what would stand in its place.
struct Step {
    kind: Flattening,
    keyword: usize,
    span: Span,
    replacement: Vec<Stmt>,
}

pub fn hint(subject: &Subject, rewriter: &dyn Rewriter, body: &Stmt, goal: &Goal) -> Option<Hint> {
    let flattener = Flattener { subject, goal };
    // The text is rewritten only if the flow shows that it would be worth it.
    let (mut flow, mut estimate, mut steps) = (body.clone(), goal.before, Vec::new());
    for _ in 0..MAX_ROUNDS {
        let round = flattener.round(subject.member_text, &mut flow, &mut estimate, |_| true);
        if round.is_empty() {
            break;
        }
        steps.extend(round);
    }
    let advice = flattener.as_hint(&steps, estimate, Err(""))?;
    match flattener.edited(rewriter, body) {
        Ok(hint) => Some(hint),
        Err(refusal) => Some(Hint { fix: Err(refusal?), ..advice }),
    }
}

struct Flattener<'a> {
    subject: &'a Subject<'a>,
    goal: &'a Goal<'a>,
}

impl Flattener<'_> {
    /// Rewrites the text round by round. The error is the first refusal, if there was one.
    fn edited(&self, rewriter: &dyn Rewriter, body: &Stmt) -> Result<Hint, Option<Refusal>> {
        let original = self.subject.member_text;
        let (mut text, mut measure) = (original.to_owned(), self.goal.before);
        let (mut steps, mut refusal, mut current) = (Vec::new(), None, None);
        for _ in 0..MAX_ROUNDS {
            let definition = current.as_ref().unwrap_or(self.subject.definition);
            let subject = Subject { member_text: &text, definition, ..*self.subject };
            let (mut flow, mut estimate) =
                (definition.body.as_ref().unwrap_or(body).clone(), measure);
            let (mut fixes, mut edit) = (Vec::new(), |rewriter: &dyn Rewriter, step: &Step| {
                rewriter
                    .flatten(step.keyword, step.kind)
                    .map_err(|it| refusal.get_or_insert(it))
                    .ok()
            });
            let mut work = |rewriter: &dyn Rewriter| {
                self.round(&text, &mut flow, &mut estimate, |step| {
                    edit(rewriter, step).map(|fix| fixes.push(fix)).is_some()
                })
            };
            let round = match &current {
                None => work(rewriter),
                Some(it)
                    if self
                        .round(
                            &text,
                            &mut it.body.clone().map_err(|_| None)?,
                            &mut measure.clone(),
                            |_| true,
                        )
                        .is_empty() =>
                {
                    break;
                }
                Some(_) => subject.rewrite(work).unwrap_or_default(),
            };
            let Some(fix) = Fix::joined(fixes).filter(|_| !round.is_empty()) else { break };
            text = fix.applied_to(&text);
            let mut definitions = self.subject.lower(&text).ok_or(None)?.definitions.into_iter();
            let own = definitions
                .find(|it| it.declaration.name == self.subject.definition.declaration.name)
                .ok_or(None)?;
            measure = self.goal.measure(own.body.as_ref().map_err(|_| None)?);
            current = Some(own);
            steps.extend(round);
        }
        let fix = Fix::between(original, &text);
        let span = fix.span(original);
        Ok(Hint { span, ..self.as_hint(&steps, measure, Ok(fix)).ok_or(refusal)? })
    }

    fn as_hint(&self, steps: &[Step], after: Measure, fix: Result<Fix, Refusal>) -> Option<Hint> {
        let span = Span::new(
            steps.iter().map(|it| it.span.start).min()?,
            steps.iter().map(|it| it.span.end).max()?,
        );
        let kind = MoveKind::Flatten(steps.iter().map(|step| step.kind).collect());
        Some(self.goal.hint(kind, span, (after, Vec::new()), fix))
            .filter(|hint| self.goal.is_met_by(hint))
    }

    /// Takes each step that helps and that `accepts`, outermost first, and none inside another.
    fn round(
        &self,
        text: &str,
        flow: &mut Stmt,
        measure: &mut Measure,
        mut accepts: impl FnMut(&Step) -> bool,
    ) -> Vec<Step> {
        let mut taken: Vec<Step> = Vec::new();
        for step in self.steps(text, flow).into_iter().take(MAX_SITES) {
            if taken.iter().any(|it| it.span.overlaps(step.span)) {
                continue;
            }
            let tried = applied(flow, &step);
            let (after, total) =
                (self.goal.measure(&tried), |it| self.goal.shares(it).sum::<f64>());
            if total(&after) < total(measure) && self.goal.is_harmless(&after) && accepts(&step) {
                (*flow, *measure) = (tried, after);
                taken.push(step);
            }
        }
        taken
    }

    fn steps(&self, text: &str, body: &Stmt) -> Vec<Step> {
        let (places, mut steps) = (Places::of(body), Vec::new());
        for list in &places.lists {
            for (index, statement) in list.statements.iter().enumerate() {
                let StmtKind::If(chain) = &statement.kind else { continue };
                // Other constructs only read as an `if`.
                if chain.clauses.first().is_none_or(|it| it.keyword.word != "if") {
                    continue;
                }
                let site = Site { text, places: &places, list, index, chain };
                let may_return = self.subject.definition.kind != FunctionKind::Initializer;
                steps.extend(
                    [site.merge(), site.guard(may_return), site.drop_else()].into_iter().flatten(),
                );
            }
        }
        steps.sort_by_key(|step| step.span.start);
        steps
    }
}

/// An `if` in its list.
struct Site<'a> {
    text: &'a str,
    places: &'a Places<'a>,
    list: &'a List<'a>,
    index: usize,
    chain: &'a If,
}

impl Site<'_> {
    fn merge(&self) -> Option<Step> {
        let (outer, others) =
            self.chain.clauses.split_last().filter(|_| self.chain.otherwise.is_none())?;
        let StmtKind::If(If { clauses, otherwise: None }) = &outer.body.unwrapped().kind else {
            return None;
        };
        let [inner] = clauses.as_slice() else { return None };
        let operands = vec![outer.condition.clone(), inner.condition.clone()];
        let condition =
            Expr { span: outer.condition.span, kind: ExprKind::Logic(Logic::And, "&&", operands) };
        (Part::Expr(&condition).decisions() < MAX_OPERANDS).then_some(())?;
        let merged = Clause::new(outer.keyword, condition, inner.body.clone());
        let step =
            self.step(Flattening::MergeIfs, vec![self.lone_if([others, &[merged]].concat())])?;
        Some(Step { keyword: outer.keyword.span.start, ..step })
    }

    fn guard(&self, may_return: bool) -> Option<Step> {
        let [Clause { keyword, condition, body, .. }] = self.chain.clauses.as_slice() else {
            return None;
        };
        let (statements, jumps) = (self.list.statements, &self.places.jumps);
        let lines = |span: Span| line_breaks(span.of(self.text));
        // An `if` around one jump is a guard already.
        let is_guard =
            matches!(body.unwrapped().kind, StmtKind::Jump(_)) && !Part::Stmt(body).decides();
        let is_worth_it = !is_guard
            && lines(body.span) >= MIN_GUARDED_LINES
            && Part::Expr(condition).decisions() + 1 < MAX_OPERANDS;
        // The last `if` of several alike is not what the others lead up to.
        let earlier = statements[..self.index]
            .iter()
            .filter(|it| matches!(it.kind, StmtKind::If(_)) && jumps.completes(it.last()));
        let is_main = || earlier.clone().all(|it| 2 * lines(it.span) <= lines(body.span));
        let is_plain_exit = |it: &Stmt| !jumps.completes(it) && !Part::Stmt(it).decides();
        let bare = |kind| Stmt { span: keyword.span, kind: StmtKind::Jump(Jump::bare(kind)) };
        let (kind, exit) = match (self.chain.otherwise.as_deref(), &statements[self.index + 1..]) {
            _ if !is_worth_it => return None,
            (Some(otherwise), _) if is_plain_exit(otherwise) => {
                (Flattening::Guard, otherwise.clone())
            }
            (None, [jump]) if is_plain_exit(jump) && !jumps.completes(body) => {
                (Flattening::Guard, jump.clone())
            }
            (None, []) if is_main() => match self.places.onward(self.list, statements.len())[..] {
                [Destination::NextRound(_)] => (Flattening::Continue, bare(JumpKind::Continue)),
                [Destination::End] if may_return => (Flattening::Guard, bare(JumpKind::Return)),
                _ => return None,
            },
            _ => return None,
        };
        let condition =
            Expr { span: condition.span, kind: ExprKind::Not(Box::new(condition.clone())) };
        let guard = self.lone_if(vec![Clause::new(*keyword, condition, exit)]);
        let mut step = self.step(kind, [&[guard], body.statements()].concat())?;
        if self.chain.otherwise.is_none() {
            step.span = step.span.to(statements.last()?.span);
        }
        Some(step)
    }

    /// Only where every branch but the last one leaves, so that all are treated alike.
    fn drop_else(&self) -> Option<Step> {
        let (last, leading) = self.chain.clauses.split_last()?;
        let leaves = |clause: &Clause| !self.places.jumps.completes(&clause.body);
        let rest = match self.chain.otherwise.as_deref() {
            Some(otherwise) if leaves(last) => otherwise.statements(),
            None if !leading.is_empty() => &[],
            _ => return None,
        };
        let guards = self.chain.clauses.iter().map(|clause| self.lone_if(vec![clause.clone()]));
        self.step(Flattening::DropElse, guards.chain(rest.iter().cloned()).collect())
            .filter(|_| leading.iter().all(leaves))
    }

    fn lone_if(&self, clauses: Vec<Clause>) -> Stmt {
        let first = clauses.first().map_or(Span::default(), |it| it.keyword.span);
        let end = clauses
            .iter()
            .flat_map(|it| [it.condition.span, it.body.span])
            .filter(|it| self.list.statements[self.index].span.contains(*it));
        let span = Span::new(first.start, end.map(|it| it.end).max().unwrap_or(first.end));
        Stmt { span, kind: StmtKind::If(If { clauses, otherwise: None }) }
    }

    fn step(&self, kind: Flattening, replacement: Vec<Stmt>) -> Option<Step> {
        let keyword = self.chain.clauses.first()?.keyword.span.start;
        Some(Step { kind, keyword, span: self.list.statements[self.index].span, replacement })
    }
}

fn applied(body: &Stmt, step: &Step) -> Stmt {
    changed(body, step.span, |part| {
        let PartMut::Stmt(statement) = part else { return false };
        let is_first =
            |it: &Stmt| it.span.start == step.span.start && matches!(it.kind, StmtKind::If(_));
        if is_first(statement) {
            **statement = Stmt::block(step.span, step.replacement.clone());
            return true;
        }
        let StmtKind::Block(list) = &mut statement.kind else { return false };
        let Some(first) = list.iter().position(is_first) else { return false };
        let count = list[first..].iter().take_while(|it| step.span.contains(it.span)).count();
        list.splice(first..first + count, step.replacement.clone());
        true
    })
}
