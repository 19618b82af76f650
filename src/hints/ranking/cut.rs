//! The features of an extraction.

use std::ops::Range;

use super::{Features, Profile, flag, log};
use crate::flow::{Part, Stmt, StmtKind};
use crate::hints::places::{List, Piece};
use crate::hints::reading::Reading;
use crate::rewrite::{Code, Crossing, Region, Variable};
use crate::text::Span;

/// One run of statements that could become a function.
pub struct Candidate<'a, 'c> {
    pub code: &'a Code<'c>,
    pub profile: &'a Profile,
    pub list: &'a List<'c>,
    pub reading: &'a Reading<'c>,
    pub range: Range<usize>,
    pub piece: Piece,
    pub region: &'a Region,
    pub crossing: &'a Crossing,
    /// The weight of the heaviest other branch of the same construct that stays.
    pub sibling_weight: usize,
    /// The code of all the runs that leave together with it, and how many they are.
    pub hull: Span,
    pub runs: usize,
}

pub fn features(cut: &Candidate) -> Features {
    [size(cut), shape(cut), edges(cut), variables(cut), exits(cut)].concat()
}

fn size(cut: &Candidate) -> Features {
    let Candidate { profile, hull, .. } = *cut;
    let whole = cut.code.flow.span;
    let span = cut.region.span;
    let lines = profile.lines(span);
    let line_share = lines as f64 / profile.lines(whole) as f64;
    let weight_share = profile.weight(hull) as f64 / profile.weight(whole).max(1) as f64;
    let (level, deepest) = profile.depths(span);
    let (_, greatest_depth) = profile.depths(whole);
    let others = cut.code.flow.statements().iter().filter(|other| !other.span.overlaps(span));
    let rival = others.map(|other| profile.weight(other.span)).max().unwrap_or(0);
    let depth_left = profile.greatest_depth_outside(hull);
    vec![
        ("constant", 1.0),
        ("lines", log(lines)),
        ("lines squared", log(lines).powi(2)),
        ("lines of the function", log(profile.lines(whole))),
        ("lines that stay", log(profile.lines(whole).saturating_sub(lines))),
        ("share of the lines", line_share),
        ("share of the lines squared", line_share.powi(2)),
        ("share of the weight", weight_share),
        ("share of the weight squared", weight_share.powi(2)),
        ("weight of the function", log(profile.weight(whole))),
        ("weight that stays", log(profile.weight(whole).saturating_sub(profile.weight(span)))),
        (
            "weight of the heaviest other part",
            rival as f64 / (rival + profile.weight(span)).max(1) as f64,
        ),
        ("decisions", log(profile.decisions(span))),
        ("holds the deepest code", flag(deepest == greatest_depth)),
        ("levels that the function loses", greatest_depth.saturating_sub(depth_left).min(3) as f64),
        ("levels inside", (deepest - level).min(4) as f64),
        ("stands at the top level", flag(cut.list.owner.is_none())),
        ("levels around", level.min(3) as f64),
        ("holds a loop", flag(profile.has_loop(span))),
    ]
}

fn shape(cut: &Candidate) -> Features {
    let Candidate { profile, reading, range, piece, .. } = cut;
    let span = cut.region.span;
    let deciding = cut.list.decisions[range.clone()].iter().filter(|&&count| count > 0).count();
    let is_branch = matches!(piece, Piece::Branch | Piece::Arm);
    let sibling_share =
        cut.sibling_weight as f64 / (cut.sibling_weight + profile.weight(span)).max(1) as f64;
    let list_span = cut.list.span(0..cut.list.statements.len()).unwrap_or(span);
    let share_of_block = profile.lines(span) as f64 / profile.lines(list_span) as f64;
    let is_nested = cut.list.owner.is_some();
    let nested_share = if is_nested { share_of_block } else { 0.0 };
    vec![
        ("statements", log(range.len())),
        ("deciding statements", log(deciding)),
        ("is one statement", flag(range.len() == 1)),
        ("is a whole branch", flag(is_branch)),
        ("is a whole loop body", flag(*piece == Piece::LoopBody)),
        ("is a whole block", flag(*piece == Piece::Block)),
        ("is a loop", flag(*piece == Piece::Loop)),
        ("is a try", flag(*piece == Piece::Construct("try"))),
        ("is a switch", flag(*piece == Piece::Construct("switch"))),
        (
            "is an if that wraps it all",
            flag(range.len() == 1 && is_lone_if(&cut.list.statements[range.start])),
        ),
        ("share of a nested block", nested_share),
        ("share of a nested block squared", nested_share.powi(2)),
        ("statements times that share", log(range.len()) * nested_share),
        ("deciding statements at the top level", if is_nested { 0.0 } else { log(deciding) }),
        ("weight of a sibling branch", sibling_share),
        ("is several branches", flag(cut.runs > 1)),
        ("has a twin", if cut.runs > 1 { 0.0 } else { profile.twin_share(span) }),
        ("is all twins", if cut.runs > 1 { profile.twin_share(span) } else { 0.0 }),
        ("splits a ladder", flag(reading.splits_ladder(range))),
        (
            "bundles unrelated statements",
            flag(!piece.is_whole_list() && range.len() > 1 && reading.is_unrelated(range)),
        ),
        ("has a name", flag(cut.region.name.is_some())),
    ]
}

