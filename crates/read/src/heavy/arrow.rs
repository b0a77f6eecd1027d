//! Arrow's file and stream formats. Feather is the first of them.

use crate::Understood;
use crate::base::error::{Error, Result};
use crate::columnar::{self, Column, whole_numbers};
use crate::elements::unsupported;
use crate::field::{Cells, Kind};
use crate::format::{Input, Opened};
use arrow_array::cast::AsArray;
use arrow_array::types::{
    Float16Type, Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type,
    UInt32Type, UInt64Type,
};
use arrow_array::{Array, ArrayRef, Int64Array, RecordBatchReader};
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::{DataType, TimeUnit};
use std::io::Cursor;

fn unreadable(cause: impl std::fmt::Display) -> Error {
    unsupported("The Arrow file", cause, "Save it with LZ4 or no compression, or as Parquet")
}

pub(crate) fn open(input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    let batches: Box<dyn RecordBatchReader> = match input.bytes.starts_with(b"ARROW1") {
        true => Box::new(FileReader::try_new(Cursor::new(input.bytes), None).map_err(unreadable)?),
        false => Box::new(StreamReader::try_new(input.bytes, None).map_err(unreadable)?),
    };
    let (schema, mut columns) = (batches.schema(), Vec::new());
    for batch in batches {
        let (batch, mut all) = (batch.map_err(unreadable)?, Vec::new());
        schema
            .fields()
            .iter()
            .zip(batch.columns())
            .for_each(|(field, array)| leaves(field.name().clone(), array, &mut all));
        input.reading.limits.check_values(batch.num_rows() as f64 * all.len() as f64)?;
        for (k, (name, array)) in all.into_iter().enumerate() {
            if k == columns.len() {
                columns.push(Column { kind: kind_of(array.data_type()), ..Column::new(name, is_list(array)) });
            }
            append(&mut columns[k], array);
        }
        input.reading.limits.check_values(columns.iter().map(|column| column.len() as f64).sum())?;
    }
    columnar::frame(columns, |key| schema.metadata().get(key).cloned(), input.reading.limits, understood)
        .map(Opened::Frame)
}

/// Each member of a struct is a column of its own.
fn leaves<'a>(name: String, array: &'a ArrayRef, all: &mut Vec<(String, &'a ArrayRef)>) {
    match array.as_struct_opt() {
        Some(parts) => parts
            .fields()
            .iter()
            .zip(parts.columns())
            .for_each(|(field, part)| leaves(format!("{name}.{}", field.name()), part, all)),
        None => all.push((name, array)),
    }
}

fn kind_of(kind: &DataType) -> Option<Kind> {
    match kind {
        DataType::Date32 | DataType::Date64 | DataType::Timestamp(..) => Some(Kind::Date),
        DataType::Duration(_) => Some(Kind::Duration),
        DataType::Dictionary(_, values) if values.is_numeric() => Some(Kind::Category),
        _ => None,
    }
}

fn is_list(array: &ArrayRef) -> bool {
    matches!(array.data_type(), DataType::List(_) | DataType::LargeList(_) | DataType::FixedSizeList(..))
}

/// Adds an array's cells. Lists within a list are laid end to end.
fn append(column: &mut Column, array: &ArrayRef) {
    if !is_list(array) {
        return column.extend(cells(array, column.ends.is_some()));
    }
    let mut ends = column.ends.replace(Vec::new()).unwrap_or_default();
    for i in 0..array.len() {
        let list = array
            .as_list_opt::<i32>()
            .map(|lists| lists.value(i))
            .or_else(|| array.as_list_opt::<i64>().map(|lists| lists.value(i)));
        if array.is_valid(i) {
            append(column, &list.unwrap_or_else(|| array.as_fixed_size_list().value(i)));
        }
        ends.push(column.len());
    }
    column.ends = Some(ends);
}

/// A flag is a number in a list, and elsewhere a word, as it is in a table of text.
fn cells(array: &ArrayRef, is_in_list: bool) -> Option<Cells> {
    macro_rules! whole {
        ($kind:ty) => {
            whole_numbers(
                array.as_primitive::<$kind>().iter().map(|value| value.map(i128::from)).collect::<Vec<_>>().into_iter(),
            )
        };
    }
    let numbers = |values: &mut dyn Iterator<Item = Option<f64>>| {
        Cells::Numbers(values.map(|value| value.unwrap_or(f64::NAN)).collect())
    };
    let texts = |values: &mut dyn Iterator<Item = Option<&str>>| {
        Cells::Texts(values.map(|text| text.unwrap_or_default().into()).collect())
    };
    // A time is stored as a whole number of some unit.
    let times = |each: f64| {
        let stored = array.to_data().into_builder().data_type(DataType::Int64).build().ok()?;
        Some(numbers(&mut Int64Array::from(stored).iter().map(|value| value.map(|value| value as f64 / each))))
    };
    let in_a_second = |unit: &TimeUnit| libm::exp10(3.0 * f64::from(*unit as u8));
    Some(match array.data_type() {
        DataType::Date32 => whole!(arrow_array::types::Date32Type),
        DataType::Date64 => times(86_400e3)?,
        DataType::Timestamp(unit, _) => times(86_400.0 * in_a_second(unit))?,
        DataType::Duration(unit) => times(in_a_second(unit))?,
        DataType::Int8 => whole!(Int8Type),
        DataType::Int16 => whole!(Int16Type),
        DataType::Int32 => whole!(Int32Type),
        DataType::Int64 => whole!(Int64Type),
        DataType::UInt8 => whole!(UInt8Type),
        DataType::UInt16 => whole!(UInt16Type),
        DataType::UInt32 => whole!(UInt32Type),
        DataType::UInt64 => whole!(UInt64Type),
        DataType::Float16 => numbers(&mut array.as_primitive::<Float16Type>().iter().map(|value| value.map(f64::from))),
        DataType::Float32 => numbers(&mut array.as_primitive::<Float32Type>().iter().map(|value| value.map(f64::from))),
        DataType::Float64 => numbers(&mut array.as_primitive::<Float64Type>().iter()),
        &DataType::Decimal128(_, scale) => {
            let values = array.as_primitive::<arrow_array::types::Decimal128Type>();
            numbers(&mut values.iter().map(|value| value.map(|value| value as f64 / libm::exp10(scale.into()))))
        }
        DataType::Boolean if is_in_list => numbers(&mut array.as_boolean().iter().map(|flag| flag.map(f64::from))),
        DataType::Boolean => {
            texts(&mut array.as_boolean().iter().map(|flag| flag.map(|flag| if flag { "true" } else { "false" })))
        }
        DataType::Utf8 => texts(&mut array.as_string::<i32>().iter()),
        DataType::LargeUtf8 => texts(&mut array.as_string::<i64>().iter()),
        DataType::Utf8View => texts(&mut array.as_string_view().iter()),
        DataType::Dictionary(..) => {
            let dictionary = array.as_any_dictionary();
            let values = cells(dictionary.values(), is_in_list).filter(|values| values.len() > 0)?;
            let text = |(i, key): (usize, usize)| if array.is_valid(i) { values.text(key) } else { String::new() };
            Cells::Texts(dictionary.normalized_keys().into_iter().enumerate().map(text).collect())
        }
        _ => return None,
    })
}
