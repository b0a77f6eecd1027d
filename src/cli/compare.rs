//! `subspace-lab compare`.

use super::console::{Failure, Outcome, say};
use super::flags::Flags;
use super::input::Input;
use super::parallel::Threads;
use crate::base::parameters::SEEDS;
use crate::experiments::compare::{Comparison, table};
use crate::export::Style;
use crate::{Method, Options};
use clap::Args;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

/// Each method takes the flags that apply to it. One that needs σ chooses it without labels, unless you give it.
#[derive(Args)]
#[command(mut_arg("method", |flag| flag.hide(true).conflicts_with("methods")))]
#[command(mut_arg("coefficients", |flag| flag.hide(true)))]
#[command(mut_arg("clusters", |flag| flag.help("The number of clusters [default: that of the true classes]")))]
pub struct Arguments {
    /// The data sets. Each is a file or a folder that `cluster` reads
    #[arg(required = true, value_name = "FILES")]
    files: Vec<PathBuf>,
    /// The methods, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "auto,reweighted,lasso,ensc,lsr,k-means")]
    methods: Vec<Method>,
    /// The number of runs. Each has the next seed
    #[arg(long, default_value_t = SEEDS.default as usize)]
    seeds: usize,
    /// Let each method estimate the number of clusters
    #[arg(long, conflicts_with = "clusters")]
    estimate: bool,
    /// The form of the table, which has the mean and the standard deviation of each measure
    #[arg(long, value_enum, default_value_t = Style::Csv)]
    format: Style,
    #[command(flatten)]
    options: Flags<Options>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let (asked, mut entries) = (arguments.options.get()?, Vec::new());
    let methods = asked.method.map_or_else(|| arguments.methods.clone(), |method| vec![method]);
    // Every file is read first, so that a bad one is found before any time is spent.
    let load = |path: &PathBuf| match arguments.input.load(std::slice::from_ref(path)) {
        Err(Failure::Input(message)) => Err(Failure::Input(format!("{}: {message}", path.display()))),
        outcome => outcome.map(|loaded| loaded.0),
    };
    let datasets = arguments.files.iter().map(load).collect::<Outcome<Vec<_>>>()?;
    for (path, dataset) in arguments.files.iter().zip(datasets) {
        let (name, points) = (path.display().to_string(), Arc::new(dataset.points));
        let options = Options { tracks: asked.tracks || dataset.tracks, ..asked.clone() };
        let comparison = Comparison { options, seeds: arguments.seeds, estimate: arguments.estimate };
        for &method in &methods {
            let data = (&points, dataset.labels.as_deref());
            let entry = arguments.threads.run(method.name(), |running| comparison.run(&name, data, method, running))?;
            entry
                .refusal
                .iter()
                .for_each(|why| say(&format!("warning: {} did not run on {name}. {why}", method.name())));
            entries.push(entry);
        }
    }
    if entries.iter().all(|entry| entry.refusal.is_some()) {
        return Err(Failure::Input("No method could run. The warnings above say why.".into()));
    }
    Ok(output.write_all(table(&entries, arguments.format).as_bytes())?)
}
