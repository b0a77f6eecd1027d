//! Who is near whom. Each view of the data lets every point vote for its neighbours, and the votes are averaged.

use super::constants::CONSTANTS;
use crate::Points;
use crate::base::linalg::{ascending, length, normalize, squared_distance};
use crate::base::sparse::Sparse;
use crate::prepare::Space;
use crate::regression::{Regressor, Rule};

/// A graph, as each point's links to other points with their weights.
pub(super) type Links = Vec<Sparse>;

pub(super) fn neighbours_among(points: usize) -> usize {
    ((2.0 * (points as f64).sqrt()).round() as usize).min(points / 5).clamp(2, CONSTANTS.most_neighbours)
}

pub(super) fn largest_cosines(points: Points) -> Links {
    let rule = Rule::tsc(neighbours_among(points.count()));
    Regressor::for_nearest(points).fit_all(&rule).into_iter().map(|fit| fit.coefficients).collect()
}

/// Adds a coordinate as long as a typical point, and scales to unit length. The angle between such points acts as
/// distance near the centre and as angle far from it, which keeps central points from being everybody's neighbours.
pub(crate) fn lifted(points: &Points) -> Points {
    let (lift, last) = (length(points.values()) / (points.count() as f64).sqrt(), points.dimension());
    let mut lifted = Points::from_fn(points.count(), last + 1, |i, k| if k < last { points.row(i)[k] } else { lift });
    lifted.rows_mut().for_each(normalize);
    lifted
}

/// Each point's votes for its nearest neighbours, in principal coordinates as they are, and half whitened.
///
/// The r-th nearest gets 1/r, times the self-tuning kernel exp(−d² / (w σᵢ σⱼ)) of Zelnik-Manor and Perona, where σ is a
/// point's distance to its fifth neighbour. Together with the fading after a jump, that keeps a small cluster from
/// linking to a large one across a gap.
pub(super) fn distance_views(space: &Space) -> [Links; 2] {
    [space.weighted(usize::MAX, |s| s), space.weighted(usize::MAX, f64::sqrt)].map(|points| {
        let of_point = |(i, row): (usize, Sparse)| -> Sparse {
            let near = by_rank(row.into_iter().filter(|link| link.1 > 0.0).collect()).into_iter();
            near.map(|(j, _)| (j, squared_distance(points.row(i), points.row(j)).sqrt())).collect()
        };
        let distances: Links = largest_cosines(lifted(&points)).into_iter().enumerate().map(of_point).collect();
        let spacing = |i: usize| distances[i].get(4).or(distances[i].last()).map_or(0.0, |link| link.1);
        // A jump is one in volume. The more dimensions there are, the less must the distance grow for it.
        let sudden =
            libm::pow(CONSTANTS.jump, 1.0 / local_dimension(&distances).clamp(1.0, CONSTANTS.most_local_dimension));
        let votes = |(i, row): (usize, &Sparse)| -> Sparse {
            let jump = (6..row.len()).find(|&k| row[k].1 > sudden * row[k - 1].1).unwrap_or(row.len());
            let vote = |(k, &(j, distance)): (usize, &(usize, f64))| {
                let kernel =
                    libm::exp(-distance * distance / (CONSTANTS.kernel_width * spacing(i) * spacing(j) + 1e-300));
                (j, if k < jump { kernel } else { kernel / 500.0 } / (k + 1) as f64 + 1e-9)
            };
            row.iter().enumerate().map(vote).collect()
        };
        distances.iter().enumerate().map(votes).collect()
    })
}

/// The dimension in which points lie near each other, from how the distance to their first neighbours grows (Levina and
/// Bickel).
fn local_dimension(distances: &Links) -> f64 {
    let rows = || distances.iter().filter(|row| row.len() > 4 && row[0].1 > 0.0);
    let growth: f64 =
        rows().flat_map(|row| row[..4].iter().map(|link| libm::log(row[4].1 / link.1.max(row[0].1)))).sum();
    (4 * rows().count()) as f64 / growth.max(1e-9)
}

/// The votes of a ridge graph. Low ranks see too little of the data to have a vote.
pub(super) fn ridge_view(rank: usize, links: &Links) -> Option<Links> {
    (rank >= CONSTANTS.scout_ranks[1]).then(|| links.iter().cloned().map(by_rank).collect())
}

/// The links from the strongest down, the r-th with the weight 1/r.
fn by_rank(row: Sparse) -> Sparse {
    let order = ascending(&row.iter().map(|link| -link.1.abs()).collect::<Vec<_>>());
    order.into_iter().zip(1..).map(|(k, rank)| (row[k].0, 1.0 / f64::from(rank))).collect()
}

/// The mean of several graphs.
pub(super) fn blend(views: &[Links]) -> Links {
    let of_point = |i: usize| -> Sparse {
        let mut all: Sparse = views.iter().flat_map(|view| &view[i]).copied().collect();
        all.sort_by_key(|link| link.0);
        let mean = |run: &[(usize, f64)]| run.iter().map(|link| link.1).sum::<f64>() / views.len() as f64;
        all.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, mean(run))).collect()
    };
    (0..views[0].len()).map(of_point).collect()
}
