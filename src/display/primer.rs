//! The figures of the chapter `start`.

use super::colours;
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::principal::principal;
use crate::base::linalg::{add_scaled, dot, first_largest, length, normalize, squared_distance};
use crate::metrics::ccr;
use crate::regression::{Regressor, Rule};
use crate::spectral::kmeans::kmeans;
use crate::synthetic::{self, heads, scenes};
use crate::{Options, Points, cluster};
use serde::Serialize;

/// One head's image, approximated twice: by three images of the same head, and by three of another head.
#[derive(Serialize)]
pub(crate) struct Lighting {
    side: usize,
    image: Vec<f64>,
    sums: Vec<Blend>,
}

#[derive(Serialize)]
struct Blend {
    /// The three images, and then their sum.
    images: Vec<f64>,
    weights: Vec<f64>,
    /// The length of the residual, relative to that of the image.
    error: f64,
}

/// The figure for a light from this direction, as the camera sees it: within the unit disc, with y upward.
pub(crate) fn lighting([x, y]: [f64; 2]) -> Lighting {
    let towards = |[x, y]: [f64; 2]| {
        let mut light = [x, -y, (1.0 - x * x - y * y).max(0.0).sqrt()];
        normalize(&mut light);
        light
    };
    let heads = heads::lit(2, 1, &[[-0.55, -0.3], [0.55, -0.3], [0.0, 0.6], [x, y]].map(towards));
    let image = heads[0].row(3);
    let blend = |head: &Points| {
        let points = Points::from_fn(4, image.len(), |i, j| if i < 3 { head.row(i)[j] } else { image[j] });
        let (mut weights, mut sum) = (vec![0.0; 3], vec![0.0; image.len()]);
        // Without a penalty the LASSO is least squares.
        for (k, weight) in Regressor::new(points, 1.0).fit(3, &Rule::lasso(0.0)).coefficients {
            weights[k] = weight;
            add_scaled(&mut sum, weight, head.row(k));
        }
        let error = squared_distance(&sum, image).sqrt() / length(image);
        Blend { images: [&head.values()[..3 * image.len()], &sum].concat(), weights, error }
    };
    Lighting { side: heads::SIDE, image: image.to_vec(), sums: heads.iter().map(blend).collect() }
}

/// The tracks of marks on moving bodies, with the singular values that show how many dimensions they span.
#[derive(Serialize)]
pub(crate) struct Motion {
    tracks: Vec<Vec<f64>>,
    bodies: Vec<usize>,
    /// The singular values, relative to the largest: of the first body's tracks, and of all tracks.
    spectra: [Vec<f64>; 2],
}

pub(crate) fn motion(bodies: usize, frames: usize) -> Result<Motion> {
    let (points, labels) = synthetic::bodies::tracks(bodies, frames);
    let spectrum = |points: &Points| -> Result<Vec<f64>> {
        let values = principal(points, 14)?.singular_values;
        Ok(values.iter().map(|value| value / values[0]).collect())
    };
    let spectra = [spectrum(&points.select(&members(&labels)[0]))?, spectrum(&points)?];
    Ok(Motion { tracks: points.rows().map(<[f64]>::to_vec).collect(), bodies: labels, spectra })
}

/// Two crossing lines, as k-means and as `reweighted` cluster them.
#[derive(Serialize)]
pub(crate) struct Crossing {
    points: Vec<Vec<f64>>,
    truth: Vec<usize>,
    colours: [Vec<usize>; 2],
    ccr: [f64; 2],
}

pub(crate) fn crossing(angle: f64) -> Result<Crossing> {
    const SIGMA: f64 = 0.02;
    let sample = scenes::lines(&[0.0, angle], SIGMA, 1);
    let options = Options { sigma: Some(SIGMA), clusters: Some(2), normalize: false, ..Options::default() };
    let found = [kmeans(&sample.points, 2, 1).labels, cluster(&sample.points, None, &options)?.labels];
    Ok(Crossing {
        points: sample.points.rows().map(<[f64]>::to_vec).collect(),
        colours: [0, 1].map(|k| colours(&found[k], &sample.labels, found[k].len())),
        ccr: [0, 1].map(|k| ccr(&found[k], &sample.labels)),
        truth: sample.labels,
    })
}

