//! Signs that points may lie on subspaces. They are cheap, and only decide whether that is looked into.

use super::candidates::Candidate;
use super::data::{Data, spread};
use super::nearness::{neighbours_among, standardize};
use super::space::{all, mean};
use super::stock::{Bench, Extent};
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::principal::{NEGLIGIBLE, scatter};
use crate::base::linalg::{ascending, dot, first_largest, quantile, tridiagonal};
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;

/// A patch's spectrum is taken from at most this many points.
const PATCH: usize = 100;
/// The highest dimension of a flat that is looked for.
const HIGHEST: usize = 30;
/// Energy falls by this factor after a flat's last direction. Real groups glide, at about 5 or less.
const STEP: f64 = 15.0;
/// In the next direction, a flat has this many times less energy than the whole.
const THINNER: f64 = 3.0;
/// The points whose nearest line is looked up, and the points among which.
const PROBES: usize = 128;
const PROBED: usize = 1000;
/// Half of the nearest lines of a full subspace are met on their far side, and nearly none of a group's.
const MIRRORED: f64 = 1.0 / 3.0;
/// Added to a leak, so that a ratio of two tiny ones means little.
const TIGHT: f64 = 0.01;

/// The dimension of the flats, if most points lie in patches that are far thinner than the whole.
pub(super) fn flat_dimension(data: &Data, sample: &[usize], patches: &[usize]) -> Result<Option<usize>> {
    let mut points = data.unscaled(sample);
    standardize(&mut points);
    let dimension = points.dimension();
    let energies = |chosen: &[usize]| -> Result<Vec<f64>> {
        let patch = points.select(&spread(chosen, PATCH));
        let square = if patch.count() < dimension { patch.gram() } else { scatter(&patch) };
        let values = tridiagonal::leading(square, 0)?.values;
        Ok(values.iter().map(|value| value.max(NEGLIGIBLE * values[0] + 1e-300) / patch.count() as f64).collect())
    };
    let (whole, mut steps) = (energies(&all(points.count()))?, Vec::new());
    for patch in members(patches) {
        let own = energies(&patch)?;
        let most = (patch.len() / 2).min((dimension / 2).max(2)).min(own.len() - 1).min(HIGHEST);
        let centre = mean(&points.select(&spread(&patch, PATCH)));
        // Any tight group has one strong direction, so a line must also have length.
        let weakest = |d: usize| if d == 1 { own[0] - dot(&centre, &centre) } else { own[d - 1] };
        // A subspace that all the points share tells none apart.
        let step = |d: usize| weakest(d).min(STEP / THINNER * whole[d]) / own[d];
        let d = 1 + first_largest((1..=most).map(step));
        steps.extend(std::iter::repeat_n((if d <= most { step(d) } else { 0.0 }, d), patch.len()));
    }
    let is_flat = quantile(steps.iter().map(|step| step.0), 0.5) >= STEP;
    Ok(is_flat.then(|| quantile(steps.iter().map(|step| step.1 as f64), 0.5) as usize))
}

/// Whether points have their like on the far side of the origin, which distances cannot see.
pub(super) fn is_mirrored(data: &Data) -> bool {
    if data.points.dimension() < 3 || data.points.values().iter().all(|&x| x >= 0.0) {
        return false;
    }
    let others: Points = data.points.select(&data.sample(PROBED));
    let probes = spread(&all(others.count()), PROBES);
    let is_far = |&(cosines, &i): &(&[f64], &usize)| {
        cosines[first_largest(cosines.iter().enumerate().map(|(j, cosine)| if j == i { -1.0 } else { cosine.abs() }))]
            < 0.0
    };
    let far = others.select(&probes).inner_products(&others).rows().zip(&probes).filter(is_far).count();
    far as f64 >= MIRRORED * probes.len() as f64
}

/// The ridge graphs that are held against nearness.
pub(super) fn scouts(extent: Extent) -> Vec<Candidate> {
    let (most, neighbours) = (extent.rank.min(extent.points * 3 / 5).max(1), neighbours_among(extent.points));
    let mut scouts = [10, 30, 90, most].map(|rank| Candidate::Ridge { rank: rank.min(most), neighbours }).to_vec();
    scouts.dedup();
    scouts
}

/// Whether a ridge graph has a cut that leaks half as much as nearness does, and either fits subspaces clearly
/// better, or about as well and with a clear eigengap.
pub(super) fn beats_nearness(bench: &Bench, near: &Tree, scout: Candidate) -> Result<bool> {
    let (count, ground) = (bench.space.count(), bench.ground());
    let tree = scout.tree(&bench.space);
    let most = (count / 5).min(150);
    let coarse = Coarse::spectrum(&tree, most)?;
    let clarity: Vec<f64> =
        coarse.log_gaps(3e-3).into_iter().zip(2..=most as u32).map(|(gap, k)| gap * f64::from(k).sqrt()).collect();
    for place in ascending(&clarity).into_iter().rev().take(3) {
        let clusters = place + 2;
        let rival = near.cut(clusters);
        let ratio = (near.leak(&rival) + TIGHT) / (tree.leak(&tree.cut(clusters)) + TIGHT);
        if ratio < 2.0 {
            continue;
        }
        let (own, one) = (Coarse::new(&tree, clusters)?.cut(clusters)?, ground.likelihood_as_one()?);
        let (gain, rival_gain) = (ground.likelihood(&own)? - one, ground.likelihood(&rival)? - one);
        let is_clear = count >= 10 * clusters && clarity[place] >= 0.9;
        if gain > 0.0 && gain >= rival_gain * if is_clear { 0.9 } else { 1.25 } {
            return Ok(true);
        }
    }
    Ok(false)
}
