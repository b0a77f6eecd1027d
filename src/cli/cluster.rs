//! `subspace-lab cluster`.

use super::input::Input;
use super::parallel::{self, Threads};
use super::{Failure, Outcome};
use clap::{Args, ValueEnum};
use std::io::Write;
use std::time::Instant;
use subspace_lab::pipeline::Problem;
use subspace_lab::{Clustering, Method, Options};

/// Points that one thread takes at a time.
const BATCH: usize = 128;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// l1, lasso, two-step, reweighted, omp or tsc [default: reweighted]
    #[arg(long)]
    method: Option<Method>,
    /// Noise level σ. Step one leaves a residual of 2σ
    #[arg(long)]
    sigma: Option<f64>,
    /// The constant ε of the weights ε / (|c| + ε)
    #[arg(long, default_value_t = Options::default().epsilon)]
    epsilon: f64,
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
    /// Seed of k-means
    #[arg(long, default_value_t = Options::default().seed)]
    seed: u32,
    /// Add the coefficients of both steps and each λ to the JSON
    #[arg(long)]
    coefficients: bool,
    /// The form of the result
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Labels, metrics, warnings and times
    Json,
    /// One row for each point, with its cluster
    Csv,
}

impl Arguments {
    fn options(&self) -> Options {
        Options {
            method: self.method,
            sigma: self.sigma,
            epsilon: self.epsilon,
            lambda: self.lambda,
            neighbours: self.neighbours,
            clusters: self.clusters,
            normalize: !self.no_normalize,
            pca: self.pca,
            seed: self.seed,
            coefficients: self.coefficients,
        }
    }
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    if arguments.coefficients && arguments.format == Format::Csv {
        return Err(Failure::Input("CSV has no place for coefficients. Use --format json.".into()));
    }
    arguments.threads.start()?;
    let dataset = arguments.input.load()?;

    let start = Instant::now();
    let problem = Problem::new(dataset.points, &arguments.options())?;
    let count = problem.count();
    let batch = |index: usize| problem.regress(index * BATCH..count.min((index + 1) * BATCH));
    let fits: Vec<_> = parallel::map("regressing", count.div_ceil(BATCH), batch).into_iter().flatten().collect();
    let regression = start.elapsed().as_secs_f64();
    let mut clustering = problem.finish(&fits, dataset.labels.as_deref())?.clustering;
    clustering.seconds.regression = regression;
    clustering.seconds.total = start.elapsed().as_secs_f64();

    super::warn(&clustering.warnings);
    Ok(write(&clustering, arguments.format, output)?)
}

fn write(clustering: &Clustering, format: Format, output: &mut impl Write) -> std::io::Result<()> {
    match format {
        Format::Json => {
            serde_json::to_writer(&mut *output, clustering)?;
            writeln!(output)
        }
        Format::Csv => {
            writeln!(output, "point,cluster")?;
            clustering.labels.iter().zip(1..).try_for_each(|(label, point)| writeln!(output, "{point},{label}"))
        }
    }
}
