use crate::support::{Folder, ORDERS};

#[test]
fn prints_a_diff_that_git_applies_and_that_write_agrees_with() {
    let source = ORDERS.trim_end().replace('\n', "\r\n");
    let [patched, written] = [(); 2].map(|()| Folder::with(&[("my src/Orders.java", &source)]));
    let run = patched.run("fix --extract");
    assert_eq!((run.code, patched.read("my src/Orders.java")), (0, source));
    patched.write("fix.diff", run.stdout);
    patched.git("-c core.autocrlf=false apply fix.diff");

    let run = written.run("fix --extract --write");
    assert!(run.stdout.is_empty() && run.stderr.contains("2 before, 0 after"), "{}", run.stderr);
    let fixed = written.read("my src/Orders.java");
    assert_eq!(fixed, patched.read("my src/Orders.java"));
    assert_eq!(fixed.matches('\n').count(), fixed.matches("\r\n").count());
    assert_eq!((written.run("check").code, written.run("fix --extract").stdout.as_str()), (0, ""));
}

#[test]
fn by_default_it_makes_only_the_moves_that_need_no_name() {
    let folder = Folder::with(&[("Orders.java", ORDERS)]);
    folder.run("fix --write");
    assert!(!folder.read("Orders.java").contains("private"));
    assert_eq!(folder.warned(""), ["total"]);
}

#[test]
fn it_honours_settings_and_baselines() {
    let folder = Folder::with(&[("Orders.java", ORDERS)]);
    folder.run("check --write-baseline accepted");
    for settings in
        ["baseline = 'accepted'", "exclude = ['*.java']", "thresholds = {drift = 99, nesting = 99}"]
    {
        folder.write("cyclens.toml", settings);
        assert_eq!(folder.run("fix --extract").stdout, "", "{settings}");
    }
}

#[test]
fn it_keeps_the_encoding() {
    let source = ORDERS.replace("crate of ", "これは木箱の一覧表");
    let plain = Folder::with(&[("A.java", &source)]);
    plain.run("fix --write");
    let utf16 =
        |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let stores: [fn(&str) -> Vec<u8>; 2] =
        [utf16, |text| encoding_rs::SHIFT_JIS.encode(text).0.into_owned()];
    for store in stores {
        let folder = Folder::with(&[]);
        folder.write("A.java", store(&source));
        assert_eq!(folder.run("fix --write").code, 0);
        assert_eq!(std::fs::read(folder.path("A.java")).unwrap(), store(&plain.read("A.java")));
    }
    let stray = [source.as_bytes(), b"// \xE9"].concat();
    plain.write("A.java", &stray);
    plain.run("fix --write").fails_with("not all its bytes could be kept");
    assert_eq!(std::fs::read(plain.path("A.java")).unwrap(), stray);
}

#[test]
#[cfg(unix)]
fn it_keeps_permissions_and_follows_no_link_out_of_the_project() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, elsewhere) =
        (Folder::with(&[("A.java", ORDERS)]), Folder::with(&[("B.java", ORDERS)]));
    std::fs::set_permissions(folder.path("A.java"), PermissionsExt::from_mode(0o750)).unwrap();
    symlink(elsewhere.path("B.java"), folder.path("B.java")).unwrap();
    symlink("A.java", folder.path("C.java")).unwrap();
    let run = folder.run("fix --write");
    assert!(
        run.code == 0 && run.stderr.contains("B.java is a link out of the project"),
        "{}",
        run.stderr
    );
    assert_ne!(folder.read("A.java"), ORDERS);
    assert_eq!(folder.path("A.java").metadata().unwrap().permissions().mode() & 0o777, 0o750);
    assert!(folder.path("C.java").is_symlink() && elsewhere.read("B.java") == ORDERS);
}

#[test]
#[cfg(unix)]
fn the_diff_applies_however_the_path_was_spelled() {
    let folder = Folder::with(&[("src/A.java", ORDERS)]);
    std::os::unix::fs::symlink("src/A.java", folder.path("Link.java")).unwrap();
    folder.git("init");
    let plain = folder.run("fix src").stdout;
    assert!(plain.starts_with("--- a/src/A.java\n"), "{plain}");
    for path in [folder.path("src").to_str().unwrap(), "src/.", "./src/../src//A.java", "Link.java"]
    {
        assert_eq!(folder.run(&format!("fix {path}")).stdout, plain, "{path}");
    }
    folder.write("docs/keep", "");
    let from_below = crate::support::run_in(&folder.path("docs"), "fix ../src");
    assert!(from_below.stdout == plain && from_below.stderr.contains("apply the diff in"));
}

#[test]
fn a_file_that_no_patch_can_express_is_left_out() {
    let folder = Folder::with(&[("B.java", ORDERS)]);
    let utf16: Vec<u8> =
        format!("\u{FEFF}{ORDERS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("A.java", utf16);
    let run = folder.run("fix");
    assert!(run.stderr.contains("A.java is left out"), "{}", run.stderr);
    folder.write("fix.diff", run.stdout);
    folder.git("apply fix.diff");
    assert_ne!(folder.read("B.java"), ORDERS);
}

#[test]
#[cfg(unix)]
fn the_file_itself_is_written_so_that_its_group_and_attributes_stay() {
    use std::os::unix::fs::MetadataExt;
    let folder = Folder::with(&[("A.java", ORDERS)]);
    let node = || folder.path("A.java").metadata().unwrap().ino();
    let before = node();
    folder.run("fix --write");
    assert_ne!(folder.read("A.java"), ORDERS);
    assert_eq!(node(), before);
}

#[test]
#[cfg(unix)]
fn a_hard_link_is_left_alone() {
    let folder = Folder::with(&[("A.java", ORDERS)]);
    std::fs::hard_link(folder.path("A.java"), folder.path("twin")).unwrap();
    folder.run("fix --write").fails_with("it is a hard link");
    assert_eq!(folder.read("A.java"), ORDERS);
}

#[test]
fn it_says_when_a_baseline_is_why_nothing_is_fixed() {
    let folder = Folder::with(&[("Orders.java", ORDERS)]);
    let unhindered = folder.run("fix");
    assert!(unhindered.stdout.contains("continue;") && !unhindered.stderr.contains("baseline"));

    folder.run("check --write-baseline accepted");
    folder.write("cyclens.toml", "baseline = 'accepted'");
    let run = folder.run("fix");
    let note = "the baseline accepted accepts 2 warned functions, which fix leaves alone";
    assert!(run.stdout.is_empty() && run.stderr.contains(note), "{}", run.stderr);

    let run = folder.run("fix --no-baseline");
    assert_eq!(run.stdout, unhindered.stdout);
    assert!(!run.stderr.contains("baseline"), "{}", run.stderr);
}
