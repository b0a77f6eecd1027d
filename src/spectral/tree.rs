//! Hierarchical clustering of a graph, by repeatedly merging the two closest clusters (Bonald, Charpentier, Galland and
//! Hollocou).
//!
//! The closeness of clusters a and b is the weight between them, g(a, b), divided by what a random graph with the same
//! degrees would have: W·g(a, b) / (d(a)·d(b)). Here d is the sum of a cluster's degrees, and W that of all degrees.
//! This is also the value of modularity's resolution parameter below which merging them raises the modularity.

use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::ascending;
use crate::base::sparse::Sparse;
use crate::graph::Graph;

/// Each pass of [`Tree::cut`] divides the graph into this many times as many parts as the pass before.
const FINER: usize = 3;
const SWEEPS: usize = 4;

struct Merge {
    /// One point of each cluster.
    points: (usize, usize),
    resolution: f64,
}

pub(crate) struct Tree {
    pub(crate) graph: Graph,
    degrees: Vec<f64>,
    total: f64,
    /// From the closest pair up.
    merges: Vec<Merge>,
}

/// A union–find structure: disjoint sets, each named by one of its points.
struct Sets(Vec<usize>);

impl Sets {
    #[inline]
    fn find(&mut self, mut i: usize) -> usize {
        while self.0[i] != i {
            self.0[i] = self.0[self.0[i]];
            i = self.0[i];
        }
        i
    }
}

/// Adds up positive weights by key, and lists the keys in the order in which they first came. Keys are small integers.
struct Tally {
    sums: Vec<f64>,
    keys: Vec<usize>,
}

impl Tally {
    fn new(size: usize) -> Self {
        Self { sums: vec![0.0; size], keys: Vec::new() }
    }

    #[inline]
    fn add(&mut self, key: usize, weight: f64) {
        if self.sums[key] == 0.0 {
            self.keys.push(key);
        }
        self.sums[key] += weight;
    }

    fn drain(&mut self) -> impl Iterator<Item = (usize, f64)> {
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
        let (mut volumes, mut formed) = (degrees.clone(), vec![f64::INFINITY; size]);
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
        Self { graph, degrees, total, merges }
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

    /// The middle of the resolutions at which the tree has this many clusters. At the upper end one of them is about to
    /// split, and its parts would leave it for any small cluster.
    fn middle(&self, clusters: usize) -> f64 {
        (self.resolution(clusters) + self.resolution(clusters + 1)) / 2.0
    }

    /// The same with the moves judged at a given resolution.
    pub(crate) fn cut_at(&self, clusters: usize, resolution: f64) -> Vec<usize> {
        let (mut labels, mut parts) = (self.branches(clusters), clusters);
        while clusters > 1 && parts < self.graph.size() {
            parts *= FINER;
            self.improve(&mut labels, &members(&self.branches(parts)), resolution);
        }
        by_first_appearance(labels)
    }

    /// Moves each part to the cluster where modularity gains most. No cluster is emptied.
    fn improve(&self, labels: &mut [usize], parts: &[Vec<usize>], resolution: f64) {
        let clusters = cluster_count(labels);
        let chance = resolution / self.total;
        let (mut volumes, mut sizes) = (vec![0.0; clusters], vec![0; clusters]);
        for (&label, degree) in labels.iter().zip(&self.degrees) {
            volumes[label] += degree;
            sizes[label] += 1;
        }
        let (mut tally, mut part_of) = (Tally::new(clusters), vec![0; labels.len()]);
        parts.iter().enumerate().for_each(|(k, part)| part.iter().for_each(|&i| part_of[i] = k));
        // A part is looked at again only if a neighbour has moved.
        let mut open = vec![true; parts.len()];
        for (k, part) in (0..SWEEPS).flat_map(|_| parts.iter().enumerate()) {
            let own = labels[part[0]];
            if !std::mem::take(&mut open[k]) || sizes[own] == part.len() {
                continue;
            }
            let (mut inside, mut volume) = (0.0, 0.0);
            for &i in part {
                volume += self.degrees[i];
                for &(j, weight) in self.graph.neighbours(i) {
                    if labels[j] == own {
                        inside += if part_of[j] == k { 0.0 } else { weight };
                    } else {
                        tally.add(labels[j], weight);
                    }
                }
            }
            volumes[own] -= volume;
            let gain = |label: usize, weight: f64| (label, weight - chance * volume * volumes[label]);
            let options = tally.drain().map(|(label, weight)| gain(label, weight));
            let best = options.fold(gain(own, inside), |best, next| if next.1 > best.1 { next } else { best }).0;
            volumes[best] += volume;
            sizes[own] -= part.len();
            sizes[best] += part.len();
            for &i in part.iter().filter(|_| best != own) {
                labels[i] = best;
                self.graph.neighbours(i).iter().for_each(|edge| open[part_of[edge.0]] = true);
            }
        }
    }

    /// For 2, 3, … branches: their [`Tree::conductance`], and their effective number, which is 1 over the sum of the
    /// squares of their shares of the weight. Both follow from the merges, without a look at the edges.
    pub(crate) fn profile(&self) -> impl Iterator<Item = (f64, f64)> {
        let mut sets = Sets((0..self.graph.size()).collect());
        let mut shares: Vec<f64> = self.degrees.iter().map(|degree| degree / self.total.max(1e-300)).collect();
        // What a random graph would have between the two sides of each merge.
        let by_chance = self.merges.iter().map(|merge| {
            let (a, b) = (sets.find(merge.points.0), sets.find(merge.points.1));
            let weight = 2.0 * shares[a] * shares[b];
            (sets.0[b], shares[a]) = (a, shares[a] + shares[b]);
            (weight, merge.resolution)
        });
        by_chance.collect::<Vec<_>>().into_iter().rev().scan((0.0, 0.0), |(cut, chance), (weight, resolution)| {
            (*cut, *chance) = (*cut + weight * resolution, *chance + weight);
            Some((*cut / chance.max(1e-300), 1.0 / (1.0 - *chance).max(1e-9)))
        })
    }

    /// How poorly the labels separate the graph: the share of the weight that runs between clusters, divided by that
    /// share in a random graph with the same degrees. It is 0 for a perfect cut, and about 1 for a random one.
    pub(crate) fn conductance(&self, labels: &[usize]) -> f64 {
        let mut shares = vec![0.0; cluster_count(labels)];
        labels.iter().zip(&self.degrees).for_each(|(&label, degree)| shares[label] += degree / self.total);
        let between: f64 = self.graph.edges().filter(|&(i, j, _)| labels[i] != labels[j]).map(|edge| edge.2).sum();
        let chance = 1.0 - shares.iter().map(|share| share * share).sum::<f64>();
        if between > 0.0 { 2.0 * between / self.total / chance } else { 0.0 }
    }
}
