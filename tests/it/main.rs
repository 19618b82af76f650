//! Tests of the real binary, through its command line and over stdio.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod basis;
mod cache;
mod check;
mod clients;
mod discovery;
mod editions;
mod encodings;
mod extend;
mod fix_command;
mod fixes;
mod following;
mod forges;
mod graph;
mod hotspots;
mod identity;
mod languages;
mod levels;
mod limits;
mod load;
mod metric;
mod nu_limit;
mod overrides;
mod protocol;
mod report;
mod rewriting;
mod server;
mod settings;
mod since;
mod support;
mod trust;
mod typing;
mod unsafe_fixes;
mod verdicts;
#[cfg(windows)]
mod windows;
mod workspace;
