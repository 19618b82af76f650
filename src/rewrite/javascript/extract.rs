//! Moves JavaScript's statements, or a condition, into a function of their own.
//!
//! ```text
//! function f(items) {                   function f(items) {
//!   let total = 0;                        const total = extracted(items);
//!   for (const x of items) {              show(total);
//!     if (x) total += x;         →      }
//!   }
//!   show(total);                        function extracted(items) {
//! }                                       let total = 0; …
//!                                         return total;
//!                                       }
//! ```

use super::home::Home;
use super::{JavaScript, SPELLING};
use crate::language::{Node, is_in};
use crate::rewrite::extract::{
    Interface, MAX_PARAMETERS, following_return, listed, moved_body, moved_span, names,
    returns_value, with_unreachable_jump,
};
use crate::rewrite::fix::{Fix, NewFunction};
use crate::rewrite::naming::{Name, name_of_condition};
use crate::rewrite::plan::Region;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::variables::{Effect, Variable};
use crate::text::{Edit, Span, line_breaks};

/// A new function, and the text around its call.
struct Call {
    replaced: Span,
    before: String,
    after: String,
    /// Without the `Promise` of an async function.
    result_type: Option<String>,
    /// Whole lines, each after its line ending.
    body: String,
    is_async: bool,
    name: Option<Name>,
}

impl<'s> JavaScript<'s> {
    pub(super) fn extract_statements(&self, region: &Region) -> Result<Fix, Refusal> {
        let code = self.code;
        let layout = &code.layout;
        self.check_has_statements()?;
        self.check_movable(region.span)?;
        let interface = self.completed(Interface::of_region(code, region)?, region.span)?;
        self.check_declarations(region.span, &interface)?;
        self.check_ending(region)?;
        let is_async = self.awaits(region.span)?;
        let home = self.home(region.span)?;
        let moved = moved_span(code, region)?;

        let inner = layout.deeper(home.indent);
        let results = self.results(&interface, is_async);
        let direct = self.direct_return(region, &interface, &results);
        let mut body = self.local_declarations(region.span, &interface, &inner)?;
        body += &moved_body(code, region, moved, &inner, &results, direct);

        let mut call = Call {
            replaced: moved,
            before: if is_async { "await " } else { "" }.to_owned(),
            after: layout.terminator.to_owned(),
            result_type: None,
            body,
            is_async,
            name: region.name.clone(),
        };
        match region.always_returns() {
            true => self.return_from(&mut call, region)?,
            false => self.assign_from(&mut call, region, &interface, &results)?,
        }
        self.check_neighbours(&call, region)?;
        let mut fixes = self.removals(region.span, &interface);
        fixes.push(self.declare(&home, &interface, call)?);
        Fix::joined(fixes).ok_or(Refusal::SharesLine)
    }

    pub(super) fn extract_condition(&self, span: Span) -> Result<Fix, Refusal> {
        let code = self.code;
        let layout = &code.layout;
        self.check_movable(span)?;
        let interface = self.completed(Interface::of_condition(code, span)?, span)?;
        if code.has_own(span, "await_expression") {
            return Err(Refusal::AwaitsOnSomePaths);
        }
        let is_closed =
            code.tokens.at_or_after(span.end).is_some_and(|next| is_in(") ; ? , }", next.text));
        if !is_closed && self.module.is_typed {
            return Err(Refusal::UnknownSyntax);
        }
        let home = self.home(span)?;
        let inner = layout.deeper(home.indent);
        let condition = match line_breaks(code.source(span)) {
            0 => code.source(span).to_owned(),
            _ => {
                let deeper = layout.deeper(&inner);
                format!(
                    "({}{}{})",
                    layout.new_line(&deeper),
                    layout.realigned(span, &deeper),
                    layout.new_line(&inner)
                )
            }
        };
        let call = Call {
            replaced: layout.with_wrapping_blanks(span),
            before: String::new(),
            after: String::new(),
            result_type: None,
            body: format!("{}return {condition}{}", layout.new_line(&inner), layout.terminator),
            is_async: false,
            name: name_of_condition(code, span),
        };
        self.declare(&home, &interface, call)
    }

