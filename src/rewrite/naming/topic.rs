//! What a run of statements is about, in the code's own words.

use super::Run;
use super::words::{first_word, is_telling, is_verb, split};
use crate::flow::{Keyword, Part, Stmt, StmtKind};
use crate::language::is_in;
use crate::language::lexer::TokenKind;
use crate::limits::recurse;
use crate::rewrite::tokens::{Token, extent};
use crate::text::Span;

/// These only give a view of the collection that is meant.
const VIEWS: &str = "entries entrySet enumerate iter iter_mut into_iter items iterator keySet keys len \
    length Len Object range reversed size sorted toArray tuple values zip await const let var";
const TYPE_TESTS: &str = "instanceof is";
const EQUALITIES: &str = "== ===";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Topic {
    /// A loop, or its body, over this collection.
    Over(String),
    /// A branch for this constant or type.
    For(String),
    /// Code that runs on a test of this value.
    On(String),
    /// Code that gives this variable its value.
    Giving(String),
}

impl<'c, 's> Run<'c, 's> {
    pub(super) fn topic(&self) -> Option<Topic> {
        let owned = |name: &str| name.to_owned();
        let label = self.label().map(owned).map(Topic::For);
        let collection =
            self.main_loop().or(self.owning_loop()).and_then(|repeat| self.collection(repeat));
        label
            .or_else(|| collection.map(owned).map(Topic::Over))
            .or_else(|| self.result.map(|result| Topic::Giving(owned(result.name))))
            .or_else(|| self.tested_value().map(owned).map(Topic::On))
    }

