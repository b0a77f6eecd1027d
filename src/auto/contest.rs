//! Gathers the proposals as groups, and measures what they say about each other and about the scouts' subspaces.
//!
//! Each `rounds.share` is a step whose parts can run on several threads or workers.

use super::candidate::Candidate;
use super::constants::CONSTANTS;
use super::graphs::{Ballot, Graphs};
use super::measures::Kind;
use super::proposal::{Judged, Proposal, effective_count, likeness};
use super::rule::{Duel, Existence, Groups, Subspaces, TRUST, chance};
use super::score::LEAST_GAIN;
use super::scouts::Scouts;
use super::view::View;
use crate::base::error::Result;
use crate::base::labels::by_first_appearance;
use crate::base::linalg::first_largest;
use crate::base::matrix::{some_of, spread};
use crate::graph::Graph;
use crate::rounds::Rounds;
use libm::log;
use std::f64::consts::LN_2;
use std::sync::Arc;

pub(super) struct Contest {
    pub(super) graphs: Arc<Graphs>,
    pub(super) ballots: Vec<Ballot>,
    given: Option<usize>,
}

impl Proposal<Groups> {
    pub(super) fn judge(&self, kind: Kind, given: Option<usize>) -> Judged {
        let numbers = Groups { evenness: given.map_or(0.0, |_| self.numbers.evenness), ..self.numbers };
        self.judged(numbers.terms(kind as usize), chance(self.numbers.sum(TRUST)), [numbers.lifetime, 0.0, 0.0])
    }
}

/// The odds of subspaces, and the place of the scout that shows them best.
pub(super) fn odds(duels: &[Duel]) -> Option<(f64, usize)> {
    (!duels.is_empty()).then(|| (duels.iter().map(Duel::odds).sum(), first_largest(duels.iter().map(Duel::odds))))
}

impl Contest {
    pub(super) async fn new(rounds: &Rounds, graphs: &Arc<Graphs>, given: Option<usize>) -> Result<Arc<Self>> {
        let voters = graphs.voters();
        let ballots = rounds.share(voters.len(), 0.55, graphs, move |graphs, k| graphs.ballot(voters[k])).await?;
        Ok(Arc::new(Self { graphs: Arc::clone(graphs), ballots, given }))
    }

    pub(super) async fn groups(self: &Arc<Self>, rounds: &Rounds) -> Result<Vec<Proposal<Groups>>> {
        let views = self.graphs.views();
        let by_view = rounds.share(views.len(), 0.8, self, move |own, part| {
            let (graph, voter) = views[part];
            let Some((points, distances)) = &own.ballots[voter].places else { return Ok(Vec::new()) };
            Ok(View::new(graph, points.clone(), distances, &own.graphs.voted(graph, &own.ballots)).proposals(own.given))
        });
        let mut proposals = by_view.await?.concat();
        let likeness = likeness(proposals.iter().map(|own| &own.labels[..]));
        let mut sources = Vec::new();
        let mut source_of = |own: &Proposal<Groups>| {
            sources.extend(Some((own.family, own.graph)).filter(|source| !sources.contains(source)));
            sources.iter().position(|&source| source == (own.family, own.graph)).unwrap_or_default()
        };
        let voters: Vec<(usize, usize)> =
            proposals.iter().enumerate().filter(|own| !own.1.is_asked).map(|(k, own)| (k, source_of(own))).collect();
        for (own, row) in proposals.iter_mut().zip(likeness.rows()) {
            let mut likest = vec![0.0; sources.len()];
            voters.iter().for_each(|&(k, source)| likest[source] = row[k].max(likest[source]));
            let others = likest.iter().zip(&sources).filter(|other| *other.1 != (own.family, own.graph));
            own.numbers.agreement = others.clone().map(|other| other.0).sum::<f64>() / others.count().max(1) as f64;
            own.numbers.fineness = self.graphs.data.cleaning.scattering.map_or(0.0, |_| own.numbers.count);
        }
        Ok(proposals)
    }

    pub(super) fn existence(&self, all: &[Proposal<Groups>], winner: &Groups) -> Existence {
        let open = || all.iter().filter(|own| own.suits(None));
        let largest = |of: fn(&Groups) -> f64| open().map(|own| of(&own.numbers)).fold(f64::MIN, f64::max);
        let least = |of: fn(&Groups) -> f64| open().map(|own| of(&own.numbers)).fold(f64::MAX, f64::min);
        let data = &self.graphs.data;
        Existence {
            cloud: largest(|own| own.cloud).min(2.5),
            gaps: largest(|own| own.gaps),
            variance: largest(|own| own.variance),
            elbow: largest(|own| own.elbow),
            island: largest(|own| own.island),
            conductance: least(|own| own.conductance),
            silhouette: least(|own| own.silhouette),
            worst_silhouette: least(|own| own.worst_silhouette),
            agreement: winner.agreement,
            least_gap: winner.least_gap,
            columns: winner.columns,
            idle: f64::from(data.measures.is_idle && data.measures.kind == Kind::Table),
            constant: 1.0,
        }
    }

    /// Each scout's cut against the best split into groups.
    pub(super) async fn duels(&self, rounds: &Rounds, scouts: &Scouts, groups: &Proposal<Groups>) -> Result<Vec<Duel>> {
        let labels = by_first_appearance(some_of(&groups.labels, CONSTANTS.scouted));
        let rival =
            rounds.share(1, 0.85, &scouts.samples, move |own, _| Ok(own.scouted()?.scored(labels.clone())?.gain));
        let gain_of_groups = rival.await?[0];
        let &Scouts { mirrored, thinness, .. } = scouts;
        let links = self.graphs.voted(Candidate::Near(self.graphs.data.measures.listed()[0]), &self.ballots);
        let near = Graph::from_coefficients(links.iter()).among(&spread(links.len(), CONSTANTS.scouted));
        let duel = |cut: &Proposal<Subspaces>| {
            let Subspaces { margin, gain, likelihood, conductance, balance, .. } = cut.numbers;
            let Groups { silhouette, least_gap, dimension, valleys, count, .. } = groups.numbers;
            let cleaner = log(near.conductance(&cut.labels) + 0.01) - conductance;
            let lead = gain - gain_of_groups;
            let both = cleaner.clamp(0.0, 1.5) * lead.clamp(0.0, 1.0);
            let reach = mirrored * lead.clamp(0.0, 1.0);
            let facing = valleys * valleys * (count - effective_count(&cut.labels)).clamp(0.0, LN_2);
            let shapes = f64::from(self.graphs.data.measures.kind == Kind::Shapes);
            Duel {
                mirrored,
                thinness,
                cleaner,
                lead,
                both,
                reach,
                gain,
                likelihood,
                likelier: f64::from(gain > log(1.1 * LEAST_GAIN)),
                margin,
                size: log(cut.labels.len() as f64) - effective_count(&cut.labels),
                facing,
                conductance,
                balance,
                silhouette,
                least_gap,
                shapes,
                dimension,
                constant: 1.0,
            }
        };
        Ok(scouts.cuts.iter().map(duel).collect())
    }
}
