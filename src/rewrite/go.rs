//! Go's rules. An edit leaves the code as `gofmt` would.

use super::code::Code;
use super::hoisting::{check_names, widened};
use super::plan::{Form, Restructure};
use super::refusal::{Hazard, Refusal};
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::variables::{Declaration, MentionTable, Scope, Variable};
use crate::flow::{Clause, If};
use crate::language::is_in;
use crate::text::{Span, words};

pub static SPELLING: Spelling = Spelling {
    wrappers: |_| &[["", ""], ["var ", ""], ["var _ = ", ""]],
    function_word: "function",
    switch_word: "switch",
    chain_word: "else-if chain",
    extracts: false,
    editors_extract: true,
    passes_error,
    blocks: Blocks::Braces,
    usual_indent: "\t",
    literals_move: false,
    semicolons: Semicolons::Never,
    conditions: Conditions {
        in_parentheses: false,
        looser_than_or: "",
        looser_than_comparison: "",
        wraps_after_operator: true,
        ..Conditions::C_LIKE
    },
    kinds: Kinds {
        functions: "function_declaration method_declaration func_literal",
        statement_lists: "statement_list",
        names: "identifier",
    },
    mention: |path| MENTIONS.mention(path),
    hoists_declarations: false,
};

static MENTIONS: MentionTable = MentionTable {
    declarations: &[
        Declaration { kinds: "short_var_declaration", field: "left", scope: Scope::Rest },
        Declaration {
            kinds: "var_spec const_spec parameter_declaration variadic_parameter_declaration",
            field: "name",
            scope: Scope::Rest,
        },
        Declaration {
            kinds: "range_clause receive_statement",
            field: "left",
            scope: Scope::Entered,
        },
        Declaration { kinds: "type_switch_statement", field: "alias", scope: Scope::Entered },
    ],
    patterns: "expression_list",
    assignments: "assignment_statement",
    increments: "inc_statement dec_statement",
    members: &[],
    scopes: "block if_statement for_statement expression_switch_statement type_switch_statement \
        expression_case type_case default_case communication_case \
        function_declaration method_declaration func_literal",
};

const WHOLE_NUMBERS: &str =
    "int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 uintptr byte rune";
const ARITHMETIC: &str = "+ - * / % & | ^ &^";

/// By habit an error is the last result, and its name says what it is.
fn passes_error(jump: &str) -> bool {
    let names_error = |word: &str| {
        let is_prefixed = word
            .strip_prefix("err")
            .or(word.strip_prefix("Err"))
            .is_some_and(|rest| !rest.starts_with(char::is_lowercase));
        is_prefixed || word == "errors" || word.ends_with("Err") || word.contains("Error")
    };
    jump.starts_with("return") && !jump.ends_with("nil") && words(jump).any(names_error)
}

pub struct Go<'s> {
    pub code: &'s Code<'s>,
}

impl Rules for Go<'_> {
    /// Both sides of a comparison have one type, so one side tells it.
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool {
        operands.into_iter().any(|operand| self.is_whole_number(operand))
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        let code = self.code;
        // A `goto` must not jump over a declaration, and a label is indented by its own rule.
        if code.jumps.has_goto() || code.has_own(plan.site, "labeled_statement type_declaration") {
            return Err(Refusal::UnfitPlace);
        }
        if let Form::Merge(pair) = &plan.form {
            return self.check_merge(pair);
        }
        // A bare `return` does not compile where a named result is hidden.
        let parameters = code.variables.all.iter().filter(|variable| variable.is_parameter);
        let parameters: Vec<&str> = parameters.map(|parameter| parameter.name).collect();
        if widened(code, plan).iter().any(|variable| parameters.contains(&variable.name)) {
            return Err(Refusal::NameClash);
        }
        check_names(code, plan, true)
    }

    fn initializer(&self, clause: &Clause) -> Option<Span> {
        let statement = self.code.path_to(clause.keyword.span).pop()?;
        Some(statement.field("initializer")?.span())
    }

    fn returns_unconverted(&self, variable: &Variable) -> bool {
        self.code.is_of_type(variable, "result")
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        if chain.clauses.iter().any(|clause| self.initializer(clause).is_some()) {
            return None;
        }
        Chain::of_equalities(self.code, span, chain, &["=="])
    }

    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        let code = self.code;
        chain.local_subject(code)?;
        chain.check_distinct_literals(code)?;
        chain.check_breaks(code)?;
        let layout = &code.layout;
        let indent = layout.indent_at(chain.span.start);
        let mut lines = String::new();
        for case in &chain.cases {
            let label = match case.labels.is_empty() {
                true => "default".to_owned(),
                false => format!("case {}", case.joined_labels(code, ", ")),
            };
            let body = layout.hoisted(case.body, &layout.deeper(indent));
            lines += &format!("{}{label}:{body}", layout.new_line(indent));
        }
        Ok(format!("switch {}{}", code.source(chain.subject), layout.block(&lines, indent)))
    }

    fn check_hazards(&self, span: Span) -> Result<(), Refusal> {
        let nodes = self.code.own_nodes(span);
        let defers = nodes.iter().any(|node| node.kind() == "defer_statement");
        let recovers = nodes.iter().any(|node| node.field_text("function") == "recover");
        if defers || recovers {
            return Err(Hazard::Defers.into());
        }
        if self.code.variables.is_shared_with_closure(span) {
            return Err(Hazard::SharedWithClosure.into());
        }
        Ok(())
    }
}

impl Go<'_> {
    fn check_merge(&self, [outer, inner]: &[Clause; 2]) -> Result<(), Refusal> {
        if self.initializer(inner).is_some() {
            return Err(Hazard::BindsInCondition.into());
        }
        // `gofmt` takes the blanks around an operator out once it stands deeper in an expression.
        let has_spaced_operator = |clause: &Clause| {
            let mut pieces = self.code.source(clause.condition.span).split(' ');
            pieces.any(|piece| is_in(ARITHMETIC, piece) || is_in("<< >>", piece))
        };
        if has_spaced_operator(outer) || has_spaced_operator(inner) {
            return Err(Refusal::UnfitPlace);
        }
        Ok(())
    }

    fn is_whole_number(&self, operand: Span) -> bool {
        let code = self.code;
        if self.is_count(operand) {
            return true;
        }
        let Some(variable) = code.variable_spelled(operand) else { return false };
        match (variable.written_type, variable.value) {
            (Some(written), _) => is_in(WHOLE_NUMBERS, code.source(written)),
            (None, Some(value)) => {
                self.is_count(value) || code.source(value).parse::<i64>().is_ok()
            }
            (None, None) => false,
        }
    }

    fn is_count(&self, span: Span) -> bool {
        let items = self.code.tokens.outermost(span);
        matches!(items[..], [name, list] if is_in("len cap", name.text) && list.text == "(")
    }
}
