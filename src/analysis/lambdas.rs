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

/// How the functions of one member stand inside each other. Each is known by its index.
pub struct Nesting<'d> {
    definitions: &'d [Definition],
    /// Outer ones first.
    pub order: Vec<usize>,
    /// The lambdas directly inside each.
    pub inner: Vec<Vec<usize>>,
    /// Whether each is a lambda that may be read as a part of the function around it.
    pub may_join: Vec<bool>,
    /// The levels of nesting around each.
    pub depths: Vec<usize>,
}

impl<'d> Nesting<'d> {
    pub fn of(definitions: &'d [Definition]) -> Nesting<'d> {
        let count = definitions.len();
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&index| {
            let span = definitions[index].declaration.span;
            (span.start, std::cmp::Reverse(span.end))
        });
        let mut nesting = Nesting {
            definitions,
            order,
            inner: vec![Vec::new(); count],
            may_join: vec![false; count],
            depths: vec![0; count],
        };
        nesting.find_inner_lambdas();
        nesting.find_joining_lambdas();
        nesting.find_depths();
        nesting
    }

    fn find_inner_lambdas(&mut self) {
        let span_of = |index: usize| self.definitions[index].declaration.span;
        let mut around: Vec<usize> = Vec::new();
        for &index in &self.order {
            while around.pop_if(|outer| !span_of(*outer).contains(span_of(index))).is_some() {}
            let definition = &self.definitions[index];
            let is_lambda = definition.kind == FunctionKind::Lambda && definition.body.is_ok();
            // Lambdas nest without brackets, and so without the limit that brackets have.
            if let Some(&outer) = around.last().filter(|_| is_lambda && around.len() < NESTING) {
                self.inner[outer].push(index);
            }
            around.push(index);
        }
    }

    fn find_joining_lambdas(&mut self) {
        let mut decides = vec![false; self.definitions.len()];
        for &outer in self.order.iter().rev() {
            let deciding: Vec<usize> =
                self.inner[outer].iter().copied().filter(|&it| decides[it]).collect();
            for &lambda in &deciding {
                let call = self.definitions[lambda].call.as_deref();
                let is_only_one = deciding.len() == 1 && call.is_some_and(|it| !has_title(it));
                self.may_join[lambda] = is_only_one || call.is_some_and(runs_on_the_spot);
            }
            let body = self.definitions[outer].body.as_ref();
            decides[outer] = body.is_ok_and(|body| Part::Stmt(body).decides())
                || deciding.iter().any(|&lambda| self.may_join[lambda]);
        }
    }

    fn find_depths(&mut self) {
        for &outer in &self.order {
            let Ok(body) = &self.definitions[outer].body else { continue };
            let outer_depth = self.depths[outer] + usize::from(self.may_join[outer]);
            for &lambda in &self.inner[outer] {
                let span = self.definitions[lambda].declaration.span;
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
