//! Means and proportions with 95% intervals.

use serde::Serialize;

/// An average with its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    /// The average.
    pub mean: f64,
    /// The interval's lower end.
    pub low: f64,
    /// The interval's upper end.
    pub high: f64,
    /// The number of values.
    pub count: usize,
}

const NORMAL_QUANTILE: f64 = 1.959_964;

/// The 97.5% quantile of Student's t. From 5 degrees of freedom it is the expansion in Abramowitz
/// and Stegun 26.7.5, within 0.002.
fn student_quantile(freedom: usize) -> f64 {
    let v = freedom as f64;
    [12.706, 4.303, 3.182, 2.776]
        .get(freedom - 1)
        .copied()
        .unwrap_or(NORMAL_QUANTILE + (2.372_27 + (2.822_5 + (2.555_85 + 1.589_5 / v) / v) / v) / v)
}

impl Estimate {
    /// The mean of independent values with Student's interval. One value has an interval of no width.
    pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let (count, size) = (values.len(), values.len() as f64);
        let mean = values.iter().sum::<f64>() / size;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let margin = if count > 1 { student_quantile(count - 1) * (squares / (size - 1.0) / size).sqrt() } else { 0.0 };
        (count > 0).then_some(Self { mean, low: mean - margin, high: mean + margin, count })
    }

    /// The share of independent trials that succeed, with Wilson's interval, which stays sound near 0 and 1.
    pub fn proportion(trials: impl IntoIterator<Item = bool>) -> Option<Self> {
        let (count, hits) = trials.into_iter().fold((0, 0.0), |(count, hits), hit| (count + 1, hits + f64::from(hit)));
        let (size, pull) = (count as f64, NORMAL_QUANTILE * NORMAL_QUANTILE);
        let (mean, centre) = (hits / size, (hits + pull / 2.0) / (size + pull));
        let margin = NORMAL_QUANTILE * (hits * (1.0 - mean) + pull / 4.0).sqrt() / (size + pull);
        let (low, high) = ((centre - margin).min(mean), (centre + margin).max(mean));
        (count > 0).then_some(Self { mean, low, high, count }.within_unit())
    }

    /// Cuts the interval to [0, 1].
    pub(super) fn within_unit(self) -> Self {
        Self { low: self.low.max(0.0), high: self.high.min(1.0), ..self }
    }
}
