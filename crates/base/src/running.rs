//! Doing independent pieces of work on several threads, with progress and cancelling. All progress is told here.

use crate::error::{Result, fail};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// How the work is run. None of it changes a result. Later releases add fields, so end a literal with
/// `..Running::default()`.
#[derive(Clone, Copy)]
pub struct Running<'a> {
    /// The number of threads, or 0 for one on each core. The default is 1, the calling thread, which is also all that
    /// is used without the cargo feature `threads`.
    pub threads: usize,
    /// Receives the share of the work that is done, from 0 to 1. Any of the threads may call it.
    pub on_progress: Option<&'a (dyn Fn(f64) + Sync)>,
    /// Once this is true, the pieces of work that have begun are finished, and the call fails with the code `cancelled`.
    pub cancel: Option<&'a AtomicBool>,
}

impl Default for Running<'_> {
    fn default() -> Self {
        Self { threads: 1, on_progress: None, cancel: None }
    }
}

// For the project's own crates.
#[doc(hidden)]
impl Running<'_> {
    /// Does `count` independent pieces of work, and returns their results in order.
    ///
    /// # Errors
    /// If a piece fails, the work is cancelled, or the threads do not start.
    pub fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let done = AtomicUsize::new(0);
        let piece = |index: usize| {
            self.go_on()?;
            let result = work(index);
            self.report((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / count as f64);
            result
        };
        #[cfg(feature = "threads")]
        if self.threads != 1 && count > 1 {
            use rayon::prelude::*;
            let pool = match rayon::ThreadPoolBuilder::new().num_threads(self.threads).build() {
                Ok(pool) => pool,
                Err(error) => fail!("bad-option", "The threads did not start: {error}. Ask for fewer threads."),
            };
            // All results are gathered first, so that the error is that of the first piece to fail, as on one thread.
            let results: Vec<_> = pool.install(|| (0..count).into_par_iter().with_max_len(1).map(piece).collect());
            return results.into_iter().collect();
        }
        (0..count).map(piece).collect()
    }

    /// Does a stage of the work that takes it from one share to another.
    pub fn stage<T>(&self, from: f64, to: f64, work: impl FnOnce(&Running) -> T) -> T {
        let report = |share: f64| self.report(from + share * (to - from));
        work(&Running { on_progress: (to > from).then_some(&report), ..*self })
    }

    /// Tells what share of the work, or of the stage, is done.
    pub fn report(&self, share: f64) {
        if let Some(report) = self.on_progress {
            report(share);
        }
    }

    pub fn go_on(&self) -> Result<()> {
        if self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
            fail!("cancelled", "The work was cancelled.");
        }
        Ok(())
    }
}
