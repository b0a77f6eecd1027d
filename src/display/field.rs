//! The figures of the chapters `methods` and `damage` that are not simply results.

use crate::base::error::Result;
use crate::base::linalg::principal::principal;
use crate::base::linalg::{add_scaled, binade, dot, largest_magnitude, length, squared_distance, to_unit_length};
use crate::metrics::ccr;
use crate::regression::k_subspaces::Step;
use crate::regression::{Formula, Regressor, Remedies, Rule};
use crate::synthetic::{heads, scenes};
use crate::{Damage, Points};
use serde::Serialize;

/// Points on their first two principal components.
#[derive(Serialize)]
pub(crate) struct Components {
    /// Scaled so that the farthest point has the length 1.
    places: Vec<[f64; 2]>,
    /// The share of the variance that they show.
    share: f64,
}

pub(crate) fn components(points: &Points) -> Result<Components> {
    let (mut points, unit) = (points.clone(), binade(largest_magnitude(points.values())));
    points.values_mut().iter_mut().for_each(|x| *x /= unit);
    let points = points.centred();
    let flat = points.inner_products(&principal(&points, 2)?.directions);
    let farthest = flat.rows().map(length).fold(1e-300, f64::max);
    Ok(Components {
        places: flat.rows().map(|row| [0, 1].map(|j| row.get(j).map_or(0.0, |x| x / farthest))).collect(),
        share: dot(flat.values(), flat.values()) / dot(points.values(), points.values()).max(1e-300),
    })
}

/// `k-subspaces` on three lines of the plane, step by step.
#[derive(Serialize)]
pub(crate) struct Alternation {
    points: Vec<Vec<f64>>,
    steps: Vec<Stage>,
    /// The objective at which it ends if it starts from the true lines.
    best: f64,
}

#[derive(Serialize)]
struct Stage {
    lines: Vec<Vec<f64>>,
    labels: Vec<usize>,
    objective: f64,
    ccr: f64,
}

/// It starts from lines at these angles.
pub(crate) fn alternation(angles: &[f64]) -> Result<Alternation> {
    let sample = scenes::lines(&[0.1, 0.65, 2.0], 0.05, 1);
    let steps_from = |bases: Vec<Points>| -> Result<Vec<Step>> {
        let mut steps = vec![Step::new(&sample.points, bases)];
        while let Some(next) = steps[steps.len() - 1].next(&sample.points, 1)? {
            steps.push(next);
        }
        Ok(steps)
    };
    let stage = |step: Step| Stage {
        lines: step.bases.iter().map(|basis| basis.values().to_vec()).collect(),
        objective: step.objective(),
        ccr: ccr(&step.labels, &sample.labels),
        labels: step.labels,
    };
    Ok(Alternation {
        points: sample.points.rows().map(<[f64]>::to_vec).collect(),
        steps: steps_from(scenes::lines(angles, 0.0, 1).bases)?.into_iter().map(stage).collect(),
        best: steps_from(sample.bases.clone())?.last().map_or(0.0, Step::objective),
    })
}

/// The weight at each of these coefficients, by a formula and by the paper's. The formula's first fault ends its curve.
#[derive(Serialize)]
pub(crate) struct Curve {
    own: Vec<f64>,
    paper: Vec<f64>,
    fault: Option<String>,
}

pub(crate) fn curve(formula: &str, epsilon: f64, coefficients: &[f64]) -> Curve {
    let mut own = Vec::new();
    let drawn = Formula::new(formula).and_then(|formula| {
        coefficients.iter().try_for_each(|&c| formula.weight(c, epsilon).map(|weight| own.push(weight)))
    });
    let paper = coefficients.iter().map(|&c| crate::regression::weight(c, epsilon)).collect();
    Curve { own, paper, fault: drawn.err().map(|error| error.message) }
}

/// A corrupted face, explained by clean images of three heads.
#[derive(Serialize)]
pub(crate) struct Restoration {
    side: usize,
    /// The face as it was and as it is, the plain LASSO's sum, the sum with `repair`, and the size of the errors that it finds.
    images: Vec<f64>,
    /// How far the corrupted face and the two sums are from the true one, relative to its length.
    misses: [f64; 3],
}

pub(crate) fn restoration(corrupted: f64, price: f64) -> Result<Restoration> {
    const LAMBDA: f64 = 0.004;
    let (mut points, _) = heads::render(3, 1)?;
    // The face that is best lit shows the most.
    let own = crate::base::linalg::first_largest(points.rows().map(length));
    let clean = points.select(&[own]);
    let damaged = Damage { corrupted, ..Damage::default() }.apply(clean.clone(), vec![0], 1)?.0;
    points.row_mut(own).copy_from_slice(damaged.values());
    let size = points.rows_mut().map(to_unit_length).collect::<Vec<_>>()[own];
    let regressor = Regressor::for_one(points, 1.0);
    let fits = [None, Some(price)]
        .map(|price| Remedies::new(None, true, price).fit_one(&regressor, own, &Rule::lasso(LAMBDA)));
    let sums = fits.each_ref().map(|fit| {
        let mut sum = vec![0.0; clean.dimension()];
        fit.coefficients.iter().for_each(|&(j, value)| add_scaled(&mut sum, size * value, regressor.points().row(j)));
        sum
    });
    let mut errors = vec![0.0; clean.dimension()];
    fits[1].errors.iter().for_each(|&(j, value)| errors[j] = size * value.abs());
    let shown = [clean.values(), damaged.values(), &sums[0], &sums[1], &errors];
    let misses = [1, 2, 3].map(|k| squared_distance(shown[k], shown[0]).sqrt() / length(shown[0]));
    Ok(Restoration { side: heads::SIDE, images: shown.concat(), misses })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_objective_of_k_subspaces_never_rises_and_some_starts_get_stuck() {
        let ends = (0..40).map(|k| {
            let found = alternation(&[1.0, 2.3, 4.1].map(|step| step * f64::from(k))).unwrap();
            assert!(found.steps.is_sorted_by(|a, b| a.objective > b.objective));
            found.steps.last().unwrap().objective / found.best
        });
        let (good, stuck): (Vec<f64>, Vec<f64>) = ends.partition(|&ratio| ratio < 1.001);
        assert!(good.len() >= 5 && stuck.iter().any(|&ratio| ratio > 5.0) && good.iter().all(|&ratio| ratio > 0.999));
    }

    #[test]
    fn repair_restores_a_face_that_the_plain_lasso_does_not() {
        let [damaged, plain, repaired] = restoration(0.3, 1.0).unwrap().misses;
        assert!(2.0 * repaired < plain && plain < damaged, "{damaged} {plain} {repaired}");
    }

    #[test]
    fn a_curve_ends_at_its_first_fault() {
        let Curve { own, paper, fault } = curve("1 - 2 * c", 1.0, &[0.0, 0.5, 1.0]);
        assert_eq!((own, paper), (vec![1.0, 0.0], vec![1.0, 1.0 / 1.5, 0.5]));
        assert!(fault.unwrap().contains("negative at c = 1"));
    }

    #[test]
    fn two_components_show_all_of_a_plane() {
        let found = components(&Points::from_fn(9, 5, |i, j| (i * j + i * i) as f64)).unwrap();
        assert!((found.share - 1.0).abs() < 1e-12);
    }
}
