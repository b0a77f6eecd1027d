//! Describes a result again after its user has moved points, or added some.

use super::contrast::Contrasts;
use super::summary::{Cluster, Exploration, Split, links};
use crate::Matrix;
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, check_truth};
use crate::graph::Graph;
use crate::metrics::agreement;
use std::collections::BTreeMap;

impl Exploration {
    /// The same levels with other labels: for each level the id of each point's cluster, or [`NO_LABEL`] if it is set
    /// aside. Points may have been added at the end, and `novel` lists those that fit no cluster.
    ///
    /// A cluster that has kept its members keeps its figures. Points that are set aside are not scored.
    ///
    /// # Errors
    /// If they do not all belong to the same points.
    pub fn edited(
        &self,
        labels: &[&[usize]],
        novel: &[usize],
        points: &Matrix,
        graph: &Graph,
        truth: Option<&[usize]>,
    ) -> Result<Self> {
        let count = points.count();
        check_truth(truth, count)?;
        let fits = |(ids, before): (&&[usize], &Split)| ids.len() == count && before.labels.len() <= count;
        if graph.size() != count || labels.len() != self.levels.len() || !labels.iter().zip(&self.levels).all(fits) {
            fail!("bad-option", "These edits are not those of this result. Undo them.");
        }
        let mut outliers: Vec<usize> = self.outliers.iter().chain(novel).copied().filter(|&i| i < count).collect();
        outliers.sort_unstable();
        outliers.dedup();
        let contrasts = std::cell::LazyCell::new(|| Contrasts::new(points));
        let describe = |(ids, before): (&&[usize], &Split)| {
            if *ids == before.labels {
                return before.clone();
            }
            let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            (0..count).filter(|&i| ids[i] != NO_LABEL).for_each(|i| groups.entry(ids[i]).or_default().push(i));
            let (inside, mut confidence, runner_up) = links(graph, ids);
            novel.iter().filter(|&&i| i < count).for_each(|&i| confidence[i] = 0.0);
            let mut clusters = Vec::new();
            for (id, members) in groups {
                let old = &members[..members.partition_point(|&i| i < before.labels.len())];
                let is_same = |own: &&Cluster| {
                    own.id == id && own.size == old.len() && old.iter().all(|&i| before.labels[i] == id)
                };
                let same = before.clusters.iter().find(is_same);
                old.iter().filter(|_| same.is_some()).for_each(|&i| confidence[i] = before.confidence[i]);
                let cluster = Cluster::new(id, &members, &confidence, &inside, &contrasts);
                clusters.push(match same {
                    Some(&Cluster { parent, dimension, cohesion, .. }) => {
                        Cluster { parent, dimension, cohesion, ..cluster }
                    }
                    None => Cluster { edited: true, ..cluster },
                });
            }
            clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.size));
            let scored = |(&class, &id): (&usize, &usize)| if id == NO_LABEL { NO_LABEL } else { class };
            let scores =
                truth.and_then(|truth| agreement(ids, &truth.iter().zip(*ids).map(scored).collect::<Vec<_>>()));
            let stability = before.stability.filter(|_| ids.starts_with(&before.labels));
            Split { labels: ids.to_vec(), clusters, stability, confidence, runner_up, scores, ..*before }
        };
        Ok(Self { levels: labels.iter().zip(&self.levels).map(describe).collect(), answer: self.answer, outliers })
    }
}
