//! The native module `subspace_lab._core`. It converts arguments and calls the library. `_core.pyi` has its types.

mod analysis;
mod comparing;
mod convert;
mod fitting;
mod functions;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::analysis::{Analysis, save};
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use super::comparing::compare;
    #[pymodule_export]
    use super::convert::Points;
    #[pymodule_export]
    use super::fitting::{Model, Solved, solve};
    #[pymodule_export]
    use super::functions::{affinities, generate, rates, read, spectral_cut, table, weighted_lasso};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// The command `subspace-lab`, which gives its exit code.
#[pyfunction]
fn command(py: Python) -> PyResult<u8> {
    // Python's own handler would hold Ctrl-C back until the command has finished.
    let signal = py.import("signal")?;
    signal.call_method1("signal", (signal.getattr("SIGINT")?, signal.getattr("SIG_DFL")?))?;
    Ok(subspace_lab::doors::command(py.import("sys")?.getattr("argv")?.extract::<Vec<std::ffi::OsString>>()?))
}
