//! A mixture of subspaces as a likelihood, and refinement of labels under it.
//!
//! Cluster k is an angular central Gaussian (Tyler) with Σ_k = Σ yyᵀ + n_k f/D · I. A unit point has
//! the log density −½ log det Σ_k − (D/2) log(yᵀΣ_k⁻¹y) above the uniform one. Each point is left out
//! of its own cluster, by a rank-one downdate, so a partition cannot gain by overfitting.

use crate::Points;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::principal::principal;
use crate::base::linalg::{dot, first_largest};
use crate::graph::Graph;
use crate::metrics::cluster_count;
use libm::log;
use std::cell::RefCell;
use std::rc::Rc;

/// The noise floors f that are tried: 1, 10^-½, …, 10⁻¹⁰.
const FLOORS: usize = 21;
const MAX_ROUNDS: usize = 10;
/// A cluster that no neighbour votes for counts as having this share, so the model can overrule the graph.
const LEAST_VOTE: f64 = 0.05;
/// The score of a cluster that has too few points to model.
const HOPELESS: f64 = -1e9;
/// A cluster's margin is that of the point at this quantile, so points that fit nothing, such as dark images, do not set it.
const EDGE: f64 = 0.3;
/// Added to a margin, so that differences between tiny ones mean little.
const THIN: f64 = 0.1;

struct Cluster {
    members: Vec<usize>,
    energies: Vec<f64>,
    directions: Points,
    /// The members' log densities, a row for each noise floor.
    own: Points,
    /// Every point's log density as a stranger, with the floor that it was last asked for.
    strangers: RefCell<(f64, Vec<f64>)>,
}

/// A cluster at one noise floor.
struct Density {
    /// The inverse of each eigenvalue of Σ, and of those of the directions that the cluster lacks.
    inverses: Vec<f64>,
    rest: f64,
    log_determinant: f64,
    half_dimension: f64,
}

fn floor_of(k: usize) -> f64 {
    libm::pow(10.0, -0.5 * k as f64)
}

impl Cluster {
    fn new(points: &Points, members: Vec<usize>) -> Result<Self> {
        let points = points.select(&members);
        let fitted = principal(&points, usize::MAX)?;
        let mut cluster = Self {
            energies: fitted.singular_values.iter().map(|value| value * value).collect(),
            directions: fitted.directions,
            own: Points::zeros(FLOORS, members.len()),
            strangers: RefCell::default(),
            members,
        };
        let shares = cluster.shares(&points);
        for k in (0..FLOORS).filter(|_| points.count() > 1) {
            let density = cluster.density(floor_of(k));
            cluster
                .own
                .row_mut(k)
                .iter_mut()
                .zip(shares.rows())
                .for_each(|(own, shares)| *own = density.at(shares, true));
        }
        Ok(cluster)
    }

    /// The squared coordinates of points along the cluster's directions.
    fn shares(&self, points: &Points) -> Points {
        let mut shares = points.inner_products(&self.directions);
        shares.values_mut().iter_mut().for_each(|x| *x *= *x);
        shares
    }

    fn density(&self, floor: f64) -> Density {
        let dimension = self.directions.dimension() as f64;
        let noise = floor * self.members.len() as f64 / dimension;
        let logs: f64 = self.energies.iter().map(|energy| log(energy + noise)).sum();
        Density {
            inverses: self.energies.iter().map(|energy| 1.0 / (energy + noise)).collect(),
            rest: 1.0 / noise,
            log_determinant: logs + (dimension - self.energies.len() as f64) * log(noise),
            half_dimension: dimension / 2.0,
        }
    }
}

impl Density {
    fn at(&self, shares: &[f64], is_member: bool) -> f64 {
        let form = dot(shares, &self.inverses) + (1.0 - shares.iter().sum::<f64>()).max(0.0) * self.rest;
        let left = if is_member { (1.0 - form).max(1e-12) } else { 1.0 };
        -0.5 * (self.log_determinant + log(left)) - self.half_dimension * log(form / left)
    }
}

/// The mixture that a partition defines.
pub(super) struct Mixture<'a> {
    points: &'a Points,
    pub(super) labels: Vec<usize>,
    clusters: Vec<Rc<Cluster>>,
    floor: f64,
    /// Each point's log density in its own cluster.
    pub(super) densities: Vec<f64>,
}

impl<'a> Mixture<'a> {
    /// The labels must be numbered without gaps. The floor is the one with the highest likelihood.
    pub(super) fn new(points: &'a Points, labels: Vec<usize>) -> Result<Self> {
        Self::reusing(points, labels, &[])
    }

    /// Refinement leaves most clusters as they were, and those among the `known` are not fitted again.
    fn reusing(points: &'a Points, labels: Vec<usize>, known: &[Rc<Cluster>]) -> Result<Self> {
        let cluster = |members: Vec<usize>| match known.iter().find(|cluster| cluster.members == members) {
            Some(cluster) => Ok(Rc::clone(cluster)),
            None => Cluster::new(points, members).map(Rc::new),
        };
        let clusters = members(&labels).into_iter().map(cluster).collect::<Result<Vec<_>>>()?;
        let at_floor = |k: usize| {
            let mut densities = vec![0.0; points.count()];
            for cluster in &clusters {
                cluster.members.iter().zip(cluster.own.row(k)).for_each(|(&i, &density)| densities[i] = density);
            }
            densities
        };
        let best = first_largest((0..FLOORS).map(|k| at_floor(k).iter().sum()));
        Ok(Self { points, labels, floor: floor_of(best), densities: at_floor(best), clusters })
    }

