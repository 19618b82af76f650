//! Which `if`s a person would flatten, and how.

use super::places::{List, Places};
use crate::flow::{Clause, Destination, If, JumpKind, Part, Stmt, StmtKind};
use crate::outline::{FunctionKind, Host};
use crate::rewrite::{Code, Exit, Form, Guard, Restructure};
use crate::text::{Span, line_breaks};

/// A longer condition is harder to read than the nesting that it saves.
const MAX_OPERANDS: usize = 4;
/// A guard earns its lines only in front of this many.
const MIN_GUARDED_LINES: usize = 4;

/// In the order of the code.
pub fn plans(code: &Code) -> Vec<Restructure> {
    let places = Places::of(&code.flow);
    let mut plans = Vec::new();
    for site in sites(code, &places) {
        let guard = site.guard().filter(|guard| site.is_worth_it(guard));
        let forms = [
            site.merge().filter(is_readable),
            guard.map(|it| Form::Guard(Box::new(it))),
            site.drop_else(),
        ];
        plans.extend(
            forms.into_iter().flatten().map(|form| Restructure { site: site.span(), form }),
        );
    }
    plans.sort_by_key(|plan| plan.site.start);
    plans
}

pub fn sites<'a>(code: &'a Code, places: &'a Places) -> Vec<Site<'a>> {
    let mut sites = Vec::new();
    for list in &places.lists {
        for (index, statement) in list.statements.iter().enumerate() {
            let StmtKind::If(chain) = &statement.kind else { continue };
            // Other constructs only read as an `if`.
            let is_written_as_if = chain.clauses.first().is_some_and(|first| {
                first.keyword.word == "if" && first.keyword.span.start == statement.span.start
            });
            if is_written_as_if {
                sites.push(Site { code, places, list, index, chain });
            }
        }
    }
    sites
}

fn is_readable(form: &Form) -> bool {
    let Form::Merge(pair) = form else { return true };
    let operands: usize = pair.iter().map(operands).sum();
    operands <= MAX_OPERANDS
}

fn operands(clause: &Clause) -> usize {
    Part::Expr(&clause.condition).decisions() + 1
}

/// An `if` in its list.
pub struct Site<'a> {
    code: &'a Code<'a>,
    places: &'a Places<'a>,
    list: &'a List<'a>,
    index: usize,
    chain: &'a If,
}

impl Site<'_> {
    pub fn span(&self) -> Span {
        self.list.statements[self.index].span
    }

    /// `if (a) { if (b) work }`, where the outer one may end a chain.
    pub fn merge(&self) -> Option<Form> {
        let outer = self.chain.clauses.last().filter(|_| self.chain.otherwise.is_none())?;
        let only = outer.body.unwrapped();
        let StmtKind::If(If { clauses, otherwise: None }) = &only.kind else { return None };
        let [inner] = clauses.as_slice() else { return None };
        let is_written_as_if =
            inner.keyword.word == "if" && inner.keyword.span.start == only.span.start;
        is_written_as_if.then(|| Form::Merge(Box::new([outer.clone(), inner.clone()])))
    }

    pub fn guard(&self) -> Option<Guard> {
        let [clause] = self.chain.clauses.as_slice() else { return None };
        let guard = |branch: Option<&Stmt>, exit| Guard {
            clause: clause.clone(),
            negates: true,
            branch: branch.cloned(),
            exit,
            work: clause.body.clone(),
        };
        match (self.chain.otherwise.as_deref(), &self.list.statements[self.index + 1..]) {
            (Some(otherwise), _) if self.is_plain_exit(otherwise) => {
                Some(guard(Some(otherwise), None))
            }
            (None, [jump]) if self.is_plain_exit(jump) && !self.completes(&clause.body) => {
                Some(guard(None, Some(Exit::Moved(jump.span))))
            }
            (None, []) => Some(guard(None, Some(self.new_exit()?))),
            _ => None,
        }
    }

    /// Only where every branch but the last one leaves, so that all are treated alike.
    pub fn drop_else(&self) -> Option<Form> {
        let If { clauses, otherwise } = self.chain;
        let leaving = if otherwise.is_some() { clauses.len() } else { clauses.len() - 1 };
        let all_leave = clauses[..leaving].iter().all(|clause| !self.completes(&clause.body));
        (leaving > 0 && all_leave)
            .then(|| Form::DropElse { clauses: clauses.clone(), rest: otherwise.clone() })
    }

    fn is_worth_it(&self, guard: &Guard) -> bool {
        let work = &guard.work;
        // An `if` around one jump is a guard already.
        let is_guard =
            matches!(work.unwrapped().kind, StmtKind::Jump(_)) && !Part::Stmt(work).decides();
        let is_long = self.lines(work.span) >= MIN_GUARDED_LINES;
        let adds_jump = matches!(guard.exit, Some(Exit::New(_)));
        !is_guard
            && is_long
            && operands(&guard.clause) < MAX_OPERANDS
            && (!adds_jump || self.is_main(work))
    }

    /// The last `if` of several alike is not what the others lead up to.
    fn is_main(&self, work: &Stmt) -> bool {
        let earlier = self.list.statements[..self.index].iter();
        let mut alike =
            earlier.filter(|it| matches!(it.kind, StmtKind::If(_)) && self.completes(it.last()));
        alike.all(|statement| 2 * self.lines(statement.span) <= self.lines(work.span))
    }

    /// The jump that goes where the end of the list does.
    fn new_exit(&self) -> Option<Exit> {
        let subject = self.code.subject;
        let may_return =
            subject.definition.kind != FunctionKind::Initializer && subject.host != Host::File;
        match self.places.onward(self.list, self.list.statements.len())[..] {
            [Destination::NextRound(_)] => Some(Exit::New(JumpKind::Continue)),
            [Destination::End] if may_return => Some(Exit::New(JumpKind::Return)),
            _ => None,
        }
    }

    fn is_plain_exit(&self, statement: &Stmt) -> bool {
        !self.completes(statement) && !Part::Stmt(statement).decides()
    }

    fn completes(&self, statement: &Stmt) -> bool {
        self.places.jumps.completes(statement)
    }

    /// The line breaks in `span`, as if it had braces on lines of their own.
    fn lines(&self, span: Span) -> usize {
        let text = self.code.source(span);
        line_breaks(text) + if text.ends_with('}') { 0 } else { 2 }
    }
}
