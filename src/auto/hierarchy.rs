//! Two hierarchies beside that of the graph: by the spread of the clusters, and by the valleys between them.

use super::centres::centres;
use super::constants::CONSTANTS;
use super::neighbours::Links;
use crate::Points;
use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::{add_scaled, first_largest, scale, squared_distance};
use crate::base::matrix::all;
use crate::base::sparse::Sparse;
use crate::spectral::tree::Sets;

/// A tree over some points. Taking out its strongest edges parts them into clusters.
pub(super) struct Hierarchy {
    /// From the strongest down.
    splits: Vec<Split>,
    /// In a tree under a density, the room that each point has.
    volumes: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
struct Split {
    ends: [usize; 2],
    strength: f64,
    /// Under a density: the room that a point has at this edge, a point from the heart of each side, and the number of
    /// points on the lesser side, with their excess mass.
    saddle: f64,
    peaks: [usize; 2],
    size: f64,
    excess: f64,
    /// The mean logarithm of how many times more room a point has at this edge than those points have.
    depth: f64,
}

impl Hierarchy {
    fn new(mut splits: Vec<Split>, volumes: Vec<f64>) -> Self {
        splits.reverse();
        splits.sort_by(|a, b| b.strength.total_cmp(&a.strength));
        Self { splits, volumes }
    }

    /// Ward's method, which joins the two clusters whose squared distances to their mean grow least. It starts from
    /// `pieces`, and follows chains of nearest neighbours.
    pub(super) fn of_spreads(points: &Points, pieces: &[usize]) -> Self {
        let mut centres = centres(points, pieces);
        let pieces = members(pieces);
        let mut sizes: Vec<f64> = pieces.iter().map(|piece| piece.len() as f64).collect();
        let joined = |ends: [usize; 2], strength: f64| Split { ends, strength, ..Split::default() };
        let mut splits: Vec<Split> =
            pieces.iter().flat_map(|own| own[1..].iter().map(|&i| joined([own[0], i], -1.0))).collect();
        let mut open = all(pieces.len());
        let mut chain = Vec::new();
        while open.len() > 1 {
            let a = chain.pop().unwrap_or(open[0]);
            let cost = |b: usize| {
                sizes[a] * sizes[b] / (sizes[a] + sizes[b]) * squared_distance(centres.row(a), centres.row(b))
            };
            let nearest = open[first_largest(open.iter().map(|&b| if b == a { f64::MIN } else { -cost(b) }))];
            let Some(b) = chain.pop_if(|b| cost(*b) <= cost(nearest)) else {
                chain.extend([a, nearest]);
                continue;
            };
            splits.push(joined([pieces[a][0], pieces[b][0]], cost(b)));
            let other = centres.row(b).to_vec();
            scale(centres.row_mut(a), sizes[a] / (sizes[a] + sizes[b]));
            sizes[a] += sizes[b];
            add_scaled(centres.row_mut(a), sizes[b] / sizes[a], &other);
            open.retain(|&own| own != b);
            chain.retain(|&own| own != a && own != b);
        }
        Self::new(splits, Vec::new())
    }

