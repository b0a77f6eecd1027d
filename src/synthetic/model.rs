//! The paper's synthetic model (Assumptions 1 and 2, Section IV).

use crate::base::declared::declare;
use crate::base::error::{Result, fail};
use crate::base::linalg::{add_scaled, length, normalize, orthonormalize};
use crate::base::parameters::{AFFINITY, AMBIENT, DENSITY, DIM, SEED, SIGMA, SUBSPACES};
use crate::base::random::{Random, Stream};
use crate::{Points, Warning};
use serde::{Deserialize, Serialize};

/// The most values that a model may ask for: 800 MB.
pub(super) const MAX_VALUES: f64 = 1e8;
/// Drawing k orthonormal vectors in Rⁿ takes k²n operations; this many take some seconds.
const MAX_WORK: f64 = 2e10;

declare! {
    /// A union of subspaces with noise. Later releases add fields, so end a literal with `..Model::default()`.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default)]
    pub struct Model {
        /// The number of subspaces L.
        subspaces: usize = SUBSPACES.default as usize, in SUBSPACES;
        /// The dimension d of each subspace.
        dim: usize = DIM.default as usize, in DIM;
        /// One dimension for each subspace, in place of `subspaces` and `dim`. With `ambient` 3, the list 2,1,1 is a
        /// plane and two lines in space.
        dims: Option<Vec<usize>> = None;
        /// The ambient dimension n, which is the number of coordinates of a point.
        ambient: usize = AMBIENT.default as usize, in AMBIENT;
        /// The points of a subspace for each of its dimensions. The product with d is rounded.
        density: f64 = DENSITY.default, in DENSITY;
        /// The affinity ρ of every pair of subspaces, from 0 (orthogonal) to 1 (equal). It needs n ≥ L·d; below that
        /// the subspaces are random.
        affinity: f64 = AFFINITY.default, in AFFINITY;
        /// The noise level σ. The noise is N(0, σ²/n · I), added to signals of unit length.
        sigma: f64 = SIGMA.default, in SIGMA;
        /// The same seed gives the same data everywhere. With it fixed, σ and ρ move the same points smoothly.
        seed: u32 = SEED.default as u32, in SEED;
    }
}

/// One draw from a [`Model`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// Signal plus noise, subspace after subspace. The sum is not normalised.
    pub points: Points,
    /// The subspace of each point.
    pub labels: Vec<usize>,
    /// For each subspace, an orthonormal basis with one vector a row.
    pub bases: Vec<Points>,
    /// Remarks on the draw.
    pub warnings: Vec<Warning>,
}

impl Model {
    /// The dimension of each subspace.
    pub fn dimensions(&self) -> Vec<usize> {
        self.dims.clone().unwrap_or_else(|| vec![self.dim; self.subspaces])
    }

    /// The number of points in each subspace.
    pub fn sizes(&self) -> Vec<usize> {
        self.dimensions().iter().map(|&dim| (self.density * dim as f64).round() as usize).collect()
    }

    /// Checks every field.
    ///
    /// # Errors
    /// If one is out of range, a subspace does not fit the space, or the data would be too large.
    pub fn check(&self) -> Result<()> {
        // With `dims` given, `subspaces` and `dim` mean nothing, and any value of theirs will do.
        let (subspaces, dim) = self.dims.as_ref().map_or((self.subspaces, self.dim), |dims| (dims.len(), 1));
        Self { subspaces, dim, ..self.clone() }.check_ranges()?;
        let dimensions = self.dimensions();
        for &dim in &dimensions {
            DIM.check_count(dim)?;
            if dim > self.ambient {
                fail!(
                    "bad-option",
                    "A subspace of dimension {dim} does not fit in {} dimensions. Lower dim or raise ambient.",
                    self.ambient
                );
            }
        }
        let count: f64 = self.sizes().iter().map(|&size| size as f64).sum();
        // For equal affinities we draw as many orthonormal vectors for each subspace as the largest one needs.
        let frame = dimensions.len() * dimensions.iter().max().unwrap_or(&0);
        let vectors =
            if frame <= self.ambient { frame } else { dimensions.iter().sum::<usize>().min(self.ambient) } as f64;
        if count * self.ambient as f64 > MAX_VALUES || vectors * vectors * self.ambient as f64 > MAX_WORK {
            fail!(
                "too-large",
                "{count} points in {} dimensions are too many to generate. Lower density, dim or ambient.",
                self.ambient
            );
        }
        Ok(())
    }
}

