//! A hint that has no edit can be followed by hand, and following it does no harm.

use std::ops::RangeInclusive;

use serde_json::Value;

use super::Editor;

struct Hint {
    /// Such as `extract` or `flatten`.
    code: String,
    message: String,
    /// They count from 0.
    lines: RangeInclusive<usize>,
    has_edit: bool,
}

fn hints(extension: &str, text: &str) -> Vec<Hint> {
    let mut editor = Editor::new(extension);
    editor.open(text);
    let diagnostics = editor.client.diagnostics(&editor.uri);
    assert!(diagnostics.iter().any(|it| it["severity"] == 2), "nothing is warned in:\n{text}");
    let fixes = editor.fixes();
    let hint = |diagnostic: &Value| {
        let line = |end: &str| diagnostic["range"][end]["line"].as_u64().unwrap() as usize;
        let message = diagnostic["message"].as_str().unwrap().to_owned();
        Hint {
            code: diagnostic["code"].as_str().unwrap().to_owned(),
            lines: line("start")..=line("end"),
            has_edit: fixes.iter().any(|fix| message.contains(&fix.title)),
            message,
        }
    };
    diagnostics.iter().filter(|it| it["severity"] == 4).map(hint).collect()
}

/// The extension, a function with `BODY` for its statements, and a loop that reads `prices` and
/// `ceiling` and gives `tally`. Python and JavaScript are left out, since they get the edit.
const WITHOUT_EXTRACTION: [(&str, &str, &str); 5] = [
    (
        "ts",
        "function f(prices, ceiling) {\nBODY}\n",
        "  let tally = 0;\n  for (const price of prices) {\n    if (price > ceiling) tally += 1;\n    \
         if (price < 0) tally -= 1;\n    note(price);\n    check(price);\n    \
         print(price);\n    store(price);\n  }\n",
    ),
    (
        "go",
        "package a\n\nfunc f(prices []int, ceiling int) {\nBODY}\n",
        "  tally := 0\n  for _, price := range prices {\n    if price > ceiling { tally += 1 }\n    \
         if price < 0 { tally -= 1 }\n    note(price)\n    check(price)\n    \
         print(price)\n    store(price)\n  }\n",
    ),
    (
        "rs",
        "fn f(prices: &[i32], ceiling: i32) {\nBODY}\n",
        "  let mut tally = 0;\n  for &price in prices {\n    if price > ceiling { tally += 1; }\n    \
         if price < 0 { tally -= 1; }\n    note(price);\n    check(price);\n    \
         print(price);\n    store(price);\n  }\n",
    ),
    (
        "kt",
        "fun f(prices: List<Int>, ceiling: Int) {\nBODY}\n",
        "  var tally = 0\n  for (price in prices) {\n    if (price > ceiling) tally += 1\n    \
         if (price < 0) tally -= 1\n    note(price)\n    check(price)\n    \
         print(price)\n    store(price)\n  }\n",
    ),
    (
        "cs",
        "class A {\nvoid F(int[] prices, int ceiling) {\nBODY}\n}\n",
        "  var tally = 0;\n  foreach (var price in prices) {\n    if (price > ceiling) tally += 1;\n    \
         if (price < 0) tally -= 1;\n    note(price);\n    check(price);\n    \
         print(price);\n    store(price);\n  }\n",
    ),
];

const REST: &str = "\n  start();\n  open();\n  if (ready()) { show(tally); }\n  flush();\n  \
    sweep();\n  if (late()) { hurry(); }\n  close();\n  finish();\n";

#[test]
fn advice_names_the_lines_the_inputs_and_the_results() {
    for (extension, function, counting) in WITHOUT_EXTRACTION {
        let text = function.replace("BODY", &format!("{counting}{REST}"));
        let hints = hints(extension, &text);
        let advice: Vec<&Hint> = hints.iter().filter(|hint| !hint.has_edit).collect();
        assert!(!advice.is_empty(), "no advice for:\n{text}");
        for hint in advice {
            let message = &hint.message;
            let lines = format!("lines {}–{}", hint.lines.start() + 1, hint.lines.end() + 1);
            assert!(message.contains(&lines), "{extension}: {message}");
            for variable in ["prices", "ceiling", "tally"] {
                let is_used = covers(hint, &text, variable);
                assert_eq!(
                    message.contains(variable),
                    is_used,
                    "{extension}, {variable}: {message}"
                );
            }
        }
    }
}

