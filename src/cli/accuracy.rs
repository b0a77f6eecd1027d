//! `subspace-lab experiment accuracy`: the error of `auto`, with the same defaults on every row.
//!
//! The recipe's constants were set on Hopkins 155's odd-numbered scenes in name order, and on Yale B's
//! first 19 people. The rest of each is reported apart.

use super::console::{Outcome, say};
use super::input::{Input, unreadable};
use super::parallel;
use std::io::Write;
use std::path::{Path, PathBuf};
use subspace_lab::experiments::{Estimate, draw_people};
use subspace_lab::metrics::{by_first_appearance, ccr, cluster_count};
use subspace_lab::{Method, Model, Options, Points, cluster, generate};
use walkdir::WalkDir;

const DRAWS: u32 = 20;
const LAMBDAS: [f64; 7] = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4];

/// Points whose first `truth.len()` are scored; any others are outliers.
struct Case {
    points: Points,
    truth: Vec<usize>,
}

struct Row {
    name: String,
    cases: Vec<Case>,
    against_lasso: bool,
}

impl Case {
    /// The error, and whether the number of clusters is right.
    fn run(&self, options: &Options, given: bool) -> subspace_lab::Result<(f64, f64)> {
        let count = cluster_count(&self.truth);
        let result = cluster(&self.points, None, &Options { clusters: given.then_some(count), ..options.clone() })?;
        Ok((1.0 - ccr(&result.labels[..self.truth.len()], &self.truth), f64::from(result.clusters == count)))
    }

    fn part(&self, chosen: &[usize]) -> Outcome<Self> {
        let rows: Vec<&[f64]> = chosen.iter().map(|&i| self.points.row(i)).collect();
        Ok(Self {
            points: Points::from_rows(&rows)?,
            truth: by_first_appearance(chosen.iter().map(|&i| self.truth[i])),
        })
    }
}

fn synthetic(name: &str, model: impl Fn(u32) -> Model, outliers: usize, draws: u32) -> Outcome<Row> {
    let case = |seed: u32| -> Outcome<Case> {
        let model = Model { seed, ..model(seed) };
        let sample = generate(&model)?;
        let anywhere = generate(&Model { dims: Some(vec![model.ambient]), sigma: 0.0, ..model })?.points;
        let rows: Vec<&[f64]> = sample.points.rows().chain(anywhere.rows().take(outliers)).collect();
        Ok(Case { points: Points::from_rows(&rows)?, truth: sample.labels })
    };
    Ok(Row { name: name.into(), cases: (1..=draws).map(case).collect::<Outcome<_>>()?, against_lasso: false })
}

fn synthetic_rows() -> Outcome<Vec<Row>> {
    let mut rows = Vec::new();
    for (affinity, sigma) in [(0.86, 0.3), (0.86, 0.5), (0.5, 0.8)] {
        rows.push(synthetic(
            &format!("model: affinity {affinity} and sigma {sigma}"),
            |_| Model { affinity, sigma, ..Model::default() },
            0,
            100,
        )?);
    }
    let easy = |seed: u32| {
        let (affinity, sigma) = ([0.02, 0.25, 0.5][seed as usize / 7 % 3], [0.1, 0.25, 0.4][seed as usize / 21 % 3]);
        Model { subspaces: 2 + seed as usize % 7, affinity, sigma, ..Model::default() }
    };
    rows.push(synthetic("model: 2 to 8 subspaces; affinity to 0.5; sigma to 0.4", easy, 0, 126)?);
    let crowded = |_| Model { subspaces: 5, dim: 6, ambient: 9, density: 100.0 / 6.0, sigma: 0.0, ..Model::default() };
    rows.push(synthetic("five 6-dimensional subspaces of R9", crowded, 0, DRAWS)?);
    let small =
        |seed: u32| Model { subspaces: 30 + seed as usize % 11, dim: 3, ambient: 30, density: 3.3, ..Model::default() };
    let unequal = |_| Model {
        dims: Some(vec![1, 2, 4, 7, 12]),
        ambient: 60,
        density: 10.0,
        affinity: 0.7,
        sigma: 0.3,
        ..Model::default()
    };
    let clean = |_| Model { subspaces: 5, ambient: 50, density: 7.0, affinity: 0.7, sigma: 0.3, ..Model::default() };
    for row in [
        synthetic("30 to 40 clusters of ten", small, 0, DRAWS)?,
        synthetic("unequal sizes and dimensions", unequal, 0, DRAWS)?,
        synthetic("10% outliers", clean, 16, DRAWS)?,
    ] {
        rows.push(Row { against_lasso: true, ..row });
    }
    Ok(rows)
}

