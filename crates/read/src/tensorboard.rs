//! The pair of files of TensorBoard's projector. Its vectors have no header. Its metadata has one only if it has several
//! columns. Cells are separated by tabs, and a quote is a character like any other.

use super::cell::number as number_of;
use super::elements::{Element, Kind, cut_short};
use super::field::{Field, repeat};
use super::format::{Bundle, Frame, Opened, own_name};
use super::table::decode;
use super::variable::Variable;
use super::{File, Limits, Understood, names::Hint};
use crate::base::error::{Result, fail};

pub(super) const BUNDLE: Bundle = Bundle { name: "TensorBoard's projector files", find, open };

fn find(files: &[File]) -> Option<Vec<usize>> {
    let with = |test: fn(&str, &[u8]) -> bool| files.iter().position(|file| test(&own_name(file.name), file.bytes));
    let vectors = with(|name, bytes| {
        let first = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let is_plain = || String::from_utf8_lossy(first).trim_end().split('\t').all(|cell| cell.parse::<f64>().is_ok());
        (name.contains("vec") || name.contains("tensor"))
            && (name.ends_with(".bytes") || name.ends_with(".tsv") && is_plain())
    });
    Some(vec![vectors?, with(|name, _| name.contains("meta") && name.ends_with(".tsv"))?])
}

fn open<'a>(files: &[File<'a>], limits: Limits, understood: &mut Understood) -> Result<Opened<'a>> {
    let metadata = decode(files[1].bytes, &mut understood.notes)?;
    let mut rows: Vec<Vec<&str>> = metadata.lines().map(|line| line.split('\t').collect()).collect();
    let header = if rows.first().is_some_and(|row| row.len() > 1) { rows.remove(0) } else { vec![files[1].name] };
    let matrix = if own_name(files[0].name).ends_with(".bytes") {
        let dimension = Some(files[0].bytes.len() / 4 / rows.len().max(1))
            .filter(|dimension| 4 * dimension * rows.len() == files[0].bytes.len());
        let single = Element { kind: Kind::Float, size: 4, big_endian: false };
        Variable::of_bytes(
            "vectors",
            vec![rows.len(), dimension.ok_or_else(cut_short)?],
            single,
            files[0].bytes,
            limits,
        )?
    } else {
        vectors(&decode(files[0].bytes, &mut understood.notes)?, limits)?
    };
    // Some programs give a single column a header all the same.
    rows.drain(..usize::from(header.len() == 1 && rows.len() == matrix.shape[0] + 1));
    if rows.len() != matrix.shape[0] {
        fail!(
            "label-count",
            "{} has {} rows for {} vectors. Give one for each.",
            files[1].name,
            rows.len(),
            matrix.shape[0]
        );
    }
    let field = |(k, name): (usize, &&str)| {
        let texts: Vec<String> = rows.iter().map(|row| row.get(k).copied().unwrap_or_default().into()).collect();
        let hint = (header.len() == 1).then(|| if repeat(&texts) { Hint::Class } else { Hint::Identifier });
        let field = Field::of_texts(name, texts);
        Field { hint: hint.or(field.hint), ..field }
    };
    let fields = header.iter().enumerate().map(field).collect();
    Ok(Opened::Frame(Frame { matrices: vec![matrix], fields, is_table: true, ..Frame::default() }))
}

fn vectors(text: &str, limits: Limits) -> Result<Variable<'static>> {
    let (mut values, mut shape) = (Vec::new(), [0, 0]);
    for (at, line) in text.lines().enumerate().filter(|line| !line.1.trim().is_empty()) {
        values.extend(line.trim_end().split('\t').map_while(number_of));
        shape = [shape[0] + 1, if shape[0] == 0 { values.len() } else { shape[1] }];
        if values.len() != shape[0] * shape[1] {
            fail!("ragged-input", "Row {} of the vectors does not have {} numbers. Correct it.", at + 1, shape[1]);
        }
        limits.check_values(values.len() as f64)?;
    }
    Ok(Variable::matrix("vectors", shape, values.into_iter()))
}
