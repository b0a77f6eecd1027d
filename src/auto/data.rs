//! The points as `auto` sees them: cleaned, each once, and in an order that depends on the points alone.

use super::constants::CONSTANTS;
use super::{clean, sample};
use crate::base::linalg::{binade, largest_magnitude};
use crate::base::matrix::{all, picked, some_of};
use crate::base::random::{Random, Stream};
use crate::fitted::{BLOCK, Lesson};
use crate::prepare::{Cleaning, Scaling};
use crate::{Matrix, Points, Running, Warning};
use std::sync::Arc;

/// Nobody has told us what the numbers measure, so distances are taken in each of three ways.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    /// Without the points' lengths, which are brightness or word count. With few coordinates the length is too large a
    /// part of the data to drop, so in D dimensions its power 2/D stays.
    Directions,
    /// The same after a square root, which evens out counts and intensities. Values of both signs stay as they are.
    Roots,
    /// Each column in units of its own spread, for tables of unlike measurements.
    Columns,
}

pub(super) const MEASURES: [Measure; 3] = [Measure::Directions, Measure::Roots, Measure::Columns];

pub(super) struct Data {
    pub(super) input: Arc<Matrix>,
    pub(super) cleaning: Cleaning,
    /// The input's index of each distinct point. The first `sample` of them are used to find the clusters.
    pub(super) order: Vec<usize>,
    pub(super) sample: usize,
    /// For each of the input's points, its place in that order. Copies share a place.
    pub(super) places: Vec<usize>,
    /// The sample, cleaned.
    pub(super) points: Matrix,
    /// The input's index of each outlier that was kept out of the sample.
    pub(super) strays: Vec<usize>,
    /// The columns of two values that are left out.
    flags: Vec<usize>,
    /// The spread of each column that counts for distances, and 0 for the others.
    spreads: Vec<f64>,
    has_signs: bool,
    pub(super) has_unlike_units: bool,
    pub(super) has_near_copies: bool,
    /// Everything that cleaning did, in sentences, and a warning for each step that the user may want to undo.
    pub(super) notes: Vec<Warning>,
    pub(super) warnings: Vec<Warning>,
}

impl Data {
    /// Deals with the dirt, and picks the sample. It leaves at least as many points as there are to be `clusters`.
    pub(super) fn new(input: Arc<Matrix>, clusters: usize, running: &Running) -> Self {
        let (unit, width) = (binade(largest_magnitude(&input.sizes())), input.dimension());
        let (order, places) = sample::distinct(&input, unit);
        running.report(0.15);
        let mut cleaning = Cleaning { unit, wild: Vec::new(), sparse: input.is_mostly_zeros(&order) };
        let mut columns = clean::columns(&input, &order, &cleaning);
        running.report(0.35);
        cleaning.wild = clean::wild_values(&input, &order, &cleaning, &columns);
        running.report(0.55);
        if !cleaning.wild.is_empty() {
            columns = clean::columns(&input, &order, &cleaning);
        }
        let (flags, has_signs) = (clean::flags(&columns), columns.iter().any(|own| own.low < 0.0 && own.spread > 0.0));
        let constants: Vec<usize> = (0..width).filter(|&j| columns[j].spread == 0.0).collect();
        flags.iter().for_each(|&j| columns[j].spread = 0.0);
        let mut data = Self {
            points: cleaning.apply(&input, &order[..1]),
            spreads: columns.iter().map(|column| column.spread).collect(),
            has_unlike_units: clean::has_unlike_units(&columns),
            sample: 0,
            strays: Vec::new(),
            has_near_copies: false,
            notes: Vec::new(),
            warnings: Vec::new(),
            input,
            cleaning,
            order,
            places,
            flags,
            has_signs,
        };

        let rows: Vec<usize> =
            (0..data.places.len()).filter(|&i| data.cleaning.wild_values(&data.input, i) > 0).collect();
        let remedy = "Each was replaced by its column's median. Correct them, or mark them as missing.";
        data.note(Warning::about("wild-values", &rows, "Values far outside the rest of their column", remedy), true);
        data.note(Warning::about_columns("", &constants, "Constant, and so left out of distances", ""), false);
        let (what, remedy) = ("Left out for having only two values", "They would slice every cluster in two.");
        data.note(Warning::about_columns("flag-columns", &data.flags, what, remedy), 10 * data.flags.len() >= width);
        let note =
            "The columns seem to be in unlike units, so each was divided by its spread before distances were taken.";
        data.notes.extend(data.has_unlike_units.then(|| Warning::new("", note)));
        data.take_sample(clusters, running);
        data
    }

