//! Moves statements or a condition into a method of their own.
//!
//! ```text
//! int hits = 0;                        int hits = countHits(items);
//! for (Item item : items) {       →    …
//!     if (item.isHit()) hits++;        private int countHits(List<Item> items) { … }
//! }
//! ```

use super::body::Moved;
use super::facts::Note;
use super::locals::{Local, declared_type};
use super::method::Method;
use super::nodes::{annotations, holds_statements, is_loop};
use super::refactorer::Refactorer;
use super::variables::{Border, Movable, Variables};
use crate::language::{Node, is_in};
use crate::outline::FunctionKind;
use crate::rewrite::comments::with_whole_pairs;
use crate::rewrite::extract::MAX_PARAMETERS;
use crate::rewrite::fix::Fix;
use crate::rewrite::naming::name_of_condition;
use crate::rewrite::plan::Region;
use crate::rewrite::refusal::{Hazard, Refusal};
use crate::text::{Span, words};

/// Code with one of these words may see which method it is in.
const INTROSPECTING: &str =
    "getCallerClass getStackTrace StackWalker getEnclosingMethod getEnclosingConstructor";

/// What stands in the function in the place of moved statements.
struct CallSite {
    replaced: Span,
    result_type: String,
    before: String,
    after: String,
}

impl<'s> Refactorer<'s> {
    pub(super) fn extract_statements(&self, region: &Region) -> Result<Fix, Refusal> {
        let mut path = self.body.path_to(region.span);
        path.retain(|node| node.span() != region.span);
        let parent = *path.last().ok_or(Refusal::UnknownSyntax)?;
        let siblings = parent.children();
        let statements: Vec<Node> =
            siblings.iter().copied().filter(|it| region.span.contains(it.span())).collect();
        let stretch = |node: Option<&Node>| self.facts.stretches.get(&node?.span());
        let (first, last) = stretch(statements.first())
            .zip(stretch(statements.last()))
            .ok_or(Refusal::UnknownSyntax)?;
        self.check_movable(region.span)?;
        let ends_block = siblings.last() == statements.last() || !holds_statements(parent);
        if ends_block && self.facts.notes_in(region.span).any(|note| note == Note::MaybeEndless) {
            return Err(Refusal::MaybeEndless);
        }
        self.check_cleanup(
            &statements,
            ends_block && parent.kind() != "switch_block_statement_group",
        )?;

        let is_return = |jump: &Span| self.source(*jump).starts_with("return");
        let always_returns = !last.completes && region.leaving.iter().all(is_return);
        if !always_returns && !region.jumps_rejoin {
            return Err(Hazard::JumpsOut.into());
        }
        let rejoining = if always_returns { &[][..] } else { &region.leaving };
        let jump_events = rejoining
            .iter()
            .filter_map(|jump| Some(*self.facts.stretches.get(jump)?.events.start()));
        let border = Border {
            events: *first.events.start()..=*last.events.end(),
            exits: jump_events.chain(last.completes.then_some(*last.events.end())).collect(),
            handler: first.handler,
        };
        let variables =
            self.variables(region.span, &border, |id| self.movable(id, &border, &path))?;
        if variables.result.is_some()
            && !rejoining.is_empty()
            && self.facts.notes_in(region.span).any(|it| it == Note::Finally)
        {
            return Err(Refusal::FinallyChangesResult);
        }
        // Where all its ways out were jumps, the code after it counts on not being reached.
        let ends_loop_body = path
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|it| it.field("body") == Some(parent) && is_loop(*it));
        if !always_returns && !last.completes && !ends_loop_body {
            return Err(Hazard::JumpsOut.into());
        }

