//! Describes clusters by what a file says of its points beside their coordinates: their texts, and its other columns.

use super::contrast::Contrasts;
use super::names::Names;
use super::summary::{Exploration, LISTED};
use super::words::{Words, excess};
use crate::base::column::{Column, Values};
use crate::base::linalg::ascending;
use crate::{Matrix, Points};
use serde::Serialize;
use std::collections::BTreeMap;

/// A class is listed only if a cluster has at least this share of it, and half as much again as the data has.
const LEAST_SHARE: f64 = 0.2;

/// What marks the members of one cluster.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Traits {
    /// Up to three words that its texts have far more often than the others.
    pub words: Vec<String>,
    /// Up to three phrases such as "city: Oslo, 80%" or "high age", from the other columns.
    pub rich_in: Vec<String>,
}

/// A column with what is needed to compare any cluster with it.
enum Summary<'a> {
    /// The number of points in each class.
    Classes(BTreeMap<&'a String, usize>),
    /// With the mean in place of a missing value.
    Numbers(Matrix),
}

fn counts<'a>(values: impl Iterator<Item = &'a String>) -> BTreeMap<&'a String, usize> {
    let mut counts = BTreeMap::new();
    values.filter(|value| !value.is_empty()).for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts
}

fn summary(column: &Column) -> Option<Summary<'_>> {
    let numbers: Vec<Option<f64>> =
        column.values.iter().map(|value| value.parse().ok().filter(|x: &f64| x.is_finite())).collect();
    let known = numbers.iter().flatten().count() as f64;
    let mean: f64 = numbers.iter().flatten().map(|x| x / known).sum();
    match column.kind {
        Values::Classes => Some(Summary::Classes(counts(column.values.iter()))),
        Values::Numbers => {
            Some(Summary::Numbers(Points::from_fn(numbers.len(), 1, |i, _| numbers[i].unwrap_or(mean)).into()))
        }
        Values::Texts => None,
    }
}

/// For each cluster, the phrases that one column gives. Each has the share of the column's variance that it explains,
/// times the number of points, by which classes and numbers can be ranked together.
fn phrases(column: &Column, clusters: &[Vec<usize>]) -> Vec<Vec<(f64, String)>> {
    let (name, count) = (&column.name, column.values.len());
    match summary(column) {
        None => vec![Vec::new(); clusters.len()],
        Some(Summary::Classes(totals)) => {
            let of_cluster = |members: &Vec<usize>| {
                let of_class = |(class, inside): (&String, usize)| {
                    let (share, usual) = (inside as f64 / members.len() as f64, totals[class] as f64 / count as f64);
                    let g = excess(inside, members.len(), totals[class], count);
                    let is_rich = g > 0.0 && share >= LEAST_SHARE.max((1.5 * usual).min(0.5 + usual / 2.0));
                    is_rich.then(|| (g, format!("{name}: {class}, {}%", 100 * inside / members.len())))
                };
                counts(members.iter().map(|&i| &column.values[i])).into_iter().filter_map(of_class).collect()
            };
            clusters.iter().map(of_cluster).collect()
        }
        Some(Summary::Numbers(numbers)) => {
            let contrasts = Contrasts::new(&numbers);
            let of_cluster = |members: &Vec<usize>| {
                let weight = members.len() as f64 * (1.0 - members.len() as f64 / count as f64);
                let phrase = |(_, by): (usize, f64)| {
                    (weight * by * by, format!("{} {name}", if by > 0.0 { "high" } else { "low" }))
                };
                contrasts.telling(members, 1).into_iter().map(phrase).collect()
            };
            clusters.iter().map(of_cluster).collect()
        }
    }
}

impl Exploration {
    /// The traits of each cluster of a level, in the order of its clusters. Lists in `names` that do not have one entry
    /// for each point are ignored.
    pub fn traits(&self, level: usize, names: &Names) -> Vec<Traits> {
        let (clusters, count) = (self.levels[level].members(), self.levels[level].labels.len());
        let words = Words::new(Some(names.texts()).filter(|texts| texts.len() == count).unwrap_or_default());
        let others = names.others.iter().filter(|column| column.values.len() == count);
        let by_column: Vec<_> = others.map(|column| phrases(column, &clusters)).collect();
        let of_cluster = |(k, members): (usize, &Vec<usize>)| {
            let found: Vec<_> = by_column.iter().flat_map(|phrases| &phrases[k]).collect();
            let ranked = ascending(&found.iter().map(|phrase| -phrase.0).collect::<Vec<_>>());
            let rich_in = ranked.into_iter().take(LISTED).map(|k| found[k].1.clone()).collect();
            Traits { words: words.telling(members, LISTED), rich_in }
        };
        clusters.iter().enumerate().map(of_cluster).collect()
    }
}
