//! The cache changes no result, whatever state it is in.

use std::path::PathBuf;

use crate::support::{Folder, ORDERS, run_with, warned_file};

struct Cached {
    project: Folder,
    home: Folder,
}

impl Cached {
    fn new() -> Cached {
        let files = [
            ("Orders.java", ORDERS),
            ("A.java", &warned_file("f")),
            ("B.java", "class B { void f( }"),
        ];
        Cached { project: Folder::with(&files), home: Folder::with(&[]) }
    }

    fn run(&self, arguments: &str) -> (i32, String, String) {
        let run = run_with(
            &self.project.path(""),
            arguments,
            &[("CYCLENS_CACHE_DIR", self.home.path("cache"))],
        );
        (run.code, run.stdout, run.stderr)
    }

    #[track_caller]
    fn check_as_without(&self, arguments: &str) {
        assert_eq!(self.run(arguments), self.run(&format!("{arguments} --no-cache")));
    }
}

fn entries(folder: PathBuf) -> Vec<PathBuf> {
    let all = ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .sort_by_file_name(Ord::cmp)
        .build();
    all.flatten().map(|it| it.into_path()).filter(|it| it.is_file()).collect()
}

/// For a test that would check nothing with an empty cache.
#[track_caller]
fn some_entries(folder: PathBuf) -> Vec<PathBuf> {
    let entries = entries(folder);
    assert!(!entries.is_empty(), "the cache is empty");
    entries
}

/// Makes the entry of a file say `g` where it said `f`, as only one who knows its key can.
fn forge(entries: &[PathBuf]) {
    for entry in entries {
        let key = blake3::Hash::from_hex(entry.file_name().unwrap().as_encoded_bytes()).unwrap();
        let mut stored = std::fs::read(entry).unwrap().split_off(32);
        if let Some(at) = stored.windows(2).position(|it| it == b"\x01f") {
            stored[at + 1] = b'g';
        }
        std::fs::write(
            entry,
            [blake3::keyed_hash(key.as_bytes(), &stored).as_bytes(), &stored[..]].concat(),
        )
        .unwrap();
    }
}

#[test]
fn every_command_prints_the_same_whichever_ran_before() {
    let commands = [
        "report",
        "check",
        "check --format json",
        "check --format sarif",
        "report --format json",
        "report --format html",
        "fix",
    ];
    for order in [commands.to_vec(), commands.into_iter().rev().collect()] {
        let cached = Cached::new();
        order.iter().chain(&order).for_each(|it| cached.check_as_without(it));
        assert_eq!(entries(cached.home.path("")).len(), 3);
    }
}

#[test]
fn an_entry_is_used_until_the_content_or_the_settings_change() {
    let cached = Cached::new();
    cached.run("check --no-cache");
    assert!(!cached.home.path("cache").exists());
    cached.run("check A.java");
    forge(&some_entries(cached.home.path("")));
    assert!(cached.run("report A.java").1.contains("A.g"));
    cached.check_as_without("report A.java --weights nesting");

    let time = cached.project.path("A.java").metadata().unwrap().modified().unwrap();
    cached.project.write("A.java", warned_file("h"));
    std::fs::File::options()
        .write(true)
        .open(cached.project.path("A.java"))
        .unwrap()
        .set_modified(time)
        .unwrap();
    assert!(cached.run("report A.java").1.contains("A.h"));
}

#[test]
fn damage_is_a_miss() {
    let cached = Cached::new();
    let damages: [fn(&mut Vec<u8>); 4] =
        [Vec::clear, |it| it.truncate(it.len() / 2), |it| it[40] ^= 1, |it| it.push(0)];
    for damage in damages {
        cached.check_as_without("check");
        for entry in some_entries(cached.home.path("")) {
            let mut bytes = std::fs::read(&entry).unwrap();
            damage(&mut bytes);
            std::fs::write(entry, bytes).unwrap();
        }
    }
    cached.check_as_without("check");
    let all = entries(cached.home.path(""));
    std::fs::copy(&all[0], &all[1]).unwrap();
    cached.check_as_without("check");
}

#[test]
fn a_cache_that_cannot_be_written_fails_nothing() {
    let cached = Cached::new();
    cached.run("check");
    for entry in some_entries(cached.home.path("")) {
        std::fs::remove_file(&entry).unwrap();
        std::fs::create_dir(entry).unwrap();
    }
    cached.check_as_without("check");
    std::fs::remove_dir_all(cached.home.path("cache")).unwrap();
    cached.home.write("cache", "a file");
    cached.check_as_without("check");
}

#[test]
fn runs_at_once_agree() {
    let cached = Cached::new();
    std::thread::scope(|scope| {
        for command in ["check", "report", "check --format json"].repeat(3) {
            scope.spawn(|| cached.check_as_without(command));
        }
    });
}

#[test]
fn entries_that_come_with_a_project_are_not_used() {
    let [theirs, ours] = [(); 2].map(|()| Folder::with(&[("A.java", &warned_file("f"))]));
    let names = |folder: &Folder| {
        run_with(
            &folder.path(""),
            "report --format json",
            &[("CYCLENS_CACHE_DIR", ".cache".into())],
        )
        .names()
    };
    names(&theirs);
    forge(&some_entries(theirs.path(".cache")));
    assert_eq!(names(&theirs), ["g"]);
    for entry in some_entries(theirs.path(".cache")) {
        ours.write(
            entry.strip_prefix(theirs.path("")).unwrap().to_str().unwrap(),
            std::fs::read(&entry).unwrap(),
        );
    }
    assert_eq!(names(&ours), ["f"]);
}
