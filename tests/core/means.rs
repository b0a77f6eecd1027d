//! Means over 400 draws of the paper's model, from an independent implementation.

use super::support::*;
use subspace_lab::experiments::{Estimate, Means, trial};
use subspace_lab::{Model, Options};

fn check(affinity: &str) {
    let table = fixture("synthetic-means.csv");
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    let rows: Vec<_> = rows.iter().filter(|cells| cells[0] == affinity).collect();
    assert_eq!(rows.len(), 18);
    for cells in rows {
        let number = |column: usize| cells[column].parse::<f64>().unwrap_or(1.0);
        let model = Model { affinity: number(0), sigma: number(1), ..Model::default() };
        let options = Options { epsilon: number(3), ..with_clusters(3, raw(cells[2].parse().unwrap(), model.sigma)) };
        let trials: Vec<_> = (1..=400).map(|seed| trial(&model, &options, seed).unwrap()).collect();
        let means = Means::of(&trials);
        let [ccr, dcr, tdr] = [means.ccr, means.dcr, means.tdr].map(|estimate| estimate.unwrap().mean);
        let report = format!("{cells:?}: {ccr:.4} {dcr:.4} {tdr:.4}");
        println!("{report}");
        assert!((dcr - number(5)).abs() <= 0.003, "{report}");
        assert!((tdr - number(6)).abs() <= 0.015, "{report}");
        // From σ = 0.4 the graph falls apart, and CCR depends on how loose points are labelled.
        assert!(ccr >= number(4) - 0.03 && (model.sigma >= 0.4 || ccr <= number(4) + 0.03), "{report}");
    }
}

#[test]
fn far_subspaces() {
    check("0.02");
}

#[test]
fn moderate_subspaces() {
    check("0.5");
}

#[test]
fn close_subspaces() {
    check("0.86");
}

#[test]
fn intervals_are_students() {
    // scipy.stats.t.interval(0.95, 9, loc=5.5, scale=scipy.stats.sem(range(1, 11)))
    let estimate = Estimate::mean((1..=10).map(f64::from)).unwrap();
    assert!((estimate.low - 3.334_149).abs() < 1e-3 && (estimate.high - 7.665_851).abs() < 1e-3);
    assert_eq!(Estimate::mean([]), None);
}
