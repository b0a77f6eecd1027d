//! Who is near whom. Each view of the data lets every point vote for its neighbours, and the votes are averaged.

use super::constants::CONSTANTS;
use crate::Points;
use crate::base::linalg::{length, normalize, squared_distance};
use crate::base::sparse::Sparse;
use crate::solver::cosines_with;
use crate::spectral::tree::Tally;

/// A graph, as each point's links to other points with their weights.
pub(super) type Links = Vec<Sparse>;

pub(super) fn neighbours_among(points: usize) -> usize {
    ((2.0 * (points as f64).sqrt()).round() as usize).min(points / 5).clamp(2, CONSTANTS.most_neighbours)
}

/// Each unit point's largest cosines with the others, from the largest down. If they are lines, the sign does not count.
pub(super) fn largest_cosines(points: &Points, are_lines: bool) -> Links {
    cosines_with(points, None, neighbours_among(points.count()), are_lines)
}

/// Adds a coordinate as long as a typical point, and scales to unit length. The angle between such points acts as
/// distance near the centre and as angle far from it, which keeps central points from being everybody's neighbours.
pub(crate) fn lifted(points: &Points) -> Points {
    let (lift, last) = (length(points.values()) / (points.count() as f64).sqrt(), points.dimension());
    let mut lifted = Points::from_fn(points.count(), last + 1, |i, k| if k < last { points.row(i)[k] } else { lift });
    lifted.rows_mut().for_each(normalize);
    lifted
}

/// Each point's nearest neighbours with their distances, by the angles between the lifted points.
pub(super) fn distances(points: &Points) -> Links {
    let of_point = |(i, row): (usize, Sparse)| -> Sparse {
        row.into_iter().map(|(j, _)| (j, squared_distance(points.row(i), points.row(j)).sqrt())).collect()
    };
    largest_cosines(&lifted(points), false).into_iter().enumerate().map(of_point).collect()
}

/// Each point's votes for its nearest neighbours.
///
/// The r-th nearest gets 1/r, times the self-tuning kernel exp(−d² / (w σᵢ σⱼ)) of Zelnik-Manor and Perona, where σ is a
/// point's distance to its fifth neighbour. Together with the fading after a jump, that keeps a small cluster from
/// linking to a large one across a gap.
pub(super) fn votes(distances: &Links) -> Links {
    let spacings: Vec<f64> = distances.iter().map(|row| row.get(4).or(row.last()).map_or(0.0, |link| link.1)).collect();
    // A jump is one in volume. The more dimensions there are, the less must the distance grow for it.
    let sudden = libm::pow(CONSTANTS.jump, 1.0 / local_dimension(distances).min(CONSTANTS.most_local_dimension));
    let of_point = |(i, row): (usize, &Sparse)| -> Sparse {
        let jump = (6..row.len()).find(|&k| row[k].1 > sudden * row[k - 1].1).unwrap_or(row.len());
        let vote = |(k, &(j, distance)): (usize, &(usize, f64))| {
            let kernel = fading(distance * distance / (CONSTANTS.kernel_width * spacings[i] * spacings[j] + 1e-300));
            (j, if k < jump { kernel } else { kernel / 500.0 } / (k + 1) as f64 + 1e-9)
        };
        row.iter().enumerate().map(vote).collect()
    };
    distances.iter().enumerate().map(of_point).collect()
}

/// Nearly exp(−x), and quicker.
pub(super) fn fading(x: f64) -> f64 {
    let root = 1.0 / (1.0 + x / 8.0 + x * x / 128.0);
    let fourth = (root * root) * (root * root);
    fourth * fourth
}

/// The dimension in which points lie near each other, from how the distance to their first neighbours grows (Levina and
/// Bickel).
pub(super) fn local_dimension(distances: &Links) -> f64 {
    let rows = || distances.iter().step_by(1 + distances.len() / 500).filter(|row| row.len() > 4 && row[0].1 > 0.0);
    let growth: f64 =
        rows().flat_map(|row| row[..4].iter().map(|link| libm::log(row[4].1 / link.1.max(row[0].1)))).sum();
    ((4 * rows().count()) as f64 / growth.max(1e-9)).clamp(1.0, 50.0)
}

/// Gives the r-th link the weight 1/r.
pub(super) fn by_rank(row: Sparse) -> Sparse {
    row.into_iter().zip(1..).map(|(link, rank)| (link.0, 1.0 / f64::from(rank))).collect()
}

/// Each point's strongest links in the sum of several graphs.
pub(super) fn blend(graphs: &[&Links]) -> Links {
    let mut tally = Tally::new(graphs[0].len());
    let kept = CONSTANTS.most_neighbours;
    let of_point = |i: usize| -> Sparse {
        graphs.iter().flat_map(|graph| &graph[i]).for_each(|&(j, weight)| tally.add(j, weight));
        let mut sums: Sparse = tally.drain().collect();
        if sums.len() > kept {
            sums.select_nth_unstable_by(kept, |a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            sums.truncate(kept);
        }
        sums
    };
    (0..graphs[0].len()).map(of_point).collect()
}
