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
