//! Zip archives, with a bound on what they unpack to.

use super::Limits;
use crate::base::error::{Error, Result, fail};
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new("bad-file", format!("The archive is damaged or encrypted ({cause}). Save or download it again."))
}

fn open(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>> {
    ZipArchive::new(Cursor::new(bytes)).map_err(damaged)
}

/// Hidden files and macOS's resource forks, which no user thinks of as being there.
pub(super) fn is_clutter(name: &str) -> bool {
    let hidden = |part: &str| part.starts_with('.') && part != "." && part != "..";
    name.split('/').any(|part| part == "__MACOSX") || name.rsplit('/').next().is_some_and(hidden)
}

pub(super) fn names(bytes: &[u8]) -> Result<Vec<String>> {
    let mut archive = open(bytes)?;
    let name =
        |index| Ok(String::from_utf8_lossy(archive.by_index_raw(index).map_err(damaged)?.name_raw()).into_owned());
    (0..open(bytes)?.len()).map(name).collect()
}

/// Every file, with its checksum verified.
pub(super) fn unpack(bytes: &[u8], limits: Limits) -> Result<Vec<(String, Vec<u8>)>> {
    let mut archive = open(bytes)?;
    let mut claimed = 0.0;
    for index in 0..archive.len() {
        claimed += archive.by_index_raw(index).map_err(damaged)?.size() as f64;
    }
    limits.check_bytes(claimed)?;
    let mut entries = Vec::new();
    for (index, name) in names(bytes)?.into_iter().enumerate() {
        let (name, entry) = (name.replace('\\', "/"), archive.by_index(index).map_err(damaged)?);
        let (size, mut content) = (entry.size(), Vec::new());
        entry.take(size + 1).read_to_end(&mut content).map_err(damaged)?;
        if content.len() as u64 != size {
            return Err(damaged("a file is not of the size that it claims"));
        }
        if !name.ends_with('/') && !is_clutter(&name) {
            entries.push((name, content));
        }
    }
    if entries.is_empty() {
        fail!("empty-input", "The archive is empty. Put the data in it.");
    }
    Ok(entries)
}
