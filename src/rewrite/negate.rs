//! The opposite of a condition, as a person would write it.
//!
//! ```text
//! n > 0 && !done      →      n <= 0 || done
//! ```
//!
//! It works on tokens, since the languages differ only in their tables of operators.

use super::code::Code;
use super::rules::Rules;
use super::tokens::{Token, extent};
use crate::language::is_in;
use crate::language::lexer::TokenKind;
use crate::text::{Edit, Span, apply};

const EQUALITIES: [[&str; 2]; 2] = [["==", "!="], ["===", "!=="]];
/// These are opposites only for whole numbers: with NaN, `a < b` and `a >= b` are both false.
const ORDERINGS: [[&str; 2]; 2] = [["<", ">="], [">", "<="]];
const COMPARING: &str = "== != === !== < <= > >= is in instanceof";
/// The symbols that may stand inside one operand, as in `a?.b!!.c`.
const JOINING: &str = ". ?. :: ! ? # -> @";

/// `None` if the condition has no plain opposite that is sure to be right.
pub fn negated(code: &Code, rules: &dyn Rules, condition: Span) -> Option<String> {
    let spelling = &code.spelling.conditions;
    let condition = code.tokens.without_parentheses(condition);
    let items = code.tokens.outermost(condition);
    if has_any(&items, spelling.looser_than_or) {
        return None;
    }
    match (has_any(&items, spelling.or), has_any(&items, spelling.and)) {
        (true, true) => None,
        (true, false) => by_de_morgan(code, rules, condition, [spelling.or, spelling.and]),
        (false, true) => by_de_morgan(code, rules, condition, [spelling.and, spelling.or]),
        (false, false) => negated_operand(code, rules, condition),
    }
}

/// Whether `condition` needs parentheses to be an operand of `and`.
pub fn is_looser_than_and(code: &Code, condition: Span) -> bool {
    let spelling = &code.spelling.conditions;
    let items = code.tokens.outermost(condition);
    has_any(&items, spelling.or) || has_any(&items, spelling.looser_than_or)
}

/// Whether `span` is a literal, or a name that is spelled as constants are.
pub fn is_constant(code: &Code, span: Span) -> bool {
    let tokens = code.tokens.within(span);
    let Some(last) = tokens.last() else { return false };
    let is_path = tokens.iter().all(|token| token.is_name() || matches!(token.text, "." | "::"));
    let is_constant_name = last.text.starts_with(char::is_uppercase)
        || is_in("null nil undefined true false", last.text);
    is_literal(code, span) || is_path && is_constant_name
}

/// Whether `span` is a number, a character or a string without code in it.
pub fn is_literal(code: &Code, span: Span) -> bool {
    match code.tokens.within(span) {
        [only] => only.is_number() || only.kind == TokenKind::Literal,
        [sign, digits] => sign.text == "-" && digits.is_number(),
        _ => false,
    }
}

/// Negates each operand, unless one would need parentheses afterwards.
fn by_de_morgan(
    code: &Code,
    rules: &dyn Rules,
    condition: Span,
    [operator, other]: [&str; 2],
) -> Option<String> {
    let spelling = &code.spelling.conditions;
    let mut edits = Vec::new();
    for operand in code.tokens.split(condition, operator) {
        let bare = code.tokens.without_parentheses(operand);
        let items = code.tokens.outermost(without_negation(code, bare).unwrap_or(bare));
        let compound = [spelling.and, spelling.or, spelling.looser_than_or];
        if compound.iter().any(|operators| has_any(&items, operators)) {
            return None;
        }
        edits.push(Edit::new(operand, negated_operand(code, rules, bare)?));
    }
    let operators = code.tokens.outermost(condition).into_iter().filter(|it| it.text == operator);
    edits.extend(operators.map(|token| Edit::new(token.span, other)));
    edits.sort_by_key(|edit| edit.span);
    Some(edited(code, condition, edits))
}

/// For a condition without `and` or `or`.
fn negated_operand(code: &Code, rules: &dyn Rules, operand: Span) -> Option<String> {
    if let Some(inner) = without_negation(code, operand) {
        return Some(code.source(inner).to_owned());
    }
    let spelling = &code.spelling.conditions;
    let items = code.tokens.outermost(operand);
    let text = code.source(operand);
    let not = if spelling.not == "not" { "not " } else { spelling.not };
    if is_single_operand(&items) {
        if let Some(opposite) = opposite_question(text).filter(|_| spelling.has_paired_questions) {
            return Some(opposite);
        }
        return Some(format!("{not}{text}"));
    }
    let is_comparison = has_any(&items, COMPARING);
    if is_comparison && has_any(&items, spelling.looser_than_comparison) {
        return None;
    }
    let in_parentheses = || {
        let mut comparing = items.iter().filter(|token| is_in(COMPARING, token.text));
        let is_usual = match comparing.next() {
            Some(operator) => is_in(spelling.negated_in_parentheses, operator.text),
            None => has_any(&items, spelling.negated_in_parentheses),
        };
        is_usual.then(|| format!("{not}({text})"))
    };
    opposite_comparison(code, rules, operand, &items).or_else(in_parentheses)
}

