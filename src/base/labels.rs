//! A partition as one label for each point.

use crate::base::error::{Result, fail};
use std::collections::BTreeMap;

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

/// The number of clusters in labels that are numbered without gaps.
pub fn cluster_count(labels: &[usize]) -> usize {
    labels.iter().max().map_or(0, |last| last + 1)
}

/// The points of each cluster.
pub(crate) fn members(labels: &[usize]) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); cluster_count(labels)];
    labels.iter().enumerate().for_each(|(i, &label)| members[label].push(i));
    members
}

pub(crate) fn check_truth(truth: Option<&[usize]>, count: usize) -> Result<()> {
    match truth {
        Some(truth) if truth.len() != count => {
            fail!("label-count", "There are {} labels for {count} points. Give one label for each point.", truth.len())
        }
        _ => Ok(()),
    }
}
