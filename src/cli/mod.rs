//! The `subspace-lab` command.
//!
//! Arguments, files and exit codes. Results go to standard output, all else to standard error.

mod cluster;
pub mod compare;
mod console;
mod experiment;
mod flags;
mod generate;
pub mod input;
mod parallel;
mod predict;
mod show;
mod summary;

use clap::{Parser, Subcommand};
use console::{Failure, Outcome, say};
use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};

/// Exact sparse subspace clustering by two-step reweighted l1-minimization.
#[derive(Parser)]
#[command(name = "subspace-lab", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write points from the paper's synthetic model as CSV, with a `label` column
    #[command(allow_negative_numbers = true)]
    Generate(generate::Arguments),
    /// Cluster the points of a file
    #[command(allow_negative_numbers = true, after_help = flags::methods())]
    Cluster(Box<cluster::Arguments>),
    /// Show a saved result, and edit its clusters
    Show(Box<show::Arguments>),
    /// Place new points in the clusters of a saved model
    Predict(Box<predict::Arguments>),
    /// Compare methods on some files, in a table for a paper
    #[command(allow_negative_numbers = true, after_help = flags::methods())]
    Compare(Box<compare::Arguments>),
    /// Compute the tables behind a chapter's charts
    #[command(allow_negative_numbers = true)]
    Experiment(Box<experiment::Arguments>),
    /// For the benchmark: the speed of the inner-product kernel, and its peak
    #[command(hide = true)]
    Kernel,
}

/// Runs a command line, and gives its exit code.
pub fn run(line: impl IntoIterator<Item = OsString>) -> u8 {
    let mut output = BufWriter::new(io::stdout());
    let outcome = match Arguments::parse_from(line).command {
        Command::Generate(arguments) => generate::run(&arguments, &mut output),
        Command::Cluster(arguments) => cluster::run(&arguments, &mut output),
        Command::Show(arguments) => show::run(&arguments, &mut output),
        Command::Predict(arguments) => predict::run(&arguments, &mut output),
        Command::Compare(arguments) => compare::run(&arguments, &mut output),
        Command::Experiment(arguments) => experiment::run(&arguments, &mut output),
        Command::Kernel => time_kernel(&mut output),
    };
    match outcome.and_then(|()| Ok(output.flush()?)) {
        Ok(()) => 0,
        // The reader, such as `head`, has all it wants.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => 0,
        Err(Failure::Output(error)) => {
            say(&format!("error: The result could not be written: {error}."));
            1
        }
        Err(Failure::Input(message)) => {
            say(&format!("error: {message}"));
            2
        }
    }
}

fn time_kernel(output: &mut impl Write) -> Outcome {
    let [(name, speed), (_, peak)] = [false, true].map(|peak| {
        let start = std::time::Instant::now();
        let (name, products) = crate::regression::exercise_kernel(peak, 300);
        (name, products / start.elapsed().as_secs_f64())
    });
    Ok(writeln!(output, "{}", serde_json::json!({ "name": name, "speed": speed, "peak": peak }))?)
}
