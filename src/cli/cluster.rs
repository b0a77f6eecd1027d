//! `subspace-lab cluster`.

use super::console::{Failure, Outcome, say, warn};
use super::flags::Flags;
use super::input::Input;
use super::parallel::{self, Threads};
use super::show::{Saves, title};
use crate::analysis::{About, Analysis, Record, Saved, Table};
use crate::{Clustering, Fitted, Options, cluster_with, export, fit_with};
use clap::{Args, ValueEnum};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Arc;

/// Describing the clusters takes a while, so beyond this many points it is done only on request.
const MOST_DESCRIBED: usize = 100_000;

#[derive(Args)]
pub struct Arguments {
    /// A table (CSV, .xlsx, JSON, Parquet, …), an array (.npy, .mat, HDF5, …), images, a folder or zip, or `-` for standard
    /// input. Further files may hold the points' names, texts or labels
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Flags<Options>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    #[command(flatten)]
    saves: Saves,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Labels, metrics, warnings and times
    Json,
    /// One row for each point, with its name and its cluster from 0
    Csv,
    /// CSV with each point's cluster as letters, its confidence, its cluster at each level and its place on the map
    Points,
    /// CSV with each cluster's size, cohesion, typical and doubtful members, and what sets it apart
    Clusters,
    /// The map, with a key
    Svg,
    /// The coefficients, in Matrix Market's format
    Mtx,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let asked = Options::from_texts(&arguments.options.given)?;
    let format = arguments.format;
    if asked.coefficients && !matches!(format, Format::Json | Format::Mtx) {
        return Err(Failure::Input("CSV has no place for coefficients. Use --format json or mtx.".into()));
    }
    arguments.saves.check()?;
    let (dataset, doubts) = arguments.input.load(&arguments.files)?;
    let data = Record::of(&title(&arguments.files), dataset);
    arguments.saves.save.iter().try_for_each(|_| Saved::admit(&data))?;

    let is_watched = std::io::stderr().is_terminal() && data.points.count() <= MOST_DESCRIBED;
    let is_described = is_watched
        || arguments.saves.save.is_some()
        || matches!(format, Format::Points | Format::Clusters | Format::Svg);
    let keeps_coefficients = asked.coefficients || format == Format::Mtx;
    let tracks = asked.tracks || data.about.tracks && asked.chosen_method().takes("tracks");
    let options = Options { coefficients: keeps_coefficients || is_described, tracks, ..asked };
    let (mut clustering, fitted) = clustered(arguments, &data, &options)?;
    clustering.leave_out(&data.about.left_out);

    let describe = |running: &crate::Running| Analysis::new(data.clone(), &options, clustering.clone(), running);
    let analysis = is_described.then(|| arguments.threads.run("describing", describe)).transpose()?;
    if let Some(analysis) = analysis.as_ref().filter(|_| is_watched) {
        say(&super::summary::text(&clustering, analysis.described()?, &analysis.names()));
    }
    if !keeps_coefficients {
        (clustering.coefficients, clustering.first_step, clustering.lambda, clustering.errors) = Default::default();
    }
    warn(&clustering.warnings);
    clustering.warnings.extend(doubts);
    let table = |table: Table| analysis.iter().map(|own| parallel::wait("writing", || own.table(table))).collect();
    let About { names, left_out, .. } = &data.about;
    let text: crate::Result<String> = match format {
        Format::Json => Ok(serde_json::to_string(&clustering).map_err(std::io::Error::from)? + "\n"),
        Format::Csv => Ok(export::labels_csv(&clustering.labels, names.as_deref(), left_out)),
        Format::Points => table(Table::Points),
        Format::Clusters => table(Table::Clusters),
        Format::Svg => table(Table::Svg),
        Format::Mtx => {
            Ok(export::matrix_market(data.points.count(), &clustering.coefficients.unwrap_or_default(), left_out))
        }
    };

    // A failure to save must not lose the output, nor a closed pipe the files.
    let model = fitted.iter().zip(&arguments.saves.save_model).try_for_each(|(fitted, path)| fitted.save(path));
    let result = analysis.iter().try_for_each(|analysis| arguments.saves.save_result(analysis));
    output.write_all(text?.as_bytes())?;
    output.flush()?;
    result.and(model.map_err(Failure::Output))
}

/// Clusters the points, and makes the model if that is asked for.
fn clustered(arguments: &Arguments, data: &Record, options: &Options) -> Outcome<(Clustering, Option<Fitted>)> {
    let points = Arc::clone(&data.points);
    let truth = data.truth.as_deref();
    if arguments.saves.save_model.is_none() {
        return Ok((
            arguments.threads.run("clustering", |running| cluster_with(points, truth, options, running))?,
            None,
        ));
    }
    let (fitted, clustering) = arguments.threads.run("fitting", |running| fit_with(points, truth, options, running))?;
    Ok((clustering, Some(data.about.described(fitted)?)))
}
