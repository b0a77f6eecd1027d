//! What a user can ask of the pipeline.

use crate::Warning;
use crate::base::declared::{Declared, declare};
use crate::base::error::{Result, fail};
use crate::base::parameters::{CLUSTERS, EPSILON, LAMBDA, NEIGHBOURS, PCA, SEED, SIGMA};
use crate::regression::{Given, Method, Rule};
use serde::{Deserialize, Serialize};

declare! {
    /// The options of [`cluster`](crate::cluster). [`Method::takes`] says which methods use each. Later releases add
    /// fields, so end a literal with `..Options::default()`.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default)]
    pub struct Options {
        /// How each point chooses its neighbours. Without it, `reweighted` if σ is given, and otherwise `auto`.
        method: Option<Method> = None;
        /// The noise level σ, in the units of the prepared points. Step one leaves a residual of 2σ.
        sigma: Option<f64> = None, in SIGMA, or auto_sigma;
        /// The constant ε of the weights. The smaller it is, the more step two trusts step one.
        epsilon: f64 = EPSILON.default, in EPSILON, or auto_epsilon;
        /// The penalty λ on the coefficients. The larger it is, the fewer neighbours a point takes.
        lambda: f64 = LAMBDA.default, in LAMBDA;
        /// The most neighbours that a point takes. Without it, 5, unless `omp` has a σ to stop at.
        neighbours: Option<usize> = None, in NEIGHBOURS;
        /// The number of clusters. Without it, the number is estimated.
        clusters: Option<usize> = None, in CLUSTERS;
        /// Scale the points to unit length, after any PCA.
        normalize: bool = true;
        /// First project the points on this many leading singular directions, without centring them.
        pca: Option<usize> = None, in PCA;
        /// Add a constant coordinate, for subspaces that do not pass through the origin.
        affine: bool = false;
        /// The seed of the random choices, such as the starts of k-means.
        seed: u32 = SEED.default as u32, in SEED;
        /// Add the coefficients of both steps and each point's λ to the result.
        coefficients: bool = false;
    }
}

impl Options {
    /// The method that these options select.
    pub fn chosen_method(&self) -> Method {
        self.method.unwrap_or(if self.sigma.is_some() || self.auto_sigma { Method::Reweighted } else { Method::Auto })
    }

    /// Whether the pipeline must first choose among candidates.
    pub fn searches(&self) -> bool {
        let method = self.chosen_method();
        method == Method::Auto
            || self.auto_sigma && method.takes("sigma")
            || self.auto_epsilon && method.takes("epsilon")
    }

    /// Whether the points are scaled to unit length, as they always are for a method that does not take the option.
    pub(super) fn normalizes(&self) -> bool {
        self.normalize || !self.chosen_method().takes("normalize")
    }

    /// A warning for each option that was changed from its default, and has no effect on the method.
    pub(super) fn ignored(&self) -> Vec<Warning> {
        let method = self.chosen_method();
        let warning = |option: &str| {
            let others: Vec<_> = Method::taking(option).map(Method::name).collect();
            let message = format!(
                "The method {} ignores the option {option}. Leave it out, or choose a method that takes it: {}.",
                method.name(),
                others.join(", ")
            );
            Warning::new("ignored-option", message)
        };
        self.changed().into_iter().filter(|option| !method.takes(option)).map(warning).collect()
    }

    /// Checks every option, and returns the regression that they describe.
    ///
    /// # Errors
    /// If an option is out of range, the method lacks one that it needs, or the regression is still to be chosen.
    pub fn rule(&self) -> Result<Rule> {
        self.check_ranges()?;
        let method = self.chosen_method();
        if method == Method::Auto {
            fail!("bad-option", "The method auto has no one rule. Run it with `cluster`.");
        }
        let sigma = self.sigma.filter(|_| method.takes("sigma"));
        if sigma.is_none() && method.needs_sigma() {
            let name = method.name();
            fail!("bad-option", "The method {name} needs the noise level. Give sigma, as a number or as auto.");
        }
        // With a σ to stop at, the number of neighbours has no limit unless one is given.
        let neighbours = self.neighbours.unwrap_or(sigma.map_or(NEIGHBOURS.default as usize, |_| usize::MAX));
        let given = Given { sigma: sigma.unwrap_or(0.0), epsilon: self.epsilon, lambda: self.lambda, neighbours };
        Ok(Rule::new(method, given))
    }
}
