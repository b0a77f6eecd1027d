//! The graphs among which `auto` chooses.

use super::flats::preferences;
use super::space::Space;
use super::stock::Extent;
use crate::Points;
use crate::regression::{Regressor, Rule, Sparse, Trace};
use crate::spectral::tree::Tree;

/// Ranks, in multiples of the number of clusters, at which the spectrum is cut off, and at which it is rolled off.
const CUTS: [f64; 9] = [1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0];
const ROLL_OFFS: [f64; 5] = [3.0, 5.0, 7.0, 9.0, 12.0];
/// The most neighbours of those graphs, and of the plain nearest points.
const MOST_NEIGHBOURS: usize = 30;
const NEAREST: usize = 10;
/// The eigenvalues say nothing of isolated points, so a graph loses this much of its log gap times their share.
const LOOSE: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) enum Candidate {
    /// Shape interaction (Costeira and Kanade; Ji, Salzmann and Li): |cosine|⁴ of the rows of U[:, :rank].
    Shape { rank: usize, neighbours: usize },
    /// The same with the gain s/√(s² + s_rank²), which is ridge regression's (Lu and others), and the power 5.
    Ridge { rank: usize, neighbours: usize },
    /// The LASSO, on the points or on U S^½.
    Sparse { whitened: bool },
    /// The nearest points by angle (Heckel and Bölcskei).
    Nearest { neighbours: usize },
    /// Points that fit the same local flats (Toldo and Fusiello; Zhang, Szlam, Wang and Lerman).
    Flats { dimension: usize, neighbours: usize },
}

/// The recipe's candidates. They depend on the size of the data, the number of clusters, and the dimension
/// of the flats if it is known.
pub(super) fn recipe(extent: Extent, clusters: usize, flat: Option<usize>) -> Vec<Candidate> {
    let size = extent.points / clusters;
    let ranks = |multiples: &[f64]| multiples.iter().map(|multiple| multiple * clusters as f64).collect();
    let neighbours = ((size / 2).clamp(4, MOST_NEIGHBOURS), (size / 3).clamp(3, NEAREST));
    family(extent, ranks(&CUTS), ranks(&ROLL_OFFS), neighbours, flat)
}

/// The graphs from which the number of clusters is read. They span all ranks, and have neighbours
/// enough that a curved cluster does not fall into patches.
pub(super) fn scouts(extent: Extent, flat: Option<usize>) -> Vec<Candidate> {
    let ranks = |growth: f64| {
        let ranks = std::iter::successors(Some(3.0), |rank| Some(rank * growth));
        ranks.take_while(|&rank| rank < growth * extent.rank as f64 + 3.0).collect()
    };
    let neighbours = (extent.points / 4).clamp(4, MOST_NEIGHBOURS);
    family(extent, ranks(1.3), ranks(2.0), (neighbours, NEAREST), flat)
}

fn family(
    extent: Extent,
    cuts: Vec<f64>,
    roll_offs: Vec<f64>,
    (neighbours, nearest): (usize, usize),
    flat: Option<usize>,
) -> Vec<Candidate> {
    // At a rank near the number of points all rows are orthogonal, and the graph is noise.
    let most = extent.rank.min(extent.points * 3 / 5).max(1);
    let whole = |rank: f64| most.min(rank.round() as usize);
    let shapes = cuts.into_iter().map(|rank| Candidate::Shape { rank: whole(rank), neighbours });
    let ridges = roll_offs.into_iter().map(|rank| Candidate::Ridge { rank: whole(rank), neighbours });
    let lassos = [false, true].map(|whitened| Candidate::Sparse { whitened });
    let mut all: Vec<_> =
        shapes.chain(ridges).chain(lassos).chain([Candidate::Nearest { neighbours: nearest }]).collect();
    all.extend(flat.map(|dimension| Candidate::Flats { dimension, neighbours }));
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
            Self::Flats { dimension, .. } => format!("local flats of dimension {dimension}"),
        }
    }

    /// The coordinates that it regresses in, in the space's order.
    fn coordinates(self, space: &Space) -> Points {
        match self {
            Self::Shape { rank, .. } => space.filtered(rank, |_| 1.0),
            Self::Ridge { rank, .. } => {
                space.filtered(usize::MAX, |s| s / libm::hypot(s, space.values[rank.min(space.values.len()) - 1]))
            }
            Self::Flats { dimension, .. } => preferences(&space.filtered(usize::MAX, |s| s), dimension),
            Self::Sparse { whitened: true } => space.half_white(),
            Self::Sparse { whitened: false } | Self::Nearest { .. } => space.filtered(usize::MAX, |s| s),
        }
    }

    fn regressor(self, space: &Space) -> Regressor {
        match self {
            Self::Sparse { .. } => Regressor::new(self.coordinates(space), 1.0),
            _ => Regressor::for_nearest(self.coordinates(space)),
        }
    }

    fn rule(self) -> Rule {
        match self {
            Self::Shape { neighbours, .. }
            | Self::Ridge { neighbours, .. }
            | Self::Nearest { neighbours }
            | Self::Flats { neighbours, .. } => Rule::Tsc { neighbours },
            Self::Sparse { whitened } => Rule::Lasso { lambda: if whitened { 0.1 } else { 0.05 } },
        }
    }

    /// Raises a cosine to the candidate's power, and keeps its sign.
    fn sharpened(self, mut coefficients: Sparse) -> Sparse {
        let power = match self {
            Self::Shape { .. } | Self::Nearest { .. } | Self::Flats { .. } => 4,
            Self::Ridge { .. } => 5,
            _ => 1,
        };
        coefficients
            .iter_mut()
            .for_each(|entry| entry.1 = (1..power).fold(entry.1, |product, _| product * entry.1.abs()));
        coefficients
    }

    /// Some points' coefficients, in the space's order.
    pub(super) fn fit(self, space: &Space, points: std::ops::Range<usize>) -> Vec<Sparse> {
        let fits = self.regressor(space).fit_range(points, self.rule());
        fits.into_iter().map(|fit| self.sharpened(fit.coefficients)).collect()
    }

    pub(super) fn tree(self, space: &Space) -> Tree {
        Tree::of_rows(&self.fit(space, 0..space.count()))
    }

    pub(super) fn trace(self, space: &Space, point: usize) -> Trace {
        let trace = self.regressor(space).trace(point, self.rule());
        Trace { coefficients: self.sharpened(trace.coefficients), ..trace }
    }
}

/// What a graph's log gap loses for its isolated points.
pub(super) fn looseness(tree: &Tree) -> f64 {
    let graph = &tree.graph;
    LOOSE * (0..graph.size()).filter(|&i| graph.neighbours(i).is_empty()).count() as f64 / graph.size() as f64
}
