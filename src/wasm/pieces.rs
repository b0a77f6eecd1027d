//! The two halves of the method on their own, for the JavaScript API.

use super::source::Source;
use crate::base::js::{Js, object, to_js};
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::graph::Graph;
use crate::{regression, spectral};
use wasm_bindgen::prelude::*;

/// The weighted LASSO of a target on the source's points.
#[wasm_bindgen(js_name = weightedLasso)]
pub fn weighted_lasso(source: &Source, target: &[f64], lambda: f64, weights: Option<Vec<f64>>) -> Js<Vec<f64>> {
    Ok(regression::weighted_lasso(&source.points().as_points(), target, lambda, weights.as_deref())?)
}

/// The spectral cut of a graph whose edges are i, j and weight, end to end.
#[wasm_bindgen(js_name = spectralCut)]
pub fn spectral_cut(size: usize, edges: &[f64], clusters: Option<usize>, seed: u32) -> Js {
    let graph =
        Graph::from_edges(size, edges.as_chunks().0.iter().map(|&[i, j, weight]| (i as usize, j as usize, weight)))?;
    let cut = spectral::cluster(&graph, clusters, seed)?;
    let labels = by_first_appearance(&cut.labels);
    object([
        ("clusters", cluster_count(&labels).into()),
        ("labels", to_js(&labels)?),
        ("eigenvalues", to_js(&cut.eigenvalues)?),
        ("warnings", to_js(&cut.warnings)?),
    ])
}
