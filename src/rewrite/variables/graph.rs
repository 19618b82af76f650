//! The paths between a function's accesses to its variables, and what holds along them.

use fixedbitset::FixedBitSet;

use super::{Access, Effect, Variable};
use crate::flow::{Destination, If, Jumps, Loop, Stmt, StmtKind, Switch, Try};
use crate::limits::recurse;
use crate::rewrite::tokens::Tokens;
use crate::text::Span;

pub type PointId = usize;

/// One access, or the start of a statement.
pub struct Point {
    /// Its place in the code.
    pub at: usize,
    pub access: Option<Access>,
    pub next: Vec<PointId>,
    /// Where an exception goes from here, if not out of the function.
    pub handler: Option<PointId>,
}

/// The first point is the function's entry.
pub struct Graph {
    pub points: Vec<Point>,
}

/// Sets of variables, each for the moment before one point.
pub struct States {
    /// Their value may still be read.
    pub live: Vec<FixedBitSet>,
    pub maybe_set: Vec<FixedBitSet>,
    pub maybe_unset: Vec<FixedBitSet>,
}

impl Graph {
    pub fn of(flow: &Stmt, accesses: &[Access], tokens: &Tokens) -> Graph {
        let mut builder = Builder {
            accesses,
            tokens,
            jumps: Jumps::of(flow),
            points: Vec::new(),
            open_ends: Vec::new(),
            handler: None,
            cleanups: Vec::new(),
            waiting: Vec::new(),
        };
        builder.add(usize::MAX, None);
        builder.run(Span::new(0, flow.span.start));
        builder.statement(flow);
        builder.add(usize::MAX, None);
        Graph { points: builder.points }
    }

    pub fn states(&self, variables: &[Variable]) -> States {
        let mut all = FixedBitSet::with_capacity(variables.len());
        let none = all.clone();
        all.insert_range(..);
        let may_set = |access: &Access, set: &mut FixedBitSet| match access.effect {
            Effect::Clear if !access.is_captured => set.remove(access.variable),
            effect if effect.writes() => set.insert(access.variable),
            _ => {}
        };
        let may_unset = |access: &Access, set: &mut FixedBitSet| match access.effect {
            Effect::Clear => set.insert(access.variable),
            Effect::Write | Effect::Bind | Effect::Update if !access.is_captured => {
                set.remove(access.variable)
            }
            _ => {}
        };
        States {
            live: self.live(&none),
            maybe_set: self.forward(none, may_set),
            maybe_unset: self.forward(all, may_unset),
        }
    }

    /// Whether each point can be reached from one of `starts`.
    pub fn reached_from(&self, mut starts: Vec<PointId>) -> Vec<bool> {
        let mut reached = vec![false; self.points.len()];
        while let Some(id) = starts.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                starts.extend(self.points[id].next.iter().chain(&self.points[id].handler));
            }
        }
        reached
    }

    fn live(&self, none: &FixedBitSet) -> Vec<FixedBitSet> {
        let mut live = vec![none.clone(); self.points.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (id, point) in self.points.iter().enumerate().rev() {
                let set = point.live_before(&live, none);
                has_changed |= set != live[id];
                live[id] = set;
            }
        }
        live
    }

    /// Carries a set from the entry along every path, as `step` changes it at each access.
    fn forward(
        &self,
        entry: FixedBitSet,
        step: impl Fn(&Access, &mut FixedBitSet),
    ) -> Vec<FixedBitSet> {
        let mut sets = vec![FixedBitSet::with_capacity(entry.len()); self.points.len()];
        sets[0] = entry;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (id, point) in self.points.iter().enumerate() {
                let before = sets[id].clone();
                let mut after = before.clone();
                point.access.inspect(|access| step(access, &mut after));
                let normal = point.next.iter().map(|&next| (next, &after));
                let thrown = point.handler.into_iter().flat_map(|it| [(it, &before), (it, &after)]);
                for (next, set) in normal.chain(thrown) {
                    has_changed |= next <= id && !set.is_subset(&sets[next]);
                    sets[next].union_with(set);
                }
            }
        }
        sets
    }
}

impl Point {
    fn live_before(&self, live: &[FixedBitSet], none: &FixedBitSet) -> FixedBitSet {
        let mut set = none.clone();
        self.next.iter().for_each(|&next| set.union_with(&live[next]));
        self.handler.inspect(|&handler| set.union_with(&live[handler]));
        match self.access {
            Some(access) if access.effect.reads() => set.insert(access.variable),
            Some(access) if access.effect.replaces() && !access.is_captured => {
                set.remove(access.variable)
            }
            _ => {}
        }
        // The exception may also come before the write.
        self.handler.inspect(|&handler| set.union_with(&live[handler]));
        set
    }
}

