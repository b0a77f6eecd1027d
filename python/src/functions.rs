//! The generator, the readers, the scores, the table of methods, and the two halves of the method on their own.

use crate::convert::{Entries, GivenEntries, Points, Texts, entries, options, plain, triplets};
use crate::waiting::wait;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;
use subspace_lab::doors::{
    Cells, Declared, Field, Reading, Record, Understood, by_first_appearance, of_fields, read_paths,
};
use subspace_lab::graph::Graph;
use subspace_lab::metrics::Metrics;
use subspace_lab::{Damage, Matrix, Model, Options, regression, spectral};

type Plain<'py> = PyResult<Bound<'py, PyAny>>;

/// The points, and their labels and warnings.
#[pyfunction]
pub fn generate(py: Python<'_>, texts: Texts) -> PyResult<(Points, Bound<'_, PyAny>)> {
    let (points, about) = wait(py, None, move |_| {
        let is_damage = |text: &(String, String)| Damage::settings().iter().any(|setting| setting.name == text.0);
        let (damage, model): (Texts, Texts) = texts.into_iter().partition(is_damage);
        let (model, damage): (Model, Damage) = (options(&model)?, options(&damage)?);
        let sample = subspace_lab::generate(&model)?;
        let (points, labels) = damage.apply(sample.points, sample.labels, model.seed)?;
        Ok((Matrix::from(points), (labels, sample.warnings)))
    })?;
    Ok((Points(Arc::new(points)), plain(py, &about)?))
}

/// The points, and all else that the files say.
#[pyfunction]
pub fn read(py: Python<'_>, paths: Vec<PathBuf>, texts: Texts) -> PyResult<(Points, Bound<'_, PyAny>)> {
    let (found, understood) = wait(py, None, move |_| read_paths(&paths, &options(&texts)?))?;
    let labels = found
        .labels
        .map(|labels| labels.into_iter().map(|label| i64::try_from(label).unwrap_or(-1)).collect::<Vec<_>>());
    let others: serde_json::Map<_, _> =
        found.others.into_iter().map(|column| (column.name, json!(column.values))).collect();
    let about = json!({
        "labels": labels, "others": others, "left_out": found.left_out,
        "class_names": found.class_names, "names": found.names, "columns": found.columns,
        "image": found.image, "tracks": found.tracks, "notes": understood.notes, "warnings": understood.warnings,
    });
    Ok((Points(Arc::new(found.points)), plain(py, &about)?))
}

/// The graph of these coefficients, with each edge in both directions.
#[pyfunction]
pub fn affinities<'py>(py: Python<'py>, count: usize, coefficients: GivenEntries) -> PyResult<Entries<'py>> {
    let links = triplets(&coefficients);
    let graph = wait(py, None, move |_| Ok(Graph::from_triplets(count, links.into_iter())))?;
    Ok(entries(py, graph.edges().flat_map(|(i, j, weight)| [(i, j, weight), (j, i, weight)])))
}

/// The metrics, and each true class's connectivity if there are coefficients.
#[pyfunction]
pub fn rates<'py>(py: Python<'py>, truth: Vec<usize>, labels: Vec<usize>, coefficients: GivenEntries) -> Plain<'py> {
    let links = triplets(&coefficients);
    let found = wait(py, None, move |_| {
        let mut rows = vec![Vec::new(); labels.len()];
        links.into_iter().for_each(|(i, j, value)| rows[i].push((j, value)));
        let graph = Graph::from_coefficients(rows.iter().map(Vec::as_slice));
        let metrics = Metrics::new(rows.iter().map(Vec::as_slice), &labels, Some(&truth));
        Ok((metrics, spectral::connectivity(&graph, &truth)?))
    })?;
    plain(py, &found)
}

#[derive(FromPyObject)]
pub enum Column<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Texts(Vec<String>),
}

/// The points of a frame whose columns each have a name and may be a category, with their description and any remarks.
#[pyfunction]
pub fn table<'py>(
    py: Python<'py>,
    columns: Vec<(String, Column, bool)>,
    keep: Vec<String>,
) -> PyResult<(Points, Bound<'py, PyAny>)> {
    let field = |(name, column, is_category): (String, Column, bool)| {
        let cells = match column {
            Column::Numbers(values) => Cells::Numbers(values.as_array().to_vec()),
            Column::Texts(texts) => Cells::Texts(texts),
        };
        if is_category { Field::category(&name, cells) } else { Field::new(&name, cells) }
    };
    let fields = columns.into_iter().map(field).collect();
    let (record, understood) = wait(py, None, move |_| {
        let reading = Reading { keep, labels: Some("none".into()), ..Reading::default() };
        let mut understood = Understood::default();
        Ok((Record::of("", of_fields(fields, &reading, &mut understood)?), understood))
    })?;
    Ok((Points(record.points), plain(py, &(record.about, understood.notes))?))
}

#[pyfunction]
pub fn weighted_lasso(
    py: Python,
    rows: &Points,
    target: Vec<f64>,
    lambda: f64,
    weights: Option<Vec<f64>>,
) -> PyResult<Vec<f64>> {
    let rows = Arc::clone(&rows.0);
    wait(py, None, move |_| regression::weighted_lasso(&rows.as_points(), &target, lambda, weights.as_deref()))
}

/// The labels, the eigenvalues and the warnings. Of the options, only the clusters and the seed count.
#[pyfunction]
pub fn spectral_cut<'py>(py: Python<'py>, size: usize, edges: GivenEntries, texts: Texts) -> Plain<'py> {
    let edges = triplets(&edges);
    let found = wait(py, None, move |_| {
        let Options { clusters, seed, .. } = options(&texts)?;
        let cut = spectral::cluster(&Graph::from_edges(size, edges)?, clusters, seed)?;
        Ok((by_first_appearance(&cut.labels), cut.eigenvalues, cut.warnings))
    })?;
    plain(py, &found)
}
