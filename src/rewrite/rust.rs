//! Rust's rules, for edition 2021 and later. No edit changes when a value is dropped.

use super::code::Code;
use super::hoisting::{check_names, widened};
use super::plan::{Form, Restructure};
use super::refusal::{Hazard, Refusal};
use super::rules::Rules;
use super::spelling::{Blocks, Conditions, Kinds, Semicolons, Spelling};
use super::switch::Chain;
use super::tokens::Token;
use super::variables::{Declaration, MentionTable, Scope};
use crate::flow::{Clause, If};
use crate::language::{Node, is_in};
use crate::text::{Span, words};

pub static SPELLING: Spelling = Spelling {
    wrappers: |_| &[["", ""], ["", ";"]],
    function_word: "function",
    switch_word: "match",
    chain_word: "else-if chain",
    extracts: false,
    editors_extract: true,
    passes_error: |jump| jump.starts_with("return Err("),
    blocks: Blocks::Braces,
    usual_indent: "    ",
    literals_move: false,
    semicolons: Semicolons::Always,
    conditions: Conditions {
        in_parentheses: false,
        looser_than_or: "let .. ..= =",
        looser_than_comparison: "",
        has_paired_questions: true,
        ..Conditions::C_LIKE
    },
    kinds: Kinds {
        functions: "function_item closure_expression async_block",
        statement_lists: "block",
        names: "identifier shorthand_field_identifier",
    },
    mention: |path| MENTIONS.mention(path),
    hoists_declarations: false,
};

static MENTIONS: MentionTable = MentionTable {
    declarations: &[
        Declaration {
            kinds: "let_declaration parameter let_condition",
            field: "pattern",
            scope: Scope::Rest,
        },
        Declaration { kinds: "closure_parameters", field: "", scope: Scope::Rest },
        Declaration { kinds: "for_expression match_arm", field: "pattern", scope: Scope::Entered },
    ],
    patterns: "tuple_pattern tuple_struct_pattern struct_pattern field_pattern slice_pattern \
        or_pattern ref_pattern mut_pattern reference_pattern captured_pattern match_pattern",
    assignments: "assignment_expression compound_assignment_expr",
    increments: "",
    members: &[["scoped_identifier", ""], ["macro_invocation", "macro"]],
    scopes: "block if_expression while_expression for_expression match_arm function_item closure_expression",
};

const WHOLE_NUMBERS: &str = "i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize char";
/// These end with a block, and need no `;` to be a statement.
const BLOCK_LIKE: &str = "if_expression match_expression for_expression while_expression \
    loop_expression block unsafe_block";
/// These are seen in all of their block, also before they stand.
const ITEMS: &str = "use_declaration function_item const_item static_item struct_item enum_item \
    type_item impl_item trait_item mod_item macro_definition";
/// What these methods give has no destructor.
const VIEWS: &str = "as_ref as_mut as_deref as_deref_mut as_str as_slice as_bytes get get_mut \
    first last iter chars bytes trim len";
/// What these give is held for the sake of its destructor.
const GUARDING: &str =
    "lock try_lock read write borrow borrow_mut try_borrow try_borrow_mut enter entered";

pub struct Rust<'s> {
    pub code: &'s Code<'s>,
}

