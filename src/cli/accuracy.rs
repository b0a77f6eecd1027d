//! `subspace-lab experiment accuracy`: the error of `auto`, with the same defaults on every row, or of several methods.
//!
//! Hopkins 155's odd-numbered scenes in name order, and Yale B's first 19 people, have rows of their own, as
//! does the rest of each. Both halves were seen while the constants of the present recipe were chosen.

use super::console::{Outcome, say};
use super::input::{Input, unreadable};
use super::parallel::Threads;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::parameters::short;
use crate::experiments::{Estimate, draw_people, settings_to_try};
use crate::metrics::{adjusted_rand, ccr, matching};
use crate::{Method, Model, Options, Points, cluster, export, generate};
use std::io::Write;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

const MEASURES: [&str; 7] =
    ["right_count", "clusters", "near_count", "adjusted_rand", "best_level_error", "doubtful_error", "other_error"];
const DRAWS: u32 = 20;
const LAMBDAS: [f64; 7] = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4];

/// Points whose first `truth.len()` are scored; any others are outliers.
#[derive(Clone)]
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
    /// The error, and a value for each of the [`MEASURES`].
    fn run(&self, options: &Options, given: bool) -> crate::Result<(f64, [f64; MEASURES.len()])> {
        let (count, scored) = (cluster_count(&self.truth), self.truth.len());
        let result = cluster(&self.points, None, &Options { clusters: given.then_some(count), ..options.clone() })?;
        let error = |labels: &[usize]| 1.0 - ccr(&labels[..scored], &self.truth);
        let (labels, found) = (&result.labels[..scored], result.clusters);
        let classes = matching(labels, &self.truth);
        let mut order: Vec<usize> = (0..scored).collect();
        if let Some(structure) = &result.structure {
            order.sort_by(|&a, &b| structure.confidence[a].total_cmp(&structure.confidence[b]));
        }
        let (doubtful, others) = order.split_at(scored / 5);
        let misplaced = |points: &[usize]| {
            points.iter().filter(|&&i| classes[labels[i]] != Some(self.truth[i])).count() as f64
                / points.len().max(1) as f64
        };
        let measures = [
            f64::from(found == count),
            found as f64,
            f64::from(2 * found > count && found < 2 * count),
            adjusted_rand(labels, &self.truth),
            result.levels.iter().flatten().map(|level| error(&level.labels)).fold(1.0, f64::min),
            misplaced(doubtful),
            misplaced(others),
        ];
        Ok((error(labels), measures))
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
    dataset.check_cells(Default::default())?;
    Ok(Case {
        truth: dataset
            .labels
            .filter(|labels| !labels.contains(&crate::NO_LABEL))
            .ok_or_else(|| unreadable(path, "not every point has a label"))?,
        points: dataset.points.into_points(),
    })
}

/// The rows of Yale B and Hopkins 155, which have protocols of their own, and one for each other file.
fn real_rows(folder: &Path) -> Outcome<[Vec<Row>; 2]> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| unreadable(folder, error)));
    let paths = paths.collect::<crate::Result<Vec<PathBuf>>>()?;
    let (mut rows, mut scenes, mut yale, mut files) = (Vec::new(), Vec::new(), None, Vec::new());
    for path in paths.iter().filter(|path| path.is_file()) {
        let name = path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/");
        match load(path) {
            Ok(case) if name.ends_with("_truth.mat") => scenes.push(case),
            Ok(case) if name.to_lowercase().contains("yale") && cluster_count(&case.truth) == 38 => yale = Some(case),
            Ok(case) if name.contains("digits") && case.truth.len() == 1797 => files.push(("UCI digits".into(), case)),
            Ok(case) => files.push((name, case)),
            Err(_) => say(&format!("note: \"{name}\" is left out: it is no file of points with their labels.")),
        }
    }
    if scenes.is_empty() && yale.is_none() && files.is_empty() {
        return Err(unreadable(folder, "it has no file of points with their labels").into());
    }
    let mut add = |name: String, cases: Vec<Case>| {
        rows.extend((!cases.is_empty()).then_some(Row { name, cases, against_lasso: false }))
    };
    if let Some(all) = yale {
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
    for (split, first, step) in [("development", 0, 2), ("held out", 1, 2), ("all", 0, 1)] {
        add(format!("Hopkins 155 ({split})"), scenes.iter().skip(first).step_by(step).cloned().collect());
    }
    let files = files.into_iter().map(|(name, case)| Row { name, cases: vec![case], against_lasso: false });
    Ok([rows, files.collect()])
}

