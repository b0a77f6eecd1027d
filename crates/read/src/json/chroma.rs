//! What the vector store Chroma gives: lists of `ids`, `embeddings`, `documents` and `metadatas`, with an entry for each point.

use super::records;
use crate::Limits;
use crate::base::error::{Result, fail};
use crate::columnar::Column;
use crate::field::Field;
use crate::format::Frame;
use serde_json::{Map, Value};

pub(super) fn frame(object: &Map<String, Value>, limits: Limits) -> Result<Frame<'static>> {
    // The answer to a query has one more level, with a list for each query.
    let is_query = object["ids"].get(0).is_some_and(Value::is_array);
    let list = |value: &Value| -> Vec<Value> {
        let items = value.as_array().into_iter().flatten();
        if is_query { items.filter_map(Value::as_array).flatten().cloned().collect() } else { items.cloned().collect() }
    };
    let vectors = list(&object["embeddings"]);
    if vectors.is_empty() {
        fail!("empty-input", "This export has no embeddings. Export it again with \"embeddings\" in its include.");
    }
    if list(&object["ids"]).len() != vectors.len() {
        fail!("label-count", "This export has not as many ids as embeddings. Export it again.");
    }
    let mut fields = Vec::new();
    for (key, value) in object.iter().filter(|member| !["embeddings", "included"].contains(&member.0.as_str())) {
        for Column { name, cells, ends, .. } in records::columns(list(value).iter(), limits)? {
            let texts = cells.filter(|_| ends.is_none()).map(|cells| cells.texts()).unwrap_or_default();
            let is_used = texts.iter().any(|text| !text.is_empty());
            fields.extend(is_used.then(|| Field::of_texts(if name.is_empty() { key } else { &name }, texts)));
        }
    }
    Ok(Frame {
        matrices: vec![records::matrix("embeddings", &vectors)],
        fields,
        index: Some("ids".into()),
        ..Frame::default()
    })
}
