//! What the numbers of one column look like.

use crate::read::names::Hint;
use std::collections::HashSet;

/// Different values are counted up to this many.
const MOST_COUNTED: usize = 300;
/// A column must have this many rows before its values alone say anything.
const LEAST_ROWS: usize = 6;

#[derive(Clone, Default)]
pub(super) struct Profile {
    count: usize,
    has_fraction: bool,
    /// Whether it ever fails to rise by one, and ever falls.
    skips: bool,
    falls: bool,
    last: f64,
    range: (f64, f64),
    pub(super) squares: f64,
    /// The different values among the first whole ones, and how many were looked at.
    seen: HashSet<i64>,
    looked: usize,
}

/// What a column of numbers is, beside a coordinate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    Class,
    /// It is named as the answer, but its values are no classes.
    Response,
    Identifier,
    Time,
}

impl Profile {
    pub(super) fn add(&mut self, value: f64) {
        if self.count == 0 {
            self.range = (value, value);
        } else {
            self.skips |= value != self.last + 1.0;
            self.falls |= value < self.last;
        }
        self.has_fraction |= value.fract() != 0.0;
        if !self.has_fraction && self.seen.len() < MOST_COUNTED {
            self.seen.insert(value as i64);
            self.looked += 1;
        }
        self.range = (self.range.0.min(value), self.range.1.max(value));
        (self.count, self.last, self.squares) = (self.count + 1, value, self.squares + value * value);
    }

    pub(super) fn is_whole(&self) -> bool {
        !self.has_fraction
    }

    fn is_distinct(&self) -> bool {
        self.is_whole() && 10 * self.seen.len() >= 8 * self.looked
    }

    pub(super) fn is_few(&self) -> bool {
        self.is_whole() && self.seen.len() < MOST_COUNTED && 3 * self.seen.len() <= 2 * self.looked
    }

    /// Seconds or milliseconds since 1970, or a date as 20240131.
    fn is_stamp(&self) -> bool {
        let within = |low: f64, high: f64| low <= self.range.0 && self.range.1 < high && self.range.0 < self.range.1;
        let is_day = |day: &i64| (1..=12).contains(&(day / 100 % 100)) && (1..=31).contains(&(day % 100));
        [1.0, 1e3, 1e6, 1e9].iter().any(|unit| within(6e8 * unit, 2.2e9 * unit))
            || self.is_whole() && within(1.9e7, 2.1e7) && self.seen.iter().all(is_day)
    }

    /// What it may be, and whether that is clear. `is_edge`: it is the first or last column. `is_odd`: most others
    /// have fractions. `weight` is its sum of squares over that of all the others.
    pub(super) fn guess(&self, hint: Option<Hint>, is_edge: bool, is_odd: bool, weight: f64) -> Option<(Guess, bool)> {
        let (is_long, is_whole) = (self.count >= LEAST_ROWS, self.is_whole());
        Some(match hint {
            Some(Hint::Label | Hint::Class) => (if is_whole { Guess::Class } else { Guess::Response }, true),
            Some(Hint::Group) if self.is_few() => (Guess::Class, true),
            Some(Hint::Identifier) if is_whole => (Guess::Identifier, true),
            Some(Hint::Number) if is_whole => (Guess::Identifier, self.is_distinct() && is_long),
            Some(Hint::Time) => (Guess::Time, is_long && !self.falls || self.is_stamp()),
            _ if !is_long => return None,
            _ if is_whole && !self.skips => (Guess::Identifier, true),
            _ if self.is_stamp() && weight > 1e4 => (Guess::Time, !self.falls),
            _ if is_edge && self.is_distinct() && self.range.0 >= 0.0 && (is_odd || weight > 1e4) => {
                (Guess::Identifier, weight > 1e4 && self.range.1 >= 1e4)
            }
            _ if is_edge && is_odd && self.is_few() && (2..=50).contains(&self.seen.len()) => (Guess::Class, false),
            _ => return None,
        })
    }
}
