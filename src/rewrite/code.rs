//! One parsed function, with all that is known of it in any language.

use super::layout::Layout;
use super::spelling::Spelling;
use super::subject::Subject;
use super::tokens::{Tokens, extent};
use super::variables::{Variable, Variables};
use crate::flow::{Jumps, Part, Stmt};
use crate::language::{Node, is_in};
use crate::outline::{FunctionKind, Host};
use crate::text::Span;

pub struct Code<'s> {
    pub subject: &'s Subject<'s>,
    pub spelling: &'static Spelling,
    /// The nodes around the function, outermost first.
    pub ancestors: Vec<Node<'s>>,
    pub function: Node<'s>,
    /// With every statement, also those that only run.
    pub flow: Stmt,
    pub jumps: Jumps,
    pub tokens: &'s Tokens<'s>,
    pub layout: Layout<'s>,
    pub variables: Variables<'s>,
}

impl<'s> Code<'s> {
    /// `None` if the tree at `root` does not hold the subject.
    pub fn of(subject: &'s Subject<'s>, tokens: &'s Tokens<'s>, root: Node<'s>) -> Option<Self> {
        let spelling = subject.surroundings.spelling();
        let (ancestors, function, body) = find_function(subject, spelling, root)?;
        let flow = subject.language().whole_flow(&body, function.span())?;
        let measured = subject.definition.body.as_ref().ok()?;
        if Part::Stmt(&flow).decisions() != Part::Stmt(measured).decisions() {
            return None;
        }
        Some(Code {
            subject,
            spelling,
            ancestors,
            function,
            jumps: Jumps::of(&flow),
            tokens,
            layout: Layout::of(subject, tokens, &flow),
            variables: Variables::of(spelling, tokens, function, &flow),
            flow,
        })
    }

    pub fn source(&self, span: Span) -> &'s str {
        span.of(self.subject.member_text)
    }

    /// The nodes that hold all of `span`, from the function inward.
    pub fn path_to(&self, span: Span) -> Vec<Node<'s>> {
        self.function.path_to(span)
    }

    /// The node among whose children the statement at `span` stands, if more can stand there.
    pub fn list_around(&self, span: Span) -> Option<Node<'s>> {
        let is_list = |node: &Node| is_in(self.spelling.kinds.statement_lists, node.kind());
        let path = self.path_to(Span::new(span.start, span.start + 1));
        let index = path.iter().rposition(is_list)?;
        let starts_child = path.get(index + 1)?.span().start == span.start;
        starts_child.then_some(path[index])
    }

    /// The nodes in `span` that are not inside a nested function, in source order.
    pub fn own_nodes(&self, span: Span) -> Vec<Node<'s>> {
        let mut nodes = Vec::new();
        let mut pending = vec![self.function];
        while let Some(node) = pending.pop() {
            if span.contains(node.span()) && node != self.function {
                nodes.push(node);
            }
            if node == self.function || !is_in(self.spelling.kinds.functions, node.kind()) {
                let children = node.children().into_iter().rev();
                pending.extend(children.filter(|child| child.span().overlaps(span)));
            }
        }
        nodes
    }

    /// Whether a node of one of `kinds` stands in `span`, outside nested functions.
    pub fn has_own(&self, span: Span, kinds: &str) -> bool {
        self.own_nodes(span).iter().any(|node| is_in(kinds, node.kind()))
    }

    /// The code in `selection` without the blanks and comments around it: with a last `;`, and without.
    pub fn readings_of(&self, selection: Span) -> Vec<Span> {
        let tokens = self.tokens.within(selection);
        let bare = tokens.split_last().filter(|(last, _)| last.text == ";").map(|(_, rest)| rest);
        let whole = extent(tokens).filter(|span| selection.contains(*span));
        let readings = whole.into_iter().chain(whole.map(|span| self.layout.with_semicolon(span)));
        readings.chain(bare.and_then(extent)).collect()
    }

    /// The variable that `span` names, if that is all it does.
    pub fn variable_spelled(&self, span: Span) -> Option<&Variable<'s>> {
        self.variables.named_at(span.start).filter(|variable| variable.name == self.source(span))
    }

    /// The written type of that variable, or nothing.
    pub fn type_of(&self, span: Span) -> &'s str {
        let written = self.variable_spelled(span).and_then(|variable| variable.written_type);
        written.map_or("", |written| self.source(written))
    }

    /// Whether `variable` is declared with the type that stands in the function's `field`.
    pub fn is_of_type(&self, variable: &Variable, field: &str) -> bool {
        let types = variable.written_type.zip(self.function.field(field));
        types.is_some_and(|(written, own)| self.source(written) == own.written())
    }

    /// Whether it calls on a base class. The same name could then be found for code in both.
    pub fn calls_overridden(&self) -> bool {
        self.tokens.has_any(self.flow.span, "super")
            || self.tokens.has_any(self.flow.span, &self.subject.definition.name)
    }

    /// Whether more code follows `offset` before its block closes.
    pub fn is_followed_in_block(&self, offset: usize) -> bool {
        self.tokens.at_or_after(offset).is_some_and(|next| next.text != "}")
    }

    /// The statements of the flow, in source order.
    pub fn statements(&self) -> impl Iterator<Item = &Stmt> {
        Part::Stmt(&self.flow).descendants().filter_map(|part| match part {
            Part::Stmt(statement) => Some(statement),
            Part::Expr(_) => None,
        })
    }
}

/// The function's ancestors, its node, and the nodes of its body.
fn find_function<'s>(
    subject: &Subject,
    spelling: &Spelling,
    root: Node<'s>,
) -> Option<(Vec<Node<'s>>, Node<'s>, Vec<Node<'s>>)> {
    if subject.host == Host::File {
        return Some((Vec::new(), root, root.children()));
    }
    let declaration = subject.definition.declaration;
    let start = declaration.body?;
    let mut path = root.path_to(Span::new(start, start + 1));
    let is_function = |node: &Node| {
        let span = node.span();
        is_in(spelling.kinds.functions, node.kind())
            && span.start < start
            && declaration.span.contains(span)
    };
    // A field is no function's node, and an initializer may be a bare block that is its own body.
    let is_bare =
        matches!(subject.definition.kind, FunctionKind::Field | FunctionKind::Initializer);
    let is_initializer = |node: &Node| is_bare && node.span() == declaration.span;
    let index = path.iter().rposition(is_function).or(path.iter().rposition(is_initializer))?;
    let inward = path.split_off(index);
    let body = inward.iter().find(|node| node.span().start == start)?;
    // The reader takes the parameters of Kotlin's lambda for the start of its body.
    if body.kind() == "lambda_parameters" {
        return Some((path, inward[0], vec![inward[0].child("statements")?]));
    }
    // A constructor's body may start with a call of another one, which stands before its block.
    let mut parts = inward[0].children();
    parts.retain(|part| part.span().start >= start);
    let starts_parts = parts.first() == Some(body);
    Some((path, inward[0], if starts_parts { parts } else { vec![*body] }))
}
