//! What in JavaScript would behave differently in a function of its own.

use super::{DECLARING_FUNCTIONS, JavaScript};
use crate::flow::{Destination, Stmt, StmtKind};
use crate::language::lexer::TokenKind;
use crate::language::{Node, is_in};
use crate::limits::recurse;
use crate::rewrite::extract::{check_variables, returns_value};
use crate::rewrite::plan::Region;
use crate::rewrite::refusal::{Hazard, Refusal};
use crate::text::{Span, words};

/// These may skip an operand, or a default.
const SKIPPING: &str = "&& || ?? ? ?. &&= ||= ??=";
const NEVER_RETURNING: &str = "die fail panic fatal abort exit raise unreachable assertNever";

impl JavaScript<'_> {
    pub(super) fn check_for_hazards(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        let nodes = code.own_nodes(span);
        if nodes.iter().any(|node| node.kind() == "yield_expression") {
            return Err(Hazard::Yields.into());
        }
        if nodes.iter().any(|&node| calls_hook(node)) {
            return Err(Hazard::CallsHook.into());
        }
        if self.declares_resource(span) {
            return Err(Hazard::ChangesLifetime.into());
        }
        check_variables(code, span)
    }

    /// Refuses code that depends on the function it stands in.
    pub(super) fn check_movable(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        let body = code.flow.span;
        self.check_is_whole(span)?;
        self.check_unseen_names(span)?;
        let parameters = code.variables.all.iter().filter(|variable| variable.is_parameter);
        let assigns_parameter =
            parameters.flat_map(|it| it.inside(span)).any(|access| access.effect.writes());
        let sees_arguments =
            code.tokens.has_any(if assigns_parameter { body } else { span }, "arguments");
        let sees_call = code.source(span).contains("new.target")
            || code.tokens.has_any(span, "captureStackTrace");
        let sees_variables =
            code.has_own(body, "with_statement") || code.tokens.has_any(body, "eval");
        if sees_arguments || sees_call || sees_variables {
            return Err(Refusal::SeesItsFunction);
        }
        let from_here = code.tokens.within(Span::new(span.start, body.end));
        if from_here.windows(2).any(|pair| pair[0].text == "super" && pair[1].text == "(") {
            return Err(Refusal::BeforeConstruction);
        }
        if code.has_own(span, DECLARING_FUNCTIONS) {
            return Err(Refusal::ChangesScope);
        }
        let first =
            code.flow.statements().first().map_or("", |statement| code.source(statement.span));
        let is_directive = first.starts_with(['"', '\'']);
        let holds_directive =
            code.flow.statements().first().is_some_and(|it| span.contains(it.span));
        if is_directive
            && (holds_directive || !(self.module.is_strict && first.contains("use strict")))
        {
            return Err(Refusal::ChangesStrictness);
        }
        if self.declares_type(body) {
            return Err(Refusal::LocalType);
        }
        Ok(())
    }

    /// The body of `x => x + 1` is lowered as a statement, but gives a value.
    pub(super) fn check_has_statements(&self) -> Result<(), Refusal> {
        let body = self.code.function.field("body");
        if body.is_some_and(|body| body.kind() != "statement_block") {
            return Err(Refusal::NotWholeStatements);
        }
        Ok(())
    }

    /// TypeScript knows where a function cannot end, also from calls that never return.
    pub(super) fn check_ending(&self, region: &Region) -> Result<(), Refusal> {
        let code = self.code;
        if !self.module.is_typed || !region.completes {
            return Ok(());
        }
        let is_at_end = code.flow.last().span.end == region.span.end;
        let last = code.statements().find(|statement| {
            statement.span.end == region.span.end && matches!(statement.kind, StmtKind::Simple(_))
        });
        let may_throw_last = last.is_some_and(|last| self.may_never_return(last.span));
        let changes_ending = match returns_value(code, region) {
            true => !is_at_end,
            false => may_throw_last || region.ends_function && self.gives_values(),
        };
        if changes_ending { Err(Refusal::MaybeEndless) } else { Ok(()) }
    }

    /// Whether `span` calls a function that is named like one that always throws.
    pub(super) fn may_never_return(&self, span: Span) -> bool {
        self.code.tokens.within(span).windows(2).any(|pair| {
            let name = pair[0].text;
            let is_thrower = name.starts_with("throw") && name != "throw";
            pair[1].text == "(" && (is_thrower || is_in(NEVER_RETURNING, name))
        })
    }

    pub(super) fn gives_values(&self) -> bool {
        let mut jumps = self.code.jumps.leaving(self.code.flow.span);
        jumps.any(|(_, destination)| destination == Destination::Result)
    }

    /// The tag of an element may name a variable, and the parser does not see it. Nor does it see `typeof x` in a type.
    pub(super) fn check_unseen_names(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        let tokens = code.tokens.within(code.flow.span);
        let markup =
            tokens.iter().filter(|it| !matches!(it.kind, TokenKind::Word | TokenKind::Symbol));
        let tags = markup
            .flat_map(|token| token.text.split('<').skip(1).map(move |tag| (token.span, tag)));
        let tags = tags.filter(|(_, tag)| {
            tag.starts_with(char::is_uppercase)
                || words(tag)
                    .next()
                    .is_some_and(|name| tag[name.len().min(tag.len())..].starts_with('.'))
        });
        let mut unseen: Vec<(Span, &str)> =
            tags.filter_map(|(place, tag)| Some((place, words(tag).next()?))).collect();
        let queried = tokens.windows(2).filter(|pair| {
            pair[0].text == "typeof" && code.variables.named_at(pair[1].span.start).is_none()
        });
        unseen.extend(queried.map(|pair| (pair[1].span, pair[1].text)));
        for (place, name) in unseen {
            let mut namesakes = code.variables.all.iter().filter(|variable| variable.name == name);
            let is_written_inside = |it: &crate::rewrite::variables::Variable| {
                it.inside(span).any(|access| access.effect.writes())
            };
            if namesakes.any(|variable| span.contains(place) || is_written_inside(variable)) {
                return Err(Refusal::UnknownSyntax);
            }
        }
        Ok(())
    }

    pub(super) fn declares_type(&self, span: Span) -> bool {
        let tokens = self.code.tokens.within(span);
        tokens.windows(3).any(|it| {
            is_in("type interface enum", it[0].text)
                && it[1].is_name()
                && is_in("= < { extends", it[2].text)
        })
    }

    /// `using x = …` releases its value at the end of its block.
    pub(super) fn declares_resource(&self, span: Span) -> bool {
        let tokens = self.code.tokens.within(span);
        tokens
            .windows(3)
            .any(|it| it[0].text == "using" && it[1].is_name() && is_in("= :", it[2].text))
    }

    /// Whether the code awaits. A call that is awaited always takes a turn, so the code must too.
    pub(super) fn awaits(&self, span: Span) -> Result<bool, Refusal> {
        let code = self.code;
        let is_waiting =
            |node: &Node| node.kind() == "await_expression" || node.child("await").is_some();
        if !code.own_nodes(span).iter().any(is_waiting) {
            return Ok(false);
        }
        let mut blocks = code.statements().filter(|statement| statement.span.contains(span));
        let innermost = blocks.by_ref().last();
        let statements: Vec<&Stmt> = match innermost {
            Some(only) if only.span == span => vec![only],
            Some(Stmt { kind: StmtKind::Block(list), .. }) => {
                list.iter().filter(|it| span.contains(it.span)).collect()
            }
            _ => Vec::new(),
        };
        if self.always_awaits(statements) { Ok(true) } else { Err(Refusal::AwaitsOnSomePaths) }
    }

    /// Whether one of `statements` awaits before any can jump.
    fn always_awaits<'f>(&self, statements: impl IntoIterator<Item = &'f Stmt>) -> bool {
        for statement in statements {
            if recurse(|| self.is_sure_to_await(statement)) {
                return true;
            }
            if self.code.tokens.has_any(statement.span, "return break continue throw") {
                return false;
            }
        }
        false
    }

    fn is_sure_to_await(&self, statement: &Stmt) -> bool {
        let before = |body: &Stmt| Span::new(statement.span.start, body.span.start);
        match &statement.kind {
            StmtKind::Block(statements) => self.always_awaits(statements),
            StmtKind::If(chain) => {
                let mut bodies = chain
                    .clauses
                    .iter()
                    .map(|clause| &clause.body)
                    .chain(chain.otherwise.as_deref());
                let awaits_in_test = chain
                    .clauses
                    .first()
                    .is_some_and(|first| self.starts_with_await(before(&first.body)));
                awaits_in_test
                    || chain.otherwise.is_some() && bodies.all(|body| self.always_awaits([body]))
            }
            StmtKind::Loop(repeat) if repeat.body_first => self.always_awaits([&repeat.body]),
            StmtKind::Loop(repeat) => {
                let head = Span::new(
                    statement.span.start,
                    repeat.update.as_ref().map_or(repeat.body.span.start, |it| it.span.start),
                );
                self.code.source(head).starts_with("for await") || self.starts_with_await(head)
            }
            StmtKind::Try(attempt) => self.always_awaits([&attempt.body]),
            StmtKind::Simple(_) | StmtKind::Value(_) | StmtKind::Jump(_) => {
                self.starts_with_await(statement.span)
            }
            _ => false,
        }
    }

    /// Whether `span` has an `await` of its own before anything that could skip it.
    fn starts_with_await(&self, span: Span) -> bool {
        let nodes = self.code.own_nodes(span);
        let first = nodes.iter().find(|node| node.kind() == "await_expression");
        first.is_some_and(|first| {
            !self.code.tokens.has_any(Span::new(span.start, first.span().start), SKIPPING)
        })
    }
}

/// React lets only components and hooks call `useState` and its like.
fn calls_hook(node: Node) -> bool {
    let callee = if node.kind() == "call_expression" { node.field_text("function") } else { "" };
    let name = callee.strip_prefix("React.").unwrap_or(callee);
    name.strip_prefix("use")
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_uppercase))
}
