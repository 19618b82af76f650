//! Kotlin's rules.

use super::code::Code;
use super::hoisting::check_names;
use super::negate::is_literal;
use super::plan::{Exit, Restructure};
use super::refusal::{Hazard, Refusal};
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::variables::{Declaration, Effect, Mention, MentionTable, Scope};
use crate::flow::{If, JumpKind, Stmt, StmtKind};
use crate::language::{Node, is_in};
use crate::outline::Host;
use crate::text::{Span, line_breaks};

pub static SPELLING: Spelling = Spelling {
    wrappers: |host| match host {
        Host::Module | Host::File => &[["", ""], ["val x: X\n", ""], ["val x = f", ""]],
        _ => &[
            ["class X{\n", "\n}"],
            ["class X{val x: X\n", "\n}"],
            ["enum class X{\n", "\n}"],
            ["class X{val x = f", "\n}"],
        ],
    },
    function_word: "function",
    switch_word: "when",
    chain_word: "else-if chain",
    extracts: false,
    editors_extract: true,
    passes_error: |_| false,
    blocks: Blocks::OptionalBraces,
    usual_indent: "    ",
    literals_move: false,
    semicolons: Semicolons::Never,
    conditions: Conditions {
        looser_than_or: "if when try",
        looser_than_comparison: "",
        opposites: &[["is", "!is"], ["in", "!in"]],
        wraps_after_operator: true,
        ..Conditions::C_LIKE
    },
    kinds: Kinds {
        functions: "function_declaration secondary_constructor anonymous_initializer getter setter \
            lambda_literal anonymous_function",
        statement_lists: "statements",
        names: "simple_identifier interpolated_identifier",
    },
    mention,
    hoists_declarations: false,
};

static MENTIONS: MentionTable = MentionTable {
    declarations: &[
        Declaration { kinds: "variable_declaration parameter", field: "", scope: Scope::Rest },
        Declaration { kinds: "catch_block", field: "", scope: Scope::Entered },
    ],
    patterns: "",
    assignments: "",
    increments: "postfix_expression prefix_expression",
    members: &[["navigation_suffix", ""]],
    scopes: "statements for_statement when_expression catch_block function_declaration \
        secondary_constructor lambda_literal anonymous_function",
};

const WHOLE_NUMBERS: &str = "Int Long Short Byte Char UInt ULong";

/// The grammar has no fields, so the table cannot tell a target or a written type.
fn mention(path: &[Node]) -> Option<Mention> {
    if let [.., assignment, target, name] = path
        && target.kind() == "directly_assignable_expression"
        && target.span() == name.span()
    {
        let effect = if assignment.child("=").is_some() { Effect::Write } else { Effect::Update };
        return Some(Mention::new(effect).at_end_of(*assignment));
    }
    let mention = MENTIONS.mention(path)?;
    let [.., holder, declaration, _] = path else { return Some(mention) };
    let Some(scope) = mention.declares else { return Some(mention) };
    let typed = mention.with_type(declaration.child("user_type"), None);
    Some(match holder.kind() {
        "property_declaration" => {
            let value = holder.children().pop().filter(|last| last != declaration);
            let typed = typed.with_type(declaration.child("user_type"), value).at_end_of(*holder);
            // The node of a block ends with its last statement, and the scope only after that.
            typed.declaring(Span::new(holder.span().end, scope.end + 1))
        }
        "for_statement" => Mention { effect: Effect::Bind, ..typed },
        _ => typed,
    })
}

pub struct Kotlin<'s> {
    pub code: &'s Code<'s>,
}

impl Rules for Kotlin<'_> {
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool {
        operands.into_iter().all(|operand| {
            let text = self.code.source(operand);
            let value = self
                .code
                .variable_spelled(operand)
                .filter(|it| it.written_type.is_none())
                .and_then(|it| it.value);
            let is_number = |text: &str| text.parse::<i64>().is_ok();
            is_number(text)
                || value.is_some_and(|value| is_number(self.code.source(value)))
                || is_in(WHOLE_NUMBERS, self.code.type_of(operand))
        })
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        let code = self.code;
        if plan.exit() == Some(Exit::New(JumpKind::Return)) && !self.has_bare_return() {
            return Err(Hazard::NoSuchForm.into());
        }
        let is_marked = code.list_around(plan.site).is_some_and(|list| {
            let earlier = list.children().into_iter().rfind(|it| it.span().end <= plan.site.start);
            earlier.is_some_and(|it| is_in("annotation label", it.kind()))
        });
        // A block in braces right after a guard would be read as a lambda that is passed to it.
        let hoisted = plan.hoisted().map_or("", |body| code.source(code.layout.contents(body)));
        if is_marked || hoisted.starts_with('{') {
            return Err(Refusal::UnfitPlace);
        }
        let declares_more = "function_declaration class_declaration";
        if plan.hoisted().is_some_and(|body| code.has_own(body.span, declares_more)) {
            return Err(Refusal::NameClash);
        }
        check_names(code, plan, true)
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        Chain::of_equalities(self.code, span, chain, &["=="])
    }

    /// `when` compares as `==` does, and in the same order.
    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        let code = self.code;
        chain.local_subject(code)?;
        // A `when` on an enum or a sealed class has to cover all values.
        let needs_else = !chain.labels().all(|label| is_literal(code, label));
        let arms =
            chain.with_arrows(code, [", ", "else", "->"], needs_else, |body| self.is_short(body));
        Ok(format!("when ({}){arms}", code.source(chain.subject)))
    }

    fn check_hazards(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        if code.tokens.has_any(span, "yield yieldAll") {
            return Err(Hazard::Yields.into());
        }
        // A bare `return` in a lambda leaves the function around it.
        let mut lambdas =
            code.own_nodes(span).into_iter().filter(|it| it.kind() == "lambda_literal");
        if lambdas.any(|lambda| {
            lambda
                .descendants()
                .any(|it| it.kind() == "jump_expression" && it.child("return").is_some())
        }) {
            return Err(Hazard::JumpsOut.into());
        }
        super::extract::check_variables(code, span)
    }
}

impl Kotlin<'_> {
    /// Whether `body` is one plain statement on one line, which an arm can hold without braces.
    fn is_short(&self, body: &Stmt) -> bool {
        let code = self.code;
        let [only] = body.statements() else { return false };
        let contents = code.layout.contents(body);
        let text = code.source(contents);
        let is_plain =
            matches!(only.kind, StmtKind::Simple(_) | StmtKind::Value(_) | StmtKind::Jump(_));
        let declares = code.tokens.has_any(contents, "val var fun class");
        // A bare jump would take the next label for its value.
        let is_open = text.starts_with('{') || text.starts_with("return") && !text.contains(' ');
        is_plain && contents == only.span && line_breaks(text) == 0 && !declares && !is_open
    }

    /// In a lambda a bare `return` would leave the function around it.
    fn has_bare_return(&self) -> bool {
        let function = self.code.function;
        let has_block =
            function.child("function_body").is_some_and(|it| it.written().starts_with('{'));
        has_block && is_in("function_declaration anonymous_function setter", function.kind())
    }
}
