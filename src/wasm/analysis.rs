//! An analysis, as the chapter Explore and the JavaScript API work on it.

use super::job::triplets;
use super::progress::HEARD;
use super::source::Source;
use crate::Fitted;
use crate::analysis::{self, Basis, Record, Table};
use crate::base::js::{Js, floats, from_js, indices, object, to_js};
use crate::explore::svg::Colouring;
use js_sys::Array;
use wasm_bindgen::prelude::*;

/// A result with its edits.
#[wasm_bindgen]
pub struct Analysis {
    analysis: analysis::Analysis,
    /// The last journal that it followed or gave.
    journal: String,
}

fn record(source: &Source, about: JsValue) -> Js<Record> {
    Ok(Record::new(source.as_given().clone(), source.truth().map(<[usize]>::to_vec), from_js(about)?)?)
}

#[wasm_bindgen]
impl Analysis {
    /// Describes a result, whose coefficients come as three arrays.
    #[wasm_bindgen(constructor)]
    pub fn new(
        source: &Source,
        about: JsValue,
        options: JsValue,
        result: JsValue,
        rows: &[usize],
        columns: &[usize],
        values: &[f64],
    ) -> Js<Analysis> {
        let links = rows.iter().zip(columns).zip(values).map(|((&i, &j), &value)| (i, j, value)).collect();
        let basis = Basis::new(record(source, about)?, from_js(options)?, from_js(result)?, links, &HEARD)?;
        Ok(Self { analysis: analysis::Analysis::of(basis), journal: String::new() })
    }

    /// Opens a saved result.
    pub fn open(saved: &[u8]) -> Js<Analysis> {
        let analysis = analysis::Analysis::open(analysis::Saved::read(saved)?, &HEARD)?;
        Ok(Self { journal: analysis.journal(), analysis })
    }

    /// The text of a saved result.
    pub fn saved(&self) -> Js<String> {
        Ok(self.analysis.saved()?.text())
    }

    /// Makes points known that the edits may add.
    pub fn offer(&mut self, source: Source, about: JsValue) -> Js<()> {
        self.analysis.offer(record(&source, about)?);
        Ok(())
    }

    /// Takes on some edits and a level, and may say what could not be used.
    pub fn follow(&mut self, journal: String, level: usize) -> Js<Option<String>> {
        self.analysis.asked_level = level;
        if journal == self.journal {
            return Ok(None);
        }
        let remark = self.analysis.follow(&journal, &HEARD)?;
        self.journal = self.analysis.journal();
        Ok(remark)
    }

    /// The edits and the level as they now stand, with a remark.
    pub fn stand(&mut self, remark: Option<String>) -> Js {
        self.journal = self.analysis.journal();
        object([
            ("edits", self.journal.as_str().into()),
            ("level", self.analysis.asked_level.into()),
            ("remark", remark.into()),
        ])
    }

    /// Does one of the core's actions.
    pub fn act(&mut self, action: JsValue) -> Js {
        let remark = self.analysis.act(from_js(action)?, &HEARD)?;
        self.stand(remark)
    }

    /// Places further points.
    pub fn add(&mut self, source: Source, about: JsValue, reading: &str, files: &str) -> Js {
        let remark = self.analysis.add(record(&source, about)?, reading, files, &HEARD)?;
        self.stand(Some(remark))
    }

    /// Gives the points the clusters of a saved model.
    #[wasm_bindgen(js_name = applyModel)]
    pub fn apply_model(&mut self, model: &[u8], name: &str) -> Js {
        let remark = self.analysis.apply_model(&Fitted::from_bytes(model)?, name, &HEARD)?;
        self.stand(Some(remark))
    }

    /// What is quick to tell after any edit.
    pub fn outline(&self) -> Js {
        let analysis = &self.analysis;
        object([
            ("key", analysis.key().into()),
            ("levels", to_js(&analysis.levels()?)?),
            ("answer", analysis.described()?.answer.into()),
            ("level", analysis.level().into()),
            ("names", to_js(&analysis.cluster_names())?),
            ("kinships", to_js(&analysis.kinships()?)?),
            ("changes", to_js(&analysis.changes())?),
        ])
    }

    /// The level in view, which no name changes. If points were added, it has the data with them.
    pub fn review(&self, directions: Option<usize>) -> Js {
        let analysis = &self.analysis;
        let described = analysis.described()?;
        let names = analysis.names();
        let graph = analysis.graph();
        let portraits = directions.map(|directions| analysis.portraits(directions)).transpose()?.unwrap_or_default();
        object([
            ("split", to_js(analysis.shown()?)?),
            ("outliers", to_js(&described.outliers)?),
            ("novel", to_js(&analysis.novel())?),
            ("traits", to_js(&described.traits(analysis.level(), &names))?),
            ("portraits", portraits.iter().map(|portrait| floats(portrait)).collect::<Array>().into()),
            ("order", indices(&analysis.shown()?.by_typicality(&graph))),
            ("edges", triplets(graph.edges())?),
            ("textColumn", to_js(&names.text_column())?),
            ("coded", to_js(&names.coded)?),
            ("isAnonymous", names.anonymous.into()),
            ("added", analysis.added().into()),
            ("joined", if analysis.added() > 0 { self.joined()? } else { JsValue::UNDEFINED }),
        ])
    }

    fn joined(&self) -> Js {
        let Record { points, truth, about } = self.analysis.data();
        object([
            ("values", floats(points.as_points().values())),
            ("labels", truth.as_deref().map_or(JsValue::NULL, indices)),
            ("about", to_js(about)?),
        ])
    }

    /// The labels, with −1 for a point that is set aside.
    pub fn labels(&self) -> Vec<i32> {
        self.analysis.labels().iter().map(|&id| id as i32).collect()
    }

    /// A summary of each cluster.
    pub fn clusters(&self) -> Js {
        to_js(&self.analysis.clusters()?)
    }

    /// One of the map's `stages`, from the `state` that the last one left.
    #[wasm_bindgen(js_name = layOut)]
    pub fn lay_out(&self, state: &[f64], stage: usize, stages: usize) -> Js {
        let mut state = state.as_chunks().0.to_vec();
        let places = self.analysis.lay_out(&mut state, stage, stages);
        object([("state", floats(state.as_flattened())), ("places", floats(places.as_flattened()))])
    }

    /// The settled map, with any added points.
    pub fn map(&self) -> Vec<f64> {
        self.analysis.map().into_flattened()
    }

    /// The bytes of a file. A JavaScript string would drop its byte-order mark.
    pub fn table(&self, table: JsValue) -> Js<Vec<u8>> {
        Ok(self.analysis.table(from_js::<Table>(table)?)?.into_bytes())
    }

    /// The SVG of the points at some places, coloured by their clusters unless another colouring is given.
    pub fn svg(&self, places: &[f64], colouring: JsValue) -> Js<String> {
        let mut drawing = self.analysis.drawing(places.as_chunks().0.to_vec())?;
        drawing.colouring = from_js::<Option<Colouring>>(colouring)?.unwrap_or(drawing.colouring);
        Ok(drawing.svg())
    }

    /// The bytes of its model.
    pub fn model(&self) -> Js<Vec<u8>> {
        Ok(self.analysis.model(&HEARD)?.to_bytes())
    }
}
