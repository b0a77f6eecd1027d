//! The fitted model: placing new points, its file, and the commands `--save-model` and `predict`.

use super::command::command;
use super::floors::{blobs, normal};
use super::support::*;
use std::path::PathBuf;
use subspace_lab::metrics::ccr;
use subspace_lab::pipeline::{Regressing, Setup};
use subspace_lab::{Fitted, Matrix, Method, Model, Options, Points, fit};

type Rows = Vec<Vec<f64>>;

fn points(rows: &[Vec<f64>]) -> Points {
    Points::from_rows(rows).unwrap()
}

/// The even rows and the odd rows, with the classes of the odd ones.
fn halves((rows, truth): (Rows, Vec<usize>)) -> (Rows, Rows, Vec<usize>) {
    let half = |start: usize| rows.iter().skip(start).step_by(2).cloned().collect();
    (half(0), half(1), truth.into_iter().skip(1).step_by(2).collect())
}

fn digits() -> (Rows, Vec<usize>) {
    let lines = include_str!("../../www/assets/digits.csv").lines().skip(1);
    let rows = lines.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>());
    rows.map(|row| (row[..64].to_vec(), row[64] as usize)).unzip()
}

pub fn scratch(name: &str, bytes: &[u8]) -> String {
    let path = PathBuf::from(scratch_folder()).join(name);
    std::fs::write(&path, bytes).unwrap();
    path.to_str().unwrap().into()
}

