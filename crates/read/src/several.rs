//! Sorts files that come together into the data and what stands beside it.

use super::cell::label as label_of;
use super::format::{Opened, own_name};
use super::table::Row;
use super::variable::{Variable, size_of};
use super::{Dataset, File, NONE, Orientation, Reading, Understood, quoted};
use super::{arrays, beside, formats, frame, images, parts, picture, table, zipped};
use crate::base::error::{Error, Result, fail};

/// Files that come with data and hold none. They are left out with a note.
const DOCUMENTS: [&str; 17] = [
    ".md",
    ".pdf",
    ".html",
    ".py",
    ".ipynb",
    ".r",
    ".m",
    ".yaml",
    ".yml",
    ".pbtxt",
    ".log",
    "license",
    ".aux.xml",
    "_success",
    "_metadata",
    "state.json",
    "dataset_info.json",
];

type Named<'a> = (&'a str, Opened<'a>);

/// An archive stands for the files in it.
pub(super) fn read(
    data: Option<Opened>,
    files: &[File],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Dataset> {
    let (archives, mut files): (Vec<File>, Vec<File>) =
        files.iter().partition(|&&file| zipped::is_zip(file.bytes) && !formats::is_known(file, reading));
    let (mut entries, mut room) = (Vec::new(), reading.limits);
    for archive in archives {
        entries.extend(zipped::unpack(archive.bytes, room, understood)?);
        room.bytes = reading.limits.bytes.saturating_sub(entries.iter().map(|entry| entry.1.len()).sum());
    }
    let contents = entries.iter().map(|entry| zipped::without_gzip(&entry.1, &mut room)).collect::<Result<Vec<_>>>()?;
    files.extend(entries.iter().zip(&contents).map(|((name, _), bytes)| File { name, bytes }));
    sorted(data, &files, reading, understood).map_err(|error| explained(error, understood))
}

fn sorted(given: Option<Opened>, all: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    if let [file] = *all
        && given.is_none()
        && !picture::is_image(file.bytes)
    {
        return interpret(formats::open(file, reading, understood)?, reading, understood);
    }
    let is_among = |names: &[String], file: &File| names.iter().any(|name| name == file.name);
    let is_given = |file: &File| [&reading.labels, &reading.names].contains(&&Some(file.name.into()));
    let (pictures, mut files): (Vec<File>, Vec<File>) = all.iter().partition(|file| picture::is_image(file.bytes));
    let are_images = !files.iter().any(|file| is_among(&reading.keep, file))
        && (pictures.len() > 1
            || pictures.iter().any(|file| picture::has_pages(file.bytes) || files.iter().all(is_given)));
    let is_document = |file: &File| {
        let name = own_name(file.name);
        name.starts_with("readme") || name.starts_with('.') || DOCUMENTS.iter().any(|ending| name.ends_with(ending))
    };
    let bundle = formats::BUNDLES.iter().find_map(|format| Some((format, (format.find)(&files)?)));
    let parts: Vec<File> = bundle.iter().flat_map(|found| found.1.iter().map(|&k| files[k])).collect();
    let is_part = |file: &File| parts.iter().any(|part| part.name == file.name);
    let is_unused = |file: &File| {
        let is_spare =
            (are_images && bundle.is_none() || is_document(file)) && !is_given(file) && !is_among(&reading.keep, file);
        !is_part(file) && (is_spare || is_among(&reading.skip, file))
    };
    let role = |file: &File| {
        if is_part(file) {
            "data"
        } else if is_unused(file) {
            "skipped"
        } else {
            "beside"
        }
    };
    understood.files = files.iter().take(100).map(|file| (file.name.into(), role(file))).collect();
    let spare = pictures.iter().filter(|_| !are_images || bundle.is_some());
    understood.note_of(
        "Files that were left out",
        files.iter().filter(|file| is_unused(file)).chain(spare).map(|file| file.name),
    );
    files.retain(|file| !is_part(file) && !is_unused(file));

    // From here on, `skip` and `keep` name columns alone.
    let columns =
        |names: &[String]| names.iter().filter(|&name| all.iter().all(|file| file.name != name)).cloned().collect();
    let own = Reading { skip: columns(&reading.skip), keep: columns(&reading.keep), ..reading.clone() };
    let (mut described_by, tables): (Vec<File>, Vec<File>) = files.iter().partition(|file| is_given(file));
    let whole = (given.is_none() && bundle.is_none() && !are_images)
        .then(|| parts::joined(&tables, &own, understood))
        .transpose()?
        .flatten();
    if whole.is_some() {
        understood
            .files
            .iter_mut()
            .filter(|own| tables.iter().any(|file| file.name == own.0))
            .for_each(|own| own.1 = "data");
        files = std::mem::take(&mut described_by);
    }
    let mut others = opened(&files, reading)?;
    let data = match bundle {
        _ if given.is_some() => given,
        _ if whole.is_some() => whole.map(Opened::Frame),
        Some((format, _)) => {
            understood.format = format.name.into();
            Some((format.open)(&parts, reading.limits, understood)?)
        }
        None if are_images => None,
        None => {
            let rank = |&k: &usize| {
                (
                    is_among(&reading.keep, &files[k]),
                    !is_given(&files[k]),
                    !beside::is_named_so(files[k].name),
                    numbers_in(&others[k].1),
                )
            };
            let Some(k) = (0..files.len()).rev().max_by_key(rank) else {
                fail!("empty-input", "None of these files holds data. Give a table, an array or images.");
            };
            others.remove(k);
            understood.files.iter_mut().filter(|file| file.0 == files[k].name).for_each(|file| file.1 = "data");
            // It is opened again, now with what the user says about it.
            Some(formats::open(files[k], &own, understood)?)
        }
    };
    let (inside, outside) = divided(&own, data.as_ref(), &others);
    let dataset = match data {
        None => images::read(&pictures, &inside, understood)?,
        Some(Opened::Variables(mut variables, from_matlab)) => {
            // A map of labels also tells how its cube is to be read.
            let is_map =
                |other: &Named| matches!(&other.1, Opened::Variables(map, _) if arrays::is_map(map, &variables));
            let Some((name, Opened::Variables(mut map, _))) = others.iter().position(is_map).map(|k| others.remove(k))
            else {
                return described(
                    arrays::interpret(variables, from_matlab, &inside, understood)?,
                    &others,
                    &outside,
                    understood,
                );
            };
            map[0].name = name.into();
            variables.append(&mut map);
            arrays::interpret(variables, from_matlab, &Reading { labels: own.labels, ..inside }, understood)?
        }
        Some(data) => interpret(data, &inside, understood)?,
    };
    described(dataset, &others, &outside, understood)
}

fn interpret(opened: Opened, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    match opened {
        Opened::Variables(variables, from_matlab) => arrays::interpret(variables, from_matlab, reading, understood),
        Opened::Frame(frame)
            if !frame.matrices.is_empty()
                && matches!(reading.points, Some(Orientation::People | Orientation::Pixels)) =>
        {
            arrays::interpret(frame.matrices, false, reading, understood)
        }
        Opened::Frame(frame) => frame::interpret(frame, reading, understood),
        Opened::Rows(rows) => frame::interpret(table::of_rows(&rows, reading, understood)?, reading, understood),
        Opened::Text(text) => frame::interpret(table::of_text(&text, reading, understood)?, reading, understood),
    }
}

fn described(
    mut dataset: Dataset,
    others: &[Named],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Dataset> {
    for (name, _) in
        others.iter().filter(|other| 2 * numbers_in(&other.1) > dataset.points.stored().max(8 * dataset.points.count()))
    {
        let is_said = [&reading.labels, &reading.names].contains(&&Some((*name).into()));
        if !is_said && !beside::is_named_so(name) {
            fail!("ambiguous", "{} looks like data too. Give one file of points, or join them into one.", quoted(name));
        }
    }
    beside::add(&mut dataset, others, reading, understood)?;
    Ok(dataset)
}

/// Opens files with nothing said about them.
fn opened<'a>(files: &[File<'a>], reading: &Reading) -> Result<Vec<Named<'a>>> {
    let plain = Reading { limits: reading.limits, ..Reading::default() };
    let open =
        |&file: &File<'a>| formats::open(file, &plain, &mut Understood::default()).map(|opened| (file.name, opened));
    files.iter().map(|file| open(file).map_err(|error| beside::in_file(file.name, error))).collect()
}

