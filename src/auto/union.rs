//! The answer for a union of subspaces.

use super::answer::{Answer, Blueprint};
use super::candidates::{self, Candidate};
use super::choice::{self, Choice};
use super::count;
use super::levels::{self, STABLE, Shaken, loyalty};
use super::model::Mixture;
use super::report::{Counted, Explanation, Level, Structure, Verdict};
use super::rounds::{Rounds, Shared, Step};
use super::stock::{Extent, Stock};
use super::subspaces;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, members};
use crate::base::linalg::{first_largest, quantile};
use crate::base::sparse::Sparse;
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;

/// The points of one part, when the winner is built on all.
const SLICE: usize = 2500;
/// Clusters that overlap this much differ only by strays, which says nothing of their other points.
const LOYAL: f64 = 0.9;

/// The best split into subspaces, on a sample.
pub(super) struct Union {
    counts: Vec<Counted>,
    clusters: usize,
    extent: Extent,
    candidates: Vec<Candidate>,
    choice: Choice,
    /// Whether it fits better than no split.
    pub(super) holds: bool,
}

impl Union {
    pub(super) fn search(rounds: &mut Rounds, stock: &Stock, given: Option<usize>, flat: Option<usize>) -> Step<Self> {
        let counts = if given.is_some() { Vec::new() } else { count::compare(rounds, stock, flat)? };
        let clusters = given.unwrap_or_else(|| count::best(&counts));
        let extent = stock.extent(Some(clusters));
        let candidates = candidates::recipe(extent, clusters, flat);
        let choice = choice::choose(rounds, stock, extent, &candidates, clusters)?;
        let holds = rounds.once(0.88, || choice::is_union(&stock.bench(extent)?.space, &choice.labels))?;
        Ok(Self { counts, clusters, extent, candidates, choice, holds })
    }

    pub(super) fn is_stable(&self) -> bool {
        levels::stability(&self.choice.labels, &self.choice.others) >= STABLE
    }

    fn whole(&self, stock: &Stock) -> Extent {
        Extent { points: stock.count(), ..self.extent }
    }

