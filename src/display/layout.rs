//! Positions for the graph view: one disc for each group, evenly filled, with similar points close together.
//!
//! The layout depends only on the data, not on a graph. So two methods can be compared on it, and the points stay still
//! while a parameter changes.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::principal::principal;
use crate::base::linalg::{add_scaled, ascending, normalize, squared_distance};
use std::f64::consts::{PI, TAU};

/// Positions in the plane, in units where neighbouring points lie about 1.8 apart.
#[derive(Clone, Debug)]
pub struct Layout {
    /// x and y of each point.
    pub positions: Vec<[f64; 2]>,
    /// x, y and radius of each group's disc.
    pub discs: Vec<[f64; 3]>,
}

/// Groups up to this size are improved by swapping pairs of points, which takes time cubic in the size.
const EXCHANGED: usize = 64;
/// The number of a group's principal directions that are used to place its points.
const RANK: usize = 5;

/// Lays out points by their groups, which must be numbered without gaps.
///
/// # Errors
/// If the eigensolver reaches its bound.
pub fn layout(points: &Points, groups: &[usize]) -> Result<Layout> {
    let members = super::members(groups);
    let radii: Vec<f64> = members.iter().map(|group| (group.len() as f64).sqrt() + 0.55).collect();
    let centres = centres(&radii);
    let mut positions = vec![[0.0; 2]; groups.len()];
    for (group, centre) in members.iter().zip(&centres).filter(|entry| !entry.0.is_empty()) {
        for (&i, [x, y]) in group.iter().zip(fill_disc(points.select(group))?) {
            positions[i] = [centre[0] + x, centre[1] + y];
        }
    }
    Ok(Layout { positions, discs: centres.iter().zip(radii).map(|(&[x, y], radius)| [x, y, radius]).collect() })
}

fn polar(radius: f64, angle: f64) -> [f64; 2] {
    [radius * libm::sin(angle), -radius * libm::cos(angle)]
}

/// The centres of the discs. Up to six stand on a ring, so that no disc hides the edges between two others. More stand
/// in rows.
fn centres(radii: &[f64]) -> Vec<[f64; 2]> {
    let count = radii.len();
    let widths: Vec<f64> = radii.iter().map(|radius| 2.24 * radius).collect();
    if count <= 6 {
        let angle =
            |k: usize| TAU * k as f64 / count as f64 - if count.is_multiple_of(2) { PI / count as f64 } else { 0.0 };
        let needed =
            |a: usize, b: usize| (widths[a] + widths[b]) / (4.0 * libm::sin(PI * (a - b) as f64 / count as f64));
        let ring =
            (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).fold(0.0, |ring, (a, b)| needed(a, b).max(ring));
        return (0..count).map(|k| polar(ring, angle(k))).collect();
    }
    let limit = 1.3 * widths.iter().map(|width| width * width).sum::<f64>().sqrt();
    let (mut centres, mut top, mut rest) = (Vec::new(), 0.0, widths.as_slice());
    while !rest.is_empty() {
        let mut total = 0.0;
        let fitting = rest.iter().take_while(|&&width| {
            total += width;
            total <= limit
        });
        let (row, later) = rest.split_at(fitting.count().max(1));
        let height = row.iter().copied().fold(0.0, f64::max);
        let mut left = -row.iter().sum::<f64>() / 2.0;
        for width in row {
            centres.push([left + width / 2.0, top + height / 2.0]);
            left += width;
        }
        (top, rest) = (top + height, later);
    }
    centres
}

/// Fills a disc evenly with positions ("seats") in a sunflower pattern, and gives nearby seats to similar points.
fn fill_disc(mut points: Points) -> Result<Vec<[f64; 2]>> {
    let count = points.count();
    let golden_angle = PI * (3.0 - 5f64.sqrt());
    let seat = |k: usize| polar(if count == 1 { 0.0 } else { (k as f64 + 0.5).sqrt() }, golden_angle * k as f64);
    let mut seats: Vec<[f64; 2]> = (0..count).map(seat).collect();
    points.rows_mut().for_each(normalize);
    let mut order: Vec<usize> = (0..count).collect();
    pair_up(&mut order, &sketch(&points)?, &mut seats, 0);
    let mut positions = vec![[0.0; 2]; count];
    order.iter().zip(seats).for_each(|(&i, seat)| positions[i] = seat);
    if count <= EXCHANGED {
        exchange(&mut positions, &points.gram());
    }
    Ok(positions)
}

/// Two coordinates for each point: the principal components of yyᵀ. So y and −y, which lie in the same subspaces, get
/// the same.
fn sketch(points: &Points) -> Result<Points> {
    let sample = points.select(&(0..points.count()).step_by(points.count().div_ceil(96)).collect::<Vec<_>>());
    let reduced = points.inner_products(&principal(&sample, RANK)?.directions);
    let rank = reduced.dimension();
    let mut lifted =
        Points::from_fn(points.count(), rank * rank, |i, k| reduced.row(i)[k / rank] * reduced.row(i)[k % rank]);
    let mut mean = vec![0.0; rank * rank];
    lifted.rows().for_each(|row| add_scaled(&mut mean, 1.0 / points.count() as f64, row));
    lifted.rows_mut().for_each(|row| add_scaled(row, -1.0, &mean));
    Ok(lifted.inner_products(&principal(&lifted, 2)?.directions))
}

/// Matches points to seats by splitting both at their median, along x and y in turn. Afterwards point `order[k]`
/// belongs on `seats[k]`.
fn pair_up(order: &mut [usize], sketch: &Points, seats: &mut [[f64; 2]], axis: usize) {
    fn sort<T: Copy>(items: &mut [T], key: impl Fn(&T) -> f64) {
        let keys: Vec<f64> = items.iter().map(key).collect();
        let sorted: Vec<T> = ascending(&keys).into_iter().map(|k| items[k]).collect();
        items.copy_from_slice(&sorted);
    }
    if order.len() > 1 {
        sort(order, |&i| sketch.row(i)[axis % sketch.dimension()]);
        sort(seats, |seat| seat[axis]);
        let half = order.len() / 2;
        pair_up(&mut order[..half], sketch, &mut seats[..half], 1 - axis);
        pair_up(&mut order[half..], sketch, &mut seats[half..], 1 - axis);
    }
}

/// Brings similar points closer: for four passes, swaps any two points if that lowers Σ cos⁸(y_i, y_j) · distance².
fn exchange(positions: &mut [[f64; 2]], cosines: &Points) {
    let count = positions.len();
    let pull = Points::from_fn(count, count, |i, j| (0..3).fold(cosines.row(i)[j], |x, _| x * x));
    for (a, b) in (0..4).flat_map(|_| (0..count).flat_map(|a| (0..a).map(move |b| (a, b)))) {
        let gain = |k: usize| {
            let farther =
                squared_distance(&positions[a], &positions[k]) - squared_distance(&positions[b], &positions[k]);
            (pull.row(a)[k] - pull.row(b)[k]) * farther
        };
        if (0..count).filter(|&k| k != a && k != b).map(gain).sum::<f64>() > 1e-9 {
            positions.swap(a, b);
        }
    }
}
