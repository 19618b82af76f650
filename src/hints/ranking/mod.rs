//! How likely a reviewer is to merge a move.
//!
//! A move is described by plain features, and a logistic model weighs them. `benches/seams` fits
//! the weights to labelled functions, and `docs/fixes.md` has the results.

mod cut;
mod profile;
mod step;
mod weights;

pub use cut::{Candidate, features as cut_features};
pub use profile::Profile;
pub use step::features as step_features;
pub use weights::{CUT, STEP};

/// Each has its name, for the program that fits the weights.
pub type Features = Vec<(&'static str, f64)>;

pub struct Model {
    /// From this likelihood on, a move is recommended.
    pub threshold: f64,
    /// In the order of the features.
    pub weights: &'static [(&'static str, f64)],
}

impl Model {
    pub fn likelihood(&self, features: &Features) -> f64 {
        // The program that fits the weights has to run while they are out of date.
        let names_match = || features.iter().map(|it| it.0).eq(self.weights.iter().map(|it| it.0));
        debug_assert!(cfg!(feature = "internals") || names_match(), "the weights want fitting");
        let terms =
            features.iter().zip(self.weights).map(|((_, value), (_, weight))| value * weight);
        1.0 / (1.0 + (-terms.sum::<f64>()).exp())
    }
}

fn flag(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

/// Grows ever more slowly, and is 0 for 0.
fn log(count: usize) -> f64 {
    (count as f64).ln_1p()
}
