//! Several methods on the same data, each with several seeds, as a table for a paper.

use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::parameters::{NEIGHBOURS, SEEDS, short};
use crate::export::{Style, text_table};
use crate::metrics::Metrics;
use crate::{Matrix, Method, Options, Running, cluster_with};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The options that are listed among a method's settings only if they were changed.
const USUAL: [&str; 7] = ["seed", "coefficients", "rounds", "outliers", "tracks", "affine", "normalize"];

/// One method on one data set.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    /// The name of the data.
    pub data: String,
    /// The options of the first run. Each later run has the next seed.
    pub options: Options,
    /// The runs.
    pub runs: Vec<Run>,
    /// Why there are no runs, if the method refused the data.
    pub refusal: Option<String>,
}

/// What one run gave.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// Its scores.
    pub metrics: Metrics,
    /// The number of clusters that it found.
    pub clusters: usize,
    /// The time that it took.
    pub seconds: f64,
    /// The σ and the ε that a search chose, if there was one.
    pub chosen: [Option<f64>; 2],
}

/// How methods are compared.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// Each method uses those that it takes. One that needs σ and has none chooses its own, without labels.
    pub options: Options,
    /// The number of runs.
    pub seeds: usize,
    /// Whether each method estimates the number of clusters. Otherwise it is told the number of true classes, unless the
    /// options give another.
    pub estimate: bool,
}

impl Comparison {
    /// Runs one method. If it refuses the data, the entry says why.
    ///
    /// # Errors
    /// If an option is out of range, or the work is cancelled.
    pub fn run(
        &self,
        name: &str,
        (points, truth): (&Arc<Matrix>, Option<&[usize]>),
        method: Method,
        running: &Running,
    ) -> Result<Entry> {
        SEEDS.check_count(self.seeds)?;
        self.options.check_ranges()?;
        let mut options = self.options.for_method(method);
        options.auto_sigma |= method.needs_sigma() && options.sigma.is_none();
        options.clusters = options.clusters.or(truth.filter(|_| !self.estimate).map(cluster_count));
        let run = |k: usize| {
            let options = Options { seed: options.seed.wrapping_add(k as u32), ..options.clone() };
            let (from, to) = (k as f64 / self.seeds as f64, (k + 1) as f64 / self.seeds as f64);
            let result =
                running.stage(from, to, |running| cluster_with(Arc::clone(points), truth, &options, running))?;
            let chosen = result.choice.map_or([None; 2], |choice| [choice.sigma, choice.epsilon]);
            Ok(Run { metrics: result.metrics, clusters: result.clusters, seconds: result.seconds.total, chosen })
        };
        let runs: Result<Vec<Run>> = (0..self.seeds).map(run).collect();
        running.go_on()?;
        let refusal = runs.as_ref().err().map(|error| error.message.clone());
        Ok(Entry { data: name.into(), options, runs: runs.unwrap_or_default(), refusal })
    }
}

/// A column of numbers: its name in CSV, its heading elsewhere, its factor and decimals there, and its value.
type Measure = (&'static str, &'static str, f64, usize, fn(&Run) -> Option<f64>);

const MEASURES: [Measure; 8] = [
    ("ccr", "CCR (%)", 100.0, 1, |run| run.metrics.ccr),
    ("ari", "ARI (%)", 100.0, 1, |run| run.metrics.ari),
    ("nmi", "NMI (%)", 100.0, 1, |run| run.metrics.nmi),
    ("dcr", "DCR (%)", 100.0, 2, |run| Some(run.metrics.dcr).filter(|&dcr| dcr > 0.0)),
    ("tdr", "TDR (%)", 100.0, 1, |run| run.metrics.tdr),
    ("connectivity", "Connectivity", 1.0, 3, |run| run.metrics.connectivity),
    ("clusters", "Clusters", 1.0, 1, |run| Some(run.clusters as f64)),
    ("seconds", "Time (s)", 1.0, 3, |run| Some(run.seconds)),
];

impl Entry {
    /// The mean of a measure over the runs, and its standard deviation if there are several.
    fn summary(&self, measure: &Measure) -> Option<(f64, Option<f64>)> {
        let values: Vec<f64> = self.runs.iter().filter_map(measure.4).collect();
        // Taking the first value off makes the deviation of equal values exactly 0.
        let (first, count) = (*values.first()?, values.len() as f64);
        let mean = first + values.iter().map(|value| value - first).sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        Some((mean, (count > 1.0).then(|| (squares / (count - 1.0)).sqrt())))
    }

    /// The options that decide its result, or why it has none.
    fn settings(&self) -> String {
        if let Some(refusal) = &self.refusal {
            return format!("not run: {refusal}");
        }
        let (method, mut options) = (self.options.chosen_method(), self.options.clone());
        let [sigma, epsilon] = self.runs.first().map_or([None; 2], |run| run.chosen);
        (options.sigma, options.epsilon) = (sigma.or(options.sigma), epsilon.unwrap_or(options.epsilon));
        options.neighbours = options.neighbours.or(options.sigma.is_none().then_some(NEIGHBOURS.default as usize));
        let changed = crate::base::declared::Declared::changed(&options);
        let is_listed = |name: &str| method.takes(name) && (!USUAL.contains(&name) || changed.contains(&name));
        let spelled = |(name, text): (&str, String)| {
            let is_chosen = name == "sigma" && options.auto_sigma || name == "epsilon" && options.auto_epsilon;
            format!("{name} {text}{}", if is_chosen { " (auto)" } else { "" })
        };
        let listed = options.texts().into_iter().filter(|option| option.0 != "method" && is_listed(option.0));
        listed.map(spelled).collect::<Vec<_>>().join(", ")
    }
}

/// The header and the rows. For CSV each mean and deviation is in full, in a column of its own. Otherwise they are rounded,
/// and share a cell.
pub fn cells(entries: &[Entry], style: Style) -> Vec<Vec<String>> {
    let is_csv = style == Style::Csv;
    let is_shown = |measure: &&Measure| is_csv || entries.iter().any(|entry| entry.summary(measure).is_some());
    let measures: Vec<&Measure> = MEASURES.iter().filter(is_shown).collect();
    let words = |csv: &str, heading: &str| String::from(if is_csv { csv } else { heading });
    let mut header = vec![words("data", "Data"), words("method", "Method"), words("runs", "Runs")];
    for &&(name, heading, ..) in &measures {
        header.extend(if is_csv { vec![format!("{name}_mean"), format!("{name}_sd")] } else { vec![heading.into()] });
    }
    header.push(words("settings", "Settings"));
    let of_entry = |entry: &Entry| {
        let mut row =
            vec![entry.data.clone(), entry.options.chosen_method().name().into(), entry.runs.len().to_string()];
        for &measure in &measures {
            let (mean, deviation) = entry.summary(measure).unzip();
            let values = [mean, deviation.flatten()];
            let rounded = |value: &f64| format!("{:.*}", measure.3, measure.2 * value);
            row.extend(match is_csv {
                true => values.map(|value| value.map(short).unwrap_or_default()).to_vec(),
                false => vec![values.iter().flatten().map(rounded).collect::<Vec<_>>().join(" ± ")],
            });
        }
        row.push(entry.settings());
        row
    };
    [header].into_iter().chain(entries.iter().map(of_entry)).collect()
}

/// The table of the mean and the standard deviation of each measure.
pub fn table(entries: &[Entry], style: Style) -> String {
    text_table(&cells(entries, style), style)
}