/// Draws data. A seed gives the same bits on every platform and in every release.
///
/// # Errors
/// As [`Model::check`].
pub fn generate(model: &Model) -> Result<Sample> {
    model.check()?;
    let (dimensions, sizes) = (model.dimensions(), model.sizes());
    let mut random = Random::new(model.seed, Stream::Subspaces);
    let needed = dimensions.len() * dimensions.iter().max().unwrap_or(&0);
    let mut warnings = Vec::new();
    let bases = if model.ambient >= needed {
        equal_affinity(&dimensions, model.affinity, &random_frame(needed, model.ambient, &mut random))
    } else {
        let bases: Vec<_> = dimensions.iter().map(|&dim| random_frame(dim, model.ambient, &mut random)).collect();
        warnings.push(measured_affinities(&bases, needed));
        bases
    };

    let labels: Vec<usize> = sizes.iter().enumerate().flat_map(|(k, &size)| vec![k; size]).collect();
    let mut points = Points::zeros(labels.len(), model.ambient);
    let mut signals = Random::new(model.seed, Stream::Signals);
    let mut noise = Random::new(model.seed, Stream::Noise);
    for (point, &label) in points.rows_mut().zip(&labels) {
        noise.fill_normal(point);
        crate::base::linalg::scale(point, model.sigma / (model.ambient as f64).sqrt());
        let mut coordinates = vec![0.0; dimensions[label]];
        signals.fill_normal(&mut coordinates);
        normalize(&mut coordinates);
        for (&coordinate, vector) in coordinates.iter().zip(bases[label].rows()) {
            add_scaled(point, coordinate, vector);
        }
    }
    Ok(Sample { points, labels, bases, warnings })
}

/// ‖UᵀV‖_F / √min(d_U, d_V), for two orthonormal bases (the paper's footnote 8).
pub fn affinity(first: &Points, second: &Points) -> f64 {
    length(first.inner_products(second).values()) / (first.count().min(second.count()) as f64).sqrt()
}

/// Orthonormal vectors in a uniformly random orientation.
fn random_frame(count: usize, ambient: usize, random: &mut Random) -> Points {
    let mut frame = Points::zeros(count, ambient);
    random.fill_normal(frame.values_mut());
    orthonormalize(&mut frame);
    frame
}

/// Builds bases with UᵢᵀUⱼ = ρI for every pair, so that all affinities are ρ. The orthonormal frame is multiplied by C
/// ⊗ I_d, where C is the Cholesky factor of (1−ρ)I + ρ11ᵀ. Each column of C is constant below the diagonal, so one
/// running sum does the multiplication.
fn equal_affinity(dimensions: &[usize], affinity: f64, frame: &Points) -> Vec<Points> {
    let block = frame.count() / dimensions.len();
    let mut shared = Points::zeros(block, frame.dimension());
    let mut used: f64 = 0.0;
    let mut bases = Vec::new();
    for (k, &dim) in dimensions.iter().enumerate() {
        let diagonal = (1.0 - used).max(0.0).sqrt();
        let below = if diagonal > 0.0 { (affinity - used) / diagonal } else { 0.0 };
        let own = frame.select(&(k * block..(k + 1) * block).collect::<Vec<_>>());
        bases.push(Points::from_fn(dim, frame.dimension(), |i, j| shared.row(i)[j] + diagonal * own.row(i)[j]));
        add_scaled(shared.values_mut(), below, own.values());
        used += below * below;
    }
    bases
}

fn measured_affinities(bases: &[Points], needed: usize) -> Warning {
    // The first pairs show the range well enough, and all pairs of many subspaces would take long.
    let bases = &bases[..bases.len().min(20)];
    let pairs = bases.iter().enumerate().flat_map(|(k, a)| bases[..k].iter().map(move |b| affinity(a, b)));
    let (least, most) = pairs.fold((1.0f64, 0.0f64), |(least, most), x| (least.min(x), most.max(x)));
    Warning::new(
        "random-subspaces",
        format!(
            "Equal affinity needs an ambient dimension of at least {needed}, so these subspaces are random. \
             Their measured affinities run from {least:.2} to {most:.2}."
        ),
    )
}
