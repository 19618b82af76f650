//! What moving code into a new function takes in any language: what goes in, and what comes out.
//!
//! ```text
//! def f(items):                       def _extracted(items):
//!     low = items[0]                      low = items[0]
//!     for x in items:          →          for x in items:
//!         if x < low:                         if x < low:
//!             low = x                             low = x
//!     show(low)                           return low
//!
//!                                     def f(items):
//!                                         low = _extracted(items)
//!                                         show(low)
//! ```

use super::code::Code;
use super::comments::with_whole_pairs;
use super::plan::Region;
use super::refusal::{Hazard, Refusal};
use super::variables::{Crossing, Variable};
use crate::flow::StmtKind;
use crate::text::{Edit, Span};

/// More than this is no improvement that a reviewer would take.
pub const MAX_PARAMETERS: usize = 6;
const MAX_RESULTS: usize = 3;

/// The variables that cross the border of moved code. Each list is in the order of declaration.
pub struct Interface<'c, 's> {
    pub inputs: Vec<&'c Variable<'s>>,
    pub results: Vec<&'c Variable<'s>>,
    /// Named on both sides, though no value of theirs goes in.
    pub reused: Vec<&'c Variable<'s>>,
    pub has_unset_input: bool,
    pub has_unset_result: bool,
}

impl<'c, 's> Interface<'c, 's> {
    pub fn of_region(code: &'c Code<'s>, region: &Region) -> Result<Self, Refusal> {
        let interface = Interface::of(code, region.span, code.variables.crossing(region.span))?;
        let cleanups = finally_blocks(code);
        // A `finally` runs on more paths than the analysis follows.
        if cleanups.iter().any(|cleanup| cleanup.contains(region.span)) {
            return Err(Refusal::AssignsInFinally);
        }
        let returns_early = !interface.results.is_empty() && !region.rejoining().is_empty();
        if returns_early && cleanups.iter().any(|cleanup| region.span.contains(*cleanup)) {
            return Err(Refusal::FinallyChangesResult);
        }
        if region.always_returns() && region.leaving.is_empty() {
            return Err(Refusal::NeverEnds);
        }
        if interface.results.len() > MAX_RESULTS {
            return Err(Refusal::TooManyResults);
        }
        match region.always_returns() {
            true if !interface.results.is_empty() => Err(Hazard::HandlerSeesWork.into()),
            _ => Ok(interface),
        }
    }

    pub fn of_condition(code: &'c Code<'s>, span: Span) -> Result<Self, Refusal> {
        let outer = code.variables.all.iter().filter(|variable| !span.contains(variable.scope));
        let mut accesses = outer.flat_map(|variable| variable.inside(span));
        if accesses.any(|access| access.effect.writes()) {
            return Err(Refusal::AssignsVariable);
        }
        Interface::of(code, span, code.variables.crossing(span))
    }

    fn of(code: &'c Code<'s>, span: Span, crossing: Crossing) -> Result<Self, Refusal> {
        let variables = |ids: &[usize]| ids.iter().map(|&id| &code.variables.all[id]).collect();
        if crossing.inputs.len() > MAX_PARAMETERS {
            return Err(Refusal::TooManyParameters);
        }
        let mut interface = Interface {
            inputs: variables(&crossing.inputs),
            results: variables(&crossing.results),
            reused: variables(&crossing.reused),
            has_unset_input: crossing.has_unset_input,
            has_unset_result: crossing.has_unset_result,
        };
        // A parameter that only the moved code names, and assigns first, is declared outside all the same.
        interface.reused.retain(|variable| !span.contains(variable.scope));
        Ok(interface)
    }

    pub fn is_input(&self, variable: &Variable) -> bool {
        self.inputs.iter().any(|input| input.declared == variable.declared)
    }

    pub fn is_result(&self, variable: &Variable) -> bool {
        self.results.iter().any(|result| result.declared == variable.declared)
    }
}

/// The hazards that variables make, in a language whose closures share them.
pub fn check_variables(code: &Code, span: Span) -> Result<(), Refusal> {
    if code.variables.crossing(span).is_seen_by_handler {
        return Err(Hazard::HandlerSeesWork.into());
    }
    if code.variables.is_shared_with_closure(span) {
        return Err(Hazard::SharedWithClosure.into());
    }
    Ok(())
}

