//! Which function of now is which of before.
//!
//! A function is known by its place and name, with parameter types only to tell overloads apart,
//! and else by a body that is the same as that of a function which has gone. Where that leaves a
//! doubt it is new, since a gate must never pass what got worse.

use rustc_hash::FxHashMap;

use super::record::{Record, RecordKind};

/// For each record of `now`, the index of the one in `then` that has its place.
pub fn origins(then: &[Record], now: &[Record]) -> Vec<Option<usize>> {
    let mut origins = vec![None; now.len()];
    let earlier = by_place(then);
    for (place, new) in by_place(now) {
        let Some(old) = earlier.get(place) else { continue };
        let mut namesakes = Namesakes { then, now, old: old.clone(), new, pairs: Vec::new() };
        namesakes.pair_by_body(|old, new| old.signature() == new.signature());
        namesakes.pair_by_body(|_, _| true);
        namesakes.pair_in_order();
        for (old, new) in namesakes.pairs {
            origins[new] = Some(old);
        }
    }
    origins
}

/// Gives each flagged record that its origin does not accept the function that has gone from the
/// file with the same body, if there is one. Returns the others that have gone.
pub fn follow_bodies(
    then: &[Record],
    now: &[Record],
    origins: &mut [Option<usize>],
) -> Vec<Record> {
    let mut is_taken = vec![false; then.len()];
    origins.iter().flatten().for_each(|&origin| is_taken[origin] = true);
    let present = by_place(now);
    let has_gone = |old: &Record| {
        let namesakes = present.get(old.place.as_str()).into_iter().flatten();
        old.kind == RecordKind::Unreadable
            || namesakes.filter(|&&new| may_be_one(old, &now[new])).count() < old.twins.count
    };
    let mut gone: Vec<usize> = (0..then.len())
        .filter(|&old| !is_taken[old] && then[old].body.is_some() && has_gone(&then[old]))
        .collect();
    for (record, origin) in now.iter().zip(origins).filter(|(record, _)| record.body.is_some()) {
        let is_accepted = origin.is_some_and(|old| then[old].figures.covers(&record.figures));
        if !is_accepted && let Some(at) = gone.iter().position(|&old| has_moved(&then[old], record))
        {
            *origin = Some(gone.remove(at));
        }
    }
    gone.into_iter().map(|old| then[old].clone()).collect()
}

/// Takes from `gone` the record that has become `now`. Each accepts one function, so a copy is new.
pub fn take_moved(gone: &mut Vec<Record>, now: &Record) -> Option<Record> {
    let at = gone.iter().position(|old| has_moved(old, now))?;
    Some(gone.remove(at))
}

fn has_moved(old: &Record, new: &Record) -> bool {
    old.kind == new.kind
        && old.body.is_some()
        && old.body == new.body
        && old.figures.covers(&new.figures)
}

fn may_be_one(old: &Record, new: &Record) -> bool {
    old.signature() == new.signature() || !old.is_overloaded && !new.is_overloaded
}

fn by_place(records: &[Record]) -> FxHashMap<&str, Vec<usize>> {
    let mut places: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, record) in
        records.iter().enumerate().filter(|(_, it)| it.kind == RecordKind::Function)
    {
        places.entry(&record.place).or_default().push(index);
    }
    places
}

/// The functions of one place, before and now.
struct Namesakes<'r> {
    then: &'r [Record],
    now: &'r [Record],
    /// The indices of those that have no partner yet.
    old: Vec<usize>,
    new: Vec<usize>,
    pairs: Vec<(usize, usize)>,
}

impl Namesakes<'_> {
    fn pair_by_body(&mut self, may_pair: fn(&Record, &Record) -> bool) {
        self.new.retain(|&new| {
            let record = &self.now[new];
            let is_same = |old: &Record| {
                old.body.is_some() && old.body == record.body && may_pair(old, record)
            };
            let partner =
                record.body.and_then(|_| self.old.iter().position(|&old| is_same(&self.then[old])));
            self.pairs.extend(partner.map(|at| (self.old.remove(at), new)));
            partner.is_none()
        });
    }

    /// Twins are told apart by their order, but only while none came or went.
    fn pair_in_order(&mut self) {
        let paired_then: Vec<&Record> = self.pairs.iter().map(|pair| &self.then[pair.0]).collect();
        let paired_now: Vec<&Record> = self.pairs.iter().map(|pair| &self.now[pair.1]).collect();
        let mut waiting: FxHashMap<(usize, usize), Vec<usize>> = FxHashMap::default();
        for &old in &self.old {
            waiting.entry(rank(&self.then[old], &paired_then)).or_default().push(old);
        }
        for &new in &self.new {
            let Some(candidates) = waiting.get_mut(&rank(&self.now[new], &paired_now)) else {
                continue;
            };
            let partner =
                candidates.iter().position(|&old| may_be_one(&self.then[old], &self.now[new]));
            self.pairs.extend(partner.map(|at| (candidates.remove(at), new)));
        }
    }
}

/// The index of a record among its twins and their count, both without those that are `paired`.
fn rank(record: &Record, paired: &[&Record]) -> (usize, usize) {
    let twins = paired.iter().filter(|other| other.signature() == record.signature());
    let earlier = twins.clone().filter(|other| other.twins.index < record.twins.index).count();
    (record.twins.index.saturating_sub(earlier), record.twins.count.saturating_sub(twins.count()))
}
