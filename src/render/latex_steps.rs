//! The working as LaTeX paragraphs and tables, for a document that uses amsmath.

use super::latex::{escaped, math, with_subscripts};
use super::latex_prose::prose;
use super::steps::{falling_sum, rows, runs};
use super::text::column_widths;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::{Event, Step};

/// Characters of plain text that fill the width of a page.
const PAGE_WIDTH: usize = 85;
/// Rows of one table; a page can only break between tables.
const TABLE_ROWS: usize = 25;

pub fn inline(form: &Form) -> String {
    if let Form::Words(words) = form { escaped(words) } else { format!("${}$", math(form)) }
}

/// A part of a step. Its words are the engine's own, never the user's.
pub(super) fn piece(form: &Form) -> String {
    if let Form::Words(words) = form { prose(words) } else { inline(form) }
}

pub(super) fn sentence(pieces: &[Form]) -> String {
    pieces.iter().map(piece).collect()
}

fn paragraph(depth: usize, body: &str) -> String {
    format!("{{\\raggedright\\leftskip={depth}em\\hangindent=2em\\noindent {body}\\par}}")
}

fn table(depth: usize, columns: &[Form], rows: &[&[Form]]) -> Vec<String> {
    let mut plain: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(Form::to_string).collect_vec()).collect_vec();
    plain.push(columns.iter().map(Form::to_string).collect_vec());
    if column_widths(&plain).iter().map(|width| width + 2).sum::<usize>() > PAGE_WIDTH {
        let line = |row: &&[Form]| {
            columns
                .iter()
                .zip(*row)
                .filter(|(_, cell)| **cell != "".into())
                .map(|(name, cell)| format!("{}: {}", piece(name), piece(cell)))
                .collect_vec()
                .join(";\\quad ")
        };
        return rows.iter().map(|row| paragraph(depth, &line(row))).collect_vec();
    }
    let header = columns.iter().map(piece).collect_vec().join(" & ");
    let part = |rows: &[&[Form]]| {
        let body: String = rows
            .iter()
            .map(|row| format!("{{}}{} \\\\[2pt]\n", row.iter().map(piece).collect_vec().join(" & ")))
            .collect();
        paragraph(
            depth,
            &format!(
                "\\begin{{tabular}}{{{}}}\n{header} \\\\ \\hline\n{body}\\end{{tabular}}",
                "l".repeat(columns.len())
            ),
        )
    };
    rows.chunks(TABLE_ROWS).map(part).collect_vec()
}

/// One line of a long division, highest degree first.
pub(super) fn division_cells(terms: &[Form], columns: usize, subtracted: bool) -> Vec<String> {
    let top = terms.iter().rposition(|term| !term.is_zero());
    let cell = |k: usize| match terms
        .get(k)
        .filter(|term| !term.is_zero())
        .map(|term| if subtracted { term.clone().negated() } else { term.clone() })
    {
        Some(term) if Some(k) == top || matches!(term, Form::Negative(_)) => format!("{{}}{}", math(&term)),
        Some(term) => format!("{{}}+ {}", math(&term)),
        None => if top.is_none() && k == 0 { "0" } else { "" }.into(),
    };
    (0..columns).rev().map(cell).collect_vec()
}

fn division(
    depth: usize,
    dividend: &[Form],
    divisor: &Form,
    quotient: &Form,
    rounds: &[[Vec<Form>; 2]],
) -> Vec<String> {
    if falling_sum(dividend).to_string().len() + quotient.to_string().len() > PAGE_WIDTH || rounds.len() > 12 {
        let rows: Vec<[Form; 2]> =
            rounds.iter().map(|round| round.each_ref().map(|terms| falling_sum(terms))).collect_vec();
        let heading = paragraph(
            depth,
            &format!(
                "{} divided by {}; quotient {}",
                inline(&falling_sum(dividend)),
                inline(divisor),
                inline(quotient)
            ),
        );
        return [
            vec![heading],
            table(depth, &["subtract".into(), "remainder".into()], &rows.iter().map(|row| &row[..]).collect_vec()),
        ]
        .concat();
    }
    let columns = dividend.len().max(1);
    let cells = |terms: &[Form], subtracted: bool| division_cells(terms, columns, subtracted).join(" & ");
    let mut body = format!(
        "{} & {} \\\\[2pt] \\cline{{{last}-{last}}}\n",
        cells(dividend, false),
        math(divisor),
        last = columns + 1
    );
    for (index, [product, rest]) in rounds.iter().enumerate() {
        body += &format!(
            "{} & {} \\\\[2pt] \\cline{{1-{columns}}}\n{} & \\\\[2pt]\n",
            cells(product, true),
            if index == 0 { math(quotient) } else { String::new() },
            cells(rest, false)
        );
    }
    vec![paragraph(depth, &format!("$\\begin{{array}}{{*{{{columns}}}{{r@{{\\,}}}}|l}}\n{body}\\end{{array}}$"))]
}

/// What stands before the formula of a step.
pub(super) fn value_label(label: Option<&str>) -> String {
    match label {
        None => String::new(),
        Some("") => "\\quad = ".into(),
        Some(label) if label.chars().all(char::is_alphanumeric) => format!("{} = ", super::latex::label(label)),
        Some(label) => format!("\\text{{{}}} = ", prose(label)),
    }
}

pub fn lines(steps: &[Step]) -> Vec<String> {
    let value = |step: &Step| {
        let (label, value, reason) = step.event.as_formula().expect("the run holds formulas");
        let label = value_label(label);
        paragraph(
            step.depth + 1,
            &format!("${label}{}${}{}", math(value), if reason.is_empty() { "" } else { "\\qquad " }, sentence(reason)),
        )
    };
    let run_lines = |run: &[Step]| match (&run[0].event, run[0].depth) {
        (Event::Title(text), depth) => {
            vec!["\\par\\smallskip".into(), paragraph(depth, &format!("\\textbf{{{}}}", sentence(text)))]
        }
        (Event::Remark(text), depth) => vec![paragraph(depth, &sentence(text))],
        (Event::Value { .. } | Event::Line { .. }, _) => run.iter().map(value).collect_vec(),
        (Event::Row { columns, .. }, depth) => table(depth + 1, columns, &rows(run)),
        (Event::Division { dividend, divisor, quotient, rounds }, depth) => {
            division(depth + 1, dividend, divisor, quotient, rounds)
        }
    };
    runs(steps).flat_map(run_lines).map(|line| with_subscripts(&line)).collect_vec()
}

/// A result on a line of its own: displayed if it is short, else in a paragraph that can break.
pub fn result(form: &Form) -> String {
    if form.to_string().len() <= PAGE_WIDTH || matches!(form, Form::Matrix(_)) {
        format!("\\[ {} \\]", math(form))
    } else {
        paragraph(1, &format!("$\\displaystyle {}$", math(form)))
    }
}