#[test]
fn advice_hands_its_lines_to_the_editor() {
    let mut capabilities = crate::support::client::full_capabilities();
    capabilities["experimental"] =
        serde_json::json!({"cyclens": {"commands": ["cyclens.refactor"]}});
    for (extension, function, counting) in WITHOUT_EXTRACTION {
        let text = function.replace("BODY", &format!("{counting}{REST}"));
        let mut editor = Editor::with_capabilities(extension, &capabilities);
        editor.open(&text);
        let action = editor.actions(0..text.len(), "quickfix").remove(0);
        assert_eq!(action["command"]["command"], "cyclens.refactor", "{text}");
        assert_eq!(action["edit"], Value::Null);
        let first_line = *hints(extension, &text)[0].lines.start();
        assert_eq!(action["command"]["arguments"][1]["start"]["line"], first_line);
    }
}

fn covers(hint: &Hint, text: &str, needle: &str) -> bool {
    let mut lines = text.lines().enumerate();
    lines.any(|(number, line)| hint.lines.contains(&number) && line.contains(needle))
}

/// `HAZARD` stands in the code that is best to extract, as the same text with a plain call shows.
#[track_caller]
fn assert_stays(extension: &str, template: &str, hazard: &str) {
    let extraction_of = |statement: &str| {
        let text = template.replace("HAZARD", statement);
        let mut hints = hints(extension, &text).into_iter();
        let moving = hints.find(|hint| hint.code == "extract" && covers(hint, &text, statement));
        moving.map(|hint| hint.message)
    };
    assert!(extraction_of("harmless();").is_some(), "no extraction is advised in:\n{template}");
    assert_eq!(extraction_of(hazard), None, "`{hazard}` is moved");
}

/// A body in any language with braces. Its longest `if` is the piece to extract.
const BRACED: &str = "
  start();
  if (d()) { three(); }
  report();

  if (a()) {
    HAZARD
    open();
    if (b()) {
      one();
      if (c()) { two(); }
    }
    flush();
    if (g()) {
      five();
      six();
      if (h()) { seven(); }
    }
    seal();
    stamp();
    weigh();
    close();
  }

  if (e()) { four(); }
  sweep();
  rinse();
  dry();
  fold();
  stack();
  wipe();
  count();
  finish();
";

#[test]
fn no_advice_moves_a_defer_or_a_recover() {
    let function = format!("package a\n\nfunc f() {{{BRACED}}}\n");
    assert_stays("go", &function, "defer lock.Unlock()");
    assert_stays("go", &function, "log(recover())");
}

#[test]
fn no_advice_cuts_across_a_yield() {
    let generator = format!("function* f() {{{BRACED}}}\n");
    assert_stays("js", &generator, "yield 1;");
    assert_stays("ts", &generator, "yield* others();");
    let iterator = format!("class A {{\nIEnumerable<int> F() {{{BRACED}}}\n}}\n");
    assert_stays("cs", &iterator, "yield return 1;");
}

#[test]
fn no_advice_moves_a_react_hook() {
    let component = format!("function Panel() {{{BRACED}  return <p />;\n}}\n");
    assert_stays("jsx", &component, "useEffect(refresh);");
    assert_stays("tsx", &component, "React.useEffect(refresh);");
}

#[test]
fn no_advice_merges_an_if_let() {
    let merges = |outer: &str, inner: &str| {
        let text = format!(
            "fn f() {{\n  if {outer} {{\n    if {inner} {{\n      for x in xs() {{\n        \
             while more(x) {{ one(); }}\n      }}\n    }}\n  }}\n  finish();\n}}\n"
        );
        hints("rs", &text).iter().any(|hint| hint.code == "flatten")
    };
    assert!(merges("a()", "b()"));
    assert!(!merges("let Some(a) = a()", "b()"));
    assert!(!merges("a()", "let Some(b) = b()"));
}

#[test]
fn a_lambda_in_kotlin_gets_advice() {
    let with_parameter = format!("fun f() {{\n  file.use {{ input ->{BRACED}}}\n}}\n");
    assert_stays("kt", &with_parameter, "yield(1)");
    let of_property = format!("class A {{\n  val all by lazy {{{BRACED}}}\n}}\n");
    assert_stays("kt", &of_property, "yield(1)");
}

#[test]
fn no_fix_lets_a_name_in_kotlin_hide_another() {
    let is_hoisted = |name: &str| {
        let mut editor = Editor::new("kt");
        editor.open(&format!(
            "fun f(size: Int) {{\n  if (size == 0) {{\n    return\n  }} else {{\n    val {name} = 9\n    \
             for (a in all) {{\n      for (b in all) if (a > b) show({name})\n    }}\n  }}\n  show(size)\n}}\n"
        ));
        editor.fixes().iter().any(|fix| !fix.text.contains("else"))
    };
    assert!(is_hoisted("other"));
    assert!(!is_hoisted("size"));
}