    /// The winner's coefficients for all the points.
    pub(super) fn build<'a>(&self, rounds: &mut Rounds<'a>, stock: &Stock) -> Step<Shared<'a, Vec<Sparse>>> {
        rounds.share(stock.count().div_ceil(SLICE), 0.95, |part| {
            let points = part * SLICE..stock.count().min((part + 1) * SLICE);
            Ok(self.candidates[self.choice.winner].fit(&stock.bench(self.whole(stock))?.space, points))
        })
    }

    /// With `as_one`, all points get one label.
    pub(super) fn answer(self, stock: &Stock, rows: Vec<Sparse>, as_one: bool) -> Result<Answer> {
        let (whole, tree) = (self.whole(stock), Tree::of_rows(&rows));
        let (bench, choice) = (stock.bench(whole)?, self.choice);
        let (unrefined, labels) = if as_one {
            (vec![0; whole.points], vec![0; whole.points])
        } else if whole == self.extent {
            (choice.unrefined, choice.labels.clone())
        } else {
            let cut = Coarse::new(&tree, self.clusters)?.cut(self.clusters)?;
            let labels = if choice.undone { cut.clone() } else { choice::refine(bench.ground(), &cut, &tree.graph)? };
            (cut, labels)
        };
        let moved: Vec<usize> = (0..labels.len()).filter(|&i| labels[i] != unrefined[i]).collect();
        let mut reason = choice.reason;
        reason += &match moved.len() {
            _ if choice.undone || as_one => String::new(),
            0 => " Refinement moved no point.".into(),
            1 => " Refinement moved one point to a subspace that fits it better.".into(),
            moved => format!(" Refinement moved {moved} points to a subspace that fits them better."),
        };
        if !self.holds {
            reason += " But its split fits no better than none, and the points form no groups either.";
        } else if !self.counts.is_empty() {
            let compared = self.counts.len();
            reason +=
                &format!(" The number of clusters, {}, had the best score of the {compared} compared.", self.clusters);
        }

        let mut structure = structure(stock, Mixture::new(bench.ground(), labels.clone())?, &tree, self.holds)?;
        if whole == self.extent && !as_one && !choice.others.is_empty() {
            let loyalties = loyalty(&labels, &choice.others);
            structure
                .confidence
                .iter_mut()
                .zip(loyalties)
                .for_each(|(own, loyalty)| *own *= (loyalty / LOYAL).min(1.0).sqrt().sqrt());
        }
        // Other graphs are a harder test than a shake of this one.
        let stability = if as_one { 1.0 } else { levels::stability(&choice.labels, &choice.others) };
        let own = Level { stability, ..Level::new(&[], labels) };
        let mut levels = vec![own];
        if self.holds {
            let shaken = Shaken::new(&tree);
            let mut counts = levels::counts(&tree, self.clusters);
            counts.retain(|&count| count != levels[0].clusters);
            counts.truncate(levels::MOST_LEVELS - 1);
            levels.extend(counts.into_iter().map(|count| shaken.level(tree.cut(count))));
        }
        let level = levels.iter().filter(|other| other.clusters < levels[0].clusters).count();
        levels.sort_by_key(|level| level.clusters);
        Ok(Answer {
            verdict: if self.holds { Verdict::Subspaces } else { Verdict::None },
            levels,
            level,
            rows,
            blueprints: self.candidates.iter().map(|&candidate| Blueprint(Some((candidate, whole)))).collect(),
            warnings: Vec::from_iter(count::doubt(&self.counts).filter(|_| self.holds && !as_one)),
            explanation: Explanation {
                counts: self.counts,
                candidates: choice.tried,
                chosen: choice.winner,
                reason,
                sample: self.extent.points,
                moved,
                sigma: None,
                epsilon: None,
            },
            structure,
        })
    }
}

/// The subspaces are in the order of the input's labels, and all else in that of the distinct points.
fn structure(stock: &Stock, mixture: Mixture, tree: &Tree, are_subspaces: bool) -> Result<Structure> {
    let (data, rivals) = (&stock.data, mixture.with_rivals(None));
    let (labels, densities) = (&rivals.mixture.labels, &rivals.mixture.densities);
    let temperature = rivals.mixture.dimension().sqrt();
    let confidence = |(scores, &label): (&[f64], &usize)| {
        let top = scores[first_largest(scores.iter().copied())];
        let odds = |score: &f64| libm::exp((score - top) / temperature);
        odds(&scores[label]) / scores.iter().map(odds).sum::<f64>()
    };
    // An outlier is far below the other points, and little likelier than under no structure at all.
    let usual = quantile(densities.iter().copied(), 0.5);
    let spread = quantile(densities.iter().map(|density| (density - usual).abs()), 0.5);
    let is_outlier = |&i: &usize| densities[i] < (usual / 4.0).min(usual - 5.0 * spread);
    let numbers = by_first_appearance(data.for_input(labels));
    let inliers = |mut members: Vec<usize>| {
        if !members.iter().all(is_outlier) {
            members.retain(|i| !is_outlier(i));
        }
        members.into_iter().map(|i| data.order[i]).collect()
    };
    let clusters = members(&data.order.iter().map(|&i| numbers[i]).collect::<Vec<_>>());
    let clusters: Vec<Vec<usize>> = clusters.into_iter().map(inliers).collect();
    let (subspaces, noise) = subspaces::describe(&data.points, &clusters, are_subspaces)?;
    Ok(Structure {
        subspaces,
        noise,
        confidence: rivals.scores(&tree.graph, choice::VOTE).rows().zip(labels).map(confidence).collect(),
        outliers: (0..labels.len()).filter(is_outlier).collect(),
    })
}
