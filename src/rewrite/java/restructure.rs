//! Rewrites of an `if` that flatten a function in place.

use super::extract::is_loop;
use super::{Fix, Refactorer, Refusal, holds_statements, words};
use crate::flow::Logic;
use crate::language::java::lower::logic_of;
use crate::language::java::syntax::{Field, Kind, Node};
use crate::text::{Span, bare_line_start};

pub struct Restructuring {
    pub kind: RestructuringKind,
    pub span: Span,
    /// The rewrite. It can be measured even where it is refused.
    pub fix: Fix,
    pub refusal: Option<Refusal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RestructuringKind {
    Guard,
    Continue,
    MergeIfs,
    DropElse,
}

/// An `if` in its place.
#[derive(Clone, Copy)]
struct Site<'s, 'p> {
    node: Node<'s>,
    /// The nodes around it, outermost first.
    path: &'p [Node<'s>],
    condition: Node<'s>,
    then: Node<'s>,
    otherwise: Option<Node<'s>>,
    indent: &'s str,
}

impl<'s> Refactorer<'s> {
    /// The rewrites of the `if` whose keyword starts at `offset`.
    pub fn restructurings(&self, offset: usize) -> Vec<Restructuring> {
        let mut path =
            [vec![self.function], self.body.path_to(Span::new(offset, offset + 1))].concat();
        let site = path.pop().filter(|node| node.kind() == Kind::IfStatement).and_then(|node| {
            let (condition, then) =
                (node.field(Field::Condition)?, node.field(Field::Consequence)?);
            let (otherwise, indent) =
                (node.field(Field::Alternative), self.layout.indent_at(offset));
            Some(Site { node, path: &path, condition, then, otherwise, indent })
        });
        let Some(site) = site else { return Vec::new() };
        let in_block = site.path.last().is_some_and(|&parent| holds_statements(parent));
        let flattened =
            in_block.then(|| self.guard(site).or_else(|| self.drop_else(site))).flatten();
        flattened.into_iter().chain(self.merge(site)).collect()
    }

    /// `if (c) { work }` as `if (!c) jump; work`.
    fn guard(&self, site: Site<'s, '_>) -> Option<Restructuring> {
        let [.., owner, parent] = site.path else { return None };
        let siblings = parent.children();
        let after = &siblings[siblings.iter().position(|it| *it == site.node)? + 1..];
        let (mut replaced, mut kind) = (site.node.span(), RestructuringKind::Guard);
        let exit = match (site.otherwise, after) {
            (None, []) if is_loop(*owner) => {
                kind = RestructuringKind::Continue;
                self.layout.single_statement_body("continue;", site.indent)
            }
            (None, []) if *parent == self.body && self.may_return() => {
                self.layout.single_statement_body("return;", site.indent)
            }
            (None, [jump])
                if !self.facts.completes(site.then)
                    && !self.facts.completes(*jump)
                    && !jump.may_branch() =>
            {
                replaced = replaced.to(jump.span());
                let inner = [site.indent, self.layout.unit].concat();
                self.layout.single_statement_body(
                    &self.layout.shifted(jump.span(), site.indent, &inner),
                    site.indent,
                )
            }
            (Some(otherwise), _)
                if !self.facts.completes(otherwise)
                    && !otherwise.may_branch_inside()
                    && site.then.may_branch_inside() =>
            {
                let else_end = site.then.span().end
                    + self
                        .source(Span::new(site.then.span().end, otherwise.span().start))
                        .rfind("else")?
                    + 4;
                self.source(Span::new(else_end, otherwise.span().end)).to_owned()
            }
            _ => return None,
        };
        let keyword = self.source(Span::new(site.node.span().start, site.condition.span().start));
        let text = format!(
            "{keyword}({}){exit}{}",
            self.negated(site.condition),
            self.hoisted(site.then, site.indent)
        );
        Some(self.restructuring(kind, replaced, text, self.clash(site, site.then)))
    }

    /// Drops each `else` that follows a branch which cannot end normally.
    fn drop_else(&self, site: Site<'s, '_>) -> Option<Restructuring> {
        let (mut text, mut node) = (String::new(), site.node);
        while node.kind() == Kind::IfStatement
            && let (Some(then), Some(otherwise)) =
                (node.field(Field::Consequence), node.field(Field::Alternative))
            && !self.facts.completes(then)
        {
            if node != site.node {
                text += &[self.layout.newline, site.indent].concat();
            }
            text += self.source(node.span().to(then.span()));
            node = otherwise;
        }
        if node == site.node {
            return None;
        }
        text += &self.hoisted(node, site.indent);
        Some(self.restructuring(
            RestructuringKind::DropElse,
            site.node.span(),
            text,
            self.clash(site, node),
        ))
    }

