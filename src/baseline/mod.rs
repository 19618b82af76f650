//! Which warnings are old news: accepted in a baseline file, or there at an earlier revision.

mod file;
mod former;
mod identity;
mod record;

pub use file::Baseline;
pub use identity::take_moved;
pub use record::{Record, RecordKind};

use crate::analysis::Pair;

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

    /// What either of two comparisons accepts is accepted.
    pub fn or(self, other: Standing) -> Standing {
        if self == Standing::Accepted || other == Standing::New { self } else { other }
    }
}

/// How the records of one file stand against those that it had.
pub struct Comparison {
    /// For each record of now. It means something only for one that is flagged.
    pub standings: Vec<Standing>,
    /// For each record of now, the index of the one that it was.
    pub origins: Vec<Option<usize>>,
    /// The flagged records whose functions are no longer in the file, and may have moved to another.
    pub gone: Vec<Record>,
    /// The records that nothing flagged needs.
    pub unused: Vec<Record>,
}

pub fn compare(then: &[Record], now: &[Record]) -> Comparison {
    let mut origins = identity::origins(then, now);
    let gone = identity::follow_bodies(then, now, &mut origins);
    former::add_origins(then, now, &mut origins);

    let mut is_used = vec![false; then.len()];
    let mut standings = vec![Standing::New; now.len()];
    for (index, record) in now.iter().enumerate().filter(|(_, record)| record.is_flagged()) {
        let Some(origin) = origins[index] else { continue };
        is_used[origin] = true;
        let before = &then[origin].figures;
        standings[index] = if before.covers(&record.figures) {
            Standing::Accepted
        } else {
            Standing::Worse(before.pair)
        };
    }
    let unused =
        then.iter().zip(is_used).filter(|(record, is_used)| record.is_flagged() && !is_used);
    Comparison {
        standings,
        origins,
        gone,
        unused: unused.map(|(record, _)| record.clone()).collect(),
    }
}

/// The standings against a file's own past, and against the functions that have `departed` from others.
pub fn standings(then: &[Record], departed: &[Record], now: &[Record]) -> Vec<Standing> {
    let mut departed = departed.to_vec();
    let mut standings = compare(then, now).standings;
    for (standing, record) in standings.iter_mut().zip(now) {
        if *standing != Standing::Accepted && take_moved(&mut departed, record).is_some() {
            *standing = Standing::Accepted;
        }
    }
    standings
}
