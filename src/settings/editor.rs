//! Settings as editors send them: with nulls, in camel case, and among the client's own keys.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::options::{Options, explain};

const CLIENT_KEYS: [&str; 2] = ["path", "trace"];

/// The settings that are valid, later sections over earlier ones, and a complaint for each other.
pub fn from_editor(sections: &[&Value]) -> (Options, Vec<String>) {
    let (mut valid, mut complaints) = (Value::Object(Map::new()), Vec::new());
    for (path, value) in sections.iter().flat_map(|section| leaves(section, &[])) {
        if CLIENT_KEYS.contains(&path[0].as_str()) {
            continue;
        }
        if path[0] == "extend" {
            complaints.push("cyclens.extend: only a cyclens.toml can extend another".to_owned());
            continue;
        }
        let mut tried = valid.clone();
        let place = path.iter().try_fold(&mut tried, |table, key| {
            Some(table.as_object_mut()?.entry(key).or_insert_with(|| Value::Object(Map::new())))
        });
        if let Some(place) = place {
            *place = value.clone();
        }
        match Options::deserialize(&tried) {
            Ok(_) => valid = tried,
            Err(error) => complaints.push(format!(
                "cyclens.{}: {}",
                path.join("."),
                explain(&error.to_string())
            )),
        }
    }
    (Options::deserialize(&valid).unwrap_or_default(), complaints)
}

/// Whether `value` sets anything that cyclens knows.
pub fn is_section(value: &Value) -> bool {
    from_editor(&[value]).0 != Options::default()
}

fn leaves<'v>(value: &'v Value, path: &[String]) -> Vec<(Vec<String>, &'v Value)> {
    match value {
        Value::Object(table) => (table.iter())
            .flat_map(|(key, value)| {
                let path: Vec<String> =
                    path.iter().cloned().chain(key.split('.').map(kebab_case)).collect();
                leaves(value, &path)
            })
            .collect(),
        // Lua cannot tell an empty table from an empty list.
        Value::Array(items) if items.is_empty() => Vec::new(),
        _ if value.is_null() || path.is_empty() => Vec::new(),
        _ => vec![(path.to_vec(), value)],
    }
}

fn kebab_case(key: &str) -> String {
    let mut kebab = String::new();
    for character in key.chars() {
        if character == '_' || character.is_ascii_uppercase() {
            kebab.push('-');
        }
        kebab.extend((character != '_').then_some(character.to_ascii_lowercase()));
    }
    kebab
}
