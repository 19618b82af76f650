//! The languages. Knows neither graphs nor LSP.

pub mod java;
pub mod suppress;
