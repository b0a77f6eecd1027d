//! Runs the library's work on another thread, so that Python's can go on, hear Ctrl-C and show progress.

use crate::convert::raised;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use subspace_lab::{Error, Running};

const PATIENCE: Duration = Duration::from_millis(50);
/// That of a program's main thread on Linux, where the command does the same work.
const STACK: usize = 8 << 20;

/// The number of threads, and the function that hears what share of the work is done.
#[derive(FromPyObject)]
pub struct Pace<'py>(usize, Option<Bound<'py, PyAny>>);

impl Pace<'_> {
    pub const ALL_CORES: Self = Self(0, None);
}

/// Keeps the first exception of a Python function that the library calls.
#[derive(Clone, Default)]
pub struct Fault(Arc<Mutex<Option<PyErr>>>);

impl Fault {
    /// After an exception, the library's work ends as if it were cancelled.
    pub fn call<T>(&self, function: impl FnOnce(Python) -> PyResult<T>) -> subspace_lab::Result<T> {
        let stopped = || Error::new("cancelled", "A function in Python failed.");
        if !self.0.lock().is_ok_and(|fault| fault.is_none()) {
            return Err(stopped());
        }
        Python::try_attach(function).ok_or_else(stopped)?.map_err(|error| {
            drop(self.0.lock().map(|mut fault| _ = fault.get_or_insert(error)));
            stopped()
        })
    }

    /// The exception if there was one, and otherwise the outcome of the work.
    pub fn before<T>(&self, outcome: PyResult<T>) -> PyResult<T> {
        self.0.lock().ok().and_then(|mut fault| fault.take()).map_or(outcome, Err)
    }
}

/// After Ctrl-C this returns at once. The thread ends by itself when the pieces of work that have begun are finished.
pub fn wait<T: Send + 'static>(
    py: Python,
    pace: Option<Pace>,
    work: impl FnOnce(&Running) -> subspace_lab::Result<T> + Send + 'static,
) -> PyResult<T> {
    let Pace(threads, listener) = pace.unwrap_or(Pace(1, None));
    let (shared, (sender, receiver)) = (Arc::new((AtomicBool::new(false), AtomicU64::new(0))), channel());
    let (own, receiver) = (Arc::clone(&shared), Mutex::new(receiver));
    std::thread::Builder::new().stack_size(STACK).spawn(move || {
        // Shares are not negative, so their bits are in the same order.
        let report = |share: f64| _ = own.1.fetch_max(share.to_bits(), Relaxed);
        drop(sender.send(work(&Running { threads, on_progress: Some(&report), cancel: Some(&own.0) })));
    })?;
    loop {
        match py
            .detach(|| receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |own| own.recv_timeout(PATIENCE)))
        {
            Ok(outcome) => return outcome.map_err(|error| raised(py, error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "Subspace Lab failed, through a fault of its own. Please report it.",
                ));
            }
            Err(RecvTimeoutError::Timeout) => {
                let tell =
                    |listener: &Bound<PyAny>| listener.call1((f64::from_bits(shared.1.load(Relaxed)),)).map(drop);
                let heard = py.check_signals().and_then(|()| listener.iter().try_for_each(tell));
                heard.inspect_err(|_| shared.0.store(true, Relaxed))?;
            }
        }
    }
}