    /// `if (a) { if (b) work }` as `if (a && b) work`.
    fn merge(&self, site: Site<'s, '_>) -> Option<Restructuring> {
        let inner = match site.then.children().as_slice() {
            [only] if site.then.kind() == Kind::Block => *only,
            _ => site.then,
        };
        if site.otherwise.is_some()
            || inner.kind() != Kind::IfStatement
            || inner.field(Field::Alternative).is_some()
        {
            return None;
        }
        let (second, inner_indent) =
            (inner.field(Field::Condition)?, self.layout.indent_at(inner.span().start));
        let operand = |condition: Node, from: &str| {
            let bare = condition.without_parentheses();
            let is_loose = logic_of(bare) == Some(Logic::Or)
                || matches!(bare.kind(), Kind::TernaryExpression | Kind::AssignmentExpression);
            let text = self.layout.shifted(bare.span(), from, site.indent);
            if is_loose { format!("({text})") } else { text }
        };
        let (left, right) = (operand(site.condition, site.indent), operand(second, inner_indent));
        let fits = self.layout.column(site.condition.span().start) + left.len() + right.len() + 8
            <= self.layout.width;
        let gap = if fits {
            " ".to_owned()
        } else {
            [self.layout.newline, site.indent, self.layout.unit, self.layout.unit].concat()
        };

        // Comments on the inner `if` go above the merged one, where there is room for them.
        let opens_line =
            bare_line_start(self.subject.member_text, site.node.span().start).is_some();
        let comments = Span::new(self.layout.contents(site.then).start, inner.span().start);
        let comments = if opens_line {
            self.layout.shifted(comments, inner_indent, site.indent)
        } else {
            String::new()
        };
        let keyword = self.source(Span::new(site.node.span().start, site.condition.span().start));
        let body = self.layout.shifted(
            Span::new(second.span().end, inner.span().end),
            inner_indent,
            site.indent,
        );
        let text = format!("{comments}{keyword}({left}{gap}&& {right}){body}");
        Some(self.restructuring(RestructuringKind::MergeIfs, site.node.span(), text, None))
    }

    fn may_return(&self) -> bool {
        matches!(
            self.function.kind(),
            Kind::MethodDeclaration | Kind::ConstructorDeclaration | Kind::LambdaExpression
        )
    }

    /// The statements of `body` on a new line at `indent`.
    fn hoisted(&self, body: Node, indent: &str) -> String {
        let contents = self.layout.contents(body);
        let first =
            if body.kind() == Kind::Block { body.first_child().unwrap_or(body) } else { body };
        let text = self.layout.shifted(contents, self.layout.indent_at(first.span().start), indent);
        if text.is_empty() { text } else { [self.layout.newline, indent, &text].concat() }
    }

    /// Refuses if a name that comes into a wider scope is used there already.
    fn clash(&self, site: Site<'s, '_>, hoisted: Node) -> Option<Refusal> {
        let scope = site.path.iter().rfind(|it| it.kind() != Kind::SwitchBlockStatementGroup)?;
        let later: Vec<&str> =
            words(self.source(Span::new(site.node.span().end, scope.span().end))).collect();
        let statements =
            if hoisted.kind() == Kind::Block { hoisted.children() } else { Vec::new() };
        let declarations = statements.into_iter().flat_map(|statement| match statement.kind() {
            Kind::LocalVariableDeclaration => statement.children(),
            kind if kind.declares_type() => vec![statement],
            _ => Vec::new(),
        });
        let events = &self.facts.stretches.get(&site.node.span())?.events;
        let patterns = self.facts.locals.iter().filter(|it| {
            it.kind == super::locals::LocalKind::Pattern && events.contains(&it.declared_at)
        });
        let mut names =
            declarations.map(|it| it.field_text(Field::Name)).chain(patterns.map(|it| it.name));
        names.any(|name| later.contains(&name)).then_some("a name would clash with a later one")
    }

    fn restructuring(
        &self,
        kind: RestructuringKind,
        replaced: Span,
        mut text: String,
        refusal: Option<Refusal>,
    ) -> Restructuring {
        let loses_comment = self.layout.comments_in(replaced).any(|comment| {
            let first_line = comment.lines().next().unwrap_or(comment);
            text.matches(first_line).count() < self.source(replaced).matches(first_line).count()
        });
        // Code after the `if` on the same line must not end up inside a line comment.
        let rest_of_line =
            Span::new(replaced.end, crate::text::line_end(self.subject.member_text, replaced.end));
        if text.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains("//"))
            && !self.source(rest_of_line).trim().is_empty()
        {
            text += &[self.layout.newline, self.layout.indent_at(replaced.start)].concat();
        }
        let refusal = refusal
            .or(loses_comment.then_some("a comment would lose its place"))
            .or(self.facts.unreliable.then_some("a finally or a jump is not understood"));
        Restructuring {
            kind,
            span: replaced,
            fix: Fix { replaced, replacement: vec![text], method: None, awkwardness: 0 },
            refusal,
        }
    }
}
