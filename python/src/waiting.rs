//! Runs the library's work on another thread, so that Python's can go on, hear Ctrl-C and show progress.

use crate::convert::raised;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use subspace_lab::Running;

const PATIENCE: Duration = Duration::from_millis(50);
/// That of a program's main thread on Linux, where the command does the same work.
const STACK: usize = 8 << 20;

/// The number of threads, and the function that hears what share of the work is done.
#[derive(FromPyObject)]
pub struct Pace<'py>(usize, Option<Bound<'py, PyAny>>);

impl Pace<'_> {
    pub const ALL_CORES: Self = Self(0, None);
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