fn load(path: &Path) -> Outcome<Case> {
    let (dataset, _) = Input::default().read(&[path.into()])?;
    Ok(Case { truth: dataset.labels.ok_or_else(|| unreadable(path, "it has no labels"))?, points: dataset.points })
}

fn real_rows(folder: &Path) -> Outcome<Vec<Row>> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| unreadable(folder, error)));
    let paths = paths.collect::<Outcome<Vec<PathBuf>>>()?;
    let named = |word: &str| {
        let has = |path: &&PathBuf| {
            path.is_file() && path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains(word))
        };
        let found: Vec<&PathBuf> = paths.iter().filter(has).collect();
        if found.is_empty() {
            say(&format!("note: No file's name contains \"{word}\", so those rows are left out."));
        }
        found
    };
    let mut rows = Vec::new();
    let mut add = |name: String, cases: Vec<Case>| {
        rows.extend((!cases.is_empty()).then_some(Row { name, cases, against_lasso: false }))
    };
    if let Some(path) = named("yale").first() {
        let all = load(path)?;
        let half_way = cluster_count(&all.truth) / 2;
        for (split, people) in
            [("development", 0..half_way), ("held out", half_way..usize::MAX), ("drawn from all", 0..usize::MAX)]
        {
            let pool =
                all.part(&(0..all.truth.len()).filter(|&i| people.contains(&all.truth[i])).collect::<Vec<_>>())?;
            for people in [2, 3, 5, 7, 10] {
                let cases = (1..=DRAWS).map(|seed| pool.part(&draw_people(&pool.truth, people, seed)));
                add(format!("Yale B: {people} people ({split})"), cases.collect::<Outcome<_>>()?);
            }
        }
        add("Yale B: all".into(), vec![all]);
    }
    let scenes = named("_truth.mat");
    for (split, first, step) in [("development", 0, 2), ("held out", 1, 2), ("all", 0, 1)] {
        add(
            format!("Hopkins 155 ({split})"),
            scenes.iter().skip(first).step_by(step).map(|path| load(path)).collect::<Outcome<_>>()?,
        );
    }
    add("UCI digits".into(), named("digits").iter().take(1).map(|path| load(path)).collect::<Outcome<_>>()?);
    Ok(rows)
}

/// With `given` the true number of clusters is told, and otherwise it is estimated.
pub fn run(folder: Option<&Path>, only: &str, given: bool, output: &mut impl Write) -> Outcome {
    let mut rows = synthetic_rows()?;
    rows.extend(folder.map_or(Ok(Vec::new()), real_rows)?);
    writeln!(output, "data,cases,error,low,high,right_count,best_lasso")?;
    for row in rows.iter().filter(|row| row.name.contains(only)) {
        let over = |options: Options| {
            let outcomes = parallel::map("clustering", row.cases.len(), |k| row.cases[k].run(&options, given));
            outcomes.into_iter().collect::<subspace_lab::Result<(Vec<f64>, Vec<f64>)>>()
        };
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let (errors, right) = over(Options::default())?;
        let mut lasso = None;
        for lambda in LAMBDAS.into_iter().filter(|_| row.against_lasso && given) {
            let error = mean(&over(Options { method: Some(Method::Lasso), lambda, ..Options::default() })?.0);
            lasso = Some(lasso.map_or(error, |best: f64| best.min(error)));
        }
        let [low, high] =
            Estimate::mean(errors.iter().copied()).map_or([0.0; 2], |error| [error.low.max(0.0), error.high]);
        let lasso = lasso.map_or_else(String::new, |error| format!("{error:.4}"));
        writeln!(
            output,
            "{},{},{:.4},{low:.4},{high:.4},{:.3},{lasso}",
            row.name,
            errors.len(),
            mean(&errors),
            mean(&right)
        )?;
        output.flush()?;
    }
    Ok(())
}
