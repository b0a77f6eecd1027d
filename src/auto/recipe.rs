//! The recipe of `auto`, from top to bottom, for points that `data.rs` has prepared.

use super::answer::{Chosen, Cut};
use super::constants::CONSTANTS;
use super::contest::{Contest, odds};
use super::crowd::crowd;
use super::graphs::{Candidate, Graphs};
use super::mixture::refined;
use super::proposal::{Family, Judged, Proposal, levels, winner};
use super::report::Verdict;
use super::rigid;
use super::rule::{Groups, chance};
use crate::Matrix;
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::matrix::all;
use crate::prepare::Scattering;
use crate::rounds::Rounds;
use crate::spectral::tree::Tree;
use std::sync::Arc;

pub(crate) async fn recipe(rounds: Rounds, mut graphs: Arc<Graphs>, given: Option<usize>) -> Result<Chosen> {
    let scattering = Scattering::of(&graphs.data.points);
    // Roughly how long each step takes, beside the search.
    let (first, end) = (graphs.data.sample, graphs.data.order.len());
    let scattered = 2.0 * f64::from(scattering.is_some());
    let steps = [1.0, scattered, f64::from(first < end) * (1.0 + end as f64 / 3e4)];
    let done = |step: usize| 0.97 * steps[..step].iter().sum::<f64>() / steps.iter().sum::<f64>();
    let [search, scatter, placing] = [0, 1, 2].map(|step| rounds.stage(done(step)..done(step + 1)));

    let mut cut = searched(&search, &graphs, given, true).await?;

    // Lighting puts the images of one thing on a subspace of their pixels. Other images are compared by their features.
    if let Some(scattering) = scattering.filter(|_| cut.verdict != Verdict::Subspaces) {
        graphs = Arc::new(with_features(&scatter, &graphs, scattering).await?);
        cut = searched(&scatter.stage(0.4..1.0), &graphs, given, false).await?;
    }

    // Short tracks fit almost any subspace. So if tracks have gaps, a cut stands only if their local motions bear it out.
    if let Some(gaps) = graphs.gaps.as_ref().filter(|_| graphs.are_tracks) {
        let links = scatter.share(1, 1.0, &graphs, |graphs, _| graphs.links(Candidate::Motions)).await?.swap_remove(0);
        let tree = Tree::of_rows(&links);
        if cut.verdict != Verdict::Subspaces || tree.conductance(&cut.levels[0].labels) > CONSTANTS.clean_cut {
            cut = of_motions(&tree, links, given);
        }
        let tracks = gaps.dense(&graphs.data.order[..first]);
        cut.levels[0].labels = rigid::refined(&tracks, cut.levels[0].labels.clone())?;
    }

    let mut chosen = Chosen { graphs, cut, crowd: None };
    if first < end {
        chosen.crowd = Some(crowd(&placing, &chosen, given.is_some()).await?);
    }
    Ok(chosen)
}

pub(super) async fn with_features(rounds: &Rounds, graphs: &Arc<Graphs>, scattering: Scattering) -> Result<Graphs> {
    let blocks: Vec<Vec<usize>> = all(graphs.data.sample).chunks(128).map(<[usize]>::to_vec).collect();
    let features = rounds.share(blocks.len(), 0.4, graphs, move |graphs, k| {
        Ok(scattering.features(&graphs.data.points.dense(&blocks[k])))
    });
    let points = Matrix::single(features.await?.concat(), Scattering::FEATURES)?;
    Ok(Graphs::of(graphs.data.scattered(scattering, points)))
}

