//! Products of matrices in single precision, for searches that need only a few digits.
//!
//! Each sum is taken in the order of the coordinates, so every processor gives the same bits.

use super::{binade, wide};
use crate::Points;

const LANES: usize = 16;
/// The sums of so many rows with one panel fit in the registers.
const ROWS: usize = if cfg!(target_arch = "wasm32") { 2 } else { 4 };
/// So many rows pass each panel while it is in the cache.
const BAND: usize = 32;

/// Points in panels of sixteen, coordinate by coordinate.
pub struct Panels {
    lanes: Vec<[f32; LANES]>,
    count: usize,
    dimension: usize,
    /// The power of two by which they were divided, to be within the range of single precision.
    unit: f64,
}

impl Panels {
    pub fn new(points: &Points) -> Self {
        let dimension = points.dimension();
        let unit = unit_of(points);
        let mut lanes = vec![[0.0; LANES]; points.count().div_ceil(LANES) * dimension];
        let factor = 1.0 / unit;
        for (j, point) in points.rows().enumerate() {
            let panel = &mut lanes[j / LANES * dimension..];
            panel.iter_mut().zip(point).for_each(|(own, x)| own[j % LANES] = (x * factor) as f32);
        }
        Self { lanes, count: points.count(), dimension, unit }
    }

    /// Gives `visit` each row's products with all the points, and the factor by which they are to be multiplied. If the
    /// rows are the points themselves and `is_half`, a row's products end soon after that with itself.
    pub fn visit(&self, rows: &Points, is_half: bool, mut visit: impl FnMut(usize, &[f32], f64)) {
        let unit = unit_of(rows);
        let width = self.count.next_multiple_of(LANES);
        let mut products = vec![0.0; BAND * width];
        let mut band = vec![[0.0; ROWS]; BAND / ROWS * self.dimension];
        let factor = 1.0 / unit;
        for top in (0..rows.count()).step_by(BAND) {
            let height = BAND.min(rows.count() - top);
            for m in 0..height {
                let group = &mut band[m / ROWS * self.dimension..];
                group.iter_mut().zip(rows.row(top + m)).for_each(|(own, x)| own[m % ROWS] = (x * factor) as f32);
            }
            let end = if is_half { top + height } else { self.count };
            let groups = band.chunks_exact(self.dimension).take(height.div_ceil(ROWS));
            wide(
                #[inline(always)]
                || {
                    for (panel, start) in self.lanes.chunks_exact(self.dimension).zip((0..end).step_by(LANES)) {
                        for (g, group) in groups.clone().enumerate() {
                            for (m, sums) in tile(panel, group).iter().enumerate() {
                                products[(g * ROWS + m) * width + start..][..LANES].copy_from_slice(sums);
                            }
                        }
                    }
                },
            );
            (0..height).for_each(|m| visit(top + m, &products[m * width..][..end], unit * self.unit));
        }
    }

    /// Each row's products with all the points.
    pub fn products(&self, rows: &Points) -> Points {
        let mut products = Points::zeros(rows.count(), self.count);
        self.visit(rows, false, |i, own, unit| widen(own, unit, products.row_mut(i)));
        products
    }
}

fn unit_of(points: &Points) -> f64 {
    // The sizes of numbers have the order of their bits, which are quicker to compare.
    let bits = wide(
        #[inline(always)]
        || points.values().iter().map(|x| (x.abs().to_bits() >> 32) as u32).max(),
    );
    binade(f64::from_bits(u64::from(bits.unwrap_or(0)) << 32)).max(1e-300)
}

#[inline(always)]
fn tile(panel: &[[f32; LANES]], group: &[[f32; ROWS]]) -> [[f32; LANES]; ROWS] {
    let mut sums = [[0.0; LANES]; ROWS];
    for (lanes, weights) in panel.iter().zip(group) {
        for m in 0..ROWS {
            for lane in 0..LANES {
                sums[m][lane] += weights[m] * lanes[lane];
            }
        }
    }
    sums
}

fn widen(values: &[f32], unit: f64, row: &mut [f64]) {
    row.iter_mut().zip(values).for_each(|(own, &x)| *own = f64::from(x) * unit);
}

/// A Aᵀ.
pub fn gram(points: &Points) -> Points {
    let mut gram = Points::zeros(points.count(), points.count());
    Panels::new(points).visit(points, true, |i, own, unit| {
        widen(own, unit, gram.row_mut(i));
        (0..i).for_each(|j| gram.row_mut(j)[i] = gram.row(i)[j]);
    });
    gram
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::largest_magnitude;
    use crate::random::{Random, Stream};

    #[test]
    fn they_agree_with_double_precision_at_any_scale() {
        let mut random = Random::new(1, Stream::Noise);
        for (count, dimension, scale) in [(1, 1, 1.0), (37, 5, 1e60), (70, 130, 1e-60)] {
            let points = Points::from_fn(count, dimension, |_, _| scale * (random.uniform() - 0.5));
            for found in [gram(&points), Panels::new(&points).products(&points)] {
                let errors = found.values().iter().zip(points.gram().values()).map(|(x, y)| x - y).collect::<Vec<_>>();
                assert!(largest_magnitude(&errors) < 1e-5 * scale * scale);
            }
        }
    }
}
