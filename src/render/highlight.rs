//! Colours for text of the language, whether typed or printed.

use crate::builtins;
use crate::syntax::reader::{is_quote, string_length};
use owo_colors::Style;

const KEYWORDS: [&str; 17] = [
    "mod", "and", "or", "not", "if", "else", "for", "in", "while", "true", "false", "steps", "compare", "return",
    "break", "continue", "global",
];

/// The length of the first token, and its style.
fn token(text: &str) -> (usize, Option<Style>) {
    let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let first = text.chars().next().unwrap_or(' ');
    match first {
        '#' | '/' if first == '#' || text.starts_with("//") => (run(|c| c != '\n'), Some(Style::new().dimmed())),
        '/' if text.starts_with("/*") => {
            (text.find("*/").map_or(text.len(), |end| end + 2), Some(Style::new().dimmed()))
        }
        '0'..='9' => (run(|c| c.is_ascii_digit()), Some(Style::new().cyan())),
        _ if is_quote(first) => (string_length(text).unwrap_or(text.len()), Some(Style::new().green())),
        _ if first.is_alphabetic() => {
            let word = &text[..run(|c| c.is_alphanumeric() || c == '_')];
            (
                word.len(),
                if KEYWORDS.contains(&word) {
                    Some(Style::new().magenta())
                } else {
                    builtins::find(word).map(|_| Style::new().blue().bold())
                },
            )
        }
        _ => (first.len_utf8(), None),
    }
}

/// The tokens of `text` with their offsets and styles.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str, Option<Style>)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let start = offset;
        if offset == text.len() {
            return None;
        }
        let (length, style) = token(&text[offset..]);
        offset += length;
        Some((start, &text[start..offset], style))
    })
}

/// The offsets of the bracket at or just before the cursor, and of its partner.
fn matching_brackets(text: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    tokens(text).find_map(|(offset, token, _)| {
        if matches!(token, "(" | "[" | "{") {
            open.push(offset);
        }
        let pair = [matches!(token, ")" | "]" | "}").then(|| open.pop())??, offset];
        pair.iter().any(|&end| end == cursor || end + 1 == cursor).then_some(pair)
    })
}

pub fn highlighted(text: &str, cursor: Option<usize>) -> String {
    let marked = cursor.and_then(|cursor| matching_brackets(text, cursor));
    let paint = |(offset, token, style): (usize, &str, Option<Style>)| {
        let style = if marked.is_some_and(|pair| pair.contains(&offset)) {
            Some(Style::new().yellow().bold().underline())
        } else {
            style
        };
        style.map_or_else(|| token.into(), |style| style.style(token).to_string())
    };
    tokens(text).map(paint).collect()
}
