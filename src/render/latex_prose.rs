//! The prose of steps as LaTeX. It names formulas in plain text, such as `r = u*R0 + v*R1`, which become mathematics.

use super::latex::{escaped, label};
use crate::algebra::collecting::Collect;

fn is_operator(word: &str) -> bool {
    matches!(word, "=" | "+" | "-" | "<" | ">" | "<=" | ">=")
}

/// A letter, perhaps with an index and primes: `q`, `R0`, `F'`.
fn is_variable(word: &str) -> bool {
    let mut chars = word.trim_end_matches('\'').chars();
    chars.next().is_some_and(|first| first.is_ascii_alphabetic()) && chars.all(|c| c.is_ascii_digit())
}

/// Whether the word is a formula whatever its neighbours are. `a` and `A` may be articles.
fn is_formula(word: &str) -> bool {
    let has_operation = word.contains(['*', '^', '/', '[']) || word.find('(').is_some_and(|open| open > 0);
    is_operator(word) || has_operation || is_variable(word) && !matches!(word, "a" | "A")
}

/// The length of the exponent that `text` starts with.
fn exponent_length(text: &str) -> usize {
    if !text.starts_with('(') {
        return text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len());
    }
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    text.find(closes).map_or(text.len(), |end| end + 1)
}

fn formula(mut text: &str) -> String {
    let mut math = String::new();
    while let Some(first) = text.chars().next() {
        let mut length = first.len_utf8();
        match first {
            'a'..='z' | 'A'..='Z' => {
                length = text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len());
                math += &if &text[..length] == "I" { "I".into() } else { label(&text[..length]) };
            }
            '^' => {
                let exponent = &text[1..][..exponent_length(&text[1..])];
                let bare = exponent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
                math += &format!("^{{{}}}", formula(bare.unwrap_or(exponent)));
                length += exponent.len();
            }
            '*' => math += " \\cdot ",
            '<' | '>' if text[1..].starts_with('=') => {
                math += if first == '<' { "\\le " } else { "\\ge " };
                length = 2;
            }
            _ if first.is_ascii_digit() || " +-=<>/()[],'!".contains(first) => math.push(first),
            _ => math += &format!("\\text{{{}}}", escaped(&text[..length])),
        }
        text = &text[length..];
    }
    math
}

pub fn prose(text: &str) -> String {
    let words: Vec<&str> = text.split(' ').collect_vec();

    let mut latex = Vec::new();
    let mut pending = Vec::new();
    let mut open = 0;
    for (i, word) in words.iter().enumerate() {
        let (core, punctuation) = word.split_at(word.trim_end_matches([',', '.', ':', ';']).len());
        let is_operand = words[i.saturating_sub(1)..words.len().min(i + 2)].iter().any(|near| is_operator(near));
        let is_math = !core.is_empty() && (open > 0 || is_operand || is_formula(core));
        if is_math {
            open += core.matches('(').count() as i32 - core.matches(')').count() as i32;
            pending.push(if open > 0 { word } else { core });
            if (open > 0 || punctuation.is_empty()) && i + 1 < words.len() {
                continue;
            }
        }
        if !pending.is_empty() {
            let math = formula(&std::mem::take(&mut pending).join(" "));
            latex.push(format!("${math}${}", if is_math && open <= 0 { punctuation } else { "" }));
        }
        if !is_math {
            latex.push(escaped(word));
        }
    }
    latex.join(" ")
}
