//! A program that uses every name that the user docs show. It must keep compiling.

use std::sync::atomic::AtomicBool;
use subspace_lab::graph::Graph;
use subspace_lab::pipeline::Job;
use subspace_lab::{Damage, Fitted, Matrix, Method, Model, Options, Points, Running, regression, spectral};
use subspace_lab::{cluster, cluster_with, fit, fit_with, generate};

#[test]
fn the_documented_names_work_together() -> subspace_lab::Result<()> {
    let data = generate(&Model { seed: 2, ..Default::default() })?;
    let options =
        Options { method: Some(Method::Reweighted), sigma: Some(0.2), clusters: Some(3), ..Default::default() };
    let labels = cluster(&data.points, Some(&data.labels), &options)?.labels;
    assert_eq!(labels, data.labels);

    let cancel = AtomicBool::new(false);
    let running = Running { threads: 0, on_progress: Some(&|_| ()), cancel: Some(&cancel) };
    assert_eq!(cluster_with(Matrix::from(&data.points), None, &options, &running)?.labels, labels);
    assert_eq!(Job::new(data.points.clone(), &options)?.finish(Vec::new(), None)?.labels, labels);

    let (fitted, _) = fit(&data.points, &options)?;
    assert_eq!(fit_with(Matrix::from(&data.points), None, &options, &running)?.0, fitted);
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fitted.save(&file).unwrap();
    assert_eq!(Fitted::from_bytes(&std::fs::read(&file).unwrap())?.predict(&data.points)?.labels, labels);

    let (damaged, _) = Damage { outliers: 0.5, ..Default::default() }.apply(data.points, data.labels, 1)?;
    assert_eq!(damaged.count(), 120);

    let axes = Points::from_rows(&[[1.0, 0.0], [0.0, 1.0]])?;
    assert_eq!(regression::weighted_lasso(&axes, &[3.0, 3.0], 1.0, None)?, [2.0, 2.0]);
    assert_eq!(spectral::cluster(&Graph::from_edges(4, [(0, 1, 1.0), (2, 3, 1.0)])?, Some(2), 1)?.labels, [0, 0, 1, 1]);
    Ok(())
}
