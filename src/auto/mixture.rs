//! A mixture of subspaces as a likelihood, and refinement of labels under it.
//!
//! Cluster k is an angular central Gaussian (Tyler) with Σ_k = Σ yyᵀ + n_k f/D · I. A unit point has
//! the log density −½ log det Σ_k − (D/2) log(yᵀΣ_k⁻¹y) above the uniform one. Each point is left out
//! of its own cluster, by a rank-one downdate, so a partition cannot gain by overfitting.

use super::constants::CONSTANTS;
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::{cluster_count, members};
use crate::base::linalg::principal::{NEGLIGIBLE, scatter};
use crate::base::linalg::{dot, first_largest, quantile, scale, tridiagonal};
use crate::graph::Graph;
use libm::log;
use std::rc::Rc;
use std::sync::OnceLock;

/// The noise floors f that are tried: 1, 10^-½, …, 10⁻¹⁰.
const FLOORS: usize = 21;
const MAX_ROUNDS: usize = 10;
/// A cluster that no neighbour votes for counts as having this share, so the model can overrule the graph.
const LEAST_VOTE: f64 = 0.05;
/// The score of a cluster that has too few points to model.
const HOPELESS: f64 = -1e9;
/// Added to a margin, so that differences between tiny ones mean little.
const THIN: f64 = 0.1;
/// Up to this many points, all inner products are kept (50 MB).
const MOST_KEPT: usize = 2500;

/// Unit points, on which partitions are judged.
pub(super) struct Ground {
    pub(super) points: Points,
    gram: OnceLock<Points>,
    as_one: OnceLock<Result<f64>>,
}

impl Ground {
    pub(super) fn new(points: Points) -> Self {
        Self { points, gram: OnceLock::new(), as_one: OnceLock::new() }
    }

    /// The inner products of some points with all, a row for each of the former.
    fn products(&self, chosen: &[usize]) -> Points {
        if self.points.count() > MOST_KEPT {
            return self.points.select(chosen).inner_products(&self.points);
        }
        self.gram.get_or_init(|| self.points.gram()).select(chosen)
    }

    /// The likelihood of one cluster.
    pub(super) fn likelihood_as_one(&self) -> Result<f64> {
        self.as_one.get_or_init(|| self.likelihood(&vec![0; self.points.count()])).clone()
    }

    /// The likelihood of a partition.
    pub(super) fn likelihood(&self, labels: &[usize]) -> Result<f64> {
        Ok(Mixture::new(self, labels.to_vec())?.likelihood())
    }
}

pub(super) struct Cluster {
    members: Vec<usize>,
    dimension: usize,
    energies: Vec<f64>,
    /// One direction a row. With fewer members than dimensions, it is given as a combination of the members.
    directions: Points,
    /// The members' log densities, a row for each noise floor.
    own: Points,
}

/// A cluster at one noise floor.
struct Density {
    /// The inverse of each eigenvalue of Σ, and of those of the directions that the cluster lacks.
    inverses: Vec<f64>,
    rest: f64,
    log_determinant: f64,
    half_dimension: f64,
}

impl Cluster {
    pub(super) fn new(ground: &Ground, members: Vec<usize>) -> Result<Self> {
        let points = ground.points.select(&members);
        let (count, dimension) = (points.count(), points.dimension());
        let is_small = count < dimension;
        let eigen = tridiagonal::leading(if is_small { points.gram() } else { scatter(&points) }, usize::MAX)?;
        let least = NEGLIGIBLE * eigen.values[0];
        let energies: Vec<f64> = eigen.values.iter().map(|&value| if value > least { value } else { 0.0 }).collect();
        let mut directions = eigen.vectors;
        let mut shares = if is_small { directions.transposed() } else { points.inner_products(&directions) };
        let share = |x: f64, energy: f64| x * (x * if is_small { energy } else { 1.0 });
        for row in shares.rows_mut() {
            row.iter_mut().zip(&energies).for_each(|(x, &energy)| *x = share(*x, energy));
        }
        for (direction, &energy) in directions.rows_mut().zip(&energies).filter(|_| is_small) {
            scale(direction, if energy > 0.0 { 1.0 / energy.sqrt() } else { 0.0 });
        }
        let mut cluster = Self { members, dimension, energies, directions, own: Points::zeros(FLOORS, count) };
        let inside: Vec<f64> = shares.rows().map(|shares| shares.iter().sum()).collect();
        for floor in (0..FLOORS).filter(|_| count > 1) {
            let density = cluster.density(floor);
            for (i, own) in cluster.own.row_mut(floor).iter_mut().enumerate() {
                *own = density.at(dot(shares.row(i), &density.inverses), inside[i], true);
            }
        }
        Ok(cluster)
    }

