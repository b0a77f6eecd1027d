//! Describes each cluster of a result. `auto` gives several levels, which are clusterings from coarse to fine, and one
//! of them is its answer. Other methods give one level.

use super::bootstrap::cohesion;
use super::contrast::Contrasts;
use crate::auto::Level;
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, by_first_appearance, check_truth, cluster_count, members};
use crate::base::linalg::{ascending, first_largest};
use crate::graph::Graph;
use crate::metrics::{agreement, matching};
use crate::{Matrix, Running};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How many typical members, doubtful members and columns are listed.
pub(super) const LISTED: usize = 3;

/// The parts of a result that are needed to describe its clusters.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Findings {
    pub labels: Vec<usize>,
    pub levels: Vec<Level>,
    pub confidence: Vec<f64>,
    pub outliers: Vec<usize>,
    /// Of each cluster's subspace, where it is clear.
    pub dimensions: Vec<Option<usize>>,
    /// The ids that some of the levels must have.
    pub kept: Vec<Vec<usize>>,
}

impl Findings {
    /// The same with some further levels, of which one may be the `answer`. Each replaces the level that has as many clusters.
    pub fn keeping<'a>(
        &self,
        answer: Option<&[usize]>,
        kept: impl Iterator<Item = &'a [usize]>,
        graph: &Graph,
    ) -> Result<Self> {
        let mut findings = Self { kept: kept.map(<[usize]>::to_vec).collect(), ..self.clone() };
        let own = by_first_appearance(&self.labels);
        let level_of = |labels: Vec<usize>| -> Result<Level> {
            let known = self.levels.iter().find(|level| level.labels == labels).map(|level| Ok(level.stability));
            let stability = known.unwrap_or_else(|| super::stability::of_graph(graph, &labels))?;
            Ok(Level { clusters: cluster_count(&labels), labels, stability })
        };
        let kept = findings.kept.iter().map(|ids| level_of(by_first_appearance(ids)));
        let mut levels = kept.collect::<Result<Vec<_>>>()?;
        levels.extend(self.levels.iter().cloned().chain([level_of(own.clone())?]));
        // The sort is stable, so the first of each count stays.
        levels.sort_by_key(|level| level.clusters);
        levels.dedup_by_key(|level| level.clusters);
        let count = cluster_count(&answer.map_or(own.clone(), by_first_appearance));
        findings.labels = levels[levels.partition_point(|level| level.clusters < count)].labels.clone();
        if findings.labels != own {
            findings.confidence.clear();
            findings.dimensions.clear();
        }
        Ok(Self { levels, ..findings })
    }
}

/// One cluster of one level.
#[derive(Clone, Debug, Serialize)]
pub struct Cluster {
    /// In the answer, the cluster's label. At another level, the id of its best match one level nearer the answer, or a
    /// new id if it has no match.
    pub id: usize,
    /// The number of members.
    pub size: usize,
    /// The id of the cluster at the next coarser level that holds most of its members.
    pub parent: Option<usize>,
    /// The dimension of its subspace. Only clusters of the answer have one, and only if the estimate is clear.
    pub dimension: Option<usize>,
    /// The graph is randomly reweighted (a bootstrap) and clustered
    /// again, and this is the mean Jaccard overlap, from 0 to 1, with the clusters that then hold its members.
    pub cohesion: f64,
    /// Up to three members with the highest product of confidence and weight of links within the cluster.
    pub typical: Vec<usize>,
    /// The least confident members.
    pub doubtful: Vec<usize>,
    /// Up to three columns that set it apart. Each comes with the cluster's mean minus that of all other points, in
    /// units of the column's standard deviation over all points.
    pub columns: Vec<(usize, f64)>,
    /// Whether the user has changed its members. It then has no parent or dimension, and its cohesion means nothing.
    pub edited: bool,
}

impl Cluster {
    /// What follows from the members alone. `inside` is the weight of each point's links within its cluster.
    pub(super) fn new(id: usize, points: &[usize], confidence: &[f64], inside: &[f64], contrasts: &Contrasts) -> Self {
        let shown = LISTED.min(points.len().div_ceil(2));
        let least = |key: &dyn Fn(usize) -> f64| {
            ascending(&points.iter().map(|&i| key(i)).collect::<Vec<_>>()).into_iter().map(|k| points[k])
        };
        let doubtful: Vec<usize> = least(&|i| confidence[i]).take(shown.min(points.len() / 2)).collect();
        let typical = least(&|i| -confidence[i] * inside[i]).filter(|i| !doubtful.contains(i)).take(shown).collect();
        let (size, columns) = (points.len(), contrasts.telling(points, LISTED));
        Self { id, size, parent: None, dimension: None, cohesion: 0.0, typical, doubtful, columns, edited: false }
    }
}

