//! Reads HDF5 files, including the layouts that MATLAB v7.3, AnnData and 10x Genomics use within them.

use super::elements::cut_short;
use super::sparse;
use super::variable::{Budget, Content, Variable, size_of};
use crate::base::error::{Error, Result};
use hdf5_pure::{AttrValue, DType, Dataset, File, Group, Object};
use std::collections::HashMap;

/// Limits on the depth and the number of objects visited, since HDF5 links may form a loop.
const DEEPEST: usize = 6;
const MOST_OBJECTS: usize = 100_000;

fn damaged(cause: hdf5_pure::Error) -> Error {
    Error::new(
        "bad-file",
        format!("The HDF5 file cannot be read ({cause}). Save it again, with gzip or no compression."),
    )
}

fn class_of(attributes: &HashMap<String, AttrValue>) -> Option<&str> {
    attributes.get("MATLAB_class")?.as_str()
}

struct Reader<'a, 'b> {
    budget: &'a mut Budget<'b>,
    is_matlab: bool,
    seen: usize,
}

impl Reader<'_, '_> {
    /// Reads all values of one data set in a group, such as the indices of a sparse matrix.
    fn part(limits: super::Limits, group: &Group, name: &str) -> Result<Vec<f64>> {
        let dataset = group.dataset(name).map_err(damaged)?;
        limits.check_values(dataset.shape().map_err(damaged)?.iter().map(|&size| size as f64).product())?;
        dataset.read_f64().map_err(damaged)
    }

    fn object(&mut self, name: String, object: &Object, depth: usize) -> Result<Vec<Variable>> {
        self.seen += 1;
        match object {
            _ if depth > DEEPEST || self.seen > MOST_OBJECTS => Ok(Vec::new()),
            Object::Group(group) => self.group(name, group, depth),
            Object::Dataset(dataset) => self.dataset(name, dataset, depth),
            _ => Ok(Vec::new()),
        }
    }

    fn dataset(&mut self, name: String, dataset: &Dataset, depth: usize) -> Result<Vec<Variable>> {
        let sizes = dataset.shape().map_err(damaged)?;
        let mut shape: Vec<usize> = sizes.into_iter().map(|size| size.try_into().unwrap_or(usize::MAX)).collect();
        if self.is_matlab {
            shape.reverse();
        }
        let (attributes, count) = (dataset.attrs().unwrap_or_default(), size_of(&shape));
        // Lists of strings are decoded at once, never on demand, so we take only those small enough to be labels.
        let is_list = count <= 1e7 && self.budget.limits.check_values(count).is_ok();
        let numbers = || {
            dataset
                .read_f64()
                .map_err(damaged)
                .and_then(|values| if values.len() as f64 == count { Ok(values) } else { Err(cut_short()) })
        };
        let content = match dataset.dtype().map_err(damaged)? {
            _ if attributes.contains_key("MATLAB_empty") => Content::unusable("empty", "Choose another."),
            _ if attributes.contains_key("MATLAB_object_decode") => {
                Content::unusable("an object", "Save a numeric array instead, such as table2array of it.")
            }
            _ if class_of(&attributes) == Some("char") && is_list => {
                return Ok(vec![Variable::of_characters(name, *shape.first().unwrap_or(&1), &numbers()?)]);
            }
            DType::String | DType::VariableLengthString if is_list => {
                return Ok(vec![Variable::words(name, dataset.read_string().map_err(damaged)?)]);
            }
            DType::ObjectReference if is_list => {
                let mut cells = Vec::new();
                for (cell, k) in dataset.dereference().map_err(damaged)?.iter().zip(1..) {
                    cells.extend(self.object(format!("{name}{{{k}}}"), cell, depth + 1)?);
                }
                return Ok(Variable::of_cells(name, cells));
            }
            DType::Compound(_) => Content::unusable("a complex or record array", "Save a plain array of real numbers."),
            // A variable that cannot be decoded does no harm unless it is chosen.
            _ => self
                .budget
                .numbers(&name, count, numbers)
                .unwrap_or_else(|error| Content::Unusable("unreadable", error)),
        };
        Ok(vec![Variable { name, shape, column_major: self.is_matlab, content }])
    }

