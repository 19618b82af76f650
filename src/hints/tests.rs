//! Single moves at marked places, whether or not the search would choose them.
//! `«` and `»` enclose the code to extract, and `«` alone stands before an `if` to restructure.
//! A marked chain that starts with `if (k` becomes a switch.

use std::sync::Arc;

use expect_test::{Expect, expect};

use super::advisor::{Advisor, with_rewriter};
use super::hint::file_of;
use super::places::Places;
use super::plans::sites;
use crate::analysis::Analysis;
use crate::flow::{Part, StmtKind};
use crate::language::FIRST;
use crate::rewrite::{Fix, Form, Restructure, Rewriter, Surroundings, describe};
use crate::settings::Metric;
use crate::text::{Span, Text, apply};

/// The members after the move, without the class around them.
fn rewritten(members: &str) -> Result<String, String> {
    let marked = format!("class A {{{}{members}\n}}", crate::text::line_ending(members));
    let start = marked.find('«').unwrap();
    let end = marked.find('»').map(|end| end - '«'.len_utf8());
    let source = marked.replace(['«', '»'], "");
    let analysis = Analysis::of(Arc::new(Text::new(source.clone())), FIRST, Metric::default());
    let function = analysis.function_at(start).expect("the snippet parses, and branches");
    let span = Span::new(start, end.unwrap_or(start)).relative_to(function.member_span.start);
    let surroundings = Surroundings::of(FIRST, &source, analysis.outline());
    let fix = with_rewriter(&analysis, function, &surroundings, |rewriter| match end {
        None => flattened(rewriter, span.start),
        Some(_) if source[start..].starts_with("if (k") => as_switch(rewriter, span),
        Some(_) => extracted(rewriter, span),
    });
    let located = fix.unwrap()?.locate(&file_of(&analysis), function.member_span.start);
    let result = apply(&source, &located.edits);
    Ok(result[result.find('\n').unwrap() + 1..result.len() - 1].to_owned())
}

fn flattened(rewriter: &Rewriter, start: usize) -> Result<Fix, String> {
    let places = Places::of(&rewriter.code.flow);
    let sites = sites(rewriter.code, &places);
    let site = sites.iter().rfind(|site| site.span().start <= start && start < site.span().end);
    let site = site.ok_or("no move")?;
    // A guard is for a branch that is heavier than its `else`.
    let guard = site.guard().filter(|it| it.branch.is_none() || Part::Stmt(&it.work).decides());
    let form = site.merge().or(guard.map(|it| Form::Guard(Box::new(it)))).or(site.drop_else());
    let plan = Restructure { site: site.span(), form: form.ok_or("no move")? };
    rewriter.restructure(&plan).map_err(|refusal| refusal.to_string())
}

fn as_switch(rewriter: &Rewriter, span: Span) -> Result<Fix, String> {
    let statement = rewriter.code.statements().find(|it| it.span == span).unwrap();
    let StmtKind::If(chain) = &statement.kind else { panic!("no chain is marked") };
    rewriter.switch(span, chain).ok_or("no move")?.map_err(|refusal| refusal.to_string())
}

fn extracted(rewriter: &Rewriter, span: Span) -> Result<Fix, String> {
    let places = Places::of(&rewriter.code.flow);
    let fix = match places.run_at(span) {
        Some((list, range)) => {
            let code = rewriter.code;
            let mut region = places.region(code, list, range).ok_or("it jumps out")?;
            region.name = describe(code, span, &code.variables.crossing(span)).name;
            rewriter.extract(&region)
        }
        None => rewriter.name_condition(span),
    };
    fix.map_err(|refusal| refusal.to_string())
}

/// The class stays around the members, since a snapshot loses the indentation that all its lines share.
fn check(members: &str, expected: Expect) {
    expected.assert_eq(&format!("class A {{\n{}}}\n", rewritten(members).unwrap()));
}

#[track_caller]
fn check_holds(members: &str, part: &str) {
    let result = rewritten(members).unwrap();
    assert!(result.contains(part), "no `{part}` in\n{result}");
}

