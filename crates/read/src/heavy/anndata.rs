//! AnnData's .h5ad. Each row of `X` is a point. The table `obs` describes the points, and `var` the coordinates.

use super::tree::{Tree, named_codes};
use crate::field::Field;
use crate::format::Frame;
use crate::variable::Variable;
use std::collections::BTreeSet;

pub(super) fn is(tree: &Tree) -> bool {
    index_of(tree, "obs").is_some() && index_of(tree, "var").is_some()
}

/// The column that names a table's rows.
fn index_of(tree: &Tree, table: &str) -> Option<String> {
    let by_place = || tree.words(&[format!("{table}/columns")])?.get(tree.number(table, "df:index")? as usize).cloned();
    tree.text(table, "_index").or_else(by_place)
}

/// Newer files number the members of a table or a dictionary, and list their names.
fn name_members(tree: &mut Tree) {
    let own_name = |variable: &Variable| {
        let (group, member) = variable.name.rsplit_once('/')?;
        let (list, place) = member
            .strip_prefix("column_")
            .map(|place| ("columns", place))
            .or(member.strip_prefix("item_").map(|place| ("keys", place)))?;
        Some(format!("{group}/{}", tree.words(&[format!("{group}/{list}")])?.get(place.parse::<usize>().ok()?)?))
    };
    let names: Vec<Option<String>> = tree.variables.iter().map(own_name).collect();
    for (variable, name) in tree.variables.iter_mut().zip(names) {
        variable.name = name.unwrap_or(std::mem::take(&mut variable.name));
    }
}

/// The tables in `obsm`, as matrices.
fn tables(tree: &Tree) -> Vec<Variable<'static>> {
    let groups = tree
        .variables
        .iter()
        .filter_map(|own| Some(own.name.rsplit_once('/')?.0))
        .filter(|group| group.starts_with("obsm/"));
    let matrix = |group: &str| {
        let column = |name: &String| tree.get(&format!("{group}/{name}"))?.doubles().ok();
        let columns: Vec<_> = tree.texts(group, "column-order")?.iter().filter_map(column).collect();
        let count = columns.iter().map(|column| column.len()).min()?;
        Some(Variable::matrix(
            group,
            [count, columns.len()],
            (0..count).flat_map(|i| columns.iter().map(move |column| column[i])),
        ))
    };
    groups.collect::<BTreeSet<_>>().into_iter().filter_map(matrix).collect()
}

pub(super) fn frame(mut tree: Tree) -> Frame<'static> {
    name_members(&mut tree);
    tree.variables.extend(tables(&tree));
    // Before version 0.8, the categories of all columns stood in one group.
    let with_categories = |field: Field| match tree.words(&[format!("obs/__categories/{}", field.name)]) {
        Some(categories) => Field::of_texts(&field.name, named_codes(&field.cells.texts(), &categories)),
        None => field,
    };
    let is_list_of_names = |field: &Field| field.name == "columns" && tree.text("obs", "_index").is_none();
    Frame {
        features: tree.words(&[format!("var/{}", index_of(&tree, "var").unwrap_or_default())]),
        fields: tree.fields("obs").into_iter().filter(|field| !is_list_of_names(field)).map(with_categories).collect(),
        index: index_of(&tree, "obs"),
        matrices: tree.into_matrices(&["X", "layers/", "raw/X", "obsm/"]),
        ..Frame::default()
    }
}