    fn density(&self, floor: usize) -> Density {
        let dimension = self.dimension as f64;
        let noise = libm::pow(10.0, -0.5 * floor as f64) * self.members.len() as f64 / dimension;
        let logs: f64 = self.energies.iter().map(|energy| log(energy + noise)).sum();
        Density {
            inverses: self.energies.iter().map(|energy| 1.0 / (energy + noise)).collect(),
            rest: 1.0 / noise,
            log_determinant: logs + (dimension - self.energies.len() as f64) * log(noise),
            half_dimension: dimension / 2.0,
        }
    }

    /// Every point's log density as a stranger to this cluster.
    fn strangers(&self, ground: &Ground, floor: usize) -> Vec<f64> {
        let coordinates = match self.members.len() < self.dimension {
            true => self.directions.times(&ground.products(&self.members)),
            false => ground.points.inner_products(&self.directions).transposed(),
        };
        let (density, mut sums) = (self.density(floor), vec![(0.0, 0.0); ground.points.count()]);
        for (along, inverse) in coordinates.rows().zip(&density.inverses) {
            sums.iter_mut().zip(along).for_each(|(sum, x)| *sum = (sum.0 + x * x * inverse, sum.1 + x * x));
        }
        sums.into_iter().map(|(form, inside)| density.at(form, inside, false)).collect()
    }
}

impl Density {
    /// `form` is the part of yᵀΣ⁻¹y along the cluster's directions, and `inside` that of yᵀy.
    fn at(&self, form: f64, inside: f64, is_member: bool) -> f64 {
        let form = form + (1.0 - inside).max(0.0) * self.rest;
        let left = if is_member { (1.0 - form).max(1e-12) } else { 1.0 };
        -0.5 * (self.log_determinant + if is_member { log(left) } else { 0.0 }) - self.half_dimension * log(form / left)
    }
}

/// The mixture that a partition defines.
pub(super) struct Mixture<'a> {
    ground: &'a Ground,
    pub(super) labels: Vec<usize>,
    clusters: Vec<Rc<Cluster>>,
    floor: usize,
    /// Each point's log density in its own cluster.
    pub(super) densities: Vec<f64>,
}

/// A mixture with every point's log density in every cluster, which costs far more.
pub(super) struct Rivals<'a> {
    pub(super) mixture: Mixture<'a>,
    strangers: Vec<Vec<f64>>,
}

impl<'a> Mixture<'a> {
    /// The labels must be numbered without gaps. The floor is the one with the highest likelihood.
    pub(super) fn new(ground: &'a Ground, labels: Vec<usize>) -> Result<Self> {
        Self::reusing(ground, labels, &[])
    }

    /// Another partition of the same points. Clusters that stay as they are, are not fitted again.
    pub(super) fn relabelled(&self, labels: Vec<usize>) -> Result<Self> {
        Self::reusing(self.ground, labels, &self.clusters)
    }

    fn reusing(ground: &'a Ground, labels: Vec<usize>, known: &[Rc<Cluster>]) -> Result<Self> {
        let cluster = |members: Vec<usize>| match known.iter().find(|cluster| cluster.members == members) {
            Some(cluster) => Ok(Rc::clone(cluster)),
            None => Cluster::new(ground, members).map(Rc::new),
        };
        let clusters = members(&labels).into_iter().map(cluster).collect::<Result<Vec<_>>>()?;
        let at_floor = |floor: usize| {
            let mut densities = vec![0.0; labels.len()];
            for cluster in &clusters {
                cluster.members.iter().zip(cluster.own.row(floor)).for_each(|(&i, &density)| densities[i] = density);
            }
            densities
        };
        let floor = first_largest((0..FLOORS).map(|floor| at_floor(floor).iter().sum()));
        Ok(Self { ground, floor, densities: at_floor(floor), labels, clusters })
    }

    fn log_prior(&self, cluster: usize, is_member: bool) -> f64 {
        log((self.clusters[cluster].members.len() - usize::from(is_member)).max(1) as f64 / self.labels.len() as f64)
    }

