//! Prepare, regress, cluster, score. The page, the JavaScript API and the command line all run this.
//!
//! [`cluster`] does it in one call. [`Job`] offers the stages, so that a caller can spread the
//! independent parts over threads, show progress, and stop between them.

mod cut;
mod finish;
mod job;
mod method;
mod options;
mod plan;
mod result;

pub use finish::cluster;
#[cfg(feature = "wasm-core")]
pub(crate) use job::Winner;
pub use job::{Job, Part};
pub use method::Method;
pub use options::Options;
pub use result::{Clustering, Seconds, Triplets, Working};

/// The name of [`Job`] in the first release.
pub use job::Job as Problem;
/// The name of [`Working`] in the first release.
pub use result::Working as Solution;
