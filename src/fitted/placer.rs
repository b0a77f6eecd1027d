//! Learns to place points from labelled exemplars. `auto` labels the points outside its sample with this, and a saved
//! model labels new points with it.

use super::classifier::Classifier;
use super::products::Precision;
use super::rehearsal::{Rehearsal, Usual};
use super::view::{Seen, View};
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::linalg::first_largest;
use crate::base::matrix::some_of;
use crate::prepare::{Cleaning, Scaling, Scattering, Wild};
use crate::{Matrix, Points, Running};
use serde::{Deserialize, Serialize};

/// Points are cleaned and placed in blocks of at most this many.
pub(crate) const BLOCK: usize = 512;
/// The subspaces are fitted again this many times, to up to this many unlabelled points as they were last placed.
const REFINEMENT: (usize, usize) = (3, 20_000);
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

    /// The placer for a scaling, with the settings that its rehearsal found. If it `is_refined`, the unlabelled points
    /// shape the subspaces too.
    pub(crate) fn learn(
        &self,
        scaling: &Scaling,
        rehearsal: Rehearsal,
        is_refined: bool,
        running: &Running,
    ) -> Result<Placer> {
        let (known, clusters) = (self.cleaning.apply(self.points, self.exemplars), cluster_count(self.labels));
        let room = (VIEWED / (known.stored() / known.count()).max(1)).saturating_sub(known.count());
        let viewed = [self.exemplars, &some_of(self.unlabelled, room.min(REFINEMENT.1))].concat();
        let view = View::new(scaling, &self.cleaning.apply(self.points, &viewed))?;
        running.report(0.15);
        let known = view.see(&known, Precision::Double).points;
        let mut classifier = Classifier::new(view, &known, self.labels.to_vec(), rehearsal.sharpness);
        classifier.refit(&known, self.labels, clusters)?;

        let others = some_of(self.unlabelled, REFINEMENT.1);
        if is_refined && !others.is_empty() {
            let (count, mut nearest) = (others.len() + known.count(), Vec::new());
            let mut seen = Seen { unseen: vec![0.0; count], points: Points::zeros(count, known.dimension()) };
            let (unlabelled, labelled) = seen.points.values_mut().split_at_mut(others.len() * known.dimension());
            labelled.copy_from_slice(known.values());
            for (rows, room) in others.chunks(BLOCK).zip(unlabelled.chunks_mut(BLOCK * known.dimension())) {
                let block = classifier.view.see(&self.cleaning.apply(self.points, rows), Precision::Single).points;
                room.copy_from_slice(block.values());
                nearest.extend(classifier.nearest(&block, Precision::Single));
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
        self.learn(&scalings[best], rehearsals.swap_remove(best), true, &Running::default())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placer {
    cleaning: Cleaning,
    classifier: Classifier,
    usual: Usual,
}

/// A placer as models of version 1 have it. Its cleaning had no logarithms and no scattering.
#[derive(Deserialize)]
pub(super) struct PlacerOfVersion1 {
    cleaning: (f64, Vec<Wild>, bool),
    classifier: Classifier,
    usual: Usual,
}

impl From<PlacerOfVersion1> for Placer {
    fn from(PlacerOfVersion1 { cleaning: (unit, wild, sparse), classifier, usual }: PlacerOfVersion1) -> Self {
        Self { cleaning: Cleaning { wild, ..Cleaning::new(unit, sparse) }, classifier, usual }
    }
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

    /// The cluster that those links vote for if the exemplars have these labels, and its share of the votes.
    pub(crate) fn voted(&self, labels: &[usize]) -> (usize, f64) {
        let votes = |label: usize| self.links().filter(|link| labels[link.0] == label).map(|link| link.1).sum::<f64>();
        let best = first_largest(self.links().map(|link| votes(labels[link.0])));
        let label = labels[usize::from(self.nearest[best])];
        (label, votes(label) / self.links().map(|link| link.1).sum::<f64>())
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
        self.cleaning.scattering.is_none() && self.classifier.view.scaling.factors[column] == 0.0
    }

    /// A point with more novelty than this fits no cluster.
    pub(crate) fn limit(&self) -> f64 {
        self.usual.limit
    }

    /// Places some of the points. In double precision the result for one does not depend on the others. It also gives the
    /// points at unit length, in the coordinates in which their neighbours are sought.
    pub(crate) fn place(&self, points: &Matrix, rows: &[usize], precision: Precision) -> (Vec<Placed>, Points) {
        let seen = self.classifier.view.see(&self.cleaning.apply(points, rows), precision);
        let nearest = self.classifier.nearest(&seen.points, precision);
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
        ((0..rows.len()).map(of_point).collect(), self.classifier.view.head(&seen.points))
    }

    /// The exemplars, in those same coordinates.
    pub(crate) fn exemplars(&self) -> &Points {
        &self.classifier.exemplars
    }

    /// Whether its parts fit each other, and points of this dimension.
    pub(super) fn is_sound(&self, dimension: usize) -> bool {
        let scattering = self.cleaning.scattering;
        scattering.is_none_or(|own| own.pixels() == dimension)
            && self.classifier.is_sound(scattering.map_or(dimension, |_| Scattering::FEATURES))
            && self.usual.misfits.len() == self.clusters()
            && self.cleaning.wild.iter().all(|wild| wild.column < dimension)
    }
}
