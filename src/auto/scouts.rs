//! Gathers the proposals as subspaces. A few graphs, the scouts, show whether there are any, before all are tried.

use super::candidate::Candidate;
use super::clean::mirrored;
use super::constants::CONSTANTS;
use super::graphs::Graphs;
use super::lines::Lines;
use super::proposal::{Judged, Proposal};
use super::rule::{Subspaces, chance};
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::linalg::ascending;
use crate::rounds::Rounds;
use libm::log;
use std::sync::{Arc, OnceLock};

/// The points on which subspace graphs are tried.
pub(super) struct Samples {
    graphs: Arc<Graphs>,
    /// Those for the scouts, and the fewer for all graphs.
    lines: [OnceLock<Lines>; 2],
}

impl Samples {
    fn lines(&self, which: usize) -> Result<&Lines> {
        let most = [CONSTANTS.scouted, CONSTANTS.tried][which];
        let lines = self.graphs.lines()?;
        Ok(if lines.count() <= most { lines } else { self.lines[which].get_or_init(|| lines.some(most)) })
    }

    pub(super) fn scouted(&self) -> Result<&Lines> {
        self.lines(0)
    }
}

pub(super) struct Scouts {
    pub(super) samples: Arc<Samples>,
    given: Option<usize>,
    pub(super) cuts: Vec<Proposal<Subspaces>>,
    /// As in [`Duel`](super::rule::Duel).
    pub(super) mirrored: f64,
    pub(super) thinness: f64,
}

impl Proposal<Subspaces> {
    pub(super) fn judge(&self) -> Judged {
        let numbers = &self.numbers;
        self.judged(numbers.terms(0), chance(numbers.sum(1)), [numbers.eigengap, numbers.likelihood, numbers.margin])
    }
}

impl Scouts {
    pub(super) async fn new(rounds: &Rounds, graphs: &Arc<Graphs>, given: Option<usize>) -> Result<Self> {
        let samples = Arc::new(Samples { graphs: Arc::clone(graphs), lines: Default::default() });
        let survey = rounds.share(1, 0.1, &samples, |samples, _| {
            let lines = samples.scouted()?;
            let values = &lines.space.values;
            let thinness = log(values[1.min(values.len() - 1)] / values[values.len() / 2]).min(10.0);
            let mirrored = mirrored(&lines.space.coordinates);
            Ok((mirrored, thinness, lines.scouts(mirrored)))
        });
        let (mirrored, thinness, scouts) = survey.await?.swap_remove(0);
        let cuts =
            rounds.share(scouts.len(), 0.2, &samples, move |own, k| own.scouted()?.proposals(scouts[k], 1, None));
        Ok(Self { cuts: cuts.await?.concat(), samples, given, mirrored, thinness })
    }

    /// Whether a cut is clean, and another scout has the very same.
    fn is_sure(&self, cut: &Proposal<Subspaces>) -> bool {
        let has_twin = self.cuts.iter().any(|other| other.graph != cut.graph && other.labels == cut.labels);
        let is_clean = cut.numbers.conductance < log(CONSTANTS.clean_cut);
        // Points on one side of the origin, such as tracks and faces, may have a clean cut that only sets a clump apart.
        has_twin && is_clean && self.mirrored > CONSTANTS.mirrored_share
    }

    /// A sure cut whose clusters fill their subspaces. Groups cannot give that, so they need not be tried.
    pub(super) async fn evident(&self, rounds: &Rounds) -> Result<Option<&Proposal<Subspaces>>> {
        let Some(cut) = ranked(&self.cuts).find(|cut| self.is_sure(cut)) else { return Ok(None) };
        let labels = cut.labels.clone();
        let filled = rounds.share(1, 0.2, &self.samples, move |own, _| Ok(own.scouted()?.are_filled(&labels)));
        Ok(filled.await?[0].then_some(cut))
    }

    /// The cuts of all subspace graphs on a few points, and then those of the best few and of the `scout`'s graph on the
    /// whole sample. If the scout is sure, no further graph is tried.
    pub(super) async fn followed(
        &self,
        rounds: &Rounds,
        scout: &Proposal<Subspaces>,
    ) -> Result<[Vec<Proposal<Subspaces>>; 2]> {
        let given = self.given;
        let is_sure = self.is_sure(scout) && scout.suits(given);
        // The scouts may have seen all points, and have another level to offer. Then nothing is left to do.
        let has_level = self.cuts.iter().any(|cut| !cut.suits(Some(cluster_count(&scout.labels))));
        if is_sure && has_level && self.samples.graphs.distinct() <= CONSTANTS.scouted {
            return Ok([Vec::new(), self.cuts.clone()]);
        }
        let all = rounds.share(usize::from(!is_sure), 0.85, &self.samples, |own, _| Ok(own.lines(1)?.candidates()));
        let all = all.await?.concat();
        let heats =
            rounds.share(all.len(), 0.93, &self.samples, move |own, k| own.lines(1)?.proposals(all[k], 1, given));
        let heats = heats.await?.concat();
        let leaders = ranked(&heats).filter(|cut| cut.suits(given)).take(CONSTANTS.finalists);
        let mut leaders: Vec<Candidate> = leaders.map(|cut| cut.graph).collect();
        // Small clusters are lost among few points, so the scout, which saw more, has a place too.
        let is_more = self.samples.graphs.distinct() > CONSTANTS.tried || leaders.is_empty();
        leaders.extend(Some(scout.graph).filter(|scout| is_more && !leaders.contains(scout)));
        let finals = rounds.share(leaders.len(), 0.98, &self.samples, move |own, k| {
            own.graphs.lines()?.proposals(leaders[k], if k == 0 { 3 - usize::from(is_sure) } else { 1 }, given)
        });
        Ok([heats, finals.await?.concat()])
    }
}

/// From the best score down.
fn ranked(cuts: &[Proposal<Subspaces>]) -> impl Iterator<Item = &Proposal<Subspaces>> {
    ascending(&cuts.iter().map(|cut| -cut.numbers.sum(0)).collect::<Vec<_>>()).into_iter().map(|k| &cuts[k])
}
