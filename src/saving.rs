//! Writes a file so that nothing is lost: it replaces only a file of the same kind, and does so whole or not at all.

use std::fs::{self, File};
use std::io::{Error, ErrorKind, Read, Result, Write};
use std::path::{Path, PathBuf};

/// What Subspace Lab saves.
#[derive(Clone, Copy)]
pub enum Kind {
    /// A model that places new points.
    Model,
    /// An analysis, as JSON.
    Result,
    /// A map, as SVG.
    Map,
    /// The lab as one HTML file.
    Page,
}

/// A model's file starts with this.
pub(crate) const MODEL: &[u8] = b"subspace-lab model\n";
/// The `format` of a saved result.
pub(crate) const RESULT: &str = "subspace-lab";

/// A file's kind shows in this many of its first bytes.
const HEAD: u64 = 4096;

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::Result => "result",
            Self::Map => "map",
            Self::Page => "page",
        }
    }

    fn is_that_of(self, head: &[u8]) -> bool {
        let text = String::from_utf8_lossy(head);
        match self {
            Self::Model => head.starts_with(MODEL),
            Self::Result => text.replace(char::is_whitespace, "").contains(&format!("{{\"format\":\"{RESULT}\"")),
            Self::Map => text.starts_with("<svg") && text.contains("<g id=\"points\">"),
            Self::Page => text.starts_with("<!doctype html>") && text.contains("<title>Subspace Lab</title>"),
        }
    }
}

fn refusal(kind: ErrorKind, path: &Path, what: Kind, cause: impl std::fmt::Display) -> Error {
    Error::new(kind, format!("The {} cannot be saved as {}: {cause}. Give another path.", what.name(), path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that saving would write, after any symbolic links. Call it before long work, to find a wrong path early.
pub(crate) fn destination(path: &Path, kind: Kind) -> Result<PathBuf> {
    let refuse = |why: ErrorKind, cause: &str| Err(refusal(why, path, kind, cause));
    if !folder_of(path).is_dir() {
        return refuse(ErrorKind::NotFound, "its folder does not exist");
    }
    let Ok(existing) = fs::metadata(path) else { return Ok(path.into()) };
    if !existing.is_file() {
        return refuse(ErrorKind::AlreadyExists, "that is not an ordinary file");
    }
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head));
    read.map_err(|error| refusal(error.kind(), path, kind, error))?;
    if !head.is_empty() && !kind.is_that_of(&head) {
        return refuse(
            ErrorKind::AlreadyExists,
            &format!("that would overwrite a file that is no saved {}", kind.name()),
        );
    }
    if existing.permissions().readonly() {
        return refuse(ErrorKind::PermissionDenied, "that file is write-protected");
    }
    fs::canonicalize(path)
}

/// Writes the bytes beside the path, and then renames them. A file that is replaced keeps its permissions.
///
/// # Errors
/// If a file of another kind is there, or writing fails. The path is then left as it was.
pub fn save(path: &Path, kind: Kind, bytes: &[u8]) -> Result<()> {
    let target = destination(path, kind)?;
    let write = || {
        // Unlike an ordinary temporary file, it gets the permissions of any new file.
        let mut partial = tempfile::Builder::new().make_in(folder_of(&target), |name| File::create_new(name))?;
        if let Ok(existing) = fs::metadata(&target) {
            partial.as_file().set_permissions(existing.permissions())?;
        }
        partial.write_all(bytes)?;
        partial.as_file().sync_all()?;
        partial.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| refusal(error.kind(), path, kind, error))
}
