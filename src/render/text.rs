//! Results as text: one line in a pipe; at a terminal, grids for matrices and an abridged form for what is huge.

use super::Screen;
use super::folding::wrapped;
use super::highlight::highlighted;
use crate::algebra::form::Form;
use unicode_width::UnicodeWidthStr;

/// Characters from which a result is abridged at a terminal.
const LONGEST_RESULT: usize = 4000;
const TALLEST_GRID: usize = 60;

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

/// Side by side if they fit, else one below the other.
fn grids(matrices: &[Form], width: usize) -> Option<String> {
    let grid = |form: &Form| if let Form::Matrix(rows) = form { grid(rows, width - 1) } else { None };
    let mut grids: Vec<Vec<String>> = matrices.iter().map(grid).collect::<Option<_>>()?;
    let height = grids.iter().map(Vec::len).max().filter(|&height| height * grids.len() <= TALLEST_GRID)?;
    for lines in grids.iter_mut().rev().skip(1) {
        lines.last_mut()?.push(',');
    }
    let widths: Vec<usize> = grids.iter().map(|lines| lines[0].trim_end_matches(',').width() + 3).collect();
    if widths.iter().sum::<usize>() > width {
        return Some(grids.iter().map(|lines| lines.join("\n")).collect::<Vec<_>>().join("\n\n"));
    }
    let line = |i: usize| {
        let cells = grids.iter().map(|lines| lines.get(i).map_or("", String::as_str)).zip(&widths);
        cells.map(|(cell, &width)| cell.to_string() + &padding(cell, width)).collect::<String>().trim_end().to_string()
    };
    Some((0..height).map(line).collect::<Vec<_>>().join("\n"))
}

fn laid_out(form: &Form, screen: Screen) -> Option<String> {
    match form {
        Form::Matrix(rows) if rows.len() <= TALLEST_GRID => grid(rows, screen.width()).map(|lines| lines.join("\n")),
        Form::List(items) if items.len() > 1 => grids(items, screen.width()),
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
    if screen.size.is_none() || text.contains('\n') || matches!(form, Form::Words(_)) {
        return paint(&text);
    }
    if text.len() <= LONGEST_RESULT {
        return paint(&wrapped(&text, screen.width()));
    }
    let head = &text[..text.floor_char_boundary(400)];
    let tail = &text[text.floor_char_boundary(text.len() - 200)..];
    // Whole terms where there are any, so that no cut number is mistaken for a coefficient.
    let head = head.rsplit_once(' ').map_or(head, |cut| cut.0);
    let tail = tail.split_once(' ').map_or(tail, |cut| cut.1);
    let note = format!("(abridged: {}; print(ans) shows it all)", extent(form, text.len()));
    let excerpt = wrapped(&format!("{head} ... {tail}"), screen.width());
    format!("{}\n{}", paint(&excerpt), screen.paint(&note, owo_colors::Style::new().dimmed()))
}
