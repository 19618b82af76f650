//! Where declarations and statements end, to go by indentation alone.

use crate::language::lexer::{Token, TokenKind};
use crate::language::tokens::{Range, Tokens, is_in};

/// In tokens.
const MAX_LOOKAHEAD: usize = 100_000;

/// The end of the first piece in `range`, whose own lines are indented by `margin`.
pub fn piece_end(tokens: &Tokens, range: Range, margin: u32) -> usize {
    let is_container = tokens.container_word(range.start).is_some();
    let mut body_margin = None;
    let mut skipped_until = 0;
    let after_first = tokens.after_annotations(range.start) + 1;
    for at in (after_first..range.end).filter(|&at| tokens.starts_line(at)) {
        let indent = tokens.list[at].indent;
        if indent <= margin && at >= skipped_until && !goes_on(tokens, at, margin) {
            match reach_of_open_piece(tokens, &range, at, margin) {
                Some(end) => skipped_until = end,
                None => return at,
            }
        }
        if tokens.text_before(at) == "{" {
            body_margin.get_or_insert(indent);
        }
        // With sloppy layout, the next member may be indented a little more than this one.
        if !is_container && Some(indent) < body_margin && tokens.starts_declaration(at) {
            return at;
        }
    }
    range.end
}

/// How far the first piece in `range` surely reaches, if the outdented line at `at` does not end it.
fn reach_of_open_piece(tokens: &Tokens, range: &Range, at: usize, margin: u32) -> Option<usize> {
    if brace_surplus(tokens, range.start..at) <= 0 {
        return None;
    }
    if let Some(closer) = lone_closer(tokens, at..range.end, margin) {
        return Some(closer + 1);
    }
    // In Java nothing but a class follows an outermost class.
    let is_outermost_class = margin == 0
        && tokens.phrasing.lexicon.has_only_classes_at_top
        && tokens.container_word(range.start).is_some();
    (is_outermost_class && tokens.container_word(at).is_none()).then_some(at)
}

/// A `}` at `margin` that nothing in `range` has opened. It shows the lines before it to be a
/// part of the piece above, however they are indented.
fn lone_closer(tokens: &Tokens, range: Range, margin: u32) -> Option<usize> {
    let mut depth = 0;
    range.take(MAX_LOOKAHEAD).find(|&at| {
        let is_lone = depth == 0 && tokens.text(at) == "}";
        depth = (depth + brace_surplus(tokens, at..at + 1)).max(0);
        is_lone && tokens.list[at].indent == margin
    })
}

/// Whether the line at `at`, which is indented no deeper than the piece above it, belongs to that.
fn goes_on(tokens: &Tokens, at: usize, margin: u32) -> bool {
    let is_label = !tokens.phrasing.lexicon.is_indented
        && tokens.text(at + 1) == ":"
        && tokens.starts_line(at + 2);
    match tokens.kind(at) {
        _ if is_unfinished(tokens, at) => true,
        Some(TokenKind::Close(_)) => tokens.list[at].indent == margin,
        Some(TokenKind::Open(_)) => tokens.text(at) == "{",
        Some(TokenKind::Symbol) => !is_in("@ # < *", tokens.text(at)),
        _ => {
            is_label
                || tokens.is_next_clause(at)
                || is_in("where throws extends implements", tokens.text(at))
        }
    }
}

/// Whether the line before `at` wants more, and may get it from this one at any indentation.
fn is_unfinished(tokens: &Tokens, at: usize) -> bool {
    let last = tokens.text_before(at);
    let ends_in_operator =
        tokens.kind(at - 1) == Some(TokenKind::Symbol) && !is_in(": ; ...", last);
    let wants_more = is_in("( [", last) || tokens.phrasing.lexicon.is_indented && ends_in_operator;
    wants_more && tokens.text(at) != "}" && !tokens.starts_declaration(at)
}

