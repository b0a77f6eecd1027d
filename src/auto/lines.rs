//! The graphs that link points of the same subspace, however far apart they are, and the splits that they propose.

use super::candidate::Candidate;
use super::constants::CONSTANTS;
use super::flats::preferences;
use super::mixture::Ground;
use super::neighbours::{Links, largest_cosines};
use super::proposal::{Family, Proposal, effective_count};
use super::rule::Subspaces;
use super::score::{Scored, looseness};
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::{length, smallest};
use crate::base::matrix::{some_of, spread};
use crate::base::sparse::Sparse;
use crate::prepare::Space;
use crate::regression::{Regressor, Rule};
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;
use libm::log;
use std::sync::OnceLock;

/// Points at unit length. They are not centred, since subspaces pass through the origin.
pub(super) struct Lines {
    pub(super) space: Space,
    ground: OnceLock<Ground>,
}

impl Lines {
    pub(super) fn new(space: Space) -> Self {
        Self { space, ground: OnceLock::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.space.coordinates.count()
    }

    /// The points, as cuts into subspaces are scored on them.
    pub(super) fn ground(&self) -> &Ground {
        self.ground.get_or_init(|| Ground::new(self.space.half_white()))
    }

    pub(super) fn scored(&self, labels: Vec<usize>) -> Result<Scored> {
        Scored::new(self.ground(), 0.0, labels)
    }

    /// Whether each cluster's points meet at all angles, as those of a subspace do. Those of two groups that face each other
    /// across the origin have cosines of nearly one size, and a group alone has cosines of one sign.
    pub(super) fn are_filled(&self, labels: &[usize]) -> bool {
        members(labels).iter().all(|own| {
            let gram = self.space.coordinates.select(&some_of(own, 40)).gram();
            let cosines: Vec<f64> = gram.rows().enumerate().flat_map(|(i, row)| &row[..i]).copied().collect();
            let usual = length(&cosines) / (cosines.len() as f64).sqrt();
            let share =
                |test: &dyn Fn(f64) -> bool| cosines.iter().filter(|&&x| test(x)).count() as f64 / cosines.len() as f64;
            own.len() >= 20 && share(&|x| x.abs() < usual / 2.0).min(share(&|x| x < 0.0)) > CONSTANTS.oblique_share
        })
    }

    /// At a rank near the number of points all points are orthogonal, and a graph is noise.
    pub(super) fn highest_rank(&self) -> usize {
        self.space.values.len().min(self.count() * 3 / 5).max(1)
    }

    /// The largest number of subspaces that a graph may be cut into. At rank r the points can be split in r directions
    /// whatever the data is, so a graph of low rank is trusted only with fewer.
    fn most_subspaces(&self, candidate: Candidate) -> usize {
        match candidate {
            Candidate::Ridge(rank) | Candidate::Shape(rank) if rank < self.highest_rank() => rank * 2 / 3,
            _ => usize::MAX,
        }
    }

    /// Their ranks climb from 3 to the highest, since the subspaces' dimensions are not known.
    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let highest = self.highest_rank();
        let next = |&rank: &usize| (rank < highest).then_some((rank as f64 * CONSTANTS.rank_step).round() as usize);
        let ranks = std::iter::successors(Some(3), next).map(|rank| rank.min(highest));
        let shapes = ranks.clone().filter(|rank| (3..=20).contains(rank)).map(Candidate::Shape);
        ranks.map(Candidate::Ridge).chain(shapes).chain([Candidate::Lasso]).chain(self.flats()).collect()
    }

    /// A few graphs that show whether the points lie on subspaces at all.
    pub(super) fn scouts(&self, mirrored: f64) -> Vec<Candidate> {
        let mut ranks = CONSTANTS.scout_ranks.map(|rank| rank.min(self.highest_rank())).to_vec();
        ranks.dedup();
        // Subspaces that fill a small space between them show only in local flats, or in sparse regressions.
        let is_crowded = self.flats().next().is_some() && mirrored > CONSTANTS.mirrored_share;
        let ridges = ranks.into_iter().map(Candidate::Ridge);
        ridges.chain(self.flats().take(1)).chain(is_crowded.then_some(Candidate::Lasso)).collect()
    }

    /// Local flats can tell subspaces apart that fill a space of few dimensions between them.
    fn flats(&self) -> impl Iterator<Item = Candidate> {
        let rank = self.highest_rank();
        (2..rank).filter(move |_| rank <= CONSTANTS.most_crowded).take(4).map(Candidate::Flats)
    }

    /// Some of the points, evenly spread.
    pub(super) fn some(&self, most: usize) -> Self {
        Self::new(self.space.select(&spread(self.count(), most)))
    }

