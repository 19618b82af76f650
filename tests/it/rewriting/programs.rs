//! Seeded Python and JavaScript programs that end, and print all that they do.
//!
//! In a template, `$v` is a variable, `$n` a number, `$e` an expression and `$c` a condition. A line
//! `$block` is a run of statements, and a line `$loop` one in which `break` and `continue` are allowed.

use std::ops::Range;

use fastrand::Rng;

type Templates = &'static [&'static str];

pub struct Grammar {
    programs: Templates,
    /// What follows each program: it defines the helpers, and calls `work`.
    driver: &'static str,
    variables: Templates,
    expressions: Templates,
    conditions: Templates,
    plain: Templates,
    /// Rare, since each forbids many edits around it.
    hazards: Templates,
    compound: Templates,
    exits: Templates,
    loop_exits: Templates,
}

pub const PYTHON: Grammar = Grammar {
    programs: &[
        "def work(a, b):\n    x = y = 0\n    $block",
        "def work(a, b):\n    x = y = u = 0\n    $block",
        "def work(a, b):\n    x = y = 1\n    $block\n    return [a, x, y]",
        "class Box:\n    size = 0\n\n    def work(self, a, b):\n        x = y = u = self.size\n        \
         $block\n        self.size = x\n\nwork = Box().work",
    ],
    driver: r#"
def log(value):
    trace.append(value)
    return value

def risky(value):
    if value % 3 == 1:
        raise ValueError
    return value

def again():
    return log(len(trace) % 5 != 0 and len(trace) < 60)

def attempt(function, *arguments):
    try:
        log(function(*arguments))
    except Exception as error:
        log(type(error).__name__)

for turn in range(24):
    trace, later = [], []
    attempt(work, turn % 6, float("nan") if turn % 7 == 3 else turn // 6)
    for closure in list(later):
        attempt(closure)
    print(trace)
"#,
    variables: &["a", "a", "b", "b", "x", "x", "y", "y", "u"],
    expressions: &["$v", "$n", "$v + $n", "$v - $v", "log($v)", "risky($v)"],
    conditions: &[
        "$v",
        "not $v",
        "$v < $e",
        "$v >= $n",
        "$v == $n",
        "$v != $e",
        "$v in (1, 2)",
        "$n < $v <= $v",
        "$v > $n or log($v)",
        "$v and $v != $n and $e < $v",
        "$v if $v > 1 else not $v",
    ],
    plain: &["$v = $e", "$v += $e", "log($e)", "log($e)", "$v, $v = $e, $e"],
    hazards: &[
        "later.append(lambda: $v)",
        "log([closure() for closure in later[:2]])",
        "def bump():\n    nonlocal x\n    x += 1\n    return x\nlater.append(bump)",
        "log([$v + y for y in range(2)])",
        "log(u := $e)",
        "del $v",
    ],
    compound: &[
        "if $c:\n    $block",
        "if $c:\n    $block",
        "if $c:\n    if $c:\n        $block",
        "if $c:\n    $block\nelse:\n    $block",
        "if a == 0:\n    $block\nelif a == 1:\n    $block\nelif a == 2:\n    $block\nelse:\n    $block",
        "for $v in range($n):\n    $loop",
        "for _ in range(2):\n    $loop",
        "for _ in range($n):\n    $loop\nelse:\n    $block",
        "while again():\n    $loop",
        "try:\n    $block\nexcept (ValueError, NameError):\n    $block",
        "try:\n    $block\nfinally:\n    $block",
    ],
    exits: &["return", "return $e", "return $e", "raise ValueError"],
    loop_exits: &["break", "continue"],
};

pub const JAVASCRIPT: Grammar = Grammar {
    programs: &[
        "function work(a, b) {\n  let x = 0, y = 0, u;\n  $block\n}",
        "function work(a, b) {\n  let x = 1;\n  var y = 1, u;\n  $block\n  return [a, x, y];\n}",
        "const work = (a, b) => {\n  let x = 0, y = 2, u = 1;\n  $block\n};",
        "class Box {\n  size = 0;\n\n  work(a, b) {\n    let x = this.size, y = 0, u;\n    $block\n    \
         this.size = x;\n  }\n}\nconst work = (a, b) => new Box().work(a, b);",
    ],
    driver: r#"
let trace, later, h = 7;

function log(value) {
  trace.push(String(value));
  return value;
}

function risky(value) {
  if (value % 3 === 1) throw new RangeError();
  return value;
}

function again() {
  return log(trace.length % 5 !== 0 && trace.length < 60);
}

function attempt(action) {
  try {
    log(action());
  } catch (error) {
    log(error.name);
  }
}

for (let turn = 0; turn < 24; turn++) {
  trace = [];
  later = [];
  attempt(() => work(turn % 6, turn % 7 === 3 ? NaN : Math.floor(turn / 6)));
  later.slice().forEach(attempt);
  console.log(trace.join(), h);
}
"#,
    variables: &["a", "a", "b", "b", "x", "x", "y", "y", "u", "h"],
    expressions: &["$v", "$n", "$v + $n", "$v - $v", "log($v)", "risky($v)"],
    conditions: &[
        "$v",
        "!$v",
        "$v < $e",
        "$v >= $n",
        "$v === $n",
        "$v != $e",
        "$v ?? $v",
        "$v++ > $n",
        "$v > $n || log($v)",
        "$v && $v !== $n && $e < $v",
        "$v > 1 ? $v : !$v",
    ],
    plain: &["$v = $e;", "$v += $e;", "log($e);", "log($e);", "[$v, $v] = [$e, $e];"],
    hazards: &[
        "later.push(() => $v);",
        "later.push(() => ++$v);",
        "log(later.slice(0, 2).map((closure) => closure()));",
        "log([1, 2].map((y) => $v + y));",
        "var h = $e;",
        "$v ||= $e;",
    ],
    compound: &[
        "if ($c) {\n  $block\n}",
        "if ($c) {\n  $block\n}",
        "if ($c) {\n  let x = $n;\n  $block\n}",
        "if ($c) {\n  if ($c) {\n    $block\n  }\n}",
        "if ($c) {\n  $block\n} else {\n  $block\n}",
        "if ($c) {\n  $block\n} else {\n  let y = $n;\n  $block\n}",
        "if (a === 0) {\n  $block\n} else if (a === 1) {\n  $block\n} else if (a === 2) {\n  $block\n} \
         else {\n  $block\n}",
        "switch ($v) {\n  case 0:\n    $block\n  case 1:\n    $block\n    break;\n  default:\n    $block\n}",
        "for (let i = 0; i < $n; i++) {\n  $loop\n}",
        "for ($v of [1, 2]) {\n  $loop\n}",
        "while (again()) {\n  $loop\n}",
        "do {\n  $loop\n} while (again());",
        "try {\n  $block\n} catch {\n  $block\n}",
        "try {\n  $block\n} finally {\n  $block\n}",
    ],
    exits: &["return;", "return $e;", "return $e;", "throw new RangeError();"],
    loop_exits: &["break;", "continue;"],
};

pub struct Program {
    pub text: String,
    /// The lines of each run of generated statements.
    pub selections: Vec<Range<usize>>,
}

pub fn program(grammar: &Grammar, seed: u64) -> Program {
    let mut writer = Writer {
        grammar,
        random: Rng::with_seed(seed),
        lines: Vec::new(),
        selections: Vec::new(),
        compounds_left: 6,
    };
    writer.write(grammar.programs, &Place { indent: String::new(), depth: 0, in_loop: false });
    Program { text: writer.lines.join("\n") + "\n" + grammar.driver, selections: writer.selections }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    random: Rng,
    lines: Vec<String>,
    selections: Vec<Range<usize>>,
    compounds_left: usize,
}

struct Place {
    indent: String,
    depth: usize,
    in_loop: bool,
}

impl Writer<'_> {
    /// Writes one of the templates.
    fn write(&mut self, templates: Templates, place: &Place) {
        for line in self.choose(templates).lines() {
            let code = line.trim_start();
            let indent = format!("{}{}", place.indent, line.strip_suffix(code).unwrap());
            if matches!(code, "$block" | "$loop") {
                let in_loop = place.in_loop || code == "$loop";
                self.block(&Place { indent, depth: place.depth + 1, in_loop });
            } else {
                let filled = self.fill(code);
                self.lines.push(indent + &filled);
            }
        }
    }

    fn block(&mut self, place: &Place) {
        let mut bounds = vec![self.lines.len()];
        let count =
            if place.depth == 1 { self.random.usize(2..5) } else { self.random.usize(1..3) };
        for _ in 0..count {
            let statements = self.kind_of_statement(place);
            self.write(statements, place);
            bounds.push(self.lines.len());
        }
        if place.depth > 1 && self.random.usize(..4) == 0 {
            let leaves_loop = place.in_loop && self.random.bool();
            self.write(
                if leaves_loop { self.grammar.loop_exits } else { self.grammar.exits },
                place,
            );
            bounds.push(self.lines.len());
        }
        for (index, &start) in bounds.iter().enumerate() {
            self.selections.extend(bounds[index + 1..].iter().map(|&end| start..end));
        }
    }

    fn kind_of_statement(&mut self, place: &Place) -> Templates {
        let may_nest = self.compounds_left > 0 && place.depth < 5;
        match self.random.usize(..12) {
            0 => self.grammar.hazards,
            1..7 if may_nest => {
                self.compounds_left -= 1;
                self.grammar.compound
            }
            _ => self.grammar.plain,
        }
    }

    fn fill(&mut self, template: &str) -> String {
        let Some((before, rest)) = template.split_once('$') else { return template.to_owned() };
        let (letter, after) = rest.split_at(1);
        let choice = self.choose(match letter {
            "v" => self.grammar.variables,
            "e" => self.grammar.expressions,
            "c" => self.grammar.conditions,
            _ => &["0", "1", "2", "3"],
        });
        format!("{before}{}{}", self.fill(choice), self.fill(after))
    }

    fn choose(&mut self, templates: Templates) -> &'static str {
        templates[self.random.usize(..templates.len())]
    }
}
