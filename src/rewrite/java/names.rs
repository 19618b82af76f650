//! Names for new methods, from a comment, a case label, the result or the main call.
//! Where none of those tells, there is no name: a placeholder is better than a wrong one.

use super::effects::first_word;
use super::locals::LocalKind;
use super::nodes::{is_in, is_loop, simple_name};
use super::refactorer::Refactorer;
use super::variables::{Typed, Variables};
use crate::language::Node;
use crate::text::{Span, words};

/// A comment or a call that opens with one of these says what the code does.
const ACTIONS: &str = "add adjust allocate append apply build clear close collect convert copy create decode draw emit \
    encode ensure extract fill filter flush format generate handle initialize insert load mark merge move normalize open \
    output paint parse prepare print process read record register remove replace report reset resolve restore save scan \
    send set skip sort split store strip trim update write";
/// These promise as well that it changes nothing.
const QUESTIONS: &str =
    "calculate check compare compute count determine find get match search select validate verify";
const FILLERS: &str =
    "a all an any each first its now our some the their then these this those finally also out up";
/// A name ends before one of these.
const CONNECTIVES: &str =
    "as at because before by for from in into of on since so to using when while with";
/// After one of these, the words before it were not the whole of what is done.
const COMPLICATIONS: &str = "and are be but can do has have if is it not or should that them there unless until was we \
    whether which will";
/// Names that say nothing about what they hold.
const VAGUE: &str = "arg args arr array buf buffer cur curr current data elem idx index item items len list map next obj off \
    out pos res result results ret retval set str temp this tmp val value values var";
const VAGUE_TYPES: &str =
    "Class Collection Entry Integer List Map Object Set String StringBuffer StringBuilder";
/// Every class has these, or serialization calls them.
const TAKEN: &str = "getClass getDeclaringClass compareTo readObject readObjectNoData readResolve writeObject writeReplace \
    readExternal writeExternal";

