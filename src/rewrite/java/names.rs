//! Names for new methods, taken from what the author wrote around the code.

use super::extract::is_loop;
use super::variables::Variables;
use super::{Refactorer, words};
use crate::language::java::syntax::{Field, Kind, Node};
use crate::outline::FunctionKind;
use crate::text::Span;

/// A comment that opens with one of these says what the code does.
const VERBS: &str = "add adjust allocate append apply build calculate check clear close collect compare compute \
    convert copy count create decode determine draw emit encode ensure extract fill filter find flush format \
    generate get handle initialize insert load look make mark match merge move normalize open output paint \
    parse prepare print process put read record register remove replace report reset resolve restore save scan \
    search select send set skip sort split store strip trim update validate verify write";
const FILLERS: &str =
    "a all an any each first its new next now our some the their then these this those";
/// A name ends before one of these.
const CONNECTIVES: &str = "and are as at because before by from has have if in into is it of on or since so that \
    to unless until using we when whether which while with";
/// Names that say nothing about what they hold.
const VAGUE: &str =
    "buf cur idx index len obj off out pos res result ret retval temp this tmp val value";
const VAGUE_TYPES: &str = "Class Collection List Map Object Set String StringBuffer StringBuilder";

pub fn for_statements(
    refactorer: &Refactorer,
    path: &[Node],
    statements: &[Node],
    variables: &Variables,
    always_returns: bool,
) -> String {
    let span = statements[0].span().to(statements[statements.len() - 1].span());
    let from_result = || {
        let result = variables.result.filter(|it| is_telling(it.name))?;
        let verb = match variables.parameters.iter().any(|it| it.name == result.name) {
            true => "update",
            false if result.type_name == "boolean" => "check",
            false => "compute",
        };
        Some(verb.to_owned() + &capitalized(result.name))
    };
    let from_checks = || {
        let only_checks = statements.iter().all(|&it| only_throws(it));
        only_checks.then(|| match variables.parameters.as_slice() {
            [only] if is_telling(only.name) => format!("check{}", capitalized(only.name)),
            _ if refactorer.body.first_child() == statements.first().copied() => {
                "checkArguments".to_owned()
            }
            _ => "checkState".to_owned(),
        })
    };
    let fallback = || {
        let function = function_name(refactorer);
        let ends_body = refactorer.body.children().last() == statements.last();
        match always_returns || ends_body && statements.len() > 1 {
            true => format!("finish{}", capitalized(&function)),
            false if path.iter().any(|&it| is_loop(it)) => format!("{function}Step"),
            false => format!("{function}Part"),
        }
    };
    from_comment(refactorer, statements)
        .or_else(from_checks)
        .or_else(from_result)
        .or_else(|| from_surroundings(refactorer, path, span))
        .or_else(|| from_contents(refactorer, statements, always_returns))
        .or_else(|| from_subject(variables).filter(|_| !always_returns))
        .unwrap_or_else(fallback)
}

pub fn for_condition(refactorer: &Refactorer, path: &[Node], variables: &Variables) -> String {
    let subject =
        variables.parameters.iter().find(|it| is_telling(it.name)).map(|it| capitalized(it.name));
    let subject = subject.unwrap_or_default();
    let user = path.iter().rev().skip(1).find(|it| it.kind() != Kind::ParenthesizedExpression);
    let named = user.and_then(|&user| match user.kind() {
        Kind::VariableDeclarator | Kind::AssignmentExpression => {
            let name = words(user.first_child()?.text()).last().filter(|it| is_telling(it))?;
            Some(format!("check{}", capitalized(name)))
        }
        Kind::IfStatement => {
            let then = user.field(Field::Consequence)?;
            let last = if then.kind() == Kind::Block { then.children().pop()? } else { then };
            match (last.kind(), last.first_child().map(Node::kind)) {
                (Kind::ThrowStatement, _) => Some(format!(
                    "isInvalid{}",
                    if subject.is_empty() { "Input" } else { &subject }
                )),
                (Kind::ContinueStatement, _) => Some(format!("shouldSkip{subject}")),
                (Kind::BreakStatement, _) => Some("shouldStop".to_owned()),
                (Kind::ReturnStatement, Some(Kind::True)) => {
                    Some(format!("accepts{}", if subject.is_empty() { "Input" } else { &subject }))
                }
                (Kind::ReturnStatement, Some(Kind::False | Kind::NullLiteral) | None) => {
                    Some(format!("cannot{}", capitalized(&function_name(refactorer))))
                }
                _ => main_action(refactorer, &[then])
                    .map(|action| format!("should{}", capitalized(&action))),
            }
        }
        _ => is_loop(user).then(|| "shouldContinue".to_owned()),
    });
    named.unwrap_or_else(|| {
        format!("matches{}", if subject.is_empty() { "Condition" } else { &subject })
    })
}

