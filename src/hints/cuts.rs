//! The runs of statements that could become a function, each with its features.

use std::ops::Range;

use super::places::{List, Piece, Places};
use super::ranking::{CUT, Candidate, Features, Profile, cut_features};
use super::reading::Reading;
use crate::flow::{If, Stmt, StmtKind};
use crate::language::is_in;
use crate::rewrite::{Code, Crossing, Region, Topic, describe};
use crate::text::Span;

/// In a list with more deciding statements, only single ones and whole paragraphs are cut.
const MAX_BOUNDARIES: usize = 16;
/// The work on one function ends at this many cuts, and sooner if they come to this many bytes.
const MAX_CUTS: usize = 1000;
const MAX_BYTES: usize = 1_000_000;
/// How many of the plain statements before a decision may go with it, one by one.
const MAX_LEAD: usize = 6;
/// The most branches that one move takes out.
const MAX_BRANCHES: usize = 6;

pub struct Cut {
    /// One for each new function.
    pub runs: Vec<Run>,
    pub piece: Piece,
    pub span: Span,
    pub topic: Option<Topic>,
    #[cfg_attr(
        not(feature = "internals"),
        allow(dead_code, reason = "only the fitting reads them")
    )]
    pub features: Features,
    pub likelihood: f64,
}

pub struct Run {
    pub list: usize,
    pub range: Range<usize>,
    pub region: Region,
}

/// The likeliest first.
pub fn cuts(code: &Code, places: &Places, profile: &Profile) -> Vec<Cut> {
    let text = code.subject.member_text;
    let readings = places.lists.iter().map(|list| Reading::of(text, list)).collect();
    let cutter = Cutter { code, places, profile, readings };
    let mut cuts = Vec::new();
    let mut bytes = 0;
    for runs in cutter.choices() {
        let Some(cut) = cutter.cut(&runs) else { continue };
        bytes += cut.span.len();
        cuts.push(cut);
        if cuts.len() >= MAX_CUTS || bytes >= MAX_BYTES {
            break;
        }
    }
    cuts.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
    cuts
}

struct Cutter<'a> {
    code: &'a Code<'a>,
    places: &'a Places<'a>,
    profile: &'a Profile,
    readings: Vec<Reading<'a>>,
}

/// What is known of one run of a cut.
struct Rating {
    inputs: usize,
    piece: Piece,
    topic: Option<Topic>,
    features: Features,
}

/// The list and the range of each run of one cut.
type Choice = Vec<(usize, Range<usize>)>;

