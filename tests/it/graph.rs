use expect_test::expect;

use crate::support::{Folder, SORT, class, row};

const HOSTILE: &str = r#"class A { void f() { if (a < b) g("]]></text><script>&amp;\"`|"); } }"#;

fn draw(source: &str, arguments: &str) -> String {
    Folder::with(&[("A.java", source)]).run(&format!("graph A.java --function {arguments}")).stdout
}

#[test]
fn its_json_is_what_basis_reads() {
    let folder = Folder::with(&[("g.json", &draw(SORT, "bubble --format json --weights nesting"))]);
    let (basis, graph) = (
        folder.run("basis g.json --format json").json(),
        serde_json::from_str::<serde_json::Value>(&folder.read("g.json")).unwrap(),
    );
    assert_eq!((&basis["nu"], &basis["omega"]), (&4.into(), &23.into()));
    assert_eq!(basis["omega"], graph["omega"]);
}

#[test]
fn the_svg_has_each_block_arc_and_cycle() {
    let svg = draw(SORT, "Sort.bubble");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let count = |prefix| {
        document
            .descendants()
            .filter(|it| it.attribute("id").is_some_and(|id| id.starts_with(prefix)))
            .count()
    };
    assert_eq!([count("block-"), count("arc-"), count("cycle-")], [7, 10, 4]);
    assert!(
        svg.contains("virtual")
            && svg.contains("ω = 2ν")
            && svg.contains("<title>swap (1, 1)</title>")
    );
}

#[test]
fn code_stays_text_in_every_format() {
    let svg = draw(HOSTILE, "f");
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document.descendants().any(|it| it.text() == Some(r#"g("]]></text><script>&amp;\"`|");"#))
    );
    expect![[r#"
        digraph {
          label="A.f (2, 3)";
          labelloc=t;
          node [shape=box, fontname=monospace];
          b0 [label="entry\l1  if a < b\l"];
          b1 [label="1  g(\"]]></text><script>&amp;amp;\\\"`|\");\l"];
          b2 [label="exit\l"];
          b0 -> b1 [label="true"];
          b0 -> b2 [label="false"];
          b1 -> b2 [label=""];
          b2 -> b0 [style=dashed, constraint=false];
          // cycle of weight 2: from start to end, through if (a < b) at 1 (true) 
          // cycle of weight 1: from start to end, through if (a < b) at 1 (false) 
        }
    "#]]
    .assert_eq(&draw(HOSTILE, "f --format dot"));
    expect![[r#"
        flowchart TD
          b0["entry<br/>1  if a #60; b"]
          b1["1  g(#34;#93;#93;#62;#60;#47;text#62;#60;script#62;#38;amp#59;#92;#34;#96;#124;#34;)#59;"]
          b2["exit"]
          b0 -->|"true"| b1
          b0 -->|"false"| b2
          b1 --> b2
          b2 -.-> b0
          %% cycle of weight 2: from start to end, through if (a < b) at 1 (true) 
          %% cycle of weight 1: from start to end, through if (a < b) at 1 (false) 
    "#]].assert_eq(&draw(HOSTILE, "f --format mermaid"));
}

#[test]
fn an_unclear_name_gets_candidates() {
    let folder =
        Folder::with(&[("A.java", &class(&[&row("put(int a)", 1), &row("put(String... a)", 2)]))]);
    for name in ["put", "putt", "put --line 99"] {
        let run = folder.run(&format!("graph A.java --function {name}"));
        run.fails_with("\n  A.put(int) at line 2\n  A.put(String...) at line 5");
    }
    for name in ["put --line 6", "put(String...)"] {
        assert_eq!(
            folder.run(&format!("graph A.java --format json --function {name}")).json()["nu"],
            3
        );
    }
}

const WITH_LAMBDA: &str = "class A {
    void outer() {
        if (a) all.forEach(item -> {
            if (b && c) x();
        });
        y();
    }

    void plain() {}
}";

#[test]
fn a_line_chooses_the_function_that_starts_there_or_else_the_innermost() {
    let folder = Folder::with(&[("A.java", WITH_LAMBDA)]);
    for (place, nu) in [
        ("A.java:2", 2),
        ("A.java:3", 3),
        ("A.java:4", 3),
        ("A.java:6", 2),
        ("A.java:9:10", 1),
        ("A.java --line 9", 1),
        ("A.java:4 --function outer", 2),
    ] {
        assert_eq!(folder.run(&format!("graph --format json {place}")).json()["nu"], nu, "{place}");
    }
}

#[test]
fn a_place_without_a_function_gets_candidates() {
    let folder = Folder::with(&[("A.java", WITH_LAMBDA)]);
    for (place, message) in [
        ("A.java:8", "A.java: no function is at line 8:\n  A.plain() at line 9"),
        ("A.java:0", "A.java: no function is at line 0:\n  A.outer() at line 2"),
        ("A.java", "choose a function with FILE:LINE or --function:\n  A.outer() at line 2"),
        ("A.java:2 --line 9", "A.java:2 names a line, so leave out --line"),
        ("B.java:2", "B.java: cannot read the file"),
        (":2", "is no file"),
    ] {
        folder.run(&format!("graph {place}")).fails_with(message);
    }
}

#[cfg(unix)]
#[test]
fn a_file_whose_name_ends_in_a_number_is_taken_whole() {
    let folder = Folder::with(&[("A.java:2", WITH_LAMBDA)]);
    assert_eq!(folder.run("graph --format json A.java:2:9").json()["nu"], 1);
    assert_eq!(folder.run("graph --format json A.java:2 --function plain").json()["nu"], 1);
}
