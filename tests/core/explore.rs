//! The description of a result's clusters, and the map, against values worked out by hand or by plain loops.

use super::support::*;
use serde_json::{Value, json};
use subspace_lab::explore::{Cluster, Exploration, Map, Names, letters, links};
use subspace_lab::graph::Graph;
use subspace_lab::metrics::{adjusted_rand, mutual_information};
use subspace_lab::{Clustering, Matrix, Method, Model, NO_LABEL, Options, Points, Result};

fn explored(rows: &[Vec<f64>], options: Options) -> (Clustering, Graph, Exploration) {
    let result = run(rows, None, &Options { coefficients: true, ..options });
    let graph = Graph::from_triplets(rows.len(), result.coefficients.iter().flatten().copied());
    let findings = subspace_lab::explore::Findings {
        labels: result.labels.clone(),
        levels: result.levels.clone().unwrap_or_default(),
        confidence: result.structure.clone().map(|found| found.confidence).unwrap_or_default(),
        ..Default::default()
    };
    let exploration =
        Exploration::new(&findings, &Points::from_rows(rows).unwrap().into(), &graph, None, &Default::default())
            .unwrap();
    (result, graph, exploration)
}

/// The graph that links all points of the same group equally, and no others.
fn cliques(groups: &[usize]) -> Graph {
    let pairs = (0..groups.len()).flat_map(|i| (0..groups.len()).map(move |j| (i, j, 1.0)));
    Graph::from_triplets(groups.len(), pairs.filter(|&(i, j, _)| i != j && groups[i] == groups[j]))
}

/// A result that has only labels.
fn labelled(labels: &[usize]) -> Value {
    json!({ "labels": labels, "levels": [], "confidence": [], "outliers": [], "dimensions": [] })
}

fn described(result: Value, rows: &[Vec<f64>], graph: &Graph, truth: Option<&[usize]>) -> Result<Exploration> {
    Exploration::new(
        &serde_json::from_value(result).unwrap(),
        &Points::from_rows(rows).unwrap().into(),
        graph,
        truth,
        &Default::default(),
    )
}

const ANSWER: [usize; 12] = [0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2];
const CONFIDENCE: [f64; 12] = [0.9, 0.5, 0.7, 0.61, 0.62, 0.63, 0.64, 0.65, 0.4, 0.3, 0.2, 0.1236];

/// Three cliques. The coarser level joins the first two, and the finer one splits the second.
/// The first column is 1 on the second clique, and the other is −1 on the third.
fn three_levels() -> Exploration {
    let levels = json!([
        { "clusters": 2, "labels": [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1], "stability": 0.6 },
        { "clusters": 3, "labels": ANSWER, "stability": 0.9 },
        { "clusters": 4, "labels": [0, 0, 0, 1, 1, 2, 2, 2, 3, 3, 3, 3], "stability": 0.3 },
    ]);
    let result = json!({
        "labels": ANSWER, "levels": levels, "confidence": CONFIDENCE, "outliers": [11], "dimensions": [1, 4, null],
    });
    let rows = ANSWER.map(|k| vec![f64::from(k == 1), -f64::from(k == 2)]);
    described(result, &rows, &cliques(&ANSWER), Some(&ANSWER)).unwrap()
}

#[test]
fn agreement_is_that_of_scikit_learn() {
    let (labels, truth) = ([0, 0, 1, 1, 2, 2], [0, 0, 0, 1, 1, 1]);
    assert!((adjusted_rand(&labels, &truth) - 0.24242424242424243).abs() < 1e-14);
    assert!((mutual_information(&labels, &truth) - 0.5158037429793889).abs() < 1e-14);
    assert_eq!([mutual_information(&[4; 3], &[1; 3]), mutual_information(&[4; 3], &[0, 1, 2])], [1.0, 0.0]);
}

