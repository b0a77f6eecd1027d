//! The chapters' tables against the plain pipeline and against closed forms.

use super::command::{assert_refused, command};
use super::support::*;
use std::collections::HashMap;
use subspace_lab::experiments::{Estimate, Means, trial};
use subspace_lab::{Method, Model, Options};

pub type Row = HashMap<String, String>;

pub fn table(arguments: &str) -> Vec<Row> {
    let output = command(&format!("experiment {arguments}"), b"");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    csv::Reader::from_reader(output.stdout.as_slice()).deserialize().map(Result::unwrap).collect()
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// The one row whose columns have these values, as in "sigma=0.4 metric=ccr".
pub fn only<'a>(rows: &'a [Row], values: &str) -> &'a Row {
    let fits =
        |row: &&Row| values.split(' ').filter_map(|pair| pair.split_once('=')).all(|(name, value)| row[name] == value);
    let found: Vec<_> = rows.iter().filter(fits).collect();
    assert_eq!(found.len(), 1, "{values}");
    found[0]
}

fn means(model: &Model, options: &Options, seeds: impl Iterator<Item = u32>) -> Means {
    Means::of(&seeds.map(|seed| trial(model, options, seed).unwrap()).collect::<Vec<_>>())
}

#[test]
fn noise_reuses_step_one_and_still_equals_the_pipeline() {
    let rows = table("noise --trials 3 --methods l1,lasso,ssc,two-step,reweighted,omp");
    for (affinity, sigma) in [(0.5, 0.4), (0.86, 0.15), (0.02, 0.05)] {
        for &method in Method::ALL.iter().take(6) {
            let noise = (method != Method::Omp).then_some(sigma);
            let options = Options { epsilon: 0.001, sigma: noise, ..with_clusters(3, raw(method, sigma)) };
            let expected = means(&Model { affinity, sigma, ..Model::default() }, &options, 1..=3);
            for (metric, estimate) in [("ccr", expected.ccr), ("dcr", expected.dcr), ("tdr", expected.tdr)] {
                let row =
                    only(&rows, &format!("affinity={affinity} sigma={sigma} method={} metric={metric}", method.name()));
                assert_eq!(number(row, "mean"), estimate.unwrap().mean);
            }
        }
    }
}

#[test]
fn the_best_epsilon_is_chosen_on_other_draws() {
    let scored = table("noise --trials 2 --best-epsilon");
    let tuned = table(&format!("epsilon --trials 2 --seed {}", (1u32 << 31) + 1));
    for sigma in [0.25, 0.3, 0.35, 0.4] {
        let row = only(&scored, &format!("affinity=0.86 sigma={sigma} method=reweighted metric=ccr"));
        assert_eq!(row["epsilon"], only(&tuned, &format!("affinity=0.86 sigma={sigma}"))["epsilon"]);
        let options = Options { epsilon: number(row, "epsilon"), ..with_clusters(3, raw(Method::Reweighted, sigma)) };
        let expected = means(&Model { affinity: 0.86, sigma, ..Model::default() }, &options, 1..=2);
        assert_eq!(number(row, "mean"), expected.ccr.unwrap().mean);
    }
    assert_eq!(only(&tuned, "affinity=0.02 sigma=0.1")["ties"], "all");
}

#[test]
fn the_path_passes_through_the_lasso_and_step_one() {
    let (rows, _) = draw(&Model::default());
    let lasso = dense(&run(&rows, None, &Options { lambda: 0.05, ..raw(Method::Lasso, 0.0) }).coefficients, 60);
    let mut on_path = vec![0.0; 60];
    for row in table("lambda --point 8 --table path").iter().filter(|row| row["lambda"] == "0.05") {
        on_path[number(row, "neighbour") as usize - 1] = number(row, "coefficient");
    }
    assert_eq!(on_path, lasso[7]);
    let lambda = number(only(&table("lambda --point 8 --table stops"), "method=l1"), "lambda");
    let at_stop = dense(&run(&rows, None, &Options { lambda, ..raw(Method::Lasso, 0.0) }).coefficients, 60);
    assert!((norm(&residual(&rows, 7, &at_stop[7])) - 0.4).abs() < 1e-9);
}

#[test]
fn recovery_counts_the_last_points_discoveries() {
    let events = table("recovery --trials 200 --kt 3 --kf 1 --affinity 0.86");
    for method in [Method::TwoStep, Method::Reweighted] {
        let happens = |&seed: &u32| {
            let (rows, _) = draw(&Model { seed, sigma: 0.4, affinity: 0.86, ..Model::default() });
            let result = run(&rows, None, &Options { epsilon: 0.001, ..with_clusters(1, raw(method, 0.4)) });
            let count = |part: &[f64]| part.iter().filter(|&&c| c != 0.0).count();
            let last = &dense(&result.coefficients, 60)[59];
            count(&last[40..]) >= 3 && count(&last[..40]) <= 1
        };
        let chance = |event| number(only(&events, &format!("method={} event={event}", method.name())), "mean");
        assert_eq!(chance(3), (1..=200).filter(happens).count() as f64 / 200.0);
        assert!((chance(1) + chance(3) - chance(2)).abs() < 1e-12);
    }
    let prior = table("recovery --trials 200 --table corruption");
    let at = |level| only(&prior, &format!("method=reweighted corruption={level}"));
    assert!(number(at(1), "high") < number(at(0), "low"));
}

#[test]
fn region_probabilities_match_the_normal_distribution() {
    // With orthonormal points and y₃ = 0, each constraint is active when |N(0, 1)| exceeds λw.
    let rows = table("dual --plane 1,0,0,1,0,0,0.01,0 --lambda 1 --sigma 1.41421356 --trials 20000 --table active");
    let near = |values, expected: f64| assert!((number(only(&rows, values), "mean") - expected).abs() < 0.012);
    near("method=two-step constraint=1", 0.3173);
    near("method=reweighted constraint=1", 0.6171);
    near("method=reweighted constraint=2", 0.3173);
}

#[test]
fn proportions_have_wilsons_interval() {
    // The textbook values for 0 of 10 and 5 of 10.
    let of = |hits| Estimate::proportion((0..10).map(|k| k < hits)).unwrap();
    assert!(of(0).low == 0.0 && (of(0).high - 0.2775).abs() < 1e-4 && (of(5).low - 0.2366).abs() < 1e-4);
}

#[test]
fn threads_do_not_change_a_table_and_bad_settings_are_refused() {
    assert_eq!(table("noise --trials 2 --threads 1"), table("noise --trials 2 --threads 3"));
    assert_refused("experiment noise --table best", b"", "curves, gains");
    assert_refused("experiment noise --trials 0", b"", "trials");
    assert_refused("experiment recovery --corruption 0.25", b"", "corruption");
    assert_refused("experiment dual --plane 1,2", b"", "eight");
}
