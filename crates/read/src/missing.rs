//! Finds missing values, and keeps them, fills them in or drops their points, as the user chooses.

use super::{Dataset, Missing, Reading, Understood};
use crate::Warning;
use crate::base::error::{Result, fail};
use crate::base::low_rank::fill;

pub(super) fn settle(
    dataset: &mut Dataset,
    reading: &Reading,
    understood: &mut Understood,
    first_row: usize,
) -> Result<()> {
    if dataset.points.all(f64::is_finite) {
        return Ok(());
    }
    dataset.check_cells(reading.limits)?;
    let points = dataset.points.as_points().into_owned();
    let (values, dimension) = (points.values(), points.dimension());
    let at = |k: usize| format!("Row {}, column {}", first_row + k / dimension + 1, k % dimension + 1);
    if let Some(k) = values.iter().position(|value| value.is_infinite()) {
        fail!("not-finite", "{} is infinite. Replace it with a finite number or remove the point.", at(k));
    }
    let count = values.iter().filter(|value| value.is_nan()).count();
    let whole: Vec<usize> =
        (0..dataset.points.count()).filter(|&i| !points.row(i).iter().any(|x| x.is_nan())).collect();
    let touched = dataset.points.count() - whole.len();
    understood.missing = count;
    match reading.missing.unwrap_or(Missing::Keep) {
        Missing::Drop => {
            understood.notes.push(format!("{touched} point(s) with {count} missing value(s) were left out."));
            dataset.keep(&whole)
        }
        choice => {
            let (empty, kept): (Vec<usize>, Vec<usize>) =
                (0..points.count()).partition(|&i| points.row(i).iter().all(|x| x.is_nan()));
            let rows: Vec<usize> = empty.iter().map(|i| first_row + i).collect();
            let note = Warning::about(
                "",
                &rows,
                "Left out for having no value at all",
                "The other points keep their row numbers.",
            );
            understood.notes.extend(note.map(|note| note.message));
            dataset.keep(&kept)?;
            let (mut points, count, touched) =
                (points.select(&kept), count - empty.len() * dimension, touched - empty.len());
            let outcome = match (choice == Missing::Fill && count > 0).then(|| fill(&mut points)) {
                None => "stay as gaps, and only what was observed is used".into(),
                Some(0) => "were estimated from the columns' means".into(),
                Some(rank) => format!("were estimated from the data's {rank} leading direction(s)"),
            };
            understood
                .notes
                .extend((count > 0).then(|| format!("{count} missing value(s) of {touched} point(s) {outcome}.")));
            dataset.points = points.into();
            Ok(())
        }
    }
}
