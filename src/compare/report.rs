//! From the entries of a comparison to its tables.

use super::plot;
use super::run::{Entry, Run};
use super::writing::{self, Sheet};
use crate::base::declared::Declared;
use crate::base::parameters::{ALPHA, NEIGHBOURS, short};
use crate::experiments::Estimate;
use crate::{Method, export};

/// The forms in which a comparison is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Style {
    /// Every number in full, for a spreadsheet or a script
    Csv,
    /// For a README or a notebook
    Markdown,
    /// A `tabular` that needs no package, and is as wide as the text
    Latex,
    /// The plot of a sweep
    Svg,
}

struct Measure {
    name: &'static str,
    heading: &'static str,
    factor: f64,
    decimals: usize,
    value: fn(&Run) -> Option<f64>,
}

const fn rate(name: &'static str, heading: &'static str, value: fn(&Run) -> Option<f64>) -> Measure {
    Measure { name, heading, factor: 100.0, decimals: 1, value }
}

const MEASURES: [Measure; 8] = [
    rate("ccr", "CCR (%)", |run| run.metrics.ccr),
    rate("ari", "ARI (%)", |run| run.metrics.ari),
    rate("nmi", "NMI (%)", |run| run.metrics.nmi),
    Measure { decimals: 2, ..rate("dcr", "DCR (%)", |run| Some(run.metrics.dcr).filter(|&dcr| dcr > 0.0)) },
    rate("tdr", "TDR (%)", |run| run.metrics.tdr),
    Measure { name: "connectivity", heading: "Conn.", factor: 1.0, decimals: 3, value: |run| run.metrics.connectivity },
    Measure { name: "clusters", heading: "Count", factor: 1.0, decimals: 1, value: |run| Some(run.clusters as f64) },
    Measure { name: "seconds", heading: "Time (s)", factor: 1.0, decimals: 3, value: |run| Some(run.seconds) },
];

/// The options that are listed among a method's settings even at their defaults.
const DECISIVE: [&str; 5] = ["epsilon", "lambda", "l1_ratio", "dim", "neighbours"];

impl Entry {
    /// The mean of a measure over all runs, and its standard deviation if there are several.
    fn summary(&self, measure: &Measure) -> [Option<f64>; 2] {
        let values: Vec<f64> = self.cases.iter().flatten().filter_map(measure.value).collect();
        let Some(first) = values.first() else { return [None; 2] };
        let count = values.len() as f64;
        // Taking the first value off makes the deviation of equal values exactly 0.
        let mean = first + values.iter().map(|value| value - first).sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        [Some(mean), (count > 1.0).then(|| (squares / (count - 1.0)).sqrt())]
    }

    /// The share of wrong labels in each case, as a mean over the seeds.
    fn errors(&self) -> Vec<f64> {
        let error = |runs: &Vec<Run>| Estimate::mean(runs.iter().filter_map(|run| Some(1.0 - run.metrics.ccr?)));
        self.cases.iter().filter_map(error).map(|error| error.mean).collect()
    }

    pub(super) fn mean_error(&self) -> Option<f64> {
        Estimate::mean(self.errors()).map(|error| error.mean)
    }

    fn median_error(&self) -> Option<f64> {
        let mut errors = self.errors();
        errors.sort_by(f64::total_cmp);
        Some(errors.get(errors.len() / 2)?.midpoint(errors[(errors.len() - 1) / 2]))
    }

    pub(super) fn has_data_of(&self, other: &Self) -> bool {
        self.data == other.data && self.group == other.group
    }

    fn title(&self) -> String {
        let name = &self.contender.name;
        self.contender.swept.as_ref().map_or(name.clone(), |(option, value)| format!("{name}, {option} {value}"))
    }
}

pub struct Report(pub Vec<Entry>);

impl Report {
    /// The entry's error less that of the first method, case by case.
    fn difference(&self, entry: &Entry) -> Option<Estimate> {
        let first =
            self.0.iter().find(|other| other.has_data_of(entry)).filter(|&first| !std::ptr::eq(first, entry))?;
        Estimate::mean(entry.errors().iter().zip(first.errors()).map(|(own, first)| own - first))
            .filter(|own| own.count > 1)
    }

    /// Whether no other value of a sweep has a lower error.
    fn is_best(&self, entry: &Entry) -> bool {
        let rivals =
            self.0.iter().filter(|other| other.has_data_of(entry) && other.contender.name == entry.contender.name);
        let is_least = |error: f64| rivals.filter_map(Entry::mean_error).all(|other| other >= error);
        entry.contender.swept.is_some() && entry.mean_error().is_some_and(is_least)
    }

    /// The options that decide an entry's result, or why it has none.
    fn settings(&self, entry: &Entry) -> String {
        if let Some(refusal) = &entry.refusal {
            return format!("not run: {refusal}");
        }
        let mut options = entry.contender.options.clone();
        let method = options.chosen_method();
        if let [runs] = &entry.cases[..] {
            let [sigma, epsilon] = runs[0].chosen;
            options.sigma = sigma.or(options.sigma);
            options.epsilon = epsilon.unwrap_or(options.epsilon);
        }
        options.neighbours = options.neighbours.or(options.sigma.is_none().then_some(NEIGHBOURS.default as usize));
        options.alpha = options.alpha.or((method == Method::Ssc).then_some(ALPHA.default));
        let changed = options.changed();
        let is_idle = |name: &str| match name {
            "lambda" => options.alpha.is_some(),
            "alpha" => method == Method::Ssc && options.repairs(),
            _ => name == "method" || name == "tracks",
        };
        let is_listed =
            |name: &str| method.takes(name) && !is_idle(name) && (DECISIVE.contains(&name) || changed.contains(&name));
        let mut listed = Vec::from_iter((options.auto_sigma && options.sigma.is_none()).then(|| "sigma auto".into()));
        for (name, text) in options.texts().into_iter().filter(|option| is_listed(option.0)) {
            let is_chosen = name == "sigma" && options.auto_sigma || name == "epsilon" && options.auto_epsilon;
            listed.push(format!("{name} {text}{}", if is_chosen { " (auto)" } else { "" }));
        }
        listed.extend(self.is_best(entry).then(|| "the best value, by the true labels".into()));
        listed.join(", ")
    }

