//! The members of a file that does not parse.
//!
//! The grammar's own recovery lets one missing brace swallow dozens of methods. So the tokens are
//! cut into members here, by brackets, indentation and the look of a method's header, and each
//! member is parsed alone. It is then either wholly valid or broken.

mod extent;
mod pieces;
mod tokens;
mod walk;

use std::sync::Arc;

use super::syntax::Unescaped;
use crate::limits;
use crate::outline::{
    ANONYMOUS, Broken, Cause, Declaration, Host, INITIALIZER, Members, Outline, Placed, Problem,
    qualify,
};
use crate::text::{Span, indented};
use extent::Extent;
pub use pieces::Pieces;
use tokens::Tokens;
use walk::Scope;

pub fn outline<M: Members>(text: &str, members: &M, pieces: &mut Pieces) -> Outline<M::Member> {
    pieces.start_text();
    let unescaped = Unescaped::of(text);
    let tokens = Tokens::of(text, &unescaped);
    let work = 16 * tokens.len() + 10_000;
    let mut recovery =
        Recovery { text, tokens: &tokens, members, pieces, outline: Outline::default(), work };
    let file = Scope { name: "", indent: None, end: tokens.len(), host: Host::Class, depth: 0 };
    recovery.members_of(file, 0, &Arc::from(""));
    recovery.outline.members.sort_by_key(|placed| placed.span);
    recovery.outline
}

struct Recovery<'a, M: Members> {
    text: &'a str,
    tokens: &'a Tokens<'a>,
    members: &'a M,
    pieces: &'a mut Pieces,
    outline: Outline<M::Member>,
    /// Tokens that may still be read. Broken members are read again, which must stay linear.
    work: usize,
}

impl<'a, M: Members> Recovery<'a, M> {
    /// Reads members from `at`, and returns where the closing brace stands or was missed.
    fn members_of(&mut self, mut scope: Scope<'a>, mut at: usize, container: &Arc<str>) -> usize {
        while at < scope.end {
            let text = self.tokens.text(at);
            let is_closed = match text {
                "}" => scope.depth > 0,
                _ => scope.depth > 1 && self.tokens.closes_by_layout(at, scope.indent),
            };
            if is_closed {
                break;
            }
            if (text, scope.host) == (";", Host::EnumConstants) {
                scope.host = Host::Class;
            }
            at = self.next_of(scope, at, container);
        }
        at
    }

    /// Reads what starts at `at`, and returns its end.
    fn next_of(&mut self, scope: Scope<'a>, at: usize, container: &Arc<str>) -> usize {
        match (self.tokens.text(at), scope.host) {
            ("}", _) => self.give_up(at..at + 1, container, Cause::Unopened("}")),
            (",", Host::EnumConstants) | (";", _) => at + 1,
            _ if self.work == 0 => self.give_up(at..scope.end, container, Cause::Syntax),
            _ if scope.depth > limits::NESTING => {
                self.give_up(at..scope.end, container, Cause::TooDeep)
            }
            _ => limits::recurse(|| self.declaration(scope, at, container)),
        }
    }

    fn declaration(&mut self, scope: Scope<'a>, at: usize, container: &Arc<str>) -> usize {
        let keyword = self.tokens.after_modifiers(at);
        if self.tokens.declares_type(keyword)
            && let Some(open) = self.tokens.body_of_type(keyword, scope.end)
        {
            return self.declare_type(scope, at..open, keyword, container);
        }
        let extent = Extent::of(self.tokens, scope, at);
        self.work = self.work.saturating_sub(extent.tokens_read);
        let is_header =
            matches!(self.tokens.text(keyword), "package" | "import" | "module" | "open");
        let problem = match extent.plausible_end {
            Some(end) if scope.depth == 0 && is_header => {
                self.file_header(at..end, keyword).map(|()| end)
            }
            Some(end) => self.member(at..end, scope.host, container).map(|()| end),
            None => Err(None),
        };
        problem.unwrap_or_else(|problem| self.broken(scope, at, &extent, problem, container))
    }

    fn file_header(&mut self, range: Range, keyword: usize) -> Result<(), Option<Problem>> {
        let span = self.tokens.span(range.clone());
        self.pieces.header(span.of(self.text)).map_err(|problem| shifted(problem, span))?;
        if self.tokens.text(keyword) == "package" {
            self.outline.package =
                (keyword + 1..range.end - 1).map(|it| self.tokens.text(it)).collect();
        }
        Ok(())
    }

