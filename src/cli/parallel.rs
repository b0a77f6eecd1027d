//! Threads and the progress bar.

use super::console::{Failure, Outcome};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

#[derive(Args)]
pub struct Threads {
    /// Number of threads; it never changes the result [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn start(&self) -> Outcome {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()
            .map_err(|error| Failure::Input(format!("The threads did not start: {error}. Lower --threads.")))
    }
}

/// Does `count` independent pieces of work and returns their results in order. The bar shows on a
/// terminal only.
pub fn map<T: Send>(title: &'static str, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta} left");
    let bar = ProgressBar::new(count as u64).with_message(title);
    bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let step = |index| {
        let result = work(index);
        bar.inc(1);
        result
    };
    let results = (0..count).into_par_iter().with_max_len(1).map(step).collect();
    bar.finish_and_clear();
    results
}

/// Does work that cannot be counted, with a spinner on a terminal.
pub fn wait<T>(title: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner().with_message(title);
    spinner.enable_steady_tick(std::time::Duration::from_millis(120));
    let result = work();
    spinner.finish_and_clear();
    result
}
