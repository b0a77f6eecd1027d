//! The list of formats. A file is opened as the first whose test it passes.

use super::format::{Bundle, Format, Input, Opened};
use super::heavy::{arrow, hdf5, netcdf, parquet, safetensors};
use super::{File, Reading, Understood};
use super::{
    arff, envi, idx, json, matlab, numpy, octave, signatures, sparse_text, table, tensorboard, tenx, vecs,
    word_vectors, workbook,
};
use crate::base::error::Result;

fn is_hdf5(input: &Input) -> bool {
    [0, 512, 1024, 2048]
        .into_iter()
        .any(|at| input.bytes.get(at..).is_some_and(|rest| rest.starts_with(b"\x89HDF\r\n")))
}

/// The file format, or else a stream, whose first message follows a marker and its own length.
fn is_arrow(input: &Input) -> bool {
    matches!(
        input.bytes,
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] | [255, 255, 255, 255, _, _, _, 0, _, 0, 0, 0, ..]
    )
}

const BINARY: [Format; 12] = [
    Format { name: "HDF5 file", is: is_hdf5, open: hdf5::open },
    Format { name: "NetCDF", is: |input| matches!(input.bytes, [b'C', b'D', b'F', 1 | 2 | 5, ..]), open: netcdf::open },
    Format {
        name: "Parquet",
        is: |input| {
            input.bytes.starts_with(b"PAR1") && (input.bytes.ends_with(b"PAR1") || input.bytes.get(4) == Some(&0x15))
        },
        open: parquet::open,
    },
    Format { name: "Arrow", is: is_arrow, open: arrow::open },
    Format {
        name: "safetensors",
        is: |input| matches!(input.bytes, [_, _, _, _, 0, 0, 0, 0, b'{', ..]),
        open: safetensors::open,
    },
    numpy::ARRAY,
    numpy::ARCHIVE,
    workbook::FORMAT,
    idx::FORMAT,
    vecs::FORMAT,
    word_vectors::BINARY,
    matlab::FORMAT,
];

const TEXT: [Format; 6] =
    [sparse_text::MARKET, octave::FORMAT, arff::FORMAT, json::FORMAT, sparse_text::LIBSVM, word_vectors::TEXT];

pub(super) const BUNDLES: [Bundle; 3] = [tenx::BUNDLE, envi::BUNDLE, tensorboard::BUNDLE];

/// Whether a zip archive is one file of some format, and not a folder of files.
pub(super) fn is_known(file: File, reading: &Reading) -> bool {
    BINARY.iter().any(|format| (format.is)(&Input { name: file.name, bytes: file.bytes, text: "", reading }))
}

pub(super) fn open<'a>(file: File<'a>, reading: &Reading, understood: &mut Understood) -> Result<Opened<'a>> {
    let as_one_of = |formats: &[Format], text: &str, understood: &mut Understood| {
        let input = Input { name: file.name, bytes: file.bytes, text, reading };
        let format = formats.iter().find(|format| (format.is)(&input))?;
        understood.format = format.name.into();
        Some((format.open)(&input, understood))
    };
    if let Some(opened) = as_one_of(&BINARY, "", understood) {
        return opened;
    }
    signatures::refuse_known(file.bytes)?;
    let text = table::decode(file.bytes, &mut understood.notes)?;
    as_one_of(&TEXT, &text, understood).unwrap_or(Ok(Opened::Text(text)))
}
