//! One table that is stored as several files, as Spark, Dask and Hugging Face store theirs.

use super::field::{Cells, Field};
use super::format::{Frame, Opened};
use super::variable::Content;
use super::{File, Reading, Understood, formats, table};
use crate::base::error::{Result, fail};
use crate::quoted;

/// Whether a file's name says that it is one of several parts.
pub fn is_part(name: &str) -> bool {
    let own = name.rsplit('/').next().unwrap_or_default();
    own.starts_with("part") && own.contains(|c: char| c.is_ascii_digit())
        || own.contains("-of-")
        || keys(name).next().is_some()
}

/// A folder called key=value stands for a column that has this value in all its rows.
fn keys(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.rsplit('/').skip(1).filter_map(|folder| folder.split_once('='))
}

fn headings<'a>(frame: &'a Frame) -> Vec<&'a str> {
    frame
        .fields
        .iter()
        .map(|field| field.name.as_str())
        .chain(frame.matrices.iter().map(|own| own.name.as_str()))
        .collect()
}

/// The table, if the files are named as parts, or are tables that all have the same columns.
pub(super) fn joined<'a>(
    files: &[File<'a>],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Option<Frame<'a>>> {
    let are_parts = files.iter().all(|file| is_part(file.name));
    if files.len() < 2 - usize::from(are_parts) {
        return Ok(None);
    }
    let mut files = files.to_vec();
    files.sort_by_key(|file| (file.name.len(), file.name));
    let mut own = Understood::default();
    let mut frames: Vec<Frame> = Vec::new();
    for &file in &files {
        let mut frame = match formats::open(file, reading, &mut own) {
            Ok(Opened::Frame(frame)) if frame.is_table => frame,
            Ok(Opened::Text(text)) if are_parts => table::of_text(&text, reading, &mut own)?,
            Err(error) if are_parts => return Err(error),
            _ => return Ok(None),
        };
        let count =
            frame.fields.first().map(|field| field.cells.len()).or(frame.matrices.first().map(|own| own.shape[0]));
        for (key, value) in keys(file.name) {
            if !headings(&frame).contains(&key) {
                frame.fields.push(Field::category(key, Cells::Texts(vec![value.into(); count.unwrap_or(0)])));
            }
        }
        match frames.first().is_none_or(|first| headings(first) == headings(&frame)) {
            true => frames.push(frame),
            false if are_parts => fail!(
                "ragged-input",
                "{} has other columns than the parts before it. Give the parts of one table.",
                quoted(file.name)
            ),
            false => return Ok(None),
        }
    }
    let Some(mut whole) = (!frames.is_empty()).then(|| frames.remove(0)) else { return Ok(None) };
    for frame in frames {
        whole.fields.iter_mut().zip(frame.fields).for_each(|(field, later)| field.cells.extend(later.cells));
        for (matrix, later) in whole.matrices.iter_mut().zip(&frame.matrices).filter(|pair| pair.0.is_numbers()) {
            if matrix.shape[1] != later.shape[1] {
                fail!(
                    "ragged-input",
                    "The vectors in {} differ in length from part to part. Give the parts of one table.",
                    quoted(&matrix.name)
                );
            }
            let points = matrix.gather(&[0], &[1])?.append(&later.gather(&[0], &[1])?);
            reading.limits.check_values(points.stored() as f64)?;
            matrix.shape[0] = points.count();
            matrix.content = Content::held(Ok(points));
        }
    }
    own.notes.dedup();
    understood.notes.append(&mut own.notes);
    understood.format = own.format;
    understood
        .notes
        .push(format!("{} file(s) were read as the parts of one table, in the order of their names.", files.len()));
    Ok(Some(Frame { lines: Vec::new(), ..whole }))
}
