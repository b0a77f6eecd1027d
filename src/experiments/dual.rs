//! Figures 4 to 7: the dual problem (2.1) in the plane, where y₁ and y₂ explain y₃.

pub use super::settings::Plane;

use super::design::{Design, Outcomes};
use super::table::row;
use super::{Estimate, Settings, Table};
use crate::Points;
use crate::base::error::{Result, fail};
use crate::base::linalg::{dot, length};
use crate::base::random::{Random, Stream};
use crate::regression::{Regressor, weight};
use serde::Serialize;

/// A point of the plane.
pub type Vector = [f64; 2];

/// Unbounded regions are clipped to a square that reaches this far from the origin.
const REACH: f64 = 8.0;
/// The number of noisy copies of y₃ that a figure shows.
const SHOWN: usize = 300;
/// The signs of a coefficient, in the order in which the paper numbers the regions. In region q, counted from 0, c₁ has
/// the sign `SIGNS[q / 3]` and c₂ has `SIGNS[q % 3]`.
const SIGNS: [f64; 3] = [1.0, 0.0, -1.0];

/// The dual problem with one choice of weights.
#[derive(Clone, Debug, Serialize)]
pub struct Figure {
    /// w₁ and w₂.
    pub weights: [f64; 2],
    /// The regions Φ₁ to Φ₉ of (2.3). Φ₅ is the feasible polyhedron. With parallel points some are empty.
    pub regions: Vec<Vec<Vector>>,
    /// For each constraint, the two lines y_jᵀz = ±λw_j, each given by two far-apart points on it.
    pub boundaries: [Vec<[Vector; 2]>; 2],
    /// The region of y₃, from 1.
    pub region: usize,
    /// The dual solution z*: the projection of y₃ on the feasible polyhedron.
    pub projection: Vector,
    /// c₁ and c₂.
    pub coefficients: [f64; 2],
    /// The decomposition of y₃ in Lemma 2.2. There is none if y₁ and y₂ are parallel.
    pub decomposition: Option<Decomposition>,
    /// The first noisy copies of y₃.
    pub cloud: Vec<Vector>,
}

/// y₃ = a₁ȳ₁ + a₂ȳ₂ + c₁y₁ + c₂y₂, where a_j is the sign of c_j if that is not zero, and else |a_j| ≤ 1.
#[derive(Clone, Debug, Serialize)]
pub struct Decomposition {
    /// a₁ and a₂.
    pub shares: [f64; 2],
    /// The partial sums of the four terms, starting at the origin. They pass through z* and end at y₃.
    pub walk: [Vector; 5],
}

/// The unweighted figure and the weighted one.
///
/// # Errors
/// If a setting is out of range.
pub fn figures(settings: &Settings) -> Result<[Figure; 2]> {
    settings.check()?;
    let cloud = Cloud::new(settings.clone())?;
    Ok([cloud.figure(cloud.weights[0])?, cloud.figure(cloud.weights[1])?])
}

/// The experiment of Proposition 3.1: it draws noisy copies of y₃, and counts how many fall in each region.
pub(super) struct Cloud {
    settings: Settings,
    weights: [[f64; 2]; 2],
}

fn moved(from: Vector, factor: f64, along: Vector) -> Vector {
    [from[0] + factor * along[0], from[1] + factor * along[1]]
}

fn region_of(coefficients: [f64; 2]) -> usize {
    let place = |c: f64| usize::from(c <= 0.0) + usize::from(c < 0.0);
    3 * place(coefficients[0]) + place(coefficients[1])
}

/// The part of a convex polygon where an affine function is not negative (Sutherland and Hodgman).
fn clip(polygon: &[Vector], slack: &dyn Fn(Vector) -> f64) -> Vec<Vector> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (here, there) = (slack(from), slack(to));
        kept.extend((here >= 0.0).then_some(from));
        kept.extend((here * there < 0.0).then(|| moved(from, here / (here - there), moved(to, -1.0, from))));
    }
    kept
}

impl Cloud {
    pub(super) fn new(settings: Settings) -> Result<Self> {
        let Plane { points, prior } = &settings.plane;
        let plain = |x: &f64| *x == 0.0 || (1e-9..=REACH).contains(&x.abs());
        if !points.as_flattened().iter().chain(prior).chain([&settings.model.sigma, &settings.lambda]).all(plain) {
            fail!("bad-option", "In the plane, the points, the prior, σ and λ must be 0 or of size 1e-9 to {REACH}.");
        }
        Ok(Self { weights: [[1.0; 2], prior.map(|c| weight(c, settings.epsilon))], settings })
    }

    fn noisy(&self, trial: usize) -> Vector {
        let mut noise = [0.0; 2];
        Random::new(self.settings.model_of(trial).seed, Stream::Noise).fill_normal(&mut noise);
        moved(self.settings.plane.points[2], self.settings.model.sigma / 2f64.sqrt(), noise)
    }

    /// The coefficients of `target`, from the same solver as all other results.
    fn solve(&self, target: Vector, weights: [f64; 2]) -> Result<[f64; 2]> {
        let [first, second, _] = self.settings.plane.points;
        let regressor = Regressor::new(Points::from_rows(&[first, second, target])?, 1.0);
        let mut coefficients = [0.0; 2];
        let fit = regressor.lasso(2, self.settings.lambda, &[(0, weights[0]), (1, weights[1])]);
        fit.coefficients.into_iter().for_each(|(j, value)| coefficients[j] = value);
        Ok(coefficients)
    }

