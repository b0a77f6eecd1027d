//! What `auto` takes data for, and how sure it is.

use super::support::*;
use subspace_lab::auto::Verdict;
use subspace_lab::metrics::{adjusted_rand, ccr, matching};
use subspace_lab::pipeline::Job;
use subspace_lab::{Clustering, Model, Options, Points};

type Rows = Vec<Vec<f64>>;

fn normal(count: usize, ambient: usize, seed: u32) -> Rows {
    let unit = (ambient as f64).sqrt() / 1e6;
    anywhere(count, ambient, seed).into_iter().map(|row| row.into_iter().map(|x| x * unit).collect()).collect()
}

/// Gaussian blobs of unit spread, each this far along an axis of its own, away from the origin.
fn blobs(clusters: usize, size: usize, ambient: usize, distance: f64, seed: u32) -> (Rows, Vec<usize>) {
    let mut rows = normal(clusters * size, ambient, seed);
    for (i, row) in rows.iter_mut().enumerate() {
        row.iter_mut().for_each(|x| *x += 5.0);
        row[i / size % ambient] += distance * (1 + i / size / ambient) as f64;
    }
    (rows, (0..clusters * size).map(|i| i / size).collect())
}

fn found(rows: &Rows) -> Clustering {
    run(rows, None, &Options::default())
}

#[test]
fn a_cloud_uniform_noise_and_one_subspace_are_one_cluster() {
    let uniform =
        |rows: Rows| rows.into_iter().map(|row| row.iter().map(|x| (x * 1e3).rem_euclid(1.0)).collect()).collect();
    let single =
        |dim, sigma| draw(&Model { dims: Some(vec![dim]), density: 40.0, ambient: 30, sigma, ..Model::default() }).0;
    let mut cases = vec![single(2, 0.05), single(3, 0.0), single(5, 0.2)];
    for (seed, (count, ambient)) in (1000..).zip([(150, 30), (300, 2), (200, 3), (250, 8), (60, 200)]) {
        cases.extend([
            normal(count, ambient, seed),
            blobs(1, count, ambient, 0.0, seed).0,
            uniform(normal(count, ambient, seed)),
        ]);
    }
    for (case, result) in cases.iter().map(found).enumerate() {
        assert_eq!((result.clusters, result.verdict), (1, Some(Verdict::None)), "case {case}");
        assert!(warned(&result, "no-subspaces"));
        let dimensions: Vec<usize> = result.structure.unwrap().subspaces.iter().map(|found| found.dimension).collect();
        assert!(case > 2 || dimensions == [[2, 3, 5][case]], "case {case}: {dimensions:?}");
    }
}

#[test]
fn blobs_are_groups_and_get_no_dimensions() {
    for (clusters, size, ambient) in [(2, 400, 2), (3, 100, 2), (5, 60, 10), (12, 25, 40)] {
        let (rows, truth) = blobs(clusters, size, ambient, 10.0, 1000);
        let result = found(&rows);
        assert_eq!((result.clusters, result.verdict), (clusters, Some(Verdict::Groups)));
        assert!(ccr(&result.labels, &truth) > 0.99 && result.warnings.is_empty());
        assert!(result.structure.unwrap().subspaces.is_empty());
    }
    assert_eq!(found(&draw(&Model::default()).0).verdict, Some(Verdict::Subspaces));
}

#[test]
fn a_column_in_other_units_does_not_hide_the_groups() {
    let (mut rows, truth) = blobs(3, 60, 8, 7.0, 1001);
    rows.iter_mut().for_each(|row| row[7] *= 1000.0);
    assert!(ccr(&run(&rows, None, &with_clusters(3, Options::default())).labels, &truth) > 0.95);
}

#[test]
fn nested_groups_are_levels_and_one_is_the_answer() {
    let (mut rows, fine) = blobs(9, 40, 20, 6.0, 1002);
    rows.iter_mut().enumerate().for_each(|(i, row)| row[10 + i / 120] += 15.0);
    let result = found(&rows);
    let levels = result.levels.unwrap();
    assert!(levels.len() <= 8 && levels.is_sorted_by(|a, b| a.clusters < b.clusters));
    assert!(levels.iter().any(|level| level.labels == result.labels));
    for truth in [fine.iter().map(|k| k / 3).collect(), fine] {
        assert!(levels.iter().any(|level| ccr(&level.labels, &truth) > 0.98 && level.stability > 0.9));
    }
}

