//! The geometry behind the views.

use super::support::*;
use subspace_lab::display::{colours, flatten_embedding, layout, project, project_sample};
use subspace_lab::{Model, Points, generate};

#[test]
fn points_lie_in_their_own_disc_and_apart() {
    for dims in [vec![4], vec![1, 9], vec![4, 2, 8, 1, 3], vec![2; 11]] {
        let sample = generate(&Model { dims: Some(dims), density: 9.0, ..Model::default() }).unwrap();
        let layout = layout(&sample.points, &sample.labels).unwrap();
        assert_eq!((layout.positions.len(), layout.discs.len()), (sample.labels.len(), sample.bases.len()));
        for (i, [x, y]) in layout.positions.iter().enumerate() {
            for (k, disc) in layout.discs.iter().enumerate() {
                assert_eq!((x - disc[0]).hypot(y - disc[1]) < disc[2], k == sample.labels[i]);
            }
            assert!(layout.positions[..i].iter().all(|other| (x - other[0]).hypot(y - other[1]) > 1.4));
        }
    }
}

#[test]
fn similar_points_share_a_side_of_their_disc() {
    // One group holds two lines, in alternate rows. Both sizes are tried, since only small groups are improved by swaps.
    for each in [20, 100] {
        let rows = draw(&Model { dims: Some(vec![1, 1]), density: each as f64, ..Model::default() }).0;
        let rows: Vec<_> = (0..2 * each).map(|i| rows[i % 2 * each + i / 2].clone()).collect();
        let places = layout(&Points::from_rows(&rows).unwrap(), &vec![0; 2 * each]).unwrap().positions;
        let mean =
            |line: usize, axis: usize| places.iter().skip(line).step_by(2).map(|p| p[axis]).sum::<f64>() / each as f64;
        let apart = (mean(0, 0) - mean(1, 0)).hypot(mean(0, 1) - mean(1, 1)) / (2.0 * each as f64).sqrt();
        // The centroids of two half discs are 8/(3π) = 0.85 radii apart.
        assert!((apart - 0.85).abs() < 0.05, "{apart}");
    }
}

#[test]
fn points_that_span_three_dimensions_keep_their_angles() {
    let (rows, groups) = draw(&Model { dims: Some(vec![2, 1]), sigma: 0.0, ..Model::default() });
    let longer: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(|x| 5.0 * x).collect()).collect();
    let shown = project(&Points::from_rows(&longer).unwrap(), &groups).unwrap();
    for (i, row) in rows.iter().enumerate() {
        let cosines: Vec<f64> = shown.points.rows().map(|other| dot(shown.points.row(i), other)).collect();
        assert_close(&cosines, rows.iter().map(|other| dot(row, other)));
    }
    let ranks = shown.ellipsoids.iter().map(|axes| axes.iter().filter(|axis| norm(&axis[..]) > 1e-6).count());
    assert_eq!(ranks.collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn the_clusters_of_the_embedding_are_the_spokes_of_a_star() {
    let embedding = Points::from_rows(&[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]]).unwrap();
    let across = 0.75f64.sqrt();
    // The last point is loose, and stays at the centre.
    assert_close(
        &flatten_embedding(&embedding, &[2, 0, 1, 1]).concat(),
        [-across, 0.5, 0.0, -1.0, across, 0.5, 0.0, 0.0],
    );
}

#[test]
fn three_subspaces_appear_as_lines_at_the_angle_of_their_affinity() {
    let axes = project_sample(&generate(&Model::default()).unwrap()).unwrap().ellipsoids;
    assert!((dot(&axes[0][0], &axes[1][0]).abs() - 0.5).abs() < 1e-9);
    assert!(axes.iter().all(|axes| (norm(&axes[0]) - 1.0).abs() < 1e-9 && norm(&axes[1]) < 1e-6));
}

#[test]
fn tiny_and_degenerate_data_has_finite_places() {
    for rows in [vec![vec![1.0], vec![0.0]], vec![vec![1e150; 5]; 3], vec![vec![0.0; 4], vec![1e-150; 4]]] {
        let (points, groups) = (Points::from_rows(&rows).unwrap(), [0, 1, 1]);
        let groups = &groups[..rows.len()];
        let finite = |values: &[f64]| values.iter().filter(|x| x.is_finite()).count();
        assert_eq!(finite(&layout(&points, groups).unwrap().positions.concat()), 2 * rows.len());
        assert_eq!(finite(project(&points, groups).unwrap().points.values()), 3 * rows.len());
    }
}

#[test]
fn clusters_take_the_colour_of_the_group_they_match() {
    assert_eq!(colours(&[0, 0, 1, 2, 2], &[1, 1, 1, 0, 0], 5), [1, 1, 2, 0, 0]);
    assert_eq!(colours(&[0, 1, 1, 1, 2], &[0, 1, 2, 2, 2], 2), [0, 1, 1, 1, 2]);
}