/// The statements of `region` with their comments.
pub fn moved_span(code: &Code, region: &Region) -> Result<Span, Refusal> {
    let layout = &code.layout;
    with_whole_pairs(layout, layout.with_comments(layout.with_semicolon(region.span)))
}

/// The lines of the new function at `indent`, each after its line ending.
///
/// It ends by returning `results`, unless `direct` makes a `return` of its last statement.
pub fn moved_body(
    code: &Code,
    region: &Region,
    moved: Span,
    indent: &str,
    results: &str,
    direct: Option<Edit>,
) -> String {
    let layout = &code.layout;
    let give_back = format!("return {results}").trim_end().to_owned() + layout.terminator;
    let needs_return = region.completes && !results.is_empty() && direct.is_none();
    let mut edits = rejoining_edits(code, region, &give_back);
    edits.extend(direct);
    let mut body = layout.new_line(indent);
    body += &layout.shifted_with(moved, &edits, layout.indent_at(moved.start), indent);
    if needs_return {
        body += &(layout.new_line(indent) + &give_back);
    }
    body
}

/// Turns each jump that goes where the region goes anyway into `give_back`.
fn rejoining_edits(code: &Code, region: &Region, give_back: &str) -> Vec<Edit> {
    let jumps = region.rejoining().iter().map(|&jump| code.layout.with_semicolon(jump));
    jumps.map(|jump| Edit::new(jump, give_back)).collect()
}

/// The statement right after `moved`, if it only returns `value`.
pub fn following_return(code: &Code, moved: Span, value: &str) -> Option<Span> {
    let jump = following_jump(code, moved)?;
    let returned = code.source(jump).strip_prefix("return ")?.trim_end_matches(';');
    (returned == value).then_some(jump)
}

/// `moved`, which becomes a `return`, with the jump after it that could no longer be reached.
pub fn with_unreachable_jump(code: &Code, moved: Span) -> Span {
    following_jump(code, moved).map_or(moved, |jump| moved.to(jump))
}

fn following_jump(code: &Code, moved: Span) -> Option<Span> {
    let first = code.tokens.at_or_after(moved.start)?.span.start;
    let next = code.tokens.at_or_after(moved.end)?.span.start;
    let mut jumps = code.statements().filter(|it| matches!(it.kind, StmtKind::Jump(_)));
    let jump = code.layout.with_semicolon(jumps.find(|jump| jump.span.start == next)?.span);
    let list = code.list_around(jump)?;
    let is_sibling = code.list_around(Span::at(first)) == Some(list);
    let is_adjacent = code.layout.is_blank(Span::new(moved.end, next));
    (is_sibling && is_adjacent).then_some(jump)
}

/// Whether a jump out of `region` returns a value.
pub fn returns_value(code: &Code, region: &Region) -> bool {
    let words =
        |jump: Span| code.tokens.within(jump).iter().filter(|token| token.text != ";").count();
    region.leaving.iter().any(|&jump| words(jump) > 1)
}

/// `items` in parentheses, on one line if they fit after `column`, and else one to a line.
pub fn listed(code: &Code, items: &[String], column: usize, indent: &str) -> String {
    let layout = &code.layout;
    let line = items.join(", ");
    if items.is_empty() || column + line.len() + 4 <= layout.width {
        return format!("({line})");
    }
    let inner = layout.new_line(&layout.deeper(indent));
    let lines: String = items.iter().map(|item| format!("{inner}{item},")).collect();
    format!("({lines}{})", layout.new_line(indent))
}

pub fn names(variables: &[&Variable]) -> Vec<String> {
    variables.iter().map(|variable| variable.name.to_owned()).collect()
}

fn finally_blocks(code: &Code) -> Vec<Span> {
    let cleanups = code.statements().filter_map(|statement| match &statement.kind {
        StmtKind::Try(attempt) => attempt.finally.as_ref(),
        _ => None,
    });
    cleanups.map(|cleanup| cleanup.span).collect()
}
