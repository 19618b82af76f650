//! The outline after an edit, from an abridged text.
//!
//! Each run of declarations that is far from the edit and from all broken code is omitted. What is
//! left is read as any text is. If the pieces on both sides of each omission are then still
//! neighbours, what was omitted is as it was.

use super::lexer::{Bracket, TokenKind};
use super::lower::Found;
use super::tokens::{Range, Tokens};
use crate::outline::{Outline, Piece, joined};
use crate::text::{Difference, Edit, Span, apply};

/// The most lists in one another that are cut into pieces.
const MAX_DEPTH: usize = 16;

/// Notes where a later text may be cut: between the declarations and statements outside members.
pub fn add_pieces<M>(outline: &mut Outline<M>, tokens: &Tokens, comments: &[Span]) {
    add_list(outline, tokens, tokens.all(), 0);
    // How C# reads one of these depends on the others.
    let is_conditional = |comment: &Span| {
        let directive =
            comment.of(&tokens.source.text).strip_prefix('#').unwrap_or_default().trim_start();
        !tokens.phrasing.lexicon.is_indented
            && ["if", "el", "endif"].iter().any(|word| directive.starts_with(word))
    };
    let mut directives: Vec<Span> = comments.iter().copied().filter(is_conditional).collect();
    directives.retain(|&directive| outline.member_around(directive).is_none());
    outline.anchors.extend(directives);
}

fn add_list<M>(outline: &mut Outline<M>, tokens: &Tokens, list: Range, depth: usize) {
    let margin = tokens.list.get(list.start).map_or(0, |first| first.indent);
    for piece in tokens.pieces(list) {
        let span = tokens.written_span(piece.clone());
        outline.pieces.push(Piece { span, depth, starts_line: tokens.starts_line(piece.start) });
        // What a piece with sloppy layout is taken for depends on whether the rest of the file is broken.
        let is_out_of_line = |at: usize| tokens.starts_line(at) && tokens.list[at].indent != margin;
        if is_out_of_line(piece.start)
            || tokens.text_before(piece.end) == "}" && is_out_of_line(piece.end - 1)
        {
            outline.anchors.extend([Span::at(span.start), Span::at(span.end)]);
        }
        let mut at = piece.start;
        while at < piece.end && depth < MAX_DEPTH {
            let inside = tokens.inside(at);
            if inside.is_empty() {
                at += 1;
                continue;
            }
            let is_in_member = outline.member_around(tokens.written_span(inside.clone())).is_some();
            let is_list =
                matches!(tokens.kind(at), Some(TokenKind::Open(Bracket::Curly | Bracket::Block)));
            if is_list && !is_in_member {
                add_list(outline, tokens, inside, depth + 1);
            }
            at = if is_list || is_in_member { tokens.after(at) } else { at + 1 };
        }
    }
}

pub struct Abridged<'o, M> {
    pub text: String,
    old: &'o Outline<M>,
    new_text: &'o str,
    omissions: Vec<Omission>,
}

/// It reaches from the end of one piece to the end of a later one in the same list.
struct Omission {
    old: Span,
    new: Span,
    /// Its place in the abridged text.
    at: usize,
    depth: usize,
}

