//! Names for new functions, in the words that the code already has.
//!
//! ```text
//! // Write the header               writeHeader       a comment above it
//! "could not load config"           loadConfig        what its message says may fail
//! case END_TAG:                     handleEndTag      its label
//! int price = …; if (…) price--;    computePrice      its result
//! for (e : entries) out.write(e);   writeEntries      its main verb and subject
//! ```
//!
//! Where none of these tells, there is no name: a placeholder is better than a wrong one.

mod effects;
mod prose;
mod topic;
mod words;

pub use topic::Topic;
pub use words::Name;

use super::code::Code;
use super::variables::{Crossing, Variable};
use crate::flow::{Jump, JumpKind, Part, Stmt, StmtKind};
use crate::language::is_in;
use crate::text::{Span, words};
use effects::{Effect, is_new_object};
use words::{ACTIONS, QUESTIONS, first_word, is_telling, split};

/// The verbs that say how a value comes about, and that a call in the code can lend.
const PRODUCING: &str = "parse read load decode encode create build resolve convert fetch";
/// What a function does to all its input, it does to each case of it.
const CARRYING_OVER: &str = "analyze clone compile convert copy decode deserialize draw dump emit encode \
    evaluate format minify normalize paint parse print process read render resolve scan serialize \
    translate validate visit write";
/// Types that say nothing about what they hold.
const VAGUE_TYPES: &str = "Class Collection Entry Integer List Long Map Object Set String StringBuffer \
    StringBuilder Boolean Double Iterator Optional";

/// What the code at `span` can be called, and what it is about.
pub struct Description {
    pub name: Option<Name>,
    pub topic: Option<Topic>,
}

/// Whole statements, in their place.
struct Run<'c, 's> {
    code: &'c Code<'s>,
    span: Span,
    statements: Vec<&'c Stmt>,
    /// The construct of which they are a whole body.
    owner: Option<Part<'c>>,
    inputs: Vec<&'c Variable<'s>>,
    /// If there is exactly one, and it does not also go in.
    result: Option<&'c Variable<'s>>,
    gives_value: bool,
}

pub fn describe(code: &Code, span: Span, crossing: &Crossing) -> Description {
    let run = Run::of(code, span, crossing);
    Description { name: run.name(), topic: run.topic() }
}

/// `isInvalidKey` for a condition on one variable, on which the code only throws.
pub fn name_of_condition(code: &Code, span: Span) -> Option<Name> {
    let run = Run::of(code, span, &code.variables.crossing(span));
    let [only] = run.inputs[..] else { return None };
    let mut chains = code.statements().filter_map(|statement| match &statement.kind {
        StmtKind::If(chain) => chain.clauses.first(),
        _ => None,
    });
    let clause =
        chains.find(|clause| code.tokens.without_parentheses(clause.condition.span) == span)?;
    let only_throws =
        matches!(clause.body.unwrapped().kind, StmtKind::Jump(Jump { kind: JumpKind::Throw, .. }));
    if only_throws && is_telling_subject(only.name) && run.is_pure() {
        Name::of("is invalid", only.name)
    } else {
        None
    }
}

impl<'c, 's> Run<'c, 's> {
    fn of(code: &'c Code<'s>, span: Span, crossing: &Crossing) -> Run<'c, 's> {
        let around: Vec<Part> = Part::Stmt(&code.flow).path_to(span).collect();
        let is_block =
            |part: &Part| matches!(part, Part::Stmt(Stmt { kind: StmtKind::Block(_), .. }));
        let holder = around.iter().rposition(|part| is_block(part) || part.span() != span);
        let siblings: Vec<&Stmt> = match (holder.map(|index| around[index]), around.last()) {
            (Some(Part::Stmt(Stmt { kind: StmtKind::Block(list), .. })), _) => {
                list.iter().collect()
            }
            (_, Some(Part::Stmt(only))) => vec![only],
            _ => Vec::new(),
        };
        let (statements, others): (Vec<&Stmt>, Vec<&Stmt>) =
            siblings.into_iter().partition(|it| span.contains(it.span));
        let is_whole = others
            .iter()
            .all(|other| matches!(&other.kind, StmtKind::Jump(jump) if !jump.has_value));
        let owner = around.iter().rfind(|part| !is_block(part) && part.span() != span).copied();
        let variable = |id: &usize| &code.variables.all[*id];
        let result = match crossing.results[..] {
            [only] if !crossing.inputs.contains(&only) => Some(variable(&only)),
            _ => None,
        };
        let returns =
            code.jumps.leaving(span).any(|(_, to)| to == crate::flow::Destination::Result);
        Run {
            code,
            span,
            statements,
            owner: owner.filter(|_| is_whole),
            inputs: crossing
                .inputs
                .iter()
                .map(variable)
                .filter(|input| !is_in("self cls", input.name))
                .collect(),
            result,
            gives_value: returns || !crossing.results.is_empty(),
        }
    }

    fn name(&self) -> Option<Name> {
        self.name_from_comment()
            .filter(|name| self.keeps_promise(name))
            .or_else(|| self.name_from_message())
            .or_else(|| self.name_from_label())
            .or_else(|| self.name_from_checks())
            .or_else(|| self.name_from_result())
            .or_else(|| self.name_from_subject())
            .or_else(|| self.name_from_effects())
    }

    /// A question promises an answer, and no change.
    fn keeps_promise(&self, name: &Name) -> bool {
        match name.verb() {
            "check" | "validate" | "verify" => self.effects().is_empty(),
            verb if is_in(QUESTIONS, verb) => self.gives_value && self.changes_only_its_own(),
            _ => true,
        }
    }

    fn name_from_label(&self) -> Option<Name> {
        let label = self.label().or_else(|| self.label_of_test(self.test()?))?;
        Name::of(&self.verb_for_case()?, label)
    }