#[test]
fn doubtful_points_are_misplaced_more_often_and_a_forced_split_is_called_unstable() {
    let (rows, truth) = blobs(4, 120, 10, 3.0, 1003);
    let result = run(&rows, None, &with_clusters(4, Options::default()));
    let (classes, confidence) = (matching(&result.labels, &truth), result.structure.unwrap().confidence);
    let mut order: Vec<usize> = (0..480).collect();
    order.sort_by(|&a, &b| confidence[a].total_cmp(&confidence[b]));
    let wrong = |points: &[usize]| points.iter().filter(|&&i| classes[result.labels[i]] != Some(truth[i])).count();
    assert!(4 * wrong(&order[..96]) > 3 * wrong(&order[96..]));
    assert!(warned(&run(&blobs(2, 150, 10, 10.0, 1003).0, None, &with_clusters(9, Options::default())), "unstable"));
}

#[test]
fn repeated_rows_change_nothing() {
    for rows in [blobs(4, 30, 6, 4.0, 1004).0, draw(&Model { affinity: 0.9, sigma: 0.5, ..Model::default() }).0] {
        let once = found(&rows);
        for copies in [rows.len(), 7] {
            let repeated = found(&[&rows[..], &rows[..copies]].concat());
            assert_eq!(repeated.labels, [&once.labels[..], &once.labels[..copies]].concat());
        }
    }
}

#[test]
fn lines_that_cross_off_the_origin_are_two_affine_subspaces() {
    for seed in 1000..1008 {
        let (noise, turn) = (normal(60, 2, seed), f64::from(seed));
        let point = |i: usize| {
            let (along, angle) = ((i % 30) as f64 / 14.5 - 1.0, turn + (i / 30) as f64 * 1.2);
            vec![2.0 + along * angle.cos() + 0.01 * noise[i][0], 1.0 + along * angle.sin() + 0.01 * noise[i][1]]
        };
        let result = run(&(0..60).map(point).collect::<Rows>(), None, &Options { affine: true, ..Options::default() });
        assert_eq!((result.clusters, result.verdict), (2, Some(Verdict::Subspaces)), "seed {seed}");
        assert!(ccr(&result.labels, &(0..60).map(|i| i / 30).collect::<Vec<_>>()) > 0.95);
    }
}

#[test]
fn it_finds_a_hundred_subspaces() {
    let (rows, truth) =
        draw(&Model { subspaces: 100, dim: 2, ambient: 80, density: 4.0, sigma: 0.1, ..Model::default() });
    assert!(adjusted_rand(&found(&rows).labels, &truth) > 0.95);
}

#[test]
fn groups_of_many_points_are_counted_on_a_sample_and_labelled_on_all() {
    let (rows, truth) = blobs(4, 1300, 6, 9.0, 1005);
    let result = found(&rows);
    assert!(result.choice.unwrap().sample < rows.len() && ccr(&result.labels, &truth) > 0.999);
}

#[test]
fn a_job_gives_the_same_however_many_rounds_its_caller_shares_out() {
    for rows in [blobs(3, 30, 5, 8.0, 1006).0, draw(&Model::default()).0] {
        let options = Options { coefficients: true, ..Options::default() };
        let job = || Job::new(Points::from_rows(&rows).unwrap(), &options).unwrap();
        let (first, whole) = (job().work_after(&[], 0..usize::MAX).unwrap(), run(&rows, None, &options));
        let finished = job().finish(first.clone(), None).unwrap();
        assert_eq!(
            format!("{:?}", (finished.levels, finished.structure)),
            format!("{:?}", (whole.levels, whole.structure))
        );
        let second = job().work_after(&first, 0..usize::MAX).unwrap();
        assert_eq!(job().finish([&first, &second[1..]].concat(), None).unwrap_err().code, "bad-option");
        let of_point =
            whole.coefficients.unwrap().into_iter().filter(|entry| entry.0 == 7).map(|entry| (entry.1, entry.2));
        assert_eq!(
            job().trace(7, job().course.run(&Default::default()).unwrap().winner).unwrap().coefficients,
            of_point.collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_adjusted_rand_index_is_that_of_scikit_learn() {
    // From the examples of sklearn.metrics.adjusted_rand_score.
    assert!((adjusted_rand(&[0, 0, 1, 2], &[0, 0, 1, 1]) - 4.0 / 7.0).abs() < 1e-12);
    assert!((adjusted_rand(&[0, 0, 1, 1], &[0, 1, 0, 1]) + 0.5).abs() < 1e-12);
    assert_eq!([adjusted_rand(&[0; 4], &[0, 1, 2, 3]), adjusted_rand(&[0, 0, 1, 1], &[1, 1, 0, 0])], [0.0, 1.0]);
}
