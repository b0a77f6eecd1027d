//! Lets a recipe be written from top to bottom, while threads or workers share its heavy steps.
//!
//! A recipe is an `async` function. At each [`Rounds::share`] it offers a round of independent parts and waits. When the
//! results come back it goes on from that line, so nothing before it runs again. No runtime is needed: [`Course`]
//! resumes the function itself. Workers share no memory, so each holds its own `Course`, and results travel as bytes.
//!
//! [`Course::run`] drives a recipe on threads, and `www/workers/solve.js` on workers.

use crate::base::error::{Error, Result};
use crate::base::running::Running;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

/// The result of one independent part of the work, in a form that can be sent anywhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part(#[serde(with = "serde_bytes")] Vec<u8>);

/// Parts that do not depend on each other.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Round {
    /// How many there are.
    pub parts: usize,
    /// Roughly the share of all the work that is done before them.
    pub start: f64,
    /// Likewise after them.
    pub progress: f64,
}

/// A recipe that has begun.
pub(crate) type Pending<T> = Pin<Box<dyn Future<Output = Result<T>> + Send>>;

type Work = Arc<dyn Fn(usize, &Running) -> Result<Part> + Send + Sync>;

/// A round, with the function that does any one of its parts.
#[derive(Clone)]
pub(crate) struct Offer {
    pub(crate) round: Round,
    work: Work,
}

impl Offer {
    /// Does some of the parts. A round's only part tells its own progress.
    pub(crate) fn work(&self, parts: Range<usize>, running: &Running) -> Result<Vec<Part>> {
        let count = parts.end.min(self.round.parts).saturating_sub(parts.start);
        running.stage(self.round.start, self.round.progress, |running| {
            let silent = Running { threads: 1, on_progress: None, ..*running };
            let inside = if self.round.parts == 1 { running } else { &silent };
            running.map(count, |k| (self.work)(parts.start + k, inside))
        })
    }
}

#[derive(Default)]
struct Exchange {
    /// Every round that the recipe has offered.
    offers: Vec<Offer>,
    /// The results of the last one, on their way back to the recipe.
    results: Option<Vec<Part>>,
}

/// The recipe's side of the exchange.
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
    Error::new("bad-option", "The parts are not those of this job. Do each of them once, and keep their order.")
}

impl Rounds {
    fn overall(&self, share: f64) -> f64 {
        self.stage.start + share * (self.stage.end - self.stage.start)
    }

    /// The same, for a stage that takes the work from one share to another.
    pub(crate) fn stage(&self, stage: Range<f64>) -> Self {
        Self { stage: self.overall(stage.start)..self.overall(stage.end), ..self.clone() }
    }

    /// Has `work` done for each part, and gives the results in order. Every part may read `shared`.
    pub(crate) async fn share<Shared: Send + Sync + 'static, T: Serialize + DeserializeOwned>(
        &self,
        parts: usize,
        progress: f64,
        shared: &Arc<Shared>,
        work: impl Fn(&Shared, usize) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Vec<T>> {
        self.share_long(parts, progress, shared, move |shared, part, _| work(shared, part)).await
    }

    /// The same for parts that are long enough to tell their progress, and to look whether they were cancelled.
    pub(crate) async fn share_long<Shared: Send + Sync + 'static, T: Serialize + DeserializeOwned>(
        &self,
        parts: usize,
        progress: f64,
        shared: &Arc<Shared>,
        work: impl Fn(&Shared, usize, &Running) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Vec<T>> {
        if parts == 0 {
            return Ok(Vec::new());
        }
        let shared = Arc::clone(shared);
        let packed = move |part: usize, running: &Running| {
            postcard::to_allocvec(&work(&shared, part, running)?).map(Part).map_err(|_| foreign())
        };
        let reached = lock(&self.exchange).offers.last().map_or(0.0, |last| last.round.progress);
        let round = Round { parts, start: reached.max(self.stage.start), progress: self.overall(progress) };
        lock(&self.exchange).offers.push(Offer { round, work: Arc::new(packed) });
        let results = std::future::poll_fn(|_| lock(&self.exchange).results.take().map_or(Poll::Pending, Poll::Ready));
        results.await.into_iter().map(|part| postcard::from_bytes(&part.0).map_err(|_| foreign())).collect()
    }
}

enum State<T> {
    Waiting(Pending<T>),
    Ended(Result<Arc<T>>),
}

/// The driver's side: a recipe on its way to a `T`.
pub(crate) struct Course<T> {
    exchange: Arc<Mutex<Exchange>>,
    state: Mutex<State<T>>,
}

impl<T> Course<T> {
    pub(crate) fn new(recipe: impl FnOnce(Rounds) -> Pending<T>) -> Self {
        let exchange = Arc::default();
        let pending = recipe(Rounds { exchange: Arc::clone(&exchange), stage: 0.0..1.0 });
        Self { exchange, state: Mutex::new(State::Waiting(pending)) }
    }

    /// Lets the recipe go on to its next round or its end, with the results that it waits for.
    fn resume(&self, state: &mut State<T>, results: Option<Vec<Part>>) {
        let State::Waiting(pending) = state else { return };
        lock(&self.exchange).results = results;
        if let Poll::Ready(outcome) = pending.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            *state = State::Ended(outcome.map(Arc::new));
        }
    }

    /// The round that follows these parts. The recipe is resumed with those that it has not seen yet.
    pub(crate) fn offer_after(&self, mut earlier: &[Part]) -> Result<Option<Offer>> {
        let mut state = lock(&self.state);
        let mut last = None;
        for index in 0.. {
            if lock(&self.exchange).offers.len() == index {
                self.resume(&mut state, last.map(<[Part]>::to_vec));
            }
            let Some(offer) = lock(&self.exchange).offers.get(index).cloned() else { break };
            if earlier.is_empty() {
                return Ok(Some(offer));
            }
            let (done, later) = earlier.split_at_checked(offer.round.parts).ok_or_else(foreign)?;
            last = Some(done);
            earlier = later;
        }
        match &*state {
            State::Ended(Err(error)) => Err(error.clone()),
            _ => earlier.is_empty().then_some(None).ok_or_else(foreign),
        }
    }

    /// What the recipe ends in. The rounds that it still waits for are done here.
    pub(crate) fn run(&self, running: &Running) -> Result<Arc<T>> {
        let mut state = lock(&self.state);
        loop {
            if let State::Ended(outcome) = &*state {
                return running.go_on().and_then(|()| outcome.clone());
            }
            let open = lock(&self.exchange).offers.last().cloned();
            let results = open.map(|offer| offer.work(0..usize::MAX, running)).transpose()?;
            self.resume(&mut state, results);
        }
    }
}