    fn member(
        &mut self,
        range: Range,
        host: Host,
        container: &Arc<str>,
    ) -> Result<(), Option<Problem>> {
        let span = indented(self.text, self.tokens.span(range));
        let text = span.of(self.text);
        let member = match self.members.reuse(text, host) {
            Some(member) => member,
            None => {
                self.members.adopt(self.pieces.member(text, host).map_err(|it| shifted(it, span))?)
            }
        };
        self.outline.members.push(Placed { span, host, container: container.clone(), member });
        Ok(())
    }

    /// Records a broken member, saves the methods of the classes in it, and returns its end.
    fn broken(
        &mut self,
        scope: Scope<'a>,
        at: usize,
        extent: &Extent,
        problem: Option<Problem>,
        container: &Arc<str>,
    ) -> usize {
        let end = extent.end_if_broken(self.tokens, scope, at);
        let span = self.tokens.span(at..end);
        let problem = (problem.filter(|_| extent.plausible_end == Some(end)))
            .or_else(|| {
                Some(shifted(self.pieces.member(span.of(self.text), scope.host).err()?, span))
            })
            .unwrap_or(Problem { offset: span.start, cause: Cause::Syntax });
        let name = name_of(self.tokens, at..end);
        self.outline.broken.push(Broken { span, container: container.to_string(), name, problem });

        let mut done = at;
        for &(open, name) in extent.class_bodies.iter().filter(|body| body.0 < end) {
            if open >= done && problem.cause != Cause::TooDeep {
                let name = name.map_or(ANONYMOUS, |name| self.tokens.text(name));
                let indent = Some(self.tokens.line_indent(open));
                let inner = Scope { name, indent, end, host: Host::Class, depth: scope.depth + 1 };
                done = self.members_of(inner, open + 1, &qualify(container, name).into());
            }
        }
        end
    }

    fn declare_type(
        &mut self,
        scope: Scope<'a>,
        header: Range,
        keyword: usize,
        outer: &Arc<str>,
    ) -> usize {
        let (name, span) = (self.tokens.text(keyword + 1), self.tokens.span(header.clone()));
        if let Err(problem) = self.pieces.header(&format!("{}{{}}", span.of(self.text))) {
            let (container, problem) = (outer.to_string(), shifted(problem, span));
            self.outline.broken.push(Broken { span, container, name: None, problem });
        }
        let host = match (self.tokens.text(keyword), self.tokens.text(keyword.wrapping_sub(1))) {
            ("enum", _) => Host::EnumConstants,
            ("interface", "@") => Host::Annotation,
            _ => Host::Class,
        };
        let indent = Some(self.tokens.line_indent(header.start));
        let inner = Scope { name, indent, end: scope.end, host, depth: scope.depth + 1 };
        let broken_before = self.outline.broken.len();
        let mut end = self.members_of(inner, header.end + 1, &qualify(outer, name).into());
        if end < scope.end && self.tokens.text(end) == "}" {
            end += 1;
        } else if self.outline.broken.len() == broken_before {
            self.give_up(header.end..header.end + 1, outer, Cause::Unclosed("{"));
        }
        let name = self.tokens.span(keyword + 1..keyword + 2);
        self.outline.types.push(Declaration { span: self.tokens.span(header.start..end), name });
        end
    }

    fn give_up(&mut self, range: Range, container: &str, cause: Cause) -> usize {
        let span = self.tokens.span(range.clone());
        let problem = Problem { offset: span.start, cause };
        self.outline.broken.push(Broken {
            span,
            container: container.to_owned(),
            name: None,
            problem,
        });
        range.end
    }
}

/// A range of tokens.
type Range = std::ops::Range<usize>;

fn shifted(problem: Problem, part: Span) -> Problem {
    Problem { offset: (part.start + problem.offset).min(part.end), ..problem }
}

fn name_of(tokens: &Tokens, member: Range) -> Option<(String, Span)> {
    let (name, at) = match (tokens.text(member.start), tokens.text(member.start + 1)) {
        ("{", _) | ("static", "{") => (INITIALIZER, member.start),
        _ => tokens.member_name(member.start, member.end).map(|at| (tokens.text(at), at))?,
    };
    Some((name.to_owned(), tokens.span(at..at + 1)))
}
