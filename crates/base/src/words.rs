//! The words of a text, in any script.

use std::collections::BTreeSet;
use std::sync::LazyLock;

/// English words that say nothing of a topic. In other languages such words are held back only by being common everywhere.
const STOP_WORDS: &str = "a about all also am an and any are aren as at be been but by can could did didn do does \
    doesn don for from get got had has hasn have haven he her here him his how if in into is isn it its just know like ll \
    me my need of on or our please re she should so some still tell than that the their them then there these they this \
    those to too us ve very want was wasn way we were what when where which who why will with won would yet you your";
static STOPPED: LazyLock<BTreeSet<&str>> = LazyLock::new(|| STOP_WORDS.split_whitespace().collect());

/// Chinese, Japanese and Thai put no spaces between words.
fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{e00}'..='\u{e7f}')
}

/// The words of a text in lower case, without those of no topic. Where a script has no spaces, each pair of letters stands for a word.
pub fn words_of(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().flat_map(char::to_lowercase).collect();
    // Letters beyond Latin carry marks that are not alphabetic themselves.
    let is_inside =
        |letter: &char| letter.is_alphanumeric() || matches!(letter, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{963}');
    let runs = letters
        .split(|letter| !is_inside(letter))
        .flat_map(|run| run.chunk_by(|a, b| is_unspaced(*a) == is_unspaced(*b)));
    let words = runs.flat_map(|run| run.windows(if is_unspaced(run[0]) { 2 } else { run.len() }));
    words
        .filter(|word| word.len() > 1 && word.iter().any(|letter| letter.is_alphabetic()))
        .map(String::from_iter)
        .filter(|word| !STOPPED.contains(word.as_str()))
        .collect()
}
