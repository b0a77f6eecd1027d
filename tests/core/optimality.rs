//! Seeded property tests of the conditions that define each method.

use super::support::*;
use proptest::prelude::*;
use subspace_lab::{Method, Model, Options};

fn models() -> impl Strategy<Value = Model> {
    (2..5usize, 1..5usize, 4..40usize, 2.0..6.0, 0.0..0.95, 0.01..0.45, any::<u32>()).prop_map(
        |(subspaces, dim, ambient, density, affinity, sigma, seed)| Model {
            subspaces,
            dim,
            ambient,
            density,
            affinity,
            sigma,
            seed,
            dims: None,
        },
    )
}

/// Small whole numbers in few dimensions: ties, copies, zeros and dependent columns at every turn.
fn lattices() -> impl Strategy<Value = Vec<Vec<f64>>> {
    (1..7usize, 1..3i32)
        .prop_flat_map(|(dimension, reach)| {
            prop::collection::vec(prop::collection::vec((-reach..=reach).prop_map(f64::from), dimension), 2..30)
        })
        .prop_filter("not all zero", |rows| rows.iter().flatten().any(|&x| x != 0.0))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_method_meets_lemma_2_1(model in models(), epsilon in -8.0..1.0, lambda in -4.0..0.0) {
        let (rows, _) = draw(&model);
        for method in EXACT {
            let options = Options { epsilon: 10f64.powf(epsilon), lambda: 10f64.powf(lambda), ..raw(method, model.sigma) };
            assert_optimal(&rows, &options, &run(&rows, None, &options), 1e-9);
        }
    }

    #[test]
    fn step_one_leaves_a_residual_of_tau(model in models()) {
        let (rows, _) = draw(&model);
        let result = run(&rows, None, &raw(Method::L1, model.sigma));
        let tau = 2.0 * model.sigma;
        for (i, coefficients) in dense(&result.coefficients, rows.len()).iter().enumerate() {
            let left = norm(&residual(&rows, i, coefficients));
            match result.lambda.as_ref().unwrap()[i] {
                None => prop_assert!(norm(&rows[i]) <= tau && warned(&result, "sigma-too-large")),
                Some(0.0) => prop_assert!(left > tau && warned(&result, "sigma-too-small")),
                Some(_) => prop_assert!((left - tau).abs() < 1e-9, "{left} against {tau}"),
            }
        }
    }

    #[test]
    fn reweighted_tends_to_two_step_as_epsilon_grows(model in models()) {
        let (rows, _) = draw(&model);
        let solve = |options| dense(&run(&rows, None, &options).coefficients, rows.len());
        let plain = solve(raw(Method::TwoStep, model.sigma));
        let distance = |epsilon| {
            let weighted = solve(Options { epsilon, ..raw(Method::Reweighted, model.sigma) });
            weighted.concat().iter().zip(plain.concat()).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        prop_assert!(distance(1e10) < 1e-6);
        prop_assert!(distance(1e10) <= distance(1e4) + 1e-12 && distance(1e4) <= distance(1.0) + 1e-12);
    }

    #[test]
    fn points_that_nearly_repeat_stay_optimal(model in models(), gap in -16.0..-3.0) {
        let (mut rows, _) = draw(&model);
        for i in 0..rows.len() / 2 {
            let near = rows[i].iter().zip(rows[i + 1].iter().rev()).map(|(a, b)| a + b * 10f64.powf(gap)).collect();
            rows.push(near);
        }
        for method in [Method::Lasso, Method::Reweighted] {
            let options = raw(method, model.sigma);
            assert_optimal(&rows, &options, &run(&rows, None, &options), 1e-6);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn lattice_points_stay_optimal(rows in lattices(), level in prop::sample::select(&[0.0, 0.01, 0.25, 0.5, 1.0])) {
        for method in EXACT {
            let options = Options { lambda: level, ..raw(method, level) };
            let result = run(&rows, None, &options);
            assert_optimal(&rows, &options, &result, 1e-9);
            prop_assert!(result.coefficients.unwrap().iter().all(|entry| entry.2.abs() > 1e-9), "a zero is not exact");
        }
    }
}
