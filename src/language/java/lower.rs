//! One function's syntax to [`flow`](crate::flow).

use super::syntax::{Field, Kind, Node};
use crate::flow::{
    Arm, Clause, Expr, ExprKind, If, Jump, JumpKind, Keyword, Logic, Loop, Step, Stmt, StmtKind,
    Switch, Try,
};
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
            Kind::Block | Kind::ConstructorBody if !node.may_branch_inside() => {
                Ok(Stmt::simple(span))
            }
            Kind::Block | Kind::ConstructorBody => self.statement(node),
            _ => Ok(Stmt { span, kind: StmtKind::Value(self.expression(node)?) }),
        }
    }

    fn statement(&mut self, node: Node<'s>) -> Lowered<Stmt> {
        let kind = match node.kind() {
            // Brackets have a limit of their own, so a block does not count as a level.
            Kind::Block | Kind::ConstructorBody => {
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
            Kind::IfStatement => StmtKind::If(self.if_chain(node)?),
            Kind::WhileStatement => self.repeat(node, "while")?,
            Kind::DoStatement => self.repeat(node, "do")?,
            Kind::ForStatement | Kind::EnhancedForStatement => self.repeat(node, "for")?,
            Kind::TryStatement | Kind::TryWithResourcesStatement => self.attempt(node)?,
            Kind::SwitchExpression => StmtKind::Switch(self.switch(node, false)?),
            Kind::ReturnStatement => self.jump(node, JumpKind::Return)?,
            Kind::ThrowStatement => self.jump(node, JumpKind::Throw)?,
            Kind::BreakStatement => self.jump(node, JumpKind::Break)?,
            Kind::ContinueStatement => self.jump(node, JumpKind::Continue)?,
            Kind::YieldStatement => self.jump(node, JumpKind::Yield)?,
            Kind::SynchronizedStatement => {
                let lock = self.required(node, node.first_child())?;
                let lock = self.step(node.span().to(lock.span()), &[lock])?;
                StmtKind::Locked(lock, Box::new(self.statement_in(node, Field::Body)?))
            }
            Kind::LabeledStatement => {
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
            Kind::ExpressionStatement if node.text().starts_with("switch") => {
                match node.first_child().filter(|child| child.kind() == Kind::SwitchExpression) {
                    Some(switch) => StmtKind::Switch(self.switch(switch, false)?),
                    None => StmtKind::Simple(self.branches(&[node])?),
                }
            }
            Kind::Other if node.text() == ";" => StmtKind::Block(Vec::new()),
            _ => StmtKind::Simple(self.branches(&[node])?),
        })
    }

    fn if_chain(&mut self, mut node: Node<'s>) -> Lowered<If> {
        let mut clauses = Vec::new();
        loop {
            clauses.push(Clause {
                keyword: self.keyword(node, "if"),
                condition: self.expression_in(node, Field::Condition)?,
                body: self.statement_in(node, Field::Consequence)?,
                is_routine: false,
            });
            let otherwise = match node.field(Field::Alternative) {
                Some(next) if next.kind() == Kind::IfStatement => {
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
        let body = self.required(node, node.field(Field::Body))?;
        let (mut setup, mut update) = (None, None);
        let if_branching = |step: Option<Step>| step.filter(|step| !step.branches.is_empty());
        if node.kind() == Kind::ForStatement {
            setup = self.optional_step(&node.fields(Field::Init))?;
            update = if_branching(self.optional_step(&node.fields(Field::Update))?);
        } else if let Some(iterated) = node.field(Field::Value) {
            setup = if_branching(self.optional_step(&[iterated])?);
        }
        let condition = match node.field(Field::Condition) {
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
        let resources = node.field(Field::Resources);
        let head = resources.map_or(node.opening("try"), |it| node.span().to(it.span()));
        let mut attempt = Try {
            keyword: self.keyword(node, "try"),
            head: self.step(head, resources.as_slice())?,
            body: self.statement_in(node, Field::Body)?,
            catches: Vec::new(),
            finally: None,
        };
        for clause in node.children() {
            if clause.kind() == Kind::CatchClause {
                let body = self.statement_in(clause, Field::Body)?;
                attempt.catches.push((self.keyword(clause, "catch"), body));
            } else if clause.kind() == Kind::FinallyClause {
                attempt.finally =
                    Some(self.statement(self.required(clause, clause.first_child())?)?);
            }
        }
        Ok(StmtKind::Try(Box::new(attempt)))
    }

    fn switch(&mut self, node: Node<'s>, is_expression: bool) -> Lowered<Box<Switch>> {
        let selector = self.required(node, node.field(Field::Condition))?;
        let mut switch = Box::new(Switch {
            keyword: self.keyword(node, "switch"),
            selector: self.step(node.span().to(selector.span()), &[selector])?,
            arms: Vec::new(),
            exhaustive: is_expression,
            left_by: Some(if is_expression { JumpKind::Yield } else { JumpKind::Break }),
        });
        let groups = self.required(node, node.field(Field::Body))?.children();
        let (mut keywords, mut guard) = (Vec::new(), None);
        for (index, &group) in groups.iter().enumerate() {
            let children = group.children();
            let labels = children.iter().take_while(|it| it.kind() == Kind::SwitchLabel).count();
            for &label in &children[..labels] {
                let word = if label.text().starts_with("case") { "case" } else { "default" };
                keywords.push(self.keyword(label, word));
                switch.exhaustive |= is_default(label);
                if let Some(when) = label.child_of_kind(Kind::Guard) {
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
                falls_through: group.kind() != Kind::SwitchRule,
            });
        }
        Ok(switch)
    }

    fn arm_body(&mut self, group: Node<'s>, body: &[Node<'s>], gives_value: bool) -> Lowered<Stmt> {
        match (group.kind(), body) {
            (Kind::SwitchRule, &[only])
                if gives_value && only.kind() == Kind::ExpressionStatement =>
            {
                let value = self.expression(self.required(only, only.first_child())?)?;
                Ok(Stmt { span: self.span(only), kind: StmtKind::Value(value) })
            }
            (Kind::SwitchRule, &[only]) => self.statement(only),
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
                operands.push(self.expression_in(left, Field::Right)?);
                left = self.required(left, left.field(Field::Left))?;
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
            Kind::UnaryExpression if node.text().starts_with('!') => {
                ExprKind::Not(Box::new(self.expression_in(node, Field::Operand)?))
            }
            Kind::TernaryExpression => ExprKind::Choice(Box::new([
                self.expression_in(node, Field::Condition)?,
                self.expression_in(node, Field::Consequence)?,
                self.expression_in(node, Field::Alternative)?,
            ])),
            Kind::SwitchExpression => ExprKind::Switch(self.switch(node, true)?),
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
                Kind::Modifiers | Kind::TypeArguments => {}
                Kind::LambdaExpression | Kind::ClassBody => self.nested.push(node),
                kind if kind.declares_type() => self.nested.push(node),
                Kind::TernaryExpression | Kind::SwitchExpression => {
                    found.push(self.expression(node)?)
                }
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

    fn statement_in(&mut self, node: Node<'s>, field: Field) -> Lowered<Stmt> {
        self.statement(self.required(node, node.field(field))?)
    }

    fn expression_in(&mut self, node: Node<'s>, field: Field) -> Lowered<Expr> {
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
    match (node.kind() == Kind::BinaryExpression).then(|| node.field_text(Field::Operator))? {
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