/// What the user says about the data, and what they say about the files beside it.
fn divided(reading: &Reading, data: Option<&Opened>, others: &[Named]) -> (Reading, Reading) {
    let is_outside = |name: &String| {
        let is_its =
            |(file, opened): &Named| name == file || name.starts_with(&format!("{file}: ")) || mentions(opened, name);
        others.iter().any(is_its) && !data.is_some_and(|data| mentions(data, name))
    };
    let part = |outside: bool| {
        let one = |name: &Option<String>| {
            name.clone().map(|name| if is_outside(&name) == outside { name } else { NONE.into() })
        };
        let some = |names: &[String]| names.iter().filter(|name| is_outside(name) == outside).cloned().collect();
        Reading {
            labels: one(&reading.labels),
            names: one(&reading.names),
            skip: some(&reading.skip),
            keep: some(&reading.keep),
            categories: some(&reading.categories),
            words: some(&reading.words),
            ..reading.clone()
        }
    };
    (part(false), part(true))
}

/// Whether a file has a column or a variable of this name. A number stands for a column of the data.
fn mentions(opened: &Opened, name: &str) -> bool {
    let heads = |text: &str| {
        text.lines()
            .next()
            .unwrap_or_default()
            .split(['\t', ';', ','])
            .any(|cell| cell.trim_matches(['"', ' ']) == name)
    };
    name.parse::<usize>().is_err()
        && match opened {
            Opened::Variables(variables, _) => variables.iter().any(|variable| variable.name == name),
            Opened::Frame(frame) => frame.fields.iter().any(|field| field.name == name),
            Opened::Rows(rows) => rows.iter().take(1).flat_map(Row::texts).any(|cell| cell == name),
            Opened::Text(text) => heads(text),
        }
}