pub fn output(arguments: &str, input: &[u8]) -> String {
    let output = command(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn result(arguments: &str, input: &[u8]) -> serde_json::Value {
    serde_json::from_str(&output(arguments, input)).unwrap()
}

/// The message of a command that refuses its input.
fn fails(arguments: &str, input: &[u8]) -> String {
    let output = command(arguments, input);
    assert!(output.status.code() == Some(2) && output.stdout.is_empty());
    String::from_utf8(output.stderr).unwrap()
}

pub fn csv(header: &str, rows: impl Iterator<Item = String>) -> Vec<u8> {
    [header.to_string()].into_iter().chain(rows).collect::<Vec<_>>().join("\n").into()
}

#[test]
fn every_method_places_new_points_and_gives_its_own_their_labels_back() {
    let (known, new, truth) = halves(draw(&Model { density: 16.0, affinity: 0.5, sigma: 0.2, ..Model::default() }));
    for &method in Method::ALL {
        for (pca, affine) in [(None, false), (Some(14), true)] {
            let sigma = method.takes("sigma").then_some(0.15);
            let options = Options { method: Some(method), sigma, clusters: Some(3), pca, affine, ..Options::default() };
            let (fitted, found) = fit(points(&known), &options).unwrap();
            assert_eq!(found.labels, run(&known, None, &options).labels);
            let fitted = Fitted::from_bytes(&fitted.to_bytes()).unwrap();
            assert_eq!(fitted.predict(points(&known)).unwrap().labels, found.labels);
            // A constant coordinate does not suit these subspaces, and nor does k-means, so only the others need be right.
            let placed = fitted.predict(points(&new)).unwrap();
            assert!(affine || method == Method::KMeans || ccr(&placed.labels, &truth) >= 0.98, "{method:?}");
            assert!(placed.confidence.iter().all(|share| (0.0..=1.0).contains(share)));
        }
    }
}

#[test]
fn half_of_the_digits_place_the_other_half_and_unseen_digits_are_novel() {
    let (rows, truth) = digits();
    let (known, new, classes) = halves((rows.clone(), truth.clone()));
    let (fitted, found) = fit(points(&known), &Options { clusters: Some(10), ..Options::default() }).unwrap();
    let own = ccr(&found.labels, &truth.iter().copied().step_by(2).collect::<Vec<_>>());
    let placed = fitted.predict(points(&new)).unwrap();
    assert!(ccr(&placed.labels, &classes) > own - 0.03 && placed.outliers.len() < new.len() / 20);

    let eight: Rows = rows.into_iter().zip(truth).step_by(2).filter(|own| own.1 < 8).map(|own| own.0).collect();
    let fitted = fit(points(&eight), &Options { clusters: Some(8), ..Options::default() }).unwrap().0;
    let novelty = fitted.predict(points(&new)).unwrap().novelty;
    let of = |unseen: bool| novelty.iter().zip(&classes).filter(move |own| (*own.1 >= 8) == unseen).map(|own| *own.0);
    let wins: usize = of(true).map(|unseen| of(false).filter(|&seen| seen < unseen).count()).sum();
    let area = wins as f64 / (of(true).count() * of(false).count()) as f64;
    assert!(area > 0.85, "{area}");
}

#[test]
fn strays_sentinels_and_extreme_values_are_flagged_and_never_nan() {
    let (mut rows, _) = blobs(&[80; 3], 2, 5);
    rows[0][0] = -9999.0;
    let fitted = fit(points(&rows), &Options::default()).unwrap().0;
    let new = [[30.0, 20.0], [30.0, 31.0], [-9999.0, 20.0], [1e300, -1e300], [0.0, 0.0]].map(Vec::from);
    let placed = fitted.predict(points(&new)).unwrap();
    assert_eq!((placed.outliers, placed.warnings[0].code), (vec![1, 2, 3, 4], "novel-points"));
    assert!(placed.novelty.iter().chain(&placed.confidence).all(|x| x.is_finite()));
    for rows in [vec![vec![1.0, 2.0]; 5], vec![vec![1.0], vec![3.0]], vec![vec![0.0, 0.0], vec![1e-310, 0.0]]] {
        for sigma in [None, Some(0.1)] {
            let (fitted, found) = fit(points(&rows), &Options { sigma, ..Options::default() }).unwrap();
            let placed = Fitted::from_bytes(&fitted.to_bytes()).unwrap().predict(points(&rows)).unwrap();
            assert!(placed.labels.len() == found.labels.len() && placed.novelty.iter().all(|x| x.is_finite()));
        }
    }
}

#[test]
fn storage_changes_no_bit() {
    // Documents of 30 words, half of them from their topic's own 40.
    let draws = normal(240, 30, 7);
    let word = |i: usize, k: usize| (draws[i][k].abs() * 1e6) as usize % [40, 600][k % 2] + [40 * (i % 4), 0][k % 2];
    let entries: Vec<_> = (0..240).flat_map(|i| (0..30).map(move |k| (i, word(i, k), 1.0))).collect();
    let sparse = Matrix::sparse(240, 600, entries).unwrap();
    let dense = sparse.clone().into_points();
    let single = Matrix::single(dense.values().iter().map(|&x| x as f32).collect(), 600).unwrap();
    let (fitted, found) = fit(&dense, &Options::default()).unwrap();
    assert_eq!(ccr(&found.labels, &(0..240).map(|i| i % 4).collect::<Vec<_>>()), 1.0);
    for stored in [sparse, single] {
        assert_eq!(fit(stored.clone(), &Options::default()).unwrap().0, fitted);
        assert_eq!(fitted.predict(stored), fitted.predict(&dense));
    }
}

#[test]
fn many_points_are_placed_and_a_cluster_too_small_for_an_even_sample_is_found() {
    let (rows, truth) = blobs(&[15_000, 9000, 6000, 20], 3, 9);
    let (fitted, found) = fit(points(&rows), &Options { coefficients: true, ..Options::default() }).unwrap();
    assert!(found.clusters == 4 && ccr(&found.labels, &truth) > 0.9999);
    assert!(found.choice.unwrap().sample < 3100);
    assert_eq!(fitted.predict(points(&rows)).unwrap().labels, found.labels);
}

#[test]
fn a_damaged_model_is_refused_wherever_it_is_cut_or_changed() {
    let bytes = fit(points(&blobs(&[10; 2], 2, 1).0), &Options::default()).unwrap().0.to_bytes();
    for at in 0..bytes.len() {
        assert!(Fitted::from_bytes(&bytes[..at]).unwrap_err().message.contains("cut short"));
        let mut changed = bytes.clone();
        changed[at] ^= 4;
        assert_eq!(Fitted::from_bytes(&changed).unwrap_err().code, "bad-model");
    }
    let later = [&bytes[..19], &[3], &bytes[20..]].concat();
    assert!(Fitted::from_bytes(&later).unwrap_err().message.contains("version 3"));
}

/// The second promise. Never write these files again: add new ones for a new version.
#[test]
fn saved_models_of_version_1_predict_the_same_for_good() {
    let folder = format!("{}/tests/fixtures/models", env!("CARGO_MANIFEST_DIR"));
    for name in ["table", "subspaces", "sparse"] {
        let placed = output(&format!("predict {folder}/{name}.model {folder}/{name}.csv --format csv"), b"");
        assert_eq!(placed, std::fs::read_to_string(format!("{folder}/{name}.placed.csv")).unwrap());
    }
}

#[test]
fn the_command_matches_columns_by_name_and_explains_a_mismatch() {
    let (rows, truth) = blobs(&[40; 3], 3, 2);
    let model = scratch("named.model", b"");
    let table = csv("a,b,c", rows.iter().map(|row| format!("{},{},{}", row[0], row[1], row[2])));
    let found = result(&format!("cluster - --save-model {model}"), &table);
    let shuffled = rows.iter().zip(&truth).map(|(row, k)| format!("{:.3},,{k},{:.3},{:.3}", row[2], row[0], row[1]));
    let placed = result(&format!("predict {model} -"), &csv("c,other,label, A ,b", shuffled));
    assert_eq!(placed["labels"], found["labels"]);
    assert_eq!(result(&format!("predict {model} -"), b"20,20,20")["labels"], serde_json::json!([0]));
    assert_eq!(
        result(&format!("predict {model} -"), b"1 1:20 2:20\n1 1:30 2:20\n")["labels"].as_array().unwrap().len(),
        2
    );

    let predict = format!("predict {model} -");
    assert!(
        fails(&predict, b"a,B2,c\n1.5,2,3\n")
            .contains(r#"needs the column(s) "b", which these points lack. They have "B2""#)
    );
    assert!(fails(&predict, b"1.5,2\n3,4\n").contains("fitted on 3 columns, and these points have 2"));
    let data = scratch("named.csv", &table);
    assert!(fails(&format!("predict {data} {model}"), b"").contains("not a saved model"));
    assert!(fails(&format!("cluster {data} --save-model {data}"), b"").contains("would overwrite"));
    assert!(fails(&format!("cluster {data} --save-model {data}/x/y"), b"").contains("folder does not exist"));
}

#[test]
fn long_files_are_streamed_with_the_same_result_and_errors_name_the_right_row() {
    let (fitted, new) =
        (fit(points(&blobs(&[40; 3], 300, 3).0), &Options::default()).unwrap().0, blobs(&[1200; 3], 300, 4).0);
    let predict = format!("predict {} -", scratch("wide.model", &fitted.to_bytes()));
    let expected = serde_json::to_value(fitted.predict(points(&new)).unwrap()).unwrap();

    let line = |(i, row): (usize, &Vec<f64>)| {
        format!("\"row\n{i}\",") + &row.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
    };
    let header: String = (0..300).map(|j| format!(",x{j}")).collect();
    let table = csv(&format!("name{header}"), new.iter().enumerate().map(line));
    assert!(table.len() > 17_000_000);
    assert_eq!(result(&predict, &table), expected);
    assert!(fails(&predict, &[&table[..], b"e999"].concat()).contains("Row 7200, column 301"));

    let header = b"\x93NUMPY\x01\x00\x3e\x00{'descr': '<f8', 'fortran_order': False, 'shape': (3600, 300)}";
    let mut array: Vec<u8> = header.iter().copied().chain(new.iter().flatten().flat_map(|x| x.to_le_bytes())).collect();
    assert_eq!(result(&predict, &array), expected);
    array.truncate(array.len() - 8);
    assert!(fails(&predict, &array).contains("cut short"));
    array.extend(f64::INFINITY.to_le_bytes());
    assert!(fails(&predict, &array).contains("Row 3600, column 300"));
}

#[test]
fn a_heap_of_equal_rows_has_the_coefficients_that_each_would_get_alone() {
    let mut rows = draw(&Model { density: 110.0, ambient: 12, ..Model::default() }).0;
    (0..60).for_each(|k| rows[20 * k + 3] = rows[7].clone());
    for method in EXACT.into_iter().chain([Method::Omp, Method::Tsc]) {
        let options = Options { method: Some(method), sigma: Some(0.1), ..Options::default() };
        let job = Regressing::new(Setup::new(points(&rows).into(), &options).unwrap()).unwrap();
        let (rule, copies) = (options.rule().unwrap(), (0..60).map(|k| 20 * k + 3));
        // In a subset with fewer than 32 copies nothing is shared, and the first copies are the same.
        let few: Rows = rows
            .iter()
            .enumerate()
            .map(|(i, row)| if i % 20 == 3 && (400..1200).contains(&i) { vec![0.0; 12] } else { row.clone() })
            .collect();
        let alone = Regressing::new(Setup::new(points(&few).into(), &options).unwrap()).unwrap();
        for i in copies {
            assert_eq!(job.regressor.fit(i, &rule), alone.regressor.fit(i.min(383), &rule), "{method:?} {i}");
        }
    }
}

#[test]
fn a_count_beyond_the_searched_eigenvalues_gets_a_warning() {
    let options = Options { sigma: Some(0.2), ..Options::default() };
    let many = Model { subspaces: 120, dim: 3, ambient: 30, density: 3.3, sigma: 0.3, ..Model::default() };
    assert!(warned(&run(&draw(&many).0, None, &options), "count-uncertain"));
    assert!(!warned(&run(&draw(&Model { density: 20.0, ..Model::default() }).0, None, &options), "count-uncertain"));
}
