//! The outline after an edit, from an abridged text.
//!
//! Each run of valid members that is far from the edit and from all broken code gives way to one
//! empty method. What is left is read as any text is, so types, imports and broken members come out
//! as they would in the whole. If each stand-in is then found again, its run is where it was.

use crate::outline::{Broken, Host, Lowered, Members, Outline, Placed};
use crate::text::{Difference, Edit, Span, apply};

const STAND_IN: &str = "void $run$(){}";

/// Ends any comment or text block that was opened before, as something in the run might.
const CLOSER: &str = "/*\"\"\" \"\"\"*/";

pub struct Abridged<'o, M> {
    pub text: String,
    runs: Vec<Run<'o, M>>,
}

struct Run<'o, M> {
    members: &'o [Placed<M>],
    /// In the new text.
    span: Span,
    /// In the abridged text, with its indentation.
    stand_in: Span,
}

/// Members for an abridged text, in which a stand-in is `None`.
pub struct WithStandIns<'m, M>(pub &'m M);

impl<'o, M: Clone> Abridged<'o, M> {
    /// Keeps `margin` members on both sides of the edit and of each broken piece.
    pub fn of((old_text, old): (&str, &'o Outline<M>), text: &str, margin: usize) -> Self {
        let difference = Difference::between(old_text, text);
        let (mut runs, mut edits, mut saved) = (Vec::new(), Vec::new(), 0);
        for members in
            distant_runs(old_text, old, Span::new(difference.start, difference.old_end), margin)
        {
            let whole = members[0].span.to(members[members.len() - 1].span);
            let Some(span) = difference.follow(whole) else { continue };
            let stand_in = [indentation(old_text, &members[0]), STAND_IN].concat();
            let Some(shorter) = span.len().checked_sub(stand_in.len() + CLOSER.len()) else {
                continue;
            };
            runs.push(Run {
                members,
                span,
                stand_in: Span::new(0, stand_in.len()).shifted(span.start - saved),
            });
            edits.push(Edit::new(span, stand_in + CLOSER));
            saved += shorter;
        }
        Abridged { text: apply(text, &edits), runs }
    }

    /// The outline of the whole text, unless the edit reaches into a run.
    pub fn restore(&self, abridged: Outline<Option<M>>) -> Option<Outline<M>> {
        let Outline { package, members: short, broken, types } = abridged;
        let (mut members, mut runs) = (Vec::new(), self.runs.iter());
        for Placed { span, host, container, member } in short {
            if let Some(member) = member {
                members.push(Placed { span: self.place(span), host, container, member });
                continue;
            }
            let is_in_class = host == Host::Class && !container.is_empty();
            let run = runs.next().filter(|run| run.stand_in == span && is_in_class)?;
            members.extend(run.members.iter().map(|it| Placed {
                span: it.span.relative_to(run.members[0].span.start).shifted(run.span.start),
                container: container.clone(),
                ..it.clone()
            }));
        }
        let reaches_run = |piece: &Broken| {
            let next = self.runs.partition_point(|run| run.stand_in.end <= piece.span.start);
            self.runs.get(next).is_some_and(|run| run.stand_in.overlaps(piece.span))
        };
        (!broken.iter().any(reaches_run)).then_some(())?;
        let broken = broken.into_iter().map(|it| it.moved(&|span| self.place(span))).collect();
        let types = types.into_iter().map(|it| it.moved(&|span| self.place(span)));
        runs.next().is_none().then(|| Outline { package, members, broken, types: types.collect() })
    }

    fn place(&self, span: Span) -> Span {
        Span::new(self.offset(span.start), self.offset(span.end))
    }

    fn offset(&self, offset: usize) -> usize {
        let before = &self.runs[..self.runs.partition_point(|run| run.stand_in.start < offset)];
        before.last().map_or(offset, |run| {
            run.span.end + offset.saturating_sub(run.stand_in.end + CLOSER.len())
        })
    }
}

/// The members of a run stand in one class at one indentation, with no type between them.
fn distant_runs<'o, M>(
    text: &str,
    outline: &'o Outline<M>,
    edited: Span,
    margin: usize,
) -> Vec<&'o [Placed<M>]> {
    let members = &outline.members[..];
    // Where a `}` is out of line, what the member is taken for depends on the rest of the file.
    let is_sloppy = |it: &Placed<M>| {
        let last_line = it.span.of(text).rsplit_once(['\n', '\r']).map(|lines| lines.1);
        last_line.is_some_and(|line| {
            line.ends_with('}')
                && line.len() - line.trim_start().len() != indentation(text, it).len()
        })
    };
    let mut is_kept: Vec<bool> = members
        .iter()
        .map(|it| it.host != Host::Class || it.container.is_empty() || is_sloppy(it))
        .collect();
    for near in outline.broken.iter().map(|it| it.span).chain([edited]) {
        let first = members.partition_point(|it| it.span.end < near.start).saturating_sub(margin);
        let end = members.partition_point(|it| it.span.start <= near.end).saturating_add(margin);
        is_kept.iter_mut().take(end).skip(first).for_each(|it| *it = true);
    }
    let mut edges: Vec<usize> =
        outline.types.iter().flat_map(|it| [it.span.start, it.span.end - 1]).collect();
    edges.sort_unstable();
    let side = |placed: &Placed<M>| {
        (edges.partition_point(|&it| it < placed.span.start), indentation(text, placed).len())
    };
    let sides: Vec<_> =
        members.iter().zip(is_kept).map(|(it, is_kept)| (!is_kept).then(|| side(it))).collect();
    let mut start = 0;
    let runs = sides.chunk_by(|a, b| a == b).filter_map(|run| {
        start += run.len();
        run[0].map(|_| &members[start - run.len()..start])
    });
    runs.collect()
}

fn indentation<'t, M>(text: &'t str, placed: &Placed<M>) -> &'t str {
    let own = placed.span.of(text);
    &own[..own.len() - own.trim_start_matches([' ', '\t']).len()]
}

impl<M: Members> Members for WithStandIns<'_, M> {
    type Member = Option<M::Member>;

    fn reuse(&self, text: &str, host: Host) -> Option<Self::Member> {
        if text.trim_start() == STAND_IN { Some(None) } else { self.0.reuse(text, host).map(Some) }
    }

    fn adopt(&self, lowered: Lowered) -> Self::Member {
        Some(self.0.adopt(lowered))
    }
}
