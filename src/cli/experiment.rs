//! `subspace-lab experiment`.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use super::input::Input;
use super::parallel::Threads;
use crate::experiments::dual::Plane;
use crate::experiments::{Settings, Study, Table};
use crate::synthetic::heads;
use crate::{Method, Model, Points};
use clap::Args;
use std::io::Write;
use std::path::PathBuf;

/// A setting that is not given is the one on which the chapter opens.
#[derive(Args)]
#[command(mut_arg("dims", |dims| dims.conflicts_with_all(["subspaces", "dim"])))]
#[command(mut_arg("sigma", |sigma| sigma.help("The noise level σ, where it is not swept")))]
pub struct Arguments {
    /// The chapter whose tables to compute
    #[arg(value_parser = Study::NAMES.into_iter().chain(["faces"]).collect::<Vec<_>>())]
    name: String,
    /// faces: labelled images or a labelled matrix [default: rendered heads]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The table to write as CSV [default: the chapter's first]
    #[arg(long)]
    table: Option<String>,
    /// `json` writes all of the chapter's tables
    #[arg(long, value_parser = ["csv", "json"], default_value = "csv")]
    format: String,
    /// Draws for each setting
    #[arg(long)]
    trials: Option<usize>,
    #[command(flatten)]
    model: Flags<Model>,
    /// The constant ε of the weights
    #[arg(long)]
    epsilon: Option<f64>,
    /// Choose ε for each setting, on other draws than those it is scored on (faces: on the same)
    #[arg(long)]
    best_epsilon: bool,
    /// The penalty λ of `lasso`, `ensc`, `lsr` and `lrr`, and of `dual`
    #[arg(long)]
    lambda: Option<f64>,
    /// The methods to compare, separated by commas [default: two-step,reweighted]
    #[arg(long, value_delimiter = ',')]
    methods: Vec<Method>,
    /// rule: the formula that is compared with the paper's weights
    #[arg(long, allow_hyphen_values = true)]
    weights: Option<String>,
    /// rule: its rounds of reweighting
    #[arg(long, default_value_t = Settings::default().rounds)]
    rounds: usize,
    /// Neighbours of `omp` and `tsc`
    #[arg(long, default_value_t = Settings::default().neighbours)]
    neighbours: usize,
    /// lambda: the point whose path to follow, from 1
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    point: u32,
    /// recovery: the least number of true discoveries
    #[arg(long, default_value_t = Settings::default().kt)]
    kt: usize,
    /// recovery: the greatest number of false discoveries
    #[arg(long, default_value_t = Settings::default().kf)]
    kf: usize,
    /// recovery: the chance that a coefficient of step one moves to a random point
    #[arg(long, default_value_t = Settings::default().corruption)]
    corruption: f64,
    /// dual: the coordinates of y1, y2 and y3, then the two magnitudes of step one, separated by commas
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    plane: Vec<f64>,
    /// faces: the PCA rank for each person, or 0 for no projection
    #[arg(long, default_value_t = Settings::default().rank)]
    rank: usize,
    /// faces: the number of rendered heads to draw from
    #[arg(long, default_value_t = 16)]
    people: usize,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
}

impl Arguments {
    fn settings(&self) -> Outcome<Settings> {
        let usual = Settings::of_chapter(&self.name);
        let plane = match self.plane[..] {
            [] => usual.plane.clone(),
            [a, b, c, d, e, f, g, h] => Plane { points: [[a, b], [c, d], [e, f]], prior: [g, h] },
            _ => return Err(Failure::Input("--plane takes eight numbers: y1, y2, y3 and the prior.".into())),
        };
        Ok(Settings {
            model: self.model.over(usual.model)?,
            trials: self.trials.unwrap_or(usual.trials),
            methods: if self.methods.is_empty() { usual.methods } else { self.methods.clone() },
            weights: self.weights.clone(),
            rounds: self.rounds,
            epsilon: self.epsilon.unwrap_or(usual.epsilon),
            best_epsilon: self.best_epsilon,
            lambda: self.lambda.unwrap_or(usual.lambda),
            neighbours: self.neighbours,
            point: self.point as usize - 1,
            kt: self.kt,
            kf: self.kf,
            corruption: self.corruption,
            rank: self.rank,
            plane,
        })
    }

    fn faces(&self) -> Outcome<(Points, Vec<usize>)> {
        if self.files.is_empty() {
            return Ok(heads::render(self.people, self.model.get()?.seed)?);
        }
        let (dataset, _) = self.input.load(&self.files)?;
        let unlabelled = || Failure::Input("This experiment needs the true labels. Give --labels.".into());
        dataset.check_cells(Default::default())?;
        Ok((dataset.points.into_points(), dataset.labels.ok_or_else(unlabelled)?))
    }

    /// The position of the table to write as CSV.
    fn chosen(&self, tables: &[Table]) -> Outcome<usize> {
        let names: Vec<_> = tables.iter().map(|table| table.name).collect();
        let wanted = self.table.as_deref().unwrap_or(names[0]);
        let missing = || Failure::Input(format!("There is no table \"{wanted}\". Choose from {}.", names.join(", ")));
        names.iter().position(|&name| name == wanted).ok_or_else(missing)
    }
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let faces;
    let study = if arguments.name == "faces" {
        faces = arguments.faces()?;
        Study::faces(arguments.settings()?, &faces.0, &faces.1)?
    } else if arguments.files.is_empty() {
        Study::new(&arguments.name, arguments.settings()?)?
    } else {
        return Err(Failure::Input(format!("The experiment {} draws its own data. Give no file.", arguments.name)));
    };
    let chosen = arguments.chosen(&study.tables(&[])?)?;
    let units = arguments.threads.run("drawing", |running| running.map(study.units(), |unit| study.run(unit)))?;
    let tables = study.tables(&units.concat())?;
    if arguments.format == "json" {
        return Ok(writeln!(output, "{}", serde_json::json!({ "experiment": arguments.name, "tables": tables }))?);
    }
    Ok(output.write_all(tables[chosen].csv().as_bytes())?)
}
