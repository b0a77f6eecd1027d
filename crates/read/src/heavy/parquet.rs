//! Parquet, read a column at a time. Each value has a definition level, which is the highest if it is not missing, and a
//! repetition level, which is 0 where a row starts.

use crate::Understood;
use crate::base::error::{Error, Result};
use crate::columnar::{self, Column, whole_numbers};
use crate::elements::{Element, Kind, unsupported};
use crate::field::{self, Cells};
use crate::format::{Input, Opened};
use bytes::Bytes;
use parquet::basic::{Compression, ConvertedType, LogicalType, TimeUnit};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::errors::Result as Read;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaDataReader};
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::ColumnDescriptor;
use std::io::Read as _;
use std::sync::Arc;

fn unreadable(cause: impl std::fmt::Display) -> Error {
    unsupported(
        "The Parquet file",
        cause,
        "Save it with Snappy, gzip, LZ4 or Zstandard compression, and without encryption",
    )
}

pub(crate) fn open(input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    let bytes = Arc::new(Bytes::copy_from_slice(input.bytes));
    let metadata = ParquetMetaDataReader::new().parse_and_finish(&*bytes).map_err(unreadable)?;
    let (about, mut columns) = (metadata.file_metadata(), Vec::new());
    let chunks = || metadata.row_groups().iter().flat_map(|group| group.columns());
    input.reading.limits.check_values(chunks().map(|chunk| chunk.num_values().unsigned_abs() as f64).sum())?;
    input.reading.limits.check_bytes(chunks().map(|chunk| chunk.uncompressed_size().unsigned_abs() as f64).sum())?;
    for (k, kind) in about.schema_descr().columns().iter().enumerate() {
        let path = kind.path().parts().iter().enumerate().filter(|(depth, part)| {
            *depth == 0 || !["list", "element", "item", "array", "bag"].contains(&part.as_str())
        });
        let mut column =
            Column::new(path.map(|part| part.1.as_str()).collect::<Vec<_>>().join("."), kind.max_rep_level() > 0);
        column.kind = in_a_day(kind).map(|_| field::Kind::Date);
        for group in metadata.row_groups() {
            append(&mut column, &bytes, group.column(k), group.num_rows() as usize).map_err(unreadable)?;
        }
        if column.ends.as_ref().map_or(column.len(), Vec::len) as i64 != about.num_rows() {
            column.cells = None;
        }
        columns.push(column);
    }
    let noted =
        |key: &str| about.key_value_metadata().into_iter().flatten().find(|entry| entry.key == key)?.value.clone();
    columnar::frame(columns, noted, input.reading.limits, understood).map(Opened::Frame)
}

/// If a column holds dates, how many of its units make a day.
fn in_a_day(kind: &ColumnDescriptor) -> Option<f64> {
    match (kind.converted_type(), kind.logical_type_ref()) {
        (ConvertedType::DATE, _) => Some(1.0),
        (ConvertedType::TIMESTAMP_MILLIS, _) => Some(86_400e3),
        (ConvertedType::TIMESTAMP_MICROS, _) => Some(86_400e6),
        (_, Some(LogicalType::Timestamp(stamp))) => Some(match stamp.unit {
            TimeUnit::MILLIS => 86_400e3,
            TimeUnit::MICROS => 86_400e6,
            TimeUnit::NANOS => 86_400e9,
        }),
        _ => None,
    }
}

fn append(column: &mut Column, bytes: &Arc<Bytes>, chunk: &ColumnChunkMetaData, rows: usize) -> Read<()> {
    let is_zstd = matches!(chunk.compression(), Compression::ZSTD(_));
    let compression = if is_zstd { Compression::UNCOMPRESSED } else { chunk.compression() };
    let pages = SerializedPageReader::new(
        Arc::clone(bytes),
        &chunk.clone().into_builder().set_compression(compression).build()?,
        rows,
        None,
    )?;
    let pages: Box<dyn PageReader> =
        if is_zstd { Box::new(Zstandard(pages, chunk.uncompressed_size().unsigned_abs())) } else { Box::new(pages) };
    let (kind, mut starts) = (chunk.column_descr(), Vec::new());
    let cells = cells(get_column_reader(chunk.column_descr_ptr(), pages), kind, rows, &mut starts)?;
    let (before, count) = (column.len(), cells.as_ref().map_or(0, Cells::len));
    if let Some(ends) = column.ends.as_mut().filter(|_| count > 0) {
        ends.extend((1..count).filter(|&k| starts[k] == 0).chain([count]).map(|end| before + end));
    }
    column.extend(cells);
    Ok(())
}

/// The values of so many rows, with `None` for each that is missing.
fn values<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    kind: &ColumnDescriptor,
    rows: usize,
    starts: &mut Vec<i16>,
) -> Read<impl Iterator<Item = Option<T::T>> + Clone + use<T>> {
    let (mut defined, mut values, highest) = (Vec::new(), Vec::new(), kind.max_def_level());
    let levels = reader.read_records(rows, Some(&mut defined), Some(starts), &mut values)?.2;
    defined.resize(levels, highest);
    let mut values = values.into_iter();
    Ok(defined.into_iter().map(move |level| if level == highest { values.next() } else { None }))
}

