//! While a function is broken, it keeps its last good measure.

use rustc_hash::FxHashMap;

use super::{Analysis, Function};
use crate::outline::Broken;
use crate::text::{Difference, Span};

/// The functions of `previous` that now lie in broken code, at their new places.
pub fn survivors(previous: &Analysis, current: &Analysis, broken: &[Broken]) -> Vec<Function> {
    let difference = Difference::between(previous.text.as_str(), current.text.as_str());
    let mut broken: Vec<&Broken> = broken.iter().collect();
    broken.sort_by_key(|broken| broken.span.start);
    let mut named: FxHashMap<(&str, &str), Vec<&Broken>> = FxHashMap::default();
    for &piece in broken.iter().rev() {
        if let Some((name, _)) = &piece.name {
            named.entry((&piece.container, name)).or_default().push(piece);
        }
    }
    let mut taken: rustc_hash::FxHashSet<usize> =
        current.functions.iter().map(|it| it.name_span.start).collect();
    let mut measured: FxHashMap<_, usize> = FxHashMap::default();
    for function in &current.functions {
        *measured.entry(signature(function)).or_default() += 1;
    }

    let (mut survivors, mut touched) = (Vec::new(), Vec::new());
    for function in &previous.functions {
        let Some(name_span) = difference.follow(function.name_span) else {
            touched.push(function);
            continue;
        };
        let before = &broken[..broken.partition_point(|it| it.span.start <= name_span.start)];
        if taken.contains(&name_span.start) {
            measured
                .entry(signature(function))
                .and_modify(|count| *count = count.saturating_sub(1));
        } else if let Some(piece) =
            before.iter().rev().take(8).find(|it| it.span.contains(name_span))
        {
            taken.insert(name_span.start);
            survivors.push(moved(function, name_span, piece, current));
        }
    }
    // One difference spans all of several edits, so the functions inside it are found by name.
    for function in touched {
        if let Some(count) = measured.get_mut(&signature(function)).filter(|count| **count > 0) {
            *count -= 1;
            continue;
        }
        let Some(pieces) = named.get_mut(&(&*function.container, function.name())) else {
            continue;
        };
        while let Some(piece) = pieces.pop() {
            if let Some((_, name_span)) = piece.name
                && taken.insert(name_span.start)
            {
                survivors.push(moved(function, name_span, piece, current));
                break;
            }
        }
    }
    survivors
}

fn signature(function: &Function) -> (&str, &str, &str) {
    (&function.container, function.name(), &function.definition().parameters)
}

fn moved(function: &Function, name_span: Span, piece: &Broken, current: &Analysis) -> Function {
    let mut stale = function.clone();
    let is_the_piece = piece.name.as_ref().is_some_and(|name| name.1 == name_span);
    stale.span = if is_the_piece { piece.span } else { name_span };
    (stale.name_span, stale.stale) = (name_span, true);
    // A suppression in the broken code cannot be read, so what was silent stays silent.
    let warnings = function.measure.warnings(&current.metric);
    stale.findings =
        warnings.filter(|new| function.findings.iter().any(|old| old.rule == new.rule)).collect();
    stale
}
