//! `--seed`.

use super::console::say;
use std::fmt;
use subspace_lab::Model;

/// A number, or one that was drawn for the word `random`.
#[derive(Clone, Copy)]
pub struct Seed(pub u32);

impl Default for Seed {
    fn default() -> Self {
        Self(Model::default().seed)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::str::FromStr for Seed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text != "random" {
            return text.parse().map(Self).or(Err(format!("give a whole number from 0 to {}, or random", u32::MAX)));
        }
        let seed = subspace_lab::fresh_seed().map_err(|error| error.message)?;
        say(&format!("note: The seed is {seed}. Give --seed {seed} to repeat this."));
        Ok(Self(seed))
    }
}
