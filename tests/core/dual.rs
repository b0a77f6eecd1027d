//! The geometry of Section II.

use super::support::*;
use proptest::prelude::*;
use subspace_lab::experiments::Settings;
use subspace_lab::experiments::dual::{Plane, figures};
use subspace_lab::{Method, Model, Options};

/// The part of `vector` that is orthogonal to all of `others`, by Gram–Schmidt.
fn rejection(vector: &[f64], others: &[Vec<f64>]) -> Vec<f64> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for next in others.iter().map(Vec::as_slice).chain([vector]) {
        let mut rest = next.to_vec();
        for earlier in &basis {
            let share = dot(earlier, &rest) / dot(earlier, earlier);
            rest.iter_mut().zip(earlier).for_each(|(x, e)| *x -= share * e);
        }
        basis.push(rest);
    }
    basis.pop().unwrap()
}

fn edges(polygon: &[[f64; 2]]) -> impl Iterator<Item = (&[f64; 2], &[f64; 2])> {
    polygon.iter().zip(polygon.iter().cycle().skip(1))
}

proptest! {
    #![proptest_config(seeded(600))]

    /// Any point that (2.9) builds lies in the region of its signs, with b as its coefficients.
    #[test]
    fn lemma_2_2_describes_each_region(
        seed: u32,
        lambda in 0.01..1.0,
        parts in prop::collection::vec((-1..=1i32, -0.99..0.99f64, 0.01..2.0f64), 1..9),
    ) {
        let (mut rows, _) = draw(&Model { seed, ambient: 12, sigma: 0.5, ..Model::default() });
        // The last sum of (2.9): any vector orthogonal to all the points.
        let mut target = rejection(&rows[59], &rows[..parts.len()]);
        rows.truncate(parts.len());
        for (j, &(sign, a, b)) in parts.iter().enumerate() {
            let own = rejection(&rows[j], &[&rows[..j], &rows[j + 1..]].concat());
            let (boundary, along) = if sign == 0 { (a, 0.0) } else { (f64::from(sign), f64::from(sign) * b) };
            for (k, x) in target.iter_mut().enumerate() {
                *x += boundary * lambda * own[k] / dot(&own, &own) + along * rows[j][k];
            }
        }
        rows.push(target);
        let result = run(&rows, None, &Options { lambda, ..raw(Method::Lasso, 0.0) });
        for (c, (sign, _, b)) in dense(&result.coefficients, rows.len())[parts.len()].iter().zip(parts) {
            prop_assert!((c - f64::from(sign) * b).abs() < 1e-8 && (*c == 0.0) == (sign == 0));
        }
    }

    /// Whole coordinates make parallel, equal and zero points common.
    #[test]
    fn the_regions_tile_the_plane_and_agree_with_the_solver(
        grid in prop::array::uniform4(-2..=2),
        target in prop::array::uniform2(-3.0..3.0f64),
        prior in prop::array::uniform2(0.0..1.0),
    ) {
        let [a, b, c, d] = grid.map(|x| f64::from(x) / 2.0);
        let plane = Plane { points: [[a, b], [c, d], target], prior };
        for figure in figures(&Settings { plane, trials: 1, ..Settings::of_chapter("dual") }).unwrap() {
            let area: f64 = figure.regions.iter().flat_map(|r| edges(r)).map(|(p, q)| p[0] * q[1] - p[1] * q[0]).sum();
            prop_assert!((area / 2.0 - 256.0).abs() < 1e-6, "{area}");
            let home = &figure.regions[figure.region - 1];
            let side = |(p, q): (&[f64; 2], &[f64; 2])| (q[0] - p[0]) * (target[1] - p[1]) - (q[1] - p[1]) * (target[0] - p[0]);
            prop_assert!(home.len() > 2 && edges(home).all(|edge| side(edge) > -1e-9));
            prop_assert_eq!(figure.decomposition.is_some(), a * d != b * c);
            if let Some(parts) = figure.decomposition {
                prop_assert!((0..2).all(|k| (parts.walk[4][k] - target[k]).abs() < 1e-9));
                for (share, c) in parts.shares.into_iter().zip(figure.coefficients) {
                    let excess = if c == 0.0 { share.abs() - 1.0 } else { (share - c.signum()).abs() };
                    prop_assert!(excess < 1e-9);
                }
            }
        }
    }
}

#[test]
fn the_papers_example_has_its_weights() {
    let [plain, weighted] = figures(&Settings::of_chapter("dual")).unwrap();
    assert_eq!(plain.weights, [1.0, 1.0]);
    assert_eq!(weighted.weights.map(|weight| format!("{weight:.3}")), ["0.333", "0.011"]);
}
