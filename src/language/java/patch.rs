//! The outline after an edit inside one member, which is what nearly every key is. Only that
//! member is read again. Whenever the edit could reach further, the whole file is.

use super::syntax::{Parser, Syntax};
use super::{functions, outline, recover};
use crate::outline::{Host, Members, Outline, Placed};
use crate::text::{Difference, Span};

/// `tree` is the last valid tree of some member, and becomes that of this one.
pub fn outline<M: Members>(
    (old_text, old): (&str, &Outline<M::Member>),
    text: &str,
    members: &M,
    tree: &mut Option<Syntax>,
) -> Option<Outline<M::Member>> {
    let difference = Difference::between(old_text, text);
    let is_edited = |span: Span| span.start < difference.start && difference.old_end < span.end;
    let (old_span, container) = match old.broken.as_slice() {
        [] => {
            let placed = old.members.iter().find(|placed| is_edited(placed.span))?;
            (placed.host == Host::Class && !placed.container.is_empty())
                .then(|| (placed.span, placed.container.clone()))?
        }
        [only] if only.is_one_member && is_edited(only.span) => {
            (only.span, only.container.as_str().into())
        }
        _ => return None,
    };
    let moved = |offset: usize| {
        if offset >= old_span.end {
            offset - difference.old_end + difference.new_end
        } else {
            offset
        }
    };
    let follow = |span: Span| Span::new(moved(span.start), moved(span.end));
    let (span, source) = (follow(old_span), follow(old_span).of(text));

    let (mut member, mut broken) = (None, None);
    match Parser::parse_member(source, Host::Class, tree.as_ref()) {
        Ok(syntax) => {
            let is_one_member = matches!(syntax.members()[..], [only]
                if !only.kind().declares_type() && outline::indented(text, only.span().shifted(span.start)) == span);
            let lowered = is_one_member.then(|| functions::of(syntax.members(), 0))?;
            member =
                Some(Placed { span, host: Host::Class, container, member: members.adopt(lowered) });
            *tree = Some(syntax);
        }
        Err(problem) => broken = Some(recover::one_member(text, span, &container, problem)?),
    }
    let kept = |placed: &Placed<M::Member>| Placed { span: follow(placed.span), ..placed.clone() };
    let before = old.members.iter().filter(|placed| placed.span.end <= old_span.start).map(kept);
    let after = old.members.iter().filter(|placed| placed.span.start >= old_span.end).map(kept);
    Some(Outline {
        package: old.package.clone(),
        members: before.chain(member).chain(after).collect(),
        broken: broken.into_iter().collect(),
        types: old
            .types
            .iter()
            .map(|it| crate::outline::Declaration { span: follow(it.span), name: follow(it.name) })
            .collect(),
    })
}