    fn group(&mut self, name: String, group: &Group, depth: usize) -> Result<Vec<Variable>> {
        let (attributes, datasets) = (group.attrs().unwrap_or_default(), group.datasets().map_err(damaged)?);
        let (has, limits) = (|part: &str| datasets.iter().any(|name| name == part), self.budget.limits);
        let part = |name: &str| Self::part(limits, group, name);
        if let Some(height) = attributes.get("MATLAB_sparse").and_then(AttrValue::as_u64) {
            let starts = part("jc")?;
            let entries = || {
                if has("ir") { sparse::expand(&starts, &part("ir")?, &part("data")?, false) } else { Ok(Vec::new()) }
            };
            return Ok(vec![sparse::variable(
                name,
                [height as usize, starts.len().saturating_sub(1)],
                self.budget,
                entries,
            )?]);
        }
        if has("indptr") && has("indices") && has("data") {
            let shape = match attributes.get("shape").or(attributes.get("h5sparse_shape")) {
                Some(AttrValue::I64Array(sizes)) => sizes.iter().map(|&size| size as f64).collect(),
                Some(AttrValue::I32Array(sizes)) => sizes.iter().map(|&size| f64::from(size)).collect(),
                // 10x Genomics stores a compressed column for each cell. Reading those as rows makes each cell a point.
                _ => part("shape")?.into_iter().rev().collect::<Vec<_>>(),
            };
            let format =
                attributes.get("encoding-type").or(attributes.get("h5sparse_format")).and_then(AttrValue::as_str);
            let by_rows = !format.is_some_and(|format| format.starts_with("csc"));
            let &[height, width] = &shape[..] else { return Err(cut_short()) };
            let entries = || sparse::expand(&part("indptr")?, &part("indices")?, &part("data")?, by_rows);
            return Ok(vec![sparse::variable(name, [height as usize, width as usize], self.budget, entries)?]);
        }
        let mut variables = Vec::new();
        let path = |own: &str| {
            if name.is_empty() { own.into() } else { format!("{name}{}{own}", if self.is_matlab { '.' } else { '/' }) }
        };
        let mut members = Vec::new();
        for own in &datasets {
            members.push((path(own), Object::Dataset(Box::new(group.dataset(own).map_err(damaged)?))));
        }
        for own in group.groups().map_err(damaged)?.iter().filter(|own| !own.starts_with('#')) {
            members.push((path(own), Object::Group(group.group(own).map_err(damaged)?)));
        }
        for (name, member) in members {
            variables.extend(self.object(name, &member, depth + 1)?);
        }
        let content = |own: &str| {
            variables.iter().find(|found| found.name == format!("{name}/{own}")).map(|found| &found.content)
        };
        if let (true, Some(categories)) = (has("codes"), content("categories")) {
            let word = |code: f64| match categories {
                Content::Words(words) if code >= 0.0 => words.get(code as usize).cloned(),
                Content::Numbers(values) if code >= 0.0 => values.get(code as usize).map(f64::to_string),
                _ => None,
            };
            return Ok(vec![Variable::words(
                name,
                part("codes")?.into_iter().map(|code| word(code).unwrap_or_default()).collect(),
            )]);
        }
        if let (true, Some(Content::Words(words))) = (has("mask"), content("values")) {
            return Ok(vec![Variable::words(name, words.clone())]);
        }
        Ok(variables)
    }
}

pub(super) fn read(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Variable>> {
    let file = File::from_bytes(bytes.to_vec()).map_err(damaged)?;
    Reader { budget, is_matlab: bytes.starts_with(b"MATLAB"), seen: 0 }.group(String::new(), &file.root(), 0)
}
