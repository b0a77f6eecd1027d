//! NetCDF, classic and version 4, with the CF conventions for fill values and scales. A variable's first dimension holds the
//! points. The other variables over that dimension describe them.

use crate::base::error::{Error, Result};
use crate::elements::unsupported;
use crate::field::Field;
use crate::format::{Frame, Input, Opened};
use crate::variable::{Content, Variable, size_of, stored};
use crate::{Limits, Understood, arrays};
use netcdf_reader::{NcFile, NcGroup, NcType, NcVariable};
use std::rc::Rc;

/// What stands where a variable was never written, unless it names another value. By convention bytes have none.
fn default_fill(kind: &NcType) -> Option<f64> {
    Some(match kind {
        NcType::Short => -32_767.0,
        NcType::UShort => u16::MAX.into(),
        NcType::Int => -2_147_483_647.0,
        NcType::UInt => u32::MAX.into(),
        NcType::Int64 => i64::MIN as f64,
        NcType::UInt64 => u64::MAX as f64,
        NcType::Float | NcType::Double => 9.969_21e36_f32.into(),
        _ => return None,
    })
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    unsupported("The NetCDF file", cause, "Save it again, with zlib or no compression")
}

fn list<'a>(group: &'a NcGroup, path: &str, all: &mut Vec<(String, &'a NcVariable)>) {
    all.extend(group.variables.iter().map(|own| (format!("{path}{}", own.name), own)));
    group.groups.iter().for_each(|inner| list(inner, &format!("{path}{}/", inner.name), all));
}

fn variable(file: &Rc<NcFile>, name: &str, own: &NcVariable, limits: Limits) -> Result<Variable<'static>> {
    let shape: Vec<usize> = own.shape().into_iter().map(|size| size.try_into().unwrap_or(usize::MAX)).collect();
    let count = size_of(&shape);
    if matches!(own.dtype, NcType::Char | NcType::String) {
        limits.check_values(count)?;
        return Ok(Variable::words(name.into(), file.read_variable_as_strings(name).map_err(unreadable)?));
    }
    let fill = default_fill(&own.dtype).filter(|_| own.attribute("_FillValue").is_none());
    let file = Rc::clone(file);
    let path = name.to_string();
    let content = Content::later(count, limits, move || {
        let values = file.read_variable_unpacked_masked(&path).map_err(unreadable)?;
        let raw = file.read_variable_as_f64(&path).map_err(unreadable)?;
        stored(count, values.iter().zip(&raw).map(|(&x, &raw)| if Some(raw) == fill { f64::NAN } else { x }))
    });
    Ok(Variable { name: name.into(), shape, column_major: false, content })
}

pub(crate) fn open(input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    let (file, mut all) = (Rc::new(NcFile::from_bytes(input.bytes).map_err(unreadable)?), Vec::new());
    list(file.root_group().map_err(unreadable)?, "", &mut all);
    // Some variables only give the positions of the others' cells, or their bounds.
    let positions: Vec<String> = all
        .iter()
        .flat_map(|own| ["bounds", "coordinates"].map(|key| own.1.attribute(key)?.value.as_string()))
        .flatten()
        .collect();
    let is_position = |own: &NcVariable| {
        own.is_coordinate_variable() || positions.iter().any(|names| names.split(' ').any(|name| name == own.name))
    };
    let read = |(name, own): &(String, &NcVariable)| {
        variable(&file, name, own, input.reading.limits)
            .unwrap_or_else(|error| Variable::unreadable(name.clone(), error))
    };
    let mut matrices: Vec<Variable> = all.iter().filter(|own| !is_position(own.1)).map(read).collect();
    understood.variables = matrices.iter().map(|own| (own.name.clone(), own.description())).collect();
    // Variables that all lie over one dimension are the columns of a table.
    if all.len() > 2
        && input.reading.variable.is_none()
        && all.iter().all(|own| own.1.dimensions.len() == 1 && own.1.dimensions == all[0].1.dimensions)
    {
        let count = all[0].1.dimensions[0].size as usize;
        let fields = all.iter().filter_map(|own| Field::of_variable(&own.0, &read(own), count)).collect();
        let index = Some(all[0].1.dimensions[0].name.clone());
        return Ok(Opened::Frame(Frame { fields, index, is_table: true, ..Frame::default() }));
    }
    let chosen = arrays::choose_data(&matrices, input.reading)?.name.clone();
    matrices.retain(|own| own.name == chosen || !own.is_vector());
    matrices.sort_by_key(|own| own.name != chosen);
    let dimensions = all.iter().find(|own| own.0 == chosen).map_or(&[][..], |own| &own.1.dimensions);
    let over = |axis: usize| -> Vec<(bool, Field)> {
        let is_over = |own: &&(String, &NcVariable)| {
            own.0 != chosen && own.1.dimensions.first().is_some_and(|first| dimensions.get(axis) == Some(first))
        };
        let field = |own: &(String, &NcVariable)| {
            let is_index = own.1.name == dimensions[axis].name || own.1.attribute("cf_role").is_some();
            Some((is_index, Field::of_variable(&own.0, &read(own), dimensions[axis].size as usize)?))
        };
        all.iter().filter(is_over).filter_map(field).collect()
    };
    let (fields, features) = (over(0), over(1).into_iter().find(|own| own.0).map(|own| own.1.cells.texts()));
    let index = fields.iter().find(|own| own.0).map(|own| own.1.name.clone());
    Ok(Opened::Frame(Frame {
        matrices,
        features,
        fields: fields.into_iter().map(|own| own.1).collect(),
        index,
        ..Frame::default()
    }))
}
