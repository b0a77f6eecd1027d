//! Fitting a model, and placing new points with it.

use super::job::Job;
use super::source::Source;
use crate::analysis::About;
use crate::base::js::{Js, from_js, object, to_js};
use crate::{Fitted, Running};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Job {
    /// The result, and the bytes of its model. `source` is the job's own.
    pub fn fit(&self, source: &Source, about: JsValue) -> Js {
        let result = self.job.finish(Vec::new(), source.truth())?;
        let fitted = from_js::<About>(about)?.described(self.job.fitted(
            source.as_given(),
            &result.labels,
            &Running::default(),
        )?)?;
        object([("result", to_js(&result)?), ("model", js_sys::Uint8Array::from(&fitted.to_bytes()[..]).into())])
    }
}

/// Places a source's points with a saved model.
#[wasm_bindgen]
pub fn predict(model: &[u8], source: &Source, about: JsValue) -> Js {
    let fitted = Fitted::from_bytes(model)?;
    let points = from_js::<About>(about)?.for_model(&fitted, (**source.as_given()).clone())?;
    to_js(&fitted.predict_with(&points, &Running::default())?)
}
