//! The error against the value of a swept option, as SVG. The values stand at equal distances.

use super::Entry;
use crate::explore::svg::{INKS, mark, text_at};

const LEFT: f64 = 60.0;
const TOP: f64 = 36.0;
const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 300.0;

/// There is a line for each set and method. Of a set with groups, the last is shown.
pub(super) fn svg(entries: &[Entry]) -> Option<String> {
    let last_of = |entry: &Entry| entries.iter().rfind(|other| other.data == entry.data);
    let is_shown =
        |entry: &&Entry| entry.contender.swept.is_some() && last_of(entry).is_some_and(|last| last.has_data_of(entry));
    let shown: Vec<&Entry> = entries.iter().filter(is_shown).collect();
    let lines: Vec<&[&Entry]> =
        shown.chunk_by(|a, b| a.data == b.data && a.contender.name == b.contender.name).collect();
    let highest = 100.0 * shown.iter().filter_map(|entry| entry.mean_error()).reduce(f64::max)?;
    let step = [0.2, 0.5, 1.0, 2.0, 5.0, 10.0].into_iter().find(|step| 5.0 * step >= highest).unwrap_or(20.0);
    let across = |k: usize| LEFT + WIDTH * (k as f64 + 0.5) / lines[0].len() as f64;
    let down = |percent: f64| TOP + HEIGHT * (1.0 - percent / (5.0 * step));

    let mut body = text_at([8.0, 14.0], "start", "Error (%), scored by the true labels");
    for percent in (0..=5).map(|k| f64::from(k) * step) {
        body += &format!("<path d=\"M{LEFT} {:.1}h{WIDTH}\" stroke=\"#dfe2e6\"/>\n", down(percent));
        body += &text_at([LEFT - 8.0, down(percent)], "end", &((10.0 * percent).round() / 10.0).to_string());
    }
    for (k, (option, value)) in lines[0].iter().filter_map(|entry| entry.contender.swept.as_ref()).enumerate() {
        body += &text_at([across(k), TOP + HEIGHT + 16.0], "middle", value);
        body.extend((k == 0).then(|| text_at([LEFT + WIDTH / 2.0, TOP + HEIGHT + 38.0], "middle", option)));
    }
    let mut longest = 0;
    for (colour, line) in lines.iter().enumerate() {
        let place = |(k, entry): (usize, &&Entry)| Some([across(k), down(100.0 * entry.mean_error()?)]);
        let places: Vec<[f64; 2]> = line.iter().enumerate().filter_map(place).collect();
        let corners: String = places.iter().map(|[x, y]| format!("{x:.1},{y:.1} ")).collect();
        let ink = INKS[colour % INKS.len()];
        body += &format!("<polyline points=\"{corners}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"2\"/>\n");
        let key = [LEFT + WIDTH + 24.0, TOP + 20.0 * colour as f64];
        body.extend(places.iter().chain([&key]).map(|&place| mark(place, 4.0, colour, false)));
        let mut name = line[0].contender.name.clone();
        name.extend(shown.iter().any(|other| other.data != line[0].data).then(|| format!(", {}", line[0].data)));
        body += &text_at([key[0] + 12.0, key[1]], "start", &name);
        longest = longest.max(name.chars().count());
    }
    let height = (TOP + HEIGHT + 56.0).max(TOP + 20.0 * lines.len() as f64);
    Some(crate::explore::svg::figure([LEFT + WIDTH + 48.0 + 8.0 * longest as f64, height], &body))
}
