//! Generated functions: how the cost grows, and what hostile ones cost.

use std::path::Path;
use std::process::Command;

use crate::{CYCLENS, medians_in_turns, seconds};

fn method(body: &str) -> String {
    format!("class A {{\n    void f() {{\n        {body}\n    }}\n}}\n")
}

pub fn scaling(_: &Path) {
    let shapes = |n: usize| {
        [
            ("ifs in a row", "if (a) x();\n".repeat(n)),
            ("an else-if chain", vec!["if (a) x();\n"; n].join("else ")),
            ("a switch", format!("switch (k) {{\n{}}}", "case 1: x(); break;\n".repeat(n))),
            ("guards", "if (a) return;\n".repeat(n)),
        ]
    };
    for ((shape, small), (_, large)) in shapes(1000).into_iter().zip(shapes(10_000)) {
        let sources = [method(&small), method(&large)];
        let [small, large] = medians_in_turns(21, |index| {
            seconds(|| assert!(cyclens::internals::is_exact(&sources[index])))
        });
        println!(
            "  {shape}: exact; 1,000 in {:.1} ms, 10,000 in {:.1} ms; ratio {:.1}",
            1e3 * small,
            1e3 * large,
            large / small
        );
    }
}

/// Each language's extension, with what stands before and after a body.
const FUNCTIONS: [(&str, &str, &str); 9] = [
    ("java", "class A {\n    void f() {\n        ", "\n    }\n}\n"),
    ("cs", "class A {\n    void f() {\n        ", "\n    }\n}\n"),
    ("py", "def f():\n    ", "\n"),
    ("js", "function f() {\n    ", "\n}\n"),
    ("ts", "function f() {\n    ", "\n}\n"),
    ("tsx", "function f() {\n    ", "\n}\n"),
    ("go", "package a\nfunc f() {\n    ", "\n}\n"),
    ("rs", "fn f() {\n    ", "\n}\n"),
    ("kt", "fun f() {\n    ", "\n}\n"),
];

/// Each is repeated to 100 KB, which makes valid code in some languages and nonsense in others.
const REPEATED: [&str; 45] = [
    "{",
    "(",
    "[",
    "(a)",
    "a.",
    "a?.",
    "a<",
    "a<b, ",
    "a<b>",
    "<a>",
    "<a ",
    "a || ",
    "a or ",
    "a + ",
    "a ? b : ",
    "a if b else ",
    "a = ",
    "a -> ",
    "a => ",
    "|a| ",
    "lambda: ",
    "!",
    "-",
    "*",
    "&",
    "@a ",
    "a: ",
    "a, ",
    "a ",
    "/* ",
    "\"",
    "`${",
    "\"${",
    "f'{",
    "r#\"",
    "#if a\n",
    "if (a) ",
    "if (a) { x(); } ",
    "if (a) { x(); } else ",
    "a.map(b => b ? c : d); ",
    "a()",
    "a { }",
    "x = ;\n    ",
    "void g() {\n",
    "a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<a<1; ",
];

/// The slowest of them for each language, with `check` under a 4 GB cap.
pub fn repeated(_: &Path) {
    let folder = tempfile::tempdir().unwrap();
    for (extension, before, after) in FUNCTIONS {
        let times = REPEATED.map(|piece| {
            let file = folder.path().join(format!("a.{extension}"));
            std::fs::write(
                &file,
                [before, &piece.repeat(100_000 / piece.len()), "b;", after].concat(),
            )
            .unwrap();
            (capped_check(&file).0, piece)
        });
        let mut times = times.to_vec();
        times.sort_by(|a, b| b.0.total_cmp(&a.0));
        let slowest: Vec<String> =
            times[..4].iter().map(|(time, piece)| format!("{piece:.12?} {time:.2} s")).collect();
        println!("  {extension}: {}", slowest.join(", "));
    }
}

/// The seconds and the exit code.
fn capped_check(file: &Path) -> (f64, i32) {
    let (mut check, mut code) = (Command::new("sh"), None);
    check
        .args([
            "-c",
            "ulimit -v 4000000 && exec timeout 60 \"$0\" check --no-cache --edition 2 \"$1\"",
            CYCLENS,
        ])
        .arg(file);
    let time = seconds(|| code = check.output().unwrap().status.code());
    (
        time,
        code.filter(|&it| it <= 2).unwrap_or_else(|| {
            panic!("{code:?} for {:.60}", std::fs::read_to_string(file).unwrap())
        }),
    )
}

pub fn hostile(_: &Path) {
    let n = 50_000;
    for (shape, body) in [
        ("50,000 nested blocks", "{".repeat(n) + &"}".repeat(n)),
        ("100,000 nested parentheses", format!("x = {}1{};", "(".repeat(2 * n), ")".repeat(2 * n))),
        ("50,000 ||", format!("if ({}a) x();", "a || ".repeat(n))),
        ("50,000 ifs in a row", "if (a) x();\n".repeat(n)),
        ("50,000 nested ifs", "if (a) ".repeat(n) + ";"),
        ("50,000 curried lambdas", format!("x = {}1;", "a -> ".repeat(n))),
        ("100 KB of a<a<", format!("x = {};", "a<".repeat(n))),
        ("100 KB of f(a<b, ", format!("f({};", "a<b, ".repeat(20_000))),
        ("100 KB of a<a< just under the limit", format!("x = {}1;", "a<".repeat(64)).repeat(750)),
        ("50,000 unclosed /*", "/* ".repeat(n)),
        ("50,000 casts", format!("x = {}1;", "(a)".repeat(n))),
        ("50,000 fields in a chain", format!("x = {}b;", "a.".repeat(n))),
        ("50,000 unclosed methods", "void g() {\n".repeat(n)),
        ("10,000 decisions past the budget", "if (a && b) x(); else y();\n".repeat(5000)),
    ] {
        let (file, source) = (tempfile::NamedTempFile::new().unwrap(), method(&body));
        std::fs::write(&file, &source).unwrap();
        let (in_check, code) = capped_check(file.path());
        let mut client = crate::common::start_server();
        let capped = Command::new("prlimit")
            .args(["--as=4096000000", "--pid", &client.process.id().to_string()])
            .status();
        assert!(capped.unwrap().success());
        let in_server = seconds(|| {
            client.open("untitled:A", &source);
            client.diagnostics("untitled:A")
        });
        let outcome = if code == 2 { "refused" } else { "answered" };
        println!(
            "  {shape}: {outcome}; check {in_check:.2} s, server {in_server:.2} s and {:.0} MB",
            client.memory("VmHWM")
        );
    }
}
