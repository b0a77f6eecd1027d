//! Finds the candidates: the points outside a support that are most correlated with its residual.

use super::super::screen::{Query, Screen};
use super::margins::{EXACT, ROOM, STAGE};
use super::panel::WIDTH;
use super::support::Support;
use crate::base::linalg::dot;
use crate::base::sparse::Sparse;

/// For each support, the points with the largest |y_jᵀz| / w_j above its [`bar`], with those values, largest first.
pub(super) fn find(screen: Option<&Screen>, supports: &[&Support]) -> Vec<Sparse> {
    match screen {
        Some(screen) => through(screen, supports),
        None => supports.iter().map(|support| among_all(support)).collect(),
    }
}

/// The value of |y_jᵀz| / w_j above which a point is a candidate: just below the λ of the next stage.
fn bar(support: &Support) -> f64 {
    let next = if support.spans() { support.lambda() } else { support.goal().max(STAGE * support.floor) };
    (1.0 - ROOM) * next
}

/// The [`WIDTH`] largest sizes above the bar, largest first.
fn best(sizes: impl Iterator<Item = (usize, f64)>, mut bar: f64) -> Sparse {
    let mut list = Sparse::with_capacity(WIDTH + 1);
    for (j, size) in sizes {
        if size > bar {
            list.insert(list.iter().filter(|entry| entry.1 >= size).count(), (j, size));
            list.truncate(WIDTH);
            bar = list.get(WIDTH - 1).map_or(bar, |entry| entry.1);
        }
    }
    list
}

fn among_all(support: &Support) -> Sparse {
    let whole = support.whole;
    let mut correlations = match &whole.gram {
        Some(gram) => support.combine(gram),
        None => {
            let dual = support.dual();
            whole.points.rows().map(|point| dot(point, &dual)).collect()
        }
    };
    support.lasso.weights.iter().for_each(|&(j, weight)| correlations[j] /= weight);
    support.members.iter().chain([&support.lasso.target]).for_each(|&j| correlations[j] = 0.0);
    best(correlations.iter().map(|correlation| correlation.abs()).enumerate(), bar(support))
}

/// Finds the candidates by screening. Only the points with the best 16-bit scores, and those whose weight is not 1, are
/// computed in double precision.
fn through(screen: &Screen, supports: &[&Support]) -> Vec<Sparse> {
    let prepare = |support: &&Support| {
        let weighted = support.lasso.weights.iter().map(|entry| entry.0);
        let mut known: Vec<usize> = support.members.iter().copied().chain(weighted).collect();
        known.push(support.lasso.target);
        known.sort_unstable();
        (support.dual(), known)
    };
    let parts: Vec<(Vec<f64>, Vec<usize>)> = supports.iter().map(prepare).collect();
    let queries: Vec<Query> = (supports.iter().zip(&parts))
        .map(|(support, (vector, known))| Query { vector, threshold: bar(support), most: WIDTH, known })
        .collect();
    let exact = |((support, query), found): ((&&Support, &Query), Vec<usize>)| {
        let outside = support.lasso.weights.iter().filter(|entry| !support.members.contains(&entry.0));
        let sizes = (found.iter().map(|&j| (j, 1.0)).chain(outside.copied()))
            .map(|(j, weight)| (j, dot(support.whole.points.row(j), query.vector).abs() / weight));
        let list = best(sizes, query.threshold);
        // If the screen's list is full, it may have cut off other candidates. That matters only if the search could end
        // in this round, and then we check all points.
        let lambda = support.lambda();
        let may_end = (lambda == support.goal() || support.spans() || list.is_empty())
            && list.iter().all(|candidate| candidate.1 <= (1.0 + EXACT) * lambda);
        if found.len() == WIDTH && may_end { among_all(support) } else { list }
    };
    supports.iter().zip(&queries).zip(screen.search(&queries)).map(exact).collect()
}
