//! From paths to points.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use crate::analysis::Record;
use crate::read::{self, Dataset, File, Limits, Missing, Reading, Understood, Wanted};
use crate::{Error, Fitted, Result, Warning};
use clap::Args;
use std::io::Read;
use std::path::{Path, PathBuf};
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
    pub fn reading(&self) -> Result<Reading> {
        self.reading.get()
    }

    /// The data, and how it was read.
    pub fn read(&self, paths: &[PathBuf]) -> Outcome<(Dataset, Understood)> {
        read_paths(paths, &self.reading.get()?).map_err(with_hint)
    }

    /// The data and the warnings on it, with those and the notes on standard error.
    pub fn load(&self, paths: &[PathBuf]) -> Outcome<(Dataset, Vec<Warning>)> {
        self.read(paths).map(|(dataset, understood)| (dataset, told(understood)))
    }

    /// Points that are to be added to some others.
    pub fn load_like(&self, paths: &[PathBuf], data: &Record) -> Outcome<Dataset> {
        let mut reading = self.reading.get()?;
        reading.keep.extend(data.about.encoding.sources.iter().map(|source| source.name.clone()));
        reading.shape.extend(
            data.about
                .image
                .iter()
                .flat_map(|image| [image.width, image.height])
                .filter(|_| self.reading.given.iter().all(|own| own.0 != "shape")),
        );
        let (dataset, understood) = read_paths(paths, &reading).map_err(with_hint)?;
        told(understood);
        Ok(dataset)
    }

    /// Hands the points for a model to `take` in batches, and gives the warnings on them. The notes also explain an error.
    pub fn stream(
        &self,
        paths: &[PathBuf],
        fitted: &Fitted,
        take: &mut dyn FnMut(Dataset) -> Result<()>,
    ) -> Outcome<Vec<Warning>> {
        let mut reading = self.reading.get()?;
        // The other rows of a batch must have no say in a row's label.
        reading.missing = reading.missing.filter(|&way| way != Missing::Fill || !fitted.fills_gaps());
        reading.shape = fitted.image().map_or(reading.shape, Vec::from);
        let names = fitted.sources();
        let wanted = Wanted { dimension: fitted.dimension(), names: names.as_deref() };
        let mut understood = Understood::default();
        let outcome = match paths {
            [path] if !path.is_dir() => read::stream(open(path)?, &reading, wanted, &mut understood, take),
            _ => {
                let examine = |files: &[File]| {
                    let pinned = names.as_ref().map_or(reading.clone(), |_| read::pinned(files, &reading, wanted));
                    read::examine(files, &pinned, &mut understood)
                };
                with_files(&entries_of(paths, &reading)?, examine).and_then(take)
            }
        };
        let warnings = told(understood);
        outcome.map(|()| warnings).map_err(with_hint)
    }
}

fn size(entry: &(String, PathBuf)) -> u64 {
    entry.1.metadata().map_or(0, |found| found.len())
}

/// The name and the path of each file that is to be read.
fn entries_of(paths: &[PathBuf], reading: &Reading) -> Result<Vec<(String, PathBuf)>> {
    let mut entries = Vec::new();
    for path in paths {
        list(path, paths.len() == 1, &mut entries)?;
    }
    // A folder that happens to share a column's name is no file of labels or names.
    for name in [&reading.labels, &reading.names].into_iter().flatten().filter(|name| Path::new(name).is_file()) {
        entries.retain(|entry| {
            entry.1.canonicalize().ok() != Path::new(name).canonicalize().ok() || paths.len() == 1 && !paths[0].is_dir()
        });
        entries.push((name.clone(), PathBuf::from(name)));
    }
    Limits::default().check_bytes(entries.iter().map(|entry| size(entry) as f64).sum())?;
    Ok(entries)
}

/// The data in some files or folders, and how it was read.
pub fn read_paths(paths: &[PathBuf], reading: &Reading) -> Result<(Dataset, Understood)> {
    let entries = entries_of(paths, reading)?;
    let mut understood = Understood::default();
    let is_large_array =
        |entry: &(String, PathBuf)| size(entry) > LARGE && entry.0.ends_with(".npy") && !paths[0].is_dir();
    let (large, beside): (Vec<_>, Vec<_>) = entries.iter().cloned().partition(is_large_array);
    if let [array] = &large[..]
        && let Some(dataset) =
            with_files(&beside, |files| read::large_array(open(&array.1)?, files, reading, &mut understood))?
    {
        return Ok((dataset, understood));
    }
    Ok((with_files(&entries, |files| read::examine(files, reading, &mut understood))?, understood))
}

fn with_files<Value>(entries: &[(String, PathBuf)], read: impl FnOnce(&[File]) -> Result<Value>) -> Result<Value> {
    let contents = entries.iter().map(|entry| bytes(&entry.1)).collect::<Result<Vec<_>>>()?;
    let files: Vec<File> = entries.iter().zip(&contents).map(|((name, _), bytes)| File { name, bytes }).collect();
    // A decoder's panic becomes an error, so its own report is not shown.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = read(&files);
    std::panic::set_hook(hook);
    outcome
}

fn with_hint(error: Error) -> Failure {
    let flags = match error.code {
        "ambiguous" => " The flags under Reading in --help settle it.",
        _ => "",
    };
    Failure::Input(format!("{error}{flags}"))
}

/// Writes the notes and the warnings to standard error, and gives the warnings.
fn told(understood: Understood) -> Vec<Warning> {
    understood.notes.iter().for_each(|note| super::console::say(&format!("note: {note}")));
    if understood.counts {
        super::console::say("note: The flag --log-counts does that.");
    }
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

/// The files in a folder and below it, in the order of their names.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    list(folder, true, &mut entries)?;
    entries.sort();
    Ok(entries.into_iter().map(|entry| entry.1).collect())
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
