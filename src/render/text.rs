//! Results as text: one line in a pipe; at a terminal, grids for matrices and an abridged form for what is huge.

use super::Screen;
use super::folding::wrapped;
use super::highlight::highlighted;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// Characters from which a result is abridged at a terminal.
const LONGEST_RESULT: usize = 4000;
/// The width of a drawing that goes to no terminal.
pub const WIDEST_PRETTY: usize = 120;
const MOST_BLOCKS: usize = 4;
const TALLEST_GRID: usize = 60;

pub fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

/// The width of each column.
pub fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|j| rows.iter().filter_map(|row| row.get(j)).map(|cell| cell.width()).max().unwrap_or(0))
        .collect_vec()
}

/// The lines of a matrix. If it is too wide, its columns come in a few blocks, one below the other.
pub fn grid(rows: &[Vec<Form>], width: usize) -> Option<Vec<String>> {
    if rows.is_empty() || rows[0].len() > width / 3 {
        return None;
    }
    let cells: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(Form::to_string).collect_vec()).collect_vec();
    let widths = column_widths(&cells);
    let block = |columns: Range<usize>, gap: &str| -> Vec<String> {
        let open = if columns.start == 0 { "[" } else { "…" };
        let close = if columns.end == widths.len() { "]" } else { "…" };
        let padded = |row: &[String]| columns.clone().map(|j| padding(&row[j], widths[j]) + &row[j]).collect_vec();
        cells.iter().map(|row| format!("{open} {} {close}", padded(row).join(gap))).collect_vec()
    };
    let fits = |columns: Range<usize>, gap: usize| {
        widths[columns].iter().map(|column_width| column_width + gap).sum::<usize>() + 4 - gap <= width
    };
    if let Some(gap) = ["  ", " "].into_iter().find(|gap| fits(0..widths.len(), gap.len())) {
        return Some(block(0..widths.len(), gap));
    }
    let mut blocks = Vec::new();
    let mut start = 0;
    while start < widths.len() {
        let end = (start + 1..=widths.len()).rfind(|&end| fits(start..end, 2))?;
        blocks.push(block(start..end, "  "));
        start = end;
    }
    (blocks.len() <= MOST_BLOCKS && rows.len() > 1).then(|| blocks.join(&String::new()))
}

/// Side by side if they fit, else one below the other.
fn grids(matrices: &[Form], width: usize) -> Option<String> {
    let grid = |form: &Form| if let Form::Matrix(rows) = form { grid(rows, width - 1) } else { None };
    let mut grids: Vec<Vec<String>> = matrices.iter().map(grid).collect_some()?;
    let height = grids.iter().map(Vec::len).max().filter(|&height| height * grids.len() <= TALLEST_GRID)?;
    for lines in grids.iter_mut().rev().skip(1) {
        lines.last_mut()?.push(',');
    }
    let widths: Vec<usize> = grids.iter().map(|lines| lines[0].trim_end_matches(',').width() + 3).collect_vec();
    if widths.iter().sum::<usize>() > width {
        return Some(grids.iter().map(|lines| lines.join("\n")).collect_vec().join("\n\n"));
    }
    let line = |i: usize| {
        let cells = grids.iter().map(|lines| lines.get(i).map_or("", String::as_str)).zip(&widths);
        cells.map(|(cell, &width)| cell.to_string() + &padding(cell, width)).collect::<String>().trim_end().to_string()
    };
    Some((0..height).map(line).collect_vec().join("\n"))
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
    if screen.is_pretty
        && !matches!(form, Form::Words(_) | Form::Text(_))
        && let Some(block) = super::pretty::fitted(form, screen.size.map_or(WIDEST_PRETTY, |(width, _)| width))
    {
        return block.lines.iter().map(|line| line.trim_end()).collect_vec().join("\n");
    }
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
    abridged(form, &text, screen)
}

/// The two ends of its `text`, which is long, and its size.
pub fn abridged(form: &Form, text: &str, screen: Screen) -> String {
    let head = &text[..text.floor_char_boundary(400)];
    let tail = &text[text.floor_char_boundary(text.len() - 200)..];
    // Whole terms where there are any, so that no cut number is mistaken for a coefficient.
    let head = head.rsplit_once(' ').map_or(head, |cut| cut.0);
    let tail = tail.split_once(' ').map_or(tail, |cut| cut.1);
    let note = format!("(abridged: {}; print(ans) shows it all)", extent(form, text.len()));
    let excerpt = wrapped(&format!("{head} ... {tail}"), screen.width());
    let excerpt = if screen.colour { highlighted(&excerpt, None) } else { excerpt };
    format!("{excerpt}\n{}", screen.paint(&note, owo_colors::Style::new().dimmed()))
}

/// A dim line after a result: its decimal value, or how it is to be read.
pub fn gloss(text: &str, screen: Screen) -> String {
    format!("\n{}", screen.paint(&wrapped(text, screen.width()), owo_colors::Style::new().dimmed()))
}