        let span = with_whole_pairs(self.layout, self.layout.with_comments(region.span))?;
        let moved = Moved { statements: &statements, span, rejoining, completes: last.completes };
        let next = siblings.iter().copied().find(|it| it.span().start >= region.span.end);
        let site = match always_returns {
            true => self.returning_call(region, &path, span)?,
            false => self.completing_call(&variables, span, next)?,
        };
        let method = Method {
            throws: self.exceptions(region.span, &path)?,
            name: self.usable_name(region.name.as_ref(), &variables),
            body: self.method_body(&moved, &variables),
            result_type: site.result_type,
            variables: &variables,
        };
        let call = self.call(method, site.replaced, &site.before, &site.after)?;
        let fix =
            Fix::joined(self.without_declarations(&variables.brought).into_iter().chain([call]));
        fix.ok_or(Refusal::UnknownSyntax)
    }

    pub(super) fn extract_condition(&self, span: Span) -> Result<Fix, Refusal> {
        let path = self.body.path_to(span);
        self.check_movable(span)?;
        let stretch = self.facts.stretches.get(&span).ok_or(Refusal::UnknownSyntax)?;
        if path.last().is_none_or(|&condition| {
            self.facts.may_be_constant(condition) && is_constant_context(&path)
        }) {
            return Err(Refusal::ConstantExpression);
        }
        let border =
            Border { events: stretch.events.clone(), exits: Vec::new(), handler: stretch.handler };
        let variables = self.variables(span, &border, |_| Movable::No)?;
        if variables.writes_outer {
            return Err(Refusal::AssignsVariable);
        }
        let (newline, inner) =
            (self.layout.newline, [self.layout.indent, self.layout.unit].concat());
        // Later lines keep their place relative to the first, which now follows `return `.
        let old_margin = " ".repeat(self.layout.column(span.start));
        let aligned =
            self.source(span).split('\n').skip(1).all(|line| line.starts_with(&old_margin));
        let condition = match aligned {
            true => self.layout.shifted(span, &old_margin, &format!("{inner}       ")),
            false => self.layout.shifted(span, self.layout.indent_at(span.start), &inner),
        };
        let method = Method {
            name: self.usable_name(name_of_condition(self.code, span).as_ref(), &variables),
            body: format!("{inner}return {condition};{newline}"),
            result_type: "boolean".to_owned(),
            variables: &variables,
            throws: self.exceptions(span, &path)?,
        };
        self.call(method, span, "", "")
    }

    fn check_movable(&self, span: Span) -> Result<(), Refusal> {
        // In the others, the exceptions that may be thrown or the types of the parameters are not written.
        if !matches!(
            self.function.kind(),
            "method_declaration" | "constructor_declaration" | "static_initializer"
        ) {
            return Err(Refusal::OnlyMethodsSplit);
        }
        if self.facts.unreliable {
            return Err(Refusal::UnknownFlow);
        }
        let code = self.source(span);
        if (code.contains("get") || code.contains("Stack"))
            && words(code).any(|it| it.len() > 10 && is_in(INTROSPECTING, it))
        {
            return Err(Refusal::SeesItsFunction);
        }
        let is_mutable = |name: &str| {
            self.subject.definition.inner_container.is_empty()
                && self.file.is_mutable_field(self.subject.container, name)
        };
        for &(at, note) in &self.facts.notes {
            match note {
                Note::ConstructorCall if span.start < at.end => {
                    return Err(Refusal::BeforeConstruction);
                }
                Note::FieldWrite(name)
                    if span.contains(at)
                        && self.kind() != FunctionKind::Method
                        && !is_mutable(name) =>
                {
                    return Err(Refusal::AssignsFinalField);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn variables(
        &self,
        span: Span,
        border: &Border,
        movable: impl Fn(usize) -> Movable,
    ) -> Result<Variables<'_, 's>, Refusal> {
        let variables = Variables::crossing(&self.facts, border, movable)?;
        let in_finally =
            self.facts.notes.iter().any(|&(at, note)| note == Note::Finally && at.contains(span));
        if in_finally && variables.writes_outer {
            return Err(Refusal::AssignsInFinally);
        }
        if variables.parameters.len() > MAX_PARAMETERS {
            return Err(Refusal::TooManyParameters);
        }
        Ok(variables)
    }

    /// For statements that end normally, with `next` after them.
    fn completing_call(
        &self,
        variables: &Variables<'_, 's>,
        moved: Span,
        next: Option<Node>,
    ) -> Result<CallSite, Refusal> {
        let mut site = CallSite {
            replaced: moved,
            result_type: "void".to_owned(),
            before: String::new(),
            after: ";".to_owned(),
        };
        let Some(result) = variables.result else { return Ok(site) };
        site.result_type = self.returned_nullness(result.local, moved)? + result.type_name;
        let is_returned = |it: &Node| {
            it.kind() == "return_statement"
                && it.first_child().is_some_and(|value| value.text() == result.name)
                && self.layout.is_blank(Span::new(moved.end, it.span().start))
        };
        site.before = match (variables.declares_result, next.filter(is_returned)) {
            (false, _) => format!("{} = ", result.name),
            (true, None) => format!(
                "{}{} {} = ",
                self.modifiers_of(result.local),
                result.type_name,
                result.name
            ),
            (true, Some(returning)) => {
                site.replaced = moved.to(returning.span());
                "return ".to_owned()
            }
        };
        Ok(site)
    }

    fn modifiers_of(&self, local: &Local) -> String {
        let annotated = annotations(local.declaration).into_iter();
        let written = annotated
            .map(|(_, it)| self.source(it.span()))
            .chain(local.is_final.then_some("final"));
        written.map(|it| format!("{it} ")).collect()
    }

    /// For statements that always return or throw.
    fn returning_call(
        &self,
        region: &Region,
        path: &[Node],
        moved: Span,
    ) -> Result<CallSite, Refusal> {
        let site = |result_type, before: &str, after| {
            Ok(CallSite { replaced: moved, result_type, before: before.to_owned(), after })
        };
        let in_switch_expression = path
            .windows(2)
            .any(|it| it[1].kind() == "switch_expression" && !is_statement_parent(it[0]));
        if in_switch_expression || self.kind() == FunctionKind::Initializer {
            return Err(Refusal::NeverEnds);
        }
        let result_type =
            declared_type(self.function, self.function).unwrap_or_else(|| "void".to_owned());
        if result_type != "void" {
            return site(self.result_nullness() + &result_type, "return ", ";".to_owned());
        }
        // A constructor may return only once its final fields are assigned, and may throw before.
        if self.kind() == FunctionKind::Constructor && region.leaving.is_empty() {
            return Err(Refusal::NeverEnds);
        }
        match (region.ends_function, path.last().is_some_and(|&parent| holds_statements(parent))) {
            (true, _) => site(result_type, "", ";".to_owned()),
            (false, true) => site(
                result_type,
                "",
                format!(";{}{}return;", self.layout.newline, self.layout.indent_at(moved.start)),
            ),
            (false, false) => Err(Refusal::NeverEnds),
        }
    }
}

/// Whether a switch that is a child of `node` is a statement.
fn is_statement_parent(node: Node) -> bool {
    holds_statements(node)
        || is_loop(node)
            && node.kind() != "for_statement"
            && node.kind() != "enhanced_for_statement"
        || matches!(node.kind(), "if_statement" | "labeled_statement")
}

/// Whether it would matter to the compiler that the expression at the end of `path` is constant.
/// In an `if` it does only for definite assignment, as in `if (DEBUG && …)`.
fn is_constant_context(path: &[Node]) -> bool {
    let mut around = path.iter().rev().skip(1).filter(|it| it.kind() != "parenthesized_expression");
    let has_plain_name = path
        .last()
        .is_some_and(|it| words(it.text()).any(|word| word.starts_with(char::is_lowercase)));
    !(has_plain_name && around.next().is_some_and(|it| it.kind() == "if_statement"))
}
