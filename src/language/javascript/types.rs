//! Where a type of TypeScript or Flow starts and ends. Types never branch, though `=>` and `?` may
//! stand in them, so the parser is not shown any annotation.

use super::tokens::PREFIX_WORDS;
use crate::language::tokens::{Tokens, is_in};

/// How many items are looked back over, which keeps each question here constant in time.
const LOOKBEHIND: usize = 100;

/// The end of the annotation, assertion, type parameters or declaration of a type that starts at `at`.
pub fn end(tokens: &Tokens, at: usize) -> Option<usize> {
    let end = match tokens.text(at) {
        "interface" | "type" | "declare" => declaration_end(tokens, at)?,
        _ => annotation_end(tokens, at)?,
    };
    // Whatever holds one of these was taken for a type by mistake.
    let decides = |at: usize| match tokens.text(at) {
        "&&" | "??" | "&&=" | "||=" | "??=" => true,
        "||" => tokens.text_before(at) != "{",
        "if" | "for" | "while" | "switch" => tokens.text(at + 1) == "(",
        _ => false,
    };
    (end <= tokens.list.len() && !(at..end).any(decides)).then_some(end)
}

fn annotation_end(tokens: &Tokens, at: usize) -> Option<usize> {
    let before = tokens.text_before(at);
    match tokens.text(at) {
        "as" | "satisfies" => {
            let is_operator = tokens.follows_operand(at)
                && !tokens.starts_line(at)
                && !tokens.is_attached(at + 1);
            type_end(tokens, at + 1, true).filter(|_| {
                is_operator
                    && !is_in("function class const let var", before)
                    && !is_in(PREFIX_WORDS, before)
            })
        }
        "<" if before == "class"
            || is_in("class function", tokens.text(at.wrapping_sub(2)))
                && tokens.is_word(at - 1) =>
        {
            angles_end(tokens, at)
        }
        "<" if tokens.is_word(at.wrapping_sub(1)) && tokens.is_attached(at) => {
            type_arguments_end(tokens, at)
        }
        // The type parameters of an arrow function.
        "<" if !tokens.follows_operand(at) || before == "return" => {
            angles_end(tokens, at).filter(|&end| {
                tokens.text(end) == "(" && is_in("=> :", tokens.text(tokens.after(end)))
            })
        }
        ":" if before == ")" => return_type_end(tokens, at),
        "!" if tokens.text(at + 1) == ":" => annotation_end(tokens, at + 1),
        ":" | "?:" if follows_declared_name(tokens, at) => type_end(tokens, at + 1, true),
        _ => None,
    }
}

/// Of a call. `a<b,c>(d)` may also be two comparisons, which is the same unless they hold a decision.
fn type_arguments_end(tokens: &Tokens, open: usize) -> Option<usize> {
    let end = angles_end(tokens, open).filter(|&end| is_in("( \" \"\"", tokens.text(end)))?;
    let has = |word| (open..end).any(|at| tokens.text(at) == word);
    (!has("?") || has("extends")).then_some(end)
}

/// The end of the `type`, `interface` or `declare` statement whose keyword is at `keyword`.
fn declaration_end(tokens: &Tokens, keyword: usize) -> Option<usize> {
    let starts_statement = tokens.starts_line(keyword)
        || is_in("; { } export default opaque declare", tokens.text_before(keyword));
    let name = keyword + 1;
    if !starts_statement
        || !tokens.is_word(name)
        || tokens.starts_line(name)
        || is_in("in of as instanceof type", tokens.text(name))
    {
        return None;
    }
    if tokens.text(keyword) == "type" {
        let sign = angles_end(tokens, name + 1).unwrap_or(name + 1);
        return type_end(tokens, sign + 1, true).filter(|_| tokens.text(sign) == "=");
    }
    let starts_next = |at: usize| {
        let is_outdented =
            tokens.starts_line(at) && tokens.list[at].indent <= tokens.list[keyword].indent;
        (is_outdented || tokens.text_before(at) == "}")
            && !is_in("{ | & > , = extends", tokens.text(at))
    };
    let last = tokens
        .items_from(name)
        .take_while(|&at| tokens.text(at) != ";" && !starts_next(at))
        .last()?;
    Some(tokens.after(last))
}

