//! What a column holds, as its format says or as its cells show.

use super::profile::Profile;
use super::quantity::{Readings, amount, date, duration};
use crate::cell::{Cell, class, classify};
use crate::field::{Cells, Field, Kind, repeat};
use std::borrow::Cow;
use std::collections::HashSet;
use unicode_normalization::UnicodeNormalization;

/// So many words among numbers are slips, or so large a share of the cells. More make a column of codes.
const SLIPS: (usize, f64) = (3, 0.02);
/// Texts that repeat are a category, unless they have more different values than this and are sentences.
const MOST_VALUES: usize = 50;

pub(crate) struct Typed<'a> {
    pub(crate) field: &'a Field,
    pub(crate) kind: Kind,
    /// Its values if it is a quantity, with NaN for each that is missing.
    pub(crate) numbers: Cow<'a, [f64]>,
    /// The rows that have a word in place of a quantity.
    pub(crate) slips: Vec<usize>,
    pub(super) profile: Profile,
    pub(super) is_empty: bool,
}

/// Whether texts have three words or more on average. In a script without spaces, two letters count as one.
pub(crate) fn is_wordy<'a>(texts: impl Iterator<Item = &'a str>) -> bool {
    let words = |text: &str| text.split_whitespace().count().max(text.chars().filter(|&c| c >= '\u{e00}').count() / 2);
    texts.filter(|text| !text.is_empty()).take(1000).map(|text| words(text) as i64 - 3).sum::<i64>() >= 0
}

impl<'a> Typed<'a> {
    /// `mark` is 1 where a comma is likelier to mark decimals than thousands.
    pub(crate) fn new(field: &'a Field, mark: usize, trusts_format: bool) -> Self {
        let declared = field.kind.filter(|&kind| trusts_format || kind != Kind::Category);
        let mut typed = Self {
            field,
            kind: declared.unwrap_or(Kind::Number),
            numbers: Cow::Borrowed(&[]),
            slips: Vec::new(),
            profile: Profile::default(),
            is_empty: false,
        };
        match &field.cells {
            _ if typed.kind == Kind::Category => {}
            Cells::Numbers(values) => typed.numbers = Cow::Borrowed(values),
            Cells::Texts(texts) => typed.infer(texts, mark),
        }
        typed.numbers.iter().filter(|x| x.is_finite()).for_each(|&x| typed.profile.add(x));
        typed.is_empty = typed.is_quantity() && typed.numbers.iter().all(|x| x.is_nan());
        typed
    }

    fn infer(&mut self, texts: &[String], mark: usize) {
        let is_filled = |text: &&String| !matches!(classify(text), Cell::Missing);
        let filled = texts.iter().filter(is_filled).count();
        let plain: fn(&str) -> Readings =
            |text| if let Cell::Number(values) = classify(text) { values } else { [None; 2] };
        let is_read = |read: &fn(&str) -> Readings| {
            let first: Vec<bool> =
                texts.iter().filter(is_filled).take(200).map(|text| read(text) != [None; 2]).collect();
            2 * first.iter().filter(|&&is_read| is_read).count() >= first.len()
        };
        let readers = [(Kind::Number, plain), (Kind::Amount, amount), (Kind::Date, date), (Kind::Duration, duration)];
        for (kind, read) in readers.into_iter().filter(|reader| is_read(&reader.1)) {
            let readings: Vec<Readings> = texts.iter().map(|text| read(text)).collect();
            let [first, second] = [0, 1].map(|way| readings.iter().filter(|own| own[way].is_some()).count());
            let way = if first == second { mark } else { usize::from(second > first) };
            let slips: Vec<usize> =
                (0..texts.len()).filter(|&i| readings[i][way].is_none() && is_filled(&&texts[i])).collect();
            let words: HashSet<&String> = slips.iter().map(|&i| &texts[i]).collect();
            let are_slips =
                words.len() <= SLIPS.0 && words.iter().all(|word| amount(word) == [None; 2] || kind != Kind::Number);
            // If every day could be a month, only the user knows the dates.
            let is_open = kind == Kind::Date && first == second && readings.iter().any(|own| own[0] != own[1]);
            let is_rare = slips.len() as f64 <= SLIPS.1 * filled as f64;
            let is_category = !is_rare && texts.iter().collect::<HashSet<_>>().len() <= 10 && repeat(texts);
            if (are_slips || is_rare) && !is_open && !is_category {
                self.kind = kind;
                self.numbers = readings.iter().map(|own| own[way].unwrap_or(f64::NAN)).collect();
                self.slips = slips;
                return;
            }
            if is_open {
                self.kind = Kind::Code;
                return;
            }
        }
        let values: HashSet<&String> = texts.iter().collect();
        let is_prose = is_wordy(texts.iter().map(String::as_str));
        self.kind = match repeat(&self.texts()) {
            true if values.len() <= MOST_VALUES || !is_prose && 5 * values.len() <= texts.len() => Kind::Category,
            _ if is_prose => Kind::Words,
            _ => Kind::Code,
        };
    }

    pub(crate) fn is_quantity(&self) -> bool {
        !matches!(self.kind, Kind::Category | Kind::Words | Kind::Code)
    }

    /// Its cells as they describe the points, with an empty text for each that is missing.
    pub(crate) fn texts(&self) -> Vec<String> {
        let spelled = |(i, text): (usize, String)| match self.numbers.get(i) {
            Some(number)
                if number.is_finite()
                    && (self.kind == Kind::Amount || text.contains(',') && self.kind == Kind::Number) =>
            {
                number.to_string()
            }
            _ if class(&text).is_empty() => String::new(),
            _ if self.kind == Kind::Category && text.len() > 1 => text.trim_end_matches('.').nfkc().collect(),
            _ => text,
        };
        self.field.cells.texts().into_iter().enumerate().map(spelled).collect()
    }
}
