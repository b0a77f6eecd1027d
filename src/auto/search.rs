//! The recipe, top to bottom: what the data is, and then its clusters.

use super::answer::{Answer, Blueprint, renumber};
use super::data::Data;
use super::nearness::{self, SCALINGS};
use super::report::Counted;
use super::rounds::{Rounds, Shared, Step};
use super::stock::Stock;
use super::union::Union;
use super::{cloud, groups, signs};
use crate::Points;
use crate::base::error::Result;
use crate::base::sparse::Sparse;
use crate::regression::Trace;
use crate::spectral::tree::Tree;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// Groups that leak less than this leave a graph of subspaces nothing to mend.
const CLEAN: f64 = 0.08;
/// How much evidence of groups may be missing, if a mixture fits better than one cluster.
const FAINT: f64 = 0.2;
/// The points of one part, when nearness is built on all.
const SLICE: usize = 5000;

pub(crate) struct Search {
    stock: Stock,
    given: Option<usize>,
    /// The graph of nearness on the sample.
    near: OnceLock<Result<Tree>>,
}

/// What nearness says of the data.
#[derive(Serialize, Deserialize)]
struct Look {
    /// Of groups. It is below 0 for a cloud.
    evidence: f64,
    is_mirrored: bool,
    flat: Option<usize>,
    leak: f64,
    counts: (Vec<Counted>, usize),
}

/// Some points' neighbours in one scaling, and for the sample what else is seen in it.
#[derive(Default, Serialize, Deserialize)]
struct View {
    neighbours: Vec<Sparse>,
    contrast: Vec<f64>,
    /// Those that hold nearly all the energy.
    directions: usize,
}

/// A search that has done all its rounds.
pub(crate) struct Decided<'a>(Family<'a>);

enum Family<'a> {
    Union(Box<Union>, Shared<'a, Vec<Sparse>>),
    /// The neighbours in each scaling, slice after slice.
    Groups(Look, Shared<'a, View>),
}

impl Search {
    /// For unit points, and what each was divided by.
    #[inline(never)]
    pub(crate) fn new(points: Points, divisors: &[f64], given: Option<usize>) -> Self {
        Self { stock: Stock::new(Data::new(points, divisors)), given, near: OnceLock::new() }
    }

    pub(crate) fn points(&self) -> &Points {
        &self.stock.data.points
    }

    /// The number of points that are no exact copy of another.
    pub(crate) fn distinct(&self) -> usize {
        self.stock.count()
    }

    #[inline(never)]
    pub(crate) fn run<'a>(&self, rounds: &mut Rounds<'a>) -> Step<Decided<'a>> {
        let (stock, data) = (&self.stock, &self.stock.data);
        // One cluster says nothing of what the data is.
        let given = self.given.filter(|&clusters| clusters > 1 || stock.count() == 1);
        let sample = stock.extent(None).points;
        let views = rounds.share(SCALINGS.len(), 0.15, |scaling| {
            let space = stock.scaled(scaling, sample)?;
            let (contrast, directions) = (cloud::contrast(&space, scaling as u32), space.rank_holding(0.95));
            Ok(View { neighbours: nearness::neighbours(&space, 0..sample), contrast, directions })
        })?;
        let lists = || -> Result<Vec<_>> { Ok(views.all()?.into_iter().map(|view| view.neighbours).collect()) };
        let tree = || Ok(Tree::of_rows(&nearness::bridged(nearness::blend(&lists()?), data, &data.sample(sample))));
        let near = || self.near.get_or_init(tree).as_ref().map_err(Clone::clone);
        let look = rounds.once(0.2, || {
            let (near, patches, views) = (near()?, groups::patches(near()?), views.all()?);
            Ok(Look {
                evidence: cloud::evidence(&views.iter().map(|view| view.contrast.clone()).collect::<Vec<_>>()),
                is_mirrored: signs::is_mirrored(data),
                flat: signs::flat_dimension(data, &data.sample(sample), &patches)?,
                leak: near.leak(&patches),
                counts: groups::compare(near, given, views.iter().map(|view| view.directions).max().unwrap_or(0)),
            })
        })?;

        let mut has_signs = look.is_mirrored || look.flat.is_some();
        if !has_signs && look.leak > CLEAN {
            let scouts = signs::scouts(stock.extent(None));
            let scout = |k: usize| signs::beats_nearness(&*stock.bench(stock.extent(None))?, near()?, scouts[k]);
            has_signs = rounds.share(scouts.len(), 0.3, scout)?.all()?.contains(&true);
        }
        if has_signs || look.evidence < 0.0 {
            let mut union = Union::search(rounds, stock, given, look.flat)?;
            // A split that fits better than none shows that there is something, though not that it is subspaces.
            let has_groups = look.evidence >= if union.holds { -FAINT } else { 0.0 };
            union.holds &= has_signs || !has_groups && union.is_stable();
            if union.holds || !has_groups {
                let rows = union.build(rounds, stock)?;
                return Ok(Decided(Family::Union(Box::new(union), rows)));
            }
        }
        if sample == stock.count() {
            return Ok(Decided(Family::Groups(look, views)));
        }
        let slices = stock.count().div_ceil(SLICE);
        let lists = rounds.share(SCALINGS.len() * slices, 0.95, |part| {
            let (space, start) = (stock.scaled(part / slices, stock.count())?, part % slices * SLICE);
            Ok(View {
                neighbours: nearness::neighbours(&space, start..stock.count().min(start + SLICE)),
                ..View::default()
            })
        })?;
        Ok(Decided(Family::Groups(look, lists)))
    }

    /// In the input's order.
    #[inline(never)]
    pub(crate) fn answer(&self, decided: Decided) -> Result<Answer> {
        let (stock, data) = (&self.stock, &self.stock.data);
        let answer = match decided.0 {
            Family::Union(union, rows) => {
                let as_one = self.given.map_or(!union.holds, |clusters| clusters == 1);
                union.answer(stock, rows.all()?.concat(), as_one)?
            }
            Family::Groups(look, slices) => {
                let slices: Vec<_> = slices.all()?.into_iter().map(|view| view.neighbours).collect();
                let lists: Vec<_> = slices.chunks(slices.len() / SCALINGS.len()).map(<[_]>::concat).collect();
                groups::answer(data, &lists, look.counts, stock.extent(None).points, self.given)
            }
        };
        Ok(answer.with_warnings().for_input(data))
    }

    /// One point's way through a candidate.
    #[inline(never)]
    pub(crate) fn trace(&self, blueprint: Blueprint, point: usize) -> Result<Trace> {
        let (stock, data) = (&self.stock, &self.stock.data);
        let mut trace = match blueprint.0 {
            Some((candidate, extent)) => candidate.trace(&stock.bench(extent)?.space, data.positions[point]),
            None => {
                let spaces = (0..SCALINGS.len()).map(|k| stock.scaled(k, stock.count())).collect::<Result<Vec<_>>>()?;
                nearness::trace(&spaces.iter().map(AsRef::as_ref).collect::<Vec<_>>(), data.positions[point])
            }
        };
        renumber(&mut trace.coefficients, data);
        Ok(Trace {
            weights: data.for_input(&trace.weights),
            correlations: data.for_input(&trace.correlations),
            ..trace
        })
    }
}
