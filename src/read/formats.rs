//! Tells a file's kind from its content, and hands it to its reader.

use super::json::Json;
use super::table::Sheet;
use super::variable::{Budget, DEFERRED, Variable};
use super::{Dataset, File, Limits, NONE, Orientation, Reading, Stored, Understood};
use super::{arff, arrays, images, json, labels, matlab, missing, numpy, octave, signatures};
use super::{sparse, sparse_text, table, tracks, word_vectors, workbook, zipped};
use crate::base::error::{Error, Result, fail};
use std::borrow::Cow;

pub(super) const LIBSVM: &str = "LIBSVM";

/// Text formats are told from this many of their first bytes.
const HEAD: usize = 200_000;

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
    examine_stored(files, reading, understood)?.into_dense(reading.limits)
}

/// As [`examine`], but many points stay in single precision or sparse if the file has them so. The limit on values then
/// counts no zero that is not stored.
///
/// # Errors
/// As [`read`].
pub fn examine_stored(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Stored> {
    examine_from(files, reading, understood, 0)
}

/// For a batch of a longer file, which has `first_row` points before it.
pub(super) fn examine_from(
    files: &[File],
    reading: &Reading,
    understood: &mut Understood,
    first_row: usize,
) -> Result<Stored> {
    reading.limits.check_bytes(files.iter().map(|file| file.bytes.len() as f64).sum())?;
    let mut room = reading.limits;
    let contents = files.iter().map(|file| zipped::without_gzip(file.bytes, &mut room)).collect::<Result<Vec<_>>>()?;
    let mut files: Vec<File> =
        files.iter().zip(&contents).map(|(file, bytes)| File { name: file.name, bytes }).collect();
    let named = files.iter().position(|file| Some(file.name) == reading.labels.as_deref());
    let label_file = named.filter(|_| files.len() > 1).map(|position| files.remove(position));
    // A large variable is decoded only once it has been chosen, which takes another pass.
    let (before, mut wanted) = (understood.clone(), Vec::new());
    // Tracks lie in a file as any other points do.
    let plain = Reading { points: reading.points.filter(|&way| way != Orientation::Tracks), ..reading.clone() };
    let mut dataset = loop {
        match read_labelled(&files, label_file, &plain, &wanted, understood) {
            Err(error) if error.code == DEFERRED && !wanted.contains(&error.message) => wanted.push(error.message),
            outcome => break outcome?,
        }
        understood.clone_from(&before);
    };
    tracks::settle(&mut dataset, reading, understood)?;
    missing::settle(&mut dataset, reading, understood, first_row)?;
    labels::tidy(&mut dataset, understood)?;
    Ok(dataset)
}

fn read_labelled(
    files: &[File],
    label_file: Option<File>,
    reading: &Reading,
    wanted: &[String],
    understood: &mut Understood,
) -> Result<Stored> {
    let Some(file) = label_file else { return read_data(files, reading, wanted, understood, true) };
    let labels = open_labels(file, reading, wanted)?;
    let dataset = match (labels, files) {
        // A map of labels also tells how its cube is to be read.
        (Opened::Variables(mut map, _), [cube]) if arrays::is_map(&map) => {
            let Opened::Variables(mut variables, from_matlab) = open(cube.bytes, reading, wanted, understood, true)?
            else {
                fail!(
                    "label-count",
                    "{} holds a map of labels, and the data is no cube. Give a label for each point.",
                    file.name
                );
            };
            map[0].name = file.name.into();
            variables.append(&mut map);
            arrays::interpret(variables, from_matlab, reading, understood)?
        }
        (labels, _) => {
            let mut dataset =
                read_data(files, &Reading { labels: Some(NONE.into()), ..reading.clone() }, wanted, understood, true)?;
            label(&mut dataset, labels, file, understood)?;
            dataset
        }
    };
    understood.labels = Some(file.name.into());
    Ok(dataset)
}

/// Gives points that were read before the labels in a file.
///
/// # Errors
/// As [`read`].
pub fn add_labels(dataset: &mut Stored, file: File, reading: &Reading, understood: &mut Understood) -> Result<()> {
    let (bytes, wanted) = (zipped::without_gzip(file.bytes, &mut { reading.limits })?, [numpy::NAME.into()]);
    label(dataset, open_labels(File { bytes: &bytes, ..file }, reading, &wanted)?, file, understood)?;
    labels::tidy(dataset, understood)
}

fn in_file(file: File, error: Error) -> Error {
    if error.code == DEFERRED { error } else { Error::new(error.code, format!("{}: {}", file.name, error.message)) }
}

fn open_labels<'a>(file: File<'a>, reading: &Reading, wanted: &[String]) -> Result<Opened<'a>> {
    let sheet = Reading { limits: reading.limits, ..Reading::default() };
    open(file.bytes, &sheet, wanted, &mut Understood::default(), false).map_err(|error| in_file(file, error))
}

fn label(dataset: &mut Stored, labels: Opened, file: File, understood: &mut Understood) -> Result<()> {
    let labels = match labels {
        Opened::Variables(variables, _) => arrays::labels_among(&variables, dataset.points.count()),
        Opened::Sheet(sheet) => table::read_labels(&sheet.text, dataset, understood),
        Opened::Text(text) => table::read_labels(&text, dataset, understood),
        Opened::Archive => Err(Error::new("bad-file", "It is an archive. Give one label for each point.")),
    };
    dataset.set_labels(&labels.map_err(|error| in_file(file, error))?)
}

