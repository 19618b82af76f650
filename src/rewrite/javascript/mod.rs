//! The rules of JavaScript and TypeScript.
//!
//! The parser is shown no types, so all that is known of them comes from tokens.

mod awaits;
mod declarations;
mod extract;
mod hazards;
mod home;
mod mentions;
mod narrowing;
mod references;
mod types;

use std::collections::BTreeSet;

use super::code::Code;
use super::fix::Fix;
use super::hoisting::check_names;
use super::plan::{Form, Region, Restructure};
use super::refusal::{Hazard, Refusal};
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::variables::Variable;
use crate::flow::{If, JumpKind, Stmt};
use crate::language::is_in;
use crate::outline::Host;
use crate::text::{Span, line_breaks, words};

pub static SPELLING: Spelling = Spelling {
    wrappers: |host| match host {
        Host::Class => &[["class X{", "\n}"], ["({", "\n})"], ["", ""]],
        Host::File => &[["", ""]],
        _ => &[
            ["", ""],
            ["({", "\n})"],
            ["let ", ""],
            ["(", ")"],
            ["", ")"],
            ["let ", ")"],
            ["", "))"],
            ["let ", "))"],
        ],
    },
    function_word: "function",
    switch_word: "switch",
    chain_word: "else-if chain",
    extracts: true,
    editors_extract: true,
    passes_error: |_| false,
    blocks: Blocks::OptionalBraces,
    usual_indent: "  ",
    literals_move: false,
    semicolons: Semicolons::ByHabit,
    conditions: Conditions {
        negated_in_parentheses: "in instanceof &",
        wraps_after_operator: true,
        ..Conditions::C_LIKE
    },
    kinds: Kinds {
        functions: "function_declaration generator_function_declaration function_expression \
            generator_function arrow_function method_definition class_static_block \
            public_field_definition",
        statement_lists: "statement_block switch_case switch_default program",
        names: "identifier shorthand_property_identifier shorthand_property_identifier_pattern type_identifier",
    },
    mention: mentions::mention,
    hoists_declarations: true,
};

const DECLARING_FUNCTIONS: &str = "function_declaration generator_function_declaration";

/// What the rest of a file shows.
#[derive(PartialEq)]
pub struct Module {
    is_typed: bool,
    /// Whether all of it runs in strict mode, as a class does.
    is_strict: bool,
    /// Whether it is no module, and so shares its outermost scope with other files.
    is_script: bool,
    /// Whether it declares methods with `#`.
    has_hash_methods: bool,
    /// The names of its private and protected members.
    hidden_members: BTreeSet<String>,
    /// The methods that it takes from a prototype, to call them on any object.
    borrowed_methods: BTreeSet<String>,
}

impl Module {
    pub fn of(text: &str, is_typed: bool) -> Module {
        let has_line = |start: &str| text.lines().any(|line| line.starts_with(start));
        let is_module = has_line("import ") || has_line("export ");
        let is_common_js =
            text.contains("require(") || text.contains("module.exports") || has_line("exports.");
        let has_directive = has_line("'use strict'") || has_line("\"use strict\"");
        let is_hash_method =
            |line: &str| line.trim_start().starts_with('#') && line.trim_end().ends_with(") {");
        Module {
            is_typed,
            is_strict: is_typed || is_module || has_directive,
            is_script: !is_module && !is_common_js,
            has_hash_methods: text.lines().any(is_hash_method),
            hidden_members: if is_typed { hidden_members(text) } else { BTreeSet::new() },
            borrowed_methods: text.split(".prototype.").skip(1).filter_map(borrowed).collect(),
        }
    }
}

fn hidden_members(text: &str) -> BTreeSet<String> {
    let keywords = text.match_indices("private ").chain(text.match_indices("protected "));
    let names = keywords.filter_map(|(start, _)| {
        let is_modifier = |word: &&str| is_in("static readonly async override abstract", word);
        let mut header = words(&text[start..]).skip(1).skip_while(is_modifier);
        let first = header.next()?;
        Some(if is_in("get set", first) { vec![first, header.next()?] } else { vec![first] })
    });
    names.flatten().map(str::to_owned).collect()
}

/// `name`, if `text` starts with `name.call` or the like.
fn borrowed(text: &str) -> Option<String> {
    let mut path = words(text);
    let name = path.next()?;
    is_in("call apply bind", path.next()?).then(|| name.to_owned())
}

