//! `ordered`, against Lemma 2.1 and a dense statement of its rule. These seeds played no part in choosing it.

use super::support::*;
use subspace_lab::experiments::{Cell, Settings, Study};
use subspace_lab::pipeline::Job;
use subspace_lab::{Method, Model, Options, Points};

fn ordered(sigma: f64) -> Options {
    with_clusters(3, raw(Method::Ordered, sigma))
}

fn assert_optimal_for(rows: &[Vec<f64>], i: usize, coefficients: &[f64], lambda: f64, weights: &[f64]) {
    let z = residual(rows, i, coefficients);
    for j in (0..rows.len()).filter(|&j| j != i) {
        let (correlation, threshold, c) = (dot(&rows[j], &z), lambda * weights[j], coefficients[j]);
        let excess =
            if c == 0.0 { correlation.abs() - threshold } else { (correlation - threshold * c.signum()).abs() };
        assert!(excess < 1e-9, "point {i}, neighbour {j}");
    }
}

#[test]
fn each_point_is_optimal_for_the_weights_that_the_rule_gives_it() {
    for (seed, sigma) in (1..7).zip([0.05, 0.3, 0.45].into_iter().cycle()) {
        let rows = draw(&Model { affinity: 0.86, sigma, seed, ..Model::default() }).0;
        let result = run(&rows, None, &ordered(sigma));
        let last = dense(&result.coefficients, 60);
        let sizes = |row: &Vec<f64>| row.iter().map(|c| c.abs()).collect::<Vec<_>>();
        let mut known: Vec<Vec<f64>> = dense(&result.first_step, 60).iter().map(sizes).collect();
        let mut solved: Vec<usize> = Vec::new();
        while solved.len() < 60 {
            let best = |size: &dyn Fn(usize) -> f64| {
                let open = (0..60).rev().filter(|j| !solved.contains(j) && size(*j) > 0.0);
                open.max_by(|&a, &b| size(a).total_cmp(&size(b)))
            };
            let i = best(&|j| solved.last().map_or(0.0, |&k| known[k][j]))
                .or_else(|| best(&|j| solved.iter().map(|&k| known[k][j]).fold(0.0, f64::max)))
                .or_else(|| best(&|j| known[j].iter().copied().fold(1e-300, f64::max)))
                .unwrap();
            let a = |k: usize, j: usize| known[k][j] + known[j][k];
            let total: f64 = (0..60).map(|k| a(i, k)).sum();
            let prior = |j: usize| a(i, j) + (0..60).map(|k| a(i, k) / total * a(k, j)).sum::<f64>();
            let weights: Vec<f64> = (0..60).map(|j| 0.01 / (prior(j) + 0.01)).collect();
            match result.lambda.as_ref().unwrap()[i] {
                Some(lambda) => assert_optimal_for(&rows, i, &last[i], lambda, &weights),
                None => assert!(norm(&rows[i]) <= 2.0 * sigma && last[i].iter().all(|&c| c == 0.0)),
            }
            known[i] = sizes(&last[i]);
            solved.push(i);
        }
    }
}

#[test]
fn with_many_points_each_is_optimal_for_the_weights_of_its_trace() {
    let rows = draw(&Model { density: 90.0, ambient: 30, affinity: 0.7, ..Model::default() }).0;
    let job = Job::new(Points::from_rows(&rows).unwrap(), &ordered(0.2)).unwrap();
    let last = dense(&run(&rows, None, &ordered(0.2)).coefficients, rows.len());
    for (i, coefficients) in last.iter().enumerate() {
        let trace = job.trace(i, None).unwrap();
        assert_optimal_for(&rows, i, coefficients, trace.lambda.unwrap(), &trace.weights);
    }
}

#[test]
fn the_order_of_the_rows_does_not_matter() {
    for density in [5.0, 90.0] {
        let rows = draw(&Model { density, ambient: 30, affinity: 0.8, sigma: 0.3, ..Model::default() }).0;
        let (count, reversed) = (rows.len(), rows.iter().rev().cloned().collect::<Vec<_>>());
        let [one, other] = [rows, reversed].map(|rows| dense(&run(&rows, None, &ordered(0.3)).coefficients, count));
        let pairs = one.iter().flatten().zip(other.iter().flatten().rev());
        assert!(pairs.into_iter().all(|(a, b)| (*a == 0.0) == (*b == 0.0) && (a - b).abs() < 1e-8));
    }
}

#[test]
fn points_without_a_prior_fare_as_in_reweighted() {
    let mut rows = draw(&Model::default()).0;
    rows.extend([rows[0].clone(), vec![0.0; 100], rows[1].iter().map(|x| 0.1 * x).collect()]);
    let [ours, papers] =
        [Method::Ordered, Method::Reweighted].map(|method| run(&rows, None, &with_clusters(3, raw(method, 0.2))));
    for i in [0, 60, 61, 62] {
        assert_eq!(dense(&ours.coefficients, 63)[i], dense(&papers.coefficients, 63)[i]);
    }
    assert_eq!(ours.lambda, papers.lambda);
    assert!(["zero-points", "duplicate-points", "sigma-too-large"].iter().all(|code| warned(&ours, code)));
}

#[test]
fn it_clusters_close_subspaces_that_reweighted_cannot() {
    let model = Model { affinity: 0.86, ..Model::default() };
    let study = Study::new("ordering", Settings { model, trials: 60, ..Settings::default() }).unwrap();
    let values: Vec<f64> = (0..study.units()).flat_map(|unit| study.run(unit).unwrap()).collect();
    let curves = study.tables(&values).unwrap().swap_remove(0);
    let ccr = |fusion: &'static str| {
        let row = curves.rows.iter().find(|row| row[..3] == [0.3.into(), fusion.into(), "ccr".into()]).unwrap();
        let Cell::Number(Some(mean)) = row[3] else { panic!("no mean") };
        mean
    };
    assert!(ccr("neighbours") >= 0.85 && ccr("none") < 0.72);
}

/// Its bits are promised, so these may never change.
#[test]
fn its_coefficients_are_pinned() {
    let digest = |density: f64| {
        let rows = draw(&Model { density, ambient: 30, affinity: 0.8, sigma: 0.3, ..Model::default() }).0;
        let words = run(&rows, None, &ordered(0.3)).coefficients.unwrap().into_iter();
        let mix = |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(23);
        words.flat_map(|(i, j, c)| [i as u64, j as u64, c.to_bits()]).fold(0, mix)
    };
    assert_eq!([digest(5.0), digest(90.0)], [18326410271486706310, 14439359508180043300]);
}