#[track_caller]
fn check_refused(members: &str, reason: &str) {
    let result = rewritten(members);
    assert!(result.as_ref().is_err_and(|it| it.contains(reason)), "{members}\n{result:?}");
}

#[test]
fn extracts_in_the_authors_layout() {
    check(
        "  static <T> int count(T[] items, T wanted) throws IOException
  {
    // Count the matches
    «int hits = 0;
    for (T item : items) {
      if (same(item, wanted)) hits++;
    }» // all of them
    return hits;
  } // count",
        expect![[r#"
            class A {
              static <T> int count(T[] items, T wanted) throws IOException
              {
                return countMatches(items, wanted);
              } // count

              private static <T> int countMatches(T[] items, T wanted) throws IOException
              {
                // Count the matches
                int hits = 0;
                for (T item : items) {
                  if (same(item, wanted)) hits++;
                } // all of them
                return hits;
              }
            }
        "#]],
    );
}

#[test]
fn keeps_tabs_and_line_endings() {
    let result = rewritten(
        "\tvoid f(int n) {\r\n\t\t«if (n > 0) {\r\n\r\n\t\t\tg();\r\n\t\t}»\r\n\t\th();\r\n\t}\r",
    )
    .unwrap();
    assert!(
        result.ends_with("(int n) {\r\n\t\tif (n > 0) {\r\n\r\n\t\t\tg();\r\n\t\t}\r\n\t}\r\n"),
        "{result:?}"
    );
    assert_eq!(result.matches('\n').count(), result.matches("\r\n").count());
}

#[test]
fn a_jump_to_where_the_code_goes_anyway_becomes_a_return() {
    check(
        "    int sum(int[] all) {
        int sum = 0;
        for (int value : all) {
            «if (value < 0) continue;
            sum += value;»
        }
        return sum;
    }",
        expect![[r#"
            class A {
                int sum(int[] all) {
                    int sum = 0;
                    for (int value : all) {
                        sum = processValue(sum, value);
                    }
                    return sum;
                }

                private int processValue(int sum, int value) {
                    if (value < 0) return sum;
                    sum += value;
                    return sum;
                }
            }
        "#]],
    );
}

#[test]
fn a_text_block_keeps_its_value() {
    let members = "  void f() {\n    if (a) {\n      «if (b) g(\"\"\"\n   low\n      high\"\"\");»\n    }\n  }";
    check_holds(members, "\n   low\n      high\"\"\"");
}

#[test]
fn variables_cross_with_their_declared_types() {
    check_holds("void f(int a[], String... b) { «if (x) g(a, b);» }", "(int[] a, String[] b)");
    check_holds("void f() { var a = new B<C>(); «if (x) g(a);» }", "(B<C> a)");
    check_holds("void f(Object o) { if (!(o instanceof B b)) return; «if (x) g(b);» }", "(B b)");
    check_holds("void f(int a) { «if (x) g((a) - 1, this.b);» }", "(int a)");
    check_holds("void f(B b) { «if (x) g(b::c);» }", "(B b)");
    check_holds("void f(int a) { «if (x) g(() -> a);» }", "(int a)");
    check_refused("void f() { var a = g(); «if (x) g(a);» }", "not written");
    check_refused("void f() { try { g(); } catch (B | C e) { «if (x) g(e);» } }", "not written");
    check_refused("void f() { final int n = 1; «switch (x) { case n: g(); }» }", "constant");
    check_refused("void f() { «class L {} L l = x ? new L() : null;» g(l); }", "local class");
    check_refused("void f() { class L {} «if (x) g(new L());» }", "local class");
    check_refused(
        "void f(Object o) { «if (!(o instanceof B b)) throw e;» g(b); }",
        "pattern variable",
    );
}

#[test]
fn results_follow_definite_assignment_and_liveness() {
    check_holds("int f() { int a; «if (x) a = 1; else a = 2;» return a; }", "a = extracted();");
    check_holds("int f() { int a = 0; «if (x) a = 1;» return a; }", "a = extracted(a);");
    check_holds("void f(int a) { while (x) { g(a); «if (y) a++;» } }", "a = extracted(a);");
    check_holds("void f(int a) { «if (x) a++;» a = 2; g(a); }", "{ extracted(a); a = 2;");
    check_refused(
        "void f(int a, int b) { «if (x) { a++; b++; }» g(a, b); }",
        "more than one result",
    );
    check_refused("void f() { int a; «if (x) a = 1;» if (false) g(a); }", "not be assigned");
    check_refused("void f() { «int a; if (x) g();» a = 1; g(a); }", "assigned later");
    check_refused(
        "void f(int a) { try { «if (x) a++; g();» } catch (E e) { g(a); } }",
        "catch or finally",
    );
    check_refused(
        "void f(int a) { try { «if (x) a++; g();» } finally { g(a); } }",
        "catch or finally",
    );
}

#[test]
fn only_jumps_that_a_call_can_stand_for_leave() {
    check_holds("int f() { g(); «if (x) return 1; return 2;» }", "return extracted();");
    check_holds("void f() { if (y) { «if (x) g(); return;» } h(); }", "();\nreturn; }");
    check_holds("int f() { g(); «while (true) { if (x) return 1; }» }", "return extracted();");
    check_refused("int f() { «if (x) return 1;» return 2; }", "jumps out");
    check_refused("void f() { while (y) { «if (x) break;» } }", "jumps out");
    check_refused("int f() { g(); «while (ALWAYS) { if (x) return 1; }» }", "endless");
}

#[test]
fn checked_exceptions_stay_handled() {
    check_holds(
        "void f() throws B { try { «if (x) g();» } catch (C | IllegalStateException e) { } }",
        "() throws B, C {",
    );
    check_holds("void f() throws B { «if (x) y = 1;» }", "private void extracted() {");
    check_refused(
        "void f() throws B { try { «if (x) g();» } catch (Exception e) { throw e; } }",
        "rethrows",
    );
    check_refused(
        "void f() throws B { try { g(); } catch (Exception e) { «if (x) throw e;» } }",
        "rethrows",
    );
    check_refused("R r = () -> { «if (x) g();» };", "only methods");
}

#[test]
fn constructors_keep_their_final_fields_and_their_prologue() {
    check_holds("int a; A() { «if (x) a = 1;» }", "private void");
    check_holds("static { «if (x) g();» }", "private static void");
    check_refused("final int a; A() { «if (x) a = 1; else this.a = 2;» }", "final field");
    check_refused("A(int a) { «if (a > 0) g();» super(); }", "before the object exists");
    check_refused("A(int a) { this(«a > 0 && a < 5 && a != 3»); }", "before the object exists");
}

#[test]
fn names_are_true_or_a_placeholder() {
    for (members, call) in [
        ("void f() {\n// Check the size\n«if (n > 9) n = 9;» }", "extracted()"),
        ("void f() {\n// Get the class of it\n«int c = a ? 1 : 2;» g(c); }", "extracted()"),
        ("void f() {\n// Write the header\n«if (a) g();» }", "writeHeader()"),
        ("void f() {\n// Write it if there is one\n«if (a) g();» }", "extracted()"),
        ("void f(B b) { «int price = b.cents(); if (a) price--;» g(price); }", "computePrice(b)"),
        ("void f(B b) { «int price = b.next(); if (a) price--;» g(price); }", "obtainPrice(b)"),
        ("void f(int[] b) { «int price = 1; if (a) b[0]--;» g(price); }", "extracted(b)"),
        ("void f() { switch (n) { case END_TAG: «if (a) g();» break; } }", "handleEndTag()"),
        (
            "class C extends D { void f(E e) { switch (n) { case END_TAG: «if (a) g(e);» } } }",
            "extracted(e)",
        ),
        ("void f() { switch (n) { case ONE: case TWO: «if (a) g();» } }", "extracted()"),
        ("void parse() { switch (n) { case END_TAG: «if (a) g();» break; } }", "parseEndTag()"),
        (
            "void f() { «if (!load(a)) throw new E(\"could not load config: \" + a);» }",
            "loadConfig()",
        ),
        ("void f() { «if (a) throw new E(\"cannot load config\");» }", "extracted()"),
        ("void f() {\n// LOG STREAMS\n«if (a) g();» }", "extracted()"),
        ("void f() { «if (a) names.add(x); else names.clear();» }", "updateNames()"),
        ("void f() { if (isSendingMessage()) { «if (a) g();» } }", "extracted()"),
        ("void f() { «if (proxy != null) { g(proxy); h(); }» }", "handleProxy()"),
        ("void f() { «for (B b : entries) { if (a) out.write(b); }» }", "writeEntries()"),
    ] {
        check_holds(members, call);
    }
}

#[test]
fn declarations_go_where_a_person_would_put_them() {
    check_holds(
        "void f() {\n  int i, n = g();\n  h(n);\n  «for (i = 0; i < n; i++) g();»\n}",
        "int n = g();\n  h(n);",
    );
    check_holds(
        "void f() {\n  int i;\n  h();\n  «for (i = 0; i < 9; i++) g();»\n}",
        "for (int i = 0;",
    );
    check_holds(
        "void f() {\n  int n = 0;\n  h();\n  «while (a) n++;»\n  g(n);\n}",
        "{\n  h();\n  int n = extracted();",
    );
    check_holds(
        "void f() {\n  B b;\n  «if (a) g();\n  b = h();»\n  g(b);\n}",
        "g();\n  return h();",
    );
    check_holds(
        "void f() {\n  int n = 0;\n  while (b) { «if (a) g(n++);» }\n}",
        "n = extracted(n);",
    );
    check_holds(
        "void f(final int a, final int b) { «if (a > b) g();» }",
        "extracted(final int a, final int b)",
    );
    check_holds(
        "void f(final int a) { int c = a; «if (a > c) g(c++);» }",
        "extracted(final int a, int c)",
    );
}

#[test]
fn throws_leaves_out_what_is_visibly_not_thrown() {
    let own = "private void safe() { } private void risky() throws B { }";
    for (code, clause) in [
        ("safe(); s.trim(); throw new IllegalStateException();", "s) {"),
        ("risky(); s.trim();", "s) throws B {"),
        ("throw new IOException(s);", "s) throws IOException {"),
        ("try { g(s); } catch (B e) { }", "s) throws IOException {"),
        ("s.getBytes(s);", "s) throws B, IOException {"),
    ] {
        let result = rewritten(&format!(
            "{own} void f(String s) throws B, IOException {{ «if (x) {{ {code} }}» }}"
        ))
        .unwrap();
        assert!(result.contains(&format!("extracted(String {clause}")), "{result}");
    }
}

#[test]
fn annotations_go_with_the_code() {
    check_holds("@Deprecated @Override void f() { «if (x) g();» }", "\n@Deprecated\nprivate void");
    check_holds(
        "@SneakyThrows(B.class) void f() { «if (x) g();» }",
        "\n\nprivate void extracted() throws B",
    );
    check_holds("void f(@Nullable B b) { «if (b == null) g();» }", "extracted(@Nullable B b)");
    check_holds(
        "void f(@Nullable B b) { if (b == null) return; «if (x) b.g();» }",
        "extracted(B b)",
    );
    check_holds(
        "@Nullable B h; void f() { B b = g(); «if (b != null) b.g();» }",
        "(@Nullable B b)",
    );
    check_holds(
        "@lombok.Getter int n; void f(@lombok.NonNull B b) { b = h(); «if (x) g(b);» }",
        "extracted(B b)",
    );
    check_refused("void f() { @Odd B b = g(); «if (x) g(b);» }", "annotation");
    check_refused(
        "@lombok.Value static class V { int a; V() { «if (x) a = 1; else a = 2;» } }",
        "final field",
    );
    check_refused("void f() { @Helper class H { void h() { } } «if (x) h();» }", "not understood");
    check_refused(
        "void f() { «if (a) { @Cleanup B b = g(); if (x) h(); } else { return; } h(); }",
        "@Cleanup",
    );
}

#[test]
fn paired_markers_stay_paired() {
    check_holds(
        "void f() {\n// CHECKSTYLE:OFF\n«if (x) g();»\n// CHECKSTYLE:ON\nh(); }",
        "g();\n    // CHECKSTYLE:ON\n}",
    );
    check_refused(
        "void f() {\n// @formatter:off\n«if (x) g();»\nh();\n// @formatter:on\n}",
        "belong together",
    );
    check_refused(
        "void f() {\n// region a\nh();\n«if (x) g();»\nh();\n// endregion\n}",
        "belong together",
    );
}

#[test]
fn a_chain_becomes_a_switch_where_declarations_allow() {
    check(
        "    static final int LOW = 1;
    void f(int k) {
        «if (k == LOW || k == 'a') {
            int n = g();
        } else if (k == -2) {
            return;
        } else {
            h();
        }»
    }",
        expect![[r#"
            class A {
                static final int LOW = 1;
                void f(int k) {
                    switch (k) {
                        case LOW:
                        case 'a': {
                            int n = g();
                            break;
                        }
                        case -2:
                            return;
                        default:
                            h();
                            break;
                    }
                }
            }
        "#]],
    );
    check_holds(
        "void f(String k) {\n«if (k.equals(\"a\")) g(); else if (\"b\".equals(k)) h();» }",
        "case \"b\":",
    );
    check_refused(
        "void f(String k) {\n«if (k == \"a\") g(); else if (k == \"b\") h();» }",
        "types",
    );
    check_refused("void f(Integer k) {\n«if (k == 1) g(); else if (k == 2) h();» }", "types");
    check_refused("void f(byte k) {\n«if (k == 1) g(); else if (k == 200) h();» }", "types");
    check_refused("void f(int k) {\n«if (k == 97) g(); else if (k == 'a') h();» }", "same value");
    check_refused(
        "void f(int k) { while (a)\n«if (k == 1) break; else if (k == 2) h();» }",
        "branches end",
    );
}

fn analysed(body: &str) -> Analysis {
    let text = Arc::new(Text::new(format!("class A {{ void f(int n) {{\n{body}\n}} }}")));
    Analysis::of(text, FIRST, Metric { drift_limit: 8, nesting_limit: 12, ..Metric::default() })
}

/// The first and last line of each hint for the first function, with how many methods it makes.
fn offered(body: &str) -> Vec<(usize, usize, usize)> {
    let analysis = analysed(body);
    let (text, function) = (&analysis.text, &analysis.functions[0]);
    assert!(!function.warnings.is_empty());
    let hints = Advisor::default().hints(&analysis, function, 3).unwrap();
    let lines = hints
        .iter()
        .map(|hint| (text.line_numbers(function.place(hint.span)), hint.extracted.len()));
    lines.map(|((first, last), methods)| (first - 1, last - 1, methods)).collect()
}

#[test]
fn twins_leave_together_or_not_at_all() {
    assert_eq!(offered(&"if (n > 0) g(n);\n".repeat(9)), []);
    let branch = "  for (B b : all) {\n    if (b.ok && n > 0) g(b);\n    else h(b);\n  }\n";
    let hints = offered(&format!("if (a) {{\n{branch}}} else {{\n{branch}}}"));
    let of_one_twin: Vec<_> = hints.iter().filter(|(_, _, methods)| *methods == 1).collect();
    assert_eq!(of_one_twin, Vec::<&(usize, usize, usize)>::new());
}

/// The text after all flattenings.
fn flat(members: &str) -> String {
    let text = Arc::new(Text::new(format!("class A {{\n{members}\n}}")));
    let metric = Metric { drift_limit: 3, nesting_limit: 5, ..Metric::default() };
    let all = |analysis: &Analysis| vec![true; analysis.functions.len()];
    let repeated = crate::hints::repeat(&Analysis::of(text, FIRST, metric), false, all);
    repeated.analysis.text.as_str().split_whitespace().collect::<Vec<_>>().join(" ")
}

const WORK: &str = "open(n);\nfor (B b : all) {\nif (b.ok) {\nsend(b);\n} else {\nskip(b);\n}\nlog(b);\n}\n\
    flush();\nwhile (busy()) {\nrest();\n}\ncount();\nclose(n);\n";

#[test]
fn a_guard_repeats_a_plain_return() {
    let guarded = |value: &str| {
        flat(&format!("int f(int n) {{\nif (ready) {{\n{WORK}}}\nreturn {value};\n}}"))
    };
    assert!(guarded("n").contains("if (!ready) { return n; } open(n);"), "{}", guarded("n"));
    assert!(guarded("g(n)").contains("if (ready) { open(n);"));
}

#[test]
fn the_shorter_arm_is_the_guard() {
    let first = flat(&format!("void f(int n) {{\nif (off) {{\nwarn();\n}} else {{\n{WORK}}}\n}}"));
    assert!(first.contains("if (off) { warn(); return; } open(n);"), "{first}");
    let second = flat(&format!("void f(int n) {{\nif (on) {{\n{WORK}}} else {{\nwarn();\n}}\n}}"));
    assert!(second.contains("if (!on) { warn(); return; } open(n);"), "{second}");
}

#[test]
fn no_guard_continues_a_do_loop_or_ends_a_dispatch() {
    let body = format!("{{\nif (ready) {{\n{WORK}}}\n}}");
    assert!(flat(&format!("void f(int n) {{\nwhile (more()) {body}\n}}")).contains("continue;"));
    assert!(
        !flat(&format!("void f(int n) {{\ndo {body} while (more());\n}}")).contains("continue;")
    );
    let case = |test: &str| format!("if ({test}) {{\n{WORK}return 1;\n}}\n");
    let after =
        |earlier: &str| flat(&format!("int f(int n) {{\n{earlier}{}return 0;\n}}", case("isMap")));
    assert!(after("").contains("if (!isMap)"));
    assert!(after(&case("isList")).contains("if (isMap)"));
}

#[test]
fn returns_replace_a_variable_that_only_carries_the_result() {
    let with = |declared: &str| {
        let choice = format!("if (off) {{\nkind = 1;\n}} else {{\n{WORK}kind = 2;\n}}");
        flat(&format!("int f(int n) {{\n{declared} kind;\n{choice}\nreturn kind;\n}}"))
    };
    assert!(with("int").contains("{ if (off) { return 1; } open(n);"), "{}", with("int"));
    assert!(with("int").contains("close(n); return 2; }"));
    // The value would be converted by way of another type.
    assert!(with("short").contains("kind = 2;"));
}

#[test]
fn only_a_constant_default_moves_to_the_last_return() {
    let with_default = |value: &str| {
        let analysis = analysed(&format!(
            "}}\nint g() {{\nint kind = {value};\nif (on) kind = 2;\nreturn kind;"
        ));
        let function = &analysis.functions[1];
        let surroundings = Surroundings::of(FIRST, analysis.text.as_str(), analysis.outline());
        let edited = |rewriter: &Rewriter| {
            Some(rewriter.early_returns()?.applied_to(rewriter.code.subject.member_text))
        };
        with_rewriter(&analysis, function, &surroundings, edited).unwrap()
    };
    assert!(with_default("Kind.NONE").unwrap().contains("{\nif (on) return 2;\nreturn Kind.NONE;"));
    // The code before the last line may change this one.
    assert_eq!(with_default("list.Count"), None);
}

#[test]
fn a_new_method_has_only_the_exceptions_and_suppressions_that_it_needs() {
    check_holds(
        "void f() throws EOFException, IOException { «if (a) g();» }",
        "extracted() throws IOException {",
    );
    check_holds(
        "void f() throws BadException, Exception { «if (a) g();» }",
        "extracted() throws Exception {",
    );
    check_holds(
        "@SuppressWarnings({\"fallthrough\", \"deprecation\"}) void f() { «if (a) g();» }",
        "@SuppressWarnings(\"deprecation\")\nprivate",
    );
}

#[test]
fn keeps_blanks_inside_parentheses() {
    check_holds("void f(int n) { «if ( a ) g( n );» }", "extracted( int n )");
}

#[test]
fn guards_come_first_and_are_one_move() {
    let body = "if (a) {\n for (B b : all) {\n  if (b.ok) {\n   g();\n   if (c) {\n    if (d) h();\n   }\n   g();\n  }\n }\n}";
    let (first, _, methods) = offered(body)[0];
    assert_eq!((first, methods), (1, 0));
    let flat = crate::hints::repeat(&analysed(body), false, |it| vec![true; it.functions.len()]);
    let text = flat.analysis.text.as_str();
    assert!(
        flat.moves == 1
            && ["if (!a)", "if (!b.ok)", "if (c && d)"].iter().all(|it| text.contains(it)),
        "{text}"
    );
}

#[test]
fn a_new_name_is_used_nowhere_in_the_file() {
    check_holds("void f(int size) { «if (size < 0) throw e;» }", "checkSize(size);");
    check_holds("void run(int size) { «if (size < 0) throw e;» checkSize(); }", "extracted(size);");
}

#[test]
fn names_a_condition() {
    check(
        "    void add(String key) {
        if («key == null
            || key.isEmpty() || key.length() > 9») {
            throw new IllegalArgumentException();
        }
    }",
        expect![[r#"
            class A {
                void add(String key) {
                    if (isInvalidKey(key)) {
                        throw new IllegalArgumentException();
                    }
                }

                private boolean isInvalidKey(String key) {
                    return key == null
                           || key.isEmpty() || key.length() > 9;
                }
            }
        "#]],
    );
    check_refused("void f(int a) { if («x && (a = g()) > 0 && y») g(a); }", "assigns a variable");
    check_refused(
        "void f(Object o) { if («x && o instanceof B b && y») g(b); }",
        "pattern variable",
    );
    check_refused("static final boolean B = g(«X && Y || Z»);", "only methods");
}

#[test]
fn flattens_ifs() {
    check(
        "    void f(int[] all, int limit) {
        for (int n : all) {
            «if (n > 0 && n < limit && !skip) {
                // the work
                g(n);
            }
        }
    }",
        expect![[r#"
            class A {
                void f(int[] all, int limit) {
                    for (int n : all) {
                        if (n <= 0 || n >= limit || skip) {
                            continue;
                        }
                        // the work
                        g(n);
                    }
                }
            }
        "#]],
    );
    check(
        "    int f() {
        «if (a) {
            return 1;
        } else if (b) {
            throw e;
        } else {
            g();
        }
        return 2;
    }",
        expect![[r#"
            class A {
                int f() {
                    if (a) {
                        return 1;
                    }
                    if (b) {
                        throw e;
                    }
                    g();
                    return 2;
                }
            }
        "#]],
    );
    check(
        "    int f() {
        «if (a || b) {
            // only if ready
            if (c) {
                g();
            }
        }
        return 2;
    }",
        expect![[r#"
            class A {
                int f() {
                    // only if ready
                    if ((a || b) && c) {
                        g();
                    }
                    return 2;
                }
            }
        "#]],
    );
    check_holds(
        "int f() { «if (a == b) { if (x) g(); } else { return 1; } return 2; }",
        "if (a != b) { return 1; }",
    );
    check_holds(
        "int f() { «if (a(1)) { g(); return 1; } return 2; }",
        "if (!a(1)) {\n    return 2;\n}",
    );
    check_refused("void f() { «if ((!(a || b)) || c) { g(); } }", "no plain opposite");
    check_refused("void f(double n) { «if (n > 0) { g(); } }", "NaN");
    check_refused("void f() { «if (a) return; else { int b = 1; } int b = 2; }", "clash");
    check_refused("void f() { «if (a) { return; } /* why */ else { g(); } h(); }", "comment");
    check_refused("static { «if (a) { g(); h(); } }", "no move");
}

#[test]
fn a_failed_search_is_no_verdict_and_is_not_kept() {
    let body = "if (a) x();".repeat(12);
    let source = format!("class A {{ void {}() {{ {body} }} }}", crate::testing::PANICS_IN_SEARCH);
    let analysis = Analysis::of(Arc::new(Text::new(source)), FIRST, Metric::default());
    let mut advisor = Advisor::default();
    for _ in 0..2 {
        assert!(advisor.hints(&analysis, &analysis.functions[0], 1).is_err());
    }
}
