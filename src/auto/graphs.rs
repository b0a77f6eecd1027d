//! The rival graphs. One links each point to its nearest neighbours, and the others to points of the same subspace.

use super::constants::CONSTANTS;
use super::data::{Data, MEASURES, Measure};
use super::flats::preferences;
use super::mixture::Ground;
use super::motions;
use super::neighbours::{Links, blend, distance_views, largest_cosines, lifted, ridge_view};
use crate::base::error::Result;
use crate::base::linalg::squared_distance;
use crate::base::matrix::{all, some_of};
use crate::base::sparse::{Sparse, sort_by_point};
use crate::graph::Graph;
use crate::prepare::Space;
use crate::regression::{Fit, Regressor, Rule, Trace};
use crate::{Matrix, Points, Running};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Candidate {
    /// The nearest neighbours, by the votes of several views.
    Nearest,
    /// The largest cosines after the singular values beyond this rank are damped, as ridge regression does (Lu and others).
    Ridge(usize),
    /// The same with those directions cut off: shape interaction (Costeira and Kanade; Ji, Salzmann and Li).
    Shape(usize),
    /// Each point as a sparse combination of the others (Elhamifar and Vidal).
    Lasso,
    /// Points that fit the same local flats of this dimension (Toldo and Fusiello).
    Flats(usize),
    /// Tracks that fit the same local motions. It is built for tracks that have gaps.
    Motions,
}

impl Candidate {
    /// A point's links as the result lists them. The views vote for a hundred neighbours between them, so there the
    /// links below a tenth of the strongest are left out.
    pub(super) fn reported(self, row: &Sparse) -> Sparse {
        let least = row.iter().map(|link| link.1 / 10.0).fold(0.0, f64::max);
        row.iter().copied().filter(|link| self != Self::Nearest || link.1 >= least).collect()
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::Nearest => "nearest neighbours".into(),
            Self::Ridge(rank) => format!("ridge, rank {rank}"),
            Self::Shape(rank) => format!("shape interaction, rank {rank}"),
            Self::Lasso => "lasso".into(),
            Self::Flats(dimension) => format!("local flats of dimension {dimension}"),
            Self::Motions => "local motions".into(),
        }
    }
}

/// The sample, and what its graphs are built from. Each thing is computed when it is first needed, and kept.
pub(crate) struct Graphs {
    pub(super) data: Data,
    /// The input before it was completed, if it is tracks with gaps.
    pub(super) tracks: Option<Arc<Matrix>>,
    scaled: [OnceLock<Result<Space>>; MEASURES.len()],
    unit: OnceLock<Result<Space>>,
    ground: OnceLock<Ground>,
    built: Mutex<Vec<(Candidate, Links)>>,
}

impl Graphs {
    pub(crate) fn new(
        points: Arc<Matrix>,
        tracks: Option<Arc<Matrix>>,
        clusters: Option<usize>,
        running: &Running,
    ) -> Self {
        let (scaled, unit, ground, built) = Default::default();
        Self { data: Data::new(points, clusters.unwrap_or(1), running), tracks, scaled, unit, ground, built }
    }

    pub(crate) fn input(&self) -> &Matrix {
        &self.data.input
    }

    /// The number of points that can be told apart.
    pub(crate) fn distinct(&self) -> usize {
        self.data.sample
    }

    /// The sample in the leading principal coordinates of one measure.
    pub(super) fn scaled(&self, measure: Measure) -> Result<&Space> {
        let points = || self.data.scaling(measure).apply(&self.data.points, &all(self.data.sample));
        let space = self.scaled[measure as usize].get_or_init(|| Space::new(points(), CONSTANTS.distance_rank, true));
        space.as_ref().map_err(Clone::clone)
    }

    /// The sample at unit length. It is not centred, since subspaces pass through the origin.
    pub(super) fn unit(&self) -> Result<&Space> {
        let points = || self.data.lines().apply(&self.data.points, &all(self.data.sample));
        self.unit.get_or_init(|| Space::new(points(), CONSTANTS.subspace_rank, false)).as_ref().map_err(Clone::clone)
    }

    /// The sample, as cuts into subspaces are scored on it.
    pub(super) fn ground(&self) -> Result<&Ground> {
        self.unit().map(|space| self.ground.get_or_init(|| Ground::new(space.half_white())))
    }

    /// At a rank near the number of points all points are orthogonal, and a graph is noise.
    pub(super) fn highest_rank(&self) -> usize {
        CONSTANTS.subspace_rank.min(self.data.points.dimension()).min(self.data.sample * 3 / 5).max(1)
    }

    /// The largest number of subspaces that a graph may be cut into. At rank r the points can be split in r directions
    /// whatever the data is, so a graph of low rank is trusted only with fewer.
    pub(super) fn most_subspaces(&self, candidate: Candidate) -> usize {
        match candidate {
            Candidate::Ridge(rank) | Candidate::Shape(rank) if rank < self.highest_rank() => rank * 2 / 3,
            _ => usize::MAX,
        }
    }

    /// The subspace graphs. Their ranks climb from 2 to the highest, since the subspaces' dimensions are not known.
    pub(super) fn candidates(&self, flat: Option<usize>) -> Vec<Candidate> {
        let next = |&rank: &usize| {
            (rank < self.highest_rank()).then_some((rank as f64 * CONSTANTS.rank_step).round() as usize)
        };
        let ranks = std::iter::successors(Some(3), next).map(|rank| rank.min(self.highest_rank()));
        let shapes = ranks.clone().filter(|rank| (3..=20).contains(rank)).map(Candidate::Shape);
        ranks.map(Candidate::Ridge).chain(shapes).chain([Candidate::Lasso]).chain(flat.map(Candidate::Flats)).collect()
    }