struct Builder<'a> {
    accesses: &'a [Access],
    tokens: &'a Tokens<'a>,
    jumps: Jumps,
    points: Vec<Point>,
    /// The points from which control goes on to the next one that is added.
    open_ends: Vec<PointId>,
    handler: Option<PointId>,
    /// Each `try` around the current point that has a `finally`, with that block.
    cleanups: Vec<[Span; 2]>,
    /// The jumps whose destination is not built yet.
    waiting: Vec<(Destination, PointId)>,
}

impl<'a> Builder<'a> {
    fn statement(&mut self, statement: &Stmt) {
        let span = statement.span;
        if !matches!(statement.kind, StmtKind::Block(_)) {
            self.add(span.start, None);
        }
        recurse(|| match &statement.kind {
            StmtKind::Block(statements) => statements.iter().for_each(|it| self.statement(it)),
            StmtKind::If(chain) => self.chain(span, chain),
            StmtKind::Loop(repeat) => self.repeat(span, repeat),
            StmtKind::Switch(switch) => self.switch(span, switch),
            StmtKind::Try(attempt) => self.attempt(span, attempt),
            StmtKind::Locked(_, body) => self.locked(span, body),
            StmtKind::Labelled(_, body) => self.statement(body),
            StmtKind::Jump(_) => self.jump(statement),
            StmtKind::Simple(_) | StmtKind::Value(_) => self.run(span),
        });
        self.arrive(Destination::After(span));
    }

    fn chain(&mut self, span: Span, chain: &If) {
        let mut ends = Vec::new();
        let mut done = span.start;
        for clause in &chain.clauses {
            self.run(Span::new(done, clause.body.span.start));
            let failed = self.open_ends.clone();
            self.statement(&clause.body);
            ends.append(&mut self.open_ends);
            self.open_ends = failed;
            done = clause.body.span.end;
        }
        chain.otherwise.iter().for_each(|body| self.statement(body));
        self.open_ends.extend(ends);
    }

    fn repeat(&mut self, span: Span, repeat: &Loop) {
        let body = repeat.body.span;
        let condition = repeat.condition.span;
        let test_start = repeat.setup.as_ref().map_or(span.start, |setup| setup.span.end);
        let test = Span::new(test_start, condition.end.min(body.start));
        self.run_without_bindings(Span::new(span.start, test.start));
        let head = self.add(span.start, None);
        self.run_without_bindings(test);
        let mut finished = self.open_ends.clone();
        self.bind(Span::new(span.start, body.start));
        self.statement(&repeat.body);
        self.arrive(Destination::NextRound(span));
        if repeat.body_first {
            self.run(Span::new(body.end, span.end));
            finished = self.open_ends.clone();
        } else {
            self.run_without_bindings(Span::new(test.end, body.start));
        }
        self.link_to(head);
        let is_endless = matches!(self.tokens.within(condition), [only] if matches!(only.text, "true" | "True" | "1"));
        self.open_ends = if is_endless { Vec::new() } else { finished };
        repeat.otherwise.iter().for_each(|body| self.statement(body));
    }

    fn switch(&mut self, span: Span, switch: &Switch) {
        let mut done = switch.arms.first().map_or(span.end, |arm| {
            arm.keywords.first().map_or(arm.body.span.start, |it| it.span.start)
        });
        self.run(Span::new(span.start, done));
        // Any label may be tried before any arm runs, since `default` need not stand last.
        let mut labels = Vec::new();
        for arm in &switch.arms {
            labels.push(Span::new(done, arm.body.span.start));
            done = arm.body.span.end;
        }
        labels.iter().for_each(|&label| self.run_perhaps(label));
        let unmatched = self.open_ends.clone();
        let mut ends = if switch.exhaustive { Vec::new() } else { unmatched.clone() };
        let mut falling = Vec::new();
        for (arm, label) in switch.arms.iter().zip(labels) {
            self.open_ends = unmatched.clone();
            self.bind(label);
            self.open_ends.append(&mut falling);
            self.statement(&arm.body);
            let goes_to = if arm.falls_through { &mut falling } else { &mut ends };
            goes_to.append(&mut self.open_ends);
        }
        self.open_ends = [ends, falling].concat();
    }

