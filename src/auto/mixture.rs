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
use libm::log;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The noise floors f that are tried: 1, 10^-½, …, 10⁻¹⁰.
const FLOORS: usize = 21;
const MAX_ROUNDS: usize = 10;
/// Added to a margin, so that differences between tiny ones mean little.
const THIN: f64 = 0.1;

/// Unit points, on which partitions are judged.
pub(crate) struct Ground {
    pub(super) points: Points,
    /// The same, with a row for each coordinate.
    columns: Points,
    as_one: OnceLock<Result<f64>>,
    /// Many graphs give the same cut, which is judged once.
    judged: Mutex<Vec<Arc<Judgement>>>,
}

/// What the mixture of a partition says of it.
pub(super) struct Judgement {
    labels: Vec<usize>,
    /// The mean log likelihood of a point, for each dimension.
    pub(super) likelihood: f64,
    /// Each point's log density in its own cluster.
    pub(super) densities: Vec<f64>,
    /// For each point the next best cluster, and its own one's lead over that in log posterior, for each dimension.
    pub(super) leads: Vec<(usize, f64)>,
}

impl Judgement {
    /// The mean over the clusters, small and large alike, of the logarithm of the lead of the points at their edge.
    pub(super) fn margin(&self) -> f64 {
        let edge =
            |own: &Vec<usize>| quantile(own.iter().map(|&i| self.leads[i].1.max(0.0)), CONSTANTS.margin_quantile);
        let clusters = members(&self.labels);
        clusters.iter().map(|own| log(edge(own) + THIN)).sum::<f64>() / clusters.len() as f64
    }
}

impl Ground {
    pub(crate) fn new(points: Points) -> Self {
        Self { columns: points.transposed(), points, as_one: OnceLock::new(), judged: Mutex::default() }
    }

    /// The labels must be numbered without gaps.
    pub(super) fn judge(&self, labels: &[usize]) -> Result<Arc<Judgement>> {
        let known = || self.judged.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(earlier) = known().iter().find(|own| own.labels == labels) {
            return Ok(Arc::clone(earlier));
        }
        let mixture = Mixture::new(self, labels)?;
        let judgement = Arc::new(Judgement {
            labels: labels.to_vec(),
            likelihood: mixture.likelihood(),
            leads: mixture.leads(),
            densities: mixture.densities,
        });
        known().push(Arc::clone(&judgement));
        Ok(judgement)
    }

    /// The likelihood of one cluster.
    pub(super) fn likelihood_as_one(&self) -> Result<f64> {
        self.as_one.get_or_init(|| self.likelihood(&vec![0; self.points.count()])).clone()
    }

    /// The likelihood of a partition.
    pub(crate) fn likelihood(&self, labels: &[usize]) -> Result<f64> {
        Ok(Mixture::new(self, labels)?.likelihood())
    }
}

struct Cluster {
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
    fn new(ground: &Ground, members: Vec<usize>) -> Result<Self> {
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
            true => self.directions.times(&ground.points.select(&self.members).times(&ground.columns)),
            false => self.directions.times(&ground.columns),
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
struct Mixture<'a> {
    ground: &'a Ground,
    labels: &'a [usize],
    clusters: Vec<Cluster>,
    floor: usize,
    densities: Vec<f64>,
}

impl<'a> Mixture<'a> {
    /// The floor is the one with the highest likelihood.
    fn new(ground: &'a Ground, labels: &'a [usize]) -> Result<Self> {
        let clusters = members(labels).into_iter().map(|own| Cluster::new(ground, own)).collect::<Result<Vec<_>>>()?;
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

    /// The logarithm of the share of the points that a cluster of this size has.
    fn log_prior(&self, size: usize) -> f64 {
        log(size.max(1) as f64 / self.labels.len() as f64)
    }

    /// A point's log posterior in its own cluster, up to a constant.
    fn own(&self, i: usize) -> f64 {
        self.densities[i] + self.log_prior(self.clusters[self.labels[i]].members.len() - 1)
    }

    fn likelihood(&self) -> f64 {
        (0..self.labels.len()).map(|i| self.own(i)).sum::<f64>() / self.ground.points.values().len() as f64
    }

    fn leads(&self) -> Vec<(usize, f64)> {
        let mut rivals = vec![None::<(usize, f64)>; self.labels.len()];
        for (k, cluster) in self.clusters.iter().enumerate() {
            // A cluster too small to model has the uniform density here.
            let (size, prior) = (cluster.members.len(), self.log_prior(cluster.members.len()));
            for (i, density) in cluster.strangers(self.ground, self.floor).into_iter().enumerate() {
                let posterior = if size < 2 { 0.0 } else { density + prior };
                if self.labels[i] != k && rivals[i].is_none_or(|best| best.1 < posterior) {
                    rivals[i] = Some((k, posterior));
                }
            }
        }
        let dimension = self.ground.points.dimension() as f64;
        let rivals = rivals.into_iter().map(Option::unwrap_or_default).enumerate();
        rivals.map(|(i, (k, posterior))| (k, (self.own(i) - posterior) / dimension)).collect()
    }
}

/// Moves each point that another subspace fits clearly better, again and again, as long as no cluster is emptied.
pub(super) fn refined(ground: &Ground, mut labels: Vec<usize>) -> Result<Vec<usize>> {
    for _ in 0..MAX_ROUNDS {
        let better =
            |(&own, &(rival, lead)): (&usize, &(usize, f64))| if lead < -CONSTANTS.overrule { rival } else { own };
        let moved: Vec<usize> = labels.iter().zip(&ground.judge(&labels)?.leads).map(better).collect();
        if moved == labels || members(&moved).iter().filter(|own| !own.is_empty()).count() < cluster_count(&labels) {
            break;
        }
        labels = moved;
    }
    Ok(labels)
}
