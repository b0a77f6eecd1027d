//! Choosing σ and ε for one of the paper's methods, by the score of `auto` without refinement.
//!
//! The work of a regression grows with the cube of its neighbours, and a tiny σ gives each point hundreds. So a few
//! points first show which σ give a sparse graph, and only those are tried.

use super::constants::CONSTANTS;
use super::mixture::Ground;
use super::report::Explanation;
use super::sample::distinct;
use super::score::{self, Scored, looseness};
use crate::Matrix;
use crate::base::error::Result;
use crate::base::matrix::{some_of, spread};
use crate::prepare::Space;
use crate::regression::{Regressor, Rule};
use crate::rounds::Rounds;
use crate::spectral::coarse::Coarse;
use crate::spectral::largest_gap;
use crate::spectral::tree::Tree;
use std::sync::{Arc, OnceLock};

/// Values of σ for points of unit length, and of ε.
const SIGMAS: [f64; 19] = [
    0.49, 0.47, 0.45, 0.4, 0.35, 0.3, 0.25, 0.2, 0.15, 0.1, 0.07, 0.05, 0.035, 0.025, 0.015, 0.01, 0.005, 0.003, 0.001,
];
const EPSILONS: [f64; 4] = [0.001, 0.01, 0.1, 1.0];
/// For each of these numbers of neighbours in step one, as a root mean square, the smallest σ that stays within it is tried.
const NEIGHBOURS: [f64; 5] = [2.0, 3.5, 6.0, 11.0, 20.0];
const PROBES: usize = 64;
/// Settings are compared on at most this many points, or ten for each cluster.
const SAMPLE: usize = 1000;
/// They are compared in this many directions for each cluster. Further ones are noise, which blurs the likelihood.
const RANK_EACH: usize = 20;

/// What is left open.
#[derive(Clone, Copy)]
pub(crate) struct Open {
    /// The length of a typical point, if σ is to be chosen.
    pub(crate) sigma: Option<f64>,
    pub(crate) epsilon: bool,
}

pub(crate) struct Tuning {
    sample: Regressor,
    ground: OnceLock<Result<Ground>>,
    /// It has the values that are not open.
    rule: Rule,
    open: Open,
    clusters: Option<usize>,
}

impl Tuning {
    pub(crate) fn new(all: &Regressor, rule: Rule, open: Open, clusters: Option<usize>) -> Self {
        let points = all.points();
        let rows = some_of(&distinct(&Matrix::from(points)).0, SAMPLE.max(10 * clusters.unwrap_or(0)));
        let sample = Regressor::constrained(points.select(&rows), all.unit(), all.summed().map(|_| rows.len()), false);
        Self { sample, ground: OnceLock::new(), rule, open, clusters }
    }

    fn count(&self) -> usize {
        self.sample.points().count()
    }

    fn ground(&self) -> Result<&Ground> {
        let rank = self.clusters.map_or(usize::MAX, |count| RANK_EACH * count).min(CONSTANTS.subspace_rank);
        let ground = || Ok(Ground::new(Space::new(self.sample.points().into(), rank, false)?.half_white()));
        self.ground.get_or_init(ground).as_ref().map_err(Clone::clone)
    }

    /// The candidates, and which of them won.
    pub(crate) async fn run(self: Arc<Self>, rounds: Rounds) -> Result<Explanation> {
        let probe = |tuning: &Self, _| Ok(tuning.open.sigma.map(|length| tuning.sparse_sigmas(length)));
        let sigmas = rounds.share(1, 0.25, &self, probe).await?.swap_remove(0);
        let sigmas = sigmas.map_or(vec![None], |sigmas| sigmas.into_iter().map(Some).collect());
        let rule = &self.rule;
        let epsilons = if self.open.epsilon { EPSILONS.map(Some).to_vec() } else { vec![None] };
        let mut rules: Vec<Rule> =
            sigmas.iter().flat_map(|&sigma| epsilons.iter().map(move |&epsilon| rule.with(sigma, epsilon))).collect();
        rules.dedup();
        let tried = rules.clone();
        let trials = rounds.share(rules.len(), 1.0, &self, move |tuning, k| tuning.trial(&tried[k])).await?;
        let chosen = score::ranking(&trials)[0];
        let reason = match trials.iter().any(|trial| trial.gap > trials[chosen].gap) {
            false => "It has the best score, and its graph has the clearest eigengap.",
            true => "It has the best score, though its eigengap is not the clearest.",
        };
        Ok(Explanation {
            counts: Vec::new(),
            candidates: rules.iter().zip(&trials).map(|(rule, trial)| trial.entry(name(rule))).collect(),
            chosen,
            reason: reason.into(),
            sample: self.count(),
            moved: Vec::new(),
            sigma: rules[chosen].sigma(),
            epsilon: rules[chosen].epsilon(),
            cleaning: Vec::new(),
        })
    }

    /// In ascending order.
    fn sparse_sigmas(&self, length: f64) -> Vec<f64> {
        let probes = spread(self.count(), PROBES);
        let mut chosen = [SIGMAS[0]; NEIGHBOURS.len()];
        for sigma in SIGMAS {
            let size = |&i: &usize| self.sample.fit(i, &Rule::l1(sigma * length)).coefficients.len();
            let mean =
                (probes.iter().map(size).map(|size| size * size).sum::<usize>() as f64 / probes.len() as f64).sqrt();
            chosen.iter_mut().zip(NEIGHBOURS).filter(|entry| mean <= entry.1).for_each(|entry| *entry.0 = sigma);
            if mean > NEIGHBOURS[NEIGHBOURS.len() - 1] {
                break;
            }
        }
        chosen.into_iter().rev().map(|sigma| sigma * length).collect()
    }

    fn trial(&self, rule: &Rule) -> Result<Scored> {
        let fits = self.sample.fit_all(rule);
        let tree = Tree::of_rows(&fits.into_iter().map(|fit| fit.coefficients).collect::<Vec<_>>());
        let most = self.clusters.unwrap_or((self.count() / 3).clamp(2, 45)).min(self.count());
        let coarse = Coarse::new(&tree, most)?;
        let values = &coarse.eigenvalues[..coarse.eigenvalues.len().min(most + 1)];
        // A graph in one piece always has a gap after its first eigenvalue, which says nothing of σ.
        let clusters = if self.clusters.is_some() { most } else { largest_gap(values, 2).min(most) };
        // A large σ leaves a forest, whose eigenvalues are all tiny and whose ratios mean nothing.
        let gap = values.get(clusters).map_or(0.0, |next| next - values[clusters - 1]) + CONSTANTS.least_eigenvalue;
        Scored::new(self.ground()?, libm::log(gap) - looseness(&tree), coarse.cut(clusters)?)
    }
}

fn name(rule: &Rule) -> String {
    match (rule.sigma(), rule.epsilon()) {
        (Some(sigma), Some(epsilon)) => format!("σ = {sigma:.3e}, ε = {epsilon}"),
        (sigma, _) => format!("σ = {:.3e}", sigma.unwrap_or_default()),
    }
}
