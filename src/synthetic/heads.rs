//! Rendered heads under changing light. They stand in for photographs of faces, which we may not redistribute.
//!
//! A matte surface with normal n and albedo (reflectance) a has the brightness a·max(0, nᵀl) under a distant light l.
//! Without the shadows that is linear in l, so one head's images span three dimensions. With them, the images stay
//! close to a subspace of nine (Basri and Jacobs).

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{dot, normalize};
use crate::base::parameters::PEOPLE;
use crate::base::random::{Random, Stream};

/// The width and the height of an image.
pub const SIDE: usize = 32;
/// The lights, which are the same for every head: this many across, and this many down.
const LIGHTS: (usize, usize) = (8, 3);
/// The standard deviation of the camera's noise, in grey levels of 255.
const NOISE: f64 = 3.0;

/// A bump or a patch of colour, mirrored left and right.
struct Feature {
    centre: [f64; 2],
    spread: [f64; 2],
    height: f64,
    shade: f64,
}

struct Head {
    radii: [f64; 2],
    skin: f64,
    /// The height of the hairline, and the hair's albedo.
    hair: [f64; 2],
    features: Vec<Feature>,
}

impl Head {
    fn new(random: &mut Random) -> Self {
        let mut near = |value: f64, give: f64| value + give * (2.0 * random.uniform() - 1.0);
        // x, y, the two spreads, height and darkening, with y downward.
        let plans = [
            [0.29, -0.12, 0.17, 0.11, -0.09, 0.0],  // eye socket
            [0.29, -0.10, 0.09, 0.045, 0.02, 0.75], // eye
            [0.30, -0.29, 0.15, 0.04, 0.03, 0.6],   // brow
            [0.0, 0.05, 0.075, 0.2, 0.12, 0.0],     // bridge of the nose
            [0.0, 0.23, 0.125, 0.085, 0.13, 0.0],   // its tip
            [0.42, 0.22, 0.19, 0.17, 0.06, 0.0],    // cheek
            [0.0, 0.51, 0.22, 0.05, 0.04, 0.45],    // mouth
            [0.0, 0.78, 0.2, 0.12, 0.07, 0.0],      // chin
        ];
        let features = plans.map(|[x, y, across, down, height, shade]| Feature {
            centre: [near(x, 0.15 * x), near(y, 0.045)],
            spread: [across, down].map(|spread| near(spread, 0.25 * spread)),
            height: near(height, 0.45 * height),
            shade: near(shade, 0.3 * shade),
        });
        Self {
            radii: [near(0.8, 0.09), near(1.0, 0.06)],
            skin: near(0.8, 0.15),
            hair: [near(-0.68, 0.16), near(0.35, 0.2)],
            features: features.into(),
        }
    }

    /// The height of the surface towards the camera, and its albedo.
    fn surface(&self, x: f64, y: f64) -> (f64, f64) {
        let square = |value: f64| value * value;
        let inside = 1.0 - square(x / (self.radii[0] * (1.0 - 0.12 * y))) - square(y / self.radii[1]);
        let bald = (8.0 * (y - self.hair[0] - 0.45 * x * x)).clamp(0.0, 1.0);
        let albedo = self.skin * (bald + (1.0 - bald) * self.hair[1]) * (10.0 * inside).clamp(0.0, 1.0);
        self.features.iter().fold((0.7 * inside.max(0.0).sqrt(), albedo), |(height, albedo), feature| {
            let offsets = [x.abs() - feature.centre[0], y - feature.centre[1]];
            let share = libm::exp(-square(offsets[0] / feature.spread[0]) - square(offsets[1] / feature.spread[1]));
            (height + feature.height * share, albedo * (1.0 - feature.shade * share))
        })
    }

    /// For each pixel, the unit normal times the albedo.
    fn normals(&self) -> Vec<[f64; 3]> {
        const STEP: f64 = 0.03;
        let at = |k: usize| 2.1 * ((k as f64 + 0.5) / SIDE as f64 - 0.5);
        let normal = |pixel: usize| {
            let (x, y) = (at(pixel % SIDE), at(pixel / SIDE));
            let fall =
                |across: f64, down: f64| self.surface(x - across, y - down).0 - self.surface(x + across, y + down).0;
            let mut normal = [fall(STEP, 0.0), fall(0.0, STEP), 2.0 * STEP];
            normalize(&mut normal);
            let albedo = self.surface(x, y).1;
            normal.map(|part| part * albedo)
        };
        (0..SIDE * SIDE).map(normal).collect()
    }
}

/// Renders `people` heads, each under every light. It returns the images, one a point with its pixels row by row, and
/// the number of each image's head.
///
/// # Errors
/// If `people` is out of range.
pub fn render(people: usize, seed: u32) -> Result<(Points, Vec<usize>)> {
    PEOPLE.check_count(people)?;
    let (mut shapes, mut noise) = (Random::new(seed, Stream::Subspaces), Random::new(seed, Stream::Noise));
    let each = LIGHTS.0 * LIGHTS.1;
    let mut images = Points::zeros(people * each, SIDE * SIDE);
    let mut normals = Vec::new();
    for (i, image) in images.rows_mut().enumerate() {
        if i % each == 0 {
            normals = Head::new(&mut shapes).normals();
        }
        let angle = |k: usize, of: usize, reach: f64| reach * (2.0 * k as f64 / (of - 1) as f64 - 1.0);
        let (across, towards) = libm::sincos(angle(i % LIGHTS.0, LIGHTS.0, 1.45));
        let (down, level) = libm::sincos(angle(i % each / LIGHTS.0, LIGHTS.1, 0.7));
        noise.fill_normal(image);
        for (pixel, normal) in image.iter_mut().zip(&normals) {
            let lit = dot(normal, &[across * level, down, towards * level]).max(0.0);
            *pixel = (255.0 * lit + NOISE * *pixel).round().clamp(0.0, 255.0) + 0.0;
        }
    }
    Ok((images, (0..people * each).map(|i| i / each).collect()))
}

/// Images of the first `people` heads, without noise: for each head, one under each of the unit `lights`.
pub(crate) fn lit(people: usize, seed: u32, lights: &[[f64; 3]]) -> Vec<Points> {
    let mut shapes = Random::new(seed, Stream::Subspaces);
    let images = |_| {
        let normals = Head::new(&mut shapes).normals();
        Points::from_fn(lights.len(), SIDE * SIDE, |k, pixel| dot(&normals[pixel], &lights[k]).max(0.0))
    };
    (0..people).map(images).collect()
}