impl Rules for Rust<'_> {
    /// A literal without a point is never a float, and only whole numbers compare with one.
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool {
        operands.into_iter().any(|operand| {
            let text = self.code.source(operand);
            text.parse::<i128>().is_ok()
                || text.ends_with(".len()")
                || is_in(WHOLE_NUMBERS, self.code.type_of(operand))
        })
    }

    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal> {
        let code = self.code;
        let has_attribute = code.tokens.before(plan.site.start).is_some_and(|it| it.text == "]");
        let is_value_statement = code.source(plan.site).ends_with(';')
            || code.tokens.at_or_after(plan.site.end).is_some_and(|next| next.text == ";");
        if has_attribute || self.has_attribute_before_inner_if(plan) {
            return Err(Refusal::ConditionalCompilation);
        }
        let mut tests =
            plan.clauses().iter().filter(|it| code.tokens.has_any(it.condition.span, "let"));
        if matches!(plan.form, Form::Merge(_)) {
            return if tests.next().is_some() {
                Err(Hazard::BindsInCondition.into())
            } else {
                Ok(())
            };
        }
        if is_value_statement {
            return Err(Refusal::UnfitPlace);
        }
        tests.try_for_each(|clause| self.check_temporaries(clause))?;
        self.check_hoisted(plan)?;
        check_names(code, plan, true).or_else(|refusal| self.allow_shadowing(plan, refusal))
    }

    /// `let Some(x) = value else { … };` for `if let`.
    fn special_guard(&self, clause: &Clause) -> Result<Option<[String; 2]>, Refusal> {
        let code = self.code;
        let condition = clause.condition.span;
        if !code.tokens.has_any(condition, "let") {
            return Ok(None);
        }
        let items = code.tokens.outermost(condition);
        let is_compound = items.iter().any(|item| is_in("&& || |", item.text));
        if is_compound || code.source(condition).ends_with('}') {
            return Err(Hazard::NoSuchForm.into());
        }
        Ok(Some([format!("{} else", code.source(condition)), ";".to_owned()]))
    }

    fn needs_terminator(&self, plan: &Restructure) -> bool {
        let is_followed = self.code.is_followed_in_block(plan.span().end);
        is_followed && self.hoisted_tail(plan).is_some_and(|tail| !is_in(BLOCK_LIKE, tail.kind()))
    }

    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>> {
        Chain::of_equalities(self.code, span, chain, &["=="])
    }

    fn switch(&self, chain: &Chain) -> Result<String, Refusal> {
        let code = self.code;
        chain.local_subject(code)?;
        let type_name = code.type_of(chain.subject);
        if !is_in(WHOLE_NUMBERS, type_name) && type_name != "&str" {
            return Err(Refusal::NeedsTypes);
        }
        chain.check_distinct_literals(code)?;
        let arms = chain.with_arrows(code, [" | ", "_", "=>"], true, |_| false);
        let semicolon = if code.source(chain.span).ends_with(';') { ";" } else { "" };
        Ok(format!("match {}{arms}{semicolon}", code.source(chain.subject)))
    }

    /// A guard that would be dropped as the new function returns.
    fn check_hazards(&self, span: Span) -> Result<(), Refusal> {
        let code = self.code;
        let mut outliving = code.variables.all.iter().filter(|variable| {
            span.contains(variable.declared)
                && code.tokens.within(Span::new(span.end, variable.scope.end.max(span.end))).len()
                    > 1
        });
        let is_guard = |value: Span| code.tokens.has_any(value, GUARDING);
        match outliving.any(|it| it.name.starts_with('_') || it.value.is_some_and(is_guard)) {
            true => Err(Hazard::ChangesLifetime.into()),
            false => Ok(()),
        }
    }
}

impl<'s> Rust<'s> {
    fn has_attribute_before_inner_if(&self, plan: &Restructure) -> bool {
        let Form::Merge(pair) = &plan.form else { return false };
        self.code.tokens.before(pair[1].keyword.span.start).is_some_and(|it| it.text != "{")
    }

    /// The temporaries of an `if let` live through both its branches, and would be dropped earlier.
    fn check_temporaries(&self, clause: &Clause) -> Result<(), Refusal> {
        let code = self.code;
        let [pattern, value] = code.tokens.split(clause.condition.span, "=")[..] else {
            return Err(Hazard::NoSuchForm.into());
        };
        let tokens = code.tokens.within(value);
        let is_call = |pair: &&[Token]| pair[1].text == "(" && !is_in(VIEWS, pair[0].text);
        let calls: Vec<Span> = tokens.windows(2).filter(is_call).map(|pair| pair[1].span).collect();
        let has_no_temporary = match calls[..] {
            [] => true,
            [only] => self.moves_whole_result(pattern, value, only),
            _ => false,
        };
        let builds_or_guards =
            code.tokens.has_any(value, "{") || code.tokens.has_any(value, GUARDING);
        if !has_no_temporary || builds_or_guards {
            return Err(Hazard::ChangesLifetime.into());
        }
        Ok(())
    }

