//! What the tests share. The checks here use none of the solver's code.

use proptest::test_runner::{Config, RngSeed};
use subspace_lab::read::{DECODER_STOPPED, Dataset, File, Reading, Understood, examine};
use subspace_lab::{Clustering, Error, Method, Model, Options, Points, Result, cluster, generate};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Options that take the points as they stand and return the coefficients.
pub fn raw(method: Method, sigma: f64) -> Options {
    Options { method: Some(method), sigma: Some(sigma), normalize: false, coefficients: true, ..Options::default() }
}

pub fn with_clusters(clusters: usize, options: Options) -> Options {
    Options { clusters: Some(clusters), ..options }
}

pub fn draw(model: &Model) -> (Vec<Vec<f64>>, Vec<usize>) {
    let sample = generate(model).unwrap();
    (sample.points.rows().map(<[f64]>::to_vec).collect(), sample.labels)
}

pub fn run(rows: &[Vec<f64>], truth: Option<&[usize]>, options: &Options) -> Clustering {
    cluster(&Points::from_rows(rows).unwrap(), truth, options).unwrap()
}

pub fn warned(result: &Clustering, code: &str) -> bool {
    result.warnings.iter().any(|warning| warning.code == code)
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: impl IntoIterator<Item = f64>) {
    let expected: Vec<f64> = expected.into_iter().collect();
    let is_close = found.len() == expected.len() && found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_close, "{found:?} against {expected:?}");
}

pub fn dense(triplets: &Option<Vec<(usize, usize, f64)>>, count: usize) -> Vec<Vec<f64>> {
    let mut matrix = vec![vec![0.0; count]; count];
    triplets.as_ref().unwrap().iter().for_each(|&(i, j, value)| matrix[i][j] = value);
    matrix
}

pub fn residual(rows: &[Vec<f64>], i: usize, coefficients: &[f64]) -> Vec<f64> {
    let mut residual = rows[i].clone();
    for (row, c) in rows.iter().zip(coefficients).filter(|entry| *entry.1 != 0.0) {
        residual.iter_mut().zip(row).for_each(|(z, y)| *z -= c * y);
    }
    residual
}

/// Lemma 2.1: y_jᵀz = λ w_j sign(c_j) on the support, and |y_jᵀz| ≤ λ w_j off it.
/// The λ that the result reports is checked too, since zeros are optimal for any λ that is large enough.
pub fn assert_optimal(rows: &[Vec<f64>], options: &Options, result: &Clustering, tolerance: f64) {
    assert!(!warned(result, "step-limit"));
    let (first, last) = (dense(&result.first_step, rows.len()), dense(&result.coefficients, rows.len()));
    let sigma = options.sigma.unwrap();
    for i in 0..rows.len() {
        assert_eq!(last[i][i], 0.0);
        let Some(lambda) = result.lambda.as_ref().unwrap()[i] else {
            let is_alone = (0..rows.len()).all(|j| j == i || dot(&rows[i], &rows[j]) == 0.0);
            assert!(norm(&rows[i]) <= 2.0 * sigma + 1e-9 || is_alone, "point {i} should have a λ");
            assert!(last[i].iter().all(|&c| c == 0.0));
            continue;
        };
        match options.method.unwrap() {
            Method::L1 => assert!(lambda == 0.0 || (norm(&residual(rows, i, &last[i])) - 2.0 * sigma).abs() < 1e-6),
            Method::Lasso => assert_eq!(lambda, options.lambda),
            _ => assert_close(&[lambda * first[i].iter().map(|c| c.abs()).sum::<f64>()], [0.707 * sigma]),
        }
        let z = residual(rows, i, &last[i]);
        for j in (0..rows.len()).filter(|&j| j != i) {
            let reweighted = options.method == Some(Method::Reweighted);
            let weight = if reweighted { options.epsilon / (first[i][j].abs() + options.epsilon) } else { 1.0 };
            let (correlation, threshold, c) = (dot(&rows[j], &z), lambda * weight, last[i][j]);
            let excess =
                if c == 0.0 { correlation.abs() - threshold } else { (correlation - threshold * c.signum()).abs() };
            assert!(excess <= tolerance, "point {i}, neighbour {j}: c {c}, {correlation} against {threshold}");
        }
    }
}

pub const EXACT: [Method; 4] = [Method::L1, Method::Lasso, Method::TwoStep, Method::Reweighted];

/// Standard normal points, up to a common factor.
pub fn anywhere(count: usize, ambient: usize, seed: u32) -> Vec<Vec<f64>> {
    draw(&Model { dims: Some(vec![1]), density: count as f64, ambient, sigma: 1e6, seed, ..Model::default() }).0
}

/// Reads files as the page does, which needs room for the zeros of a sparse one.
pub fn examined(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let dataset = examine(files, reading, understood)?;
    dataset.check_cells(reading.limits)?;
    let points =
        if dataset.points.has_gaps() { dataset.points.clone() } else { dataset.points.as_points().into_owned().into() };
    let mut dense = dataset;
    dense.points = points;
    Ok(dense)
}

pub fn read(files: &[File], reading: &Reading) -> Result<Dataset> {
    examined(files, reading, &mut Understood::default())
}

/// Whether an error is a reader's own refusal. A panic becomes an error too, but not such a one.
pub fn is_refusal(error: &Error) -> bool {
    error.message.ends_with('.') && !error.message.contains(DECODER_STOPPED)
}

/// A folder for the tests' files.
pub fn scratch_folder() -> String {
    std::env::current_exe().unwrap().parent().unwrap().display().to_string()
}
