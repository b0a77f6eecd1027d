//! The cheap rivals that the paper names: orthogonal matching pursuit and thresholding.

use super::Sparse;
use super::active_set::ActiveSet;
use super::dictionary::Dictionary;
use super::homotopy::ROUNDING;
use crate::linalg::first_largest;

/// Adds the point most correlated with the residual and refits by least squares, until there are
/// `neighbours` or the residual is within `tau`.
pub(super) fn matching_pursuit(dictionary: &Dictionary, target: usize, neighbours: usize, tau: f64) -> Sparse {
    let mut active = ActiveSet::new(dictionary, target);
    let mut scales: Vec<f64> = dictionary.lengths.iter().map(|&x| if x > 0.0 { 1.0 / x } else { 0.0 }).collect();
    scales[target] = 0.0;
    // Each round takes one point out of the running, which bounds the loop.
    while active.members.len() < neighbours && active.least_squares_energy() > tau * tau * (1.0 + 1e-12) {
        let j = first_largest(active.correlations.iter().zip(&scales).map(|(p, scale)| p.abs() * scale));
        if active.correlations[j].abs() * std::mem::take(&mut scales[j]) <= ROUNDING * dictionary.lengths[target] {
            break;
        }
        active.add(j, 0.0);
    }
    let mut coefficients: Sparse = active.members.iter().zip(active.solve()).map(|(&j, [fit, _])| (j, fit)).collect();
    coefficients.retain(|&(j, value)| value.abs() * dictionary.lengths[j] > ROUNDING * dictionary.lengths[target]);
    coefficients.sort_unstable_by_key(|entry| entry.0);
    coefficients
}

/// The cosines of the `neighbours` points with the largest |cosine|; among equals, the earlier.
pub(super) fn thresholding(dictionary: &Dictionary, target: usize, neighbours: usize) -> Sparse {
    let mut products = Vec::new();
    dictionary.append_column(target, &mut products);
    let lengths = &dictionary.lengths;
    let mut cosines: Sparse = (0..products.len())
        .filter(|&j| j != target && products[j].abs() > ROUNDING * lengths[j] * lengths[target])
        .map(|j| (j, products[j] / lengths[j] / lengths[target]))
        .collect();
    if cosines.len() > neighbours {
        cosines.select_nth_unstable_by(neighbours, |a, b| b.1.abs().total_cmp(&a.1.abs()).then(a.0.cmp(&b.0)));
        cosines.truncate(neighbours);
        cosines.shrink_to_fit();
    }
    cosines.sort_unstable_by_key(|entry| entry.0);
    cosines
}