fn cells(reader: ColumnReader, kind: &ColumnDescriptor, rows: usize, starts: &mut Vec<i16>) -> Read<Option<Cells>> {
    use ConvertedType::{DECIMAL, TIME_MICROS, TIME_MILLIS, UINT_32, UINT_64};
    let (converted, logical) = (kind.converted_type(), kind.logical_type_ref());
    let numbers = |values: &mut dyn Iterator<Item = Option<f64>>| {
        Cells::Numbers(values.map(|value| value.unwrap_or(f64::NAN)).collect())
    };
    let divisor = (converted == DECIMAL).then(|| libm::exp10(kind.type_scale().into())).or(in_a_day(kind));
    let whole = |values: Vec<Option<i128>>| match divisor {
        Some(divisor) => numbers(&mut values.iter().map(|value| value.map(|value| value as f64 / divisor))),
        None => whole_numbers(values.into_iter()),
    };
    let is_time = matches!(converted, TIME_MICROS | TIME_MILLIS) || matches!(logical, Some(LogicalType::Time { .. }));
    Ok(Some(match reader {
        _ if is_time => return Ok(None),
        ColumnReader::FloatColumnReader(own) => {
            numbers(&mut values(own, kind, rows, starts)?.map(|value| value.map(f64::from)))
        }
        ColumnReader::DoubleColumnReader(own) => numbers(&mut values(own, kind, rows, starts)?),
        ColumnReader::Int32ColumnReader(own) => whole(
            values(own, kind, rows, starts)?
                .map(|value| value.map(|value| if converted == UINT_32 { (value as u32).into() } else { value.into() }))
                .collect(),
        ),
        ColumnReader::Int64ColumnReader(own) => whole(
            values(own, kind, rows, starts)?
                .map(|value| value.map(|value| if converted == UINT_64 { (value as u64).into() } else { value.into() }))
                .collect(),
        ),
        // A flag is a number in a list, and elsewhere a word, as it is in a table of text.
        ColumnReader::BoolColumnReader(own) if kind.max_rep_level() > 0 => {
            numbers(&mut values(own, kind, rows, starts)?.map(|flag| flag.map(f64::from)))
        }
        ColumnReader::BoolColumnReader(own) => Cells::Texts(
            values(own, kind, rows, starts)?
                .map(|flag| flag.map(|flag| flag.to_string()).unwrap_or_default())
                .collect(),
        ),
        ColumnReader::ByteArrayColumnReader(own) => {
            let text = |bytes: Option<parquet::data_type::ByteArray>| {
                bytes.map_or(Some(String::new()), |bytes| bytes.as_utf8().ok().map(Into::into))
            };
            return Ok(values(own, kind, rows, starts)?
                .map(text)
                .collect::<Option<_>>()
                .filter(|_| converted != DECIMAL)
                .map(Cells::Texts));
        }
        ColumnReader::FixedLenByteArrayColumnReader(own) if converted == DECIMAL => {
            let number = |bytes: &[u8]| {
                bytes.iter().fold(-i128::from(bytes.first() > Some(&127)), |sum, &byte| sum << 8 | i128::from(byte))
            };
            whole(values(own, kind, rows, starts)?.map(|bytes| bytes.map(|bytes| number(bytes.data()))).collect())
        }
        ColumnReader::FixedLenByteArrayColumnReader(own) if logical == Some(&LogicalType::Float16) => {
            let half = Element { kind: Kind::Float, size: 2, big_endian: false };
            numbers(&mut values(own, kind, rows, starts)?.map(|bytes| half.decode(bytes?.data()).next()))
        }
        _ => return Ok(None),
    }))
}

/// Pages that the library has left packed, and the most bytes that one may unpack to.
struct Zstandard(SerializedPageReader<Bytes>, u64);

impl Iterator for Zstandard {
    type Item = Read<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Zstandard {
    fn get_next_page(&mut self) -> Read<Option<Page>> {
        let mut page = self.0.get_next_page()?;
        // A page of version 2 has its levels in front, and those are never packed.
        let (bytes, plain) = match &mut page {
            Some(Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. }) => (buf, 0),
            Some(Page::DataPageV2 { buf, def_levels_byte_len, rep_levels_byte_len, is_compressed: true, .. }) => {
                (buf, (*def_levels_byte_len + *rep_levels_byte_len) as usize)
            }
            _ => return Ok(page),
        };
        let (levels, mut rest) = bytes.split_at(plain.min(bytes.len()));
        let mut unpacked = levels.to_vec();
        while !rest.is_empty() && unpacked.len() as u64 <= self.1 {
            ruzstd::decoding::StreamingDecoder::new(&mut rest)
                .map_err(std::io::Error::other)?
                .take(self.1 + 1)
                .read_to_end(&mut unpacked)?;
        }
        *bytes = unpacked.into();
        Ok(page)
    }

    fn peek_next_page(&mut self) -> Read<Option<PageMetadata>> {
        self.0.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Read<()> {
        self.0.skip_next_page()
    }
}