fn read_data(
    files: &[File],
    reading: &Reading,
    wanted: &[String],
    understood: &mut Understood,
    unpack: bool,
) -> Result<Stored> {
    let [file] = files else { return images::read(files, reading, understood) };
    match open(file.bytes, reading, wanted, understood, true)? {
        Opened::Variables(variables, from_matlab) => arrays::interpret(variables, from_matlab, reading, understood),
        Opened::Sheet(sheet) => table::read_sheet(&sheet, reading, understood),
        Opened::Text(text) => table::read(&text, reading, understood),
        Opened::Archive if unpack => {
            let (entries, mut room) = (zipped::unpack(file.bytes, reading.limits, understood)?, reading.limits);
            let contents =
                entries.iter().map(|entry| zipped::without_gzip(&entry.1, &mut room)).collect::<Result<Vec<_>>>()?;
            let files: Vec<File> =
                entries.iter().zip(&contents).map(|((name, _), bytes)| File { name, bytes }).collect();
            read_data(&files, reading, wanted, understood, false)
        }
        Opened::Archive => fail!("bad-file", "This is a zip within a zip. Unpack the outer one."),
    }
}

enum Opened<'a> {
    /// And whether they come from MATLAB or Octave.
    Variables(Vec<Variable>, bool),
    Sheet(Sheet),
    /// Of no format that names itself.
    Text(Cow<'a, str>),
    Archive,
}

/// Labels alone are not looked at for the formats of points, unless the file `is_data`.
fn open<'a>(
    bytes: &'a [u8],
    reading: &Reading,
    wanted: &[String],
    understood: &mut Understood,
    is_data: bool,
) -> Result<Opened<'a>> {
    let (limits, budget) = (reading.limits, &mut Budget::new(reading.limits, wanted));
    let mut named = |format: &str| understood.format = format.into();
    if numpy::is_npy(bytes) {
        named("NumPy array");
        return Ok(Opened::Variables(vec![numpy::read(numpy::NAME, bytes, budget)?], false));
    }
    if is_hdf5(bytes) {
        let from_matlab = bytes.starts_with(b"MATLAB");
        named(if from_matlab { matlab::FORMAT } else { "HDF5 file" });
        #[cfg(feature = "read")]
        return Ok(Opened::Variables(super::hdf5::read(bytes, budget)?, from_matlab));
        #[cfg(not(feature = "read"))]
        return Err(crate::Error::left_out("HDF5"));
    }
    if matlab::is_mat(bytes) {
        named(matlab::FORMAT);
        return Ok(Opened::Variables(matlab::read(bytes, budget)?, true));
    }
    if images::is_image(bytes) {
        fail!("too-few-points", "One image is one point. Give several images, or a folder or zip of them.");
    }
    if zipped::is_zip(bytes) {
        if zipped::names(bytes)?.iter().all(|name| name.ends_with(".npy")) {
            named("NumPy archive");
            return Ok(Opened::Variables(read_npz(bytes, limits, budget)?, false));
        }
        return Ok(if workbook::is_workbook(bytes)? {
            Opened::Sheet(workbook::sheet(bytes, reading, understood)?)
        } else {
            Opened::Archive
        });
    }
    signatures::refuse_known(bytes)?;
    let text = table::decode(bytes, &mut understood.notes)?;
    let head = (0..=text.len().min(HEAD)).rev().find_map(|end| text.get(..end)).unwrap_or_default();
    let (format, opened) = if sparse_text::is_market(head) {
        ("Matrix Market", Opened::Variables(sparse_text::read_market(&text, budget)?, false))
    } else if octave::is_octave(head) {
        (octave::FORMAT, Opened::Variables(octave::read(&text, budget)?, true))
    } else if arff::is_arff(head) {
        ("ARFF", Opened::Sheet(arff::read(&text, limits)?))
    } else if json::is_json(head) {
        match json::read(&text, limits)? {
            Json::Table(sheet) => ("JSON", Opened::Sheet(sheet)),
            Json::Variables(variables) => ("JSON", Opened::Variables(variables, false)),
        }
    } else if is_data && sparse_text::is_libsvm(head) {
        (LIBSVM, Opened::Variables(sparse_text::read_libsvm(&text, budget)?, false))
    } else if let Some(dimension) = word_vectors::dimension(head).filter(|_| is_data) {
        ("word vectors", Opened::Variables(word_vectors::read(&text, dimension, limits)?, false))
    } else {
        return Ok(Opened::Text(text));
    };
    understood.format = format.into();
    Ok(opened)
}

fn read_npz(bytes: &[u8], limits: Limits, budget: &mut Budget) -> Result<Vec<Variable>> {
    let entries = zipped::unpack(bytes, limits, &mut Understood::default())?;
    let arrays = || entries.iter().map(|(name, bytes)| (name.trim_end_matches(".npy"), bytes));
    let find = |wanted: &str| arrays().find(|array| array.0 == wanted).map(|array| array.1);
    if ["format", "shape", "data"].into_iter().all(|name| find(name).is_some()) {
        let read = |name: &str| {
            let bytes = find(name).ok_or_else(super::elements::cut_short)?;
            Ok(numpy::read(name, bytes, &mut Budget::new(limits, &[name.into()]))?.content)
        };
        return Ok(vec![sparse::of_scipy(&read, budget)?]);
    }
    arrays().map(|(name, bytes)| numpy::read(name, bytes, budget)).collect()
}

fn is_hdf5(bytes: &[u8]) -> bool {
    [0, 512, 1024].into_iter().any(|at| bytes.get(at..).is_some_and(|rest| rest.starts_with(b"\x89HDF\r\n")))
}
