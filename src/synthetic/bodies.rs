//! The tracks of marks on boxes that tumble past a distant camera. Each mark is a point, with its x and y in every frame,
//! and its label is its box.

use crate::Points;
use crate::base::error::{Result, fail};
use crate::base::random::{Random, Stream};

/// A box's half sides, its turns about two axes, and where its path starts, bends and ends.
type Body = ([f64; 3], [f64; 2], [[f64; 2]; 3]);

const BODIES: [Body; 3] = [
    ([0.34, 0.2, 0.16], [2.4, 0.9], [[-1.3, 0.45], [0.0, 0.9], [1.2, -0.4]]),
    ([0.2, 0.3, 0.2], [-1.6, 2.2], [[1.25, 0.5], [0.1, -0.7], [-1.2, 0.3]]),
    ([0.22, 0.22, 0.22], [1.1, -2.6], [[-0.3, -0.6], [-0.9, -0.2], [0.35, 0.6]]),
];

/// The boxes of [`moving`].
#[derive(Clone, Copy)]
pub enum Boxes {
    /// They are small and far apart, so that distance alone tells them apart.
    Small,
    /// They are long and lie side by side, so that most marks are nearer to another box than to their own far end.
    Long,
}

impl Boxes {
    pub fn starts(self) -> [[f64; 2]; 3] {
        match self {
            Self::Small => [[-0.75, 0.6], [-0.75, -0.1], [0.6, -0.7]],
            Self::Long => [[-0.15, 0.45], [0.15, 0.0], [-0.1, -0.45]],
        }
    }

    /// One box's half sides, and its turns.
    fn shape(self, k: usize) -> ([f64; 3], [f64; 2]) {
        match self {
            Self::Small => (BODIES[k].0, BODIES[k].1),
            Self::Long => ([1.0, 0.1, 0.1], [[-1.6, 1.6], [-0.8, -2.4], [-2.2, -1.2]][k]),
        }
    }
}

/// Where a mark is seen, at a time from 0 to 1.
fn place((sides, turns, path): Body, mark: &[f64], time: f64) -> [f64; 2] {
    let turn = |x: f64, y: f64, angle: f64| {
        let (sine, cosine) = libm::sincos(angle);
        (cosine * x - sine * y, sine * x + cosine * y)
    };
    let (x, z) = turn(mark[0] * sides[0], mark[2] * sides[2], 0.5 + turns[0] * time);
    let y = turn(mark[1] * sides[1], z, 0.4 + turns[1] * time).0;
    let shares = [(1.0 - time) * (1.0 - time), 2.0 * time * (1.0 - time), time * time];
    [0, 1].map(|j| [x, y][j] + path.iter().zip(shares).map(|(stop, share)| share * stop[j]).sum::<f64>())
}

/// Up to three boxes, with marks on their corners and in the middles of their edges.
pub(crate) fn tracks(bodies: usize, frames: usize) -> (Points, Vec<usize>) {
    let grid = (0..27).map(|k| [k % 3, k / 3 % 3, k / 9].map(|step| f64::from(step) - 1.0));
    let marks: Vec<[f64; 3]> = grid.filter(|mark| mark.iter().filter(|&&x| x == 0.0).count() < 2).collect();
    let count = bodies.min(BODIES.len()) * marks.len();
    let entry = |i: usize, j: usize| {
        place(BODIES[i / marks.len()], &marks[i % marks.len()], (j / 2) as f64 / (frames - 1) as f64)[j % 2]
    };
    (Points::from_fn(count, 2 * frames, entry), (0..count).map(|i| i / marks.len()).collect())
}

/// Three boxes that move straight from their starts to these `ends` in 24 frames, and tumble as much as `turn` says. Each has
/// 45 marks, which are tracked with a little noise. A mark is seen in one run of frames, and is NaN in the share `lost`.
///
/// # Errors
/// If a number is out of range.
pub fn moving(boxes: Boxes, ends: [[f64; 2]; 3], turn: f64, lost: f64, seed: u32) -> Result<(Points, Vec<usize>)> {
    const SHAPE: (usize, usize) = (45, 24);
    const NOISE: f64 = 0.001;
    if !ends.as_flattened().iter().chain([&turn]).all(|x| x.abs() <= 2.0) || !(0.0..=0.8).contains(&lost) {
        fail!("bad-option", "The ends and the turn must be from -2 to 2, and the share that is lost from 0 to 0.8.");
    }
    let ((marks, frames), mut random) = (SHAPE, Random::new(seed, Stream::Signals));
    let mut points = Points::zeros(3 * marks, 2 * frames);
    Random::new(seed, Stream::Noise).fill_normal(points.values_mut());
    for (i, track) in points.rows_mut().enumerate() {
        let (sides, turns) = boxes.shape(i / marks);
        let start = boxes.starts()[i / marks];
        let end = ends[i / marks];
        let body = (sides, turns.map(|own| turn * own / 2.0), [start, [0, 1].map(|j| (start[j] + end[j]) / 2.0), end]);
        let mut mark = [0; 3].map(|_| 2.0 * random.uniform() - 1.0);
        mark[i % 3] = mark[i % 3].signum();
        // The run may start before the film or end after it. It is then moved in, so that the ends have as many tracks.
        let missing = (lost * frames as f64).round();
        let first =
            (random.uniform() * frames as f64 - (frames as f64 - missing) / 2.0).clamp(0.0, missing).round() as usize;
        for (frame, seen) in track.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let (at, is_seen) = (
                place(body, &mark, frame as f64 / (frames - 1) as f64),
                (first..first + frames - missing as usize).contains(&frame),
            );
            *seen = [0, 1].map(|j| if is_seen { at[j] + NOISE * seen[j] } else { f64::NAN });
        }
    }
    Ok((points, (0..3 * marks).map(|i| i / marks).collect()))
}
