//! Clustering, and the model that places new points.

use crate::convert::{Entries, Points, Texts, entries, indices, options, parsed, plain, raised};
use crate::waiting::{Fault, Pace, wait};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use std::sync::Arc;
use subspace_lab::doors::{self, About, Weigher};
use subspace_lab::{Fitted, Options};

/// A finished clustering, from which its model can be made.
#[pyclass(frozen, module = "subspace_lab._core")]
pub struct Solved(Arc<doors::Solved>);

#[pymethods]
impl Solved {
    #[getter]
    fn points(&self) -> Points {
        Points(Arc::clone(self.0.points()))
    }

    fn model(&self, py: Python, about: String, pace: Pace) -> PyResult<Model> {
        let solved = Arc::clone(&self.0);
        wait(py, Some(pace), move |running| parsed::<About>(&about)?.described(solved.model(running)?))
            .map(|fitted| Model(Arc::new(fitted)))
    }
}

/// A Python function as a rule for the weights.
fn weigher(function: Py<PyAny>, fault: Fault) -> Weigher {
    Arc::new(move |coefficients| {
        fault.call(|py| {
            let weights: PyReadonlyArray1<f64> =
                function.bind(py).call1((coefficients.into_pyarray(py),))?.extract()?;
            Ok(weights.as_array().to_vec())
        })
    })
}

/// The clustering, its result as in the command's JSON, and apart from that its coefficients and those of step one.
#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    points: &Points,
    texts: Texts,
    weights: Option<Py<PyAny>>,
    pace: Pace,
) -> PyResult<(Solved, Bound<'py, PyAny>, [Entries<'py>; 2])> {
    let points = Arc::clone(&points.0);
    let fault = Fault::default();
    let weights = weights.map(|function| weigher(function, fault.clone()));
    let outcome = wait(py, Some(pace), move |running| {
        doors::Solved::new(points, None, &Options { coefficients: true, ..options(&texts)? }, weights, running)
    });
    let (solved, mut result) = fault.before(outcome)?;
    let matrices =
        [result.coefficients.take(), result.first_step.take()].map(|own| entries(py, own.unwrap_or_default()));
    Ok((Solved(Arc::new(solved)), plain(py, &result)?, matrices))
}

/// The model that places new points. A pickle of it holds the bytes of the command's `--save-model`.
#[pyclass(frozen, module = "subspace_lab._core")]
pub struct Model(pub Arc<Fitted>);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, bytes: &[u8]) -> PyResult<Self> {
        Fitted::from_bytes(bytes).map(|fitted| Self(Arc::new(fitted))).map_err(|error| raised(py, error))
    }

    fn __getnewargs__(&self) -> (Vec<u8>,) {
        (self.to_bytes(),)
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn save(&self, path: std::path::PathBuf) -> std::io::Result<()> {
        self.0.save(path)
    }

    /// The number of its coordinates, the names of the columns that they come from, and the number of its clusters.
    fn about(&self) -> (usize, Option<Vec<String>>, usize) {
        (self.0.dimension(), self.0.sources(), self.0.clusters())
    }

    fn cluster_names(&self) -> Vec<String> {
        self.0.cluster_names().unwrap_or_default().to_vec()
    }

    /// The labels, confidence, novelty, outliers and warnings.
    fn predict<'py>(&self, py: Python<'py>, points: &Points, about: String, pace: Pace) -> PyResult<Bound<'py, PyAny>> {
        let (fitted, points) = (Arc::clone(&self.0), Arc::clone(&points.0));
        let found = wait(py, Some(pace), move |running| {
            fitted.predict_with(&parsed::<About>(&about)?.for_model(&fitted, (*points).clone())?, running)
        })?;
        let (confidence, novelty) = (found.confidence.into_pyarray(py), found.novelty.into_pyarray(py));
        let all = (
            indices(py, &found.labels),
            confidence,
            novelty,
            indices(py, &found.outliers),
            plain(py, &found.warnings)?,
        );
        Ok(all.into_pyobject(py)?.into_any())
    }
}
