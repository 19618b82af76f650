//! Step 1: a node for each statement and test.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use super::{Arc, Outcome, Tables};
use crate::flow::{
    Arm, Expr, ExprKind, If, Jump, JumpKind, Keyword, Logic, Loop, Step, Stmt, StmtKind, Switch,
    Try,
};
use crate::limits::recurse;
use crate::text::Span;

/// The first node is the entry and the last the exit.
#[derive(Default)]
pub struct Nodes {
    pub nodes: Vec<Node>,
    pub arcs: Vec<(usize, usize, Arc)>,
}

pub struct Node {
    pub code: Option<Span>,
    pub depth: usize,
    /// Whether this is the jump of a guard.
    pub guard: bool,
}

/// A label that only a later `goto` reaches is known only once that is placed, and so takes another
/// pass. A longer chain of them than this is left out.
const MAX_PASSES: usize = 16;

/// `depth` is the number of levels around `body`.
pub fn nodes(body: &Stmt, tables: Tables, depth: usize) -> Nodes {
    let mut wanted = Vec::new();
    let mut placed = place(body, tables, depth, &wanted);
    for _ in 1..MAX_PASSES {
        if placed.1.is_empty() {
            break;
        }
        wanted.append(&mut placed.1);
        placed = place(body, tables, depth, &wanted);
    }
    placed.0
}

/// `wanted` are labels that a later `goto` names. Returns those that were missed for want of that.
fn place<'f>(
    body: &'f Stmt,
    tables: Tables,
    depth: usize,
    wanted: &[&'f str],
) -> (Nodes, Vec<&'f str>) {
    let mut placer = Placer {
        graph: Nodes::default(),
        tables,
        depth,
        ends: Vec::new(),
        entry_wanted: true,
        targets: Vec::new(),
        labels: Vec::new(),
        jumps: Vec::new(),
        arm_ending: None,
        gotos: Gotos { wanted: wanted.iter().copied().collect(), ..Gotos::default() },
    };
    placer.statement(body);
    placer.ensure_entry();
    for jump in take(&mut placer.jumps) {
        placer.ends.extend(jump.ends);
    }
    placer.ends.extend(take(&mut placer.gotos.forward).into_values().flatten());
    placer.add_node(None);
    (placer.graph, placer.gotos.missed)
}

/// Arcs that have left their node and wait for the next one to be placed.
type Ends = Vec<(usize, Arc)>;

struct Placer<'f> {
    graph: Nodes,
    tables: Tables,
    depth: usize,
    /// Empty where the code is unreachable.
    ends: Ends,
    /// Whether the entry is still to be placed. An opening `do` loop takes its place.
    entry_wanted: bool,
    /// The constructs around this point that a jump can name, outermost first.
    targets: Vec<Target<'f>>,
    /// The labels of the statement that is about to be placed.
    labels: Vec<&'f str>,
    jumps: Vec<PendingJump>,
    /// The last statement of the innermost switch arm.
    arm_ending: Option<Span>,
    gotos: Gotos<'f>,
}

#[derive(Default)]
struct Gotos<'f> {
    /// The labels passed so far, each with its first node if a `goto` can lead back there.
    passed: BTreeMap<&'f str, Option<usize>>,
    /// The arcs that wait for a label.
    forward: BTreeMap<&'f str, Ends>,
    wanted: BTreeSet<&'f str>,
    missed: Vec<&'f str>,
    /// Whether the next node is reached by a `goto` that is still to come.
    is_awaited: bool,
}

