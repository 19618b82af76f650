//! The commands other than `server`: a thin edge over the same analysis.

mod arguments;
mod baselines;
mod basis;
mod check;
mod explain;
mod fix;
mod gate;
mod graph;
mod hotspots;
mod init;
mod links;
mod man;
mod output;
mod report;
mod run;
mod since;
mod write_baseline;

use std::io::Write;

pub use arguments::{Arguments, Command, Mode};
use clap::CommandFactory;

use crate::settings;

/// How a command ends. The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Warnings = 1,
    Failed = 2,
}

/// The error is a message for the user.
type Outcome<T = Status> = Result<T, String>;

pub fn run(command: Command) -> Status {
    let outcome = match command {
        Command::Report(arguments) => report::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Fix(arguments) => fix::run(&arguments),
        Command::Graph(arguments) => graph::run(&arguments),
        Command::Init => init::run(),
        Command::Basis(arguments) => basis::run(&arguments),
        Command::Explain { topic } => print(explain::page(topic).as_bytes()),
        Command::Schema => print(format!("{:#}\n", settings::schema()).as_bytes()),
        Command::Man => output::plain(|out| man::write(out)).map(|()| Status::Done),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cyclens", &mut script);
            print(&script)
        }
    };
    outcome.unwrap_or_else(|message| output::error(&message))
}

fn print(bytes: &[u8]) -> Outcome {
    output::plain(|out| out.write_all(bytes)).map(|()| Status::Done)
}
