//! What would pass between a function and a part of it that is extracted.

use super::graph::PointId;
use super::{Variable, VariableId, Variables};
use crate::text::Span;

/// The variables that a region names. Each list is in the order of declaration.
#[derive(Default)]
pub struct Crossing {
    /// Their value from before may be needed.
    pub inputs: Vec<VariableId>,
    /// The region gives them a value that later code may read.
    pub results: Vec<VariableId>,
    /// Only the region names them.
    pub own: Vec<VariableId>,
    /// The rest of the function names them too, but no value of theirs comes in.
    pub reused: Vec<VariableId>,
    /// Whether an input, or a result at the region's end, may have no value.
    pub has_unset_input: bool,
    pub has_unset_result: bool,
    /// Whether a handler around the region may read what it assigned before it failed.
    pub is_seen_by_handler: bool,
}

/// Where control enters and leaves a region.
struct Border {
    entry: PointId,
    /// The points that follow it.
    exits: Vec<PointId>,
}

impl Variables<'_> {
    pub fn crossing(&self, region: Span) -> Crossing {
        let mut crossing = Crossing::default();
        let Some(Border { entry, exits }) = self.border(region) else { return crossing };
        let states = self.states();
        let handler = self.graph.points[entry].handler;
        for (id, variable) in self.all.iter().enumerate() {
            if variable.inside(region).next().is_none() {
                continue;
            }
            let is_written = variable.inside(region).any(|access| access.effect.writes());
            let is_confined = region.contains(variable.scope);
            let is_live = |point: &PointId| !is_confined && states.live[*point].contains(id);
            let is_input = is_live(&entry) && states.maybe_set[entry].contains(id);
            let is_result = is_written && exits.iter().any(is_live);
            crossing.is_seen_by_handler |= is_written && handler.iter().any(is_live);
            if is_input {
                crossing.inputs.push(id);
                crossing.has_unset_input |= states.maybe_unset[entry].contains(id);
            } else if variable.outside(region).next().is_some() {
                crossing.reused.push(id);
            } else {
                crossing.own.push(id);
            }
            if is_result {
                crossing.results.push(id);
                crossing.has_unset_result |= self.may_leave_unset(id, region);
            }
        }
        crossing
    }

    /// Whether a nested function would see another variable, or another value, after the extraction.
    pub fn is_shared_with_closure(&self, region: Span) -> bool {
        let Some(Border { entry, exits }) = self.border(region) else { return false };
        let later = self.graph.reached_from(exits);
        let runs_again = later[entry];
        let mut named = self.all.iter().filter(|it| it.inside(region).next().is_some());
        named.any(|variable| {
            let is_shared = variable.outside(region).next().is_some();
            let closure_writes =
                variable.accesses.iter().any(|it| it.is_captured && it.effect.writes());
            let is_written = variable.inside(region).any(|access| access.effect.writes());
            let is_kept =
                runs_again && (variable.is_function_wide || !region.contains(variable.declared));

            let is_captured_here = variable.inside(region).any(|access| access.is_captured);
            let misses_later_value = is_captured_here
                && (is_written && is_kept || self.is_written_later(variable, region, &later));
            let mut other_closures = variable.outside(region).filter(|access| access.is_captured);
            let misses_this_value =
                is_written && other_closures.any(|access| access.at < region.start || is_kept);
            is_shared && closure_writes || misses_later_value || misses_this_value
        })
    }

    fn is_written_later(&self, variable: &Variable, region: Span, later: &[bool]) -> bool {
        let reached = self.graph.points.iter().zip(later).filter(|(_, is_reached)| **is_reached);
        let accesses = reached.filter_map(|(point, _)| point.access);
        let mut own =
            accesses.filter(|access| self.all[access.variable].declared == variable.declared);
        own.any(|access| {
            // The next round of a loop declares a new variable, and leaves this one alone.
            let is_new = access.declares && !variable.is_function_wide && access.at < region.start;
            access.effect.writes() && !region.contains(access.name) && !is_new
        })
    }

    fn may_leave_unset(&self, id: VariableId, region: Span) -> bool {
        let points = &self.graph.points;
        let inside =
            |point: PointId| region.start <= points[point].at && points[point].at < region.end;
        let mut last_points = (0..points.len())
            .filter(|&point| inside(point) && !points[point].next.iter().all(|&next| inside(next)));
        last_points.any(|point| {
            let sets_it = points[point]
                .access
                .is_some_and(|access| access.variable == id && access.effect.replaces());
            self.states().maybe_unset[point].contains(id) && !sets_it
        })
    }

    fn border(&self, region: Span) -> Option<Border> {
        let points = &self.graph.points;
        let inside =
            |point: &PointId| region.start <= points[*point].at && points[*point].at < region.end;
        let entry = (0..points.len()).find(inside)?;
        let following = (entry..points.len()).filter(inside).flat_map(|id| &points[id].next);
        // A loop whose whole body is the region comes back through its own head, which is outside.
        Some(Border { entry, exits: following.copied().filter(|next| !inside(next)).collect() })
    }
}