enum Target<'f> {
    Loop(Vec<&'f str>),
    Switch(Option<JumpKind>),
    Label(&'f str),
}

struct PendingJump {
    /// An index into `targets`, or `None` for the exit.
    target: Option<usize>,
    continues: bool,
    penalized: bool,
    is_conditional: bool,
    ends: Ends,
}

impl<'f> Placer<'f> {
    fn statement(&mut self, statement: &'f Stmt) {
        let labels = take(&mut self.labels);
        if let StmtKind::Labelled(label, _) = &statement.kind {
            self.pass_label(label);
        }
        if !self.reachable() && !matches!(statement.kind, StmtKind::Labelled(..)) {
            return;
        }
        recurse(|| match &statement.kind {
            StmtKind::Simple(branches) => self.node_after(branches, statement.span),
            StmtKind::Value(value) => self.value(value),
            StmtKind::Block(statements) => self.block(statements),
            StmtKind::If(chain) => self.if_chain(chain),
            StmtKind::Loop(repeat) => self.repeat(repeat, labels),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try(attempt) => self.attempt(attempt),
            StmtKind::Locked(lock, body) => {
                self.step(lock);
                self.statement(body);
            }
            StmtKind::Labelled(label, body) => {
                self.labels = labels;
                self.labels.push(label);
                let first_jump = self.enter(Target::Label(label));
                self.statement(body);
                self.leave(first_jump);
            }
            StmtKind::Jump(jump) => self.jump(jump, statement.span),
        });
    }

    fn block(&mut self, statements: &'f [Stmt]) {
        let first_jump = self.jumps.len();
        for (index, statement) in statements.iter().enumerate() {
            // Where the code before it has left by a conditional jump, that jump is not compiled.
            if !self.reachable()
                && let Some(at) =
                    self.jumps.iter().skip(first_jump).rposition(|jump| jump.is_conditional)
            {
                self.ends = self.jumps.remove(first_jump + at).ends;
            }
            match &statement.kind {
                StmtKind::Jump(Jump { kind: JumpKind::Goto, is_conditional: true, .. })
                    if index + 1 < statements.len() =>
                {
                    self.node_after(&[], statement.span)
                }
                _ => self.statement(statement),
            }
        }
    }

    fn pass_label(&mut self, label: &'f str) {
        self.ends.extend(self.gotos.forward.remove(label).into_iter().flatten());
        let is_wanted = self.gotos.wanted.contains(label);
        // As an opening `do` loop does, a label that is jumped back to takes the entry's place.
        self.entry_wanted &= !is_wanted;
        self.gotos.is_awaited |= is_wanted;
        let is_placed = self.reachable() && !self.entry_wanted;
        self.gotos.passed.insert(label, is_placed.then_some(self.graph.nodes.len()));
    }

    fn goto(&mut self, label: &'f str, span: Span) {
        let ends =
            take(&mut self.ends).into_iter().map(|(from, arc)| (from, Arc { jumps: true, ..arc }));
        match self.gotos.passed.get(label) {
            Some(&Some(head)) => {
                let repeats = Some(Keyword {
                    span: Span::new(span.start, span.end.min(span.start + 4)),
                    word: "goto",
                });
                self.graph
                    .arcs
                    .extend(ends.map(|(from, arc)| (from, head, Arc { repeats, ..arc })));
            }
            passed => {
                self.gotos.missed.extend(passed.map(|_| label));
                self.gotos.forward.entry(label).or_default().extend(ends);
            }
        }
    }

    fn if_chain(&mut self, chain: &'f If) {
        let is_folded = self.tables == Tables::Folded;
        let mut clauses = chain
            .clauses
            .iter()
            .enumerate()
            .filter(|it| !(is_folded && it.1.is_routine))
            .peekable();
        if let (None, [first, ..]) = (clauses.peek(), &chain.clauses[..]) {
            return self.node_after(&[], first.condition.span);
        }
        let mut after = Ends::new();
        for (index, clause) in clauses {
            let when_false = self.condition(&clause.condition, clause.keyword);
            let first_node = self.graph.nodes.len();
            self.nested_arm(&clause.body);
            if index + 1 == chain.clauses.len()
                && chain.guard().is_some()
                && let [jump] = &mut self.graph.nodes[first_node..]
            {
                jump.guard = true;
            }
            after.append(&mut self.ends);
            self.ends = when_false;
        }
        if let Some(otherwise) = &chain.otherwise {
            self.nested_arm(otherwise);
        }
        self.ends.append(&mut after);
    }

    fn repeat(&mut self, repeat: &'f Loop, labels: Vec<&'f str>) {
        if let Some(setup) = &repeat.setup {
            self.step(setup);
        }
        if repeat.body_first && self.entry_wanted {
            self.entry_wanted = false;
        } else {
            self.ensure_entry();
        }
        let head = self.graph.nodes.len();
        let mut when_false = Ends::new();
        if !repeat.body_first {
            when_false = self.condition(&repeat.condition, repeat.keyword);
        }
        let first_jump = self.enter(Target::Loop(labels));
        self.nested_arm(&repeat.body);
        self.land(first_jump, true);
        if let Some(update) = &repeat.update {
            self.step(update);
        }
        if repeat.body_first {
            when_false = self.condition(&repeat.condition, repeat.keyword);
        }
        for (from, arc) in std::mem::replace(&mut self.ends, when_false) {
            self.graph.arcs.push((from, head, Arc { repeats: Some(repeat.keyword), ..arc }));
        }
        let finished = take(&mut self.ends);
        self.leave(first_jump);
        let broken_off = std::mem::replace(&mut self.ends, finished);
        repeat.otherwise.iter().for_each(|it| self.statement(it));
        self.ends.extend(broken_off);
    }

    fn switch(&mut self, switch: &'f Switch) {
        self.step(&switch.selector);
        let Some((first_selector, _)) = self.ends.pop() else { return };
        // After an arm that is only a guard, nothing selects but that guard's false arcs.
        let mut selector = Some(first_selector);
        let arms: Vec<&Arm> = match self.tables {
            Tables::Whole => switch.arms.iter().collect(),
            Tables::Folded => switch.folded_arms(),
        };
        let first_jump = self.enter(Target::Switch(switch.left_by));
        let outer_ending = self.arm_ending;
        let (mut after, mut falling) = (Ends::new(), Ends::new());
        for arm in &arms {
            let keyword = arm.keywords.first().copied().unwrap_or(switch.keyword);
            if selector.is_none() && !arm.takes_all {
                self.node_after(&[], switch.selector.span);
                selector = self.ends.pop().map(|end| end.0);
            }
            self.ends.extend(selector.map(|node| fork(node, keyword, Outcome::Selected)));
            selector = selector.filter(|_| !arm.is_only_a_guard());
            let refused =
                arm.guard.as_ref().map(|(keyword, guard)| self.condition(guard, *keyword));
            self.ends.append(&mut falling);
            self.arm_ending = Some(arm.body.last().span);
            self.nested_arm(&arm.body);
            if arm.falls_through { &mut falling } else { &mut after }.append(&mut self.ends);
            self.ends = refused.unwrap_or_default();
        }
        self.arm_ending = outer_ending;
        if !switch.exhaustive || arms.is_empty() {
            self.ends.extend(selector.map(|node| fork(node, switch.keyword, Outcome::Unmatched)));
        }
        self.ends.extend(falling.into_iter().chain(after));
        self.leave(first_jump);
    }

    fn attempt(&mut self, attempt: &'f Try) {
        self.step(&attempt.head);
        let Some((head, _)) = self.ends.pop() else { return };
        let first_jump = self.jumps.len();
        self.ends.push(match attempt.catches.is_empty() {
            true => (head, Arc::default()),
            false => fork(head, attempt.keyword, Outcome::Tried),
        });
        self.arm(&attempt.body);
        attempt.otherwise.iter().for_each(|otherwise| self.statement(otherwise));
        let mut after = take(&mut self.ends);
        for (keyword, body) in &attempt.catches {
            self.ends.push(fork(head, *keyword, Outcome::Caught));
            self.nested_arm(body);
            after.append(&mut self.ends);
        }
        self.ends = after;

        let Some(finally) = &attempt.finally else { return };
        if !self.ends.is_empty() {
            self.statement(finally);
        } else if self.jumps.len() > first_jump
            && let Some(mut jump) = self.jumps.pop()
        {
            self.ends = jump.ends;
            self.statement(finally);
            jump.ends = take(&mut self.ends);
            self.jumps.extend((!jump.ends.is_empty()).then_some(jump));
        }
    }

    fn jump(&mut self, jump: &'f Jump, span: Span) {
        self.node_after(&jump.branches, span);
        let label = jump.label.as_deref();
        if let (JumpKind::Goto, Some(label)) = (jump.kind, label) {
            return self.goto(label, span);
        }
        let target = self.targets.iter().rposition(|target| match (jump.kind, target) {
            (JumpKind::Break, Target::Label(name)) => label == Some(name),
            (JumpKind::Break, Target::Loop(_)) => label.is_none(),
            (JumpKind::Continue, Target::Loop(names)) => label.is_none_or(|it| names.contains(&it)),
            (kind, Target::Switch(left_by)) => *left_by == Some(kind) && label.is_none(),
            _ => false,
        });
        let ends_arm =
            jump.kind == JumpKind::Break && label.is_none() && self.arm_ending == Some(span);
        let penalized = matches!(jump.kind, JumpKind::Break | JumpKind::Continue) && !ends_arm;
        let (continues, ends) = (jump.kind == JumpKind::Continue, take(&mut self.ends));
        if !ends.is_empty() {
            let is_conditional = jump.is_conditional;
            self.jumps.push(PendingJump { target, continues, penalized, is_conditional, ends });
        }
    }

    /// Places a condition. Its true arcs stay in `ends`, and its false arcs are returned.
    fn condition(&mut self, condition: &'f Expr, keyword: Keyword) -> Ends {
        recurse(|| match &condition.kind {
            ExprKind::Not(operand) => {
                let when_false = self.condition(operand, keyword);
                std::mem::replace(&mut self.ends, when_false)
            }
            ExprKind::Routine(inner) => self.condition(inner, keyword),
            ExprKind::Logic(logic, _, operands) => {
                let decided = self.short_circuit(*logic, operands, |_| keyword);
                match logic {
                    Logic::And => decided,
                    Logic::Or => std::mem::replace(&mut self.ends, decided),
                }
            }
            _ => {
                self.node_after(std::slice::from_ref(condition), condition.span);
                let Some((test, _)) = self.ends.pop() else { return Ends::new() };
                self.ends.push(fork(test, keyword, Outcome::True));
                vec![fork(test, keyword, Outcome::False)]
            }
        })
    }

    /// Tests the operands in turn. Returns the arcs on which one of them decides the result.
    fn short_circuit(
        &mut self,
        logic: Logic,
        operands: &'f [Expr],
        keyword: impl Fn(&Expr) -> Keyword,
    ) -> Ends {
        let mut decided = Ends::new();
        for operand in operands {
            let mut deciding = self.condition(operand, keyword(operand));
            if logic == Logic::Or {
                std::mem::swap(&mut deciding, &mut self.ends);
            }
            decided.append(&mut deciding);
        }
        decided
    }

    fn value(&mut self, value: &'f Expr) {
        let mut inner = value;
        while let ExprKind::Not(operand) = &inner.kind {
            inner = operand;
        }
        match &inner.kind {
            ExprKind::Plain(branches) => self.node_after(branches, value.span),
            ExprKind::Routine(_) if self.tables == Tables::Folded => {
                self.node_after(&[], value.span)
            }
            _ => self.branches(inner),
        }
    }

    /// Places whatever branches inside `expression`.
    fn branches(&mut self, expression: &'f Expr) {
        recurse(|| match &expression.kind {
            ExprKind::Plain(inner) => inner.iter().for_each(|it| self.branches(it)),
            ExprKind::Routine(_) if self.tables == Tables::Folded => {}
            ExprKind::Not(operand) | ExprKind::Routine(operand) => self.branches(operand),
            ExprKind::Logic(logic, word, operands) => {
                let Some((last, tests)) = operands.split_last() else { return };
                let mut decided = self.short_circuit(*logic, tests, |it| operator(it, word));
                self.value(last);
                self.ends.append(&mut decided);
            }
            ExprKind::Choice(choice) => {
                let [condition, first, second] = &**choice;
                let when_false = self.condition(condition, operator(condition, "?"));
                self.depth += 1;
                self.value(first);
                let mut after = std::mem::replace(&mut self.ends, when_false);
                self.value(second);
                self.depth -= 1;
                self.ends.append(&mut after);
            }
            ExprKind::Switch(switch) => self.switch(switch),
            ExprKind::Stmt(statement) => self.statement(statement),
        });
    }

    fn nested_arm(&mut self, body: &'f Stmt) {
        self.depth += 1;
        self.arm(body);
        self.depth -= 1;
    }

    fn arm(&mut self, body: &'f Stmt) {
        let before = self.graph.nodes.len();
        self.statement(body);
        if self.graph.nodes.len() == before {
            self.node_after(&[], body.span);
        }
    }

    fn step(&mut self, step: &'f Step) {
        self.node_after(&step.branches, step.span);
    }

    fn node_after(&mut self, branches: &'f [Expr], code: Span) {
        branches.iter().for_each(|it| self.branches(it));
        if self.reachable() {
            self.ensure_entry();
            self.add_node(Some(code));
        }
    }

    fn reachable(&self) -> bool {
        !self.ends.is_empty() || self.graph.nodes.is_empty() || self.gotos.is_awaited
    }

    fn ensure_entry(&mut self) {
        if take(&mut self.entry_wanted) {
            self.add_node(None);
        }
    }

    fn add_node(&mut self, code: Option<Span>) {
        let node = self.graph.nodes.len();
        self.gotos.is_awaited = false;
        let depth = if code.is_some() { self.depth } else { 0 };
        self.graph.nodes.push(Node { code, depth, guard: false });
        self.graph.arcs.extend(self.ends.drain(..).map(|(from, arc)| (from, node, arc)));
        self.ends.push((node, Arc::default()));
    }

    /// Returns where the jumps from inside the target will start.
    fn enter(&mut self, target: Target<'f>) -> usize {
        self.targets.push(target);
        self.jumps.len()
    }

    fn leave(&mut self, first_jump: usize) {
        self.land(first_jump, false);
        self.targets.pop();
    }

    /// Leads here the jumps that continue, or else leave, the innermost target.
    fn land(&mut self, first_jump: usize, continues: bool) {
        let target = self.targets.len().checked_sub(1);
        let landing = |jump: &mut PendingJump| jump.target == target && jump.continues == continues;
        for jump in self.jumps.extract_if(first_jump.., landing) {
            let mark = |(from, arc): (usize, Arc)| {
                (from, Arc { jumps: arc.jumps || jump.penalized, ..arc })
            };
            self.ends.extend(jump.ends.into_iter().map(mark));
        }
    }
}

fn fork(from: usize, keyword: Keyword, outcome: Outcome) -> (usize, Arc) {
    (from, Arc { fork: Some((keyword, outcome)), ..Arc::default() })
}

/// An operator has no keyword to hover on, so it is known by the end of the operand before it.
fn operator(operand: &Expr, word: &'static str) -> Keyword {
    Keyword { span: Span::at(operand.span.end), word }
}
