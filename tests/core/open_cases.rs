//! What the paper leaves open. The noise and the affinity are tested in `synthetic`, ties in
//! `degenerate`, and broken graphs in `spectral`.

use super::support::*;
use subspace_lab::{Method, Model, Options};

#[test]
fn a_point_within_tau_has_no_lambda_and_no_discoveries() {
    let (rows, truth) = draw(&Model::default());
    let result =
        run(&rows, Some(&truth), &Options { normalize: true, ..with_clusters(3, raw(Method::Reweighted, 0.5)) });
    assert!(warned(&result, "sigma-too-large") && warned(&result, "isolated-points"));
    assert_eq!(result.lambda.unwrap(), [None; 60]);
    assert_eq!((result.metrics.dcr, result.metrics.tdr, result.clusters), (0.0, None, 3));
}

#[test]
fn a_tau_out_of_reach_ends_at_least_squares() {
    let (rows, _) = draw(&Model::default());
    let result = run(&rows, None, &raw(Method::L1, 0.01));
    assert!(warned(&result, "sigma-too-small"));
    for (i, coefficients) in dense(&result.coefficients, 60).iter().enumerate() {
        let z = residual(&rows, i, coefficients);
        assert!((0..60).all(|j| j == i || dot(&rows[j], &z).abs() < 1e-10));
    }
}

#[test]
fn sigma_zero_is_basis_pursuit() {
    // (1, 1) is e₁ + e₂ at ℓ1 norm 2, or half of (2, 1.5) and a quarter of e₂ at 0.75.
    let rows = [vec![1.0, 1.0], vec![1.0, 0.0], vec![0.0, 1.0], vec![2.0, 1.5]];
    let found = &dense(&run(&rows, None, &raw(Method::L1, 0.0)).coefficients, 4)[0];
    assert!(found[1] == 0.0 && (found[2] - 0.25).abs() < 1e-12 && (found[3] - 0.5).abs() < 1e-12);

    // On independent subspaces it is exact and uses d true neighbours (Elhamifar and Vidal).
    for (seed, method) in (0..30).zip([Method::L1, Method::TwoStep, Method::Reweighted].into_iter().cycle()) {
        let (rows, truth) = draw(&Model { sigma: 0.0, affinity: 0.86, seed, ..Model::default() });
        let result = run(&rows, Some(&truth), &with_clusters(3, raw(method, 0.0)));
        assert_eq!((result.metrics.tdr, result.metrics.dcr), (Some(1.0), 4.0 / 59.0));
        assert!(result.warnings.is_empty(), "{:?}", result.warnings);
        for (i, coefficients) in dense(&result.coefficients, 60).iter().enumerate() {
            assert!(norm(&residual(&rows, i, coefficients)) < 1e-9);
        }
    }
}

#[test]
fn the_eigengap_finds_three_and_overshoots_on_sparse_graphs() {
    let found = |options: &Options, seed| run(&draw(&Model { seed, ..Model::default() }).0, None, options).clusters;
    assert!((0..100).filter(|&seed| found(&raw(Method::Reweighted, 0.2), seed) == 3).count() >= 95);
    let lasso = |lambda| Options { lambda, eigengap: true, ..raw(Method::Lasso, 0.2) };
    assert!((0..20).filter(|&seed| found(&lasso(0.5), seed) > 3).count() >= 15);
    assert!((0..20).all(|seed| found(&lasso(0.001), seed) == 1));
}

#[test]
fn the_objective_squares_the_residual() {
    // min 0.3|c| + ½(2 − c)² is at 1.7. Without the square, as (3.1) is misprinted, it would be at 2.
    let result = run(&[vec![2.0], vec![1.0]], None, &Options { lambda: 0.3, ..raw(Method::Lasso, 0.0) });
    assert!((result.coefficients.unwrap()[0].2 - 1.7).abs() < 1e-12);
}
