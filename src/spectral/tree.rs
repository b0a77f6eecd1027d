//! Hierarchical clustering of a graph, by repeatedly merging the two closest clusters (Bonald, Charpentier, Galland and
//! Hollocou).
//!
//! The closeness of clusters a and b is the weight between them, g(a, b), divided by what a random graph with the same
//! degrees would have: W·g(a, b) / (d(a)·d(b)). Here d is the sum of a cluster's degrees, and W that of all degrees.
//! This is also the value of modularity's resolution parameter below which merging them raises the modularity.

use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::ascending;
use crate::base::matrix::picked;
use crate::base::sparse::Sparse;
use crate::graph::Graph;
use std::sync::OnceLock;

/// Each pass of [`Tree::cut`] divides the graph into this many times as many parts as the pass before.
const FINER: usize = 4;
const SWEEPS: usize = 4;

struct Merge {
    /// One point of each cluster.
    points: (usize, usize),
    resolution: f64,
}

pub(crate) struct Tree {
    pub(crate) graph: Graph,
    total: f64,
    /// From the closest pair up.
    merges: Vec<Merge>,
    /// The branches at 4, 16, 64, … clusters, down to single points.
    stages: OnceLock<Vec<Stage>>,
}

/// Branches, and the graph between them, with weights that add up to 1.
struct Stage {
    /// Each point's branch.
    branches: Vec<usize>,
    links: Vec<Vec<(u32, f32)>>,
    volumes: Vec<f64>,
}

/// A union–find structure: disjoint sets, each named by one of its points.
pub(crate) struct Sets(pub(crate) Vec<usize>);

impl Sets {
    #[inline]
    pub(crate) fn find(&mut self, mut i: usize) -> usize {
        while self.0[i] != i {
            self.0[i] = self.0[self.0[i]];
            i = self.0[i];
        }
        i
    }
}

/// Adds up positive weights by key, and lists the keys in the order in which they first came. Keys are small integers.
pub(crate) struct Tally {
    sums: Vec<f64>,
    keys: Vec<usize>,
}

impl Tally {
    pub(crate) fn new(size: usize) -> Self {
        Self { sums: vec![0.0; size], keys: Vec::new() }
    }

    #[inline]
    pub(crate) fn add(&mut self, key: usize, weight: f64) {
        if self.sums[key] == 0.0 {
            self.keys.push(key);
        }
        self.sums[key] += weight;
    }

    pub(crate) fn drain(&mut self) -> impl Iterator<Item = (usize, f64)> {
        self.keys.drain(..).map(|key| (key, std::mem::take(&mut self.sums[key])))
    }
}

impl Tree {
    /// The tree of the graph that these coefficients give.
    pub(crate) fn of_rows(rows: &[Sparse]) -> Self {
        Self::new(Graph::from_coefficients(rows.iter().map(Vec::as_slice)))
    }

    /// Builds the tree by the nearest-neighbour chain algorithm: go from each cluster to its closest one until two are
    /// each other's closest, and merge those.
    pub(crate) fn new(graph: Graph) -> Self {
        let (size, degrees) = (graph.size(), graph.degrees());
        let total: f64 = degrees.iter().sum();
        let mut links: Vec<Sparse> = (0..size).map(|i| graph.neighbours(i).to_vec()).collect();
        let (mut sets, mut tally) = (Sets((0..size).collect()), Tally::new(size));
        let (mut volumes, mut formed) = (degrees.to_vec(), vec![f64::INFINITY; size]);
        let mut merges = Vec::new();
        for start in 0..size {
            let mut chain = Vec::new();
            while let Some((a, reached)) = chain.last().copied().or((sets.0[start] == start).then_some((start, 0.0))) {
                if chain.is_empty() {
                    chain.push((a, reached));
                }
                links[a].drain(..).for_each(|(j, weight)| tally.add(sets.find(j), weight));
                links[a].extend(tally.drain().filter(|link| link.0 != a));
                let closeness = links[a].iter().map(|&(b, weight)| (b, total * weight / (volumes[a] * volumes[b])));
                let Some(nearest) = closeness.reduce(|best, next| if next.1 > best.1 { next } else { best }) else {
                    break;
                };
                // Rounding can make a's closeness to b differ from b's to a, so check that the chain does not loop.
                if chain.len() < 2 || (nearest.1 > reached && chain.iter().all(|link| link.0 != nearest.0)) {
                    chain.push(nearest);
                    continue;
                }
                let b = chain[chain.len() - 2].0;
                chain.truncate(chain.len() - 2);
                let (kept, gone) = (a.max(b), a.min(b));
                formed[kept] = reached.min(formed[a]).min(formed[b]);
                merges.push(Merge { points: (kept, gone), resolution: formed[kept] });
                sets.0[gone] = kept;
                volumes[kept] += volumes[gone];
                let moved = std::mem::take(&mut links[gone]);
                links[kept].extend(moved);
            }
        }
        let order = ascending(&merges.iter().map(|merge| -merge.resolution).collect::<Vec<_>>());
        let mut merges: Vec<Merge> = order.into_iter().map(|k| Merge { ..merges[k] }).collect();
        // No edge says which connected pieces belong together. We join the smallest first, so that the largest stay
        // separate longest.
        let pieces = graph.pieces();
        merges.extend(pieces.windows(2).rev().map(|pair| Merge { points: (pair[0][0], pair[1][0]), resolution: 0.0 }));
        Self { graph, total, merges, stages: OnceLock::new() }
    }

