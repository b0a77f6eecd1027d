//! Floors on the accuracy of `auto`: on tables with ordinary dirt, on awkward shapes, and on the built-in digits.
//!
//! Each kind of table is drawn with several seeds and sizes. A result is right if the rows that have a class form that
//! many clusters, with an adjusted Rand index of 0.8 or more.

use super::command::result;
use super::support::*;
use subspace_lab::auto::Verdict;
use subspace_lab::base::labels::{by_first_appearance, cluster_count};
use subspace_lab::metrics::adjusted_rand;
use subspace_lab::{Clustering, Model, Options};

type Rows = Vec<Vec<f64>>;
/// Rows, and the classes of the first so many. Any others are junk.
type Table = (Rows, Vec<usize>);

pub fn normal(count: usize, ambient: usize, seed: u32) -> Rows {
    let unit = (ambient as f64).sqrt() / 1e6;
    anywhere(count, ambient, seed).into_iter().map(|row| row.into_iter().map(|x| x * unit).collect()).collect()
}

/// Blobs of unit spread, whose centres are 10 or more apart on a grid in the first coordinates.
pub fn blobs(sizes: &[usize], ambient: usize, seed: u32) -> Table {
    let truth: Vec<usize> = sizes.iter().enumerate().flat_map(|(k, &size)| vec![k; size]).collect();
    let mut rows = normal(truth.len(), ambient, seed);
    let side = if ambient == 1 { 100 } else { (sizes.len() as f64).sqrt().ceil() as usize };
    for (row, &k) in rows.iter_mut().zip(&truth) {
        row.iter_mut().for_each(|x| *x += 20.0);
        row[0] += 10.0 * (k % side) as f64;
        row[1 % ambient] += 11.0 * (k / side) as f64;
    }
    (rows, truth)
}

fn is_right(result: &Clustering, truth: &[usize]) -> bool {
    let labels = by_first_appearance(&result.labels[..truth.len()]);
    cluster_count(&labels) == cluster_count(truth) && adjusted_rand(&labels, truth) >= 0.8
}

/// Checks four draws, for which `table` gets a seed and a size from 40 to 130.
#[track_caller]
fn assert_right(warning: Option<&str>, table: impl Fn(u32, usize) -> Table) {
    for (seed, size) in (2000..).zip([40, 70, 100, 130]) {
        let (rows, truth) = table(seed, size);
        let found = run(&rows, None, &Options::default());
        assert!(is_right(&found, &truth), "size {size}: {} clusters, {:?}", found.clusters, found.verdict);
        assert!(warning.is_none_or(|code| warned(&found, code)), "size {size}: {:?}", found.warnings);
    }
}

#[test]
fn columns_of_flags_are_left_out() {
    assert_right(Some("flag-columns"), |seed, size| {
        let (mut rows, truth) = blobs(&[size; 3], 2 + size / 50, seed);
        let flags = normal(rows.len(), 1 + size / 30, seed + 100);
        rows.iter_mut().zip(flags).for_each(|(row, flags)| row.extend(flags.iter().map(|&x| f64::from(x > 0.4))));
        (rows, truth)
    });
}

#[test]
fn sentinels_are_named_and_merge_nothing() {
    assert_right(Some("wild-values"), |seed, size| {
        let (mut rows, truth) = blobs(&[size; 4], 2, seed);
        rows.extend((0..size / 30).map(|k| vec![-9999.0, 20.0 + k as f64]));
        (rows, truth)
    });
    let (mut rows, _) = blobs(&[50; 3], 2, 1);
    rows.iter_mut().for_each(|row| *row = vec![51.5 + row[0] / 300.0, row[1] / 300.0 - 0.2]);
    rows[7] = vec![0.0, 0.0];
    let found = run(&rows, None, &Options::default());
    assert!(found.clusters == 3 && found.structure.unwrap().outliers.contains(&7));
    assert!(found.choice.unwrap().cleaning[0].message.contains("point 8"));
}

#[test]
fn a_distant_cluster_is_no_sentinel() {
    let (mut rows, truth) = blobs(&[150, 150, 20], 2, 3);
    rows[300..].iter_mut().for_each(|row| row[1] += 1000.0);
    let found = run(&rows, None, &Options::default());
    assert!(is_right(&found, &truth) && !warned(&found, "wild-values"));
}

#[test]
fn constant_and_tiny_columns_hide_nothing() {
    assert_right(None, |seed, size| {
        let (rows, truth) = blobs(&[size; 3], 3, seed);
        (rows.iter().map(|row| vec![row[0] * 1e-5, 2020.0, row[1] * 1e-5, row[2] * 10.0]).collect(), truth)
    });
}

