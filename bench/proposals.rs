//! For `fit.py`. Each line of input has a number of classes, whether they are subspaces, and a file. It prints `auto`'s
//! proposals for that file, as JSON.

use subspace_lab::doors::{Reading, evidence, read_paths};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let (given, has_subspaces, path) = serde_json::from_str(&line?)?;
        let (dataset, _) = read_paths(&[path], &Reading::default())?;
        println!("{}", evidence(dataset.points, given, has_subspaces)?);
    }
    Ok(())
}