    pub(super) fn dimension(&self) -> f64 {
        self.ground.points.dimension() as f64
    }

    /// The mean log likelihood of a point, for each dimension.
    pub(super) fn likelihood(&self) -> f64 {
        let priors: Vec<f64> = (0..self.clusters.len()).map(|k| self.log_prior(k, true)).collect();
        let sum: f64 = self.densities.iter().zip(&self.labels).map(|(density, &k)| density + priors[k]).sum();
        sum / self.labels.len() as f64 / self.dimension()
    }

    /// What an `earlier` state knows of a cluster that has not changed is taken over.
    pub(super) fn with_rivals(self, earlier: Option<&Rivals>) -> Rivals<'a> {
        let of_cluster = |(k, cluster): (usize, &Rc<Cluster>)| match earlier {
            Some(Rivals { mixture, strangers })
                if mixture.floor == self.floor && Rc::ptr_eq(&mixture.clusters[k], cluster) =>
            {
                strangers[k].clone()
            }
            _ => cluster.strangers(self.ground, self.floor),
        };
        Rivals { strangers: self.clusters.iter().enumerate().map(of_cluster).collect(), mixture: self }
    }
}

impl Rivals<'_> {
    /// Each point's log posterior for each cluster, up to a constant. `unmodelled` stands for a cluster of a
    /// single other point.
    pub(super) fn posteriors(&self, unmodelled: f64) -> Points {
        let mixture = &self.mixture;
        let priors: Vec<_> =
            (0..self.strangers.len()).map(|k| [false, true].map(|own| mixture.log_prior(k, own))).collect();
        Points::from_fn(mixture.labels.len(), priors.len(), |i, k| {
            match (mixture.labels[i] == k, mixture.clusters[k].members.len()) {
                (true, _) => mixture.densities[i] + priors[k][1],
                (false, 0..2) => unmodelled,
                (false, _) => self.strangers[k][i] + priors[k][0],
            }
        })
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
            log(quantile(cluster.members.iter().map(of_point), CONSTANTS.margin_quantile) / self.mixture.dimension()
                + THIN)
        };
        self.mixture.clusters.iter().enumerate().map(of_cluster).sum::<f64>() / self.strangers.len() as f64
    }

    /// The posteriors with the votes of each point's neighbours as a prior.
    pub(super) fn scores(&self, graph: &Graph) -> Points {
        let (mut scores, mut votes) = (self.posteriors(HOPELESS), vec![0.0; self.strangers.len()]);
        let (weight, unvoted) = (CONSTANTS.vote * self.mixture.dimension(), log(LEAST_VOTE));
        for (i, scores) in scores.rows_mut().enumerate() {
            votes.fill(0.0);
            graph.neighbours(i).iter().for_each(|&(j, weight)| votes[self.mixture.labels[j]] += weight);
            let total = votes.iter().sum::<f64>();
            for (score, &vote) in scores.iter_mut().zip(&votes) {
                *score += weight * if vote > 0.0 { log(vote / total + LEAST_VOTE) } else { unvoted };
            }
        }
        scores
    }

    /// Moves every point to its best cluster, again and again. It returns the labels that scored
    /// best on the way, so reaching the bound on rounds loses nothing.
    pub(super) fn refine(&self, graph: &Graph) -> Result<Vec<usize>> {
        let mut best = (f64::NEG_INFINITY, self.mixture.labels.clone());
        let (mut later, mut seen) = (None, Vec::new());
        for _ in 0..MAX_ROUNDS {
            let current: &Rivals = later.as_ref().unwrap_or(self);
            let (scores, mixture) = (current.scores(graph), &current.mixture);
            let total: f64 = scores.rows().zip(&mixture.labels).map(|(scores, &k)| scores[k]).sum();
            if total > best.0 {
                best = (total, mixture.labels.clone());
            }
            let labels: Vec<usize> = scores.rows().map(|scores| first_largest(scores.iter().copied())).collect();
            seen.push(mixture.labels.clone());
            if seen.contains(&labels)
                || cluster_count(&labels) < self.strangers.len()
                || members(&labels).iter().any(Vec::is_empty)
            {
                break;
            }
            later = Some(mixture.relabelled(labels)?.with_rivals(Some(current)));
        }
        Ok(best.1)
    }
}
