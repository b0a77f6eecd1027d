//! What a user can ask of the pipeline.

use super::Method;
use crate::base::error::{Result, fail};
use crate::base::parameters::{CLUSTERS, EPSILON, LAMBDA, NEIGHBOURS, PCA, SEED, SIGMA};
use crate::regression::Rule;
use serde::{Deserialize, Serialize};

/// The options of [`cluster`](crate::cluster). Later releases add fields, so end a literal
/// with `..Options::default()`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// The method. Without it, `Reweighted` if σ is given or to be chosen, and otherwise `Auto`.
    pub method: Option<Method>,
    /// The noise level σ, in the units of the prepared points. `Lasso`, `Omp` and `Tsc` do without it.
    pub sigma: Option<f64>,
    /// The constant ε of the weights.
    pub epsilon: f64,
    /// Choose σ without labels, in place of `sigma`.
    pub auto_sigma: bool,
    /// Choose ε without labels, in place of `epsilon`.
    pub auto_epsilon: bool,
    /// The penalty of `Lasso`.
    pub lambda: f64,
    /// The neighbours of `Tsc`, and the most of `Omp`. Without it 5, unless `Omp` has a σ to stop at.
    pub neighbours: Option<usize>,
    /// The number of clusters. Without it, the largest eigengap decides.
    pub clusters: Option<usize>,
    /// Whether to scale the points to unit length.
    pub normalize: bool,
    /// Project on this many leading singular directions first.
    pub pca: Option<usize>,
    /// Add a constant coordinate after PCA, which makes affine subspaces linear.
    pub affine: bool,
    /// The seed of k-means.
    pub seed: u32,
    /// Whether the result holds the coefficients of both steps and each λ.
    pub coefficients: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: None,
            sigma: None,
            epsilon: EPSILON.default,
            auto_sigma: false,
            auto_epsilon: false,
            lambda: LAMBDA.default,
            neighbours: None,
            clusters: None,
            normalize: true,
            pca: None,
            affine: false,
            seed: SEED.default as u32,
            coefficients: false,
        }
    }
}

impl Options {
    /// The method that these options select.
    pub fn chosen_method(&self) -> Method {
        self.method.unwrap_or(if self.sigma.is_some() || self.auto_sigma { Method::Reweighted } else { Method::Auto })
    }

    /// Whether the pipeline must first choose among candidates.
    pub fn searches(&self) -> bool {
        match self.chosen_method() {
            Method::Auto => true,
            Method::Reweighted | Method::Ordered => self.auto_sigma || self.auto_epsilon,
            Method::L1 | Method::TwoStep | Method::Omp => self.auto_sigma,
            Method::Lasso | Method::Tsc => false,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        EPSILON.check(self.epsilon)?;
        LAMBDA.check(self.lambda)?;
        self.sigma.map_or(Ok(()), |sigma| SIGMA.check(sigma))?;
        self.clusters.map_or(Ok(()), |clusters| CLUSTERS.check_count(clusters))?;
        self.pca.map_or(Ok(()), |rank| PCA.check_count(rank))?;
        self.neighbours.map_or(Ok(()), |neighbours| NEIGHBOURS.check_count(neighbours))
    }

    /// Checks every option, and returns the regression that they describe.
    ///
    /// # Errors
    /// If an option is out of range, the method lacks one that it needs, or the regression is still to be chosen.
    pub fn rule(&self) -> Result<Rule> {
        self.check()?;
        let neighbours = self.neighbours.unwrap_or(NEIGHBOURS.default as usize);
        Ok(match (self.chosen_method(), self.sigma) {
            (Method::Auto, _) => fail!("bad-option", "The method auto has no one rule. Run it with `cluster`."),
            (Method::Lasso, _) => Rule::Lasso { lambda: self.lambda },
            (Method::Tsc, _) => Rule::Tsc { neighbours },
            (Method::Omp, None) => Rule::Omp { neighbours, sigma: 0.0 },
            (Method::Omp, Some(sigma)) => Rule::Omp { neighbours: self.neighbours.unwrap_or(usize::MAX), sigma },
            (Method::L1, Some(sigma)) => Rule::L1 { sigma },
            (Method::TwoStep, Some(sigma)) => Rule::TwoStep { sigma, epsilon: None },
            (Method::Reweighted, Some(sigma)) => Rule::TwoStep { sigma, epsilon: Some(self.epsilon) },
            (Method::Ordered, Some(sigma)) => Rule::Ordered { sigma, epsilon: self.epsilon },
            (method, None) => fail!(
                "bad-option",
                "The method {} needs the noise level. Give sigma, as a number or as auto.",
                method.name()
            ),
        })
    }
}
