//! What one cell holds. A number may be written with either decimal mark, and with grouped digits.

const MISSING: [&str; 11] = ["", "na", "n/a", "#n/a", "<na>", "null", "none", "?", "-", ".", "–"];

#[derive(Clone, Copy)]
pub(crate) enum Cell {
    /// The value if the decimal mark is a point, and if it is a comma. At least one is there.
    Number([Option<f64>; 2]),
    /// Empty, a word for "missing", NaN or infinity.
    Missing,
    Text,
}

pub(crate) fn classify(cell: &str) -> Cell {
    // The quick path, for plain numbers. Of these, only one like "1.234" is ambiguous, since its point might separate
    // thousands.
    if let Ok(value) = cell.parse::<f64>() {
        if !value.is_finite() {
            return Cell::Missing;
        }
        let grouped = cell.len() > 4 && cell.as_bytes()[cell.len() - 4] == b'.';
        let other = if grouped { with_mark(cell, ',') } else { Some(value).filter(|_| !cell.contains('.')) };
        return Cell::Number([Some(value), other]);
    }
    if cell.contains(|c| ('！'..='～').contains(&c)) {
        let narrow = |c: char| if ('！'..='～').contains(&c) { char::from((c as u32 - 0xfee0) as u8) } else { c };
        return classify(&cell.chars().map(narrow).collect::<String>());
    }
    // Accountants put a negative number in brackets, or its sign after it.
    if let Some(inner) = cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .or(cell.strip_suffix('-').filter(|digits| !digits.ends_with('-')))
        .filter(|inner| inner.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
        && let Cell::Number(values) = classify(inner)
    {
        return Cell::Number(values.map(|value| value.map(|value| -value)));
    }
    let is_error = cell.starts_with('#') && cell.ends_with(['!', '?']);
    if is_error || MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
        return Cell::Missing;
    }
    match [with_mark(cell, '.'), with_mark(cell, ',')] {
        [None, None] => Cell::Text,
        values => Cell::Number(values),
    }
}

/// The value of a cell whose decimal mark is `mark`. The other mark, a space of any kind or an
/// apostrophe may group the digits in threes.
fn with_mark(cell: &str, mark: char) -> Option<f64> {
    let (negative, digits) =
        cell.strip_prefix(['-', '−', '–']).map_or((false, cell.trim_start_matches('+')), |rest| (true, rest));
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == mark) {
        return None;
    }
    let (whole, fraction) = digits.split_once(mark).map_or((digits, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<&str> = whole.split(['.', ',', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}']).collect();
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let well_grouped = groups.len() == 1
        || (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group));
    // Fortran writes its exponent with a D.
    let plain = groups.concat()
        + &fraction.map_or_else(String::new, |fraction| format!(".{}", fraction.replace(['D', 'd'], "e")));
    let value = plain.replace('−', "-").parse::<f64>().ok().filter(|value| well_grouped && value.is_finite())?;
    Some(if negative { -value } else { value })
}

/// The form in which labels are compared, so that "1", "1.0" and "1e0" are one label.
pub(crate) fn label(cell: &str) -> String {
    match classify(cell) {
        Cell::Number([Some(value), _] | [None, Some(value)]) if value.fract() == 0.0 && value.abs() < 1e15 => {
            (value + 0.0).to_string()
        }
        _ => cell.into(),
    }
}

/// A cell as a class, which is empty if it is not known. "None" may well be a class.
pub(crate) fn class(cell: &str) -> String {
    if ["", "NA", "NaN", "nan", "#N/A", "N/A", "<NA>", "null", "NULL", "?"].contains(&cell) {
        String::new()
    } else {
        label(cell)
    }
}

/// The number in a cell, or NaN if it is missing.
pub(crate) fn number(cell: &str) -> Option<f64> {
    match classify(cell) {
        Cell::Number([point, comma]) => point.or(comma),
        Cell::Missing => Some(f64::NAN),
        Cell::Text => None,
    }
}