    fn log_prior(&self, cluster: usize, is_member: bool) -> f64 {
        log((self.clusters[cluster].members.len() - usize::from(is_member)).max(1) as f64 / self.labels.len() as f64)
    }

    /// The mean log likelihood of a point, for each dimension.
    pub(super) fn likelihood(&self) -> f64 {
        let sum: f64 =
            self.densities.iter().zip(&self.labels).map(|(density, &k)| density + self.log_prior(k, true)).sum();
        sum / (self.labels.len() * self.points.dimension()) as f64
    }

    /// The mean over the clusters, small and large alike, of the logarithm of a margin: by how much, for
    /// each dimension, the points at a cluster's edge prefer it to the next best.
    pub(super) fn margin(&self) -> f64 {
        // A cluster too small to model has the uniform density here.
        let scores = self.posteriors(0.0);
        let of_cluster = |(k, cluster): (usize, &Rc<Cluster>)| {
            let of_point = |&i: &usize| {
                let rivals = scores.row(i).iter().enumerate().filter(|rival| rival.0 != k).map(|rival| *rival.1);
                (scores.row(i)[k] - rivals.reduce(f64::max).unwrap_or(0.0)).max(0.0)
            };
            log(quantile(cluster.members.iter().map(of_point).collect(), EDGE) / self.points.dimension() as f64 + THIN)
        };
        self.clusters.iter().enumerate().map(of_cluster).sum::<f64>() / self.clusters.len() as f64
    }

    /// Each point's log posterior for each cluster, up to a constant. The votes of its neighbours
    /// in the graph are a prior, with this weight for each dimension.
    pub(super) fn scores(&self, graph: &Graph, vote_weight: f64) -> Points {
        let (mut scores, mut votes) = (self.posteriors(HOPELESS), vec![0.0; self.clusters.len()]);
        for (i, scores) in scores.rows_mut().enumerate() {
            votes.fill(0.0);
            graph.neighbours(i).iter().for_each(|&(j, weight)| votes[self.labels[j]] += weight);
            let total = votes.iter().sum::<f64>().max(1e-300);
            for (score, vote) in scores.iter_mut().zip(&votes) {
                *score += vote_weight * self.points.dimension() as f64 * log(vote / total + LEAST_VOTE);
            }
        }
        scores
    }

    /// The same without votes. `unmodelled` stands for a cluster of a single other point.
    fn posteriors(&self, unmodelled: f64) -> Points {
        let mut scores = Points::zeros(self.labels.len(), self.clusters.len());
        for (k, cluster) in self.clusters.iter().enumerate() {
            let priors = [false, true].map(|is_member| self.log_prior(k, is_member));
            let mut strangers = cluster.strangers.borrow_mut();
            if strangers.0 != self.floor {
                let density = cluster.density(self.floor);
                *strangers =
                    (self.floor, cluster.shares(self.points).rows().map(|shares| density.at(shares, false)).collect());
            }
            for (i, stranger) in strangers.1.iter().enumerate() {
                scores.row_mut(i)[k] = match (self.labels[i] == k, cluster.members.len()) {
                    (true, _) => self.densities[i] + priors[1],
                    (false, 0..2) => unmodelled,
                    (false, _) => stranger + priors[0],
                };
            }
        }
        scores
    }

    /// Moves every point to its best cluster, again and again. It returns the labels that scored
    /// best on the way, with their likelihood, so reaching the bound on rounds loses nothing.
    pub(super) fn refine(&self, graph: &Graph, vote_weight: f64) -> Result<(Vec<usize>, f64)> {
        let mut best = (f64::NEG_INFINITY, self.labels.clone(), self.likelihood());
        let (mut later, mut seen) = (None, Vec::new());
        for _ in 0..MAX_ROUNDS {
            let current: &Mixture = later.as_ref().unwrap_or(self);
            let scores = current.scores(graph, vote_weight);
            let total: f64 = scores.rows().zip(&current.labels).map(|(scores, &k)| scores[k]).sum();
            if total > best.0 {
                best = (total, current.labels.clone(), current.likelihood());
            }
            let labels: Vec<usize> = scores.rows().map(|scores| first_largest(scores.iter().copied())).collect();
            seen.push(current.labels.clone());
            if seen.contains(&labels)
                || cluster_count(&labels) < self.clusters.len()
                || members(&labels).iter().any(Vec::is_empty)
            {
                break;
            }
            later = Some(Self::reusing(self.points, labels, &current.clusters)?);
        }
        Ok((best.1, best.2))
    }
}

/// The value with this share of the others below it, interpolated. There must be at least one.
pub(super) fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    let place = share * (values.len() - 1) as f64;
    let (below, above) = (values[place as usize], values[place.ceil() as usize]);
    below + (above - below) * place.fract()
}
