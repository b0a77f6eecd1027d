//! Matrix Market and LIBSVM, which list only the values that are not zero.

use super::format::{Format, Frame, Input, Opened};
use super::sparse::{self, Entry};
use super::variable::Variable;
use super::{Limits, Understood, quoted};
use crate::base::error::{Error, Result, fail};

pub(super) const MARKET: Format =
    Format { name: "Matrix Market", is: |input| is_market(input.head()), open: open_market };
pub(super) const LIBSVM: Format = Format {
    name: "LIBSVM",
    is: |input| is_libsvm(input.head()),
    open: |input, _| Ok(Opened::Variables(read_libsvm(input.text, input.reading.limits)?, false)),
};

fn open_market(input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    // 10x Genomics has a column for each cell. Its later versions sign their files.
    let by_columns = input.head().lines().take(3).any(|line| line.starts_with("%metadata_json"));
    if !by_columns && input.reading.points.is_none() && super::format::own_name(input.name).ends_with("matrix.mtx") {
        let message = "Each row was read as a point. If this matrix is from 10x Genomics, its rows are genes: give its barcodes and features with it, or say that the points are the columns.";
        understood.warn("unsure-axis", message.into());
    }
    Ok(Opened::Frame(Frame {
        matrices: vec![read_market(input.text, input.reading.limits)?],
        by_columns,
        ..Frame::default()
    }))
}

fn number(word: &str, line: usize) -> Result<f64> {
    let message = || format!("Line {} holds {}, which is no number. Correct it.", line + 1, quoted(word));
    word.parse().map_err(|_| Error::new("bad-file", message()))
}

fn is_market(text: &str) -> bool {
    text.trim_start().trim_start_matches('%').get(..12).is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read_market(text: &str, limits: Limits) -> Result<Variable<'static>> {
    let banner = text.trim_start().lines().next().unwrap_or_default().to_lowercase();
    if banner.contains("complex") {
        fail!("bad-file", "This Matrix Market file is complex. Save its real and imaginary parts side by side.");
    }
    let (is_listed, is_pattern) = (banner.contains("coordinate"), banner.contains("pattern"));
    let mirror = if banner.contains("skew") { Some(-1.0) } else { banner.contains("symmetric").then_some(1.0) };
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim_start().starts_with('%'));
    let numbers = lines.flat_map(|(at, line)| line.split_whitespace().map(move |word| number(word, at)));
    let mut body = numbers.collect::<Result<Vec<f64>>>()?;
    let sizes: Vec<f64> = body.drain(..body.len().min(2 + usize::from(is_listed))).collect();
    let each = 3 - usize::from(is_pattern);
    let (shape, expected) = match (&sizes[..], mirror) {
        (&[height, width, count], _) => ([height, width], count * each as f64),
        (&[height, width], None) if !is_listed => ([height, width], height * width),
        (&[height, width], Some(sign)) if !is_listed && height == width => {
            ([height, width], height * (height + sign) / 2.0)
        }
        _ => ([0.0; 2], -1.0),
    };
    if body.len() as f64 != expected {
        fail!("bad-file", "This Matrix Market file does not hold as many entries as it claims. Save it again.");
    }
    let shape = shape.map(|size| size as usize);
    let entries = move || {
        let mut entries: Vec<Entry> = if is_listed {
            body.chunks_exact(each)
                .map(|entry| [entry[0] - 1.0, entry[1] - 1.0, *entry.get(2).unwrap_or(&1.0)])
                .collect()
        } else {
            let top = |column: usize| mirror.map_or(0, |sign| column + usize::from(sign < 0.0));
            let places = (0..shape[1]).flat_map(|column| (top(column)..shape[0]).map(move |row| (row, column)));
            places.zip(&body).map(|((row, column), &value)| [row as f64, column as f64, value]).collect()
        };
        let mirrored = |&[row, column, value]: &Entry| Some([column, row, mirror? * value]).filter(|_| row != column);
        entries.extend(entries.iter().filter_map(mirrored).collect::<Vec<_>>());
        Ok(entries)
    };
    Ok(sparse::variable("matrix".into(), shape, limits, entries))
}

/// The words of each line that has any, without comments.
fn lines(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let words =
        text.lines().map(|line| line.split('#').next().unwrap_or_default().split_whitespace().collect::<Vec<_>>());
    words.enumerate().filter(|line| !line.1.is_empty())
}

/// Whether the text starts like a LIBSVM file. Times of day have colons too, so we require that the words after the
/// label are `index:value` pairs with rising indices.
fn is_libsvm(head: &str) -> bool {
    let index = |word: &&str| word.split_once(':').filter(|pair| pair.1.parse::<f64>().is_ok())?.0.parse::<u32>().ok();
    let mut pairs = 0;
    let is_sound = |(_, words): (usize, Vec<&str>)| {
        let rest = words.iter().skip(usize::from(!words[0].contains(':'))).filter(|word| !word.starts_with("qid:"));
        // `head` may be cut off within a word, so only a line's first words are tested.
        let indices: Vec<Option<u32>> = rest.take(20).map(index).collect();
        pairs += indices.len();
        indices.iter().all(Option::is_some) && indices.is_sorted_by(|a, b| a < b)
    };
    lines(head).take(5).all(is_sound) && pairs > 1
}

fn read_libsvm(text: &str, limits: Limits) -> Result<Vec<Variable<'static>>> {
    let (mut entries, mut labels) = (Vec::<Entry>::new(), Vec::new());
    for (at, words) in lines(text) {
        let label = Some(words[0]).filter(|word| !word.contains(':'));
        for word in words.iter().skip(usize::from(label.is_some())).filter(|word| !word.starts_with("qid:")) {
            let (index, value) = word.split_once(':').unwrap_or(("", word));
            entries.push([labels.len() as f64, number(index, at).or(number(word, at))?, number(value, at)?]);
        }
        labels.push(label.map_or_else(String::new, super::cell::label));
    }
    let first = if entries.iter().any(|entry| entry[1] == 0.0) { 0.0 } else { 1.0 };
    entries.iter_mut().for_each(|entry| entry[1] -= first);
    let width = entries.iter().map(|entry| entry[1] + 1.0).fold(0.0, f64::max) as usize;
    let points = sparse::variable("data".into(), [labels.len(), width], limits, move || Ok(entries.clone()));
    let has_labels = labels.iter().all(|label| !label.is_empty()) && labels.iter().any(|label| *label != labels[0]);
    Ok([points].into_iter().chain(has_labels.then(|| Variable::words("label".into(), labels))).collect())
}
