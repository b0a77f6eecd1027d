//! Things a user should know about a result that is still valid.

use serde::Serialize;

/// A named remark on a result. `docs/warnings.md` lists the codes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for programs, such as `isolated-points`.
    pub code: &'static str,
    /// What happened and what to do about it, for people.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// A warning that names the first few of the points it concerns, counted from 1.
    /// There is none if it concerns no point.
    pub(crate) fn about(code: &'static str, points: &[usize], what: &str, remedy: &str) -> Option<Self> {
        Self::naming("point", code, points, what, remedy)
    }

    /// The same for columns.
    pub(crate) fn about_columns(code: &'static str, columns: &[usize], what: &str, remedy: &str) -> Option<Self> {
        Self::naming("column", code, columns, what, remedy)
    }

    /// Rewrites the points that a message names by their numbers, so that they have their rows in a file of which these rows
    /// were left out.
    pub fn with_rows(message: &str, left_out: &[usize]) -> String {
        // This reads the three forms that `naming` writes.
        let start =
            [": point ", ": points ", " points ("].iter().find_map(|lead| Some(message.find(lead)? + lead.len()));
        let (before, rest) = message.split_at(start.unwrap_or(message.len()));
        let (list, after) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != ',' && c != ' ').unwrap_or(rest.len()));
        let row = |number: usize| left_out.iter().fold(number, |row, &gap| row + usize::from(gap < row)).to_string();
        let rows: Vec<String> = list.split(", ").map(|text| text.parse().map_or(text.into(), row)).collect();
        [before, &rows.join(", "), after].concat()
    }

    fn naming(noun: &str, code: &'static str, points: &[usize], what: &str, remedy: &str) -> Option<Self> {
        const NAMED: usize = 3;
        let names: Vec<String> = points.iter().take(NAMED).map(|i| (i + 1).to_string()).collect();
        let names = names.join(", ");
        let subject = match points.len() {
            0 => return None,
            1 => format!("{noun} {names}"),
            count if count <= NAMED => format!("{noun}s {names}"),
            count => format!("{count} {noun}s ({names}, …)"),
        };
        Some(Self::new(code, format!("{what}: {subject}. {remedy}")))
    }
}
