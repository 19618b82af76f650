//! `cyclens explain`.

use crate::analysis::Rule;
use crate::render::words::rule_documentation;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Topic {
    /// What fine, borderline and tangled mean
    #[value(aliases = ["level", "fine", "borderline", "tangled"])]
    Levels,
    /// The figure that tells tangled from borderline
    #[value(alias = "score")]
    Load,
    /// The rule against many decisions in a row
    Drift,
    /// The rule against deep decisions
    Nesting,
    /// The optional limit on cyclomatic complexity
    Nu,
}

pub fn page(topic: Topic) -> &'static str {
    match topic {
        Topic::Levels => include_str!("../../docs/rules/levels.md"),
        Topic::Load => include_str!("../../docs/rules/load.md"),
        Topic::Drift => rule_documentation(Rule::Drift).1,
        Topic::Nesting => rule_documentation(Rule::Nesting).1,
        Topic::Nu => rule_documentation(Rule::Nu).1,
    }
}
