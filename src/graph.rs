//! The similarity graph (steps 2 to 4 of the paper's Table I).

use crate::base::error::{Result, fail};
use crate::base::labels::cluster_count;
use crate::base::linalg::normalize;

/// An undirected graph with positive weights, as sorted adjacency lists.
#[derive(Clone, Debug)]
pub struct Graph {
    starts: Vec<usize>,
    edges: Vec<(usize, f64)>,
    degrees: Vec<f64>,
}

impl Graph {
    /// Scales each point's coefficients to unit length and sets g_ij = |c_ij| + |c_ji|.
    pub fn from_coefficients(rows: impl ExactSizeIterator<Item = impl AsRef<[(usize, f64)]>>) -> Self {
        Self::scaled(rows, normalize)
    }

    /// The same with another way to scale the sizes of a point's coefficients.
    pub(crate) fn scaled(
        rows: impl ExactSizeIterator<Item = impl AsRef<[(usize, f64)]>>,
        scale: impl Fn(&mut [f64]),
    ) -> Self {
        let size = rows.len();
        let mut links = Vec::new();
        let mut weights = Vec::new();
        for (i, row) in rows.enumerate() {
            let row = row.as_ref();
            weights.clear();
            weights.extend(row.iter().map(|entry| entry.1.abs()));
            scale(&mut weights);
            links.extend(
                row.iter().zip(&weights).filter(|entry| *entry.1 > 0.0).map(|(link, &g)| (i as u32, link.0 as u32, g)),
            );
        }
        Self::of_links(size, &links)
    }