#[test]
fn members_are_ranked_by_their_links() {
    let model =
        Model { dims: Some(vec![2, 4, 3]), density: 8.0, ambient: 20, affinity: 0.7, sigma: 0.3, ..Model::default() };
    let rows = draw(&model).0;
    let (result, _, found) = explored(&rows, with_clusters(3, raw(Method::Lasso, 0.0)));
    let (split, labels, c) = (&found.levels[0], &result.labels, dense(&result.coefficients, 72));
    assert_eq!((found.levels.len(), &split.labels), (1, labels));

    let members = |k: usize| (0..72).filter(move |&i| labels[i] == k);
    let edge = |i: usize, j: usize| c[i][j].abs() / norm(&c[i]) + c[j][i].abs() / norm(&c[j]);
    let to_cluster = |i: usize, k: usize| members(k).map(|j| edge(i, j)).sum::<f64>();
    let confidence = |i: usize| to_cluster(i, labels[i]) / (0..72).map(|j| edge(i, j)).sum::<f64>();
    assert_close(&split.confidence, (0..72).map(confidence));
    let runner_up = |i: usize| {
        let others = (0..3).filter(|&k| k != labels[i] && to_cluster(i, k) > 0.0);
        others.max_by(|&a, &b| to_cluster(i, a).total_cmp(&to_cluster(i, b)))
    };
    assert_eq!(split.runner_up, (0..72).map(runner_up).collect::<Vec<_>>());

    let sizes: Vec<_> = split.clusters.iter().map(|cluster| (cluster.id, cluster.size)).collect();
    assert_eq!(sizes, [1, 2, 0].map(|k| (k, members(k).count())));
    for cluster in &split.clusters {
        let lowest = |key: &dyn Fn(usize) -> f64| {
            let mut points: Vec<usize> = members(cluster.id).collect();
            points.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
            points[..3].to_vec()
        };
        assert_eq!(cluster.doubtful, lowest(&confidence));
        assert_eq!(cluster.typical, lowest(&|i| -confidence(i) * to_cluster(i, cluster.id)));
    }
}

#[test]
fn a_column_sets_a_cluster_apart_if_its_contrast_is_large_and_beyond_chance() {
    // Two clusters of one size, in which a column is ±1. Shifting one by s makes its deviation √(1 + s²/4).
    let check = |size: usize, shifts: [f64; 4], listed: &[usize]| {
        let labels: Vec<usize> = (0..2 * size).map(|i| i / size).collect();
        let row = |i: usize| shifts.map(|s| [1.0, -1.0][i % 2] + if i < size { s } else { 0.0 });
        let rows: Vec<_> = (0..2 * size).map(|i| [&row(i)[..], &[7.0]].concat()).collect();
        let pairs: Vec<usize> = (0..2 * size).map(|i| i / 2).collect();
        let found = described(labelled(&labels), &rows, &cliques(&pairs), None).unwrap();
        for (k, sign) in [(0, 1.0), (1, -1.0)] {
            let (columns, contrasts): (Vec<usize>, Vec<f64>) =
                found.levels[0].clusters[k].columns.iter().copied().unzip();
            assert_eq!(columns, listed, "{size} points, {shifts:?}");
            assert_close(&contrasts, listed.iter().map(|&j| sign * shifts[j] / (shifts[j] / 2.0).hypot(1.0)));
        }
    };
    // Among 400 points chance gives 0.30, so the bound is half a deviation.
    check(200, [0.5, 0.55, -1.5, 0.0], &[2, 1]);
    check(200, [3.0, 0.6, -1.5, 1.0], &[0, 2, 3]);
    // Among 16 it gives 1.52.
    check(8, [2.5, 2.2, -1.5, 1.0], &[0]);
}

#[test]
fn cohesion_is_the_overlap_with_the_clusters_that_the_graph_gives() {
    // However it is reweighted, this graph splits into its two cliques. The labels misplace the fifth point.
    let graph = cliques(&[0, 0, 0, 0, 1, 1, 1, 1]);
    let found = described(labelled(&[0, 0, 0, 0, 0, 1, 1, 1]), &anywhere(8, 2, 1), &graph, None).unwrap();
    let (split, overlaps) = (&found.levels[0], [4.0 * 4.0 / 5.0 + 1.0 / 8.0, 3.0 * 3.0 / 4.0]);
    assert_close(&[split.clusters[0].cohesion, split.clusters[1].cohesion], [overlaps[0] / 5.0, overlaps[1] / 3.0]);
    // A resample leaves one point out. The adjusted Rand index with the cliques is 1 if that is the fifth, and else below a half.
    assert!((0.35..0.9).contains(&split.stability.unwrap()));
    let right = described(labelled(&[0, 0, 0, 0, 1, 1, 1, 1]), &anywhere(8, 2, 1), &graph, None).unwrap();
    assert_eq!(right.levels[0].stability, Some(1.0));
}

