//! Raw counts, such as those of genes in single cells. A point's total says more about how it was measured than about
//! what it is, and a few large counts outweigh all the others.

use super::{Dataset, Reading, Understood};
use crate::base::encoding::log_counts;
use crate::base::error::Result;
use crate::base::matrix::spread;

pub(super) fn settle(dataset: &mut Dataset, reading: &Reading, understood: &mut Understood) -> Result<()> {
    let points = &mut dataset.points;
    if reading.log_counts {
        log_counts(points)?;
        dataset.encoding.log_counts = true;
        understood.notes.push("Each point was scaled to a total of 10,000, and each value x became log(1 + x).".into());
        return Ok(());
    }
    let (rows, mut filled, mut largest) = (spread(points.count(), 200), 0.0, 0.0_f64);
    rows.iter()
        .for_each(|&i| points.entries(i, |_, x| (filled, largest) = (filled + f64::from(x != 0.0), largest.max(x))));
    let has_many_zeros = 1.5 * filled <= rows.len() as f64 * points.dimension() as f64;
    understood.counts = dataset.image.is_none()
        && dataset.encoding.sources.is_empty()
        && has_many_zeros
        && largest > 9.0
        && points.all(|x| x >= 0.0 && x.fract() == 0.0);
    if understood.counts {
        let note = "The values look like raw counts. Those usually cluster better if each point is scaled to one total and logarithms are taken.";
        understood.notes.push(note.into());
    }
    Ok(())
}
