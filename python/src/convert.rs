//! Points, options, errors and results, between Python and the library.

use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::sync::Arc;
use subspace_lab::doors::{Contents, Declared};
use subspace_lab::{Error, Matrix, Result};

/// A `ValueError` that has the error's `code` as an attribute.
pub fn raised(py: Python, error: Error) -> PyErr {
    let raised = PyValueError::new_err(error.message);
    raised.value(py).setattr("code", error.code).err().unwrap_or(raised)
}

/// Options as the command line has them: each a name and a text.
pub type Texts = Vec<(String, String)>;

pub fn options<T: Declared>(texts: &[(String, String)]) -> Result<T> {
    let mut options = T::default();
    texts.iter().try_for_each(|(name, text)| options.set(name, text)).map(|()| options)
}

pub fn parsed<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json)
        .map_err(|error| Error::new("bad-option", format!("An argument cannot be used: {error}.")))
}

/// Plain dictionaries and lists, as the command's JSON has them.
pub fn plain<'py>(py: Python<'py>, value: &impl Serialize) -> PyResult<Bound<'py, PyAny>> {
    let text = serde_json::to_string(value).map_err(std::io::Error::from)?;
    py.import("json")?.call_method1("loads", (text,))
}

pub fn indices<'py>(py: Python<'py>, values: &[usize]) -> Bound<'py, PyArray1<i64>> {
    PyArray1::from_iter(py, values.iter().map(|&value| value as i64))
}

/// A sparse matrix as SciPy takes one: its values, and then their rows and columns.
pub type Entries<'py> = (Bound<'py, PyArray1<f64>>, (Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<i64>>));
pub type GivenEntries<'py> = (PyReadonlyArray1<'py, f64>, (PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, i64>));

pub fn entries<'py>(py: Python<'py>, triplets: impl IntoIterator<Item = (usize, usize, f64)>) -> Entries<'py> {
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) =
        triplets.into_iter().map(|(i, j, value)| (i as i64, j as i64, value)).collect();
    (values.into_pyarray(py), (rows.into_pyarray(py), columns.into_pyarray(py)))
}

pub fn triplets((values, (rows, columns)): &GivenEntries) -> Vec<(usize, usize, f64)> {
    let places = rows.as_array().into_iter().zip(columns.as_array());
    places.zip(values.as_array()).map(|((&i, &j), &value)| (i as usize, j as usize, value)).collect()
}

/// An array in any order, row after row. This is the one copy that is made of it.
fn rows<T: Element + Copy>(array: &PyReadonlyArray2<T>) -> (Vec<T>, usize) {
    let view = array.as_array();
    (view.to_slice().map_or_else(|| view.iter().copied().collect(), <[T]>::to_vec), view.ncols())
}

/// Points in the library's own storage.
#[pyclass(frozen, module = "subspace_lab._core")]
pub struct Points(pub Arc<Matrix>);

impl Points {
    fn of(py: Python, matrix: Result<Matrix>) -> PyResult<Self> {
        matrix.map(|matrix| Self(Arc::new(matrix))).map_err(|error| raised(py, error))
    }
}

#[pymethods]
impl Points {
    #[staticmethod]
    fn double(array: PyReadonlyArray2<f64>) -> PyResult<Self> {
        let (values, dimension) = rows(&array);
        Self::of(array.py(), Matrix::with_gaps(values, dimension))
    }

    #[staticmethod]
    fn single(array: PyReadonlyArray2<f32>) -> PyResult<Self> {
        let (values, dimension) = rows(&array);
        Self::of(array.py(), Matrix::single(values, dimension))
    }

    #[staticmethod]
    fn sparse(py: Python, shape: (usize, usize), entries: GivenEntries) -> PyResult<Self> {
        Self::of(py, Matrix::sparse(shape.0, shape.1, triplets(&entries)))
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        (self.0.count(), self.0.dimension())
    }

    /// An array of their own precision, or the entries of a sparse matrix.
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let shape = [self.0.count(), self.0.dimension()];
        Ok(match self.0.contents() {
            Contents::Single(values) => PyArray1::from_slice(py, values).reshape(shape)?.into_any(),
            Contents::Double(values) => PyArray1::from_slice(py, values).reshape(shape)?.into_any(),
            Contents::Sparse(triplets) => entries(py, triplets).into_pyobject(py)?.into_any(),
        })
    }
}
