//! The points beyond the sample. They are placed by a model, and then have their say on the clusters.

use super::constants::CONSTANTS;
use super::data::Data;
use super::graphs::Graphs;
use super::measures::Kind;
use super::proposal::{Judged, levels, winner};
use super::report::Verdict;
use super::rule::Groups;
use super::search::{Cut, searched};
use super::spreading::{MOST_LINKED, cells, linked, spread};
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::{ascending, quantile};
use crate::base::matrix::{all, picked, some_of};
use crate::fitted::{BLOCK, Placed, Placer, Precision, Rehearsal};
use crate::graph::Graph;
use crate::rounds::Rounds;
use crate::solver::cosines_with;
use crate::{Points, Running};
use std::sync::Arc;

/// The sweeps of label spreading for the answer, and for a close rival.
const SWEEPS: usize = 8;
const TRIAL_SWEEPS: usize = 2;
/// Rivals are close if their scores are within this of the answer's. At most so many are tried on all points.
const CLOSE: f64 = 2.0;
const MOST_CLOSE: usize = 8;
/// A point that fits no cluster has company if its third neighbour among such points is at most this many times as far as
/// that of an exemplar usually is.
const COMPANY: f64 = 2.0;
/// A cluster that the sample missed has at least this many points.
const LEAST_NEW: usize = 20;

/// What became of the points.
pub(super) struct Crowd {
    pub(super) placer: Arc<Placer>,
    /// Where each point outside the sample was placed at first.
    pub(super) placed: Vec<Placed>,
    /// The final cluster of every distinct point.
    pub(super) labels: Vec<usize>,
}

/// `is_counted` tells whether the user gave the number of clusters, which then stays.
pub(super) async fn crowd(rounds: &Rounds, graphs: &Arc<Graphs>, cut: &mut Cut, is_counted: bool) -> Result<Crowd> {
    // Subspaces place points better than neighbours do, so only groups get a graph.
    let has_graph = cut.verdict == Verdict::Groups && cut.levels[0].entry.clusters > 1;
    let (first, end) = (graphs.data.sample, graphs.data.order.len());
    // Learning to place points takes about as long as placing 40,000.
    let learned = 0.8 * 4e4 / (4e4 + end as f64);
    let placer = Arc::new(learn(&rounds.stage(0.0..learned), graphs, cut, !has_graph).await?);

    let stride = (end - first).div_ceil(MOST_LINKED);
    let shared = Arc::new((Arc::clone(graphs), Arc::clone(&placer)));
    let blocks = rounds.share((end - first).div_ceil(BLOCK), 0.8, &shared, move |(graphs, placer), part| {
        let start = part * BLOCK;
        let rows = &graphs.data.order[first + start..end.min(first + start + BLOCK)];
        let (placed, heads) = placer.place(&graphs.data.input, rows, Precision::Single);
        let linked = heads.rows().zip(start..).filter(|own| has_graph && own.1 % stride == 0);
        Ok((placed, linked.flat_map(|own| own.0).map(|&x| x as f32).collect::<Vec<f32>>()))
    });
    let mut crowd = Crowd { placer, placed: Vec::new(), labels: cut.levels[0].labels.clone() };
    let mut heads: Vec<f64> = crowd.placer.exemplars().values().to_vec();
    for (placed, own) in blocks.await? {
        crowd.labels.extend(placed.iter().map(|placed| placed.label));
        crowd.placed.extend(placed);
        heads.extend(own.into_iter().map(f64::from));
    }
    if has_graph {
        let heads = Points::new(heads, crowd.placer.exemplars().dimension())?;
        let places: Vec<usize> = (0..first).chain((first..end).step_by(stride)).collect();
        let graph = Arc::new(linked(&rounds.stage(0.8..0.9), heads, cells(&cut.links, &crowd.placed, &places)).await?);
        crowd.choose_again(&rounds.stage(0.9..0.93), &graph, &places, cut, graphs.data.measures.kind).await?;
        let labels = picked(&crowd.labels, &places);
        let refined = rounds.share(1, 0.95, &graph, move |graph, _| Ok(spread(graph, &labels, SWEEPS))).await?;
        places.iter().zip(&refined[0]).for_each(|(&place, &label)| crowd.labels[place] = label);
    }
    if !is_counted {
        crowd.look_again(&rounds.stage(0.95..1.0), graphs, cut.verdict == Verdict::Subspaces).await?;
    }
    Ok(crowd)
}

/// Learns from the sample's labels how to place a point. If it `has_last_word`, it also learns from the other points.
async fn learn(rounds: &Rounds, graphs: &Arc<Graphs>, cut: &Cut, has_last_word: bool) -> Result<Placer> {
    let (cleaning, scalings) = graphs.preparation(cut.verdict, cut.levels[0].graph);
    let count = scalings.len();
    let lesson = Arc::new((Arc::clone(graphs), cut.levels[0].labels.clone(), cleaning, scalings));
    let rehearsals = rounds.share(count, 0.4, &lesson, |(graphs, labels, cleaning, scalings), k| {
        graphs.data.lesson(cleaning, labels).rehearse(&scalings[k])
    });
    let rehearsals = rehearsals.await?;
    let placer = rounds.share_long(1, 1.0, &lesson, move |(graphs, labels, cleaning, scalings), _, running| {
        let best = Rehearsal::best(&rehearsals);
        graphs.data.lesson(cleaning, labels).learn(&scalings[best], rehearsals[best].clone(), has_last_word, running)
    });
    Ok(placer.await?.swap_remove(0))
}

