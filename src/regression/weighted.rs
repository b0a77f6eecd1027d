//! The weighted LASSO on its own, for those who build a method of their own from it.

use super::Regressor;
use super::own_rule::relative;
use crate::Points;
use crate::base::error::{Result, fail};
use crate::base::linalg::{binade, largest_magnitude};
use crate::base::parameters::LAMBDA;

/// c = argmin λ Σ w_j |c_j| + ½‖y − Σ c_j y_j‖², where y is the `target` and the y_j are the rows of the `dictionary`.
///
/// The solution is exact, and has one coefficient for each row. Without `weights`, each is 1.
///
/// ```
/// use subspace_lab::{Points, regression::weighted_lasso};
///
/// let axes = Points::from_rows(&[[1.0, 0.0], [0.0, 1.0]])?;
/// assert_eq!(weighted_lasso(&axes, &[3.0, 3.0], 1.0, Some(&[1.0, 4.0]))?, [2.0, 0.0]);
/// # Ok::<(), subspace_lab::Error>(())
/// ```
///
/// # Errors
/// If the sizes do not match, or λ or a weight is negative or not finite.
pub fn weighted_lasso(dictionary: &Points, target: &[f64], lambda: f64, weights: Option<&[f64]>) -> Result<Vec<f64>> {
    let (count, dimension) = (dictionary.count(), dictionary.dimension());
    LAMBDA.check(lambda)?;
    if target.len() != dimension {
        fail!("ragged-input", "The target has {} values and the rows have {dimension}. Give as many.", target.len());
    }
    let weights = weights.map_or_else(|| vec![1.0; count], <[f64]>::to_vec);
    if weights.len() != count {
        fail!("bad-option", "There are {} weights for {count} rows. Give one for each.", weights.len());
    }
    if let Some(j) = weights.iter().position(|weight| !(0.0..f64::INFINITY).contains(weight)) {
        fail!("bad-option", "Weight {} is {}. Give a finite number of at least 0.", j + 1, weights[j]);
    }
    let mut points = Points::new([dictionary.values(), target].concat(), dimension)?;
    let unit = binade(largest_magnitude(points.values()));
    points.values_mut().iter_mut().for_each(|value| *value /= unit);
    let usual = largest_magnitude(&weights);
    let others = weights.into_iter().enumerate().filter(|entry| entry.1 != usual).collect();
    let fit = Regressor::new(points, unit).lasso(count, lambda * usual, &relative(usual, others));
    let mut coefficients = vec![0.0; count];
    fit.coefficients.into_iter().for_each(|(j, value)| coefficients[j] = value);
    Ok(coefficients)
}
