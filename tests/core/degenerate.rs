//! Inputs that break other tools.

use super::support::*;
use subspace_lab::{Method, Model, Options, Points, cluster};

fn scaled(rows: &[Vec<f64>], factor: f64) -> Vec<Vec<f64>> {
    rows.iter().map(|row| row.iter().map(|x| x * factor).collect()).collect()
}

fn unit_length() -> Options {
    Options { normalize: true, ..with_clusters(3, raw(Method::Reweighted, 0.2)) }
}

fn error_code(rows: &[Vec<f64>], options: &Options) -> &'static str {
    Points::from_rows(rows).and_then(|points| cluster(&points, None, options)).unwrap_err().code
}

#[test]
fn exactly_tied_points_enter_together() {
    let rows = [vec![1.0, 1.0, 1.0], vec![1.0, 0.0, 0.0], vec![0.0, 1.0, 0.0], vec![0.0, 0.0, -1.0]];
    let result = run(&rows, None, &Options { lambda: 0.25, ..raw(Method::Lasso, 0.0) });
    assert_eq!(dense(&result.coefficients, 4)[0], [0.0, 0.75, 0.75, -0.75]);
    assert!(warned(&result, "tied-correlations"));
}

#[test]
fn duplicate_negated_and_collinear_points_join_their_original() {
    for (seed, factor) in (0..60).zip([1.0, -1.0, 3.7].into_iter().cycle()) {
        let (mut rows, mut truth) = draw(&Model { seed, ..Model::default() });
        rows.extend(scaled(&rows[25..26], factor));
        truth.push(truth[25]);
        let options = with_clusters(3, raw(Method::Reweighted, 0.2));
        assert_optimal(&rows, &options, &run(&rows, None, &options), 1e-9);
        let result = run(&rows, Some(&truth), &unit_length());
        assert!(warned(&result, "duplicate-points"));
        assert_eq!(result.labels[60], result.labels[25]);
        assert_eq!(result.metrics.ccr, Some(1.0), "seed {seed}");
    }
}

#[test]
fn lines_without_noise_are_found() {
    let (rows, truth) = draw(&Model { dim: 1, ambient: 3, density: 12.0, sigma: 0.0, ..Model::default() });
    for method in EXACT {
        let result = run(&rows, Some(&truth), &raw(method, 0.0));
        assert_eq!((result.clusters, result.metrics.ccr, result.metrics.tdr), (3, Some(1.0), Some(1.0)));
    }
}

#[test]
fn a_zero_point_is_named_and_disturbs_no_other() {
    let (mut rows, _) = draw(&Model::default());
    let without = run(&rows, None, &unit_length());
    rows.push(vec![0.0; 100]);
    let with = run(&rows, None, &unit_length());
    assert!(with.warnings.iter().any(|warning| warning.code == "zero-points" && warning.message.contains("point 61")));
    assert_eq!((&with.labels[..60], with.coefficients), (&without.labels[..], without.coefficients));
}

#[test]
fn two_points_make_one_cluster_or_two() {
    for rows in [[vec![1.0, 0.0], vec![1.0, 0.1]], [vec![1.0, 0.0], vec![0.0, 1.0]]] {
        for method in EXACT {
            let result = run(&rows, None, &raw(method, 0.1));
            assert!(warned(&result, "few-points"));
            assert_eq!(result.labels, [0, 0]);
            assert_eq!(run(&rows, None, &with_clusters(2, raw(method, 0.1))).labels, [0, 1]);
        }
    }
}

#[test]
fn unusable_input_gets_an_error_that_names_the_cause() {
    let options = unit_length();
    assert_eq!(error_code(&[], &options), "empty-input");
    assert_eq!(error_code(&[vec![], vec![]], &options), "empty-input");
    assert_eq!(error_code(&[vec![1.0]], &options), "too-few-points");
    assert_eq!(error_code(&[vec![1.0], vec![1.0, 2.0]], &options), "ragged-input");
    assert_eq!(error_code(&[vec![0.0], vec![0.0]], &options), "all-zero");
    assert_eq!(error_code(&[vec![1.0, 2.0], vec![1.0, 2.0], vec![2.0, 1.0]], &options), "too-many-clusters");
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let error = Points::from_rows(&[[1.0, 2.0], [value, 0.0]]).unwrap_err();
        assert!(error.code == "not-finite" && error.message.starts_with("Row 2, column 1"));
    }
    let (rows, _) = draw(&Model::default());
    assert_eq!(error_code(&rows, &Options { epsilon: 0.0, ..unit_length() }), "bad-option");
    assert_eq!(error_code(&rows, &Options { clusters: Some(0), ..unit_length() }), "bad-option");
    assert_eq!(cluster(&Points::from_rows(&rows).unwrap(), Some(&[0]), &options).unwrap_err().code, "label-count");
}

#[test]
fn values_near_the_ends_of_the_range_give_the_same_result() {
    let (rows, _) = draw(&Model::default());
    let assert_same = |a: subspace_lab::Clustering, b: subspace_lab::Clustering| {
        assert!(warned(&b, "extreme-scale"));
        assert_eq!(a.labels, b.labels);
        let (a, b) = (dense(&a.coefficients, 60).concat(), dense(&b.coefficients, 60).concat());
        assert!(a.iter().zip(b).all(|(a, b)| (*a == 0.0) == (b == 0.0) && (a - b).abs() < 1e-9));
    };
    for factor in [1e150, 1e-150, 1e300, 1e-300] {
        for options in [unit_length(), Options { pca: Some(12), ..unit_length() }] {
            assert_same(run(&rows, None, &options), run(&scaled(&rows, factor), None, &options));
        }
    }
    for factor in [1e150, 1e-150] {
        for method in [Method::L1, Method::Lasso] {
            let options = |factor: f64| Options { lambda: 0.05 * factor * factor, ..raw(method, 0.2 * factor) };
            assert_same(run(&rows, None, &options(1.0)), run(&scaled(&rows, factor), None, &options(factor)));
        }
    }
    let mixed = [scaled(&rows[..30], 1e150), scaled(&rows[30..], 1e-150)].concat();
    assert_same(run(&rows, None, &unit_length()), run(&mixed, None, &unit_length()));
    assert_eq!(error_code(&mixed, &raw(Method::L1, 0.2)), "scale-range");
}
