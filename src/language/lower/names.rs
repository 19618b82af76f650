//! What a function literal is known by: the name that it is bound to through wrapping calls, as in
//! `const Card = memo(() => …)`, or else the call that it stands in, as in `it("adds", () => …)`.

use crate::language::lexer::{Bracket, TokenKind};
use crate::language::tokens::{Tokens, is_in};

/// A name is cut at this many characters.
const MAX_LABEL: usize = 80;
/// How many items are looked back over, which keeps each question here constant in time.
const LOOKBEHIND: usize = 40;

/// Calls that run their literal, or keep it, and give something else than a function.
const NO_WRAPPERS: &str = "setTimeout setInterval setImmediate requestAnimationFrame queueMicrotask useState Promise from \
    map filter reduce sorted min max defaultdict spawn run let with apply also use lazy remember launch async \
    Run StartNew Map Filter Do";

/// Words that show a call to wrap its literal, whatever it is called on.
const WRAPPING_WORDS: [&str; 10] = [
    "wrap",
    "memo",
    "debounce",
    "throttle",
    "cache",
    "partial",
    "curry",
    "callback",
    "func",
    "forwardref",
];

/// A text as a name: on one line, without quotes, and not too long.
pub fn label(text: &str) -> String {
    let characters = text.trim_matches(['"', '\'', '`']).chars();
    characters.map(|it| if it.is_whitespace() { ' ' } else { it }).take(MAX_LABEL).collect()
}

pub fn is_wrapped(tokens: &Tokens, literal: usize) -> bool {
    bound_name(tokens, literal).is_some()
}

/// The name that the literal which starts at `literal` is bound to through wrapping calls.
pub fn bound_name(tokens: &Tokens, literal: usize) -> Option<usize> {
    let calls =
        std::iter::successors(wrapping_call(tokens, literal), |&call| wrapping_call(tokens, call));
    let outermost = calls.take(LOOKBEHIND).last()?;
    let name = name_bound_to(tokens, outermost)?;
    let is_result = is_in("_ err ok", tokens.text(name));
    (!is_result && matches!(tokens.kind(name)?, TokenKind::Word | TokenKind::Literal))
        .then_some(name)
}

/// The call that the literal is an argument of, with the string that titles it and the name that
/// its result gets. In JSX, its attribute.
pub fn call_around(tokens: &Tokens, literal: usize) -> Option<String> {
    let open = arguments_around(tokens, literal)?;
    if tokens.kind(open) == Some(TokenKind::Open(Bracket::Interpolation)) {
        let before =
            tokens.source.written[..tokens.written_span(open..open + 1).start].strip_suffix('=')?;
        return before
            .rsplit(char::is_whitespace)
            .next()
            .map(|attribute| format!("{}={{…}}", label(attribute)));
    }
    let callee = callee_before(tokens, open)?;
    let has_title = tokens.text(open) == "(" && matches!(tokens.text(open + 1), "\"\"" | "\"");
    let title = label(tokens.written(open + 1..tokens.after(open + 1)));
    let arguments = if has_title { format!("\"{title}\"") } else { "…".to_owned() };
    let call = format!("{}({arguments})", label(tokens.text(callee)));
    let result =
        name_bound_to(tokens, path_start(tokens, callee)).filter(|&name| tokens.is_word(name));
    Some(result.map_or(call.clone(), |name| format!("{} = {call}", label(tokens.text(name)))))
}

/// The bracket that opens the arguments among which the literal is. Kotlin's may follow them.
fn arguments_around(tokens: &Tokens, literal: usize) -> Option<usize> {
    let is_trailing = tokens.text(literal) == "{"
        && tokens.follows_operand(literal)
        && !is_in("return else", tokens.text_before(literal));
    if is_trailing {
        return Some(if tokens.text_before(literal) == ")" {
            tokens.partner(literal - 1)
        } else {
            literal
        });
    }
    tokens.parent(literal).filter(|&open| matches!(tokens.text(open), "(" | "${"))
}

