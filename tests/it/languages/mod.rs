//! The languages beside Java.

mod cases;
mod choice;
mod editing;
mod flows;
mod limits;
mod valid;

use crate::support::{Folder, Run};

/// How a language writes the little that the tests need. `@` stands for a name, `#` for a body.
struct Syntax {
    extension: &'static str,
    file: &'static str,
    function: &'static str,
    /// One `if` on a line.
    branch: &'static str,
    comment: &'static str,
}

const ALL: [Syntax; 8] = [
    Syntax {
        extension: "py",
        file: "#",
        function: "def @():\n#",
        branch: "    if a: x()\n",
        comment: "#",
    },
    braced("js", "#", "function @() {\n#}\n"),
    braced("ts", "#", "function @(): void {\n#}\n"),
    braced("tsx", "#", "const @ = () => {\n#};\n"),
    braced("go", "package a\n#", "func @() {\n#}\n"),
    braced("rs", "#", "fn @() {\n#}\n"),
    braced("kt", "#", "fun @() {\n#}\n"),
    braced("cs", "class A {\n#}\n", "  void @() {\n#  }\n"),
];

const fn braced(extension: &'static str, file: &'static str, function: &'static str) -> Syntax {
    Syntax { extension, file, function, branch: "    if (a) { x(); }\n", comment: "//" }
}

impl Syntax {
    fn name(&self) -> String {
        format!("a.{}", self.extension)
    }

    fn function(&self, name: &str, body: &str) -> String {
        self.function.replace('@', name).replace('#', body)
    }

    fn file(&self, functions: &[&str]) -> String {
        self.file.replace('#', &functions.concat())
    }

    /// `f` has 11 `if`s in a row, which are (12, 44) and warned.
    fn warned(&self) -> String {
        self.function("f", &self.branch.repeat(11))
    }

    fn between_two(&self, body: &str) -> String {
        let [before, after] = ["before", "after"].map(|name| self.function(name, self.branch));
        self.file(&[&before, &self.function("f", body), &after])
    }
}

fn report(name: &str, source: &str) -> Run {
    Folder::with(&[(name, source)]).run(&format!("report --format json --hints {name}"))
}
