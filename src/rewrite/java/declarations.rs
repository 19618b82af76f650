//! Declarations above moved code that can go along with it.

use super::events::{Event, LocalId};
use super::locals::{Local, LocalKind};
use super::nodes::{annotations, is_loop, simple_name};
use super::refactorer::Refactorer;
use super::variables::{Border, Movable};
use crate::language::{Node, is_in};
use crate::rewrite::fix::Fix;
use crate::text::{Span, bare_line_start, line_end};

const EMPTY_CONTAINERS: &str = "ArrayList LinkedList HashMap HashSet LinkedHashMap LinkedHashSet TreeMap TreeSet StringBuilder StringBuffer Vector";

impl<'s> Refactorer<'s> {
    /// How far the declaration of a local could move toward the code at the end of `path`.
    pub(super) fn movable(&self, id: LocalId, border: &Border, path: &[Node<'s>]) -> Movable {
        let local = &self.facts.locals[id];
        let span = local.declaration.span();
        let Some(declaration) = self.facts.stretches.get(&span).filter(|_| self.is_simple(local))
        else {
            return Movable::No;
        };
        let is_use =
            |event: &Event| matches!(*event, Event::Read(it) | Event::Write(it) if it == id);
        let events = &self.facts.events.events;
        let between =
            events.get(*declaration.events.end()..*border.events.start()).unwrap_or_default();
        let mut siblings = events[declaration.events.clone()].iter();
        let block = path.iter().rposition(|it| it.span().contains(span));
        let block = block.filter(|&it| matches!(path[it].kind(), "block" | "constructor_body"));
        match block {
            _ if between.iter().any(is_use) || siblings.any(|it| *it == Event::Read(id)) => {
                Movable::No
            }
            Some(block) if !events[*border.events.end()..].iter().any(is_use) => {
                if path[block..].iter().any(|&it| is_loop(it)) {
                    Movable::WithoutValue
                } else {
                    Movable::Whole
                }
            }
            Some(block) if block + 1 == path.len() => Movable::AsResult,
            _ => Movable::No,
        }
    }

    /// The edits that take the declarations of `moved` out of the function.
    pub(super) fn without_declarations(&self, moved: &[&Local<'s>]) -> Vec<Fix> {
        let statements = moved.chunk_by(|a, b| a.declaration == b.declaration);
        let edits = statements.filter_map(|locals| {
            let mut all = locals[0].declaration.children();
            all.retain(|it| it.kind() == "variable_declarator");
            let kept = all.iter().filter(|&&it| locals.iter().all(|local| local.declarator != it));
            let kept: Vec<&str> = kept.map(|it| self.source(it.span())).collect();
            Some(match kept.is_empty() {
                true => {
                    Fix::replacing(self.own_lines(locals[0].declaration.span())?, String::new())
                }
                false => {
                    Fix::replacing(all.first()?.span().to(all.last()?.span()), kept.join(", "))
                }
            })
        });
        edits.collect()
    }

    /// A declaration on lines of its own, with nothing said about it, whose value costs nothing to make.
    fn is_simple(&self, local: &Local) -> bool {
        let span = local.declaration.span();
        local.kind == LocalKind::Variable
            && local.declarator.field("value").is_none_or(is_trivial)
            && annotations(local.declaration).is_empty()
            && self.own_lines(span).is_some()
            && self.layout.comments_in(self.layout.with_comments(span)).next().is_none()
    }

    /// The lines of `span` with their ending, and a blank line that would be left at a block's start.
    fn own_lines(&self, span: Span) -> Option<Span> {
        let text = self.subject.member_text;
        let after_blank_rest = |at: usize| {
            let end = line_end(text, at);
            let ending = if text[end..].starts_with("\r\n") { 2 } else { 1 };
            (end < text.len() && text[at..end].trim().is_empty()).then_some(end + ending)
        };
        let (start, end) = (bare_line_start(text, span.start)?, after_blank_rest(span.end)?);
        let opens_block = text[..start].trim_end().ends_with('{');
        Some(Span::new(start, after_blank_rest(end).filter(|_| opens_block).unwrap_or(end)))
    }
}

fn is_trivial(value: Node) -> bool {
    match value.kind() {
        "null_literal"
        | "true"
        | "false"
        | "decimal_integer_literal"
        | "hex_integer_literal"
        | "character_literal"
        | "string_literal" => true,
        "unary_expression" => {
            value.first_child().is_some_and(|it| it.kind() == "decimal_integer_literal")
        }
        "object_creation_expression" => {
            value.text().ends_with("()")
                && is_in(EMPTY_CONTAINERS, simple_name(value.field_text("type")))
        }
        _ => false,
    }
}
