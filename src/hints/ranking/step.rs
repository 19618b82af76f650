//! The features of one rewrite of an `if`.

use super::{Features, Profile, flag, log};
use crate::flow::{JumpKind, Part};
use crate::rewrite::{Code, Exit, Form, Restructure};
use crate::text::Span;

pub fn features(code: &Code, profile: &Profile, plan: &Restructure) -> Features {
    let whole = code.flow.span;
    let last_body = plan.hoisted().or(plan.clauses().last().map(|clause| &clause.body));
    let work = last_body.map_or(plan.site, |body| body.span);
    let (level, _) = profile.depths(plan.site);
    let (_, deepest) = profile.depths(work);
    let operands: usize =
        plan.clauses().iter().map(|it| Part::Expr(&it.condition).decisions() + 1).sum();
    let is_merge = matches!(plan.form, Form::Merge(_));
    let staying = match &plan.form {
        Form::Guard(guard) => guard.branch.as_ref().map_or(0, |branch| profile.lines(branch.span)),
        Form::DropElse { clauses, rest: Some(_) } => {
            clauses.iter().map(|it| profile.lines(it.body.span)).sum()
        }
        _ => 0,
    };
    let list_start = code.list_around(plan.site).map_or(plan.site.start, |list| list.span().start);
    let before = Span::new(list_start, plan.site.start);
    let drops_else = matches!(plan.form, Form::DropElse { .. });
    vec![
        ("constant", 1.0),
        ("merges", flag(is_merge)),
        ("drops an else", flag(drops_else)),
        ("splits a chain", flag(drops_else && plan.clauses().len() > 1)),
        ("has no else to drop", flag(drops_else && plan.hoisted().is_none())),
        ("adds a continue", flag(plan.exit() == Some(Exit::New(JumpKind::Continue)))),
        ("adds a return", flag(plan.exit() == Some(Exit::New(JumpKind::Return)))),
        ("repeats a return", flag(matches!(plan.exit(), Some(Exit::Repeated(_))))),
        ("adds a jump to a branch", flag(plan.exit().is_some() && staying > 0)),
        ("lines that move out", if is_merge { 0.0 } else { log(profile.lines(work)) }),
        ("lines under a merge", if is_merge { log(profile.lines(work)) } else { 0.0 }),
        ("lines that stay nested", log(staying)),
        ("share of the weight", profile.weight(work) as f64 / profile.weight(whole).max(1) as f64),
        ("levels inside", deepest.saturating_sub(level).min(4) as f64),
        ("levels around", level.min(3) as f64),
        ("operands", operands.min(5) as f64),
        (
            "decisions before it in its block",
            if is_merge { 0.0 } else { log(profile.decisions(before)) },
        ),
        ("lines of the function", log(profile.lines(whole))),
        ("has a twin", profile.twin_share(plan.site)),
    ]
}
