//! From the columns of new rows to a model's coordinates. They are matched by their names.

use super::model::Fitted;
use crate::base::column::{Column, Values};
use crate::base::encoding::{Cells, Code, Encoding, Source, log_counts};
use crate::base::error::{Result, fail};
use crate::base::quote::{listed, plain_name};
use crate::{Matrix, Points};
use std::collections::{BTreeMap, BTreeSet};

impl Fitted {
    /// The same model for rows that came to their points in this way.
    pub(crate) fn taking(mut self, encoding: &Encoding, image: Option<[usize; 2]>) -> Self {
        if let Some(intake) = &mut self.intake {
            intake.encoding = encoding.clone();
            intake.image = image;
        }
        self
    }

    /// The columns that new rows need, if they have names.
    #[doc(hidden)]
    pub fn sources(&self) -> Option<Vec<String>> {
        let sources = self.intake.iter().flat_map(|intake| &intake.encoding.sources);
        let names: Vec<String> = sources.map(|source| source.name.clone()).collect();
        if names.is_empty() { self.columns().map(<[String]>::to_vec) } else { Some(names) }
    }

    /// Whether it estimates missing values itself.
    pub(crate) fn fills_gaps(&self) -> bool {
        self.intake.is_some()
    }

    pub(crate) fn image(&self) -> Option<[usize; 2]> {
        self.intake.as_ref()?.image
    }

    /// The model's points for new rows, which were read as `points` with these `columns`, and with `others` beside them.
    pub(crate) fn points_of(
        &self,
        mut points: Matrix,
        columns: Option<&[String]>,
        others: &[Column],
    ) -> Result<Matrix> {
        let plain = Encoding::default();
        let encoding = self.intake.as_ref().map_or(&plain, |intake| &intake.encoding);
        let is_encoded = others.is_empty()
            && points.dimension() == self.dimension()
            && columns.is_none_or(|own| Some(own) == self.columns());
        if encoding.log_counts && (encoding.sources.is_empty() || is_encoded) {
            log_counts(&mut points)?;
        }
        if encoding.sources.is_empty() || is_encoded {
            // An array with one axis is read as a column, but here it can only be a single point.
            let is_single = points.dimension() == 1 && points.count() == self.dimension();
            return if is_single {
                Ok(points.transposed())
            } else {
                columns.into_iter().try_fold(points, |points, own| self.aligned(points, own))
            };
        }
        let cells_of = |_, source: &Source| {
            let is_its = |name: &String| plain_name(name) == plain_name(&source.name);
            let coordinate = columns.into_iter().flatten().position(is_its);
            let numbers = coordinate.map(|j| Cells::Numbers((0..points.count()).map(|i| points.get(i, j)).collect()));
            let only_text =
                || others.iter().find(|other| other.kind == Values::Texts && matches!(source.code, Code::Words(_)));
            let texts = others
                .iter()
                .find(|other| is_its(&other.name))
                .or_else(only_text)
                .map(|other| Cells::Texts(other.values.as_slice().into()));
            if source.code == Code::Number { numbers.or(texts) } else { texts.or(numbers) }
        };
        let mut encoded = encoding.encode(points.count(), cells_of)?;
        if encoding.log_counts {
            log_counts(&mut encoded)?;
        }
        Ok(encoded)
    }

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
        let lacking = (0..order.len()).filter(|&j| order[j].is_none() && !self.ignores(j));
        let missing = listed(lacking.map(|j| wanted[j].as_str()));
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
        Ok(match order.iter().copied().collect::<Option<Vec<usize>>>() {
            Some(order) => points.with_columns(&order),
            None => {
                Points::from_fn(points.count(), order.len(), |i, j| order[j].map_or(f64::NAN, |own| points.get(i, own)))
                    .into()
            }
        })
    }
}