#[test]
fn near_copies_count_as_one_point() {
    assert_right(Some("near-copies"), |seed, size| {
        let ((rows, truth), copies) = (blobs(&[10 + size / 10; 4], 8, seed), size / 10);
        let mut jitter = normal(rows.len() * copies, 8, seed + 100);
        for (i, row) in jitter.iter_mut().enumerate() {
            row.iter_mut().zip(&rows[i / copies]).for_each(|(x, centre)| *x = centre + 0.02 * *x);
        }
        (jitter, truth.iter().flat_map(|&k| vec![k; copies]).collect())
    });
    assert_right(Some("near-copies"), |seed, size| {
        let (mut rows, truth) = blobs(&[size; 4], 20, seed);
        rows.extend(normal(400, 20, seed + 100).iter().map(|row| row.iter().map(|x| 22.0 + 1e-4 * x).collect()));
        (rows, truth)
    });
}

#[test]
fn a_few_distinct_rows_are_clusters_and_rounded_noise_is_none() {
    let row = |k: usize| (0..8).map(|j| f64::from((j + k * k).is_multiple_of(k + 2))).collect();
    assert_right(None, |_, size| ((0..size).map(|i| row(i % 3)).collect(), (0..size).map(|i| i % 3).collect()));
    assert_right(Some("no-subspaces"), |seed, size| {
        (normal(3 * size, 1, seed).iter().map(|row| vec![row[0].round()]).collect(), vec![0; 3 * size])
    });
}

#[test]
fn one_column_is_data_too() {
    assert_right(None, |seed, size| blobs(&[size; 3], 1, seed));
}

#[test]
fn a_dozen_rows_are_data_too() {
    assert_right(None, |seed, size| {
        let (centres, mut rows) = (normal(4, 10 * size, seed + 100), normal(12, 10 * size, seed));
        for (i, row) in rows.iter_mut().enumerate() {
            row.iter_mut().zip(&centres[i / 3]).for_each(|(x, centre)| *x = 8.0 + centre + 0.4 * *x);
        }
        (rows, (0..12).map(|i| i / 3).collect())
    });
}

#[test]
fn small_clusters_are_found_beside_a_giant_and_by_the_dozen() {
    assert_right(None, |seed, size| blobs(&[8 * size, 10, 10, 10], 2, seed));
    assert_right(None, |seed, size| {
        let (sizes, ambient) = ([8 * size, 12, 12, 12], size / 5);
        let (mut rows, truth) = (normal(8 * size + 36, ambient, seed), blobs(&sizes, 1, seed).1);
        let centres = normal(4, ambient, seed + 100);
        for (row, &k) in rows.iter_mut().zip(&truth) {
            row.iter_mut().zip(&centres[k]).for_each(|(x, centre)| *x += 20.0 + 4.0 * centre);
        }
        (rows, truth)
    });
    assert_right(None, |seed, size| blobs(&vec![14; size / 2], 2, seed));
}

#[test]
fn arcs_are_not_cut_into_pieces() {
    assert_right(None, |seed, size| {
        let (mut rows, truth) = blobs(&[size + 60; 3], 2, seed);
        for (i, row) in rows.iter_mut().enumerate().take(2 * (size + 60)) {
            let (angle, side) = (i as f64 * 0.618_034 % 1.0 * std::f64::consts::PI, truth[i] as f64);
            let noise = [row[0] - 20.0 - 10.0 * side, row[1] - 20.0].map(|x| 0.1 * x);
            *row = vec![
                20.0 + 3.0 * (side + angle.cos()) + noise[0],
                20.0 + 3.0 * (side / 2.0 + (1.0 - 2.0 * side) * angle.sin()) + noise[1],
            ];
        }
        (rows, truth)
    });
}

#[test]
fn slanted_and_touching_groups_are_told_apart() {
    // Parallel cigars, whose centres are closer together than they are long.
    assert_right(None, |seed, size| {
        let (rows, truth) = blobs(&[size + 40; 3], 1, seed);
        let along = normal(rows.len(), 1, seed + 100);
        (rows.iter().zip(along).map(|(x, y)| vec![0.7 * x[0] + 4.0 * y[0], 4.0 * y[0] - 0.7 * x[0]]).collect(), truth)
    });
    // Three round groups in a row, five standard deviations apart.
    assert_right(None, |seed, size| {
        let (mut rows, truth) = (normal(3 * (size + 40), 2, seed), blobs(&[size + 40; 3], 1, seed).1);
        rows.iter_mut().zip(&truth).for_each(|(row, &k)| row[0] += 20.0 + 5.0 * k as f64);
        (rows, truth)
    });
}

#[test]
fn scattered_points_are_no_bridge_between_groups() {
    assert_right(None, |seed, size| {
        let (mut rows, truth) = blobs(&[2 * size; 4], 2, seed);
        rows.extend((0..size).map(|k| [0.754_878, 0.569_840].map(|step| 15.0 + 21.0 * (k as f64 * step % 1.0)).into()));
        (rows, truth)
    });
}