type Outcomes = Vec<(f64, [f64; MEASURES.len()])>;

/// `end` holds any further cells, each after a comma.
fn write_row(output: &mut impl Write, name: &str, outcomes: &Outcomes, lasso: Option<f64>, end: &str) -> Outcome {
    let Some(error) = Estimate::mean(outcomes.iter().map(|outcome| outcome.0)) else { return Ok(()) };
    let mean = |k: usize| outcomes.iter().map(|outcome| outcome.1[k]).sum::<f64>() / outcomes.len() as f64;
    let lasso = lasso.map_or_else(String::new, |error| format!("{error:.4}"));
    let (name, cases, low) = (export::cell(name), outcomes.len(), error.low.max(0.0));
    write!(output, "{name},{cases},{:.4},{low:.4},{:.4},{:.3},{lasso}", error.mean, error.high, mean(0))?;
    (1..MEASURES.len()).try_for_each(|k| write!(output, ",{:.4}", mean(k)))?;
    writeln!(output, "{end}")?;
    Ok(output.flush()?)
}

/// With `given` the true number of clusters is told, and otherwise it is estimated. If `methods` are named, each has a row
/// of its own, at the setting that has the least error on that row's cases.
pub fn run(
    folder: Option<&Path>,
    (only, methods): (&str, &[Method]),
    given: bool,
    threads: Threads,
    output: &mut impl Write,
) -> Outcome {
    let [known, mut files] = folder.map_or(Ok([Vec::new(), Vec::new()]), real_rows)?;
    let further = if methods.is_empty() { "" } else { ",method,setting" };
    writeln!(output, "data,cases,error,low,high,{},best_lasso,{}{further}", MEASURES[0], MEASURES[1..].join(","))?;
    let over = |cases: &[&Case], options: &Options| -> crate::Result<Outcomes> {
        threads.run("clustering", |running| running.map(cases.len(), |k| cases[k].run(options, given)))
    };
    let error = |outcomes: &Outcomes| outcomes.iter().map(|outcome| outcome.0).sum::<f64>() / outcomes.len() as f64;
    let best = |cases: &[&Case], settings: Vec<(f64, Options)>| {
        let tried = settings.into_iter().map(|(value, options)| Ok((value, over(cases, &options)?)));
        let tried: Vec<(f64, Outcomes)> = tried.collect::<crate::Result<_>>()?;
        Outcome::Ok(tried.into_iter().min_by(|a, b| error(&a.1).total_cmp(&error(&b.1))).unwrap_or_default())
    };
    files.retain(|row| row.name.contains(only));
    let named = files.iter().filter(|_| !methods.is_empty());
    for row in synthetic_rows()?.iter().chain(&known).filter(|row| row.name.contains(only)).chain(named) {
        let cases: Vec<&Case> = row.cases.iter().collect();
        for &method in methods {
            let (value, outcomes) = best(&cases, settings_to_try(method))?;
            let setting = if value.is_nan() { String::new() } else { short(value) };
            write_row(output, &row.name, &outcomes, None, &format!(",{},{setting}", method.name()))?;
        }
        if methods.is_empty() {
            let lasso = |lambda: f64| (lambda, Options { method: Some(Method::Lasso), lambda, ..Options::default() });
            let lasso = (row.against_lasso && given).then(|| best(&cases, LAMBDAS.map(lasso).into())).transpose()?;
            write_row(output, &row.name, &over(&cases, &Options::default())?, lasso.map(|own| error(&own.1)), "")?;
        }
    }
    files.retain(|_| methods.is_empty());
    let outcomes = over(&files.iter().map(|row| &row.cases[0]).collect::<Vec<_>>(), &Options::default())?;
    files.iter().zip(&outcomes).try_for_each(|(row, &own)| write_row(output, &row.name, &vec![own], None, ""))?;
    if files.len() > 1 { write_row(output, "mean of the files", &outcomes, None, "") } else { Ok(()) }
}
