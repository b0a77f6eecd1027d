//! Spectral clustering of a tree's small branches in place of its points.
//!
//! The eigenvalues are upper bounds on the graph's own (Rayleigh and Ritz), and exact for a small graph. The cost
//! hardly depends on the number of clusters, so a search can afford dozens of graphs and hundreds of clusters.

use super::pivoted::pivoted;
use super::tree::Tree;
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::{first_largest, tridiagonal};

/// For a spectrum, the branches for each cluster and the bounds on that. A cut has the most, and three for each.
const BRANCHES_EACH: usize = 10;
const FEWEST_BRANCHES: usize = 160;
const MOST_BRANCHES: usize = 400;

fn branches_for(clusters: usize) -> usize {
    (BRANCHES_EACH * clusters).clamp(FEWEST_BRANCHES, MOST_BRANCHES)
}

pub(crate) struct Coarse<'a> {
    tree: &'a Tree,
    /// Each point's row of `vectors`. An isolated point has none.
    rows: Vec<Option<usize>>,
    /// Of the normalised Laplacian, from the smallest up.
    pub(crate) eigenvalues: Vec<f64>,
    vectors: Points,
}

impl<'a> Coarse<'a> {
    /// Ready to be cut into at most `clusters`.
    pub(crate) fn new(tree: &'a Tree, clusters: usize) -> Result<Self> {
        Self::with_branches(tree, MOST_BRANCHES.max(3 * clusters), clusters)
    }

    /// For the eigenvalues alone, with gaps up to this many clusters.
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

    /// log(μ_(L+1) / μ_L) for L = 2, 3, …. `flat` is added to both, so that a ratio of two
    /// tiny ones means little.
    pub(crate) fn log_gaps(&self, flat: f64) -> Vec<f64> {
        let pairs = self.eigenvalues.windows(2).skip(1);
        pairs.map(|pair| libm::log((pair[1] + flat) / (pair[0] + flat))).collect()
    }

    /// Labels by pivoted QR. Where the eigenvectors cannot tell that many apart, the tree does.
    pub(crate) fn cut(&self, clusters: usize) -> Result<Vec<usize>> {
        let graph = &self.tree.graph;
        let pieces = graph.pieces().iter().filter(|piece| piece.len() > 1).count();
        let found = match (pieces.max(1)..=self.vectors.count()).contains(&clusters) && pieces > 0 {
            true => pivoted(&self.vectors.select(&(0..clusters).collect::<Vec<_>>()).transposed())?,
            false => None,
        };
        let Some(found) = found else { return Ok(self.tree.cut(clusters)) };
        let smallest = first_largest(members(&found).iter().map(|cluster| -(cluster.len() as f64)));
        let mut labels: Vec<usize> = self.rows.iter().map(|row| row.map_or(smallest, |row| found[row])).collect();
        if found.len() < self.rows.iter().flatten().count() {
            self.tree.improve(&mut labels, &(0..graph.size()).map(|i| vec![i]).collect::<Vec<_>>());
        }
        Ok(by_first_appearance(labels))
    }
}