    fn take_sample(&mut self, clusters: usize, running: &Running) {
        let is_trusted = |&place: &usize| !self.cleaning.is_suspect(&self.input, self.order[place]);
        let mut trusted: Vec<usize> = (0..self.order.len()).filter(is_trusted).collect();
        if trusted.len() < clusters {
            trusted = all(self.order.len());
        }
        let mut sample = sample::exemplars(&trusted, |places| self.sketch(places));
        running.report(0.9);
        let strays = |places: &[usize]| {
            let points = self.cleaning.apply(&self.input, &picked(&self.order, places));
            picked(places, &clean::strays(&self.lines().apply(&points, &all(places.len())).into_points()))
        };
        // A few points tell whether it is worth looking among all.
        if !self.cleaning.sparse && !strays(&some_of(&sample, 400)).is_empty() {
            self.strays =
                Some(strays(&sample)).filter(|strays| sample.len() - strays.len() >= clusters).unwrap_or_default();
            sample.retain(|place| self.strays.binary_search(place).is_err());
            self.strays = picked(&self.order, &self.strays);
        }
        let mut stand_ins = sample::representatives(&self.sketch(&sample));
        if stand_ins.iter().enumerate().filter(|&(k, &other)| k == other).count() < clusters {
            stand_ins = all(sample.len());
        }

        // The sample comes first in the order, and each near-copy in it gets the place of the point that stands for it.
        let mut kept: Vec<usize> = (0..sample.len()).filter(|&k| stand_ins[k] == k).map(|k| sample[k]).collect();
        self.sample = kept.len();
        kept.extend((0..self.order.len()).filter(|place| sample.binary_search(place).is_err()));
        let mut moved = vec![0; self.order.len()];
        kept.iter().enumerate().for_each(|(new, &old)| moved[old] = new);
        (0..sample.len()).for_each(|k| moved[sample[k]] = moved[sample[stand_ins[k]]]);
        (self.places, self.order) = (picked(&moved, &self.places), picked(&self.order, &kept));
        self.points = self.cleaning.apply(&self.input, &self.order[..self.sample]);

        let (mut rows, remedy) =
            (self.strays.clone(), "The clusters were found without them, and their own labels mean little.");
        rows.sort_unstable();
        self.note(Warning::about("outliers", &rows, "On no subspace", remedy), true);
        let (count, copies) = (self.places.len(), self.places.len() - self.order.len());
        // Among many points in few dimensions, a few are near-copies by chance.
        self.has_near_copies = 10 * (sample.len() - self.sample) >= sample.len();
        let message = format!(
            "{copies} of the {count} rows are copies or near-copies of others. Each set of copies counted as one point, \
             and has one label."
        );
        let is_notable = self.has_near_copies || sample.len() == self.sample && copies > 0;
        self.note(is_notable.then(|| Warning::new("near-copies", message)), self.has_near_copies);
    }

    fn note(&mut self, remark: Option<Warning>, warns: bool) {
        self.notes.extend(remark.clone());
        self.warnings.extend(remark.filter(|_| warns));
    }

    /// Some distinct points in few coordinates, by a random projection, which keeps their distances roughly.
    pub(super) fn sketch(&self, places: &[usize]) -> Points {
        let (width, scaling) =
            (self.input.dimension(), Scaling { length_power: 1.0, ..self.scaling(Measure::Directions) });
        let mut directions = Points::from_fn(width, width.min(CONSTANTS.sketch), |j, k| f64::from(j == k));
        if width > CONSTANTS.sketch {
            Random::new(1, Stream::Order).fill_normal(directions.values_mut());
        }
        places.chunks(BLOCK).fold(Points::zeros(0, directions.dimension()), |sketch, places| {
            let cleaned = self.cleaning.apply(&self.input, &picked(&self.order, places));
            sketch.followed_by(&scaling.apply(&cleaned, &all(places.len())).times(&directions))
        })
    }

    /// Constant columns and flags never count for distances. The others are divided by their spreads for `Columns`, and
    /// for every measure if their units are unlike.
    pub(super) fn scaling(&self, measure: Measure) -> Scaling {
        let divides = measure == Measure::Columns || self.has_unlike_units;
        let factor = |&spread: &f64| if spread > 0.0 && divides { 1.0 / spread } else { f64::from(spread > 0.0) };
        let roots = measure == Measure::Roots && !self.has_signs;
        let keeps_lengths = measure != Measure::Directions && !roots;
        let length_power = if keeps_lengths { 1.0 } else { (2.0 / self.spreads.len() as f64).min(1.0) };
        Scaling { factors: self.spreads.iter().map(factor).collect(), roots, length_power, as_lines: false }
    }

    /// The scaling for subspaces. It keeps constant columns, such as the one that `affine` adds.
    pub(super) fn lines(&self) -> Scaling {
        let mut scaling = Scaling::lines(self.spreads.len());
        self.flags.iter().for_each(|&j| scaling.factors[j] = 0.0);
        scaling
    }

    /// The sample with its columns standardised, and each constant that is not zero brought to 1.
    pub(super) fn with_constants(&self) -> Matrix {
        let (mut scaling, first) = (self.scaling(Measure::Columns), self.points.dense(&[0]));
        for j in 0..self.spreads.len() {
            if self.spreads[j] == 0.0 && first.row(0)[j].abs() > 1e-100 && !self.flags.contains(&j) {
                scaling.factors[j] = 1.0 / first.row(0)[j];
            }
        }
        scaling.apply(&self.points, &all(self.sample))
    }

    /// What a placer learns from, once the sample has labels.
    pub(super) fn lesson<'a>(&'a self, labels: &'a [usize]) -> Lesson<'a> {
        let (exemplars, unlabelled) = self.order.split_at(self.sample);
        Lesson { points: &self.input, cleaning: &self.cleaning, exemplars, labels, unlabelled }
    }

    /// From one value for each distinct point to one for each of the input's.
    pub(super) fn for_input<T: Copy>(&self, values: &[T]) -> Vec<T> {
        picked(values, &self.places)
    }
}
