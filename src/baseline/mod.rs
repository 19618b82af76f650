//! Which warnings are old news: accepted in a baseline file, or there at an earlier revision.

mod file;

use std::collections::BTreeMap;

pub use file::Baseline;

use crate::analysis::{Analysis, Function, Pair, Rule};

/// A function as it once was.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Record {
    pub identity: String,
    pub pair: Pair,
    pub folded_nu: u64,
    /// The figures that were warned about.
    pub drift: Option<u64>,
    pub nesting: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    New,
    Worse(Pair),
    Accepted,
}

impl Standing {
    /// The pair that a function had before it got worse.
    pub fn before(self) -> Option<Pair> {
        if let Standing::Worse(before) = self { Some(before) } else { None }
    }
}

pub struct Comparison {
    /// For each function of the analysis. It means something only for one that has warnings.
    pub standings: Vec<Standing>,
    /// The identities of the records that no warned function needs.
    pub unused: Vec<String>,
}

impl Record {
    pub fn of(function: &Function) -> Record {
        let warned =
            |rule| function.warnings.iter().find(|it| it.rule == rule).map(|it| it.figure.value);
        Record {
            identity: function.identity(),
            pair: function.pair(),
            folded_nu: function.measure.folded_nu,
            drift: warned(Rule::Drift),
            nesting: warned(Rule::Nesting),
        }
    }

    /// Whether `now` is no worse: no figure is higher or newly warned, and it has no more decisions
    /// unless a figure fell. A new loop can leave both figures as they were.
    fn covers(&self, now: &Record) -> bool {
        let same_figures = (now.drift, now.nesting) == (self.drift, self.nesting);
        now.drift <= self.drift
            && now.nesting <= self.nesting
            && !(same_figures && now.folded_nu > self.folded_nu)
    }

    fn size(&self) -> (u64, u64) {
        (self.drift.unwrap_or(0).saturating_add(self.nesting.unwrap_or(0)), self.folded_nu)
    }
}

pub fn compare(records: &[Record], analysis: &Analysis) -> Comparison {
    let warned = analysis.functions.iter().enumerate().filter(|(_, it)| !it.warnings.is_empty());
    compare_warned(
        records,
        warned.map(|(index, it)| (index, Record::of(it))),
        analysis.functions.len(),
    )
}

/// Lays a second comparison over `standings`. What either accepts is accepted.
pub fn accept_too(standings: &mut [Standing], others: Vec<Standing>) {
    for (standing, other) in standings.iter_mut().zip(others) {
        if *standing != Standing::Accepted && other != Standing::New {
            *standing = other;
        }
    }
}

/// Each record accepts one of the `warned`, which are given by their index among all `functions`.
/// Among functions of one identity, order does not matter.
pub fn compare_warned(
    records: &[Record],
    warned: impl Iterator<Item = (usize, Record)>,
    functions: usize,
) -> Comparison {
    let mut free: BTreeMap<&str, Vec<&Record>> = BTreeMap::new();
    for record in records {
        free.entry(&record.identity).or_default().push(record);
    }
    free.values_mut().for_each(|group| group.sort_by_key(|record| record.size()));
    let mut warned: Vec<(usize, Record)> = warned.collect();
    warned.sort_by_key(|(_, now)| std::cmp::Reverse(now.size()));

    let mut standings = vec![Standing::New; functions];
    // Unchanged functions go first, so that a changed one cannot take their records.
    let tests: [fn(&Record, &Record) -> bool; 2] = [|then, now| then == now, Record::covers];
    for accepts in tests {
        warned.retain(|(index, now)| {
            let Some(group) = free.get_mut(now.identity.as_str()) else { return true };
            let Some(found) = group.iter().position(|then| accepts(then, now)) else { return true };
            group.remove(found);
            standings[*index] = Standing::Accepted;
            false
        });
    }
    for (index, now) in warned {
        if let Some(then) = free.get_mut(now.identity.as_str()).and_then(Vec::pop) {
            standings[index] = Standing::Worse(then.pair);
        }
    }
    Comparison {
        standings,
        unused: free.into_values().flatten().map(|it| it.identity.clone()).collect(),
    }
}
