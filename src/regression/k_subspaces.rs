//! `k-subspaces`: k-means with subspaces in place of centres (Bradley and Mangasarian; Tseng).

use super::k_means::LocalMinimum;
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::principal::exact_principal;
use crate::base::linalg::{ascending, dot, first_largest};
use crate::base::random::Random;
use crate::base::running::Running;

const MOST_STEPS: usize = 100;

/// Some subspaces, with each point given to the nearest.
#[derive(Clone)]
pub(crate) struct Step {
    /// For each subspace an orthonormal basis, with one vector a row.
    pub(crate) bases: Vec<Points>,
    pub(crate) labels: Vec<usize>,
    /// Each point's squared distance from its subspace.
    residuals: Vec<f64>,
}

/// A local minimum of the sum of the squared distances from the points to their subspaces.
pub(crate) fn descend(
    points: &Points,
    clusters: usize,
    dim: usize,
    random: &mut Random,
    running: &Running,
) -> Result<LocalMinimum> {
    // A subspace that filled the space would fit every point.
    let dim = dim.min(points.dimension() - 1).max(1);
    let mut step = Step::start(points, clusters, dim, random)?;
    for _ in 0..MOST_STEPS {
        running.go_on()?;
        let Some(next) = step.next(points, dim)? else { break };
        step = next;
    }
    Ok(LocalMinimum { objective: step.objective(), labels: step.labels })
}

impl Step {
    pub(crate) fn new(points: &Points, bases: Vec<Points>) -> Self {
        let along = |basis: &Points| points.inner_products(basis).rows().map(|row| dot(row, row)).collect::<Vec<_>>();
        let energies: Vec<Vec<f64>> = bases.iter().map(along).collect();
        let labels: Vec<usize> =
            (0..points.count()).map(|i| first_largest(energies.iter().map(|own| own[i]))).collect();
        let residual = |(i, point): (usize, &[f64])| (dot(point, point) - energies[labels[i]][i]).max(0.0);
        Self { residuals: points.rows().enumerate().map(residual).collect(), bases, labels }
    }

    /// The sum of the squared distances from the points to their subspaces.
    pub(crate) fn objective(&self) -> f64 {
        self.residuals.iter().sum()
    }

    /// Fits each subspace to its points by PCA, and assigns the points again. Neither can raise the objective. There is no
    /// next step once it has stopped falling.
    pub(crate) fn next(&self, points: &Points, dim: usize) -> Result<Option<Self>> {
        let mut bases = self.bases.clone();
        for (basis, own) in bases.iter_mut().zip(members(&self.labels)).filter(|entry| !entry.1.is_empty()) {
            *basis = exact_principal(&points.select(&own), dim)?.directions;
        }
        let next = Self::new(points, bases);
        Ok((next.objective() < (1.0 - 1e-12) * self.objective()).then_some(next))
    }

    /// Each subspace starts through a point and those at the smallest angles to it. As in k-means++, the point is drawn in
    /// proportion to its squared distance from the subspaces so far.
    fn start(points: &Points, clusters: usize, dim: usize, random: &mut Random) -> Result<Self> {
        let energies: Vec<f64> = points.rows().map(|point| dot(point, point)).collect();
        let (mut bases, mut residuals) = (Vec::new(), energies.clone());
        for _ in 0..clusters {
            let drawn = points.row(random.in_proportion(&residuals));
            let far = |(point, energy): (&[f64], &f64)| -dot(point, drawn).abs() / (energy.sqrt() + 1e-300);
            let mut nearest = ascending(&points.rows().zip(&energies).map(far).collect::<Vec<_>>());
            nearest.truncate(2 * dim);
            let own = Self::new(points, vec![exact_principal(&points.select(&nearest), dim)?.directions]);
            residuals.iter_mut().zip(own.residuals).for_each(|(least, own)| *least = least.min(own));
            bases.extend(own.bases);
        }
        Ok(Self::new(points, bases))
    }
}
