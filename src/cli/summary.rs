//! The verdict and the table of clusters, for someone at a terminal.

use crate::Clustering;
use crate::auto::Verdict;
use crate::explore::{Exploration, Names};

/// The widest cell, in characters.
const WIDEST: usize = 56;

pub fn text(result: &Clustering, exploration: &Exploration, names: &Names) -> String {
    let kind = match result.verdict {
        Some(Verdict::Subspaces) => ", which are subspaces",
        Some(Verdict::Groups) => ", which are groups and not subspaces",
        Some(Verdict::None) => ": the points show no structure",
        _ => "",
    };
    let stability = (exploration.levels[exploration.answer].stability.unwrap_or_default() * 100.0).floor() / 100.0;
    let plural = if result.clusters == 1 { "" } else { "s" };
    let mut text = format!("{} cluster{plural}{kind}. Trust {stability:.2} of 1.\n", result.clusters);
    // A name from a file must not steer the terminal.
    let plain = |cell: &String| cell.chars().filter(|letter| !letter.is_control()).take(WIDEST).collect::<String>();
    let rows = exploration.cluster_rows(exploration.answer, names);
    let rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(plain).collect()).collect();
    let is_shown = |&k: &usize| {
        rows[0][k] != "name"
            && !(names.anonymous && rows[0][k] == "set_apart_by")
            && rows[1..].iter().any(|row| !row[k].is_empty())
    };
    let width = |k: usize| (k, rows.iter().map(|row| row[k].chars().count()).max().unwrap_or(0));
    let columns: Vec<(usize, usize)> = (0..rows[0].len()).filter(is_shown).map(width).collect();
    for row in &rows {
        let line: String = columns.iter().map(|&(k, width)| format!("{:width$}  ", row[k])).collect();
        text += &format!("{}\n", line.trim_end());
    }
    text + "In JSON and in --format csv, cluster A is 0, B is 1, and so on."
}
