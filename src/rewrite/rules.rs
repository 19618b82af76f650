//! What each language adds to the core: its hazards, and the edits that only it can print.

use super::fix::Fix;
use super::plan::{Region, Restructure};
use super::refusal::Refusal;
use super::switch::Chain;
use super::variables::Variable;
use crate::flow::{Clause, If, JumpKind};
use crate::text::Span;

/// One language's knowledge of one parsed function.
pub trait Rules {
    /// Whether declarations show that both operands of a comparison are whole numbers.
    fn compares_whole_numbers(&self, operands: [Span; 2]) -> bool;

    /// Refuses a rewrite that is not safe in this language.
    fn check_restructure(&self, plan: &Restructure) -> Result<(), Refusal>;

    /// A jump without a value, where the language has a special one for this function.
    fn special_jump(&self, _kind: JumpKind) -> Option<&'static str> {
        None
    }

    /// The statement that an `if` runs before its test.
    fn initializer(&self, _clause: &Clause) -> Option<Span> {
        None
    }

    /// What stands before and after a guard's block, where that is not `if` with the opposite condition.
    fn special_guard(&self, _clause: &Clause) -> Result<Option<[String; 2]>, Refusal> {
        Ok(None)
    }

    /// Whether the last statement of a block needs a `;` once it has left that block.
    fn needs_terminator(&self, _plan: &Restructure) -> bool {
        false
    }

    /// Whether a value is the same if it is returned at once, and not by way of `variable`.
    fn returns_unconverted(&self, _variable: &Variable) -> bool {
        false
    }

    /// `None` unless the chain at `span` compares one value with constants.
    fn chain<'f>(&self, span: Span, chain: &'f If) -> Option<Chain<'f>>;

    /// The chain as a switch.
    fn switch(&self, chain: &Chain) -> Result<String, Refusal>;

    /// Refuses code that no one should move into a function of its own.
    fn check_hazards(&self, span: Span) -> Result<(), Refusal>;

    fn extract(&self, _region: &Region) -> Result<Fix, Refusal> {
        Err(Refusal::LeftToEditor)
    }

    /// Names the `&&` or `||` expression at `span`.
    fn name_condition(&self, _span: Span) -> Result<Fix, Refusal> {
        Err(Refusal::LeftToEditor)
    }
}
