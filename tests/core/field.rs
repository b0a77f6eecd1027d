//! The field's methods, against other programs and their optimality conditions.

use super::command::{assert_refused, command};
use super::support::*;
use proptest::prelude::*;
use serde_json::Value;
use subspace_lab::graph::Graph;
use subspace_lab::regression::weighted_lasso;
use subspace_lab::{Method, Model, Options, Points, Running, cluster, cluster_with, fit, spectral};

pub fn reference<T: serde::de::DeserializeOwned>(name: &str) -> T {
    serde_json::from_value(serde_json::from_str::<Value>(&fixture("field.json")).unwrap()[name].take()).unwrap()
}

pub fn penalised(method: Method, lambda: f64) -> Options {
    Options { lambda, sigma: None, ..raw(method, 0.0) }
}

#[track_caller]
pub fn assert_within(found: &[Vec<f64>], expected: &[Vec<f64>], tolerance: f64) {
    assert_eq!(found.concat().len(), expected.concat().len());
    for (k, (a, b)) in found.concat().iter().zip(expected.concat()).enumerate() {
        assert!((a - b).abs() < tolerance, "entry {k}: {a} against {b}");
    }
}

#[test]
fn ensc_lsr_lrr_and_connectivity_match_other_programs() {
    let (points, truth): (Vec<Vec<f64>>, Vec<usize>) = (reference("points"), (0..18).map(|i| i / 6).collect());
    for method in [Method::Ensc, Method::Lsr, Method::Lrr] {
        let result = run(&points, Some(&truth), &Options { l1_ratio: 0.6, ..penalised(method, 0.1) });
        assert_within(&dense(&result.coefficients, 18), &reference::<Vec<_>>(method.name()), 1e-7);
        if method == Method::Lsr {
            assert_within(&[result.connectivity.unwrap()], &[reference("connectivity")], 1e-7);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]
    /// The last size has working sets, and the small ratios have supports beyond the dimension.
    #[test]
    fn ensc_meets_its_optimality_conditions(
        density in prop::sample::select(vec![2.0, 10.0, 90.0]),
        ambient in prop::sample::select(vec![6, 40]),
        l1_ratio in prop::sample::select(vec![0.0, 0.3, 0.9, 1.0]),
        copies in 0..3usize,
        seed in 0..1000u32,
    ) {
        let mut rows = draw(&Model { density, ambient, seed, ..Model::default() }).0;
        rows.extend(vec![rows[0].clone(); copies]);
        let result = run(&rows, None, &with_clusters(3, Options { l1_ratio, ..penalised(Method::Ensc, 0.2) }));
        let all = dense(&result.coefficients, rows.len());
        for i in (0..rows.len()).step_by(7) {
            let z = residual(&rows, i, &all[i]);
            for (j, &c) in all[i].iter().enumerate().filter(|entry| entry.0 != i) {
                let (slope, threshold) = (dot(&rows[j], &z) - 0.2 * (1.0 - l1_ratio) * c, 0.2 * l1_ratio);
                let excess = if c == 0.0 { slope.abs() - threshold } else { (slope - threshold * c.signum()).abs() };
                prop_assert!(excess < 1e-9, "{i} on {j}: {excess}");
            }
        }
    }
}

#[test]
fn without_noise_lrr_is_the_projection_on_the_rows_and_has_only_true_links() {
    for ambient in [20, 100] {
        let (rows, truth) = draw(&Model { sigma: 0.0, ambient, ..Model::default() });
        let result = run(&rows, Some(&truth), &penalised(Method::Lrr, 0.05));
        assert_eq!((result.metrics.ccr, result.metrics.tdr), (Some(1.0), Some(1.0)));
        // V Vᵀ Y = Y gives each diagonal entry, and those add up to the rank.
        let all = dense(&result.coefficients, rows.len());
        let diagonal = |i: usize| dot(&residual(&rows, i, &all[i]), &rows[i]) / dot(&rows[i], &rows[i]);
        assert_close(&[(0..rows.len()).map(diagonal).sum()], [12.0]);
    }
    let noisy = draw(&Model::default()).0;
    assert!(warned(&run(&noisy, None, &penalised(Method::Lrr, 1e-6)), "lambda-too-small"));
}

#[test]
fn k_subspaces_finds_subspaces_and_k_means_finds_groups() {
    let (rows, truth) = draw(&Model { density: 10.0, ..Model::default() });
    let options = |method| with_clusters(3, Options { method: Some(method), ..Options::default() });
    let ccr = |rows: &[Vec<f64>], method| run(rows, Some(&truth), &options(method)).metrics.ccr.unwrap();
    assert!(ccr(&rows, Method::KSubspaces) == 1.0 && ccr(&rows, Method::KMeans) < 0.6);

    // These groups lie on one line, far from the origin.
    let far: Vec<Vec<f64>> = rows.iter().zip(&truth).map(|(row, &k)| vec![1e9 + 5.0 * k as f64 + row[0]]).collect();
    assert_eq!(ccr(&far, Method::KMeans), 1.0);
    let (fitted, result) = fit(Points::from_rows(&far).unwrap(), &options(Method::KMeans)).unwrap();
    assert!(result.warnings.is_empty() && result.connectivity.is_none());
    assert_eq!(fitted.predict(Points::from_rows(&[[1e9 + 10.01], [1e9 + 0.01]]).unwrap()).unwrap().labels, [2, 0]);

    for method in [Method::KSubspaces, Method::KMeans] {
        let on = |threads| Running { threads, ..Running::default() };
        let labels = |threads| cluster_with(Points::from_rows(&rows).unwrap(), None, &options(method), &on(threads));
        assert_eq!(labels(1).unwrap().labels, labels(3).unwrap().labels);
    }
    let uncounted = run(&rows, Some(&truth), &Options { clusters: None, ..options(Method::KSubspaces) });
    assert!(uncounted.metrics.ccr == Some(1.0) && warned(&uncounted, "count-from-auto"));
    assert!(warned(&run(&[vec![1.0], vec![1.0], vec![2.0]], None, &options(Method::KMeans)), "fewer-clusters"));
}

#[test]
fn a_method_says_its_limit_before_it_starts() {
    let many = Points::new((0..12_000).map(f64::from).collect(), 2).unwrap();
    for (method, l1_ratio) in [(Method::Lsr, 0.9), (Method::Lrr, 0.9), (Method::Ensc, 0.0)] {
        let error = cluster(&many, None, &Options { l1_ratio, ..penalised(method, 0.1) }).unwrap_err();
        assert!(error.code == "too-large" && error.message.contains("at most 5000"), "{error}");
    }
    let csv = command("generate", b"").stdout;
    assert_refused("cluster - --method lsr --lambda 0", &csv, "lost in rounding");
}

#[test]
fn the_pieces_give_what_the_whole_method_gives() {
    let (rows, _) = draw(&Model::default());
    let result = run(&rows, None, &with_clusters(3, raw(Method::Reweighted, 0.2)));
    let (first, last) = (dense(&result.first_step, 60), dense(&result.coefficients, 60));
    let weights: Vec<f64> = first[0][1..].iter().map(|c| 3.0 * 0.01 / (c.abs() + 0.01)).collect();
    let (others, lambda) = (Points::from_rows(&rows[1..]).unwrap(), result.lambda.unwrap()[0].unwrap() / 3.0);
    assert_close(&weighted_lasso(&others, &rows[0], lambda, Some(&weights)).unwrap(), last[0][1..].to_vec());
    assert!(weighted_lasso(&others, &rows[0], 0.1, Some(&[-1.0; 59])).unwrap_err().message.contains("Weight 1"));

    let edges = result.coefficients.unwrap().into_iter().map(|(i, j, c)| (i, j, c.abs() / norm(&last[i])));
    let cut = spectral::cluster(&Graph::from_edges(60, edges).unwrap(), Some(3), 1).unwrap();
    assert_eq!(subspace_lab::base::labels::by_first_appearance(cut.labels), result.labels);
    assert!(Graph::from_edges(2, [(0, 2, 1.0)]).is_err() && Graph::from_edges(2, [(0, 1, f64::NAN)]).is_err());
}
