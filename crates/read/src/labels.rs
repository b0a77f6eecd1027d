//! Labels that are spelled in more than one way, are partly unknown, or do not look like classes.

use super::{Dataset, Understood, listed};
use crate::base::column::are_classes;
use crate::base::error::Result;
use crate::base::labels::members;
use std::collections::BTreeMap;
use unicode_normalization::UnicodeNormalization;

/// Merges classes whose names differ only in case, spacing or Unicode form. It warns of names that still look alike,
/// such as two that differ only by a final full stop.
pub(super) fn tidy(dataset: &mut Dataset, understood: &mut Understood) -> Result<()> {
    let (Some(labels), Some(names)) = (&dataset.labels, &dataset.class_names) else { return Ok(()) };
    let key = |name: &str| {
        let plain = name.nfkc().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ");
        // In a set of letters, "a" and "A" are two classes.
        if plain.chars().count() > 1 { plain.to_lowercase() } else { plain }
    };
    let (mut first, mut loose) = (BTreeMap::new(), BTreeMap::new());
    let joined: Vec<&String> = names.iter().map(|name| *first.entry(key(name)).or_insert(name)).collect();
    let merged =
        listed(names.iter().zip(&joined).filter(|pair| pair.0 != *pair.1).flat_map(|pair| [pair.1.as_str(), pair.0]));
    if !merged.is_empty() {
        understood.notes.push(format!("Labels that differ only in case or form were joined: {merged}."));
    }
    for (key, name) in &first {
        let stem = key.trim_end_matches(['.', ',', ';', '。']).to_lowercase();
        loose.entry(stem).or_insert_with(Vec::new).push(name.as_str());
    }
    let alike = listed(loose.into_values().filter(|names| names.len() > 1).flatten());
    if !alike.is_empty() {
        understood.warn("similar-labels", format!("These labels look alike, and were kept as different classes: {alike}. If they are one, spell them alike."));
    }
    let sizes: Vec<usize> = members(labels).iter().map(Vec::len).collect();
    let known: usize = sizes.iter().sum();
    if known < labels.len() {
        let unknown = labels.len() - known;
        understood.notes.push(format!(
            "{unknown} point(s) have no label. They are clustered, and the scores use the other {known}."
        ));
    }
    if sizes.len() > super::field::FEW && !are_classes(sizes.into_iter()) {
        let message = format!(
            "The {known} labels have {} different values, so they look like names and not like classes. If they are, give them as the names.",
            names.len()
        );
        understood.warn("suspect-labels", message);
    }
    let labels: Vec<String> =
        labels.iter().map(|&label| joined.get(label).map_or_else(String::new, |&name| name.clone())).collect();
    dataset.set_labels(&labels)
}