fn edges(cut: &Candidate) -> Features {
    let Candidate { reading, range, list, .. } = cut;
    let layout = &cut.code.layout;
    let has_comment_above =
        |statement: &Stmt| layout.with_comments(statement.span).start < statement.span.start;
    let inner_breaks = (range.start + 1..range.end).filter(|&gap| reading.is_set_off(gap)).count();
    let is_plain = |index: usize| {
        list.decisions[index] == 0 && !matches!(list.statements[index].kind, StmtKind::Jump(_))
    };
    let leading = range.clone().take_while(|&index| is_plain(index)).count();
    let trailing = range.clone().rev().take_while(|&index| is_plain(index)).count();
    let is_part = !cut.piece.is_whole_list();
    vec![
        ("follows a comment", flag(has_comment_above(&list.statements[range.start]))),
        ("starts a paragraph", flag(reading.is_set_off(range.start))),
        ("ends a paragraph", flag(reading.is_set_off(range.end))),
        (
            "lines if it ends a paragraph",
            flag(reading.is_set_off(range.end)) * log(cut.profile.lines(cut.region.span)),
        ),
        ("starts its block", flag(is_part && range.start == 0)),
        ("ends its block", flag(is_part && range.end >= list.body_length())),
        ("paragraphs inside", if is_part { log(inner_breaks) } else { 0.0 }),
        ("plain statements first", if is_part { log(leading) } else { 0.0 }),
        ("plain statements last", if is_part { log(trailing) } else { 0.0 }),
        (
            "stands among calls",
            flag(reading.is_call(range.start.wrapping_sub(1)) || reading.is_call(range.end)),
        ),
    ]
}

fn variables(cut: &Candidate) -> Features {
    let Candidate { crossing, code, .. } = *cut;
    let span = cut.region.span;
    let all = &code.variables.all;
    let inputs: Vec<_> = crossing
        .inputs
        .iter()
        .map(|&id| &all[id])
        .filter(|it| !matches!(it.name, "self" | "cls"))
        .collect();
    let round_trips =
        crossing.results.iter().filter(|result| crossing.inputs.contains(result)).count();
    let first = cut.list.statements[cut.range.start].span;
    let previous = cut
        .list
        .statements
        .get(cut.range.start.wrapping_sub(1))
        .filter(|it| !Part::Stmt(it).decides());
    let is_set_just_before = |variable: &&Variable| {
        previous.is_some_and(|it| variable.inside(it.span).any(|access| access.effect.writes()))
    };
    let uses_previous = inputs.iter().any(is_set_just_before);
    let only_result = match crossing.results[..] {
        [only] => Some(&all[only]),
        _ => None,
    };
    let is_built = only_result
        .is_some_and(|result| first.contains(result.declared) && result.inside(span).count() > 1);
    vec![
        ("parameters", inputs.len().min(8) as f64),
        ("parameters past three", inputs.len().saturating_sub(3).min(5) as f64),
        (
            "parameters that are locals",
            inputs.iter().filter(|input| !input.is_parameter).count().min(6) as f64,
        ),
        ("variables that leave with it", log(crossing.own.len())),
        ("has no result", flag(crossing.results.is_empty())),
        ("results past the first", crossing.results.len().saturating_sub(1).min(3) as f64),
        ("results that also go in", round_trips.min(3) as f64),
        ("declares and fills its result", flag(is_built)),
        ("uses what is set just before", flag(uses_previous)),
    ]
}

fn exits(cut: &Candidate) -> Features {
    let region = cut.region;
    let is_disguised =
        |jump: &Span| jump.end < region.span.end && !cut.code.source(*jump).starts_with("return");
    let stops_short = matches!(&cut.list.statements[cut.range.end..], [Stmt { kind: StmtKind::Jump(jump), .. }] if jump.has_value);
    vec![
        ("always returns", flag(region.always_returns())),
        ("throws", flag(cut.code.tokens.has_any(region.span, "throw raise"))),
        ("hands on errors", flag(region.passes_errors)),
        ("turns a break into a return", flag(region.rejoining().iter().any(is_disguised))),
        ("stops short of its return", flag(stops_short)),
        (
            "is the rest of the function",
            flag(cut.list.owner.is_none() && cut.range.end == cut.list.statements.len()),
        ),
    ]
}

fn is_lone_if(statement: &Stmt) -> bool {
    matches!(&statement.kind, StmtKind::If(chain) if chain.clauses.len() == 1 && chain.otherwise.is_none())
}
