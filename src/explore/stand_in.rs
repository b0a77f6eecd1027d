//! `k-means` and `k-subspaces` build no graph, and clusters are described and mapped by one. So they get one here.

use crate::auto::{self, Level};
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::matrix::all;
use crate::pipeline::Triplets;
use crate::prepare::{Scaling, Space};
use crate::regression::{Regressor, Rule};
use crate::{Matrix, Method, Options, Running, cluster_with};

const NEIGHBOURS: usize = 10;
const RANK: usize = 50;

/// Each point's links to its nearest neighbours, by distance or by angle as the method has it, and the labels with their
/// stability.
///
/// # Errors
/// As [`cluster`](crate::cluster).
pub fn stand_in(points: &Matrix, labels: &[usize], options: &Options) -> Result<(Triplets, Level)> {
    let (rows, lines) = (all(points.count()), Scaling::lines(points.dimension()));
    let compared = if options.chosen_method() == Method::KMeans {
        let unit = points.sizes().into_iter().fold(f64::MIN_POSITIVE, f64::max);
        auto::lifted(&Space::new(points.mapped(&rows, points.is_sparse(), |_, x| x / unit), RANK, true)?.coordinates)
    } else {
        lines.apply(points, &rows).into_points()
    };
    let fits = Regressor::for_nearest(compared).fit_range(0..rows.len(), &Rule::tsc(NEIGHBOURS));
    let links = fits.iter().enumerate().flat_map(|(i, fit)| fit.coefficients.iter().map(move |&(j, c)| (i, j, c)));
    let stability = super::stability::stability(labels, |kept| {
        let options = Options { clusters: Some(cluster_count(labels).min(kept.len())), ..options.clone() };
        Ok(cluster_with(points.select(kept), None, &options, &Running::default())?.labels)
    })?;
    Ok((links.collect(), Level { clusters: cluster_count(labels), labels: labels.to_vec(), stability }))
}
