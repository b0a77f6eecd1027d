//! One edit, and the text that holds a list of them. `docs/links.md` describes that text.

use crate::NO_LABEL;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};

const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
/// In a text, each of these is written as `!` and its place here.
const MARKS: [char; 4] = ['!', '/', ':', ','];
/// No cluster has an id beyond this.
const MOST_IDS: usize = 100_000;
/// In bytes, for one list of labels.
const MOST_UNPACKED: usize = 1 << 25;

/// `work.rs` says what each kind does with the lists of its edit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Merge,
    Move,
    Aside,
    Split,
    Add,
    Model,
}

const KINDS: [(Kind, &str); 7] = [
    (Kind::Name, "name"),
    (Kind::Merge, "merge"),
    (Kind::Move, "move"),
    (Kind::Aside, "aside"),
    (Kind::Split, "split"),
    (Kind::Add, "add"),
    (Kind::Model, "model"),
];

/// An edit says its outcome, and not how that was found. So it does the same in every later release.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Edit {
    pub(super) kind: Kind,
    /// The same for all edits of one level, and 0 for those of the answer.
    pub(super) key: usize,
    /// Of clusters. Those of `add` are keys.
    pub(super) ids: Vec<usize>,
    /// Of points.
    pub(super) sets: Vec<Vec<usize>>,
    pub(super) texts: Vec<String>,
    /// In a level's first edit, the labels that it was made on.
    pub(super) before: Vec<usize>,
    /// In `add`, the labels of the new points at each of its keys.
    pub(super) placed: Vec<Vec<usize>>,
}

/// A list of edits, as it was read.
#[derive(Default)]
pub(super) struct Journal {
    /// It stands for the points that they were made on.
    pub(super) digest: String,
    pub(super) edits: Vec<Edit>,
    /// Whether some could not be read.
    pub(super) is_damaged: bool,
}

impl Edit {
    pub(super) fn new(kind: Kind) -> Self {
        Self { kind, key: 0, ids: vec![], sets: vec![], texts: vec![], before: vec![], placed: vec![] }
    }

    pub(super) fn text(&self, k: usize) -> &str {
        self.texts.get(k).map_or("", String::as_str)
    }

    fn spelled(&self) -> String {
        let kind = KINDS.iter().find(|pair| pair.0 == self.kind).map_or("", |pair| pair.1);
        let fields = [
            kind.into(),
            self.key.to_string(),
            joined(&self.ids, usize::to_string),
            joined(&self.sets, |set| pack_set(set)),
            joined(&self.texts, |text| escaped(text)),
            pack_labels(&self.before),
            joined(&self.placed, |labels| pack_labels(labels)),
        ];
        fields.join(":").trim_end_matches(':').into()
    }

    fn read(line: &str) -> Option<Self> {
        let mut fields = line.split(':').chain(std::iter::repeat(""));
        let mut next = || fields.next().unwrap_or_default();
        let number = |text: &str| text.parse().ok().filter(|&number| number < MOST_IDS);
        let kind = next();
        Some(Self {
            kind: KINDS.iter().find(|pair| pair.1 == kind)?.0,
            key: number(next())?,
            ids: split(next(), number)?,
            sets: split(next(), unpack_set)?,
            texts: split(next(), |text| Some(unescaped(text)))?,
            before: unpack_labels(next())?,
            placed: split(next(), unpack_labels)?,
        })
    }
}

impl Journal {
    pub(super) fn read(text: &str) -> Self {
        let mut lines = text.split('/');
        let digest = lines.next().unwrap_or_default().into();
        let edits: Vec<Option<Edit>> = lines.map(Edit::read).collect();
        Self { digest, is_damaged: edits.contains(&None), edits: edits.into_iter().flatten().collect() }
    }
}

/// The text of a journal, which is empty if there is no edit.
pub(super) fn spell(digest: &str, edits: &[Edit]) -> String {
    let lines: String = edits.iter().map(|edit| format!("/{}", edit.spelled())).collect();
    if edits.is_empty() { lines } else { format!("{digest}{lines}") }
}

fn joined<T>(items: &[T], spell: impl Fn(&T) -> String) -> String {
    items.iter().map(spell).collect::<Vec<_>>().join(",")
}

fn split<T>(list: &str, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    list.split(',').filter(|_| !list.is_empty()).map(read).collect()
}

fn escaped(text: &str) -> String {
    let spelled = |letter: char| match MARKS.iter().position(|&mark| mark == letter) {
        Some(place) => format!("!{place}"),
        None if letter.is_control() => " ".into(),
        None => letter.into(),
    };
    text.chars().map(spelled).collect()
}

fn unescaped(text: &str) -> String {
    let restore = |text: String, (place, mark): (usize, &char)| text.replace(&format!("!{place}"), &mark.to_string());
    MARKS.iter().enumerate().rev().fold(text.into(), restore)
}

/// Writes the gap before each point, five bits to a character. The sixth bit says that more of the same gap follows. The
/// points are in ascending order.
fn pack_set(points: &[usize]) -> String {
    let mut text = String::new();
    let mut next = 0;
    for &point in points {
        let mut gap = point - next;
        while gap > 31 {
            text.push(DIGITS[32 + gap % 32].into());
            gap /= 32;
        }
        text.push(DIGITS[gap].into());
        next = point + 1;
    }
    text
}

fn unpack_set(text: &str) -> Option<Vec<usize>> {
    let mut points = Vec::new();
    let mut next: usize = 0;
    let mut scale: usize = 1;
    for letter in text.bytes() {
        let digit = DIGITS.iter().position(|&own| own == letter)?;
        next = next.checked_add(scale.checked_mul(digit % 32)?)?;
        if digit < 32 {
            points.push(next);
            next = next.checked_add(1)?;
        }
        scale = if digit < 32 { 1 } else { scale.checked_mul(32)? };
    }
    Some(points)
}

/// Each label plus one, so that a point without one has 0. They are written by postcard, compressed by zlib, and put in base64.
fn pack_labels(labels: &[usize]) -> String {
    if labels.is_empty() {
        return String::new();
    }
    let raised: Vec<usize> = labels.iter().map(|label| label.wrapping_add(1)).collect();
    BASE64.encode(miniz_oxide::deflate::compress_to_vec_zlib(&postcard::to_allocvec(&raised).unwrap_or_default(), 6))
}

fn unpack_labels(text: &str) -> Option<Vec<usize>> {
    if text.is_empty() {
        return Some(Vec::new());
    }
    let bytes =
        miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&BASE64.decode(text).ok()?, MOST_UNPACKED).ok()?;
    let lowered = postcard::from_bytes::<Vec<usize>>(&bytes).ok()?.into_iter().map(|label| label.wrapping_sub(1));
    lowered.map(|label| (label < MOST_IDS || label == NO_LABEL).then_some(label)).collect()
}
