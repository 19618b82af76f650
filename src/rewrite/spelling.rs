//! How a language spells things. Lists of words and of node kinds are separated by blanks.

use super::variables::Mention;
use crate::language::{Node, Wrapper};
use crate::outline::Host;

pub struct Spelling {
    /// The wrappers in which a member may parse, the likeliest first.
    pub wrappers: fn(Host) -> &'static [Wrapper],
    /// What it calls a function, a switch and an else-if chain.
    pub function_word: &'static str,
    pub switch_word: &'static str,
    pub chain_word: &'static str,
    /// Whether cyclens writes its new functions. If not, the editor's own refactorings do.
    pub extracts: bool,
    /// Whether its usual language servers have a refactoring that extracts.
    pub editors_extract: bool,
    /// Whether a `return`, given as its text, only hands on an error.
    pub passes_error: fn(&str) -> bool,
    pub blocks: Blocks,
    /// One level of indentation, where the code shows none.
    pub usual_indent: &'static str,
    /// Whether a literal's value is the same after all its lines have moved.
    pub literals_move: bool,
    pub semicolons: Semicolons,
    pub conditions: Conditions,
    pub kinds: Kinds,
    /// What the name at the end of a path of nodes does to a variable, if it names one.
    pub mention: fn(&[Node]) -> Option<Mention>,
    /// Whether a declaration also counts for the code before it in its block.
    pub hoists_declarations: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blocks {
    /// One statement may stand without braces.
    OptionalBraces,
    Braces,
    Indented,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Semicolons {
    Always,
    Never,
    /// As the code around has them.
    ByHabit,
}

pub struct Conditions {
    pub in_parentheses: bool,
    pub and: &'static str,
    pub or: &'static str,
    pub not: &'static str,
    /// The tokens that bind more loosely than `or`.
    pub looser_than_or: &'static str,
    /// Those that bind more loosely than a comparison, and more tightly than `and`.
    pub looser_than_comparison: &'static str,
    /// Operators that are each other's opposite whatever their operands.
    pub opposites: &'static [[&'static str; 2]],
    /// Operators whose opposite is written as `!(…)`.
    pub negated_in_parentheses: &'static str,
    /// Whether a program may define `==` and `!=` so that they are no opposites.
    pub equality_is_overloaded: bool,
    /// Whether `is_some` and `is_none`, and `is_ok` and `is_err`, are opposites.
    pub has_paired_questions: bool,
    /// Whether a condition that is wrapped has its operator at the end of a line.
    pub wraps_after_operator: bool,
}

pub struct Kinds {
    pub functions: &'static str,
    /// The nodes beside whose children more statements can stand.
    pub statement_lists: &'static str,
    pub names: &'static str,
}

impl Conditions {
    pub const C_LIKE: Conditions = Conditions {
        in_parentheses: true,
        and: "&&",
        or: "||",
        not: "!",
        looser_than_or: "? ?? , => -> = += -= *= /= %= &= |= ^= &&= ||= ??= yield",
        looser_than_comparison: "& | ^",
        opposites: &[],
        negated_in_parentheses: "",
        equality_is_overloaded: false,
        has_paired_questions: false,
        wraps_after_operator: false,
    };
}
