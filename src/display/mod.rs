//! Where the page draws each point. Nothing here affects a result.

mod blend;
pub(crate) mod field;
mod layout;
pub(crate) mod primer;
mod projection;
mod walk;

pub use layout::layout;
pub use projection::{flatten_embedding, project, project_sample};
pub(crate) use walk::walk;

use crate::base::labels::cluster_count;
use crate::base::labels::members;
use crate::metrics::matching;

/// A colour number for each point. A cluster takes the number of the group that it matches best,
/// and clusters left over take numbers after the groups'. Only the first so many `inliers` have a say in the match.
pub fn colours(labels: &[usize], groups: &[usize], inliers: usize) -> Vec<usize> {
    let mut partners = matching(&labels[..inliers], &groups[..inliers]);
    partners.resize(cluster_count(labels), None);
    let mut spare = cluster_count(&groups[..inliers])..;
    let numbers: Vec<usize> = partners.into_iter().map(|own| own.or_else(|| spare.next()).unwrap_or(0)).collect();
    labels.iter().map(|&label| numbers[label]).collect()
}
