//! The command line. The doc comments here are the help.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::explain::Topic;
use crate::language::Language;
use crate::render::graph;
use crate::settings::{Edition, Flags, LanguageName, LeastLevel, Options, Weights, is_component};

/// Measures how tangled functions are, as the pair (ν, ω): McCabe's number and the weight of
/// a minimum cycle basis.
#[derive(Parser)]
#[command(
    name = "cyclens",
    version,
    after_help = "Exit status: 0 done, 1 `check` fails on a function, 2 something failed."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub mode: Mode,
}

impl Arguments {
    /// A hook passes a project's file names after the flags, and none of them may become a flag.
    pub fn given() -> Arguments {
        Arguments::parse_from(std::env::args_os().map(|argument| {
            let path = Path::new(&argument);
            match argument.as_encoded_bytes().starts_with(b"-")
                && (Language::of_path(path).is_some() || is_component(path))
                && path.is_file()
            {
                true => Path::new(".").join(path).into(),
                false => argument,
            }
        }))
    }
}

#[derive(Subcommand)]
pub enum Mode {
    /// Run the language server on standard input and output
    Server {
        /// Accepted because some editors pass it
        #[arg(long)]
        stdio: bool,
        /// Never run git, whatever the settings say
        #[arg(long)]
        no_git: bool,
        /// Neither read nor write the cache, when the workspace is scanned
        #[arg(long)]
        no_cache: bool,
        #[command(flatten)]
        flags: SettingFlags,
    },
    #[command(flatten)]
    Command(Command),
}

#[derive(Subcommand)]
pub enum Command {
    /// Show every function's pair
    Report(Report),
    /// Show the functions that are not fine, and fail if one is tangled (in edition 1, or borderline)
    Check(Check),
    /// Show the fixes as a unified diff, or apply them
    Fix(Fix),
    /// Draw one function's graph with its cycle basis
    Graph(Graph),
    /// Write a first cyclens.toml for the code in this folder
    Init,
    /// Compute the pair and basis of any weighted graph
    Basis(Basis),
    /// Explain the levels, load or a rule
    Explain {
        #[arg(value_enum, default_value = "levels")]
        topic: Topic,
    },
    /// Print the JSON schema of cyclens.toml
    Schema,
    /// Print the manual page, in roff
    Man,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Report {
    #[arg(long, value_enum, default_value = "text")]
    pub format: ReportFormat,
    /// List only the worst N functions (text) [default: 20 on a terminal, else all]
    #[arg(long, value_name = "N")]
    pub top: Option<usize>,
    /// List every function, on a terminal too
    #[arg(long, conflicts_with = "top")]
    pub all: bool,
    /// Look for refactoring hints, as `check` and html always do
    #[arg(long)]
    pub hints: bool,
    /// Rank the warned functions by their load (score in edition 1) times their file's commits in the last year
    #[arg(long)]
    pub hotspots: bool,
    #[command(flatten)]
    pub sources: Sources,
}

#[derive(Args)]
pub struct Check {
    #[arg(long, value_enum, default_value = "text")]
    pub format: CheckFormat,
    /// Accept the warnings in this baseline, unless they got worse
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write all current warnings to this baseline
    #[arg(long, value_name = "FILE", conflicts_with = "since")]
    pub write_baseline: Option<PathBuf>,
    /// Warn only on functions that are new or worse than at this git revision
    #[arg(long, value_name = "REV")]
    pub since: Option<String>,
    #[command(flatten)]
    pub sources: Sources,
}

#[derive(Args)]
pub struct Fix {
    /// Change the files instead of printing a diff
    #[arg(long)]
    pub write: bool,
    /// Also extract functions, whose names then want a look
    #[arg(long)]
    pub extract: bool,
    /// Leave alone what this baseline accepts
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Also fix what the baseline in the settings accepts
    #[arg(long, conflicts_with = "baseline")]
    pub no_baseline: bool,
    #[command(flatten)]
    pub sources: Sources,
}

#[derive(Args)]
pub struct Graph {
    /// A source file, with a line of the function as `report` prints it
    #[arg(value_name = "FILE[:LINE]")]
    pub file: PathBuf,
    /// The function, as `name`, `Class.name` or `name(int,String)`
    #[arg(long, value_name = "NAME")]
    pub function: Option<String>,
    /// A line of the function, in place of :LINE
    #[arg(long, value_name = "N")]
    pub line: Option<usize>,
    #[arg(long, value_enum, default_value = "svg")]
    pub format: graph::Format,
    #[command(flatten)]
    pub flags: SettingFlags,
}

#[derive(Args)]
pub struct Basis {
    /// A graph, as `cyclens graph --format json` writes it; `-` for standard input
    #[arg(value_name = "GRAPH.json")]
    pub graph: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    pub format: BasisFormat,
    /// Units of work for the exact basis; 0 forces the upper bound
    #[arg(long, value_name = "N")]
    pub exact_budget: Option<u64>,
}

#[derive(Args)]
pub struct Sources {
    /// Source files, and folders to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Neither read nor write the cache, which CYCLENS_CACHE_DIR can move
    #[arg(long)]
    pub no_cache: bool,
    #[command(flatten)]
    pub flags: SettingFlags,
}

impl Sources {
    pub fn of(path: PathBuf, flags: SettingFlags) -> Sources {
        Sources { paths: vec![path], jobs: None, no_cache: false, flags }
    }
}

#[derive(Args, Default)]
pub struct SettingFlags {
    /// The set of defaults [default: that of cyclens.toml, else 1]
    #[arg(long, value_enum)]
    pub edition: Option<Edition>,
    /// The arc weights of the pair that is shown
    #[arg(long, value_enum)]
    pub weights: Option<Weights>,
    /// The least level that is warned about
    #[arg(long, value_enum)]
    pub level: Option<LeastLevel>,
    /// What is measured: `all`, or names such as java,python [default: all; in edition 1, Java alone if a folder has some]
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', value_parser = |name: &str| LanguageName::try_from(name.to_owned()))]
    pub languages: Option<Vec<LanguageName>>,
    /// Units of work for one exact basis; 0 forces the upper bound
    #[arg(long, value_name = "N")]
    pub exact_budget: Option<u64>,
    /// Use this file instead of the nearest cyclens.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

impl SettingFlags {
    pub fn to_flags(&self) -> Flags {
        let options = Options {
            edition: self.edition,
            weights: self.weights,
            level: self.level,
            languages: self.languages.clone(),
            exact_budget: self.exact_budget,
            ..Default::default()
        };
        Flags { options, config: self.config.clone() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
    Csv,
    Html,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
    Sarif,
    Github,
    Gitlab,
    Checkstyle,
    Markdown,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BasisFormat {
    Text,
    Json,
}
