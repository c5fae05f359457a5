//! The implementation of the `tsp` command, shared by the `tsp` binary and the Python package. This
//! library has no stable interface.

mod city_name;
#[cfg(feature = "mpi")]
mod cluster;
mod commands;
mod failure;
mod input;
mod options;
mod output;
mod progress;
mod signals;
mod threads;

use std::ffi::OsString;
use std::time::Instant;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};
use tracing::Level;
use tsp_instance::Team;

use crate::commands::{eval, generate, info, list, solve};

const SUCCESS: u8 = 0;

/// Find short tours for the travelling salesman problem
#[derive(Debug, Parser)]
#[command(name = "tsp", bin_name = "tsp", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Log progress to standard error. Give it twice (-vv) for more detail
    #[arg(short, long, action = ArgAction::Count, global = true)]
    verbose: u8,
}

const EXAMPLES: &str = "\
Examples:
  tsp generate uniform 1000 --output cities.tsp
  tsp solve cities.tsp --time-limit 5 --output best.tour
  tsp eval cities.tsp best.tour";

#[derive(Debug, Subcommand)]
enum Command {
    /// Find a short tour through all the cities in a file
    Solve(Box<solve::Solve>),
    /// Check that a tour is valid, and print its length
    Eval(eval::Eval),
    /// Describe an instance: its number of cities, its metric and whether it is symmetric
    Info(info::Info),
    /// Generate a random instance in TSPLIB format
    Generate(generate::Generate),
    /// List the names of the algorithms, operators and metrics
    List(list::List),
    /// Print a tab-completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command and returns its exit code. `arguments` starts with the program's name. A
/// process can call this only once.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) -> u8 {
    let started = Instant::now();
    // MPI starts before the arguments are parsed, so that only one rank reports a usage error.
    #[cfg(feature = "mpi")]
    if arguments.iter().any(|argument| argument == "--mpi") {
        return cluster::run(|team| run(&arguments, started, team));
    }
    run(&arguments, started, Team::default())
}

fn run(arguments: &[OsString], started: Instant, team: Team) -> u8 {
    let Arguments { command, verbose } = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            print_usage(&usage, arguments);
            return usage.exit_code() as u8;
        }
    };
    if verbose > 0 {
        tracing_subscriber::fmt()
            .with_max_level(if verbose == 1 { Level::INFO } else { Level::DEBUG })
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_target(false)
            .log_internal_errors(false)
            .with_writer(output::Log::default)
            .init();
    }
    let outcome = match command {
        Command::Solve(solve) => solve.run(started, team, verbose == 0),
        Command::Eval(eval) => eval.run().map(|()| SUCCESS),
        Command::Info(info) => info.run().map(|()| SUCCESS),
        Command::Generate(generate) => generate.run().map(|()| SUCCESS),
        Command::List(list) => list.run().map(|()| SUCCESS),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "tsp", &mut script);
            output::print(|sink| sink.write_all(&script)).map(|()| SUCCESS)
        }
    };
    outcome.unwrap_or_else(|failure| failure.report())
}

fn print_usage(usage: &clap::Error, arguments: &[OsString]) {
    // Clap echoes arguments verbatim, and a label or a file name may contain terminal escape codes.
    let is_printable = |argument: &OsString| {
        let text = argument.to_string_lossy();
        output::printable(&text) == text
    };
    if usage.use_stderr() && !arguments.iter().all(is_printable) {
        output::say(usage.to_string().trim_end());
    } else {
        let _ = usage.print();
    }
}
