//! One function's syntax to [`flow`](crate::flow).

use super::syntax::Node;
use crate::flow::{
    Arm, Clause, Expr, ExprKind, If, Jump, JumpKind, Keyword, Logic, Loop, Step, Stmt, StmtKind,
    Switch, Try,
};
use crate::language::java::syntax::declares_type;
use crate::limits;
use crate::outline::{Cause, Problem};
use crate::text::Span;

type Lowered<T> = Result<T, Problem>;

pub struct Lowering<'s> {
    origin: usize,
    depth: usize,
    /// The lambdas and classes met, which are no part of this function.
    pub nested: Vec<Node<'s>>,
}

impl<'s> Lowering<'s> {
    pub fn new(origin: usize) -> Self {
        Lowering { origin, depth: 0, nested: Vec::new() }
    }

    /// Lowers a block, or an expression that stands as a body.
    pub fn body(&mut self, node: Node<'s>) -> Lowered<Stmt> {
        let span = self.span(node);
        match node.kind() {
            "block" | "constructor_body" if !node.may_branch_inside() => Ok(Stmt::simple(span)),
            "block" | "constructor_body" => self.statement(node),
            _ => Ok(Stmt { span, kind: StmtKind::Value(self.expression(node)?) }),
        }
    }

    fn statement(&mut self, node: Node<'s>) -> Lowered<Stmt> {
        let kind = match node.kind() {
            // Brackets have a limit of their own, so a block does not count as a level.
            "block" | "constructor_body" => {
                StmtKind::Block(limits::recurse(|| self.statements(&node.children()))?)
            }
            _ => self.deeper(node, |this| this.statement_kind(node))?,
        };
        Ok(Stmt { span: self.span(node), kind })
    }

