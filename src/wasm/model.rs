//! Fitting a model, and placing new points with it.

use super::job::Job;
use super::source::Source;
use crate::base::js::{Js, floats, from_js, indices, object, to_js};
use crate::{Fitted, Matrix, Points, Running};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Job {
    /// The result, and the bytes of its model. `source` is the job's own.
    pub fn fit(&self, source: &Source, columns: Option<Vec<String>>) -> Js {
        let result = self.job.finish(Vec::new(), source.truth())?;
        let mut fitted = self.job.fitted(source.points(), &result.labels, &Running::default())?;
        if let Some(columns) = columns {
            fitted = fitted.with_columns(columns)?;
        }
        object([("result", to_js(&result)?), ("model", js_sys::Uint8Array::from(&fitted.to_bytes()[..]).into())])
    }

    /// The model of any labels, and the points that it learned from. They are the source's, followed by those that were `added`.
    /// `about` is the result's verdict, the names of the columns, and those of the clusters.
    pub fn teach(&self, source: &Source, added: Vec<f64>, labels: &[usize], about: JsValue) -> Js {
        let (verdict, columns, names): (_, Option<Vec<String>>, _) = from_js(about)?;
        let own = source.points();
        let all: Option<Matrix> = match added.is_empty() {
            true => None,
            false => Some(own.as_points().into_owned().followed_by(&Points::new(added, own.dimension())?).into()),
        };
        let (mut fitted, exemplars) =
            self.job.taught(all.as_ref().unwrap_or(own), labels, verdict, &Running::default())?;
        if let Some(columns) = columns {
            fitted = fitted.with_columns(columns)?;
        }
        let model = js_sys::Uint8Array::from(&fitted.with_cluster_names(names).to_bytes()[..]);
        object([("model", model.into()), ("exemplars", indices(&exemplars))])
    }
}

/// As [`predict`], with the points' values in the model's order of columns, and so many of each one's nearest exemplars.
#[wasm_bindgen]
pub fn place(model: &[u8], source: &Source, columns: Option<Vec<String>>, each: usize) -> Js {
    let (fitted, given) = (Fitted::from_bytes(model)?, (**source.as_given()).clone());
    let points = if let Some(columns) = columns { fitted.aligned(given, &columns)? } else { given };
    let prediction = fitted.predict_with(&points, &Running::default())?;
    let some = |near: Vec<usize>| near.into_iter().cycle().chain(std::iter::repeat(0)).take(each);
    let nearest: Vec<usize> = fitted.nearest(&points).into_iter().flat_map(some).collect();
    object([
        ("prediction", to_js(&prediction)?),
        ("nearest", indices(&nearest)),
        ("values", floats(points.as_points().values())),
    ])
}

/// Places a source's points with a saved model.
#[wasm_bindgen]
pub fn predict(model: &[u8], source: &Source, columns: Option<Vec<String>>) -> Js {
    let (fitted, points) = (Fitted::from_bytes(model)?, source.as_given());
    let aligned = columns.map(|columns| fitted.aligned((**points).clone(), &columns)).transpose()?;
    to_js(&fitted.predict_with(aligned.as_ref().unwrap_or(points), &Running::default())?)
}
