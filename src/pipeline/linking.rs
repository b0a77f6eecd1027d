//! From each point's coefficients to the graph. The papers differ in these steps as much as in their regressions.

use super::{Options, Scale};
use crate::base::linalg::{largest_magnitude, length, normalize};
use crate::base::sparse::{Sparse, sort_by_point};
use crate::graph::Graph;
use crate::{Method, Points};

/// `rows` has the coefficients of each point.
pub(super) fn graph(mut rows: Vec<Sparse>, options: &Options) -> Graph {
    if let Some(power) = options.cosines {
        rows = by_cosines(&rows, power, options.strongest);
    }
    let usual = if options.chosen_method() == Method::Ssc { Scale::Largest } else { Scale::Length };
    let scale = options.scale.unwrap_or(usual);
    for row in &mut rows {
        prune(row, options.prune, options.strongest);
    }
    Graph::scaled(rows.iter(), |weights| {
        let divisor = match scale {
            Scale::Length => return normalize(weights),
            Scale::Largest => largest_magnitude(weights),
            Scale::None => 1.0,
        };
        weights.iter_mut().for_each(|weight| *weight /= divisor);
    })
}

/// Keeps the largest links until they have more than this share of the sum of all, and at most so many.
fn prune(row: &mut Sparse, share: Option<f64>, most: Option<usize>) {
    if share.is_none() && most.is_none() {
        return;
    }
    row.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let mut missing = share.unwrap_or(f64::INFINITY) * row.iter().map(|link| link.1.abs()).sum::<f64>();
    row.retain(|link| {
        let is_needed = missing >= 0.0;
        missing -= link.1.abs();
        is_needed
    });
    row.truncate(most.unwrap_or(usize::MAX));
    sort_by_point(row);
}

/// Links the points that use the same others, by a power of the cosine between their coefficients.
fn by_cosines(rows: &[Sparse], power: f64, most: Option<usize>) -> Vec<Sparse> {
    let count = rows.len();
    let length_of = |row: &Sparse| length(&row.iter().map(|link| link.1).collect::<Vec<_>>());
    let lengths: Vec<f64> = rows.iter().map(length_of).collect();
    let unit = |i: usize| rows[i].iter().map(|&(j, value)| (j, value / lengths[i])).collect::<Sparse>();
    let strongest = |i: usize, mut row: Sparse| {
        row.retain(|link| link.0 != i && link.1 != 0.0);
        prune(&mut row, None, most);
        row.iter().map(|&(j, cosine)| (j, libm::pow(cosine.abs(), power))).collect()
    };
    if 8 * rows.iter().map(Vec::len).sum::<usize>() / count > count {
        let mut all = Points::zeros(count, count);
        (0..count).for_each(|i| unit(i).into_iter().for_each(|(j, value)| all.row_mut(i)[j] = value));
        return all
            .gram()
            .rows()
            .enumerate()
            .map(|(i, row)| strongest(i, row.iter().copied().enumerate().collect()))
            .collect();
    }
    let mut users = vec![Vec::new(); count];
    (0..count).for_each(|i| unit(i).into_iter().for_each(|(j, value)| users[j].push((i, value))));
    let mut cosines = vec![0.0; count];
    let of_point = |i: usize| {
        let mut others = Vec::new();
        for (j, value) in unit(i) {
            for &(other, theirs) in &users[j] {
                others.extend((cosines[other] == 0.0).then_some(other));
                cosines[other] += value * theirs;
            }
        }
        strongest(i, others.into_iter().map(|other| (other, std::mem::take(&mut cosines[other]))).collect())
    };
    (0..count).map(of_point).collect()
}
