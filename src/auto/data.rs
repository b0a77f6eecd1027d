//! The points as `auto` sees them: cleaned, each once, and in an order that depends on the points alone.

use super::columns::described;
use super::constants::CONSTANTS;
use super::measures::Measures;
use super::{clean, sample};
use crate::base::labels::by_first_appearance;
use crate::base::linalg::{binade, largest_magnitude};
use crate::base::matrix::{all, picked, some_of};
use crate::base::random::{Random, Stream};
use crate::base::sparse::Sparse;
use crate::fitted::{BLOCK, Lesson};
use crate::prepare::{Cleaning, Scaling, Scattering};
use crate::{Matrix, Points, Running, Warning};
use std::sync::Arc;

#[derive(Clone)]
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
    pub(super) measures: Measures,
    pub(super) has_near_copies: bool,
    /// Everything that cleaning did, in sentences, and a warning for each step that the user may want to undo.
    pub(super) notes: Vec<Warning>,
    pub(super) warnings: Vec<Warning>,
}

impl Data {
    /// Deals with the dirt, and picks the sample. It leaves at least as many points as there are to be `clusters`.
    pub(super) fn new(input: Arc<Matrix>, clusters: usize, running: &Running) -> Self {
        let (unit, width) = (binade(largest_magnitude(&input.sizes())), input.dimension());
        let (order, places) = sample::distinct(&input);
        running.report(0.15);
        let mut cleaning = Cleaning::new(unit, input.is_mostly_zeros(&some_of(&order, CONSTANTS.sample)));
        let mut columns = described(&input, &order, &cleaning);
        running.report(0.35);
        cleaning.wild = clean::wild_values(&input, &order, &cleaning, &columns);
        running.report(0.55);
        if !cleaning.wild.is_empty() {
            columns = described(&input, &order, &cleaning);
        }
        let constants: Vec<usize> = (0..width).filter(|&j| columns[j].spread == 0.0).collect();
        let mut data = Self {
            points: cleaning.apply(&input, &order[..1]),
            measures: Measures::new(&input, &order, &cleaning, &columns),
            sample: 0,
            strays: Vec::new(),
            has_near_copies: false,
            notes: Vec::new(),
            warnings: Vec::new(),
            input,
            cleaning,
            order,
            places,
        };

        let rows: Vec<usize> =
            (0..data.places.len()).filter(|&i| data.cleaning.wild_values(&data.input, i) > 0).collect();
        let remedy = "Each was replaced by its column's median. Correct them, or mark them as missing.";
        data.note(Warning::about("wild-values", &rows, "Values far outside the rest of their column", remedy), true);
        data.note(Warning::about_columns("", &constants, "Constant, and so left out of distances", ""), false);
        let what = "Left out for having few values, and nothing to do with the other columns";
        data.note(
            Warning::about_columns("flag-columns", &data.measures.unrelated, what, "They would slice every cluster."),
            true,
        );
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
            picked(places, &clean::strays(&self.measures.lines.apply(&points, &all(places.len())).into_points()))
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
        let width = self.points.dimension();
        let scaling = Scaling { length_power: 1.0, ..self.measures.preparation(self.measures.listed()[0]).1.clone() };
        let mut directions = Points::from_fn(width, width.min(CONSTANTS.sketch), |j, k| f64::from(j == k));
        if width > CONSTANTS.sketch {
            Random::new(1, Stream::Order).fill_normal(directions.values_mut());
        }
        places.chunks(BLOCK).fold(Points::zeros(0, directions.dimension()), |sketch, places| {
            let cleaned = self.cleaning.apply(&self.input, &picked(&self.order, places));
            sketch.followed_by(&scaling.apply(&cleaned, &all(places.len())).times(&directions))
        })
    }

    /// The same images as their features, which are given for the sample.
    pub(super) fn scattered(&self, scattering: Scattering, points: Matrix) -> Self {
        let columns = described(&points, &all(self.sample), &Cleaning::new(1.0, false));
        let cleaning = Cleaning { scattering: Some(scattering), sparse: false, ..self.cleaning.clone() };
        Self { measures: Measures::of_wide(&points, &cleaning, &columns), cleaning, points, ..self.clone() }
    }

    /// If most rows are copies of a few points, those are the clusters: each point's, by the `links`. Exact copies also come
    /// from rounding, so they count only if there are too few distinct ones to fill a grid.
    pub(super) fn heaps(&self, links: &[Sparse]) -> Option<Vec<usize>> {
        let mut sizes = vec![0; self.order.len()];
        self.places.iter().for_each(|&place| sizes[place] += 1);
        let is_heap = |k: &usize| sizes[*k] >= CONSTANTS.least_cluster;
        let heaps: Vec<usize> = (0..self.sample).filter(is_heap).collect();
        let heap_of = |k: usize| {
            let nearest = links[k].iter().filter(|link| is_heap(&link.0)).max_by(|a, b| a.1.total_cmp(&b.1));
            if is_heap(&k) { k } else { nearest.map_or(heaps[0], |link| link.0) }
        };
        let is_no_grid = self.has_near_copies || self.sample <= self.points.dimension() + 1;
        let are_most = 2 * picked(&sizes, &heaps).iter().sum::<usize>() > self.places.len();
        (is_no_grid && are_most && heaps.len() > 1).then(|| by_first_appearance((0..self.sample).map(heap_of)))
    }

    /// What a placer learns from, once the sample has labels.
    pub(super) fn lesson<'a>(&'a self, cleaning: &'a Cleaning, labels: &'a [usize]) -> Lesson<'a> {
        let (exemplars, unlabelled) = self.order.split_at(self.sample);
        Lesson { points: &self.input, cleaning, exemplars, labels, unlabelled }
    }

    /// From one value for each distinct point to one for each of the input's.
    pub(super) fn for_input<T: Copy>(&self, values: &[T]) -> Vec<T> {
        picked(values, &self.places)
    }
}