#[test]
fn one_cloud_is_not_cut_at_a_chance_gap() {
    for ambient in 1..=3 {
        assert_right(Some("no-subspaces"), |seed, size| blobs(&[6 * size], ambient, seed));
    }
}

#[test]
fn groups_that_face_each_other_across_the_origin_are_no_lines() {
    let (mut rows, truth) = (normal(300, 3, 1), blobs(&[50; 6], 1, 1).1);
    rows.iter_mut().zip(&truth).for_each(|(row, &k)| row[k / 2] += [8.0, -8.0][k % 2]);
    assert!(is_right(&run(&rows, None, &Options::default()), &truth));
}

#[test]
fn random_bits_are_one_cluster() {
    assert_right(Some("no-subspaces"), |seed, size| {
        let bits = |row: &Vec<f64>| row.iter().map(|&x| f64::from(x > size as f64 / 90.0)).collect();
        (normal(300, 40, seed).iter().map(bits).collect(), vec![0; 300])
    });
}

#[test]
fn ten_nearly_orthogonal_subspaces_in_ten_thousand_dimensions_are_ten() {
    for seed in 1..4 {
        let model = Model { subspaces: 10, ambient: 10_000, affinity: 0.02, sigma: 0.1, seed, ..Model::default() };
        let (rows, truth) = draw(&model);
        let found = run(&rows, Some(&truth), &Options::default());
        assert_eq!((found.clusters, found.verdict, found.metrics.ccr), (10, Some(Verdict::Subspaces), Some(1.0)));
    }
}

#[test]
fn the_built_in_digits_are_found() {
    for (flags, floor) in
        [("cluster - --clusters 10", 0.95), ("cluster -", 0.88), ("cluster - --sigma auto --clusters 10", 0.7)]
    {
        let ccr = result(flags, include_bytes!("../../www/assets/digits.csv"))["metrics"]["ccr"].as_f64().unwrap();
        assert!(ccr >= floor, "{flags}: {ccr}");
    }
}

#[test]
fn giving_the_count_does_not_change_the_verdict() {
    let subspaces = draw(&Model { sigma: 0.4, ..Model::default() }).0;
    for (rows, verdict) in
        [(subspaces, Verdict::Subspaces), (blobs(&[40; 3], 6, 1).0, Verdict::Groups), (normal(90, 9, 1), Verdict::None)]
    {
        for clusters in [None, Some(1), Some(2), Some(7), Some(25)] {
            let found = run(&rows, None, &Options { clusters, ..Options::default() });
            assert_eq!((found.verdict, clusters.unwrap_or(found.clusters)), (Some(verdict), found.clusters));
        }
    }
}

#[test]
fn trust_falls_as_groups_blur_and_is_the_one_statement_of_doubt() {
    let trust = |noise: f64| {
        let (centres, jitter) = (blobs(&[60; 5], 6, 1).0, normal(300, 6, 101));
        let rows: Rows = (0..300).map(|i| (0..6).map(|j| centres[i][j] + noise * jitter[i][j]).collect()).collect();
        let found = run(&rows, None, &with_clusters(5, Options::default()));
        let trust = found.levels.iter().flatten().find(|level| level.labels == found.labels).unwrap().stability;
        assert_eq!(found.warnings.len(), usize::from(trust < 0.7), "{noise}: {trust}");
        trust
    };
    assert!(trust(0.0) > 0.85 && trust(4.0) < 0.6);
}

