//! `subspace-lab show`, and the ways in which the command writes an analysis.

use super::console::{Failure, Outcome, say};
use super::input::{Input, unreadable};
use super::parallel::{self, Threads};
use crate::analysis::{Action, Analysis, Record, Saved, Table};
use crate::saving::{self, Kind};
use clap::{Args, ValueEnum};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// A result that the page exported, or that `--save` or Python saved
    result: PathBuf,
    /// What to write
    #[arg(long, value_enum, default_value_t = Format::Clusters)]
    format: Format,
    /// Work on the level that has this many clusters before any edit, or with 0 on the answer
    #[arg(long, value_name = "COUNT")]
    level: Option<usize>,
    /// "name A cards", "merge B C", "split D", "move 3,4 B", "move 3,4" (to a new cluster), "aside 3,4" or "undo". Give it
    /// once for each edit. Points are counted from 1, as they come in --format csv
    #[arg(long, value_parser = action)]
    edit: Vec<Action>,
    /// After those edits, place the points of this file in the clusters. Further files may hold their names or texts
    #[arg(long, value_name = "FILE", num_args = 1..)]
    add: Vec<PathBuf>,
    #[command(flatten)]
    saves: Saves,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// One row for each point, with its name and its cluster from 0
    Csv,
    /// CSV with each point's cluster as letters, its confidence, its cluster at each level and its place on the map
    Points,
    /// CSV with each cluster's size, cohesion, typical and doubtful members, and what sets it apart
    Clusters,
    /// The map, with a key
    Svg,
}

/// The files that are written beside the output.
#[derive(Args)]
pub struct Saves {
    /// Also save the result with its points and edits, for `show`, the page or Python
    #[arg(long, value_name = "RESULT")]
    pub save: Option<PathBuf>,
    /// Also write a model to this file, with which `predict` places new points. It holds some of your points
    #[arg(long, value_name = "MODEL")]
    pub save_model: Option<PathBuf>,
}

impl Saves {
    /// Finds the mistakes in the paths before any time is spent.
    pub fn check(&self) -> Outcome {
        if self.save.is_some() && self.save == self.save_model {
            return Err(Failure::Input("The result and the model have the same path. Give each its own.".into()));
        }
        for (path, kind) in [(&self.save, Kind::Result), (&self.save_model, Kind::Model)] {
            let checked = path.as_ref().map(|path| saving::destination(path, kind)).transpose();
            checked.map_err(|error| Failure::Input(error.to_string()))?;
        }
        Ok(())
    }

    pub fn save_result(&self, analysis: &Analysis) -> Outcome {
        let Some(path) = &self.save else { return Ok(()) };
        Ok(saving::save(path, Kind::Result, analysis.saved()?.text().as_bytes())?)
    }
}

fn action(text: &str) -> Result<Action, String> {
    let points = |list: &str| -> Result<Vec<usize>, String> {
        let point = |text: &str| text.parse::<usize>().ok()?.checked_sub(1);
        list.split(',')
            .map(point)
            .collect::<Option<_>>()
            .ok_or("points are numbers from 1, with commas between them".into())
    };
    let words: Vec<&str> = text.split_whitespace().collect();
    Ok(match words[..] {
        ["name", cluster, ref name @ ..] => {
            Action::Name { clusters: vec![cluster.into()], names: vec![name.join(" ")], typing: false }
        }
        ["merge", from, into] => Action::Merge { from: from.into(), into: into.into() },
        ["split", cluster] => Action::Split(cluster.into()),
        ["move", list] => Action::Move { points: points(list)?, into: None },
        ["move", list, into] => Action::Move { points: points(list)?, into: Some(into.into()) },
        ["aside", list] => Action::Aside(points(list)?),
        ["undo"] => Action::Undo,
        _ => return Err("it is none of the edits that --help lists".into()),
    })
}

/// What a saved result calls the data of these paths. Their folders are the user's own affair.
pub fn title(paths: &[PathBuf]) -> String {
    paths.first().map(PathBuf::as_path).and_then(Path::file_name).unwrap_or_default().to_string_lossy().into()
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    arguments.saves.check()?;
    let path = &arguments.result;
    let bytes = std::fs::read(path).map_err(|error| unreadable(path, error))?;
    let opened = arguments.threads.run("describing", |running| Analysis::open(Saved::read(&bytes)?, running));
    let mut analysis = opened.map_err(|error| Failure::Input(format!("{}: {error}", path.display())))?;
    for action in arguments.level.map(Action::Level).into_iter().chain(arguments.edit.clone()) {
        let remark = arguments.threads.run("editing", |running| analysis.act(action, running))?;
        remark.iter().for_each(|remark| say(&format!("note: {remark}")));
    }
    if !arguments.add.is_empty() {
        let record = Record::of(&title(&arguments.add), arguments.input.load_like(&arguments.add, analysis.data())?);
        say(&format!("note: {}", arguments.threads.run("placing", |running| analysis.add(record, "", "", running))?));
    }
    arguments.saves.save_result(&analysis)?;
    if let Some(path) = &arguments.saves.save_model {
        arguments.threads.run("fitting", |running| analysis.model(running))?.save(path)?;
    }
    let table = match arguments.format {
        Format::Csv => Table::Labels,
        Format::Points => Table::Points,
        Format::Clusters => Table::Clusters,
        Format::Svg => Table::Svg,
    };
    Ok(output.write_all(parallel::wait("writing", || analysis.table(table))?.as_bytes())?)
}
