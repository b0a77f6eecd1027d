//! The steps that the field's papers take, against cvxpy and their optimality conditions.

use super::command::{assert_refused, command, result};
use super::field::{assert_within, penalised, reference};
use super::support::*;
use proptest::prelude::*;
use subspace_lab::pipeline::{Job, Outcome};
use subspace_lab::{Method, Model, Options, Points, Running, Scale};

#[test]
fn each_program_has_the_solution_of_cvxpy() {
    let points: Vec<Vec<f64>> = reference("points");
    let ssc = penalised(Method::Ssc, 0.05);
    let summing = |options: Options| Options { sum_to_one: true, ..options };
    let with_errors = Options { repair_alpha: Some(5.0), ..ssc.clone() };
    for (name, options) in [
        ("ssc", ssc.clone()),
        ("ssc", Options { alpha: Some(20.0), ..penalised(Method::Lasso, 0.05) }),
        ("ssc_sum", summing(ssc)),
        ("ssc_errors", with_errors.clone()),
        ("ssc_errors_sum", summing(with_errors)),
        ("ensc_sum", summing(Options { l1_ratio: 0.6, ..penalised(Method::Ensc, 0.1) })),
        ("lsr_sum", summing(penalised(Method::Lsr, 0.1))),
        ("repaired_sum", summing(Options { repair: Some(0.5), ..penalised(Method::Lasso, 0.1) })),
    ] {
        println!("{name}");
        assert_within(&dense(&run(&points, None, &options).coefficients, 18), &reference::<Vec<_>>(name), 2e-6);
    }
    // Many solutions have the least norm, so only that is compared.
    let first_steps = dense(&run(&points, None, &summing(raw(Method::L1, 0.2))).coefficients, 18);
    let norms = first_steps.iter().map(|row| row.iter().map(|c| c.abs()).sum()).collect();
    assert_within(&[norms], &[reference("l1_sum_norms")], 1e-6);
    assert!(
        (0..18)
            .all(|i| dot(&residual(&points, i, &first_steps[i]), &residual(&points, i, &first_steps[i])) < 0.160_001)
    );
}

proptest! {
    #![proptest_config(seeded(40))]
    #[test]
    fn a_sum_of_one_meets_the_optimality_conditions(
        ambient in prop::sample::select(vec![3, 6, 40]),
        sigma in prop::sample::select(vec![0.0, 0.1]),
        lambda in prop::sample::select(vec![1e-4, 0.05, 30.0]),
        method in prop::sample::select(vec![Method::Lasso, Method::TwoStep, Method::Reweighted]),
        copies in 0..3usize,
        seed in 0..1000u32,
    ) {
        let mut rows = draw(&Model { dim: 2, density: 8.0, ambient, sigma, seed, ..Model::default() }).0;
        rows.extend(vec![rows[0].clone(); copies]);
        let found = run(&rows, None, &with_clusters(3, Options { lambda, sum_to_one: true, ..raw(method, 0.05) }));
        let all = dense(&found.coefficients, rows.len());
        let first = dense(&found.first_step, rows.len());
        for (i, own) in all.iter().enumerate() {
            prop_assert!((own.iter().sum::<f64>() - 1.0).abs() < 1e-12);
            let z = residual(&rows, i, own);
            let weight = |j: usize| if method == Method::Reweighted { 0.01 / (first[i][j].abs() + 0.01) } else { 1.0 };
            let threshold = |j: usize| found.lambda.as_ref().unwrap()[i].unwrap() * weight(j);
            let member = own.iter().position(|&c| c != 0.0).unwrap();
            let multiplier = threshold(member).copysign(own[member]) - dot(&rows[member], &z);
            for (j, &c) in own.iter().enumerate().filter(|entry| entry.0 != i) {
                let slope = dot(&rows[j], &z) + multiplier;
                let excess = if c == 0.0 { slope.abs() - threshold(j) } else { (slope - threshold(j).copysign(c)).abs() };
                prop_assert!(excess < 1e-7, "{i} on {j}: {excess}");
            }
        }
    }

    /// Small whole numbers, as in dark images, make nearly every vertex degenerate.
    #[test]
    fn the_simplex_reaches_the_least_cost_that_the_path_finds(rows in prop::collection::vec(prop::collection::vec(0..3u8, 12), 15)) {
        let rows: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(|&x| x.into()).collect()).collect();
        let cost = |options: Options| {
            let found = run(&rows, None, &with_clusters(2, Options { repair: Some(0.4), ..options }));
            let norm = |all: Option<Vec<(usize, usize, f64)>>| all.unwrap().iter().map(|entry| entry.2.abs()).sum::<f64>();
            norm(found.coefficients) + 0.4 * norm(found.errors)
        };
        prop_assert!((cost(penalised(Method::Ssc, 0.05)) - cost(raw(Method::L1, 0.0))).abs() < 1e-6);
    }
}

