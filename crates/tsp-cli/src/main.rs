//! The `tsp` command: short tours for the travelling salesman problem.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(tsp_cli::main(std::env::args_os().collect()))
}