    /// The vectors ȳ_j / λ of (2.8), whose inner product with y_i is 1 if i = j and else 0.
    fn dual_basis(&self) -> Option<[Vector; 2]> {
        let [a, b, _] = self.settings.plane.points;
        let area = a[0] * b[1] - a[1] * b[0];
        (area.abs() > 1e-6 * length(&a) * length(&b))
            .then(|| [[b[1] / area, -b[0] / area], [-a[1] / area, a[0] / area]])
    }

    /// The polygon of all targets whose coefficients have these signs. Within it the coefficients are affine functions
    /// of the target, so each of Lemma 2.1's conditions is a half-plane.
    fn region(&self, signs: [f64; 2], thresholds: [f64; 2]) -> Vec<Vector> {
        let (points, basis) = (self.settings.plane.points, self.dual_basis());
        let coefficient = |j: usize, target: Vector| match basis {
            _ if signs[j] == 0.0 => 0.0,
            Some(basis) if signs[1 - j] != 0.0 => {
                let vertex = (0..2).fold([0.0; 2], |sum, k| moved(sum, signs[k] * thresholds[k], basis[k]));
                dot(&basis[j], &moved(target, -1.0, vertex))
            }
            _ => (dot(&points[j], &target) - signs[j] * thresholds[j]) / dot(&points[j], &points[j]),
        };
        // Of two parallel points the solver uses only the one that reaches its threshold first.
        let reach = |j: usize| length(&points[j]) * thresholds[1 - j];
        let used = usize::from(reach(1) > reach(0) * (1.0 + 1e-11) || length(&points[0]) == 0.0);
        if basis.is_none() && (signs[1 - used] != 0.0 || signs[used] != 0.0 && length(&points[used]) == 0.0) {
            return Vec::new();
        }
        let mut polygon = vec![[-REACH, -REACH], [REACH, -REACH], [REACH, REACH], [-REACH, REACH]];
        for j in (0..2).filter(|&j| basis.is_some() || j == used) {
            let correlation = |target| dot(&points[j], &moved(target, -coefficient(1 - j, target), points[1 - j]));
            polygon = if signs[j] == 0.0 {
                clip(&clip(&polygon, &|y| thresholds[j] - correlation(y)), &|y| thresholds[j] + correlation(y))
            } else {
                clip(&polygon, &|y| signs[j] * coefficient(j, y))
            };
        }
        polygon
    }

    fn figure(&self, weights: [f64; 2]) -> Result<Figure> {
        let points = self.settings.plane.points;
        let thresholds = weights.map(|weight| self.settings.lambda * weight);
        let coefficients = self.solve(points[2], weights)?;
        let projection = (0..2).fold(points[2], |z, j| moved(z, -coefficients[j], points[j]));
        let decomposition = self.dual_basis().map(|basis| {
            let correlations = [0, 1].map(|j| dot(&points[j], &projection));
            let corner = moved([0.0; 2], correlations[0], basis[0]);
            let turn = moved(corner, correlations[1], basis[1]);
            let last = moved(turn, coefficients[0], points[0]);
            Decomposition {
                shares: [0, 1].map(|j| if thresholds[j] > 0.0 { correlations[j] / thresholds[j] } else { 0.0 }),
                walk: [[0.0; 2], corner, turn, last, moved(last, coefficients[1], points[1])],
            }
        });
        let lines = |j: usize| {
            let (size, [x, y]) = (length(&points[j]), points[j]);
            let ends = |side: f64| {
                let foot = moved([0.0; 2], side * thresholds[j] / size / size, [x, y]);
                [-REACH, REACH].map(|along| moved(foot, along / size, [-y, x]))
            };
            if size > 0.0 { vec![ends(1.0), ends(-1.0)] } else { Vec::new() }
        };
        Ok(Figure {
            weights,
            regions: (0..9).map(|q| self.region([SIGNS[q / 3], SIGNS[q % 3]], thresholds)).collect(),
            boundaries: [lines(0), lines(1)],
            region: region_of(coefficients) + 1,
            projection,
            coefficients,
            decomposition,
            cloud: (0..self.settings.trials.min(SHOWN)).map(|trial| self.noisy(trial)).collect(),
        })
    }
}

impl Design for Cloud {
    fn shape(&self) -> (usize, usize) {
        (1, 2)
    }

    fn run(&self, trial: usize, _: usize) -> Result<Vec<f64>> {
        let target = self.noisy(trial);
        self.weights.iter().map(|&weights| Ok(region_of(self.solve(target, weights)?) as f64)).collect()
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut regions = Table::new("regions", "method,region,sign_1,sign_2,mean,low,high,trials");
        let mut active = Table::new("active", "method,constraint,mean,low,high,trials");
        for (k, method) in ["two-step", "reweighted"].into_iter().enumerate() {
            let chance =
                |test: &dyn Fn(usize) -> bool| Estimate::proportion(outcomes.of(0).map(|q| test(q[k] as usize)));
            (0..9).for_each(|q| {
                regions.push_estimate(row![method, q + 1, SIGNS[q / 3], SIGNS[q % 3]], chance(&|r| r == q))
            });
            active.push_estimate(row![method, 1usize], chance(&|q| q / 3 != 1));
            active.push_estimate(row![method, 2usize], chance(&|q| q % 3 != 1));
        }
        Ok(vec![regions, active])
    }
}
