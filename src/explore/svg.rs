//! The map as a figure for a report: on white, with a key, and with each tag where it covers no point and no other tag.

use crate::NO_LABEL;
use serde::Deserialize;
use std::f64::consts::TAU;

/// Those of the page's light theme.
pub const INKS: [&str; 10] =
    ["#2b6fc2", "#d99400", "#12916b", "#c760a5", "#3eb0dd", "#8a5d33", "#8fa11c", "#27407a", "#a58be0", "#5f7377"];
/// From low to high: steps of viridis (van der Walt and Smith).
const RAMP: [&str; 8] = ["#46327e", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#e5d41c"];
const GREY: &str = "#b4b8bf";
const TEXT: &str = "#1d2025";
/// The corners, radius and rotation of each shape but the circle, as the page draws them.
const POLYGONS: [(u8, f64, f64); 5] = [(4, 1.25, 0.125), (3, 1.4, 0.0), (4, 1.3, 0.0), (3, 1.4, 0.5), (5, 1.17, 0.0)];

/// The room for the points, in pixels.
const PLOT: [f64; 2] = [720.0, 540.0];
/// The least margin around them. It grows by this much until every tag has a place.
const MARGIN: f64 = 40.0;
const TYPE: f64 = 13.0;
const LINE: f64 = 20.0;
/// Tags are placed on a grid with cells of this size.
const CELL: f64 = 4.0;

/// What the colours of the points mean.
#[derive(Deserialize)]
pub struct Colouring {
    /// A cluster or a class, or a step of the scale, or [`NO_LABEL`].
    pub colours: Vec<usize>,
    pub title: String,
    /// The colours that the key lists, with their texts.
    pub entries: Vec<(usize, String)>,
    pub is_scale: bool,
}

pub struct Drawing {
    /// In any unit. Both axes get the same scale.
    pub places: Vec<[f64; 2]>,
    pub colouring: Colouring,
    /// Each point's group, and the text for each group that has a tag, from the most important down.
    pub groups: Vec<usize>,
    pub tags: Vec<(usize, String)>,
    /// The points that fit no cluster.
    pub crossed: Vec<usize>,
}

/// The cells of the figure that something covers.
struct Taken {
    columns: usize,
    cells: Vec<bool>,
}

impl Taken {
    /// The cells of a box, row by row. There are none unless all of it is in the figure.
    fn rows(&self, centre: [f64; 2], half: [f64; 2]) -> Option<impl Iterator<Item = std::ops::Range<usize>> + use<>> {
        let columns = self.columns;
        let [left, top] = [0, 1].map(|axis| (centre[axis] - half[axis]) / CELL);
        let [right, bottom] = [0, 1].map(|axis| ((centre[axis] + half[axis]) / CELL).ceil() as usize);
        let is_inside = left >= 0.0 && top >= 0.0 && right <= columns && bottom * columns <= self.cells.len();
        is_inside.then(|| (top as usize..bottom).map(move |row| row * columns + left as usize..row * columns + right))
    }

    fn take(&mut self, centre: [f64; 2], half: [f64; 2]) {
        self.rows(centre, half).into_iter().flatten().for_each(|row| self.cells[row].fill(true));
    }

    /// The centre of the free box of this size that is nearest to a place.
    fn nearest_free(&self, place: [f64; 2], half: [f64; 2]) -> Option<[f64; 2]> {
        let mut best = None;
        let mut least = f64::INFINITY;
        for cell in 0..self.cells.len() {
            let centre = [cell % self.columns, cell / self.columns].map(|steps| steps as f64 * CELL);
            let apart = distance(edge(centre, half, place), place) + 0.1 * distance(centre, place);
            if apart < least
                && self.rows(centre, half).is_some_and(|mut rows| rows.all(|row| !self.cells[row].contains(&true)))
            {
                best = Some(centre);
                least = apart;
            }
        }
        best
    }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}

/// The point of a box that is nearest to a place.
fn edge(centre: [f64; 2], half: [f64; 2], place: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|axis| place[axis].clamp(centre[axis] - half[axis], centre[axis] + half[axis]))
}

pub(crate) fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() > most { text.chars().take(most - 1).chain(['…']).collect() } else { text.into() }
}

/// At least the width of a text in a common sans-serif typeface.
fn width_of(text: &str) -> f64 {
    let of_letter = |letter: char| match letter {
        'm' | 'w' | 'M' | 'W' | '\u{2000}'.. => 1.0,
        _ if letter.is_uppercase() => 0.78,
        _ => 0.62,
    };
    TYPE * text.chars().map(of_letter).sum::<f64>()
}

pub fn text_at([x, y]: [f64; 2], anchor: &str, text: &str) -> String {
    // XML has no way to write control characters.
    let plain = text.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{plain}</text>\n", y + 0.35 * TYPE)
}

fn cross([x, y]: [f64; 2], arm: f64) -> String {
    let side = 2.0 * arm;
    format!(
        "<path d=\"M{:.1} {:.1}l{side:.1} {side:.1}m0 -{side:.1}l-{side:.1} {side:.1}\" stroke=\"{TEXT}\"/>\n",
        x - arm,
        y - arm
    )
}

