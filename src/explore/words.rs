//! Finds the words that tell the texts of one cluster from those of the others.

use crate::base::linalg::ascending;
use crate::base::words::words_of;
use std::collections::BTreeMap;

/// A word counts only if at least this share of the cluster's texts have it.
const LEAST_SHARE: f64 = 0.1;
/// The likelihood-ratio statistic G that a word must reach. Chance reaches it for about one word in a thousand.
const LEAST_G: f64 = 10.8;

/// How much more often something occurs among `size` members, of whom `inside` have it, than among all `count` points, of
/// which `total` have it. This is Dunning's G, and 0 if it occurs less often.
pub(super) fn excess(inside: usize, size: usize, total: usize, count: usize) -> f64 {
    let term = |seen: usize, of: usize, all: usize| match seen {
        0 => 0.0,
        _ => seen as f64 * libm::log(seen as f64 * count as f64 / (of as f64 * all as f64)),
    };
    let (outside, rest) = (total - inside, count - size);
    let having = term(inside, size, total) + term(outside, rest, total);
    let g = 2.0 * (having + term(size - inside, size, count - total) + term(rest - outside, rest, count - total));
    if inside as f64 * count as f64 > size as f64 * total as f64 && g >= LEAST_G { g } else { 0.0 }
}

pub(super) struct Words {
    spellings: Vec<String>,
    /// The different words of each text, in the order in which they come.
    texts: Vec<Vec<usize>>,
    /// The number of texts that have each word.
    totals: Vec<usize>,
}

impl Words {
    pub(super) fn new(texts: &[String]) -> Self {
        let mut numbers: BTreeMap<String, usize> = BTreeMap::new();
        let (mut spellings, mut totals, mut last_text) = (Vec::new(), Vec::new(), Vec::new());
        let of_text = |(i, text): (usize, &String)| {
            let mut own = Vec::new();
            for word in words_of(text) {
                let word = *numbers.entry(word).or_insert_with_key(|word| {
                    spellings.push(word.clone());
                    totals.push(0);
                    last_text.push(None);
                    totals.len() - 1
                });
                if last_text[word].replace(i) != Some(i) {
                    totals[word] += 1;
                    own.push(word);
                }
            }
            own
        };
        let texts = texts.iter().enumerate().map(of_text).collect();
        Self { spellings, texts, totals }
    }

    /// Up to `most` words that are most in excess among these members. They come in the order in which the texts tend to
    /// have them, so that they read as a phrase.
    pub(super) fn telling(&self, members: &[usize], most: usize) -> Vec<String> {
        // For each word, the texts that have it and the sum of its places in them, as shares of their lengths.
        let mut found: BTreeMap<usize, (usize, f64)> = BTreeMap::new();
        for text in members.iter().filter_map(|&i| self.texts.get(i)) {
            for (place, &word) in text.iter().enumerate() {
                let entry = found.entry(word).or_default();
                *entry = (entry.0 + 1, entry.1 + (place as f64 + 0.5) / text.len() as f64);
            }
        }
        let least = (LEAST_SHARE * members.len() as f64).max(2.0);
        let found: Vec<_> = found.into_iter().filter(|(_, (inside, _))| *inside as f64 >= least).collect();
        let count = self.texts.len().max(members.len());
        let scores: Vec<f64> =
            found.iter().map(|&(word, (inside, _))| -excess(inside, members.len(), self.totals[word], count)).collect();
        let (mut chosen, mut places) = (Vec::<&String>::new(), Vec::new());
        for k in ascending(&scores).into_iter().filter(|&k| scores[k] < 0.0) {
            let (word, (inside, sum)) = (&self.spellings[found[k].0], found[k].1);
            if chosen.len() < most && !chosen.iter().any(|other| share_a_stem(word, other)) {
                chosen.push(word);
                places.push(sum / inside as f64);
            }
        }
        ascending(&places).into_iter().map(|k| chosen[k].clone()).collect()
    }
}

/// Whether two words differ only in a short ending, as "card" and "cards" or "verify" and "verified" do.
fn share_a_stem(one: &str, other: &str) -> bool {
    let shared = one.chars().zip(other.chars()).take_while(|pair| pair.0 == pair.1).count();
    let shorter = one.chars().count().min(other.chars().count());
    shared >= 3 && (shared == shorter || shared >= 5 && shared + 1 == shorter)
}
