//! The server follows folders, commits and the workspace.

use serde_json::json;

use crate::support::client::{Client, full_capabilities};
use crate::support::{Folder, SORT, class, row};

#[test]
fn a_folder_that_is_made_again_is_still_followed() {
    let folder = Folder::with(&[("app/cyclens.toml", "weights = 'nesting'")]);
    let (mut client, uri) = (Client::start(), folder.uri("app/A.java"));
    client.open(&uri, SORT);
    client.await_title(&uri, "3: (4, 23) · fine");
    std::fs::remove_dir_all(folder.path("app")).unwrap();
    client.await_title(&uri, "3: (4, 11) · fine");
    folder.write("app/cyclens.toml", "weights = 'nesting'");
    client.await_title(&uri, "3: (4, 23) · fine");
}

#[test]
fn each_commit_is_noticed_from_the_first_on() {
    for storage in ["files", "reftable"] {
        let folder = Folder::with(&[("A.java", &class(&[&row("f()", 2)]))]);
        let (mut client, uri, changed) =
            (Client::start(), folder.uri("A.java"), class(&[&row("f()", 3)]));
        // A git before 2.45 knows no such variable, and stores files.
        let mut init = std::process::Command::new("git");
        init.arg("init")
            .arg(folder.path(""))
            .env("GIT_DEFAULT_REF_FORMAT", storage)
            .output()
            .unwrap();
        client.open(&uri, &changed);
        client.await_title(&uri, "2: (4, 12) · fine");
        folder.commit_all();
        client.await_title(&uri, "2: (4, 12) · fine · was (3, 8)");
        folder.write("A.java", changed);
        folder.commit_all();
        client.await_title(&uri, "2: (4, 12) · fine");
    }
}

#[test]
fn a_workspace_folder_counts_from_when_it_is_added() {
    let (first, second) = (Folder::with(&[]), Folder::with(&[("old/A.java", SORT)]));
    let mut client = Client::initialized(json!({
        "capabilities": full_capabilities(),
        "rootUri": first.uri(""),
        "initializationOptions": {"exclude": ["/old"]},
    }));
    client.open(&second.uri("old/A.java"), SORT);
    let folders = json!([{"uri": second.uri(""), "name": "second"}]);
    for (event, lenses) in [
        (json!({"added": folders, "removed": []}), 0),
        (json!({"added": [], "removed": folders}), 3),
    ] {
        client.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
        assert_eq!(client.titles(&second.uri("old/A.java")).len(), lenses);
    }
}