    /// The one statement that decides, if the others only lead up to it or follow from it.
    pub(super) fn main_statement(&self) -> Option<&'c Stmt> {
        let mut deciding =
            self.statements.iter().filter(|statement| Part::Stmt(statement).decides());
        let main = deciding.next()?;
        (deciding.next().is_none() && self.statements.len() <= 5).then_some(*main)
    }

    pub(super) fn main_loop(&self) -> Option<&'c Stmt> {
        self.main_statement().filter(|statement| matches!(statement.kind, StmtKind::Loop(_)))
    }

    /// The loop whose whole body it is.
    pub(super) fn owning_loop(&self) -> Option<&'c Stmt> {
        match self.owner? {
            Part::Stmt(owner @ Stmt { kind: StmtKind::Loop(_), .. }) => Some(owner),
            _ => None,
        }
    }

    /// `entries` of `for (e : entries)`, or of `for (…; i < entries.length; …)`.
    pub(super) fn collection(&self, repeat: &Stmt) -> Option<&'s str> {
        let header = self.loop_header(repeat)?;
        let mut parts = self.code.tokens.split(header, ";");
        let (source, separators) = match parts.len() {
            3 => (parts.swap_remove(1), "<"),
            _ => (header, ": in of range"),
        };
        let items = self.code.tokens.outermost(source);
        let separator = items.iter().position(|item| is_in(separators, item.text))?;
        let rest = extent(&items[separator + 1..])?;
        let is_counted_collection = self.code.tokens.has_any(rest, "length size len Len");
        let is_counted = separators == "<" || self.code.source(rest).starts_with("range(");
        if is_counted && !is_counted_collection {
            return None;
        }
        self.noun_of(rest)
    }

    /// The variable of a for-each loop.
    pub(super) fn loop_variable(&self, repeat: &Stmt) -> Option<&'s str> {
        let items = self.code.tokens.outermost(self.loop_header(repeat)?);
        let separator = items.iter().position(|item| is_in(": in of :=", item.text))?;
        let is_counted = items.iter().any(|item| item.text == ";");
        let mut names = items[..separator]
            .iter()
            .rev()
            .take(2)
            .filter(|item| item.is_name() && !is_in(VIEWS, item.text));
        let is_word = |name: &str| {
            name.len() > 3 && !is_in("temp curr elem next", name) && !name.starts_with('_')
        };
        names.find(|name| is_word(name.text) && !is_counted).map(|name| name.text)
    }

    /// The constant, word or type that picks out the branch, arm or handler whose whole body it is.
    pub(super) fn label(&self) -> Option<&'s str> {
        let owner = self.owner?;
        let is_own = |body: &Stmt| body.span.contains(self.span);
        let header = |keyword: &Keyword| Span::new(keyword.span.start, self.span.start);
        if let Some(switch) = owner.switch() {
            let arm = switch.arms.iter().find(|arm| is_own(&arm.body))?;
            let [keyword] = &arm.keywords[..] else { return None };
            return self.label_in(header(keyword));
        }
        match owner {
            Part::Stmt(Stmt { kind: StmtKind::If(chain), .. }) => self.label_of_test(
                chain.clauses.iter().find(|clause| is_own(&clause.body))?.condition.span,
            ),
            Part::Stmt(Stmt { kind: StmtKind::Try(attempt), .. }) => {
                let (keyword, _) = attempt.catches.iter().find(|(_, body)| is_own(body))?;
                let items = self.code.tokens.outermost(header(keyword));
                let in_parentheses =
                    items.get(1).filter(|item| item.text == "(").map(|list| list.span);
                let caught = in_parentheses.or_else(|| extent(items.get(1..)?))?;
                self.label_in(self.code.tokens.without_parentheses(caught))
            }
            _ => None,
        }
    }

    /// `Open` for `x == OPEN`, `x instanceof Open` and the like.
    pub(super) fn label_of_test(&self, test: Span) -> Option<&'s str> {
        let tokens = self.code.tokens;
        let items = tokens.outermost(tokens.without_parentheses(test));
        let operands =
            tokens.split(tokens.without_parentheses(test), self.code.spelling.conditions.and);
        if operands.len() > 1 {
            return operands
                .into_iter()
                .find_map(|operand| recurse(|| self.label_of_test(operand)));
        }
        if items.iter().any(|item| is_in("|| or not ! != !== < > <= >= typeof", item.text)) {
            return None;
        }
        if let Some(operator) =
            items.iter().position(|it| is_in(TYPE_TESTS, it.text) || is_in(EQUALITIES, it.text))
        {
            return self.label_in(extent(&items[operator + 1..])?);
        }
        let last_name = items.iter().rfind(|item| item.is_name())?.text;
        let mut said = ["is_", "has_", "is", "has"].iter().filter_map(|verb| {
            last_name
                .strip_prefix(verb)
                .filter(|rest| verb.ends_with('_') || rest.starts_with(char::is_uppercase))
        });
        if let Some(noun) = said.next() {
            // `isEmpty` and `isSendingMessage` name a state, and not a thing that is handled.
            let is_state = split(noun).len() < 2 || first_word(noun).ends_with("ing");
            return (!is_state).then_some(noun);
        }
        let [.., callee, arguments] = items[..] else { return None };
        let arguments = tokens.split(tokens.without_parentheses(arguments.span), ",");
        match callee.text {
            "isinstance" => self.label_in(*arguments.last()?),
            "equals" | "equalsIgnoreCase" => self
                .label_in(*arguments.first()?)
                .or_else(|| self.label_in(extent(&items[..items.len().checked_sub(3)?])?)),
            _ => None,
        }
    }

    /// The test of the lone `if` that it is, or whose whole first branch it is.
    pub(super) fn test(&self) -> Option<Span> {
        if let Some(Part::Stmt(Stmt { kind: StmtKind::If(chain), .. })) = self.owner {
            let clause =
                chain.clauses.iter().find(|clause| clause.body.span.contains(self.span))?;
            return Some(clause.condition.span);
        }
        match &self.main_statement()?.kind {
            StmtKind::If(chain) if chain.otherwise.is_none() && chain.clauses.len() == 1 => {
                Some(chain.clauses[0].condition.span)
            }
            _ => None,
        }
    }

    /// `proxy` for a test that only asks whether there is one, as `proxy != null` does.
    pub(super) fn present_value(&self) -> Option<&'s str> {
        let test = self.code.tokens.without_parentheses(self.test()?);
        let text = self.code.source(test);
        let endings = [" != null", " !== null", " !== undefined", " != nil", " is not None"];
        let value = endings.iter().find_map(|ending| text.strip_suffix(ending)).unwrap_or(text);
        let is_path =
            value.chars().all(|letter| letter.is_alphanumeric() || "_.$".contains(letter));
        let noun = self
            .noun_of(Span::new(test.start, test.start + value.len()))
            .filter(|noun| is_path && is_telling(noun))?;
        let is_flag = is_in("is has should can use do need needs", &first_word(noun));
        (!is_flag && (value != text || !self.is_flag(test))).then_some(noun)
    }

    /// In a language without truthy values, a bare name in a test is a flag.
    fn is_flag(&self, test: Span) -> bool {
        let names = self.code.tokens.within(self.span).iter();
        let last = self.code.tokens.within(test).last().map_or("", |token| token.text);
        names.filter(|token| token.text == last && !test.contains(token.span)).count() == 0
    }

    /// The value on which it switches, or that each test of its else-if chain names.
    pub(super) fn dispatched_value(&self) -> Option<&'s str> {
        let tokens = self.code.tokens;
        match &self.main_statement()?.kind {
            StmtKind::Switch(switch) => {
                self.noun_of(tokens.without_parentheses(switch.selector.span))
            }
            StmtKind::If(chain) if chain.clauses.len() > 1 => {
                let is_in_all = |name: &&str| {
                    chain.clauses.iter().all(|it| tokens.has_any(it.condition.span, name))
                };
                self.tested_value().filter(is_in_all)
            }
            _ => None,
        }
    }

    fn tested_value(&self) -> Option<&'s str> {
        let test = self.test().or_else(|| match &self.main_statement()?.kind {
            StmtKind::If(chain) => Some(chain.clauses.first()?.condition.span),
            StmtKind::Switch(switch) => Some(switch.selector.span),
            _ => None,
        })?;
        let tokens = self.code.tokens.within(test);
        let variable = tokens.iter().find(|token| {
            self.code.variables.named_at(token.span.start).is_some() && token.text != "self"
        });
        variable.map(|token| token.text).or_else(|| self.noun_of(test))
    }

    fn loop_header(&self, repeat: &Stmt) -> Option<Span> {
        let StmtKind::Loop(repeat) = &repeat.kind else { return None };
        let mut tokens = self.code.tokens.within(Span::new(
            repeat.keyword.span.end,
            repeat.body.span.start.max(repeat.keyword.span.end),
        ));
        if let [rest @ .., last] = tokens
            && last.text == ":"
        {
            tokens = rest;
        }
        Some(self.code.tokens.without_parentheses(extent(tokens)?))
    }

    /// The last telling name of an expression, or else of its first argument.
    fn noun_of(&self, mut expression: Span) -> Option<&'s str> {
        let tokens = self.code.tokens;
        loop {
            let items = tokens.outermost(expression);
            let is_alone = items.len() == 1;
            let last_name =
                items.iter().rfind(|item| item.is_name() && (is_alone || !is_in(VIEWS, item.text)));
            if let Some(name) = last_name {
                let noun = ["get_", "get"]
                    .iter()
                    .find_map(|verb| name.text.strip_prefix(verb))
                    .unwrap_or(name.text);
                let is_action =
                    is_verb(&first_word(noun)) && items.last().is_some_and(|it| it.text == "(");
                return (!noun.is_empty() && !is_action).then_some(noun);
            }
            let arguments = items.iter().find(|item| item.text == "(")?.span;
            expression = *tokens
                .split(tokens.without_parentheses(arguments), ",")
                .first()
                .filter(|it| **it != arguments)?;
        }
    }

    /// The one constant, word in quotes or type in `span`.
    fn label_in(&self, span: Span) -> Option<&'s str> {
        let items = self.code.tokens.outermost(span);
        if items.iter().any(|item| is_in(", | ..", item.text)) {
            return None;
        }
        let is_label = |item: &&Token| {
            item.kind == TokenKind::Literal || item.text.starts_with(char::is_uppercase)
        };
        let label = items.iter().rfind(is_label)?.text.trim_matches(['"', '\'', '-']);
        let is_word = label.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
        (is_word && is_telling(label)).then_some(label)
    }
}
