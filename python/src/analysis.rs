//! A result with its edits. Whatever has a shape of its own crosses as JSON.

use crate::convert::{GivenEntries, Points, Texts, indices, options, parsed, plain, raised, triplets};
use crate::fitting::Model;
use crate::waiting::{Pace, wait};
use numpy::PyArray1;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;
use subspace_lab::doors::{self, Kind, Record, Saved};
use subspace_lab::{Result, Running};

/// It never changes. An edit gives another, which shares all that is large.
#[pyclass(frozen, module = "subspace_lab._core")]
pub struct Analysis(Arc<doors::Analysis>);

impl Analysis {
    fn with<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&doors::Analysis, &Running) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let analysis = Arc::clone(&self.0);
        wait(py, Some(Pace::ALL_CORES), move |running| work(&analysis, running))
    }

    fn changed(
        &self,
        py: Python,
        change: impl FnOnce(&mut doors::Analysis, &Running) -> Result<Option<String>> + Send + 'static,
    ) -> PyResult<(Self, Option<String>)> {
        self.with(py, |analysis, running| {
            let mut changed = analysis.clone();
            let remark = change(&mut changed, running)?;
            Ok((Self(Arc::new(changed)), remark))
        })
    }
}

#[pymethods]
impl Analysis {
    /// The columns that were encoded.
    fn sources(&self) -> Vec<String> {
        self.0.data().about.encoding.sources.iter().map(|source| source.name.clone()).collect()
    }

    #[staticmethod]
    fn of(
        py: Python,
        points: &Points,
        truth: Option<Vec<usize>>,
        about: String,
        texts: Texts,
        result: String,
        coefficients: GivenEntries,
    ) -> PyResult<Self> {
        let points = Arc::clone(&points.0);
        let links = triplets(&coefficients);
        wait(py, None, move |running| {
            let data = Record::new(points, truth, parsed(&about)?)?;
            Ok(Self(Arc::new(doors::Analysis::of_result(data, &options(&texts)?, parsed(&result)?, links, running)?)))
        })
    }

    #[new]
    fn new(py: Python, saved: Vec<u8>) -> PyResult<Self> {
        wait(py, None, move |running| Ok(Self(Arc::new(doors::Analysis::open(Saved::read(&saved)?, running)?))))
    }

    fn __getnewargs__(&self, py: Python) -> PyResult<(Vec<u8>,)> {
        Ok((self.saved(py)?.into_bytes(),))
    }

    fn act(&self, py: Python, action: String) -> PyResult<(Self, Option<String>)> {
        self.changed(py, move |analysis, running| analysis.act(parsed(&action)?, running))
    }

    fn add(&self, py: Python, points: &Points, about: String) -> PyResult<(Self, Option<String>)> {
        let points = Arc::clone(&points.0);
        self.changed(py, move |analysis, running| {
            analysis.add(Record::new(points, None, parsed(&about)?)?, "", "", running).map(Some)
        })
    }

    fn follow_page(&self, py: Python, work: String) -> PyResult<(Self, Option<String>)> {
        self.changed(py, move |analysis, running| analysis.follow_page(parsed(&work)?, running).map(|()| None))
    }

    fn for_page<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.0.for_page())
    }

    fn labels<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        indices(py, self.0.labels())
    }

    fn cluster_names(&self) -> Vec<String> {
        self.0.cluster_names()
    }

    fn clusters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.with(py, |analysis, _| analysis.clusters())?)
    }

    fn levels<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.with(py, |analysis, _| analysis.levels())?)
    }

    fn map(&self, py: Python) -> PyResult<Vec<[f64; 2]>> {
        self.with(py, |analysis, _| Ok(analysis.map()))
    }

    fn table(&self, py: Python, name: &str) -> PyResult<String> {
        let table = parsed(&serde_json::json!(name).to_string()).map_err(|error| raised(py, error))?;
        self.with(py, move |analysis, _| analysis.table(table))
    }

    fn model(&self, py: Python) -> PyResult<Model> {
        self.with(py, |analysis, running| analysis.model(running)).map(|fitted| Model(Arc::new(fitted)))
    }

    fn saved(&self, py: Python) -> PyResult<String> {
        self.with(py, |analysis, _| Ok(analysis.saved()?.text()))
    }
}

/// Writes a page, a result or a map, in place of one of the same kind only.
#[pyfunction]
pub fn save(path: PathBuf, kind: &str, content: &[u8]) -> std::io::Result<()> {
    let kind = match kind {
        "page" => Kind::Page,
        "map" => Kind::Map,
        _ => Kind::Result,
    };
    doors::save(&path, kind, content)
}
