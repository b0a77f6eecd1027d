//! The SIMD kernels that compute inner products ("scores") between 16-bit points and queries.
//!
//! Integer sums are exact, so every instruction set gives the same scores. Each has an instruction that multiplies
//! pairs of 16-bit values and adds them, at least four times as fast as in double precision.

/// The number of points in a panel, which is the block of points that a kernel takes at once.
pub(super) const WIDTH: usize = 32;
/// The number of queries in a group, which is the block of queries that a kernel takes at once.
pub(super) const GROUP: usize = 8;

/// Two coordinates of each point of a panel.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Slab(pub(super) [[i16; 2]; WIDTH]);
/// Two coordinates of each query of a group.
pub(super) type Pairs = [[i16; 2]; GROUP];
pub(super) type Scores = [[i32; WIDTH]; GROUP];

/// Scores a panel against a group. For each query it returns one bit for each point whose
/// |score| is above the query's floor.
pub(super) type Tile = fn(&[Slab], &[Pairs], &[i32; GROUP], &mut Scores) -> [u32; GROUP];

/// An instruction set's kernel.
#[derive(Clone, Copy)]
pub(super) struct Kernel {
    pub(super) name: &'static str,
    pub(super) tile: Tile,
    /// Runs this many rounds of the same instructions on registers alone, and returns the number
    /// of products. Its speed is the most that `tile` could reach.
    pub(super) spin: fn(usize) -> f64,
}

/// Defines a `KERNEL` from an instruction set's vector type and five operations. A block of
/// `$queries` × 2 accumulators, with two vectors of points and one broadcast, must fit the registers.
#[allow(unused_macros, reason = "some targets have only the plain kernel")]
macro_rules! kernel {
    ($name:literal, $features:literal, $vector:ty, $lanes:literal, $queries:literal,
     splat: $splat:expr, accumulate: $accumulate:expr, above: $above:expr) => {
        use super::{GROUP, Kernel, Pairs, Scores, Slab, WIDTH};
        use std::hint::black_box;

        #[target_feature(enable = $features)]
        fn tile(panel: &[Slab], group: &[Pairs], floors: &[i32; GROUP], scores: &mut Scores) -> [u32; GROUP] {
            let mut masks = [0; GROUP];
            for first in (0..GROUP).step_by($queries) {
                for lane in (0..WIDTH).step_by(2 * $lanes) {
                    let mut sums = [[$splat(0); 2]; $queries];
                    for (slab, pairs) in panel.iter().zip(group) {
                        // SAFETY: `lane + 2 * $lanes` is at most WIDTH, and a slab is aligned for any vector.
                        let points = unsafe { slab.0.as_ptr().add(lane).cast::<[$vector; 2]>().read() };
                        for k in 0..$queries {
                            // SAFETY: `first + k` is below GROUP, and two i16 are the size of an i32.
                            let query = $splat(unsafe { pairs.as_ptr().add(first + k).cast::<i32>().read_unaligned() });
                            sums[k] =
                                [$accumulate(sums[k][0], points[0], query), $accumulate(sums[k][1], points[1], query)];
                        }
                    }
                    for k in 0..$queries {
                        let floor = $splat(floors[first + k]);
                        masks[first + k] |= ($above(sums[k][0], floor) | $above(sums[k][1], floor) << $lanes) << lane;
                        // SAFETY: the two vectors cover `2 * $lanes` scores from `lane`, within WIDTH.
                        unsafe {
                            scores[first + k].as_mut_ptr().add(lane).cast::<[$vector; 2]>().write_unaligned(sums[k])
                        };
                    }
                }
            }
            masks
        }

        #[target_feature(enable = $features)]
        fn spin(rounds: usize) -> f64 {
            let (mut sums, factor) = (black_box([$splat(1); 12]), black_box($splat(3)));
            for _ in 0..rounds {
                for sum in &mut sums {
                    *sum = $accumulate(*sum, *sum, factor);
                }
            }
            black_box(sums);
            rounds as f64 * (12 * 2 * $lanes) as f64
        }

        // SAFETY: `available` offers this kernel only where the processor has its features.
        #[allow(unused_unsafe, reason = "on wasm the features are fixed, and the calls are safe")]
        pub(super) const KERNEL: Kernel = Kernel {
            name: $name,
            tile: |panel, group, floors, scores| unsafe { tile(panel, group, floors, scores) },
            spin: |rounds| unsafe { spin(rounds) },
        };
    };
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;
    kernel!("AVX-512 VNNI", "avx512f,avx512vnni", __m512i, 16, 8,
        splat: _mm512_set1_epi32,
        accumulate: _mm512_dpwssd_epi32,
        above: |x, floor| u32::from(_mm512_cmpgt_epi32_mask(_mm512_abs_epi32(x), floor)));
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    kernel!("AVX2", "avx2", __m256i, 8, 4,
        splat: _mm256_set1_epi32,
        accumulate: |sum, a, b| _mm256_add_epi32(sum, _mm256_madd_epi16(a, b)),
        above: |x, floor| _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(_mm256_abs_epi32(x), floor))) as u32);
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128 {
    use std::arch::wasm32::*;
    kernel!("simd128", "simd128", v128, 4, 4,
        splat: i32x4_splat,
        accumulate: |sum, a, b| i32x4_add(sum, i32x4_dot_i16x8(a, b)),
        above: |x, floor| u32::from(i32x4_bitmask(i32x4_gt(i32x4_abs(x), floor))));
}

/// The obvious loop: the reference for the others, and what other processors get.
const PLAIN: Kernel = Kernel {
    name: "plain",
    tile: |panel, group, floors, scores| {
        std::array::from_fn(|k| {
            scores[k] = [0; WIDTH];
            for (slab, pairs) in panel.iter().zip(group) {
                let [x, y] = pairs[k].map(i32::from);
                scores[k]
                    .iter_mut()
                    .zip(&slab.0)
                    .for_each(|(sum, &[a, b])| *sum += i32::from(a) * x + i32::from(b) * y);
            }
            scores[k].iter().rev().fold(0, |mask, score| mask << 1 | u32::from(score.abs() > floors[k]))
        })
    },
    spin: |_| f64::NAN,
};

/// The kernels that this processor can run, the fastest first.
pub(super) fn available() -> Vec<Kernel> {
    let kernels = [
        #[cfg(target_arch = "x86_64")]
        is_x86_feature_detected!("avx512vnni").then_some(avx512::KERNEL),
        #[cfg(target_arch = "x86_64")]
        is_x86_feature_detected!("avx2").then_some(avx2::KERNEL),
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        Some(simd128::KERNEL),
        Some(PLAIN),
    ];
    kernels.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};

    #[test]
    fn every_kernel_equals_the_obvious_loop() {
        let mut random = Random::new(1, Stream::Noise);
        for depth in [1, 2, 7, 50] {
            let mut pair = |_| [0, 1].map(|_| random.below(8001) as i16 - 4000);
            let panel: Vec<Slab> = (0..depth).map(|_| Slab(std::array::from_fn(&mut pair))).collect();
            let group: Vec<Pairs> = (0..depth).map(|_| std::array::from_fn(&mut pair)).collect();
            let floors = [-1, 0, 1000, 1_000_000, 5_000_000, 20_000_000, 90_000_000, i32::MAX];
            let outcome = |kernel: Kernel| {
                let mut scores = [[0; WIDTH]; GROUP];
                ((kernel.tile)(&panel, &group, &floors, &mut scores), scores)
            };
            available().into_iter().for_each(|kernel| assert_eq!(outcome(kernel), outcome(PLAIN), "{}", kernel.name));
        }
    }
}