/// The clustering at one level.
#[derive(Clone, Debug, Serialize)]
pub struct Split {
    /// The id of each point's cluster.
    pub labels: Vec<usize>,
    /// Its clusters, from the largest down.
    pub clusters: Vec<Cluster>,
    /// The number of clusters before any edit.
    pub found: usize,
    /// Whether it came with the user's edits, and is none of the result's own.
    pub is_kept: bool,
    /// The mean adjusted Rand index between these labels and those for resamples of the data. Edited labels have none.
    pub stability: Option<f64>,
    /// How firmly each point belongs to its cluster. For `auto`'s answer it is `auto`'s own confidence. Otherwise it is
    /// the share of the point's links, by weight, that stay within its cluster.
    pub confidence: Vec<f64>,
    /// The other cluster to which each point has the heaviest links, if it has any.
    pub runner_up: Vec<Option<usize>>,
    /// CCR, the adjusted Rand index and NMI, if there is ground truth.
    pub scores: Option<[f64; 3]>,
}

impl Split {
    /// The members of each of its clusters, in their order.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let places: BTreeMap<usize, usize> = self.clusters.iter().map(|cluster| cluster.id).zip(0..).collect();
        let mut members = vec![Vec::new(); places.len()];
        self.labels.iter().enumerate().for_each(|(i, id)| places.get(id).into_iter().for_each(|&k| members[k].push(i)));
        members
    }

    /// All the points, from the most typical of their clusters down. That is the order of [`Cluster::typical`].
    pub fn by_typicality(&self, graph: &Graph) -> Vec<usize> {
        let inside = links(graph, &self.labels).0;
        ascending(
            &inside.iter().zip(&self.confidence).map(|(inside, confidence)| -confidence * inside).collect::<Vec<_>>(),
        )
    }
}

/// All levels of a result.
#[derive(Clone, Debug, Serialize)]
pub struct Exploration {
    /// From coarse to fine.
    pub levels: Vec<Split>,
    /// The index in `levels` of the result's own labels.
    pub answer: usize,
    /// The points that fit no cluster.
    pub outliers: Vec<usize>,
}

/// A cluster's default name: A to Z, then AA. We use letters so that names are not confused with the numeric labels in
/// a result. [`NO_LABEL`] has none.
pub fn letters(id: usize) -> String {
    if id == NO_LABEL {
        return String::new();
    }
    let mut name = if id < 26 { String::new() } else { letters(id / 26 - 1) };
    name.push(char::from(b'A' + (id % 26) as u8));
    name
}

impl Exploration {
    /// Describes a result, given its points and its graph. `truth` is used for the scores alone.
    ///
    /// # Errors
    /// If they do not all belong to the same points.
    pub fn new(
        found: &Findings,
        points: &Matrix,
        graph: &Graph,
        truth: Option<&[usize]>,
        running: &Running,
    ) -> Result<Self> {
        let count = points.count();
        check_truth(truth, count)?;
        let own = by_first_appearance(&found.labels);
        let mut all: Vec<_> = found.levels.iter().map(|level| by_first_appearance(&level.labels)).collect();
        let listed = all.iter().position(|labels| *labels == own);
        if listed.is_none() {
            all = vec![own];
        }
        if graph.size() != count || all.iter().any(|labels| labels.len() != count) {
            fail!("bad-option", "This result is not one of this data. Solve it again.");
        }
        let answer = listed.unwrap_or(0);
        let kept_as = |labels: &Vec<usize>| found.kept.iter().find(|ids| by_first_appearance(*ids) == *labels);
        let kept: Vec<Option<&Vec<usize>>> = all.iter().map(kept_as).collect();
        let lineage = lineage(&all, answer, &kept);
        let cohesion = cohesion(graph, &all);
        running.report(0.2);
        let contrasts = Contrasts::new(points);
        let own_stability = listed.is_none().then(|| super::stability::of_graph(graph, &all[0])).transpose()?;
        let describe = |level: usize| {
            running.report(0.3 + 0.7 * level as f64 / all.len() as f64);
            let (labels, ids, cohesion) = (&all[level], &lineage[level], &cohesion[level]);
            let (inside, mut confidence, runner_up) = links(graph, ids);
            if level == answer && found.confidence.len() == count {
                confidence.clone_from(&found.confidence);
            }
            let describe_one = |points: &Vec<usize>| Cluster {
                parent: level.checked_sub(1).map(|coarser| most_common(&lineage[coarser], points)),
                dimension: found.dimensions.get(labels[points[0]]).copied().flatten().filter(|_| level == answer),
                cohesion: points.iter().map(|&i| cohesion[i]).sum::<f64>() / points.len() as f64,
                ..Cluster::new(ids[points[0]], points, &confidence, &inside, &contrasts)
            };
            let groups = members(labels);
            let by_size = ascending(&groups.iter().map(|points| -(points.len() as f64)).collect::<Vec<_>>());
            Split {
                clusters: by_size.into_iter().map(|k| describe_one(&groups[k])).collect(),
                found: groups.len(),
                is_kept: kept[level].is_some(),
                stability: own_stability.or_else(|| Some(found.levels[level].stability)),
                scores: truth.and_then(|truth| agreement(labels, truth)),
                labels: ids.clone(),
                confidence,
                runner_up,
            }
        };
        let outliers = found.outliers.iter().copied().filter(|&i| i < count).collect();
        Ok(Self { levels: (0..all.len()).map(describe).collect(), answer, outliers })
    }
}

