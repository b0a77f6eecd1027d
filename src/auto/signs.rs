//! Four signs that the points may lie on subspaces, and the test that confirms it.
//!
//! The signs are cheap. Any one of them is enough for all the subspace graphs to be built.

use super::clean::is_mirrored;
use super::constants::CONSTANTS;
use super::count;
use super::data::Measure;
use super::graphs::{Candidate, Graphs};
use super::mixture::Ground;
use super::neighbours::Links;
use super::score::proposal;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::principal::{NEGLIGIBLE, scatter};
use crate::base::linalg::{dot, first_largest, quantile, tridiagonal};
use crate::base::matrix::{some_of, spread};
use crate::metrics::adjusted_rand;
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;

/// Whether the points themselves show one of the first three signs, and the dimension of their flats if they show that.
pub(super) fn in_the_points(graphs: &Graphs, distances: &Tree) -> Result<(bool, Option<usize>)> {
    let flat = flat_dimension(graphs, distances)?;
    // The third sign is that points have their like on the far side of the origin, which distances cannot see.
    Ok((flat.is_some() || has_low_rank(graphs)? || is_mirrored(&graphs.unit()?.coordinates), flat))
}

/// The first sign: most points lie in patches that are flat, and far thinner than the whole. It gives their dimension.
fn flat_dimension(graphs: &Graphs, distances: &Tree) -> Result<Option<usize>> {
    let (data, width) = (&graphs.data, graphs.data.points.dimension());
    let patches = members(&distances.cut(distances.count_at(2.0 * CONSTANTS.resolution)));
    // Flats that miss the origin are subspaces only with their constant, so it is put back.
    let points = data.with_constants();
    let some = |places: &[usize]| points.select(&some_of(places, 100)).compact().0;
    let energies = |places: &[usize]| -> Result<Vec<f64>> {
        let patch = some(places);
        let values =
            tridiagonal::leading(if patch.count() < patch.dimension() { patch.gram() } else { scatter(&patch) }, 0)?
                .values;
        Ok(values.iter().map(|value| value.max(NEGLIGIBLE * values[0] + 1e-300) / patch.count() as f64).collect())
    };
    let (whole, mut steps) = (energies(&spread(data.sample, 100))?, Vec::new());
    for patch in patches {
        let (own, centre) = (energies(&patch)?, some(&patch).mean());
        let most = (patch.len().min(60) / 2).min((width / 2).max(2)).min(own.len().min(whole.len()) - 1);
        // Any tight group has one strong direction, that of its centre, so a line must also have length.
        let weakest = |d: usize| if d == 1 { own[0] - dot(&centre, &centre) } else { own[d - 1] };
        // A subspace that all the points share tells no clusters apart, so the whole must be three times as thick.
        let step = |d: usize| weakest(d).min(CONSTANTS.flat_step / 3.0 * whole[d]) / own[d];
        let d = 1 + first_largest((1..=most).map(step));
        steps.extend(std::iter::repeat_n((if d <= most { step(d) } else { 0.0 }, d), patch.len()));
    }
    let is_flat = !data.has_unlike_units && quantile(steps.iter().map(|step| step.0), 0.5) >= CONSTANTS.flat_step;
    Ok(is_flat.then(|| quantile(steps.iter().map(|step| step.1 as f64), 0.5) as usize))
}

/// The second: all but a thousandth of the variance lies in a fifth of the directions, as in the tracks of rigid bodies.
fn has_low_rank(graphs: &Graphs) -> Result<bool> {
    graphs.scaled(Measure::Columns).map(|space| 5 * space.rank_holding(0.999) <= space.values.len())
}

/// The fourth: a ridge graph finds a split that is much cleaner than that of the `distances`, or fits subspaces much
/// better. A cut into tiny clusters is always cleaner in a ridge graph, so it needs the better fit.
pub(super) fn beats_distances(graphs: &Graphs, distances: &Tree, ridge: &Links) -> Result<bool> {
    let tree = Tree::of_rows(ridge);
    let clusters = proposal(graphs, Candidate::Lasso, &tree)?;
    let (own, rival) = (tree.cut(clusters), distances.cut(clusters));
    let cleaner = (distances.conductance(&rival) + 0.01) / (tree.conductance(&own) + 0.01);
    // Setting a few strays apart is clean in any data.
    let sheds_strays = members(&own).iter().any(|cluster| 10 * cluster.len() > 9 * own.len());
    // The same split is news only if the distances would not have chosen it by themselves.
    let is_alike = adjusted_rand(&own, &rival) > CONSTANTS.alike;
    let cleaner = if is_alike { cleaner / 2.0 } else { cleaner };
    let is_known = is_alike && count::best(&count::scores(distances)) < 2 * clusters;
    if sheds_strays || is_known || cleaner < CONSTANTS.cleaner / 1.5 {
        return Ok(false);
    }
    let (ground, own) = (graphs.ground()?, Coarse::new(&tree, clusters)?.cut(clusters)?);
    let one = ground.likelihood_as_one()?;
    let likelier =
        (ground.likelihood(&own)? - one).max(0.0) / (ground.likelihood(&rival)? - one).max(CONSTANTS.least_gain);
    Ok(cleaner * likelier * likelier >= CONSTANTS.cleaner && (likelier >= 1.25 || own.len() >= 16 * clusters))
}

/// Whether a split into subspaces is likelier than one cluster, and than points in random directions. Whitening makes
/// few points repel each other, which would flatter any split, so this takes the points as they are.
///
/// One large cluster learns directions that are nearly empty, such as pixels at an image's border, and small clusters
/// cannot. So the split may also win without those. Motions differ only in such directions, so all are tried first.
pub(super) fn are_subspaces(graphs: &Graphs, labels: &[usize]) -> Result<bool> {
    let space = graphs.unit()?;
    let wins = |rank: usize| -> Result<bool> {
        let ground = Ground::new(space.filtered(rank, |s| s));
        Ok(ground.likelihood(labels)? > ground.likelihood_as_one()?.max(0.0) + CONSTANTS.least_gain)
    };
    Ok(wins(usize::MAX)? || wins(space.rank_holding(0.9999).max(2))? || wins(space.rank_holding(0.99).max(2))?)
}
