//! Choosing among the candidates, without labels.
//!
//! The eigengap alone prefers graphs that fall apart. The likelihood alone groups faces by their lighting,
//! and halves a large cluster sooner than set a small one apart. The margin notices a border that runs
//! through a cluster, but cannot tell which clean border matters most. So a partition is scored by all three.

use super::candidates::{Candidate, looseness};
use super::model::{Ground, Mixture};
use super::report::Tried;
use super::rounds::{Rounds, Step};
use super::space::Space;
use super::stock::{Extent, Stock};
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::linalg::{ascending, first_largest};
use crate::graph::Graph;
use crate::metrics::ccr;
use crate::spectral::coarse::Coarse;
use serde::{Deserialize, Serialize};

/// Eigenvalues below this count as zero.
pub(super) const FLAT: f64 = 1e-4;
/// Among dozens of clusters the sum of the eigenvalues hides whether a step follows the last. So a graph loses up to 1
/// if log(μ_(L+1) / μ_L) is below this.
const STEP: f64 = 0.5;
/// The candidates with the best scores are refined, up to this many.
const SHORTLIST: usize = 5;
/// The weights of the likelihood and the margin, beside 1 for the log gap.
const LIKELIHOOD: f64 = 10.0;
const MARGIN: f64 = 1.3;
/// Partitions that agree on this share of the points are versions of one grouping.
const ALIKE: f64 = 0.9;
/// A candidate that scores this much below the best casts no doubt on it.
const RIVAL: f64 = 2.0;
/// Among those the likelihood is the finer judge, if it gains more than this.
const NOISE: f64 = 0.003;
/// The weight of the neighbours' votes, for each dimension.
pub(super) const VOTE: f64 = 0.1;
/// Refinement without the votes is preferred if it gains this much more likelihood.
const ESCAPE: f64 = 0.02;
/// Refinement that ends further than this share from every graph's labels must be confirmed from another start.
const SMALL_CHANGE: f64 = 0.05;
/// Two partitions that differ in no larger share confirm each other.
const SAME: f64 = 0.01;
/// Clusters that gain no more likelihood than this over one cluster, for each point and dimension, are no subspaces.
const LEAST_GAIN: f64 = 0.004;
/// The share of the energy in the directions that are not faint.
const STRONG: f64 = 0.99;

/// A partition, and what it is judged by.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Scored {
    /// The logarithm of its graph's eigengap.
    pub(super) gap: f64,
    likelihood: f64,
    margin: f64,
    pub(super) labels: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Choice {
    pub(super) tried: Vec<Tried>,
    pub(super) winner: usize,
    pub(super) labels: Vec<usize>,
    /// The labels that the winner's graph gave, and those that its rivals on the shortlist ended with.
    pub(super) unrefined: Vec<usize>,
    pub(super) others: Vec<Vec<usize>>,
    /// Whether refinement was undone.
    pub(super) undone: bool,
    pub(super) reason: String,
}

impl Scored {
    pub(super) fn new(ground: &Ground, gap: f64, labels: Vec<usize>) -> Result<Self> {
        let rivals = Mixture::new(ground, labels)?.with_rivals(None);
        Ok(Self {
            gap,
            likelihood: rivals.mixture.likelihood(),
            margin: rivals.margin(),
            labels: rivals.mixture.labels,
        })
    }

    pub(super) fn score(&self) -> f64 {
        self.gap + LIKELIHOOD * self.likelihood + MARGIN * self.margin
    }

    pub(super) fn entry(&self, name: String) -> Tried {
        let &Self { gap, likelihood, margin, .. } = self;
        Tried { name, clusters: cluster_count(&self.labels), gap, likelihood, margin, score: self.score() }
    }
}

/// With the votes a few points are corrected well; without them the labels can leave a graph that is
/// wrong in the large.
pub(super) fn refine(ground: &Ground, labels: &[usize], graph: &Graph) -> Result<Vec<usize>> {
    let start = Mixture::new(ground, labels.to_vec())?.with_rivals(None);
    let (voted, free) = (start.refine(graph, VOTE)?, start.refine(graph, 0.0)?);
    Ok(if free.1 > voted.1 + ESCAPE { free.0 } else { voted.0 })
}

