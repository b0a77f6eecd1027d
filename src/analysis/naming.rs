//! A name belongs to a set of points. At another level it stands on the cluster that has nearly the same points, if one does.

use crate::base::quote::in_words;
use crate::explore::{Cluster, letters};
use std::collections::BTreeMap;

/// Two clusters are the same set if their Jaccard overlap is at least this.
const SAME: f64 = 0.9;
/// One lies within another if it has at least this share of its points there.
const WITHIN: f64 = 0.8;

/// The clusters of one level, as the user has made them.
#[derive(Clone)]
pub(super) struct Named {
    /// The id of each point's cluster.
    pub(super) labels: Vec<usize>,
    /// By id. One that is empty hides the name that the cluster would get from another level.
    pub(super) names: BTreeMap<usize, String>,
}

/// How a named cluster of another level meets one of this level.
pub(super) struct Overlap {
    pub(super) level: usize,
    pub(super) named: usize,
    pub(super) own: usize,
    name: String,
    /// The share of each that they have in common.
    of_own: f64,
    of_named: f64,
}

impl Overlap {
    fn is_same(&self) -> bool {
        1.0 / (1.0 / self.of_own + 1.0 / self.of_named - 1.0) >= SAME
    }

    pub(super) fn is_exact(&self) -> bool {
        self.of_own == 1.0 && self.of_named == 1.0
    }
}

fn tally<Key: Ord>(keys: impl Iterator<Item = Key>) -> BTreeMap<Key, f64> {
    let mut counts = BTreeMap::new();
    keys.for_each(|key| *counts.entry(key).or_insert(0.0) += 1.0);
    counts
}

/// From the nearest level outwards.
pub(super) fn overlaps(levels: &[Named], at: usize) -> Vec<Overlap> {
    let mut all = Vec::new();
    let own_labels = &levels[at].labels;
    for (level, other) in levels.iter().enumerate().filter(|(level, other)| *level != at && !other.names.is_empty()) {
        let own_sizes = tally(own_labels.iter());
        let named_sizes = tally(other.labels.iter());
        for ((&named, &own), common) in tally(other.labels.iter().zip(own_labels)) {
            let Some(name) = other.names.get(&named).cloned() else { continue };
            all.push(Overlap {
                level,
                named,
                own,
                name,
                of_own: common / own_sizes[&own],
                of_named: common / named_sizes[&named],
            });
        }
    }
    all.sort_by_key(|overlap| overlap.level.abs_diff(at));
    all
}

/// The names of a level's clusters, by id. Those that have none are left out.
pub(super) fn names_at(levels: &[Named], at: usize) -> BTreeMap<usize, String> {
    let mut names = levels[at].names.clone();
    for overlap in overlaps(levels, at).into_iter().filter(|overlap| overlap.is_same() && !overlap.name.is_empty()) {
        names.entry(overlap.own).or_insert(overlap.name);
    }
    let sizes = tally(levels[at].labels.iter().filter(|&&id| id != crate::NO_LABEL));
    names.retain(|id, name| sizes.contains_key(id) && !name.is_empty());
    names
}

/// For each of a level's clusters, a few words on how it stands to those of other levels.
pub(super) fn kinships(levels: &[Named], at: usize, clusters: &[Cluster]) -> Vec<String> {
    let names = names_at(levels, at);
    let met = overlaps(levels, at);
    let kinship = |cluster: &Cluster| {
        let others = || met.iter().filter(|one| one.own == cluster.id && !one.is_same() && !one.name.is_empty());
        if let Some(whole) = others().find(|one| one.of_own >= WITHIN) {
            return format!("part of {}", whole.name);
        }
        let parts: Vec<String> = others().filter(|one| one.of_named >= WITHIN).map(|one| one.name.clone()).collect();
        if !parts.is_empty() {
            return format!(
                "holds {}{}",
                in_words(&parts[..parts.len().min(3)]),
                if parts.len() > 3 { ", …" } else { "" }
            );
        }
        let has_siblings = clusters.iter().filter(|other| other.parent == cluster.parent).count() > 1;
        match cluster.parent.filter(|&parent| parent != cluster.id && has_siblings) {
            Some(parent) => {
                names.get(&parent).map_or_else(|| format!("part of {}", letters(parent)), |name| format!("with {name}"))
            }
            None => String::new(),
        }
    };
    clusters.iter().map(kinship).collect()
}
