//! The graph of tracks that have gaps. Two tracks are alike if they fit the same local motions (Xu, Cheong and Li).
//!
//! A short track could lie on almost any subspace, so the frames are taken a few at a time. A motion is a homography
//! between two frames, which is how a flat patch of a rigid body moves under any camera.

use super::constants::CONSTANTS;
use super::neighbours::{Links, neighbours_among};
use crate::Points;
use crate::base::linalg::{ascending, binade, largest_magnitude, squared_distance};
use crate::base::matrix::spread;
use crate::base::random::{Random, Stream};
use nalgebra::{Matrix3, Vector3};

/// The motions that are drawn for each pair of frames, in words of 64 bits.
const WORDS: usize = 10;
/// Each track prefers this many of them, a tenth.
const PREFERRED: usize = 64;
/// A motion is fitted to four of this many tracks that lie near each other.
const PATCH: usize = 12;
const MOST_PAIRS: usize = 20;
/// The power of the likeness in a link, which mutes the weak ones.
const SHARPNESS: f64 = 10.0;

/// For each track that is seen in both frames, the motions that fit it best, as bits.
type Preferences = Vec<(usize, [u64; WORDS])>;

/// A row of `tracks` has x and y in frame after frame, and NaN where it is not seen.
pub(super) fn links(tracks: &Points) -> Links {
    let (count, frames) = (tracks.count(), tracks.dimension() / 2);
    let pairs = CONSTANTS.frames_apart.into_iter().flat_map(|apart| {
        spread(frames.saturating_sub(apart), MOST_PAIRS).into_iter().map(move |first| [first, first + apart])
    });
    let all: Vec<Preferences> = pairs.enumerate().map(|(k, pair)| preferences(tracks, pair, k)).collect();
    let of_track = |i: usize| {
        // Two more pairs are counted than two tracks share, so that those which meet only briefly are less alike.
        let (mut shared, mut pairs) = (vec![0.0; count], vec![2.0; count]);
        for seen in &all {
            let Ok(own) = seen.binary_search_by_key(&i, |track| track.0) else { continue };
            for (j, other) in seen.iter().filter(|track| track.0 != i) {
                let both: u32 = seen[own].1.iter().zip(other).map(|(a, b)| (a & b).count_ones()).sum();
                (shared[*j], pairs[*j]) = (shared[*j] + f64::from(both) / PREFERRED as f64, pairs[*j] + 1.0);
            }
        }
        let unlike: Vec<f64> = shared.iter().zip(pairs).map(|(shared, pairs)| -shared / pairs).collect();
        let nearest = ascending(&unlike).into_iter().take(neighbours_among(count)).filter(|&j| unlike[j] < 0.0);
        nearest.map(|j| (j, libm::pow(-unlike[j], SHARPNESS))).collect()
    };
    (0..count).map(of_track).collect()
}

fn preferences(tracks: &Points, frames: [usize; 2], part: usize) -> Preferences {
    let entry = |i: usize, k: usize| tracks.row(i)[2 * frames[k / 2] + k % 2];
    let seen: Vec<usize> = (0..tracks.count()).filter(|&i| (0..4).all(|k| !entry(i, k).is_nan())).collect();
    if seen.len() < PATCH {
        return Vec::new();
    }
    let mut places = Points::from_fn(seen.len(), 4, |i, k| entry(seen[i], k));
    let unit = binade(largest_magnitude(places.values()));
    places.values_mut().iter_mut().for_each(|x| *x /= unit);
    let (places, mut random) = (places.centred(), Random::part(0, Stream::Motions, part));
    let at = |i: usize, frame: usize| Vector3::new(places.row(i)[2 * frame], places.row(i)[2 * frame + 1], 1.0);
    let mut draw = || {
        let centre = places.row(random.below(seen.len()));
        let mut patch = ascending(&places.rows().map(|other| squared_distance(other, centre)).collect::<Vec<_>>());
        patch.truncate(PATCH);
        let four: [usize; 4] = std::array::from_fn(|_| patch.swap_remove(random.below(patch.len())));
        let [from, to] = [0, 1].map(|frame| from_basis(four.map(|i| at(i, frame))));
        to * adjugate(&from)
    };
    let motions: Vec<Matrix3<f64>> = (0..64 * WORDS).map(|_| draw()).collect();
    let of_track = |i: usize| {
        let miss = |motion: &Matrix3<f64>| {
            let moved = motion * at(i, 0);
            // Four tracks on a line give no motion. The miss is then NaN, which `min` turns into the largest.
            (moved / moved.z - at(i, 1)).norm_squared().min(f64::MAX)
        };
        let mut bits = [0; WORDS];
        ascending(&motions.iter().map(miss).collect::<Vec<_>>())[..PREFERRED]
            .iter()
            .for_each(|k| bits[k / 64] |= 1 << (k % 64));
        (seen[i], bits)
    };
    (0..seen.len()).map(of_track).collect()
}

/// The homography that takes the three axes and their sum to these four points.
fn from_basis([a, b, c, d]: [Vector3<f64>; 4]) -> Matrix3<f64> {
    let three = Matrix3::from_columns(&[a, b, c]);
    three * Matrix3::from_diagonal(&(adjugate(&three) * d))
}

/// The inverse up to a factor, which is all that a homography needs.
fn adjugate(matrix: &Matrix3<f64>) -> Matrix3<f64> {
    Matrix3::from_rows(&[(1, 2), (2, 0), (0, 1)].map(|(a, b)| matrix.column(a).cross(&matrix.column(b)).transpose()))
}
