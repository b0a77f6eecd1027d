//! Things a user should know about a result that is still valid.

use crate::rows::rows_kept;
use serde::Serialize;

/// A message names this many of the points or columns that it concerns.
const NAMED: usize = 3;

/// A named remark on a result. `docs/warnings.md` lists the codes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for programs, such as `isolated-points`.
    pub code: &'static str,
    /// What happened and what to do about it, for people.
    pub message: String,
    /// All the points that it concerns, if it is about some, as places in the list of labels.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<usize>>", optional))]
    pub points: Vec<usize>,
    /// The words that stand before and after those points in the message.
    #[serde(skip)]
    words: [&'static str; 2],
}

// For the project's own crates.
#[doc(hidden)]
impl Warning {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), points: Vec::new(), words: [""; 2] }
    }

    /// A warning about points, which are in ascending order. There is none if it concerns no point.
    pub fn about(code: &'static str, points: &[usize], what: &'static str, remedy: &'static str) -> Option<Self> {
        let words = [what, remedy];
        Some(Self { code, message: naming("point", points, words)?, points: points.to_vec(), words })
    }

    /// The same for columns.
    pub fn about_columns(code: &'static str, columns: &[usize], what: &str, remedy: &str) -> Option<Self> {
        Some(Self::new(code, naming("column", columns, [what, remedy])?))
    }

    /// Makes the message name each point by its row, in a file of which these rows were left out.
    pub fn name_by_rows(&mut self, left_out: &[usize]) {
        let rows = rows_kept(self.points.last().map_or(0, |last| last + 1), left_out);
        let named: Vec<usize> = self.points.iter().map(|&i| rows[i]).collect();
        if let Some(message) = naming("point", &named, self.words) {
            self.message = message;
        }
    }
}

/// A message that names the first few of some things, counted from 1.
fn naming(noun: &str, things: &[usize], [what, remedy]: [&str; 2]) -> Option<String> {
    let names: Vec<String> = things.iter().take(NAMED).map(|i| (i + 1).to_string()).collect();
    let names = names.join(", ");
    let subject = match things.len() {
        0 => return None,
        1 => format!("{noun} {names}"),
        count if count <= NAMED => format!("{noun}s {names}"),
        count => format!("{count} {noun}s ({names}, …)"),
    };
    Some(format!("{what}: {subject}. {remedy}").trim_end().into())
}
