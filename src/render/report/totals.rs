//! How many functions of a report have each level.

use super::data::{FileReport, FunctionReport};
use crate::analysis::Level;
use crate::settings::Edition;

pub struct Totals {
    pub warned: usize,
    /// Those of the warned on which `check` fails.
    pub failing: usize,
    pub tangled: usize,
    borderline: usize,
    /// Whether every file is of edition 2, where the level tells what fails.
    pub is_by_level: bool,
}

impl Totals {
    pub fn of(files: &[FileReport]) -> Totals {
        let count = |counts: fn(&&FunctionReport) -> bool| {
            files.iter().flat_map(|file| &file.functions).filter(counts).count()
        };
        Totals {
            warned: count(|function| function.is_warned()),
            failing: count(|function| function.fails()),
            tangled: count(|function| function.level == Level::Tangled),
            borderline: count(|function| function.level == Level::Borderline),
            is_by_level: !files.is_empty() && files.iter().all(|file| file.edition == Edition::Two),
        }
    }
}

/// Such as `1 tangled, 2 borderline`, or in edition 1 `3 warned, 1 tangled`.
impl std::fmt::Display for Totals {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if !self.is_by_level {
            return write!(f, "{} warned, {} tangled", self.warned, self.tangled);
        }
        write!(f, "{} tangled, {} borderline", self.tangled, self.borderline)?;
        match self.failing.saturating_sub(self.tangled) {
            0 => Ok(()),
            others => write!(f, " ({others} with too high a ν)"),
        }
    }
}