#[test]
fn a_cluster_keeps_its_id_from_level_to_level() {
    let found = three_levels();
    let [coarse, answer, fine] = &found.levels[..] else { panic!("there are three levels") };
    assert_eq!((found.answer, &answer.labels[..]), (1, &ANSWER[..]));
    assert_eq!(coarse.labels, [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2]);
    assert_eq!(fine.labels, [0, 0, 0, 3, 3, 1, 1, 1, 2, 2, 2, 2]);
    let parents = |clusters: &[Cluster]| clusters.iter().map(|own| (own.id, own.parent)).collect::<Vec<_>>();
    assert_eq!(parents(&coarse.clusters), [(1, None), (2, None)]);
    assert_eq!(parents(&answer.clusters), [(1, Some(1)), (2, Some(2)), (0, Some(1))]);
    assert_eq!(parents(&fine.clusters), [(2, Some(2)), (0, Some(0)), (1, Some(1)), (3, Some(1))]);

    // The result's confidence and dimensions belong to its answer alone.
    assert_eq!([coarse.stability, answer.stability, fine.stability], [0.6, 0.9, 0.3].map(Some));
    assert_eq!(answer.confidence, CONFIDENCE);
    assert_close(&fine.confidence, [1.0, 1.0, 1.0, 0.25, 0.25, 0.5, 0.5, 0.5, 1.0, 1.0, 1.0, 1.0]);
    assert_eq!(fine.runner_up[2..6], [None, Some(1), Some(1), Some(3)]);
    assert_eq!(fine.clusters.iter().map(|own| own.dimension).collect::<Vec<_>>(), [None; 4]);

    // From scikit-learn's adjusted_rand_score and normalized_mutual_info_score.
    assert_close(&coarse.scores.unwrap(), [0.75, 0.5512239347234814, 0.7426931039502301]);
    assert_close(&fine.scores.unwrap(), [10.0 / 12.0, 0.7552533992583437, 0.8848624133519585]);
}

#[test]
fn a_result_of_other_data_is_refused() {
    for (labels, graph) in [(&ANSWER[1..], &ANSWER[..]), (&ANSWER[..], &ANSWER[1..])] {
        let error = described(labelled(labels), &anywhere(12, 2, 1), &cliques(graph), None).unwrap_err();
        assert_eq!(error.code, "bad-option");
    }
}

#[test]
fn the_tables_hold_the_description_and_names_stay_text() {
    let (found, mut names) = (three_levels(), Names::default());
    (names.points, names.columns) = (vec!["=1+1".into()], vec!["height".into()]);
    names.clusters = vec!["@a,\"b".into(), String::new()];
    assert_eq!(
        found.clusters_csv(1, &names).lines().collect::<Vec<_>>(),
        [
            "cluster,name,size,dimension,cohesion,typical,doubtful,set_apart_by",
            r#"B,B,5,4,1.00,"8, 7, 6","4, 5",height (+2.0)"#,
            r#"C,C,4,,1.00,"9, 10","12, 11",column 2 (-2.1)"#,
            r#"A,"'@a,""b",3,1,1.00,"'=1+1, 3",2,"#,
        ]
    );
    let places: Vec<_> = (0..12).map(|i| [f64::from(i) / 11.0, 0.5]).collect();
    let text = found.points_csv(1, &names, &places);
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(
        [lines[0], lines[1], lines[4], lines[12]],
        [
            "point,cluster,cluster_name,confidence,outlier,level_2,level_3,level_4,map_x,map_y",
            r#"'=1+1,A,"'@a,""b",0.900,no,B,A,A,0.00000,0.50000"#,
            "4,B,B,0.610,no,B,B,D,0.27273,0.50000",
            "12,C,C,0.124,yes,C,C,C,1.00000,0.50000",
        ]
    );
    assert_eq!(lines.len(), 13);
    assert_eq!([0, 25, 26, 701, 702].map(letters), ["A", "Z", "AA", "ZZ", "AAA"]);
}