pub fn figure([width, height]: [f64; 2], body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"{TYPE}\" fill=\"{TEXT}\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

pub fn mark([x, y]: [f64; 2], radius: f64, colour: usize, is_scale: bool) -> String {
    let (ink, shape) = match colour {
        NO_LABEL => (GREY, 0),
        step if is_scale => (RAMP[step.min(RAMP.len() - 1)], 0),
        cluster => (INKS[cluster % INKS.len()], cluster % (POLYGONS.len() + 1)),
    };
    let Some((corners, stretch, turn)) = shape.checked_sub(1).map(|k| POLYGONS[k]) else {
        return format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{ink}\"/>\n");
    };
    let corner = |k: u8| {
        let (sine, cosine) = libm::sincos(TAU * (f64::from(k) / f64::from(corners) + turn));
        format!("{:.1},{:.1}", x + stretch * radius * sine, y - stretch * radius * cosine)
    };
    format!("<polygon points=\"{}\" fill=\"{ink}\"/>\n", (0..corners).map(corner).collect::<Vec<_>>().join(" "))
}

impl Drawing {
    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        let radius = (0.2 * (PLOT[0] * PLOT[1] / self.places.len() as f64).sqrt()).clamp(1.0, 4.5);
        let mut margin = MARGIN;
        let (places, size, tags) = loop {
            let (places, size) = self.fitted(margin);
            match self.tags_among(&places, size, radius) {
                Some(tags) => break (places, size, tags),
                None => margin += MARGIN,
            }
        };
        let (key, height) = self.key(size);
        let width = size[0];
        let shown = places.iter().zip(&self.colouring.colours).filter(|(place, _)| !place[0].is_nan());
        let points: String =
            shown.map(|(&place, &colour)| mark(place, radius, colour, self.colouring.is_scale)).collect();
        let crosses: String = self.crossed.iter().map(|&i| cross(places[i], radius + 1.5)).collect();
        let body = format!(
            "<g id=\"points\">\n{points}{crosses}</g>\n<g id=\"tags\">\n{tags}</g>\n<g id=\"key\">\n{key}</g>\n"
        );
        figure([width, height], &body)
    }

    /// The places in pixels, and the size of the figure without its key. A place with no number stays so.
    fn fitted(&self, margin: f64) -> (Vec<[f64; 2]>, [f64; 2]) {
        let along = |axis: usize| self.places.iter().map(move |place| place[axis]);
        let low = [0, 1].map(|axis| along(axis).fold(f64::MAX, f64::min));
        let extent = [0, 1].map(|axis| (along(axis).fold(f64::MIN, f64::max) - low[axis]).max(1e-9));
        let scale = (PLOT[0] / extent[0]).min(PLOT[1] / extent[1]);
        let size = [PLOT[0], (scale * extent[1]).ceil()].map(|side| side + 2.0 * margin);
        let at = |place: &[f64; 2]| {
            [0, 1].map(|axis| size[axis] / 2.0 + scale * (place[axis] - low[axis] - extent[axis] / 2.0))
        };
        (self.places.iter().map(at).collect(), size)
    }

    /// Each tag as near to the middle of its group as there is room, with a line to the group unless it is next to it.
    fn tags_among(&self, places: &[[f64; 2]], size: [f64; 2], radius: f64) -> Option<String> {
        let [columns, rows] = size.map(|side| (side / CELL) as usize);
        let mut taken = Taken { columns, cells: vec![false; columns * rows] };
        places.iter().for_each(|&place| taken.take(place, [1.4 * radius + 1.0; 2]));
        let mut tags = String::new();
        for (group, text) in &self.tags {
            let own = places.iter().zip(&self.groups).filter(|(place, own)| *own == group && !place[0].is_nan());
            let members: Vec<[f64; 2]> = own.map(|(&place, _)| place).collect();
            let nearest =
                |to: [f64; 2]| members.iter().copied().min_by(|&a, &b| distance(a, to).total_cmp(&distance(b, to)));
            let Some(_) = members.first() else { continue };
            let median = [0, 1].map(|axis| crate::base::linalg::quantile(members.iter().map(|place| place[axis]), 0.5));
            let middle = nearest(median)?;
            let text = shortened(text, 28);
            let half = [width_of(&text) / 2.0 + 2.0, 0.65 * TYPE];
            let centre = taken.nearest_free(middle, half)?;
            taken.take(centre, half);
            let [x, y] = edge(centre, half, middle);
            if distance([x, y], middle) > LINE / 2.0 + radius {
                let [to_x, to_y] = middle;
                tags += &format!(
                    "<path d=\"M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}\" stroke=\"{TEXT}\" stroke-width=\"0.6\"/>\n"
                );
            }
            tags += &text_at(centre, "middle", &text);
        }
        Some(tags)
    }

    /// The key in lines below the figure, and the height of both.
    fn key(&self, size: [f64; 2]) -> (String, f64) {
        let colouring = &self.colouring;
        let mut key = String::new();
        let mut at = [LINE, size[1]];
        let mut write = |mark: &dyn Fn([f64; 2]) -> String, text: &str| {
            let room = width_of(text) + if text.is_empty() { 0.6 * LINE } else { 1.3 * LINE };
            if at[0] + room > size[0] {
                at = [LINE, at[1] + LINE];
            }
            key += &mark(at);
            key.extend((!text.is_empty()).then(|| text_at([at[0] + 0.5 * LINE, at[1]], "start", text)));
            at[0] += room;
        };
        write(&|_| String::new(), &format!("{}:", shortened(&colouring.title, 60)));
        for (colour, text) in &colouring.entries {
            write(&|at| mark(at, 5.0, *colour, colouring.is_scale), &shortened(text, 64));
        }
        if !self.crossed.is_empty() {
            write(&|at| cross(at, 5.0), "fits no cluster");
        }
        (key, at[1] + LINE)
    }
}
