//! How many clusters there are.
//!
//! On real data the widest gap between eigenvalues lies far up the spectrum, where a graph falls into
//! patches of neighbours. So counts are ranked by the ratio of successive eigenvalues, each on the graph
//! that favours it most, then by how far apart its clusters stand, and the likelihood vetoes those that merge many subspaces.

use super::candidates::{Candidate, looseness, scouts};
use super::choice::refine;
use super::model::Mixture;
use super::report::Counted;
use super::rounds::{Rounds, Step};
use super::stock::Stock;
use crate::Warning;
use crate::base::linalg::{ascending, first_largest};
use crate::spectral::coarse::Coarse;

/// The most clusters that are looked for, and the fewest points that they have on average.
const MOST_CLUSTERS: usize = 200;
const LEAST_SIZE: usize = 4;
/// Added to both eigenvalues, so that a ratio of two tiny ones means little.
const FLAT: f64 = 3e-4;
/// The counts whose likelihood is computed.
const SHORTLIST: usize = 8;
/// A few misplaced points spoil a margin, so cuts of data with at most this many coordinates are refined first.
const MOST_REFINED: usize = 50_000;
/// The weight of the margin, beside 1 for the likelihood and for the logarithm of the gap.
const MARGIN: f64 = 2.0;
/// A cut loses if it gains less than this share of the likelihood that the best one gains over one cluster.
/// Real clusters always gain a little from a split, so more is not asked.
const ENOUGH: f64 = 0.5;
/// A cut whose likelihood is this far below another clean cut's gets no credit for a margin above the next number. Otherwise
/// one stray clump, which stands far apart, would hide all other clusters.
const SLACK: f64 = 0.2;
const APART: f64 = 0.4;
/// A second count within this of the best score is worth the user's try.
const CLOSE: f64 = 0.5;
/// A log gap this wide is clean, and a wider one says no more. A larger count that has it and fits better is worth a
/// try too.
const CLEAN: f64 = 2.0;

/// The counts that were compared, from two up and in ascending order.
pub(super) fn compare(rounds: &mut Rounds, stock: &Stock, flat: Option<usize>) -> Step<Vec<Counted>> {
    let extent = stock.extent(None);
    let scouts = scouts(extent, flat);
    let gaps = rounds.share(scouts.len(), 0.4, |k| {
        let tree = scouts[k].tree(&stock.bench(extent)?.space);
        // At rank r, the rows of U can split in r directions whatever the data.
        let most = if let Candidate::Shape { rank, .. } = scouts[k] { rank * 2 / 3 } else { MOST_CLUSTERS };
        let most = most.min(extent.points / LEAST_SIZE);
        let gaps = Coarse::spectrum(&tree, most)?.log_gaps(FLAT).into_iter();
        let loose = looseness(&tree);
        Ok(gaps.take(most.saturating_sub(1)).map(|gap| gap - loose).collect::<Vec<f64>>())
    })?;
    // For the counts 2, 3, …, the best gap and its graph.
    let mut best = vec![(0.0, 0)];
    for (k, gaps) in gaps.all()?.into_iter().enumerate() {
        best.resize(best.len().max(gaps.len()), (0.0, 0));
        best.iter_mut().zip(gaps).filter(|(best, gap)| *gap > best.0).for_each(|(best, gap)| *best = (gap, k));
    }
    // Ratios shrink up the spectrum, and the root keeps the larger counts in the running.
    let promise = |(place, entry): (usize, &(f64, usize))| -entry.0 * (place as f64 + 2.0).sqrt();
    let mut places = ascending(&best.iter().enumerate().map(promise).collect::<Vec<_>>());
    places.truncate(SHORTLIST);
    places.sort_unstable();

    let cuts = rounds.share(places.len(), 0.5, |part| {
        let (bench, clusters) = (stock.bench(extent)?, places[part] + 2);
        let tree = scouts[best[places[part]].1].tree(&bench.space);
        let mut labels = Coarse::new(&tree, clusters)?.cut(clusters)?;
        if extent.points * extent.rank <= MOST_REFINED {
            labels = refine(bench.ground(), &labels, &tree.graph)?;
        }
        let rivals = Mixture::new(bench.ground(), labels)?.with_rivals(None);
        Ok((rivals.mixture.likelihood(), rivals.margin(), bench.ground().likelihood_as_one()?))
    })?;
    let cuts = cuts.all()?;
    let gain = |likelihood: f64| (likelihood - cuts[0].2).max(1e-3);
    let most = cuts.iter().map(|cut| gain(cut.0)).fold(0.0, f64::max);
    let counted = |(&place, &(likelihood, margin, _)): (&usize, &(f64, f64, f64))| {
        let ((gap, k), clusters) = (best[place], place + 2);
        let shortfall = (gain(likelihood) / most / ENOUGH).min(1.0);
        let splits_again =
            |(&other, cut): (&usize, &(f64, f64, f64))| best[other].0 > CLEAN && cut.0 > likelihood + SLACK;
        let margin = if places.iter().zip(&cuts).any(splits_again) { margin.min(APART) } else { margin };
        let score =
            libm::log(gap.clamp(FLAT, CLEAN) * (clusters as f64).sqrt() * shortfall) + likelihood + MARGIN * margin;
        Counted { clusters, name: scouts[k].name(), gap, likelihood, score }
    };
    Ok(places.iter().zip(&cuts).map(counted).collect())
}

pub(super) fn best(counted: &[Counted]) -> usize {
    counted[first_largest(counted.iter().map(|entry| entry.score))].clusters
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
