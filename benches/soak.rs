//! 100,000 random edits over 50 open files, with requests in between. The results must end as
//! those of a fresh server, and memory must stay flat.
//!
//! `cargo bench --bench soak -- JDK_SOURCES`

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod common;

use common::editing::{position, random_edit, replace};
use serde_json::{Value, json};

const EDITS: usize = 100_000;
const FILES: usize = 50;
const ALLOWED_GROWTH: f64 = 1.25;

struct File {
    uri: String,
    text: String,
    undo: Vec<(std::ops::Range<usize>, String)>,
}

fn main() {
    let paths = common::java_files(&common::arguments().0.join("java.base/java"));
    let texts = paths
        .iter()
        .map(|path| std::fs::read_to_string(path).unwrap())
        .filter(|text| (10_000..60_000).contains(&text.len()));
    let mut files: Vec<File> = texts
        .step_by(5)
        .zip(0..FILES)
        .map(|(text, index)| File { uri: format!("untitled:{index}"), text, undo: vec![] })
        .collect();
    assert_eq!(files.len(), FILES);
    let (mut client, mut random, mut memory) =
        (common::start_server(), fastrand::Rng::with_seed(1987), Vec::new());
    files.iter().for_each(|file| client.open(&file.uri, &file.text));

    for edit in 1..=EDITS {
        let file = &mut files[random.usize(..FILES)];
        // Undoing keeps each file near valid code, as a person's typing does.
        let (range, new) =
            match random.usize(..4) < 2 * file.undo.len().min(1) + file.undo.len() / 3 {
                true => file.undo.pop().unwrap(),
                false => {
                    let [change, inverse] = random_edit(&mut random, &file.text);
                    file.undo.push(inverse);
                    change
                }
            };
        let here = position(&file.text, range.start, "utf-16");
        client.change(&file.uri, json!([replace(&mut file.text, range, &new, "utf-16")]));
        match random.usize(..8) {
            0 | 1 => drop(client.lenses(&file.uri)),
            2 => drop(client.hover(&file.uri, here)),
            3 => drop(client.actions(&file.uri, &json!({"start": here, "end": here}), &[])),
            _ => {}
        }
        client.inbox.clear();
        if edit % (EDITS / 10) == 0 {
            memory.push(client.memory("VmRSS"));
        }
    }

    let mut fresh = common::start_server();
    for mut file in files {
        let undo = file
            .undo
            .into_iter()
            .rev()
            .map(|(range, old)| replace(&mut file.text, range, &old, "utf-16"));
        client.change(&file.uri, Value::from_iter(undo));
        fresh.open(&file.uri, &file.text);
        assert_eq!(client.diagnostics(&file.uri), fresh.diagnostics(&file.uri));
        assert_eq!(client.lenses(&file.uri), fresh.lenses(&file.uri));
    }
    println!(
        "All {FILES} files end as in a fresh server. MB after each {} edits: {memory:.0?}",
        EDITS / 10
    );
    assert!(memory[9] <= ALLOWED_GROWTH * memory[1], "memory grew");
}