/// `name`, made particular to its function.
pub fn specific(refactorer: &Refactorer, name: &str) -> String {
    let function = function_name(refactorer);
    match name.to_lowercase().contains(&function.to_lowercase()) {
        true => name.to_owned(),
        false => format!("{name}In{}", capitalized(&function)),
    }
}

/// A short comment above the code, if it is the only one at that level and starts with a verb.
fn from_comment(refactorer: &Refactorer, statements: &[Node]) -> Option<String> {
    let layout = &refactorer.layout;
    let above = |node: &Node| Span::new(layout.with_comments(node.span()).start, node.span().start);
    if statements[1..].iter().any(|it| above(it).len() > 0) {
        return None;
    }
    let comment = layout.comments_in(above(&statements[0])).next()?;
    let sentence = comment.split(['.', ',', ':', ';', '(']).next()?;
    let told = words(sentence).filter(|word| !is_in(FILLERS, word));
    let told: Vec<&str> = told.take_while(|word| !is_in(CONNECTIVES, word)).collect();
    let (verb, rest) = told.split_first()?;
    let fits = (1..=3).contains(&rest.len())
        && rest != ["for"]
        && rest != ["up"]
        && rest.iter().all(|it| it.is_ascii());
    (fits && is_in(VERBS, verb))
        .then(|| verb.to_lowercase() + &rest.iter().map(|it| capitalized(it)).collect::<String>())
}

/// The case, branch or loop of which the code is the whole body, or nearly.
fn from_surroundings(refactorer: &Refactorer, path: &[Node], span: Span) -> Option<String> {
    let (index, owner) = path.iter().enumerate().rfind(|(_, node)| node.kind() != Kind::Block)?;
    let body = path.get(index + 1).map_or(owner.span(), |block| block.span());
    let body_text = refactorer.source(body);
    if 3 * span.len() < 2 * body_text.len() {
        return None;
    }
    match owner.kind() {
        Kind::SwitchRule | Kind::SwitchBlockStatementGroup => {
            let label = owner.first_child()?;
            let constant = words(label.text())
                .take_while(|&it| it != "when")
                .filter(|it| it.starts_with(char::is_uppercase))
                .last();
            let literal = || {
                words(refactorer.source(label.span()))
                    .nth(1)
                    .filter(|it| it.len() > 2 && it.starts_with(char::is_alphabetic))
            };
            Some(format!("handle{}", capitalized(constant.or_else(literal)?)))
        }
        Kind::EnhancedForStatement => {
            Some(format!("process{}", capitalized(variable_noun(*owner)?)))
        }
        Kind::CatchClause => Some(format!(
            "handle{}",
            words(owner.first_child()?.child_of_kind(Kind::CatchType)?.text()).last()?
        )),
        Kind::IfStatement if owner.field(Field::Consequence)?.span().contains(span) => {
            Some(format!("handle{}", condition_noun(owner.field(Field::Condition)?)?))
        }
        _ => None,
    }
}

fn from_contents(
    refactorer: &Refactorer,
    statements: &[Node],
    always_returns: bool,
) -> Option<String> {
    let main = *statements.iter().max_by_key(|it| it.span().len())?;
    let total: usize = statements.iter().map(|it| it.span().len()).sum();
    let last_name = |field| {
        let names = words(main.field_text(field))
            .filter(|it| !matches!(*it, "values" | "keySet" | "entrySet"));
        names.last().map(without_accessor).filter(|it| is_telling(it)).map(capitalized)
    };
    let from_main = match main.kind() {
        _ if 3 * main.span().len() < 2 * total => None,
        Kind::EnhancedForStatement => last_name(Field::Value).map(|noun| format!("process{noun}")),
        Kind::SwitchExpression => last_name(Field::Condition).map(|noun| format!("handle{noun}")),
        Kind::IfStatement if main.field(Field::Alternative).is_none() => main
            .field(Field::Condition)
            .and_then(condition_noun)
            .map(|noun| format!("handle{noun}")),
        _ => None,
    };
    from_main.or_else(|| {
        main_action(refactorer, statements).filter(|it| !always_returns && it.starts_with("update"))
    })
}