/// `x.is_some()` for `x.is_none()`.
fn opposite_question(call: &str) -> Option<String> {
    let pairs = [[".is_some()", ".is_none()"], [".is_ok()", ".is_err()"]];
    let mut both_ways = pairs.into_iter().flat_map(|[yes, no]| [[yes, no], [no, yes]]);
    both_ways.find_map(|[own, opposite]| Some([call.strip_suffix(own)?, opposite].concat()))
}

/// `a` of `!a`, `!(a)` or `not a`.
fn without_negation(code: &Code, operand: Span) -> Option<Span> {
    let not = code.spelling.conditions.not;
    let items = code.tokens.outermost(operand);
    let (first, rest) = items.split_first()?;
    // The word binds more loosely than a comparison, and the symbol more tightly.
    let covers_rest = not == "not" || is_single_operand(rest);
    if first.text != not || !covers_rest {
        return None;
    }
    Some(code.tokens.without_parentheses(extent(rest)?))
}

fn opposite_comparison(
    code: &Code,
    rules: &dyn Rules,
    comparison: Span,
    items: &[Token],
) -> Option<String> {
    let spelling = &code.spelling.conditions;
    let (operator, operands) = only_comparison(items)?;
    let opposite_in = |pairs: &[[&'static str; 2]]| {
        let written = code.source(operator).split_whitespace().collect::<Vec<_>>().join(" ");
        let pair = pairs.iter().find(|pair| pair.contains(&written.as_str()))?;
        Some(if pair[0] == written { pair[1] } else { pair[0] })
    };
    let is_plain_equality = || {
        !spelling.equality_is_overloaded
            || operands.iter().any(|&operand| is_constant(code, operand))
            || rules.compares_whole_numbers(operands)
    };
    let [left, right] = operands;
    let is_above_zero = code.source(operator) == ">" && code.source(right) == "0";
    if is_above_zero && is_length(code, left) && rules.compares_whole_numbers(operands) {
        return Some(edited(code, comparison, vec![Edit::new(operator, "==")]));
    }
    let opposite = opposite_in(spelling.opposites)
        .or_else(|| opposite_in(&EQUALITIES).filter(|_| is_plain_equality()))
        .or_else(|| opposite_in(&ORDERINGS).filter(|_| rules.compares_whole_numbers(operands)))?;
    Some(edited(code, comparison, vec![Edit::new(operator, opposite)]))
}

/// Whether `operand` is `len(…)` or `….len()`, which is never negative.
fn is_length(code: &Code, operand: Span) -> bool {
    let items = code.tokens.outermost(operand);
    let ends_with_call =
        matches!(items[..], [.., name, list] if name.text == "len" && list.text == "(");
    ends_with_call && is_single_operand(&items)
}

/// The operator and the two operands, if `items` compare exactly once.
fn only_comparison(items: &[Token]) -> Option<(Span, [Span; 2])> {
    let mut comparing = (0..items.len()).filter(|&index| is_in(COMPARING, items[index].text));
    let index = comparing.next()?;
    if comparing.next().is_some() {
        return None;
    }
    // `not in`, `!in`, `!is` and `is not` are one operator each.
    let is_word = items[index].is_name();
    let has_not_before = is_word && index > 0 && matches!(items[index - 1].text, "not" | "!");
    let has_not_after = is_word && items.get(index + 1)?.text == "not";
    let start = index - usize::from(has_not_before);
    let end = index + 1 + usize::from(has_not_after);
    Some((extent(&items[start..end])?, [extent(&items[..start])?, extent(&items[end..])?]))
}

/// Whether `items` are a name, a call or the like, before which `!` needs no parentheses.
fn is_single_operand(items: &[Token]) -> bool {
    let prefixes = items.iter().take_while(|token| is_in("await * !", token.text)).count();
    let items = &items[prefixes..];
    let has_operator =
        items.iter().any(|token| token.kind == TokenKind::Symbol && !is_in(JOINING, token.text));
    let has_operator_word = items.windows(2).any(|pair| {
        let follows_dot = pair[0].kind == TokenKind::Symbol && !matches!(pair[0].text, "!" | "?");
        pair[1].kind == TokenKind::Word && !follows_dot
    });
    !items.is_empty() && !has_operator && !has_operator_word
}

fn has_any(items: &[Token], operators: &str) -> bool {
    items.iter().any(|token| is_in(operators, token.text))
}

fn edited(code: &Code, span: Span, mut edits: Vec<Edit>) -> String {
    for edit in &mut edits {
        edit.span = edit.span.relative_to(span.start);
    }
    apply(code.source(span), &edits)
}
