//! The constructs that several languages have, from their parts.

use super::dialect::Construct;
use super::lowering::{Lowered, Lowering, Recognized};
use crate::flow::{
    Arm, Clause, Expr, ExprKind, If, Jump, JumpKind, Keyword, Logic, Loop, Part, Stmt, StmtKind,
    Switch, Try,
};
use crate::language::syntax::Node;
use crate::text::Span;

/// One label of a switch with colons, and the statements up to the next.
pub struct Case<'t> {
    pub node: Node<'t>,
    /// Whether its pattern matches any value, whatever its guard then says.
    pub takes_all: bool,
    pub guard: Option<(Keyword, Expr)>,
    pub body: Vec<Node<'t>>,
}

impl<'t> Lowering<'t> {
    pub fn sequence(&mut self, nodes: &[Node<'t>]) -> Recognized<'t> {
        Ok(Some(Construct::Stmt(StmtKind::Block(self.statements(nodes)?))))
    }

    /// An `if` with each `else if`, which are nodes of the same kind. `inside` gives what an
    /// `alternative` holds: the next `if`, or else the last body.
    pub fn if_chain(
        &mut self,
        mut node: Node<'t>,
        inside: impl Fn(Node<'t>) -> Option<Node<'t>>,
    ) -> Lowered<If> {
        let mut clauses = Vec::new();
        let kind = node.kind();
        let gives_value = self.gives_value;
        let arm = |this: &mut Self, node: Node<'t>| {
            this.gives_value = gives_value;
            this.arm(node)
        };
        loop {
            let next = node.field("alternative").and_then(&inside);
            let condition = self.expression_in(node, "condition")?;
            let body = node
                .field("consequence")
                .map_or(Ok(Stmt::block(Span::at(condition.span.end), Vec::new())), |it| {
                    arm(self, it)
                })?;
            clauses.push(Clause::new(self.keyword(node, "if"), condition, body));
            match next {
                Some(next) if next.kind() == kind => node = next,
                _ => {
                    return Ok(If {
                        clauses,
                        otherwise: next.map(|it| arm(self, it)).transpose()?.map(Box::new),
                    });
                }
            }
        }
    }

    /// The body of a branch. Where the construct gives a value, it reads as if it assigned that.
    pub fn arm(&mut self, node: Node<'t>) -> Lowered<Stmt> {
        let Stmt { span, kind } =
            if self.gives_value { self.value(node)? } else { self.statement(node)? };
        Ok(Stmt {
            span,
            kind: if let StmtKind::Value(value) = kind {
                StmtKind::Simple(vec![value])
            } else {
                kind
            },
        })
    }

    /// A loop with a test, or with one node in its place where `condition` is `None`.
    pub fn repeat(
        &mut self,
        node: Node<'t>,
        word: &'static str,
        condition: Option<Node<'t>>,
        body: Option<Node<'t>>,
    ) -> Lowered<Loop> {
        let keyword = self.keyword(node, word);
        let header = Span::new(
            keyword.span.start,
            self.place(body.map_or(Span::at(node.span().end), Node::span)).start,
        );
        Ok(Loop {
            keyword,
            body_first: word == "do",
            setup: None,
            condition: condition.map_or(Ok(Expr::plain(header)), |it| self.expression(it))?,
            update: None,
            body: body.map_or(Ok(Stmt::block(Span::at(header.end), Vec::new())), |it| {
                self.statement(it)
            })?,
            otherwise: None,
        })
    }

    /// A loop over what `iterated` gives, which has a node only if it branches.
    pub fn each(
        &mut self,
        node: Node<'t>,
        word: &'static str,
        iterated: &[Node<'t>],
        body: Option<Node<'t>>,
    ) -> Lowered<Loop> {
        let setup = self.optional_step(iterated)?.filter(|step| !step.branches.is_empty());
        Ok(Loop { setup, ..self.repeat(node, word, None, body)? })
    }

    /// `for (setup; condition; update)`.
    pub fn counted(
        &mut self,
        node: Node<'t>,
        setup: &[Node<'t>],
        condition: Option<Node<'t>>,
        update: &[Node<'t>],
    ) -> Lowered<Loop> {
        let setup = self.optional_step(setup)?;
        let update = self.optional_step(update)?.filter(|step| !step.branches.is_empty());
        Ok(Loop { setup, update, ..self.repeat(node, "for", condition, node.field("body"))? })
    }

    /// A switch that has no arm yet, and that no jump leaves.
    pub fn switch(
        &mut self,
        node: Node<'t>,
        word: &'static str,
        selector: &[Node<'t>],
    ) -> Lowered<Switch> {
        let keyword = self.keyword(node, word);
        let span = node.span().to(selector.last().map_or(node.head(), |it| it.span()));
        Ok(Switch {
            keyword,
            selector: self.step(span, selector)?,
            arms: Vec::new(),
            exhaustive: false,
            left_by: None,
        })
    }

    /// A switch whose arms fall through until a `break`. Labels without statements share the next arm.
    pub fn falling_switch(&mut self, mut switch: Switch, cases: Vec<Case<'t>>) -> Lowered<Switch> {
        let mut keywords = Vec::new();
        let count = cases.len();
        for (index, Case { node, takes_all, guard, body }) in cases.into_iter().enumerate() {
            keywords.push(self.keyword(
                node,
                if node.text().starts_with("default") { "default" } else { "case" },
            ));
            switch.exhaustive |= takes_all && guard.is_none();
            if !body.is_empty() || guard.is_some() || index + 1 == count {
                let keywords = std::mem::take(&mut keywords);
                switch.arms.push(Arm {
                    keywords,
                    takes_all,
                    guard,
                    body: self.block(node, &body)?,
                    falls_through: true,
                });
            }
        }
        Ok(Switch { left_by: Some(JumpKind::Break), ..switch })
    }

    /// The guard of an arm. `holder` has the keyword `word`, and the condition.
    pub fn guard(
        &mut self,
        word: &'static str,
        holder: Option<Node<'t>>,
    ) -> Lowered<Option<(Keyword, Expr)>> {
        let Some(holder) = holder else { return Ok(None) };
        let condition =
            self.required(holder, holder.field("condition").or(holder.first_child()))?;
        Ok(Some((self.keyword(holder, word), self.expression(condition)?)))
    }

    /// A `try` with neither an `else` nor a `finally`.
    pub fn attempt(
        &mut self,
        node: Node<'t>,
        body: Stmt,
        catches: Vec<(Keyword, Stmt)>,
    ) -> Lowered<Try> {
        let resources = node.field("resources");
        let head = node.head().to(resources.map_or(node.head(), Node::span));
        let head = self.step(head, resources.as_slice())?;
        Ok(Try {
            keyword: self.keyword(node, "try"),
            head,
            body,
            catches,
            otherwise: None,
            finally: None,
        })
    }

    /// `with`, `using`, `lock` and the like: one node for all that stands before `body`.
    pub fn locked(&mut self, node: Node<'t>, body: Option<Node<'t>>) -> Recognized<'t> {
        let body = self.required(node, body)?;
        let held: Vec<Node> = node.children().into_iter().filter(|it| *it != body).collect();
        let lock =
            self.step(node.span().to(held.last().map_or(node.head(), |it| it.span())), &held)?;
        Ok(Some(Construct::Stmt(StmtKind::Locked(lock, Box::new(self.statement(body)?)))))
    }

    pub fn labelled(
        &mut self,
        label: &str,
        node: Node<'t>,
        body: Option<Node<'t>>,
    ) -> Recognized<'t> {
        let body =
            body.map_or(Ok(Stmt::block(self.span(node), Vec::new())), |it| self.statement(it))?;
        Ok(Some(Construct::Stmt(StmtKind::Labelled(label.to_owned(), Box::new(body)))))
    }

    pub fn jump(
        &mut self,
        kind: JumpKind,
        label: Option<&str>,
        value: &[Node<'t>],
    ) -> Recognized<'t> {
        let jump = Jump {
            label: label.map(str::to_owned),
            has_value: !value.is_empty(),
            branches: self.branches(value)?,
            ..Jump::bare(kind)
        };
        Ok(Some(Construct::Stmt(StmtKind::Jump(jump))))
    }

    pub fn negation(&mut self, operand: Option<Node<'t>>) -> Recognized<'t> {
        operand
            .map(|it| Ok(Construct::Expr(ExprKind::Not(Box::new(self.expression(it)?)))))
            .transpose()
    }

    /// `a ? b : c`.
    pub fn conditional(&mut self, node: Node<'t>) -> Recognized<'t> {
        self.choice(
            node,
            ["condition", "consequence", "alternative"].map(|field| node.field(field)),
        )
    }

    pub fn choice(&mut self, node: Node<'t>, parts: [Option<Node<'t>>; 3]) -> Recognized<'t> {
        let [condition, first, second] =
            parts.map(|it| self.required(node, it).and_then(|it| self.expression(it)));
        Ok(Some(Construct::Expr(ExprKind::Choice(Box::new([condition?, first?, second?])))))
    }

    /// A chain of one short-circuit operator. `operands` takes apart a node that is a link of it.
    /// With a jump as the last operand, it is a guard.
    pub fn logic(
        &mut self,
        node: Node<'t>,
        logic: Logic,
        word: &'static str,
        operands: impl Fn(Node<'t>) -> Option<[Node<'t>; 2]>,
    ) -> Recognized<'t> {
        let mut nodes = Vec::new();
        let mut pending = vec![node];
        while let Some(link) = pending.pop() {
            match operands(link) {
                Some([left, right]) => pending.extend([right, left]),
                None if link == node => return Ok(None),
                None => nodes.push(link),
            }
        }
        let mut operands: Vec<Expr> =
            nodes.into_iter().map(|it| self.expression(it)).collect::<Lowered<_>>()?;
        let is_jump = |it: &mut Expr| matches!(&it.kind, ExprKind::Stmt(it) if matches!(it.kind, StmtKind::Jump(_)));
        let Some(Expr { kind: ExprKind::Stmt(jump), .. }) = operands.pop_if(is_jump) else {
            let is_default =
                matches!(word, "??" | "?:") && !operands.iter().any(|it| Part::Expr(it).decides());
            let (span, kind) = (self.span(node), ExprKind::Logic(logic, word, operands));
            return Ok(Some(Construct::Expr(if is_default {
                ExprKind::Routine(Box::new(Expr { span, kind }))
            } else {
                kind
            })));
        };
        let span = Span::new(self.span(node).start, operands.last().map_or(0, |it| it.span.end));
        let tested = if operands.len() == 1 {
            operands.remove(0)
        } else {
            Expr { span, kind: ExprKind::Logic(logic, word, operands) }
        };
        let keyword = Keyword { span: Span::at(span.end), word };
        Ok(Some(Construct::Stmt(if logic == Logic::Or {
            unless(keyword, tested, *jump)
        } else {
            when(keyword, tested, *jump)
        })))
    }

    /// `&&`, `||` or `??` in a node with the fields `left`, `operator` and `right`, or the same before `=`.
    pub fn binary(&mut self, node: Node<'t>) -> Recognized<'t> {
        let operator = node.operator();
        let (logic, word) = match operator.trim_end_matches('=') {
            "&&" => (Logic::And, "&&"),
            "and" => (Logic::And, "and"),
            "||" => (Logic::Or, "||"),
            "or" => (Logic::Or, "or"),
            "??" => (Logic::Or, "??"),
            _ => return Ok(None),
        };
        self.logic(node, logic, word, |it| {
            (it.kind() == node.kind() && it.operator() == operator)
                .then(|| Some([it.field("left")?, it.field("right")?]))?
        })
    }

    fn optional_step(&mut self, nodes: &[Node<'t>]) -> Lowered<Option<crate::flow::Step>> {
        let span =
            nodes.first().zip(nodes.last()).map(|(first, last)| first.span().to(last.span()));
        span.map(|span| self.step(span, nodes)).transpose()
    }
}

/// `if (condition) body`.
pub fn when(keyword: Keyword, condition: Expr, body: Stmt) -> StmtKind {
    StmtKind::If(If { clauses: vec![Clause::new(keyword, condition, body)], otherwise: None })
}

/// `if (!condition) body`.
pub fn unless(keyword: Keyword, condition: Expr, body: Stmt) -> StmtKind {
    when(keyword, Expr { span: condition.span, kind: ExprKind::Not(Box::new(condition)) }, body)
}

impl From<If> for Construct<'_> {
    fn from(chain: If) -> Self {
        Construct::Stmt(StmtKind::If(chain))
    }
}

impl From<Loop> for Construct<'_> {
    fn from(repeat: Loop) -> Self {
        Construct::Stmt(StmtKind::Loop(Box::new(repeat)))
    }
}

impl From<Try> for Construct<'_> {
    fn from(attempt: Try) -> Self {
        Construct::Stmt(StmtKind::Try(Box::new(attempt)))
    }
}

impl From<Switch> for Construct<'_> {
    fn from(switch: Switch) -> Self {
        Construct::Stmt(StmtKind::Switch(Box::new(switch)))
    }
}