/// Gives the clusters of every level ids, so that a cluster keeps its letter and colour from level to level. Going
/// outwards from the answer, each takes the id of its best match at the level before, or else a new one.
/// A level that is `kept` has its ids already.
fn lineage(levels: &[Vec<usize>], answer: usize, kept: &[Option<&Vec<usize>>]) -> Vec<Vec<usize>> {
    let mut ids: Vec<Vec<usize>> =
        levels.iter().zip(kept).map(|(labels, kept)| kept.unwrap_or(labels).clone()).collect();
    let mut spare = kept.iter().flatten().fold(cluster_count(&ids[answer]), |used, ids| used.max(cluster_count(ids)))..;
    for level in (answer + 1..levels.len()).chain((0..answer).rev()).filter(|&level| kept[level].is_none()) {
        let known = if level > answer { level - 1 } else { level + 1 };
        let heirs = members(&levels[known]);
        let inherit = |partner: Option<usize>| partner.map(|k| ids[known][heirs[k][0]]).or_else(|| spare.next());
        let own: Vec<usize> = matching(&levels[level], &levels[known]).into_iter().filter_map(inherit).collect();
        ids[level] = levels[level].iter().map(|&label| own[label]).collect();
    }
    ids
}

fn most_common(ids: &[usize], points: &[usize]) -> usize {
    let mut counts = vec![0.0; points.iter().fold(0, |most, &i| most.max(ids[i])) + 1];
    points.iter().for_each(|&i| counts[ids[i]] += 1.0);
    first_largest(counts)
}

/// For each point: the weight of its links within its cluster, that weight's share of all its links, and the other
/// cluster to which it has the heaviest links. Points that are set aside hold no other.
pub(super) fn links(graph: &Graph, ids: &[usize]) -> (Vec<f64>, Vec<f64>, Vec<Option<usize>>) {
    let of_point = |i: usize| {
        let edges = || graph.neighbours(i).iter().filter(|edge| ids[edge.0] != NO_LABEL);
        let mut weights: Vec<(usize, f64)> = Vec::new();
        for &(j, weight) in edges() {
            match weights.iter_mut().find(|known| known.0 == ids[j]) {
                Some(known) => known.1 += weight,
                None => weights.push((ids[j], weight)),
            }
        }
        let inside = weights.iter().find(|known| known.0 == ids[i]).map_or(0.0, |known| known.1);
        let others = weights.into_iter().filter(|known| known.0 != ids[i]);
        let (runner_up, all) = (
            others.reduce(|best, next| if next.1 > best.1 { next } else { best }),
            edges().map(|edge| edge.1).sum::<f64>(),
        );
        (inside, if all > 0.0 { inside / all } else { 0.0 }, runner_up.map(|known| known.0))
    };
    (0..ids.len()).map(of_point).collect()
}

/// The mean of the members, followed by their leading principal components. It is padded with zeros if they have too
/// few.
pub fn portraits(points: &Matrix, members: &[usize], directions: usize) -> Result<Vec<f64>> {
    use crate::base::linalg::{add_scaled, largest_magnitude, principal::quick_principal, scale};
    let members = &crate::base::matrix::some_of(members, 3000);
    let (mut own, mut all) = (points.dense(members), vec![0.0; points.dimension()]);
    own.rows().for_each(|point| add_scaled(&mut all, 1.0 / members.len() as f64, point));
    own.rows_mut().for_each(|point| add_scaled(point, -1.0, &all));
    let size = largest_magnitude(own.values());
    if directions > 0 && size > 1e-300 {
        scale(own.values_mut(), 1.0 / size);
        all.extend(quick_principal(&own, directions)?.directions.values());
    }
    all.resize((1 + directions) * points.dimension(), 0.0);
    Ok(all)
}
