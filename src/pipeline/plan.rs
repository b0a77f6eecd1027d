//! The work that the options ask for: one rule for every point, a search for its σ or ε, or `auto`.

use super::{Options, Running};
use crate::auto::{
    Answer, Candidate, Chosen, Explanation, Graphs, Open, Round, Search, Trial, Tuning, Verdict, recipe,
};
use crate::base::IS_WHOLE;
use crate::base::error::{Result, fail};
use crate::base::linalg::{length, normalize};
use crate::fitted::Placer;
use crate::prepare::{Cleaning, Prepared, Projection, Scaling, prepare};
use crate::regression::{Fit, Method, Order, Regressor, Remedies, Rule, Sparse, Trace, Visit};
use crate::solver::BATCH;
use crate::{Matrix, Warning};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The result of one independent part of the work.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Part {
    /// The regression of one point, or its step one for `ordered`.
    Fit(Fit),
    /// One part of a search.
    Trial(Trial),
}

/// Enough to follow a point through one of a search's candidates.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Winner {
    Setting(Option<f64>, Option<f64>),
    Graph(Candidate),
}

/// What all the parts add up to.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) fits: Vec<Fit>,
    pub(super) choice: Option<Explanation>,
    /// One for each of the choice's candidates.
    pub(super) winners: Vec<Winner>,
    /// Only `auto` cuts its own graph.
    pub(super) answer: Option<Answer>,
    /// In place of `fits`, `auto` gives each point's links on demand, since those of a million points take 270 MB.
    pub(super) row: Option<Box<dyn Fn(usize) -> Sparse>>,
}

/// Work in rounds. The parts of a round are independent, and may use all the parts of `earlier` rounds.
pub(super) trait Plan: Send + Sync {
    /// The solver for the prepared points.
    fn regressor(&self) -> &Regressor;
    fn round_after(&self, earlier: &[Part]) -> Result<Option<Round>>;
    fn work_after(&self, earlier: &[Part], parts: Range<usize>) -> Result<Vec<Part>>;
    fn outcome(&self, parts: Vec<Part>, running: &Running) -> Result<Outcome>;
    fn trace(&self, point: usize, winner: Option<Winner>) -> Option<Trace>;

    /// What places new points and the rows that it learned from, if the method has a way of its own.
    fn placer(&self) -> Option<Result<(Placer, Vec<usize>)>> {
        None
    }

    /// How points are cleaned and may be scaled for clusters of this kind, if the method has a way of its own.
    fn preparation(&self, _verdict: Verdict) -> Option<(Cleaning, Vec<Scaling>)> {
        None
    }

    /// The σ that a search chooses, with no work spent on using it.
    #[cfg(feature = "wasm-core")]
    fn sigma(&self, _parts: &[Part]) -> Result<Option<f64>> {
        Ok(None)
    }
}

/// The rule, with any value in place of those that are to be chosen. `auto` has none.
pub(super) fn rule_of(options: &Options) -> Result<Option<Rule>> {
    options.check_ranges()?;
    let sigma = if options.auto_sigma { Some(1.0) } else { options.sigma };
    (options.chosen_method() != Method::Auto).then(|| Options { sigma, ..options.clone() }.rule()).transpose()
}