    /// The resolution above which the tree has at least this many clusters.
    pub(crate) fn resolution(&self, clusters: usize) -> f64 {
        match self.graph.size().checked_sub(clusters) {
            Some(place) => self.merges.get(place).map_or(0.0, |merge| merge.resolution),
            None => f64::INFINITY,
        }
    }

    /// The number of clusters at a resolution.
    pub(crate) fn count_at(&self, resolution: f64) -> usize {
        1 + self.merges.iter().filter(|merge| merge.resolution <= resolution).count()
    }

    /// Labels from stopping the merges when this many clusters are left. We call these clusters branches.
    pub(crate) fn branches(&self, clusters: usize) -> Vec<usize> {
        let size = self.graph.size();
        let mut sets = Sets((0..size).collect());
        for merge in &self.merges[..size.saturating_sub(clusters.max(1))] {
            let roots = (sets.find(merge.points.0), sets.find(merge.points.1));
            sets.0[roots.1] = roots.0;
        }
        by_first_appearance((0..size).map(|i| sets.find(i)))
    }

    /// Labels for this many clusters. Merging is greedy and never undoes a mistake, so this starts from the branches,
    /// and then lets smaller and smaller parts move to another cluster.
    pub(crate) fn cut(&self, clusters: usize) -> Vec<usize> {
        self.cut_at(clusters, self.middle(clusters))
    }

    /// The moves may drain a cluster of all but a point, which wastes it. If that befalls one or two, this starts again from
    /// as many more branches, and lets drained clusters end.
    pub(crate) fn cut_without_waste(&self, clusters: usize) -> Vec<usize> {
        let labels = self.cut(clusters);
        let wasted = members(&labels).iter().filter(|own| own.len() == 1).count();
        let branches = self.graph.size().min(clusters + wasted);
        let again = (1..=2).contains(&wasted).then(|| self.improved(branches, self.middle(branches), 0));
        again.filter(|own| cluster_count(own) == clusters).unwrap_or(labels)
    }

    /// The middle of the resolutions at which the tree has this many clusters. At the upper end one of them is about to
    /// split, and its parts would leave it for any small cluster.
    fn middle(&self, clusters: usize) -> f64 {
        (self.resolution(clusters) + self.resolution(clusters + 1)) / 2.0
    }

    /// The same with the moves judged at a given resolution.
    pub(crate) fn cut_at(&self, clusters: usize, resolution: f64) -> Vec<usize> {
        self.improved(clusters, resolution, 1)
    }

    fn improved(&self, clusters: usize, resolution: f64, least: usize) -> Vec<usize> {
        let mut labels = self.branches(clusters);
        for stage in self.stages().iter().filter(|stage| clusters > 1 && stage.links.len() > clusters) {
            let mut own = vec![0; stage.links.len()];
            stage.branches.iter().zip(&labels).for_each(|(&branch, &label)| own[branch] = label);
            stage.improve(&mut own, resolution, least);
            labels = picked(&own, &stage.branches);
        }
        by_first_appearance(labels)
    }