    /// The minimum spanning tree under a density. An edge is as strong as the excess mass of the lesser side: the number of
    /// its points beyond those that it would have at the density of that edge (Stuetzle and Nugent).
    /// A point's room is the ball that holds so many `neighbours`, in this `dimension`. In a large cluster chance sets
    /// many points apart by a little, so the strength may be weighed by the excess's share of its side, to some `power`.
    pub(super) fn of_valleys(distances: &Links, neighbours: usize, power: i32, dimension: f64) -> Self {
        let count = distances.len();
        let radius = |row: &Sparse| row.iter().take(neighbours).map(|link| link.1).fold(0.0, f64::max);
        let radii: Vec<f64> = distances.iter().map(radius).collect();
        let unit = radii.iter().sum::<f64>() / count as f64 + 1e-100;
        let volume = |radius: f64| libm::pow(radius.clamp(1e-9, 1e9), dimension.min(CONSTANTS.most_local_dimension));
        let mut edges: Vec<[usize; 2]> = Vec::new();
        let mut lengths = Vec::new();
        for (i, row) in distances.iter().enumerate() {
            // The later neighbours matter only where the first are all in one small piece, so a few of them will do.
            for &(j, distance) in row.iter().take(8).chain(row.iter().skip(11).step_by(7)) {
                edges.push([i, j]);
                // The mutual reachability of Campello, Moulavi and Sander. The distance itself breaks ties.
                lengths.push((distance.max(radii[i]).max(radii[j]) + 1e-3 * distance) / unit);
            }
        }
        // Pieces that no neighbours join come last.
        edges.extend((1..count).map(|i| [i - 1, i]));
        lengths.resize(edges.len(), f64::MAX);
        let mut sets = Sets(all(count));
        let mut sizes = vec![1.0; count];
        let rooms: Vec<f64> = radii.iter().map(|radius| volume(radius / unit)).collect();
        let mut volumes = rooms.clone();
        let mut logs: Vec<f64> = rooms.iter().map(|&room| libm::log(room.max(0.01))).collect();
        let mut splits = Vec::new();
        let mut order: Vec<u64> =
            (0..).zip(&lengths).map(|(k, &length)| u64::from((length as f32).to_bits()) << 32 | k).collect();
        order.sort_unstable();
        for k in order.into_iter().map(|key| key as u32 as usize) {
            let [a, b] = edges[k].map(|i| sets.find(i));
            if a != b {
                let saddle = volume(lengths[k]);
                let excess = [a, b].map(|side| sizes[side] - volumes[side] / saddle);
                let [lesser, greater] = if excess[0] < excess[1] { [a, b] } else { [b, a] };
                let excess = excess[0].min(excess[1]);
                let size = sizes[lesser];
                let strength = (0..power).fold(excess, |strength, _| strength * excess.max(0.0) / size);
                let depth = libm::log(saddle) - logs[lesser] / size;
                splits.push(Split { ends: edges[k], saddle, peaks: [a, b], strength, size, excess, depth });
                sets.0[lesser] = greater;
                sizes[greater] += sizes[lesser];
                volumes[greater] += volumes[lesser];
                logs[greater] += logs[lesser];
            }
        }
        Self::new(splits, rooms)
    }

    pub(super) fn cut(&self, clusters: usize) -> Vec<usize> {
        let mut sets = Sets(all(self.splits.len() + 1));
        for split in self.splits.iter().skip(clusters - 1) {
            let [a, b] = split.ends.map(|i| sets.find(i));
            sets.0[a] = b;
        }
        by_first_appearance((0..=self.splits.len()).map(|i| sets.find(i)))
    }

    /// How strong the last split that gives so many clusters is.
    pub(super) fn strength(&self, clusters: usize) -> f64 {
        self.splits.get(clusters - 2).map_or(0.0, |split| split.strength.max(0.0))
    }

    /// The number of islands inside the clusters, up to two. Each counts from 0 to 1 by its surprise, which is the
    /// log chance that so many points, up to ten, crowd into so small a part of the room. Chance gives about 15.
    pub(super) fn island(&self, labels: &[usize]) -> f64 {
        let strong = self.splits.iter().filter(|split| split.excess > CONSTANTS.least_cluster as f64);
        let hidden = strong.filter(|split| labels[split.peaks[0]] == labels[split.peaks[1]]);
        let surprise = |split: &Split| (split.size - 1.0).min(9.0) * split.depth;
        let share = |split: &Split| 1.0 - 1.0 / (1.0 + libm::pow(surprise(split).max(0.0) / 26.0, 6.0));
        hidden.map(share).sum::<f64>().min(2.0)
    }

    /// The excess mass of some clusters over the valleys around them: as a share of all points, and in the cluster where
    /// its share is least. Last comes the largest such share that a valley inside a cluster sets apart.
    pub(super) fn masses(&self, labels: &[usize]) -> [f64; 3] {
        let clusters = cluster_count(labels);
        let mut saddles = vec![f64::MAX; clusters];
        for split in self.splits.iter().filter(|split| labels[split.ends[0]] != labels[split.ends[1]]) {
            split.ends.into_iter().for_each(|end| saddles[labels[end]] = saddles[labels[end]].min(split.saddle));
        }
        let mut masses = vec![0.0; clusters];
        // A few points stand out by chance, so each cluster counts as a little larger than it is.
        let mut sizes = vec![3.0; clusters];
        for (&k, volume) in labels.iter().zip(&self.volumes) {
            masses[k] += (1.0 - volume / saddles[k]).max(0.0);
            sizes[k] += 1.0;
        }
        let strongest = self.splits.iter().take(2 * clusters + 30);
        let hidden = strongest.filter(|split| labels[split.peaks[0]] == labels[split.peaks[1]]);
        [
            masses.iter().sum::<f64>() / labels.len() as f64,
            masses.iter().zip(sizes).map(|(mass, size)| mass / size).fold(1.0, f64::min),
            hidden.map(|split| split.excess / (split.size + 10.0)).fold(0.0, f64::max),
        ]
    }
}
