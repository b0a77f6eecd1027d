//! Figures 1 to 3: what one λ for all points does to the graph, and one point's LASSO path.

use super::design::{Design, Outcomes};
use super::draw::{Draw, RATES, rates};
use super::table::row;
use super::{Settings, Table};
use crate::base::error::Result;
use crate::regression::Rule;
use crate::{Method, Options};

/// The grid of λ from 0.001 to 1 has these ten round values in each decade, about evenly spaced on a log scale.
const STEPS: [f64; 10] = [10.0, 13.0, 16.0, 20.0, 25.0, 32.0, 40.0, 50.0, 63.0, 79.0];
const CELLS: usize = 31;

fn lambda(cell: usize) -> f64 {
    STEPS[cell % 10] / [1e4, 1e3, 1e2, 1e1][cell / 10]
}

pub(super) struct Regimes(pub(super) Settings);

impl Design for Regimes {
    fn shape(&self) -> (usize, usize) {
        (CELLS, 4)
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let options = Options { method: Some(Method::Lasso), lambda: lambda(cell), ..Options::default() };
        let (metrics, clusters) = Draw::synthetic(&self.0.model_of(trial))?.score(&options, None)?;
        Ok([&rates(metrics)[..], &[clusters as f64]].concat())
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut curves = Table::new("curves", "lambda,metric,mean,low,high,trials");
        for cell in 0..CELLS {
            for (column, name) in RATES.into_iter().enumerate() {
                curves.push_estimate(row![lambda(cell), name], outcomes.rate(cell, column));
            }
            curves.push_estimate(row![lambda(cell), "clusters"], outcomes.mean(cell, |values| values[3]));
        }

        let draw = Draw::synthetic(&self.0.model)?;
        let regressor = &draw.prepared.regressor;
        let sigma = self.0.model.sigma;
        let point = self.0.point.min(draw.truth.len() - 1);
        let mut path = Table::new("path", "neighbour,discovery,lambda,coefficient");
        // The path is linear between its knots, but looks curved on the chart's logarithmic axis, so it is sampled on
        // the grid too.
        let stations = regressor.lasso_path(point, &(0..CELLS).rev().map(lambda).collect::<Vec<_>>());
        for j in 0..draw.truth.len() {
            let value =
                |k: usize| stations.get(k).and_then(|s| s.1.iter().find(|entry| entry.0 == j)).map(|entry| entry.1);
            let kind = if draw.truth[j] == draw.truth[point] { "true" } else { "false" };
            for (k, station) in stations.iter().enumerate() {
                if value(k.saturating_sub(1)).or(value(k)).or(value(k + 1)).is_some() {
                    path.rows.push(row![j + 1, kind, station.0, value(k).unwrap_or(0.0)]);
                }
            }
        }
        let mut stops = Table::new("stops", "method,lambda");
        stops.rows.push(row!["l1", regressor.fit(point, &Rule::l1(sigma)).lambda]);
        stops.rows.push(row!["two-step", regressor.fit(point, &Rule::two_steps(sigma, None)).lambda]);
        Ok(vec![curves, path, stops])
    }
}
