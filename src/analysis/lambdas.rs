//! Which lambdas the rules read as a part of the function around them.
//!
//! ```text
//! orders.forEach { order ->          for (order in orders) {
//!     if (order.isLate) …      as        if (order.isLate) …
//! }                                  }
//! ```
//!
//! A lambda that decides is read so if it runs on the spot, or if it is the only one. The others,
//! such as the tests of a suite, are judged each on its own, at the depth where they stand.

use crate::flow::Part;
use crate::limits::NESTING;
use crate::outline::{Definition, FunctionKind};

/// The calls that run their lambda before they return. Case and underscores do not count.
const RUNNING_ON_THE_SPOT: &str = "foreach foreachindexed foreachordered each oneach repeat \
    map mapnotnull mapindexed mapvalues flatmap filtermap select selectmany filter where \
    reduce fold aggregate some every any all anymatch allmatch find findmap \
    let also apply run with use takeif ifpresent ifpresentorelse andthen maporelse orelse \
    runcatching onsuccess onfailure synchronized withlock withcontext buildlist buildstring";

/// Each lambda is looked for in the whole function around it. Those beyond this many in one
/// function are judged alone, so that generated code does not take quadratic time.
const MAX_INNER: usize = 200;

/// How the functions of one member stand inside each other. Each is known by its index.
pub struct Nesting {
    /// Outer ones first.
    pub order: Vec<usize>,
    /// The lambdas directly inside each.
    pub inner: Vec<Vec<usize>>,
    /// Whether each is a lambda that may be read as a part of the function around it.
    pub may_join: Vec<bool>,
    /// The levels of nesting around each.
    pub depths: Vec<usize>,
}

impl Nesting {
    pub fn of(definitions: &[Definition]) -> Nesting {
        let count = definitions.len();
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&index| {
            let span = definitions[index].declaration.span;
            (span.start, std::cmp::Reverse(span.end))
        });
        let mut nesting = Nesting {
            order,
            inner: vec![Vec::new(); count],
            may_join: vec![false; count],
            depths: vec![0; count],
        };
        nesting.find_inner_lambdas(definitions);
        nesting.find_joining_lambdas(definitions);
        nesting.find_depths(definitions);
        nesting
    }

    fn find_inner_lambdas(&mut self, definitions: &[Definition]) {
        let span_of = |index: usize| definitions[index].declaration.span;
        let mut around: Vec<usize> = Vec::new();
        for &index in &self.order {
            while around.pop_if(|outer| !span_of(*outer).contains(span_of(index))).is_some() {}
            let definition = &definitions[index];
            let is_lambda = definition.kind == FunctionKind::Lambda && definition.body.is_ok();
            // Lambdas nest without brackets, and so without the limit that brackets have.
            if let Some(&outer) = around.last()
                && is_lambda
                && around.len() < NESTING
                && self.inner[outer].len() < MAX_INNER
            {
                self.inner[outer].push(index);
            }
            around.push(index);
        }
    }

    fn find_joining_lambdas(&mut self, definitions: &[Definition]) {
        let mut decides = vec![false; definitions.len()];
        for &outer in self.order.iter().rev() {
            let deciding: Vec<usize> =
                self.inner[outer].iter().copied().filter(|&it| decides[it]).collect();
            for &lambda in &deciding {
                let call = definitions[lambda].call.as_deref();
                let is_only_one = deciding.len() == 1 && call.is_some_and(|it| !has_title(it));
                self.may_join[lambda] = is_only_one || call.is_some_and(runs_on_the_spot);
            }
            let body = definitions[outer].body.as_ref();
            decides[outer] = body.is_ok_and(|body| Part::Stmt(body).decides())
                || deciding.iter().any(|&lambda| self.may_join[lambda]);
        }
    }

    fn find_depths(&mut self, definitions: &[Definition]) {
        for &outer in &self.order {
            let Ok(body) = &definitions[outer].body else { continue };
            let outer_depth = self.depths[outer] + usize::from(self.may_join[outer]);
            for &lambda in &self.inner[outer] {
                let span = definitions[lambda].declaration.span;
                self.depths[lambda] = outer_depth + body.depth_at(span);
            }
        }
    }
}

/// As in `it("adds")` or `on("click")`, which only register their lambda.
fn has_title(call: &str) -> bool {
    call.ends_with("\")") || call.ends_with("={…}")
}

/// For a call as it is named in titles: `total = reduce(…)`.
fn runs_on_the_spot(call: &str) -> bool {
    let callee = call.trim_end_matches("(…)").rsplit(' ').next().unwrap_or_default();
    let callee = callee.replace('_', "").to_lowercase();
    RUNNING_ON_THE_SPOT.split_whitespace().any(|name| name == callee)
}
