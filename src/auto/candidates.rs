//! The graphs among which `auto` chooses.

use super::space::Space;
use crate::Points;
use crate::regression::{Fit, Regressor, Rule};

/// Ranks, in multiples of the number of clusters, at which the spectrum is cut off, and at which it is rolled off.
const CUTS: [f64; 9] = [1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0];
const ROLL_OFFS: [f64; 5] = [3.0, 5.0, 7.0, 9.0, 12.0];
/// The most neighbours of those graphs, and of the plain nearest points.
const MOST_NEIGHBOURS: usize = 30;
const NEAREST: usize = 10;
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Candidate {
    /// Shape interaction (Costeira and Kanade; Ji, Salzmann and Li): |cosine|⁴ of the rows of U[:, :rank].
    Shape { rank: usize, neighbours: usize },
    /// The same with the gain s/√(s² + s_rank²), which is ridge regression's (Lu and others), and the power 5.
    Ridge { rank: usize, neighbours: usize },
    /// The LASSO, on the points or on U S^½.
    Sparse { whitened: bool },
    /// The nearest points by angle (Heckel and Bölcskei).
    Nearest { neighbours: usize },
    /// One of the paper's methods, on the points as they were prepared.
    Paper(Rule),
}

/// The recipe's candidates. They depend on the size of the data and the number of clusters alone.
pub(super) fn recipe(space: &Space, clusters: usize) -> Vec<Candidate> {
    let size = space.count() / clusters;
    let ranks = |multiples: &[f64]| multiples.iter().map(|multiple| multiple * clusters as f64).collect();
    family(space, ranks(&CUTS), ranks(&ROLL_OFFS), (size / 2).clamp(4, MOST_NEIGHBOURS), (size / 3).clamp(3, NEAREST))
}

/// The graphs from which the number of clusters is read. They span all ranks, and have neighbours
/// enough that a curved cluster does not fall into patches.
pub(super) fn scouts(space: &Space) -> Vec<Candidate> {
    let ranks = |growth: f64| {
        let ranks = std::iter::successors(Some(3.0), |rank| Some(rank * growth));
        ranks.take_while(|&rank| rank < growth * space.values.len() as f64 + 3.0).collect()
    };
    family(space, ranks(1.3), ranks(2.0), MOST_NEIGHBOURS, NEAREST)
}

fn family(space: &Space, cuts: Vec<f64>, roll_offs: Vec<f64>, neighbours: usize, nearest: usize) -> Vec<Candidate> {
    // At a rank near the number of points all rows are orthogonal, and the graph is noise.
    let most = space.values.len().min(space.count() * 3 / 5).max(1);
    let whole = |rank: f64| most.min(rank.round() as usize);
    let shapes = cuts.into_iter().map(|rank| Candidate::Shape { rank: whole(rank), neighbours });
    let ridges = roll_offs.into_iter().map(|rank| Candidate::Ridge { rank: whole(rank), neighbours });
    let lassos = [false, true].map(|whitened| Candidate::Sparse { whitened });
    let mut all: Vec<_> =
        shapes.chain(ridges).chain(lassos).chain([Candidate::Nearest { neighbours: nearest }]).collect();
    all.dedup();
    all
}

impl Candidate {
    pub(super) fn name(self) -> String {
        match self {
            Self::Shape { rank, .. } => format!("shape interaction, rank {rank}"),
            Self::Ridge { rank, .. } => format!("ridge, rank {rank}"),
            Self::Sparse { whitened: false } => "lasso".into(),
            Self::Sparse { whitened: true } => "lasso, half whitened".into(),
            Self::Nearest { neighbours } => format!("{neighbours} nearest by angle"),
            Self::Paper(rule) => match rule.sigma_and_epsilon() {
                (Some(sigma), Some(epsilon)) => format!("σ = {sigma:.3e}, ε = {epsilon}"),
                (sigma, _) => format!("σ = {:.3e}", sigma.unwrap_or_default()),
            },
        }
    }

    /// The coordinates that it regresses in, in the space's order.
    pub(super) fn coordinates(self, space: &Space, prepared: &Points) -> Points {
        match self {
            Self::Shape { rank, .. } => space.filtered(rank, |_| 1.0),
            Self::Ridge { rank, .. } => space.filtered(usize::MAX, |s| s / libm::hypot(s, space.values[rank - 1])),
            Self::Sparse { whitened: true } => space.half_white(),
            Self::Sparse { whitened: false } | Self::Nearest { .. } => space.filtered(usize::MAX, |s| s),
            Self::Paper(_) => prepared.select(&space.order),
        }
    }

    pub(super) fn rule(self) -> Rule {
        match self {
            Self::Shape { neighbours, .. } | Self::Ridge { neighbours, .. } | Self::Nearest { neighbours } => {
                Rule::Tsc { neighbours }
            }
            Self::Sparse { whitened } => Rule::Lasso { lambda: if whitened { 0.1 } else { 0.05 } },
            Self::Paper(rule) => rule,
        }
    }

    /// Raises a cosine to the candidate's power, and keeps its sign.
    pub(super) fn sharpen(self, coefficients: &mut [(usize, f64)]) {
        let power = match self {
            Self::Shape { .. } | Self::Nearest { .. } => 4,
            Self::Ridge { .. } => 5,
            _ => 1,
        };
        coefficients
            .iter_mut()
            .for_each(|entry| entry.1 = (1..power).fold(entry.1, |product, _| product * entry.1.abs()));
    }

    pub(super) fn regressor(self, coordinates: Points, prepared: &Regressor) -> Regressor {
        Regressor::new(coordinates, if matches!(self, Self::Paper(_)) { prepared.unit() } else { 1.0 })
    }

    /// Every point's coefficients, in the space's order.
    pub(super) fn fit(self, space: &Space, prepared: &Regressor) -> Vec<Fit> {
        let mut fits = self
            .regressor(self.coordinates(space, prepared.points()), prepared)
            .fit_range(0..space.count(), self.rule());
        fits.iter_mut().for_each(|fit| self.sharpen(&mut fit.coefficients));
        fits
    }
}
