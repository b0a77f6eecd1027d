//! `auto`, and σ and ε chosen without labels. The seeds here played no part in setting the recipe.

use super::command::{command, result};
use super::support::*;
use proptest::prelude::*;
use subspace_lab::graph::Graph;
use subspace_lab::metrics::ccr;
use subspace_lab::{Method, Model, Options, spectral};

fn auto(clusters: usize) -> Options {
    with_clusters(clusters, Options::default())
}

fn error(model: &Model, options: &Options, draws: u32) -> f64 {
    let one = |seed| {
        let (rows, truth) = draw(&Model { seed, ..model.clone() });
        1.0 - run(&rows, Some(&truth), options).metrics.ccr.unwrap()
    };
    (1000..1000 + draws).map(one).sum::<f64>() / f64::from(draws)
}

#[test]
fn it_clusters_where_the_papers_settings_fail() {
    for (affinity, sigma) in [(0.86, 0.3), (0.86, 0.5), (0.5, 0.8)] {
        assert!(error(&Model { affinity, sigma, ..Model::default() }, &auto(3), 20) <= 0.01);
    }
    let crowded = Model { subspaces: 5, dim: 6, ambient: 9, density: 16.7, sigma: 0.0, ..Model::default() };
    assert!(error(&crowded, &auto(5), 2) <= 0.01);
}

#[test]
fn it_finds_the_number_of_clusters() {
    let is_right = |&seed: &u32| {
        let subspaces = 2 + seed as usize % 7;
        run(&draw(&Model { subspaces, sigma: 0.4, seed, ..Model::default() }).0, None, &Options::default()).clusters
            == subspaces
    };
    assert!((1000..1042).filter(is_right).count() >= 40);
}

#[test]
fn curved_clusters_are_counted_whole_and_then_treated_as_if_the_number_were_given() {
    // Each cluster is a closed curve in its own subspace, so its neighbour graph is a ring with gaps all the way up.
    let curve = |k: usize, i: usize| {
        let angle = i as f64 * std::f64::consts::TAU / 120.0;
        let mut row = vec![0.0; 12];
        row[4 * k..][..4].copy_from_slice(&[1.0, angle.cos(), angle.sin(), 0.5 * (2.0 * angle).cos()]);
        row
    };
    let noise = anywhere(360, 12, 3);
    let noisy =
        |i: usize| curve(i / 120, i % 120).iter().zip(&noise[i]).map(|(x, e)| x + 0.01 * e / norm(&noise[i])).collect();
    let rows: Vec<Vec<f64>> = (0..360).map(noisy).collect();
    let (found, told) = (run(&rows, None, &Options::default()), run(&rows, None, &auto(3)));
    assert_eq!(found.labels, (0..360).map(|i| i / 120).collect::<Vec<_>>());
    assert_eq!(found.labels, told.labels);
}

#[test]
fn clusters_beside_a_stray_clump_are_found_or_named_in_a_warning() {
    let found = |affinity, sigma| {
        let model = Model { subspaces: 6, ambient: 30, density: 15.0, affinity, sigma, seed: 1000, ..Model::default() };
        // Near copies of one point, in coordinates of their own.
        let clump = anywhere(32, 5, 4).into_iter().map(|noise| {
            vec![0.0; 30].into_iter().chain(noise.iter().map(|e| 1.0 + 0.05 * e / norm(&noise))).collect()
        });
        let rows: Vec<_> = draw(&model).0.into_iter().map(|row| [row, vec![0.0; 5]].concat()).chain(clump).collect();
        run(&rows, None, &Options::default())
    };
    assert_eq!(found(0.9, 0.15).clusters, 7);
    let noisy = found(0.7, 0.3);
    assert!(noisy.clusters == 7 || warned(&noisy, "unstable"));
}

