//! Data that a worker keeps between tasks.

use super::convert::{Js, floats, from_js, indices, object, to_js};
use crate::base::labels::check_truth;
use crate::display;
use crate::synthetic::Sample;
use crate::{Matrix, Model, Points, generate};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// Points, with their ground truth and model if they have them.
#[wasm_bindgen]
pub struct Source {
    points: Arc<Matrix>,
    labels: Vec<usize>,
    /// For points that were generated, the draw with its subspaces, and its model if it is the paper's.
    drawn: Option<(Sample, Option<Model>)>,
}

#[wasm_bindgen]
impl Source {
    /// A draw from the synthetic model.
    pub fn synthetic(model: JsValue) -> Js<Source> {
        let model = from_js(model)?;
        Ok(Self::drawn(generate(&model)?, Some(model)))
    }

    /// The posed plane and lines.
    pub fn room(sigma: f64, seed: u32) -> Js<Source> {
        Ok(Self::drawn(crate::synthetic::scenes::room(sigma, seed)?, None))
    }

    /// Values that lie point after point.
    pub fn given(values: Vec<f64>, dimension: usize, labels: Option<Vec<usize>>) -> Js<Source> {
        Self::of(Points::new(values, dimension)?.into(), labels)
    }

    /// The same in single precision.
    pub fn single(values: Vec<f32>, dimension: usize, labels: Option<Vec<usize>>) -> Js<Source> {
        Self::of(Matrix::single(values, dimension)?, labels)
    }

    fn of(points: Matrix, labels: Option<Vec<usize>>) -> Js<Source> {
        check_truth(labels.as_deref(), points.count())?;
        Ok(Self { points: Arc::new(points), labels: labels.unwrap_or_default(), drawn: None })
    }

    fn drawn(sample: Sample, model: Option<Model>) -> Self {
        Self { points: sample.points.clone().into(), labels: sample.labels.clone(), drawn: Some((sample, model)) }
    }

    fn warnings(&self) -> Js {
        to_js(&self.drawn.as_ref().map_or(&[][..], |drawn| &drawn.0.warnings))
    }

    /// The values, their dimension, the labels or null, and the warnings.
    pub fn contents(&self) -> Js {
        object([
            ("values", floats(self.points.as_points().values())),
            ("dimension", self.points.dimension().into()),
            ("labels", self.truth().map_or(JsValue::NULL, indices)),
            ("warnings", self.warnings()?),
        ])
    }

    /// Where to draw the points. They are grouped by the truth, or else by `found`.
    pub fn scene(&self, found: &[usize]) -> Js {
        let groups = self.truth().unwrap_or(found);
        let (layout, projection) = match &self.drawn {
            // Laid out without noise or affinity, the points keep their seats while those change.
            Some((sample, Some(model))) => (
                display::layout(&generate(&Model { sigma: 0.0, affinity: 0.0, ..model.clone() })?.points, groups)?,
                display::project_sample(sample)?,
            ),
            Some((sample, None)) => (display::layout(&sample.points, groups)?, display::project_sample(sample)?),
            None => {
                let points = self.points.as_points();
                (display::layout(&points, groups)?, display::project(&points, groups)?)
            }
        };
        object([
            ("groups", indices(groups)),
            ("labelled", self.truth().is_some().into()),
            ("synthetic", self.drawn.is_some().into()),
            ("dimension", self.points.dimension().into()),
            ("positions", floats(layout.positions.as_flattened())),
            ("discs", to_js(&layout.discs)?),
            ("projected", floats(projection.points.values())),
            ("ellipsoids", to_js(&projection.ellipsoids)?),
            ("warnings", self.warnings()?),
        ])
    }

    pub(super) fn points(&self) -> &Arc<Matrix> {
        &self.points
    }

    pub(super) fn truth(&self) -> Option<&[usize]> {
        Some(self.labels.as_slice()).filter(|labels| !labels.is_empty())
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
