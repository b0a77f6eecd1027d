//! `subspace-lab generate`.

use super::console::Outcome;
use super::flags::Flags;
use clap::Args;
use std::io::Write;
use subspace_lab::parameters::short;
use subspace_lab::{Model, generate};

#[derive(Args)]
#[command(mut_arg("dims", |dims| dims.conflicts_with_all(["subspaces", "dim"])))]
pub struct Arguments {
    #[command(flatten)]
    model: Flags<Model>,
    /// In place of the model, images of this many rendered heads under changing light
    #[arg(long, value_name = "PEOPLE")]
    heads: Option<usize>,
    /// In place of the model, a plane and two lines in R³, posed to be seen
    #[arg(long, conflicts_with = "heads")]
    scene: bool,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let model = arguments.model.get()?;
    let Model { sigma, seed, .. } = model;
    let (points, labels) = if let Some(people) = arguments.heads {
        subspace_lab::heads::render(people, seed)?
    } else if arguments.scene {
        subspace_lab::synthetic::scenes::room(sigma, seed).map(|sample| (sample.points, sample.labels))?
    } else {
        let sample = generate(&model)?;
        super::console::warn(&sample.warnings);
        (sample.points, sample.labels)
    };
    for column in 1..=points.dimension() {
        write!(output, "x{column},")?;
    }
    writeln!(output, "label")?;
    for (point, label) in points.rows().zip(labels) {
        for &value in point {
            write!(output, "{},", short(value))?;
        }
        writeln!(output, "{label}")?;
    }
    Ok(())
}
