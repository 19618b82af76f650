//! What code does that its caller can see. A name must not hide it.

use super::Run;
use super::words::{ACTIONS, first_word, is_telling, split};
use crate::flow::{JumpKind, Part, Stmt, StmtKind};
use crate::language::is_in;
use crate::rewrite::tokens::Token;
use crate::text::Span;

/// A function whose name starts with one of these is taken to only answer a question.
const QUERIES: &str = "abs all any as bit bool can ceil char class code compare contains copy count \
    dict empty ends endswith enumerate equal equals find float floor format frozenset get getattr \
    has hasattr hash includes index int is isinstance issubclass join key keys last len length list \
    long lower make match matches max min name of ordinal pow range region repr reversed round \
    signum size slice some sorted split sqrt starts startswith str strip substring sum test to trim \
    tuple type upper value values zip";
/// A call without arguments that gives a value is taken to be an accessor, unless it starts so.
const ADVANCING: &str = "accept acquire advance allocate await begin build call clear close connect \
    consume create decrement dequeue do drain end execute expect fetch fill finish flush increment \
    init load lock make new next open parse peek poll pop process pull push read readline receive \
    refresh release remove reset resolve run scan select shift skip start step stop take try unlock \
    update write";
/// A method whose name starts so changes its object.
const CHANGING: &str =
    "add append clear delete discard extend insert pop push put remove set setdefault sort update";
const ASSIGNING: &str = "= := += -= *= /= %= &= |= ^= ||= &&= ??= ++ --";
/// The words before a parenthesis that call nothing.
const KEYWORDS: &str =
    "if elif while for switch catch return and or not in is when match throw raise assert typeof";

/// One statement that changes something.
pub(super) enum Effect<'s> {
    /// It calls a function for what that does. `root` is the first name of the statement.
    Call { callee: &'s str, root: Token<'s> },
    /// It assigns to a member or an element of `root`, or to a name that is no local.
    Store { root: Token<'s> },
}