/// Lets every family propose, and the rule choose. A number of clusters that is given has no say in the verdict.
pub(super) async fn searched(
    rounds: &Rounds,
    graphs: &Arc<Graphs>,
    given: Option<usize>,
    tries_subspaces: bool,
) -> Result<Cut> {
    let contest = Contest::new(rounds, graphs, given).await?;
    let groups = contest.groups(rounds).await?;
    let kind = graphs.data.measures.kind;
    let pool = |given: Option<usize>| groups.iter().filter(move |own| own.suits(given));
    let judged: Vec<Judged> = pool(None).map(|own| own.judge(kind, None)).collect();
    let best = (!judged.is_empty()).then(|| pool(None).nth(winner(&judged))).flatten();

    let existence = best.map_or(0.0, |best| chance(contest.existence(&groups, &best.numbers).sum(0)));
    // A count that is given needs a split even of a mere cloud, and gets the likelier kind.
    let least_odds = if given.is_some() && existence < 0.5 { existence } else { 1.0 };

    if let Some(best) = best.filter(|_| tries_subspaces)
        && let Some((odds, scout)) = odds(&contest.duel(rounds, best).await?)
        && (odds > least_odds || graphs.are_tracks)
    {
        let verdict = if odds > 1.0 || graphs.are_tracks { Verdict::Subspaces } else { Verdict::None };
        let [_, cuts] = contest.subspaces(rounds, scout).await?;
        let rivals: Vec<Judged> =
            cuts.iter().filter(|own| own.suits(given)).map(Proposal::<super::rule::Subspaces>::judge).collect();
        if !rivals.is_empty() {
            let mut answer = rivals[winner(&rivals)].clone();
            let (graph, start) = (answer.graph, answer.labels.clone());
            let refine =
                move |graphs: &Graphs, _| Ok((refined(graphs.lines()?.ground(), start.clone())?, graphs.links(graph)?));
            let (labels, links) = rounds.share(1, 1.0, graphs, refine).await?.swap_remove(0);
            let unrefined = std::mem::replace(&mut answer.labels, labels);
            let mut others = levels(answer, &cuts.iter().map(|own| own.judge()).collect::<Vec<_>>());
            others.extend(
                Some(best.judge(kind, None))
                    .filter(|own| others.iter().all(|level| level.entry.clusters != own.entry.clusters)),
            );
            return Ok(Cut { verdict, levels: others, rivals, links, unrefined });
        }
        return Ok(Cut {
            verdict,
            ..of_groups(&contest, pool(given).map(|own| own.judge(kind, given)).collect(), &judged)
        });
    }

    let exist = existence > 0.5;
    let rivals = pool(given).filter(|_| exist || given.is_some()).map(|own| own.judge(kind, given)).collect();
    let mut cut = of_groups(&contest, rivals, &judged);
    match (exist, graphs.data.heaps(&cut.links)) {
        (true, _) => {}
        (false, Some(_)) if given.is_some() => {}
        (false, Some(heaps)) => cut.levels = levels(plain(cut.levels[0].graph, heaps, 1.0), &judged),
        (false, None) => cut.verdict = Verdict::None,
    }
    Ok(cut)
}

/// Labels that no rule has judged.
fn plain(graph: Candidate, labels: Vec<usize>, trust: f64) -> Judged {
    let proposal = Proposal { family: Family::Modularity, graph, labels, is_asked: false, numbers: Groups::default() };
    proposal.judged(Vec::new(), trust, [0.0; 3])
}

/// The best of the `rivals`, or one cluster if there are none, with levels from the `others`.
fn of_groups(contest: &Contest, rivals: Vec<Judged>, others: &[Judged]) -> Cut {
    let graphs = &contest.graphs;
    let answer = match rivals.is_empty() {
        true => plain(graphs.views()[0].0, vec![0; graphs.data.sample], 1.0),
        false => rivals[winner(&rivals)].clone(),
    };
    let links = graphs.voted(answer.graph, &contest.ballots);
    Cut { verdict: Verdict::Groups, unrefined: Vec::new(), levels: levels(answer, others), rivals, links }
}

fn of_motions(tree: &Tree, links: super::neighbours::Links, given: Option<usize>) -> Cut {
    let found = tree.count_at(CONSTANTS.motion_resolution);
    let level = |count: usize| {
        let labels = tree.cut(count);
        let trust = CONSTANTS.clean_cut / (CONSTANTS.clean_cut + tree.conductance(&labels));
        plain(Candidate::Motions, labels, trust)
    };
    let others: Vec<Judged> = (2..=(found + 2).min(links.len())).map(level).collect();
    let answer = level(given.unwrap_or(found));
    let verdict = if cluster_count(&answer.labels) > 1 { Verdict::Groups } else { Verdict::None };
    Cut { verdict, rivals: Vec::new(), levels: levels(answer, &others), links, unrefined: Vec::new() }
}
