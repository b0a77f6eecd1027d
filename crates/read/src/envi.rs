//! ENVI's spectral images: a header of `key = value` lines, and a file of raw values. A second pair may hold a map of classes.

use super::elements::{Element, Kind, cut_short};
use super::field::Field;
use super::format::{Bundle, Frame, Opened};
use super::variable::{Content, Variable, size_of, stored};
use super::{File, Limits, Understood};
use crate::base::error::{Result, fail};
use std::collections::BTreeMap;

pub(super) const BUNDLE: Bundle = Bundle { name: "ENVI", find, open };

/// Each header, followed by the file that has its name with another ending or with none.
fn find(files: &[File]) -> Option<Vec<usize>> {
    let is_header = |file: &File| file.bytes.starts_with(b"ENVI\n") || file.bytes.starts_with(b"ENVI\r");
    let stem = |name: &str| name.rsplit_once('.').map_or(name, |parts| parts.0).to_string();
    let pair = |header: usize| {
        let own = stem(files[header].name);
        let is_its = |&k: &usize| k != header && (files[k].name == own || stem(files[k].name) == own);
        Some([header, (0..files.len()).filter(is_its).max_by_key(|&k| files[k].bytes.len())?])
    };
    let places: Vec<usize> = (0..files.len()).filter(|&k| is_header(&files[k])).filter_map(pair).flatten().collect();
    (!places.is_empty()).then_some(places)
}

/// The values of each key. A list stands in braces, and may span lines.
struct Header(BTreeMap<String, Vec<String>>);

impl Header {
    fn new(text: &str) -> Self {
        let (mut entries, mut rest) = (BTreeMap::new(), text);
        while let Some((key, after)) = rest.split_once('=') {
            let after = after.trim_start_matches([' ', '\t']);
            let (value, later) = after
                .strip_prefix('{')
                .map_or_else(|| after.split_once('\n'), |list| list.split_once('}'))
                .unwrap_or((after, ""));
            entries.insert(
                key.rsplit('\n').next().unwrap_or_default().trim().to_lowercase(),
                value.split(',').map(|item| item.trim().into()).collect(),
            );
            rest = later;
        }
        Self(entries)
    }

    fn number(&self, key: &str, place: usize) -> Option<f64> {
        self.0.get(key)?.get(place)?.parse().ok()
    }

    fn says(&self, key: &str, word: &str) -> bool {
        self.0.get(key).is_some_and(|values| values[0].to_lowercase().contains(word))
    }
}

fn open(files: &[File], limits: Limits, understood: &mut Understood) -> Result<Opened<'static>> {
    let mut variables = Vec::new();
    for [header, raw] in files.as_chunks().0 {
        let header = Header::new(&String::from_utf8_lossy(header.bytes));
        let (mut variable, bands) = read(&header, raw.bytes, limits, understood)?;
        let names = header.0.get("wavelength").or(header.0.get("band names"));
        let features: Option<Vec<String>> =
            names.and_then(|names| bands.iter().map(|&band| names.get(band).cloned()).collect());
        if header.says("file type", "library") {
            // Each line of a library is a spectrum.
            variable.shape.truncate(2);
            let fields =
                header.0.get("spectra names").map(|names| Field::of_texts("name", names.clone())).into_iter().collect();
            return Ok(Opened::Frame(Frame {
                matrices: vec![variable],
                features: names.cloned(),
                fields,
                ..Frame::default()
            }));
        }
        let is_map = variable.shape[2] == 1 && files.len() > 2;
        variable.shape.truncate(if is_map { 2 } else { 3 });
        variables
            .push(Variable { name: if is_map { raw.name.into() } else { format!("cube {}", raw.name) }, ..variable });
        variables.extend(features.filter(|_| !is_map).map(|names| Variable::words("feature_names".into(), names)));
    }
    Ok(Opened::Variables(variables, false))
}

/// The values as lines × samples × bands, and the bands that are kept.
fn read(
    header: &Header,
    bytes: &[u8],
    limits: Limits,
    understood: &mut Understood,
) -> Result<(Variable<'static>, Vec<usize>)> {
    let whole = |key: &str| header.number(key, 0).map_or(0, |value| value as usize);
    let ([lines, samples, bands], code) = (["lines", "samples", "bands"].map(whole), whole("data type"));
    let (kind, size) = match code {
        1 => (Kind::Unsigned, 1),
        2 | 3 => (Kind::Signed, 2 * (code - 1)),
        4 | 5 => (Kind::Float, 4 * (code - 3)),
        12 | 13 => (Kind::Unsigned, 2 * (code - 11)),
        14 => (Kind::Signed, 8),
        15 => (Kind::Unsigned, 8),
        _ => fail!(
            "bad-file",
            "This ENVI image has the data type {code}, which is not one of real numbers. Save it as floating point."
        ),
    };
    let count = size_of(&[lines, samples, bands]);
    let bytes = bytes
        .get(whole("header offset")..)
        .filter(|rest| count > 0.0 && rest.len() as f64 >= count * size as f64)
        .ok_or_else(cut_short)?;
    limits.check_values(count)?;
    let steps = match () {
        () if header.says("interleave", "bip") => [samples * bands, bands, 1],
        () if header.says("interleave", "bil") => [samples * bands, 1, samples],
        () => [samples, 1, lines * samples],
    };
    let kept: Vec<usize> = (0..bands).filter(|&band| header.number("bbl", band) != Some(0.0)).collect();
    understood.notes.extend(
        (kept.len() < bands)
            .then(|| format!("{} band(s) that the header marks as bad were left out.", bands - kept.len())),
    );
    let element = Element { kind, size, big_endian: whole("byte order") == 1 };
    let (ignored, divisor) =
        (header.number("data ignore value", 0), header.number("reflectance scale factor", 0).unwrap_or(1.0));
    let scales: Vec<_> = kept
        .iter()
        .map(|&band| {
            (
                band,
                header.number("data gain values", band).unwrap_or(1.0),
                header.number("data offset values", band).unwrap_or(0.0),
            )
        })
        .collect();
    let value = |pixel: usize, &(band, gain, offset): &(usize, f64, f64)| {
        let at = size * (pixel / samples * steps[0] + pixel % samples * steps[1] + band * steps[2]);
        let raw = element
            .decode(&bytes[at..at + size])
            .next()
            .filter(|&raw| ignored.is_none_or(|ignored| ignored as f32 != raw as f32));
        raw.map_or(f64::NAN, |raw| (raw * gain + offset) / divisor)
    };
    let content = Content::held(stored(
        count,
        (0..lines * samples).flat_map(|pixel| scales.iter().map(move |scale| value(pixel, scale))),
    ));
    Ok((
        Variable { name: "spectra".into(), shape: vec![lines, samples, kept.len()], column_major: false, content },
        kept,
    ))
}
