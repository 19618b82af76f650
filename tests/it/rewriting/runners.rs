//! Runs many small programs in one process, and compares what they print.

use std::collections::BTreeSet;
use std::process::Command;

use super::Variant;
use crate::support::Folder;

/// A program, and what the edits made of it.
pub struct Family {
    pub name: String,
    pub original: String,
    pub variants: Vec<Variant>,
}

/// Gives what each program prints, with `SEPARATOR` after each.
pub type Runner = fn(&[&str]) -> String;

const SEPARATOR: &str = "-- end of a program --\n";

/// Starts the line of an exception that left a program.
const UNCAUGHT: &str = "uncaught";

pub fn assert_same_behaviour(runner: Runner, families: &[Family]) {
    let mut programs = Vec::new();
    for family in families {
        programs.push(family.original.as_str());
        programs.extend(family.variants.iter().map(|variant| variant.text.as_str()));
    }
    let printed = runner(&programs).replace("\r\n", "\n");
    let mut outputs = printed.split_terminator(SEPARATOR);
    let mut faults = Vec::new();
    for family in families {
        let expected = outputs.next().unwrap();
        let is_sound = !expected.is_empty() && !expected.contains(UNCAUGHT);
        assert!(is_sound, "{} does not run as it is: {expected}", family.name);
        let of_variants: Vec<&str> = outputs.by_ref().take(family.variants.len()).collect();
        assert_eq!(of_variants.len(), family.variants.len());
        if let Some(index) = of_variants.iter().position(|output| *output != expected) {
            faults.push(describe(family, &family.variants[index], expected, of_variants[index]));
        }
    }
    assert!(faults.is_empty(), "{} programs changed:\n{}", faults.len(), faults.join("\n"));
}

fn describe(family: &Family, variant: &Variant, expected: &str, output: &str) -> String {
    let mut lines = expected.lines().zip(output.lines());
    let (before, after) = lines.find(|(old, new)| old != new).unwrap_or((expected, output));
    let diff = similar::TextDiff::from_lines(&family.original, &variant.text);
    let mut diff = diff.unified_diff();
    let diff = diff.context_radius(30);
    format!("#### {}: {}\n{diff}before: {before}\nafter:  {after}\n", family.name, variant.title)
}

pub fn python(programs: &[&str]) -> String {
    const DRIVER: &str = r#"
import faulthandler, json, sys
faulthandler.dump_traceback_later(600, exit=True)  # Only so that a hang ends.
for program in json.load(open("programs.json", encoding="utf-8")):
    try:
        exec(program, {"__name__": "subject"})
    except Exception as error:
        print("uncaught", repr(error))
    print(sys.argv[1], end="")
"#;
    let list = serde_json::to_string(programs).unwrap();
    let folder = Folder::with(&[("driver.py", DRIVER), ("programs.json", &list)]);
    output_of(&folder, Command::new("python3").args(["driver.py", SEPARATOR]))
}

pub fn javascript(programs: &[&str]) -> String {
    const DRIVER: &str = r#"
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { runInThisContext } from "node:vm";
const report = (error) => console.log("uncaught", String(error));
process.on("unhandledRejection", report);
for (const program of JSON.parse(readFileSync("programs.json", "utf8"))) {
  const known = new Set(Object.keys(globalThis));
  try {
    runInThisContext(`((exports) => {${program}\n})({})`, { timeout: 60000 }); // Only so that a hang ends.
  } catch (error) {
    report(error);
  }
  await setImmediate();
  for (const name of Object.keys(globalThis).filter((name) => !known.has(name))) {
    report(`${name} has become a global`);
    delete globalThis[name];
  }
  process.stdout.write(process.argv[2]);
}
"#;
    let list = serde_json::to_string(programs).unwrap();
    let folder = Folder::with(&[("driver.mjs", DRIVER), ("programs.json", &list)]);
    output_of(&folder, Command::new("node").args(["driver.mjs", SEPARATOR]))
}

pub fn typescript(programs: &[&str]) -> String {
    let folder = folder_of(programs, |number| format!("p{number}.ts"));
    let options = serde_json::json!({
        "strict": true,
        "allowUnreachableCode": false,
        "target": "es2022",
        "module": "commonjs",
        "moduleDetection": "force",
    });
    folder.write("tsconfig.json", format!(r#"{{"compilerOptions": {options}}}"#));
    output_of(&folder, &mut Command::new("tsc"));
    let compiled: Vec<String> =
        (0..programs.len()).map(|number| folder.read(&format!("p{number}.js"))).collect();
    javascript(&compiled.iter().map(String::as_str).collect::<Vec<_>>())
}

/// Each program has a `pub fn main`.
pub fn rust(programs: &[&str]) -> String {
    let folder = folder_of(programs, |number| format!("p{number}.rs"));
    let modules = for_each(programs, "mod p#;");
    let calls = for_each(programs, &format!("p#::main(); print!({SEPARATOR:?});"));
    folder.write("main.rs", format!("{modules}fn main() {{\n{calls}}}\n"));
    output_of(&folder, Command::new("rustc").args(["--edition=2021", "-Awarnings", "main.rs"]));
    output_of(&folder, &mut Command::new(folder.path("main")))
}

/// Each program is a package with a `func Main`.
pub fn go(programs: &[&str]) -> String {
    let folder = folder_of(programs, |number| format!("p{number}/subject.go"));
    let imports = for_each(programs, "import p# \"programs/p#\"");
    let calls = for_each(programs, &format!("p#.Main(); fmt.Print({SEPARATOR:?})"));
    let main = format!("package main\nimport \"fmt\"\n{imports}func main() {{\n{calls}}}\n");
    folder.write("main.go", main);
    folder.write("go.mod", "module programs\ngo 1.19\n");
    output_of(&folder, Command::new("go").args(["run", "."]))
}

fn folder_of(programs: &[&str], name: fn(usize) -> String) -> Folder {
    let folder = Folder::with(&[]);
    for (number, program) in programs.iter().enumerate() {
        folder.write(&name(number), program);
    }
    folder
}

/// A line for each program, with its number in place of `#`.
fn for_each(programs: &[&str], line: &str) -> String {
    (0..programs.len()).map(|number| line.replace('#', &number.to_string()) + "\n").collect()
}

/// A failure shows the files that the complaint names.
fn output_of(folder: &Folder, command: &mut Command) -> String {
    let output = command.current_dir(folder.path("")).output().expect("the tool is installed");
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    if output.status.success() {
        return printed;
    }
    let complaint = printed + &String::from_utf8_lossy(&output.stderr);
    let words: BTreeSet<&str> = complaint.split([' ', '\n', ':', '(']).collect();
    let files =
        words.into_iter().filter(|word| word.starts_with('p') && folder.path(word).is_file());
    let sources: Vec<String> =
        files.map(|file| format!("#### {file}\n{}", folder.read(file))).collect();
    panic!("{command:?} failed:\n{}\n{complaint}", sources.concat());
}
