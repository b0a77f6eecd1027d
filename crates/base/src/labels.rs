//! A partition as one label for each point.

use crate::error::{Result, fail};
use std::collections::BTreeMap;

/// The label of a point that has none: its true class is not known, or the user has set it aside.
pub const NO_LABEL: usize = usize::MAX;

/// Renames labels to 0, 1, 2, … in the order in which they first appear.
pub fn by_first_appearance<Label: Ord>(labels: impl IntoIterator<Item = Label>) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    labels
        .into_iter()
        .map(|label| {
            let next = numbers.len();
            *numbers.entry(label).or_insert(next)
        })
        .collect()
}

/// The same where some are not known. Those become [`NO_LABEL`].
pub fn of_known<Label: Ord>(labels: impl Iterator<Item = Option<Label>> + Clone) -> Vec<usize> {
    let mut numbers = by_first_appearance(labels.clone().flatten()).into_iter();
    labels.map(|label| label.and_then(|_| numbers.next()).unwrap_or(NO_LABEL)).collect()
}

/// Renames classes by first appearance, and leaves [`NO_LABEL`] as it is.
pub fn classes_of(truth: &[usize]) -> Vec<usize> {
    of_known(truth.iter().map(|&class| Some(class).filter(|&class| class != NO_LABEL)))
}

/// The number of clusters in labels that are numbered without gaps.
pub fn cluster_count(labels: &[usize]) -> usize {
    labels.iter().filter(|&&label| label != NO_LABEL).max().map_or(0, |last| last + 1)
}

/// The points of each cluster.
pub fn members(labels: &[usize]) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); cluster_count(labels)];
    labels.iter().enumerate().filter(|entry| *entry.1 != NO_LABEL).for_each(|(i, &label)| members[label].push(i));
    members
}

pub fn check_truth(truth: Option<&[usize]>, count: usize) -> Result<()> {
    match truth {
        Some(truth) if truth.len() != count => {
            fail!("label-count", "There are {} labels for {count} points. Give one label for each point.", truth.len())
        }
        _ => Ok(()),
    }
}
