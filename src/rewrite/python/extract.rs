//! Moves Python's statements, or a condition, into a function of their own.
//!
//! ```text
//! def grow(self, steps):                def grow(self, steps):
//!     for step in steps:                    self._extracted(steps)
//!         if step > 0:           →          return self.size
//!             self.size += step
//!     return self.size                  def _extracted(self, steps):
//!                                           for step in steps: …
//! ```

use super::Python;
use super::mentions::COMPREHENSIONS;
use super::signature::{Call, Home};
use crate::language::{Node, is_in};
use crate::rewrite::extract::{
    Interface, following_return, moved_body, moved_span, names, returns_value,
    with_unreachable_jump,
};
use crate::rewrite::fix::Fix;
use crate::rewrite::naming::name_of_condition;
use crate::rewrite::plan::Region;
use crate::rewrite::refusal::Refusal;
use crate::text::{Edit, Span, bare_line_start, line_breaks, line_end};

impl<'s> Python<'s> {
    pub(super) fn extract_statements(&self, region: &Region) -> Result<Fix, Refusal> {
        let code = self.code;
        let layout = &code.layout;
        self.check_movable(region.span)?;
        let interface = Interface::of_region(code, region)?;
        self.check_bindings(region.span, &interface)?;
        let home = self.home(region.span)?;
        let moved = self.whole_lines(moved_span(code, region)?)?;

        let inner = layout.deeper(home.indent);
        let results = names(&interface.results).join(", ");
        let direct = self.direct_return(region, &interface);
        let mut body = self.repeated_declarations(region.span, &inner);
        body += &moved_body(code, region, moved, &inner, &results, direct);

        let mut call = Call {
            replaced: moved,
            before: String::new(),
            after: String::new(),
            inputs: &interface.inputs,
            result_type: self.result_type(&home, region, &interface),
            body,
            is_async: self.awaits(region.span),
            name: region.name.clone(),
        };
        let is_only_returned = !self.is_in_try(region.span) && !results.is_empty();
        if region.always_returns() && returns_value(code, region) {
            call.replaced = with_unreachable_jump(code, moved);
            call.before = "return ".to_owned();
        } else if region.always_returns() && !region.ends_function {
            call.after = layout.new_line(layout.indent_at(moved.start)) + "return";
        } else if let Some(jump) =
            following_return(code, moved, &results).filter(|_| is_only_returned)
        {
            call.replaced = moved.to(jump);
            call.before = "return ".to_owned();
        } else if !results.is_empty() {
            call.before = format!("{results} = ");
        }
        Ok(self.call(&home, call))
    }

    pub(super) fn extract_condition(&self, span: Span) -> Result<Fix, Refusal> {
        let code = self.code;
        let layout = &code.layout;
        self.check_movable(span)?;
        if code.path_to(span).iter().any(|node| is_in(COMPREHENSIONS, node.kind())) {
            return Err(Refusal::UnfitPlace);
        }
        if code.has_own(span, "named_expression") {
            return Err(Refusal::AssignsVariable);
        }
        let interface = Interface::of_condition(code, span)?;
        self.check_bindings(span, &interface)?;
        let home = self.home(span)?;
        let inner = layout.deeper(home.indent);
        let condition = match line_breaks(code.source(span)) {
            0 => code.source(span).to_owned(),
            _ => {
                let deeper = layout.deeper(&inner);
                let lines = layout.realigned(span, &deeper);
                format!("({}{lines}{})", layout.new_line(&deeper), layout.new_line(&inner))
            }
        };
        let call = Call {
            replaced: layout.with_wrapping_parentheses(span),
            before: String::new(),
            after: String::new(),
            inputs: &interface.inputs,
            result_type: None,
            body: format!("{}return {condition}", layout.new_line(&inner)),
            is_async: self.awaits(span),
            name: name_of_condition(code, span),
        };
        Ok(self.call(&home, call))
    }

    /// `moved` with the comments that are indented as a part of it.
    fn whole_lines(&self, mut moved: Span) -> Result<Span, Refusal> {
        let layout = &self.code.layout;
        let text = self.code.subject.member_text;
        let indent = layout.indent_at(moved.start);
        for (comment, _) in layout.comments() {
            let follows =
                comment.start >= moved.end && layout.is_blank(Span::new(moved.end, comment.start));
            if follows && layout.indent_at(comment.start).len() > indent.len() {
                moved.end = comment.end;
            }
        }
        let first_statement =
            self.code.tokens.at_or_after(moved.start).map_or(moved.start, |it| it.span.start);
        let starts_line = bare_line_start(text, moved.start).is_some()
            && layout.indent_at(first_statement) == indent;
        let ends_line = layout.is_blank(Span::new(moved.end, line_end(text, moved.end)));
        if starts_line && ends_line { Ok(moved) } else { Err(Refusal::SharesLine) }
    }

    /// The function's `global` and `nonlocal` statements, for the names in `span`.
    fn repeated_declarations(&self, span: Span, indent: &str) -> String {
        let code = self.code;
        let mut lines = String::new();
        for statement in code.own_nodes(code.flow.span) {
            let keyword = match statement.kind() {
                "global_statement" => "global",
                "nonlocal_statement" => "nonlocal",
                _ => continue,
            };
            let mut named: Vec<&str> =
                statement.children().into_iter().map(Node::written).collect();
            named.retain(|name| code.tokens.has_any(span, name));
            if !named.is_empty() {
                lines += &format!("{}{keyword} {}", code.layout.new_line(indent), named.join(", "));
            }
        }
        lines
    }

    /// Turns a last statement that only gives the result its value into the `return`.
    fn direct_return(&self, region: &Region, interface: &Interface) -> Option<Edit> {
        let [result] = interface.results[..] else { return None };
        let statements = self.code.list_around(region.span)?.children();
        let last = statements.into_iter().find(|it| it.span().end == region.span.end)?;
        let assignment = Some(last).filter(|it| it.kind() == "assignment").or(last.first_child())?;
        let value = assignment.field("right").filter(|value| value.kind() != "assignment")?;
        if assignment.kind() != "assignment" || assignment.field_text("left") != result.name {
            return None;
        }
        let accesses: Vec<_> = result.inside(region.span).collect();
        let is_captured = accesses.iter().any(|access| access.is_captured);
        // Without its last assignment, a name that is read must still be a local one.
        let writes = accesses.iter().filter(|access| access.effect.writes()).count();
        let stays_local = accesses.len() == 1 || writes > 1 || interface.is_input(result);
        if is_captured || !stays_local {
            return None;
        }
        Some(Edit::new(Span::new(last.span().start, value.span().start), "return "))
    }

    /// Only in a function whose own result is annotated.
    fn result_type(&self, home: &Home, region: &Region, interface: &Interface) -> Option<String> {
        let code = self.code;
        let own = code.function.field("return_type")?.written();
        if region.always_returns() && returns_value(code, region) {
            let is_generator = code.has_own(code.flow.span, "yield");
            return if is_generator { None } else { self.annotation(home, own, true) };
        }
        match interface.results[..] {
            [] => Some("None".to_owned()),
            [result] => {
                self.annotation(home, code.source(result.written_type?), result.is_parameter)
            }
            _ => None,
        }
    }

    fn awaits(&self, span: Span) -> bool {
        self.code.function.child("async").is_some() && self.code.tokens.has_any(span, "await async")
    }

    fn is_in_try(&self, span: Span) -> bool {
        self.code
            .path_to(span)
            .iter()
            .any(|node| node.kind() == "try_statement" && node.span() != span)
    }
}