/// The sample's labels, and for each other point the one that its links vote for.
pub(super) fn extended(labels: &[usize], placed: &[Placed]) -> Vec<usize> {
    labels.iter().copied().chain(placed.iter().map(|own| own.voted(labels).0)).collect()
}

impl Crowd {
    /// Fine clusters are thin in a sample, and its links leave them. So the answer's close rivals are scored again, with their
    /// modularity in the `graph` of all points.
    async fn choose_again(
        &mut self,
        rounds: &Rounds,
        graph: &Arc<Graph>,
        places: &[usize],
        cut: &mut Cut,
        kind: Kind,
    ) -> Result<()> {
        let won = &cut.levels[0];
        let is_close = |own: &&Judged| own.graph == won.graph && own.entry.score > won.entry.score - CLOSE;
        let mut close: Vec<Judged> = cut.rivals.iter().filter(is_close).cloned().collect();
        close.sort_by(|a, b| b.entry.score.total_cmp(&a.entry.score));
        close.truncate(MOST_CLOSE);
        if close.len() < 2 {
            return Ok(());
        }
        let starts: Vec<_> = close.iter().map(|own| picked(&extended(&own.labels, &self.placed), places)).collect();
        let severed = rounds.share(close.len(), 1.0, graph, move |graph, k| {
            Ok(graph.severed(&spread(graph, &starts[k], TRIAL_SWEEPS)))
        });
        for (own, [severed, chance]) in close.iter_mut().zip(severed.await?) {
            let in_sample: f64 = own.terms.iter().filter(|term| term.0 == "modularity").map(|term| term.1).sum();
            own.entry.score +=
                Groups { modularity: chance - severed, ..Groups::default() }.sum(kind as usize) - in_sample;
        }
        let answer = close.swap_remove(winner(&close));
        if answer.labels != won.labels {
            self.placed.iter_mut().for_each(|own| (own.label, own.confidence) = own.voted(&answer.labels));
            self.labels = extended(&answer.labels, &self.placed);
            let chosen = cut.rivals.iter().find(|own| own.graph == answer.graph && own.labels == answer.labels);
            cut.levels = levels(chosen.unwrap_or(&answer).clone(), &cut.levels);
        }
        Ok(())
    }

    /// Looks for clusters among the points that fit none.
    async fn look_again(&mut self, rounds: &Rounds, graphs: &Arc<Graphs>, are_lines: bool) -> Result<()> {
        let data = &graphs.data;
        let keys: Vec<f64> = self.placed.iter().map(|placed| -placed.novelty).collect();
        let is_novel = |k: &usize| self.placed[*k].novelty > 1.3 * self.placer.limit();
        let novel = ascending(&keys).into_iter().take_while(is_novel).map(|k| data.sample + k);
        let is_trusted = |place: &usize| !data.cleaning.is_suspect(&data.input, data.order[*place]);
        let novel: Vec<usize> = novel.filter(is_trusted).take(CONSTANTS.sample).collect();
        if novel.len() < LEAST_NEW {
            return Ok(());
        }
        let heads = self.placer.place(&data.input, &picked(&data.order, &novel), Precision::Single).1;
        let thirds = |points: &Points| -> Vec<f64> {
            let rows = cosines_with(points, None, 3, are_lines).into_iter();
            rows.map(|row| (1.0 - row.last().map_or(0.0, |link| link.1.abs())).max(1e-7).sqrt()).collect()
        };
        let usual = quantile(some_of(&thirds(self.placer.exemplars()), 500), 0.5);
        let company = novel.iter().zip(thirds(&heads)).filter(|own| own.1 <= COMPANY * usual);
        let places: Vec<usize> = company.map(|own| *own.0).collect();
        if places.len() < LEAST_NEW {
            return Ok(());
        }
        let points = Arc::new(data.input.select(&picked(&data.order, &places)));
        let again = Arc::new(Graphs::of(Data::new(points, 1, &Running::default())));
        let cut = searched(rounds, &again, None, 1.0).await?;
        let found = all(places.len()).into_iter().map(|k| cut.levels[0].labels.get(again.data.places[k]));
        let found = by_first_appearance(found);
        let new = members(&found)
            .into_iter()
            .filter(|own| own.len() >= LEAST_NEW && again.data.places[own[0]] < again.data.sample);
        for (own, label) in new.zip(cluster_count(&self.labels)..) {
            own.iter().for_each(|&k| self.labels[places[k]] = label);
        }
        Ok(())
    }
}