    /// Whether `pattern` takes all that is given by the call in `value` whose `parenthesis` opens.
    fn moves_whole_result(&self, pattern: Span, value: Span, parenthesis: Span) -> bool {
        let code = self.code;
        let last_item = code.tokens.outermost(value).into_iter().rfind(|item| item.text != "?");
        let ends_with_call = last_item.is_some_and(|last| last.span.start == parenthesis.start);
        let binds = code.variables.all.iter().any(|variable| pattern.contains(variable.declared));
        let leaves_part = code.tokens.has_any(pattern, "_ .. ref &");
        ends_with_call && binds && !leaves_part && !code.source(value).starts_with('&')
    }

    /// What comes out of a block is dropped at the end of the wider one.
    fn check_hoisted(&self, plan: &Restructure) -> Result<(), Refusal> {
        let code = self.code;
        let statements = self.hoisted_statements(plan);
        if statements.iter().any(|statement| is_in(ITEMS, statement.kind())) {
            return Err(Refusal::NameClash);
        }
        let is_guard = matches!(plan.form, Form::Guard(_));
        let binds = is_guard
            && plan.clauses().iter().any(|it| code.tokens.has_any(it.condition.span, "let"));
        let declares = statements.iter().any(|statement| {
            let is_macro =
                statement.first_child().is_some_and(|it| it.kind() == "macro_invocation");
            let may_declare = is_macro
                && words(statement.written()).take(3).any(|it| is_in("defer pin pin_mut", it));
            statement.kind() == "let_declaration" || may_declare
        });
        let after = code.layout.with_semicolon(plan.span()).end;
        let is_followed = code.is_followed_in_block(after);
        let changes_order = match is_followed {
            true => declares || binds,
            false => {
                self.hoisted_tail(plan).is_some_and(|tail| self.may_borrow_outer_local(tail, plan))
            }
        };
        if changes_order { Err(Hazard::ChangesLifetime.into()) } else { Ok(()) }
    }

    /// The temporaries of a block's last expression are dropped after the block's variables.
    fn may_borrow_outer_local(&self, tail: Node, plan: &Restructure) -> bool {
        let code = self.code;
        let head = match tail.kind() {
            "match_expression" => tail.field("value"),
            "if_expression" => tail.field("condition").filter(|it| it.kind() == "let_condition"),
            kind if is_in(BLOCK_LIKE, kind) => None,
            _ => Some(tail),
        };
        let Some(head) = head.map(Node::span) else { return false };
        let text = code.source(head);
        let has_temporary =
            text.contains(").") || text.contains(")?") || head != tail.span() && text.contains('(');
        let mut outer = code
            .variables
            .all
            .iter()
            .filter(|it| !it.is_parameter && it.declared.end <= plan.site.start);
        code.tokens.has_any(head, GUARDING)
            || has_temporary && outer.any(|it| it.inside(head).next().is_some())
    }

    /// A `let` may declare a name again. That is safe where no code follows in the block.
    fn allow_shadowing(&self, plan: &Restructure, refusal: Refusal) -> Result<(), Refusal> {
        let is_last =
            self.code.tokens.at_or_after(plan.span().end).is_some_and(|it| is_in("} ;", it.text));
        let is_plain_drop = matches!(plan.form, Form::DropElse { .. })
            && !self.hoisted_statements(plan).iter().any(|it| it.kind() == "let_declaration");
        if (is_last || is_plain_drop) && !widened(self.code, plan).is_empty() {
            Ok(())
        } else {
            Err(refusal)
        }
    }

    fn hoisted_statements(&self, plan: &Restructure) -> Vec<Node<'s>> {
        let Some(body) = plan.hoisted() else { return Vec::new() };
        let block = self.code.path_to(body.span).into_iter().rfind(|node| node.span() == body.span);
        block.map(Node::children).unwrap_or_default()
    }

    /// The last expression of the hoisted block, if no `;` ends it.
    fn hoisted_tail(&self, plan: &Restructure) -> Option<Node<'s>> {
        let last = self.hoisted_statements(plan).pop().filter(|it| !it.written().ends_with(';'))?;
        if last.kind() == "expression_statement" { last.first_child() } else { Some(last) }
    }
}
