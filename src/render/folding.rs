//! Breaking long lines where a reader would: outside brackets rather than inside, and at a comma before a sign.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Digits in a denominator from which a fraction may break at its bar.
const LONG_NUMBER: usize = 16;
/// The arguments of a call stay on one line up to this length.
const SHORT_CALL: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// At any space, and before a sign rather than after it.
    Prose,
    /// The same, but never inside a term.
    Cell,
    /// Only after an operator or a comma, so that the lines paste back as one statement.
    Statement,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Joint {
    Item,
    Term,
    Factor,
}

/// A place where a line may start. Lower ranks are better places.
struct Break {
    offset: usize,
    column: usize,
    rank: (usize, Joint),
}

fn joint(before: &str, after: &str, depth: usize, style: Style) -> Option<Joint> {
    let is_long = || after.bytes().take_while(u8::is_ascii_digit).nth(LONG_NUMBER).is_some();
    if before.ends_with(")*") || before.ends_with('/') && (after.starts_with('(') || is_long()) {
        return (style != Style::Cell).then_some(Joint::Factor);
    }
    let starts_call = || after.trim_start_matches(char::is_alphabetic).starts_with('(');
    if style == Style::Prose && before.ends_with('*') && starts_call() {
        return Some(Joint::Factor);
    }
    let word = before.strip_suffix(' ').filter(|_| !after.starts_with(' '))?.trim_end();
    if word.ends_with(',') && depth > 0 {
        return Some(Joint::Item);
    }
    let follows_sign = word.ends_with(" +") || word.ends_with(" -");
    let is_glued =
        word.is_empty() || word.ends_with(" =") || after.starts_with("= ") || style == Style::Cell && depth > 0;
    (!is_glued && follows_sign == (style == Style::Statement)).then_some(Joint::Term)
}

/// The bytes of the bracket that the text starts with, or 0 if it is not short.
fn short_bracket_length(text: &str) -> usize {
    let mut depth = 0;
    let mut closes = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    };
    text.bytes().take(SHORT_CALL).position(&mut closes).map_or(0, |last| last + 1)
}

/// With the end of the text as the last one.
fn breaks(text: &str, style: Style) -> Vec<Break> {
    let mut found = Vec::new();
    let mut column = 0;
    let mut depth = 0usize;
    let mut in_string = false;
    let mut is_escaped = false;
    let mut whole_until = 0;
    for (offset, c) in text.char_indices() {
        if c == '(' && text[..offset].ends_with(char::is_alphabetic) {
            whole_until = whole_until.max(offset + short_bracket_length(&text[offset..]));
        }
        if !in_string
            && offset >= whole_until
            && let Some(joint) = joint(&text[..offset], &text[offset..], depth, style)
        {
            found.push(Break { offset, column, rank: (depth, joint) });
        }
        match c {
            '"' if style == Style::Statement && !is_escaped => in_string = !in_string,
            '(' | '[' if !in_string => depth += 1,
            ')' | ']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        column += c.width().unwrap_or(0);
        is_escaped = c == '\\' && !is_escaped;
    }
    found.push(Break { offset: text.len(), column, rank: (0, Joint::Item) });
    found
}

fn lines(text: &str, width: usize, indent: usize, style: Style) -> Vec<String> {
    if text.width() <= width {
        return vec![text.into()];
    }
    let breaks = breaks(text, style);
    let mut lines = Vec::new();
    let (mut start, mut start_column, mut margin) = (0, 0, 0);
    for (i, here) in breaks.iter().enumerate().take(breaks.len() - 1) {
        let length_to = |end: &Break| end.column - here.column - usize::from(text[..end.offset].ends_with(' '));
        let group = breaks[i + 1..].iter().find(|later| later.rank <= here.rank || length_to(later) > width);
        let used = margin + here.column - start_column;
        let group = group.map_or(0, length_to);
        let moves_whole = used + group > width && (indent + group <= width || here.rank.1 == Joint::Item);
        if (used > indent || here.rank.1 == Joint::Item) && (moves_whole || used + length_to(&breaks[i + 1]) > width) {
            lines.push(" ".repeat(margin) + text[start..here.offset].trim_end());
            // The items of a list start under each other.
            let starts_item = style == Style::Statement && here.rank == (1, Joint::Item) && text.starts_with('[');
            start = here.offset;
            start_column = here.column;
            margin = if starts_item { 1 } else { indent };
        }
    }
    lines.push(" ".repeat(margin) + &text[start..]);
    lines
}

/// Later lines start with `indent` spaces. `None` if a term is too long for a line.
pub fn folded_between_terms(text: &str, width: usize, indent: usize) -> Option<Vec<String>> {
    let lines = lines(text, width, indent, Style::Cell);
    let fits = lines.iter().all(|line| line.width() <= width);
    fits.then_some(lines)
}

/// The same, but a term that is too long is broken, and a number cut.
pub fn folded(text: &str, width: usize, indent: usize) -> Vec<String> {
    let indent = indent.min(width / 2);
    let mut cut = Vec::new();
    for whole in lines(text, width, indent, Style::Prose) {
        let mut line = String::new();
        let mut used = 0;
        for c in whole.chars() {
            if used >= width {
                cut.push(std::mem::replace(&mut line, " ".repeat(indent)));
                used = indent;
            }
            line.push(c);
            used += c.width().unwrap_or(0);
        }
        cut.push(line);
    }
    cut
}

/// A result, in lines that read back as the same value. A long number is left whole.
pub fn wrapped(text: &str, width: usize) -> String {
    lines(text, width, if text.starts_with('[') { 3 } else { 2 }, Style::Statement).join("\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_call_stays_whole_at_every_width() {
        for width in 20..60 {
            let lines = super::folded("res(R2, R3) = 1873244961/105625*res(R3, R4)", width, 2);
            assert!(lines.iter().any(|line| line.contains("res(R3, R4)")), "{lines:?}");
        }
    }
}
