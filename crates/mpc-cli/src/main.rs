//! The `mpc` command.

mod args;
mod command;
mod console;
mod extent;
mod failure;
mod output;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    command::Cli::parse().run().map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}