    fn name_from_checks(&self) -> Option<Name> {
        if !self.only_checks() || self.gives_value {
            return None;
        }
        match (self.telling_collection().or_else(|| self.present_value()), &self.inputs[..]) {
            (Some(subject), _) => Name::of("check", subject),
            (None, [only]) if is_telling_subject(only.name) => Name::of("check", only.name),
            (None, [_, _, ..]) if self.inputs.iter().all(|input| input.is_parameter) => {
                Name::of("check", "arguments")
            }
            _ => None,
        }
    }

    fn name_from_result(&self) -> Option<Name> {
        let result = self.result?;
        let written_type = result.written_type.map_or("", |written| self.code.source(written));
        let value = result.value.map_or("", |value| self.code.source(value));
        let is_flag = is_in("boolean bool", written_type) || is_in("true false True False", value);
        let is_type_telling = written_type.starts_with(char::is_uppercase)
            && words(written_type).count() == 1
            && !is_in(VAGUE_TYPES, written_type);
        let noun = [result.name]
            .into_iter()
            .chain(is_type_telling.then_some(written_type))
            .find(|it| is_telling(it))?;
        if is_flag {
            return None;
        }
        Name::of(&self.producing_verb(result, value)?, noun)
    }

    /// How the code comes by `result`.
    fn producing_verb(&self, result: &Variable, first_value: &str) -> Option<String> {
        let is_filled = is_new_object(first_value) && self.span.contains(result.declared);
        let only_fills = self.effects().iter().all(|effect| match effect {
            Effect::Call { root, .. } | Effect::Store { root } => self
                .code
                .variables
                .named_at(root.span.start)
                .is_some_and(|it| self.span.contains(it.declared)),
        });
        let has_loop =
            self.all_statements().any(|statement| matches!(statement.kind, StmtKind::Loop(_)));
        let searches = has_loop && self.code.tokens.has_any(self.span, "break");
        let verb = match self.lent_verb(result) {
            // Its result is then not all that it is for.
            _ if !only_fills => return None,
            _ if is_filled && has_loop && !first_value.contains("String") => "collect",
            _ if is_filled => "build",
            _ if self.is_pure() && searches => "find",
            _ if self.is_pure() => "compute",
            Some(verb) => return Some(verb),
            None => "obtain",
        };
        Some(verb.to_owned())
    }

    /// The verb of a call, if each statement that gives `result` a new value has such a call.
    fn lent_verb(&self, result: &Variable) -> Option<String> {
        let assigns = |statement: &&Stmt| {
            statement.is_expression()
                && result.inside(statement.span).any(|access| access.effect.writes())
        };
        let calling = self
            .all_statements()
            .filter(assigns)
            .filter(|it| self.code.tokens.has_any(it.span, "("));
        let mut verbs = calling.map(|statement| {
            let callees = self.calls().filter(|callee| statement.span.contains(callee.span));
            callees.map(|callee| first_word(callee.text)).find(|verb| is_in(PRODUCING, verb))
        });
        let first = verbs.next()??;
        verbs.all(|verb| verb.as_ref() == Some(&first)).then_some(first)
    }

    /// What it goes through or acts on, with its main verb if it has one.
    fn name_from_subject(&self) -> Option<Name> {
        if let Some(repeat) = self.owning_loop() {
            return Name::of(&self.verb_or("process"), self.loop_variable(repeat)?);
        }
        let elements =
            || Some(plural(self.loop_variable(self.main_loop()?).filter(|it| is_telling(it))?));
        if let Some(collection) = self.telling_collection().map(str::to_owned).or_else(elements) {
            return Name::of(&self.verb_or("process"), &collection);
        }
        let subject =
            self.present_value().or_else(|| self.dispatched_value().filter(|it| is_telling(it)))?;
        Name::of(&self.verb_or(&self.verb_for_case()?), subject)
    }

    /// The object that it changes, or the function that it calls again and again.
    fn name_from_effects(&self) -> Option<Name> {
        if self.gives_value {
            return None;
        }
        if let Some(target) = self.main_target() {
            return Name::of("update", target);
        }
        let callee = self
            .only_callee()
            .filter(|callee| is_in(ACTIONS, &first_word(callee)) && split(callee).len() > 1)?;
        let is_conditional = self.main_loop().is_none();
        Name::of(callee, if is_conditional { "if needed" } else { "for all" })
    }

    /// One case of `parse` is parsed too. Code that answers a question does not handle anything.
    fn verb_for_case(&self) -> Option<String> {
        let own = first_word(&self.code.subject.definition.name);
        let answers =
            self.gives_value && self.code.tokens.has_any(self.span, "true false True False");
        match is_in(CARRYING_OVER, &own) {
            true => Some(own),
            false => (!answers).then(|| "handle".to_owned()),
        }
    }

    fn telling_collection(&self) -> Option<&'s str> {
        self.collection(self.main_loop()?).filter(|noun| is_telling(noun))
    }

    /// Code that gives a value does more than its main verb says.
    fn verb_or(&self, general: &str) -> String {
        self.main_verb().filter(|_| !self.gives_value).unwrap_or_else(|| general.to_owned())
    }
}

fn plural(noun: &str) -> String {
    match noun.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o'])) {
        Some(stem) => format!("{stem}ies"),
        None if noun == "child" => "children".to_owned(),
        None if noun.ends_with(['s', 'x']) || noun.ends_with("ch") => format!("{noun}es"),
        None => format!("{noun}s"),
    }
}

/// A name that is too vague for a result can still say what is checked.
fn is_telling_subject(name: &str) -> bool {
    is_telling(name) || is_in("key value index", name)
}
