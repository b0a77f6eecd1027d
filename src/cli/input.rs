//! From a path to points.

use super::{Failure, Outcome};
use clap::{Args, ValueEnum};
use std::io::Read;
use std::path::{Path, PathBuf};
use subspace_lab::read::{Dataset, read};

#[derive(Args)]
pub struct Input {
    /// CSV with one point a row, or `-` for standard input. A column named `label` is ground truth
    file: PathBuf,
    /// Whether the points are the file's rows or its columns
    #[arg(long, value_enum, default_value_t = Orientation::Rows)]
    points: Orientation,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Orientation {
    Rows,
    Columns,
}

impl Input {
    pub fn load(&self) -> Outcome<Dataset> {
        let mut dataset = read(&bytes(&self.file)?)?;
        if self.points == Orientation::Columns {
            dataset.points = dataset.points.transposed();
        }
        Ok(dataset)
    }
}

fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    outcome.map_err(|error| Failure::Input(format!("{} cannot be read: {error}. Check the path.", path.display())))?;
    Ok(bytes)
}
