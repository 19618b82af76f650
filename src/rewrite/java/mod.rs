//! Java's rules.
//!
//! There is no type checker here. Every edit is derived from declarations, and whatever cannot be
//! shown to compile and to keep behaviour is refused. An extraction follows Java's own rules of
//! definite assignment and checked exceptions, which `walk` and `facts` model.

mod annotations;
mod body;
mod declarations;
mod declared;
mod events;
mod exceptions;
mod extract;
mod facts;
mod flatten;
mod integral;
mod locals;
mod method;
mod names;
mod nodes;
mod refactorer;
mod switch;
mod variables;
mod walk;

pub use declared::Declared;
pub use refactorer::Refactorer;

use super::fix::Fix;
use super::plan::{Region, Restructure};
use super::refusal::Refusal;
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::variables::{Declaration, MentionTable, Scope, Variable};
use crate::flow::If;
use crate::outline::Host;
use crate::text::Span;

pub static SPELLING: Spelling = Spelling {
    wrappers: |host| match host {
        Host::EnumConstants => &[["enum X{", "\n}"]],
        Host::Annotation => &[["@interface X{", "\n}"]],
        _ => &[["class X{", "\n}"]],
    },
    function_word: "method",
    switch_word: "switch",
    chain_word: "else-if chain",
    extracts: true,
    editors_extract: true,
    passes_error: |_| false,
    blocks: Blocks::OptionalBraces,
    usual_indent: "    ",
    literals_move: true,
    semicolons: Semicolons::Always,
    conditions: Conditions { negated_in_parentheses: "instanceof", ..Conditions::C_LIKE },
    kinds: Kinds {
        functions: "method_declaration constructor_declaration compact_constructor_declaration \
            lambda_expression static_initializer",
        statement_lists: "block constructor_body switch_block_statement_group",
        names: "identifier",
    },
    mention: |path| MENTIONS.mention(path),
    hoists_declarations: false,
};

static MENTIONS: MentionTable = MentionTable {
    declarations: &[
        Declaration {
            kinds: "variable_declarator formal_parameter catch_formal_parameter resource instanceof_expression",
            field: "name",
            scope: Scope::Rest,
        },
        Declaration {
            kinds: "inferred_parameters type_pattern record_pattern_component",
            field: "",
            scope: Scope::Rest,
        },
        Declaration { kinds: "enhanced_for_statement", field: "name", scope: Scope::Entered },
        Declaration { kinds: "lambda_expression", field: "parameters", scope: Scope::Entered },
    ],
    patterns: "",
    assignments: "assignment_expression",
    increments: "update_expression",
    members: &[["field_access", "field"], ["method_invocation", "name"]],
    scopes: "block constructor_body switch_block for_statement enhanced_for_statement catch_clause \
        try_with_resources_statement method_declaration constructor_declaration lambda_expression",
};

impl Rules for Refactorer<'_> {
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool {
        operands
            .into_iter()
            .all(|operand| self.node_at(operand).is_some_and(|it| self.is_integral(it)))
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        self.check_flattening(plan)
    }

    fn returns_unconverted(&self, variable: &Variable) -> bool {
        self.code.is_of_type(variable, "type")
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        self.read_chain(span, chain)
    }

    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        self.chain_as_switch(chain)
    }

    /// An extraction finds them itself, by Java's exact rules.
    fn check_hazards(&self, _: Span) -> Result<(), Refusal> {
        Ok(())
    }

    fn extract(&self, region: &Region) -> Result<Fix, Refusal> {
        self.extract_statements(region)
    }

    fn name_condition(&self, span: Span) -> Result<Fix, Refusal> {
        self.extract_condition(span)
    }
}
