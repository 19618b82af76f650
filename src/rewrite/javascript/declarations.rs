//! The declarations that an extraction has to repeat in the new function, or leaves without a use.
//!
//! ```text
//! let size;                       extracted(items);
//! for (const item of items) {
//!   size = item.size;      →      function extracted(items) {
//!   show(size);                     let size;
//! }                                 for (const item of items) { …
//! ```

use super::JavaScript;
use crate::language::{Node, is_in};
use crate::rewrite::extract::Interface;
use crate::rewrite::fix::Fix;
use crate::rewrite::negate::is_constant;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::variables::Variable;
use crate::text::{Span, bare_line_start, line_breaks, line_end};

impl<'s> JavaScript<'s> {
    /// Refuses to take away the only declaration of a variable that the rest of the function names.
    pub(super) fn check_declarations(
        &self,
        span: Span,
        interface: &Interface,
    ) -> Result<(), Refusal> {
        for variable in interface.inputs.iter().chain(&interface.reused) {
            let is_declared_outside = variable.outside(span).any(|access| access.declares);
            if !is_declared_outside && !interface.is_result(variable) {
                return Err(Refusal::DeclaresForLater);
            }
        }
        Ok(())
    }

    /// Declares anew the variables that the moved code assigns, and whose declarations are outside it.
    pub(super) fn local_declarations(
        &self,
        span: Span,
        interface: &Interface,
        indent: &str,
    ) -> Result<String, Refusal> {
        let layout = &self.code.layout;
        let mut lines = String::new();
        for variable in displaced(span, interface) {
            let keyword = if self.keyword_of(variable) == "var" { "var" } else { "let" };
            let annotation = self.annotation(variable)?;
            lines += &layout.new_line(indent);
            lines += &format!("{keyword} {}{annotation}{}", variable.name, layout.terminator);
        }
        Ok(lines)
    }

    /// Takes out the declarations that only the moved code had a use for.
    pub(super) fn removals(&self, span: Span, interface: &Interface) -> Vec<Fix> {
        let code = self.code;
        let is_unused = |variable: &&Variable| {
            let only_declared = variable.outside(span).all(|access| access.declares);
            let does_nothing = variable.value.is_none_or(|value| is_constant(code, value));
            only_declared && does_nothing && !interface.is_result(variable)
        };
        let unused = displaced(span, interface).filter(is_unused);
        let names: Vec<Span> = unused.map(|variable| variable.declared).collect();
        let mut statements: Vec<Node> =
            names.iter().filter_map(|&name| self.declaring_statement(name)).collect();
        statements.dedup();
        statements.into_iter().filter_map(|statement| self.without(statement, &names)).collect()
    }

    /// `var`, `let`, `const` or `function`. A parameter has none.
    pub(super) fn keyword_of(&self, variable: &Variable) -> &'static str {
        let path = self.code.path_to(variable.declared);
        let keyword = path.iter().skip(1).rev().find_map(|node| match node.kind() {
            "variable_declaration" => Some("var"),
            "function_declaration" | "generator_function_declaration" => Some("function"),
            "class_declaration" => Some("let"),
            "lexical_declaration" | "for_in_statement" => {
                ["var", "let", "const"].into_iter().find(|keyword| node.child(keyword).is_some())
            }
            "catch_clause" => Some(""),
            _ => None,
        });
        keyword.unwrap_or_default()
    }

    /// The `let` or `var` in a block that declares `name`, other than in a pattern.
    fn declaring_statement(&self, name: Span) -> Option<Node<'s>> {
        let [.., block, statement, declarator, _] = self.code.path_to(name)[..] else {
            return None;
        };
        let is_plain =
            block.kind() == "statement_block" && declarator.kind() == "variable_declarator";
        is_plain.then_some(statement)
    }

    /// `statement` without the declarations of `names`. `None` where a comment or a type is in the way.
    fn without(&self, statement: Node, names: &[Span]) -> Option<Fix> {
        let code = self.code;
        let text = code.subject.member_text;
        let lines = Span::new(statement.span().start, line_end(text, statement.span().end));
        bare_line_start(text, lines.start)?;
        let has_comment =
            code.layout.comments_in(code.layout.with_comments(lines)).next().is_some();
        if has_comment || !self.is_whole_statement(lines) {
            return None;
        }
        let declarators = statement.children();
        let mut kept = declarators.clone();
        kept.retain(|declarator| !names.iter().any(|name| name.start == declarator.span().start));
        if kept.is_empty() {
            return Some(Fix::replacing(self.with_blanks(lines), String::new()));
        }
        let [first, second, ..] = declarators[..] else { return None };
        let separator = code.source(Span::new(first.span().end, second.span().start));
        if self.module.is_typed {
            return None;
        }
        let kept: Vec<&str> = kept.into_iter().map(Node::written).collect();
        Some(Fix::replacing(first.span().to(declarators.last()?.span()), kept.join(separator)))
    }

    /// Whether `lines` hold one statement, with all of its types.
    fn is_whole_statement(&self, lines: Span) -> bool {
        let tokens = self.code.tokens;
        let next = tokens.at_or_after(lines.end).map_or("", |token| token.text);
        let is_balanced = tokens.within(lines).iter().map(|it| it.kind.opens()).sum::<isize>() == 0;
        let is_open = self.code.source(lines).trim_end().ends_with([':', '|', '&', '<', ',']);
        let is_alone = tokens.split(lines, ";").len() == 1;
        is_balanced && is_alone && !is_open && !is_in("| &", next)
    }

    /// `lines` with the blanks on one side, so that a blank line between two paragraphs stays.
    fn with_blanks(&self, lines: Span) -> Span {
        let text = self.code.subject.member_text;
        let before = text[..lines.start].trim_end();
        let next_start = text.len() - text[lines.end..].trim_start().len();
        let ends_paragraph = line_breaks(&text[lines.end..next_start]) > 1;
        match ends_paragraph && !before.ends_with('{') {
            true => Span::new(before.len(), lines.end),
            false => Span::new(lines.start, next_start),
        }
    }
}

/// The variables that the code at `span` assigns without declaring them, and that do not go in.
pub fn displaced<'a, 's>(
    span: Span,
    interface: &'a Interface<'a, 's>,
) -> impl Iterator<Item = &'a Variable<'s>> {
    let reused = interface.reused.iter().copied();
    reused.filter(move |variable| !variable.inside(span).any(|access| access.declares))
}
