//! Fitting a model, and placing new points with it.

use super::job::Job;
use super::source::Source;
use crate::base::js::{Js, object, to_js};
use crate::{Fitted, Running};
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
}

/// Places a source's points with a saved model.
#[wasm_bindgen]
pub fn predict(model: &[u8], source: &Source, columns: Option<Vec<String>>) -> Js {
    let (fitted, points) = (Fitted::from_bytes(model)?, source.as_given());
    let aligned = columns.map(|columns| fitted.aligned((**points).clone(), &columns)).transpose()?;
    to_js(&fitted.predict_with(aligned.as_ref().unwrap_or(points), &Running::default())?)
}
