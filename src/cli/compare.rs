//! `subspace-lab compare`.

use super::console::{Failure, Outcome, say};
use super::flags::Flags;
use super::input::{Input, files_in, read_paths};
use super::parallel::Threads;
use crate::compare::{Case, Comparison, Report, Set, Style, contenders};
use crate::read::{Reading, is_part};
use crate::{Options, Result};
use clap::Args;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const USUAL: [&str; 6] = ["auto", "reweighted", "lasso", "ensc", "lsr", "k-means"];

/// Each method takes the flags that apply to it. One that needs σ chooses it without labels, unless you give it.
#[derive(Args)]
#[command(mut_arg("method", |flag| flag.hide(true).conflicts_with("methods")))]
#[command(mut_arg("coefficients", |flag| flag.hide(true)))]
#[command(mut_arg("clusters", |flag| flag.help("The number of clusters [default: that of the true classes]")))]
pub struct Arguments {
    /// The data sets. A folder of labelled files is summarised by the mean and the median of their errors
    #[arg(required = true, value_name = "FILES")]
    files: Vec<PathBuf>,
    /// The methods, separated by commas [default: auto,reweighted,lasso,ensc,lsr,k-means]
    #[arg(long, value_delimiter = ',')]
    methods: Vec<String>,
    /// A method with settings of its own, as in "lasso lambda=0.1 name=mine". Repeat the flag for each
    #[arg(long, value_name = "METHOD OPTION=VALUE…")]
    row: Vec<String>,
    /// Run each method that takes an option at each of these values, as in lambda=0.01,0.1,1
    #[arg(long, value_name = "OPTION=A,B,…")]
    sweep: Option<String>,
    /// Cluster groups of so many true classes, and not all at once [default with --preset faces and over ten classes: 2,3,5,8,10]
    #[arg(long, value_delimiter = ',', value_name = "A,B,…")]
    classes: Vec<usize>,
    /// The most groups of each size
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..))]
    groups: u16,
    /// The number of runs. Each has the next seed [default: 5, or 1 for a folder or for groups]
    #[arg(long)]
    seeds: Option<usize>,
    /// Let each method estimate the number of clusters
    #[arg(long, conflicts_with = "clusters")]
    estimate: bool,
    /// The form of the table
    #[arg(long, value_enum, default_value_t = Style::Csv)]
    format: Style,
    #[command(flatten)]
    options: Flags<Options>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
}

/// The cases of a folder in which several files each have points and labels, or else the one case that the path holds.
/// What the readers have to say is added to `notes`.
///
/// # Errors
/// If the path cannot be read.
pub fn read_cases(path: &Path, reading: &Reading, notes: &mut BTreeSet<String>) -> Result<Vec<Case>> {
    let read = |path: &Path, notes: &mut BTreeSet<String>| -> Result<Case> {
        let (dataset, understood) = read_paths(&[path.into()], reading)?;
        notes.extend(understood.notes.iter().map(|note| format!("note: {note}")));
        notes.extend(understood.warnings.iter().map(|warning| format!("warning: {}", warning.message)));
        Ok(Case { points: Arc::new(dataset.points), truth: dataset.labels, is_tracks: dataset.tracks, classes: None })
    };
    let mut cases = Vec::new();
    let mut remarks = BTreeSet::new();
    for file in files_in(path)?.iter().filter(|file| path.is_dir() && !is_part(&file.to_string_lossy())) {
        let mut own = BTreeSet::new();
        match read(file, &mut own) {
            Ok(case) if case.truth.is_some() => {
                // How the first file was read stands for them all.
                remarks.extend(own.into_iter().filter(|remark| cases.is_empty() || remark.starts_with("warning")));
                cases.push(case);
            }
            _ => drop(
                remarks
                    .insert(format!("warning: {} is left out: it is no file of points with labels.", file.display())),
            ),
        }
    }
    if cases.len() < 2 {
        return Ok(vec![read(path, notes)?]);
    }
    notes.append(&mut remarks);
    Ok(cases)
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let mut shared: Vec<_> =
        arguments.options.given.iter().map(|(name, text)| (name.to_string(), text.clone())).collect();
    let mut rows = [&arguments.methods[..], &arguments.row].concat();
    rows.extend(shared.extract_if(.., |option| option.0 == "method").map(|option| option.1));
    if rows.is_empty() {
        rows = USUAL.map(String::from).into();
    }
    let contenders = contenders(&rows, &shared, arguments.sweep.as_deref())?;
    if arguments.format == Style::Svg && arguments.sweep.is_none() {
        return Err(Failure::Input("Only a sweep has a plot. Give --sweep, as in --sweep lambda=0.01,0.1,1.".into()));
    }

    // Every file is read first, so that a bad one is found before any time is spent.
    let are_faces = shared.contains(&("preset".into(), "faces".into()));
    let mut notes = BTreeSet::new();
    let mut sets = Vec::new();
    for path in &arguments.files {
        let name = path.display().to_string();
        let cases = read_cases(path, &arguments.input.reading()?, &mut notes);
        let cases = cases.map_err(|error| Failure::Input(format!("{name}: {error}")))?;
        sets.push(Set::new(name, cases, &arguments.classes, arguments.groups.into(), are_faces)?);
    }
    notes.iter().for_each(|note| say(note));

    let comparison = Comparison { contenders, seeds: arguments.seeds, estimate: arguments.estimate };
    let entries = arguments.threads.run("comparing", |running| comparison.run(&sets, running))?;
    let refusal = |own: &crate::compare::Entry| {
        Some(format!("warning: {} did not run on {}. {}", own.contender.name, own.data, own.refusal.as_ref()?))
    };
    entries.iter().filter_map(refusal).collect::<BTreeSet<_>>().iter().for_each(|warning| say(warning));
    if entries.iter().all(|entry| entry.refusal.is_some()) {
        return Err(Failure::Input("No method could run. The warnings above say why.".into()));
    }
    match Report(entries).written(arguments.format) {
        text if text.is_empty() => {
            Err(Failure::Input("The plot shows errors, so it needs the true labels. Give --labels.".into()))
        }
        text => Ok(output.write_all(text.as_bytes())?),
    }
}
