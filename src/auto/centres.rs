//! Clusters as the points about some centres.

use crate::Points;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::linalg::single::Panels;
use crate::base::linalg::{add_scaled, dot, scale, wide};

const ROUNDS: usize = 8;

/// The mean of each cluster.
pub(super) fn centres(points: &Points, labels: &[usize]) -> Points {
    let mut centres = Points::zeros(cluster_count(labels), points.dimension());
    let mut sizes = vec![0.0; centres.count()];
    wide(
        #[inline(always)]
        || {
            for (point, &label) in points.rows().zip(labels) {
                add_scaled(centres.row_mut(label), 1.0, point);
                sizes[label] += 1.0;
            }
        },
    );
    centres.rows_mut().zip(sizes).for_each(|(centre, size)| scale(centre, 1.0 / f64::max(size, 1.0)));
    centres
}

/// A few rounds of Lloyd's k-means from some labels. `panels` holds the points.
pub(super) fn kmeans(points: &Points, panels: &Panels, mut labels: Vec<usize>) -> Vec<usize> {
    for _ in 0..ROUNDS {
        let centres = centres(points, &labels);
        let mut best = vec![f32::MIN; labels.len()];
        let mut nearest = vec![0; labels.len()];
        // The nearest centre has the largest xᵀc − ½cᵀc.
        panels.visit(&centres, false, |k, products, unit| {
            let offset = (dot(centres.row(k), centres.row(k)) / 2.0 / unit) as f32;
            for ((best, nearest), product) in best.iter_mut().zip(&mut nearest).zip(products) {
                *nearest = if product - offset > *best { k as u32 } else { *nearest };
                *best = if product - offset > *best { product - offset } else { *best };
            }
        });
        let moved = labels.iter().zip(&nearest).filter(|(old, new)| **old != **new as usize).count();
        labels = nearest.into_iter().map(|k| k as usize).collect();
        if 200 * moved < labels.len() {
            break;
        }
    }
    by_first_appearance(labels)
}
