//! Where a member ends, when its brackets cannot be trusted.

use super::tokens::{STATEMENT_WORDS, Tokens};
use super::walk::{Scope, Walk};
use crate::outline::Host;

#[derive(Default)]
pub struct Extent {
    /// Where the brackets end the member, unless the layout says that they are wrong.
    pub plausible_end: Option<usize>,
    /// The `{` of each class inside the member, with its name if it has one.
    pub class_bodies: Vec<(usize, Option<usize>)>,
    pub tokens_read: usize,
    bracket_end: Option<usize>,
    /// Where another member's header shows up among the statements.
    intruder: Option<usize>,
}

impl Extent {
    pub fn of(tokens: &Tokens, scope: Scope, start: usize) -> Extent {
        let mut extent = Extent::default();
        let stop = extent.follow_brackets(tokens, scope, start, false);
        extent.tokens_read = stop - start;
        extent.plausible_end = extent.bracket_end.filter(|&end| {
            let (early, read) = ends_early(tokens, scope, start, end);
            extent.tokens_read += read;
            !early && !takes_the_class_brace(tokens, scope, start, end)
        });
        if let Some(end) = extent.bracket_end.filter(|_| extent.plausible_end.is_none()) {
            extent.tokens_read += extent.follow_brackets(tokens, scope, end - 1, true) + 1 - end;
        }
        extent
    }

    /// Returns the token at which it stopped. With `past_the_end` it reads on from a member's last
    /// `}` as if statements followed, up to the next header.
    fn follow_brackets(
        &mut self,
        tokens: &Tokens,
        scope: Scope,
        start: usize,
        past_the_end: bool,
    ) -> usize {
        let header = tokens.after_modifiers(start).min(scope.end);
        let mut walk = Walk::new(tokens, scope, header, past_the_end);
        for at in header..scope.end {
            walk.reopen_body();
            if let Some(end) = walk.end_before(at) {
                return self.end_at(end.max(start + 1));
            }
            if walk.is_intruder(at) {
                self.intruder = Some(header_start(tokens, start, at));
                return at;
            }
            self.class_bodies.extend(walk.follow(at).map(|name| (at, name)));
            if walk.has_closed_body(at) {
                return self.end_at(at + 1);
            }
        }
        scope.end
    }

    fn end_at(&mut self, end: usize) -> usize {
        self.bracket_end = Some(end);
        end
    }

    /// The end of a member that does not parse.
    pub fn end_if_broken(&self, tokens: &Tokens, scope: Scope, start: usize) -> usize {
        let limit = self.intruder.or(self.plausible_end).unwrap_or(scope.end);
        let Some(indent) = member_indent(tokens, scope, start) else { return limit };
        let brackets_agree = self.plausible_end.is_some() && tokens.brace_surplus == 0;
        let after_annotations = std::iter::successors(Some(start), |&at| {
            (tokens.text(at) == "@").then(|| tokens.after_annotation(at))
        });
        for at in after_annotations.last().unwrap_or(start) + 1..limit {
            match (tokens.indent(at), tokens.text(at)) {
                (Some(_), "}") if brackets_agree => {}
                (Some(here), "}") if here == indent => {
                    let rest_of_line = |&it: &usize| {
                        tokens.indent(it).is_none() && matches!(tokens.text(it), ")" | ";")
                    };
                    return at + 1 + (at + 1..limit).take_while(rest_of_line).count();
                }
                (Some(here), "}") if Some(here) <= scope.indent => return at,
                (Some(here), text) if here == indent && opens_member(tokens, at, text) => {
                    return at;
                }
                _ => {}
            }
        }
        limit
    }
}

/// The member's indentation, if the layout sets it off from its class and from its statements.
fn member_indent(tokens: &Tokens, scope: Scope, start: usize) -> Option<usize> {
    let indent = tokens.indent(start).filter(|&indent| Some(indent) > scope.indent)?;
    let mut next_lines = (start + 1..scope.end.min(start + 200)).filter_map(|at| tokens.indent(at));
    (scope.indent.is_some() || next_lines.any(|next| next > indent)).then_some(indent)
}

fn opens_member(tokens: &Tokens, at: usize, text: &str) -> bool {
    matches!(text, "@" | "<")
        || tokens.is_word(at) && text != "throws" && !opens_statement(tokens, at)
}

fn opens_statement(tokens: &Tokens, at: usize) -> bool {
    let word = tokens.text(at);
    let is_call = tokens.text(at + 1) == "(" && !word.starts_with(char::is_uppercase);
    STATEMENT_WORDS.contains(&word) && !matches!(word, "record" | "synchronized")
        || tokens.is_word(at) && (is_call || matches!(tokens.text(at + 1), "=" | "+" | "-"))
}

/// The first token of the header that holds `at`, after the token `floor`.
fn header_start(tokens: &Tokens, floor: usize, at: usize) -> usize {
    let mut start = at;
    while start > floor + 1 && !matches!(tokens.text(start - 1), ";" | "{" | "}") {
        if tokens.indent(start).is_none() {
            start -= 1;
            continue;
        }
        match (floor..start).rev().find(|&it| tokens.indent(it).is_some()) {
            Some(previous_line) if tokens.text(previous_line) == "@" => start = previous_line,
            _ => break,
        }
    }
    start.max(floor + 1)
}

/// Whether a `}` too many ends the member early, and how many tokens it took to tell.
fn ends_early(tokens: &Tokens, scope: Scope, start: usize, end: usize) -> (bool, usize) {
    if tokens.text(end - 1) != "}"
        || scope.host == Host::EnumConstants
        || tokens.betrays_member(end, scope.name)
    {
        return (false, 0);
    }
    let statement_follows = opens_statement(tokens, end);
    let indent = member_indent(tokens, scope, start).filter(|_| tokens.brace_surplus < 0);
    let Some(indent) = indent else {
        let is_deeper = tokens.line_indent(end) > tokens.line_indent(start);
        return (statement_follows && (is_deeper || tokens.brace_surplus < 0), 0);
    };
    let mut depth = 0;
    for at in end..scope.end {
        match (tokens.indent(at), tokens.text(at)) {
            (Some(here), text) if here <= indent => {
                return (here == indent && text == "}" && depth == 0, at - end);
            }
            (_, "{") => depth += 1,
            (_, "}") if depth == 0 => return (true, at - end),
            (_, "}") => depth -= 1,
            _ if depth == 0 && tokens.betrays_member(at, scope.name) => {
                return (statement_follows, at - end);
            }
            _ => {}
        }
    }
    (false, scope.end - end)
}

/// Whether the member lacks a `}` and has made do with that of its class.
fn takes_the_class_brace(tokens: &Tokens, scope: Scope, start: usize, end: usize) -> bool {
    if tokens.text(end - 1) != "}" {
        return false;
    }
    let Some(indent) = member_indent(tokens, scope, start) else {
        return tokens.brace_surplus > 0 && scope.depth > 0 && end == tokens.len();
    };
    let outdented =
        tokens.indent(end - 1).is_some_and(|it| it < indent && Some(it) <= scope.indent);
    let class_goes_on = tokens.indent(end).is_some_and(|next| {
        Some(next) > scope.indent || Some(next) == scope.indent && tokens.text(end) == "}"
    });
    outdented && !class_goes_on
}