/// About how many numbers a file holds.
fn numbers_in(opened: &Opened) -> usize {
    let in_text = |text: &str| {
        let head = (0..=text.len().min(100_000)).rev().find_map(|end| text.get(..end)).unwrap_or_default();
        let cells = head
            .split(['\t', ';', ',', '|', ' ', '\n'])
            .filter(|cell| label_of(cell.trim_matches(['"', '[', ']'])).parse::<f64>().is_ok());
        cells.count() as f64 * text.len() as f64 / head.len().max(1) as f64
    };
    let largest = |variables: &[Variable]| {
        variables.iter().filter(|own| own.is_numbers()).map(|own| size_of(&own.shape)).fold(0.0, f64::max)
    };
    let count = match opened {
        Opened::Variables(variables, _) => largest(variables),
        Opened::Frame(frame) => {
            let fields = frame.fields.iter().filter(|field| matches!(field.cells, super::field::Cells::Numbers(_)));
            largest(&frame.matrices) + fields.map(|field| field.cells.len() as f64).sum::<f64>()
        }
        Opened::Rows(rows) => rows.iter().map(Row::numbers).sum::<usize>() as f64,
        Opened::Text(text) => in_text(text),
    };
    count.min(1e9) as usize
}

/// Adds to an error what each of several files was taken for.
fn explained(error: Error, understood: &Understood) -> Error {
    let of_role =
        |role: &str| super::listed(understood.files.iter().filter(|file| file.1 == role).map(|file| file.0.as_str()));
    let [data, beside] = ["data", "beside"].map(of_role);
    if data.is_empty() || beside.is_empty() {
        return error;
    }
    Error::new(
        error.code,
        format!(
            "{} We took {data} for the points, and {beside} for their names, labels or other columns.",
            error.message
        ),
    )
}
