//! Tells a file's kind from its content, and hands it to its reader.

use super::variable::Variable;
use super::{Dataset, File, Limits, NONE, Reading, Understood, arrays, images, matlab, numpy, table, workbook, zipped};
use crate::base::error::{Result, fail};

/// Reads one data file, with a label file if `reading.labels` names one of `files`, or any number of images.
///
/// # Errors
/// If the files are damaged, ambiguous or past the limits. The message names the place and the remedy.
pub fn read(files: &[File], reading: &Reading) -> Result<Dataset> {
    examine(files, reading, &mut Understood::default())
}

/// As [`read`], and tells what was understood.
///
/// # Errors
/// As [`read`].
pub fn examine(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    reading.limits.check_bytes(files.iter().map(|file| file.bytes.len() as f64).sum())?;
    let named = files.iter().position(|file| Some(file.name) == reading.labels.as_deref());
    let Some(position) = named.filter(|_| files.len() > 1) else {
        return read_data(files, reading, understood, true);
    };
    let mut data = files.to_vec();
    let label_file = data.remove(position);
    let mut dataset = read_data(&data, &Reading { labels: Some(NONE.into()), ..reading.clone() }, understood, true)?;
    let labels = read_labels(label_file, dataset.points.count(), reading.limits, understood)
        .map_err(|error| crate::Error::new(error.code, format!("{}: {}", label_file.name, error.message)))?;
    dataset.set_labels(&labels)?;
    understood.labels = Some(label_file.name.into());
    Ok(dataset)
}

fn read_data(files: &[File], reading: &Reading, understood: &mut Understood, unpack: bool) -> Result<Dataset> {
    let [file] = files else {
        return images::read(files, reading, understood);
    };
    if let Some(variables) = read_variables(*file, reading.limits, understood)? {
        return arrays::interpret(variables, reading, understood);
    }
    if images::is_image(file.bytes) {
        fail!("too-few-points", "One image is one point. Give several images, or a folder or zip of them.");
    }
    if !zipped::is_zip(file.bytes) {
        return table::read(file.bytes, reading, understood);
    }
    if workbook::is_workbook(file.bytes)? {
        return table::read_sheet(&workbook::sheet(file.bytes, reading, understood)?, reading, understood);
    }
    if !unpack {
        fail!("bad-file", "This is a zip within a zip. Unpack the outer one.");
    }
    let entries = zipped::unpack(file.bytes, reading.limits)?;
    let files: Vec<File> = entries.iter().map(|(name, bytes)| File { name, bytes }).collect();
    read_data(&files, reading, understood, false)
}

/// The arrays of a NumPy or MATLAB file, or nothing if it is neither.
fn read_variables(file: File, limits: Limits, understood: &mut Understood) -> Result<Option<Vec<Variable>>> {
    let mut budget = limits;
    let (format, variables) = if numpy::is_npy(file.bytes) {
        ("NumPy array", vec![numpy::read("array", file.bytes, &mut budget)?])
    } else if matlab::is_mat(file.bytes) {
        (matlab::FORMAT, matlab::read(file.bytes, &mut budget)?)
    } else if zipped::is_zip(file.bytes) && zipped::names(file.bytes)?.iter().all(|name| name.ends_with(".npy")) {
        let entries = zipped::unpack(file.bytes, limits)?;
        let read = |(name, bytes): (String, Vec<u8>)| numpy::read(name.trim_end_matches(".npy"), &bytes, &mut budget);
        ("NumPy archive", entries.into_iter().map(read).collect::<Result<_>>()?)
    } else {
        return Ok(None);
    };
    understood.format = format.into();
    Ok(Some(variables))
}

fn read_labels(file: File, count: usize, limits: Limits, understood: &mut Understood) -> Result<Vec<String>> {
    if let Some(variables) = read_variables(file, limits, &mut Understood::default())? {
        return arrays::labels_among(&variables, count);
    }
    if zipped::is_zip(file.bytes) {
        let sheet = workbook::sheet(file.bytes, &Reading { limits, ..Reading::default() }, &mut Understood::default())?;
        return table::read_labels(sheet.as_bytes(), count, understood);
    }
    table::read_labels(file.bytes, count, understood)
}
