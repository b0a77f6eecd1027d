//! The scattering transform (Bruna and Mallat): features of an image that change little when its parts shift or bend.
//!
//! An image is filtered by Morlet wavelets of three scales and eight angles. The moduli are filtered again at the coarser
//! scales, and everything is averaged over 4 × 4 patches. The filters are those of Kymatio, on a periodic 32 × 32 image.
//! Saved models depend on these bits.

use super::fourier::{Image, LANES, Lanes};
use crate::base::linalg::{dot, first_largest, largest_magnitude, normalize, quantile, wide};
use crate::base::matrix::spread;
use crate::{Matrix, Points};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;
use std::sync::LazyLock;

const SIDE: usize = 32;
const SCALES: usize = 3;
const ANGLES: usize = 8;
/// The coefficients of orders 0 and 1.
const FINE: usize = 16 * (1 + SCALES * ANGLES);
/// Cropped content gets this many pixels along its longer side.
const CONTENT: f64 = 24.0;
/// Smaller images gain nothing, and the features of larger ones would lose too much.
const SIDES: std::ops::RangeInclusive<usize> = 12..=256;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scattering {
    width: usize,
    height: usize,
    /// The value around the content, if the images have a plain background. They are then cropped to what is on it.
    background: Option<f64>,
}

impl Scattering {
    pub(crate) const FEATURES: usize = FINE + 4 * 3 * ANGLES * ANGLES;

    /// The transform for some points, if they are images: each value is like the next one, and like the one a line on.
    pub(crate) fn of(points: &Matrix) -> Option<Self> {
        let pixels = points.dimension();
        let widths: Vec<usize> =
            SIDES.filter(|&width| pixels.is_multiple_of(width) && SIDES.contains(&(pixels / width))).collect();
        let some = points.dense(&spread(points.count(), 200 * widths.len().min(1)));
        widths.first()?;
        let mut columns = some.clone().centred().transposed();
        columns.rows_mut().for_each(normalize);
        let likeness = |lag: usize| {
            (lag..pixels).map(|j| dot(columns.row(j), columns.row(j - lag))).sum::<f64>() / (pixels - lag) as f64
        };
        let standing = |width: usize| likeness(width) - likeness(width - 3).max(likeness(width + 3));
        let width = widths[first_largest(widths.iter().map(|&width| standing(width)))];
        if likeness(1).min(likeness(width)) < 0.3 || standing(width) < 0.05 {
            return None;
        }
        let is_edge = |j: &usize| *j < width || j + width >= pixels || (j + 1) % width < 2;
        let edges: Vec<f64> = some.rows().flat_map(|image| (0..pixels).filter(is_edge).map(|j| image[j])).collect();
        let background = quantile(edges.iter().copied(), 0.5);
        let range = some.values().iter().map(|x| (x - background).abs()).fold(0.0, f64::max);
        let plain = edges.iter().filter(|&x| (x - background).abs() < 0.03 * range).count();
        Some(Self { width, height: pixels / width, background: (2 * plain > edges.len()).then_some(background) })
    }

    pub(crate) fn pixels(&self) -> usize {
        self.width * self.height
    }

    pub(crate) fn apply(&self, images: &Points) -> Matrix {
        Matrix::single_with_gaps(self.features(images), Self::FEATURES)
    }

    /// The square roots of the coefficients, image after image. The roots even out the sizes of the three orders. Those
    /// of order 2 are many and smooth, so each four are added up first.
    pub(crate) fn features(&self, images: &Points) -> Vec<f32> {
        let mut features = Vec::with_capacity(images.count() * Self::FEATURES);
        for batch in images.values().chunks(LANES * self.pixels()) {
            let mut lanes = vec![[0.0; LANES]; SIDE * SIDE];
            for (lane, image) in batch.chunks(self.pixels()).enumerate() {
                lanes.iter_mut().zip(self.fitted(image)).for_each(|(own, x)| own[lane] = x as f32);
            }
            let coefficients = wide(
                #[inline(always)]
                || coefficients(lanes),
            );
            let (fine, coarse) = coefficients.split_at(FINE);
            for lane in 0..batch.len() / self.pixels() {
                let quarter =
                    |patches: &[Lanes], first: usize| [0, 1, 4, 5].map(|k| patches[first + k][lane]).iter().sum();
                let sums = coarse.chunks(16).flat_map(|patches| [0, 2, 8, 10].map(|first| quarter(patches, first)));
                features.extend(fine.iter().map(|own| own[lane]).chain(sums).map(|x: f32| x.abs().sqrt()));
            }
        }
        features
    }

