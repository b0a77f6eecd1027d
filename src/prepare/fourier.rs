//! The Fourier transform of square images whose side is a power of two up to 32, eight images at a time.

use std::sync::LazyLock;

pub(super) const LANES: usize = 8;
/// One pixel of each image.
pub(super) type Lanes = [f32; LANES];

/// The sine and the cosine at each 32nd of a turn.
static TURNS: LazyLock<[(f32, f32); 16]> =
    LazyLock::new(|| std::array::from_fn(|k| libm::sincosf(k as f32 * std::f32::consts::TAU / 32.0)));

/// Complex pixels, as their real and imaginary parts, row after row.
pub(super) struct Image {
    side: usize,
    pixels: Vec<[Lanes; 2]>,
}

impl Image {
    #[inline(always)]
    pub(super) fn transform_of(pixels: Vec<Lanes>) -> Self {
        let image =
            Self { side: pixels.len().isqrt(), pixels: pixels.into_iter().map(|x| [x, [0.0; LANES]]).collect() };
        image.transformed(-1.0)
    }

    /// Multiplies a transform by a filter, and gives the image itself, sampled down to this side.
    #[inline(always)]
    pub(super) fn filtered(&self, filter: &[f32], side: usize) -> Self {
        let mut pixels = vec![[[0.0; LANES]; 2]; side * side];
        let share = 1.0 / self.pixels.len() as f32;
        for (row, (own, gains)) in self.pixels.chunks_exact(side).zip(filter.chunks_exact(side)).enumerate() {
            let folded = &mut pixels[row * side / self.side % side * side..];
            for ((sum, pixel), gain) in folded.iter_mut().zip(own).zip(gains) {
                sum.as_flattened_mut()
                    .iter_mut()
                    .zip(pixel.as_flattened())
                    .for_each(|(sum, x)| *sum += gain * share * x);
            }
        }
        Self { side, pixels }.transformed(1.0)
    }

    #[inline(always)]
    pub(super) fn real(self) -> Vec<Lanes> {
        self.pixels.into_iter().map(|pixel| pixel[0]).collect()
    }

    #[inline(always)]
    pub(super) fn modulus(self) -> Vec<Lanes> {
        let mut moduli = vec![[0.0; LANES]; self.pixels.len()];
        for (modulus, [x, y]) in moduli.iter_mut().zip(&self.pixels) {
            for k in 0..LANES {
                modulus[k] = (x[k] * x[k] + y[k] * y[k]).sqrt();
            }
        }
        moduli
    }

    /// Cooley and Tukey's method down the columns, and again after a transposition.
    #[inline(always)]
    fn transformed(mut self, sign: f32) -> Self {
        let side = self.side;
        let turns = &*TURNS;
        let mut other = self.pixels.clone();
        for _ in 0..2 {
            for row in 0..side {
                let reversed = row.reverse_bits() >> (usize::BITS - side.ilog2());
                for column in 0..side {
                    other[reversed * side + column] = self.pixels[column * side + row];
                }
            }
            for half in (0..side.ilog2()).map(|stage| 1 << stage) {
                for block in other.chunks_exact_mut(2 * half * side) {
                    let (upper, lower) = block.split_at_mut(half * side);
                    for (k, (upper, lower)) in
                        upper.chunks_exact_mut(side).zip(lower.chunks_exact_mut(side)).enumerate()
                    {
                        let (sine, cosine) = turns[k * 16 / half];
                        for (a, b) in upper.iter_mut().zip(lower) {
                            butterfly(a, b, sign * sine, cosine);
                        }
                    }
                }
            }
            std::mem::swap(&mut self.pixels, &mut other);
        }
        self
    }
}

#[inline(always)]
fn butterfly(a: &mut [Lanes; 2], b: &mut [Lanes; 2], sine: f32, cosine: f32) {
    let (first, second) = (*a, *b);
    for k in 0..LANES {
        let x = cosine * second[0][k] - sine * second[1][k];
        let y = sine * second[0][k] + cosine * second[1][k];
        a[0][k] = first[0][k] + x;
        a[1][k] = first[1][k] + y;
        b[0][k] = first[0][k] - x;
        b[1][k] = first[1][k] - y;
    }
}
