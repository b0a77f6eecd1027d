//! Reads word vectors in the text formats of word2vec and GloVe: each line has a word and its numbers. A first line may
//! give the number of words and the dimension.
//!
//! A word may be anything, such as `#`, `"` or `7`, so the table reader would misread these files.

use super::variable::{Content, Variable};
use super::{Limits, quoted};
use crate::base::error::{Result, fail};
use std::collections::HashSet;

/// A file without that first line needs at least this many numbers a line. Otherwise it is read as an ordinary table.
const LEAST_DIMENSION: usize = 25;

fn counts(text: &str) -> Option<(usize, usize)> {
    let (count, dimension) = text.lines().next()?.trim().split_once(' ')?;
    Some((count.parse().ok()?, dimension.parse().ok()?))
}

/// The dimension, if the text starts as word vectors do.
pub(super) fn dimension(head: &str) -> Option<usize> {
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
        dimension > 1 && !words.is_empty()
    } else {
        dimension >= LEAST_DIMENSION && words.len() > 9
    };
    (is_likely && whole.iter().all(is_vector)).then_some(dimension)
}

pub(super) fn read(text: &str, dimension: usize, limits: Limits) -> Result<Vec<Variable>> {
    let (mut words, mut values) = (Vec::new(), Vec::new());
    for (at, line) in
        text.lines().enumerate().skip(usize::from(counts(text).is_some())).filter(|line| !line.1.is_empty())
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
    let shape = vec![words.len(), dimension];
    let vectors = Variable { name: "data".into(), shape, column_major: false, content: Content::Numbers(values) };
    Ok(vec![vectors, Variable::words("names".into(), words)])
}
