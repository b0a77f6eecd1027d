//! How many clusters there are.
//!
//! On real data the widest gap between eigenvalues lies far up the spectrum, where a graph falls into
//! patches of neighbours. So counts are ranked by the ratio of successive eigenvalues, each on the graph
//! that favours it most, and the likelihood vetoes those that merge subspaces.

use super::candidates::{Candidate, scouts};
use super::model::Mixture;
use super::report::Counted;
use super::space::Space;
use super::{LOOSE, graph};
use crate::Warning;
use crate::base::error::Result;
use crate::base::linalg::{ascending, first_largest};
use crate::graph::Graph;
use crate::metrics::by_first_appearance;
use crate::regression::Regressor;
use crate::spectral::{self, Count, Rounding};

/// Added to both eigenvalues, so that a ratio of two tiny ones means little.
const FLAT: f64 = 3e-4;
/// The counts whose likelihood is computed.
const SHORTLIST: usize = 8;
/// A likelihood this close to the best costs nothing: real clusters always gain a little from a split.
const SLACK: f64 = 0.2;
/// Beyond that, each unit costs this much of the score.
const VETO: f64 = 10.0;
/// From this cost on, each unit costs only 1. The arcs of a curved cluster always fit somewhat better, and must not
/// outweigh a clean gap. Yet a clean gap around one stray clump must not hide clusters that fit far better.
const KNEE: f64 = 1.0;
/// A second count within this of the best score is worth the user's try.
const CLOSE: f64 = 0.2;
/// So is a larger count that fits better and has this log gap.
const CLEAN: f64 = 2.0;

/// The best count, from two up, and those that were compared, in ascending order.
pub(super) fn estimate(space: &Space, prepared: &Regressor, rounding: Rounding) -> Result<(usize, Vec<Counted>)> {
    let scouts = scouts(space);
    let graphs: Vec<Graph> = scouts.iter().map(|scout| graph(&scout.fit(space, prepared))).collect();
    // For the counts 2, 3, …, the best gap and its graph.
    let mut best = vec![(0.0, 0)];
    for (k, (scout, graph)) in scouts.iter().zip(&graphs).enumerate() {
        // At rank r, the rows of U can split in r directions whatever the data.
        let most = if let Candidate::Shape { rank, .. } = scout { rank * 2 / 3 } else { usize::MAX };
        let eigenvalues = spectral::eigenvalues(graph, most)?;
        let isolated = (0..graph.size()).filter(|&i| graph.neighbours(i).is_empty()).count() as f64;
        for (place, pair) in eigenvalues.windows(2).skip(1).enumerate() {
            let gap = libm::log((pair[1] + FLAT) / (pair[0] + FLAT)) - LOOSE * isolated / graph.size() as f64;
            best.resize(best.len().max(place + 1), (0.0, 0));
            if gap > best[place].0 {
                best[place] = (gap, k);
            }
        }
    }
    // Ratios shrink up the spectrum, and the root keeps the larger counts in the running.
    let promise = |(place, entry): (usize, &(f64, usize))| -entry.0 * (place as f64 + 2.0).sqrt();
    let mut places = ascending(&best.iter().enumerate().map(promise).collect::<Vec<_>>());
    places.truncate(SHORTLIST);
    places.sort_unstable();

    let points = space.half_white();
    let mut counted = Vec::new();
    for place in places {
        let ((gap, k), clusters) = (best[place], place + 2);
        let labels = spectral::cut(&graphs[k], Count::Given(clusters), rounding, false)?.labels;
        let likelihood = Mixture::new(&points, by_first_appearance(labels))?.likelihood();
        counted.push(Counted { clusters, name: scouts[k].name(), gap, likelihood, score: 0.0 });
    }
    let likeliest = counted.iter().map(|entry| entry.likelihood).fold(f64::NEG_INFINITY, f64::max);
    for entry in &mut counted {
        let shortfall = (likeliest - entry.likelihood - SLACK).max(0.0);
        entry.score = libm::log(entry.gap.max(FLAT)) - (VETO * shortfall).min(KNEE + shortfall);
    }
    Ok((counted[first_largest(counted.iter().map(|entry| entry.score))].clusters, counted))
}

/// A warning, if a second count scored nearly as well as the best, or splits its clusters cleanly again.
pub(super) fn doubt(counted: &[Counted]) -> Option<Warning> {
    let ranked = ascending(&counted.iter().map(|entry| -entry.score).collect::<Vec<_>>());
    let mut ranked = ranked.into_iter().map(|k| &counted[k]);
    let best = ranked.next()?;
    let is_nested =
        |other: &Counted| other.clusters > best.clusters && other.gap > CLEAN && other.likelihood > best.likelihood;
    let rival = ranked.find(|other| best.score - other.score < CLOSE || is_nested(other))?;
    let message = format!(
        "The number of clusters is uncertain: {} scored best, and {} is plausible too. If you know the number, give it.",
        best.clusters, rival.clusters
    );
    Some(Warning::new("count-uncertain", message))
}
