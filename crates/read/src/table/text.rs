//! From bytes to rows of cells: the encoding, the line ends and the separator.

use crate::base::error::{Result, fail};
use crate::cell::{Cell, classify};
use crate::columns::is_wordy;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::UTF_8;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The separator and the layout are worked out from the first rows: this many, or this much text.
const SAMPLE: (usize, usize) = (300, 2_000_000);
/// A table has at most this many columns.
const MOST_COLUMNS: usize = 1_000_000;
/// Stands for any run of spaces and tabs.
pub(super) const WHITESPACE: u8 = b' ';
/// Each line is one cell.
pub(super) const LINES: u8 = b'\n';

/// The text with `\n` as its only line end.
pub(crate) fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>> {
    let detected = || {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Allow)
    };
    let (mut text, encoding, _) = str::from_utf8(bytes).map_or_else(|_| detected(), |_| UTF_8).decode(bytes);
    notes.extend((encoding != UTF_8).then(|| format!("The text is not UTF-8, and was read as {}.", encoding.name())));
    // A name may hold a control character. But a file with many is binary, and so is one with any that is not Unicode.
    let controls = text.bytes().filter(|&byte| byte < 9).count();
    if 5 * controls > text.len() || 200 * controls > text.len() && str::from_utf8(bytes).is_err() {
        fail!(
            "bad-file",
            "It holds control bytes such as NUL, so it is neither text nor a known format. Give CSV or other text in UTF-8, .xlsx, .npy, .mat, HDF5, Parquet or images."
        );
    }
    if text.contains(['\r', '\u{feff}', '\x1a']) {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace(['\u{feff}', '\x1a'], "")
            .into();
    }
    Ok(text)
}

/// Refuses a row that is too long to split.
pub(super) fn check_width(text: &str) -> Result<()> {
    let cells = |line: &str| {
        let by = |separator: char| line.trim_end_matches(separator).matches(separator).count() + 1;
        [',', ';', '|', '\t'].map(by).into_iter().fold(line.split_ascii_whitespace().count(), usize::max)
    };
    if let Some(at) = text.split('\n').position(|line| line.len() > MOST_COLUMNS && cells(line) > MOST_COLUMNS) {
        fail!(
            "too-large",
            "Row {} has more than {MOST_COLUMNS} columns. Give one point a row, or save the array as .npy.",
            at + 1
        );
    }
    Ok(())
}

/// A row without its trailing empty cells.
#[derive(Clone)]
pub(crate) struct Row<'a> {
    /// The line on which it starts, from 1.
    pub(super) number: usize,
    pub(super) cells: Vec<Cow<'a, str>>,
    /// The number of its cells with the trailing empty ones.
    pub(super) written: usize,
    starts_quoted: bool,
    is_spaced: bool,
}

impl Row<'_> {
    /// A row of a sheet, which has all columns, unless it is empty.
    pub(crate) fn of_cells(number: usize, mut cells: Vec<String>) -> Option<Self> {
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self {
            number,
            cells: cells.into_iter().map(Cow::from).collect(),
            written: usize::MAX,
            starts_quoted: true,
            is_spaced: false,
        })
    }

    /// The same in a file that has so many lines before it.
    pub(crate) fn after(self, lines: usize) -> Self {
        Self { number: self.number + lines, ..self }
    }

    /// The same with no further cells.
    pub(crate) fn unpadded(self) -> Self {
        Self { written: self.cells.len(), ..self }
    }

    pub(super) fn borrowed(&self) -> Row<'_> {
        Row { cells: self.cells.iter().map(|cell| Cow::from(&**cell)).collect(), ..*self }
    }

    pub(crate) fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|cell| cell.to_string()).collect()
    }

    pub(super) fn cell(&self, k: usize) -> &str {
        self.cells.get(k).map_or("", AsRef::as_ref)
    }

    pub(crate) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| matches!(classify(cell), Cell::Number(_))).count()
    }

    /// Whether at least half of its cells are NaN, NA and the like. Such a row is data even if it has no number.
    pub(super) fn is_missing(&self) -> bool {
        2 * self.cells.iter().filter(|cell| cell.len() > 1 && matches!(classify(cell), Cell::Missing)).count()
            >= self.cells.len()
    }

    /// A point may be named "#1", so a marked row that is mostly numbers is no comment.
    pub(super) fn is_comment(&self) -> bool {
        let first = &self.cells[0];
        let marked = first.starts_with(['#', '%']) || first.starts_with("//") || first.starts_with("```");
        if !marked || matches!(classify(first), Cell::Missing) {
            return false;
        }
        let is_name = first[1..].starts_with(char::is_alphabetic)
            || (first.len() > 1 || !self.is_spaced) && first[1..].chars().all(char::is_alphanumeric);
        let is_data = if self.starts_quoted {
            self.numbers() > 0
        } else {
            is_name && self.cells.len() > 2 && 2 * self.numbers() > self.cells.len()
        };
        !is_data
    }
}

/// Splits the text into rows of cells, and skips blank rows. We do not use the `csv` crate, since it handles neither
/// runs of spaces nor a space before a quote, and an unclosed quote makes it read the rest of the file as one cell.
pub(crate) fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row<'_>> + Clone {
    let (mut rest, mut line) = (text, 1);
    let ends = move |c: char| c == '\n' || c == char::from(separator) || separator == WHITESPACE && c == '\t';
    let pads = move |c: char| c == ' ' || c == '\t' && separator != b'\t';
    let every = std::iter::from_fn(move || {
        let mut row = Row {
            number: line,
            cells: Vec::new(),
            written: 0,
            starts_quoted: rest.starts_with('"'),
            is_spaced: separator == WHITESPACE,
        };
        if rest.is_empty() {
            return None;
        }
        loop {
            rest = rest.trim_start_matches(pads);
            let (cell, length) = quoted_cell(rest, ends).unwrap_or_else(|| {
                let length = rest.find(ends).unwrap_or(rest.len());
                (rest[..length].trim().into(), length)
            });
            line += if rest.starts_with('"') { rest[..length].matches('\n').count() } else { 0 };
            row.cells.push(cell);
            let ending = rest.as_bytes().get(length).copied();
            rest = rest.get(length + 1..).unwrap_or_default();
            if ending.is_none_or(|byte| byte == b'\n') {
                line += 1;
                row.written = row.cells.len();
                row.cells.truncate(row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
                return Some(row);
            }
        }
    });
    every.filter(|row| !row.cells.is_empty())
}

