//! From paths to points.

use super::console::{Failure, Outcome};
use super::flags::Flags;
use clap::Args;
use std::io::Read;
use std::path::{Path, PathBuf};
use subspace_lab::Warning;
use subspace_lab::read::{Dataset, File, Limits, Reading, Understood, examine};
use walkdir::WalkDir;

/// Whatever is not said here is worked out from the file, and noted on standard error.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading")]
pub struct Input {
    #[command(flatten)]
    reading: Flags<Reading>,
}

impl Input {
    /// The data, and how it was read.
    pub fn read(&self, paths: &[PathBuf]) -> Outcome<(Dataset, Understood)> {
        let (reading, mut entries) = (self.reading.get()?, Vec::new());
        for path in paths {
            list(path, paths.len() == 1, &mut entries)?;
        }
        // A folder that happens to share a column's name is no label file.
        let label_file = reading.labels.as_ref().filter(|name| Path::new(name).is_file());
        entries.extend(label_file.map(|name| (name.clone(), PathBuf::from(name))));
        let sizes = entries.iter().filter_map(|entry| entry.1.metadata().ok()).map(|found| found.len() as f64);
        Limits::default().check_bytes(sizes.sum())?;
        let contents = entries.iter().map(|entry| bytes(&entry.1)).collect::<Outcome<Vec<_>>>()?;
        let files: Vec<File> = entries.iter().zip(&contents).map(|((name, _), bytes)| File { name, bytes }).collect();
        let mut understood = Understood::default();
        let dataset = examine(&files, &reading, &mut understood).map_err(|error| {
            let flags = if error.code == "ambiguous" { " The flags under Reading in --help settle it." } else { "" };
            Failure::Input(format!("{error}{flags}"))
        })?;
        Ok((dataset, understood))
    }

    /// The data and the warnings on it, with those and the notes on standard error.
    pub fn load(&self, paths: &[PathBuf]) -> Outcome<(Dataset, Vec<Warning>)> {
        let (dataset, understood) = self.read(paths)?;
        understood.notes.iter().for_each(|note| super::console::say(&format!("note: {note}")));
        super::console::warn(&understood.warnings);
        Ok((dataset, understood.warnings))
    }
}

pub fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("{} cannot be read: {cause}. Check the path.", path.display()))
}

/// Adds a file, or every file in a folder. In a folder that stands `alone`, names start below it.
fn list(path: &Path, alone: bool, entries: &mut Vec<(String, PathBuf)>) -> Outcome {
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

fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), Limits::default().bytes as u64 + 1);
    let outcome = if path == Path::new("-") {
        std::io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    outcome.map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}
