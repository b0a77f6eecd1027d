//! The CSV tables of clusters and of points. The page and the command write the same ones.

use super::summary::{Cluster, Exploration, letters};
use crate::export::{cell, for_spreadsheets};
use serde::Deserialize;

/// Names for the tables. A point or column without one is numbered from 1, and a cluster gets its letters.
#[derive(Clone, Debug, Default, Deserialize)]
#[non_exhaustive]
pub struct Names {
    /// The name of each point.
    pub points: Vec<String>,
    /// The name of each column.
    pub columns: Vec<String>,
    /// The name of each cluster, by id. An empty string means that it has none.
    pub clusters: Vec<String>,
}

impl Names {
    fn point(&self, i: usize) -> String {
        self.points.get(i).cloned().unwrap_or_else(|| (i + 1).to_string())
    }

    fn cluster(&self, id: usize) -> String {
        self.clusters.get(id).filter(|name| !name.is_empty()).cloned().unwrap_or_else(|| letters(id))
    }

    fn column(&self, &(j, contrast): &(usize, f64)) -> String {
        let name = self.columns.get(j).cloned().unwrap_or_else(|| format!("column {}", j + 1));
        format!("{name} ({}{})", if contrast < 0.0 { "-" } else { "+" }, decimals(contrast.abs(), 1))
    }
}

/// Writes a number that is not negative, rounded to this many decimal places.
fn decimals(value: f64, places: usize) -> String {
    let unit = 10u64.pow(places as u32);
    let whole = (value * unit as f64 + 0.5) as u64;
    format!("{}.{:0places$}", whole / unit, whole % unit)
}

fn csv(rows: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| row.iter().map(|text| cell(text)).collect::<Vec<_>>().join(",") + "\n";
    for_spreadsheets(rows.iter().map(line).collect())
}

impl Exploration {
    /// A header, and a row for each cluster of a level.
    pub fn cluster_rows(&self, level: usize, names: &Names) -> Vec<Vec<String>> {
        let points = |points: &[usize]| points.iter().map(|&i| names.point(i)).collect::<Vec<_>>().join(", ");
        let row = |cluster: &Cluster| {
            vec![
                letters(cluster.id),
                names.cluster(cluster.id),
                cluster.size.to_string(),
                cluster.dimension.map_or_else(String::new, |dimension| dimension.to_string()),
                decimals(cluster.stability, 2),
                points(&cluster.typical),
                points(&cluster.doubtful),
                cluster.columns.iter().map(|column| names.column(column)).collect::<Vec<_>>().join(", "),
            ]
        };
        let header = ["cluster", "name", "size", "dimension", "stability", "typical", "doubtful", "set_apart_by"];
        [header.map(String::from).to_vec()].into_iter().chain(self.levels[level].clusters.iter().map(row)).collect()
    }

    /// The same as CSV that is safe to open in a spreadsheet.
    pub fn clusters_csv(&self, level: usize, names: &Names) -> String {
        csv(&self.cluster_rows(level, names))
    }

    /// A row for each point: its cluster at this level and at every other, and its place on the map.
    pub fn points_csv(&self, level: usize, names: &Names, places: &[[f64; 2]]) -> String {
        let mut header = ["point", "cluster", "cluster_name", "confidence", "outlier"].map(String::from).to_vec();
        header.extend(self.levels.iter().map(|level| format!("level_{}", level.clusters.len())));
        header.extend(["map_x", "map_y"].map(String::from));
        let (split, mut rows) = (&self.levels[level], vec![header]);
        let mut marks = vec!["no"; split.labels.len()];
        self.outliers.iter().for_each(|&i| marks[i] = "yes");
        for (i, (&id, place)) in split.labels.iter().zip(places).enumerate() {
            let confidence = decimals(split.confidence[i], 3);
            let mut row = vec![names.point(i), letters(id), names.cluster(id), confidence, marks[i].into()];
            row.extend(self.levels.iter().map(|level| letters(level.labels[i])));
            row.extend(place.map(|part| decimals(part, 5)));
            rows.push(row);
        }
        csv(&rows)
    }
}