    /// Adds the inputs that hoisting gives a value, and refuses what would be read before it is declared.
    fn completed(
        &self,
        mut interface: Interface<'s, 's>,
        span: Span,
    ) -> Result<Interface<'s, 's>, Refusal> {
        let is_only_read = |variable: &mut &Variable| {
            variable.inside(span).all(|access| access.effect == Effect::Read)
        };
        let hoisted: Vec<&Variable> = interface.reused.extract_if(.., is_only_read).collect();
        interface.inputs.extend(hoisted);
        interface.inputs.sort_by_key(|input| input.declared);
        if interface.inputs.len() > MAX_PARAMETERS {
            return Err(Refusal::TooManyParameters);
        }
        let assigned = interface.reused.iter().filter(|variable| !span.contains(variable.declared));
        let mut outer = interface.inputs.iter().chain(assigned);
        if outer.any(|variable| self.may_be_undeclared(variable, span)) {
            return Err(Refusal::MaybeUnassigned);
        }
        self.check_types(span, &interface)?;
        Ok(interface)
    }

    /// Whether the code at `span` may run before the declaration of `variable` does.
    fn may_be_undeclared(&self, variable: &Variable, span: Span) -> bool {
        let keyword = self.keyword_of(variable);
        if keyword == "var" {
            return false;
        }
        let is_declared_later = variable.declared.start >= span.start && keyword != "function";
        let path = self.code.path_to(variable.declared);
        let list = path.iter().rfind(|node| is_in(SPELLING.kinds.statement_lists, node.kind()));
        let case = list.filter(|list| is_in("switch_case switch_default", list.kind()));
        is_declared_later || case.is_some_and(|case| !case.span().contains(span))
    }

    /// What the new function returns. Awaiting it would unwrap a promise, so that stays in an object.
    fn results(&self, interface: &Interface, is_async: bool) -> String {
        let is_no_promise = |result: &Variable| {
            let value = result.value.map_or("", |value| self.code.source(value));
            self.keyword_of(result) == "const"
                && (value.starts_with("await ") && !value.contains(['?', '|']) || value == "[]")
        };
        match interface.results[..] {
            [] => String::new(),
            [only] if !is_async || is_no_promise(only) => only.name.to_owned(),
            _ => format!("{{ {} }}", names(&interface.results).join(", ")),
        }
    }

    /// Turns a last statement that only declares the result into the `return`.
    fn direct_return(&self, region: &Region, interface: &Interface, results: &str) -> Option<Edit> {
        let code = self.code;
        let [result] = interface.results[..] else { return None };
        let [.., statement, declarator, _] = code.path_to(result.declared)[..] else { return None };
        let value = declarator.field("value")?;
        let is_last = code.layout.with_semicolon(statement.span()).end
            == code.layout.with_semicolon(region.span).end;
        let is_alone = statement.children().len() == 1 && result.inside(region.span).count() == 1;
        // A function or a class takes its name from its variable.
        let takes_name = is_in(SPELLING.kinds.functions, value.kind()) || value.kind() == "class";
        if results != result.name
            || !is_last
            || !is_alone
            || takes_name
            || !region.leaving.is_empty()
        {
            return None;
        }
        let opening = Span::new(statement.span().start, value.span().start);
        let is_plain = code.source(opening).ends_with("= ")
            && code.layout.comments_in(opening).next().is_none();
        is_plain.then(|| Edit::new(opening, "return "))
    }

    /// For statements that always return.
    fn return_from(&self, call: &mut Call, region: &Region) -> Result<(), Refusal> {
        let code = self.code;
        let layout = &code.layout;
        if !returns_value(code, region) {
            call.result_type = self.void_type();
            if !region.ends_function {
                code.list_around(region.span).ok_or(Refusal::NeverEnds)?;
                let new_line = layout.new_line(layout.indent_at(region.span.start));
                call.after += &format!("{new_line}return{}", layout.terminator);
            }
            return Ok(());
        }
        // A `try` sees the failure of what is awaited in it, and not that of a promise that is returned.
        let is_try_around =
            |node: &Node| node.kind() == "try_statement" && node.span() != region.span;
        if call.is_async && code.path_to(region.span).iter().any(is_try_around) {
            return Err(Refusal::AwaitsOnSomePaths);
        }
        call.replaced = with_unreachable_jump(code, call.replaced);
        call.before = "return ".to_owned();
        if !self.module.is_typed {
            return Ok(());
        }
        let Some(written) = self.own_result_type()? else { return Ok(()) };
        let is_async_host = code.function.child("async").is_some();
        let awaited = written.strip_prefix("Promise<").and_then(|inner| inner.strip_suffix('>'));
        call.result_type = Some(match (is_async_host, call.is_async) {
            (false, _) => written.to_owned(),
            (true, true) => awaited.ok_or(Refusal::UnwrittenType)?.to_owned(),
            (true, false) => return Err(Refusal::UnwrittenType),
        });
        Ok(())
    }

