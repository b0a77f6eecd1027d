//! What is said of a result's clusters, and the map.

use crate::support::*;
use subspace_lab::explore::{Exploration, Map, Names, letters, links};
use subspace_lab::graph::Graph;
use subspace_lab::metrics::{adjusted_rand, mutual_information};
use subspace_lab::{Clustering, Method, Model, Options, Points};

fn explored(rows: &[Vec<f64>], options: Options) -> (Clustering, Graph, Exploration) {
    let result = run(rows, None, &Options { coefficients: true, ..options });
    let graph = Graph::from_triplets(rows.len(), result.coefficients.iter().flatten().copied());
    let exploration = Exploration::new(&(&result).into(), &Points::from_rows(rows).unwrap(), &graph, None).unwrap();
    (result, graph, exploration)
}

/// Four groups of 40, each high in a column of its own, and six columns of noise.
fn groups() -> Vec<Vec<f64>> {
    let mut rows = anywhere(160, 10, 3);
    rows.iter_mut().enumerate().for_each(|(i, row)| row[i / 40] += 8e6 / 10f64.sqrt());
    rows
}

#[test]
fn agreement_is_that_of_scikit_learn() {
    let (labels, truth) = ([0, 0, 1, 1, 2, 2], [0, 0, 0, 1, 1, 1]);
    assert!((adjusted_rand(&labels, &truth) - 0.24242424242424243).abs() < 1e-14);
    assert!((mutual_information(&labels, &truth) - 0.5158037429793889).abs() < 1e-14);
    assert_eq!([mutual_information(&[4; 3], &[1; 3]), mutual_information(&[4; 3], &[0, 1, 2])], [1.0, 0.0]);
}

#[test]
fn each_cluster_is_set_apart_by_its_own_column() {
    let rows = groups();
    let (result, _, found) = explored(&rows, with_clusters(4, Options::default()));
    let split = &found.levels[found.answer];
    assert_eq!(split.labels, result.labels);
    for cluster in &split.clusters {
        let column: Vec<f64> = rows.iter().map(|row| row[cluster.id]).collect();
        let (all, own) = (column.iter().sum::<f64>(), column[40 * cluster.id..][..40].iter().sum::<f64>());
        let deviation = (column.iter().map(|x| (x - all / 160.0).powi(2)).sum::<f64>() / 160.0).sqrt();
        assert_eq!((cluster.size, cluster.columns[0].0), (40, cluster.id));
        assert!((cluster.columns[0].1 - (own / 40.0 - (all - own) / 120.0) / deviation).abs() < 1e-9);
        assert!(cluster.typical.iter().chain(&cluster.doubtful).all(|i| i / 40 == cluster.id));
        assert!(cluster.stability > 0.8);
    }
    for finer in found.levels.iter().skip(found.answer + 1) {
        assert!((0..4).all(|id| finer.clusters.iter().any(|own| own.id == id)));
        assert!(finer.clusters.iter().filter(|own| own.id < 4).all(|own| own.typical[0] / 40 == own.id));
    }
}

#[test]
fn the_map_keeps_subspaces_together_however_its_rounds_are_divided() {
    let (rows, truth) = draw(&Model { subspaces: 5, density: 12.0, ..Model::default() });
    let (_, graph, _) = explored(&rows, Options::default());
    let (map, mut places) = (Map::new(&graph, 1), Vec::new());
    [0..7, 7..100, 100..1000].into_iter().for_each(|rounds| map.advance(&mut places, rounds));
    assert_eq!(Map::framed(&places), map.settled());
    assert_ne!(Map::new(&graph, 2).settled(), map.settled());
    for (i, [x, y]) in places.iter().enumerate() {
        let distance = |&j: &usize| (x - places[j][0]).hypot(y - places[j][1]);
        let nearest = (0..rows.len()).filter(|&j| j != i).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        assert_eq!(truth[nearest.unwrap()], truth[i]);
    }
}

#[test]
fn the_map_orders_a_piece_by_distance_and_never_joins_two() {
    // Points on a line, where the graph links all of the same parity alike.
    let rows: Vec<_> = (0..32).map(|i| vec![f64::from(i), 1.0]).collect();
    let pairs = (0..32).flat_map(|i| (i % 2..32).step_by(2).filter(move |&j| j != i).map(move |j| (i, j, 1.0)));
    let links = links(&Graph::from_triplets(32, pairs), &Points::from_rows(&rows).unwrap());
    let graph = Graph::from_triplets(32, links.into_iter());
    assert_eq!(graph.pieces().len(), 2);
    for i in 0..32 {
        let heaviest = graph.neighbours(i).iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        assert_eq!(heaviest.0.abs_diff(i), 2);
    }
}

#[test]
fn graphs_with_few_edges_or_none_give_finite_tables() {
    let doubled = [anywhere(6, 4, 1), anywhere(6, 4, 1)].concat();
    for rows in [anywhere(3, 2, 1), anywhere(30, 8, 2), doubled] {
        for options in [Options::default(), raw(Method::Reweighted, 0.1), with_clusters(2, raw(Method::L1, 50.0))] {
            let (_, graph, found) = explored(&rows, options);
            let links = links(&graph, &Points::from_rows(&rows).unwrap());
            let places = Map::new(&Graph::from_triplets(rows.len(), links.into_iter()), 1).settled();
            assert!(places.concat().iter().all(|part| (0.0..=1.0).contains(part)));
            for split in &found.levels {
                let all = split.clusters.iter().map(|own| own.stability).chain(split.confidence.iter().copied());
                assert!(all.into_iter().all(|share| (0.0..=1.0 + 1e-9).contains(&share)));
                assert_eq!(split.clusters.iter().map(|own| own.size).sum::<usize>(), rows.len());
            }
        }
    }
}

#[test]
fn names_stay_text_in_the_tables() {
    let (_, graph, found) = explored(&groups(), with_clusters(4, Options::default()));
    let mut names = Names::default();
    (names.points, names.clusters) = (vec!["=1+1".into()], vec!["@a,\"b".into()]);
    let text = found.points_csv(found.answer, &names, &Map::new(&graph, 1).settled());
    let rows: Vec<_> = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), &rows[0][0], &rows[0][1], &rows[0][2]), (160, "'=1+1", "A", "'@a,\"b"));
    assert_eq!([0, 25, 26, 701, 702].map(letters), ["A", "Z", "AA", "ZZ", "AAA"]);
}
