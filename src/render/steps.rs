//! The working as text, aligned and folded to the screen.

use super::Screen;
use super::folding::{folded, folded_between_terms};
use super::pretty;
use super::text::WIDEST_PRETTY;
use super::text::{column_widths, grid, padding};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::{Event, Step};
use owo_colors::Style;
use unicode_width::UnicodeWidthStr;

/// Spaces between a value and its reason.
const GAP: usize = 6;
/// After a longer label, the further lines of a value do not start under its first.
const LONGEST_LABEL: usize = 20;
/// Beyond this width, columns help no reader, even in a file.
const WIDEST_TABLE: usize = 200;
/// A cell is not folded to fewer columns than this, or to more lines than that.
const NARROWEST_FOLDED: usize = 12;
const TALLEST_CELL: usize = 5;

pub fn sentence(pieces: &[Form]) -> String {
    pieces.iter().map(Form::to_string).collect()
}

/// Runs of steps that are laid out together: values at one depth, or the rows of one table.
pub fn runs(steps: &[Step]) -> impl Iterator<Item = &[Step]> {
    steps.chunk_by(|a, b| {
        a.depth == b.depth
            && match (&a.event, &b.event) {
                (first, second) if first.as_formula().and(second.as_formula()).is_some() => true,
                (Event::Row { columns: first, .. }, Event::Row { columns: second, .. }) => first == second,
                _ => false,
            }
    })
}

/// The cells of a run of rows.
pub fn rows(run: &[Step]) -> Vec<&[Form]> {
    run.iter()
        .filter_map(|step| if let Event::Row { cells, .. } = &step.event { Some(&cells[..]) } else { None })
        .collect_vec()
}

/// A line of a long division, whose terms are indexed by degree, as one polynomial.
pub fn falling_sum(terms: &[Form]) -> Form {
    Form::sum(terms.iter().rev().cloned())
}

/// The lines of each row, with the cells of the widest columns folded as far as needed.
fn table_lines(rows: &[Vec<String>], room: usize) -> Option<Vec<Vec<String>>> {
    let natural = column_widths(rows);
    let fits = |cap: &usize| natural.iter().map(|width| width.min(cap) + 3).sum::<usize>() <= room + 3;
    let cap = (NARROWEST_FOLDED..=room).rev().find(fits)?;
    let fold = |cell: &String| folded_between_terms(cell, cap, 2).filter(|lines| lines.len() <= TALLEST_CELL);
    let rows: Vec<Vec<Vec<String>>> = rows.iter().map(|row| row.iter().map(fold).collect_some()).collect_some()?;
    let line_cells =
        |row: &[Vec<String>], i: usize| row.iter().map(|cell| cell.get(i).cloned().unwrap_or_default()).collect_vec();
    let rows: Vec<Vec<Vec<String>>> = rows
        .iter()
        .map(|row| (0..row.iter().map(Vec::len).max().unwrap_or(0)).map(|i| line_cells(row, i)).collect_vec())
        .collect_vec();
    let widths = column_widths(&rows.concat());
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&widths).map(|(cell, width)| format!("{cell}{}", padding(cell, width + 3)));
        padded.collect::<String>().trim_end().to_string()
    };
    Some(rows.iter().map(|row| row.iter().map(line).collect_vec()).collect_vec())
}

struct Page {
    screen: Screen,
    lines: Vec<String>,
}

impl Page {
    fn write(&mut self, indent: usize, text: &str, hang: usize, style: Style) {
        let lines = folded(&format!("{}{text}", " ".repeat(indent)), self.screen.width(), indent + hang);
        self.lines.extend(lines.iter().map(|line| self.screen.paint(line, style)));
    }

    fn room(&self, indent: usize) -> usize {
        self.screen.width().min(WIDEST_TABLE).saturating_sub(indent)
    }

    fn values(&mut self, indent: usize, run: &[Step]) {
        let room = self.room(indent);
        let entry = |step: &Step| {
            let (label, value, reason) = step.event.as_formula().expect("the run holds formulas");
            let lead = match label {
                None => String::new(),
                Some("") => "  = ".into(),
                Some(label) => format!("{label} = "),
            };
            let width = room.min(WIDEST_PRETTY).saturating_sub(lead.width());
            let drawn = self.screen.is_pretty.then(|| pretty::fitted(value, width)).flatten();
            let (rows, baseline) = match (drawn, value) {
                (Some(block), _) => (block.lines, block.baseline),
                (_, Form::Matrix(rows)) if let Some(lines) = grid(rows, room.saturating_sub(lead.width())) => {
                    (lines, 0)
                }
                _ => (vec![value.to_string()], 0),
            };
            let margin = " ".repeat(lead.width());
            let mut rows = rows
                .iter()
                .enumerate()
                .map(|(i, row)| format!("{}{row}", if i == baseline { &lead } else { &margin }))
                .collect_vec();
            let below = rows.split_off(baseline + 1);
            let main = rows.pop().unwrap_or_default();
            let hang = if (1..LONGEST_LABEL + 3).contains(&lead.width()) { lead.width() } else { 2 };
            (main, [rows, below], sentence(reason), hang)
        };
        let entries: Vec<_> = run.iter().map(entry).collect_vec();
        let fits = |text: &str, reason: &str, column: usize| {
            !reason.is_empty() && text.width() + GAP <= column && column + reason.width() <= room
        };
        // The column of the reasons is the one at which most of them fit.
        let columns = entries
            .iter()
            .filter(|entry| !entry.2.is_empty())
            .map(|entry| entry.0.width() + GAP)
            .collect::<std::collections::BTreeSet<_>>();
        let column = columns
            .into_iter()
            .rev()
            .max_by_key(|&column| entries.iter().filter(|entry| fits(&entry.0, &entry.2, column)).count())
            .unwrap_or(0);
        for (text, [above, below], reason, hang) in entries {
            if self.screen.is_pretty
                && above.len() + below.len() > 0
                && self.lines.last().is_some_and(|last| !last.is_empty())
            {
                self.lines.push(String::new());
            }
            above.iter().for_each(|row| self.write(indent, row.trim_end(), 0, Style::new()));
            let is_beside = fits(&text, &reason, column);
            if is_beside {
                self.lines.push(format!(
                    "{}{text}{}{}",
                    " ".repeat(indent),
                    padding(&text, column),
                    self.screen.paint(&reason, Style::new().dimmed())
                ));
            } else {
                self.write(indent, text.trim_end(), hang, Style::new());
            }
            below.iter().for_each(|row| self.write(indent, row.trim_end(), 0, Style::new()));
            if !is_beside && !reason.is_empty() {
                self.write(indent + hang + 2, &reason, 2, Style::new().dimmed());
            }
            if self.screen.is_pretty && above.len() + below.len() > 0 {
                self.lines.push(String::new());
            }
        }
    }

