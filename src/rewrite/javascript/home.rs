//! Where a new function of JavaScript's goes, so that it sees all that the moved code saw.

use super::{JavaScript, SPELLING};
use crate::language::{Node, is_in};
use crate::outline::Host;
use crate::rewrite::fix::Fix;
use crate::rewrite::placement::Placement;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::tokens::Token;
use crate::text::{Span, words};

/// A statement that starts so has a scope of its own.
const OPENING_A_SCOPE: &str = "if else for while do switch try namespace module declare with";
const DECLARING: &str = "async function class abstract const let var prototype";
const WITH_OWN_OBJECT: &str = "function_expression function_declaration generator_function";

pub struct Home<'s> {
    pub placement: Placement,
    pub indent: &'s str,
    pub is_method: bool,
}

impl<'s> JavaScript<'s> {
    /// A method if the code at `span` needs its object, and else a function.
    pub(super) fn home(&self, span: Span) -> Result<Home<'s>, Refusal> {
        let code = self.code;
        if code.subject.host == Host::File {
            return Err(Refusal::NoPlaceForFunction);
        }
        let needs_object = self.names_its_object(span);
        let Some(member) = self.class_member() else {
            return if needs_object {
                Err(Refusal::NeedsReceiver)
            } else {
                self.function_home(span)
            };
        };
        let as_function = match needs_object || self.needs_class(span) {
            true => Err(Refusal::NeedsReceiver),
            false => self.function_home(span),
        };
        if as_function.is_ok() || !self.is_sure_of_its_object() {
            return as_function;
        }
        Ok(Home {
            placement: Placement::After(code.layout.with_semicolon(member.span()).end),
            indent: code.layout.indent_at(member.span().start),
            is_method: true,
        })
    }

    /// Whether the code at `span` would mean something else outside its class.
    fn needs_class(&self, span: Span) -> bool {
        let code = self.code;
        let hidden = &self.module.hidden_members;
        let tokens = code.tokens.within(span);
        let names_hidden_member = tokens.iter().any(|token| {
            let name = if token.text == "new" { "constructor" } else { token.text };
            hidden.contains(name) || name.starts_with('#')
        });
        names_hidden_member || !self.module.is_strict && self.depends_on_strict_mode(span)
    }

    /// Outside strict mode a write may fail silently, or make a global, and a function gets a `this`.
    fn depends_on_strict_mode(&self, span: Span) -> bool {
        let code = self.code;
        let around = code.path_to(span).pop().unwrap_or(code.function);
        let nodes = around.descendants().filter(|node| span.contains(node.span()));
        let mut targets = nodes.filter_map(|node| match node.kind() {
            "assignment_expression" | "augmented_assignment_expression" => node.field("left"),
            "for_in_statement" if node.field("kind").is_none() => node.field("left"),
            "update_expression" => node.field("argument"),
            _ => None,
        });
        targets.any(|target| code.variable_spelled(target.span()).is_none())
            || code.tokens.has_any(span, "delete function this")
    }

    /// Whether `this` is an object of the class. A method may also be called without one, or on another.
    fn is_sure_of_its_object(&self) -> bool {
        let code = self.code;
        let is_tested = code.tokens.within(code.flow.span).windows(4).any(|tokens| {
            let [keyword, before, token, after] = [0, 1, 2, 3].map(|index| tokens[index].text);
            let stands_alone = !is_in(". [", after);
            let follows_test = is_in("! typeof", before) || keyword == "if" && before == "(";
            token == "this" && (follows_test && stands_alone || is_in("?. && || ?? ?", after))
        });
        let is_borrowed = self.module.borrowed_methods.contains(code.function.field_text("name"));
        self.names_its_object(code.flow.span) && !is_tested && !is_borrowed
    }

    /// What a method is declared with, before `async`.
    pub(super) fn modifiers(&self) -> String {
        let member = self.class_member().map_or("", Node::written);
        let header = member.split(['(', '=']).next().unwrap_or_default();
        let private =
            if self.module.is_typed && !self.module.has_hash_methods { "private " } else { "" };
        let is_static = words(header).any(|word| word == "static");
        format!("{private}{}", if is_static { "static " } else { "" })
    }

    /// What the name of a method starts with. A static `#` method cannot be called on a subclass.
    pub(super) fn name_prefix(&self) -> &'static str {
        if self.module.has_hash_methods && !self.modifiers().contains("static") { "#" } else { "" }
    }

    /// It must not replace one from another file: that of a base class, or of another script.
    pub(super) fn placeholder(&self, home: &Home) -> String {
        let owner = if home.is_method {
            self.inheriting_class().filter(|_| self.name_prefix().is_empty()).map(str::to_owned)
        } else {
            self.is_global(home).then(|| self.outermost_name())
        };
        match owner {
            Some(owner) => format!("{}In{owner}", Fix::PLACEHOLDER),
            None => Fix::PLACEHOLDER.to_owned(),
        }
    }

    /// As the function's own name and those of its variables show.
    pub(super) fn prefers_snake_case(&self) -> bool {
        let variables = self.code.variables.all.iter().map(|variable| variable.name);
        let names: Vec<&str> =
            variables.chain([self.code.subject.definition.name.as_str()]).collect();
        let small = names
            .iter()
            .map(|name| name.trim_matches('_'))
            .filter(|name| name.starts_with(char::is_lowercase));
        let snakes = small.clone().filter(|name| name.contains('_')).count();
        snakes > small.filter(|name| name.contains(char::is_uppercase)).count()
    }

    pub(super) fn is_global(&self, home: &Home) -> bool {
        self.module.is_script && !home.is_method && home.indent.is_empty()
    }

    /// What the outermost statement around the function declares or calls, with a capital letter.
    fn outermost_name(&self) -> String {
        let code = self.code;
        let first_token = code.tokens.at_or_after(0).map_or(0, |token| token.span.start);
        let own_header = &code.subject.member_text[first_token..];
        let header = code.subject.outer_headers.first().copied().unwrap_or(own_header);
        let target = header.split(['(', '=', '{', '<', ':']).next().unwrap_or_default();
        let names = words(target).take_while(|word| *word != "extends");
        let names = names.filter(|word| !is_in(DECLARING, word));
        names.map(capitalized).collect()
    }

    pub(super) fn inheriting_class(&self) -> Option<&'s str> {
        let code = self.code;
        let own = code
            .ancestors
            .iter()
            .rfind(|node| is_in("class class_declaration abstract_class_declaration", node.kind()));
        let written = own
            .map(|class| class.written())
            .filter(|text| words(text).take(2).any(|it| it == "class"));
        let outer = code
            .subject
            .outer_headers
            .iter()
            .copied()
            .rfind(|it| words(it).any(|word| word == "class"));
        let header = written.or(outer)?.split('{').next()?;
        let mut after_keyword = words(header).skip_while(|word| *word != "class").skip(1);
        let name = after_keyword.next()?;
        match name {
            "extends" => Some("Subclass"),
            _ => (after_keyword.any(|word| word == "extends") || !header.ends_with(' '))
                .then_some(name),
        }
    }

    /// The method, or the field with an arrow function, whose object the function has.
    pub(super) fn class_member(&self) -> Option<Node<'s>> {
        let code = self.code;
        let is_in_class = |holder: &Node| holder.kind() == "class_body";
        let member = match (code.function.kind(), &code.ancestors[..]) {
            ("method_definition", [.., holder]) if is_in_class(holder) => code.function,
            ("arrow_function", [.., holder, field]) if is_in_class(holder) => *field,
            _ => return None,
        };
        // The method of an object literal is parsed as that of a class, too.
        let is_wrapped = code
            .ancestors
            .iter()
            .filter(|node| is_in("class_body statement_block", node.kind()))
            .count()
            == 1;
        let is_class = |header: &&str| words(header).any(|word| word == "class");
        let has_class = code.subject.outer_headers.last().is_some_and(is_class);
        (!is_wrapped || has_class).then_some(member)
    }

    /// A nested function other than an arrow has a `this` of its own.
    fn names_its_object(&self, span: Span) -> bool {
        let code = self.code;
        let is_own = |token: &Token| {
            let path = code.path_to(token.span);
            !path[1..].iter().any(|node| is_in(WITH_OWN_OBJECT, node.kind()))
        };
        let mut mentions =
            code.tokens.within(span).iter().filter(|it| is_in("this super", it.text));
        mentions.any(is_own) || code.source(span).contains("<this.")
    }

    /// After the innermost statement around the function.
    fn function_home(&self, span: Span) -> Result<Home<'s>, Refusal> {
        let code = self.code;
        let mut statement = code.function;
        for &parent in code.ancestors.iter().rev() {
            if self.names_expression(span, statement) {
                return Err(Refusal::NoPlaceForFunction);
            }
            if is_in("statement_block switch_case switch_default", parent.kind()) {
                return self.after(statement);
            }
            if has_scope_without_block(parent) {
                return Err(Refusal::NoPlaceForFunction);
            }
            statement = parent;
        }
        let top = code.ancestors.get(1).unwrap_or(&code.function);
        if is_in("function_declaration generator_function_declaration", top.kind()) {
            return self.after(*top);
        }
        // A script is wrapped in a function without a name so that it has no globals.
        let would_leak = self.module.is_script && self.outermost_name().is_empty();
        if would_leak || code.subject.outer_headers.iter().any(|header| opens_scope(header)) {
            return Err(Refusal::NoPlaceForFunction);
        }
        Ok(Home { placement: Placement::AfterOutermost, indent: "", is_method: false })
    }

    /// Whether `span` has the name of a function or class expression, which only that one sees.
    fn names_expression(&self, span: Span, node: Node) -> bool {
        let is_expression = is_in("function_expression generator_function class", node.kind());
        let name = node.field("name").filter(|_| is_expression);
        name.is_some_and(|name| self.code.tokens.has_any(span, name.written()))
    }

    fn after(&self, statement: Node) -> Result<Home<'s>, Refusal> {
        let layout = &self.code.layout;
        self.check_is_whole(statement.span())?;
        let end = layout.with_semicolon(statement.span()).end;
        Ok(Home {
            placement: Placement::After(end),
            indent: layout.indent_at(statement.span().start),
            is_method: false,
        })
    }
}

fn has_scope_without_block(node: Node) -> bool {
    let is_function =
        is_in(SPELLING.kinds.functions, node.kind()) && node.kind() != "public_field_definition";
    is_function || is_in("for_statement for_in_statement with_statement", node.kind())
}

/// Whether the statement that starts with the line `header` has names of its own.
fn opens_scope(header: &str) -> bool {
    let first_word = words(header).find(|word| *word != "export");
    let is_block =
        header.starts_with('{') || first_word.is_some_and(|it| is_in(OPENING_A_SCOPE, it));
    let is_class_expression = header.contains("= class ") || header.contains("(class ");
    let is_generic_class = header.contains("class ") && header.contains('<');
    is_block || is_class_expression || is_generic_class
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