/// The runs of lines in `piece` that follow a line ending in `{`, or in Python in `:`. One that
/// reaches to the end of the piece lacks its `}`.
pub fn bodies(tokens: &Tokens, piece: &Range) -> Vec<Range> {
    let is_indented = tokens.phrasing.lexicon.is_indented;
    let margin = tokens.list[piece.start].indent;
    let opener = if is_indented { ":" } else { "{" };
    let opens_body = |&at: &usize| {
        tokens.text(at) == opener && (at + 1 == piece.end || tokens.starts_line(at + 1))
    };
    let closes_body = |&at: &usize| {
        tokens.starts_line(at)
            && tokens.list[at].indent <= margin
            && if is_indented { !is_unfinished(tokens, at) } else { tokens.text(at) == "}" }
    };
    // Its `}` need not start a line.
    let end_of_last_body = |open: usize| {
        let is_closed =
            tokens.text_before(piece.end) == "}" && brace_surplus(tokens, open..piece.end) <= 0;
        piece.end - usize::from(is_closed && !is_indented)
    };
    let mut bodies = Vec::new();
    let mut from = piece.start;
    while let Some(open) = (from..piece.end).find(opens_body) {
        from = (open + 1..piece.end).find(closes_body).unwrap_or_else(|| end_of_last_body(open));
        bodies.push(open + 1..from);
    }
    // A class may have its members on the line of its header.
    let open = piece.clone().find(|&at| tokens.text(at) == "{");
    if let Some(open) =
        open.filter(|_| bodies.is_empty() && tokens.container_word(piece.start).is_some())
    {
        bodies.push(open + 1..end_of_last_body(open));
    }
    bodies
}

fn brace_surplus(tokens: &Tokens, range: Range) -> isize {
    range.map(|at| isize::from(tokens.text(at) == "{") - isize::from(tokens.text(at) == "}")).sum()
}

/// The tokens of a file without indentation, with the layout that it should have had. A header is
/// taken to end the function before it, whatever braces are open there.
pub fn imagined(tokens: &Tokens) -> Option<Vec<Token>> {
    if tokens.phrasing.lexicon.is_indented || tokens.list.iter().any(|token| token.indent > 0) {
        return None;
    }
    let has_stray_brace = brace_surplus(tokens, tokens.all()) < 0;
    // For each open brace, whether it holds members.
    let mut open: Vec<bool> = Vec::new();
    let mut line = 0;
    let mut list = tokens.list.clone();
    for (at, token) in list.iter_mut().enumerate() {
        token.starts_line |= should_start_line(tokens, at);
        if token.starts_line {
            line = at;
        }
        if tokens.text(at) == "}" {
            close_brace(tokens, at, &mut open, has_stray_brace);
        } else if token.starts_line && tokens.starts_declaration(at) {
            while open.pop_if(|holds_members| !*holds_members).is_some() {}
        }
        token.indent = open.len() as u32;
        if tokens.text(at) == "{" {
            open.push(tokens.container_word(line).is_some() || tokens.starts_declaration(at + 1));
        }
    }
    Some(list)
}

fn should_start_line(tokens: &Tokens, at: usize) -> bool {
    let is_in_block = tokens.parent(at).is_none_or(|parent| tokens.text(parent) == "{");
    let before = tokens.text_before(at);
    let starts_member = is_in_block && is_in("; }", before) && tokens.starts_declaration(at);
    tokens.text(at) == "}" || before == "{" || starts_member
}

/// Takes from `open` what the `}` at `at` closes. The last closes the class, and a stray one nothing.
fn close_brace(tokens: &Tokens, at: usize, open: &mut Vec<bool>, has_stray_brace: bool) {
    let is_last = at + 1 == tokens.list.len();
    let is_in_class = open.first() == Some(&true);
    let more_members_follow = !is_last && tokens.container_word(at + 1).is_none();
    if is_last && is_in_class {
        open.clear();
    } else if !(has_stray_brace && *open == [true] && more_members_follow) {
        open.pop();
    }
}
