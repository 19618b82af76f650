// The benchmarks use the parts of these two that the tests do not.
#[allow(dead_code)]
pub mod client;
pub mod editing;
pub mod programs;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const URI: &str = "untitled:Subject";
pub const ORDERS: &str = include_str!("../../../examples/Orders.java");
pub const SORT: &str = include_str!("../../../examples/Sort.java");
pub const INIT_NOTE: &str =
    "note: without a cyclens.toml, edition 1 applies. `cyclens init` writes one for edition 2.\n";

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON; stderr: {}", self.stderr))
    }

    /// The functions of all files of a JSON report.
    pub fn functions(&self) -> Vec<Value> {
        client::list(self.json()["files"].take())
            .into_iter()
            .flat_map(|mut file| client::list(file["functions"].take()))
            .collect()
    }

    /// The paths of the files of a JSON report.
    pub fn paths(&self) -> Vec<String> {
        let files = client::list(self.json()["files"].take());
        files.iter().map(|file| file["path"].as_str().unwrap().to_owned()).collect()
    }

    pub fn names(&self) -> Vec<String> {
        self.functions().iter().map(|it| it["name"].as_str().unwrap().to_owned()).collect()
    }

    #[track_caller]
    pub fn fails_with(&self, message: &str) {
        assert!(
            self.code == 2 && self.stderr.contains(message),
            "exit {}, and no `{message}` in: {}",
            self.code,
            self.stderr
        );
    }
}

/// Runs cyclens in `folder`. The arguments are split at spaces.
pub fn run_in(folder: &Path, arguments: &str) -> Run {
    run_with(folder, arguments, &[])
}

pub fn run_with(folder: &Path, arguments: &str, environment: &[(&str, PathBuf)]) -> Run {
    let mut command = client::cyclens();
    command.args(arguments.split(' ')).current_dir(folder).envs(environment.iter().cloned());
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().expect("no signal ends it"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn fixtures() -> PathBuf {
    root().join("tests/fixtures")
}

/// A temporary project.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        dunce::canonicalize(self.0.path()).unwrap().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        client::file_uri(&self.path(name))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &str) -> Run {
        run_in(self.0.path(), arguments)
    }

    /// The names that `check` fails on.
    #[track_caller]
    pub fn warned(&self, flags: &str) -> Vec<String> {
        let run = self.run(format!("check --format json {flags}").trim());
        assert_eq!(run.code, i32::from(!run.names().is_empty()), "{}", run.stderr);
        run.names()
    }

    /// The paths of the files that `check` fails on.
    #[track_caller]
    pub fn warned_paths(&self, flags: &str) -> Vec<String> {
        let run = self.run(format!("check --format json {flags}").trim());
        assert_eq!(run.code, i32::from(!run.names().is_empty()), "{}", run.stderr);
        let files = client::list(run.json()["files"].take());
        let warned = files.iter().filter(|file| file["functions"][0].is_object());
        warned.map(|file| file["path"].as_str().unwrap().to_owned()).collect()
    }

    #[cfg(unix)]
    pub fn script(&self, name: &str, body: &str) {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        let mode = std::os::unix::fs::PermissionsExt::from_mode(0o755);
        std::fs::set_permissions(self.path(name), mode).unwrap();
    }

    pub fn git(&self, arguments: &str) {
        self.git_with(arguments, &[]);
    }

    pub fn git_with(&self, arguments: &str, environment: &[(&str, &str)]) {
        let mut git = Command::new("git");
        git.envs(environment.iter().copied());
        git.args([
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.invalid",
            "-c",
            "commit.gpgsign=false",
            "-c",
            "protocol.file.allow=always",
        ]);
        let output = git.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        assert!(
            output.status.success(),
            "git {arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }

    /// For a test that needs the top of a repository, and no git.
    pub fn mark_as_repository(&self) {
        self.write(".git/HEAD", "");
    }

    pub fn commit_all(&self) {
        ["init", "add -A", "commit -m state"].into_iter().for_each(|it| self.git(it));
    }
}

/// The JSON report of one source text.
pub fn report(source: &str, flags: &str) -> Run {
    Folder::with(&[("A.java", source)]).run(format!("report --format json {flags}").trim())
}

/// A method with `count` `if`s in a row: its pair is (count + 1, 4 count), and its drift 2 count − 2.
pub fn row(header: &str, count: usize) -> String {
    format!("    void {header} {{\n{}    }}\n", "        if (a) x();\n".repeat(count))
}

pub fn class(members: &[&str]) -> String {
    format!("class A {{\n{}}}\n", members.concat())
}

/// A file with one warned method.
pub fn warned_file(name: &str) -> String {
    class(&[&row(&format!("{name}()"), 11)])
}

/// `count` `if`s in a row, in any language with braces. Eleven are warned.
pub fn decisions(count: usize) -> String {
    (1..=count).map(|case| format!("  if (a == {case}) {{ g({case}); }}\n")).collect()
}

/// The rule and the cost in a mark such as `‹drift 4›`.
#[track_caller]
pub fn cost_of(mark: &Value) -> (&str, u64) {
    let label = mark["label"].as_str().unwrap();
    let inside = label.strip_prefix('‹').and_then(|rest| rest.strip_suffix('›')).expect(label);
    let (rule, cost) = inside.split_once(' ').expect(label);
    (rule, cost.parse().expect(label))
}
