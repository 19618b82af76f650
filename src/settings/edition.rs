//! The editions. Each is a set of defaults, so that a released gate keeps its verdicts.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{LanguageName, Lens, Metric, SearchRules, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(try_from = "serde_json::Value")]
pub enum Edition {
    #[default]
    #[value(name = "1")]
    One,
    #[value(name = "2")]
    Two,
}

impl Edition {
    /// The settings that hold where nothing else is said.
    pub fn defaults(self) -> Settings {
        match self {
            Edition::One => Settings::default(),
            Edition::Two => Settings {
                metric: Metric { edition: Edition::Two, ..Metric::default() },
                lens: Lens { min_nu: 2, ..Lens::default() },
                languages: Some(vec![LanguageName::all()]),
                search: SearchRules { takes_generated_java: false, takes_components: true },
                ..Settings::default()
            },
        }
    }
}

impl TryFrom<serde_json::Value> for Edition {
    type Error = String;

    fn try_from(written: serde_json::Value) -> Result<Edition, String> {
        match written.as_u64() {
            Some(1) => Ok(Edition::One),
            Some(2) => Ok(Edition::Two),
            _ => Err(format!("the edition must be the number 1 or 2, not {written}")),
        }
    }
}

impl JsonSchema for Edition {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Edition".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"type": "integer", "enum": [1, 2]})
    }
}