impl Cutter<'_> {
    /// Whole blocks and single statements come first, so that a huge function's budget reaches them.
    fn choices(&self) -> Vec<Choice> {
        let lists = &self.places.lists;
        let mut choices: Vec<Choice> = Vec::new();
        for index in 0..lists.len() {
            let heavy = self.heavy_branches(index);
            if heavy.first() == Some(&index) && (2..=MAX_BRANCHES).contains(&heavy.len()) {
                choices
                    .push(heavy.iter().map(|&list| (list, 0..lists[list].body_length())).collect());
            }
            let ranges = self.ranges(index).into_iter().take(MAX_CUTS);
            choices.extend(ranges.map(|range| vec![(index, range)]));
        }
        let is_simple = |(list, range): &(usize, Range<usize>)| {
            range.len() == 1 || range.len() >= lists[*list].body_length()
        };
        choices.sort_by_key(|choice| !choice.iter().all(is_simple));
        choices
    }

    /// A cut of several runs is judged by the one that needs most parameters.
    fn cut(&self, choice: &Choice) -> Option<Cut> {
        let spans: Option<Vec<Span>> = choice
            .iter()
            .map(|(list, range)| self.places.lists[*list].span(range.clone()))
            .collect();
        let spans = spans?;
        let hull = spans.first()?.to(*spans.last()?);
        let mut runs = Vec::new();
        let mut ratings = Vec::new();
        for (list, range) in choice.iter().cloned() {
            let mut region = self.places.region(self.code, list, range.clone())?;
            let crossing = self.code.variables.crossing(region.span);
            if self.is_off_by_one(list, &range, &crossing) {
                return None;
            }
            let description = describe(self.code, region.span, &crossing);
            region.name = description.name;
            let piece = self.places.piece(list, range.clone());
            let staying =
                self.siblings(list).filter(|other| choice.iter().all(|(taken, _)| taken != other));
            let features = cut_features(&Candidate {
                code: self.code,
                profile: self.profile,
                list: &self.places.lists[list],
                reading: &self.readings[list],
                range: range.clone(),
                piece,
                region: &region,
                crossing: &crossing,
                sibling_weight: staying.map(|other| self.weight(other)).max().unwrap_or(0),
                hull,
                runs: choice.len(),
            });
            ratings.push(Rating {
                inputs: crossing.inputs.len(),
                piece,
                topic: description.topic,
                features,
            });
            runs.push(Run { list, range, region });
        }
        let Rating { piece, topic, features, .. } =
            ratings.into_iter().max_by_key(|rating| rating.inputs)?;
        Some(Cut {
            runs,
            piece,
            span: hull,
            topic,
            likelihood: CUT.likelihood(&features),
            features,
        })
    }

    /// Whether the cut beside this one is plainly better: with the declaration before it, or without its test.
    fn is_off_by_one(&self, list: usize, range: &Range<usize>, crossing: &Crossing) -> bool {
        let list = &self.places.lists[list];
        let Some(span) = list.span(range.clone()) else { return false };
        let variables = &self.code.variables.all;
        let previous = list
            .statements
            .get(range.start.wrapping_sub(1))
            .filter(|statement| statement.is_plain());
        let is_left_behind = |&id: &usize| {
            let variable = &variables[id];
            let is_empty =
                variable.value.is_some_and(|value| is_in("[] {} set()", self.code.source(value)));
            let is_only_passed = variable.outside(span).count() == 1;
            previous.is_some_and(|it| it.span.contains(variable.declared))
                && (is_only_passed || is_empty)
        };
        // As in `if (x == null) { x = … }`, which would pass `x` in only to get it back.
        let lone_test = match &list.statements[range.clone()] {
            [Stmt { kind: StmtKind::If(If { clauses, otherwise: None }), .. }]
                if clauses.len() == 1 =>
            {
                Some(clauses[0].condition.span)
            }
            _ => None,
        };
        let is_tested =
            |&id: &usize| lone_test.is_some_and(|test| variables[id].inside(test).next().is_some());
        crossing.inputs.iter().any(is_left_behind) || crossing.results.iter().any(is_tested)
    }

    /// The branches or arms of the construct that `list` belongs to, itself included.
    fn siblings(&self, list: usize) -> impl Iterator<Item = usize> {
        let lists = &self.places.lists;
        let is_branch = |index: usize| matches!(lists[index].piece, Piece::Branch | Piece::Arm);
        self.places
            .lists_of(lists[list].owner)
            .iter()
            .copied()
            .filter(move |&other| is_branch(list) && is_branch(other))
    }

    /// The siblings that weigh about as much as the heaviest.
    fn heavy_branches(&self, list: usize) -> Vec<usize> {
        if self.decisions(list) < 2 {
            return Vec::new();
        }
        let heaviest = self.siblings(list).map(|other| self.weight(other)).max().unwrap_or(0);
        self.siblings(list)
            .filter(|&other| self.decisions(other) >= 2 && 2 * self.weight(other) >= heaviest)
            .collect()
    }

    /// Each run from one deciding statement to another, with and without the plain ones around it.
    fn ranges(&self, list: usize) -> Vec<Range<usize>> {
        let List { statements, decisions, .. } = &self.places.lists[list];
        let reading = &self.readings[list];
        let deciding: Vec<usize> =
            (0..statements.len()).filter(|&index| decisions[index] > 0).collect();
        let is_long = deciding.len() > MAX_BOUNDARIES;
        let mut ranges = Vec::new();
        for first in 0..deciding.len().min(MAX_CUTS) {
            let starts = self.starts(list, &deciding, first);
            for last in first..deciding.len().min(first + MAX_BOUNDARIES) {
                let ends = self.ends(list, &deciding, last);
                let all = ends.iter().flat_map(|&end| starts.iter().map(move |&start| start..end));
                let is_paragraph = |range: &Range<usize>| {
                    reading.is_set_off(range.start) && reading.is_set_off(range.end)
                };
                ranges.extend(all.filter(|range| !is_long || first == last || is_paragraph(range)));
            }
        }
        ranges.retain(|range| decisions[range.clone()].iter().sum::<usize>() >= 2);
        ranges
    }

    /// Where a run can start whose first deciding statement is `deciding[position]`.
    fn starts(&self, list: usize, deciding: &[usize], position: usize) -> Vec<usize> {
        let first = deciding[position];
        let floor = position.checked_sub(1).map_or(0, |previous| deciding[previous] + 1);
        let is_start =
            |start: &usize| first - start <= MAX_LEAD || self.readings[list].is_set_off(*start);
        (floor..=first).rev().filter(is_start).take(2 * MAX_LEAD).collect()
    }

    /// Where a run can end whose last deciding statement is `deciding[position]`.
    fn ends(&self, list: usize, deciding: &[usize], position: usize) -> Vec<usize> {
        let last = deciding[position];
        let length = self.places.lists[list].body_length();
        let ceiling = deciding.get(position + 1).copied().unwrap_or(length).min(length);
        let is_end = |end: &usize| {
            end - last <= 2 || end + 1 >= length || self.readings[list].is_set_off(*end)
        };
        (last + 1..=ceiling).filter(is_end).take(2 * MAX_LEAD).collect()
    }

    fn decisions(&self, list: usize) -> usize {
        self.places.lists[list].decisions.iter().sum()
    }

    fn weight(&self, list: usize) -> usize {
        let list = &self.places.lists[list];
        list.span(0..list.statements.len()).map_or(0, |span| self.profile.weight(span))
    }
}
