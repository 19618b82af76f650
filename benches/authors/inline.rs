//! Puts a private method back in the place of its one call.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use tree_sitter::Node;

/// A file after one method was put back.
pub struct Host {
    pub text: String,
    /// The line of the host's name, and the first and last line that the author had taken out.
    pub line: usize,
    pub cut: (usize, usize),
    /// Whether the call was a statement of its own, and gave no value to the host.
    pub is_plain_call: bool,
}

/// One host for each private method that has one call and two decisions or more.
pub fn hosts(text: &str, root: Node) -> Vec<Host> {
    let mut mentions: HashMap<&str, Vec<Node>> = HashMap::new();
    for name in all(root).into_iter().filter(|it| it.kind() == "identifier") {
        mentions.entry(&text[name.byte_range()]).or_default().push(name);
    }
    let mut hosts: Vec<(usize, Host)> = (mentions.values())
        .filter_map(|names| {
            let named = |kind| names.iter().filter_map(Node::parent).find(|it| it.kind() == kind);
            let (method, call) = (named("method_declaration")?, named("method_invocation")?);
            let is_private = text[method.child(0)?.byte_range()].contains("private");
            let body =
                method.child_by_field_name("body").filter(|_| is_private && names.len() == 2)?;
            let decisions =
                all(body).into_iter().filter(|it| DECIDING.contains(&it.kind())).count();
            Some((
                method.start_byte(),
                Inlining { text, method, body, call }.host().filter(|_| decisions >= 2)?,
            ))
        })
        .collect();
    hosts.sort_by_key(|host| host.0);
    hosts.into_iter().map(|host| host.1).collect()
}

const DECIDING: [&str; 8] =
    ["if", "for", "while", "case", "catch", "&&", "||", "ternary_expression"];

struct Inlining<'t> {
    text: &'t str,
    method: Node<'t>,
    body: Node<'t>,
    call: Node<'t>,
}

impl<'t> Inlining<'t> {
    fn host(&self) -> Option<Host> {
        let statement = ancestors(self.call)
            .find(|it| it.kind().ends_with("statement") || it.kind().ends_with("declaration"))?;
        let is_function =
            |it: &Node| it.kind().ends_with("_declaration") || it.kind() == "lambda_expression";
        let host = ancestors(statement).find(is_function).filter(|it| *it != self.method)?;
        let (before, after) = (
            self.between(statement.start_byte(), self.call.start_byte()),
            self.between(self.call.end_byte(), statement.end_byte()),
        );
        let is_own = self.call.child_by_field_name("object").is_none_or(|it| self.of(it) == "this");
        let assigns = before.trim_end().ends_with('=') && !before.contains('(');
        let in_block = matches!(
            statement.parent()?.kind(),
            "block" | "constructor_body" | "switch_block_statement_group"
        );
        let stands_alone = matches!(before.trim(), "" | "return") || assigns;
        (is_own && in_block && stands_alone && after.trim() == ";").then_some(())?;

        let (mut names, prelude) = self.renamings(host)?;
        let mut edits = self.returns(statement, host, before, &mut names)?;
        let variables =
            all(self.body).into_iter().filter(|it| it.kind() == "identifier" && !names_member(*it));
        edits.extend(
            variables.filter_map(|it| Some((it.byte_range(), names.get(self.of(it))?.clone()))),
        );
        let indent = self.indent(statement);
        let lines = self.body_lines(edits, indent)?;
        let prelude: String = prelude.iter().map(|line| format!("{line}\n{indent}")).collect();

        // The method's own lines are emptied, so that no other line moves.
        let blank = |range: Range<usize>| {
            (range.clone(), "\n".repeat(self.text[range].matches('\n').count()))
        };
        let changes = vec![
            blank(self.method.byte_range()),
            (statement.byte_range(), format!("{prelude}{lines}")),
        ];
        let first = statement.start_position().row + 1 + prelude.matches('\n').count();
        let is_comment =
            |line: &&str| line.trim_start().starts_with(['/', '*']) || line.trim().is_empty();
        let cut = (
            first + lines.lines().take_while(is_comment).count(),
            first + lines.lines().count().saturating_sub(1),
        );
        let line = host.child_by_field_name("name")?.start_position().row + 1;
        Some(Host {
            text: edited(self.text, 0..self.text.len(), changes),
            line,
            cut,
            is_plain_call: before.is_empty(),
        })
    }

