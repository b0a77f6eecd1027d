//! From a frame to points, and from fields to names, labels and other columns.

use super::cell::class;
use super::columns::{Marks, Role, Typed, roles};
use super::field::{Cells, Field, Kind};
use super::format::Frame;
use super::variable::{Variable, named, size_of, stored};
use super::{Dataset, Image, NONE, Orientation, Reading, Understood, quoted};
use crate::Matrix;
use crate::base::column::{Column, Values};
use crate::base::encoding::{self, Code, Source};
use crate::base::error::{Result, fail};

/// The points of a table that a program holds, such as a frame of pandas. Every row stays, with any gaps that it has.
///
/// # Errors
/// If no column gives coordinates, or `reading` names one that is not there.
pub fn of_fields(fields: Vec<Field>, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    interpret(Frame { fields, ..Frame::default() }, reading, understood)
}

pub(super) fn interpret(mut frame: Frame, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let own = if frame.by_columns { Orientation::Columns } else { Orientation::Rows };
    let asked = *understood.points.insert(reading.points.unwrap_or(own));
    if matches!(asked, Orientation::People | Orientation::Pixels) {
        fail!("bad-option", "A table has no axis of people or pixels. Choose rows or columns.");
    }
    parse_vectors(&mut frame)?;
    understood.variables.extend(frame.matrices.iter().map(|matrix| (matrix.name.clone(), matrix.description())));
    let wanted = reading.variable.as_ref().filter(|&name| understood.variable.as_ref() != Some(name));
    let matrix = wanted.map(|name| named(&frame.matrices, name)).transpose()?.or(frame.matrices.first());
    if asked == own {
        return points_of(&frame, matrix, reading, understood);
    }

    // The fields are the points, and a row may have their labels.
    let plain = Reading { labels: Some(NONE.into()), numbers_only: true, ..reading.clone() };
    let first = understood.columns.len();
    let Dataset { points, names, columns, .. } = points_of(&frame, matrix, &plain, understood)?;
    let points = if points.is_sparse() { points.transposed() } else { points.into_points().transposed().into() };
    let mut dataset =
        Dataset { image: Image::guess(&points, false), names: columns, columns: names, ..Dataset::new(points) };
    match (&frame.label_row, reading.labels.as_deref()) {
        (_, Some(NONE)) | (None, None) => {}
        (Some(row), _) => {
            let labels =
                row.cells.texts().into_iter().zip(&understood.columns[first..]).filter(|pair| pair.1.1 == "value");
            dataset.set_labels(&labels.map(|pair| class(&pair.0)).collect::<Vec<_>>())?;
            understood.labels = Some(row.name.clone());
        }
        (None, Some(name)) => fail!(
            "bad-option",
            "No row starts with {}. With the points as columns, the labels are a row.",
            quoted(name)
        ),
    }
    Ok(dataset)
}

fn points_of(
    frame: &Frame,
    matrix: Option<&Variable>,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Dataset> {
    match matrix {
        Some(matrix) => of_matrix(frame, matrix, reading, understood),
        None => of_table(frame, reading, understood),
    }
}

impl Frame<'_> {
    /// Where a cell is, in the file's own terms.
    fn place(&self, row: usize, column: usize) -> String {
        match self.lines.get(row) {
            Some(line) => format!("Row {line}, column {}", column + 1),
            None => format!("Row {} of {}", row + 1, quoted(&self.fields[column].name)),
        }
    }
}

/// The entries of a cell that holds a whole vector, as Python, R and databases print them.
fn entries(cell: &str) -> Option<Vec<&str>> {
    let inner = cell
        .split_once(['[', '(', '{'])
        .map(|parts| parts.1.trim_start_matches('[').split([']', ')', '}']).next().unwrap_or_default());
    let entries: Vec<&str> =
        inner.unwrap_or(cell).split([',', ';', ' ', '\n']).filter(|entry| !entry.is_empty()).collect();
    let is_number = |entry: &&str| entry.parse::<f64>().is_ok() || ["...", "NA", "None"].contains(entry);
    // Without brackets it might be a date, or a number with grouped digits.
    let is_plain = || entries.len() > 3 && entries.iter().filter(|entry| entry.contains('.')).count() > 1;
    (entries.len() > 1 && entries.iter().all(is_number) && (inner.is_some() || is_plain())).then_some(entries)
}

