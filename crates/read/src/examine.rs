//! The entry points: from files to points, with their missing values and labels settled.

use super::format::Opened;
use super::{Dataset, File, Orientation, Reading, Understood};
use super::{counts, elements, labels, missing, several, tracks, zipped};
use crate::base::error::Result;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Reads one data file with any files of names and labels beside it, or any number of images, and tells what was
/// understood. Many points stay in single precision or sparse if the file has them so.
///
/// # Errors
/// If the files are damaged, ambiguous or past the limits. The message names the place and the remedy.
pub fn examine(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    examine_with(None, files, reading, understood)
}

/// The same where the `data` may be open already. The files then stand beside it.
pub(super) fn examine_with(
    data: Option<Opened>,
    files: &[File],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Dataset> {
    let mut room = reading.limits;
    room.check_bytes(files.iter().map(|file| file.bytes.len() as f64).sum())?;
    let contents = files.iter().map(|file| zipped::without_gzip(file.bytes, &mut room)).collect::<Result<Vec<_>>>()?;
    let files: Vec<File> = files.iter().zip(&contents).map(|(file, bytes)| File { name: file.name, bytes }).collect();
    // Tracks lie in a file as any other points do.
    let plain = Reading { points: reading.points.filter(|&way| way != Orientation::Tracks), ..reading.clone() };
    let outcome = catch_unwind(AssertUnwindSafe(|| several::read(data, &files, &plain, understood)));
    settled(outcome.unwrap_or_else(|_| Err(stopped()))?, reading, understood, 0)
}

/// What is done to any points. A batch of a longer file has `first_row` points before it.
pub(super) fn settled(
    mut dataset: Dataset,
    reading: &Reading,
    understood: &mut Understood,
    first_row: usize,
) -> Result<Dataset> {
    tracks::settle(&mut dataset, reading, understood)?;
    missing::settle(&mut dataset, reading, understood, first_row)?;
    counts::settle(&mut dataset, reading, understood)?;
    labels::tidy(&mut dataset, understood)?;
    Ok(dataset)
}

/// Words that are in the error for a decoder that panics, and in no other.
pub const DECODER_STOPPED: &str = "its decoder stopped";

pub(crate) fn stopped() -> crate::Error {
    elements::unsupported("The file", DECODER_STOPPED, "Save it without compression, or as CSV, .npy or PNG")
}
