//! Rewrites of an `if` that flatten a function in place.

use super::locals::LocalKind;
use super::nodes::{holds_statements, is_loop};
use super::refactorer::Refactorer;
use crate::flow::Logic;
use crate::language::Node;
use crate::language::java::declares_type;
use crate::language::java::logic_of;
use crate::rewrite::comments::with_whole_pairs;
use crate::rewrite::fix::Fix;
use crate::rewrite::interface::{Flattening, Refusal};
use crate::text::{Span, bare_line_start, line_end, words};

const UNFIT: Refusal = "the `if` cannot be rewritten where it stands";
const INFERRED: Refusal = "the type of its condition may depend on where it stands";
const LOSES_COMMENT: Refusal = "a comment would lose its place";

/// The new text of a span, unless it is refused.
type Rewrite = Option<(Span, String, Result<(), Refusal>)>;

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
    /// Rewrites the `if` whose keyword starts at `offset`.
    pub(super) fn restructure(&self, offset: usize, kind: Flattening) -> Result<Fix, Refusal> {
        let mut path =
            [vec![self.function], self.body.path_to(Span::new(offset, offset + 1))].concat();
        let site = path.pop().filter(|node| node.kind() == "if_statement").and_then(|node| {
            let (condition, then) = (node.field("condition")?, node.field("consequence")?);
            let (otherwise, indent) = (node.field("alternative"), self.layout.indent_at(offset));
            Some(Site { node, path: &path, condition, then, otherwise, indent })
        });
        let site = site.ok_or(UNFIT)?;
        let in_block = site.path.last().is_some_and(|&parent| holds_statements(parent));
        let rewrite = match kind {
            Flattening::MergeIfs => self.merge(site),
            _ if !in_block => None,
            Flattening::DropElse => self.drop_else(site),
            Flattening::Guard | Flattening::Continue => self.guard(site),
        };
        let (replaced, text, verdict) = rewrite.ok_or(UNFIT)?;
        verdict.and_then(|()| self.in_place(replaced, text))
    }

    /// `if (c) { work }` as `if (!c) jump; work`.
    fn guard(&self, site: Site<'s, '_>) -> Rewrite {
        let [.., owner, parent] = site.path else { return None };
        let siblings = parent.children();
        let after = &siblings[siblings.iter().position(|it| *it == site.node)? + 1..];
        let mut replaced = site.node.span();
        let exit = match (site.otherwise, after) {
            (None, []) if is_loop(*owner) => {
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
                let jump = self.layout.with_comments(jump.span());
                replaced = replaced.to(jump);
                let inner = [site.indent, self.layout.unit].concat();
                self.layout.single_statement_body(
                    &self.layout.shifted(jump, site.indent, &inner),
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
        let negated = self.negated(site.condition);
        let text = format!("{keyword}({negated}){exit}{}", self.hoisted(site.then, site.indent));
        let negations = |text: &str| {
            text.matches("!(").count().saturating_sub(text.matches("instanceof").count())
        };
        let verdict = if self.may_infer_its_type(site.condition) {
            Err(INFERRED)
        } else if negations(&negated) > negations(self.source(site.condition.span())) {
            Err("its condition has no plain opposite that is sure to be right, as with NaN")
        } else {
            self.check_hoisting(site, site.then)
        };
        Some((replaced, text, verdict))
    }

    /// Drops each `else` that follows a branch which cannot end normally.
    fn drop_else(&self, site: Site<'s, '_>) -> Rewrite {
        let (mut text, mut node) = (String::new(), site.node);
        while node.kind() == "if_statement"
            && let (Some(then), Some(otherwise)) =
                (node.field("consequence"), node.field("alternative"))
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
        Some((site.node.span(), text, self.check_hoisting(site, node)))
    }

    /// `if (a) { if (b) work }` as `if (a && b) work`.
    fn merge(&self, site: Site<'s, '_>) -> Rewrite {
        let inner = match site.then.children().as_slice() {
            [only] if site.then.kind() == "block" => *only,
            _ => site.then,
        };
        if site.otherwise.is_some()
            || inner.kind() != "if_statement"
            || inner.field("alternative").is_some()
        {
            return None;
        }
        let (second, inner_indent) =
            (inner.field("condition")?, self.layout.indent_at(inner.span().start));
        let operand = |condition: Node, from: &str| {
            let bare = condition.without_parentheses();
            let is_loose = logic_of(bare) == Some(Logic::Or)
                || matches!(bare.kind(), "ternary_expression" | "assignment_expression");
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
        let bound = |condition: Node| self.patterns_in(condition.span());
        let verdict = if self.may_infer_its_type(site.condition) || self.may_infer_its_type(second)
        {
            Err(INFERRED)
        } else if bound(site.condition).any(|name| bound(second).any(|other| other == name)) {
            Err("a pattern variable would be declared twice")
        } else if self
            .layout
            .comments_in(Span::new(inner.span().end, site.node.span().end))
            .next()
            .is_some()
        {
            Err(LOSES_COMMENT)
        } else {
            Ok(())
        };
        Some((site.node.span(), text, verdict))
    }

    pub(super) fn patterns_in(&self, span: Span) -> impl Iterator<Item = &'s str> {
        let patterns = self.facts.locals.iter().filter(|it| it.kind == LocalKind::Pattern);
        patterns.filter(move |it| span.contains(it.declarator.span())).map(|it| it.name)
    }

    fn may_return(&self) -> bool {
        matches!(
            self.function.kind(),
            "method_declaration" | "constructor_declaration" | "lambda_expression"
        )
    }

    /// The statements of `body` on a new line at `indent`.
    pub(super) fn hoisted(&self, body: Node, indent: &str) -> String {
        let contents = self.layout.contents(body);
        let first = if body.kind() == "block" { body.first_child().unwrap_or(body) } else { body };
        let text = self.layout.shifted(contents, self.layout.indent_at(first.span().start), indent);
        if text.is_empty() { text } else { [self.layout.newline, indent, &text].concat() }
    }

    /// Refuses if what comes into a wider scope must not, as a name that is used there already.
    fn check_hoisting(&self, site: Site<'s, '_>, hoisted: Node) -> Result<(), Refusal> {
        let scope = site
            .path
            .iter()
            .rfind(|it| it.kind() != "switch_block_statement_group")
            .ok_or(UNFIT)?;
        let later: Vec<&str> =
            words(self.source(Span::new(site.node.span().end, scope.span().end))).collect();
        let statements = if hoisted.kind() == "block" { hoisted.children() } else { Vec::new() };
        self.check_cleanup(&statements, later.is_empty())?;
        let declarations = statements.into_iter().flat_map(|statement| match statement.kind() {
            "local_variable_declaration" => statement.children(),
            kind if declares_type(kind) => vec![statement],
            _ => Vec::new(),
        });
        let mut names =
            declarations.map(|it| it.field_text("name")).chain(self.patterns_in(site.node.span()));
        if names.any(|name| later.contains(&name)) {
            Err("a name would clash with a later one")
        } else {
            Ok(())
        }
    }

    /// Puts `text` at `replaced`, unless a comment would be lost or end up on other code.
    pub(super) fn in_place(&self, replaced: Span, mut text: String) -> Result<Fix, Refusal> {
        let loses_comment = self.layout.comments_in(replaced).any(|comment| {
            let first_line = comment.lines().next().unwrap_or(comment);
            text.matches(first_line).count() < self.source(replaced).matches(first_line).count()
        });
        // Code after the `if` on the same line must not end up inside a line comment.
        let rest_of_line =
            Span::new(replaced.end, line_end(self.subject.member_text, replaced.end));
        if text.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains("//"))
            && !self.source(rest_of_line).trim().is_empty()
        {
            text += &[self.layout.newline, self.layout.indent_at(replaced.start)].concat();
        }
        if loses_comment || self.layout.with_comments(replaced).end > replaced.end {
            return Err(LOSES_COMMENT);
        }
        if self.facts.unreliable {
            return Err("its control flow is not understood");
        }
        // Code may stay between a pair of markers, but a rewrite must not straddle one.
        if self.layout.comments_in(replaced).next().is_some() {
            with_whole_pairs(&self.layout, replaced)?;
        }
        Ok(Fix::replacing(replaced, text))
    }
}
