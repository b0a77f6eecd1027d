//! `--threads`, and the progress bar. The library runs the threads.

use crate::Running;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use std::time::Duration;

const STEPS: u64 = 1000;
const TICK: Duration = Duration::from_millis(120);

#[derive(Args, Clone, Copy)]
pub struct Threads {
    /// Number of threads; it never changes the result [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// Does some work on these threads, with a bar on a terminal.
    pub fn run<T>(self, title: &'static str, work: impl FnOnce(&Running) -> T) -> T {
        let style = ProgressStyle::with_template("{spinner} {msg} {wide_bar} {percent}% {eta} left");
        let bar = ProgressBar::new(STEPS).with_message(title);
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let show = |share: f64| bar.set_position(bar.position().max((share * STEPS as f64) as u64));
        let threads = self.threads.map_or(0, usize::from);
        shown(&bar, || work(&Running { threads, on_progress: Some(&show), ..Running::default() }))
    }
}

/// Does work that cannot be counted, with a spinner on a terminal.
pub fn wait<T>(title: &'static str, work: impl FnOnce() -> T) -> T {
    shown(&ProgressBar::new_spinner().with_message(title), work)
}

fn shown<T>(bar: &ProgressBar, work: impl FnOnce() -> T) -> T {
    if !bar.is_hidden() {
        bar.enable_steady_tick(TICK);
    }
    let result = work();
    bar.finish_and_clear();
    result
}
