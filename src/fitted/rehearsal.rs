//! Tries a classifier on exemplars that it has not seen (cross-validation). That shows which scaling gives their labels
//! back best, and how well an ordinary new point fits.

use super::classifier::{Classifier, Decision};
use super::products::Precision::Single;
use super::view::View;
use crate::Matrix;
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::linalg::{first_largest, quantile};
use crate::base::matrix::picked;
use crate::prepare::Scaling;
use serde::{Deserialize, Serialize};

/// The exemplars are dealt into this many folds. Folds are held out in turn, until enough points have been.
const FOLDS: usize = 4;
const ENOUGH: usize = 400;
/// The weights of the subspaces beside the votes. The first suits subspaces and images, and the second few dimensions.
const SHARPNESS: [f64; 2] = [10.0, 0.0];
/// A later choice wins only if it gets this share more of the labels right, since less is chance.
const CLEARLY: f64 = 0.01;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rehearsal {
    /// The share of the held-out exemplars that got their own label.
    agreement: f64,
    pub(super) sharpness: f64,
    pub(super) usual: Usual,
}

/// How well ordinary points fit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Usual {
    /// For each cluster, the misfit that counts as a novelty of 1.
    pub(super) misfits: Vec<f64>,
    /// A point with more novelty than this fits no cluster.
    pub(super) limit: f64,
}

impl Rehearsal {
    /// For cleaned exemplars and their labels.
    pub(crate) fn new(scaling: &Scaling, exemplars: &Matrix, labels: &[usize]) -> Result<Self> {
        let (clusters, mut truth, mut decisions) = (cluster_count(labels), Vec::new(), SHARPNESS.map(|_| Vec::new()));
        for fold in 0..FOLDS.min(labels.len()) {
            let (held, kept): (Vec<usize>, Vec<usize>) = (0..labels.len()).partition(|i| i % FOLDS == fold);
            if kept.is_empty() || truth.len() >= ENOUGH {
                break;
            }
            let (known, known_labels) = (exemplars.select(&kept), picked(labels, &kept));
            let view = View::new(scaling, &known)?;
            let (known, unknown) = (view.see(&known, Single).points, view.see(&exemplars.select(&held), Single));
            let mut classifier = Classifier::new(view, &known, known_labels.clone(), 0.0);
            classifier.refit(&known, &known_labels, clusters)?;
            let nearest = classifier.nearest(&unknown.points, Single);
            for (decisions, sharpness) in decisions.iter_mut().zip(SHARPNESS) {
                classifier.sharpness = sharpness;
                decisions.extend(classifier.decide_all(&unknown, &nearest));
            }
            truth.extend(picked(labels, &held));
        }
        let agreements = decisions.each_ref().map(|decisions| {
            let right = decisions.iter().zip(&truth).filter(|(decision, label)| decision.label == **label);
            right.count() as f64 / truth.len().max(1) as f64
        });
        let best = clearly_best(agreements);
        Ok(Self {
            agreement: agreements[best],
            sharpness: SHARPNESS[best],
            usual: Usual::new(&decisions[best], clusters),
        })
    }

    /// The place of the best of several.
    pub(crate) fn best(all: &[Self]) -> usize {
        clearly_best(all.iter().map(|rehearsal| rehearsal.agreement))
    }
}

fn clearly_best(agreements: impl IntoIterator<Item = f64>) -> usize {
    first_largest(
        agreements.into_iter().enumerate().map(|(k, agreement)| agreement - if k > 0 { CLEARLY } else { 0.0 }),
    )
}

impl Usual {
    fn new(held_out: &[Decision], clusters: usize) -> Self {
        let median = |misfits: Vec<f64>, fewest: usize| (misfits.len() >= fewest).then(|| quantile(misfits, 0.5));
        let overall = median(held_out.iter().map(|own| own.misfit).collect(), 1).unwrap_or(1e-14);
        // Some clusters are looser than others. But a loose cluster also attracts strangers, so it is excused only by half.
        let of_cluster = |k: usize| {
            let own = held_out.iter().filter(|own| own.label == k).map(|own| own.misfit).collect();
            (median(own, 3).unwrap_or(overall) * overall).sqrt()
        };
        let mut usual = Self { misfits: (0..clusters).map(of_cluster).collect(), limit: 0.0 };
        let at = |share: f64| quantile(held_out.iter().map(|own| usual.novelty(own)).chain([1.0]), share);
        // One ordinary point in a hundred lies beyond the first bound. The second is Tukey's far fence, in logarithms,
        // and holds where the exemplars themselves have more outliers than that.
        usual.limit = at(0.99).min(at(0.75) * libm::pow(at(0.75) / at(0.25), 3.0)).max(1.0) * 1.05;
        usual
    }

    /// How many times as far from its cluster a point is as an ordinary one.
    pub(super) fn novelty(&self, decision: &Decision) -> f64 {
        (decision.misfit / self.misfits[decision.label]).sqrt()
    }
}