impl<'o, M: Clone> Abridged<'o, M> {
    /// Keeps `margin` pieces on both sides of the edit, of broken code and of each anchor.
    pub fn of((old_text, old): (&str, &'o Outline<M>), new_text: &'o str, margin: usize) -> Self {
        let difference = Difference::between(old_text, new_text);
        let edited = Span::new(difference.start, difference.old_end);
        let broken = old.broken.iter().map(|broken| broken.span);
        let mut wanted: Vec<Span> =
            broken.chain(old.anchors.iter().copied()).chain([edited]).collect();
        wanted.sort_unstable();

        let mut runs = Vec::new();
        distant_runs(&old.pieces, &wanted, margin, &mut runs);
        runs.sort_unstable();
        let mut omissions = Vec::new();
        let mut saved = 0;
        for (old, depth) in runs {
            let Some(new) = difference.follow(old) else { continue };
            omissions.push(Omission { old, new, at: new.start - saved, depth });
            saved += new.len();
        }
        let edits: Vec<Edit> =
            omissions.iter().map(|omission| Edit::new(omission.new, "")).collect();
        Abridged { text: apply(new_text, &edits), old, new_text, omissions }
    }

    /// What the whole text holds, unless the edit reaches into an omission.
    pub fn restore(&self, abridged: Found<M>, separator: &str) -> Option<Found<M>> {
        let Found { mut outline, mut loose } = abridged;
        if !self.omissions.iter().all(|omission| self.is_undisturbed(omission, &outline)) {
            return None;
        }
        let place = |span: Span| Span::new(self.new_offset(span.start), self.new_offset(span.end));
        outline.move_spans(&place);
        loose.move_spans(&place);

        let mut restored = Outline::default();
        for omission in &self.omissions {
            let (old_container, old_host) = self.old.container_at(omission.old.start);
            let (new_container, new_host) = outline.container_at(omission.new.start);
            if old_host != new_host {
                return None;
            }
            let mut part = self.old.part(omission.old);
            part.move_spans(&|span| {
                span.relative_to(omission.old.start).shifted(omission.new.start)
            });
            if old_container != new_container {
                rename(&mut part, old_container, new_container, separator);
            }
            restored.append(part);
        }
        outline.append(restored);
        outline.sort();
        Some(Found { outline, loose })
    }

    fn is_undisturbed(&self, omission: &Omission, abridged: &Outline<M>) -> bool {
        let next = abridged.pieces.partition_point(|piece| piece.span.start < omission.at);
        let before = abridged.pieces[..next].iter().rfind(|piece| piece.depth <= omission.depth);
        let are_neighbours = before
            .is_some_and(|piece| piece.depth == omission.depth && piece.span.end == omission.at)
            && abridged.pieces.get(next).is_some_and(|piece| piece.depth == omission.depth);
        let is_reached = abridged.broken.iter().any(|broken| {
            let after_opening = broken.span.of(&self.text).rsplit_once("/*");
            let opens_comment = broken.span.start < omission.at
                && after_opening.is_some_and(|(_, rest)| !rest.contains("*/"));
            broken.span.touches(Span::at(omission.at))
                || opens_comment && omission.new.of(self.new_text).contains("*/")
        });
        are_neighbours && !is_reached
    }

    fn new_offset(&self, offset: usize) -> usize {
        let before =
            &self.omissions[..self.omissions.partition_point(|omission| omission.at < offset)];
        before.last().map_or(offset, |omission| omission.new.end + (offset - omission.at))
    }
}

/// Adds the runs that can be omitted from a list of pieces, each followed by the pieces inside it.
fn distant_runs(pieces: &[Piece], wanted: &[Span], margin: usize, runs: &mut Vec<(Span, usize)>) {
    let Some(depth) = pieces.first().map(|first| first.depth) else { return };
    // Each sibling is a piece of this list, followed by the pieces inside it.
    let siblings: Vec<&[Piece]> = pieces.chunk_by(|_, next| next.depth > depth).collect();
    let own_span = |sibling: &[Piece]| sibling[0].span;
    // The ends of a list stay, which keeps it the same kind of list, and so do pieces that share a line.
    let has_own_lines = |index: usize| {
        siblings.get(index..index + 2).is_some_and(|two| two.iter().all(|it| it[0].starts_line))
    };
    let mut is_kept: Vec<bool> =
        (0..siblings.len()).map(|index| index == 0 || !has_own_lines(index)).collect();
    for span in wanted {
        let first =
            siblings.partition_point(|it| own_span(it).end < span.start).saturating_sub(margin);
        let end = siblings.partition_point(|it| own_span(it).start <= span.end) + margin;
        is_kept.iter_mut().take(end).skip(first).for_each(|is_kept| *is_kept = true);
    }
    let kept: Vec<usize> = (0..siblings.len()).filter(|&index| is_kept[index]).collect();
    for pair in kept.windows(2) {
        let omitted = &siblings[pair[0] + 1..pair[1]];
        let Some(last_omitted) = omitted.last() else { continue };
        let kept_before = siblings[pair[0]];
        runs.push((Span::new(own_span(kept_before).end, own_span(last_omitted).end), depth));
    }
    for index in kept {
        let near: Vec<Span> =
            wanted.iter().copied().filter(|span| span.touches(own_span(siblings[index]))).collect();
        distant_runs(&siblings[index][1..], &near, margin, runs);
    }
}

/// Moves what `part` holds from one container to another.
fn rename<M>(part: &mut Outline<M>, old: &str, new: &str, separator: &str) {
    let of_members = part.members.iter_mut().map(|placed| &mut placed.container);
    for container in of_members.chain(part.types.iter_mut().map(|it| &mut it.qualified_name)) {
        let inner = container.strip_prefix(old).unwrap_or_default();
        *container = joined(new, separator, inner.strip_prefix(separator).unwrap_or(inner)).into();
    }
}
