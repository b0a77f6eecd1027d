//! The points as `auto` sees them: cleaned, each once, and in an order that depends on the points alone.

use super::clean;
use super::constants::CONSTANTS;
use super::space::spread;
use crate::base::linalg::{ascending, dot, largest_magnitude, scale};
use crate::base::random::{Random, Stream};
use crate::{Points, Warning};

pub(super) struct Data {
    /// The input at unit length, in its own order and not cleaned.
    pub(super) points: Points,
    /// Their former lengths, with 1 for the longest.
    lengths: Vec<f64>,
    /// The input's index of each distinct point. The first `sample` of them are used to find the clusters.
    pub(super) order: Vec<usize>,
    pub(super) sample: usize,
    /// For each of the input's points, its place in that order. Copies share a place.
    pub(super) places: Vec<usize>,
    /// The cells that are replaced, as (the input's index, column, new value), by ascending index.
    wild: Vec<(usize, usize, f64)>,
    /// The input's points in which the wild cells are too large a part for them to be trusted.
    pub(super) suspects: Vec<usize>,
    flags: Vec<usize>,
    /// The spread of each column that counts for distances, and 0 for the others.
    spreads: Vec<f64>,
    pub(super) has_unlike_units: bool,
    pub(super) has_near_copies: bool,
    /// Everything that cleaning did, in sentences, and a warning for each step that the user may want to undo.
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<Warning>,
}

impl Data {
    /// Orders unit points and merges exact copies. `divisors` are their former lengths.
    pub(super) fn new(points: Points, divisors: &[f64]) -> Self {
        let longest = largest_magnitude(divisors).max(f64::MIN_POSITIVE);
        let lengths: Vec<f64> = divisors.iter().map(|divisor| divisor.min(f64::MAX) / longest.min(f64::MAX)).collect();
        // Sorting along a fixed direction brings copies together, and makes every later step blind to the rows' order.
        let mut direction = vec![0.0; points.dimension()];
        Random::new(0, Stream::Order).fill_normal(&mut direction);
        let keys: Vec<f64> = points.rows().zip(&lengths).map(|(row, length)| dot(row, &direction) + length).collect();
        let (mut order, mut places) = (Vec::<usize>::new(), vec![0; points.count()]);
        for i in ascending(&keys) {
            if order.last().is_none_or(|&last| lengths[last] != lengths[i] || points.row(last) != points.row(i)) {
                order.push(i);
            }
            places[i] = order.len() - 1;
        }
        let (spreads, sample, wild, suspects, flags, notes, warnings) = Default::default();
        let (has_unlike_units, has_near_copies) = (false, false);
        Self {
            points,
            lengths,
            order,
            sample,
            places,
            wild,
            suspects,
            flags,
            spreads,
            has_unlike_units,
            has_near_copies,
            notes,
            warnings,
        }
    }

    /// Deals with the dirt, and picks the sample. It leaves at least as many points as there are to be `clusters`.
    pub(super) fn cleaned(mut self, clusters: usize) -> Self {
        let (mut values, width) = (self.values(&self.order), self.points.dimension());
        let mut columns = clean::columns(&values);
        for (place, j, median) in clean::wild_cells(&values, &columns) {
            values.row_mut(place)[j] = median;
            self.wild.push((self.order[place], j, median));
        }
        self.wild.sort_by_key(|cell| cell.0);
        let rows = self.wild.chunk_by(|a, b| a.0 == b.0);
        self.suspects = rows.clone().filter(|cells| 10 * cells.len() >= width).map(|cells| cells[0].0).collect();
        let remedy = "Each was replaced by its column's median. Correct them, or mark them as missing.";
        let rows: Vec<usize> = rows.map(|cells| cells[0].0).collect();
        self.note(Warning::about("wild-values", &rows, "Values far outside the rest of their column", remedy), true);

        if !self.wild.is_empty() {
            columns = clean::columns(&values);
        }
        drop(values);
        self.flags = clean::flags(&columns);
        let constants: Vec<usize> = (0..width).filter(|&j| columns[j].spread == 0.0).collect();
        self.note(Warning::about_columns("", &constants, "Constant, and so left out of distances", ""), false);
        let (what, remedy) = ("Left out for having only two values", "They would slice every cluster in two.");
        self.note(Warning::about_columns("flag-columns", &self.flags, what, remedy), 10 * self.flags.len() >= width);
        self.flags.iter().for_each(|&j| columns[j].spread = 0.0);
        self.spreads = columns.iter().map(|column| column.spread).collect();
        self.has_unlike_units = clean::has_unlike_units(&columns);
        let note =
            "The columns seem to be in unlike units, so each was divided by its spread before distances were taken.";
        self.notes.extend(self.has_unlike_units.then(|| note.into()));

        let is_trusted = |&place: &usize| self.suspects.binary_search(&self.order[place]).is_err();
        let mut trusted: Vec<usize> = (0..self.order.len()).filter(is_trusted).collect();
        if trusted.len() < clusters {
            trusted = (0..self.order.len()).collect();
        }
        let sample: Vec<usize> = spread(trusted.len(), CONSTANTS.sample).into_iter().map(|k| trusted[k]).collect();
        let mut stand_ins =
            clean::representatives(&self.measured(&sample.iter().map(|&k| self.order[k]).collect::<Vec<_>>(), false));
        if stand_ins.iter().enumerate().filter(|&(k, &other)| k == other).count() < clusters {
            stand_ins = (0..sample.len()).collect();
        }
        self.rearrange(&sample, &stand_ins);

        let copies = self.places.len() - self.order.len();
        // Among many points in few dimensions, a few are near-copies by chance.
        self.has_near_copies = 10 * (sample.len() - self.sample) >= sample.len();
        let message = format!(
            "{copies} of the {} rows are copies or near-copies of others. Each set of copies counted as one point, and \
             has one label.",
            self.places.len()
        );
        let is_notable = self.has_near_copies || sample.len() == self.sample && copies > 0;
        self.note(is_notable.then(|| Warning::new("near-copies", message)), self.has_near_copies);
        self
    }

