//! What edits are made on: the points, their result, and the description of its clusters. No edit changes it.

use super::record::{Hash, Record};
use crate::auto::{Level, Verdict};
use crate::base::error::{Result, fail};
use crate::explore::{self, Exploration, Findings, Map};
use crate::fitted::Fitted;
use crate::graph::Graph;
use crate::pipeline::{Job, Triplets};
use crate::{Matrix, Options, Running};
use serde::Deserialize;
use std::sync::{Arc, OnceLock};

/// The parts of a result that describe its clusters, in any release's JSON.
#[derive(Deserialize)]
pub(crate) struct Found {
    labels: Vec<usize>,
    levels: Option<Vec<Level>>,
    verdict: Option<Verdict>,
    structure: Option<FoundStructure>,
    outliers: Option<Flagged>,
}

#[derive(Default, Deserialize)]
struct FoundStructure {
    subspaces: Vec<FoundSubspace>,
    confidence: Vec<f64>,
    outliers: Vec<usize>,
}

#[derive(Deserialize)]
struct FoundSubspace {
    dimension: usize,
    clear: Option<bool>,
}

#[derive(Deserialize)]
struct Flagged {
    points: Vec<usize>,
}

pub(crate) struct Basis {
    pub(super) data: Arc<Record>,
    /// The same points without gaps.
    pub(super) complete: Arc<Matrix>,
    pub(super) options: Options,
    /// The coefficients. For a method without a graph, each point's nearest neighbours stand in.
    pub(super) links: Triplets,
    pub(super) findings: Findings,
    pub(super) exploration: Arc<Exploration>,
    verdict: Option<Verdict>,
    job: OnceLock<Result<Job>>,
    map_links: OnceLock<Graph>,
}

impl Basis {
    pub(crate) fn new(
        data: Record,
        options: Options,
        found: Found,
        mut links: Triplets,
        running: &Running,
    ) -> Result<Self> {
        let count = data.points.count();
        let fits_data = |&(i, j, value): &(usize, usize, f64)| i.max(j) < count && value.is_finite();
        if found.labels.len() != count || !links.iter().all(fits_data) {
            fail!("bad-option", "This result is not one of this data. Solve it again.");
        }
        options.rule()?;
        let complete =
            if data.points.has_gaps() { Arc::new(data.points.completed()) } else { Arc::clone(&data.points) };
        let mut levels = found.levels.unwrap_or_default();
        if !options.chosen_method().has_graph() {
            let (nearest, level) = explore::stand_in(&complete, &found.labels, &options)?;
            links = nearest;
            levels = vec![level];
        }
        let structure = found.structure.unwrap_or_default();
        let dimension = |subspace: &FoundSubspace| (subspace.clear != Some(false)).then_some(subspace.dimension);
        let findings = Findings {
            labels: found.labels,
            levels,
            confidence: structure.confidence,
            outliers: found.outliers.map_or(structure.outliers, |flagged| flagged.points),
            dimensions: structure.subspaces.iter().map(dimension).collect(),
            kept: Vec::new(),
        };
        let graph = Graph::from_triplets(count, links.iter().copied());
        let exploration = Exploration::new(&findings, &complete, &graph, data.truth.as_deref(), running)?;
        Ok(Self {
            data: Arc::new(data),
            complete,
            options,
            links,
            findings,
            exploration: Arc::new(exploration),
            verdict: found.verdict,
            job: OnceLock::new(),
            map_links: OnceLock::new(),
        })
    }

    pub(super) fn count(&self) -> usize {
        self.complete.count()
    }

    pub(super) fn graph(&self) -> Graph {
        Graph::from_triplets(self.count(), self.links.iter().copied())
    }

    fn first_values(&self) -> Hash {
        let mut hash = Hash::new();
        hash.add_values(self.data.values().take(1000).map(|value| if value.is_nan() { 0.0 } else { value }));
        hash
    }

    /// It stands for the points, so that edits are never applied to others.
    pub(super) fn digest(&self) -> String {
        let mut hash = self.first_values();
        hash.add([self.count()]);
        hash.text()
    }

    /// What the edits of version 0.1 have in place of that, and of their labels.
    pub(super) fn digest_with_labels(&self) -> String {
        let mut hash = self.first_values();
        self.exploration.levels.iter().for_each(|level| hash.add(level.labels.iter().copied()));
        hash.text().split_off(8)
    }

    /// A model for any labels of the points and of those that were added, and the points that it learned from.
    pub(super) fn teach(&self, points: &Matrix, labels: &[usize], running: &Running) -> Result<(Fitted, Vec<usize>)> {
        let job = self.job.get_or_init(|| Job::shared(Arc::clone(&self.data.points), &self.options));
        let (fitted, exemplars) = job.as_ref().map_err(Clone::clone)?.taught(points, labels, self.verdict, running)?;
        Ok((self.data.about.described(fitted)?, exemplars))
    }

    pub(super) fn map(&self) -> Map<'_> {
        let links = || Graph::from_triplets(self.count(), explore::links(&self.graph(), &self.complete).into_iter());
        Map::new(self.map_links.get_or_init(links), self.options.seed)
    }
}