    /// The sample, in the coordinates in which a candidate compares them.
    fn coordinates(&self, candidate: Candidate) -> Result<Points> {
        Ok(match candidate {
            Candidate::Nearest | Candidate::Motions => lifted(&self.scaled(Measure::Directions)?.coordinates),
            Candidate::Ridge(rank) => self.unit().map(|space| {
                space.filtered(usize::MAX, |s| s / libm::hypot(s, space.values[rank.min(space.values.len()) - 1]))
            })?,
            Candidate::Shape(rank) => self.unit()?.filtered(rank, |_| 1.0),
            Candidate::Lasso => self.unit()?.half_white(),
            Candidate::Flats(dimension) => preferences(&self.unit()?.filtered(usize::MAX, |s| s), dimension),
        })
    }

    fn built(&self) -> MutexGuard<'_, Vec<(Candidate, Links)>> {
        self.built.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// One of the graphs.
    pub(super) fn links(&self, candidate: Candidate) -> Result<Links> {
        if let Some(graph) = self.built().iter().find(|graph| graph.0 == candidate) {
            return Ok(graph.1.clone());
        }
        let links = match candidate {
            Candidate::Nearest => {
                let mut views = Vec::new();
                for measure in MEASURES {
                    views.extend(distance_views(self.scaled(measure)?));
                }
                for rank in self.scouts() {
                    views.extend(ridge_view(rank, &self.links(Candidate::Ridge(rank))?));
                }
                self.nearest(&views)
            }
            Candidate::Motions => {
                let sample = |tracks: &Arc<Matrix>| motions::links(&tracks.dense(&self.data.order[..self.data.sample]));
                self.nearest(&self.tracks.iter().map(sample).collect::<Vec<_>>())
            }
            Candidate::Lasso => {
                let (solver, lambda) = (Regressor::new(self.coordinates(candidate)?, 1.0), CONSTANTS.lambda);
                let fits = solver.fit_range(0..self.data.sample, &Rule::lasso(lambda));
                fits.into_iter().map(|fit| fit.coefficients).collect()
            }
            _ => largest_cosines(self.coordinates(candidate)?).into_iter().map(sharpened).collect(),
        };
        Ok(self.keep(candidate, links))
    }

    /// Keeps a graph, which may have been built in parts by several workers.
    pub(super) fn keep(&self, candidate: Candidate, links: Links) -> Links {
        self.built().push((candidate, links.clone()));
        links
    }

    /// The ranks of the ridge graphs that are built for all data.
    pub(super) fn scouts(&self) -> Vec<usize> {
        let mut ranks = CONSTANTS.scout_ranks.map(|rank| rank.min(self.highest_rank())).to_vec();
        ranks.dedup();
        ranks
    }

    /// The mean of the views' votes. Faint links join the pieces of that graph, and fall steeply with distance, so that
    /// where pieces must share a cluster the nearest do.
    pub(super) fn nearest(&self, views: &[Links]) -> Links {
        let mut links = blend(views);
        let mut pieces = Graph::from_coefficients(links.iter().map(Vec::as_slice)).pieces();
        pieces.truncate(300);
        let centres: Vec<Vec<f64>> = pieces.iter().map(|piece| self.data.sketch(&some_of(piece, 20)).mean()).collect();
        let pairs = || (0..pieces.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let apart: Vec<f64> = pairs().map(|(a, b)| squared_distance(&centres[a], &centres[b]) + 1e-30).collect();
        let (least, all) = (apart.iter().copied().fold(f64::INFINITY, f64::min), links.len() as f64);
        for ((a, b), apart) in pairs().zip(apart) {
            let shares = pieces[a].len() as f64 / all * (pieces[b].len() as f64 / all);
            links[pieces[a][0]].push((pieces[b][0], 1e-6 * shares * libm::pow(least / apart, 4.0)));
        }
        links
    }

    /// The links of one of the input's points in a candidate, with what they leave unexplained of it. For a point
    /// outside the sample, `outside` gives its links, and its nearest exemplar stands for it in the rest.
    pub(crate) fn trace(
        &self,
        candidate: Candidate,
        point: usize,
        outside: impl Fn(usize) -> Result<Sparse>,
    ) -> Result<Trace> {
        let (data, place) = (&self.data, self.data.places[point]);
        let (coefficients, place) = match place.checked_sub(data.sample) {
            Some(place) => outside(place).map(|links| (links.clone(), links[0].0))?,
            None => (candidate.reported(&self.links(candidate)?[place]), place),
        };
        let fit =
            Fit { coefficients, lambda: (candidate == Candidate::Lasso).then_some(CONSTANTS.lambda), ..Fit::default() };
        let mut trace = Regressor::for_nearest(self.coordinates(candidate)?).working(place, fit, &[]);
        trace.correlations.resize(data.order.len(), 0.0);
        let (weights, correlations) = (vec![1.0; data.places.len()], data.for_input(&trace.correlations));
        Ok(Trace { weights, correlations, coefficients: self.for_input(&trace.coefficients), ..trace })
    }

    /// Links to distinct points, as links to the input's.
    pub(super) fn for_input(&self, row: &Sparse) -> Sparse {
        let mut row: Sparse = row.iter().map(|&(place, weight)| (self.data.order[place], weight)).collect();
        sort_by_point(&mut row);
        row
    }
}

fn sharpened(cosines: Sparse) -> Sparse {
    let power = |cosine: f64| libm::pow(cosine.abs(), CONSTANTS.cosine_power).copysign(cosine);
    cosines.into_iter().map(|(j, cosine)| (j, power(cosine))).collect()
}
