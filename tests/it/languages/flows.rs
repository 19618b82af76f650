//! One random control flow has one pair in every language, and gets its hints in each.

use fastrand::Rng;

use crate::support::Folder;
use crate::support::editing::pair_of;

enum Flow {
    Call,
    If(Vec<(String, Vec<Flow>)>, Option<Vec<Flow>>),
    While(String, Vec<Flow>),
    Each(Vec<Flow>),
    /// The last arm takes all else.
    Switch(Vec<Vec<Flow>>),
    Guard(String, &'static str),
}

/// In each, `@` is a condition or a label. A body follows.
struct Spelling {
    file: &'static str,
    /// Around the functions.
    around: [&'static str; 2],
    function: &'static str,
    ifs: [&'static str; 3],
    loops: [&'static str; 2],
    /// The header, an arm and the last arm.
    switch: [&'static str; 3],
    /// What ends an arm that would fall through.
    arm_end: &'static str,
    throw: &'static str,
}

const JAVA: Spelling = Spelling {
    file: "A.java",
    around: ["class A {\n", "}\n"],
    function: "void f@() {",
    ifs: ["if (@) {", "} else if (@) {", "} else {"],
    loops: ["while (@) {", "for (var x : xs) {"],
    switch: ["switch (k) {", "case @ -> {", "default -> {"],
    arm_end: "",
    throw: "throw e",
};

const SCRIPT: Spelling = Spelling {
    file: "a.js",
    around: ["", ""],
    function: "function f@() {",
    loops: ["while (@) {", "for (const x of xs) {"],
    switch: ["switch (k) {", "case @: {", "default: {"],
    arm_end: "break;",
    ..JAVA
};

const SPELLINGS: [Spelling; 8] = [
    JAVA,
    SCRIPT,
    Spelling { file: "a.ts", function: "function f@(): void {", ..SCRIPT },
    Spelling {
        file: "a.cs",
        around: JAVA.around,
        function: JAVA.function,
        loops: ["while (@) {", "foreach (var x in xs) {"],
        ..SCRIPT
    },
    Spelling {
        file: "a.kt",
        function: "fun f@() {",
        loops: ["while (@) {", "for (x in xs) {"],
        switch: ["when (k) {", "@ -> {", "else -> {"],
        arm_end: "",
        ..SCRIPT
    },
    Spelling {
        file: "a.rs",
        around: ["", ""],
        function: "fn f@() {",
        ifs: ["if @ {", "} else if @ {", "} else {"],
        loops: ["while @ {", "for x in xs {"],
        switch: ["match k {", "@ => {", "_ => {"],
        arm_end: "",
        throw: "panic!()",
    },
    Spelling {
        file: "a.go",
        around: ["package a\n", ""],
        function: "func f@() {",
        ifs: ["if @ {", "} else if @ {", "} else {"],
        loops: ["for @ {", "for x := range xs {"],
        switch: ["switch k {", "case @:", "default:"],
        arm_end: "",
        throw: "panic(e)",
    },
    Spelling {
        file: "a.py",
        around: ["", ""],
        function: "def f@():",
        ifs: ["if @:", "elif @:", "else:"],
        loops: ["while @:", "for x in xs:"],
        switch: ["match k:", "case @:", "case _:"],
        arm_end: "",
        throw: "raise e",
    },
];

fn condition(random: &mut Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 1 } else { 6 }) {
        0..=2 => "c".to_owned(),
        3 => format!("!({})", condition(random, depth - 1)),
        4 => format!("({} && {})", condition(random, depth - 1), condition(random, depth - 1)),
        _ => format!("({} || {})", condition(random, depth - 1), condition(random, depth - 1)),
    }
}

fn flows(random: &mut Rng, depth: usize, jumps: &[&'static str]) -> Vec<Flow> {
    let one = |random: &mut Rng| {
        let inner = |random: &mut Rng, jumps| flows(random, depth - 1, jumps);
        let (in_loop, test) = (&["return", "throw", "break", "continue"], condition(random, 2));
        // Some languages give a `break` in a switch to the switch, and others to the loop.
        let in_switch: Vec<&str> = jumps.iter().copied().filter(|it| *it != "break").collect();
        match random.usize(..if depth == 0 { 3 } else { 8 }) {
            0 | 1 => Flow::Call,
            2 => Flow::Guard(test, jumps[random.usize(..jumps.len())]),
            3 | 4 => Flow::If(
                (0..random.usize(1..3))
                    .map(|_| (condition(random, 2), inner(random, jumps)))
                    .collect(),
                random.bool().then(|| inner(random, jumps)),
            ),
            5 => Flow::While(test, inner(random, in_loop)),
            6 => Flow::Each(inner(random, in_loop)),
            _ => Flow::Switch((0..random.usize(2..4)).map(|_| inner(random, &in_switch)).collect()),
        }
    };
    (0..random.usize(1..4)).map(|_| one(random)).collect()
}

impl Spelling {
    /// A header and its body, and the closing brace if it opened one and is the last of its chain.
    fn block(&self, header: &str, value: &str, body: &str, is_last: bool) -> String {
        let value = match self.file {
            "a.py" => value.replace("&&", "and").replace("||", "or").replace('!', "not "),
            _ => value.to_owned(),
        };
        let body: String = body.lines().map(|line| format!("  {line}\n")).collect();
        let closer = if is_last && header.ends_with('{') { "}\n" } else { "" };
        format!("{}\n{body}{closer}", header.replace('@', &value))
    }

    fn all(&self, flows: &[Flow]) -> String {
        flows.iter().map(|flow| self.one(flow)).collect()
    }

    fn one(&self, flow: &Flow) -> String {
        match flow {
            Flow::Call => "g();\n".to_owned(),
            Flow::Guard(test, jump) => {
                self.block(self.ifs[0], test, &(jump.replace("throw", self.throw) + ";"), true)
            }
            Flow::While(test, body) => self.block(self.loops[0], test, &self.all(body), true),
            Flow::Each(body) => self.block(self.loops[1], "", &self.all(body), true),
            Flow::If(clauses, otherwise) => {
                let tests = clauses.iter().enumerate().map(|(index, (test, body))| {
                    let is_last = otherwise.is_none() && index + 1 == clauses.len();
                    self.block(self.ifs[index.min(1)], test, &self.all(body), is_last)
                });
                tests
                    .chain(
                        otherwise.iter().map(|it| self.block(self.ifs[2], "", &self.all(it), true)),
                    )
                    .collect()
            }
            Flow::Switch(arms) => {
                let written = arms.iter().enumerate().map(|(index, arm)| {
                    // The call keeps a closing `break` from being a node of its own.
                    let body = format!("{}g();\n{}", self.all(arm), self.arm_end);
                    self.block(
                        self.switch[1 + usize::from(index + 1 == arms.len())],
                        &index.to_string(),
                        &body,
                        true,
                    )
                });
                self.block(self.switch[0], "", &written.collect::<String>(), true)
            }
        }
    }
}

#[test]
fn one_flow_has_one_pair_and_one_verdict_in_all_languages() {
    const SEEDS: usize = 150;
    let all: Vec<Vec<Flow>> = (0..SEEDS)
        .map(|seed| flows(&mut Rng::with_seed(seed as u64), 3, &["return", "throw"]))
        .collect();
    let measured = SPELLINGS.map(|it| {
        let functions = all
            .iter()
            .enumerate()
            .map(|(seed, flow)| it.block(it.function, &seed.to_string(), &it.all(flow), true));
        let source = [it.around[0], &functions.collect::<String>(), it.around[1]].concat();
        let run = Folder::with(&[(it.file, &source)]).run("report --format json --hints");
        assert_eq!(run.stderr, "");
        assert!(run.functions().iter().any(|function| function["hints"][0].is_object()));
        let figures = |it: serde_json::Value| {
            format!("{} {} {}", pair_of(&it), it["judged_drift"], it["nesting"])
        };
        run.functions().into_iter().map(figures).collect::<Vec<_>>()
    });
    assert!(measured[0].iter().collect::<std::collections::HashSet<_>>().len() > SEEDS / 2);
    for (spelling, figures) in SPELLINGS.iter().zip(&measured) {
        assert_eq!(figures.len(), SEEDS);
        for seed in 0..SEEDS {
            assert_eq!(
                figures[seed],
                measured[0][seed],
                "{}:\n{}",
                spelling.file,
                spelling.all(&all[seed])
            );
        }
    }
}
