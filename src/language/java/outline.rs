//! The members of a file that parses.

use std::sync::Arc;

use super::functions;
use super::syntax::{Node, Syntax};
use crate::language::java::syntax::declares_type;
use crate::limits::recurse;
use crate::outline::{Declaration, Host, Members, Outline, Placed, qualify};
use crate::text::indented;

/// `None` if the file has statements outside any class, which the grammar allows and Java does not.
pub fn of<M: Members>(syntax: &Syntax, text: &str, members: &M) -> Option<Outline<M::Member>> {
    let mut walk = Walk { text, members, outline: Outline::default() };
    let no_container = Arc::from("");
    for node in syntax.root().children() {
        match node.kind() {
            "package_declaration" => {
                walk.outline.package = node.children().last()?.text().split_whitespace().collect();
            }
            "import_declaration" | "module_declaration" => {}
            // A compact source file has members without a class, and its fields parse as locals.
            kind if declares_type(kind)
                || matches!(kind, "method_declaration" | "local_variable_declaration") =>
            {
                walk.member(node, &no_container, Host::Class);
            }
            _ => return None,
        }
    }
    Some(walk.outline)
}

struct Walk<'a, M: Members> {
    text: &'a str,
    members: &'a M,
    outline: Outline<M::Member>,
}

impl<M: Members> Walk<'_, M> {
    fn member(&mut self, node: Node, container: &Arc<str>, host: Host) {
        match node.kind() {
            kind if declares_type(kind) => recurse(|| self.declare_type(node, container)),
            "enum_body_declarations" => {
                node.children().into_iter().for_each(|it| self.member(it, container, Host::Class));
            }
            _ => {
                let span = indented(self.text, node.span());
                let member = (self.members.reuse(span.of(self.text), host))
                    .unwrap_or_else(|| self.members.adopt(functions::of(vec![node], span.start)));
                self.outline.members.push(Placed {
                    span,
                    host,
                    container: container.clone(),
                    member,
                });
            }
        }
    }

    fn declare_type(&mut self, node: Node, outer: &str) {
        let (Some(name), Some(body)) = (node.field("name"), node.field("body")) else {
            return;
        };
        self.outline.types.push(Declaration { span: node.span(), name: name.span() });
        let host = match node.kind() {
            "enum_declaration" => Host::EnumConstants,
            "annotation_type_declaration" => Host::Annotation,
            _ => Host::Class,
        };
        let container = qualify(outer, name.text()).into();
        body.children().into_iter().for_each(|member| self.member(member, &container, host));
    }
}