#[test]
fn subspaces_with_too_few_points_get_a_warning() {
    let found = |subspaces, density, sigma, seed| {
        let (rows, truth) = draw(&Model { subspaces, density, sigma, seed, ..Model::default() });
        run(&rows, Some(&truth), &Options::default())
    };
    assert!((1000..1004).all(|seed| found(3, 5.0, 0.1, seed).warnings.is_empty()));
    let scarce: Vec<_> =
        (1000..1004).flat_map(|seed| [1.0, 1.5].map(|density| found(12, density, 0.7, seed))).collect();
    let wrong = || scarce.iter().filter(|found| found.metrics.ccr.unwrap() < 0.8);
    assert!(wrong().count() > 0 && wrong().all(|found| !found.warnings.is_empty()));
}

#[test]
fn nearly_empty_coordinates_do_not_make_clusters_look_like_noise() {
    let digits = result("cluster - --clusters 10", include_bytes!("../../www/assets/digits.csv"));
    assert_eq!(digits["verdict"], "groups");
    let fading = |row: Vec<f64>| row.iter().zip(1..).map(|(x, k)| x / f64::from(k * k)).collect();
    let noise: Vec<Vec<f64>> = anywhere(300, 64, 5).into_iter().map(fading).collect();
    assert!(warned(&run(&noise, None, &auto(10)), "no-subspaces"));
}

#[test]
fn scale_and_row_order_do_not_matter() {
    let (rows, _) = draw(&Model { affinity: 0.95, sigma: 0.6, ..Model::default() });
    let labels = run(&rows, None, &auto(3)).labels;
    let order: Vec<usize> = (0..60).map(|i| i * 37 % 60).collect();
    let changed: Vec<Vec<f64>> = order.iter().map(|&i| rows[i].iter().map(|x| x * 3e-40).collect()).collect();
    assert_eq!(ccr(&run(&changed, None, &auto(3)).labels, &order.iter().map(|&i| labels[i]).collect::<Vec<_>>()), 1.0);
}

#[test]
fn it_reports_dimensions_bases_noise_and_outliers() {
    for sigma in [0.02, 0.2, 0.4] {
        let model = Model { dims: Some(vec![2, 4, 7]), ambient: 50, density: 12.0, sigma, ..Model::default() };
        let (clean, truth) = draw(&Model { sigma: 0.0, ..model.clone() });
        let rows = [draw(&model).0, anywhere(12, 50, 7)].concat();
        let result = run(&rows, None, &auto(3));
        let found = result.structure.unwrap();
        assert_eq!(ccr(&result.labels[..truth.len()], &truth), 1.0);
        assert_eq!(found.subspaces.iter().map(|subspace| subspace.dimension).collect::<Vec<_>>(), [2, 4, 7]);
        assert!((found.noise / sigma - 1.0).abs() < 0.15, "{} for {sigma}", found.noise);
        assert_eq!(found.outliers, (truth.len()..rows.len()).collect::<Vec<_>>());
        for (signal, &k) in clean.iter().zip(&truth) {
            assert!(
                norm(&found.subspaces[k].basis.iter().map(|vector| dot(vector, signal)).collect::<Vec<_>>()) > 0.95
            );
        }
        assert!(found.confidence[..truth.len()].iter().all(|&confidence| confidence > 0.9 && confidence <= 1.0));
    }
}

#[test]
fn dimensions_survive_unequal_noise_and_noise_that_is_not_white() {
    let model = Model { dims: Some(vec![3, 5]), ambient: 50, density: 20.0, sigma: 0.0, ..Model::default() };
    let (clean, noise) = (draw(&model).0, anywhere(160, 50, 5));
    let dimensions = |level: fn(f64, f64) -> f64| -> Vec<usize> {
        let entry = |i: usize, j: usize| clean[i][j] + level(i as f64, j as f64) * noise[i][j] / norm(&noise[i]);
        let rows: Vec<Vec<f64>> = (0..160).map(|i| (0..50).map(|j| entry(i, j)).collect()).collect();
        run(&rows, None, &auto(2)).structure.unwrap().subspaces.iter().map(|subspace| subspace.dimension).collect()
    };
    assert_eq!(dimensions(|i, _| 0.2 / (1.0 + i % 20.0)), [3, 5]);
    // Coloured noise has no floor to stand out from, so its strongest directions may count.
    let coloured = dimensions(|_, j| 0.05 / (1.0 + j));
    assert!((3..=7).contains(&coloured[0]) && (5..=9).contains(&coloured[1]), "{coloured:?}");
}