/// The last word of the callee, which type arguments or other arguments may follow.
fn callee_before(tokens: &Tokens, open: usize) -> Option<usize> {
    let mut angles = 0;
    for at in tokens.items_before(open).take(LOOKBEHIND) {
        match tokens.text(at) {
            ">" => angles += 1,
            "<" if angles > 0 => angles -= 1,
            _ if angles > 0 => {}
            "(" | "::" => {}
            word => {
                return (tokens.is_word(at) && !is_in("return if while await yield in else", word))
                    .then_some(at);
            }
        }
    }
    None
}

/// The start of the wrapping call whose first argument starts at `argument`.
fn wrapping_call(tokens: &Tokens, argument: usize) -> Option<usize> {
    let open = arguments_around(tokens, argument)?;
    let is_trailing = tokens.parent(argument) != Some(open);
    let is_first = argument == open + 1 || argument == open + 2 && tokens.text(open + 1) == "move";
    let is_used_further = matches!(
        tokens.text(tokens.after(if is_trailing { argument } else { open })),
        "." | "?." | "(" | "["
    );
    if !(is_first || is_trailing) || is_used_further {
        return None;
    }
    let callee = callee_before(tokens, open)?;
    let start = path_start(tokens, callee);
    let name = tokens.text(callee);
    let says_so = WRAPPING_WORDS.iter().any(|word| name.to_lowercase().contains(word));
    // A method of a value, such as `items.map`, seldom gives a function.
    let is_free = start == callee || is_in("React _ lodash Box Arc Rc", tokens.text(start));
    (says_so || is_free && !is_trailing && !is_in(NO_WRAPPERS, name)).then_some(start)
}

/// The start of the path `a.b().c`, whose last word is at `last`.
fn path_start(tokens: &Tokens, last: usize) -> usize {
    let is_link = |&at: &usize| {
        let next = tokens.text(tokens.after(at));
        is_in(". ?. ::", tokens.text(at))
            || is_in(". ?. :: ( [", next) && (tokens.is_word(at) || is_in("( [", tokens.text(at)))
    };
    tokens.items_before(last).take(LOOKBEHIND).take_while(is_link).last().unwrap_or(last)
}

/// The name in `name = value`, `let name: Type = value` or `{ name: value }`.
fn name_bound_to(tokens: &Tokens, value: usize) -> Option<usize> {
    let sign = value.checked_sub(1)?;
    let is_in_list = tokens.parent(sign).is_some_and(|open| matches!(tokens.text(open), "(" | "["));
    match tokens.text(sign) {
        _ if is_in_list => return None,
        ":" => {
            return sign.checked_sub(1).filter(|&key| matches!(tokens.text_before(key), "{" | ","));
        }
        "=" | ":=" => {}
        _ => return None,
    }
    let mut name = sign.checked_sub(1)?;
    for at in tokens.items_before(sign).take(LOOKBEHIND) {
        match tokens.text(at) {
            "const" | "let" | "var" | "val" => {
                return Some(at + 1 + usize::from(tokens.text(at + 1) == "mut"));
            }
            ";" | "=" => break,
            ":" | "?:" => name = at.checked_sub(1)?,
            _ => {}
        }
        if tokens.starts_line(at) {
            break;
        }
    }
    Some(name)
}

/// Whether a statement starts as `assert x`, `assertTrue(…)`, `Debug.Assert(…)` or the like do.
pub fn is_assertion(statement: &str) -> bool {
    let is_in_path = |letter: char| letter.is_alphanumeric() || matches!(letter, '.' | '_');
    let (callee, rest) = statement.split_at(statement.find(|it| !is_in_path(it)).unwrap_or(0));
    let asserts = |word: &str| {
        let word = word.strip_prefix("debug_").unwrap_or(word);
        let after = word.strip_prefix("assert").or(word.strip_prefix("Assert"));
        after.is_some_and(|after| !after.starts_with(char::is_lowercase))
    };
    callee.split('.').any(asserts) && !rest.trim_start().starts_with('=')
}
