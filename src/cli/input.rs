//! From paths to points.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use clap::Args;
use std::io::Read;
use std::path::{Path, PathBuf};
use subspace_lab::read::{self, File, Limits, Reading, Stored, Understood, Wanted};
use subspace_lab::{Error, Result, Warning};
use walkdir::WalkDir;

/// An array in a file beyond this many bytes is read in batches.
const LARGE: u64 = 50_000_000;

/// Whatever is not said here is worked out from the file, and noted on standard error.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct Input {
    #[command(flatten)]
    reading: Flags<Reading>,
}

impl Input {
    /// The data, and how it was read.
    pub fn read(&self, paths: &[PathBuf]) -> Outcome<(Stored, Understood)> {
        read_paths(paths, &self.reading.get()?).map_err(with_hint)
    }

    /// The data and the warnings on it, with those and the notes on standard error.
    pub fn load(&self, paths: &[PathBuf]) -> Outcome<(Stored, Vec<Warning>)> {
        self.read(paths).map(|(dataset, understood)| (dataset, told(understood)))
    }

    /// Hands the points to `take` in batches, and gives the warnings on them. The notes also explain an error.
    pub fn stream(
        &self,
        paths: &[PathBuf],
        wanted: Wanted,
        take: &mut dyn FnMut(Stored) -> Result<()>,
    ) -> Outcome<Vec<Warning>> {
        let (reading, mut understood) = (self.reading.get()?, Understood::default());
        let outcome = match paths {
            [path] if !path.is_dir() => read::stream(open(path)?, &reading, wanted, &mut understood, take),
            _ => {
                let dataset;
                (dataset, understood) = self.read(paths)?;
                take(dataset)
            }
        };
        let warnings = told(understood);
        outcome.map(|()| warnings).map_err(with_hint)
    }
}

/// The data in some files or folders, and how it was read.
pub fn read_paths(paths: &[PathBuf], reading: &Reading) -> Result<(Stored, Understood)> {
    let mut entries = Vec::new();
    for path in paths {
        list(path, paths.len() == 1, &mut entries)?;
    }
    // A folder that happens to share a column's name is no label file.
    let label_file = reading.labels.as_ref().filter(|name| Path::new(name).is_file());
    entries.extend(label_file.map(|name| (name.clone(), PathBuf::from(name))));
    let sizes = entries.iter().filter_map(|entry| entry.1.metadata().ok()).map(|found| found.len() as f64);
    Limits::default().check_bytes(sizes.sum())?;
    let mut understood = Understood::default();
    if let [path] = paths
        && path.metadata().is_ok_and(|found| found.is_file() && found.len() > LARGE)
        && (label_file.is_some() || reading.labels.as_deref().is_none_or(|name| name == "none"))
        && let Some(mut dataset) = read::large_array(open(path)?, reading, &mut understood)?
    {
        for (name, path) in &entries[1..] {
            read::add_labels(&mut dataset, File { name, bytes: &bytes(path)? }, reading, &mut understood)?;
        }
        return Ok((dataset, understood));
    }
    let contents = entries.iter().map(|entry| bytes(&entry.1)).collect::<Result<Vec<_>>>()?;
    let files: Vec<File> = entries.iter().zip(&contents).map(|((name, _), bytes)| File { name, bytes }).collect();
    Ok((read::examine_stored(&files, reading, &mut understood)?, understood))
}

fn with_hint(error: Error) -> Failure {
    let flags = if error.code == "ambiguous" { " The flags under Reading in --help settle it." } else { "" };
    Failure::Input(format!("{error}{flags}"))
}

/// Writes the notes and the warnings to standard error, and gives the warnings.
fn told(understood: Understood) -> Vec<Warning> {
    understood.notes.iter().for_each(|note| super::console::say(&format!("note: {note}")));
    super::console::warn(&understood.warnings);
    understood.warnings
}

/// The error for a path that cannot be read.
pub fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new("bad-file", format!("{} cannot be read: {cause}. Check the path.", path.display()))
}

/// Adds a file, or every file in a folder. In a folder that stands `alone`, names start below it.
fn list(path: &Path, alone: bool, entries: &mut Vec<(String, PathBuf)>) -> Result<()> {
    let name = |path: &Path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    if !path.is_dir() {
        entries.push((name(path), path.into()));
        return Ok(());
    }
    let is_shown =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
    for entry in WalkDir::new(path).follow_links(true).into_iter().filter_entry(is_shown) {
        let file = entry.map_err(|error| unreadable(path, error))?.into_path();
        if file.is_file() {
            entries.push((name(file.strip_prefix(path).ok().filter(|_| alone).unwrap_or(&file)), file));
        }
    }
    Ok(())
}

fn open(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(|error| unreadable(path, error))?))
}

fn bytes(path: &Path) -> Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), Limits::default().bytes as u64 + 1);
    open(path)?.take(most).read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}
