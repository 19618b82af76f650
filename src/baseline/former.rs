//! The entries of a version 1 baseline, which match what they always did.

use super::record::{Record, RecordKind};

type Likeness<'a> = &'a dyn Fn(&Record, &Record) -> bool;

/// Each entry accepts one warned function of its identity. Among several, order does not matter.
pub fn add_origins(then: &[Record], now: &[Record], origins: &mut [Option<usize>]) {
    let mut free: Vec<usize> =
        (0..then.len()).filter(|&old| then[old].kind == RecordKind::Former).collect();
    free.sort_by_key(|&old| then[old].figures.size());
    let is_open = |&new: &usize| {
        now[new].kind == RecordKind::Function && now[new].is_flagged() && origins[new].is_none()
    };
    let mut open: Vec<usize> = (0..now.len()).filter(is_open).collect();
    open.sort_by_key(|&new| std::cmp::Reverse(now[new].figures.size()));

    let is_namesake = |old: &Record, new: &Record| old.former_identity == new.former_identity;
    let has_gone = |old: &Record| now.iter().all(|new| new.name() != old.former_identity);
    // Unchanged functions go first, so that a changed one cannot take their entries.
    let tests: [Likeness; 4] = [
        &|old, new| is_namesake(old, new) && old.figures == new.figures,
        &|old, new| is_namesake(old, new) && old.figures.covers(&new.figures),
        // Its parameters have changed, or its class was misread when the entry was written.
        &|old, new| {
            old.figures == new.figures
                && bare_name(old) == bare_name(new)
                && !bare_name(old).starts_with('(')
                && has_gone(old)
        },
        &is_namesake,
    ];
    for is_origin in tests {
        open.retain(|&new| {
            let found = free.iter().position(|&old| is_origin(&then[old], &now[new]));
            origins[new] = found.map(|at| free.remove(at));
            found.is_none()
        });
    }
}

fn bare_name(record: &Record) -> &str {
    let (name, _) = super::file::split_parameters(&record.former_identity);
    name.rsplit(['.', ':']).next().unwrap_or(name)
}
