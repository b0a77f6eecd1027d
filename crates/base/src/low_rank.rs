//! Estimates missing values from the leading directions of the whole data. This is `--missing fill`.

use crate::Points;
use crate::linalg::{ascending, dot, orthonormalize, scale};
use crate::random::{Random, Stream};

/// The ranks of PCA that are tried for filling, in turn.
const RANKS: [usize; 11] = [1, 2, 3, 4, 6, 9, 13, 19, 28, 42, 64];
/// The rank is chosen by validation: one known value in this many is hidden, and the rank that restores those best
/// wins.
const HIDDEN: usize = 12;
/// The number of iterations at each rank. Large data gets fewer (at least four), to keep near `MOST_PRODUCTS`
/// multiplications.
const ROUNDS: usize = 20;
const MOST_PRODUCTS: usize = 400_000_000;

/// Fills in the missing values by regularised iterative PCA (Josse and Husson) on standardised columns. It returns the
/// rank that it chose, where 0 means the columns' means.
pub fn fill(points: &mut Points) -> usize {
    let (dimension, mut table) = (points.dimension(), points.transposed());
    let standardize = |column: &mut [f64]| {
        let known = column.iter().filter(|x| !x.is_nan()).count().max(1) as f64;
        let mean: f64 = column.iter().filter(|x| !x.is_nan()).map(|x| x / known).sum();
        column.iter_mut().for_each(|x| *x = if x.is_nan() { 0.0 } else { *x / 2.0 - mean / 2.0 });
        let spread = crate::linalg::to_unit_length(column);
        scale(column, known.sqrt());
        (mean, 2.0 * (spread / known.sqrt()))
    };
    let units: Vec<(f64, f64)> = table.rows_mut().map(standardize).collect();
    let table = table.transposed();
    let gaps: Vec<usize> = (0..points.values().len()).filter(|&k| points.values()[k].is_nan()).collect();
    let mut random = Random::new(0, Stream::Resampling);
    let hidden: Vec<usize> =
        (0..table.values().len()).filter(|&k| random.below(HIDDEN) == 0 && !points.values()[k].is_nan()).collect();

    let (mut trial, both) = (table.clone(), [&gaps[..], &hidden].concat());
    hidden.iter().for_each(|&k| trial.values_mut()[k] = 0.0);
    let error =
        |trial: &Points| hidden.iter().map(|&k| trial.values()[k] - table.values()[k]).map(|x| x * x).sum::<f64>();
    let mut best = (error(&trial), 0, trial.clone());
    for rank in RANKS.into_iter().filter(|&rank| rank < dimension.min(table.count())) {
        restore(&mut trial, &both, rank);
        if error(&trial) < best.0 {
            best = (error(&trial), rank, trial.clone());
        } else if rank > 3 * best.1 + 2 {
            break;
        }
    }
    let (_, rank, mut filled) = best;
    hidden.iter().for_each(|&k| filled.values_mut()[k] = table.values()[k]);
    if rank > 0 {
        restore(&mut filled, &gaps, rank);
    }
    for k in gaps {
        let (mean, spread) = units[k % dimension];
        points.values_mut()[k] = Some(mean + spread * filled.values()[k]).filter(|x| x.is_finite()).unwrap_or(mean);
    }
    rank
}

/// Repeatedly replaces the values at `gaps` by those of a low-rank fit. Each round also improves the fit's directions
/// by one step of subspace iteration.
fn restore(table: &mut Points, gaps: &[usize], rank: usize) {
    let (count, dimension) = (table.count(), table.dimension());
    let mut directions = Points::zeros(rank, dimension);
    Random::new(0, Stream::Eigenvectors).fill_normal(directions.values_mut());
    for round in 0..(MOST_PRODUCTS / rank / table.values().len()).clamp(4, ROUNDS) {
        directions = table.inner_products(&directions).transposed().times(table);
        orthonormalize(&mut directions);
        let mut scores = table.inner_products(&directions).transposed();
        let energies: Vec<f64> = scores.rows().map(|score| dot(score, score)).collect();
        // The regularisation: shrink each direction by the noise, estimated as the mean sum of squares of the
        // directions left out.
        let rest = dot(table.values(), table.values()) - energies.iter().sum::<f64>();
        let noise = rest.max(0.0) / (dimension.min(count) - rank) as f64;
        scores.rows_mut().zip(&energies).for_each(|(score, energy)| scale(score, (1.0 - noise / energy).max(0.0)));
        let (scores, loadings) = (scores.transposed(), directions.transposed());
        for &k in gaps.iter().filter(|_| round > 1) {
            table.values_mut()[k] = dot(scores.row(k / dimension), loadings.row(k % dimension));
        }
        directions = directions.select(&ascending(&energies.iter().map(|energy| -energy).collect::<Vec<_>>()));
    }
}
