//! What in JavaScript would behave differently in a function of its own.

use super::{DECLARING_FUNCTIONS, JavaScript};
use crate::flow::{Destination, StmtKind};
use crate::language::lexer::TokenKind;
use crate::language::{Node, is_in};
use crate::rewrite::extract::{check_variables, returns_value};
use crate::rewrite::plan::Region;
use crate::rewrite::refusal::{Hazard, Refusal};
use crate::rewrite::variables::Variable;
use crate::text::{Span, words};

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
        self.check_directive(span)?;
        if self.declares_type(body) {
            return Err(Refusal::LocalType);
        }
        Ok(())
    }

    /// A directive such as `"use strict"` stays where it is, and does not hold in a new function.
    fn check_directive(&self, span: Span) -> Result<(), Refusal> {
        let Some(first) = self.code.flow.statements().first() else { return Ok(()) };
        let text = self.code.source(first.span);
        let is_directive = text.starts_with(['"', '\'']);
        let is_redundant = self.module.is_strict && text.contains("use strict");
        if is_directive && (span.contains(first.span) || !is_redundant) {
            return Err(Refusal::ChangesStrictness);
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

    /// Refuses code with a variable that is also named where the parser does not see it.
    pub(super) fn check_unseen_names(&self, span: Span) -> Result<(), Refusal> {
        let is_assigned =
            |variable: &Variable| variable.inside(span).any(|access| access.effect.writes());
        for (place, name) in self.unseen_names() {
            let mut namesakes =
                self.code.variables.all.iter().filter(|variable| variable.name == name);
            if namesakes.any(|variable| span.contains(place) || is_assigned(variable)) {
                return Err(Refusal::UnknownSyntax);
            }
        }
        Ok(())
    }

    /// The tags of elements, and each `typeof x` in a type.
    fn unseen_names(&self) -> Vec<(Span, &str)> {
        let code = self.code;
        let tokens = code.tokens.within(code.flow.span);
        let mut names = Vec::new();
        for token in
            tokens.iter().filter(|it| !matches!(it.kind, TokenKind::Word | TokenKind::Symbol))
        {
            let tags = token.text.split('<').skip(1);
            names.extend(tags.filter_map(variable_in_tag).map(|name| (token.span, name)));
        }
        for pair in tokens.windows(2).filter(|pair| pair[0].text == "typeof") {
            if code.variables.named_at(pair[1].span.start).is_none() {
                names.push((pair[1].span, pair[1].text));
            }
        }
        names
    }

    pub(super) fn declares_type(&self, span: Span) -> bool {
        if self.code.layout.comments_in(span).any(|comment| comment.contains("@typedef")) {
            return true;
        }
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
}

/// `<Panel>` and `<parts.panel>` name a variable, and `<div>` does not.
fn variable_in_tag(tag: &str) -> Option<&str> {
    let name = words(tag).next()?;
    let has_member = tag.strip_prefix(name).is_some_and(|rest| rest.starts_with('.'));
    (tag.starts_with(char::is_uppercase) || has_member).then_some(name)
}

/// React lets only components and hooks call `useState` and its like.
fn calls_hook(node: Node) -> bool {
    let callee = if node.kind() == "call_expression" { node.field_text("function") } else { "" };
    let name = callee.strip_prefix("React.").unwrap_or(callee);
    name.strip_prefix("use")
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_uppercase))
}
