//! The settings as they are written. The doc comments here become the JSON schema.

use std::path::Path;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::overrides::Override;
use super::patterns::Patterns;
use super::{Edition, Lens, Metric};
use crate::language::{self, Language};
use crate::paths;
use crate::text::Charset;

/// Settings of cyclens.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "cyclens.toml")]
pub struct Options {
    /// The set of defaults. A cyclens.toml that leaves it out is of edition 1, and an editor's own setting counts only without such a file.
    pub edition: Option<Edition>,
    /// Another settings file to start from, such as `../cyclens.toml`.
    pub extend: Option<LocalPath>,
    /// The arc weights of the pair that is shown. They do not move the rules.
    #[schemars(extend("default" = Metric::default().weights))]
    pub weights: Option<Weights>,
    /// The languages that are measured, or `all`. If unset, all are; but in edition 1 a folder search that finds Java takes Java alone.
    pub languages: Option<Vec<LanguageName>>,
    /// The least level that is warned about.
    #[schemars(extend("default" = Metric::default().least_warned))]
    pub level: Option<LeastLevel>,
    /// Files to leave out, as .gitignore patterns.
    pub exclude: Option<Patterns>,
    /// Units of work for one exact basis. Past them an upper bound is shown, and 0 forces it.
    #[schemars(extend("default" = Metric::default().exact_budget))]
    pub exact_budget: Option<u64>,
    /// The file of accepted warnings, written by `cyclens check --write-baseline`.
    pub baseline: Option<LocalPath>,
    /// The encoding of files that have no byte-order mark, such as `shift_jis`. Guessed if unset.
    pub encoding: Option<EncodingName>,
    /// In an editor, warn only on functions that are new or worse than at git's HEAD.
    #[schemars(extend("default" = false))]
    pub new_only: Option<bool>,
    pub thresholds: Thresholds,
    pub penalties: Penalties,
    pub lens: LensOptions,
    /// Other settings for some of the files, chosen by path and language. Later entries win.
    pub overrides: Option<Vec<Override>>,
}

/// The figures at which the rules warn.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Thresholds {
    /// Warn when the drift from the line ω = 2ν reaches this.
    #[schemars(extend("default" = Metric::default().drift_limit))]
    pub drift: Option<u32>,
    /// Warn when the nesting reaches this.
    #[schemars(extend("default" = Metric::default().nesting_limit))]
    pub nesting: Option<u32>,
    /// Warn when ν, the cyclomatic complexity, reaches this. If unset, ν has no limit.
    pub nu: Option<u32>,
}

/// Weight added to arcs by their kind.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Penalties {
    /// Added to each back arc of a loop.
    #[schemars(extend("default" = Metric::default().loop_penalty))]
    pub r#loop: Option<u32>,
    /// Added to each arc into a catch.
    #[schemars(extend("default" = Metric::default().catch_penalty))]
    pub catch: Option<u32>,
    /// Added to the arc of a break or continue, other than a break that ends a switch arm.
    #[schemars(extend("default" = Metric::default().jump_penalty))]
    pub jump: Option<u32>,
}

