//! `subspace-lab cluster`.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use super::input::Input;
use super::parallel::{self, Threads};
use clap::{Args, ValueEnum};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use subspace_lab::explore::{Exploration, Map, Names, links};
use subspace_lab::graph::Graph;
use subspace_lab::{Options, cluster_with, export};

#[derive(Args)]
pub struct Arguments {
    /// A table (CSV, .xlsx, JSON, ARFF), an array (.npy, .npz, .mat, HDF5, .mtx, LIBSVM), images, a folder or zip of images, or `-`
    /// for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Flags<Options>,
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
    /// Labels, metrics, warnings and times
    Json,
    /// One row for each point, with its name and its cluster from 0
    Csv,
    /// CSV with each point's cluster as letters, its confidence, its cluster at each level and its place on the map
    Points,
    /// CSV with each cluster's size, stability, typical and doubtful members, and what sets it apart
    Clusters,
    /// The coefficients, in Matrix Market's format
    Mtx,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let asked = arguments.options.get()?;
    if asked.coefficients && !matches!(arguments.format, Format::Json | Format::Mtx) {
        return Err(Failure::Input("CSV has no place for coefficients. Use --format json or mtx.".into()));
    }
    let (dataset, doubts) = arguments.input.load(&arguments.files)?;

    let is_watched = std::io::stderr().is_terminal();
    let explored =
        (is_watched || matches!(arguments.format, Format::Points | Format::Clusters)).then(|| dataset.points.clone());
    let keeps_coefficients = asked.coefficients || arguments.format == Format::Mtx;
    let options = Options { coefficients: keeps_coefficients || explored.is_some(), ..asked };
    let (count, truth) = (dataset.points.count(), dataset.labels.as_deref());
    let mut clustering =
        arguments.threads.run("clustering", |running| cluster_with(dataset.points, truth, &options, running))?;

    let mut table = String::new();
    if let Some(points) = explored {
        let graph = Graph::from_triplets(count, clustering.coefficients.iter().flatten().copied());
        let describe = || Exploration::new(&(&clustering).into(), &points, &graph, truth);
        let exploration = parallel::wait("describing", describe)?;
        let mut names = Names::default();
        (names.points, names.columns) =
            (dataset.names.clone().unwrap_or_default(), dataset.columns.unwrap_or_default());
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
        (clustering.coefficients, clustering.first_step, clustering.lambda) = (None, None, None);
    }
    super::console::warn(&clustering.warnings);
    clustering.warnings.extend(doubts);
    let text = match arguments.format {
        Format::Json => serde_json::to_string(&clustering).map_err(std::io::Error::from)? + "\n",
        Format::Csv => export::labels_csv(&clustering.labels, dataset.names.as_deref()),
        Format::Points | Format::Clusters => table,
        Format::Mtx => export::matrix_market(count, &clustering.coefficients.unwrap_or_default()),
    };
    Ok(output.write_all(text.as_bytes())?)
}
