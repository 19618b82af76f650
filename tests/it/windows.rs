//! Drives, backslashes, case, and files that are open.

use std::os::windows::fs::OpenOptionsExt;

use serde_json::json;

use crate::support::client::{Client, full_capabilities};
use crate::support::{Folder, ORDERS, run_in, warned_file};

#[test]
fn a_file_outside_the_project_is_a_file_uri_in_sarif() {
    let (here, there) = (Folder::with(&[]), Folder::with(&[("ü/A.java", &warned_file("f"))]));
    let log = here.run(&format!("check --format sarif {}", there.path("ü").display())).json();
    let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], there.uri("%C3%BC/A.java"));
}

#[test]
fn every_spelling_of_a_path_is_one_file_with_one_baseline_entry() {
    let folder = Folder::with(&[("Src/A.java", &warned_file("f"))]);
    folder.mark_as_repository();
    folder.run("check --write-baseline b");
    let absolute = folder.path("Src\\A.java").display().to_string();
    for spelling in
        ["src\\a.JAVA".to_owned(), absolute.to_lowercase(), format!("\\\\?\\{absolute}")]
    {
        assert_eq!(folder.warned(&format!("Src/A.java {spelling}")), ["f"]);
        assert_eq!(folder.warned(&format!("--baseline b {spelling}")), [""; 0]);
        let annotation =
            run_in(&folder.path(""), &format!("check --format github {spelling}")).stdout;
        assert!(annotation.starts_with("::warning file=Src/A.java,"), "{annotation}");
    }
}

#[test]
fn the_server_knows_a_file_by_any_case_of_its_drive() {
    let folder = Folder::with(&[
        ("cyclens.toml", "baseline = 'b'"),
        ("b", "{\"cyclens-baseline\":1}"),
        ("A.java", &warned_file("f")),
    ]);
    folder.run("check --write-baseline b");
    let (root, uri) =
        (folder.uri(""), folder.uri("A.java").to_lowercase().replacen(":/users", "%3A/users", 1));
    let mut client =
        Client::initialized(json!({"capabilities": full_capabilities(), "rootUri": root}));
    client.open(&uri, &warned_file("f"));
    assert!(client.titles(&uri)[0].ends_with("accepted"));
    assert_eq!(client.request("cyclens/workspace", json!({}))["functions"][0]["uri"], uri);
}

#[test]
fn a_file_that_another_program_holds_is_left_whole() {
    const SHARE_READ: u32 = 1;
    let folder = Folder::with(&[("Orders.java", ORDERS)]);
    let held = std::fs::File::options()
        .read(true)
        .share_mode(SHARE_READ)
        .open(folder.path("Orders.java"))
        .unwrap();
    folder.run("fix --write").fails_with("the file is left as it is");
    assert_eq!(
        (folder.read("Orders.java").as_str(), folder.path("").read_dir().unwrap().count()),
        (ORDERS, 1)
    );
    drop(held);
    assert_eq!(folder.run("fix --write").code, 0);
    assert_ne!(folder.read("Orders.java"), ORDERS);
}
