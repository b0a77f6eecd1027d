//! One set of labelled points on which several methods are scored.

use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::metrics::Metrics;
use crate::pipeline::{Job, Regressing, Setup, partition};
use crate::regression::{Fit, Order, Rule, Sparse};
use crate::{Method, Model, Options, Points, Running, generate};

/// The names of the rates, in the order of [`Draw::rates`].
pub(super) const RATES: [&str; 3] = ["ccr", "dcr", "tdr"];

pub(super) struct Draw {
    pub(super) prepared: Regressing,
    pub(super) truth: Vec<usize>,
    /// The points before preparation, and the seed: `auto` prepares them itself.
    given: (Points, u32),
    /// The last σ and its step one, kept so that `two-step` and `reweighted` at every ε can reuse it.
    first: Option<(f64, Vec<Fit>)>,
}

impl Draw {
    /// Draws from the model. As on the page, the points are not normalised and k-means uses the data's seed, so the
    /// page can reproduce any trial.
    pub(super) fn synthetic(model: &Model) -> Result<Self> {
        let sample = generate(model)?;
        Self::new(sample.points, sample.labels, Options { normalize: false, seed: model.seed, ..Options::default() })
    }

    /// `preparation` says how the points are prepared, and gives the seed.
    pub(super) fn new(points: Points, truth: Vec<usize>, preparation: Options) -> Result<Self> {
        let given = (points.clone(), preparation.seed);
        let prepared = Regressing::new(Setup::new(
            points.into(),
            &Options { method: Some(Method::Lasso), eigengap: true, ..preparation },
        )?)?;
        Ok(Self { prepared, truth, given, first: None })
    }

    /// The metrics and the number of clusters found.
    pub(super) fn score(&mut self, options: &Options, clusters: Option<usize>) -> Result<(Metrics, usize)> {
        let method = options.chosen_method();
        if options.searches() || method == Method::Ssc || clusters.is_none() && !method.has_graph() {
            let (points, seed) = self.given.clone();
            let result = Job::new(points, &Options { clusters, seed, ..options.clone() })?
                .finish(Vec::new(), Some(&self.truth))?;
            return Ok((result.metrics, result.clusters));
        }
        let regressor = &self.prepared.regressor;
        let rule = options.rule()?;
        if let Some(clusters) = clusters.filter(|_| !rule.method.has_graph()) {
            let labels = partition(regressor.points(), &Options { seed: self.given.1, ..options.clone() }, clusters)?;
            let no_links = std::iter::empty::<Sparse>();
            return Ok((Metrics::new(no_links, &labels, Some(&self.truth)), cluster_count(&labels)));
        }
        rule.admit(regressor)?;
        let sigma = rule.given.sigma;
        let fits = match rule.method {
            Method::TwoStep | Method::Reweighted if rule.given.own.is_none() => {
                let kept = self.first.take().filter(|first| first.0 == sigma);
                let (_, first) =
                    self.first.insert(kept.unwrap_or_else(|| (sigma, regressor.fit_all(&Rule::l1(sigma)))));
                regressor.second_steps(first, sigma, rule.epsilon())
            }
            Method::Ordered => {
                regressor.ordered(regressor.fit_all(&rule), &rule.given, Order::Neighbours, &Running::default())?.fits
            }
            _ => regressor.fit_all(&rule),
        };
        rule.check(&fits)?;
        self.score_fits(&fits, clusters)
    }

    pub(super) fn score_fits(&self, fits: &[Fit], clusters: Option<usize>) -> Result<(Metrics, usize)> {
        let labels = self.prepared.label(fits, clusters)?;
        let rows = fits.iter().map(|fit| fit.coefficients.as_slice());
        Ok((Metrics::new(rows, &labels, Some(&self.truth)), cluster_count(&labels)))
    }

    /// CCR, DCR and TDR with the true number of clusters given.
    pub(super) fn rates(&mut self, options: &Options) -> Result<[f64; 3]> {
        Ok(rates(self.score(options, Some(cluster_count(&self.truth)))?.0))
    }
}

pub(super) fn rates(metrics: Metrics) -> [f64; 3] {
    [metrics.ccr.unwrap_or(f64::NAN), metrics.dcr, metrics.tdr.unwrap_or(f64::NAN)]
}

/// Draws data from the model with this seed, and scores a method on it. As on the page, k-means uses the same seed, so
/// the page can reproduce any trial.
pub fn trial(model: &Model, options: &Options, seed: u32) -> Result<Metrics> {
    let sample = generate(&Model { seed, ..model.clone() })?;
    let job = Job::new(sample.points, &Options { seed, ..options.clone() })?;
    Ok(job.finish(Vec::new(), Some(&sample.labels))?.metrics)
}