    fn note(&mut self, remark: Option<Warning>, warns: bool) {
        self.notes.extend(remark.as_ref().map(|remark| remark.message.trim_end().to_string()));
        self.warnings.extend(remark.filter(|_| warns));
    }

    /// Puts the sample first in the order, and gives each near-copy in it the place of the point that stands for it.
    fn rearrange(&mut self, sample: &[usize], stand_ins: &[usize]) {
        let mut kept: Vec<usize> = (0..sample.len()).filter(|&k| stand_ins[k] == k).map(|k| sample[k]).collect();
        self.sample = kept.len();
        kept.extend((0..self.order.len()).filter(|place| sample.binary_search(place).is_err()));
        let mut moved = vec![0; self.order.len()];
        kept.iter().enumerate().for_each(|(new, &old)| moved[old] = new);
        (0..sample.len()).for_each(|k| moved[sample[k]] = moved[sample[stand_ins[k]]]);
        self.places.iter_mut().for_each(|place| *place = moved[*place]);
        self.order = kept.into_iter().map(|old| self.order[old]).collect();
    }

    /// Some of the input's points at their own lengths, with wild cells replaced and flags set to zero.
    pub(super) fn values(&self, chosen: &[usize]) -> Points {
        let mut points = self.points.select(chosen);
        for (point, &i) in points.rows_mut().zip(chosen) {
            scale(point, self.lengths[i]);
            let cells = self.wild[self.wild.partition_point(|cell| cell.0 < i)..].iter().take_while(|cell| cell.0 == i);
            cells.for_each(|&(_, j, value)| point[j] = value);
            self.flags.iter().for_each(|&j| point[j] = 0.0);
        }
        points
    }

    /// The same for measuring distances, with constant columns set to zero. Each other column is divided by its spread,
    /// if the units are unlike or the caller asks to `standardize`.
    pub(super) fn measured(&self, chosen: &[usize], standardize: bool) -> Points {
        let divides = standardize || self.has_unlike_units;
        let factor = |&spread: &f64| if spread > 0.0 && divides { 1.0 / spread } else { f64::from(spread > 0.0) };
        let (mut points, factors) = (self.values(chosen), self.spreads.iter().map(factor).collect::<Vec<_>>());
        points.rows_mut().for_each(|point| point.iter_mut().zip(&factors).for_each(|(x, factor)| *x *= factor));
        points
    }

    /// The columns that have one value, which is not zero, such as the one that `affine` adds.
    pub(super) fn constants(&self) -> Vec<usize> {
        let first = self.values(&self.order[..1]);
        (0..self.spreads.len()).filter(|&j| self.spreads[j] == 0.0 && first.row(0)[j] != 0.0).collect()
    }

    /// From one value for each distinct point to one for each of the input's.
    pub(super) fn for_input<T: Clone>(&self, values: &[T]) -> Vec<T> {
        self.places.iter().map(|&place| values[place].clone()).collect()
    }
}