/// Of a variable, a parameter or a field.
fn follows_declared_name(tokens: &Tokens, colon: usize) -> bool {
    let mut before = tokens.items_before(colon).skip_while(|&at| tokens.text(at) == "!").skip(1);
    let before_name = before.next().map_or("", |at| tokens.text(at));
    match tokens.parent(colon) {
        _ if is_in("const let var", before_name) => true,
        Some(open) if tokens.text(open) == "(" => {
            before_name.is_empty() || is_in(", ... public private readonly", before_name)
        }
        Some(open) if tokens.text(open) == "{" => {
            !is_in_conditional(tokens, colon) && is_class_body(tokens, open)
        }
        _ => false,
    }
}

fn is_class_body(tokens: &Tokens, open: usize) -> bool {
    let mut header = tokens
        .items_before(open)
        .take(LOOKBEHIND)
        .take_while(|&at| !is_in("{ ; = : => return", tokens.text(at)));
    header.any(|at| tokens.text(at) == "class" && tokens.text_before(at) != ".")
}

fn is_in_conditional(tokens: &Tokens, colon: usize) -> bool {
    let mut colons = 1;
    let mut angles = 0;
    for at in tokens.items_before(colon).take(LOOKBEHIND) {
        match tokens.text(at) {
            "case" => return true,
            "?" if colons == 1 => return true,
            "?" => colons -= 1,
            ":" => colons += 1,
            ">" => angles += 1,
            "<" => angles -= 1,
            "," if angles > 0 => {}
            "," | ";" | "const" | "let" | "var" | "return" => break,
            _ => {}
        }
    }
    false
}

fn return_type_end(tokens: &Tokens, colon: usize) -> Option<usize> {
    if is_in_conditional(tokens, colon) {
        return None;
    }
    let open = tokens.partner(colon - 1);
    let angles = tokens.items_before(open).take(LOOKBEHIND).filter(|&at| tokens.text(at) == "<");
    let start = angles
        .take_while(|_| tokens.text_before(open) == ">")
        .find(|&at| angles_end(tokens, at) == Some(open))
        .unwrap_or(open);
    let has_name = tokens.is_word(start.wrapping_sub(1))
        && !is_in("async return default yield await", tokens.text_before(start));
    let end = type_end(tokens, colon + 1, has_name);
    if has_name {
        return end.filter(|&end| is_in("{ ; } ,", tokens.text(end)) || tokens.starts_line(end));
    }
    // In `(): (A) => b` the arrow is the function's own, and in `(): (a) => B => c` the first is the type's.
    end.into_iter().chain([tokens.after(colon + 1)]).find(|&end| is_in("=> {", tokens.text(end)))
}

/// `takes_any_arrow` allows Flow's `A => B`. Otherwise only parameters in parentheses take a `=>`.
fn type_end(tokens: &Tokens, start: usize, takes_any_arrow: bool) -> Option<usize> {
    let mut at = start;
    let mut open_conditions = 0;
    loop {
        while is_in(
            "| & ? - keyof typeof readonly unique infer new abstract asserts renders interface",
            tokens.text(at),
        ) && !is_in(", ; = ) } =>", tokens.text(at + 1))
        {
            at += 1;
        }
        at = angles_end(tokens, at).unwrap_or(at);
        let is_parenthesized = tokens.text(at) == "(";
        at = operand_end(tokens, at)?;
        match tokens.text(at) {
            "|" | "&" => {}
            "is" if !tokens.starts_line(at) => {}
            "=>" if is_parenthesized || takes_any_arrow => {}
            "extends" => open_conditions += 2,
            "?" | ":" if open_conditions > 0 => open_conditions -= 1,
            _ => return Some(at),
        }
        at += 1;
    }
}

/// A name, a literal or brackets, with any members, arguments and indices after it.
fn operand_end(tokens: &Tokens, start: usize) -> Option<usize> {
    if !tokens.is_word(start) && !is_in("( [ { \" \"\" *", tokens.text(start)) {
        return None;
    }
    let mut at = tokens.after(start);
    loop {
        at = match tokens.text(at) {
            "." => at + 2,
            _ if tokens.starts_line(at) => return Some(at),
            "[" => tokens.after(at),
            "(" if is_in("import component", tokens.text_before(at)) => tokens.after(at),
            "<" if tokens.is_attached(at) => angles_end(tokens, at)?,
            _ => return Some(at),
        };
    }
}

fn angles_end(tokens: &Tokens, open: usize) -> Option<usize> {
    let mut depth = 0;
    let close = tokens
        .items_from(open)
        .take_while(|&at| tokens.text(open) == "<" && tokens.text(at) != ";")
        .take(10 * LOOKBEHIND)
        .find(|&at| {
            depth += i32::from(tokens.text(at) == "<") - i32::from(tokens.text(at) == ">");
            depth == 0
        });
    close.map(|at| at + 1)
}
