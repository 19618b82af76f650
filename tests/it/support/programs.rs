//! Seeded Java programs that compile, end, and record all that they do.

use fastrand::Rng;

pub struct Program {
    /// A class `Subject`, whose first function is the generated one.
    pub text: String,
    /// In that function. All are reachable.
    pub decisions: usize,
}

const AROUND: &str = r#"import java.io.IOException;

public class Subject {
    static int work(int a, int b, double d, Object o) throws IOException {
BODY    }

    static final StringBuilder trace = new StringBuilder();

    static int log(int value) {
        trace.append(value).append(',');
        return value;
    }

    static void risky(int value) throws IOException {
        if (value % 7 == 3) throw new IOException("io" + value);
    }

    public static String run() {
        for (int i = 0; i < 150; i++) {
            try {
                log(work(i % 13 - 3, i * 7 % 11, i % 3 == 0 ? Double.NaN : i % 5, i % 2 == 0 ? "s" + i : i));
            } catch (IOException | RuntimeException e) {
                trace.append(e.getClass());
            }
        }
        return trace.toString();
    }
}
"#;

pub fn program(seed: u64) -> Program {
    let variables = vec![("a".to_owned(), true), ("b".to_owned(), true)];
    let mut writer = Writer {
        random: Rng::with_seed(seed),
        text: String::new(),
        depth: 2,
        decisions: 0,
        variables,
        names: 0,
        loops: vec![],
        budget: 26,
    };
    writer.statements(6);
    writer.line("return a + 31 * b;");
    Program { text: AROUND.replace("BODY", &writer.text), decisions: writer.decisions }
}

struct Writer {
    random: Rng,
    text: String,
    depth: usize,
    decisions: usize,
    /// Each assigned `int` in scope, and whether it may be assigned again.
    variables: Vec<(String, bool)>,
    names: usize,
    /// The labels of the loops around.
    loops: Vec<String>,
    budget: usize,
}

impl Writer {
    /// Each can end normally, so what follows them is reachable.
    fn statements(&mut self, most: usize) {
        (0..self.random.usize(most.div_ceil(2)..=most)).for_each(|_| self.statement());
    }

    fn statement(&mut self) {
        self.budget = self.budget.saturating_sub(1);
        match self.random.usize(..if self.budget == 0 || self.depth > 6 { 5 } else { 17 }) {
            0 | 1 => self.assignment(),
            2 => self.with_value(|value| format!("log({value});")),
            3 => self.with_value(|value| format!("risky({value});")),
            4 => self.declaration(),
            5..=8 => self.branch(),
            9 | 10 => self.repeat(),
            11 => self.switch(),
            12 => self.attempt(),
            13 => self.late_assignment(),
            14 => self.pattern(),
            _ => {
                let (condition, jump) = (self.condition(1), self.jump());
                self.decisions += 1;
                self.line(&format!("if ({condition}) {jump}"));
            }
        }
    }

    fn assignment(&mut self) {
        let assignable: Vec<String> =
            self.variables.iter().filter(|it| it.1).map(|it| it.0.clone()).collect();
        let (name, operator) = (
            self.random.choice(assignable).unwrap(),
            self.random.choice(["=", "=", "+="]).unwrap(),
        );
        self.with_value(|value| format!("{name} {operator} {value};"));
    }

    fn declaration(&mut self) {
        let (name, kind) = (
            self.name("v"),
            self.random.choice(["int", "int", "int", "final int", "var"]).unwrap(),
        );
        self.with_value(|value| format!("{kind} {name} = {value};"));
        if kind == "final int" {
            self.line(&format!("((Runnable) () -> log({name})).run();"));
        }
        self.variables.push((name, kind != "final int"));
    }

    fn late_assignment(&mut self) {
        let (name, condition) = (self.name("late"), self.condition(2));
        self.decisions += 1;
        self.line(&format!("int {name};"));
        for opening in [format!("if ({condition}) {{"), "} else {".to_owned()] {
            self.block(&opening, |writer| {
                writer.statements(1);
                writer.with_value(|value| format!("{name} = {value};"));
            });
        }
        self.line("}");
        self.variables.push((name, true));
    }

    fn pattern(&mut self) {
        let name = self.name("text");
        self.decisions += 1;
        if self.random.bool() {
            let jump = self.jump();
            self.line(&format!("if (!(o instanceof String {name})) {jump}"));
            self.variables.push((format!("{name}.length()"), false));
        } else {
            self.block(&format!("if (o instanceof String {name}) {{"), |writer| {
                writer.variables.push((format!("{name}.length()"), false));
                writer.statements(2);
            });
            self.line("}");
        }
    }

