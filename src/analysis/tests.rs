//! What cannot be seen from outside the program: reuse, and the cost of a panic.

use std::sync::Arc;

use super::{Analysis, Analyzer};
use crate::language::FIRST;
use crate::settings::Metric;
use crate::text::Text;

/// Measuring a function of this name panics, in tests only.
pub const PANICKING_FUNCTION: &str = "panicsInTests";

fn update(analyzer: &mut Analyzer, source: &str) -> Arc<Analysis> {
    analyzer.update(Arc::new(Text::new(source.to_owned())), FIRST, Metric::default())
}

#[test]
fn an_edit_measures_only_the_member_that_it_touches() {
    let mut analyzer = Analyzer::default();
    let mut analyse = |body| {
        update(
            &mut analyzer,
            &format!("class A {{\n  void a() {{ }}\n  void b() {{ {body} }}\n  void c() {{ }}\n}}"),
        )
    };
    let keys = |analysis: &Analysis| {
        analysis.functions.iter().map(|it| it.reuse_key()).collect::<Vec<_>>()
    };
    let (first, broken, edited) = (analyse("x();"), analyse("if (x"), analyse("if (x) y();"));
    assert_eq!(keys(&first), keys(&broken));
    let reused: Vec<bool> =
        keys(&first).into_iter().zip(keys(&edited)).map(|(a, b)| a == b).collect();
    assert_eq!(reused, [true, false, true]);
}

#[test]
fn a_panic_costs_one_function() {
    let source = format!(
        "class A {{\n void a() {{ }}\n void {PANICKING_FUNCTION}() {{ f(() -> x && y); }}\n}}"
    );
    let analysis = update(&mut Analyzer::default(), &source);
    assert_eq!(
        analysis.functions.iter().map(|it| it.name()).collect::<Vec<_>>(),
        ["a", "(lambda)"]
    );
    assert_eq!(analysis.errors.len(), 1);
    assert_eq!(
        analysis.errors[0].message,
        "`panicsInTests` is not measured: internal error in cyclens at line 3"
    );
}
