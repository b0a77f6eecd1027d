//! The cheap rivals that the paper names: orthogonal matching pursuit and thresholding.

use super::active_set::ActiveSet;
use super::dictionary::Dictionary;
use super::homotopy::ROUNDING;
use super::{Sparse, sort_by_point};

/// Is told, for each choice, the coefficients before it and the |y_jᵀz| / ‖y_j‖ that a point had to beat.
pub(super) type Require<'a> = &'a mut dyn FnMut(&dyn Fn() -> Sparse, f64);

/// Adds the point most correlated with the residual and refits by least squares, until there are
/// `neighbours` or the residual is within `tau`. Among equals it takes the earlier point.
pub(super) fn matching_pursuit(
    dictionary: &dyn Dictionary,
    target: usize,
    neighbours: usize,
    tau: f64,
    require: Require,
) -> Sparse {
    let (target, lengths) = (dictionary.position(target), dictionary.lengths());
    let mut active = ActiveSet::new(dictionary, target);
    let mut scales: Vec<f64> = lengths.iter().map(|&x| if x > 0.0 { 1.0 / x } else { 0.0 }).collect();
    scales[target] = 0.0;
    let rounding = ROUNDING * lengths[target];
    let fitted = |active: &ActiveSet| {
        let mut solution = Vec::new();
        active.factor.solve(&mut solution);
        let members = active.members.iter().zip(solution).filter(|&(&j, [fit, _])| fit.abs() * lengths[j] > rounding);
        let mut coefficients: Sparse = members.map(|(&j, [fit, _])| (dictionary.point(j), fit)).collect();
        sort_by_point(&mut coefficients);
        coefficients
    };
    // Each round takes one point out of the running, which bounds the loop.
    while active.members.len() < neighbours && active.factor.least_squares_energy() > tau * tau * (1.0 + 1e-12) {
        let (mut best, mut j) = (rounding, target);
        for (k, score) in active.correlations.iter().zip(&scales).map(|(p, scale)| p.abs() * scale).enumerate() {
            if score > best || score == best && dictionary.point(k) < dictionary.point(j) && j != target {
                (best, j) = (score, k);
            }
        }
        if j == target && active.factor.least_squares_energy() <= 1e-14 * lengths[target] * lengths[target] {
            break;
        }
        require(&|| fitted(&active), best);
        if j == target {
            break;
        }
        scales[j] = 0.0;
        active.add(j, 0.0);
    }
    fitted(&active)
}

/// The cosines of the `neighbours` points with the largest |cosine|; among equals, the earlier.
pub(super) fn thresholding(dictionary: &dyn Dictionary, target: usize, neighbours: usize, require: Require) -> Sparse {
    let (target, lengths, mut products) = (dictionary.position(target), dictionary.lengths(), Vec::new());
    dictionary.append_column(target, &mut products);
    let mut cosines: Sparse = (0..products.len())
        .filter(|&j| j != target && products[j].abs() > ROUNDING * lengths[j] * lengths[target])
        .map(|j| (dictionary.point(j), products[j] / lengths[j] / lengths[target]))
        .collect();
    let mut least = ROUNDING;
    if cosines.len() >= neighbours {
        let order = |a: &(usize, f64), b: &(usize, f64)| b.1.abs().total_cmp(&a.1.abs()).then(a.0.cmp(&b.0));
        least = cosines.select_nth_unstable_by(neighbours - 1, order).1.1.abs();
        cosines.truncate(neighbours);
        cosines.shrink_to_fit();
    }
    require(&Vec::new, least * lengths[target]);
    sort_by_point(&mut cosines);
    cosines
}