/// If there is no matrix, the field with the longest vectors in its cells becomes one.
fn parse_vectors(frame: &mut Frame) -> Result<()> {
    let width = |field: &Field| match &field.cells {
        Cells::Texts(texts) => texts.iter().take(3).map(|cell| entries(cell).map(|own| own.len())).min().flatten(),
        Cells::Numbers(_) => None,
    };
    let widest = frame.fields.iter().enumerate().filter_map(|(k, field)| Some((width(field)?, k))).max();
    let numeric = frame.fields.iter().filter(|field| matches!(field.cells, Cells::Numbers(_))).count();
    let Some((width, k)) = widest.filter(|widest| frame.matrices.is_empty() && 2 * widest.0 >= numeric) else {
        return Ok(());
    };
    let mut values = Vec::new();
    for (i, cell) in frame.fields[k].cells.texts().iter().enumerate() {
        match entries(cell) {
            Some(own) if own.contains(&"...") => {
                fail!(
                    "bad-file",
                    "{} holds a vector that was printed with ... for its middle. Save it with tolist().",
                    frame.place(i, k)
                )
            }
            Some(own) if own.len() == width => values.extend(own.iter().map(|entry| entry.parse().unwrap_or(f64::NAN))),
            _ => fail!("ragged-input", "{} does not hold a vector of {width} numbers. Correct it.", frame.place(i, k)),
        }
    }
    let name = frame.fields.remove(k).name;
    frame.matrices.push(Variable::matrix(&name, [values.len() / width, width], values.iter().copied()));
    Ok(())
}

fn of_matrix(frame: &Frame, matrix: &Variable, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let mut within: Vec<usize> = (0..matrix.shape.len()).collect();
    let Some(across) = (!within.is_empty()).then(|| within.remove(if frame.by_columns { within.len() - 1 } else { 0 }))
    else {
        return Err(matrix.refusal());
    };
    let mut dataset = Dataset::new(matrix.gather(&[across], &within)?);
    if let [down, along] = within[..] {
        dataset.image = Some(Image { width: matrix.shape[along], height: matrix.shape[down], column_major: false });
    }
    let width = dataset.points.dimension();
    dataset.columns = frame.features.clone().filter(|names| names.len() == width);
    if let Some(used) = frame
        .used
        .as_ref()
        .filter(|used| used.len() < width && used.iter().all(|&j| j < width) && !reading.numbers_only)
    {
        understood.notes.push(format!("{} features that are no genes were left out.", width - used.len()));
        dataset.points = dataset.points.with_columns(used);
        dataset.columns = dataset.columns.map(|names| used.iter().map(|&j| names[j].clone()).collect());
    }
    let layout = if frame.by_columns { "column" } else { "row" };
    understood.notes.push(format!(
        "{} ({}) was read with one point a {layout}.",
        quoted(&matrix.name),
        matrix.description()
    ));
    understood.note_of(
        "Variables that were not used",
        frame.matrices.iter().map(|other| other.name.as_str()).filter(|&name| name != matrix.name),
    );
    understood.variable.get_or_insert(matrix.name.clone());
    reading.limits.check_values(dataset.points.stored() as f64)?;
    let fields: Vec<Field> =
        frame.fields.iter().filter(|field| field.cells.len() == dataset.points.count()).cloned().collect();
    let marks = Marks { index: frame.index.as_deref(), is_table: frame.is_table, beside_points: true };
    describe(&mut dataset, &fields, marks, reading, understood)?;
    Ok(dataset)
}

fn of_table(frame: &Frame, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let columns: Vec<Typed> =
        frame.fields.iter().map(|field| Typed::new(field, frame.mark, !reading.numbers_only)).collect();
    let marks = Marks { index: frame.index.as_deref(), is_table: frame.is_table, beside_points: false };
    let roles = roles(&columns, marks, reading, understood)?;
    let count = frame.fields.first().map_or(0, |field| field.cells.len());
    let mut sources = Vec::new();
    let mut used = Vec::new();
    for (k, (column, role)) in columns.iter().zip(&roles).enumerate() {
        let code = match role {
            Role::Value(Kind::Category) => Code::of_category(&column.texts()),
            Role::Value(Kind::Words) => Code::of_texts(&column.texts(), reading.limits.values / 3 / count.max(1)),
            Role::Value(_) => Code::Number,
            _ => continue,
        };
        if code == Code::Number {
            check_numbers(frame, k, column, understood)?;
        }
        sources.push(Source { name: column.field.name.clone(), code });
        used.push(column);
    }
    if used.is_empty() || count == 0 {
        fail!(
            "empty-input",
            "The table has no column of numbers, categories or texts. Give at least two points, one a row."
        );
    }
    let listed = |test: fn(&Code) -> bool| {
        sources.iter().filter(move |source| test(&source.code)).map(|source| source.name.as_str())
    };
    understood.note_of(
        "These were taken as categories, with a coordinate for each value",
        listed(|code| matches!(code, Code::Category(_))),
    );
    understood
        .note_of("These were taken as answers that have an order", listed(|code| matches!(code, Code::Ordered(_))));
    understood.note_of(
        "These were taken as texts, with a coordinate for each word",
        listed(|code| matches!(code, Code::Words(_))),
    );

    let mut encoding = encoding::Encoding { sources, log_counts: false };
    let names = encoding.columns();
    reading.limits.check_values(size_of(&[count, names.len()]))?;
    let is_plain = encoding.sources.iter().all(|source| source.code == Code::Number);
    let points = match is_plain {
        true => joined(None, &used)?,
        false => encoding.encode(count, |k, source| {
            Some(match source.code {
                Code::Number => encoding::Cells::Numbers(used[k].numbers.as_ref().into()),
                _ => encoding::Cells::Texts(used[k].texts().into()),
            })
        })?,
    };
    encoding.sources.retain(|_| !is_plain);
    let image = Image::guess(&points, false).filter(|_| is_plain);
    let columns_named = (!frame.is_unnamed || !is_plain).then_some(names);
    let mut dataset = Dataset { image, columns: columns_named, encoding, ..Dataset::new(points) };
    annotate(&mut dataset, &columns, &roles)?;
    Ok(dataset)
}

