//! Lets a search be written from top to bottom, while threads or workers share its heavy steps.
//!
//! A search is an `async` function. At each [`Rounds::share`] it offers a round of independent parts and waits. When the
//! results come back it goes on from that line, so nothing before it runs again. No runtime is needed: [`Search`]
//! resumes the function itself. Workers share no memory, so each holds its own `Search`, and results travel as bytes.

use crate::base::error::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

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

type Work = Arc<dyn Fn(usize) -> Result<Trial> + Send + Sync>;

#[derive(Default)]
struct Exchange {
    /// Every round that the search has offered.
    offered: Vec<(Round, Work)>,
    /// The results of the last one, on their way back to the search.
    results: Option<Vec<Trial>>,
}

/// The search's side of the exchange.
#[derive(Clone)]
pub(crate) struct Rounds {
    exchange: Arc<Mutex<Exchange>>,
    /// The part of all the work that its own progress, from 0 to 1, stands for.
    stage: Range<f64>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn foreign() -> Error {
    Error::new("bad-option", "The parts are not those of this search. Do each of them once, and keep their order.")
}

impl Rounds {
    /// The same, for a stage that takes the work from one share to another.
    pub(super) fn stage(&self, stage: Range<f64>) -> Self {
        Self { stage, ..self.clone() }
    }

    /// Has `work` done for each part, and gives the results in order. Every part may read `shared`.
    pub(super) async fn share<Shared: Send + Sync + 'static, T: Serialize + DeserializeOwned>(
        &self,
        parts: usize,
        progress: f64,
        shared: &Arc<Shared>,
        work: impl Fn(&Shared, usize) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Vec<T>> {
        if parts == 0 {
            return Ok(Vec::new());
        }
        let (shared, progress) =
            (Arc::clone(shared), self.stage.start + progress * (self.stage.end - self.stage.start));
        let packed = move |part| postcard::to_allocvec(&work(&shared, part)?).map(Trial).map_err(|_| foreign());
        lock(&self.exchange).offered.push((Round { parts, progress }, Arc::new(packed)));
        let trials =
            std::future::poll_fn(|_| lock(&self.exchange).results.take().map_or(Poll::Pending, Poll::Ready)).await;
        trials.into_iter().map(|trial| postcard::from_bytes(&trial.0).map_err(|_| foreign())).collect()
    }
}

enum State<T> {
    Waiting(Pin<Box<dyn Future<Output = Result<T>> + Send>>),
    Ended(Result<Arc<T>>),
}

/// The caller's side: a search that ends in a `T`.
pub(crate) struct Search<T> {
    rounds: Rounds,
    state: Mutex<State<T>>,
}

impl<T> Search<T> {
    pub(crate) fn new<F: Future<Output = Result<T>> + Send + 'static>(search: impl FnOnce(Rounds) -> F) -> Self {
        let rounds = Rounds { exchange: Arc::default(), stage: 0.0..1.0 };
        Self { state: Mutex::new(State::Waiting(Box::pin(search(rounds.clone())))), rounds }
    }

    /// The round that follows these parts. The search is resumed with those that it has not seen yet.
    fn open(&self, mut earlier: &[&Trial]) -> Result<Option<(Round, Work)>> {
        let (mut state, mut last) = (lock(&self.state), None::<&[&Trial]>);
        for index in 0.. {
            if let State::Waiting(search) = &mut *state
                && lock(&self.rounds.exchange).offered.len() == index
            {
                lock(&self.rounds.exchange).results = last.map(|trials| trials.iter().copied().cloned().collect());
                if let Poll::Ready(outcome) = search.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                    *state = State::Ended(outcome.map(Arc::new));
                }
            }
            let Some((round, work)) = lock(&self.rounds.exchange).offered.get(index).cloned() else { break };
            if earlier.is_empty() {
                return Ok(Some((round, work)));
            }
            let (done, later) = earlier.split_at_checked(round.parts).ok_or_else(foreign)?;
            (last, earlier) = (Some(done), later);
        }
        match &*state {
            State::Ended(Err(error)) => Err(error.clone()),
            _ => earlier.is_empty().then_some(None).ok_or_else(foreign),
        }
    }

    pub(crate) fn round_after(&self, earlier: &[&Trial]) -> Result<Option<Round>> {
        Ok(self.open(earlier)?.map(|open| open.0))
    }

    pub(crate) fn work_after(&self, earlier: &[&Trial], parts: Range<usize>) -> Result<Vec<Trial>> {
        let Some((round, work)) = self.open(earlier)? else { return Ok(Vec::new()) };
        (parts.start..parts.end.min(round.parts)).map(&*work).collect()
    }

    /// What the search ends in. If it has not ended yet, all its rounds are done on this thread.
    pub(crate) fn run(&self) -> Result<Arc<T>> {
        let mut trials = Vec::new();
        loop {
            if let State::Ended(outcome) = &*lock(&self.state) {
                return outcome.clone();
            }
            let later = self.work_after(&trials.iter().collect::<Vec<_>>(), 0..usize::MAX)?;
            trials.extend(later);
        }
    }

    /// What the search ends in, given the parts of all its rounds.
    pub(crate) fn outcome(&self, parts: &[&Trial]) -> Result<Arc<T>> {
        match (self.open(parts)?, &*lock(&self.state)) {
            (None, State::Ended(outcome)) => outcome.clone(),
            _ => Err(foreign()),
        }
    }
}