    /// For statements that end normally, and leave `results` for the code after them.
    fn assign_from(
        &self,
        call: &mut Call,
        region: &Region,
        interface: &Interface,
        results: &str,
    ) -> Result<(), Refusal> {
        let code = self.code;
        let span = region.span;
        if results.is_empty() {
            call.result_type = self.void_type();
            return Ok(());
        }
        call.result_type = self.result_type(interface, results, span)?;
        let needs_declaration =
            |result: &&Variable| !result.outside(span).any(|access| access.declares);
        let declared: Vec<&Variable> =
            interface.results.iter().copied().filter(needs_declaration).collect();
        if declared.is_empty() {
            self.reassign(call, results);
            return Ok(());
        }
        let is_var = |result: &&Variable| self.keyword_of(result) == "var";
        let are_all_var = interface.results.iter().all(is_var);
        let are_alike = are_all_var
            || declared.len() == interface.results.len() && !declared.iter().any(is_var);
        if !are_alike || !are_all_var && !region.rejoining().is_empty() {
            return Err(Refusal::SharedDeclaration);
        }
        let is_only_returned =
            !call.is_async && declared.iter().all(|result| result.outside(span).count() == 1);
        if let Some(jump) =
            following_return(code, call.replaced, results).filter(|_| is_only_returned)
        {
            call.replaced = call.replaced.to(jump);
            call.before = "return ".to_owned();
            return Ok(());
        }
        let is_reassigned =
            declared.iter().any(|result| result.outside(span).any(|access| access.effect.writes()));
        let keyword = if are_all_var {
            "var"
        } else if is_reassigned {
            "let"
        } else {
            "const"
        };
        call.before.insert_str(0, &format!("{keyword} {results} = "));
        Ok(())
    }

    /// A pattern needs parentheses, and those a `;` before them where lines end without one.
    fn reassign(&self, call: &mut Call, results: &str) {
        call.before.insert_str(0, &format!("{results} = "));
        if results.starts_with('{') {
            let has_semicolons = !self.code.layout.terminator.is_empty();
            call.before.insert_str(0, if has_semicolons { "(" } else { ";(" });
            call.after.insert(0, ')');
        }
    }

    /// `None` where TypeScript can infer it.
    fn result_type(
        &self,
        interface: &Interface,
        results: &str,
        span: Span,
    ) -> Result<Option<String>, Refusal> {
        if !self.module.is_typed {
            return Ok(None);
        }
        let mut types = Vec::new();
        for result in &interface.results {
            match self.type_of(result) {
                Some(written) if results.starts_with('{') => {
                    types.push(format!("{}: {written}", result.name))
                }
                Some(written) => types.push(written),
                None if self.is_inferred_alike(result, span) => {}
                None => return Err(Refusal::UnwrittenType),
            }
        }
        if types.len() < interface.results.len() {
            return Ok(None);
        }
        let list = types.join("; ");
        Ok(Some(if results.starts_with('{') { format!("{{ {list} }}") } else { list }))
    }

    /// A returned string would lose its literal type, and `[]` or `null` the type that later code gives it.
    fn is_inferred_alike(&self, result: &Variable, span: Span) -> bool {
        let Some(value) = result.value.filter(|_| span.contains(result.declared)) else {
            return false;
        };
        let value = self.code.source(value);
        !value.contains(['"', '\'']) && !is_in("[] null undefined", value)
    }

    /// Only in a function whose own result type is written.
    fn void_type(&self) -> Option<String> {
        let writes_types = self.module.is_typed && matches!(self.own_result_type(), Ok(Some(_)));
        writes_types.then(|| "void".to_owned())
    }