#[test]
fn gaussian_noise_gets_a_warning_and_subspaces_do_not() {
    for (count, ambient) in [(60, 100), (200, 30), (100, 5)] {
        assert!(warned(&run(&anywhere(count, ambient, 1), None, &auto(3)), "no-subspaces"), "{count} × {ambient}");
    }
    assert!(run(&draw(&Model { sigma: 0.8, ..Model::default() }).0, None, &auto(3)).warnings.is_empty());
}

#[test]
fn the_coefficients_are_the_graph_that_gave_the_labels() {
    let (rows, _) = draw(&Model { affinity: 0.86, sigma: 0.5, ..Model::default() });
    let result = run(&rows, None, &Options { coefficients: true, ..auto(3) });
    let sparse = |row: &Vec<f64>| row.iter().copied().enumerate().filter(|entry| entry.1 != 0.0).collect();
    let lists: Vec<Vec<(usize, f64)>> = dense(&result.coefficients, 60).iter().map(sparse).collect();
    let labels =
        spectral::cluster(&Graph::from_coefficients(lists.iter().map(Vec::as_slice)), Some(3), 1).unwrap().labels;
    assert!(ccr(&labels, &result.labels) >= (59 - result.choice.unwrap().moved.len()) as f64 / 60.0);
}

#[test]
fn many_points_are_judged_on_a_sample() {
    let (rows, truth) = draw(&Model { density: 270.0, ambient: 20, ..Model::default() });
    let result = run(&rows, Some(&truth), &auto(3));
    assert!(result.choice.unwrap().sample < rows.len() && result.metrics.ccr == Some(1.0));
}

#[test]
fn a_chosen_sigma_gives_what_giving_it_gives() {
    let csv = command("generate --affinity 0.86 --sigma 0.3", b"").stdout;
    let mut chosen = result("cluster - --sigma auto --epsilon auto --clusters 3", &csv);
    let choice = chosen.as_object_mut().unwrap().remove("choice").unwrap();
    assert_eq!(
        chosen,
        result(&format!("cluster - --sigma {} --epsilon {} --clusters 3", choice["sigma"], choice["epsilon"]), &csv)
    );
    assert_eq!(result("cluster -", &csv)["method"], "auto");
    for method in [Method::TwoStep, Method::Reweighted] {
        let options = Options { method: Some(method), auto_sigma: true, ..auto(3) };
        assert!(error(&Model { affinity: 0.86, sigma: 0.3, ..Model::default() }, &options, 10) < 0.05);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_small_lattice_gives_finite_results(
        rows in (1..5usize).prop_flat_map(|n| prop::collection::vec(prop::collection::vec((-1..=1).prop_map(f64::from), n), 2..14)),
        clusters in prop::option::of(1..5usize),
        auto_sigma: bool,
    ) {
        match subspace_lab::cluster(&subspace_lab::Points::from_rows(&rows).unwrap(), None, &Options { clusters, auto_sigma, ..Options::default() }) {
            Ok(result) => {
                prop_assert!(clusters.is_none_or(|clusters| clusters == result.clusters));
                let all = format!("{:?} {:?} {:?}", result.choice.map(|choice| (choice.candidates, choice.counts)), result.structure.map(|found| (found.confidence, found.noise, found.subspaces)), result.levels);
                prop_assert!(!all.contains("NaN") && !all.contains("inf"));
            }
            Err(error) => prop_assert!(["all-zero", "too-many-clusters"].contains(&error.code)),
        }
    }
}
