//! The rendered heads, the face experiment, and the preparation that real data needs.

use super::command::{command, result};
use super::experiments::{number, only, table};
use super::support::*;
use subspace_lab::pipeline::Job;
use subspace_lab::{Method, Model, Options, synthetic::heads};

#[test]
fn an_image_is_close_to_the_sum_of_its_neighbours() {
    let (images, _) = heads::render(2, 1).unwrap();
    let job = Job::new(images.clone(), &Options { normalize: true, ..raw(Method::L1, 0.1) }).unwrap();
    for (i, image) in images.rows().enumerate() {
        let rest: Vec<f64> = image
            .iter()
            .zip(job.blend(&(&images).into(), i, &job.trace(i, None).unwrap()))
            .map(|(a, b)| a - b)
            .collect();
        assert!((norm(&rest) / norm(image) - 0.2).abs() < 1e-9);
    }
}

#[test]
fn the_experiment_reports_the_best_sigma_of_the_pipeline() {
    let rows = table("faces --people 2 --trials 1 --best-epsilon");
    let csv = command("generate --heads 2", b"").stdout;
    let ccr = |sigma: &str| {
        result(&format!("cluster - --pca 18 --clusters 2 --sigma {sigma}"), &csv)["metrics"]["ccr"].as_f64().unwrap()
    };
    let row = only(&rows, "reading=sigma-per-count method=reweighted metric=ccr");
    let sigmas = ["0", "0.01", "0.025", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3", "0.35", "0.4", "0.45"];
    let all = sigmas.map(ccr);
    let best = all.into_iter().fold(0.0, f64::max);
    assert!(all.iter().any(|&ccr| ccr < best), "the choice of σ must matter: {all:?}");
    let first_best = sigmas[all.iter().position(|&ccr| ccr == best).unwrap()];
    assert_eq!((number(row, "mean"), row["sigma"].as_str()), (best, first_best));
    assert!(number(only(&rows, "reading=both-per-draw method=reweighted metric=ccr"), "mean") >= number(row, "mean"));
}

#[test]
fn a_constant_coordinate_separates_affine_subspaces() {
    // Two parallel lines span one plane, so no linear subspaces tell them apart.
    let (rows, truth) =
        draw(&Model { dims: Some(vec![2, 2]), ambient: 2, density: 15.0, sigma: 0.0, ..Model::default() });
    let rows: Vec<Vec<f64>> =
        rows.iter().zip(&truth).map(|(row, &k)| vec![3e6 * row[0], 1e6 * [1.0, -1.0][k]]).collect();
    let ccr = |affine| {
        let options = Options { affine, normalize: true, ..with_clusters(2, raw(Method::L1, 0.0)) };
        run(&rows, Some(&truth), &options).metrics.ccr.unwrap()
    };
    assert!(ccr(true) == 1.0 && ccr(false) < 0.8);
}
