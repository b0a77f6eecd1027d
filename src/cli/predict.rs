//! `subspace-lab predict`.

use super::console::{Failure, Outcome, warn};
use super::input::{Input, unreadable};
use super::parallel::Threads;
use crate::analysis::Record;
use crate::read::Dataset;
use crate::{Error, Fitted, Prediction, Running, export};
use clap::{Args, ValueEnum};
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A model that `cluster --save-model` wrote
    model: PathBuf,
    /// The new points, in any file that `cluster` reads, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Each point's label, confidence and novelty, and the points that fit no cluster
    Json,
    /// The same with one row for each point. Rows are written as they are placed, so a file of any length can be read
    Csv,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let bytes = std::fs::read(&arguments.model).map_err(|error| unreadable(&arguments.model, error))?;
    let fitted = Fitted::from_bytes(&bytes)
        .map_err(|error| Failure::Input(format!("{}: {error}", arguments.model.display())))?;
    drop(bytes);

    let (mut all, mut count, mut outliers, mut unwritten) = (Prediction::default(), 0, 0, None);
    let mut rows = 0;
    let read = arguments.threads.run("placing", |running| {
        // The length of a stream is not known, so there is no share of it to show.
        let running = Running { on_progress: None, ..*running };
        arguments.input.stream(&arguments.files, &fitted, &mut |dataset: Dataset| {
            let Record { points, about, .. } = Record::of("", dataset);
            let points = about.for_model(&fitted, std::sync::Arc::unwrap_or_clone(points))?;
            let (names, left_out) = (about.names, about.left_out);
            let mut batch = fitted.predict_with(&points, &running)?;
            let first = rows;
            rows += points.count() + left_out.len();
            batch.left_out = Some(left_out).filter(|rows| !rows.is_empty());
            if arguments.format == Format::Csv {
                unwritten = output.write_all(export::prediction_csv(&batch, names.as_deref(), first).as_bytes()).err();
            }
            (count, outliers) = (count + batch.labels.len(), outliers + batch.outliers.len());
            if arguments.format == Format::Json {
                all.extend(batch);
            }
            if unwritten.is_some() { Err(Error::new("cancelled", "")) } else { Ok(()) }
        })
    });
    let doubts = unwritten.map_or(read, |error| Err(Failure::Output(error)))?;
    warn(&Prediction::doubts(outliers, count));
    if arguments.format == Format::Json {
        all.warnings.extend(doubts);
        serde_json::to_writer(&mut *output, &all).map_err(std::io::Error::from)?;
        writeln!(output)?;
    }
    Ok(())
}