    fn stages(&self) -> &[Stage] {
        let size = self.graph.size();
        let stage = |count: usize| {
            let branches = self.branches(count);
            let parts = members(&branches);
            let mut tally = Tally::new(count);
            let of_part = |(k, part): (usize, &Vec<usize>)| {
                part.iter().flat_map(|&i| self.graph.neighbours(i)).for_each(|&(j, g)| tally.add(branches[j], g));
                tally
                    .drain()
                    .filter(|link| link.0 != k)
                    .map(|(j, weight)| (j as u32, (weight / self.total) as f32))
                    .collect()
            };
            let links = parts.iter().enumerate().map(of_part).collect();
            let volumes =
                parts.iter().map(|part| part.iter().map(|&i| self.graph.degrees()[i] / self.total).sum()).collect();
            Stage { branches, links, volumes }
        };
        let counts =
            std::iter::successors(Some(FINER), |count| Some(count * FINER)).take_while(|count| 2 * count < size);
        self.stages.get_or_init(|| counts.chain([size]).map(stage).collect())
    }
}

impl Stage {
    /// Moves each branch to the cluster where modularity gains most. Each cluster keeps at `least` so many.
    fn improve(&self, labels: &mut [usize], resolution: f64, least: usize) {
        let clusters = cluster_count(labels);
        let mut volumes = vec![0.0; clusters];
        let mut sizes = vec![0; clusters];
        for (&label, volume) in labels.iter().zip(&self.volumes) {
            volumes[label] += volume;
            sizes[label] += 1;
        }
        let mut tally = Tally::new(clusters);
        // A branch is looked at again only if a neighbour has moved.
        let mut open = vec![true; labels.len()];
        for k in (0..SWEEPS).flat_map(|_| 0..self.links.len()) {
            let (own, volume) = (labels[k], self.volumes[k]);
            if !std::mem::take(&mut open[k]) || sizes[own] == least {
                continue;
            }
            let links = || self.links[k].iter().map(|&(j, weight)| (j as usize, f64::from(weight)));
            // Two sums side by side, and a mask in place of a branch, make this the quick way out for most.
            let (mut inside, mut all) = (0.0, 0.0);
            for &(j, weight) in &self.links[k] {
                inside += f32::from_bits(weight.to_bits() & 0u32.wrapping_sub(u32::from(labels[j as usize] == own)));
                all += weight;
            }
            let (inside, outside) = (f64::from(inside), f64::from(all - inside));
            let staying = inside - resolution * volume * (volumes[own] - volume);
            if staying >= outside {
                continue;
            }
            links().for_each(|(j, weight)| tally.add(labels[j], weight));
            let options = tally.drain().map(|(label, weight)| (label, weight - resolution * volume * volumes[label]));
            let best = options.fold((own, staying), |best, next| if next.1 > best.1 { next } else { best }).0;
            if best != own {
                volumes[own] -= volume;
                volumes[best] += volume;
                sizes[own] -= 1;
                sizes[best] += 1;
                labels[k] = best;
                links().for_each(|link| open[link.0] = true);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};

    #[test]
    fn fewer_clusters_are_left_with_one_point_if_they_may_end() {
        let mut wasted = [0, 0];
        for seed in 0..20 {
            // Each of 400 points has five links, of which two in five ignore the five clusters.
            let mut random = Random::new(seed, Stream::Noise);
            let mut link = |i: usize| {
                let cluster = if random.below(5) < 2 { random.below(5) } else { i / 80 };
                (i, 80 * cluster + random.below(80), 1.0)
            };
            let tree = Tree::new(Graph::from_edges(400, (0..2000).map(|k| link(k / 5))).unwrap());
            for clusters in 2..12 {
                for (wasted, labels) in wasted.iter_mut().zip([tree.cut(clusters), tree.cut_without_waste(clusters)]) {
                    assert_eq!(cluster_count(&labels), clusters);
                    *wasted += members(&labels).iter().filter(|own| own.len() == 1).count();
                }
            }
        }
        assert!(3 * wasted[1] < 2 * wasted[0], "{wasted:?}");
    }
}
