//! The page's handwritten digits. `www/assets/README.md` names their source.

use crate::Points;
use crate::base::error::{Result, fail};

const TABLE: &str = include_str!("../../www/assets/digits.csv");

/// The header, and the rows of the digits that a text such as "389" has. A row ends in its digit.
pub(crate) fn lines(chosen: &str) -> Result<impl Iterator<Item = &'static str>> {
    if chosen.is_empty() || !chosen.bytes().all(|digit| digit.is_ascii_digit()) {
        fail!("bad-option", "--digits takes digits from 0 to 9, such as 389.");
    }
    Ok(TABLE.lines().filter(move |line| line.ends_with(|last: char| !last.is_numeric() || chosen.contains(last))))
}

/// Their images and their digits.
pub(crate) fn chosen(chosen: &str) -> Result<(Points, Vec<usize>)> {
    let numbers = |line: &str| line.split(',').flat_map(str::parse).collect();
    let mut rows: Vec<Vec<f64>> = lines(chosen)?.skip(1).map(numbers).collect();
    let digits = rows.iter_mut().filter_map(Vec::pop).map(|digit| digit as usize).collect();
    Ok((Points::from_rows(&rows)?, digits))
}
