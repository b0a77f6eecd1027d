//! The CSV tables of clusters and of points. The page and the command write the same ones.

use super::names::Names;
use super::summary::{Cluster, Exploration, letters};
use super::traits::Traits;
use crate::export::{csv, row_column};

/// Writes a number that is not negative, rounded to this many decimal places.
fn decimals(value: f64, places: usize) -> String {
    let unit = 10u64.pow(places as u32);
    let whole = (value * unit as f64 + 0.5) as u64;
    format!("{}.{:0places$}", whole / unit, whole % unit)
}

/// Adds a column to a header and its rows, unless all its cells are empty.
fn add_column(rows: &mut [Vec<String>], heading: &str, cells: Vec<String>) {
    if cells.iter().any(|cell| !cell.is_empty()) {
        rows.iter_mut().zip([heading.into()].into_iter().chain(cells)).for_each(|(row, cell)| row.push(cell));
    }
}

impl Names {
    /// Some columns, each with the standard deviations by which a cluster differs in it.
    pub fn contrasts(&self, columns: &[(usize, f64)]) -> Vec<String> {
        let measured = columns.iter().filter(|column| self.coded.get(column.0) != Some(&true));
        measured
            .map(|&(j, by)| {
                format!("{} ({}{})", self.column(j), if by < 0.0 { "-" } else { "+" }, decimals(by.abs(), 1))
            })
            .collect()
    }

    /// Each point's row in its file, where its name does not say it. Added points have none.
    fn rows(&self, count: usize) -> Vec<String> {
        let mut rows = row_column(&self.points[..self.points.len().saturating_sub(self.added)], &self.left_out, 0);
        rows.resize(count, String::new());
        rows
    }

    /// Each point's cluster as a number. That is −1 for a point that is set aside.
    pub fn labels_csv(&self, labels: &[usize]) -> String {
        let mut rows = vec![vec!["point".into(), "cluster".into()]];
        rows.extend(labels.iter().enumerate().map(|(i, &label)| vec![self.point(i), (label as isize).to_string()]));
        add_column(&mut rows, "row", self.rows(labels.len()));
        csv(&rows)
    }
}

impl Exploration {
    /// A header, and a row for each cluster of a level.
    pub fn cluster_rows(&self, level: usize, names: &Names) -> Vec<Vec<String>> {
        let points = |points: &[usize]| points.iter().map(|&i| names.point(i)).collect::<Vec<_>>().join(", ");
        let traits = self.traits(level, names);
        // Words say what a cluster is, and then coordinates that have no meaning would only distract.
        let hides_columns = names.anonymous && traits.iter().any(|own| !own.words.is_empty());
        let row = |cluster: &Cluster| {
            vec![
                letters(cluster.id),
                names.cluster(cluster.id),
                cluster.size.to_string(),
                cluster.dimension.map_or_else(String::new, |dimension| dimension.to_string()),
                if cluster.edited { String::new() } else { decimals(cluster.cohesion, 2) },
                points(&cluster.typical),
                points(&cluster.doubtful),
                names.contrasts(if hides_columns { &[] } else { &cluster.columns }).join(", "),
            ]
        };
        let header = ["cluster", "name", "size", "dimension", "cohesion", "typical", "doubtful", "set_apart_by"];
        let mut rows = vec![header.map(String::from).to_vec()];
        rows.extend(self.levels[level].clusters.iter().map(row));
        let of_traits = |cell: fn(&Traits) -> String| traits.iter().map(cell).collect();
        add_column(&mut rows, "words", of_traits(|own| own.words.join(" ")));
        add_column(&mut rows, "rich_in", of_traits(|own| own.rich_in.join(", ")));
        rows
    }

    /// The same as CSV that is safe to open in a spreadsheet.
    pub fn clusters_csv(&self, level: usize, names: &Names) -> String {
        csv(&self.cluster_rows(level, names))
    }

    /// A row for each point: its cluster at this level and at every other, and its place on the map.
    pub fn points_csv(&self, level: usize, names: &Names, places: &[[f64; 2]]) -> String {
        let mut header = ["point", "cluster", "cluster_name", "confidence", "outlier"].map(String::from).to_vec();
        header.extend(
            self.levels.iter().map(|level| {
                format!("level_{}{}", level.found, if level.stability.is_some() { "" } else { "_edited" })
            }),
        );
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
        let count = split.labels.len();
        let old = count - names.added;
        add_column(&mut rows, "row", names.rows(count));
        add_column(
            &mut rows,
            "added",
            (0..count).filter(|_| old < count).map(|i| if i < old { "no" } else { "yes" }.into()).collect(),
        );
        csv(&rows)
    }
}
