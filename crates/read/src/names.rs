//! What the name of a column or a variable says about it.

/// Splits a name into lower-case words, so that "Patient_ID", "patient id" and "patientId" give the same.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut was_lower) = (String::new(), false);
    for c in name.chars() {
        spaced.extend((was_lower && c.is_uppercase()).then_some(' '));
        spaced.extend(c.to_lowercase());
        was_lower = c.is_lowercase();
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(Into::into).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hint {
    /// It is called `label`.
    Label,
    /// A name such as `class` or `target`, which almost always means the ground truth.
    Class,
    /// A name such as `group` or `species`, which means the ground truth if the column has few different values.
    Group,
    Identifier,
    /// A name such as `code` or `patient`, which means an identifier if most of the values differ.
    Number,
    Time,
}

pub(super) fn hint(name: &str) -> Option<Hint> {
    let words = words(name);
    let all: Vec<&str> = words.iter().map(String::as_str).collect();
    // In "class_id" and "target_name", the meaning lies in the word before the suffix.
    let stem = match all[..] {
        [.., stem, "id" | "name" | "code" | "index" | "idx" | "no" | "num" | "number"] => stem,
        [.., last] => last,
        [] => return Some(Hint::Identifier),
    };
    Some(match (&all[..], stem) {
        (["label"], _) => Hint::Label,
        (
            _,
            "label" | "labels" | "class" | "classes" | "target" | "targets" | "gnd" | "gt" | "truth" | "groundtruth",
        )
        | (_, "classlabel" | "klasse" | "classe" | "clase")
        | (["y", "true"] | [.., "cell", "type"], _) => Hint::Class,
        ([.., "age" | "income" | "size", "group"], _) => return None,
        (_, "category" | "cluster" | "species" | "diagnosis" | "outcome" | "group" | "type" | "celltype" | "digit")
        | (_, "variety" | "cultivar" | "leiden" | "louvain")
        | (["y"], _) => Hint::Group,
        ([.., "id" | "uid" | "uuid" | "idx" | "barcode" | "accession"] | ["id", ..] | ["unnamed", _], _)
        | (["index" | "name" | "row" | "point" | "rownames" | "rowid" | "userid" | "patientid" | "sampleid"], _)
        | (["level", "0"], _) => Hint::Identifier,
        ([.., "no" | "nr" | "num" | "number" | "code" | "key" | "index"], _)
        | (["patient" | "subject" | "sample" | "case" | "record" | "participant" | "mrn"], _) => Hint::Number,
        ([.., "timestamp" | "datetime" | "date" | "stamp"] | ["time" | "epoch" | "ts", ..], _) => Hint::Time,
        _ => return (name == "...1").then_some(Hint::Identifier),
    })
}
