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

/// Two lines of the plane that cross at this angle.
#[cfg(any(test, feature = "wasm-core"))]
pub(crate) fn cross(angle: f64, sigma: f64, seed: u32) -> Sample {
    let line = |angle: f64| Points::from_fn(1, 2, |_, j| if j == 0 { libm::cos(angle) } else { libm::sin(angle) });
    spread(vec![line(0.0), line(angle)], [0, 24], sigma, seed)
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

/// The tracks of marks on boxes that tumble past a distant camera. Each mark is a point, with its x and y in every
/// frame, and its label is its box.
#[cfg(any(test, feature = "wasm-core"))]
pub(crate) fn tracks(bodies: usize, frames: usize) -> (Points, Vec<usize>) {
    // The corners, and the middles of the edges.
    let grid = (0..27).map(|k| [k % 3, k / 3 % 3, k / 9].map(|step| f64::from(step) - 1.0));
    let marks: Vec<[f64; 3]> = grid.filter(|mark| mark.iter().filter(|&&x| x == 0.0).count() < 2).collect();
    // Each box's half sides, its turns about two axes, and where its path starts, bends and ends.
    let plans = [
        ([0.34, 0.2, 0.16], [2.4, 0.9], [[-1.3, 0.45], [0.0, 0.9], [1.2, -0.4]]),
        ([0.2, 0.3, 0.2], [-1.6, 2.2], [[1.25, 0.5], [0.1, -0.7], [-1.2, 0.3]]),
        ([0.22, 0.22, 0.22], [1.1, -2.6], [[-0.3, -0.6], [-0.9, -0.2], [0.35, 0.6]]),
    ];
    let turn = |x: f64, y: f64, angle: f64| {
        let (sine, cosine) = libm::sincos(angle);
        (cosine * x - sine * y, sine * x + cosine * y)
    };
    let count = bodies.min(plans.len()) * marks.len();
    let place = |i: usize, j: usize| {
        let ((sides, turns, path), mark) = (plans[i / marks.len()], marks[i % marks.len()]);
        let time = (j / 2) as f64 / (frames - 1) as f64;
        let (x, z) = turn(mark[0] * sides[0], mark[2] * sides[2], 0.5 + turns[0] * time);
        let y = turn(mark[1] * sides[1], z, 0.4 + turns[1] * time).0;
        let shares = [(1.0 - time) * (1.0 - time), 2.0 * time * (1.0 - time), time * time];
        [x, y][j % 2] + path.iter().zip(shares).map(|(stop, share)| share * stop[j % 2]).sum::<f64>()
    };
    (Points::from_fn(count, 2 * frames, place), (0..count).map(|i| i / marks.len()).collect())
}