    fn csv(&self) -> String {
        let mut header: Vec<String> = ["data", "method", "runs"].map(String::from).into();
        header
            .extend(MEASURES.iter().flat_map(|measure| ["mean", "sd"].map(|part| format!("{}_{part}", measure.name))));
        header.extend(
            "settings,group,cases,error_mean,error_median,difference,difference_low,difference_high"
                .split(',')
                .map(String::from),
        );
        let spelled = |value: Option<f64>| value.map(short).unwrap_or_default();
        let of_entry = |entry: &Entry| {
            let mut row = vec![entry.data.clone(), entry.title(), entry.cases.iter().flatten().count().to_string()];
            row.extend(MEASURES.iter().flat_map(|measure| entry.summary(measure)).map(spelled));
            row.extend([self.settings(entry), entry.group.clone().unwrap_or_default(), entry.cases.len().to_string()]);
            row.extend([entry.mean_error(), entry.median_error()].map(spelled));
            row.extend(
                self.difference(entry).map_or([None; 3], |own| [own.mean, own.low, own.high].map(Some)).map(spelled),
            );
            row
        };
        export::csv(&[vec![header], self.0.iter().map(of_entry).collect()].concat())
    }

    /// A rounded table for each set.
    pub(crate) fn sheets(&self) -> Vec<Sheet> {
        let sheet =
            |entries: &[Entry]| if entries[0].group.is_some() { self.of_cases(entries) } else { self.of_runs(entries) };
        self.0.chunk_by(|a, b| a.data == b.data).map(sheet).collect()
    }

    /// For a single case: every measure.
    fn of_runs(&self, entries: &[Entry]) -> Sheet {
        let is_shown = |measure: &&Measure| entries.iter().any(|entry| entry.summary(measure)[0].is_some());
        let measures: Vec<&Measure> = MEASURES.iter().filter(is_shown).collect();
        let runs = entries.iter().map(|entry| entry.cases.iter().flatten().count()).max().unwrap_or(0);
        let mut sheet = Sheet::new(&entries[0].data, measures.iter().map(|measure| measure.heading.into()).collect());
        sheet.note =
            format!("The mean and the standard deviation over {runs} seed{}.", if runs == 1 { "" } else { "s" });
        for entry in entries {
            let cell = |measure: &&Measure| {
                let rounded = |value: f64| format!("{:.*}", measure.decimals, measure.factor * value);
                entry.summary(measure).into_iter().flatten().map(rounded).collect::<Vec<_>>().join(" ± ")
            };
            sheet.push(entry.title(), measures.iter().map(cell).collect(), self.settings(entry));
        }
        sheet
    }

    /// For many cases: the error in each group, as the papers report it.
    fn of_cases(&self, entries: &[Entry]) -> Sheet {
        let rows: Vec<&[Entry]> = entries.chunk_by(|a, b| a.title() == b.title()).collect();
        let heading = |entry: &Entry| {
            let cases = entries.iter().filter(|other| other.has_data_of(entry)).map(|other| other.cases.len()).max();
            format!("{} ({})", entry.group.as_deref().unwrap_or_default(), cases.unwrap_or(0))
        };
        let last = rows[0].len() - 1;
        let headings = rows[0].iter().map(heading).chain(["Minus first".into(), "Time (s)".into()]);
        let mut sheet = Sheet::new(&entries[0].data, headings.collect());
        sheet.note = format!(
            "The error in percent: its mean, and in brackets its median. The last two columns are for {}: the difference \
             from the first row with its paired 95% interval, and the mean time of a case.",
            heading(&rows[0][last])
        );
        let errors =
            |entry: &Entry| Some(format!("{:.2} ({:.2})", 100.0 * entry.mean_error()?, 100.0 * entry.median_error()?));
        for row in rows {
            let widest = &row[row.len() - 1];
            let interval = |own: Estimate| format!("{:+.2} ± {:.2}", 100.0 * own.mean, 100.0 * (own.high - own.mean));
            let seconds = widest.summary(&MEASURES[MEASURES.len() - 1])[0].map(|seconds| format!("{seconds:.3}"));
            let cells = row.iter().map(errors).chain([self.difference(widest).map(interval), seconds]);
            sheet.push(widest.title(), cells.map(Option::unwrap_or_default).collect(), self.settings(widest));
        }
        sheet
    }

    /// The plot is empty unless there is a sweep, with labels to score it.
    pub fn written(&self, style: Style) -> String {
        let each = |write: fn(&Sheet) -> String| self.sheets().iter().map(write).collect::<Vec<_>>().join("\n");
        match style {
            Style::Csv => self.csv(),
            Style::Markdown => each(writing::markdown),
            Style::Latex => each(writing::latex),
            Style::Svg => plot::svg(&self.0).unwrap_or_default(),
        }
    }
}
