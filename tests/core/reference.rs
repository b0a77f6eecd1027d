//! Coefficients solved by SPAMS and checked with cvxpy.

use super::support::*;
use serde::Deserialize;
use subspace_lab::{Method, Options};

type Triplets = Vec<(usize, usize, f64)>;

#[derive(Deserialize)]
struct Reference {
    sigma: f64,
    epsilon: f64,
    points: Vec<Vec<f64>>,
    first_step: Triplets,
    lambda: Vec<Option<f64>>,
    two_step: Triplets,
    reweighted: Triplets,
}

fn assert_same(found: &Option<Triplets>, expected: &Triplets) {
    let support = |triplets: &Triplets| triplets.iter().map(|entry| (entry.0, entry.1)).collect::<Vec<_>>();
    let found = found.as_ref().unwrap();
    assert_eq!(support(found), support(expected));
    found.iter().zip(expected).for_each(|(a, b)| assert!((a.2 - b.2).abs() < 1e-6, "{a:?} against {b:?}"));
}

#[test]
fn coefficients_match_to_a_millionth_with_identical_supports() {
    for name in ["paper.json", "close-and-noisy.json", "more-points-than-dimensions.json"] {
        let reference: Reference = serde_json::from_str(&fixture(name)).unwrap();
        let solve = |method| {
            run(&reference.points, None, &Options { epsilon: reference.epsilon, ..raw(method, reference.sigma) })
        };
        assert_same(&solve(Method::L1).coefficients, &reference.first_step);
        assert_same(&solve(Method::TwoStep).coefficients, &reference.two_step);
        let reweighted = solve(Method::Reweighted);
        assert_same(&reweighted.first_step, &reference.first_step);
        assert_same(&reweighted.coefficients, &reference.reweighted);
        let lambda = reweighted.lambda.unwrap();
        for (i, expected) in reference.lambda.iter().enumerate() {
            assert!((lambda[i].unwrap() - expected.unwrap()).abs() < 1e-6);
        }
    }
}