#[test]
fn omp_and_lrr_with_a_sum_of_one_do_not_depend_on_the_origin() {
    let points: Vec<Vec<f64>> = reference("points");
    let moved: Vec<Vec<f64>> = points.iter().map(|row| row.iter().map(|x| x + 3.0).collect()).collect();
    let found = |rows: &[Vec<f64>], options: &Options| {
        dense(&run(rows, None, &Options { sum_to_one: true, ..options.clone() }).coefficients, 18)
    };
    assert_within(&found(&moved, &penalised(Method::Lrr, 0.1)), &found(&points, &penalised(Method::Lrr, 0.1)), 1e-9);
    for (i, own) in found(&moved, &raw(Method::Omp, 0.15)).iter().enumerate() {
        let z = residual(&points, i, own);
        assert!((own.iter().sum::<f64>() - 1.0).abs() < 1e-12 && dot(&z, &z) <= 0.09 + 1e-9);
    }
}

#[test]
fn the_graph_is_pruned_scaled_or_made_of_cosines() {
    let points: Vec<Vec<f64>> = reference("points");
    let weights = |options: Options| {
        let job = Job::new(Points::from_rows(&points).unwrap(), &options).unwrap();
        let outcome: &Outcome = &job.course.run(&Running::default()).unwrap();
        let both_ways = outcome.graph().edges().flat_map(|(i, j, weight)| [(i, j, weight), (j, i, weight)]);
        dense(&Some(both_ways.collect()), 18)
    };
    let symmetric = |link: &dyn Fn(usize, usize) -> f64| -> Vec<Vec<f64>> {
        (0..18).map(|i| (0..18).map(|j| if i == j { 0.0 } else { link(i, j) + link(j, i) }).collect()).collect()
    };
    let c: Vec<Vec<f64>> = reference("lsr");
    let sum_above = |i: usize, least: f64| c[i].iter().map(|x| x.abs()).filter(|&x| x > least).sum::<f64>();
    let largest = |i: usize| c[i].iter().fold(0.0_f64, |most, x| most.max(x.abs()));
    let pruned = |i: usize, j: usize| {
        f64::from(sum_above(i, c[i][j].abs()) <= 0.7 * sum_above(i, 0.0)) * c[i][j].abs() / largest(i)
    };
    let lsr = penalised(Method::Lsr, 0.1);
    assert_within(
        &weights(Options { prune: Some(0.7), scale: Some(Scale::Largest), ..lsr.clone() }),
        &symmetric(&pruned),
        1e-6,
    );

    // The first has dense coefficients, and the second sparse ones.
    for options in [lsr, Options { neighbours: Some(2), ..penalised(Method::Omp, 0.05) }] {
        let c = dense(&run(&points, None, &options).coefficients, 18);
        let squared = |i: usize, j: usize| dot(&c[i], &c[j]).powi(2) / (dot(&c[i], &c[i]) * dot(&c[j], &c[j]));
        assert_within(
            &weights(Options { cosines: Some(2.0), scale: Some(Scale::None), ..options }),
            &symmetric(&squared),
            1e-9,
        );
    }
}

#[test]
fn a_preset_sets_only_what_flags_can_and_yields_to_them() {
    let csv = command("generate --bodies 0.8,0.5,0.5,-0.1,-0.7,-0.6,1,0", b"").stdout;
    let found = |flags: &str| {
        let all = result(&format!("cluster - --clusters 3 --coefficients {flags}"), &csv);
        ["labels", "coefficients", "connectivity"].map(|name| all[name].clone())
    };
    assert_eq!(
        found("--method ssc --preset motion"),
        found("--method ssc --no-normalize --sum-to-one --alpha 800 --prune 0.9")
    );
    assert_eq!(found("--method ssc --preset faces"), found("--method ssc --no-normalize --repair-alpha 20"));
    assert_eq!(found("--method lrr --preset motion --lambda 0.05"), found("--method lrr --no-normalize --cosines 4"));
    assert_eq!(result("cluster - --clusters 3 --method ssc --preset motion", &csv)["metrics"]["ccr"], 1.0);
    assert_refused("cluster - --method lasso --lambda 0.1 --alpha 5", &csv, "Give one of them");
}

#[test]
fn an_estimated_count_is_right_on_clean_data() {
    let models = [
        Model::default(),
        Model { subspaces: 4, affinity: 0.0, density: 75.0, ..Model::default() },
        Model { subspaces: 7, dim: 3, density: 10.0, sigma: 0.05, ..Model::default() },
        Model { subspaces: 1, density: 40.0, ..Model::default() },
    ];
    for model in models {
        let rows = draw(&model).0;
        for method in [Method::Lasso, Method::Ssc, Method::Ensc, Method::Lsr, Method::Tsc] {
            let found = run(&rows, None, &Options { method: Some(method), ..Options::default() });
            assert_eq!(found.clusters, model.subspaces, "{method:?} on {model:?}");
            assert!(model.subspaces > 1 || found.warnings.iter().any(|warning| warning.code == "count-uncertain"));
        }
    }
}
