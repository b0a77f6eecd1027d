//! Arguments, files, threads and exit codes. Results go to standard output, all else to standard error.

mod accuracy;
mod cluster;
mod experiment;
mod generate;
mod input;
mod parallel;

use clap::{Parser, Subcommand};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;
use subspace_lab::Warning;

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
    #[command(allow_negative_numbers = true)]
    Cluster(Box<cluster::Arguments>),
    /// Compute the tables behind a chapter's charts
    #[command(allow_negative_numbers = true)]
    Experiment(Box<experiment::Arguments>),
    /// For the benchmark: the speed of the inner-product kernel, and its peak
    #[command(hide = true)]
    Kernel,
}

/// Why a command stopped.
enum Failure {
    /// The user's input cannot be used: exit code 2.
    Input(String),
    /// The result could not be written: exit code 1.
    Output(io::Error),
}

impl From<subspace_lab::Error> for Failure {
    fn from(error: subspace_lab::Error) -> Self {
        Self::Input(error.message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

type Outcome<T = ()> = Result<T, Failure>;

pub fn run() -> ExitCode {
    let mut output = BufWriter::new(io::stdout());
    let outcome = match Arguments::parse().command {
        Command::Generate(arguments) => generate::run(&arguments, &mut output),
        Command::Cluster(arguments) => cluster::run(&arguments, &mut output),
        Command::Experiment(arguments) => experiment::run(&arguments, &mut output),
        Command::Kernel => time_kernel(&mut output),
    };
    match outcome.and_then(|()| Ok(output.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has all it wants.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Failure::Output(error)) => {
            say(&format!("error: The result could not be written: {error}."));
            ExitCode::FAILURE
        }
        Err(Failure::Input(message)) => {
            say(&format!("error: {message}"));
            ExitCode::from(2)
        }
    }
}

fn time_kernel(output: &mut impl Write) -> Outcome {
    let [(name, speed), (_, peak)] = [false, true].map(|peak| {
        let start = std::time::Instant::now();
        let (name, products) = subspace_lab::regression::exercise_kernel(peak, 300);
        (name, products / start.elapsed().as_secs_f64())
    });
    Ok(writeln!(output, "{}", serde_json::json!({ "name": name, "speed": speed, "peak": peak }))?)
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

fn warn(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| say(&format!("warning ({}): {}", warning.code, warning.message)));
}
