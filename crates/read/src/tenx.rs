//! The folder that 10x Genomics' Cell Ranger writes: a matrix of genes × cells, the cells' barcodes, and the genes.

use super::field::Field;
use super::format::{Bundle, Frame, Opened, own_name};
use super::sparse_text::read_market;
use super::table::decode;
use super::{File, Limits, Understood};
use crate::base::error::{Result, fail};

pub(super) const BUNDLE: Bundle = Bundle { name: "10x Genomics matrix", find, open };

/// Archives of several samples put a prefix before each name, and the three files share it.
fn find(files: &[File]) -> Option<Vec<usize>> {
    let matrix = files.iter().position(|file| own_name(file.name).ends_with(".mtx"))?;
    let stem = files[matrix].name.rsplit_once("matrix.mtx").map_or("", |parts| parts.0);
    let with = |words: &[&str]| {
        files
            .iter()
            .position(|file| file.name.starts_with(stem) && words.iter().any(|word| own_name(file.name).contains(word)))
    };
    let parts = [Some(matrix), Some(with(&["barcodes."])?), with(&["features.", "genes.", "peaks."])];
    Some(parts.into_iter().flatten().collect())
}

fn open(files: &[File], limits: Limits, understood: &mut Understood) -> Result<Opened<'static>> {
    let texts = files.iter().map(|file| decode(file.bytes, &mut understood.notes)).collect::<Result<Vec<_>>>()?;
    let matrix = read_market(&texts[0], limits)?;
    let barcodes: Vec<String> =
        texts[1].lines().map(|line| line.split('\t').next().unwrap_or_default().into()).collect();
    // A gene has its identifier and then its name.
    let features = texts
        .get(2)
        .map(|text| text.lines().map(|line| line.split('\t').take(2).last().unwrap_or_default().into()).collect());
    let used =
        texts.get(2).and_then(|text| genes(text.lines().map(|line| line.split('\t').nth(2).unwrap_or_default())));
    let Some(axis) = matrix.shape.iter().rposition(|&size| size == barcodes.len()) else {
        fail!(
            "label-count",
            "There are {} barcodes for a matrix of {}. Give the files of one sample.",
            barcodes.len(),
            matrix.description()
        );
    };
    let (fields, index) = (vec![Field::of_texts("barcode", barcodes)], Some("barcode".into()));
    Ok(Opened::Frame(Frame {
        matrices: vec![matrix],
        by_columns: axis == 1,
        features,
        fields,
        index,
        used,
        ..Frame::default()
    }))
}

/// The places of the genes, if other kinds of features stand beside them. Antibodies are counted on quite another scale.
pub(super) fn genes<'a>(kinds: impl Iterator<Item = &'a str>) -> Option<Vec<usize>> {
    let places: Vec<usize> = kinds.enumerate().filter(|kind| kind.1 == "Gene Expression").map(|kind| kind.0).collect();
    (!places.is_empty()).then_some(places)
}
