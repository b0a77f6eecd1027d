//! Zip archives and gzip, with a bound on what they unpack to.

use super::{Limits, Understood};
use crate::base::error::{Error, Result, fail};
use flate2::bufread::GzDecoder;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use zip::ZipArchive;

/// The most bytes that a gzipped file may hold.
const MOST_INFLATED: usize = 600_000_000;

const UNREADABLE: &str = "unreadable name";

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    super::elements::unsupported("The archive", cause, "Download it again, or unpack it and give the files in it")
}

fn open(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>> {
    ZipArchive::new(Cursor::new(if is_zip(bytes) { bytes } else { &[] })).map_err(unreadable)
}

/// Hidden files and macOS's resource forks, which no user thinks of as being there.
pub(super) fn is_clutter(name: &str) -> bool {
    let hidden = |part: &str| part.starts_with('.') && part != "." && part != "..";
    name.split('/').any(|part| part == "__MACOSX" || hidden(part))
}

/// Writes up to `most` bytes of the members of a gzip file, and counts them. Tapes and some programs pad it with zeros.
fn inflate(mut rest: &[u8], most: u64, output: &mut impl Write) -> Result<u64> {
    let mut size = 0;
    while size < most && rest.iter().any(|&byte| byte != 0) {
        size += std::io::copy(&mut GzDecoder::new(&mut rest).take(most - size), output).map_err(unreadable)?;
    }
    Ok(size)
}

/// Decompresses a file if it is gzipped, and subtracts the unpacked size from the bytes that are `left`.
pub(super) fn without_gzip<'a>(bytes: &'a [u8], left: &mut Limits) -> Result<Cow<'a, [u8]>> {
    let mut content = Cow::from(bytes);
    // A server may compress a compressed file once more.
    for _ in 0..2 {
        if content.starts_with(b"\x1f\x8b") {
            // The size is counted first, so that nothing is allocated for a file that is too large.
            let most = left.bytes.min(MOST_INFLATED) as u64;
            let size = inflate(&content, most + 1, &mut std::io::sink())?;
            Limits { bytes: most as usize, ..*left }.check_bytes(size as f64)?;
            left.bytes -= size as usize;
            let mut inner = Vec::with_capacity(size as usize);
            inflate(&content, most + 1, &mut inner)?;
            content = inner.into();
        }
    }
    Ok(content)
}

/// Decodes a path in an archive. A part that is not UTF-8 has an unknown encoding, so it is replaced by a number, which
/// at least keeps different names apart.
fn name_of(bytes: &[u8], unknown: &mut BTreeMap<Vec<u8>, usize>) -> String {
    let part = |bytes: &[u8]| {
        str::from_utf8(bytes).map(String::from).unwrap_or_else(|_| {
            let next = unknown.len() + 1;
            let ending = bytes.rsplit(|byte| !byte.is_ascii()).next().unwrap_or_default();
            let extension = ending.iter().rposition(|&byte| byte == b'.').map_or(&[][..], |dot| &ending[dot..]);
            format!(
                "{UNREADABLE} {}{}",
                unknown.entry(bytes.into()).or_insert(next),
                String::from_utf8_lossy(extension)
            )
        })
    };
    bytes.split(|&byte| byte == b'/').map(part).collect::<Vec<_>>().join("/")
}

pub(super) fn names(bytes: &[u8]) -> Result<Vec<String>> {
    let (mut archive, mut unknown) = (open(bytes)?, BTreeMap::new());
    let name = |index| Ok(name_of(archive.by_index_raw(index).map_err(unreadable)?.name_raw(), &mut unknown));
    (0..open(bytes)?.len()).map(name).collect()
}

/// Every file, with its checksum verified.
pub(super) fn unpack(bytes: &[u8], limits: Limits, understood: &mut Understood) -> Result<Vec<(String, Vec<u8>)>> {
    let mut archive = open(bytes)?;
    let mut claimed = 0.0;
    for index in 0..archive.len() {
        claimed += archive.by_index_raw(index).map_err(unreadable)?.size() as f64;
    }
    limits.check_bytes(claimed)?;
    let (mut entries, mut hidden) = (Vec::new(), Vec::new());
    for (index, name) in names(bytes)?.into_iter().enumerate() {
        let (name, entry) = (name.replace('\\', "/"), archive.by_index(index).map_err(unreadable)?);
        let (size, mut content) = (entry.size(), Vec::new());
        entry.take(size + 1).read_to_end(&mut content).map_err(unreadable)?;
        if content.len() as u64 != size {
            return Err(unreadable("a file is not of the size that it claims"));
        }
        match name.ends_with('/') {
            false if is_clutter(&name) => hidden.push(name),
            false => entries.push((name, content)),
            true => {}
        }
    }
    if entries.iter().any(|entry| entry.0.contains(UNREADABLE)) {
        understood.notes.push("Names that are not UTF-8 were numbered in the archive's order.".into());
    }
    understood.note_of("Hidden files were left out", hidden.iter().map(String::as_str));
    if entries.is_empty() {
        fail!("empty-input", "The archive is empty. Put the data in it.");
    }
    Ok(entries)
}