/// Cuts and scores every candidate, refines the best few, and takes one of those.
pub(super) fn choose(
    rounds: &mut Rounds,
    stock: &Stock,
    extent: Extent,
    candidates: &[Candidate],
    clusters: usize,
) -> Step<Choice> {
    let trials = rounds.share(candidates.len(), 0.7, |k| {
        let bench = stock.bench(extent)?;
        let tree = candidates[k].tree(&bench.space);
        let coarse = Coarse::new(&tree, clusters)?;
        let (inside, outside) = coarse.eigenvalues.split_at(clusters.min(coarse.eigenvalues.len()));
        let ratio = (outside.first().unwrap_or(&0.0) + FLAT) / (inside.iter().sum::<f64>() + FLAT);
        let step = clusters.checked_sub(2).and_then(|place| coarse.log_gaps(FLAT).get(place).copied());
        let gap = libm::log(ratio) - (1.0 - step.unwrap_or(0.0) / STEP).max(0.0) - looseness(&tree);
        Scored::new(bench.ground(), gap, coarse.cut(clusters)?)
    })?;
    let trials = trials.all()?;
    let mut ranked = ascending(&trials.iter().map(|trial| -trial.score()).collect::<Vec<_>>());
    ranked.truncate(SHORTLIST);
    // Candidates often agree, and then they would end alike.
    let twin = |k: usize| ranked.iter().copied().find(|&other| trials[other].labels == trials[k].labels).unwrap_or(k);
    let distinct: Vec<usize> = ranked.iter().copied().filter(|&k| twin(k) == k).collect();
    let refined = rounds.share(distinct.len(), 0.85, |place| {
        let (bench, k) = (stock.bench(extent)?, distinct[place]);
        let labels = refine(bench.ground(), &trials[k].labels, &candidates[k].tree(&bench.space).graph)?;
        Scored::new(bench.ground(), 0.0, labels)
    })?;
    rounds.once(0.86, || {
        let place = |k: usize| distinct.iter().position(|&other| other == twin(k)).unwrap_or(0);
        let end = |&k: &usize| Ok(Scored { gap: trials[k].gap, ..refined.get(place(k))? });
        let tried = candidates.iter().zip(&trials).map(|(candidate, trial)| trial.entry(candidate.name())).collect();
        Ok(decide(&trials, &ranked, &ranked.iter().map(end).collect::<Result<Vec<_>>>()?, tried))
    })
}

/// `ends` are the `ranked` trials after refinement.
fn decide(trials: &[Scored], ranked: &[usize], ends: &[Scored], mut tried: Vec<Tried>) -> Choice {
    let starts: Vec<&Scored> = ranked.iter().map(|&k| &trials[k]).collect();
    let is_sound = |place: usize| {
        let agrees = |other: &Scored, within: f64| ccr(&other.labels, &ends[place].labels) >= 1.0 - within;
        starts.iter().zip(ends).any(|(start, end)| {
            agrees(start, SMALL_CHANGE) || (start.labels != starts[place].labels && agrees(end, SAME))
        })
    };
    let finals: Vec<&Scored> =
        (0..ranked.len()).map(|place| if is_sound(place) { &ends[place] } else { starts[place] }).collect();
    for (&k, end) in ranked.iter().zip(&finals) {
        tried[k] = end.entry(std::mem::take(&mut tried[k].name));
    }
    let best = finals.iter().map(|end| end.score()).fold(f64::NEG_INFINITY, f64::max);
    let choice = |tried, winner: usize, labels: &[usize], undone, reason| {
        let is_rival = |&(&k, end): &(&usize, &&Scored)| k != winner && end.score() > best - RIVAL;
        let others = ranked.iter().zip(&finals).filter(is_rival).map(|other| other.1.labels.clone());
        let (labels, unrefined) = (labels.to_vec(), trials[winner].labels.clone());
        Choice { tried, winner, labels, unrefined, others: others.collect(), undone, reason }
    };
    let leader = first_largest(finals.iter().map(|end| end.score()));
    if !is_sound(leader) {
        let winner = first_largest(trials.iter().map(|trial| trial.gap));
        let reason = "Refinement moved many points, and no other start confirmed it. So the model of subspaces was \
                      not trusted, to refine or to score. This graph has the clearest eigengap.";
        return choice(tried, winner, &trials[winner].labels, true, reason.into());
    }
    let merit = |(place, end): (usize, &&Scored)| match ccr(&end.labels, &finals[leader].labels) {
        _ if place == leader => end.likelihood + NOISE,
        agreement if agreement >= ALIKE && is_sound(place) => end.likelihood,
        _ => f64::NEG_INFINITY,
    };
    let place = first_largest(finals.iter().enumerate().map(merit));
    let reason = match trials.iter().filter(|trial| trial.gap > finals[place].gap).count() {
        _ if place != leader => format!(
            "It groups the points much as \"{}\" does, which has the best score, and fits subspaces better.",
            tried[ranked[leader]].name
        ),
        0 => "It has the best score, and its graph has the clearest eigengap.".into(),
        _ => "It has the best score. Its eigengap is not the clearest, but its clusters fit subspaces better or \
              stand further apart."
            .into(),
    };
    choice(tried, ranked[place], &finals[place].labels, false, reason)
}

/// Whether the split beats both one cluster and no structure. Whitening few points makes them repel each other,
/// which would flatter any split, so this takes them as they are.
///
/// One large cluster learns directions that are nearly empty, such as pixels at an image's border, and small clusters
/// cannot. So the split may also win without those. Motions differ only in such directions, so all are tried first.
pub(super) fn is_union(space: &Space, labels: &[usize]) -> Result<bool> {
    let wins = |rank: usize| -> Result<bool> {
        let ground = Ground::new(space.filtered(rank, |s| s));
        Ok(ground.likelihood(labels)? > ground.likelihood_as_one()?.max(0.0) + LEAST_GAIN)
    };
    Ok(wins(usize::MAX)? || wins(space.rank_holding(STRONG).max(2))?)
}