/// The pair that editors show at each function.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub struct LensOptions {
    /// Show the pair at each function.
    #[schemars(extend("default" = Lens::default().enable))]
    pub enable: Option<bool>,
    /// Show the pair only where ν is at least this. If unset, it is 2 in edition 2 and 1 in edition 1.
    pub min_nu: Option<u32>,
    /// Show the pair as a code lens or as an inlay hint. `auto` takes lenses if the editor has them.
    #[schemars(extend("default" = Lens::default().display))]
    pub display: Option<Display>,
    /// Show the pair at git's HEAD beside one that has changed.
    #[schemars(extend("default" = Lens::default().changes))]
    pub changes: Option<bool>,
    /// Show at each decision of a warned function what it costs, as an inlay hint.
    #[schemars(extend("default" = Lens::default().marks))]
    pub marks: Option<bool>,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Weights {
    Unit,
    Nesting,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum LeastLevel {
    Borderline,
    Tangled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Display {
    Auto,
    Lens,
    Inlay,
}

#[derive(Clone, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
pub struct LocalPath(pub(super) String);

impl TryFrom<String> for LocalPath {
    type Error = String;

    fn try_from(path: String) -> Result<LocalPath, String> {
        match paths::is_remote(Path::new(&path)) {
            true => Err(format!("`{path}` is on another machine; give a relative path")),
            false => Ok(LocalPath(path)),
        }
    }
}

// Empty in an editor's settings where it is not set.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
pub struct EncodingName(pub(super) Option<Charset>);

impl TryFrom<String> for EncodingName {
    type Error = String;

    fn try_from(name: String) -> Result<EncodingName, String> {
        match Charset::named(&name) {
            None if !name.is_empty() => Err(format!(
                "no encoding is named `{name}`; some are utf-8, windows-1252, shift_jis, gbk, big5 and euc-kr"
            )),
            charset => Ok(EncodingName(charset)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct LanguageName(String);

impl LanguageName {
    pub fn all() -> LanguageName {
        LanguageName("all".to_owned())
    }

    pub fn covers(&self, language: &Language) -> bool {
        self.0 == language.name || *self == LanguageName::all()
    }
}

impl TryFrom<String> for LanguageName {
    type Error = String;

    fn try_from(name: String) -> Result<LanguageName, String> {
        match language::names() {
            known if name == "all" || known.contains(&name.as_str()) => Ok(LanguageName(name)),
            known => Err(format!(
                "unknown value `{name}`, expected `all` or one of `{}`",
                known.join("`, `")
            )),
        }
    }
}

impl JsonSchema for LanguageName {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "LanguageName".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"type": "string", "enum": ([vec!["all"], language::names()].concat())})
    }
}

pub fn schema() -> serde_json::Value {
    let settings =
        schemars::generate::SchemaSettings::draft07().with(|it| it.inline_subschemas = true);
    let mut schema = settings.into_generator().into_root_schema_for::<Options>().to_value();
    remove_nulls(&mut schema);
    schema
}

/// An `Option` is a key that may be left out. TOML has no null to allow.
fn remove_nulls(schema: &mut serde_json::Value) {
    let Some(object) = schema.as_object_mut() else { return };
    object.retain(|_, value| !value.is_null());
    if let Some(first) = object.get("type").and_then(|types| types.get(0)).cloned() {
        object.insert("type".to_owned(), first);
    }
    if let Some(values) = object.get_mut("enum").and_then(|it| it.as_array_mut()) {
        values.retain(|value| !value.is_null());
    }
    object.values_mut().for_each(remove_nulls);
}

/// Rewrites serde's words for a user, and names the key or value that was likely meant.
pub(super) fn explain(message: &str) -> String {
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let likeness = |written: &str, known: &str| {
        strsim::jaro_winkler(&written.to_lowercase(), known.rsplit('.').next().unwrap_or(known))
    };
    let closest = |written: &str, known: Vec<String>| {
        let known = known.into_iter().filter(|it| likeness(written, it) > 0.8);
        known.rev().max_by(|a, b| likeness(written, a).total_cmp(&likeness(written, b)))
    };
    let message = message
        .trim()
        .replace("unknown field", "unknown key")
        .replace("unknown variant", "unknown value");
    let meant = match quoted.split_first() {
        Some((written, expected)) if message.starts_with("unknown") => {
            let nearby = expected.iter().map(|it| (*it).to_owned());
            let elsewhere =
                if message.starts_with("unknown key") { all_keys() } else { Vec::new() };
            closest(written, nearby.chain(elsewhere).collect()).map(|meant| (written, meant))
        }
        _ => None,
    };
    match (meant, message.split_once(" `")) {
        (Some((written, meant)), _) if *written == meant => {
            format!("`{written}` cannot be set in this table; put it at the top of the file")
        }
        (Some((written, meant)), Some((problem, _))) => {
            format!("{problem} `{written}`; did you mean `{meant}`?")
        }
        _ => message
            .replace("u32", "a whole number of 0 or more")
            .replace("u64", "a whole number of 0 or more"),
    }
}

fn all_keys() -> Vec<String> {
    let schema = schema();
    let properties =
        |schema: &serde_json::Value| schema["properties"].as_object().cloned().unwrap_or_default();
    let mut keys = Vec::new();
    for (name, property) in properties(&schema) {
        keys.extend(properties(&property).keys().map(|inner| format!("{name}.{inner}")));
        keys.push(name);
    }
    keys
}
