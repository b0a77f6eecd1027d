//! What a search found, first for the distinct points and then for the input's.

use super::candidates::Candidate;
use super::data::Data;
use super::levels::STABLE;
use super::report::{Explanation, Level, Structure, Verdict};
use super::stock::Extent;
use crate::Warning;
use crate::base::labels::by_first_appearance;
use crate::base::sparse::{Sparse, sort_by_point};
use serde::{Deserialize, Serialize};

/// Enough to build a candidate's graph again.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Blueprint(pub(super) Option<(Candidate, Extent)>);

impl Blueprint {
    pub(super) const NEARNESS: Self = Self(None);
}

pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    pub(crate) levels: Vec<Level>,
    /// The answer's place among the levels.
    pub(crate) level: usize,
    /// The winner's coefficients.
    pub(crate) rows: Vec<Sparse>,
    /// One for each of the explanation's candidates.
    pub(crate) blueprints: Vec<Blueprint>,
    pub(crate) explanation: Explanation,
    pub(crate) structure: Structure,
    pub(crate) warnings: Vec<Warning>,
}

impl Answer {
    /// Copies of a point share all that it has, and the first of them stands for it as a neighbour.
    pub(super) fn for_input(mut self, data: &Data) -> Self {
        self.levels.iter_mut().for_each(|level| level.labels = by_first_appearance(data.for_input(&level.labels)));
        self.rows.iter_mut().for_each(|row| renumber(row, data));
        self.rows = data.for_input(&self.rows);
        self.structure.confidence = data.for_input(&self.structure.confidence);
        for places in [&mut self.structure.outliers, &mut self.explanation.moved] {
            *places = data.points_where(|place| places.binary_search(&place).is_ok());
        }
        self
    }

    /// What the user must know before they rely on the labels.
    pub(super) fn with_warnings(mut self) -> Self {
        let level = &self.levels[self.level];
        if self.verdict == Verdict::None {
            let remedy = match level.clusters {
                1 => "They may be noise, one group or one subspace, or there may be too few of them to tell.",
                _ => "They were split because a number of clusters was given. Do not rely on the labels.",
            };
            let message = format!("These points show no clusters, as subspaces or as groups. {remedy}");
            self.warnings.push(Warning::new("no-subspaces", message));
        } else if level.stability < STABLE {
            let steadier = self.levels.iter().rev().find(|other| other.stability >= STABLE && other.clusters > 1);
            let remedy =
                steadier.map_or_else(String::new, |other| format!(" The split into {} is steadier.", other.clusters));
            let message = format!(
                "These {} clusters are unstable: other attempts put many points elsewhere (stability {:.2}, where 1 is \
                 the same every time). Treat them as a sketch.{remedy}",
                level.clusters,
                (level.stability * 100.0).floor() / 100.0
            );
            self.warnings.push(Warning::new("unstable", message));
        }
        self
    }
}

/// From places among the distinct points to the input's indices.
pub(super) fn renumber(row: &mut Sparse, data: &Data) {
    row.iter_mut().for_each(|entry| entry.0 = data.order[entry.0]);
    sort_by_point(row);
}