    /// A graph's spectral cuts at so many of its clearest eigengaps, and into the `given` number of clusters.
    pub(super) fn proposals(
        &self,
        graph: Candidate,
        gaps: usize,
        given: Option<usize>,
    ) -> Result<Vec<Proposal<Subspaces>>> {
        let tree = Tree::of_rows(&self.links(graph));
        // A subspace holds together at least as well as a cluster of modularity does.
        let most = (self.count() / CONSTANTS.least_cluster)
            .min(self.most_subspaces(graph))
            .min(tree.count_at(12.0) + 2)
            .min(CONSTANTS.subspace_rank);
        let mut counts = Vec::new();
        if gaps > 0 {
            // The ratios of the eigenvalues shrink up the spectrum, and setting a few strays apart always gives a large one.
            // So each is weighed by the root of the effective number of clusters that it adds.
            let ratios = Coarse::spectrum(&tree, most)?.log_gaps(CONSTANTS.least_eigenvalue);
            let added = |count: usize| libm::exp(effective_count(&tree.branches(count))) - 0.9;
            let keys: Vec<f64> =
                ratios.into_iter().zip(2..=most).map(|(gap, count)| -gap * added(count).sqrt()).collect();
            counts.extend(smallest(keys, gaps + 1).into_iter().map(|place| place + 2));
            // A clump that is set apart hides the subspaces beside it, so such a cut does not count.
            counts.truncate(gaps + usize::from(counts.first().is_some_and(|&count| added(count) < 0.5)));
        }
        let asked = given.filter(|given| {
            (2..=self.most_subspaces(graph).min(self.count())).contains(given) && !counts.contains(given)
        });
        let cut = |count: usize| {
            let coarse = Coarse::new(&tree, count)?;
            let labels = coarse.cut(count)?;
            // The eigengap is the first eigenvalue after the clusters' own, over the mean of those.
            let (own, later) = coarse.eigenvalues.split_at(count.min(coarse.eigenvalues.len()));
            let floor = CONSTANTS.least_eigenvalue;
            let ratio = (later.first().unwrap_or(&0.0) + floor) / (own.iter().sum::<f64>() / count as f64 + floor);
            let gap = log(ratio).min(CONSTANTS.clean_gap + log(count as f64)) - looseness(&tree);
            let Scored { likelihood, gain, margin, labels, .. } = self.scored(labels)?;
            let shares = members(&labels).into_iter().map(|own| own.len() as f64 / labels.len() as f64);
            let numbers = Subspaces {
                eigengap: gap,
                likelihood,
                gain,
                margin: margin.min(CONSTANTS.clean_margin),
                conductance: log(tree.graph.conductance(&labels) + 0.01),
                size: log((labels.len() as f64 / count as f64).min(16.0)),
                balance: -shares.map(|share| share * log(share)).sum::<f64>() / log(count as f64),
                constant: 1.0,
            };
            Ok(Proposal { family: Family::Spectral, graph, labels, is_asked: Some(count) == asked, numbers })
        };
        counts.into_iter().chain(asked).map(cut).collect()
    }

    /// The points, in the coordinates in which a candidate compares them.
    pub(super) fn coordinates(&self, candidate: Candidate) -> Points {
        let space = &self.space;
        match candidate {
            Candidate::Ridge(rank) => {
                space.filtered(usize::MAX, |s| s / libm::hypot(s, space.values[rank.min(space.values.len()) - 1]))
            }
            Candidate::Shape(rank) => space.filtered(rank, |_| 1.0),
            Candidate::Flats(dimension) => preferences(&space.filtered(usize::MAX, |s| s), dimension),
            _ => space.half_white(),
        }
    }

    pub(super) fn links(&self, candidate: Candidate) -> Links {
        let points = self.coordinates(candidate);
        if candidate != Candidate::Lasso {
            return largest_cosines(&points, true).into_iter().map(sharpened).collect();
        }
        let fits = Regressor::new(points, 1.0).fit_range(0..self.count(), &Rule::lasso(CONSTANTS.lambda));
        fits.into_iter().map(|fit| fit.coefficients).collect()
    }
}

fn sharpened(cosines: Sparse) -> Sparse {
    cosines.into_iter().map(|(j, cosine)| (j, cosine * (cosine * cosine) * (cosine * cosine))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};

    #[test]
    fn planes_are_filled_and_groups_are_not() {
        let are_filled = |place: fn(usize) -> f64| {
            let mut random = Random::new(1, Stream::Noise);
            let points = Points::from_fn(200, 20, |i, j| {
                let (sine, cosine) = libm::sincos(place(i / 2));
                [sine, cosine][j % 2] * f64::from(j / 2 == i % 2) + 0.2 * (random.uniform() - 0.5)
            });
            let labels: Vec<usize> = (0..200).map(|i| i % 2).collect();
            Lines::new(Space::new(points.into(), 20, false).unwrap()).are_filled(&labels)
        };
        assert!(are_filled(|k| k as f64));
        assert!(!are_filled(|k| k as f64 * std::f64::consts::PI), "two groups that face each other");
        assert!(!are_filled(|k| k as f64 / 60.0), "an arc");
    }
}
