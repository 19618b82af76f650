//! What in Python would behave differently in a function of its own.

use super::Python;
use crate::language::{Node, is_in};
use crate::rewrite::extract::{Interface, check_variables};
use crate::rewrite::refusal::{Hazard, Refusal};
use crate::rewrite::variables::{Effect, Variable};
use crate::text::{Span, words};

/// A function with one of these may read its variables by their names.
const SEEING_VARIABLES: &str = "locals eval exec f_locals";
/// These see which function they are called from, or how deep the stack is.
const SEEING_THE_STACK: &str = "_getframe _getframemodulename currentframe f_back stacklevel warn \
    extract_stack print_stack format_stack walk_stack stack_info tb_next tb_frame set_trace \
    breakpoint namedtuple _deprecated RecursionError";
/// What these make is gone once no variable holds it.
const SHORT_LIVED: &str = "TemporaryFile NamedTemporaryFile SpooledTemporaryFile TemporaryDirectory \
    weakref WeakSet WeakValueDictionary WeakKeyDictionary getrefcount gc";
const OPENING: &str = "open fdopen socket Popen";

impl Python<'_> {
    pub(super) fn check_for_hazards(&self, span: Span) -> Result<(), Refusal> {
        if self.code.has_own(span, "yield") {
            return Err(Hazard::Yields.into());
        }
        check_variables(self.code, span)
    }

    /// Refuses code that depends on the function it stands in.
    pub(super) fn check_movable(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        if code.function.kind() != "function_definition" {
            return Err(Refusal::NoPlaceForFunction);
        }
        self.check_indentation(span)?;
        self.check_narrowing(span)?;
        let body = code.tokens.within(code.flow.span);
        let lists_variables =
            body.windows(3).any(|it| is_in("vars dir", it[0].text) && it[2].text == ")");
        let sees_variables =
            lists_variables || code.tokens.has_any(code.flow.span, SEEING_VARIABLES);
        let is_counted =
            code.tokens.within(span).windows(2).any(|pair| {
                pair[1].text == "(" && self.module.counting_callers.contains(pair[0].text)
            });
        if sees_variables || is_counted || code.tokens.has_any(span, SEEING_THE_STACK) {
            return Err(Refusal::SeesItsFunction);
        }
        if code.has_own(span, "global_statement nonlocal_statement type_alias_statement") {
            return Err(Refusal::ChangesScope);
        }
        // Its qualified name would change.
        if code.has_own(span, "class_definition") {
            return Err(Refusal::LocalType);
        }
        let first = code.function.field("body").and_then(Node::first_child);
        let is_docstring = |statement: &Node| {
            statement.written().trim_start_matches(['r', 'u', 'R']).starts_with(['"', '\''])
        };
        if first.filter(is_docstring).is_some_and(|docstring| span.contains(docstring.span())) {
            return Err(Refusal::HoldsDocstring);
        }
        Ok(())
    }

    /// Refuses if a name would be unbound, or mean a global one, on either side.
    pub(super) fn check_bindings(&self, span: Span, interface: &Interface) -> Result<(), Refusal> {
        if interface.has_unset_input || interface.has_unset_result {
            return Err(Refusal::MaybeUnassigned);
        }
        for variable in interface.inputs.iter().chain(&interface.results).chain(&interface.reused) {
            let is_written = variable.inside(span).any(|access| access.effect.writes());
            let is_deleted_inside =
                variable.inside(span).any(|access| access.effect == Effect::Clear);
            let is_deleted_outside =
                variable.outside(span).any(|access| access.effect == Effect::Clear);
            if is_deleted_inside || is_deleted_outside && is_written {
                return Err(Refusal::ChangesScope);
            }
            let crosses = interface.is_input(variable) || interface.is_result(variable);
            let is_written_outside = variable.outside(span).any(|access| access.effect.writes());
            let is_unbound = match crosses {
                true => self.is_cleared_by_handler(variable, span),
                false => !is_written || !is_written_outside,
            };
            if is_unbound {
                return Err(Refusal::MaybeUnassigned);
            }
        }
        self.check_lifetimes(span, interface)
    }

    /// The name after `except … as` is deleted as the handler ends.
    fn is_cleared_by_handler(&self, variable: &Variable, span: Span) -> bool {
        variable.accesses.iter().filter(|access| access.effect == Effect::Bind).any(|access| {
            let path = self.code.path_to(access.name);
            let handler = path.iter().rev().take(4).find(|node| node.kind().starts_with("except"));
            handler.is_some_and(|handler| !handler.span().contains(span))
        })
    }

    /// `finally: x = None` keeps a traceback from holding the value. A second frame would hold it.
    fn is_let_go_in_finally(&self, variable: &Variable) -> bool {
        variable.accesses.iter().any(|access| {
            let path = self.code.path_to(access.name);
            let assignment = path.iter().rfind(|node| node.kind() == "assignment");
            let lets_go = access.effect == Effect::Clear
                || access.effect.writes()
                    && assignment.is_some_and(|it| it.written().ends_with("None"));
            lets_go && path.iter().any(|node| node.kind() == "finally_clause")
        })
    }

    /// The variables of the new function are released as it returns.
    fn check_lifetimes(&self, span: Span, interface: &Interface) -> Result<(), Refusal> {
        let code = self.code;
        if interface.inputs.iter().any(|input| self.is_let_go_in_finally(input)) {
            return Err(Hazard::ChangesLifetime.into());
        }
        let is_released = |variable: &&Variable| {
            let is_assigned = variable.inside(span).any(|access| access.effect.writes());
            is_assigned && (!interface.is_result(variable) || interface.is_input(variable))
        };
        let released: Vec<&Variable> = code.variables.all.iter().filter(is_released).collect();
        if released.is_empty() {
            return Ok(());
        }
        let is_open_file = |variable: &&Variable| {
            let value = variable.value.map_or("", |value| code.source(value));
            !interface.is_result(variable) && words(value).take(2).any(|word| is_in(OPENING, word))
        };
        let may_finalize =
            self.module.has_finalizers && code.own_nodes(span).into_iter().any(assigns_new_object);
        let is_watched = code.tokens.has_any(code.flow.span, SHORT_LIVED);
        if released.iter().any(is_open_file) || may_finalize || is_watched {
            return Err(Hazard::ChangesLifetime.into());
        }
        Ok(())
    }
}

/// Whether `node` assigns a value for which it calls a class, as far as names show that.
fn assigns_new_object(node: Node) -> bool {
    let value = match node.kind() {
        "assignment" | "for_statement" => node.field("right"),
        "named_expression" => node.field("value"),
        "as_pattern" => node.first_child(),
        _ => None,
    };
    let mut calls = value.into_iter().flat_map(Node::descendants).filter(|it| it.kind() == "call");
    calls.any(|call| call.field_text("function").contains(char::is_uppercase))
}
