//! Huge and hostile input is answered or refused. How fast is the benchmark's business.

use super::{ALL, report};
use crate::support::editing::pair_of;

#[test]
fn past_a_limit_one_function_is_refused() {
    for syntax in ALL {
        let mut bodies = vec![(
            format!("    x = {}1{};\n", "(".repeat(50_000), ")".repeat(50_000)),
            "nesting deeper",
        )];
        if syntax.extension != "py" {
            bodies.push((format!("    x = {};\n", "a<".repeat(50_000)), "more open `<`"));
        }
        for (body, cause) in bodies {
            let run = report(&syntax.name(), &syntax.between_two(&body));
            run.fails_with(&format!("`f` is not measured: {cause}"));
            assert_eq!(run.names(), ["before", "after"], "{}", syntax.extension);
        }
    }
}

#[test]
fn the_search_among_many_errors_is_bounded() {
    let errors: String =
        (0..10_000).map(|index| format!("    if a{index} = ; or: x()\n")).collect();
    let run = report("a.py", &ALL[0].between_two(&errors));
    run.fails_with("`f` is not measured");
    assert_eq!(run.names(), ["before", "after"]);
}

#[test]
fn long_flat_code_is_exact() {
    let n = 2000;
    for syntax in ALL {
        let (or, chained) = if syntax.extension == "py" {
            ("a or ", "    elif a: x()\n")
        } else {
            ("a || ", " else if (a) { x(); }")
        };
        let first = if syntax.extension == "py" { syntax.branch } else { syntax.branch.trim_end() };
        for (body, omega) in [
            (syntax.branch.repeat(n), 4 * n),
            (format!("{first}{}\n", chained.repeat(n - 1)), 5 * n - 4),
            (format!("    return {}a;\n", or.repeat(n)), 3 * n),
        ] {
            let run = report(&syntax.name(), &syntax.between_two(&body));
            assert_eq!(run.stderr, "", "{}", syntax.extension);
            assert_eq!(
                pair_of(&run.functions()[1]),
                format!("({}, {omega})", n + 1),
                "{}",
                syntax.extension
            );
        }
    }
}
