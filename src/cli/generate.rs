//! `subspace-lab generate`.

use super::console::Outcome;
use super::seed::Seed;
use clap::Args;
use std::io::Write;
use subspace_lab::parameters::short;
use subspace_lab::{Model, generate};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    shape: Shape,
    /// Affinity ρ of every pair of subspaces, from 0 (orthogonal) to 1 (equal)
    #[arg(long, default_value_t = Model::default().affinity)]
    affinity: f64,
    /// Noise level σ: the noise is N(0, σ²/n · I) on signals of unit length
    #[arg(long, default_value_t = Model::default().sigma)]
    sigma: f64,
    /// A number, which gives the same data everywhere, or `random`
    #[arg(long, default_value_t)]
    seed: Seed,
    /// In place of the model, images of this many rendered heads under changing light
    #[arg(long, value_name = "PEOPLE")]
    heads: Option<usize>,
    /// In place of the model, a plane and two lines in R³, posed to be seen
    #[arg(long, conflicts_with = "heads")]
    scene: bool,
}

/// How many subspaces there are, and how large.
#[derive(Args)]
pub struct Shape {
    /// Number of subspaces L
    #[arg(long, default_value_t = Model::default().subspaces)]
    subspaces: usize,
    /// Dimension d of each subspace
    #[arg(long, default_value_t = Model::default().dim)]
    dim: usize,
    /// One dimension for each subspace; `--dims 2,1,1 --ambient 3` is a plane and two lines in R³
    #[arg(long, value_delimiter = ',', conflicts_with_all = ["subspaces", "dim"])]
    dims: Option<Vec<usize>>,
    /// Ambient dimension n
    #[arg(long, default_value_t = Model::default().ambient)]
    ambient: usize,
    /// Points in a subspace for each of its dimensions
    #[arg(long, default_value_t = Model::default().density)]
    density: f64,
}

impl Shape {
    pub fn model(&self) -> Model {
        Model {
            subspaces: self.subspaces,
            dim: self.dim,
            dims: self.dims.clone(),
            ambient: self.ambient,
            density: self.density,
            ..Model::default()
        }
    }
}

pub fn run(arguments: &Arguments, output: &mut impl Write) -> Outcome {
    let Arguments { affinity, sigma, seed: Seed(seed), .. } = *arguments;
    let (points, labels) = if let Some(people) = arguments.heads {
        subspace_lab::heads::render(people, seed)?
    } else if arguments.scene {
        subspace_lab::synthetic::scenes::room(sigma, seed).map(|sample| (sample.points, sample.labels))?
    } else {
        let sample = generate(&Model { affinity, sigma, seed, ..arguments.shape.model() })?;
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