    /// A parameter becomes its argument if that is a plain name, and else a local before the code.
    fn renamings(&self, host: Node) -> Option<(HashMap<&'t str, String>, Vec<String>)> {
        let taken: HashSet<&str> = self.declared(host).into_iter().collect();
        let free =
            |name: &str| if taken.contains(name) { format!("{name}2") } else { name.to_owned() };
        let mut names: HashMap<&str, String> =
            self.declared(self.body).into_iter().map(|it| (it, free(it))).collect();
        let parameters = code_in(self.method.child_by_field_name("parameters")?);
        let arguments = code_in(self.call.child_by_field_name("arguments")?);
        (parameters.len() == arguments.len()).then_some(())?;
        let mut prelude = Vec::new();
        for (parameter, argument) in parameters.into_iter().zip(arguments) {
            let name = self.of(parameter.child_by_field_name("name")?);
            if matches!(argument.kind(), "identifier" | "this") {
                names.insert(name, self.of(argument).to_owned());
            } else {
                let kind = self.of(parameter.child_by_field_name("type")?);
                prelude.push(format!("{kind} {} = {};", free(name), self.of(argument)));
                names.insert(name, free(name));
            }
        }
        Some((names, prelude))
    }

    /// What the method's returns become. `None` if one of them has no equal in the host.
    fn returns(
        &self,
        statement: Node,
        host: Node,
        before: &str,
        names: &mut HashMap<&'t str, String>,
    ) -> Option<Vec<(Range<usize>, String)>> {
        let is_own = |it: &Node| {
            ancestors(*it)
                .find(|it| matches!(it.kind(), "method_declaration" | "lambda_expression"))
                == Some(self.method)
        };
        let returns: Vec<Node> = all(self.body)
            .into_iter()
            .filter(|it| it.kind() == "return_statement")
            .filter(is_own)
            .collect();
        let is_void = self.of(self.method.child_by_field_name("type")?) == "void";
        let ends_host = code_in(host.child_by_field_name("body")?).last() == Some(&statement);
        if returns.is_empty() || before.trim() == "return" || is_void && ends_host {
            return Some(Vec::new());
        }
        let last =
            *code_in(self.body).last().filter(|last| returns == [**last] && !before.is_empty())?;
        let value = *code_in(last).first()?;
        // A local that only carries the result takes the name of the variable that receives it.
        if let [_, .., target, "="] = before.split_whitespace().collect::<Vec<_>>()[..]
            && self.declared(self.body).contains(&self.of(value))
        {
            names.insert(self.of(value), target.to_owned());
            return Some(vec![(last.byte_range(), String::new())]);
        }
        Some(vec![(last.start_byte()..value.start_byte(), before.to_owned())])
    }

    /// What stands between the body's braces, at `indent`, starting with its first word.
    fn body_lines(&self, edits: Vec<(Range<usize>, String)>, indent: &str) -> Option<String> {
        let own = self.indent(*code_in(self.body).first()?);
        let body = edited(self.text, self.body.start_byte() + 1..self.body.end_byte() - 1, edits);
        let lines = body.trim().lines().map(|line| {
            line.strip_prefix(own).map_or(line.to_owned(), |rest| format!("{indent}{rest}"))
        });
        Some(lines.collect::<Vec<_>>().join("\n"))
    }

    fn declared(&self, node: Node) -> Vec<&'t str> {
        const DECLARING: [&str; 5] = [
            "variable_declarator",
            "formal_parameter",
            "enhanced_for_statement",
            "catch_formal_parameter",
            "resource",
        ];
        let declarations = all(node).into_iter().filter(|it| DECLARING.contains(&it.kind()));
        declarations.filter_map(|it| Some(self.of(it.child_by_field_name("name")?))).collect()
    }

    fn indent(&self, node: Node) -> &'t str {
        let line = &self.text[node.start_byte() - node.start_position().column..];
        &line[..line.len() - line.trim_start().len()]
    }

    fn of(&self, node: Node) -> &'t str {
        &self.text[node.byte_range()]
    }

    fn between(&self, start: usize, end: usize) -> &'t str {
        &self.text[start..end]
    }
}

/// `range` of `text` after the edits. One that starts inside another is left out.
fn edited(text: &str, range: Range<usize>, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|edit| edit.0.start);
    let (mut result, mut copied) = (String::new(), range.start);
    for (place, new) in edits {
        if place.start >= copied {
            result.extend([&text[copied..place.start], &new]);
            copied = place.end;
        }
    }
    result + &text[copied..range.end]
}

fn names_member(name: Node) -> bool {
    name.parent().is_some_and(|parent| match parent.kind() {
        "field_access" => parent.child_by_field_name("field") == Some(name),
        "method_invocation" => parent.child_by_field_name("name") == Some(name),
        _ => false,
    })
}

fn ancestors(node: Node) -> impl Iterator<Item = Node> {
    std::iter::successors(node.parent(), Node::parent)
}

fn code_in(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).filter(|it| !it.is_extra()).collect()
}

fn all(node: Node) -> Vec<Node> {
    let (mut nodes, mut next) = (vec![node], 0);
    while let Some(&parent) = nodes.get(next) {
        nodes.extend(parent.children(&mut parent.walk()));
        next += 1;
    }
    nodes
}
