//! The entry points: from files to points, with their missing values and labels settled.

use super::variable::DEFERRED;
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
    reading.limits.check_bytes(files.iter().map(|file| file.bytes.len() as f64).sum())?;
    // Tracks lie in a file as any other points do.
    let plain = Reading { points: reading.points.filter(|&way| way != Orientation::Tracks), ..reading.clone() };
    let dataset = decoded(files, reading, understood, |files, wanted, understood| {
        several::read(files, &plain, wanted, understood)
    })?;
    settled(dataset, reading, understood, 0)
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

/// Gives points that were read before the names, labels and other columns in some files.
pub(super) fn add_files(
    dataset: &mut Dataset,
    files: &[File],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<()> {
    decoded(files, reading, understood, |files, wanted, understood| {
        several::add(dataset, files, reading, wanted, understood)
    })
}

/// Runs a reader on the unpacked files. A large variable is decoded only once it has been chosen, which takes another pass.
fn decoded<Value>(
    files: &[File],
    reading: &Reading,
    understood: &mut Understood,
    mut read: impl FnMut(&[File], &[String], &mut Understood) -> Result<Value>,
) -> Result<Value> {
    let mut room = reading.limits;
    let contents = files.iter().map(|file| zipped::without_gzip(file.bytes, &mut room)).collect::<Result<Vec<_>>>()?;
    let files: Vec<File> = files.iter().zip(&contents).map(|(file, bytes)| File { name: file.name, bytes }).collect();
    let (before, mut wanted) = (understood.clone(), Vec::new());
    loop {
        let outcome = catch_unwind(AssertUnwindSafe(|| read(&files, &wanted, understood)));
        match outcome.unwrap_or_else(|_| Err(stopped())) {
            Err(error) if error.code == DEFERRED && !wanted.contains(&error.message) => wanted.push(error.message),
            outcome => return outcome,
        }
        understood.clone_from(&before);
    }
}

/// Words that are in the error for a decoder that panics, and in no other.
pub const DECODER_STOPPED: &str = "its decoder stopped";

pub(crate) fn stopped() -> crate::Error {
    elements::unsupported("The file", DECODER_STOPPED, "Save it without compression, or as CSV, .npy or PNG")
}
