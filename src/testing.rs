//! What the unit tests of several modules share.

use proptest::test_runner::{Config, RngSeed};

/// A property test that runs the same `cases` every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1987), failure_persistence: None, ..Config::default() }
}

/// The search for hints panics in a function of this name.
pub const PANICS_IN_SEARCH: &str = "panicsInSearch";