pub fn for_statements<'s>(
    refactorer: &Refactorer<'s>,
    path: &[Node<'s>],
    statements: &[Node<'s>],
    variables: &Variables<'_, 's>,
    always_returns: bool,
) -> Option<String> {
    let span = statements.first()?.span().to(statements.last()?.span());
    let purity = std::cell::OnceCell::new();
    let is_pure = || *purity.get_or_init(|| refactorer.is_pure(statements, span));
    let gives_value = variables.result.is_some() || always_returns;
    let name = from_comment(refactorer, statements)
        .filter(|name| match first_word(name) {
            "check" | "validate" | "verify" => is_pure(),
            verb if is_in(QUESTIONS, verb) => gives_value && is_pure(),
            _ => true,
        })
        .or_else(|| from_label(refactorer, path, statements))
        .or_else(|| from_checks(statements, variables).filter(|_| is_pure()))
        .or_else(|| {
            from_result(variables.result.filter(|_| !variables.is_round_trip())?, statements)
                .filter(|_| is_pure())
        })
        .or_else(|| from_main_call(statements).filter(|_| !gives_value));
    name.filter(|name| is_usable(refactorer, name, variables))
}

pub fn for_condition(
    refactorer: &Refactorer,
    path: &[Node],
    variables: &Variables,
) -> Option<String> {
    let (&condition, around) = path.split_last()?;
    let user = *around.iter().rfind(|it| it.kind() != "parenthesized_expression")?;
    let name = match (user.kind(), variables.parameters.as_slice()) {
        ("if_statement", [only]) if is_telling(only.name) && only_throws(user) => {
            format!("isInvalid{}", capitalized(only.name))
        }
        _ => return None,
    };
    (refactorer.is_pure(&[condition], condition.span()) && is_usable(refactorer, &name, variables))
        .then_some(name)
}

/// Inherited methods and those that Lombok writes cannot be seen, so a class that may have some
/// gets no name that such a method is likely to have.
fn is_usable(refactorer: &Refactorer, name: &str, variables: &Variables) -> bool {
    let (file, length) =
        (refactorer.file, 1 + name.chars().filter(char::is_ascii_uppercase).count());
    // A superclass that dispatches as this function does has hooks with this function's parameters.
    let own = refactorer.function.field("parameters").map(Node::span);
    let is_hook =
        variables.parameters.iter().all(|it| own.is_some_and(|own| own.contains(it.local.span)))
            && !refactorer.function.has_modifier("private");
    let is_common =
        variables.parameters.len() < 2 && length < 3 || is_hook && first_word(name) == "handle";
    let may_be_inherited = file.inherits(refactorer.subject.container) && is_common;
    let may_be_generated = file.uses_lombok && is_in("get set is with", first_word(name));
    let is_legal = name.chars().all(|it| it.is_ascii_alphanumeric()) && !is_in(TAKEN, name);
    is_legal && (2..=5).contains(&length) && !may_be_inherited && !may_be_generated
}

/// A short comment above the code, if it is the only one at that level and starts with a verb.
fn from_comment(refactorer: &Refactorer, statements: &[Node]) -> Option<String> {
    let layout = &refactorer.layout;
    let above = |node: &Node| Span::new(layout.with_comments(node.span()).start, node.span().start);
    let gaps = statements
        .windows(2)
        .map(|it| refactorer.source(Span::new(it[0].span().end, it[1].span().start)));
    // After a blank line or another comment, the code may be about something else.
    gaps.into_iter().all(|gap| crate::text::line_breaks(gap) < 2).then_some(())?;
    let comment = layout.comments_in(above(statements.first()?)).collect::<Vec<_>>().join(" ");
    let sentence = comment
        .split(['.', ',', ':', ';', '('])
        .next()
        .filter(|it| !it.contains(['\'', '=', '-']))?;
    let is_among = |list, word: &str| is_in(list, &word.to_lowercase());
    let told = words(sentence).filter(|word| !is_among(FILLERS, word));
    let told: Vec<&str> = told.take_while(|word| !is_among(CONNECTIVES, word)).collect();
    let (verb, rest) = told.split_first()?;
    let is_whole =
        (1..=3).contains(&rest.len()) && !rest.iter().any(|word| is_among(COMPLICATIONS, word));
    let name = verb.to_lowercase() + &rest.iter().map(|it| capitalized(it)).collect::<String>();
    (is_whole && (is_among(ACTIONS, verb) || is_among(QUESTIONS, verb))).then_some(name)
}

/// The case, `catch`, branch or for-each loop of which the code is the whole body.
fn from_label(refactorer: &Refactorer, path: &[Node], statements: &[Node]) -> Option<String> {
    let index = path.iter().rposition(|node| node.kind() != "block")?;
    let (owner, mut siblings) = (path[index], path.last()?.children());
    siblings.retain(|it| !matches!(it.kind(), "switch_label" | "break_statement"));
    let body = path.get(index + 1).copied();
    (body.is_none() && owner.kind() != "switch_block_statement_group" || siblings == statements)
        .then_some(())?;
    let noun = match owner.kind() {
        "switch_rule" | "switch_block_statement_group" => {
            let groups = path.get(index.checked_sub(1)?)?.children();
            let previous = groups.iter().take_while(|it| **it != owner).last();
            let is_shared = previous.is_some_and(|it| it.text().ends_with(':'))
                || owner.children().get(1)?.kind() == "switch_label";
            let [label] = owner.first_child().filter(|_| !is_shared)?.children()[..] else {
                return None;
            };
            label_noun(refactorer, label)?
        }
        "catch_clause" => simple_name(
            owner.first_child()?.child("catch_type").filter(|it| it.children().len() == 1)?.text(),
        )
        .to_owned(),
        "if_statement"
            if owner.field("consequence")?.span().contains(statements.first()?.span()) =>
        {
            tested_noun(refactorer, owner.field("condition")?.without_parentheses())?
        }
        "enhanced_for_statement" => {
            return Some(format!("process{}", capitalized(variable_noun(owner)?)));
        }
        _ => return None,
    };
    Some(format!("handle{noun}"))
}

/// A constant, a word in quotes, or the type of a pattern.
fn label_noun(refactorer: &Refactorer, label: Node) -> Option<String> {
    let text = refactorer.source(label.span());
    let word = match label.kind() {
        "string_literal" => {
            Some(text.trim_matches(['"', '-'])).filter(|it| !it.contains([' ', '.', '/']))
        }
        "identifier" | "field_access" => {
            words(text).last().filter(|it| it.starts_with(char::is_uppercase))
        }
        "pattern" => text.split([' ', '(']).next().map(simple_name),
        _ => None,
    };
    word.filter(|it| is_telling(it)).map(|it| capitalized(&it.replace('-', "_")))
}

/// What a condition picks out as a label would: `Open` for `x == OPEN` or `x instanceof Open`.
fn tested_noun(refactorer: &Refactorer, condition: Node) -> Option<String> {
    match (condition.kind(), condition.field_text("operator"), condition.field_text("name")) {
        ("instanceof_expression", ..) => {
            Some(simple_name(condition.field("right")?.text()).to_owned())
        }
        ("method_invocation", _, "equals" | "equalsIgnoreCase") => {
            let sides = [condition.field("arguments")?.first_child()?, condition.field("object")?];
            sides.into_iter().find_map(|side| label_noun(refactorer, side))
        }
        ("binary_expression", "==", _) => label_noun(refactorer, condition.field("right")?),
        _ => None,
    }
}

fn from_checks(statements: &[Node], variables: &Variables) -> Option<String> {
    statements.iter().all(|&it| only_throws(it)).then_some(())?;
    match variables.parameters.as_slice() {
        [only] => is_telling(only.name).then(|| format!("check{}", capitalized(only.name))),
        [] => None,
        all => all
            .iter()
            .all(|it| it.local.kind == LocalKind::Given)
            .then(|| "checkArguments".to_owned()),
    }
}

fn from_result(result: Typed, statements: &[Node]) -> Option<String> {
    let searches =
        || statements.iter().any(|&it| is_loop(it) && words(it.text()).any(|word| word == "break"));
    let verb = match result.type_name {
        "boolean" => return None,
        _ if searches() => "find",
        _ => "compute",
    };
    is_telling(result.name).then(|| format!("{verb}{}", capitalized(result.name)))
}

/// `writeEntries` for a loop over `entries` whose every effect is a call that starts with `write`.
fn from_main_call(statements: &[Node]) -> Option<String> {
    let (main, before) = statements.split_last()?;
    before.iter().all(|it| it.kind() == "local_variable_declaration").then_some(())?;
    let subject = match main.kind() {
        "enhanced_for_statement" => main.field("value")?,
        "if_statement" if main.field("alternative").is_none() => {
            let test = main.field("condition")?.without_parentheses();
            test.field("left").filter(|_| {
                test.field_text("operator") == "!=" && test.field_text("right") == "null"
            })?
        }
        _ => return None,
    };
    let subject =
        if subject.kind() == "method_invocation" { subject.field("name")? } else { subject };
    let noun = words(subject.text()).last().map(|it| it.strip_prefix("get").unwrap_or(it));
    let noun = noun
        .filter(|it| is_telling(it) && !it.ends_with("Set") && subject.kind() != "array_access")?;
    let effects = main
        .descendants()
        .filter(|it| it.kind() == "expression_statement")
        .filter_map(Node::first_child);
    let mut verbs = effects
        .map(|it| first_word(it.field_text("name")))
        .map(|it| if it == "println" { "print" } else { it });
    let verb = verbs.next().filter(|it| is_in(ACTIONS, it) && *it != "set")?;
    verbs.all(|it| it == verb).then(|| format!("{verb}{}", capitalized(noun)))
}

fn variable_noun(each: Node<'_>) -> Option<&str> {
    let type_name = Some(simple_name(each.field_text("type"))).filter(|it| {
        it.starts_with(char::is_uppercase) && is_telling(it) && !is_in(VAGUE_TYPES, it)
    });
    Some(each.field_text("name"))
        .filter(|it| it.len() > 3 && !is_in("temp curr elem next", it))
        .or(type_name)
}

fn only_throws(statement: Node) -> bool {
    match statement.kind() {
        "throw_statement" => true,
        "block" => statement.children().into_iter().all(only_throws),
        "if_statement" => statement
            .children()
            .into_iter()
            .skip(1)
            .all(|it| crate::limits::recurse(|| only_throws(it))),
        _ => false,
    }
}

fn is_telling(name: &str) -> bool {
    name.len() > 2 && name.starts_with(char::is_alphabetic) && !is_in(VAGUE, &name.to_lowercase())
}

/// `fooBar` and `FOO_BAR` as `FooBar`.
fn capitalized(name: &str) -> String {
    let parts = name.split('_').map(|part| {
        let part =
            if part.contains(char::is_lowercase) { part.to_owned() } else { part.to_lowercase() };
        let mut characters = part.chars();
        characters
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(characters)
            .collect::<String>()
    });
    parts.collect()
}