#[test]
fn ordinary_tables_and_traps_are_right_with_no_flag() {
    for folder in ["ordinary", "traps"] {
        for entry in std::fs::read_dir(format!("{}/tests/fixtures/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
            let path = entry.unwrap().path();
            let table = super::tables::one(&std::fs::read(&path).unwrap(), &Default::default()).unwrap();
            let found =
                subspace_lab::cluster_with(table.points, None, &Options::default(), &Default::default()).unwrap();
            let names = table.class_names.unwrap();
            let pairs = found.labels.into_iter().zip(table.labels.unwrap()).filter(|pair| names[pair.1] != "junk");
            let (labels, truth): (Vec<usize>, Vec<usize>) = pairs.unzip();
            let [labels, truth] = [labels, truth].map(by_first_appearance);
            let is_counted = cluster_count(&labels).abs_diff(cluster_count(&truth)) <= cluster_count(&truth) / 10;
            assert!(is_counted && adjusted_rand(&labels, &truth) > 0.85, "{path:?}");
        }
    }
}

#[test]
fn the_unit_of_a_column_changes_nothing() {
    let (rows, _) = blobs(&[70, 40, 30, 20], 7, 3);
    let blurred = rows
        .iter()
        .zip(normal(160, 7, 4))
        .map(|(row, noise)| row.iter().zip(noise).map(|(x, e)| (x + 2.5 * e).round()).collect());
    let mut rows: Rows = blurred.collect();
    let before = run(&rows, None, &with_clusters(4, Options::default())).labels;
    rows.iter_mut().for_each(|row| row[1] *= 0.0254);
    assert_eq!(run(&rows, None, &with_clusters(4, Options::default())).labels, before);
}

#[test]
fn a_column_of_codes_and_zeros_that_mean_missing_make_no_clusters() {
    assert_right(Some("flag-columns"), |seed, size| {
        let (mut rows, truth) = blobs(&[size; 3], 3, seed);
        rows.iter_mut().enumerate().for_each(|(i, row)| row.push((100 * (i % 5)) as f64));
        (rows, truth)
    });
    assert_right(Some("wild-values"), |seed, size| {
        let (mut rows, truth) = blobs(&[size; 3], 4, seed);
        rows.iter_mut().step_by(9).for_each(|row| row[3] = 0.0);
        (rows, truth)
    });
}

#[test]
fn zeros_whose_rows_differ_in_another_column_are_real_values() {
    let (mut rows, _) = blobs(&[1000; 2], 4, 1);
    for row in rows.iter_mut().step_by(6) {
        row[2] += 0.5;
        row[3] = 0.0;
    }
    assert!(!warned(&run(&rows, None, &Options::default()), "wild-values"));
}

#[test]
fn shifted_images_are_told_apart_and_so_are_new_ones() {
    // A ring, a cross and a bar, each at its own place and size.
    let images = |seed: u32| -> Rows {
        let image = |(i, at): (usize, Vec<f64>)| {
            let pixel = |j: usize| {
                let [x, y] = [(j % 24, at[0]), (j / 24, at[1])]
                    .map(|(k, at)| (k as f64 - 11.5 - 3.5 * at.tanh()) / (6.0 + at * at / 4.0).min(7.0));
                let from_line = [(x.hypot(y) - 0.8).abs(), x.abs().min(y.abs()), (x - y).abs() / 1.4][i % 3];
                (1.5 - 6.0 * from_line).clamp(0.0, 1.0) * f64::from(x.abs().max(y.abs()) < 1.1)
            };
            (0..24 * 24).map(pixel).collect()
        };
        normal(150, 2, seed).into_iter().enumerate().map(image).collect()
    };
    let truth: Vec<usize> = (0..150).map(|i| i % 3).collect();
    let points = |seed: u32| subspace_lab::Points::from_rows(&images(seed)).unwrap();
    let mut by_features = 0;
    for seed in 1..=6 {
        let (model, found) = subspace_lab::fit(points(seed), &Options::default()).unwrap();
        let reason = found.choice.unwrap().reason;
        assert!(adjusted_rand(&found.labels, &truth) > 0.95, "seed {seed}, {} clusters: {reason}", found.clusters);
        if reason.contains("scattering") {
            by_features += 1;
            let model = subspace_lab::Fitted::from_bytes(&model.to_bytes()).unwrap();
            assert_eq!(model.predict(points(seed + 10)).unwrap().labels, truth);
        }
    }
    assert!(by_features > 0);
}

#[test]
fn heads_under_changing_light_are_told_apart_by_their_pixels() {
    for people in [2, 3, 6] {
        let (points, truth) = subspace_lab::synthetic::heads::render(people, 1).unwrap();
        let found = subspace_lab::cluster(&points, None, &Options::default()).unwrap();
        assert!(is_right(&found, &truth) && found.verdict == Some(Verdict::Subspaces), "{people}: {}", found.clusters);
    }
}

#[test]
fn small_subspaces_that_the_sample_misses_are_found_among_the_other_points() {
    let model =
        Model { subspaces: 5, dim: 3, ambient: 30, density: 6000.0, sigma: 0.05, affinity: 0.1, ..Model::default() };
    let (rows, truth) = draw(&model);
    let kept = (0..rows.len()).filter(|&i| truth[i] < 3 || i % 18_000 < 45);
    let (rows, truth): (Rows, Vec<usize>) = kept.map(|i| (rows[i].clone(), truth[i])).unzip();
    let found = run(&rows, None, &Options::default());
    assert!(found.clusters == 5 && adjusted_rand(&found.labels, &truth) > 0.999, "{}", found.clusters);
}

#[test]
fn many_points_get_the_same_metrics_whether_their_links_are_kept_or_not() {
    let (rows, truth) = blobs(&[10_400; 3], 2, 1);
    let [kept, not] =
        [true, false].map(|coefficients| run(&rows, Some(&truth), &Options { coefficients, ..Options::default() }));
    let links = kept.coefficients.unwrap().len() as f64;
    assert_eq!((not.metrics.dcr, not.metrics.tdr), (links / (31_200.0 * 31_199.0), kept.metrics.tdr));
}
