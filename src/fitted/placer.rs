//! Learns to place points from labelled exemplars. `auto` labels the points outside its sample with this, and a saved
//! model labels new points with it.

use super::classifier::Classifier;
use super::rehearsal::{Rehearsal, Usual};
use super::view::{Seen, View};
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::matrix::{all, some_of};
use crate::prepare::{Cleaning, Scaling};
use crate::{Matrix, Points, Running};
use serde::{Deserialize, Serialize};

/// Points are cleaned and placed in blocks of at most this many.
pub(crate) const BLOCK: usize = 512;
/// The subspaces are fitted again this many times, to up to this many unlabelled points as they were last placed.
const REFINEMENT: (usize, usize) = (3, 30_000);
/// The view's directions come from the exemplars, and from further points until there are this many values in all.
const VIEWED: usize = 2_000_000;
/// A placed point lists this many of its nearest exemplars.
pub(crate) const LINKS: usize = 5;

/// Points, of which some have labels.
pub(crate) struct Lesson<'a> {
    pub(crate) points: &'a Matrix,
    pub(crate) cleaning: &'a Cleaning,
    /// The rows of the exemplars, and their labels.
    pub(crate) exemplars: &'a [usize],
    pub(crate) labels: &'a [usize],
    /// The rows of the other points.
    pub(crate) unlabelled: &'a [usize],
}

impl Lesson<'_> {
    pub(crate) fn rehearse(&self, scaling: &Scaling) -> Result<Rehearsal> {
        Rehearsal::new(scaling, &self.cleaning.apply(self.points, self.exemplars), self.labels)
    }

    /// The placer for a scaling, with the settings that its rehearsal found.
    pub(crate) fn learn(&self, scaling: &Scaling, rehearsal: Rehearsal, running: &Running) -> Result<Placer> {
        let (known, clusters) = (self.cleaning.apply(self.points, self.exemplars), cluster_count(self.labels));
        let room = (VIEWED / (known.stored() / known.count()).max(1)).saturating_sub(known.count());
        let viewed = [self.exemplars, &some_of(self.unlabelled, room.min(REFINEMENT.1))].concat();
        let view = View::new(scaling, &self.cleaning.apply(self.points, &viewed))?;
        running.report(0.15);
        let known = view.see(&known).points;
        let mut classifier = Classifier::new(view, &known, self.labels.to_vec(), rehearsal.sharpness);
        classifier.refit(&known, self.labels, clusters)?;

        let others = some_of(self.unlabelled, REFINEMENT.1);
        if !others.is_empty() {
            let (count, mut nearest) = (others.len() + known.count(), Vec::new());
            let mut seen = Seen { unseen: vec![0.0; count], points: Points::zeros(count, known.dimension()) };
            let (unlabelled, labelled) = seen.points.values_mut().split_at_mut(others.len() * known.dimension());
            labelled.copy_from_slice(known.values());
            for (rows, room) in others.chunks(BLOCK).zip(unlabelled.chunks_mut(BLOCK * known.dimension())) {
                let block = classifier.view.see(&self.cleaning.apply(self.points, rows)).points;
                room.copy_from_slice(block.values());
                nearest.extend(classifier.nearest(&block));
                running.report(0.2 + 0.4 * nearest.len() as f64 / others.len() as f64);
            }
            for round in 0..REFINEMENT.0 {
                running.report(0.6 + 0.4 * round as f64 / REFINEMENT.0 as f64);
                let placed = classifier.decide_all(&seen, &nearest).into_iter().map(|decision| decision.label);
                classifier.refit(
                    &seen.points,
                    &placed.chain(self.labels.iter().copied()).collect::<Vec<_>>(),
                    clusters,
                )?;
            }
        }
        Ok(Placer { cleaning: self.cleaning.clone(), classifier, usual: rehearsal.usual })
    }

    /// The same for the best of several scalings.
    pub(crate) fn learn_best(&self, scalings: &[Scaling]) -> Result<Placer> {
        let mut rehearsals = scalings.iter().map(|scaling| self.rehearse(scaling)).collect::<Result<Vec<_>>>()?;
        let best = Rehearsal::best(&rehearsals);
        self.learn(&scalings[best], rehearsals.swap_remove(best), &Running::default())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placer {
    cleaning: Cleaning,
    classifier: Classifier,
    usual: Usual,
}

/// Where one point was placed.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Placed {
    pub(crate) label: usize,
    pub(crate) confidence: f64,
    pub(crate) novelty: f64,
    /// Its nearest exemplars, from the nearest on. Where there are too few, the rest are the largest number.
    nearest: [u16; LINKS],
}

impl Placed {
    /// Its links to its nearest exemplars, the r-th with the weight 1/r.
    pub(crate) fn links(&self) -> impl Iterator<Item = (usize, f64)> {
        let nearest = self.nearest.into_iter().take_while(|&j| j < u16::MAX);
        nearest.zip(1..).map(|(j, rank)| (usize::from(j), 1.0 / f64::from(rank)))
    }
}

impl Placer {
    pub(crate) fn clusters(&self) -> usize {
        self.classifier.clusters()
    }

    /// The cluster of each exemplar.
    pub(super) fn labels(&self) -> &[usize] {
        &self.classifier.labels
    }

    /// Whether a coordinate has no say.
    pub(super) fn ignores(&self, column: usize) -> bool {
        self.classifier.view.scaling.factors[column] == 0.0
    }

    /// A point with more novelty than this fits no cluster.
    pub(crate) fn limit(&self) -> f64 {
        self.usual.limit
    }

    /// Places some of the points. The result for one does not depend on the others.
    pub(crate) fn place(&self, points: &Matrix, rows: &[usize]) -> Vec<Placed> {
        let of_block = |rows: &[usize]| -> Vec<Placed> {
            let seen = self.classifier.view.see(&self.cleaning.apply(points, rows));
            let nearest = self.classifier.nearest(&seen.points);
            let of_point = |k: usize| {
                let decision = self.classifier.decide(&seen, k, &nearest[k]);
                let (mut confidence, mut novelty) = (decision.confidence, self.usual.novelty(&decision));
                // Cleaning made such a point look ordinary, which it is not.
                if self.cleaning.is_suspect(points, rows[k]) {
                    (confidence, novelty) = (0.0, novelty.max(2.0 * self.limit()));
                }
                let nearest = std::array::from_fn(|rank| nearest[k].get(rank).map_or(u16::MAX, |near| near.0 as u16));
                Placed { label: decision.label, confidence, novelty, nearest }
            };
            all(rows.len()).into_iter().map(of_point).collect()
        };
        rows.chunks(BLOCK).flat_map(of_block).collect()
    }

    /// Whether its parts fit each other, and points of this dimension.
    pub(super) fn is_sound(&self, dimension: usize) -> bool {
        self.classifier.is_sound(dimension)
            && self.usual.misfits.len() == self.clusters()
            && self.cleaning.wild.iter().all(|wild| wild.column < dimension)
    }
}