    fn branch(&mut self) {
        let (clauses, has_else) =
            (self.random.choice([1, 1, 1, 2, 3]).unwrap(), self.random.bool());
        let completing = self.random.usize(..clauses + usize::from(has_else));
        for index in 0..clauses + usize::from(has_else) {
            self.decisions += usize::from(index < clauses);
            let opening = match index {
                0 => format!("if ({}) {{", self.condition(2)),
                _ if index < clauses => format!("}} else if ({}) {{", self.condition(1)),
                _ => "} else {".to_owned(),
            };
            let jumps = (index != completing || !has_else) && self.random.usize(..3) == 0;
            self.block(&opening, |writer| {
                writer.statements(3);
                if jumps {
                    let jump = writer.jump();
                    writer.line(&jump);
                }
            });
        }
        self.line("}");
    }

    fn repeat(&mut self) {
        let (label, counter, form) = (self.name("loop"), self.name("i"), self.random.usize(..5));
        self.decisions += 1;
        if form >= 2 {
            self.line(&format!("int {counter} = 0;"));
        }
        let (opening, closing) = match form {
            0 => {
                (format!("for (int {counter} = 0; {counter} < 3; {counter}++) {{"), "}".to_owned())
            }
            1 => (format!("for (int {counter} : new int[] {{a, b, 2}}) {{"), "}".to_owned()),
            2 => (format!("while ({counter}++ < 3) {{"), "}".to_owned()),
            3 => ("do {".to_owned(), format!("}} while (++{counter} < 3);")),
            _ => ("while (true) {".to_owned(), "}".to_owned()),
        };
        self.loops.push(label.clone());
        self.block(&format!("{label}: {opening}"), |writer| {
            if form == 4 {
                writer.decisions += 1;
                writer.line(&format!("if (++{counter} > 2) break;"));
            }
            writer.variables.push((counter, false));
            writer.statements(3);
        });
        self.loops.pop();
        self.line(&closing);
    }

    fn switch(&mut self) {
        let (selector, arms, arrows) =
            (self.variable(), self.random.usize(1..5), self.random.bool());
        self.decisions += arms;
        self.block(&format!("switch ({selector} % 5) {{"), |writer| {
            for arm in 0..arms + usize::from(writer.random.bool()) {
                let label = if arm < arms { format!("case {arm}") } else { "default".to_owned() };
                writer.block(&format!("{label}{}", if arrows { " -> {" } else { ":" }), |writer| {
                    writer.statements(2);
                    if !arrows && writer.random.usize(..4) > 0 {
                        writer.line("break;");
                    }
                });
                if arrows {
                    writer.line("}");
                }
            }
        });
        self.line("}");
    }

    fn attempt(&mut self) {
        self.block("try {", |writer| {
            writer.line("risky(a + b);");
            writer.statements(3);
        });
        let (name, form) = (self.name("e"), self.random.usize(..4));
        if form > 0 {
            self.decisions += 1;
            let caught = if form == 1 { "Exception" } else { "IOException" };
            self.block(&format!("}} catch ({caught} {name}) {{"), |writer| {
                writer.statements(2);
                if form == 1 {
                    writer.line(&format!("throw {name};"));
                }
            });
        }
        if form % 2 == 0 {
            self.block("} finally {", |writer| writer.statements(1));
        }
        self.line("}");
    }

    fn jump(&mut self) -> String {
        match (self.random.usize(..8), self.random.choice(self.loops.clone())) {
            (0 | 1, Some(_)) => "continue;".to_owned(),
            (2, Some(_)) => "break;".to_owned(),
            (3, Some(label)) => format!("continue {label};"),
            (4, Some(label)) => format!("break {label};"),
            (5, _) => "throw new IllegalStateException();".to_owned(),
            _ => format!("return {};", self.variable()),
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        match self.random.usize(..if depth == 0 { 4 } else { 8 }) {
            0 => format!("{} > {}", self.variable(), self.variable()),
            1 => format!("{} % 3 == 0", self.variable()),
            2 => format!("d < {}", self.variable()),
            3 => format!("log({}) <= 4", self.variable()),
            4 => format!("!({})", self.condition(depth - 1)),
            form => {
                self.decisions += 1;
                format!(
                    "{} {} {}",
                    self.condition(depth - 1),
                    if form == 5 { "||" } else { "&&" },
                    self.condition(depth - 1)
                )
            }
        }
    }

    fn with_value(&mut self, statement: impl FnOnce(String) -> String) {
        let (x, y) = (self.variable(), self.variable());
        let value = match self.random.usize(..8) {
            0 => {
                self.decisions += 1;
                format!("{} ? {x} : {y} + 1", self.condition(1))
            }
            1 => {
                self.decisions += 2;
                format!(
                    "switch ({x}) {{ case 1, 2 -> {y}; case 3 -> {{ yield 4; }} default -> 0; }}"
                )
            }
            2 => self.random.usize(..9).to_string(),
            _ => format!("{x} + {y} % 5"),
        };
        self.line(&statement(value));
    }

    fn variable(&mut self) -> String {
        self.random.choice(&self.variables).unwrap().0.clone()
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn block(&mut self, opening: &str, body: impl FnOnce(&mut Writer)) {
        self.line(opening);
        let outer = self.variables.len();
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.variables.truncate(outer);
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
    }
}
