//! Values to and from JavaScript. Large arrays cross as typed arrays.

use crate::Error;
use js_sys::{Object, Reflect, Uint32Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

/// A value for JavaScript, or an exception.
pub type Js<T = JsValue> = Result<T, JsValue>;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let exception = js_sys::Error::new(&error.message);
        Reflect::set(&exception, &"code".into(), &error.code.into()).map_or_else(|cause| cause, |_| exception.into())
    }
}

pub fn to_js(value: &impl Serialize) -> Js {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Js<T> {
    serde_wasm_bindgen::from_value(value)
        .map_err(|error| Error::new("bad-option", error.to_string().trim_start_matches("Error: ")).into())
}

pub fn object(fields: impl IntoIterator<Item = (&'static str, JsValue)>) -> Js {
    let object = Object::new();
    for (name, value) in fields {
        Reflect::set(&object, &name.into(), &value)?;
    }
    Ok(object.into())
}

pub fn floats(values: &[f64]) -> JsValue {
    js_sys::Float64Array::from(values).into()
}

pub fn indices(values: &[usize]) -> JsValue {
    Uint32Array::from(values.iter().map(|&value| value as u32).collect::<Vec<_>>().as_slice()).into()
}
