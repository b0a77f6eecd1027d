//! Runs the contenders on the sets.

use super::{Case, Contender, Found, Set};
use crate::base::error::{Result, fail};
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::matrix::picked;
use crate::base::parameters::SEEDS;
use crate::base::sparse::Sparse;
use crate::graph::Graph;
use crate::metrics::Metrics;
use crate::system::Stopwatch;
use crate::{Options, Running, cluster_with, spectral};
use serde::Deserialize;

/// One contender on one set, or on one group of its cases.
#[derive(Clone, Deserialize)]
pub struct Entry {
    pub data: String,
    #[serde(default)]
    pub group: Option<String>,
    pub contender: Contender,
    /// For each case, a run with each seed. There are none if the method refused any of them.
    pub cases: Vec<Vec<Run>>,
    #[serde(default)]
    pub refusal: Option<String>,
}

#[derive(Clone, Deserialize)]
pub struct Run {
    pub metrics: Metrics,
    pub clusters: usize,
    pub seconds: f64,
    /// The σ and the ε that a search chose, if there was one.
    pub chosen: [Option<f64>; 2],
}

pub struct Comparison {
    pub contenders: Vec<Contender>,
    /// The runs on each case. Unless given, five on a single case, and one on each of many.
    pub seeds: Option<usize>,
    /// Whether each method estimates the number of clusters. Otherwise it is told the number of true classes, unless its
    /// options give another.
    pub estimate: bool,
}

impl Comparison {
    /// If a method refuses a set, its entry says why.
    ///
    /// # Errors
    /// If the number of seeds is out of range, or the work is cancelled.
    pub fn run(&self, sets: &[Set], running: &Running) -> Result<Vec<Entry>> {
        self.seeds.iter().try_for_each(|&seeds| SEEDS.check_count(seeds))?;
        let pairs = sets.iter().flat_map(|set| self.contenders.iter().map(move |contender| (set, contender)));
        let share = 1.0 / (sets.len() * self.contenders.len()) as f64;
        let mut entries = Vec::new();
        for (k, (set, contender)) in pairs.enumerate() {
            let outcome =
                running.stage(k as f64 * share, (k + 1) as f64 * share, |running| self.on(set, contender, running));
            running.go_on()?;
            let mut entry = Entry {
                data: set.name.clone(),
                group: None,
                contender: contender.clone(),
                cases: Vec::new(),
                refusal: None,
            };
            match outcome {
                Err(error) if error.code == "cancelled" => return Err(error),
                Err(error) => entry.refusal = Some(error.message),
                Ok(cases) => entry.cases = cases,
            }
            if set.groups.is_empty() {
                entry.contender.options = self.options(&set.cases[0], contender);
                entries.push(entry.clone());
            }
            let all: Vec<&Vec<Run>> = entry.cases.iter().collect();
            for (title, places) in &set.groups {
                let cases = picked(&all, if all.is_empty() { &[] } else { places }).into_iter().cloned().collect();
                entries.push(Entry { group: Some(title.clone()), cases, ..entry.clone() });
            }
        }
        Ok(entries)
    }

    fn options(&self, case: &Case, contender: &Contender) -> Options {
        let own = &contender.options;
        let told = case.truth.as_ref().filter(|_| !self.estimate).map(|_| case.class_count());
        let tracks = own.tracks || case.is_tracks && own.chosen_method().takes("tracks");
        Options { clusters: own.clusters.or(told), tracks, ..own.clone() }
    }

    /// A single case gets all the threads, and of many each gets one.
    fn on(&self, set: &Set, contender: &Contender, running: &Running) -> Result<Vec<Vec<Run>>> {
        let seeds = self.seeds.unwrap_or(if set.groups.is_empty() { SEEDS.default as usize } else { 1 });
        let runs = |case: &Case, running: &Running| -> Result<Vec<Run>> {
            let first = self.options(case, contender);
            let run = |k: usize| {
                let options = Options { seed: first.seed.wrapping_add(k as u32), ..first.clone() };
                let share = 1.0 / seeds as f64;
                running
                    .stage(k as f64 * share, (k + 1) as f64 * share, |running| run(case, contender, &options, running))
            };
            (0..seeds).map(run).collect()
        };
        match &set.cases[..] {
            [case] => Ok(vec![runs(case, running)?]),
            cases => {
                running.map(cases.len(), |k| runs(&cases[k], &Running { cancel: running.cancel, ..Running::default() }))
            }
        }
    }
}

fn run(case: &Case, contender: &Contender, options: &Options, running: &Running) -> Result<Run> {
    let (points, truth) = case.contents();
    let Some(own) = &contender.own else {
        let result = cluster_with(points, truth.as_deref(), options, running)?;
        let chosen = result.choice.map_or([None; 2], |choice| [choice.sigma, choice.epsilon]);
        return Ok(Run { metrics: result.metrics, clusters: result.clusters, seconds: result.seconds.total, chosen });
    };
    let watch = Stopwatch::start();
    let mut rows = vec![Sparse::new(); points.count()];
    let labels = match own(&points, options.clusters, options.seed)? {
        Found::Labels(labels) => labels,
        Found::Graph(links) => {
            let graph = Graph::from_edges(points.count(), links.iter().map(|&(i, j, weight)| (i, j, weight.abs())))?;
            links.into_iter().filter(|link| link.0 != link.1).for_each(|(i, j, weight)| rows[i].push((j, weight)));
            spectral::cut(&graph, options.clusters, options.eigenvectors.unwrap_or(0), Some(options.seed), false)?
                .labels
        }
    };
    if labels.len() != points.count() {
        fail!("bad-input", "It gave {} labels for {} points. Give one for each.", labels.len(), points.count());
    }
    let labels = by_first_appearance(labels);
    let seconds = watch.seconds();
    Ok(Run {
        metrics: Metrics::new(rows.iter(), &labels, truth.as_deref()),
        clusters: cluster_count(&labels),
        seconds,
        chosen: [None; 2],
    })
}
