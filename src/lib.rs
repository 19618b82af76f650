//! cyclens measures the cross cyclomatic complexity of functions. It is a program: its interface is
//! the command line and the language server. `docs/architecture.md` describes the modules.

// Each language uses only a part of what they share.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports))]

mod allocator;
mod analysis;
mod baseline;
mod basis;
mod cfg;
mod cli;
mod fault;
mod files;
mod flow;
mod git;
mod hints;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod language;
mod limits;
mod outline;
mod paths;
mod project;
mod render;
mod rewrite;
mod server;
mod settings;
#[cfg(test)]
mod testing;
mod text;

use std::process::ExitCode;

/// The `cyclens` program. Call it once, before any thread is started.
#[doc(hidden)]
pub fn main() -> ExitCode {
    allocator::install_for_parser();
    let mode = cli::Arguments::given().mode;
    // The main thread's own stack is small on some systems.
    stacker::maybe_grow(limits::STACK_BYTES / 4, limits::STACK_BYTES, || match mode {
        cli::Mode::Server { flags, no_git, no_cache, .. } => server::run(server::Start {
            flags: flags.to_flags(),
            may_run_git: !no_git,
            may_cache: !no_cache,
        }),
        cli::Mode::Command(command) => ExitCode::from(cli::run(command) as u8),
    })
}