#[test]
fn the_map_keeps_subspaces_together_however_its_rounds_are_divided() {
    let (rows, truth) = draw(&Model { subspaces: 5, density: 12.0, ..Model::default() });
    let (_, graph, _) = explored(&rows, with_clusters(5, raw(Method::Reweighted, 0.2)));
    let (map, mut places) = (Map::new(&graph, 1), Vec::new());
    [0..7, 7..100, 100..1000].into_iter().for_each(|rounds| map.advance(&mut places, rounds));
    let places = Map::framed(&places);
    assert_eq!((places.len(), &places), (240, &map.settled()));
    assert_ne!(Map::new(&graph, 2).settled(), places);
    let mut spacing = 0.0;
    for (i, [x, y]) in places.iter().enumerate() {
        let distance = |&j: &usize| (x - places[j][0]).hypot(y - places[j][1]);
        let nearest = (0..240).filter(|&j| j != i).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        assert_eq!(truth[nearest], truth[i]);
        spacing += distance(&nearest) / 240.0;
    }
    // Attraction alone would pass the test above, by drawing each subspace as one dot.
    assert!(spacing > 0.003, "{spacing}");
}

#[test]
fn the_frame_centres_the_map_and_keeps_its_shape() {
    assert_eq!(Map::framed(&[[1.0, 10.0], [5.0, 12.0], [2.0, 11.0]]), [[0.0, 0.25], [1.0, 0.75], [0.25, 0.5]]);
    assert_eq!(Map::framed(&[[3.0, -2.0]; 2]), [[0.5, 0.5]; 2]);
}

#[test]
fn the_map_adds_links_to_the_nearest_points_within_two_edges() {
    // On the path 0–1–2–3, point 3 is the nearest to point 0, but three edges away.
    let graph = Graph::from_triplets(4, (0..3).map(|i| (i, i + 1, 1.0)));
    let links = links(&graph, &Points::from_rows(&[[0.0], [10.0], [1.0], [0.5]]).unwrap().into());
    let (ends, weights): (Vec<usize>, Vec<f64>) =
        links.iter().filter(|link| link.0 == 0).map(|link| (link.1, link.2)).unzip();
    assert_eq!(ends, [1, 2, 1]);
    // After the edge come the weights 1 and 1/√2, scaled to the length 0.3.
    assert_close(&weights, [1.0, 0.3 * (2.0f64 / 3.0).sqrt(), 0.3 * (1.0f64 / 3.0).sqrt()]);
}

#[test]
fn the_map_orders_a_piece_by_distance_and_never_joins_two() {
    // Points on a line, where the graph links all of the same parity alike.
    let rows: Vec<_> = (0..32).map(|i| vec![f64::from(i), 1.0]).collect();
    let pairs = (0..32).flat_map(|i| (i % 2..32).step_by(2).filter(move |&j| j != i).map(move |j| (i, j, 1.0)));
    let links = links(&Graph::from_triplets(32, pairs), &Points::from_rows(&rows).unwrap().into());
    assert_eq!(links.len(), 32 * (15 + 10), "each point has its 15 edges, and links to the ten nearest");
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
        let without_edges = with_clusters(2, Options { normalize: true, ..raw(Method::L1, 0.5) });
        let split = explored(&rows, without_edges.clone()).2.levels.remove(0);
        assert_eq!((split.confidence, split.runner_up), (vec![0.0; rows.len()], vec![None; rows.len()]));

        for options in [Options::default(), raw(Method::Reweighted, 0.1), without_edges] {
            let (result, graph, found) = explored(&rows, options);
            assert_eq!(found.levels[found.answer].labels, result.labels);
            let links = links(&graph, &Points::from_rows(&rows).unwrap().into());
            let places = Map::new(&Graph::from_triplets(rows.len(), links.into_iter()), 1).settled();
            assert_eq!(places.iter().filter(|place| place.iter().all(|x| (0.0..=1.0).contains(x))).count(), rows.len());
            for split in &found.levels {
                let all = split.clusters.iter().map(|own| own.cohesion).chain(split.confidence.iter().copied());
                assert!(all.into_iter().all(|share| (0.0..=1.0 + 1e-9).contains(&share)));
                assert_eq!(split.clusters.iter().map(|own| own.size).sum::<usize>(), rows.len());
            }
        }
    }
}

