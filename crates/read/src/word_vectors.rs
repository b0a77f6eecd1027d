//! Reads word vectors in the text formats of word2vec and GloVe: each line has a word and its numbers. A first line may
//! give the number of words and the dimension. With that line, the numbers may also be binary.
//!
//! A word may be anything, such as `#`, `"` or `7`, so the table reader would misread these files.

use super::elements::cut_short;
use super::field::Field;
use super::format::{Format, Frame, Opened};
use super::variable::Variable;
use super::{Limits, quoted};
use crate::base::error::{Result, fail};
use std::collections::HashSet;

/// A file without that first line needs at least this many numbers a line. Otherwise it is read as an ordinary table.
const LEAST_DIMENSION: usize = 25;

pub(super) const TEXT: Format = Format {
    name: "word vectors",
    is: |input| dimension(input.head()).is_some(),
    open: |input, _| read(input.text, dimension(input.head()).unwrap_or(0), input.reading.limits),
};
pub(super) const BINARY: Format = Format {
    name: "word vectors",
    is: |input| binary_counts(input.bytes).is_some(),
    open: |input, _| read_binary(input.bytes, input.reading.limits),
};

fn frame(words: Vec<String>, dimension: usize, values: &[f64]) -> Opened<'static> {
    let matrices = vec![Variable::matrix("data", [words.len(), dimension], values.iter().copied())];
    Opened::Frame(Frame {
        matrices,
        fields: vec![Field::of_texts("names", words)],
        index: Some("names".into()),
        ..Frame::default()
    })
}

/// The number of words, the dimension, and the bytes after the first line.
fn binary_counts(bytes: &[u8]) -> Option<(usize, usize, &[u8])> {
    let (line, rest) = bytes.split_at(bytes.iter().take(30).position(|&byte| byte == b'\n')? + 1);
    let (count, dimension) = counts(str::from_utf8(line).ok()?)?;
    let is_binary = rest.iter().take(2000).any(|&byte| byte < 9) && str::from_utf8(rest).is_err();
    (is_binary && dimension > 0 && count as f64 * (4.0 * dimension as f64 + 2.0) <= rest.len() as f64)
        .then_some((count, dimension, rest))
}

fn read_binary(bytes: &[u8], limits: Limits) -> Result<Opened<'static>> {
    let (count, dimension, mut rest) = binary_counts(bytes).ok_or_else(cut_short)?;
    limits.check_values(count as f64 * dimension as f64)?;
    let (mut words, mut values) = (Vec::new(), Vec::new());
    for _ in 0..count {
        let (word, after) = rest.split_at(rest.iter().position(|&byte| byte == b' ').ok_or_else(cut_short)? + 1);
        let numbers;
        (numbers, rest) = after.split_at_checked(4 * dimension).ok_or_else(cut_short)?;
        words.push(String::from_utf8_lossy(word).trim().to_string());
        values.extend(numbers.as_chunks().0.iter().map(|&number| f64::from(f32::from_le_bytes(number))));
    }
    Ok(frame(words, dimension, &values))
}

fn counts(text: &str) -> Option<(usize, usize)> {
    let (count, dimension) = text.lines().next()?.trim().split_once(' ')?;
    Some((count.parse().ok()?, dimension.parse().ok()?))
}

/// The dimension, if the text starts as word vectors do.
fn dimension(head: &str) -> Option<usize> {
    let counts = counts(head);
    let lines: Vec<Vec<&str>> = head
        .lines()
        .skip(usize::from(counts.is_some()))
        .take(12)
        .map(|line| line.trim_end().split(' ').collect())
        .collect();
    let whole = &lines[..lines.len().checked_sub(1)?];
    let dimension = counts.map_or(whole.first()?.len() - 1, |counts| counts.1);
    let is_vector =
        |words: &Vec<&str>| words.len() - 1 == dimension && words[1..].iter().all(|word| word.parse::<f64>().is_ok());
    let words: HashSet<&str> =
        whole.iter().map(|line| line[0]).filter(|word| word.parse::<f64>().is_err() && !word.is_empty()).collect();
    let is_likely = if counts.is_some() {
        dimension > 1 && !whole.is_empty()
    } else {
        dimension >= LEAST_DIMENSION && words.len() > 9
    };
    (is_likely && whole.iter().all(is_vector)).then_some(dimension)
}

fn read(text: &str, dimension: usize, limits: Limits) -> Result<Opened<'static>> {
    let (mut words, mut values) = (Vec::new(), Vec::new());
    for (at, line) in
        text.lines().enumerate().skip(usize::from(counts(text).is_some())).filter(|line| !line.1.trim().is_empty())
    {
        let mut cells: Vec<&str> = line.trim_end().rsplitn(dimension + 1, ' ').collect();
        let word = cells.pop().unwrap_or_default();
        values.extend(cells.iter().rev().filter_map(|cell| cell.parse::<f64>().ok()));
        words.push(word.to_string());
        if values.len() != words.len() * dimension {
            fail!(
                "ragged-input",
                "Line {}, of {}, does not have {dimension} numbers. Correct it.",
                at + 1,
                quoted(word)
            );
        }
        limits.check_values(values.len() as f64)?;
    }
    Ok(frame(words, dimension, &values))
}