    /// A table whose cells cannot be folded to fit becomes one paragraph a row.
    fn table(&mut self, indent: usize, columns: &[Form], run: &[Step]) {
        let cells = rows(run).into_iter().map(|row| row.iter().map(Form::to_string).collect_vec());
        let rows: Vec<Vec<String>> =
            std::iter::once(columns.iter().map(Form::to_string).collect_vec()).chain(cells).collect_vec();
        if let Some(rows) = table_lines(&rows, self.room(indent)) {
            for (index, lines) in rows.iter().enumerate() {
                let style = if index == 0 { Style::new().dimmed() } else { Style::new() };
                lines.iter().for_each(|line| self.write(indent, line, 0, style));
            }
            return;
        }
        for (j, (name, cell)) in rows[1..]
            .iter()
            .flat_map(|row| columns.iter().zip(row).enumerate())
            .filter(|(_, (_, cell))| !cell.is_empty())
        {
            self.write(indent + if j > 0 { 2 } else { 0 }, &format!("{name}: {cell}"), 2, Style::new());
        }
    }

    /// As on paper: the dividend on the left with one column a degree, the divisor over the quotient on the right.
    fn division(
        &mut self,
        indent: usize,
        dividend: &[Form],
        divisor: &Form,
        quotient: &Form,
        rounds: &[[Vec<Form>; 2]],
    ) {
        let cells = |terms: &[Form]| {
            let top = terms.iter().rposition(|term| !term.is_zero());
            let cell = |k: usize| match terms.get(k) {
                Some(Form::Negative(inner)) if Some(k) != top => format!("- {inner}"),
                Some(term) if Some(k) == top => term.to_string(),
                Some(term) if !term.is_zero() => format!("+ {term}").replace("+ -", "- "),
                _ => if top.is_none() && k == 0 { "0" } else { "" }.into(),
            };
            (0..dividend.len().max(1)).rev().map(cell).collect_vec()
        };
        let rows: Vec<Vec<String>> =
            std::iter::once(dividend).chain(rounds.iter().flatten().map(Vec::as_slice)).map(cells).collect_vec();
        let widths = column_widths(&rows);
        let mut left = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let line =
                row.iter().zip(&widths).map(|(cell, &width)| padding(cell, width) + cell).collect_vec().join(" ");
            let margin = line.len() - line.trim_start().len();
            let body = line.trim();
            if index % 2 == 0 {
                left.push(format!("  {}", line.trim_end()));
                continue;
            }
            left.extend([
                format!("{}-({body})", " ".repeat(margin)),
                " ".repeat(margin + 2) + &"-".repeat(body.width()),
            ]);
        }
        let divisor = divisor.to_string();
        let quotient = quotient.to_string();
        let width = left.iter().map(|line| line.width()).max().unwrap_or(0) + 1;
        let right = [
            format!("| {divisor}"),
            format!("+{}", "-".repeat(divisor.width().max(quotient.width()) + 1)),
            format!("| {quotient}"),
        ];
        if width + right[1].len() <= self.room(indent) {
            left.resize(left.len().max(3), String::new());
            left.iter_mut()
                .zip(right)
                .for_each(|(line, right)| *line = format!("{line}{}{right}", padding(line, width)));
        } else {
            let plain = rounds.iter().flat_map(|[product, rest]| {
                [format!("subtract {}", falling_sum(product)), format!("  leaves {}", falling_sum(rest))]
            });
            if width > self.room(indent) {
                left = std::iter::once(format!("dividend {}", falling_sum(dividend))).chain(plain).collect_vec();
            }
            left.insert(0, format!("divisor {divisor}"));
            left.push(format!("quotient {quotient}"));
        }
        left.iter().for_each(|line| self.write(indent, line, 9, Style::new()));
    }
}

pub fn lines(steps: &[Step], screen: Screen) -> Vec<String> {
    let mut page = Page { screen, lines: Vec::new() };
    for run in runs(steps) {
        budget::check();
        let indent = (2 * run[0].depth).min(screen.width() / 3);
        match &run[0].event {
            Event::Title(text) => page.write(indent, &sentence(text), 4, Style::new().bold()),
            Event::Remark(text) => page.write(indent, &sentence(text), 4, Style::new()),
            Event::Value { .. } | Event::Line { .. } => page.values(indent + 2, run),
            Event::Row { columns, .. } => page.table(indent + 2, columns, run),
            Event::Division { dividend, divisor, quotient, rounds } => {
                page.division(indent + 2, dividend, divisor, quotient, rounds)
            }
        }
    }
    page.lines
}