#[test]
fn a_cluster_has_the_words_and_the_classes_that_are_in_excess_there() {
    let groups: Vec<usize> = (0..60).map(|i| i / 20).collect();
    let rows: Vec<_> = groups.iter().map(|&k| vec![1.0, k as f64]).collect();
    let found = described(labelled(&groups), &rows, &cliques(&groups), None).unwrap();
    let texts = ["My bank lost the cards, lost card", "Is the bank's exchange rate fair?", "银行密码 bank"];
    let each = |value: &dyn Fn(usize) -> String| (0..60).map(value).collect::<Vec<_>>();
    let others = json!([
        { "name": "city", "kind": "classes", "values": each(&|i| if i < 16 { "Oslo" } else { ["Rome", "Lima"][i % 2] }.into()) },
        { "name": "age", "kind": "numbers", "values": each(&|i| (i % 5 + if i < 40 { 20 } else { 60 }).to_string()) },
        { "name": "coin", "kind": "classes", "values": each(&|i| (i % 2).to_string()) },
    ]);
    let names = json!({ "points": each(&|i| format!("{} {i}", texts[i / 20])), "columns": [], "clusters": [], "others": others });
    let traits = found.traits(0, &serde_json::from_value(names).unwrap());
    assert_eq!(traits[0].words, ["lost", "cards"]);
    assert_eq!(traits[1].words, ["exchange", "rate", "fair"]);
    assert_eq!(traits[2].words, ["银行", "行密", "密码"]);
    assert_eq!(traits[0].rich_in[0], "city: Oslo, 80%");
    assert_eq!(traits[2].rich_in, ["high age"]);
    assert!(traits.iter().flat_map(|own| &own.rich_in).all(|phrase| !phrase.contains("coin")));
}

#[test]
fn edited_labels_change_only_the_clusters_that_they_touch() {
    let found = three_levels();
    let mut labels: Vec<Vec<usize>> = found.levels.iter().map(|level| level.labels.clone()).collect();
    (labels[1][2], labels[1][3]) = (NO_LABEL, 0);
    let rows = ANSWER.map(|k| vec![f64::from(k == 1), -f64::from(k == 2)]);
    let (points, graph) = (Matrix::from(Points::from_rows(&rows).unwrap()), cliques(&ANSWER));
    let labels: Vec<&[usize]> = labels.iter().map(Vec::as_slice).collect();
    let edited = found.edited(&labels, &[], &points, &graph, Some(&ANSWER)).unwrap();
    let mut clusters: Vec<_> = edited.levels[1].clusters.iter().map(|own| (own.id, own.size, own.edited)).collect();
    clusters.sort_unstable();
    assert_eq!(clusters, [(0, 3, true), (1, 4, true), (2, 4, false)]);
    assert_eq!(edited.levels[1].confidence[8..], CONFIDENCE[8..]);
    // The moved point has no link to its new cluster.
    assert_eq!(edited.levels[1].confidence[3], 0.0);
    assert_eq!(edited.levels[0].labels, found.levels[0].labels);
    assert_eq!(found.edited(&labels[1..], &[], &points, &graph, None).err().unwrap().code, "bad-option");
}

#[test]
fn an_added_point_lands_by_its_nearest_and_moves_no_other() {
    let before: Vec<[f64; 2]> = (0..100).map(|i| [f64::from(i % 10) / 9.0, f64::from(i / 10) / 9.0]).collect();
    let mut places = before.clone();
    Map::add(&mut places, &[&[22, 23, 99]]);
    assert_eq!(places[..100], before[..]);
    assert!((places[100][0] - before[22][0]).hypot(places[100][1] - before[22][1]) < 1.0 / 9.0);
}
