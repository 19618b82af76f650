//! From a key to fresh lenses, through stdio.

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::common::client::{Client, file_uri};
use crate::common::editing::{offset, replace};
use crate::{median_seconds, parser_for, percentile};

const LONG_FILE: &str = "java.desktop/javax/swing/JTable.java";

/// Most prefixes of these are broken code.
const STATEMENT: &str = "if (count > limit(\"a\")) { count = 0; } ";
const METHOD: &str = "\n\n    private int fresh(int a) {\n        return a > 0 ? a : 0;\n    }";
const JAVADOC: &str = "\n\n    /**\n     * Tells what the {@code next} one is for.\n     */";

const KEY_INTERVAL: Duration = Duration::from_millis(80);

/// A file that is open in a server.
pub struct Typist {
    pub client: Client,
    uri: String,
    pub text: String,
    /// One whole parse, in seconds.
    pub parse: f64,
}

impl Typist {
    pub fn open(path: &Path) -> Typist {
        let (uri, text) = (file_uri(path), std::fs::read_to_string(path).unwrap());
        let (mut parser, mut trees) = (parser_for(path), Vec::new());
        let parse = median_seconds(15, || trees.push(parser.parse(&text, None)));
        let mut client = crate::common::start_server();
        client.open(&uri, &text);
        client.lenses(&uri);
        Typist { client, uri, text, parse }
    }

    /// The end of each function's name, worst first.
    pub fn names(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Vec<usize> {
        let functions = self.client.functions(&self.uri).into_iter().filter(is_wanted);
        functions.map(|it| offset(&self.text, &it["range"]["end"])).collect()
    }

    /// Types `typed` at `at` and deletes it again, twice.
    pub fn keys(&mut self, at: usize, typed: &str) -> Vec<f64> {
        let keys = (0..typed.len()).map(|index| (at + index..at + index, &typed[index..=index]));
        let backspaces = (0..typed.len()).rev().map(|index| (at + index..at + index + 1, ""));
        let all = keys.chain(backspaces);
        all.clone().chain(all).map(|(range, typed)| self.edit(range, typed)).collect()
    }

    pub fn told(&self, times: Vec<f64>) -> String {
        let [median, p95] = [50, 95].map(|percent| percentile(times.clone(), percent));
        format!(
            "median {:.1} ms, p95 {:.1} ms, which is {:.2} of one parse",
            1e3 * median,
            1e3 * p95,
            p95 / self.parse
        )
    }

    pub fn edit(&mut self, range: Range<usize>, typed: &str) -> f64 {
        let change = json!([replace(&mut self.text, range, typed, "utf-16")]);
        let start = Instant::now();
        self.client.change(&self.uri, change);
        self.client.lenses(&self.uri);
        let time = (self.client.arrival - start).as_secs_f64();
        std::thread::sleep(KEY_INTERVAL);
        self.client.inbox.retain(|it| it.get("result").is_some());
        time
    }

    /// Just inside the first method of `JTable` itself that has this verdict.
    fn body(&mut self, verdict: &str) -> usize {
        let name = self.names(|it| it["verdict"] == verdict && is_outer_method(it))[0];
        name + self.text[name..].find('{').unwrap() + 1
    }

    fn break_methods(&mut self, count: usize) {
        let mut names =
            self.names(|it| it["verdict"] == "fine" && is_outer_method(it)).split_off(1);
        names.sort_unstable();
        let slips = ["x = ;", "f(a, ", "if (a) {", "a. ;"].into_iter().cycle();
        for (&name, slip) in names.iter().rev().step_by(names.len() / count).take(count).zip(slips)
        {
            let at = name + self.text[name..].find('{').unwrap() + 1;
            self.edit(at..at, slip);
        }
    }
}

fn is_outer_method(function: &Value) -> bool {
    function["kind"] == "method" && function["name"].as_str().unwrap().matches('.').count() == 1
}

pub fn java(sources: &Path) {
    let path = sources.join(LONG_FILE);
    let first = Typist::open(&path);
    println!(
        "  {LONG_FILE}, {} lines: one parse takes {:.1} ms",
        first.text.lines().count(),
        1e3 * first.parse
    );
    let start = median_seconds(11, || {
        let mut client = crate::common::start_server();
        client.open(&first.uri, &first.text);
        client.lenses(&first.uri)
    });
    println!(
        "  start to first lenses: {:.1} ms, {:.2} of one parse",
        1e3 * start,
        start / first.parse
    );

    for broken in [0, 1, 15] {
        let mut typist = Typist::open(&path);
        if broken > 0 {
            typist.break_methods(broken);
        }
        let (fine, worst) = (typist.body("fine"), typist.body("warned"));
        let between = fine + typist.text[fine..].find("\n    }").unwrap() + "\n    }".len();
        let pasted = METHOD.repeat(40);
        let pastes = (0..30)
            .flat_map(|_| [(between..between, &*pasted), (between..between + pasted.len(), "")]);
        for (what, times) in [
            ("in an ordinary method", typist.keys(fine, STATEMENT)),
            ("in the worst method", typist.keys(worst, STATEMENT)),
            ("a new method", typist.keys(between, METHOD)),
            ("a Javadoc comment", typist.keys(between, JAVADOC)),
            (
                "a paste of 160 lines",
                pastes.map(|(range, text)| typist.edit(range, text)).collect(),
            ),
        ] {
            println!("  {broken} broken elsewhere, {what}: {}", typist.told(times));
        }
    }
}

pub fn workspace(sources: &Path) {
    let scan = |folder: &Path| json!({"folders": [file_uri(folder)], "limit": 200});
    let cache = tempfile::tempdir().unwrap();
    let start = || {
        let client = Client::spawn_with(|it| _ = it.env("CYCLENS_CACHE_DIR", cache.path()));
        client.initialize(json!({"capabilities": {}, "initializationOptions": {"edition": 2}}))
    };
    let mut client = start();
    for state in ["cold", "warm"] {
        let time = crate::seconds(|| {
            client.request("cyclens/workspace", scan(&sources.join("java.base")))
        });
        println!("  java.base, {state}: {time:.2} s, peak {:.0} MB", client.memory("VmHWM"));
    }

    let mut typist = Typist { client: start(), ..Typist::open(&sources.join(LONG_FILE)) };
    typist.client.open(&typist.uri, &typist.text);
    let at = typist.body("fine");
    let id = typist.client.ask("cyclens/workspace", scan(sources));
    let times = typist.keys(at, STATEMENT);
    assert!(
        typist.client.inbox.iter().all(|it| it["id"] != id),
        "the scan ended before the keys did"
    );
    println!("  keys during a scan: {}", typist.told(times));
}
