//! Prepare, run the method's recipe, score. The page, the JavaScript API, the command and Python all run this.
//!
//! [`cluster`] does it in one call, and [`cluster_with`] adds threads, progress and cancelling. [`Job`] offers the
//! stages to a caller that has workers of its own, as the page does.

mod choices;
mod options;
mod preset;
mod recipe;
mod result;

// The recipes.
mod automatic;
mod count;
mod cut;
mod linking;
mod partitioning;
mod regressing;

mod finish;
pub(crate) mod fit;
mod job;

pub use crate::rounds::{Part, Round};
pub use choices::{Preset, Scale};
pub use finish::{cluster, cluster_with};
pub use fit::{fit, fit_with};
pub use job::Job;
pub use options::Options;
pub use result::{Clustering, Seconds, Triplets};

pub(crate) use partitioning::partition;
pub(crate) use recipe::{Outcome, Setup, Winner};
pub(crate) use regressing::Regressing;
