//! The rival graphs by name. One links each point to its nearest neighbours, and the others to points of the same subspace.

use super::measures::Measure;
use crate::base::sparse::Sparse;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Candidate {
    /// The nearest neighbours, by the votes of all measures.
    Nearest,
    /// The nearest neighbours by one measure.
    Near(Measure),
    /// The largest cosines after the singular values beyond this rank are damped, as ridge regression does (Lu and others).
    Ridge(usize),
    /// The same with those directions cut off: shape interaction (Costeira and Kanade; Ji, Salzmann and Li).
    Shape(usize),
    /// Each point as a sparse combination of the others (Elhamifar and Vidal).
    Lasso,
    /// Points that fit the same local flats of this dimension (Toldo and Fusiello).
    Flats(usize),
    /// Tracks that fit the same local motions. It is built for tracks that have gaps.
    Motions,
}

impl Candidate {
    /// A point's links as the result lists them. The views vote for a hundred neighbours between them, so there the
    /// links below a tenth of the strongest are left out.
    pub(super) fn reported(self, row: &Sparse) -> Sparse {
        let least = row.iter().map(|link| link.1 / 10.0).fold(0.0, f64::max);
        row.iter().copied().filter(|link| !matches!(self, Self::Nearest | Self::Near(_)) || link.1 >= least).collect()
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::Nearest => "nearest neighbours".into(),
            Self::Near(Measure::Columns) => "standardised columns".into(),
            Self::Near(Measure::Logs) => "logarithms".into(),
            Self::Near(Measure::Directions | Measure::Roots) => "proportions".into(),
            Self::Ridge(rank) => format!("ridge, rank {rank}"),
            Self::Shape(rank) => format!("shape interaction, rank {rank}"),
            Self::Lasso => "lasso".into(),
            Self::Flats(dimension) => format!("local flats of dimension {dimension}"),
            Self::Motions => "local motions".into(),
        }
    }
}
