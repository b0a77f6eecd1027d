//! The search on the sample: subspaces, groups or no clusters, and the best split of that kind.

use super::candidate::Candidate;
use super::constants::CONSTANTS;
use super::contest::{Contest, odds};
use super::graphs::Graphs;
use super::mixture::refined;
use super::neighbours::Links;
use super::proposal::{Family, Judged, Proposal, levels, winner};
use super::report::Verdict;
use super::rule::{Groups, Subspaces, chance};
use super::scouts::Scouts;
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::rounds::Rounds;
use crate::spectral::tree::Tree;
use std::sync::Arc;

/// What won on the sample.
pub(super) struct Cut {
    pub(super) verdict: Verdict,
    /// The answer is the first.
    pub(super) levels: Vec<Judged>,
    /// The proposals among which it was chosen.
    pub(super) rivals: Vec<Judged>,
    /// The answer's graph.
    pub(super) links: Links,
    /// The answer before it was refined, if it was.
    pub(super) unrefined: Vec<usize>,
    /// The chance that the points lie on subspaces, if the answer is such a cut.
    pub(super) chance: f64,
}

/// Lets every family propose, and the rule choose. A number of clusters that is given has no say in the verdict. The odds of
/// subspaces are multiplied by their `favour`.
pub(super) async fn searched(rounds: &Rounds, graphs: &Arc<Graphs>, given: Option<usize>, favour: f64) -> Result<Cut> {
    let is_scouted = favour > 0.0 && graphs.distinct() >= CONSTANTS.least_cluster;
    let scouts = if is_scouted { Some(Scouts::new(rounds, graphs, given).await?) } else { None };
    if let Some(scouts) = &scouts
        && let Some(scout) = scouts.evident(rounds).await?
        && let Some(cut) = of_subspaces(rounds, graphs, scouts, scout, given).await?
    {
        return Ok(cut);
    }

    let contest = Contest::new(rounds, graphs, given).await?;
    let groups = contest.groups(rounds).await?;
    let kind = graphs.data.measures.kind;
    let pool = |given: Option<usize>| groups.iter().filter(move |own| own.suits(given));
    let judged: Vec<Judged> = pool(None).map(|own| own.judge(kind, None)).collect();
    let best = (!judged.is_empty()).then(|| pool(None).nth(winner(&judged))).flatten();

    let existence = best.map_or(0.0, |best| chance(contest.existence(&groups, &best.numbers).sum(0)));
    // A count that is given needs a split even of a mere cloud, and gets the likelier kind.
    let least_odds = if given.is_some() && existence < 0.5 { existence } else { 1.0 };

    if let Some((scouts, best)) = scouts.as_ref().zip(best)
        && let Some((odds, scout)) = odds(&contest.duels(rounds, scouts, best).await?)
        && (favour * odds > least_odds || graphs.are_tracks)
    {
        let verdict = if favour * odds > 1.0 || graphs.are_tracks { Verdict::Subspaces } else { Verdict::None };
        let mut cut = of_subspaces(rounds, graphs, scouts, &scouts.cuts[scout], given)
            .await?
            .unwrap_or_else(|| of_groups(&contest, pool(given).map(|own| own.judge(kind, given)).collect(), &judged));
        let groups = best.judge(kind, None);
        let is_new = cut.levels.iter().all(|level| level.entry.clusters != groups.entry.clusters);
        cut.levels.extend(is_new.then_some(groups));
        return Ok(Cut { verdict, chance: chance(libm::log(odds)), ..cut });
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

/// The best cut into subspaces that a `scout` leads to, if there is one with the `given` number of clusters.
async fn of_subspaces(
    rounds: &Rounds,
    graphs: &Arc<Graphs>,
    scouts: &Scouts,
    scout: &Proposal<Subspaces>,
    given: Option<usize>,
) -> Result<Option<Cut>> {
    let [_, cuts] = scouts.followed(rounds, scout).await?;
    let rivals: Vec<Judged> = cuts.iter().filter(|own| own.suits(given)).map(|own| own.judge()).collect();
    if rivals.is_empty() {
        return Ok(None);
    }
    let mut answer = rivals[winner(&rivals)].clone();
    let graph = answer.graph;
    let unrefined = answer.labels.clone();
    let start = unrefined.clone();
    let refine =
        move |graphs: &Graphs, _| Ok((refined(graphs.lines()?.ground(), start.clone())?, graphs.links(graph)?));
    let links;
    (answer.labels, links) = rounds.share(1, 1.0, graphs, refine).await?.swap_remove(0);
    let levels = levels(answer, &cuts.iter().map(|own| own.judge()).collect::<Vec<_>>());
    Ok(Some(Cut { verdict: Verdict::Subspaces, levels, rivals, links, unrefined, chance: 1.0 }))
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
    Cut { verdict: Verdict::Groups, unrefined: Vec::new(), levels: levels(answer, others), rivals, links, chance: 0.0 }
}

/// The bodies that the graph of local motions shows.
pub(super) fn of_motions(tree: &Tree, links: Links, given: Option<usize>) -> Cut {
    let found = tree.count_at(CONSTANTS.motion_resolution);
    let level = |count: usize| {
        let labels = tree.cut(count);
        let trust = CONSTANTS.clean_cut / (CONSTANTS.clean_cut + tree.graph.conductance(&labels));
        plain(Candidate::Motions, labels, trust)
    };
    let others: Vec<Judged> = (2..=(found + 2).min(links.len())).map(level).collect();
    let answer = level(given.unwrap_or(found));
    let verdict = if cluster_count(&answer.labels) > 1 { Verdict::Groups } else { Verdict::None };
    Cut { verdict, rivals: Vec::new(), levels: levels(answer, &others), links, unrefined: Vec::new(), chance: 0.0 }
}
