//! The answer for groups that are not subspaces: a cut of the graph of nearness.

use super::answer::{Answer, Blueprint};
use super::data::Data;
use super::levels::{self, FLAT, MOST_LEVELS, STABLE, Shaken, gap, loyalty};
use super::nearness::{NAME, blend, bridged};
use super::report::{Counted, Explanation, Level, Structure, Tried, Verdict};
use super::subspaces;
use crate::base::labels::members;
use crate::base::linalg::{first_largest, quantile};
use crate::base::sparse::Sparse;
use crate::graph::Graph;
use crate::spectral::tree::Tree;
use libm::log;

/// Modularity's resolution for groups that do not touch. Where they do, chance explains less, and their leak is added.
const RESOLUTION: f64 = 0.4;
/// What a count's log gap loses for each unit of log distance from that resolution.
const PULL: f64 = 0.5;
/// In at most this many directions, a count must be this stable. Stabilities within the last number are alike.
const FEW: usize = 3;
const FIRM: f64 = 0.85;
const ALIKE: f64 = 0.02;
/// Votes are gathered from this many steps away.
const STEPS: usize = 3;

/// Small clusters of near points, whatever the data's own clusters are.
pub(super) fn patches(tree: &Tree) -> Vec<usize> {
    tree.cut(tree.count_at(RESOLUTION))
}

/// The numbers of clusters that make the levels, in ascending order, and the answer's.
/// The points fill so many `directions`.
pub(super) fn compare(tree: &Tree, given: Option<usize>, directions: usize) -> (Vec<Counted>, usize) {
    let usual = log(RESOLUTION + tree.leak(&tree.cut(tree.count_at(1.0))) + FLAT);
    // How long a count lasts in the tree, and how near to the usual resolution.
    let score = |count: usize| {
        let [from, to] = [count, count + 1].map(|count| log(tree.resolution(count) + FLAT));
        gap(tree, count) - PULL * (from - usual).max(usual - to).max(0.0)
    };
    let answer = given.unwrap_or_else(|| {
        let best = 2 + first_largest((2..=tree.graph.size() / 3).map(score));
        if directions <= FEW { steadiest(tree, best) } else { best }
    });
    let counted = |clusters: usize| Counted {
        clusters,
        name: NAME.into(),
        gap: gap(tree, clusters),
        likelihood: 0.0,
        score: score(clusters),
    };
    (levels::counts(tree, answer).into_iter().map(counted).collect(), answer)
}

/// Any cut of a line or a sheet is cheap, so there the resolution splits what is whole, but never twice alike.
fn steadiest(tree: &Tree, count: usize) -> usize {
    let shaken = Shaken::new(tree);
    let stability = |count: usize| shaken.level(tree.cut(count)).stability;
    if stability(count) >= FIRM {
        return count;
    }
    let coarser: Vec<f64> = (2..=count).map(stability).collect();
    let best = coarser[first_largest(coarser.iter().copied())];
    coarser.iter().rposition(|&stability| stability >= STABLE.max(best - ALIKE)).map_or(count, |place| place + 2)
}

/// `counts` were compared on `sample` points.
pub(super) fn answer(
    data: &Data,
    lists: &[Vec<Sparse>],
    (mut counts, found): (Vec<Counted>, usize),
    sample: usize,
    given: Option<usize>,
) -> Answer {
    let rows = blend(lists);
    let joined = bridged(rows.clone(), data, &data.order);
    let (tree, clusters) = (Tree::of_rows(&joined), given.unwrap_or(found));
    let shaken = Shaken::new(&tree);
    let others = shaken.cuts(clusters);
    let by_scaling: Vec<Vec<usize>> =
        lists.iter().map(|list| Tree::of_rows(&bridged(list.clone(), data, &data.order)).cut(clusters)).collect();
    let labels = consensus(&joined, &[&others[..], &by_scaling, &[tree.cut(clusters)]].concat()).cut(clusters);
    let confidence = confidence(&tree.graph, &labels, [&others, &by_scaling]);
    let mut chosen = vec![false; rows.len()];
    rows.iter().flatten().for_each(|entry| chosen[entry.0] = true);
    let in_input = |members: Vec<usize>| members.into_iter().map(|i| data.order[i]).collect();
    let noise = subspaces::scatter(&data.points, &members(&labels).into_iter().map(in_input).collect::<Vec<_>>());
    let outliers = (0..rows.len()).filter(|&i| !chosen[i]).collect();

    let others_counts = counts.iter().map(|count| count.clusters).filter(|&count| count != clusters);
    let mut levels: Vec<Level> =
        others_counts.take(MOST_LEVELS - 1).map(|count| shaken.level(tree.cut(count))).collect();
    let level = levels.partition_point(|level| level.clusters < clusters);
    levels.insert(level, Level::new(&others, labels));
    let gap = gap(&tree, clusters);
    let mut reason = "The points form groups, and no graph of subspaces split them more cleanly.".to_string();
    match given {
        Some(_) => counts.clear(),
        None => reason += &format!(" Of the levels, {clusters} clusters last longest near the usual resolution."),
    }
    let candidates = vec![Tried { name: NAME.into(), clusters, gap, likelihood: 0.0, margin: 0.0, score: gap }];
    Answer {
        verdict: Verdict::Groups,
        levels,
        level,
        rows,
        blueprints: vec![Blueprint::NEARNESS],
        explanation: Explanation {
            counts,
            candidates,
            chosen: 0,
            reason,
            sample,
            moved: Vec::new(),
            sigma: None,
            epsilon: None,
        },
        structure: Structure { subspaces: Vec::new(), noise, confidence, outliers },
        warnings: Vec::new(),
    }
}

/// The graph with each edge weakened as often as the attempts cut it, which evens out their luck.
fn consensus(rows: &[Sparse], attempts: &[Vec<usize>]) -> Tree {
    let edge = |i: usize, (j, weight): (usize, f64)| {
        let kept = attempts.iter().filter(|labels| labels[i] == labels[j]).count() as f64 / attempts.len() as f64;
        (j, weight * (kept * kept + 0.02))
    };
    let row = |(i, row): (usize, &Sparse)| row.iter().map(|&entry| edge(i, entry)).collect();
    Tree::of_rows(&rows.iter().enumerate().map(row).collect::<Vec<_>>())
}

/// The geometric mean of four signs that a point is placed well: a short random walk from it stays in its cluster,
/// it keeps its company in either kind of other attempt, and other points choose it.
fn confidence(graph: &Graph, labels: &[usize], attempts: [&[Vec<usize>]; 2]) -> Vec<f64> {
    let (mut stays, degrees) = (vec![1.0; labels.len()], graph.degrees());
    for _ in 0..STEPS {
        let step = |i: usize| {
            let inside = graph.neighbours(i).iter().filter(|edge| labels[edge.0] == labels[i]);
            inside.map(|&(j, weight)| weight / degrees[i] * stays[j]).sum::<f64>() + 0.0
        };
        stays = (0..labels.len()).map(step).collect();
    }
    let [shaken, scaled] = attempts.map(|others| loyalty(labels, others));
    let popular = quantile(degrees.iter().copied(), 0.9).max(f64::MIN_POSITIVE);
    let product = |i: usize| stays[i] * shaken[i] * scaled[i] * (degrees[i] / popular).min(1.0).sqrt();
    (0..labels.len()).map(|i| product(i).min(1.0).sqrt().sqrt()).collect()
}
