//! Says in plain words why a statement does not parse.

use super::reader::{is_quote, string_length};
use super::{At, Outcome, Span};
use crate::algebra::budget::Limit;
use crate::algebra::error::Error;

/// The characters of `code` that are outside strings, with their offsets. An open string ends it, with its quote.
fn outside_strings(code: &str) -> impl Iterator<Item = (usize, char)> {
    let mut resume = 0;
    code.char_indices().filter(move |&(offset, c)| {
        if offset < resume {
            return false;
        }
        if !is_quote(c) {
            return true;
        }
        let length = string_length(&code[offset..]);
        resume = length.map_or(usize::MAX, |length| offset + length);
        length.is_none()
    })
}

/// Refuses nesting that would exhaust the stack, before the grammar recurses into it.
pub fn check_nesting(code: &str, base: usize, limit: usize) -> Outcome<()> {
    let mut depth = 0usize;
    if code.len() <= limit {
        return Ok(());
    }
    let mut words = 0;
    for (offset, c) in outside_strings(code) {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ';' => words = 0,
            '|' if code[offset + 1..].trim_start().starts_with(['|', '-', '+'])
                || code[..offset].trim_end().ends_with(['+', '-', '*', '/', '^']) =>
            {
                words += 1
            }
            '>' if code[..offset].ends_with('-') => words += 1,
            'i' | 'w' | 's'
                if ["if", "steps ", "while"].iter().any(|word| code[offset..].starts_with(word))
                    && !code[..offset].ends_with(char::is_alphabetic) =>
            {
                words += 1
            }
            _ => {}
        }
        if depth > limit || words > 4 * limit {
            return Err(Limit::Nesting.exceeded()).at(Span { start: base + offset, end: base + offset + 1 });
        }
    }
    Ok(())
}

fn closer(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// Habits from other languages, by the text at which parsing stops.
const HABITS: [(&str, &str); 12] = [
    ("%", "`a % b` is a remainder; the last result is `ans`"),
    ("&&", "write `and`"),
    ("||", "write `or`"),
    ("|", "bars stand in pairs, as in |x - 1|"),
    ("->", "a function is written `x -> E` or `(a, b) -> E`, and a value is substituted by subs(f, x = a)"),
    ("{", "a list is written [a, b]"),
    ("else", "`else` must be on the line of the `}` before it"),
    (":=", "only a name, `f(x)` or `[a, b]` can stand before `:=`, at the start of a statement"),
    (":", "a statement ends at a newline or `;`, and a block is written { ... }"),
    ("=", "`==` compares, `:=` binds a name, and an equation stands inside a call such as solve(...)"),
    (".", "functions are called as f(a), and a decimal has one point"),
    ("\\", "the integer quotient is quo(a, b)"),
];

/// The error for code that stops making sense at `offset`, and the bytes to point at.
pub fn explain(code: &str, offset: usize) -> (Error, Span) {
    let at = |start: usize| Span { start, end: start + code[start..].chars().next().map_or(0, char::len_utf8) };
    let mut open = Vec::new();
    for (position, c) in outside_strings(code) {
        match c {
            '(' | '[' | '{' => open.push(c),
            ')' | ']' | '}' => match open.pop().map(closer) {
                Some(expected) if expected == c => {}
                _ if position > offset => break,
                Some(expected) => return (error!(Syntax, "expected `{expected}`, found `{c}`"), at(position)),
                None => return (error!(Syntax, "this `{c}` closes no bracket"), at(position)),
            },
            _ if is_quote(c) => return (error!(Syntax, "this string has no closing quote"), at(position)),
            _ => {}
        }
    }
    let before = code[..offset].trim_end();
    let rest = code[offset..].trim_start();
    let start = code.len() - rest.len();
    let word = &rest[..rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len())];
    let found = match rest.chars().next() {
        None => "the end of the statement".into(),
        Some(c) if c.is_control() => format!("the character U+{:04X}", u32::from(c)),
        Some(c) => format!("`{}`", if word.is_empty() { c.to_string() } else { word.chars().take(30).collect() }),
    };
    let last_word = &before[before.trim_end_matches(char::is_alphanumeric).len()..];
    let after_value = before.ends_with(|c: char| c.is_alphanumeric() || ")]}\"!'_".contains(c))
        && !["mod", "and", "or", "not", "in", "if", "while", "else"].contains(&last_word);
    let needs_block = ["if ", "for ", "while "].iter().any(|word| {
        before
            .rsplit(['{', '}'])
            .next()
            .is_some_and(|tail| tail.trim_start().starts_with(word) || *word == "if " && tail.contains("= if "))
    });
    let expected = match open.last() {
        _ if last_word == "else" || after_value && needs_block && open.last().is_none_or(|&c| c == '{') => "`{`".into(),
        _ if !after_value => "a value".into(),
        Some(&c) if rest.is_empty() => format!("`{}`", closer(c)),
        _ => "an operator".into(),
    };
    let error = error!(Syntax, "expected {expected}, found {found}");
    let habit = HABITS
        .iter()
        .find(|(text, _)| rest.starts_with(text) || *text == "->" && rest.starts_with('>') && before.ends_with('-'));
    (
        match habit {
            Some((_, hint)) => error.hint(*hint),
            None => error,
        },
        Span { start, end: at(start).end.max(start + word.len()) },
    )
}
