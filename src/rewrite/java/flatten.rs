//! Which rewrites of an `if` Java allows.

use super::locals::LocalKind;
use super::refactorer::Refactorer;
use crate::flow::Stmt;
use crate::language::Node;
use crate::language::java::declares_type;
use crate::rewrite::hoisting::check_repeated_exit;
use crate::rewrite::plan::{Exit, Form, Restructure};
use crate::rewrite::refusal::Refusal;
use crate::text::{Span, words};

impl<'s> Refactorer<'s> {
    pub(super) fn check_flattening(&self, plan: &Restructure) -> Result<(), Refusal> {
        if self.facts.unreliable {
            return Err(Refusal::UnknownFlow);
        }
        let mut conditions = plan.clauses().iter().filter_map(|it| self.node_at(it.condition.span));
        let keeps_conditions = matches!(plan.form, Form::DropElse { .. });
        if !keeps_conditions && conditions.any(|condition| self.may_infer_its_type(condition)) {
            return Err(Refusal::InferredCondition);
        }
        if let Form::Merge(pair) = &plan.form {
            let [outer, inner] = [&pair[0], &pair[1]].map(|clause| clause.condition.span);
            let is_declared_twice = self
                .patterns_in(outer)
                .any(|name| self.patterns_in(inner).any(|other| other == name));
            return if is_declared_twice { Err(Refusal::PatternDeclaredTwice) } else { Ok(()) };
        }
        self.check_reachability(plan)?;
        check_repeated_exit(self.code, plan)?;
        self.check_hoisting(plan)
    }

    pub(super) fn patterns_in(&self, span: Span) -> impl Iterator<Item = &'s str> {
        let patterns = self.facts.locals.iter().filter(|local| local.kind == LocalKind::Pattern);
        patterns.filter(move |local| span.contains(local.declarator.span())).map(|local| local.name)
    }

    /// A statement after an endless loop does not compile, though one after an `if` around it does.
    fn check_reachability(&self, plan: &Restructure) -> Result<(), Refusal> {
        let Form::Guard(guard) = &plan.form else { return Ok(()) };
        let is_endless = |body: &Stmt| {
            self.code.jumps.completes(body)
                && self.node_at(body.span).is_some_and(|it| !self.facts.completes(it))
        };
        let is_followed = matches!(guard.exit, Some(Exit::Repeated(_))) && is_endless(&guard.work);
        if is_followed || guard.exit.is_some() && guard.branch.as_ref().is_some_and(is_endless) {
            return Err(Refusal::MaybeEndless);
        }
        Ok(())
    }

    /// Refuses if what comes into a wider scope must not, as a name that is used there already.
    fn check_hoisting(&self, plan: &Restructure) -> Result<(), Refusal> {
        let path = self.code.path_to(plan.site);
        let is_scope = |node: &&Node| {
            node.span() != plan.site && node.kind() != "switch_block_statement_group"
        };
        let scope = path.iter().rfind(is_scope).ok_or(Refusal::UnfitPlace)?;
        let later: Vec<&str> =
            words(self.source(Span::new(plan.site.end, scope.span().end))).collect();
        let hoisted = plan.hoisted().and_then(|body| self.node_at(body.span));
        let statements =
            hoisted.filter(|node| node.kind() == "block").map(Node::children).unwrap_or_default();
        self.check_cleanup(&statements, later.is_empty())?;
        let declarations = statements.into_iter().flat_map(|statement| match statement.kind() {
            "local_variable_declaration" => statement.children(),
            kind if declares_type(kind) => vec![statement],
            _ => Vec::new(),
        });
        let mut names =
            declarations.map(|it| it.field_text("name")).chain(self.patterns_in(plan.site));
        if names.any(|name| later.contains(&name)) { Err(Refusal::NameClash) } else { Ok(()) }
    }
}