pub struct JavaScript<'s> {
    pub code: &'s Code<'s>,
    pub module: &'s Module,
}

impl Rules for JavaScript<'_> {
    /// Any number may be NaN, and a `length` may be undefined.
    fn compares_whole_numbers(&self, _: [Span; 2]) -> bool {
        false
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        let code = self.code;
        self.check_is_whole(plan.span())?;
        if matches!(plan.form, Form::Merge(_)) {
            return Ok(());
        }
        self.check_guard_exit(plan)?;
        let Some(body) = plan.hoisted() else { return Ok(()) };
        let hoisted = code.own_nodes(body.span);
        let declares_type = self.declares_type(body.span);
        if declares_type || hoisted.iter().any(|node| is_in(DECLARING_FUNCTIONS, node.kind())) {
            return Err(Refusal::NameClash);
        }
        if self.declares_resource(body.span) {
            return Err(Hazard::ChangesLifetime.into());
        }
        // Without a semicolon between them, two statements may be read as one.
        let first = code.tokens.at_or_after(code.layout.contents(body).start);
        let next = code.tokens.at_or_after(code.layout.with_semicolon(plan.span()).end);
        let may_continue = |text: &str| text.starts_with(['(', '[', '`', '+', '-', '/', '<']);
        if [first, next].into_iter().flatten().any(|token| may_continue(token.text)) {
            return Err(Refusal::UnfitPlace);
        }
        self.check_unseen_names(plan.site)?;
        check_names(code, plan, true)
    }

    /// TypeScript may insist that a function gives a value on all its paths or on none.
    fn special_jump(&self, kind: JumpKind) -> Option<&'static str> {
        let needs_value = kind == JumpKind::Return && self.module.is_typed && self.gives_values();
        needs_value.then_some("return undefined")
    }

    fn returns_unconverted(&self, _: &Variable) -> bool {
        true
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        Chain::of_equalities(self.code, span, chain, &["===", "=="])
    }

    /// A switch compares as `===` does, and in the same order.
    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        let code = self.code;
        chain.local_subject(code)?;
        self.check_is_whole(chain.span)?;
        let is_loose = |label: Span| {
            let neighbours = [code.tokens.before(label.start), code.tokens.at_or_after(label.end)];
            neighbours.into_iter().flatten().any(|token| token.text == "==")
        };
        if chain.labels().any(is_loose) {
            return Err(Refusal::NeedsTypes);
        }
        chain.check_breaks(code)?;
        let declares = |body: &Stmt| {
            let kinds = "lexical_declaration class_declaration function_declaration generator_function_declaration";
            code.has_own(body.span, kinds) || self.declares_type(body.span)
        };
        Ok(chain.with_breaks(code, declares, |body| code.jumps.completes(body)))
    }

    fn check_hazards(&self, span: Span) -> Result<(), Refusal> {
        self.check_for_hazards(span)
    }

    fn extract(&self, region: &Region) -> Result<Fix, Refusal> {
        self.extract_statements(region)
    }

    fn name_condition(&self, span: Span) -> Result<Fix, Refusal> {
        self.extract_condition(span)
    }
}

impl JavaScript<'_> {
    /// TypeScript may reject a jump after a call that never returns.
    fn check_guard_exit(&self, plan: &Restructure) -> Result<(), Refusal> {
        let Form::Guard(guard) = &plan.form else { return Ok(()) };
        let Some(branch) = &guard.branch else { return Ok(()) };
        let adds_jump = self.module.is_typed && guard.exit.is_some();
        if adds_jump && self.may_never_return(branch.last().span) {
            return Err(Refusal::MaybeEndless);
        }
        Ok(())
    }

    /// A statement that ends with a type has a span that ends before that type.
    fn check_is_whole(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        let span = code.layout.with_semicolon(span);
        let is_closed = code.source(span).ends_with(';');
        let goes_on = code.tokens.at_or_after(span.end).is_some_and(|next| {
            let is_on_same_line =
                line_breaks(code.source(Span::new(span.end, next.span.start))) == 0;
            is_on_same_line && is_in("as satisfies : ! <", next.text)
        });
        if goes_on && !is_closed { Err(Refusal::UnknownSyntax) } else { Ok(()) }
    }
}