    fn attempt(&mut self, span: Span, attempt: &Try) {
        let outer_handler = self.handler;
        if let Some(cleanup) = &attempt.finally {
            self.cleanups.push([span, cleanup.span]);
            self.handler = Some(self.cleanup_after_exception(span, cleanup.span));
        }
        let cleanup_handler = self.handler;
        let caught = self.add_apart(span.start);
        self.handler = Some(caught);
        self.run(Span::new(span.start, attempt.body.span.start));
        self.statement(&attempt.body);
        self.handler = cleanup_handler;
        attempt.otherwise.iter().for_each(|body| self.statement(body));
        let mut ends = std::mem::take(&mut self.open_ends);
        for (keyword, body) in &attempt.catches {
            self.open_ends = vec![caught];
            self.run(Span::new(keyword.span.start, body.span.start));
            self.statement(body);
            ends.append(&mut self.open_ends);
        }
        self.open_ends = ends;
        self.handler = outer_handler;
        if let Some(cleanup) = &attempt.finally {
            self.cleanups.pop();
            self.statement(cleanup);
        }
    }

    /// The first point of a copy of `cleanup` that passes the exception on.
    fn cleanup_after_exception(&mut self, attempt: Span, cleanup: Span) -> PointId {
        let first = self.add_apart(attempt.start);
        let open_ends = std::mem::replace(&mut self.open_ends, vec![first]);
        self.run_copy(cleanup, attempt.start);
        self.open_ends = open_ends;
        first
    }

    /// A context manager of Python's may swallow an exception. Files and locks do not.
    fn locked(&mut self, span: Span, body: &Stmt) {
        let header = Span::new(span.start, body.span.start);
        self.run(header);
        let tokens = self.tokens.within(header);
        let is_harmless = |word: &str| word == "open" || word.to_lowercase().ends_with("lock");
        let is_with = tokens.iter().take(2).any(|token| token.text == "with");
        let holds_one = self.tokens.split(header, ",").len() == 1;
        if !is_with || holds_one && tokens.iter().any(|token| is_harmless(token.text)) {
            return self.statement(body);
        }
        let swallowed = self.add_apart(span.start);
        let outer_handler = self.handler.replace(swallowed);
        self.statement(body);
        self.handler = outer_handler;
        self.open_ends.push(swallowed);
    }

    fn jump(&mut self, statement: &Stmt) {
        self.run(statement.span);
        if let Some(destination) = self.jumps.destination(statement) {
            let target = match destination {
                Destination::After(target) | Destination::NextRound(target) => Some(target),
                _ => None,
            };
            for [attempt, cleanup] in self.cleanups.clone().into_iter().rev() {
                if target.is_none_or(|target| !attempt.contains(target)) {
                    self.run_copy(cleanup, attempt.start);
                }
            }
            self.waiting.extend(self.open_ends.iter().map(|&end| (destination, end)));
        }
        self.open_ends.clear();
    }

    fn arrive(&mut self, destination: Destination) {
        let arrived = self.waiting.extract_if(.., |jump| jump.0 == destination);
        self.open_ends.extend(arrived.map(|jump| jump.1));
    }

    fn run(&mut self, span: Span) {
        for &access in self.accesses_in(span) {
            self.add(access.at, Some(access));
        }
    }

    fn run_without_bindings(&mut self, span: Span) {
        for &access in self.accesses_in(span).iter().filter(|it| it.effect != Effect::Bind) {
            self.add(access.at, Some(access));
        }
    }

    fn bind(&mut self, header: Span) {
        for &access in self.accesses_in(header).iter().filter(|it| it.effect == Effect::Bind) {
            self.add(access.at, Some(access));
        }
    }

    /// Runs code that may be skipped in part.
    fn run_perhaps(&mut self, span: Span) {
        for &access in self.accesses_in(span) {
            self.add(access.at, Some(uncertain(access)));
        }
    }

    /// As [`run_perhaps`](Self::run_perhaps), with all points placed `at` one offset.
    fn run_copy(&mut self, span: Span, at: usize) {
        for &access in self.accesses_in(span) {
            self.add(at, Some(uncertain(access)));
        }
    }

    fn accesses_in(&self, span: Span) -> &'a [Access] {
        let count_before = |offset| self.accesses.partition_point(|access| access.at < offset);
        &self.accesses[count_before(span.start)..count_before(span.end)]
    }

    fn add(&mut self, at: usize, access: Option<Access>) -> PointId {
        let id = self.add_apart(at);
        self.points[id].access = access;
        self.link_to(id);
        self.open_ends.push(id);
        id
    }

    /// A point that nothing leads to yet.
    fn add_apart(&mut self, at: usize) -> PointId {
        self.points.push(Point { at, access: None, next: Vec::new(), handler: self.handler });
        self.points.len() - 1
    }

    fn link_to(&mut self, next: PointId) {
        for end in std::mem::take(&mut self.open_ends) {
            self.points[end].next.push(next);
        }
    }
}

fn uncertain(access: Access) -> Access {
    match access.effect {
        Effect::Write | Effect::Bind => Access { effect: Effect::MayWrite, ..access },
        _ => access,
    }
}