/// A point of the plane as a sum of three unit points, one from each of three lines.
#[derive(Serialize)]
pub(crate) struct Sums {
    others: Vec<[f64; 2]>,
    target: [f64; 2],
    /// The line nearest to the target.
    own: usize,
    /// The sum of least ℓ1 norm that comes within the tolerance, and the same without the target's own line.
    sums: [Sum; 2],
}

#[derive(Serialize)]
struct Sum {
    terms: Vec<(usize, f64)>,
    /// The partial sums, starting at the origin.
    walk: Vec<[f64; 2]>,
    cost: f64,
}

/// With `on_line`, the point is first moved to the nearest line.
pub(crate) fn sums(mut target: [f64; 2], tolerance: f64, on_line: bool) -> Sums {
    let others = [0.25, 1.25, 2.4].map(|angle: f64| [libm::cos(angle), libm::sin(angle)]);
    let own = first_largest(others.iter().map(|other| dot(other, &target).abs()));
    if on_line {
        target = others[own].map(|part| part * dot(&others[own], &target));
    }
    let sum = |avoided: Option<usize>| {
        let entry =
            |i: usize, j: usize| others.get(i).map_or(target[j], |other| other[j] * f64::from(Some(i) != avoided));
        let fit = Regressor::new(Points::from_fn(4, 2, entry), 1.0).fit(3, &Rule::l1(tolerance / 2.0));
        let (mut terms, mut walk) = (fit.coefficients, vec![[0.0; 2]]);
        terms.sort_by_key(|term| term.0 != own);
        for &(k, weight) in &terms {
            let last = walk[walk.len() - 1];
            walk.push([0, 1].map(|j| last[j] + weight * others[k][j]));
        }
        Sum { cost: terms.iter().map(|term| term.1.abs()).sum::<f64>() + 0.0, terms, walk }
    };
    Sums { others: others.to_vec(), target, own, sums: [sum(None), sum(Some(own))] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_light_that_made_one_of_the_three_images_needs_that_image_alone() {
        let [own, other] = &lighting([0.0, 0.6]).sums[..] else { panic!("there are two heads") };
        assert!(own.error < 1e-6 && (own.weights[2] - 1.0).abs() < 1e-9 && other.error > 0.1);
    }

    #[test]
    fn the_tracks_of_a_rigid_body_span_four_dimensions() {
        for bodies in [2, 3] {
            let ranks = motion(bodies, 30).unwrap().spectra.map(|values| values.iter().filter(|&&x| x > 0.0).count());
            assert_eq!(ranks, [4, 4 * bodies]);
        }
    }

    #[test]
    fn crossing_lines_defeat_k_means_at_every_angle() {
        for degrees in (20..=160).step_by(10) {
            let [by_distance, by_sums] = crossing(f64::from(degrees).to_radians()).unwrap().ccr;
            assert!(by_distance < 0.7 && by_sums == 1.0, "{degrees}: {by_distance}, {by_sums}");
        }
    }

    #[test]
    fn the_cheapest_sum_of_a_point_on_a_line_is_its_length_along_that_line() {
        for k in 0..60 {
            let found = sums([libm::cos(f64::from(k)), 1.5 * libm::sin(f64::from(k))], 0.0, true);
            let [cheapest, detour] = &found.sums;
            assert_eq!(cheapest.terms.iter().map(|term| term.0).collect::<Vec<_>>(), [found.own]);
            assert!((cheapest.cost - length(&found.target)).abs() < 1e-12 && detour.cost > 1.5 * cheapest.cost);
        }
    }
}
