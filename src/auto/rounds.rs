//! A search is written top to bottom, and yet many threads or workers share it.
//!
//! It hands each round of independent parts to [`Rounds::share`]. Rounds that are done are read back, and the first
//! that is not halts the search. So it is run again for every part, and what lies between rounds must be quick.

use crate::base::error::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Range;

/// What one part of a search gave.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial(#[serde(with = "serde_bytes")] Vec<u8>);

/// Parts that do not depend on each other.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Round {
    /// How many there are.
    pub parts: usize,
    /// Roughly the share of all the work that is done after them.
    pub progress: f64,
}

/// Why a search did not reach its end.
pub(crate) enum Halt {
    Failed(Error),
    /// At an open round, with the parts of it that were wanted.
    Paused(Round, Vec<Trial>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) type Step<T> = std::result::Result<T, Halt>;

pub(crate) struct Rounds<'a> {
    earlier: &'a [&'a Trial],
    /// The parts of the first open round to do. Without them, every round is done.
    wanted: Option<Range<usize>>,
}

/// The results of a round, which are unpacked only when needed.
pub(super) struct Shared<'a, T>(Vec<Cow<'a, Trial>>, PhantomData<T>);

fn foreign() -> Error {
    Error::new("bad-option", "The parts are not those of this search. Do each of them once, and keep their order.")
}

impl<'a> Rounds<'a> {
    /// Runs a search to its end.
    #[inline(never)]
    pub(crate) fn finish<T>(earlier: &'a [&'a Trial], search: impl FnOnce(&mut Self) -> Step<T>) -> Result<T> {
        let mut rounds = Self { earlier, wanted: None };
        match search(&mut rounds) {
            Ok(outcome) if rounds.earlier.is_empty() => Ok(outcome),
            Err(Halt::Failed(error)) => Err(error),
            _ => Err(foreign()),
        }
    }

    /// The first open round, if there is one, and some of its parts.
    #[inline(never)]
    pub(crate) fn advance<T>(
        earlier: &'a [&'a Trial],
        wanted: Range<usize>,
        search: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Result<Option<(Round, Vec<Trial>)>> {
        match search(&mut Self { earlier, wanted: Some(wanted) }) {
            Ok(_) => Ok(None),
            Err(Halt::Paused(round, done)) => Ok(Some((round, done))),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    pub(super) fn share<T: Serialize>(
        &mut self,
        parts: usize,
        progress: f64,
        work: impl Fn(usize) -> Result<T>,
    ) -> Step<Shared<'a, T>> {
        if let Some((done, later)) = self.earlier.split_at_checked(parts) {
            self.earlier = later;
            return Ok(Shared(done.iter().map(|&trial| Cow::Borrowed(trial)).collect(), PhantomData));
        }
        if !self.earlier.is_empty() {
            return Err(foreign().into());
        }
        let packed = |part: usize| postcard::to_allocvec(&work(part)?).map(Trial).map_err(|_| foreign());
        let wanted = self.wanted.clone().map_or(0..parts, |wanted| wanted.start..wanted.end.min(parts));
        let done = wanted.map(packed).collect::<Result<Vec<_>>>()?;
        match self.wanted {
            Some(_) => Err(Halt::Paused(Round { parts, progress }, done)),
            None => Ok(Shared(done.into_iter().map(Cow::Owned).collect(), PhantomData)),
        }
    }

    /// A round of one part, for work that is too slow to repeat.
    pub(super) fn once<T: Serialize + DeserializeOwned>(
        &mut self,
        progress: f64,
        work: impl Fn() -> Result<T>,
    ) -> Step<T> {
        Ok(self.share(1, progress, |_| work())?.get(0)?)
    }
}

impl<T: DeserializeOwned> Shared<'_, T> {
    pub(super) fn get(&self, part: usize) -> Result<T> {
        postcard::from_bytes(&self.0[part].0).map_err(|_| foreign())
    }

    pub(super) fn all(&self) -> Result<Vec<T>> {
        (0..self.0.len()).map(|part| self.get(part)).collect()
    }
}
