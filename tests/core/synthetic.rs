//! The generator against the model's definition.

use super::support::*;
use subspace_lab::synthetic::affinity;
use subspace_lab::{Model, Points, generate};

/// The root mean square of the cosines of the principal angles.
fn by_definition(first: &Points, second: &Points) -> f64 {
    let squares: f64 = first.rows().flat_map(|u| second.rows().map(move |v| dot(u, v).powi(2))).sum();
    (squares / first.count().min(second.count()) as f64).sqrt()
}

#[test]
fn every_pair_has_exactly_the_affinity_asked_for() {
    for (rho, dims) in
        [(0.0, vec![4; 3]), (0.02, vec![4; 3]), (0.86, vec![2; 7]), (0.5, vec![1, 5, 3]), (1.0, vec![2; 4])]
    {
        let sample = generate(&Model { affinity: rho, dims: Some(dims.clone()), ..Model::default() }).unwrap();
        assert_eq!(sample.bases.iter().map(Points::count).collect::<Vec<_>>(), dims);
        assert!(sample.warnings.is_empty());
        for (a, first) in sample.bases.iter().enumerate() {
            for (b, second) in sample.bases.iter().enumerate() {
                let expected = if a == b { 1.0 } else { rho };
                assert!((by_definition(first, second) - expected).abs() < 1e-12);
                assert!((affinity(first, second) - expected).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn without_room_the_subspaces_are_random_and_their_affinity_is_reported() {
    let sample = generate(&Model { subspaces: 2, ambient: 7, ..Model::default() }).unwrap();
    assert_eq!(sample.warnings[0].code, "random-subspaces");
    assert!(sample.warnings[0].message.contains(&format!("{:.2}", by_definition(&sample.bases[0], &sample.bases[1]))));
}

#[test]
fn noise_has_variance_sigma_squared_over_n_and_the_sum_is_not_normalised() {
    let model = Model { density: 100.0, sigma: 0.3, ..Model::default() };
    let ((noisy, _), (clean, _)) = (draw(&model), draw(&Model { sigma: 0.0, ..model }));
    assert!(clean.iter().all(|row| (norm(row) - 1.0).abs() < 1e-12));
    let noise: Vec<f64> = noisy.concat().iter().zip(clean.concat()).map(|(y, x)| (y - x) / 0.03).collect();
    let moment = |power| noise.iter().map(|e| e.powi(power)).sum::<f64>() / noise.len() as f64;
    assert!(moment(1).abs() < 0.01 && (moment(2) - 1.0).abs() < 0.02 && (moment(4) - 3.0).abs() < 0.1);
    assert!((noisy.iter().map(|row| dot(row, row)).sum::<f64>() / 1200.0 - 1.09).abs() < 0.01);
}

#[test]
fn lines_and_planes_lie_in_r3() {
    let sample = generate(&Model { dims: Some(vec![2, 1, 1]), ambient: 3, sigma: 0.0, ..Model::default() }).unwrap();
    assert_eq!((sample.points.count(), sample.points.dimension()), (20, 3));
    for (point, &label) in sample.points.rows().zip(&sample.labels) {
        let inside: Vec<f64> = sample.bases[label].rows().map(|vector| dot(vector, point)).collect();
        assert!((norm(&inside) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn impossible_models_are_refused_by_name() {
    let refused = |model: Model, word: &str| assert!(generate(&model).unwrap_err().message.contains(word));
    refused(Model { dim: 101, ..Model::default() }, "does not fit");
    refused(Model { affinity: 1.5, ..Model::default() }, "affinity");
    refused(Model { sigma: f64::NAN, ..Model::default() }, "sigma");
    refused(Model { subspaces: 0, ..Model::default() }, "subspaces");
    refused(Model { density: 1e5, ambient: 10_000, ..Model::default() }, "too many");
}
