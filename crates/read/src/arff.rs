//! Reads Weka's ARFF format.

use super::field::{Cells, Field};
use super::format::{Format, Frame, Opened};
use super::names::Hint;
use super::variable::size_of;
use super::{Limits, Understood};
use crate::base::error::{Result, fail};

pub(super) const FORMAT: Format = Format {
    name: "ARFF",
    is: |input| is_arff(input.head()),
    open: |input, understood| read(input.text, input.reading.limits, understood).map(Opened::Frame),
};

/// Where the first character that passes a test stands outside quotes.
fn outside_quotes(line: &str, test: impl Fn(usize, char) -> bool) -> Option<usize> {
    let (mut quote, mut chars) = (None, line.char_indices());
    while let Some((at, c)) = chars.next() {
        match (c, quote) {
            ('\\', Some(_)) => drop(chars.next()),
            ('\'' | '"', None) => quote = Some(c),
            (_, Some(open)) if c == open => quote = None,
            (_, None) if test(at, c) => return Some(at),
            _ => {}
        }
    }
    None
}

/// The lines without their comments.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line[..outside_quotes(line, |_, c| c == '%').unwrap_or(line.len())].trim())
        .filter(|line| !line.is_empty())
}

fn after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    line.split_at_checked(keyword.len())
        .filter(|parts| parts.0.eq_ignore_ascii_case(keyword))
        .map(|parts| parts.1.trim())
}

fn is_arff(text: &str) -> bool {
    lines(text).next().is_some_and(|line| after(line, "@relation").is_some())
}

/// Splits where `is_end` holds outside quotes, and takes the quotes off.
fn split(line: &str, is_end: fn(char) -> bool) -> Vec<String> {
    let (mut cells, mut cell, mut quote, mut chars) = (Vec::new(), String::new(), None, line.chars());
    while let Some(c) = chars.next() {
        match (c, quote) {
            ('\\', Some(_)) => cell.extend(chars.next()),
            ('\'' | '"', None) => quote = Some(c),
            (_, Some(open)) if c == open => quote = None,
            (_, None) if is_end(c) => cells.push(std::mem::take(&mut cell).trim().to_string()),
            _ => cell.push(c),
        }
    }
    cells.push(cell.trim().into());
    cells
}

/// If the last attribute is nominal, it is marked as the class, as in Weka. A column named like `label` can still
/// override that.
fn read(text: &str, limits: Limits, understood: &mut Understood) -> Result<Frame<'static>> {
    let (mut lines, mut names, mut zeros, mut nominal) = (lines(text), Vec::new(), Vec::new(), Vec::new());
    for line in lines.by_ref().take_while(|line| after(line, "@data").is_none()) {
        let Some(declared) = after(line, "@attribute") else { continue };
        let values = declared.split_once('{').map(|parts| split(parts.1.trim_end_matches('}'), |c| c == ','));
        let words = split(declared, |c| c.is_whitespace() || c == '{');
        if words.last().is_some_and(|kind| kind.eq_ignore_ascii_case("relational")) {
            fail!("bad-file", "This ARFF file has a relational attribute. Flatten it in Weka first.");
        }
        nominal.extend(values.is_some().then_some(names.len()));
        zeros.push(values.map_or("0".into(), |values| values[0].clone()));
        names.push(words[0].clone());
    }
    let mut columns = vec![Vec::new(); names.len()];
    let mut push = |cells: Vec<String>| {
        if cells.len() != columns.len() {
            fail!(
                "ragged-input",
                "A row of this ARFF file has {} values for {} attributes. Correct it.",
                cells.len(),
                columns.len()
            );
        }
        columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
        limits.check_values(size_of(&[columns.len(), columns[0].len()]))
    };
    let mut has_weights = false;
    for line in lines {
        // A row may end with its weight in braces.
        let weight = outside_quotes(line, |at, c| at > 0 && c == '{');
        let line = weight.map_or(line, |at| line[..at].trim_end().trim_end_matches(',').trim_end());
        has_weights |= weight.is_some();
        let Some(listed) = line.strip_prefix('{') else {
            push(split(line.trim_end_matches(','), |c| c == ',' || c == '\t'))?;
            continue;
        };
        let mut cells = zeros.clone();
        for pair in split(listed.trim_end_matches('}'), |c| c == ',').iter().filter(|pair| !pair.is_empty()) {
            let (index, value) = pair.split_once(char::is_whitespace).unwrap_or_default();
            let Some(cell) = index.parse::<usize>().ok().and_then(|index| cells.get_mut(index)) else {
                fail!(
                    "bad-file",
                    "A row of this ARFF file names an attribute that it does not declare. Save it again."
                );
            };
            *cell = value.trim().into();
        }
        push(cells)?;
    }
    understood.notes.extend(has_weights.then(|| "The rows' weights were not used.".into()));
    let field = |(k, texts): (usize, Vec<String>)| match nominal.contains(&k) {
        true => Field::category(&names[k], Cells::Texts(texts)),
        false => Field::of_texts(&names[k], texts),
    };
    let mut fields: Vec<Field> = columns.into_iter().enumerate().map(field).collect();
    if let Some(last) = fields.last_mut().filter(|last| last.kind.is_some()) {
        last.hint = Some(last.hint.unwrap_or(Hint::Class).min(Hint::Class));
    }
    Ok(Frame { fields, is_table: true, ..Frame::default() })
}
