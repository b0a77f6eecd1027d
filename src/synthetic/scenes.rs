//! Small scenes in two and three dimensions, arranged so that their subspaces are easy to see.

use super::Sample;
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{add_scaled, normalize};
use crate::base::parameters::SIGMA;
use crate::base::random::{Random, Stream};
use std::f64::consts::TAU;

/// A level plane in R³, and two lines that rise steeply through it, with noise of length σ.
///
/// # Errors
/// If σ is out of range.
pub fn room(sigma: f64, seed: u32) -> Result<Sample> {
    SIGMA.check(sigma)?;
    let plane = Points::from_rows(&[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])?;
    let mut bases = vec![plane];
    for mut direction in [[0.52, 0.3, 0.8], [-0.42, -0.42, 0.8]] {
        normalize(&mut direction);
        bases.push(Points::from_rows(&[direction])?);
    }
    Ok(spread(bases, [36, 14], sigma, seed))
}

/// Lines of the plane at these angles.
pub(crate) fn lines(angles: &[f64], sigma: f64, seed: u32) -> Sample {
    let line = |angle: f64| Points::from_fn(1, 2, |_, j| if j == 0 { libm::cos(angle) } else { libm::sin(angle) });
    spread(angles.iter().copied().map(line).collect(), [0, 24], sigma, seed)
}

/// Twelve points to add to a drawing: on a line through the origin, or else in a small cloud.
pub(crate) fn stroke(is_line: bool, seed: u32) -> Points {
    let mut random = Random::new(seed, Stream::Subspaces);
    let ((sine, cosine), mut points) = (libm::sincos(TAU * random.uniform()), Points::zeros(12, 2));
    random.fill_normal(points.values_mut());
    for (k, point) in points.rows_mut().enumerate() {
        let (along, noise) =
            if is_line { ((0.25 + 0.06 * k as f64) * [1.0, -1.0][k % 2], 0.012) } else { (0.65, 0.07) };
        point.iter_mut().zip([cosine, sine]).for_each(|(x, part)| *x = along * part + noise * *x);
    }
    points
}

/// Spreads `on_plane` points evenly on each plane and `on_line` on each line. They keep away from the origin, where all
/// subspaces meet.
fn spread(bases: Vec<Points>, [on_plane, on_line]: [usize; 2], sigma: f64, seed: u32) -> Sample {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let (mut signals, mut labels) = (Vec::new(), Vec::new());
    for (label, basis) in bases.iter().enumerate() {
        let count = if basis.count() == 1 { on_line } else { on_plane };
        for k in 0..count {
            let far = 1.0 - k as f64 / count as f64;
            let (sine, cosine) = libm::sincos(TAU * GOLDEN * k as f64);
            let along = match basis.count() {
                1 => [(0.22 + 0.78 * far) * if k % 2 == 0 { 1.0 } else { -1.0 }, 0.0],
                _ => [cosine, sine].map(|part| part * (0.15 + 0.8 * far).sqrt()),
            };
            let mut signal = vec![0.0; basis.dimension()];
            basis.rows().zip(along).for_each(|(vector, part)| add_scaled(&mut signal, part, vector));
            signals.push(signal);
            labels.push(label);
        }
    }
    let mut points = Points::zeros(signals.len(), bases[0].dimension());
    Random::new(seed, Stream::Noise).fill_normal(points.values_mut());
    let each = sigma / (points.dimension() as f64).sqrt();
    for (point, signal) in points.rows_mut().zip(signals) {
        point.iter_mut().zip(signal).for_each(|(x, signal)| *x = signal + each * *x);
    }
    Sample { points, labels, bases, warnings: Vec::new() }
}
