//! Cells that stand for a number: amounts, durations and dates.

use crate::cell::{Cell, classify};

/// The value with a decimal point and with a decimal comma, or with the day first and with the month first.
pub(super) type Readings = [Option<f64>; 2];

const CURRENCIES: [&str; 9] = ["USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "US$", "R$"];
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const DAY: f64 = 86_400.0;

/// A number, perhaps with a currency or a percent sign.
pub(super) fn amount(cell: &str) -> Readings {
    let digits = CURRENCIES.iter().fold(cell.to_string(), |rest, currency| rest.replace(currency, ""));
    match classify(&digits.replace(['$', '€', '£', '¥', '₹', '₩', '₽', '%'], "").trim().replace(' ', "\u{a0}"))
    {
        Cell::Number(values) => values,
        _ => [None; 2],
    }
}

/// The seconds of a time such as 1:05:30, or of one with units, such as "2 days 03:00:00" or "1h 30min".
pub(super) fn duration(cell: &str) -> Readings {
    let is_figure = |c: char| c.is_ascii_digit() || c == '.' || c == ':';
    let seconds = || {
        let mut rest = cell;
        let mut total = 0.0;
        while !rest.is_empty() {
            let (figure, after) = rest.split_at(rest.find(|c| !is_figure(c)).unwrap_or(rest.len()));
            let (unit, later) = after.split_at(after.find(is_figure).unwrap_or(after.len()));
            let factor = match unit.trim_matches([' ', ',']) {
                "" if figure.contains(':') => 1.0,
                "ms" => 0.001,
                "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
                "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
                "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
                "d" | "day" | "days" => DAY,
                "week" | "weeks" => 7.0 * DAY,
                "month" | "months" => 30.44 * DAY,
                "year" | "years" => 365.25 * DAY,
                _ => return None,
            };
            total +=
                factor * figure.split(':').try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?))?;
            rest = later;
        }
        Some(total)
    };
    [seconds(); 2]
}

/// The days since 1970. A date starts or ends with a year of four digits, and may be followed by a time.
pub(super) fn date(cell: &str) -> Readings {
    let (day, time) = match cell.find(':').and_then(|colon| cell[..colon].rfind([' ', 'T'])) {
        Some(start) => (&cell[..start], cell[start + 1..].split(['Z', '+', '-', ' ']).next().unwrap_or_default()),
        None => (cell, "0:0"),
    };
    let hours = time.split(':').zip([1.0, 60.0, 3600.0]).map(|(part, each)| part.parse().map(|x: f64| x / each));
    let parts: Vec<&str> = day.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
    let (&[first, second, third], Ok(hours)) = (&parts[..], hours.sum::<Result<f64, _>>()) else { return [None; 2] };
    let days = |year: &str, month: &str, day: &str| {
        let named = MONTHS.iter().position(|name| month.to_lowercase().starts_with(name)).map(|k| k as i64 + 1);
        let month = named.or(month.parse().ok()).filter(|month| (1..=12).contains(month))?;
        let day = day.parse().ok().filter(|day: &i64| (1..=31).contains(day))?;
        // Years are counted from March, so that a leap day comes last.
        let year = year.parse::<i64>().ok().filter(|_| year.len() == 4)? - i64::from(month < 3);
        let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 719_469;
        Some(days as f64 + hours / 24.0)
    };
    days(first, second, third)
        .map_or_else(|| [days(third, second, first), days(third, first, second)], |days| [Some(days); 2])
}
