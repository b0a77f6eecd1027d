//! Text from a user's file: quoting it in our messages, and comparing names.

/// A user's text, cut short enough to quote.
pub fn quoted(text: &str) -> String {
    let kept: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{kept}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// The first few of a user's names.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().take(9).map(quoted).collect();
    if names.len() > 8 { format!("{}, …", names[..8].join(", ")) } else { names.join(", ") }
}

/// A column's name without its case, spaces and underscores, which programs change as they save a table.
pub fn plain_name(name: &str) -> String {
    name.chars().filter(|&letter| !letter.is_whitespace() && letter != '_').flat_map(char::to_lowercase).collect()
}

/// Some things as a sentence lists them: "a, b and c".
pub fn in_words(things: &[String]) -> String {
    match things {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => things.concat(),
    }
}

/// A number with the words that follow one, or else those that follow any other.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