    /// Refuses a call that would run into the code beside it, or leave a branch without its body.
    fn check_neighbours(&self, call: &Call, region: &Region) -> Result<(), Refusal> {
        let code = self.code;
        let is_in_list = code.list_around(region.span).is_some();
        let is_one_statement = !call.before.starts_with([';'])
            && !call.before.starts_with("const")
            && !call.before.starts_with("let");
        let previous = code.tokens.before(call.replaced.start).map_or("", |token| token.text);
        let runs_into_previous = call.before.starts_with('(')
            && is_in_list
            && !is_in("; { :", previous)
            && !self.ends_statement(call.replaced.start);
        let next = code.tokens.at_or_after(call.replaced.end);
        let runs_into_next = !call.after.ends_with(';')
            && next.is_some_and(|next| {
                let is_on_same_line =
                    line_breaks(code.source(Span::new(call.replaced.end, next.span.start))) == 0;
                next.text.starts_with(['(', '[', '`', '+', '-', '/'])
                    || is_on_same_line && next.text != "}"
            });
        // A statement that ends with a brace leaves the next line's `;` to itself.
        if runs_into_previous || runs_into_next || !is_in_list && !is_one_statement {
            return Err(Refusal::SharesLine);
        }
        Ok(())
    }

    /// Whether the brace before `offset` closes a statement, and not an expression.
    fn ends_statement(&self, offset: usize) -> bool {
        let Some(brace) = self.code.tokens.before(offset).filter(|token| token.text == "}") else {
            return false;
        };
        let path = self.code.path_to(brace.span);
        let is_expression = |node: &Node| {
            node.span().end == brace.span.end
                && is_in(
                    "expression_statement lexical_declaration variable_declaration",
                    node.kind(),
                )
        };
        !path.iter().any(is_expression)
    }

    fn declare(&self, home: &Home, interface: &Interface, call: Call) -> Result<Fix, Refusal> {
        let code = self.code;
        let layout = &code.layout;
        let parameters = interface
            .inputs
            .iter()
            .map(|input| Ok(input.name.to_owned() + &self.annotation(input)?));
        let parameters = parameters.collect::<Result<Vec<String>, Refusal>>()?;
        let result_type = match call.result_type {
            Some(written) if call.is_async => format!(": Promise<{written}>"),
            Some(written) => format!(": {written}"),
            None => String::new(),
        };
        let is_constructor = code.function.field_text("name") == "constructor";
        // It may assign a field that is `readonly`, or that has to be assigned there.
        if self.module.is_typed
            && is_constructor
            && assigns_own_field(code.own_nodes(call.replaced))
        {
            return Err(Refusal::AssignsFinalField);
        }
        let type_parameters =
            self.type_parameters(&parameters.join(" "), &[&*result_type, &call.body].concat())?;
        let placeholder = self.placeholder(home);
        let may_override =
            home.is_method && self.inheriting_class().is_some() && code.calls_overridden();
        let name = call.name.filter(|_| !may_override && !self.is_global(home));
        let name =
            name.map(
                |name| {
                    if self.prefers_snake_case() { name.snake_case() } else { name.camel_case() }
                },
            );
        let name_length = name.as_ref().unwrap_or(&placeholder).len();
        let asynchronous = if call.is_async { "async " } else { "" };
        let (opening, receiver) = match home.is_method {
            true => (
                format!("{}{asynchronous}{}", self.modifiers(), self.name_prefix()),
                format!("this.{}", self.name_prefix()),
            ),
            false => (format!("{asynchronous}function "), String::new()),
        };
        let column = home.indent.len() + opening.len() + name_length + result_type.len();
        let signature = listed(code, &parameters, column, home.indent);
        let text = [
            format!("{}{}{opening}", layout.newline, layout.new_line(home.indent)),
            format!(
                "{type_parameters}{signature}{result_type} {{{}{}}}",
                call.body,
                layout.new_line(home.indent)
            ),
        ];
        let before = call.before + &receiver;
        let column = layout.column(call.replaced.start) + before.len() + name_length;
        let arguments =
            listed(code, &names(&interface.inputs), column, layout.indent_at(call.replaced.start));
        let function = NewFunction { placement: home.placement, text, name, placeholder };
        Ok(Fix::calling(call.replaced, [&before, &(arguments + &call.after)], function))
    }
}

fn assigns_own_field(nodes: Vec<Node>) -> bool {
    nodes.iter().any(|node| {
        node.kind().contains("assignment")
            && node.field("left").is_some_and(|left| left.field_text("object") == "this")
    })
}