    fn statements(&mut self, nodes: &[Node<'s>]) -> Lowered<Vec<Stmt>> {
        nodes.iter().map(|&node| self.statement(node)).collect()
    }

    fn statement_kind(&mut self, node: Node<'s>) -> Lowered<StmtKind> {
        Ok(match node.kind() {
            "if_statement" => StmtKind::If(self.if_chain(node)?),
            "while_statement" => self.repeat(node, "while")?,
            "do_statement" => self.repeat(node, "do")?,
            "for_statement" | "enhanced_for_statement" => self.repeat(node, "for")?,
            "try_statement" | "try_with_resources_statement" => self.attempt(node)?,
            "switch_expression" => StmtKind::Switch(self.switch(node, false)?),
            "return_statement" => self.jump(node, JumpKind::Return)?,
            "throw_statement" => self.jump(node, JumpKind::Throw)?,
            "break_statement" => self.jump(node, JumpKind::Break)?,
            "continue_statement" => self.jump(node, JumpKind::Continue)?,
            "yield_statement" => self.jump(node, JumpKind::Yield)?,
            "synchronized_statement" => {
                let lock = self.required(node, node.first_child())?;
                let lock = self.step(node.span().to(lock.span()), &[lock])?;
                StmtKind::Locked(lock, Box::new(self.statement_in(node, "body")?))
            }
            "labeled_statement" => {
                let children = node.children();
                let label = self.required(node, children.first().copied())?.text().to_owned();
                let body = Stmt::block(self.span(node), self.statements(&children[1..])?);
                let body = match body.kind {
                    StmtKind::Block(mut only) if only.len() == 1 => only.remove(0),
                    _ => body,
                };
                StmtKind::Labelled(label, Box::new(body))
            }
            // A switch statement with a stray `;` after it.
            "expression_statement" if node.text().starts_with("switch") => {
                match node.first_child().filter(|child| child.kind() == "switch_expression") {
                    Some(switch) => StmtKind::Switch(self.switch(switch, false)?),
                    None => StmtKind::Simple(self.branches(&[node])?),
                }
            }
            _ if node.text() == ";" => StmtKind::Block(Vec::new()),
            _ => StmtKind::Simple(self.branches(&[node])?),
        })
    }

    fn if_chain(&mut self, mut node: Node<'s>) -> Lowered<If> {
        let mut clauses = Vec::new();
        loop {
            clauses.push(Clause {
                keyword: self.keyword(node, "if"),
                condition: self.expression_in(node, "condition")?,
                body: self.statement_in(node, "consequence")?,
                is_routine: false,
            });
            let otherwise = match node.field("alternative") {
                Some(next) if next.kind() == "if_statement" => {
                    node = next;
                    continue;
                }
                Some(otherwise) => Some(Box::new(self.statement(otherwise)?)),
                None => None,
            };
            return Ok(If { clauses, otherwise });
        }
    }

    fn repeat(&mut self, node: Node<'s>, word: &'static str) -> Lowered<StmtKind> {
        let body = self.required(node, node.field("body"))?;
        let (mut setup, mut update) = (None, None);
        let if_branching = |step: Option<Step>| step.filter(|step| !step.branches.is_empty());
        if node.kind() == "for_statement" {
            setup = self.optional_step(&node.fields("init"))?;
            update = if_branching(self.optional_step(&node.fields("update"))?);
        } else if let Some(iterated) = node.field("value") {
            setup = if_branching(self.optional_step(&[iterated])?);
        }
        let condition = match node.field("condition") {
            Some(condition) => self.expression(condition)?,
            None => Expr::plain(Span::new(self.span(node).start, self.span(body).start)),
        };
        let (keyword, body) = (self.keyword(node, word), self.statement(body)?);
        let repeat = Loop {
            keyword,
            body_first: word == "do",
            setup,
            condition,
            update,
            body,
            otherwise: None,
        };
        Ok(StmtKind::Loop(Box::new(repeat)))
    }

    fn attempt(&mut self, node: Node<'s>) -> Lowered<StmtKind> {
        let resources = node.field("resources");
        let head = resources.map_or(node.opening("try"), |it| node.span().to(it.span()));
        let mut attempt = Try {
            keyword: self.keyword(node, "try"),
            head: self.step(head, resources.as_slice())?,
            body: self.statement_in(node, "body")?,
            catches: Vec::new(),
            finally: None,
        };
        for clause in node.children() {
            if clause.kind() == "catch_clause" {
                let body = self.statement_in(clause, "body")?;
                attempt.catches.push((self.keyword(clause, "catch"), body));
            } else if clause.kind() == "finally_clause" {
                attempt.finally =
                    Some(self.statement(self.required(clause, clause.first_child())?)?);
            }
        }
        Ok(StmtKind::Try(Box::new(attempt)))
    }

    fn switch(&mut self, node: Node<'s>, is_expression: bool) -> Lowered<Box<Switch>> {
        let selector = self.required(node, node.field("condition"))?;
        let mut switch = Box::new(Switch {
            keyword: self.keyword(node, "switch"),
            selector: self.step(node.span().to(selector.span()), &[selector])?,
            arms: Vec::new(),
            exhaustive: is_expression,
            left_by: Some(if is_expression { JumpKind::Yield } else { JumpKind::Break }),
        });
        let groups = self.required(node, node.field("body"))?.children();
        let (mut keywords, mut guard) = (Vec::new(), None);
        for (index, &group) in groups.iter().enumerate() {
            let children = group.children();
            let labels = children.iter().take_while(|it| it.kind() == "switch_label").count();
            for &label in &children[..labels] {
                let word = if label.text().starts_with("case") { "case" } else { "default" };
                keywords.push(self.keyword(label, word));
                switch.exhaustive |= is_default(label);
                if let Some(when) = label.child_of_kind("guard") {
                    let condition = self.expression(self.required(when, when.first_child())?)?;
                    guard = Some((self.keyword(when, "when"), condition));
                }
            }
            // Stacked labels are groups without statements.
            if group.text().ends_with(':') && guard.is_none() && index + 1 < groups.len() {
                continue;
            }
            switch.arms.push(Arm {
                keywords: std::mem::take(&mut keywords),
                guard: guard.take(),
                body: self.arm_body(group, &children[labels..], is_expression)?,
                falls_through: group.kind() != "switch_rule",
            });
        }
        Ok(switch)
    }

    fn arm_body(&mut self, group: Node<'s>, body: &[Node<'s>], gives_value: bool) -> Lowered<Stmt> {
        match (group.kind(), body) {
            ("switch_rule", &[only]) if gives_value && only.kind() == "expression_statement" => {
                let value = self.expression(self.required(only, only.first_child())?)?;
                Ok(Stmt { span: self.span(only), kind: StmtKind::Value(value) })
            }
            ("switch_rule", &[only]) => self.statement(only),
            _ => Ok(Stmt::block(self.span(group), self.statements(body)?)),
        }
    }

    fn jump(&mut self, node: Node<'s>, kind: JumpKind) -> Lowered<StmtKind> {
        let labelled = matches!(kind, JumpKind::Break | JumpKind::Continue);
        let label = labelled.then(|| node.first_child()).flatten().map(|it| it.text().to_owned());
        let has_value = !labelled && node.first_child().is_some();
        Ok(StmtKind::Jump(Jump { kind, label, has_value, branches: self.branches(&[node])? }))
    }

