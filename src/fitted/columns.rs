//! Matches the columns of new points to a model's by their names.

use super::model::Fitted;
use crate::Matrix;
use crate::base::error::{Result, fail};
use crate::base::quote::{listed, plain_name};
use std::collections::{BTreeMap, BTreeSet};

impl Fitted {
    /// The points with their columns in the model's order, and without those that it does not use. If the model has no
    /// names for its columns, they stay as they are.
    ///
    /// # Errors
    /// If a column of the model is missing or is there twice, or there is not one name for each column.
    pub fn aligned(&self, points: Matrix, names: &[String]) -> Result<Matrix> {
        if names.len() != points.dimension() {
            fail!(
                "bad-option",
                "There are {} names for {} columns. Give one for each.",
                names.len(),
                points.dimension()
            );
        }
        let Some(wanted) = self.columns().filter(|&wanted| wanted != names) else { return Ok(points) };
        // Case and spacing count only if the model's own names differ by nothing else.
        let is_loose = wanted.iter().map(|name| plain_name(name)).collect::<BTreeSet<_>>().len() == wanted.len();
        let key = |name: &String| if is_loose { plain_name(name) } else { name.clone() };
        let mut places: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        names.iter().enumerate().rev().for_each(|(j, name)| places.entry(key(name)).or_default().push(j));
        // Columns that share a name are matched in their order.
        let order: Vec<Option<usize>> = wanted.iter().map(|name| places.get_mut(&key(name))?.pop()).collect();
        let missing = listed(wanted.iter().zip(&order).filter(|pair| pair.1.is_none()).map(|pair| pair.0.as_str()));
        let unused = || places.values().flatten().map(|&j| &names[j]);
        if !missing.is_empty() {
            let others = listed(unused().map(String::as_str));
            let others =
                if others.is_empty() { others } else { format!(" They have {others}, which the model lacks.") };
            fail!(
                "column-mismatch",
                "The model needs the column(s) {missing}, which these points lack.{others} Add or rename the columns."
            );
        }
        if let Some(name) = unused().find(|name| wanted.iter().any(|wanted| key(wanted) == key(name))) {
            fail!(
                "column-mismatch",
                "Several columns are named {}. Keep the one that the model needs.",
                listed([name.as_str()])
            );
        }
        Ok(points.with_columns(&order.into_iter().flatten().collect::<Vec<_>>()))
    }
}
