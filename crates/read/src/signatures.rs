//! Recognises formats that we do not read by their signature bytes, so that the error can name the format and a remedy.

use crate::base::error::{Result, fail};

const TO_CSV: &str = "Save the table as CSV";
const UNPACK: &str = "Unpack it first";
const TO_PNG: &str = "Save it as PNG or JPEG";

/// The signature's offset, the signature, the format's name and the remedy.
const KNOWN: &[(usize, &[u8], &str, &str)] = &[
    (0, b"FEA1\0", "a Feather file of version 1", "Save it as version 2, or as Parquet"),
    (0, b"PK\x03\x04", "a zip within a zip", "Unpack the outer one"),
    (0, b"SQLite format 3", "an SQLite database", TO_CSV),
    (0, b"$FL2", "an SPSS file", TO_CSV),
    (0, b"$FL3", "an SPSS file", TO_CSV),
    (0, b"<stata_dta>", "a Stata file", TO_CSV),
    (0, b"HEADER RECORD*******", "a SAS transport file", TO_CSV),
    (12, b"\xc2\xea\x81\x60", "a SAS file", TO_CSV),
    (0, b"X\n\0\0\0", "an R data file", "Save the table with write.csv"),
    (0, b"RDX2\n", "an R data file", "Save the table with write.csv"),
    (0, b"RDX3\n", "an R data file", "Save the table with write.csv"),
    (0, b"\x80\x02", "a Python pickle", "Save the array with numpy.save"),
    (0, b"\x80\x03", "a Python pickle", "Save the array with numpy.save"),
    (0, b"\x80\x04\x95", "a Python pickle", "Save the array with numpy.save"),
    (0, b"\x80\x05\x95", "a Python pickle", "Save the array with numpy.save"),
    (0, b"SIMPLE  =", "a FITS file", "Save the array as .npy"),
    (0, b"ENVI\n", "an ENVI header", "Give it together with its image file"),
    (0, b"ENVI\r", "an ENVI header", "Give it together with its image file"),
    (0, b"Octave-1-", "Octave's binary format", "Save it with save -v7"),
    (0, b"\xd0\xcf\x11\xe0", "an old .xls or a protected workbook", "Save it as .xlsx or CSV"),
    (0, b"%PDF-", "a PDF document", TO_CSV),
    (0, b"{\\rtf", "a rich text document", TO_CSV),
    (0, b"<?xml", "XML", TO_CSV),
    (0, b"<!DOCTYPE", "a web page", "Download the file itself, or save the table as CSV"),
    (0, b"<!doctype", "a web page", "Download the file itself, or save the table as CSV"),
    (0, b"<html", "a web page", "Download the file itself, or save the table as CSV"),
    (0, b"version https://git-lfs", "a Git LFS pointer", "Fetch the file with git lfs pull"),
    (0, b"ply\n", "a PLY mesh", "Save its points as CSV"),
    (0, b"# .PCD", "a PCD point cloud", "Save its points as CSV"),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (0, b"Rar!\x1a", "a RAR archive", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
    (8, b"WEBPVP8", "a WebP image", TO_PNG),
    (4, b"ftyp", "a film, or a HEIC or AVIF image", "Save its images as PNG or JPEG"),
    (128, b"DICM", "a DICOM image", TO_PNG),
];

pub(super) fn refuse_known(bytes: &[u8]) -> Result<()> {
    match KNOWN.iter().find(|(at, mark, ..)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(mark))) {
        Some((_, _, what, remedy)) => fail!("bad-file", "This is {what}. {remedy}."),
        None => Ok(()),
    }
}