impl<'s> Run<'_, 's> {
    pub(super) fn effects(&self) -> Vec<Effect<'s>> {
        self.all_statements()
            .filter(|it| it.is_expression())
            .filter_map(|it| self.effect_of(it.span))
            .collect()
    }

    /// Whether its statements change only local variables, and objects that it made itself.
    pub(super) fn changes_only_its_own(&self) -> bool {
        self.effects().iter().all(|effect| match effect {
            Effect::Call { root, .. } | Effect::Store { root } => self.is_made_here(root),
        })
    }

    /// Whether besides that, all that it calls sounds like a question.
    pub(super) fn is_pure(&self) -> bool {
        !self.code.tokens.has_any(self.span, "await")
            && self.changes_only_its_own()
            && self.calls().all(|callee| self.only_asks(callee))
    }

    pub(super) fn calls_verb(&self, verb: &str) -> bool {
        self.calls().any(|callee| split(callee.text).iter().any(|word| word == verb))
    }

    /// Whether it has a `throw`, and nothing else but tests and their variables.
    pub(super) fn only_checks(&self) -> bool {
        let mut jumps = self.all_statements().filter_map(|statement| match &statement.kind {
            StmtKind::Jump(jump) => Some(jump.kind),
            _ => None,
        });
        jumps.any(|kind| kind == JumpKind::Throw) && self.effects().is_empty()
    }

    /// The verb that most of its effects share, if it is a telling one.
    pub(super) fn main_verb(&self) -> Option<String> {
        let effects = self.effects();
        let verbs: Vec<String> = effects.iter().map(verb_of).collect();
        let count = |verb: &String| verbs.iter().filter(|other| *other == verb).count();
        let main = verbs.iter().max_by_key(|verb| count(verb))?;
        let is_telling = is_in(ACTIONS, main) && !is_in("set put start stop run", main);
        (is_telling && 3 * count(main) >= 2 * verbs.len()).then(|| main.clone())
    }

    /// The one object that most of its effects change, by its telling name.
    pub(super) fn main_target(&self) -> Option<&'s str> {
        let effects = self.effects();
        let targets: Vec<&str> =
            effects.iter().filter_map(|effect| self.target_of(effect)).collect();
        let count = |target: &str| targets.iter().filter(|other| **other == target).count();
        let main = targets.iter().copied().max_by_key(|target| count(target))?;
        let is_channel = is_in(
            "log logger logging console warnings context sys system fmt",
            &main.to_lowercase(),
        );
        (is_telling(main) && !is_channel && 2 * count(main) > effects.len()).then_some(main)
    }

    /// The function that it calls for its every effect.
    pub(super) fn only_callee(&self) -> Option<&'s str> {
        let mut callees = self.effects().into_iter().map(|effect| match effect {
            Effect::Call { callee, .. } => Some(callee),
            Effect::Store { .. } => None,
        });
        let first = callees.next()??;
        callees.all(|other| other == Some(first)).then_some(first)
    }

    /// `items` of `items.add(x)` and of `this.items[i] = x`.
    fn target_of(&self, effect: &Effect<'s>) -> Option<&'s str> {
        let (Effect::Call { root, .. } | Effect::Store { root }) = effect;
        let tokens = self.code.tokens;
        let after = |token: &Token| tokens.at_or_after(token.span.end);
        let target = if is_in("this self", root.text) { after(&after(root)?)? } else { *root };
        let is_changed = match effect {
            Effect::Call { callee, .. } => {
                target.text != *callee && is_in(CHANGING, &first_word(callee))
            }
            Effect::Store { .. } => true,
        };
        (is_changed && !self.is_made_here(root) && !target.text.starts_with(char::is_uppercase))
            .then_some(target.text)
    }

    /// The name before each list of arguments.
    pub(super) fn calls(&self) -> impl Iterator<Item = &Token<'s>> {
        let pairs = self.code.tokens.within(self.span).windows(2);
        pairs
            .filter(|pair| {
                pair[0].is_name() && pair[1].text == "(" && !is_in(KEYWORDS, pair[0].text)
            })
            .map(|pair| &pair[0])
    }

    pub(super) fn all_statements(&self) -> impl Iterator<Item = &Stmt> {
        let parts =
            self.statements.iter().flat_map(|statement| Part::Stmt(statement).descendants());
        parts.filter_map(|part| match part {
            Part::Stmt(statement) => Some(statement),
            Part::Expr(_) => None,
        })
    }

    fn effect_of(&self, statement: Span) -> Option<Effect<'s>> {
        let mut items = self.code.tokens.outermost(statement);
        items.retain(|item| !is_in("; await", item.text));
        let root = *items.iter().find(|item| item.is_name())?;
        let Some(operator) = items.iter().position(|item| is_in(ASSIGNING, item.text)) else {
            let [.., callee, arguments] = items[..] else { return None };
            return (callee.is_name() && arguments.text == "(")
                .then_some(Effect::Call { callee: callee.text, root });
        };
        let target = if operator == 0 { &items[..] } else { &items[..operator] };
        let accesses =
            self.code.variables.all.iter().flat_map(|variable| variable.inside(statement));
        let mut writes = accesses.filter(|access| access.effect.writes());
        let assigns_local =
            writes.any(|access| target.iter().any(|item| item.span.contains(access.name)));
        (!assigns_local).then_some(Effect::Store { root })
    }

    fn is_made_here(&self, root: &Token) -> bool {
        let variable = self.code.variables.named_at(root.span.start);
        let value = variable
            .filter(|variable| self.span.contains(variable.declared))
            .and_then(|it| it.value);
        value.is_some_and(|value| is_new_object(self.code.source(value)))
    }

    fn only_asks(&self, callee: &Token) -> bool {
        let tokens = self.code.tokens;
        let verb = first_word(callee.text);
        let receiver = tokens
            .before(callee.span.start)
            .filter(|dot| dot.text == ".")
            .and_then(|dot| tokens.before(dot.span.start));
        let has_no_arguments = self.code.subject.member_text[callee.span.end..].starts_with("()");
        let is_accessor = receiver.is_some() && has_no_arguments && !is_in(ADVANCING, &verb);
        let is_constructor = receiver.is_none() && callee.text.starts_with(char::is_uppercase);
        let is_query = (is_accessor || is_in(QUERIES, &verb)) && !callee.text.contains("And");
        is_query || is_constructor || receiver.is_some_and(|receiver| self.is_made_here(&receiver))
    }
}

pub(super) fn is_new_object(value: &str) -> bool {
    value.starts_with(['[', '{'])
        || ["new ", "make(", "set(", "dict(", "list("].iter().any(|it| value.starts_with(it))
}

fn verb_of(effect: &Effect) -> String {
    let Effect::Call { callee, .. } = effect else { return "set".to_owned() };
    let verb = first_word(callee);
    match verb.as_str() {
        "println" | "printf" | "fprintf" | "fprint" | "fprintln" => "print",
        "push" | "extend" => "add",
        "debug" | "info" | "trace" | "fine" | "finer" | "finest" => "log",
        other => other,
    }
    .to_owned()
}