    /// The image, or its content in the middle, on a square of the transform's size.
    fn fitted(&self, image: &[f64]) -> Vec<f64> {
        let sides = [self.height, self.width];
        let values: Vec<f64> =
            image.iter().map(|&x| self.background.map_or(x, |own| (x - own).abs()).clamp(-1e9, 1e9)).collect();
        let least = largest_magnitude(&values) / 5.0;
        let content = || (0..values.len()).filter(|&j| self.background.is_none() || values[j] >= least);
        let [spans, centres] = [-1.0, 1.0].map(|sign: f64| {
            [0, 1].map(|axis| {
                let places = || content().map(|j| [j / self.width, j % self.width][axis]);
                places().max().unwrap_or(0) as f64 + sign * places().min().unwrap_or(0) as f64
            })
        });
        let step = |axis: usize| match self.background {
            Some(_) => (spans[0].max(spans[1]) + 1.0) / CONTENT,
            None => sides[axis] as f64 / SIDE as f64,
        };
        // Each new pixel is a weighted mean of the old ones near it, along each axis in turn.
        let [down, across] = [0, 1].map(|axis| {
            let reach = step(axis).max(1.0);
            Points::from_fn(SIDE, sides[axis], |new, old| {
                let place = centres[axis] / 2.0 + (new as f64 - (SIDE - 1) as f64 / 2.0) * step(axis);
                let place = if self.background.is_some() { place } else { place.clamp(0.0, (sides[axis] - 1) as f64) };
                (1.0 - (place - old as f64).abs() / reach).max(0.0) / reach
            })
        });
        let image = Points::from_fn(self.height, self.width, |row, column| values[row * self.width + column]);
        down.times(&image).times(&across.transposed()).values().to_vec()
    }
}

/// A filter's Fourier transform, on the whole image and on its halves and quarters.
type Filter = [Vec<f32>; SCALES];

/// The wavelets, scale after scale, and then the low-pass filter.
static FILTERS: LazyLock<Vec<Filter>> = LazyLock::new(|| {
    let wavelet = |k: usize| {
        let scale = f64::from(1 << (k / ANGLES));
        let angle = ((ANGLES / 2 - 1) as f64 - (k % ANGLES) as f64) * PI / ANGLES as f64;
        let [wave, envelope] =
            [0.75 * PI / scale, 0.0].map(|frequency| gabor(0.8 * scale, angle, frequency, 4.0 / ANGLES as f64));
        // The envelope is taken off so that the mean is zero.
        wave.iter().zip(&envelope).map(|(x, y)| x - wave[0] / envelope[0] * y).collect()
    };
    let low = gabor(0.8 * f64::from(1 << (SCALES - 1)), 0.0, 0.0, 1.0);
    let on_halvings = |filter: Vec<f64>| {
        std::array::from_fn(|halvings| {
            let side = SIDE >> halvings;
            let whole = |k: usize| if k < side / 2 { k } else { k + SIDE - side };
            (0..side * side).map(|k| filter[whole(k / side) * SIDE + whole(k % side)] as f32).collect()
        })
    };
    (0..SCALES * ANGLES).map(wavelet).chain([low]).map(on_halvings).collect()
});

/// The Fourier transform of a sampled Gabor filter. It is a Gaussian about its frequency, with its aliases.
fn gabor(sigma: f64, angle: f64, frequency: f64, slant: f64) -> Vec<f64> {
    let (sine, cosine) = libm::sincos(angle);
    let at = |k: usize| {
        let alias = |m: usize| {
            let [x, y] = [(k / SIDE, m / 4), (k % SIDE, m % 4)]
                .map(|(k, m)| 2.0 * PI * (k as f64 / SIDE as f64 + 1.0 - m as f64));
            let along = x * cosine + y * sine - frequency;
            let across = (y * cosine - x * sine) / slant;
            libm::exp(-sigma * sigma * (along * along + across * across) / 2.0)
        };
        (0..16).map(alias).sum::<f64>()
    };
    (0..SIDE * SIDE).map(at).collect()
}

/// The coefficients of order 0, then those of order 1, then those of order 2.
#[inline(always)]
fn coefficients(pixels: Vec<Lanes>) -> Vec<Lanes> {
    let (wavelets, low) = FILTERS.split_at(SCALES * ANGLES);
    let image = Image::transform_of(pixels);
    let mut orders = [image.filtered(&low[0][0], SIDE >> SCALES).real(), Vec::new(), Vec::new()];
    for (k, wavelet) in wavelets.iter().enumerate() {
        let scale = k / ANGLES;
        let first = Image::transform_of(image.filtered(&wavelet[0], SIDE >> scale).modulus());
        orders[1].extend(first.filtered(&low[0][scale], SIDE >> SCALES).real());
        for (later, wavelet) in wavelets.iter().enumerate().skip((scale + 1) * ANGLES) {
            let second = Image::transform_of(first.filtered(&wavelet[scale], SIDE >> (later / ANGLES)).modulus());
            orders[2].extend(second.filtered(&low[0][later / ANGLES], SIDE >> SCALES).real());
        }
    }
    orders.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_coefficients_are_those_of_kymatio() {
        let [image, expected]: [Vec<f32>; 2] =
            serde_json::from_str(include_str!("../../tests/fixtures/scattering.json")).unwrap();
        let found = coefficients(image.into_iter().map(|x| [x; LANES]).collect());
        assert_eq!(found.len(), expected.len());
        for (k, (found, expected)) in found.iter().zip(expected).enumerate() {
            assert!((found[3] - expected).abs() < 1e-3 * expected.abs() + 1e-6, "{k}: {found:?} against {expected}");
        }
    }
}
