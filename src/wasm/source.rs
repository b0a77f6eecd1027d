//! Data that a worker keeps between tasks.

use crate::base::js::{Js, floats, from_js, indices, object, to_js};
use crate::base::labels::check_truth;
use crate::display;
use crate::synthetic::Sample;
use crate::{Damage, Matrix, Model, NO_LABEL, Points, generate};
use std::cell::OnceCell;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// Points, with their ground truth and model if they have them.
#[wasm_bindgen]
pub struct Source {
    /// They may have gaps.
    given: Arc<Matrix>,
    completed: OnceCell<Arc<Matrix>>,
    labels: Vec<usize>,
    /// For points that were generated, the draw with its subspaces, and its model if it is the paper's.
    drawn: Option<(Sample, Option<Model>)>,
}

#[wasm_bindgen]
impl Source {
    /// A draw from the synthetic model.
    pub fn synthetic(model: JsValue) -> Js<Source> {
        let model: Model = from_js(model)?;
        Ok(Self::drawn(generate(&model)?, Some(model)))
    }

    /// The same with damage. Its gaps are then `filled` as `--missing fill` would, or else kept.
    pub fn damaged(model: JsValue, damage: JsValue, filled: bool) -> Js<Source> {
        let (mut source, damage) = (Self::synthetic(model)?, from_js::<Damage>(damage)?);
        let seed = source.drawn.iter().flat_map(|drawn| &drawn.1).map(|model| model.seed).sum();
        let (mut points, labels) = damage.apply(source.given.as_points().into_owned(), source.labels, seed)?;
        if filled && damage.hidden > 0.0 {
            crate::base::low_rank::fill(&mut points);
        }
        (source.given, source.labels) = (points.into(), labels);
        Ok(source)
    }

    /// The posed plane and lines.
    pub fn room(sigma: f64, seed: u32) -> Js<Source> {
        Ok(Self::drawn(crate::synthetic::scenes::room(sigma, seed)?, None))
    }

    /// Values that lie point after point, with NaN for any that is missing.
    pub fn given(values: Vec<f64>, dimension: usize, labels: Option<Vec<usize>>) -> Js<Source> {
        Self::of(Matrix::with_gaps(values, dimension)?, labels)
    }

    /// The same in single precision.
    pub fn single(values: Vec<f32>, dimension: usize, labels: Option<Vec<usize>>) -> Js<Source> {
        Self::of(Matrix::single(values, dimension)?, labels)
    }

    fn of(points: Matrix, labels: Option<Vec<usize>>) -> Js<Source> {
        check_truth(labels.as_deref(), points.count())?;
        Ok(Self {
            given: Arc::new(points),
            completed: OnceCell::new(),
            labels: labels.unwrap_or_default(),
            drawn: None,
        })
    }

    fn drawn(sample: Sample, model: Option<Model>) -> Self {
        let (given, labels) = (sample.points.clone().into(), sample.labels.clone());
        Self { given, completed: OnceCell::new(), labels, drawn: Some((sample, model)) }
    }

    fn warnings(&self) -> Js {
        to_js(&self.drawn.as_ref().map_or(&[][..], |drawn| &drawn.0.warnings))
    }

    /// The values, their dimension, the labels or null, and the warnings.
    pub fn contents(&self) -> Js {
        object([
            ("values", floats(self.given.as_points().values())),
            ("dimension", self.given.dimension().into()),
            ("labels", self.truth().map_or(JsValue::NULL, indices)),
            ("warnings", self.warnings()?),
        ])
    }

    /// Where to draw the points. They are grouped by the truth if all of it is known, or else by `found`.
    pub fn scene(&self, found: &[usize]) -> Js {
        let truth = self.truth().filter(|truth| !truth.contains(&NO_LABEL));
        let groups = truth.unwrap_or(found);
        let inliers = self.drawn.as_ref().map_or(groups.len(), |drawn| drawn.0.points.count());
        let (layout, projection) = match &self.drawn {
            // Laid out without noise or affinity, the points keep their seats while those change.
            Some((sample, Some(model))) => {
                let plain = generate(&Model { sigma: 0.0, affinity: 0.0, ..model.clone() })?.points;
                let outliers = self.points().dense(&(plain.count()..groups.len()).collect::<Vec<_>>());
                let is_intact = *self.given.as_points() == sample.points;
                let projection = if is_intact {
                    display::project_sample(sample)
                } else {
                    display::project(&self.points().as_points(), groups)
                };
                (display::layout(&plain.followed_by(&outliers), groups)?, projection?)
            }
            Some((sample, None)) => (display::layout(&sample.points, groups)?, display::project_sample(sample)?),
            None => {
                let points = self.points().as_points();
                (display::layout(&points, groups)?, display::project(&points, groups)?)
            }
        };
        object([
            ("groups", indices(groups)),
            ("inliers", inliers.into()),
            ("labelled", truth.is_some().into()),
            ("synthetic", self.drawn.is_some().into()),
            ("dimension", self.given.dimension().into()),
            ("positions", floats(layout.positions.as_flattened())),
            ("discs", to_js(&layout.discs)?),
            ("projected", floats(projection.points.values())),
            ("ellipsoids", to_js(&projection.ellipsoids)?),
            ("warnings", self.warnings()?),
        ])
    }

    pub(super) fn as_given(&self) -> &Arc<Matrix> {
        &self.given
    }

    /// The points to draw and describe, which have no gaps.
    pub(super) fn points(&self) -> &Arc<Matrix> {
        let complete =
            || if self.given.has_gaps() { Arc::new(self.given.completed()) } else { Arc::clone(&self.given) };
        self.completed.get_or_init(complete)
    }

    pub(super) fn truth(&self) -> Option<&[usize]> {
        Some(self.labels.as_slice()).filter(|labels| !labels.is_empty())
    }
}

/// One method's colours, matched to the scene's groups, and its embedding in the plane.
#[wasm_bindgen]
pub fn paint(labels: &[usize], groups: &[usize], inliers: usize, embedding: Vec<f64>) -> Js {
    let colours = display::colours(labels, groups, inliers);
    let dimension = embedding.len() / labels.len();
    let flat = display::flatten_embedding(&Points::new(embedding, dimension)?, &colours);
    object([("colours", indices(&colours)), ("flat", floats(flat.as_flattened()))])
}
