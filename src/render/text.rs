//! Results as text: one line in a pipe; at a terminal, grids for matrices and an abridged form for what is huge.

use super::Screen;
use super::highlight::highlighted;
use crate::algebra::form::Form;
use unicode_width::UnicodeWidthStr;

/// Characters from which a result is abridged at a terminal.
const LONGEST_RESULT: usize = 4000;

pub fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

/// The width of each column.
pub fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|j| rows.iter().filter_map(|row| row.get(j)).map(|cell| cell.width()).max().unwrap_or(0))
        .collect()
}

/// The lines of a matrix, if they fit.
pub fn grid(rows: &[Vec<Form>], width: usize) -> Option<Vec<String>> {
    if rows.is_empty() || rows[0].len() > width / 3 {
        return None;
    }
    let cells: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(Form::to_string).collect()).collect();
    let widths = column_widths(&cells);
    let line = |row: &Vec<String>| {
        format!(
            "[ {} ]",
            row.iter().zip(&widths).map(|(cell, &width)| padding(cell, width) + cell).collect::<Vec<_>>().join("  ")
        )
    };
    (widths.iter().map(|width| width + 2).sum::<usize>() + 2 <= width).then(|| cells.iter().map(line).collect())
}

/// Breaks at spaces, and before a sign where it can; later lines start with `indent` spaces.
pub fn folded(text: &str, width: usize, indent: usize) -> Vec<String> {
    if text.width() <= width {
        return vec![text.into()];
    }
    let (indent, mut lines, mut line) = (indent.min(width / 2), Vec::new(), String::new());
    let glued = text.replace(" + ", " +\u{a0}").replace(" - ", " -\u{a0}");
    for word in glued.split_inclusive(' ') {
        if line.width() + word.trim_end().width() > width && !line.trim().is_empty() {
            lines.push(std::mem::replace(&mut line, " ".repeat(indent)));
        }
        for c in word.chars() {
            if c != ' ' && line.width() >= width {
                lines.push(std::mem::replace(&mut line, " ".repeat(indent)));
            }
            line.push(c);
        }
    }
    lines.into_iter().chain([line]).map(|line| line.replace('\u{a0}', " ").trim_end().into()).collect()
}

/// Breaks after an operator or a comma, never inside a number, so that the lines paste back as one statement.
fn wrapped(text: &str, width: usize) -> String {
    let (mut lines, mut start, mut in_string) = (vec![String::new()], 0, false);
    let breaks = text.char_indices().filter(|&(offset, c)| {
        in_string ^= c == '"' && !text[..offset].ends_with('\\');
        let before = &text[..offset];
        !in_string && (c == ' ' && before.ends_with(['+', '-', ',']) || before.ends_with(")*"))
    });
    for end in breaks.map(|(offset, _)| offset).chain([text.len()]) {
        let (piece, line) = (&text[start..end], lines.last_mut().expect("there is a line"));
        if line.is_empty() || line.width() + piece.width() <= width {
            line.push_str(piece);
        } else {
            lines.push(format!("  {}", piece.trim_start()));
        }
        start = end;
    }
    lines.join("\n")
}

fn laid_out(form: &Form, screen: Screen) -> Option<String> {
    match form {
        Form::Matrix(rows) if rows.len() <= 60 => grid(rows, screen.width()).map(|lines| lines.join("\n")),
        Form::Infix(left, "mod", modulus) => Some(format!("{} mod {modulus}", laid_out(left, screen)?)),
        _ => None,
    }
}

fn extent(form: &Form, length: usize) -> String {
    match form {
        Form::Integer(_) => format!("{length} digits"),
        Form::Sum(terms) => format!("{} terms, {length} characters", terms.len()),
        Form::List(items) => format!("{} items, {length} characters", items.len()),
        Form::Matrix(rows) => {
            format!("{} x {} entries, {length} characters", rows.len(), rows.first().map_or(0, Vec::len))
        }
        Form::Infix(left, ..) if !matches!(**left, Form::Integer(_)) => extent(left, length),
        _ => format!("{length} characters"),
    }
}

pub fn result(form: &Form, screen: Screen) -> String {
    let text = screen.size.and_then(|_| laid_out(form, screen)).unwrap_or_else(|| form.to_string());
    let paint = |text: &str| {
        if screen.colour && !matches!(form, Form::Words(_)) { highlighted(text, None) } else { text.into() }
    };
    if screen.size.is_none() || text.contains('\n') {
        return paint(&text);
    }
    if text.len() <= LONGEST_RESULT {
        return paint(&wrapped(&text, screen.width()));
    }
    let (head, tail) = (&text[..text.floor_char_boundary(400)], &text[text.floor_char_boundary(text.len() - 200)..]);
    // Whole terms where there are any, so that no cut number is mistaken for a coefficient.
    let (head, tail) =
        (head.rsplit_once(' ').map_or(head, |cut| cut.0), tail.split_once(' ').map_or(tail, |cut| cut.1));
    let note = format!("(abridged: {}; print(ans) shows it all)", extent(form, text.len()));
    let excerpt = wrapped(&format!("{head} ... {tail}"), screen.width());
    format!("{}\n{}", paint(&excerpt), screen.paint(&note, owo_colors::Style::new().dimmed()))
}
