//! Prepare, regress, cluster, score. The page, the JavaScript API and the command line all run this.
//!
//! [`cluster`] does it in one call, and [`cluster_with`] adds threads, progress and cancelling. [`Job`] offers the
//! stages to a caller that has workers of its own, as the page does.

mod cut;
mod finish;
mod fit;
mod job;
mod options;
mod plan;
mod result;

pub use crate::base::running::Running;
pub use crate::regression::Method;
pub use finish::{cluster, cluster_with};
pub use fit::{Solved, fit, fit_with};
pub use job::Job;
pub use options::Options;
pub use plan::Part;
#[cfg(feature = "wasm-first")]
pub(crate) use plan::Winner;
pub use result::{Clustering, Seconds, Triplets, Working};

/// The name of [`Job`] in the first release.
pub use job::Job as Problem;
/// The name of [`Working`] in the first release.
pub use result::Working as Solution;
