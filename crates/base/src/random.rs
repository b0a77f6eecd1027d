//! Seeded random numbers that are the same on every platform and in every release.
//!
//! Links promise the same data for good, so only the generator's raw bits come from `rand`:
//! its distributions may change between versions.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// What a stream is for. Separate streams keep the subspaces still while the noise changes.
#[derive(Clone, Copy)]
pub enum Stream {
    Subspaces = 1,
    Signals = 2,
    Noise = 3,
    KMeans = 4,
    Eigenvectors = 5,
    Corruption = 6,
    People = 7,
    Order = 8,
    Cloud = 9,
    Resampling = 10,
    Map = 11,
    Outliers = 12,
    Corrupted = 13,
    Hidden = 14,
    Motions = 15,
}

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u32, stream: Stream) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64((stream as u64) << 32 | u64::from(seed)))
    }

    /// One of several streams for the same purpose, so that the parts of some work can run in any order.
    pub fn part(seed: u32, stream: Stream, part: usize) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64((part as u64 + 1) << 40 | (stream as u64) << 32 | u64::from(seed)))
    }

    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform on 0..bound.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.uniform() * bound as f64) as usize
    }

    /// The place of one of the weights, with a chance in proportion to it. It is the last if all are zero.
    pub fn in_proportion(&mut self, weights: &[f64]) -> usize {
        let mut left = self.uniform() * weights.iter().sum::<f64>();
        let drawn = weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        drawn.unwrap_or(weights.len() - 1)
    }

    /// Fills with standard normal values, by the Box–Muller transform.
    pub fn fill_normal(&mut self, values: &mut [f64]) {
        for pair in values.chunks_mut(2) {
            let radius = (-2.0 * libm::log(1.0 - self.uniform())).sqrt();
            let (sine, cosine) = libm::sincos(std::f64::consts::TAU * self.uniform());
            for (value, part) in pair.iter_mut().zip([cosine, sine]) {
                *value = radius * part;
            }
        }
    }
}