/// A cell in quotes and its length in the text, if the closing quote ends the cell.
fn quoted_cell(text: &str, ends: impl Fn(char) -> bool + Copy) -> Option<(Cow<'_, str>, usize)> {
    let body = text.strip_prefix('"')?;
    let mut close = body.find('"')?;
    while body[close + 1..].starts_with('"') {
        close += 2 + body[close + 2..].find('"')?;
    }
    let after = body[close + 1..].trim_start_matches(|c| c == ' ' && !ends(c));
    let inner = body[..close].trim();
    let cell = if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() };
    (after.is_empty() || after.starts_with(ends)).then_some((cell, text.len() - after.len()))
}

/// The first rows, from which the layout is worked out. Comment lines do not count towards the limit on rows.
pub(super) fn sample<'a>(rows: impl Iterator<Item = Row<'a>>) -> Vec<Row<'a>> {
    let (mut count, mut size) = (0, 0);
    let within = |row: &Row| {
        let room = count < 3 || count < SAMPLE.0 && size < SAMPLE.1;
        count += usize::from(!row.is_comment());
        size += row.cells.iter().map(|cell| cell.len() + 1).sum::<usize>();
        room
    };
    rows.take_while(within).collect()
}

/// The commonest number of cells among the rows that have a number. Among equals it is the largest.
pub(super) fn usual_width(sample: &[Row]) -> usize {
    let mut counts = BTreeMap::new();
    for row in sample.iter().filter(|row| !row.is_comment()) {
        *counts.entry(row.cells.len()).or_insert(0) += row.numbers().min(1);
    }
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).map_or(0, |entry| entry.0)
}

/// Whether a row of words stands above rows that all have as many cells.
fn is_regular(text: &str, separator: u8) -> bool {
    let mut sample = sample(rows(text, separator));
    sample.retain(|row| !row.is_comment());
    let [header, body @ ..] = &sample[..] else { return false };
    // In sentences, a space follows every comma.
    let is_prose = separator == b','
        && text.split(',').skip(1).take(100).all(|rest| rest.starts_with(' '))
        && is_wordy(header.cells.iter().map(AsRef::as_ref));
    let fitting = body.iter().filter(|row| row.written == header.written).count();
    header.cells.len() > 1 && header.numbers() == 0 && !is_prose && 10 * fitting >= 9 * body.len().max(1)
}

/// Guesses the separator. Unless the rows are plainly a table or plainly sentences, the numbers decide. Tabs, semicolons and bars are tried first, since no number contains one. Commas come next,
/// and are rejected if they leave several space-separated numbers in one cell. Otherwise it is spaces.
pub(super) fn separator(text: &str) -> u8 {
    let head = &text.as_bytes()[..text.len().min(SAMPLE.1)];
    let judge = |separator: u8| {
        let sample = sample(rows(text, separator));
        let width = usual_width(&sample);
        let usual = || sample.iter().filter(|row| row.cells.len() == width && !row.is_comment() && row.numbers() > 0);
        let is_several = |cell: &str| {
            cell.contains([' ', '\t']) && cell.split([' ', '\t']).all(|part| !matches!(classify(part), Cell::Text))
        };
        let is_split =
            |row: &Row| row.cells.iter().any(|cell| is_several(cell) && matches!(classify(cell), Cell::Text));
        (
            width > 1 && 2 * usual().filter(|row| is_split(row)).count() <= usual().count(),
            usual().map(Row::numbers).sum::<usize>(),
        )
    };
    if let Some(separator) =
        [b'\t', b';', b'|', b','].into_iter().find(|&own| head.contains(&own) && is_regular(text, own))
    {
        return separator;
    }
    let spaced = judge(WHITESPACE).1;
    let works = |&separator: &u8| {
        head.contains(&separator) && matches!(judge(separator), (true, numbers) if 4 * numbers > spaced)
    };
    let mut lines = sample(rows(text, WHITESPACE));
    lines.retain(|row| !row.is_comment());
    let has_equal_lengths =
        lines.iter().skip(1).filter(|row| row.written == lines[lines.len() - 1].written).count() + 2 >= lines.len();
    let is_mostly_words =
        3 * lines.iter().map(Row::numbers).sum::<usize>() < lines.iter().map(|row| row.cells.len()).sum();
    let are_texts = is_mostly_words && (!has_equal_lengths || spaced == 0)
        || text.lines().nth(1).is_some_and(|line| {
            line.starts_with(['[', '"']) && line.ends_with([']', '"']) && line.matches('"').count() <= 2
        });
    let is_table = |&separator: &u8| {
        let sample = sample(rows(text, separator));
        let width = usual_width(&sample);
        !are_texts
            || 2 * sample.iter().filter(|row| row.cells.len() == width && row.numbers() > 0).count() > sample.len()
    };
    [b'\t', b';', b'|', b','].into_iter().filter(works).find(is_table).unwrap_or(if are_texts {
        LINES
    } else {
        WHITESPACE
    })
}
