//! The geometry behind the views.

use crate::support::*;
use subspace_lab::display::{colours, layout, project, project_sample};
use subspace_lab::{Model, Points, generate};

#[test]
fn points_lie_in_their_own_disc_and_apart() {
    for dims in [vec![4], vec![1, 9], vec![4, 2, 8, 1, 3], vec![2; 11]] {
        let sample = generate(&Model { dims: Some(dims), density: 9.0, ..Model::default() }).unwrap();
        let layout = layout(&sample.points, &sample.labels).unwrap();
        for (i, [x, y]) in layout.positions.iter().enumerate() {
            for (k, disc) in layout.discs.iter().enumerate() {
                assert_eq!((x - disc[0]).hypot(y - disc[1]) < disc[2], k == sample.labels[i]);
            }
            assert!(layout.positions[..i].iter().all(|other| (x - other[0]).hypot(y - other[1]) > 1.4));
        }
    }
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
        assert!(layout(&points, groups).unwrap().positions.concat().iter().all(|x| x.is_finite()));
        assert!(project(&points, groups).unwrap().points.values().iter().all(|x| x.is_finite()));
    }
}

#[test]
fn clusters_take_the_colour_of_the_group_they_match() {
    assert_eq!(colours(&[0, 0, 1, 2, 2], &[1, 1, 1, 0, 0]), [1, 1, 2, 0, 0]);
}
