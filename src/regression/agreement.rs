//! Every fast solver against the plain path on all points.

use super::{Given, Method, Regressor, Rule, Sparse};
use crate::base::random::{Random, Stream};
use crate::solver::Solver;
use crate::{Model, Points, generate};

const NEVER: usize = usize::MAX;

/// Working sets; dense supports from all inner products; both, and from the first member on.
fn plain_and_fast(points: &Points) -> (Regressor, [Regressor; 3]) {
    let with = |(unscreened, most)| Regressor::of(Solver::with_limits(points.clone(), 1.0, unscreened, most));
    (with((NEVER, NEVER)), [(0, NEVER), (NEVER, 10), (0, 1)].map(with))
}

fn close(found: &Sparse, expected: &Sparse) -> bool {
    found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-8 * (1.0 + b.1.abs()))
}

fn exact_rules(sigma: f64) -> [Rule; 4] {
    [Rule::l1(sigma), Rule::lasso(sigma / 2.0), Rule::two_steps(sigma, None), Rule::two_steps(sigma, Some(0.01))]
}

fn assert_same_as_plain(points: Points, sigma: f64) {
    let (plain, fast) = plain_and_fast(&points);
    let count = points.count().min(200);
    let omp = Rule { method: Method::Omp, given: Given { neighbours: 6, sigma, ..Given::default() } };
    for rule in exact_rules(sigma).iter().chain(&[omp, Rule::tsc(7)]) {
        let expected = plain.fit_range(0..count, rule);
        for (solver, regressor) in fast.iter().enumerate() {
            let fits = regressor.fit_range(0..count, rule);
            assert_eq!(fits[100..103], regressor.fit_range(100..103, rule));
            for (i, (found, expected)) in fits.iter().zip(&expected).enumerate() {
                let (lambda, right) = (found.lambda.unwrap_or(-1.0), expected.lambda.unwrap_or(-1.0));
                assert!(
                    close(&found.first_step, &expected.first_step)
                        && close(&found.coefficients, &expected.coefficients)
                        && (lambda - right).abs() <= 1e-8 * right.abs(),
                    "solver {solver}, {rule:?}, point {i}: {found:?} against {expected:?}"
                );
            }
        }
    }
}

fn draw(ambient: usize, affinity: f64, sigma: f64) -> Points {
    generate(&Model { density: 40.0, ambient, affinity, sigma, ..Model::default() }).unwrap().points
}

fn fewer_than_dimensions() -> Points {
    draw(200, 0.5, 0.3).select(&(0..110).collect::<Vec<_>>())
}

#[test]
fn sparse_and_dense_supports() {
    assert_same_as_plain(draw(60, 0.3, 0.2), 0.2);
    assert_same_as_plain(draw(25, 0.86, 0.3), 0.03);
    assert_same_as_plain(draw(25, 0.86, 0.3), 0.001);
}

#[test]
fn basis_pursuit_and_a_tau_out_of_reach() {
    assert_same_as_plain(draw(12, 0.5, 0.0), 0.0);
    assert_same_as_plain(draw(20, 0.5, 0.2), 0.0);
    assert_same_as_plain(fewer_than_dimensions(), 0.01);
    assert_same_as_plain(fewer_than_dimensions(), 0.105);
}

#[test]
fn copies_zeros_and_very_unequal_lengths() {
    let (points, mut random) = (draw(30, 0.5, 0.1), Random::new(1, Stream::Noise));
    let factors = [1.0, -1.0, 0.0, 1.0, 1e-3, 1.0, 0.5];
    let rows: Vec<(usize, f64)> = (0..600).map(|_| (random.below(300), factors[random.below(7)])).collect();
    for sigma in [0.1, 0.01] {
        assert_same_as_plain(Points::from_fn(600, 30, |i, j| rows[i].1 * points.row(rows[i].0)[j]), sigma);
    }
}

#[test]
fn a_lattice_full_of_ties_reaches_the_same_optimum() {
    let mut random = Random::new(1, Stream::Noise);
    let (plain, fast) = plain_and_fast(&Points::from_fn(900, 7, |_, _| random.below(3) as f64 - 1.0));
    for rule in &[Rule::l1(0.25), Rule::lasso(0.5)] {
        for i in 0..900 {
            // The coefficients need not be unique here, but the dual solution is.
            let expected = plain.trace(i, rule).correlations;
            for regressor in &fast {
                assert!(regressor.trace(i, rule).correlations.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-9));
            }
        }
    }
}
