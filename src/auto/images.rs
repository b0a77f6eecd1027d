//! Images are clustered as pixels and as scattering features, and the two answers are compared.
//!
//! Lighting puts the images of one thing on a subspace of their pixels, and features then group them by the light. Shifts
//! put them on many small subspaces, and features see through that.

use super::constants::CONSTANTS;
use super::graphs::Graphs;
use super::report::Verdict;
use super::search::Cut;
use crate::Matrix;
use crate::base::error::Result;
use crate::base::matrix::all;
use crate::graph::Graph;
use crate::prepare::Scattering;
use crate::rounds::Rounds;
use std::sync::Arc;

pub(super) async fn with_features(rounds: &Rounds, graphs: &Arc<Graphs>, scattering: Scattering) -> Result<Graphs> {
    let blocks: Vec<Vec<usize>> = all(graphs.data.sample).chunks(128).map(<[usize]>::to_vec).collect();
    let features = rounds.share(blocks.len(), 0.4, graphs, move |graphs, k| {
        Ok(scattering.features(&graphs.data.points.dense(&blocks[k])))
    });
    let points = Matrix::single(features.await?.concat(), Scattering::FEATURES)?;
    Ok(Graphs::of(graphs.data.scattered(scattering, points)))
}

/// Each answer is worth the odds of its trust, over its mean conductance in the graphs of both. That of the pixels counts
/// only by the chance that they lie on subspaces.
pub(super) fn pixels_win(pixels: &Cut, features: &Cut) -> bool {
    let graphs = [pixels, features].map(|cut| Graph::from_coefficients(cut.links.iter()));
    let worth = |cut: &Cut| {
        let answer = &cut.levels[0];
        let conductance = graphs.iter().map(|graph| graph.conductance(&answer.labels)).sum::<f64>() / 2.0;
        // "No clusters" is worth what a middling split is.
        if cut.verdict == Verdict::None { 2.0 } else { answer.trust / (1.001 - answer.trust) / (conductance + 0.01) }
    };
    CONSTANTS.favour_of_pixels * pixels.chance * worth(pixels) > worth(features)
}
