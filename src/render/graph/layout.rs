//! Blocks in source order, indented by depth, with arcs in lanes: forward on the right, back on
//! the left. The picture then matches the code beside it, and no layout engine is needed.

use std::collections::BTreeMap;

use super::{Row, arcs, rows};
use crate::analysis::Picture;
use crate::cfg::{Arc, Outcome};

pub const ROW_HEIGHT: usize = 15;
/// Of a character of code, in tenths.
const CHARACTER_WIDTH: usize = 73;
const INDENT: usize = 12;
const MAX_DEPTH: usize = 10;
const GAP: usize = 20;
const LANE: usize = 10;
const MARGIN: usize = 8;
/// Between the blocks and the first lane: room for a label.
const STUB: usize = 22;

pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub blocks: Vec<Box>,
    /// In the order of the arcs, the virtual one last.
    pub routes: Vec<Route>,
    /// The width of the column of line numbers.
    pub gutter: usize,
}

pub struct Box {
    pub left: usize,
    pub right: usize,
    pub top: usize,
    pub bottom: usize,
    pub rows: Vec<Row>,
}

pub struct Route {
    pub arc: Option<Arc>,
    /// SVG path data.
    pub path: String,
    pub label_at: (usize, usize),
}

impl Layout {
    pub fn of(picture: &Picture) -> Layout {
        let arcs: Vec<_> = arcs(picture).collect();
        // Arcs into one block share a lane, and so do the arcs out of one selector.
        let bundle = |&(from, to, arc): &(usize, usize, Option<Arc>)| match arc
            .and_then(|it| it.fork)
        {
            Some((_, Outcome::Selected | Outcome::Unmatched | Outcome::Caught)) if from < to => {
                (from, true)
            }
            _ => (to, arc.is_none()),
        };
        let forward = Lanes::of(
            arcs.iter().filter(|arc| arc.1 > arc.0 + 1).map(|arc| (bundle(arc), arc.0, arc.1)),
        );
        let backward = Lanes::of(
            arcs.iter().filter(|arc| arc.1 < arc.0).map(|arc| (bundle(arc), arc.1, arc.0)),
        );

        let labels: Vec<Vec<Row>> =
            (0..picture.weighted.nodes).map(|block| rows(picture, block)).collect();
        let last_line = labels.iter().flatten().filter_map(|row| row.line).max().unwrap_or(0);
        let gutter = (last_line.to_string().len() + 1) * CHARACTER_WIDTH / 10;
        let indents: Vec<usize> =
            picture.cfg.graph.node_weights().map(|it| it.depth.min(MAX_DEPTH) * INDENT).collect();
        let widths = labels.iter().zip(&indents).flat_map(|(rows, indent)| {
            rows.iter().map(move |row| indent + columns(&row.code) * CHARACTER_WIDTH / 10)
        });
        let left = MARGIN + backward.count * LANE + STUB - LANE;
        let right = left + widths.max().unwrap_or(0).max(MAX_DEPTH * INDENT) + gutter + 18;

        let (mut blocks, mut top) = (Vec::new(), MARGIN);
        for (rows, indent) in labels.into_iter().zip(indents) {
            let bottom = top + rows.len().max(1) * ROW_HEIGHT + 13;
            blocks.push(Box { left: left + indent, right, top, bottom, rows });
            top = bottom + GAP;
        }
        let mut ports_used = vec![[0; 2]; blocks.len()];
        let routes = arcs.iter().map(|whole @ &(from, to, arc)| {
            let (source, target) = (&blocks[from], &blocks[to]);
            if to == from + 1 {
                let x = source.left.max(target.left) + 24;
                return Route {
                    arc,
                    path: format!("M{x} {}V{}", source.bottom, target.top),
                    label_at: (x + 7, source.bottom + 13),
                };
            }
            let is_selector = bundle(whole).1;
            let used = &mut ports_used[from][usize::from(to > from)];
            let y =
                source.bottom - 6 - if is_selector { 0 } else { 9 * std::mem::replace(used, 1) };
            let (start, lane, end, label_x) = match to > from {
                true => {
                    (right, right + STUB + forward.lane(bundle(whole)) * LANE, right, right + 5)
                }
                false => (
                    source.left,
                    left - STUB + LANE - backward.lane(bundle(whole)) * LANE - 4,
                    target.left,
                    source.left - 11,
                ),
            };
            Route {
                arc,
                path: elbow((start, y), lane, (end, target.top + 7)),
                label_at: (label_x, y + 10),
            }
        });
        let routes = routes.collect();
        Layout {
            width: right + STUB + forward.count * LANE,
            height: top - GAP + MARGIN,
            blocks,
            routes,
            gutter,
        }
    }
}

/// Sideways to the lane, along it, and back, with round corners.
fn elbow((x1, y1): (usize, usize), lane: usize, (x2, y2): (usize, usize)) -> String {
    let (corner, y_start, y_end) =
        if y2 > y1 { (lane - 5, y1 + 5, y2 - 5) } else { (lane + 5, y1 - 5, y2 + 5) };
    format!(
        "M{x1} {y1}H{corner}Q{lane} {y1} {lane} {y_start}V{y_end}Q{lane} {y2} {corner} {y2}H{x2}"
    )
}

/// East Asian characters and emoji take two columns.
fn columns(code: &str) -> usize {
    code.chars().map(|character| if character >= '\u{2E80}' { 2 } else { 1 }).sum()
}

type Bundle = (usize, bool);

struct Lanes {
    of_bundle: BTreeMap<Bundle, usize>,
    count: usize,
}

impl Lanes {
    /// Gives each bundle the innermost lane that is free along its blocks, the shortest first.
    fn of(arcs: impl Iterator<Item = (Bundle, usize, usize)>) -> Lanes {
        let mut extents: BTreeMap<Bundle, (usize, usize)> = BTreeMap::new();
        for (bundle, first, last) in arcs {
            let extent = extents.entry(bundle).or_insert((first, last));
            *extent = (extent.0.min(first), extent.1.max(last));
        }
        let mut extents: Vec<_> = extents.into_iter().collect();
        extents.sort_by_key(|&(_, (first, last))| last - first);
        let (mut taken, mut of_bundle) = (Vec::<BTreeMap<usize, usize>>::new(), BTreeMap::new());
        for (bundle, (first, last)) in extents {
            // A forward arc leaves a block below where one enters it, so two may meet there.
            let slack = usize::from(bundle.0 == first && !bundle.1);
            let is_free = |lane: &BTreeMap<usize, usize>| {
                lane.range(..last + slack).next_back().is_none_or(|(_, &end)| end + slack <= first)
            };
            let lane = taken.iter().position(is_free).unwrap_or(taken.len());
            taken.resize_with(taken.len().max(lane + 1), BTreeMap::new);
            taken[lane].insert(first, last);
            of_bundle.insert(bundle, lane);
        }
        Lanes { of_bundle, count: taken.len() }
    }

    fn lane(&self, bundle: Bundle) -> usize {
        self.of_bundle.get(&bundle).copied().unwrap_or(0)
    }
}
