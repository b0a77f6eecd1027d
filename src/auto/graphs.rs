//! The rival graphs. One links each point to its nearest neighbours, and the others to points of the same subspace.

use super::constants::CONSTANTS;
use super::data::Data;
use super::flats::preferences;
use super::mixture::Ground;
use super::neighbours::{
    Links, SCALINGS, Scaling, blend, by_rank, distance_views, largest_cosines, lifted, neighbours_among, ridge_view,
};
use super::space::{Space, mean, spread};
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{normalize, squared_distance};
use crate::base::sparse::{Sparse, sort_by_point};
use crate::graph::Graph;
use crate::regression::{Fit, Regressor, Rule, Trace};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::OnceLock;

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
        }
    }
}

/// The cleaned points, and what the graphs are built from. Each thing is computed when it is first needed, and kept.
pub(crate) struct Graphs {
    pub(super) data: Data,
    scaled: [OnceLock<Result<Space>>; SCALINGS.len()],
    unit: OnceLock<Result<Space>>,
    ground: OnceLock<Ground>,
    subspace_graphs: std::sync::Mutex<Vec<(Candidate, Links)>>,
}

impl Graphs {
    /// For unit points and their former lengths.
    pub(crate) fn new(points: Points, lengths: &[f64], clusters: Option<usize>) -> Self {
        let (scaled, unit, ground, subspace_graphs) = Default::default();
        Self { data: Data::new(points, lengths).cleaned(clusters.unwrap_or(1)), scaled, unit, ground, subspace_graphs }
    }

    pub(crate) fn points(&self) -> &Points {
        &self.data.points
    }

    /// The number of points that are no copy of another.
    pub(crate) fn distinct(&self) -> usize {
        self.data.order.len()
    }

    /// All the distinct points after one of the [`SCALINGS`].
    pub(super) fn scaled(&self, scaling: Scaling) -> Result<&Space> {
        let space = || scaling.space(self.data.measured(&self.data.order, scaling == Scaling::Columns));
        self.scaled[scaling as usize].get_or_init(space).as_ref().map_err(Clone::clone)
    }

    /// All the distinct points at unit length. They are not centred, since subspaces pass through the origin.
    pub(super) fn unit(&self) -> Result<&Space> {
        let space = || {
            let mut points = self.data.values(&self.data.order);
            points.rows_mut().for_each(normalize);
            Space::new(&points, CONSTANTS.subspace_rank)
        };
        self.unit.get_or_init(space).as_ref().map_err(Clone::clone)
    }

    /// The sample, as cuts into subspaces are scored on it.
    pub(super) fn ground(&self) -> Result<&Ground> {
        let space = self.unit()?;
        Ok(self.ground.get_or_init(|| Ground::new(self.of_sample(&space.half_white()))))
    }

    pub(super) fn of_sample(&self, points: &Points) -> Points {
        points.select(&(0..self.data.sample).collect::<Vec<_>>())
    }

