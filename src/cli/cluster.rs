//! `subspace-lab cluster`.

use super::console::{Failure, Outcome};
use super::input::Input;
use super::parallel::{self, Threads};
use super::seed::Seed;
use clap::{Args, ValueEnum};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::time::Instant;
use subspace_lab::explore::{Exploration, Map, Names, links};
use subspace_lab::graph::Graph;
use subspace_lab::pipeline::Job;
use subspace_lab::{Method, Options, export};

/// A number, or `auto`.
#[derive(Clone, Copy)]
struct Tunable(Option<f64>);

impl std::str::FromStr for Tunable {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text == "auto" {
            Ok(Self(None))
        } else {
            text.parse().map(|value| Self(Some(value))).or(Err("give a number, or auto"))
        }
    }
}

#[derive(Args)]
pub struct Arguments {
    /// A table (CSV, .xlsx, JSON, ARFF), an array (.npy, .npz, .mat, HDF5, .mtx, LIBSVM), images, a folder or zip of images, or `-`
    /// for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// auto, l1, lasso, two-step, reweighted, ordered, omp or tsc [default: reweighted with --sigma, else auto]
    #[arg(long)]
    method: Option<Method>,
    /// Noise level σ, or `auto`. Step one leaves a residual of 2σ
    #[arg(long)]
    sigma: Option<Tunable>,
    /// The constant ε of the weights ε / (|c| + ε), or `auto` [default: 0.01]
    #[arg(long)]
    epsilon: Option<Tunable>,
    /// The penalty λ of `lasso`
    #[arg(long, default_value_t = Options::default().lambda)]
    lambda: f64,
    /// Neighbours of `tsc`, and the most of `omp` [default: 5, unless `omp` has a σ to stop at]
    #[arg(long)]
    neighbours: Option<usize>,
    /// Number of clusters [default: estimated]
    #[arg(long)]
    clusters: Option<usize>,
    /// Take the points as they stand, and do not scale them to unit length
    #[arg(long)]
    no_normalize: bool,
    /// First project on this many leading singular directions
    #[arg(long, value_name = "RANK")]
    pca: Option<usize>,
    /// Add a constant coordinate, for subspaces that do not pass through the origin
    #[arg(long)]
    affine: bool,
    /// Seed of k-means, or `random`
    #[arg(long, default_value_t)]
    seed: Seed,
    /// Add the coefficients of both steps and each λ to the JSON
    #[arg(long)]
    coefficients: bool,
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

impl Arguments {
    fn options(&self) -> Options {
        Options {
            method: self.method,
            sigma: self.sigma.and_then(|sigma| sigma.0),
            epsilon: self.epsilon.and_then(|epsilon| epsilon.0).unwrap_or(Options::default().epsilon),
            auto_sigma: matches!(self.sigma, Some(Tunable(None))),
            auto_epsilon: matches!(self.epsilon, Some(Tunable(None))),
            lambda: self.lambda,
            neighbours: self.neighbours,
            clusters: self.clusters,
            normalize: !self.no_normalize,
            pca: self.pca,
            affine: self.affine,
            seed: self.seed.0,
            coefficients: self.coefficients || self.format == Format::Mtx,
        }
    }
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    if arguments.coefficients && !matches!(arguments.format, Format::Json | Format::Mtx) {
        return Err(Failure::Input("CSV has no place for coefficients. Use --format json or mtx.".into()));
    }
    arguments.threads.start()?;
    let (dataset, doubts) = arguments.input.load(&arguments.files)?;

    let is_watched = std::io::stderr().is_terminal();
    let explored =
        (is_watched || matches!(arguments.format, Format::Points | Format::Clusters)).then(|| dataset.points.clone());
    let options =
        Options { coefficients: explored.is_some() || arguments.options().coefficients, ..arguments.options() };

    let start = Instant::now();
    let job = parallel::wait("preparing", || Job::new(dataset.points, &options))?;
    let count = job.count();
    let (batch, mut parts) = (job.batch(), Vec::new());
    while let Some(round) = job.round_after(&parts)? {
        let work = |index: usize| job.work_after(&parts, index * batch..(index + 1) * batch);
        for done in parallel::map("solving", round.parts.div_ceil(batch), work) {
            parts.extend(done?);
        }
    }
    let regression = start.elapsed().as_secs_f64();
    let mut clustering = parallel::wait("clustering", || job.finish(parts, dataset.labels.as_deref()))?;
    clustering.seconds.regression = regression;
    clustering.seconds.total = start.elapsed().as_secs_f64();

    let mut table = String::new();
    if let Some(points) = explored {
        let graph = Graph::from_triplets(count, clustering.coefficients.iter().flatten().copied());
        let describe = || Exploration::new(&(&clustering).into(), &points, &graph, dataset.labels.as_deref());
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
    if !arguments.options().coefficients {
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