    fn expression(&mut self, node: Node<'s>) -> Lowered<Expr> {
        let node = node.without_parentheses();
        let span = self.span(node);
        if !node.may_branch() {
            return Ok(Expr::plain(span));
        }
        Ok(Expr { span, kind: self.deeper(node, |this| this.expression_kind(node))? })
    }

    fn expression_kind(&mut self, node: Node<'s>) -> Lowered<ExprKind> {
        if let Some(logic) = logic_of(node) {
            let (mut operands, mut left) = (Vec::new(), node);
            while logic_of(left) == Some(logic) {
                operands.push(self.expression_in(left, "right")?);
                left = self.required(left, left.field("left"))?;
            }
            operands.push(self.expression(left)?);
            operands.reverse();
            return Ok(ExprKind::Logic(
                logic,
                if logic == Logic::And { "&&" } else { "||" },
                operands,
            ));
        }
        Ok(match node.kind() {
            "unary_expression" if node.text().starts_with('!') => {
                ExprKind::Not(Box::new(self.expression_in(node, "operand")?))
            }
            "ternary_expression" => ExprKind::Choice(Box::new([
                self.expression_in(node, "condition")?,
                self.expression_in(node, "consequence")?,
                self.expression_in(node, "alternative")?,
            ])),
            "switch_expression" => ExprKind::Switch(self.switch(node, true)?),
            _ => ExprKind::Plain(self.branches(&[node])?),
        })
    }

    /// The outermost expressions that branch in `nodes`, left to right. Keeps its own stack,
    /// because a concatenation or a chain of calls is as deep as it is long.
    fn branches(&mut self, nodes: &[Node<'s>]) -> Lowered<Vec<Expr>> {
        let mut found = Vec::new();
        let mut pending: Vec<Node> =
            nodes.iter().rev().copied().filter(|it| it.may_branch()).collect();
        while let Some(node) = pending.pop() {
            match node.kind() {
                "modifiers" | "type_arguments" => {}
                "lambda_expression" | "class_body" => self.nested.push(node),
                kind if declares_type(kind) => self.nested.push(node),
                "ternary_expression" | "switch_expression" => found.push(self.expression(node)?),
                _ if logic_of(node).is_some() => found.push(self.expression(node)?),
                _ => pending.extend(node.children().into_iter().rev().filter(|it| it.may_branch())),
            }
        }
        Ok(found)
    }

    fn step(&mut self, span: Span, nodes: &[Node<'s>]) -> Lowered<Step> {
        Ok(Step { span: span.relative_to(self.origin), branches: self.branches(nodes)? })
    }

    fn optional_step(&mut self, nodes: &[Node<'s>]) -> Lowered<Option<Step>> {
        let span =
            nodes.first().zip(nodes.last()).map(|(first, last)| first.span().to(last.span()));
        span.map(|span| self.step(span, nodes)).transpose()
    }

    fn statement_in(&mut self, node: Node<'s>, field: &str) -> Lowered<Stmt> {
        self.statement(self.required(node, node.field(field))?)
    }

    fn expression_in(&mut self, node: Node<'s>, field: &str) -> Lowered<Expr> {
        self.expression(self.required(node, node.field(field))?)
    }

    fn deeper<T>(&mut self, node: Node, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.depth >= limits::NESTING {
            return Err(Problem { offset: self.span(node).start, cause: Cause::TooDeep });
        }
        self.depth += 1;
        let lowered = limits::recurse(|| lower(self));
        self.depth -= 1;
        lowered
    }

    fn required(&self, parent: Node, child: Option<Node<'s>>) -> Lowered<Node<'s>> {
        child.ok_or_else(|| Problem { offset: self.span(parent).start, cause: Cause::Syntax })
    }

    fn keyword(&self, node: Node, word: &'static str) -> Keyword {
        Keyword { span: node.opening(word).relative_to(self.origin), word }
    }

    fn span(&self, node: Node) -> Span {
        node.span().relative_to(self.origin)
    }
}

pub fn logic_of(node: Node) -> Option<Logic> {
    match (node.kind() == "binary_expression").then(|| node.field_text("operator"))? {
        "&&" => Some(Logic::And),
        "||" => Some(Logic::Or),
        _ => None,
    }
}

/// In `case null, default` the grammar takes `default` for a name.
pub fn is_default(label: Node) -> bool {
    let text = label.text();
    text == "default"
        || text.ends_with("default") && label.children().iter().any(|it| it.text() == "default")
}
