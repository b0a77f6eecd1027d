//! Two containers of single cells that have a column for each cell: loom, and the HDF5 file of 10x Genomics.

use super::tree::Tree;
use crate::format::Frame;
use crate::tenx::genes;

pub(super) fn is_loom(tree: &Tree) -> bool {
    let is_attribute = |name: &str| {
        name.starts_with("col_attrs/") || name.starts_with("row_attrs/") || name == "attrs/LOOM_SPEC_VERSION"
    };
    tree.get("matrix").is_some() && tree.variables.iter().any(|variable| is_attribute(&variable.name))
}

pub(super) fn loom(tree: Tree) -> Frame<'static> {
    let fields = tree.fields("col_attrs");
    Frame {
        features: tree.words(&["Gene", "var_names", "Accession"].map(|name| format!("row_attrs/{name}"))),
        index: ["CellID", "obs_names"]
            .into_iter()
            .find(|&name| fields.iter().any(|field| field.name == name))
            .map(Into::into),
        matrices: tree.into_matrices(&["matrix", "layers/"]),
        by_columns: true,
        fields,
        ..Frame::default()
    }
}

/// The group of the matrix is called `matrix`, or by its genome before version 3 of Cell Ranger.
fn tenx_groups(tree: &Tree) -> Vec<String> {
    let group = |name: &str| name.strip_suffix("/barcodes").filter(|group| tree.get(group).is_some()).map(String::from);
    tree.variables.iter().filter_map(|variable| group(&variable.name)).collect()
}

pub(super) fn is_tenx(tree: &Tree) -> bool {
    !tenx_groups(tree).is_empty()
}

/// The tree has already turned the matrix, so that each row is a cell.
pub(super) fn tenx(tree: Tree) -> Frame<'static> {
    let groups = tenx_groups(&tree);
    Frame {
        features: tree.words(&["features/name", "gene_names"].map(|name| format!("{}/{name}", groups[0]))),
        fields: tree.fields(&groups[0]).into_iter().filter(|field| field.name == "barcodes").collect(),
        index: Some("barcodes".into()),
        used: tree
            .words(&[format!("{}/features/feature_type", groups[0])])
            .and_then(|kinds| genes(kinds.iter().map(String::as_str))),
        matrices: tree.into_matrices(&groups.iter().map(String::as_str).collect::<Vec<_>>()),
        ..Frame::default()
    }
}
