//! AnnData's .h5ad. Each row of `X` is a point. The table `obs` describes the points, and `var` the coordinates. The attribute
//! `_index` of each table names its column of names.

use super::tree::{Tree, named_codes};
use crate::field::Field;
use crate::format::Frame;

pub(super) fn is(tree: &Tree) -> bool {
    tree.text("obs", "_index").is_some() && tree.text("var", "_index").is_some()
}

pub(super) fn frame(tree: Tree) -> Frame {
    // Before version 0.8, the categories of all columns stood in one group.
    let with_categories = |field: Field| match tree.words(&[format!("obs/__categories/{}", field.name)]) {
        Some(categories) => Field::of_texts(&field.name, named_codes(&field.cells.texts(), &categories)),
        None => field,
    };
    Frame {
        features: tree.words(&[format!("var/{}", tree.text("var", "_index").unwrap_or_default())]),
        fields: tree.fields("obs").into_iter().map(with_categories).collect(),
        index: tree.text("obs", "_index"),
        matrices: tree.into_matrices(&["X", "layers/", "raw/X", "obsm/"]),
        ..Frame::default()
    }
}
