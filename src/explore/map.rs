//! A map of the points from their graph alone: linked points attract, and all repel.
//!
//! The forces and their sampling are those of UMAP (McInnes, Healy and Melville), with the kernel 1 / (1 + d²).

use super::core::Core;
use crate::base::matrix::picked;
use crate::base::random::{Random, Stream};
use crate::graph::Graph;
use std::ops::Range;

/// Each time a link pulls a point, this many random points push it away.
const PUSHES: usize = 5;
/// After the first quarter of the rounds, when the clusters have formed, pushes are this much stronger. That spreads
/// out the points within each cluster.
const LATE_PUSH: f64 = 4.0;
/// The learning rate of the first round. It falls linearly to 0.
const PACE: f64 = 0.3;
/// A force is clipped to this size along each axis.
const MOST_STEP: f64 = 4.0;
/// The starting layout is made from random positions by this many rounds of averaging over neighbours.
const SMOOTHINGS: usize = 60;
/// The standard deviation of the starting layout, and of the jitter that keeps its points from coinciding.
const SPREAD: [f64; 2] = [4.0, 0.1];

/// Computes the map of one graph.
pub struct Map<'a> {
    graph: &'a Graph,
    seed: u32,
    /// The weight of each point's heaviest edge.
    heaviest: Vec<f64>,
    core: Option<Core>,
}

impl<'a> Map<'a> {
    /// The same graph and seed give the same map.
    pub fn new(graph: &'a Graph, seed: u32) -> Self {
        let heaviest = (0..graph.size()).map(|i| graph.neighbours(i).iter().fold(0.0, |most, edge| edge.1.max(most)));
        Self { graph, seed, heaviest: heaviest.collect(), core: Core::of(graph) }
    }

    /// The number of rounds that the map takes.
    pub fn rounds(&self) -> usize {
        if self.core.as_ref().map_or(self.graph, |core| &core.graph).size() > 10_000 { 150 } else { 300 }
    }

    /// Runs all rounds, and returns each point's position within the unit square.
    pub fn settled(&self) -> Vec<[f64; 2]> {
        let mut places = Vec::new();
        self.advance(&mut places, 0..self.rounds());
        Self::framed(&places)
    }

    /// Runs some of the rounds, so that a caller can show the map as it forms. Start with empty `places`, and pass them
    /// back for the next rounds. The result does not depend on how the rounds are divided.
    pub fn advance(&self, places: &mut Vec<[f64; 2]>, rounds: Range<usize>) {
        if let Some(core) = &self.core {
            let mut own = if places.len() == self.graph.size() { picked(places, &core.points) } else { Vec::new() };
            Map::new(&core.graph, self.seed).advance(&mut own, rounds);
            *places = self.around(core, &own);
            return;
        }
        if places.len() != self.graph.size() {
            *places = self.sketch();
        }
        for round in rounds.start..rounds.end.min(self.rounds()) {
            let mut random = self.random(round + 1);
            let pace = PACE * (1.0 - round as f64 / self.rounds() as f64);
            let repulsion = 2.0 * if 4 * round > self.rounds() { LATE_PUSH } else { 1.0 };
            for i in 0..places.len() {
                for &(j, weight) in self.graph.neighbours(i) {
                    // An edge pulls with probability √(weight / heaviest), so the heaviest edge of either end pulls in
                    // every round.
                    let chance = random.uniform();
                    if chance * chance * self.heaviest[i].min(self.heaviest[j]) > weight {
                        continue;
                    }
                    let pull = step(places[i], places[j], pace, |square| -2.0 / (1.0 + square));
                    shift(&mut places[i], pull, 1.0);
                    shift(&mut places[j], pull, -1.0);
                    for _ in 0..PUSHES {
                        let other = places[random.below(places.len())];
                        let push =
                            step(places[i], other, pace, |square| repulsion / ((1e-3 + square) * (1.0 + square)));
                        shift(&mut places[i], push, 1.0);
                    }
                }
            }
        }
    }

    /// Centres the positions in the unit square, and scales both axes by one factor to fit it.
    pub fn framed(places: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let ends = [0, 1].map(|axis| {
            places.iter().fold((f64::MAX, f64::MIN), |(low, high), place| (low.min(place[axis]), high.max(place[axis])))
        });
        let side = ends.iter().fold(1e-9, |side, (low, high)| (high - low).max(side));
        let within = |value: f64, (low, high): (f64, f64)| (0.5 + (value - (low + high) / 2.0) / side).clamp(0.0, 1.0);
        places.iter().map(|place| [0, 1].map(|axis| within(place[axis], ends[axis]))).collect()
    }

