//! The file of a saved model. `docs/model.md` describes it.
//!
//! Its body is [`Fitted`] as postcard writes it, field after field. So a change to any struct inside that needs a new version,
//! and a migration.

use super::hash::mixed;
use super::model::Fitted;
use crate::base::error::{Error, Result, fail};
use crate::saving::{self, Kind, MODEL as SIGNATURE};

const VERSION: u64 = 2;

fn checksum(body: &[u8]) -> u64 {
    body.chunks(8)
        .fold(0, |hash, bytes| mixed(hash, bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))))
}

impl Fitted {
    /// The model as the bytes of a file.
    pub fn to_bytes(&self) -> Vec<u8> {
        // Writing to memory fails only for sequences of unknown length, and a model has none.
        let body = postcard::to_allocvec(self).unwrap_or_default();
        [SIGNATURE, [VERSION, body.len() as u64, checksum(&body)].map(u64::to_le_bytes).as_flattened(), &body].concat()
    }

    /// Opens a model that this release or an earlier one saved.
    ///
    /// # Errors
    /// With the code `bad-model`, if the bytes are no model, are cut short or damaged, or come from a later release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let refusal = |cause: &str| {
            Error::new("bad-model", format!("The model {cause}. Copy it again, or fit and save it again."))
        };
        if !bytes.starts_with(&SIGNATURE[..SIGNATURE.len().min(bytes.len())]) {
            fail!(
                "bad-model",
                "This is not a saved model. Give the file that --save-model wrote, and then the points."
            );
        }
        let rest = bytes.get(SIGNATURE.len()..).and_then(<[u8]>::split_first_chunk::<24>);
        let (header, body) = rest.ok_or_else(|| refusal("is cut short"))?;
        let [version, length, sum] = std::array::from_fn(|k| u64::from_le_bytes(header.as_chunks().0[k]));
        if version > VERSION {
            fail!(
                "bad-model",
                "The model has version {version}, and this release reads up to version {VERSION}. Update Subspace Lab."
            );
        }
        if (body.len() as u64) < length {
            return Err(refusal(&format!("is cut short: {} of its bytes are missing", length - body.len() as u64)));
        }
        let open = || {
            if version == 1 { Self::of_version_1(body) } else { postcard::from_bytes(body).ok() }.filter(Self::is_sound)
        };
        let is_whole = version > 0 && body.len() as u64 == length && checksum(body) == sum;
        is_whole.then(open).flatten().ok_or_else(|| refusal("is damaged"))
    }

    /// Writes the model to a file, whole or not at all. It replaces only another model, and keeps that file's permissions.
    ///
    /// # Errors
    /// If a file of another kind is there, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<std::path::Path>) -> std::io::Result<()> {
        saving::save(path.as_ref(), Kind::Model, &self.to_bytes())
    }
}