/// The plan for projected points, and for the methods that regress, the first point on each one's line. `gaps` is the data
/// as it was given, if some of its entries are missing.
pub(super) fn plan(
    points: Arc<Matrix>,
    gaps: Option<Arc<Matrix>>,
    projection: &Projection,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<(Box<dyn Plan>, Vec<usize>)> {
    let (method, left_out) = (options.chosen_method(), || crate::Error::left_out("searches"));
    let Some(rule) = rule_of(options)? else {
        if !IS_WHOLE {
            return Err(left_out());
        }
        let graphs = Arc::new(Graphs::new(points, gaps.filter(|_| options.tracks), options.clusters));
        check_clusters(options, graphs.distinct(), "")?;
        let search = Search::new(|rounds| recipe(rounds, Arc::clone(&graphs), options.clusters));
        return Ok((Box::new(Auto { graphs, search, regressor: OnceLock::new() }), Vec::new()));
    };
    let mut repeats = Vec::new();
    let Prepared { points, unit, originals } = prepare(points, projection, options.normalizes(), &mut repeats)?;
    // Points on one line trouble only the methods that regress.
    if method.has_graph() {
        let distinct = originals.iter().enumerate().filter(|&(i, &original)| i == original).count();
        check_clusters(options, distinct, " (a multiple of a point is the same point here)")?;
        warnings.extend(repeats);
    }
    check_clusters(options, points.count(), "")?;
    let remedies = Remedies::new(gaps, options.normalizes(), options.repair.filter(|_| method.takes("repair")));
    if !options.searches() {
        let (regressor, walked) = (Regressor::new(points, unit), OnceLock::new());
        return Ok((Box::new(Fixed { rule, regressor, remedies: Arc::new(remedies), walked }.admitted()?), originals));
    }
    if !IS_WHOLE {
        return Err(left_out());
    }
    let typical = unit * length(points.values()) / (points.count() as f64).sqrt();
    let sigma = options.auto_sigma.then_some(if options.normalize { 1.0 } else { typical });
    let open = Open { sigma, epsilon: options.auto_epsilon };
    let tuning = Arc::new(Tuning::new(points, unit, rule, open, options.clusters));
    let search = Search::new(|rounds| Arc::clone(&tuning).run(rounds));
    Ok((Box::new(Tuned { tuning, search, unit, remedies: Arc::new(remedies), fixed: OnceLock::new() }), originals))
}

fn check_clusters(options: &Options, distinct: usize, what: &str) -> Result<()> {
    if let Some(clusters) = options.clusters.filter(|&clusters| clusters > distinct) {
        fail!(
            "too-many-clusters",
            "{clusters} clusters are more than the number of distinct points, {distinct}{what}. Ask for at most \
             {distinct}, or let the number be estimated."
        );
    }
    Ok(())
}

/// The share of the work of `ordered` that is done before its step two.
const BEFORE_WALK: f64 = 0.4;

type Walked = (Vec<Fit>, Vec<Visit>);

/// One rule, and one round with a part for each point.
struct Fixed {
    rule: Rule,
    regressor: Regressor,
    remedies: Arc<Remedies>,
    /// The first run of `ordered` that a point was followed through.
    walked: OnceLock<(Rule, Walked)>,
}

impl Fixed {
    fn admitted(self) -> Result<Self> {
        if IS_WHOLE {
            self.rule.admit(&self.regressor)?;
        }
        Ok(self)
    }

    /// The part of the method that each of these points does alone.
    fn fits(&self, points: Range<usize>, rule: Rule) -> Result<Vec<Fit>> {
        let points = points.start..points.end.min(self.count());
        if !IS_WHOLE {
            return Ok(self.regressor.fit_alone(points, rule));
        }
        self.remedies.admit(&self.regressor)?;
        let fits = self.remedies.fit(&self.regressor, points, rule);
        rule.check(&fits).map(|()| fits)
    }

    fn count(&self) -> usize {
        self.regressor.points().count()
    }

    fn follow(&self, point: usize, rule: Rule) -> Trace {
        let (regressor, Rule::Ordered { sigma, epsilon }) = (&self.regressor, rule) else {
            let plain = &self.regressor;
            return if IS_WHOLE { self.remedies.trace(plain, point, rule) } else { plain.trace(point, rule) };
        };
        let run =
            || (rule, regressor.ordered(regressor.fit_alone(0..self.count(), rule), sigma, epsilon, Order::Neighbours));
        match self.walked.get_or_init(run) {
            (kept, walked) if *kept == rule => regressor.visited(point, walked),
            _ => regressor.trace(point, rule),
        }
    }
}

impl Plan for Fixed {
    fn regressor(&self) -> &Regressor {
        &self.regressor
    }

    fn round_after(&self, earlier: &[Part]) -> Result<Option<Round>> {
        let progress = match self.rule {
            Rule::Ordered { .. } => BEFORE_WALK,
            rule => 0.9 * f64::from(rule.method().has_graph()),
        };
        Ok(earlier.is_empty().then(|| Round { parts: self.count(), progress }))
    }

    fn work_after(&self, _: &[Part], parts: Range<usize>) -> Result<Vec<Part>> {
        Ok(self.fits(parts, self.rule)?.into_iter().map(Part::Fit).collect())
    }

    fn outcome(&self, parts: Vec<Part>, running: &Running) -> Result<Outcome> {
        let fit = |part: Part| if let Part::Fit(fit) = part { Some(fit) } else { None };
        let mut fits: Vec<Fit> = parts.into_iter().filter_map(fit).collect();
        if fits.len() == self.count() {
            fits = running.stage(BEFORE_WALK, 0.9, |running| self.regressor.completed(fits, self.rule, running))?;
        }
        Ok(Outcome { fits, ..Outcome::default() })
    }

    fn trace(&self, point: usize, _: Option<Winner>) -> Option<Trace> {
        Some(self.follow(point, self.rule))
    }
}

/// A search for σ or ε, and then the rule that it chose.
struct Tuned {
    tuning: Arc<Tuning>,
    search: Search<(Vec<Rule>, Explanation)>,
    unit: f64,
    remedies: Arc<Remedies>,
    /// The solver for all the points is needed late, and by one worker only.
    fixed: OnceLock<Fixed>,
}

impl Tuned {
    fn fixed(&self) -> &Fixed {
        self.fixed.get_or_init(|| Fixed {
            rule: self.tuning.rule,
            regressor: Regressor::new(self.tuning.points.clone(), self.unit),
            remedies: Arc::clone(&self.remedies),
            walked: OnceLock::new(),
        })
    }
}

impl Plan for Tuned {
    fn regressor(&self) -> &Regressor {
        &self.fixed().regressor
    }

    fn round_after(&self, earlier: &[Part]) -> Result<Option<Round>> {
        self.search.round_after(&trials(earlier))
    }

    fn work_after(&self, earlier: &[Part], parts: Range<usize>) -> Result<Vec<Part>> {
        Ok(self.search.work_after(&trials(earlier), parts)?.into_iter().map(Part::Trial).collect())
    }

    fn outcome(&self, parts: Vec<Part>, running: &Running) -> Result<Outcome> {
        let (rules, choice) = Arc::unwrap_or_clone(self.search.outcome(&trials(&parts))?);
        let setting = |rule: &Rule| Winner::Setting(rule.sigma_and_epsilon().0, rule.sigma_and_epsilon().1);
        let (count, rule) = (self.fixed().count(), rules[choice.chosen]);
        let batch = |k: usize| self.fixed().fits(k * BATCH..(k + 1) * BATCH, rule);
        let fits = running.stage(0.6, 0.8, |running| running.map(count.div_ceil(BATCH), batch))?.concat();
        let fits = running.stage(0.8, 0.9, |running| self.regressor().completed(fits, rule, running))?;
        Ok(Outcome { fits, choice: Some(choice), winners: rules.iter().map(setting).collect(), ..Outcome::default() })
    }

    fn trace(&self, point: usize, winner: Option<Winner>) -> Option<Trace> {
        let Winner::Setting(sigma, epsilon) = winner? else { return None };
        Some(self.fixed().follow(point, self.tuning.rule.with(sigma, epsilon)))
    }

    #[cfg(feature = "wasm-core")]
    fn sigma(&self, parts: &[Part]) -> Result<Option<f64>> {
        Ok(self.search.outcome(&trials(parts))?.1.sigma)
    }
}

struct Auto {
    graphs: Arc<Graphs>,
    search: Search<Chosen>,
    regressor: OnceLock<Regressor>,
}

impl Plan for Auto {
    fn regressor(&self) -> &Regressor {
        self.regressor.get_or_init(|| {
            let mut points = self.graphs.input().as_points().into_owned();
            points.rows_mut().for_each(normalize);
            Regressor::new(points, 1.0)
        })
    }

    fn round_after(&self, earlier: &[Part]) -> Result<Option<Round>> {
        self.search.round_after(&trials(earlier))
    }

    fn work_after(&self, earlier: &[Part], parts: Range<usize>) -> Result<Vec<Part>> {
        Ok(self.search.work_after(&trials(earlier), parts)?.into_iter().map(Part::Trial).collect())
    }

    fn outcome(&self, parts: Vec<Part>, _: &Running) -> Result<Outcome> {
        let chosen = self.search.outcome(&trials(&parts))?;
        drop(parts);
        let (answer, graphs) = (chosen.answer(&self.graphs)?, Arc::clone(&self.graphs));
        Ok(Outcome {
            fits: Vec::new(),
            row: Some(Box::new(move |point| chosen.row(&graphs, point))),
            choice: Some(answer.explanation.clone()),
            winners: answer.candidates.iter().copied().map(Winner::Graph).collect(),
            answer: Some(answer),
        })
    }

    fn trace(&self, point: usize, winner: Option<Winner>) -> Option<Trace> {
        let Winner::Graph(candidate) = winner? else { return None };
        self.graphs.trace(candidate, point, |k| Ok(self.search.run()?.outside_links(k))).ok()
    }

    fn placer(&self) -> Option<Result<(Placer, Vec<usize>)>> {
        Some(self.search.run().and_then(|chosen| chosen.placer(&self.graphs)))
    }

    fn preparation(&self, verdict: Verdict) -> Option<(Cleaning, Vec<Scaling>)> {
        Some(self.graphs.preparation(verdict))
    }
}

fn trials(parts: &[Part]) -> Vec<&Trial> {
    parts.iter().filter_map(|part| if let Part::Trial(trial) = part { Some(trial) } else { None }).collect()
}
