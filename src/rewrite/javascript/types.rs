//! The types that TypeScript code writes out, or that a literal makes evident.

use super::JavaScript;
use super::declarations::displaced;
use crate::language::{Node, is_in};
use crate::rewrite::extract::Interface;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::tokens::{Token, extent};
use crate::rewrite::variables::Variable;
use crate::text::{Span, line_breaks, line_end, words};

impl<'s> JavaScript<'s> {
    /// Refuses what would not compile for the variables that cross the border of `span`.
    pub(super) fn check_types(&self, span: Span, interface: &Interface) -> Result<(), Refusal> {
        if !self.module.is_typed {
            return Ok(());
        }
        let mut declared_anew = interface.inputs.iter().copied().chain(displaced(span, interface));
        if declared_anew.any(|variable| self.type_of(variable).is_none()) {
            return Err(Refusal::UnwrittenType);
        }
        let must_be_assigned = |variable: &&Variable| {
            let written = self.type_of(variable).unwrap_or_default();
            let may_be_undefined = written == "any" || written.ends_with("| undefined");
            !may_be_undefined && !variable.is_parameter && variable.value.is_none()
        };
        let lacks_input =
            interface.has_unset_input && interface.inputs.iter().any(must_be_assigned);
        let lacks_result =
            interface.has_unset_result && interface.results.iter().any(must_be_assigned);
        if lacks_input || lacks_result {
            return Err(Refusal::MaybeUnassigned);
        }
        self.check_narrowing(span, interface)
    }

    /// `: T` for `variable`. Plain JavaScript needs none.
    pub(super) fn annotation(&self, variable: &Variable) -> Result<String, Refusal> {
        if !self.module.is_typed {
            return Ok(String::new());
        }
        let type_name = self.type_of(variable).ok_or(Refusal::UnwrittenType)?;
        Ok(format!(": {type_name}"))
    }

    pub(super) fn type_of(&self, variable: &Variable) -> Option<String> {
        let code = self.code;
        let path = code.path_to(variable.declared);
        let holder = path.iter().nth_back(1)?;
        if !is_in(
            "variable_declarator required_parameter optional_parameter rest_pattern",
            holder.kind(),
        ) {
            return None;
        }
        let mut next = code.tokens.at_or_after(variable.declared.end)?;
        if next.text == "!" {
            next = code.tokens.at_or_after(next.span.end)?;
        }
        let is_optional = next.text == "?:";
        if next.text != ":" && !is_optional {
            let value = holder.field("value")?;
            let is_constant = path.iter().nth_back(2)?.written().starts_with("const");
            return self.evident_type(value, is_constant);
        }
        let written = self.type_after(next, ", ) ; = }")?;
        Some(match is_optional {
            true if written.contains("=>") => format!("({written}) | undefined"),
            true => format!("{written} | undefined"),
            false => written.to_owned(),
        })
    }

    /// The function's own result type, if a new function can have it too.
    pub(super) fn own_result_type(&self) -> Result<Option<&'s str>, Refusal> {
        let code = self.code;
        let parameters = code.function.field("parameters").ok_or(Refusal::UnwrittenType)?;
        let colon =
            code.tokens.at_or_after(parameters.span().end).filter(|token| token.text == ":");
        let Some(colon) = colon else {
            // The type of a lambda's result comes from the call that it is given to.
            // So does that of an object literal's method.
            let is_declared = match code.function.kind() {
                "method_definition" => self.class_member().is_some(),
                kind => kind == "function_declaration",
            };
            return if is_declared { Ok(None) } else { Err(Refusal::UnwrittenType) };
        };
        let mut tokens = code.tokens.within(Span::new(colon.span.end, code.flow.span.start));
        if let [rest @ .., last] = tokens
            && last.text == "=>"
        {
            tokens = rest;
        }
        let written = code.source(extent(tokens).ok_or(Refusal::UnwrittenType)?);
        let is_special = words(written).any(|word| is_in("is asserts", word))
            || code.function.child("*").is_some();
        if is_special || line_breaks(written) > 0 {
            Err(Refusal::UnwrittenType)
        } else {
            Ok(Some(written))
        }
    }

    /// The function's type parameters, if the new function names any. Its parameters must tell them all.
    pub(super) fn type_parameters(&self, parameters: &str, rest: &str) -> Result<&'s str, Refusal> {
        let code = self.code;
        let Some(list) = self.type_parameter_list() else { return Ok("") };
        let mut declared = Vec::new();
        let mut depth = 0;
        for pair in code.tokens.within(list).windows(2) {
            depth += angle_step(&pair[0]);
            if depth == 1 && is_in("< , const", pair[0].text) && pair[1].is_name() {
                declared.push(pair[1].text);
            }
        }
        let names = |text: &str, name: &str| words(text).any(|word| word == name);
        if !declared.iter().any(|name| names(parameters, name) || names(rest, name)) {
            return Ok("");
        }
        match declared.iter().all(|name| names(parameters, name)) {
            true => Ok(code.source(list)),
            false => Err(Refusal::UnwrittenType),
        }
    }

    /// The `<…>` before the function's parameters.
    fn type_parameter_list(&self) -> Option<Span> {
        let code = self.code;
        let start = code.subject.definition.declaration.span.start;
        let header =
            code.tokens.within(Span::new(start, code.function.field("parameters")?.span().start));
        let close = header.last().filter(|token| token.text == ">")?;
        let mut depth = 0;
        for token in header.iter().rev() {
            depth += angle_step(token);
            if depth == 0 {
                return Some(token.span.to(close.span));
            }
        }
        Some(header.first()?.span.to(close.span))
    }

    /// The type on one line after `colon`, up to one of `ends`.
    fn type_after(&self, colon: Token, ends: &str) -> Option<&'s str> {
        let code = self.code;
        let rest = Span::new(colon.span.end, line_end(code.subject.member_text, colon.span.end));
        let mut depth = 0;
        let mut taken = Vec::new();
        for token in code.tokens.within(rest) {
            if depth == 0 && is_in(ends, token.text) {
                break;
            }
            depth += token.kind.opens() + angle_step(token);
            taken.push(*token);
        }
        let span = extent(&taken)?;
        let goes_on =
            code.tokens.at_or_after(span.end).is_some_and(|next| is_in("| & ? =>", next.text));
        let is_open = taken.last().is_some_and(|last| is_in("| & ? => :", last.text));
        (depth == 0 && !goes_on && !is_open).then(|| code.source(span))
    }

    /// A constant keeps the very value of a string as its type.
    fn evident_type(&self, value: Node, is_constant: bool) -> Option<String> {
        let code = self.code;
        let is_cast = code
            .tokens
            .at_or_after(value.span().end)
            .is_some_and(|next| is_in("as satisfies", next.text));
        if is_cast {
            return None;
        }
        let text = value.written();
        let items = code.tokens.outermost(value.span());
        let is_string = text.starts_with(['"', '\'']);
        let is_length = value.field_text("property") == "length" && !text.contains("?.");
        let type_name = match items[..] {
            [only] if only.is_number() && !text.ends_with('n') => "number",
            [only] if is_in("true false", only.text) => "boolean",
            [_] if is_string && !is_constant => "string",
            _ if is_length => "number",
            [new, _, open, .., close, list]
                if [new.text, open.text, close.text, list.text] == ["new", "<", ">", "("] =>
            {
                code.source(Span::new(new.span.end, close.span.end)).trim()
            }
            _ => return None,
        };
        (line_breaks(type_name) == 0).then(|| type_name.to_owned())
    }
}

fn angle_step(token: &Token) -> isize {
    isize::from(token.text == "<") - isize::from(token.text == ">")
}
