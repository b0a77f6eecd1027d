//! Data that a worker keeps between tasks.

use super::convert::{Js, floats, from_js, indices, object, to_js};
use crate::base::labels::check_truth;
use crate::display;
use crate::synthetic::Sample;
use crate::{Model, Points, generate};
use wasm_bindgen::prelude::*;

/// Points, with their ground truth and model if they have them.
#[wasm_bindgen]
pub struct Source {
    sample: Sample,
    model: Option<Model>,
}

#[wasm_bindgen]
impl Source {
    /// A draw from the synthetic model.
    pub fn synthetic(model: JsValue) -> Js<Source> {
        let model = from_js(model)?;
        Ok(Self { sample: generate(&model)?, model: Some(model) })
    }

    /// The posed plane and lines.
    pub fn room(sigma: f64, seed: u32) -> Js<Source> {
        Ok(Self { sample: crate::synthetic::scenes::room(sigma, seed)?, model: None })
    }

    /// Values that lie point after point.
    pub fn given(values: Vec<f64>, dimension: usize, labels: Option<Vec<usize>>) -> Js<Source> {
        let points = Points::new(values, dimension)?;
        check_truth(labels.as_deref(), points.count())?;
        let sample = Sample { points, labels: labels.unwrap_or_default(), bases: Vec::new(), warnings: Vec::new() };
        Ok(Self { sample, model: None })
    }

    /// The values, their dimension, the labels or null, and the warnings.
    pub fn contents(&self) -> Js {
        object([
            ("values", floats(self.sample.points.values())),
            ("dimension", self.sample.points.dimension().into()),
            ("labels", self.truth().map_or(JsValue::NULL, indices)),
            ("warnings", to_js(&self.sample.warnings)?),
        ])
    }

    /// Where to draw the points. They are grouped by the truth, or else by `found`.
    pub fn scene(&self, found: &[usize]) -> Js {
        let groups = self.truth().unwrap_or(found);
        let (layout, projection) = match &self.model {
            // Laid out without noise or affinity, the points keep their seats while those change.
            Some(model) => (
                display::layout(&generate(&Model { sigma: 0.0, affinity: 0.0, ..model.clone() })?.points, groups)?,
                display::project_sample(&self.sample)?,
            ),
            None if !self.sample.bases.is_empty() => {
                (display::layout(&self.sample.points, groups)?, display::project_sample(&self.sample)?)
            }
            None => (display::layout(&self.sample.points, groups)?, display::project(&self.sample.points, groups)?),
        };
        object([
            ("groups", indices(groups)),
            ("labelled", self.truth().is_some().into()),
            ("synthetic", (!self.sample.bases.is_empty()).into()),
            ("dimension", self.sample.points.dimension().into()),
            ("positions", floats(layout.positions.as_flattened())),
            ("discs", to_js(&layout.discs)?),
            ("projected", floats(projection.points.values())),
            ("ellipsoids", to_js(&projection.ellipsoids)?),
            ("warnings", to_js(&self.sample.warnings)?),
        ])
    }

    pub(super) fn labelled(&self) -> (&Points, &[usize]) {
        (&self.sample.points, &self.sample.labels)
    }

    pub(super) fn truth(&self) -> Option<&[usize]> {
        Some(self.sample.labels.as_slice()).filter(|labels| !labels.is_empty())
    }
}

/// One method's colours, matched to the scene's groups, and its embedding in the plane.
#[wasm_bindgen]
pub fn paint(labels: &[usize], groups: &[usize], embedding: Vec<f64>) -> Js {
    let colours = display::colours(labels, groups);
    let dimension = embedding.len() / labels.len();
    let flat = display::flatten_embedding(&Points::new(embedding, dimension)?, &colours);
    object([("colours", indices(&colours)), ("flat", floats(flat.as_flattened()))])
}
