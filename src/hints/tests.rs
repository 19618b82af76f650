//! Single moves at marked places, whether or not the search would choose them.
//! `«` and `»` enclose the code to extract, and `«` alone stands before an `if` to restructure.

use std::sync::Arc;

use expect_test::{Expect, expect};

use super::moves::Places;
use crate::analysis::Analysis;
use crate::rewrite::java::{Refactorer, Refusal, Subject};
use crate::settings::Metric;
use crate::text::{Span, Text, apply, line_ending};

/// The members after the move, without the class around them.
fn rewritten(members: &str) -> Result<String, Refusal> {
    let marked = format!("class A {{\n{members}\n}}");
    let start = marked.find('«').unwrap();
    let end = marked.find('»').map(|end| end - '«'.len_utf8());
    let source = marked.replace(['«', '»'], "");
    let analysis = Analysis::of(Arc::new(Text::new(source.clone())), Metric::default());
    let function = analysis.function_at(start).expect("the snippet parses, and branches");
    let span = Span::new(start, end.unwrap_or(start)).relative_to(function.member_span.start);
    let subject = Subject {
        member_text: function.member_span.of(&source),
        host: function.host,
        definition: function.definition(),
        mutable_fields: &analysis.mutable_fields("A"),
        line_ending: line_ending(members),
    };
    let places = Places::of(function.body().unwrap());
    let fix = Refactorer::with(&subject, |refactorer| {
        if end.is_none() {
            let restructuring = refactorer.restructurings(span.start).pop().ok_or("no move")?;
            return restructuring.refusal.map_or(Ok(restructuring.fix), Err);
        }
        for (index, list) in places.lists.iter().enumerate() {
            let first = list.statements.iter().position(|it| it.span.start == span.start);
            if let (Some(first), Some(last)) =
                (first, list.statements.iter().position(|it| it.span.end == span.end))
            {
                return refactorer
                    .extract(&places.region(index, first..last + 1).ok_or("it jumps out")?);
            }
        }
        refactorer.predicate(span)
    });
    let located = fix.unwrap()?.locate(&source, function.member_span.start, "A", analysis.types());
    let result = apply(&source, &located.edits);
    Ok(result["class A {\n".len()..result.len() - 1].to_owned())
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
                int hits = countMatches(items, wanted);
                return hits;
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
                        sum = updateSum(sum, value);
                    }
                    return sum;
                }

                private int updateSum(int sum, int value) {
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
    check_holds("int f() { int a; «if (x) a = 1; else a = 2;» return a; }", "a = fPart();");
    check_holds("int f() { int a = 0; «if (x) a = 1;» return a; }", "a = fPart(a);");
    check_holds("void f(int a) { while (x) { g(a); «if (y) a++;» } }", "a = fStep(a);");
    check_holds("void f(int a) { «if (x) a++;» a = 2; g(a); }", "{ fPart(a); a = 2;");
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
    check_holds("int f() { g(); «if (x) return 1; return 2;» }", "return finishF();");
    check_holds("void f() { if (y) { «if (x) g(); return;» } h(); }", "();\nreturn; }");
    check_holds("int f() { g(); «while (true) { if (x) return 1; }» }", "return finishF();");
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
    check_holds("void f() throws B { «if (x) y = 1;» }", "private void fPart() {");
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
fn a_new_name_is_used_nowhere_in_the_file() {
    check_holds("void f(int size) { «if (size < 0) throw e;» }", "checkSize(size);");
    check_holds(
        "void run(int size) { «if (size < 0) throw e;» checkSize(); }",
        "checkSizeInRun(size);",
    );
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
        "    void f(int[] all, double limit) {
        for (int n : all) {
            «if (n > 0 && n < limit && !skip) {
                // the work
                g(n);
            }
        }
    }",
        expect![[r#"
            class A {
                void f(int[] all, double limit) {
                    for (int n : all) {
                        if (n <= 0 || !(n < limit) || skip) {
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
    check_holds("void f() { «if ((!(a || b)) || c) { g(); } }", "if (!((!(a || b)) || c))");
    check_refused("void f() { «if (a) return; else { int b = 1; } int b = 2; }", "clash");
    check_refused("void f() { «if (a) { return; } /* why */ else { g(); } h(); }", "comment");
    check_refused("static { «if (a) { g(); h(); } }", "no move");
}
