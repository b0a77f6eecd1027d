//! The recipe of `k-means` and `k-subspaces`, which build no graph: the best of the local minima that several random
//! starts lead to.

use super::Options;
use super::automatic::Automatic;
use super::recipe::{Links, Outcome, Recipe, Report, Setup, Winner, check_clusters};
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::linalg::first_largest;
use crate::base::random::{Random, Stream};
use crate::base::running::Running;
use crate::prepare::prepare;
use crate::regression::k_means::{self, LocalMinimum};
use crate::regression::{Fit, Method, Regressor, Trace, k_subspaces};
use crate::rounds::{Pending, Rounds};
use crate::{Points, Warning};
use std::sync::Arc;

const STARTS: usize = 10;

pub(super) struct Partitioning {
    options: Options,
    points: Points,
    unit: f64,
    warnings: Vec<Warning>,
}

fn descend(
    points: &Points,
    options: &Options,
    clusters: usize,
    start: usize,
    running: &Running,
) -> Result<LocalMinimum> {
    let mut random = Random::part(options.seed, Stream::KMeans, start);
    match options.chosen_method() {
        Method::KMeans => Ok(k_means::descend(points, clusters, &mut random)),
        _ => k_subspaces::descend(points, clusters, options.dim, &mut random, running),
    }
}

fn best(minima: Vec<LocalMinimum>) -> Vec<usize> {
    by_first_appearance(&minima[first_largest(minima.iter().map(|minimum| -minimum.objective))].labels)
}

/// The labels of points that are prepared already.
pub(crate) fn partition(points: &Points, options: &Options, clusters: usize) -> Result<Vec<usize>> {
    let running = Running::default();
    running.map(STARTS, |start| descend(points, options, clusters, start, &running)).map(best)
}

impl Partitioning {
    pub(super) fn new(Setup { options, points, projection, warnings, .. }: Setup) -> Result<Self> {
        // Points on one line trouble only the methods that regress, so that warning is dropped.
        let prepared = prepare(points, &projection, options.normalizes(), &mut Vec::new())?;
        check_clusters(&options, prepared.points.count(), "")?;
        Ok(Self { options, points: prepared.points, unit: prepared.unit, warnings })
    }

    async fn steps(self: Arc<Self>, rounds: Rounds) -> Result<Outcome> {
        let mut warnings = self.warnings.clone();
        let clusters = match self.options.clusters {
            Some(clusters) => clusters,
            None => {
                let setup = Setup::new(self.points.clone().into(), &Options::default())?;
                let auto = Arc::new(Automatic::new(setup, &Running::default())?);
                let clusters = cluster_count(&auto.run(rounds.stage(0.0..0.5)).await?.labels);
                let message = format!(
                    "The method {} cannot estimate the number of clusters, so it took the {clusters} that auto finds. If \
                     you know the number, give it.",
                    self.options.chosen_method().name(),
                );
                warnings.push(Warning::new("count-from-auto", message));
                clusters
            }
        };
        let minima = rounds.share_long(STARTS, 1.0, &self, move |recipe, start, running| {
            descend(&recipe.points, &recipe.options, clusters, start, running)
        });
        let labels = best(minima.await?);
        let found = cluster_count(&labels);
        if found < clusters {
            let message = format!(
                "Only {found} of the {clusters} clusters got any point. Ask for fewer, or for a lower dimension."
            );
            warnings.push(Warning::new("fewer-clusters", message));
        }
        Ok(Outcome::new(labels, Links::OnDemand(Box::new(|_| Vec::new())), Report { warnings, ..Report::default() }))
    }
}

impl Recipe for Partitioning {
    fn run(self: Arc<Self>, rounds: Rounds) -> Pending<Outcome> {
        Box::pin(self.steps(rounds))
    }

    fn trace(&self, point: usize, _: Option<Winner>, _: &dyn Fn() -> Result<()>) -> Result<Trace> {
        Ok(Regressor::for_one(self.points.clone(), self.unit).working(point, Fit::default(), &[]))
    }
}
