//! The other languages, on the real code in `CYCLENS_CORPUS`, which has a folder for each.
//! Where such a folder also holds Java, its `cyclens.toml` must name its language.

use std::path::{Path, PathBuf};

use crate::batch::{megabytes, parse_alone, run};
use crate::typing::Typist;
use crate::{CYCLENS, medians_in_turns};

/// Each language, and what is typed on a new line above an `if`.
const TYPED: [(&str, &str); 7] = [
    ("python", "if count > limit(\"a\"): count = 0"),
    ("javascript", "if (count > limit(\"a\")) { count = 0; }"),
    ("typescript", "if (count > limit(\"a\")) { count = 0; }"),
    ("go", "if count > limit(\"a\") { count = 0 }"),
    ("rust", "if count > limit(\"a\") { count = 0; }"),
    ("kotlin", "if (count > limit(\"a\")) { count = 0 }"),
    ("csharp", "if (count > Limit(\"a\")) { count = 0; }"),
];

const REPORT: [&str; 6] = ["report", "--no-cache", "--format", "json", "--jobs", "2"];
const LINES: usize = 5000;

pub fn reports(_: &Path) {
    for (folder, (name, _)) in corpus() {
        let files = report_of(&folder)["files"].take();
        let total = |list: &str| {
            files
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it[list].as_array().unwrap().len())
                .sum::<usize>()
        };
        let functions =
            files.as_array().unwrap().iter().flat_map(|it| it["functions"].as_array().unwrap());
        let (measured, warned) =
            (total("functions") as f64, functions.filter(|it| it["level"] != "fine").count());
        let paths: Vec<PathBuf> = files
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["path"].as_str().unwrap().into())
            .collect();
        let [floor, ours] = medians_in_turns(5, |index| match index {
            0 => parse_alone(&paths),
            _ => run(CYCLENS, &REPORT, &folder).unwrap().0,
        });
        println!(
            "  {}: {:.1} MB, {measured} functions, {:.2}% measured, {:.1}% warned; {ours:.2} s, {:.2} of parsing alone",
            folder.file_name().unwrap().display(),
            megabytes(&paths),
            100.0 * measured / (measured + total("errors") as f64),
            100.0 * warned as f64 / measured,
            ours / floor
        );
        // The peers get just the files that cyclens took.
        let list = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(
            &list,
            paths.iter().map(|it| format!("{}\n", it.display())).collect::<String>(),
        )
        .unwrap();
        for (peer, arguments) in [
            ("bca", &["metrics", "-O", "json", "-j", "2", "--paths-from"][..]),
            ("lizard", &["-t", "2", "-f"]),
        ] {
            let time = run(peer, arguments, list.path())
                .map(|it| format!("{:.2} s, {:.1} times as long", it.0, it.0 / ours));
            println!("    {peer}: {}", time.as_deref().unwrap_or("not installed"));
        }
        compare_with_linter(name, &folder, &paths);
    }
}

/// Runs the complexity rule alone of the language's fastest linter, on the same files.
fn compare_with_linter(language: &str, folder: &Path, paths: &[PathBuf]) {
    let (linter, flags) = match language {
        "python" => ("ruff", "check --isolated --no-cache --select C901 --output-format json"),
        "javascript" | "typescript" => (
            "oxlint",
            "--threads 2 --no-ignore --disable-nested-config -A all -W complexity -f json",
        ),
        _ => return,
    };
    let Some((last, others)) = paths.split_last() else { return };
    let arguments: Vec<&str> =
        flags.split(' ').chain(others.iter().filter_map(|path| path.to_str())).collect();
    if run(linter, &arguments, last).is_none() {
        return println!("    {linter}: not installed");
    }
    let [theirs, ours] = medians_in_turns(5, |index| match index {
        0 => run(linter, &arguments, last).unwrap().0,
        _ => run(CYCLENS, &REPORT, folder).unwrap().0,
    });
    println!("    {linter}: {theirs:.2} s; `report` takes {:.1} times as long", ours / theirs);
}

pub fn typing(_: &Path) {
    for (folder, (name, typed)) in corpus() {
        let scratch = tempfile::tempdir().unwrap();
        let mut typist = Typist::open(&long_file(&folder, scratch.path()));
        let names = typist.names(|it| it["kind"] != "initializer" && it["nu"].as_u64() > Some(3));
        let start = names[names.len() / 2];
        let above = typist.text[start..]
            .split_inclusive('\n')
            .take_while(|it| !it.trim_start().starts_with("if "));
        let line = start + above.map(str::len).sum::<usize>();
        let indent: String =
            typist.text[line..].chars().take_while(|it| " \t".contains(*it)).collect();
        typist.edit(line..line, &format!("{indent}\n"));
        let times = typist.keys(line + indent.len(), typed);
        println!(
            "  {name}, {} lines, one parse {:.1} ms: {}",
            typist.text.lines().count(),
            1e3 * typist.parse,
            typist.told(times)
        );
        // The blank line above the function is between it and the one before.
        let blank = typist.text[..start].rfind("\n\n").unwrap() + 1;
        let comment =
            if name == "python" { "# what follows is old" } else { "// what follows is old" };
        let times = typist.keys(blank, comment);
        println!("    between functions: {}", typist.told(times));
    }
}

fn corpus() -> Vec<(PathBuf, (&'static str, &'static str))> {
    let Some(corpus) = std::env::var_os("CYCLENS_CORPUS").map(PathBuf::from) else {
        println!("  CYCLENS_CORPUS is not set");
        return Vec::new();
    };
    TYPED.into_iter().map(|it| (corpus.join(it.0), it)).filter(|it| it.0.is_dir()).collect()
}

fn report_of(folder: &Path) -> serde_json::Value {
    let output = crate::common::client::cyclens().args(REPORT).arg(folder).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The valid file that is nearest to 5,000 lines, with its declarations repeated if it is much shorter.
fn long_file(folder: &Path, scratch: &Path) -> PathBuf {
    let report = report_of(folder);
    let is_fit = |it: &&serde_json::Value| {
        let functions = it["functions"].as_array().unwrap();
        let branching = functions.iter().filter(|function| function["nu"].as_u64() > Some(3));
        it["errors"][0].is_null() && functions.len() > 50 && branching.count() > 4
    };
    let paths = report["files"]
        .as_array()
        .unwrap()
        .iter()
        .filter(is_fit)
        .map(|it| Path::new(it["path"].as_str().unwrap()));
    let texts = paths
        .filter_map(|path| Some((path, std::fs::read_to_string(path).ok()?.replace('\r', ""))));
    let (path, text) = texts.min_by_key(|it| it.1.lines().count().abs_diff(LINES)).unwrap();
    let is_header = |line: &&str| {
        ["import ", "package ", "using ", "@file:"].iter().any(|it| line.starts_with(it))
    };
    let body: String = text
        .trim_start_matches('\u{FEFF}')
        .split_inclusive('\n')
        .filter(|it| !is_header(it))
        .collect();
    let copies = ((LINES + text.lines().count() / 2) / text.lines().count()).saturating_sub(1);
    let long = scratch.join(path.file_name().unwrap());
    std::fs::write(&long, text + &format!("\n{body}").repeat(copies)).unwrap();
    long
}
