//! `subspace-lab generate`.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use crate::base::parameters::short;
use crate::synthetic::bodies::{Boxes, moving};
use crate::{Damage, Model, generate};
use clap::Args;
use std::io::Write;

#[derive(Args)]
#[command(mut_arg("dims", |dims| dims.conflicts_with_all(["subspaces", "dim"])))]
pub struct Arguments {
    #[command(flatten)]
    model: Flags<Model>,
    #[command(flatten)]
    damage: Flags<Damage>,
    /// In place of the model, images of this many rendered heads under changing light
    #[arg(long, value_name = "PEOPLE")]
    heads: Option<usize>,
    /// In place of the model, a plane and two lines in R³, posed to be seen
    #[arg(long, conflicts_with = "heads")]
    scene: bool,
    /// In place of the model, tracks on three tumbling boxes. Give x and y of where each ends, and then how much they turn
    /// and the share of the frames in which a track is lost
    #[arg(long, value_name = "X,Y,…,TURN,LOST", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["heads", "scene"])]
    bodies: Vec<f64>,
    /// Make those boxes long, and lay them side by side
    #[arg(long, requires = "bodies")]
    long: bool,
    /// In place of the model, 30 handwritten images of each of these digits, such as 389 (UCI, by Alpaydin and Kaynak)
    #[arg(long, exclusive = true)]
    digits: Option<String>,
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    if let Some(chosen) = &arguments.digits {
        return Ok(crate::synthetic::digits::lines(chosen)?.try_for_each(|line| writeln!(output, "{line}"))?);
    }
    let model = arguments.model.get()?;
    let Model { sigma, seed, .. } = model;
    let (points, labels) = if let Some(people) = arguments.heads {
        crate::synthetic::heads::render(people, seed)?
    } else if let [a, b, c, d, e, f, turn, lost] = arguments.bodies[..] {
        moving(if arguments.long { Boxes::Long } else { Boxes::Small }, [[a, b], [c, d], [e, f]], turn, lost, seed)?
    } else if !arguments.bodies.is_empty() {
        return Err(Failure::Input("--bodies takes eight numbers, such as 1,0,0,1,-1,0,1,0.3.".into()));
    } else if arguments.scene {
        crate::synthetic::scenes::room(sigma, seed).map(|sample| (sample.points, sample.labels))?
    } else {
        let sample = generate(&model)?;
        super::console::warn(&sample.warnings);
        (sample.points, sample.labels)
    };
    let (points, labels) = arguments.damage.get()?.apply(points, labels, seed)?;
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
