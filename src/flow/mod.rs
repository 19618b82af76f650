//! A small tree of control flow with source spans. Knows no language.
//!
//! Chains (`else if`, `a || b || c`) are lists, so the depth of the tree is the nesting that a
//! reader sees.

mod jumps;
mod sizes;
mod walk;

pub use jumps::{Destination, Jumps};
pub use sizes::{Size, Sizes};
pub use walk::{Part, PartMut};

use crate::text::Span;

/// A word in the source at which control forks, as its language spells it: `if`, `elif`, `case`.
/// An operator, or an arm without a keyword, has an empty span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Keyword {
    pub span: Span,
    pub word: &'static str,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub span: Span,
    pub kind: StmtKind,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// A statement that only runs, after whatever branches in its expressions.
    Simple(Vec<Expr>),
    /// An expression that stands as a body and gives its value.
    Value(Expr),
    Block(Vec<Stmt>),
    If(If),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    Try(Box<Try>),
    /// A body that runs while a lock is held.
    Locked(Step, Box<Stmt>),
    Labelled(String, Box<Stmt>),
    Jump(Jump),
}

/// Code that runs as one node, after whatever branches in it.
#[derive(Clone, Debug)]
pub struct Step {
    pub span: Span,
    pub branches: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct If {
    /// The `if`, then each `else if`.
    pub clauses: Vec<Clause>,
    pub otherwise: Option<Box<Stmt>>,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub keyword: Keyword,
    pub condition: Expr,
    pub body: Stmt,
    /// Whether the rules leave it out: it only passes on an error, or is a row of a table.
    pub is_routine: bool,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub keyword: Keyword,
    /// Whether the body runs before the first test.
    pub body_first: bool,
    pub setup: Option<Step>,
    pub condition: Expr,
    pub update: Option<Step>,
    pub body: Stmt,
    /// Runs unless the loop is left by a jump.
    pub otherwise: Option<Stmt>,
}

#[derive(Clone, Debug)]
pub struct Switch {
    pub keyword: Keyword,
    pub selector: Step,
    pub arms: Vec<Arm>,
    /// Whether the selector always enters an arm.
    pub exhaustive: bool,
    /// The jump without a label that leaves it, if there is one.
    pub left_by: Option<JumpKind>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// One for each label that shares this body.
    pub keywords: Vec<Keyword>,
    /// Whether its pattern matches any value. With a guard, the arm is then only that guard.
    pub takes_all: bool,
    pub guard: Option<(Keyword, Expr)>,
    pub body: Stmt,
    pub falls_through: bool,
}

#[derive(Clone, Debug)]
pub struct Try {
    pub keyword: Keyword,
    pub head: Step,
    pub body: Stmt,
    pub catches: Vec<(Keyword, Stmt)>,
    /// Goes on from the body, but is written after the catches.
    pub otherwise: Option<Stmt>,
    pub finally: Option<Stmt>,
}

#[derive(Clone, Debug)]
pub struct Jump {
    pub kind: JumpKind,
    pub label: Option<String>,
    pub has_value: bool,
    /// Whether it is compiled only under some condition, so that the code after it may run.
    pub is_conditional: bool,
    pub branches: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpKind {
    Return,
    Throw,
    Break,
    Continue,
    Yield,
    Goto,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Any other expression, with whatever branches inside it.
    Plain(Vec<Expr>),
    Not(Box<Expr>),
    /// A value whose decisions the rules leave out, such as one with a default.
    Routine(Box<Expr>),
    /// An operator as it is spelled, and two operands or more, short-circuited.
    Logic(Logic, &'static str, Vec<Expr>),
    /// A condition and its two values.
    Choice(Box<[Expr; 3]>),
    Switch(Box<Switch>),
    /// A statement that gives a value, or a jump where a value is wanted.
    Stmt(Box<Stmt>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

impl Stmt {
    pub fn simple(span: Span) -> Stmt {
        Stmt { span, kind: StmtKind::Simple(Vec::new()) }
    }

    pub fn block(span: Span, statements: Vec<Stmt>) -> Stmt {
        Stmt { span, kind: StmtKind::Block(statements) }
    }

    pub fn returning(span: Span) -> Stmt {
        Stmt { span, kind: StmtKind::Jump(Jump::bare(JumpKind::Return)) }
    }

    /// A block's statements, or this statement alone.
    pub fn statements(&self) -> &[Stmt] {
        match &self.kind {
            StmtKind::Block(statements) => statements,
            _ => std::slice::from_ref(self),
        }
    }

    /// This statement without the braces that hold nothing else.
    pub fn unwrapped(&self) -> &Stmt {
        let mut statement = self;
        while let StmtKind::Block(statements) = &statement.kind
            && let [only] = statements.as_slice()
        {
            statement = only;
        }
        statement
    }

    /// Makes one statement of each run that only runs, in this block itself. The graph stays the same.
    pub fn join_plain_statements(&mut self) {
        let StmtKind::Block(statements) = &mut self.kind else { return };
        statements.dedup_by(|next, last| {
            let are_plain = next.is_plain() && last.is_plain();
            if are_plain {
                last.span.end = next.span.end;
            }
            are_plain
        });
    }

    /// Whether it only runs.
    pub fn is_plain(&self) -> bool {
        matches!(&self.kind, StmtKind::Simple(branches) if branches.is_empty())
    }

    /// Whether it only evaluates expressions, and steers nothing itself.
    pub fn is_expression(&self) -> bool {
        matches!(self.kind, StmtKind::Simple(_) | StmtKind::Value(_))
    }

    /// The innermost of the blocks that hold nothing but each other.
    pub fn unwrapped_blocks(&self) -> &Stmt {
        let mut statement = self;
        while let StmtKind::Block(statements) = &statement.kind
            && let [only @ Stmt { kind: StmtKind::Block(_), .. }] = statements.as_slice()
        {
            statement = only;
        }
        statement
    }

    /// The statement that this one ends with, looking through braces.
    pub fn last(&self) -> &Stmt {
        let mut statement = self;
        while let StmtKind::Block(statements) = &statement.kind
            && let Some(last) = statements.last()
        {
            statement = last;
        }
        statement
    }
}

impl Clause {
    pub fn new(keyword: Keyword, condition: Expr, body: Stmt) -> Clause {
        Clause { keyword, condition, body, is_routine: false }
    }
}

impl If {
    /// The last clause, if it is a guard: it has no `else`, and its body is one jump that does not branch.
    pub fn guard(&self) -> Option<&Clause> {
        let is_one_jump =
            |body: &Stmt| matches!(body.kind, StmtKind::Jump(_)) && !Part::Stmt(body).decides();
        self.clauses
            .last()
            .filter(|it| self.otherwise.is_none() && is_one_jump(it.body.unwrapped()))
    }

    /// Has the rules fold this chain as they do a switch's arms.
    pub fn into_table(mut self) -> If {
        let is_plain = |it: &&mut Clause| {
            !Part::Expr(&it.condition).decides() && !Part::Stmt(&it.body).decides()
        };
        self.clauses
            .iter_mut()
            .rev()
            .filter(is_plain)
            .skip(2)
            .for_each(|row| row.is_routine = true);
        self
    }
}

impl Jump {
    pub fn bare(kind: JumpKind) -> Jump {
        Jump { kind, label: None, has_value: false, is_conditional: false, branches: Vec::new() }
    }
}

impl Arm {
    /// One that has no guard, and does not fall through.
    pub fn new(keyword: Keyword, body: Stmt) -> Arm {
        Arm { keywords: vec![keyword], takes_all: false, guard: None, body, falls_through: false }
    }

    pub fn is_only_a_guard(&self) -> bool {
        self.takes_all && self.guard.is_some()
    }
}

impl Expr {
    pub fn plain(span: Span) -> Expr {
        Expr { span, kind: ExprKind::Plain(Vec::new()) }
    }
}

impl Switch {
    /// The arms that are left when the table is folded: of those that hold no decision, only
    /// the last two.
    pub fn folded_arms(&self) -> Vec<&Arm> {
        let mut plain_arms = 0;
        let kept = self.arms.iter().rev().filter(|arm| {
            arm.guard.is_some() || Part::Stmt(&arm.body).decides() || {
                plain_arms += 1;
                plain_arms <= 2
            }
        });
        let mut arms: Vec<&Arm> = kept.collect();
        arms.reverse();
        arms
    }
}