    /// At a rank near the number of points all points are orthogonal, and a graph is noise.
    pub(super) fn highest_rank(&self) -> usize {
        CONSTANTS.subspace_rank.min(self.points().dimension()).min(self.data.sample * 3 / 5).max(1)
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

    /// All the distinct points, in the coordinates in which a candidate compares them.
    fn coordinates(&self, candidate: Candidate) -> Result<Points> {
        Ok(match candidate {
            Candidate::Nearest => lifted(&self.scaled(Scaling::Directions)?.coordinates),
            Candidate::Ridge(rank) => self.unit().map(|space| {
                space.filtered(usize::MAX, |s| s / libm::hypot(s, space.values[rank.min(space.values.len()) - 1]))
            })?,
            Candidate::Shape(rank) => self.unit()?.filtered(rank, |_| 1.0),
            Candidate::Lasso => self.unit()?.half_white(),
            Candidate::Flats(dimension) => preferences(&self.unit()?.filtered(usize::MAX, |s| s), dimension),
        })
    }

    /// A subspace graph on the sample.
    pub(super) fn links(&self, candidate: Candidate) -> Result<Links> {
        let kept = || self.subspace_graphs.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(graph) = kept().iter().find(|graph| graph.0 == candidate) {
            return Ok(graph.1.clone());
        }
        let points = self.of_sample(&self.coordinates(candidate)?);
        let links: Links = if candidate == Candidate::Lasso {
            let fits =
                Regressor::new(points, 1.0).fit_range(0..self.data.sample, Rule::Lasso { lambda: CONSTANTS.lambda });
            fits.into_iter().map(|fit| fit.coefficients).collect()
        } else {
            largest_cosines(points).into_iter().map(sharpened).collect()
        };
        kept().push((candidate, links.clone()));
        Ok(links)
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
        let some = |piece: &Vec<usize>| {
            spread(piece.len(), 100).iter().map(|&k| self.data.order[piece[k]]).collect::<Vec<_>>()
        };
        let centres: Vec<Vec<f64>> = pieces.iter().map(|piece| mean(&self.data.values(&some(piece)))).collect();
        let pairs = || (0..pieces.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let apart: Vec<f64> = pairs().map(|(a, b)| squared_distance(&centres[a], &centres[b]) + 1e-30).collect();
        let (least, all) = (apart.iter().copied().fold(f64::INFINITY, f64::min), links.len() as f64);
        for ((a, b), apart) in pairs().zip(apart) {
            let shares = pieces[a].len() as f64 / all * (pieces[b].len() as f64 / all);
            links[pieces[a][0]].push((pieces[b][0], 1e-6 * shares * libm::pow(least / apart, 4.0)));
        }
        links
    }

    /// The links from some points outside the sample to their neighbours in it.
    pub(super) fn outside_links(&self, candidate: Candidate, places: Range<usize>) -> Result<Links> {
        let strongest = |points: Points, weigh: &dyn Fn(Sparse) -> Sparse| -> Links {
            let (sample, is_signed) = (self.of_sample(&points), candidate == Candidate::Nearest);
            let of_point = |cosines: &[f64]| {
                let mut all: Sparse = cosines.iter().copied().enumerate().collect();
                let key = |link: &(usize, f64)| if is_signed { link.1 } else { link.1.abs() };
                let order = |a: &(usize, f64), b: &(usize, f64)| key(b).total_cmp(&key(a)).then(a.0.cmp(&b.0));
                let count = neighbours_among(all.len()).div_ceil(3);
                let best = all.select_nth_unstable_by(count.min(cosines.len() - 1), order).0;
                best.sort_unstable_by(order);
                weigh(best.to_vec())
            };
            let block =
                |block: &[usize]| points.select(block).inner_products(&sample).rows().map(of_point).collect::<Links>();
            places.clone().collect::<Vec<_>>().chunks(64).flat_map(block).collect()
        };
        if candidate != Candidate::Nearest {
            return Ok(strongest(self.coordinates(candidate)?, &sharpened));
        }
        let view = |scaling| Ok(strongest(lifted(&self.scaled(scaling)?.weighted(usize::MAX, f64::sqrt)), &by_rank));
        Ok(blend(&SCALINGS.into_iter().map(view).collect::<Result<Vec<_>>>()?))
    }

    /// The links of one of the input's points in a candidate, with what they leave unexplained of it.
    pub(crate) fn trace(&self, candidate: Candidate, point: usize) -> Result<Trace> {
        let (data, place) = (&self.data, self.data.places[point]);
        let coefficients = match candidate {
            _ if place >= data.sample => self.outside_links(candidate, place..place + 1)?.swap_remove(0),
            Candidate::Nearest => {
                let mut views = Vec::new();
                for scaling in SCALINGS {
                    views.extend(distance_views(&self.scaled(scaling)?.head(data.sample)));
                }
                for rank in self.scouts() {
                    views.extend(ridge_view(rank, &self.links(Candidate::Ridge(rank))?));
                }
                blend(&views).swap_remove(place)
            }
            _ => self.links(candidate)?.swap_remove(place),
        };
        let coefficients = candidate.reported(&coefficients);
        let fit =
            Fit { coefficients, lambda: (candidate == Candidate::Lasso).then_some(CONSTANTS.lambda), ..Fit::default() };
        let trace = Regressor::for_nearest(self.coordinates(candidate)?).working(place, fit, &[]);
        let (weights, correlations) = (data.for_input(&trace.weights), data.for_input(&trace.correlations));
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
