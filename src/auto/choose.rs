//! Chooses among the rival graphs and their cuts, and refines the winner.

use super::answer::Cut;
use super::constants::CONSTANTS;
use super::graphs::{Candidate, Graphs};
use super::mixture::{Ground, refined};
use super::neighbours::Links;
use super::report::{Counted, Tried, Verdict};
use super::score::{Scored, proposal, ranking};
use super::stability::restricted;
use super::{count, signs, valley};
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::linalg::first_largest;
use crate::base::matrix::picked;
use crate::rounds::Rounds;
use crate::spectral::tree::Tree;
use std::sync::Arc;

pub(super) struct Rivals {
    pub(super) graphs: Arc<Graphs>,
    /// The number of clusters, if the user gave it.
    pub(super) given: Option<usize>,
    /// Which graph `links` is.
    pub(super) graph: Candidate,
    pub(super) views: Vec<Links>,
    pub(super) ridges: Vec<Links>,
    /// The nearest-neighbour graph, which is the mean of the views, and its hierarchy.
    pub(super) links: Links,
    pub(super) nearest: Tree,
    /// The hierarchy of the distance views alone, against which the ridge graphs are held.
    pub(super) distances: Tree,
    /// The coordinates in which clusters must show a valley, if conductance is not to be trusted.
    pub(super) valleys_in: Option<Points>,
}

impl Rivals {
    /// The best cut of a subspace graph, if the points lie on subspaces.
    pub(super) async fn subspaces(self: &Arc<Self>, rounds: &Rounds) -> Result<Option<Cut>> {
        let signs = rounds.share(1 + self.ridges.len(), 0.55, self, |Self { graphs, ridges, distances, .. }, part| {
            let Some(ridge) = ridges.get(part) else { return signs::in_the_points(graphs, distances) };
            Ok((signs::beats_distances(graphs, distances, ridge)?, None))
        });
        let (signs, flats): (Vec<bool>, Vec<Option<usize>>) = signs.await?.into_iter().unzip();
        if !signs.contains(&true) || self.graphs.data.sample < 2 * CONSTANTS.least_cluster {
            return Ok(None);
        }

        // Each graph proposes a number of clusters, and the best score decides. A number that was given plays no part
        // yet, so that it cannot change the verdict.
        let mut all = self.graphs.candidates(flats[self.ridges.len()]);
        let proposals = self.cuts(rounds, &all, None, 0.7).await?;
        let ranked = ranking(&proposals);
        let labels = proposals[ranked[0]].labels.clone();
        if !rounds.share(1, 0.72, &self.graphs, move |graphs, _| signs::are_subspaces(graphs, &labels)).await?[0] {
            return Ok(None);
        }

        // Only if another number was given are the graphs cut again, since one that is forced may make up a cluster.
        let compared = if self.given.is_some() { &[] } else { &ranked[..] };
        let counts = compared.iter().map(|&k| Counted::from(proposals[k].entry(all[k].name()))).collect();
        let mut leaders: Vec<Candidate> = compared.iter().take(3).map(|&k| all[k]).collect();
        let mut cuts = proposals;
        if let Some(given) = self.given.filter(|&given| given != cuts[ranked[0]].clusters()) {
            all.retain(|&graph| self.graphs.most_subspaces(graph) >= given);
            cuts = self.cuts(rounds, &all, self.given, 0.8).await?;
        }

        // The best cut is refined.
        let ranked = ranking(&cuts);
        let (winner, graph, start) = (ranked[0], all[ranked[0]], cuts[ranked[0]].labels.clone());
        leaders.extend(self.given.map(|_| graph));
        let refine = move |graphs: &Graphs, _| Ok((refined(graphs.ground()?, start.clone())?, graphs.links(graph)?));
        let (labels, links) = rounds.share(1, 0.85, &self.graphs, refine).await?.swap_remove(0);

        let attempts = ranked.iter().filter(|&&k| cuts[k].clusters() == cuts[winner].clusters());
        Ok(Some(Cut {
            verdict: Verdict::Subspaces,
            candidates: all.iter().zip(&cuts).map(|(&graph, cut)| (graph, cut.entry(graph.name()))).collect(),
            attempts: attempts.take(3).map(|&k| cuts[k].labels.clone()).collect(),
            unrefined: cuts[winner].labels.clone(),
            winner,
            leaders,
            counts,
            links,
            labels,
        }))
    }

    /// Each graph's cut into so many clusters, or into as many as it proposes.
    async fn cuts(&self, rounds: &Rounds, all: &[Candidate], count: Option<usize>, share: f64) -> Result<Vec<Scored>> {
        let all = all.to_vec();
        let cuts = rounds.share(all.len(), share, &self.graphs, move |graphs, k| {
            scored(graphs, all[k], &graphs.links(all[k])?, graphs.ground()?, count)
        });
        cuts.await
    }

