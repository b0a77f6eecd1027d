//! What the later chapters ask of a job, beyond solving it.

use super::convert::{Js, from_js, to_js};
use super::job::{Job, drawing, unpack};
use crate::pipeline::Part;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Job {
    /// The σ that the search chooses.
    pub fn sigma(&self, packed: &[u8]) -> Js<Option<f64>> {
        Ok(self.job.chosen_sigma(&unpack(packed)?)?)
    }

    /// The working of a fixed method, after the edge between each of these pairs of points is cut if there is one,
    /// and otherwise added with this coefficient.
    pub fn edited(&self, pairs: &[usize], strength: f64) -> Js {
        let mut parts = self.job.work(0..self.job.parts())?;
        for &[i, j] in pairs.as_chunks().0.iter().filter(|[i, j]| i != j && *i.max(j) < self.job.count()) {
            let Ok([Part::Fit(one), Part::Fit(other)]) = parts.get_disjoint_mut([i, j]) else { continue };
            let is_there = one.coefficients.iter().any(|entry| entry.0 == j)
                || other.coefficients.iter().any(|entry| entry.0 == i);
            for (fit, partner) in [(one, j), (other, i)] {
                fit.coefficients.retain(|entry| entry.0 != partner);
                fit.coefficients.extend((!is_there).then_some((partner, strength)));
            }
        }
        drawing(&self.job.finish_with_working(parts, self.truth.as_deref())?, None)
    }

    /// The turns of `ordered` on labelled points.
    pub fn walk(&self, sigma: f64, epsilon: f64, mistake: bool) -> Js {
        let truth = self.truth.clone().unwrap_or_else(|| vec![0; self.job.count()]);
        to_js(&self.job.walk(&truth, sigma, epsilon, mistake))
    }

    /// The working behind labels and coefficients that were stored.
    pub fn restore(&self, labels: Vec<usize>, coefficients: JsValue) -> Js {
        drawing(&self.job.restore(&labels, &from_js(coefficients)?, self.truth.as_deref())?, None)
    }
}
