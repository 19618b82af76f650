//! Whether the names that a flattening brings into a wider block still mean what they meant.
//!
//! ```text
//! log(x);                 This `x` is an outer one. Without the braces of the `if`,
//! if (a) {                it would be the one below.
//!     const x = 1;
//! }
//! ```

use super::code::Code;
use super::plan::{Exit, Form, Restructure};
use super::refusal::Refusal;
use super::variables::Variable;
use crate::language::is_in;
use crate::text::Span;

/// These lists share their scope with the other cases of their switch.
const SHARING_A_SCOPE: &str = "switch_case switch_default switch_section";

/// The variables whose scope `plan` widens.
pub fn widened<'c, 's>(code: &'c Code<'s>, plan: &Restructure) -> Vec<&'c Variable<'s>> {
    let last_body = plan.hoisted().or(plan.clauses().last().map(|clause| &clause.body));
    let last_statement = last_body.and_then(|body| body.statements().last());
    let Some(last_statement) = last_statement.map(|it| it.span) else { return Vec::new() };
    let hoisted = plan.hoisted().map(|body| body.span);
    let headers: Vec<Span> = plan
        .clauses()
        .iter()
        .map(|clause| Span::new(clause.keyword.span.start, clause.body.span.start))
        .collect();
    let is_widened = |variable: &&Variable| {
        let declared = variable.declared;
        let is_in_header = headers.iter().any(|header| header.contains(declared));
        let is_at_top_of_hoisted = hoisted.is_some_and(|body| body.contains(declared))
            && variable.scope.end > last_statement.end;
        (is_in_header || is_at_top_of_hoisted) && variable.scope.end <= plan.site.end
    };
    code.variables.all.iter().filter(is_widened).collect()
}

/// `allows_shadowing` says whether an inner block may declare a name of an outer one again.
pub fn check_names(code: &Code, plan: &Restructure, allows_shadowing: bool) -> Result<(), Refusal> {
    check_repeated_exit(code, plan)?;
    let widened = widened(code, plan);
    if widened.is_empty() {
        return Ok(());
    }
    let block = block_around(code, plan.site).ok_or(Refusal::UnfitPlace)?;
    for variable in &widened {
        let is_namesake =
            |other: &&Variable| other.name == variable.name && other.declared != variable.declared;
        // A parameter's scope ends where that of the function's outermost block does.
        let is_in_block =
            |other: &Variable| other.scope.contains(plan.site) && other.scope.end <= block.end;
        let is_declared_twice = code.variables.all.iter().filter(is_namesake).any(is_in_block)
            || widened.iter().any(is_namesake);
        if is_declared_twice || would_capture(code, variable, block, allows_shadowing) {
            return Err(Refusal::NameClash);
        }
    }
    Ok(())
}

/// Whether a name in `block` that means something else would come to mean `variable`.
fn would_capture(code: &Code, variable: &Variable, block: Span, allows_shadowing: bool) -> bool {
    let start = if code.spelling.hoists_declarations { block.start } else { variable.scope.end };
    let reached = code.tokens.within(Span::new(start, block.end));
    let namesakes = reached.iter().filter(|token| token.text == variable.name);
    let mut others = namesakes.filter(|token| {
        !code.tokens.is_member(token)
            && token.span != variable.declared
            && !variable.scope.contains(token.span)
    });
    others.any(|token| {
        let meant = code.variables.named_at(token.span.start);
        let stays_inner = meant.is_some_and(|it| !it.scope.contains(variable.declared));
        !(allows_shadowing && stays_inner)
    })
}

/// A `return x` that is repeated in a branch must not meet an `x` of that branch.
pub fn check_repeated_exit(code: &Code, plan: &Restructure) -> Result<(), Refusal> {
    let Form::Guard(guard) = &plan.form else { return Ok(()) };
    let (Some(branch), Some(Exit::Repeated(exit))) = (&guard.branch, guard.exit) else {
        return Ok(());
    };
    let mut own = code.variables.all.iter().filter(|it| branch.span.contains(it.scope));
    match own.any(|variable| code.tokens.has_any(exit, variable.name)) {
        true => Err(Refusal::NameClash),
        false => Ok(()),
    }
}

/// The scope that the statement at `site` declares its names in.
fn block_around(code: &Code, site: Span) -> Option<Span> {
    let list = code.list_around(site)?;
    let has_own_braces = code.source(list.span()).starts_with('{');
    if has_own_braces && !is_in(SHARING_A_SCOPE, list.kind()) {
        return Some(list.span());
    }
    Some(list.parent().unwrap_or(list).span())
}
