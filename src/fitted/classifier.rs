//! Gives new points to clusters, by their nearest exemplars and by each cluster's subspace.
//!
//! A point's ten nearest exemplars vote, the r-th with the weight 1/r. Among the clusters that get a vote, it joins the
//! one with the largest vote / residual^sharpness. The residual is what a ridge regression on the cluster's members
//! leaves of the point. Saved models depend on this rule, so it must keep its bits.

use super::products::{Precision, largest_products};
use super::view::{Seen, View};
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::principal::quick_principal;
use crate::base::linalg::{dot, first_largest, quantile, scale};
use crate::base::matrix::{all, some_of};
use crate::solver::cosines_with;
use serde::{Deserialize, Serialize};

const NEIGHBOURS: usize = 10;
/// A cluster's subspace has at most this many directions, fitted to at most this many of its members.
const SUBSPACE: (usize, usize) = (40, 3000);
/// Squared distances below this are rounding error.
const TINY: f64 = 1e-14;

/// A point's nearest exemplars, from the nearest on, each with the squared sine of the angle to it.
pub(super) type Nearest = Vec<(usize, f64)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Classifier {
    pub(super) view: View,
    /// The exemplars in the view's leading coordinates, and their clusters.
    pub(super) exemplars: Points,
    pub(super) labels: Vec<usize>,
    /// For each cluster its principal directions, each shrunk as ridge regression shrinks it.
    subspaces: Vec<Points>,
    pub(super) sharpness: f64,
}

/// Where a point belongs.
pub(super) struct Decision {
    pub(super) label: usize,
    /// The geometric mean of its cluster's share of the votes, and of the odds once the residuals count too.
    pub(super) confidence: f64,
    /// The geometric mean of its residual and of the squared distance to its three nearest exemplars.
    pub(super) misfit: f64,
}

impl Classifier {
    /// From exemplars as the view sees them. It has no subspaces until it is `refitted`.
    pub(super) fn new(view: View, exemplars: &Points, labels: Vec<usize>, sharpness: f64) -> Self {
        Self { exemplars: view.head(exemplars), view, labels, subspaces: Vec::new(), sharpness }
    }

    /// Fits the subspace of each of so many clusters to labelled points.
    pub(super) fn refit(&mut self, points: &Points, labels: &[usize], clusters: usize) -> Result<()> {
        // The ridge penalty stands for noise. No subspace is taken as thinner than the usual gap between two exemplars.
        let probes = self.nearest(&self.exemplars.select(&some_of(&all(self.labels.len()), 100)), Precision::Double);
        let spacing = quantile(probes.iter().map(|nearest| nearest[1.min(nearest.len() - 1)].1), 0.5);
        let (mut members, dimension) = (members(labels), points.dimension());
        members.resize(clusters, Vec::new());
        let fit = |members: &Vec<usize>| {
            if members.is_empty() {
                return Ok(Points::zeros(1, dimension));
            }
            let own = points.select(&some_of(members, SUBSPACE.1));
            let mut leading = quick_principal(&own, SUBSPACE.0)?;
            let (count, values) = (own.count() as f64, &leading.singular_values);
            let rest = (count - dot(values, values)) / (own.count().min(dimension) - values.len()).max(1) as f64;
            let penalty = rest.max(count * spacing.max(TINY) / dimension as f64);
            for (direction, &value) in leading.directions.rows_mut().zip(values) {
                scale(direction, value / (value * value + penalty).sqrt());
            }
            Ok(leading.directions)
        };
        self.subspaces = members.iter().map(fit).collect::<Result<_>>()?;
        Ok(())
    }

    pub(super) fn clusters(&self) -> usize {
        self.subspaces.len()
    }

    /// The nearest exemplars of each point. Among equals the earlier comes first.
    pub(super) fn nearest(&self, points: &Points, precision: Precision) -> Vec<Nearest> {
        let (heads, as_lines) = (self.view.head(points), self.view.scaling.as_lines);
        let mut nearest = match precision {
            // Only in many dimensions are no points so near that fewer digits would fail to order them.
            Precision::Single if heads.dimension() > 32 && self.labels.len() > 1000 => {
                let mut nearest = cosines_with(&heads, Some(&self.exemplars), NEIGHBOURS, as_lines);
                for (head, own) in heads.rows().zip(&mut nearest) {
                    own.iter_mut().for_each(|(j, cosine)| *cosine = dot(head, self.exemplars.row(*j)).abs());
                    own.resize(own.len().max(1), (0, 0.0));
                }
                nearest
            }
            _ => largest_products(&heads, &self.exemplars, NEIGHBOURS, as_lines),
        };
        nearest.iter_mut().flatten().for_each(|(_, cosine)| *cosine = (1.0 - *cosine * cosine.abs()).max(0.0));
        nearest
    }

    pub(super) fn decide(&self, seen: &Seen, i: usize, nearest: &Nearest) -> Decision {
        let mut votes: Vec<(usize, f64)> = Vec::new();
        for (&(j, _), rank) in nearest.iter().zip(1..) {
            match votes.iter_mut().find(|vote| vote.0 == self.labels[j]) {
                Some(vote) => vote.1 += 1.0 / f64::from(rank),
                None => votes.push((self.labels[j], 1.0 / f64::from(rank))),
            }
        }
        let residual = |&(k, _): &(usize, f64)| {
            let along = self.subspaces[k].rows().map(|direction| dot(direction, seen.points.row(i)));
            (1.0 - along.map(|x| x * x).sum::<f64>()).max(TINY)
        };
        let residuals: Vec<f64> = votes.iter().map(residual).collect();
        let score = |(vote, &residual): (&(usize, f64), &f64)| libm::log(vote.1) - self.sharpness * libm::log(residual);
        let scores: Vec<f64> = votes.iter().zip(&residuals).map(score).collect();
        let best = first_largest(scores.iter().copied());
        let odds = 1.0 / scores.iter().map(|score| libm::exp(score - scores[best])).sum::<f64>();
        let share = votes[best].1 / votes.iter().map(|vote| vote.1).sum::<f64>();

        let closest = &nearest[..nearest.len().min(3)];
        let distance = closest.iter().map(|near| near.1).sum::<f64>() / closest.len() as f64;
        let whole = |inside: f64| (inside * (1.0 - seen.unseen[i]) + seen.unseen[i]).max(TINY);
        let misfit = (whole(residuals[best]) * whole(distance)).sqrt();
        Decision { label: votes[best].0, confidence: (odds * share).sqrt(), misfit }
    }

    /// The decision for each point.
    pub(super) fn decide_all(&self, seen: &Seen, nearest: &[Nearest]) -> Vec<Decision> {
        nearest.iter().enumerate().map(|(i, nearest)| self.decide(seen, i, nearest)).collect()
    }

    /// Whether its parts fit each other, and points of this dimension.
    pub(super) fn is_sound(&self, dimension: usize) -> bool {
        self.view.is_sound(dimension)
            && (self.exemplars.count(), self.exemplars.dimension()) == (self.labels.len(), self.view.near)
            && self.labels.iter().all(|&label| label < self.clusters())
            && self.subspaces.iter().all(|subspace| subspace.dimension() == self.view.dimension())
    }
}
