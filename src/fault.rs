//! Keeps a bug from costing more than the piece of work that met it.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// `None` if `work` panics. The panic's own message still goes to stderr.
pub fn isolate<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
