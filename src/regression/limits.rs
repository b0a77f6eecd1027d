//! What a method refuses, before it starts or as soon as a point shows it.

use super::{Fit, Method, Notes, Regressor, Rule};
use crate::base::error::{Result, fail};
use crate::base::linalg::dot;
use crate::solver::MOST_RIDGED;

/// The most points of a dense method. Its graph has an edge for every pair, at about 70 bytes each.
const MOST_DENSE: usize = if cfg!(target_arch = "wasm32") { 2500 } else { 5000 };

impl Rule {
    /// Whether every point uses every other.
    fn is_dense(&self) -> bool {
        let Self { method, given } = self;
        matches!(method, Method::Lsr | Method::Lrr) || *method == Method::Ensc && given.l1_ratio == 0.0
    }

    /// Refuses a number of points that the method cannot take, or that its graph cannot if that `links_all`.
    pub(crate) fn admit_count(&self, count: usize, links_all: bool) -> Result<()> {
        if (self.is_dense() || links_all) && count > MOST_DENSE {
            fail!(
                "too-large",
                "Here {} links every pair of points, so it takes at most {MOST_DENSE} of them, and there are {count}. Use \
                 a sample, or a sparse method such as ensc with an l1_ratio of 0.9.",
                self.method.name()
            );
        }
        Ok(())
    }

    /// Refuses points that the method cannot solve exactly.
    pub(crate) fn admit(&self, regressor: &Regressor) -> Result<()> {
        let Self { method, given } = self;
        let values = regressor.points().values();
        if !self.is_dense() {
            return Ok(());
        }
        self.admit_count(regressor.points().count(), true)?;
        let least = 1e-12 * dot(values, values) * regressor.unit() * regressor.unit();
        if *method != Method::Lrr && given.lambda <= least {
            fail!(
                "bad-option",
                "So small a λ would be lost in rounding. Give {} more than {least:.0e}.",
                method.name()
            );
        }
        regressor.solver.decompose()
    }

    /// The error for the first of these fits that has no result.
    pub(crate) fn check(&self, fits: &[Fit]) -> Result<()> {
        let Some(fit) = fits.iter().find(|fit| fit.notes.is_fatal()) else { return Ok(()) };
        if let Some(own) = self.given.own.as_ref().filter(|_| fit.notes.0 & Notes::BAD_WEIGHT != 0) {
            own.weights(&fit.coefficients, self.given.epsilon)?;
        }
        fail!(
            "too-large",
            "A point takes {MOST_RIDGED} neighbours or more, which is the limit of ensc. Raise l1_ratio or λ, remove points \
             that repeat others, or use lsr."
        )
    }
}
