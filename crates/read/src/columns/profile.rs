//! Statistics of a numeric column, from which we guess whether it is a coordinate, a class, an identifier or a time.

use crate::names::Hint;
use std::collections::HashSet;

/// Different values are counted up to this many.
const MOST_COUNTED: usize = 300;
/// With fewer rows than this, we guess only from a column's name and not from its values alone.
const LEAST_ROWS: usize = 6;

#[derive(Clone, Default)]
pub(super) struct Profile {
    count: usize,
    has_fraction: bool,
    /// `skips`: some value is not the one before plus 1. `falls` and `rises`: some value is less, or more, than the one before.
    skips: bool,
    pub(super) falls: bool,
    pub(super) rises: bool,
    last: f64,
    range: (f64, f64),
    pub(super) squares: f64,
    /// The different values among the first `looked`. Counting stops at the first fraction, or at `MOST_COUNTED`.
    seen: HashSet<i64>,
    looked: usize,
}

/// What a numeric column seems to be, if it is not a coordinate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    Class,
    /// It has a name like `target`, but its values have fractions, so they are not classes.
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
            self.rises |= value > self.last;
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

    /// Whether the values look like times: seconds (or milli-, micro- or nanoseconds) since 1970, or dates such as
    /// 20240131.
    fn is_stamp(&self) -> bool {
        let within = |low: f64, high: f64| low <= self.range.0 && self.range.1 < high && self.range.0 < self.range.1;
        let is_day = |day: &i64| (1..=12).contains(&(day / 100 % 100)) && (1..=31).contains(&(day % 100));
        [1.0, 1e3, 1e6, 1e9].iter().any(|unit| within(6e8 * unit, 2.2e9 * unit))
            || self.is_whole() && within(1.9e7, 2.1e7) && self.seen.iter().all(is_day)
    }

    /// What the column seems to be, and whether we are sure. `None` means an ordinary coordinate.
    ///
    /// `is_edge` says that it is the first or last numeric column, and `is_odd` that most numeric columns have
    /// fractions. `weight` is its sum of squares divided by that of all the others.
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
