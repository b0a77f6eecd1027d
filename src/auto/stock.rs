//! What the parts of a search have in common. Each thing is made when it is first needed, and then kept.

use super::data::Data;
use super::model::Ground;
use super::nearness::SCALINGS;
use super::space::Space;
use crate::base::error::Result;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Graphs are compared on at most this many points, or 40 for each cluster.
const SAMPLE: usize = 2500;
/// Directions kept for each cluster, which is well above the dimension of any subspace that a graph can find.
const RANK_EACH: usize = 20;
/// The most in all, or four for each cluster.
const MOST_RANK: usize = 400;
/// Those kept when the clusters are not known.
const USUAL_RANK: usize = 200;

/// How many points and directions a graph is built on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub(super) struct Extent {
    pub(super) points: usize,
    pub(super) rank: usize,
}

/// The unit points for building graphs of subspaces, and for judging them.
pub(super) struct Bench {
    pub(super) space: Arc<Space>,
    ground: OnceLock<Ground>,
}

impl Bench {
    /// A worker that only builds a graph never needs it.
    pub(super) fn ground(&self) -> &Ground {
        self.ground.get_or_init(|| Ground::new(self.space.half_white()))
    }
}

type Slot<T> = Arc<OnceLock<Result<Arc<T>>>>;

/// Threads that want one entry wait for each other, and others do not.
struct Shelf<Key, T>(Mutex<BTreeMap<Key, Slot<T>>>);

impl<Key: Ord, T> Shelf<Key, T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, key: Key, make: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        let slot = Arc::clone(self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default());
        slot.get_or_init(|| make().map(Arc::new)).clone()
    }
}

pub(super) struct Stock {
    pub(super) data: Data,
    whole: Shelf<usize, Space>,
    benches: Shelf<Extent, Bench>,
    scaled: Shelf<(usize, usize), Space>,
}

impl Stock {
    pub(super) fn new(data: Data) -> Self {
        Self { data, whole: Shelf::new(), benches: Shelf::new(), scaled: Shelf::new() }
    }

    /// The number of distinct points.
    pub(super) fn count(&self) -> usize {
        self.data.order.len()
    }

    /// What is enough to compare graphs for this number of clusters.
    pub(super) fn extent(&self, clusters: Option<usize>) -> Extent {
        let points = SAMPLE.max(clusters.unwrap_or(0).saturating_mul(40)).min(self.count());
        let rank = clusters.map_or(USUAL_RANK, |count| (RANK_EACH * count).min(MOST_RANK.max(4 * count)));
        Extent { points, rank: rank.min(points).min(self.data.points.dimension()) }
    }

    pub(super) fn bench(&self, extent: Extent) -> Result<Arc<Bench>> {
        self.benches.get(extent, || {
            // Two decompositions serve nearly all extents.
            let rank = if extent.rank > USUAL_RANK { extent.rank.max(MOST_RANK) } else { USUAL_RANK };
            let whole = self.whole.get(rank, || Space::new(&self.data.points.select(&self.data.order), rank))?;
            let is_whole = extent.points >= whole.count() && extent.rank >= whole.values.len();
            let space = if is_whole { whole } else { Arc::new(whole.thinned(extent.points, extent.rank)) };
            Ok(Bench { space, ground: OnceLock::new() })
        })
    }

    /// Some of the points in one of the [`SCALINGS`].
    pub(super) fn scaled(&self, scaling: usize, points: usize) -> Result<Arc<Space>> {
        self.scaled.get((scaling, points), || SCALINGS[scaling].space(self.data.unscaled(&self.data.sample(points))))
    }
}
