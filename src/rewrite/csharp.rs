//! C#'s rules.

use super::code::Code;
use super::extract::check_variables;
use super::hoisting::{check_names, widened};
use super::plan::{Form, Restructure};
use super::refusal::{Hazard, Refusal};
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::variables::{Declaration, MentionTable, Scope, Variable};
use crate::flow::{If, JumpKind, Stmt};
use crate::language::{Node, is_in};
use crate::outline::Host;
use crate::text::Span;

pub static SPELLING: Spelling = PLAIN;

/// For a file that shows itself to be C# 9 or later.
pub static WITH_NOT_PATTERNS: Spelling = Spelling {
    conditions: Conditions { opposites: &[["is", "is not"]], ..PLAIN.conditions },
    ..PLAIN
};

const PLAIN: Spelling = Spelling {
    wrappers: |host| match host {
        Host::File => &[["", ""]],
        _ => &[["class X{\n", "\n}"], ["class X{int P{\n", "\n}}"], ["", ""]],
    },
    function_word: "method",
    switch_word: "switch",
    chain_word: "else-if chain",
    extracts: false,
    editors_extract: true,
    passes_error: |_| false,
    blocks: Blocks::OptionalBraces,
    usual_indent: "    ",
    literals_move: false,
    semicolons: Semicolons::Always,
    conditions: Conditions {
        looser_than_comparison: "& | ^ and or",
        negated_in_parentheses: "is",
        equality_is_overloaded: true,
        ..Conditions::C_LIKE
    },
    kinds: Kinds {
        functions: FUNCTIONS,
        statement_lists: "block switch_section",
        names: "identifier implicit_parameter",
    },
    mention: |path| MENTIONS.mention(path),
    hoists_declarations: true,
};

const FUNCTIONS: &str = "method_declaration local_function_statement constructor_declaration \
    destructor_declaration operator_declaration conversion_operator_declaration \
    accessor_declaration property_declaration indexer_declaration lambda_expression \
    anonymous_method_expression";

static MENTIONS: MentionTable = MentionTable {
    declarations: &[
        Declaration {
            kinds: "variable_declarator parameter catch_declaration declaration_expression \
                declaration_pattern recursive_pattern var_pattern tuple_pattern",
            field: "name",
            scope: Scope::Rest,
        },
        Declaration { kinds: "foreach_statement", field: "left", scope: Scope::Entered },
        Declaration { kinds: "lambda_expression", field: "parameters", scope: Scope::Entered },
    ],
    patterns: "",
    assignments: "assignment_expression",
    increments: "postfix_unary_expression prefix_unary_expression",
    members: &[
        ["member_access_expression", "name"],
        ["member_binding_expression", "name"],
        ["argument", "name"],
    ],
    // What the condition of an `if` declares belongs to the block around the `if`.
    scopes: "block switch_body for_statement foreach_statement while_statement using_statement \
        catch_clause switch_expression_arm method_declaration local_function_statement \
        constructor_declaration operator_declaration lambda_expression anonymous_method_expression",
};

const WHOLE_NUMBERS: &str = "int uint long ulong short ushort byte sbyte char";

pub struct CSharp<'s> {
    pub code: &'s Code<'s>,
}

impl Rules for CSharp<'_> {
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool {
        operands.into_iter().all(|operand| {
            let is_number = self.code.source(operand).parse::<i64>().is_ok();
            is_number || is_in(WHOLE_NUMBERS, self.code.type_of(operand))
        })
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        let code = self.code;
        self.check_directives(plan.span())?;
        let after = code.layout.with_semicolon(plan.span()).end;
        let is_followed = code.is_followed_in_block(after);
        let hoisted = plan.hoisted().map_or(Vec::new(), |body| code.own_nodes(body.span));
        if is_followed && hoisted.iter().any(|&node| is_using_declaration(node)) {
            return Err(Hazard::ChangesLifetime.into());
        }
        if hoisted
            .iter()
            .any(|node| is_in("local_function_statement labeled_statement", node.kind()))
        {
            return Err(Refusal::NameClash);
        }
        // What an `else if` or an inner `if` declares would come to belong to the block around.
        let later_tests = plan.clauses().iter().skip(1).map(|clause| clause.condition.span);
        for test in later_tests {
            let mut declared = code.variables.all.iter().filter(|it| test.contains(it.declared));
            if declared.any(|it| {
                self.is_named_outside(it.name, plan.site) || self.is_declared_twice(it.name)
            }) {
                return Err(Refusal::NameClash);
            }
        }
        if matches!(plan.form, Form::Merge(_)) {
            return Ok(());
        }
        if widened(code, plan).iter().any(|variable| self.is_declared_twice(variable.name)) {
            return Err(Refusal::NameClash);
        }
        check_names(code, plan, false)
    }

    fn special_jump(&self, kind: JumpKind) -> Option<&'static str> {
        let is_iterator = self.code.has_own(self.code.flow.span, "yield_statement");
        (kind == JumpKind::Return && is_iterator).then_some("yield break")
    }

    fn returns_unconverted(&self, variable: &Variable) -> bool {
        self.code.is_of_type(variable, "returns")
            && self.check_directives(self.code.flow.span).is_ok()
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        Chain::of_equalities(self.code, span, chain, &["=="])
    }

    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        let code = self.code;
        self.check_directives(chain.span)?;
        chain.local_subject(code)?;
        let type_name = code.type_of(chain.subject);
        let label = chain.labels().next().map_or("", |label| code.source(label));
        let label_type = match label.chars().next() {
            Some('"') => "string",
            Some('\'') => "char",
            _ => "int long",
        };
        if !is_in(label_type, type_name) || code.jumps.has_goto() {
            return Err(Refusal::NeedsTypes);
        }
        chain.check_distinct_literals(code)?;
        chain.check_breaks(code)?;
        let declares =
            |body: &Stmt| code.variables.all.iter().any(|it| body.span.contains(it.declared));
        Ok(chain.with_breaks(code, declares, |body| code.jumps.completes(body)))
    }

    fn check_hazards(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        if code.has_own(span, "yield_statement") {
            return Err(Hazard::Yields.into());
        }
        let is_followed = code.is_followed_in_block(span.end);
        let siblings = code.list_around(span).map(Node::children).unwrap_or_default();
        let mut moved = siblings.into_iter().filter(|statement| span.contains(statement.span()));
        if is_followed && moved.any(is_using_declaration) {
            return Err(Hazard::ChangesLifetime.into());
        }
        check_variables(code, span)
    }
}

impl CSharp<'_> {
    /// The parser sees only one branch of an `#if`, also of one that stands near `span`.
    fn check_directives(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        let is_directive = |line: &str| line.trim_start().starts_with('#');
        let is_conditional = |line: &str| line.trim_start().starts_with("#if");
        if code.source(span).lines().any(is_directive)
            || code.source(code.flow.span).lines().any(is_conditional)
        {
            return Err(Refusal::ConditionalCompilation);
        }
        Ok(())
    }

    fn is_declared_twice(&self, name: &str) -> bool {
        self.code.variables.all.iter().filter(|variable| variable.name == name).count() > 1
    }

    fn is_named_outside(&self, name: &str, site: Span) -> bool {
        let tokens = self.code.tokens.within(self.code.flow.span);
        tokens.iter().any(|token| token.text == name && !site.contains(token.span))
    }
}

fn is_using_declaration(node: Node) -> bool {
    node.kind() == "local_declaration_statement" && node.child("using").is_some()
}
