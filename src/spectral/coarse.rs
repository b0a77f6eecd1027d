//! Fast approximate spectral clustering. The points are first merged into a few hundred small clusters, the branches of
//! a [`Tree`], and the eigenproblem is solved on the graph of those.
//!
//! Its eigenvalues are upper bounds on the full graph's (Rayleigh and Ritz), and equal them if the graph is small. The
//! cost hardly depends on the number of clusters, so a search can afford dozens of graphs and hundreds of clusters.

use super::pivoted::pivoted;
use super::tree::Tree;
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::{add_scaled, first_largest, orthonormalize, scale, tridiagonal};

/// We use `BRANCHES_EACH` branches for each cluster, within the two limits below, and at least three for each.
const BRANCHES_EACH: usize = 6;
const FEWEST_BRANCHES: usize = 100;
const MOST_BRANCHES: usize = 400;
/// The rounds of averaging that let the points of a branch part ways. Anything from 3 to 30 does about as well.
const SMOOTHINGS: usize = 4;

fn branches_for(clusters: usize) -> usize {
    (BRANCHES_EACH * clusters).clamp(FEWEST_BRANCHES, MOST_BRANCHES)
}

pub(crate) struct Coarse<'a> {
    tree: &'a Tree,
    /// For each point, the index of its branch in the eigenvectors. An isolated point has none.
    rows: Vec<Option<usize>>,
    /// The eigenvalues of the normalised Laplacian, from the smallest up.
    pub(crate) eigenvalues: Vec<f64>,
    vectors: Points,
}

impl<'a> Coarse<'a> {
    /// Computes enough eigenvectors for a cut into at most this many clusters.
    pub(crate) fn new(tree: &'a Tree, clusters: usize) -> Result<Self> {
        Self::with_branches(tree, branches_for(clusters).max(3 * clusters), clusters)
    }

    /// Computes only the eigenvalues, finely enough to compare eigengaps up to this many clusters.
    pub(crate) fn spectrum(tree: &'a Tree, clusters: usize) -> Result<Self> {
        Self::with_branches(tree, branches_for(clusters), 0)
    }

    fn with_branches(tree: &'a Tree, branches: usize, clusters: usize) -> Result<Self> {
        let graph = &tree.graph;
        let joined: Vec<usize> = (0..graph.size()).filter(|&i| !graph.neighbours(i).is_empty()).collect();
        let branches = tree.branches(branches + graph.size() - joined.len());
        let numbers = by_first_appearance(joined.iter().map(|&i| branches[i]));
        let (size, mut rows) = (cluster_count(&numbers).max(1), vec![None; graph.size()]);
        joined.iter().zip(numbers).for_each(|(&i, row)| rows[i] = Some(row));
        let mut weights = Points::zeros(size, size);
        for (i, j, weight) in graph.edges() {
            if let (Some(a), Some(b)) = (rows[i], rows[j]) {
                weights.row_mut(a)[b] += weight;
                weights.row_mut(b)[a] += weight;
            }
        }
        let roots: Vec<f64> = weights.rows().map(|row| row.iter().sum::<f64>().sqrt().max(1e-100)).collect();
        let matrix = Points::from_fn(size, size, |a, b| weights.row(a)[b] / (roots[a] * roots[b]));
        let eigen = tridiagonal::leading(matrix, clusters)?;
        let eigenvalues = eigen.values.iter().map(|value| (1.0 - value).clamp(0.0, 2.0)).collect();
        Ok(Self { tree, rows, eigenvalues, vectors: eigen.vectors })
    }

    /// The eigengap for L = 2, 3, … clusters, as log(μ_(L+1) / μ_L) of the eigenvalues μ. `flat` is added to both, so
    /// that two tiny eigenvalues do not give a large gap.
    pub(crate) fn log_gaps(&self, flat: f64) -> Vec<f64> {
        let pairs = self.eigenvalues.windows(2).skip(1);
        pairs.map(|pair| libm::log((pair[1] + flat) / (pair[0] + flat))).collect()
    }

    /// Labels from the eigenvectors, by pivoted QR. If they cannot separate that many clusters, the tree is cut
    /// instead.
    pub(crate) fn cut(&self, clusters: usize) -> Result<Vec<usize>> {
        let graph = &self.tree.graph;
        let pieces = graph.pieces().iter().filter(|piece| piece.len() > 1).count();
        let found = match (pieces.max(1)..=self.vectors.count()).contains(&clusters) && pieces > 0 {
            true => pivoted(&self.embedding(clusters))?,
            false => None,
        };
        let Some(found) = found else { return Ok(self.tree.cut(clusters)) };
        let smallest = first_largest(members(&found).iter().map(|cluster| -(cluster.len() as f64)));
        let mut found = found.into_iter();
        Ok(by_first_appearance(self.rows.iter().map(|row| row.and_then(|_| found.next()).unwrap_or(smallest))))
    }

    /// The first eigenvectors as columns, with a row for each point that has links. Each point starts with the values of
    /// its branch, and then takes in those of its neighbours, as in a multigrid method. So a doubtful point is judged by
    /// its own links, and not by the company that it was merged with.
    fn embedding(&self, count: usize) -> Points {
        let (graph, degrees, mut volumes) = (&self.tree.graph, self.tree.graph.degrees(), vec![0.0; self.rows.len()]);
        let joined: Vec<usize> = (0..graph.size()).filter(|&i| self.rows[i].is_some()).collect();
        self.rows.iter().zip(degrees).for_each(|(row, degree)| volumes[row.unwrap_or(0)] += degree);
        let value = |i: usize, k: usize| self.rows[i].map_or(0.0, |row| self.vectors.row(k)[row] / volumes[row].sqrt());
        let mut values = Points::from_fn(graph.size(), count, value);
        // If every branch is a single point, the eigenvectors are exact already.
        for _ in (0..SMOOTHINGS).filter(|_| joined.len() > self.vectors.dimension()) {
            let before = values.clone();
            for (i, own) in values.rows_mut().enumerate() {
                scale(own, 0.25);
                graph.neighbours(i).iter().for_each(|&(j, g)| add_scaled(own, 0.75 * g / degrees[i], before.row(j)));
            }
        }
        values.rows_mut().zip(degrees).for_each(|(own, degree)| scale(own, degree.sqrt()));
        let mut vectors = values.select(&joined).transposed();
        orthonormalize(&mut vectors);
        vectors.transposed()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};
    use crate::graph::Graph;

    #[test]
    fn it_agrees_with_the_exact_cut_of_a_graph_that_has_far_more_points_than_branches() {
        for seed in 0..3 {
            // Each of 1,500 points has eight links, of which about a third ignore the six clusters.
            let mut random = Random::new(seed, Stream::Noise);
            let mut link = |i: usize| {
                let cluster = if random.below(3) == 0 { random.below(6) } else { i / 250 };
                (i, 250 * cluster + random.below(250), 1.0)
            };
            let graph = Graph::from_edges(1500, (0..8 * 1500).map(|k| link(k / 8))).unwrap();
            let exact = crate::spectral::cluster(&graph, Some(6), 1).unwrap().labels;
            let found = Coarse::new(&Tree::new(graph), 6).unwrap().cut(6).unwrap();
            let agreement = crate::metrics::adjusted_rand(&exact, &found);
            assert!(agreement > 0.98, "seed {seed}: {agreement}");
        }
    }
}
