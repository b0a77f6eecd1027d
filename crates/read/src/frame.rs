//! From a frame to points, and from fields to names, labels and other columns.

use super::field::{Cells, Field};
use super::format::Frame;
use super::table::{self, Headings, Role};
use super::variable::{Variable, named, size_of};
use super::{Dataset, Image, NONE, Orientation, Reading, Understood, quoted};
use crate::Matrix;
use crate::base::error::{Result, fail};

/// What a format says about its fields. [`Frame`] describes both.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks<'a> {
    pub(super) index: Option<&'a str>,
    pub(super) is_table: bool,
}

pub(super) fn interpret(frame: Frame, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let Frame { matrices, by_columns, features, fields, index, is_table } = frame;
    let (own, marks) = (
        if by_columns { Orientation::Columns } else { Orientation::Rows },
        Marks { index: index.as_deref(), is_table },
    );
    let asked = *understood.points.insert(reading.points.unwrap_or(own));
    if matches!(asked, Orientation::People | Orientation::Pixels) {
        fail!("bad-option", "A table has no axis of people or pixels. Choose rows or columns.");
    }
    understood.variables = matrices.iter().map(|matrix| (matrix.name.clone(), matrix.description())).collect();
    let mut dataset =
        match reading.variable.as_ref().map(|name| named(&matrices, name)).transpose()?.or(matrices.first()) {
            Some(matrix) => {
                let mut dataset = points_of(matrix, by_columns)?;
                dataset.columns = features.filter(|names| names.len() == dataset.points.dimension());
                let layout = if by_columns { "column" } else { "row" };
                understood.notes.push(format!(
                    "{} ({}) was read with one point a {layout}.",
                    quoted(&matrix.name),
                    matrix.description()
                ));
                understood.note_of(
                    "Variables that were not used",
                    matrices.iter().map(|other| other.name.as_str()).filter(|&name| name != matrix.name),
                );
                understood.variable = Some(matrix.name.clone());
                reading.limits.check_values(dataset.points.stored() as f64)?;
                let fields: Vec<Field> =
                    fields.into_iter().filter(|field| field.cells.len() == dataset.points.count()).collect();
                describe(&mut dataset, &fields, marks, reading, understood)?;
                dataset
            }
            None => {
                let roles = roles_of(&fields, marks, false, reading, understood)?;
                let kept = with_role(&fields, &roles, Role::Value);
                let mut dataset = Dataset::new(joined(None, &kept)?);
                dataset.columns = Some(kept.iter().map(|field| field.name.clone()).collect());
                dataset.image = Image::guess(&dataset.points, false);
                annotate(&mut dataset, &fields, &roles)?;
                dataset
            }
        };
    if asked != own {
        let Dataset { points, names, columns, .. } = dataset;
        let points = if points.is_sparse() { points.transposed() } else { points.into_points().transposed().into() };
        (dataset, understood.labels) = (Dataset { names: columns, columns: names, ..Dataset::new(points) }, None);
    }
    Ok(dataset)
}

fn points_of(matrix: &Variable, by_columns: bool) -> Result<Dataset> {
    let mut within: Vec<usize> = (0..matrix.shape.len()).collect();
    let Some(across) = (!within.is_empty()).then(|| within.remove(if by_columns { within.len() - 1 } else { 0 }))
    else {
        return Err(matrix.refusal());
    };
    let mut dataset = Dataset::new(matrix.gather(&[across], &within)?);
    if let [down, along] = within[..] {
        dataset.image = Some(Image { width: matrix.shape[along], height: matrix.shape[down], column_major: false });
    }
    Ok(dataset)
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
    let roles = roles_of(fields, marks, true, &Reading { names, ..reading.clone() }, understood)?;
    let kept = with_role(fields, &roles, Role::Value);
    if !kept.is_empty() {
        reading.limits.check_values(size_of(&[dataset.points.count(), dataset.points.dimension() + kept.len()]))?;
        (dataset.points, dataset.image) = (joined(Some(&dataset.points), &kept)?, None);
        dataset.columns.iter_mut().for_each(|names| names.extend(kept.iter().map(|field| field.name.clone())));
    }
    annotate(dataset, fields, &roles)
}

fn roles_of(
    fields: &[Field],
    marks: Marks,
    beside_points: bool,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Vec<Role>> {
    let headings = Headings {
        names: fields.iter().map(|field| field.name.clone()).collect(),
        hints: fields.iter().map(|field| field.hint).collect(),
        index: marks.index,
        is_table: marks.is_table,
        beside_points,
    };
    table::Survey::of_fields(fields).roles(headings, reading, understood)
}

fn with_role<'a>(fields: &'a [Field], roles: &[Role], role: Role) -> Vec<&'a Field> {
    fields.iter().zip(roles).filter(|pair| *pair.1 == role).map(|pair| pair.0).collect()
}

fn annotate(dataset: &mut Dataset, fields: &[Field], roles: &[Role]) -> Result<()> {
    for (field, role) in fields.iter().zip(roles) {
        match role {
            Role::Label => {
                dataset.set_labels(&field.cells.texts().iter().map(|text| table::class_of(text)).collect::<Vec<_>>())?
            }
            Role::Name => {
                dataset.names.replace(field.cells.texts()).into_iter().for_each(|own| dataset.add_other("name", own))
            }
            Role::Skipped => dataset.add_other(field.name.rsplit(": ").next().unwrap_or_default(), field.cells.texts()),
            Role::Value => {}
        }
    }
    Ok(())
}

/// The coordinates of some points, followed by those in some fields.
fn joined(points: Option<&Matrix>, fields: &[&Field]) -> Result<Matrix> {
    let Some(count) = fields.first().map(|field| field.cells.len()) else {
        fail!("empty-input", "The table has no column of numbers. Give at least two points, one a row.");
    };
    let numbers = |field: &'_ Field| -> Result<Option<Vec<f64>>> {
        let Cells::Texts(texts) = &field.cells else { return Ok(None) };
        let number = |(i, text): (usize, &String)| match table::number_of(text) {
            Some(value) => Ok(value),
            None => fail!(
                "not-finite",
                "Row {} of {} holds {}, which is no number. Correct it, or leave the column out.",
                i + 1,
                quoted(&field.name),
                quoted(text)
            ),
        };
        texts.iter().enumerate().map(number).collect::<Result<_>>().map(Some)
    };
    let (parsed, width) =
        (fields.iter().map(|field| numbers(field)).collect::<Result<Vec<_>>>()?, points.map_or(0, Matrix::dimension));
    let value = |i: usize, j: usize| match j.checked_sub(width).map(|k| (&fields[k].cells, &parsed[k])) {
        Some((Cells::Numbers(values), _) | (_, Some(values))) => values[i],
        _ => points.map_or(f64::NAN, |points| points.get(i, j)),
    };
    let shape = [count, width + fields.len()];
    Variable::matrix("the table", shape, (0..count).flat_map(|i| (0..shape[1]).map(move |j| value(i, j))))
        .gather(&[0], &[1])
}