    /// The cut of the nearest-neighbour graph.
    pub(super) async fn groups(self: &Arc<Self>, rounds: &Rounds) -> Result<Cut> {
        let found = self.counted(&self.nearest, &(0..self.links.len()).collect::<Vec<_>>());
        let verdict = if cluster_count(&found) > 1 { Verdict::Groups } else { Verdict::None };
        let clusters = self.given.unwrap_or(cluster_count(&found));

        // Each view is cut alone, and those cuts refine the graph. Clusters that were merged across valleys are no level
        // of the hierarchy, so they stay as they are.
        let cut = move |own: &Self, k: usize| Ok(Tree::of_rows(&own.graphs.nearest(&own.views[k..=k])).cut(clusters));
        let attempts = rounds.share(self.views.len(), 0.8, self, cut).await?;
        let (unrefined, refined) = match self.valleys_in.is_some() && clusters == cluster_count(&found) {
            true => (found.clone(), found),
            false => (self.nearest.cut(clusters), consensus(self.links.clone(), &attempts).cut(clusters)),
        };
        // A single view can miss small clusters, and then splits a large one. That must not spoil a clean cut.
        let is_spoilt = self.nearest.conductance(&refined) > 2.0 * self.nearest.conductance(&unrefined);
        let labels = if is_spoilt { unrefined.clone() } else { refined };

        let scores = count::scores(&self.nearest);
        let own = scores.iter().find(|count| count.clusters == clusters).cloned();
        let (gap, score) = own.as_ref().map_or((0.0, 0.0), |count| (count.gap, count.score));
        let tried = Tried { name: self.graph.name(), clusters, gap, likelihood: 0.0, margin: 0.0, score };
        let counts = count::others(scores, clusters).into_iter().chain(own).filter(|_| self.given.is_none());
        let counts = counts.map(|count| Counted { name: self.graph.name(), ..count }).collect();
        let (candidates, links) = (vec![(self.graph, tried)], self.links.clone());
        Ok(Cut { verdict, candidates, winner: 0, leaders: Vec::new(), counts, links, labels, unrefined, attempts })
    }

    /// The groups that the hierarchy of some of the sample's points shows, if no number is given.
    fn counted(&self, tree: &Tree, points: &[usize]) -> Vec<usize> {
        if self.graph == Candidate::Motions {
            return tree.cut(tree.count_at(CONSTANTS.motion_resolution));
        }
        let best = count::best(&count::scores(tree));
        let labels = match &self.valleys_in {
            Some(coordinates) => valley::merged(tree, &coordinates.select(points), best),
            None => tree.cut(best),
        };
        if cluster_count(&labels) == 1 { self.copies_as_clusters(tree, points).unwrap_or(labels) } else { labels }
    }

    /// If the distinct points show no clusters, and most rows are copies of them, then the sets of copies are the clusters.
    /// Exact copies also come from rounding. They count only if there are too few distinct ones to fill a grid.
    fn copies_as_clusters(&self, tree: &Tree, points: &[usize]) -> Option<Vec<usize>> {
        let (data, mut sizes) = (&self.graphs.data, vec![0; self.graphs.data.order.len()]);
        data.places.iter().for_each(|&place| sizes[place] += 1);
        let sizes = picked(&sizes, points);
        let is_set = |k: usize| sizes[k] >= CONSTANTS.least_cluster;
        let in_sets: usize = (0..sizes.len()).filter(|&k| is_set(k)).map(|k| sizes[k]).sum();
        let set_of = |k: usize| {
            let links = tree.graph.neighbours(k).iter().filter(|link| is_set(link.0));
            let strongest = links.clone().nth(first_largest(links.map(|link| link.1))).map(|link| link.0);
            if is_set(k) {
                k
            } else {
                strongest.unwrap_or_else(|| first_largest(sizes.iter().map(|&size| size as f64)))
            }
        };
        let is_no_grid = data.has_near_copies || sizes.len() <= data.points.dimension() + 1;
        (is_no_grid && 2 * in_sets > sizes.iter().sum()).then(|| by_first_appearance((0..sizes.len()).map(set_of)))
    }

    /// The answer for a resample, with the number of clusters chosen again unless it was given. `tree` is the hierarchy
    /// of the winning graph on the points that are `kept`.
    pub(super) fn again(&self, cut: &Cut, tree: &Tree, kept: &[usize]) -> Result<Vec<usize>> {
        if cut.verdict != Verdict::Subspaces {
            return Ok(self.given.map_or_else(|| self.counted(tree, kept), |clusters| tree.cut(clusters)));
        }
        let ground = Ground::new(self.graphs.ground()?.points.select(kept));
        let of_graph = |&graph: &Candidate| {
            scored(&self.graphs, graph, &restricted(&self.graphs.links(graph)?, kept), &ground, self.given)
        };
        let mut cuts = cut.leaders.iter().map(of_graph).collect::<Result<Vec<_>>>()?;
        refined(&ground, cuts.swap_remove(ranking(&cuts)[0]).labels)
    }
}

fn scored(graphs: &Graphs, graph: Candidate, links: &Links, ground: &Ground, count: Option<usize>) -> Result<Scored> {
    let tree = Tree::of_rows(links);
    let clusters = count.map_or_else(|| proposal(graphs, graph, &tree), Ok)?;
    Scored::cut(ground, &tree, clusters.min(links.len()))
}

/// Refines a graph: each link is weakened as often as other cuts sever it.
fn consensus(mut links: Links, attempts: &[Vec<usize>]) -> Tree {
    for (i, row) in links.iter_mut().enumerate() {
        for (j, weight) in row {
            let kept = attempts.iter().filter(|labels| labels[i] == labels[*j]).count() as f64 / attempts.len() as f64;
            *weight *= kept * kept + 0.02;
        }
    }
    Tree::of_rows(&links)
}
