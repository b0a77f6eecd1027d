//! `auto` as a recipe. Its steps are in `auto/recipe.rs`.

use super::Options;
use super::recipe::{Links, Outcome, Recipe, Report, Setup, Winner, check_clusters};
use crate::auto::{Candidate, Chosen, Graphs, Verdict, recipe};
use crate::base::error::Result;
use crate::base::linalg::normalize;
use crate::base::running::Running;
use crate::fitted::Placer;
use crate::prepare::{Cleaning, Scaling};
use crate::regression::{Fit, Outliers, Regressor, Trace};
use crate::rounds::{Pending, Rounds};
use crate::{Points, Warning};
use std::sync::{Arc, OnceLock};

pub(super) struct Automatic {
    options: Options,
    graphs: Arc<Graphs>,
    chosen: OnceLock<Arc<Chosen>>,
    warnings: Vec<Warning>,
}

impl Automatic {
    pub(super) fn new(Setup { options, points, gaps, warnings, .. }: Setup, running: &Running) -> Result<Self> {
        let graphs = Arc::new(Graphs::new(points, gaps, options.clusters, options.tracks, running));
        check_clusters(&options, graphs.distinct(), "")?;
        Ok(Self { options, graphs, chosen: OnceLock::new(), warnings })
    }

    fn unit_points(&self) -> Points {
        let mut points = self.graphs.input().as_points().into_owned();
        points.rows_mut().for_each(normalize);
        points
    }

    async fn steps(self: Arc<Self>, rounds: Rounds) -> Result<Outcome> {
        let chosen = Arc::new(recipe(rounds, Arc::clone(&self.graphs), self.options.clusters).await?);
        self.chosen.get_or_init(|| Arc::clone(&chosen));
        let answer = chosen.answer()?;
        let scored =
            || Outliers { points: answer.structure.outliers.clone(), ..Outliers::find(self.unit_points(), |_| &[]) };
        let labels = answer.levels[answer.level].labels.clone();
        let mut warnings = [self.warnings.clone(), answer.warnings].concat();
        // Zero is a place like any other, though it is on no line.
        warnings.retain(|warning| warning.code != "zero-points" || answer.verdict == Verdict::Subspaces);
        let report = Report {
            outliers: self.options.outliers.then(scored),
            warnings,
            choice: Some(answer.explanation),
            structure: Some(answer.structure),
            verdict: Some(answer.verdict),
            levels: Some(answer.levels),
        };
        let links = Links::OnDemand(Box::new(move |point| chosen.row(point)));
        Ok(Outcome { winner: Some(Winner::Graph(answer.winner)), ..Outcome::new(labels, links, report) })
    }
}

impl Recipe for Automatic {
    fn run(self: Arc<Self>, rounds: Rounds) -> Pending<Outcome> {
        Box::pin(self.steps(rounds))
    }

    fn trace(&self, point: usize, winner: Option<Winner>, end: &dyn Fn() -> Result<()>) -> Result<Trace> {
        let Some(Winner::Graph(candidate)) = winner else {
            return Ok(Regressor::for_one(self.unit_points(), 1.0).working(point, Fit::default(), &[]));
        };
        self.graphs.trace(candidate, point, |k| end().map(|()| self.chosen.wait().outside_links(k)))
    }

    fn placer(&self) -> Option<Result<(Placer, Vec<usize>)>> {
        Some(self.chosen.get()?.placer())
    }

    fn preparation(&self, verdict: Verdict) -> Option<(Cleaning, Vec<Scaling>)> {
        Some(
            self.chosen
                .get()
                .map_or_else(|| self.graphs.preparation(verdict, Candidate::Nearest), |chosen| chosen.preparation()),
        )
    }
}
