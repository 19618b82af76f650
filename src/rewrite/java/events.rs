//! A graph of what happens to local variables, for liveness and definite assignment.
//!
//! It has every path that the rules of definite assignment allow (JLS chapter 16), and some more.
//! So "no path" can be trusted, and "a path" errs on the side of refusing.

use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;

/// An index into [`Facts::locals`](super::facts::Facts).
pub type LocalId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    /// A place that questions are asked about.
    Mark,
    Declare(LocalId),
    Read(LocalId),
    Write(LocalId),
}

/// The events of one statement are numbered in one stretch.
#[derive(Default)]
pub struct Events {
    pub events: Vec<Event>,
    successors: Vec<Vec<usize>>,
}

impl Events {
    pub fn add(&mut self, event: Event) -> usize {
        self.events.push(event);
        self.successors.push(Vec::new());
        self.events.len() - 1
    }

    pub fn link(&mut self, from: usize, to: usize) {
        self.successors[from].push(to);
    }

    pub fn all(&self) -> RangeInclusive<usize> {
        0..=self.events.len().saturating_sub(1)
    }

    /// The events `within` that can be reached from `starts` while `local` keeps its state.
    pub fn reached(
        &self,
        local: LocalId,
        starts: &[usize],
        within: &RangeInclusive<usize>,
    ) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.events.len());
        let mut pending = starts.to_vec();
        while let Some(at) = pending.pop() {
            if within.contains(&at) && self.events[at] != Event::Write(local) && !reached.put(at) {
                pending.extend(&self.successors[at]);
            }
        }
        reached
    }

    pub fn reads(&self, local: LocalId, among: &FixedBitSet) -> bool {
        among.ones().any(|at| self.events[at] == Event::Read(local))
    }

    /// Whether the value that `local` has at `starts` may be read.
    pub fn is_live(&self, local: LocalId, starts: &[usize]) -> bool {
        self.reads(local, &self.reached(local, starts, &self.all()))
    }
}
