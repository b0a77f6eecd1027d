//! The values of the options `preset` and `scale`.

use crate::base::declared::choice;
use serde::{Deserialize, Serialize};

/// A kind of data for which the papers give their settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    /// Tracks of marks on moving bodies, as in Hopkins 155.
    Motion,
    /// Images of faces under changing light, as in Extended Yale B.
    Faces,
}

choice!(Preset = [(Preset::Motion, "motion"), (Preset::Faces, "faces")]);

/// What each point's links are divided by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    /// Their ℓ2 norm, as in the paper's Table I.
    Length,
    /// The largest of them.
    Largest,
    /// Nothing.
    None,
}

choice!(Scale = [(Scale::Length, "length"), (Scale::Largest, "largest"), (Scale::None, "none")]);
