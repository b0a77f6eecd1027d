//! The work of the chapter `explore`.

use super::job::{damaged, triplets};
use super::source::Source;
use crate::base::js::{Js, floats, from_js, indices, object, to_js};
use crate::base::labels::members;
use crate::explore::{self, Exploration, Map, Names};
use crate::graph::Graph;
use wasm_bindgen::prelude::*;

/// A result's graph.
#[wasm_bindgen]
pub struct Explorer(Graph);

#[wasm_bindgen]
impl Explorer {
    /// From the coefficients of so many points.
    #[wasm_bindgen(constructor)]
    pub fn new(count: usize, rows: &[usize], columns: &[usize], values: &[f64]) -> Self {
        Self(Graph::from_triplets(count, rows.iter().zip(columns).zip(values).map(|((&i, &j), &c)| (i, j, c))))
    }

    /// The exploration, and the same `packed` for [`exploration_csv`].
    pub fn describe(&self, source: &Source, findings: JsValue) -> Js {
        let exploration =
            Exploration::new(&from_js(findings)?, source.points(), &self.0, source.truth(), &super::progress::HEARD)?;
        let packed = postcard::to_allocvec(&exploration).map_err(damaged)?;
        object([("exploration", to_js(&exploration)?), ("packed", js_sys::Uint8Array::from(&packed[..]).into())])
    }

    /// One level of a `packed` exploration after the user's edits: `labels` has those of every level, one after another.
    /// It gives the level, its clusters' traits, the points by typicality, and the edited exploration packed.
    pub fn review(
        &self,
        source: &Source,
        packed: &[u8],
        labels: &[usize],
        novel: &[usize],
        level: usize,
        names: JsValue,
    ) -> Js {
        let labels: Vec<Vec<usize>> = labels.chunks(self.0.size()).map(Into::into).collect();
        let original = postcard::from_bytes::<Exploration>(packed).map_err(damaged)?;
        let edited = original.edited(&labels, novel, (source.points(), &self.0, source.truth()))?;
        let (split, names) = (&edited.levels[level], names_of(names, source.points().dimension())?);
        object([
            ("split", to_js(split)?),
            ("outliers", to_js(&edited.outliers)?),
            ("traits", to_js(&edited.traits(level, &names))?),
            ("order", indices(&split.by_typicality(&self.0))),
            ("textColumn", to_js(&names.text_column())?),
            ("isAnonymous", names.anonymous.into()),
            ("packed", js_sys::Uint8Array::from(&postcard::to_allocvec(&edited).map_err(damaged)?[..]).into()),
        ])
    }

    /// The links of its map, from which another explorer is made.
    pub fn links(&self, source: &Source) -> Js {
        triplets(explore::links(&self.0, source.points()).into_iter())
    }

    /// One of the map's `stages`, from the `state` that the last one left.
    pub fn map(&self, seed: u32, state: &[f64], stage: usize, stages: usize) -> Js {
        let (map, mut places) = (Map::new(&self.0, seed), state.as_chunks().0.to_vec());
        map.advance(&mut places, stage * map.rounds() / stages..(stage + 1) * map.rounds() / stages);
        object([("state", floats(places.as_flattened())), ("places", floats(Map::framed(&places).as_flattened()))])
    }
}

fn names_of(names: JsValue, dimension: usize) -> Js<Names> {
    let names: Names = from_js(names)?;
    Ok(Names { anonymous: explore::are_anonymous(&names.columns, dimension), ..names })
}

/// A finished map with further points, each of which has the same number of `neighbours` among those before it.
#[wasm_bindgen(js_name = addToMap)]
pub fn add_to_map(places: &[f64], neighbours: &[usize], each: usize) -> Vec<f64> {
    let mut places = places.as_chunks().0.to_vec();
    Map::add(&mut places, &neighbours.chunks(each).collect::<Vec<_>>());
    places.into_flattened()
}

/// For each id that has points, their mean and then their leading directions.
#[wasm_bindgen]
pub fn portraits(source: &Source, ids: &[usize], directions: usize) -> Js<js_sys::Array> {
    let of = |points: &Vec<usize>| Ok(floats(&explore::portraits(source.points(), points, directions)?));
    members(ids).iter().map(|points| if points.is_empty() { Ok(JsValue::NULL) } else { of(points) }).collect()
}

/// The table of points if their places are given, and otherwise that of clusters.
#[wasm_bindgen(js_name = explorationCsv)]
pub fn exploration_csv(
    packed: &[u8],
    level: usize,
    names: JsValue,
    dimension: usize,
    places: Option<Vec<f64>>,
) -> Js<Vec<u8>> {
    let (exploration, names) =
        (postcard::from_bytes::<Exploration>(packed).map_err(damaged)?, names_of(names, dimension)?);
    let text = match places {
        Some(places) => exploration.points_csv(level, &names, places.as_chunks().0),
        None => exploration.clusters_csv(level, &names),
    };
    Ok(text.into_bytes())
}

/// For a method that builds no graph, the links by which its clusters are described, and its one level.
#[wasm_bindgen(js_name = standIn)]
pub fn stand_in(source: &Source, labels: &[usize], options: JsValue) -> Js {
    let (links, level) = explore::stand_in(source.points(), labels, &from_js(options)?)?;
    object([("links", triplets(links.into_iter())?), ("levels", to_js(&[level])?)])
}
