//! `subspace-lab cluster`.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use super::input::Input;
use super::parallel::{self, Threads};
use crate::base::rows::row_names;
use crate::explore::{Exploration, Map, Names, are_anonymous, links, stand_in};
use crate::graph::Graph;
use crate::saving::{self, Kind};
use crate::{Clustering, Matrix, Options, Running, cluster_with, export, fit_with};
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
    /// Also write a model to this file, with which `predict` places new points. It holds some of your points
    #[arg(long, value_name = "MODEL")]
    save_model: Option<PathBuf>,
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
    /// The coefficients, in Matrix Market's format
    Mtx,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let asked = arguments.options.get()?;
    if asked.coefficients && !matches!(arguments.format, Format::Json | Format::Mtx) {
        return Err(Failure::Input("CSV has no place for coefficients. Use --format json or mtx.".into()));
    }
    if let Some(path) = &arguments.save_model {
        saving::destination(path, Kind::Model).map_err(|error| Failure::Input(error.to_string()))?;
    }
    let (dataset, doubts) = arguments.input.load(&arguments.files)?;

    let (count, truth, points) = (dataset.points.count(), dataset.labels.as_deref(), Arc::new(dataset.points));
    let is_watched = std::io::stderr().is_terminal() && count <= MOST_DESCRIBED;
    let explored =
        (is_watched || matches!(arguments.format, Format::Points | Format::Clusters)).then(|| Arc::clone(&points));
    let keeps_coefficients = asked.coefficients || arguments.format == Format::Mtx;
    let tracks = asked.tracks || dataset.tracks && asked.chosen_method().takes("tracks");
    let options = Options { coefficients: keeps_coefficients || explored.is_some(), tracks, ..asked };
    let (mut clustering, saved) = clustered(arguments, points, truth, dataset.columns.as_deref(), &options)?;
    clustering.leave_out(&dataset.left_out);

    let mut table = String::new();
    if let Some(points) = explored {
        let points = if points.has_gaps() { Arc::new(points.completed()) } else { points };
        let mut described = clustering.clone();
        if !described.method.has_graph() {
            let (links, level) = parallel::wait("linking", || stand_in(&points, &described.labels, &options))?;
            (described.coefficients, described.levels) = (Some(links), Some(vec![level]));
        }
        let graph = Graph::from_triplets(count, described.coefficients.take().into_iter().flatten());
        let describe = || Exploration::new(&(&described).into(), &points, &graph, truth, &Running::default());
        let exploration = parallel::wait("describing", describe)?;
        let mut names = Names::default();
        names.points = dataset.names.clone().unwrap_or_else(|| row_names(count, &dataset.left_out, 0));
        (names.columns, names.others, names.left_out) =
            (dataset.columns.unwrap_or_default(), dataset.others, dataset.left_out.clone());
        names.anonymous = are_anonymous(&names.columns, points.dimension());
        if is_watched {
            super::console::say(&super::summary::text(&clustering, &exploration, &names));
        }
        if arguments.format == Format::Points {
            let linked = || Graph::from_triplets(count, links(&graph, &points).into_iter());
            let places = parallel::wait("mapping", || Map::new(&linked(), options.seed).settled());
            table = exploration.points_csv(exploration.answer, &names, &places);
        } else {
            table = exploration.clusters_csv(exploration.answer, &names);
        }
    }
    if !keeps_coefficients {
        (clustering.coefficients, clustering.first_step, clustering.lambda, clustering.errors) = Default::default();
    }
    super::console::warn(&clustering.warnings);
    clustering.warnings.extend(doubts);
    let text = match arguments.format {
        Format::Json => {
            serde_json::to_writer(&mut *output, &clustering).map_err(std::io::Error::from)?;
            "\n".into()
        }
        Format::Csv => export::labels_csv(&clustering.labels, dataset.names.as_deref(), &dataset.left_out),
        Format::Points | Format::Clusters => table,
        Format::Mtx => export::matrix_market(count, &clustering.coefficients.unwrap_or_default(), &dataset.left_out),
    };
    output.write_all(text.as_bytes())?;
    output.flush()?;
    Ok(saved?)
}

/// Clusters the points, and saves the model if that is asked for. The result is still written if saving fails.
fn clustered(
    arguments: &Arguments,
    points: Arc<Matrix>,
    truth: Option<&[usize]>,
    columns: Option<&[String]>,
    options: &Options,
) -> Outcome<(Clustering, std::io::Result<()>)> {
    let Some(path) = &arguments.save_model else {
        return Ok((
            arguments.threads.run("clustering", |running| cluster_with(points, truth, options, running))?,
            Ok(()),
        ));
    };
    let (mut fitted, clustering) =
        arguments.threads.run("fitting", |running| fit_with(points, truth, options, running))?;
    if let Some(columns) = columns {
        fitted = fitted.with_columns(columns.to_vec())?;
    }
    Ok((clustering, fitted.save(path)))
}