/// A word among numbers is a gap, of which the user is told. Infinity is an error.
fn check_numbers(frame: &Frame, k: usize, column: &Typed, understood: &mut Understood) -> Result<()> {
    let holds = |i: usize| format!("{} holds {}", frame.place(i, k), quoted(&column.field.cells.text(i)));
    if let Some(i) = column.numbers.iter().position(|x| x.is_infinite()) {
        fail!("not-finite", "{} is infinite. Correct it, or remove the row or the column.", frame.place(i, k));
    }
    if let Some(&i) = column.slips.first() {
        let count = column.slips.len();
        understood.warn(
            "words-among-numbers",
            format!("{}, which is no number. {count} such cell(s) of that column count as missing.", holds(i)),
        );
    }
    Ok(())
}

/// Gives points what these fields say about them. A field becomes a coordinate only if the user keeps it.
pub(super) fn describe(
    dataset: &mut Dataset,
    fields: &[Field],
    marks: Marks,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<()> {
    let names = reading.names.clone().or((marks.index.is_none() && dataset.names.is_some()).then(|| NONE.into()));
    let columns: Vec<Typed> = fields.iter().map(|field| Typed::new(field, 0, true)).collect();
    let roles =
        roles(&columns, Marks { beside_points: true, ..marks }, &Reading { names, ..reading.clone() }, understood)?;
    let kept: Vec<&Typed> =
        columns.iter().zip(&roles).filter(|pair| matches!(pair.1, Role::Value(_))).map(|pair| pair.0).collect();
    if let Some(column) = kept.iter().find(|column| !column.is_quantity() || !dataset.encoding.sources.is_empty()) {
        fail!(
            "bad-option",
            "Only numbers can be added to the coordinates of a matrix. Leave {} out.",
            quoted(&column.field.name)
        );
    }
    if !kept.is_empty() {
        reading.limits.check_values(size_of(&[dataset.points.count(), dataset.points.dimension() + kept.len()]))?;
        dataset.points = joined(Some(&dataset.points), &kept)?;
        dataset.image = None;
        dataset.columns.iter_mut().for_each(|names| names.extend(kept.iter().map(|column| column.field.name.clone())));
    }
    annotate(dataset, &columns, &roles)
}

/// The columns that were encoded stay as they were written too, to describe the clusters and for a model to read.
fn annotate(dataset: &mut Dataset, columns: &[Typed], roles: &[Role]) -> Result<()> {
    for (column, role) in columns.iter().zip(roles) {
        let Field { name, cells, .. } = column.field;
        let mut keep = |kind: Values| dataset.others.push(Column { name: name.clone(), kind, values: column.texts() });
        match role {
            Role::Value(Kind::Category) => keep(Values::Classes),
            Role::Value(Kind::Words) => keep(Values::Texts),
            Role::Value(_) => {}
            Role::Label => dataset.set_labels(&cells.texts().iter().map(|text| class(text)).collect::<Vec<_>>())?,
            Role::Name => {
                dataset.names.replace(cells.texts()).into_iter().for_each(|own| dataset.add_other("name", own))
            }
            Role::Skipped => dataset.add_other(name.rsplit(": ").next().unwrap_or_default(), column.texts()),
        }
    }
    Ok(())
}

/// The coordinates of some points, followed by those in some columns.
fn joined(points: Option<&Matrix>, columns: &[&Typed]) -> Result<Matrix> {
    let width = points.map_or(0, Matrix::dimension);
    let value = |i: usize, j: usize| match (j.checked_sub(width), points) {
        (Some(k), _) => columns[k].numbers[i],
        (None, points) => points.map_or(f64::NAN, |points| points.get(i, j)),
    };
    let shape = [columns[0].numbers.len(), width + columns.len()];
    let values = (0..shape[0]).flat_map(|i| (0..shape[1]).map(move |j| value(i, j)));
    Ok(stored(size_of(&shape), values)?.reshaped(shape[1]))
}
