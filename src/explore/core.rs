//! With many points, `auto` links most of them only to its sample. Such a graph is described by its sample alone, which
//! is far quicker, and the other points then follow their neighbours.

use crate::base::linalg::first_largest;
use crate::fitted::LINKS;
use crate::graph::Graph;

/// Up to this many points, the whole graph is quick enough.
const MOST_WHOLE: usize = 6000;

/// The points of a graph that have more links than a placed point, if all the others link only to them.
pub(super) struct Core {
    pub(super) points: Vec<usize>,
    /// The links among them.
    pub(super) graph: Graph,
    /// For each point of the whole graph, its own place among them, or else that of its strongest neighbour.
    pub(super) places: Vec<usize>,
}

impl Core {
    pub(super) fn of(graph: &Graph) -> Option<Self> {
        let is_inside = |i: usize| graph.neighbours(i).len() > LINKS;
        let (points, others): (Vec<usize>, Vec<usize>) = (0..graph.size()).partition(|&i| is_inside(i));
        // A few exemplars may have as few links as a placed point, so one strong link to the core is enough.
        let anchor = |i: usize| {
            let edges = graph.neighbours(i);
            let weights = edges.iter().map(|edge| if is_inside(edge.0) { edge.1 } else { -1.0 });
            edges.get(first_largest(weights)).and_then(|edge| points.binary_search(&edge.0).ok())
        };
        if graph.size() <= MOST_WHOLE || others.len() < points.len() {
            return None;
        }
        let place = |i: usize| points.binary_search(&i).ok().or_else(|| anchor(i));
        let places: Vec<usize> = (0..graph.size()).map(place).collect::<Option<_>>()?;
        let edges = graph.edges().filter(|edge| is_inside(edge.0) && is_inside(edge.1));
        let both_ways =
            edges.flat_map(|(i, j, weight)| [(places[i], places[j], weight), (places[j], places[i], weight)]);
        Some(Self { graph: Graph::from_triplets(points.len(), both_ways), points, places })
    }

    /// Whether a point of the whole graph is one of them.
    pub(super) fn holds(&self, i: usize) -> bool {
        self.points[self.places[i]] == i
    }
}