/// The variable that was declared last is mostly the one that the code is about.
fn from_subject(variables: &Variables) -> Option<String> {
    let subject = variables.parameters.last()?;
    let type_name = subject.type_name.split(['<', '[']).next()?.rsplit('.').next()?;
    let is_object = type_name.starts_with(char::is_uppercase) && !subject.type_name.contains('[');
    let type_name =
        Some(type_name).filter(|it| is_object && is_telling(it) && !is_in(VAGUE_TYPES, it));
    let noun = Some(subject.name).filter(|it| it.len() > 3 && is_telling(it)).or(type_name)?;
    Some(format!("process{}", capitalized(noun)))
}

/// What most of the statements do: a call made for its effect, or an assignment.
fn main_action(refactorer: &Refactorer, statements: &[Node]) -> Option<String> {
    let nodes = statements.iter().flat_map(|it| it.descendants());
    let effects =
        nodes.filter(|it| it.kind() == Kind::ExpressionStatement).filter_map(Node::first_child);
    let actions: Vec<String> = effects
        .map(|effect| match effect.kind() {
            Kind::MethodInvocation => {
                let (name, receiver) =
                    (effect.field_text(Field::Name), effect.field_text(Field::Object));
                let is_one_word = !name.contains(char::is_uppercase)
                    && words(receiver).count() == 1
                    && is_telling(receiver);
                let noun = if is_one_word { capitalized(receiver) } else { String::new() };
                (!name.starts_with("print") && name != refactorer.subject.definition.name)
                    .then(|| name.to_owned() + &noun)
            }
            _ => {
                let target = effect.first_child()?;
                let name = words(target.field(Field::Array).unwrap_or(target).text()).last()?;
                is_telling(name).then(|| format!("update{}", capitalized(name)))
            }
        })
        .map(Option::unwrap_or_default)
        .take(200)
        .collect();
    let is_dominant =
        |action: &&String| 2 * actions.iter().filter(|it| it == action).count() > actions.len();
    actions.iter().find(is_dominant).filter(|action| !action.is_empty()).cloned()
}

/// What a simple condition tests for: `Open` for `isOpen()`, `x == OPEN` or `x instanceof Open`.
fn condition_noun(condition: Node) -> Option<String> {
    let condition = condition.without_parentheses();
    let last_word = |field| words(condition.field_text(field).split('<').next()?).last();
    let noun = match (condition.kind(), condition.field_text(Field::Operator)) {
        (Kind::InstanceofExpression, _) => last_word(Field::Right),
        (Kind::Identifier, _) => Some(condition.text()),
        (Kind::MethodInvocation, _) => {
            last_word(Field::Name).filter(|it| without_accessor(it) != *it)
        }
        (_, "==") => last_word(Field::Right).filter(|it| it.starts_with(char::is_uppercase)),
        (_, "!=") if condition.field_text(Field::Right) == "null" => last_word(Field::Left),
        (_, "&&") => return condition_noun(condition.field(Field::Left)?),
        _ => None,
    };
    noun.map(without_accessor).filter(|it| is_telling(it)).map(capitalized)
}

fn variable_noun(each: Node<'_>) -> Option<&str> {
    let type_name = words(each.field_text(Field::Type).split('<').next()?).last();
    let type_name =
        type_name.filter(|it| it.starts_with(char::is_uppercase) && !is_in(VAGUE_TYPES, it));
    Some(each.field_text(Field::Name)).filter(|it| is_telling(it)).or(type_name)
}

fn only_throws(statement: Node) -> bool {
    match statement.kind() {
        Kind::ThrowStatement => true,
        Kind::Block => statement.children().into_iter().all(only_throws),
        Kind::IfStatement => statement
            .children()
            .into_iter()
            .skip(1)
            .all(|it| crate::limits::recurse(|| only_throws(it))),
        _ => false,
    }
}

fn function_name(refactorer: &Refactorer) -> String {
    match refactorer.kind() {
        FunctionKind::Method => refactorer.subject.definition.name.clone(),
        _ => "initialize".to_owned(),
    }
}

fn without_accessor(name: &str) -> &str {
    let mut rests = ["is", "has", "get"].into_iter().filter_map(|prefix| name.strip_prefix(prefix));
    rests.find(|rest| rest.starts_with(char::is_uppercase)).unwrap_or(name)
}

fn is_telling(name: &str) -> bool {
    name.len() > 2 && name.starts_with(char::is_alphabetic) && !is_in(VAGUE, name)
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|it| it.eq_ignore_ascii_case(word))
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
