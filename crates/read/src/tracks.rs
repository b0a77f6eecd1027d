//! Recognises rows that are tracks: x and y of one moving point, in frame after frame.

use super::{Dataset, Orientation, Reading, Understood};
use crate::Matrix;
use crate::base::error::{Result, fail};
use crate::base::matrix::spread;

const FEWEST_FRAMES: usize = 4;

pub(super) fn settle(dataset: &mut Dataset, reading: &Reading, understood: &mut Understood) -> Result<()> {
    let (width, is_declared) = (dataset.points.dimension(), reading.points == Some(Orientation::Tracks));
    if is_declared && (width % 2 == 1 || width < 4) {
        fail!(
            "bad-option",
            "A track has x and y in two frames or more, and these rows have {width} values. Check them."
        );
    }
    let is_open = reading.points.is_none() && understood.points == Some(Orientation::Rows) && dataset.image.is_none();
    if is_declared || is_open && are_tracks(&dataset.points) {
        let note = format!("Each row was taken for a track, with x and y in {} frames.", width / 2);
        understood.notes.extend((!is_declared).then_some(note));
        (dataset.tracks, dataset.image, understood.points) = (true, None, Some(Orientation::Tracks));
    }
    Ok(())
}

/// A track lacks x and y together. It bends little from frame to frame, compared with how far apart tracks are. And its x
/// is nearer to the next x than to its y, which is not so in a spectrum or a time series.
fn are_tracks(points: &Matrix) -> bool {
    if points.dimension() % 2 == 1 || points.dimension() < 2 * FEWEST_FRAMES || points.is_sparse() {
        return false;
    }
    let some = points.dense(&spread(points.count(), 200));
    let mean = |of: &dyn Fn(&[f64], &[f64]) -> f64| {
        let pairs = some.rows().zip(some.rows().cycle().skip(some.count() / 2));
        let sizes = pairs.flat_map(|(own, other)| own.windows(5).zip(other.windows(5))).map(|(a, b)| of(a, b).abs());
        let (count, sum) = sizes.filter(|x| !x.is_nan()).fold((0.0, 0.0), |(count, sum), x| (count + 1.0, sum + x));
        sum / count
    };
    let (step, bend) = (mean(&|own, _| own[2] - own[0]), mean(&|own, _| own[4] - 2.0 * own[2] + own[0]));
    some.values().as_chunks().0.iter().all(|[x, y]| x.is_nan() == y.is_nan())
        && 20.0 * bend < mean(&|own, other| own[0] - other[0])
        && 3.0 * step < mean(&|own, _| own[1] - own[0])
}
