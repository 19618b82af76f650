//! A measured function at its place in a document.

use std::sync::Arc;

use super::{Measure, Member, Pair, Warning};
use crate::flow::Stmt;
use crate::outline::{Definition, FunctionKind, Host, Placed, qualify};
use crate::settings::Metric;
use crate::text::Span;

#[derive(Clone)]
pub struct Function {
    pub container: Arc<str>,
    pub span: Span,
    pub name_span: Span,
    pub measure: Measure,
    /// Without the suppressed ones.
    pub warnings: Vec<Warning>,
    /// Whether the code is broken, and the measure is that of its last valid text.
    pub stale: bool,
    /// The member that holds it. The spans in its [`body`](Self::body) count from this one's start.
    pub member_span: Span,
    pub host: Host,
    member: Arc<Member>,
    index: usize,
}

impl Function {
    pub(super) fn new(
        placed: &Placed<Arc<Member>>,
        index: usize,
        measure: Measure,
        metric: &Metric,
    ) -> Function {
        let definition = &placed.member.lowered.definitions[index];
        Function {
            container: match definition.inner_container.as_str() {
                "" => placed.container.clone(),
                inner => qualify(&placed.container, inner).into(),
            },
            span: definition.declaration.span.shifted(placed.span.start),
            name_span: definition.declaration.name.shifted(placed.span.start),
            measure,
            warnings: measure.warnings(metric).collect(),
            stale: false,
            member_span: placed.span,
            host: placed.host,
            member: placed.member.clone(),
            index,
        }
    }

    pub fn definition(&self) -> &Definition {
        &self.member.lowered.definitions[self.index]
    }

    pub fn name(&self) -> &str {
        &self.definition().name
    }

    pub fn qualified_name(&self) -> String {
        qualify(&self.container, self.name())
    }

    pub fn kind(&self) -> FunctionKind {
        self.definition().kind
    }

    pub fn pair(&self) -> Pair {
        self.measure.pair
    }

    /// What the function is known by when its lines move, such as `Sort.bubble(int[])`.
    /// Lambdas, initializers and methods of anonymous classes may share one.
    pub fn identity(&self) -> String {
        match self.kind() {
            FunctionKind::Method | FunctionKind::Constructor => {
                format!("{}({})", self.qualified_name(), self.definition().parameters)
            }
            _ => self.qualified_name(),
        }
    }

    /// `None` if the function is stale, since the flow then describes another text.
    pub fn body(&self) -> Option<&Stmt> {
        self.definition().body.as_ref().ok().filter(|_| !self.stale)
    }

    /// A span of the [`body`](Self::body), as a span of the document.
    pub fn place(&self, span: Span) -> Span {
        span.shifted(self.member_span.start)
    }

    /// Equal for two functions that are alive at once exactly when one was reused for the other.
    pub fn reuse_key(&self) -> (usize, usize) {
        (Arc::as_ptr(&self.member).addr(), self.index)
    }
}
