//! Tests of the real binary, through its command line and over stdio.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod basis;
mod check;
mod fixes;
mod graph;
mod limits;
mod metric;
mod protocol;
mod report;
mod server;
mod settings;
mod support;
mod typing;
