//! `lsr`: least squares regression (Lu and others). Every point uses all the others.

use super::Fit;
use crate::solver::Target;

/// c = argmin λ/2 ‖c‖² + ½‖y − Yc‖².
///
/// With H = (G + λI)⁻¹ for the Gram matrix G of all points, point i has c_j = −H_ij / H_ii. So one inverse serves all.
pub(super) fn fit(point: &Target, lambda: f64) -> Fit {
    let lambda = point.scaled(point.scaled(lambda));
    // This is λH, whose eigenvalues lie between 0 and 1 at any scale.
    let row = point.row_of(|energy| 1.0 / (1.0 + energy / lambda));
    let own = row[point.point()];
    Fit::dense(point.point(), row.iter().map(|entry| -entry / own))
}
