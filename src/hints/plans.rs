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
/// A branch that leaves is a case of its own from this length on, and no mere guard.
const MIN_CASE_LINES: usize = 5;
const ASKING_FOR_PRESENCE: &str = "null nil None undefined isEmpty is_empty len length size";
const MAX_REPEATED_TOKENS: usize = 5;

/// In the order of the code.
pub fn plans(code: &Code) -> Vec<Restructure> {
    let places = Places::of(&code.flow);
    let mut plans = Vec::new();
    for site in sites(code, &places) {
        let guard = site.guard().filter(|guard| site.is_worth_it(guard));
        let forms = [
            site.merge().filter(is_readable),
            guard.map(|it| Form::Guard(Box::new(it))),
            site.drop_else().filter(frees_enough),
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

/// An `else` is worth dropping only if it nests real work. A flat chain of cases stays as it is.
fn frees_enough(form: &Form) -> bool {
    let Form::DropElse { clauses, rest } = form else { return true };
    let Some(rest) = rest else { return false };
    Part::Stmt(rest).decides() || clauses.len() == 1 && rest.statements().len() > 1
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
        match self.chain.otherwise.as_deref() {
            Some(otherwise) => self.shorter_arm_first(clause, otherwise),
            None => {
                let exit = self.moved_exit(&clause.body).or_else(|| self.added_exit())?;
                Some(Guard {
                    clause: clause.clone(),
                    negates: true,
                    branch: None,
                    exit: Some(exit),
                    work: clause.body.clone(),
                })
            }
        }
    }

    /// The shorter arm becomes the guard, with a jump at its end unless it has one.
    fn shorter_arm_first(&self, clause: &Clause, otherwise: &Stmt) -> Option<Guard> {
        let else_is_shorter = otherwise.span.len() <= clause.body.span.len();
        let only_else_leaves = self.completes(&clause.body) && self.is_plain_exit(otherwise);
        let negates = else_is_shorter || only_else_leaves;
        let (branch, work) =
            if negates { (otherwise, &clause.body) } else { (&clause.body, otherwise) };
        let guard = |exit| Guard {
            clause: clause.clone(),
            negates,
            branch: Some(branch.clone()),
            exit,
            work: work.clone(),
        };
        if self.completes(branch) {
            let exit = self.added_exit().filter(|_| self.is_short(branch, work))?;
            return Some(guard(Some(exit)));
        }
        // Where the first arm leaves already, the `else` is only dropped.
        (negates && !Part::Stmt(branch).decides()).then(|| guard(None))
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
        let adds_jump = matches!(guard.exit, Some(Exit::New(_) | Exit::Repeated(_)));
        let reads_well =
            !guard.negates || self.has_readable_opposite(&guard.clause) && !self.ends_dispatch();
        !is_guard && is_long && reads_well && (!adds_jump || self.is_main(work))
    }

    /// Several tests read as well the other way round only if they ask whether values are there.
    fn has_readable_opposite(&self, clause: &Clause) -> bool {
        let tokens = self.code.tokens;
        let condition = tokens.without_parentheses(clause.condition.span);
        let parts = tokens.split(condition, self.code.spelling.conditions.and);
        let is_simple =
            |&part: &Span| !tokens.has_any(part, "(") || tokens.has_any(part, ASKING_FOR_PRESENCE);
        operands(clause) < MAX_OPERANDS && (parts.len() == 1 || parts.iter().all(is_simple))
    }

    /// Whether an earlier `if` deals with a whole case and leaves. This one is then the last such case.
    fn ends_dispatch(&self) -> bool {
        let is_case = |clause: &Clause| {
            !self.completes(&clause.body)
                && 3 * self.lines(clause.body.span)
                    >= self.lines(self.span()).max(3 * MIN_CASE_LINES)
        };
        let mut earlier = self.list.statements[..self.index].iter();
        earlier.any(|statement| matches!(&statement.kind, StmtKind::If(chain) if chain.clauses.iter().any(is_case)))
    }

    /// The last `if` of several alike is not what the others lead up to.
    fn is_main(&self, work: &Stmt) -> bool {
        let earlier = self.list.statements[..self.index].iter();
        let mut alike =
            earlier.filter(|it| matches!(it.kind, StmtKind::If(_)) && self.completes(it.last()));
        alike.all(|statement| 2 * self.lines(statement.span) <= self.lines(work.span))
    }

    /// The one statement after the `if`, if it leaves and `body` never reaches it.
    fn moved_exit(&self, body: &Stmt) -> Option<Exit> {
        let [jump] = &self.list.statements[self.index + 1..] else { return None };
        // A bare jump that ends the body would be left where it does nothing.
        let ends_idly = matches!(&body.last().kind, StmtKind::Jump(last) if !last.has_value)
            && self.places.jumps.destination(body.last()).is_some_and(|to| {
                self.places.onward(self.list, self.list.statements.len()).contains(&to)
            });
        (self.is_plain_exit(jump) && !self.completes(body) && !ends_idly)
            .then_some(Exit::Moved(jump.span))
    }

    /// A jump that does what the code after the `if` does.
    fn added_exit(&self) -> Option<Exit> {
        match &self.list.statements[self.index + 1..] {
            [] => self.new_exit(),
            [last] if self.is_plain_return(last) && self.is_reached_from_work() => {
                Some(Exit::Repeated(last.span))
            }
            _ => None,
        }
    }

    /// Otherwise the statement after the `if` would be left where nothing reaches it.
    fn is_reached_from_work(&self) -> bool {
        let bodies = self.chain.clauses.iter().map(|clause| &clause.body);
        bodies.chain(self.chain.otherwise.as_deref()).all(|body| self.completes(body))
    }

    /// The jump that goes where the end of the list does.
    fn new_exit(&self) -> Option<Exit> {
        let subject = self.code.subject;
        let may_return =
            subject.definition.kind != FunctionKind::Initializer && subject.host != Host::File;
        // In a `do` loop, readers take `continue` to skip the test at its end.
        let is_in_do_loop =
            self.list.owner.is_some_and(|owner| self.code.source(owner).starts_with("do"));
        match self.places.onward(self.list, self.list.statements.len())[..] {
            [Destination::NextRound(_)] if !is_in_do_loop => Some(Exit::New(JumpKind::Continue)),
            [Destination::End] if may_return => Some(Exit::New(JumpKind::Return)),
            _ => None,
        }
    }

    /// `return x`, with names and literals alone, which is cheap to say twice.
    fn is_plain_return(&self, statement: &Stmt) -> bool {
        let is_return =
            matches!(&statement.kind, StmtKind::Jump(jump) if jump.kind == JumpKind::Return);
        let tokens = self.code.tokens.within(statement.span);
        let is_plain =
            tokens.len() <= MAX_REPEATED_TOKENS && !tokens.iter().any(|token| token.text == "(");
        is_return && is_plain && line_breaks(self.code.source(statement.span)) == 0
    }

    /// Whether `branch` is a special case beside `work`, and not its equal.
    fn is_short(&self, branch: &Stmt, work: &Stmt) -> bool {
        !Part::Stmt(branch).decides() && 3 * self.lines(branch.span) <= self.lines(work.span) + 2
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