    /// The positions of all points from those of the core. Each other point goes among its neighbours. One that the map
    /// puts far from the strongest counts for little, or the point would land in the empty space between them.
    fn around(&self, core: &Core, own: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let (mut places, mut random) = (picked(own, &core.places), self.random(0));
        for (i, place) in places.iter_mut().enumerate().filter(|entry| !core.holds(entry.0)) {
            let (anchor, mut sum, mut total, mut jitter) = (*place, [0.0; 2], 0.0, [0.0; 2]);
            for &(j, weight) in self.graph.neighbours(i) {
                let apart = [0, 1].map(|axis| own[core.places[j]][axis] - anchor[axis]);
                let share = weight / (1.0 + apart[0] * apart[0] + apart[1] * apart[1]);
                shift(&mut sum, apart, share);
                total += share;
            }
            random.fill_normal(&mut jitter);
            shift(place, sum, 1.0 / total);
            shift(place, jitter, 2.0 * SPREAD[1]);
        }
        places
    }

    /// Adds points to a finished map. Each lists some earlier points, and goes near the first of them, drawn a little
    /// towards those others that are near it too.
    pub fn add(places: &mut Vec<[f64; 2]>, neighbours: &[&[usize]]) {
        // A finished map has the width 1, and its linked points lie about this far apart.
        let reach = 0.5 / (places.len() as f64).sqrt();
        let mut random = Random::new(0, Stream::Map);
        for near in neighbours {
            let known: Vec<[f64; 2]> = near.iter().filter_map(|&j| places.get(j)).copied().collect();
            let (mut place, mut jitter) = (known.first().copied().unwrap_or([0.5; 2]), [0.0; 2]);
            for other in &known {
                let apart = [0, 1].map(|axis| other[axis] - known[0][axis]);
                let square = (apart[0] * apart[0] + apart[1] * apart[1]) / (reach * reach);
                shift(&mut place, apart, 1.0 / (1.0 + square / 4.0) / known.len() as f64);
            }
            random.fill_normal(&mut jitter);
            shift(&mut place, jitter, reach / 4.0);
            places.push(place.map(|part| part.clamp(0.0, 1.0)));
        }
    }

    fn random(&self, round: usize) -> Random {
        Random::new(self.seed.wrapping_mul(1009).wrapping_add(round as u32), Stream::Map)
    }

    fn sketch(&self) -> Vec<[f64; 2]> {
        let (size, degrees, mut random) = (self.graph.size(), self.graph.degrees(), self.random(0));
        let mut noise = || {
            let mut places = vec![[0.0; 2]; size];
            random.fill_normal(places.as_flattened_mut());
            places
        };
        let mut places = noise();
        for _ in 0..SMOOTHINGS {
            let before = places.clone();
            for (i, place) in places.iter_mut().enumerate() {
                for &(j, weight) in self.graph.neighbours(i) {
                    shift(place, [0, 1].map(|axis| before[j][axis] - before[i][axis]), 0.7 * weight / degrees[i]);
                }
            }
        }
        let jitter = noise();
        for axis in [0, 1] {
            let mean = places.iter().map(|place| place[axis]).sum::<f64>() / size as f64;
            let squares = places.iter().map(|place| (place[axis] - mean) * (place[axis] - mean)).sum::<f64>();
            let deviation = (squares / size as f64).sqrt().max(1e-12);
            for (place, jitter) in places.iter_mut().zip(&jitter) {
                place[axis] =
                    SPREAD[0] * ((place[axis] - mean) / deviation).clamp(-3.0, 3.0) + SPREAD[1] * jitter[axis];
            }
        }
        places
    }
}

/// The move away from `other`, for a force that depends on the squared distance.
fn step(place: [f64; 2], other: [f64; 2], pace: f64, force: impl Fn(f64) -> f64) -> [f64; 2] {
    let apart = [place[0] - other[0], place[1] - other[1]];
    let force = force(apart[0] * apart[0] + apart[1] * apart[1]);
    apart.map(|part| pace * (force * part).clamp(-MOST_STEP, MOST_STEP))
}

fn shift(place: &mut [f64; 2], by: [f64; 2], factor: f64) {
    *place = [place[0] + factor * by[0], place[1] + factor * by[1]];
}