    /// A graph with these edges, each given once as (i, j, weight). The weights are used as they are, and those of a pair
    /// that is given again are added up. An edge from a point to itself is left out.
    ///
    /// # Errors
    /// If there is no point, an end is not below `size`, or a weight is negative or not finite.
    pub fn from_edges(size: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Self> {
        if size == 0 {
            fail!("empty-input", "The graph is empty. Give at least one point.");
        }
        let mut links = Vec::new();
        for (i, j, weight) in edges {
            if i.max(j) >= size {
                fail!("bad-input", "The edge from {i} to {j} leaves a graph of {size} points. Count them from 0.");
            }
            if weight != 0.0 && !(1e-150..1e150).contains(&weight) {
                fail!(
                    "bad-input",
                    "The edge from {i} to {j} has the weight {weight:e}. Give 0, or from 1e-150 to 1e150."
                );
            }
            if weight > 0.0 && i != j {
                links.push((i as u32, j as u32, weight));
            }
        }
        Ok(Self::of_links(size, &links))
    }

    /// Each link counts both ways. They are dealt to their points twice, which sorts each point's edges.
    fn of_links(size: usize, links: &[(u32, u32, f64)]) -> Self {
        let ends = || links.iter().flat_map(|&(i, j, g)| [(i as usize, j as usize, g), (j as usize, i as usize, g)]);
        let mut starts = vec![0; size + 1];
        ends().for_each(|end| starts[end.0 + 1] += 1);
        (0..size).for_each(|i| starts[i + 1] += starts[i]);
        let mut unsorted = vec![(0, 0.0); starts[size]];
        let mut next = starts.clone();
        ends().for_each(|(i, j, g)| {
            unsorted[next[i]] = (j, g);
            next[i] += 1;
        });
        let mut edges = vec![(0, 0.0); starts[size]];
        next.clone_from(&starts);
        for i in 0..size {
            for &(j, g) in &unsorted[starts[i]..starts[i + 1]] {
                let is_repeat = next[j] > starts[j] && edges[next[j] - 1].0 == i;
                next[j] += usize::from(!is_repeat);
                edges[next[j] - 1] = (i, edges[next[j] - 1].1 + g);
            }
        }
        unsorted.clear();
        Self::of_lists((0..size).map(|i| edges[starts[i]..next[i]].iter().copied()), unsorted)
    }

    /// From sorted lists, and empty room for them.
    fn of_lists(lists: impl Iterator<Item = impl Iterator<Item = (usize, f64)>>, edges: Vec<(usize, f64)>) -> Self {
        let mut graph = Self { starts: vec![0], edges, degrees: Vec::new() };
        for list in lists {
            graph.edges.extend(list);
            graph.starts.push(graph.edges.len());
            graph.degrees.push(graph.neighbours(graph.size() - 1).iter().map(|edge| edge.1).sum());
        }
        graph
    }

    /// As [`Graph::from_coefficients`], from coefficients as (i, j, value), with i and j below `size`.
    pub fn from_triplets(size: usize, triplets: impl Iterator<Item = (usize, usize, f64)>) -> Self {
        let mut rows = vec![Vec::new(); size];
        triplets.for_each(|(i, j, value)| rows[i].push((j, value)));
        Self::from_coefficients(rows.iter().map(Vec::as_slice))
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The neighbours of point `i` with their weights.
    pub fn neighbours(&self, i: usize) -> &[(usize, f64)] {
        &self.edges[self.starts[i]..self.starts[i + 1]]
    }

    /// Each edge once, as (i, j, weight) with i < j.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.size())
            .flat_map(|i| self.neighbours(i).iter().filter(move |edge| edge.0 > i).map(move |&(j, g)| (i, j, g)))
    }

    /// Each point's degree: the sum of the weights of its edges.
    pub(crate) fn degrees(&self) -> &[f64] {
        &self.degrees
    }

    /// How poorly the labels separate the graph: the share of the weight that runs between clusters, divided by that
    /// share in a random graph with the same degrees. It is 0 for a perfect cut, and about 1 for a random one.
    pub(crate) fn conductance(&self, labels: &[usize]) -> f64 {
        let [severed, chance] = self.severed(labels);
        if severed > 0.0 { severed / chance } else { 0.0 }
    }

    /// The share of the weight that runs between clusters, and that share in a random graph with the same degrees.
    pub(crate) fn severed(&self, labels: &[usize]) -> [f64; 2] {
        let total = self.degrees.iter().sum::<f64>().max(1e-300);
        let mut shares = vec![0.0; cluster_count(labels)];
        let mut between = 0.0;
        for (i, &label) in labels.iter().enumerate() {
            shares[label] += self.degrees[i] / total;
            let later = self.neighbours(i).iter().rev().take_while(|edge| edge.0 > i);
            between += later
                .map(|&(j, weight)| f64::from_bits(weight.to_bits() & 0u64.wrapping_sub(u64::from(labels[j] != label))))
                .sum::<f64>();
        }
        [2.0 * between / total, 1.0 - shares.iter().map(|share| share * share).sum::<f64>()]
    }

    /// The graph among some of the points, which must be in ascending order.
    pub(crate) fn among(&self, points: &[usize]) -> Self {
        let inside = |&(j, weight): &(usize, f64)| Some((points.binary_search(&j).ok()?, weight));
        Self::of_lists(points.iter().map(|&i| self.neighbours(i).iter().filter_map(inside)), Vec::new())
    }

    /// The same graph with each weight g_ij multiplied by the factors of i and j. The bootstrap uses this.
    pub(crate) fn reweighted(&self, factors: &[f64]) -> Self {
        let of_point = |i: usize| self.neighbours(i).iter().map(move |&(j, g)| (j, g * (factors[i] * factors[j])));
        Self::of_lists((0..self.size()).map(of_point), Vec::new())
    }

    /// The connected components ("pieces"), from the largest down; among equals, by their first point. An isolated
    /// point is a piece of its own.
    pub(crate) fn pieces(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.size()];
        let mut pieces = Vec::new();
        for start in 0..self.size() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let mut piece = vec![start];
            let mut next = 0;
            while let Some(&i) = piece.get(next) {
                let neighbours = self.neighbours(i).iter().map(|edge| edge.0);
                piece.extend(neighbours.filter(|&j| !std::mem::replace(&mut seen[j], true)));
                next += 1;
            }
            pieces.push(piece);
        }
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
        pieces
    }
}
