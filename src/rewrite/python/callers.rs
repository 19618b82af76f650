//! The functions of a file that count the calls which led to them, as `warn(…, stacklevel=3)` does.
//! One more call on the way would make them blame, or look into, another function.

use std::collections::BTreeSet;

use crate::text::words;

/// The functions that count, and those that lead to them.
pub fn counting_callers(text: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    if !counts_callers(text) {
        return found;
    }
    let mut others = functions(text);
    let mut newest: Vec<&str> =
        others.extract_if(.., |(_, body)| counts_callers(body)).map(|(name, _)| name).collect();
    while !newest.is_empty() {
        found.extend(newest.iter().map(|&name| name.to_owned()));
        let leads_there = |body: &str| called_names(body).any(|name| newest.contains(&name));
        newest =
            others.extract_if(.., |(_, body)| leads_there(body)).map(|(name, _)| name).collect();
    }
    found
}

/// A level of 2 means the direct caller, and a new function is in the same module as that.
fn counts_callers(code: &str) -> bool {
    let mut levels = code.split("stacklevel").skip(1);
    code.contains("_getframe(")
        || code.contains("currentframe(")
        || levels.any(|rest| !matches!(words(rest).next(), Some("1" | "2")))
}

/// Each function's name, and the text up to the next one.
fn functions(text: &str) -> Vec<(&str, &str)> {
    text.split("def ").skip(1).filter_map(|function| function.split_once('(')).collect()
}

fn called_names(code: &str) -> impl Iterator<Item = &str> {
    let is_boundary = |letter: char| !letter.is_alphanumeric() && letter != '_';
    code.split('(').filter_map(move |before| before.rsplit(is_boundary).next())
}
