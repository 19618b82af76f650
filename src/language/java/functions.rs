//! Finds the functions of a member: its own, and those of the lambdas and classes inside it.

use std::rc::Rc;

use super::lower::Lowering;
use super::syntax::Node;
use crate::fault::isolate;
use crate::language::java::syntax::declares_type;
use crate::outline::{
    ANONYMOUS, Cause, Declaration, Definition, FunctionKind, INITIALIZER, Lowered, Problem, qualify,
};
use crate::text::Span;

/// Spans in the result count from `origin`.
pub fn of(members: Vec<Node>, origin: usize) -> Lowered {
    let top: Rc<str> = Rc::from("");
    let pending = members.into_iter().map(|node| (node, top.clone())).collect();
    let mut finder = Finder { origin, pending, lowered: Lowered::default() };
    while let Some((node, container)) = finder.pending.pop() {
        finder.visit(node, &container);
    }
    finder.lowered.definitions.sort_by_key(|definition| definition.declaration.name);
    finder.lowered
}

struct Finder<'s> {
    origin: usize,
    /// A list rather than a recursion, since lambdas nest without brackets and so without limit.
    pending: Vec<(Node<'s>, Rc<str>)>,
    lowered: Lowered,
}

impl<'s> Finder<'s> {
    fn visit(&mut self, node: Node<'s>, container: &Rc<str>) {
        let name = node.field("name");
        let named = name.map(|name| (name.text(), name.span()));
        let body = node.field("body");
        let (kind, name, body) = match node.kind() {
            "method_declaration" => (FunctionKind::Method, named, body),
            "constructor_declaration" | "compact_constructor_declaration" => {
                (FunctionKind::Constructor, named, body)
            }
            "static_initializer" => {
                let name = Some((INITIALIZER, node.opening("static")));
                (FunctionKind::Initializer, name, node.first_child())
            }
            "block" => {
                (FunctionKind::Initializer, Some((INITIALIZER, node.opening("{"))), Some(node))
            }
            "lambda_expression" => {
                let name = node.field("parameters").map(|it| ("(lambda)", it.span()));
                (FunctionKind::Lambda, name, body)
            }
            "variable_declarator" => (FunctionKind::Field, named, node.field("value")),
            "enum_constant" => {
                if let (Some(body), Some(name)) = (body, name) {
                    self.declare(node, name.span());
                    self.queue(body.children(), &qualify(container, name.text()).into());
                }
                (FunctionKind::Field, named, node.field("arguments"))
            }
            "field_declaration" | "constant_declaration" | "local_variable_declaration" => {
                return self.fields(node, container);
            }
            "class_body" => {
                return self.queue(node.children(), &qualify(container, ANONYMOUS).into());
            }
            "enum_body_declarations" => return self.queue(node.children(), container),
            _ => {
                if let (true, Some(body), Some(name)) = (declares_type(node.kind()), body, name) {
                    self.declare(node, name.span());
                    self.queue(body.children(), &qualify(container, name.text()).into());
                }
                return;
            }
        };
        let (Some((name, name_span)), Some(body)) = (name, body) else { return };
        if kind == FunctionKind::Field && !body.may_branch() {
            return;
        }
        let mut lowering = Lowering::new(self.origin);
        let bug = Problem { offset: name_span.relative_to(self.origin).start, cause: Cause::Bug };
        let body = isolate(|| lowering.body(body)).unwrap_or(Err(bug));
        self.queue(lowering.nested, container);
        let declaration = self.declare(node, name_span);
        self.lowered.definitions.push(Definition {
            name: name.to_owned(),
            kind,
            inner_container: container.to_string(),
            parameters: if kind == FunctionKind::Lambda {
                String::new()
            } else {
                parameter_types(node)
            },
            declaration,
            body,
        });
    }

    fn fields(&mut self, node: Node<'s>, container: &Rc<str>) {
        let mut declarators = node.children();
        declarators.retain(|child| child.kind() == "variable_declarator");

        if node.may_branch() {
            if let Some(name) = declarators.first().and_then(|first| first.field("name")) {
                self.declare(node, name.span());
            }
            self.queue(declarators, container);
        }
    }

    fn declare(&mut self, node: Node, name: Span) -> Declaration {
        let [span, name] = [node.span(), name].map(|span| span.relative_to(self.origin));
        self.lowered.declarations.push(Declaration { span, name });
        Declaration { span, name }
    }

    fn queue(&mut self, nodes: Vec<Node<'s>>, container: &Rc<str>) {
        self.pending.extend(nodes.into_iter().map(|node| (node, container.clone())));
    }
}

fn parameter_types(function: Node) -> String {
    let mut types = String::new();
    for parameter in function.field("parameters").map(Node::children).unwrap_or_default() {
        let suffix = match parameter.kind() {
            "formal_parameter" => parameter.field_text("dimensions"),
            "spread_parameter" => "...",
            _ => continue,
        };
        if !types.is_empty() {
            types.push(',');
        }
        types.extend(
            [parameter.field_text("type"), suffix].into_iter().flat_map(str::split_whitespace),
        );
    }
    types
}
