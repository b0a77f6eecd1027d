//! The table of methods.

use crate::convert::{GivenEntries, Points, Texts, triplets};
use crate::waiting::{Fault, Pace, wait};
use pyo3::prelude::*;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use subspace_lab::doors::{Case, Comparison, Contender, Found, Report, Set, Style, contenders, read_cases};
use subspace_lab::{Matrix, Options};

#[derive(FromPyObject)]
pub enum Data<'py> {
    Path(PathBuf),
    Given(PyRef<'py, Points>, Option<Vec<usize>>),
}

/// A row as the command's `--row` has it, or the name and the function of a user's own method.
#[derive(FromPyObject)]
pub enum Row {
    Text(String),
    Own(String, Py<PyAny>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plan {
    rows: Vec<Row>,
    shared: Texts,
    sweep: Option<String>,
    seeds: Option<usize>,
    estimate: bool,
    classes: Vec<usize>,
    groups: usize,
}

fn own(name: String, function: Py<PyAny>, options: Options, fault: Fault) -> Contender {
    let call = move |points: &Arc<Matrix>, clusters: Option<usize>, seed: u32| {
        fault.call(|py| {
            let found = function.bind(py).call1((Points(Arc::clone(points)), clusters, seed))?;
            found
                .extract::<GivenEntries>()
                .map(|graph| Found::Graph(triplets(&graph)))
                .or_else(|_| found.extract().map(Found::Labels))
        })
    };
    Contender { name, options, swept: None, own: Some(Arc::new(call)) }
}

/// The table as CSV, Markdown and LaTeX, its plot, and what the readers had to say.
#[pyfunction]
pub fn compare(
    py: Python,
    data: Vec<(String, Data)>,
    plan: Plan,
    pace: Pace,
) -> PyResult<([String; 4], BTreeSet<String>)> {
    let given = |(name, data): (String, Data)| match data {
        Data::Path(path) => (name, Err(path)),
        Data::Given(points, truth) => {
            (name, Ok(Case { points: Arc::clone(&points.0), truth, is_tracks: false, classes: None }))
        }
    };
    let data: Vec<_> = data.into_iter().map(given).collect();
    let fault = Fault::default();
    let kept = fault.clone();
    let outcome = wait(py, Some(pace), move |running| {
        let Plan { rows, shared, sweep, seeds, estimate, classes, groups } = plan;
        let texts: Vec<String> =
            rows.iter().filter_map(|row| if let Row::Text(text) = row { Some(text.clone()) } else { None }).collect();
        let mut contenders = contenders(&texts, &shared, sweep.as_deref())?;
        let Options { clusters, seed, .. } = Options::from_texts(&shared)?;
        for row in rows {
            if let Row::Own(name, function) = row {
                contenders.push(own(name, function, Options { clusters, seed, ..Options::default() }, kept.clone()));
            }
        }
        let are_faces = shared.contains(&("preset".into(), "faces".into()));
        let mut notes = BTreeSet::new();
        let mut sets = Vec::new();
        for (name, data) in data {
            let cases =
                data.map(|case| vec![case]).or_else(|path| read_cases(&path, &Default::default(), &mut notes))?;
            sets.push(Set::new(name, cases, &classes, groups, are_faces)?);
        }
        let report = Report(Comparison { contenders, seeds, estimate }.run(&sets, running)?);
        Ok(([Style::Csv, Style::Markdown, Style::Latex, Style::Svg].map(|style| report.written(style)), notes))
    });
    fault.before(outcome)
}
