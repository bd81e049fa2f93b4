//! Results and workings for MathJax, which knows only mathematics and breaks no line by itself.

use super::latex::{math, with_subscripts};
use super::latex_steps::{division_cells, piece, sentence, value_label};
use super::steps::{rows, runs};
use crate::algebra::form::Form;
use crate::algebra::steps::{Event, Step};

/// Characters of plain text that fill a line.
const WIDTH: usize = 100;
/// MathJax refuses to expand a macro in a formula of over 5000 bytes.
const LONGEST_BLOCK: usize = 3500;
const NEW_LINE: &str = r" \\[3pt] ";

/// Inline, so that it is set on the left, and without the commands of text mode that MathJax lacks.
fn block(body: &str) -> String {
    let spellings = [
        (r"\textbackslash{}", r"$\backslash$"),
        (r"\textasciicircum{}", "ˆ"),
        (r"\textasciitilde{}", "∼"),
        (r"\allowbreak\ ", r"\;"),
        (r"\allowbreak ", ""),
    ];
    let body = spellings.iter().fold(body.to_string(), |body, (command, plain)| body.replace(command, plain));
    let mut parts = body.split(r"\ensuremath{");
    let first = parts.next().unwrap_or_default().to_string();
    format!(r"$\displaystyle {}$", parts.fold(first, |body, part| format!("{body}${}", part.replacen('}', "$", 1))))
}

fn array(columns: &str, lines: &[String]) -> String {
    format!(r"\begin{{array}}{{{columns}}} {} \end{{array}}", lines.join(NEW_LINE))
}

/// Neighbours whose sizes add up to at most `most`; an item that is larger stands alone.
fn packed<T>(items: &[T], most: usize, size: impl Fn(&T) -> usize) -> Vec<&[T]> {
    let (mut groups, mut start, mut total) = (Vec::new(), 0, 0);
    for (index, item) in items.iter().enumerate() {
        total += size(item);
        if total > most && index > start {
            groups.push(&items[start..index]);
            (start, total) = (index, size(item));
        }
    }
    groups.extend((start < items.len()).then(|| &items[start..]));
    groups
}

/// A long sum or list, on several lines.
fn folded(form: &Form) -> Vec<String> {
    let size = |piece: &Form| piece.to_string().len() + 3;
    match form {
        Form::Sum(terms) => {
            let line = |(index, group): (usize, &[Form])| {
                let lead = if index == 0 {
                    ""
                } else if let Form::Negative(_) = group[0] {
                    "{}"
                } else {
                    "{}+ "
                };
                format!("{lead}{}", math(&Form::Sum(group.to_vec())))
            };
            packed(terms, WIDTH, size).into_iter().enumerate().map(line).collect()
        }
        Form::List(items) if size(form) > WIDTH && items.len() > 1 => {
            let line = |group: &[Form]| group.iter().map(math).collect::<Vec<_>>().join(r",\;");
            let lines: Vec<String> = packed(items, WIDTH, size).into_iter().map(line).collect();
            format!("\\bigl[{}\\bigr]", lines.join(",\n")).lines().map(String::from).collect()
        }
        _ => vec![math(form)],
    }
}

fn blocks(lines: &[String]) -> String {
    let groups = packed(lines, LONGEST_BLOCK, String::len);
    // Several are made so wide that they stand one below the other.
    let padding = if groups.len() > 1 { vec![r"\hspace{45em}".into()] } else { Vec::new() };
    groups.iter().map(|group| block(&array("l", &[group, &padding[..]].concat()))).collect::<Vec<_>>().join("\n")
}

pub fn result(form: &Form) -> String {
    match &folded(form)[..] {
        [_] | [] => block(&math(form)),
        lines => blocks(&lines.iter().map(|line| format!(r"\displaystyle {line}")).collect::<Vec<_>>()),
    }
}

/// Roughly the characters that some LaTeX shows.
fn visible(latex: &str) -> usize {
    let shown = |part: &str| part.chars().filter(|c| !"{}$^_ ".contains(*c)).count();
    let (first, commands) = latex.split_once('\\').unwrap_or((latex, ""));
    shown(first)
        + commands.split('\\').map(|part| shown(part.trim_start_matches(char::is_alphabetic))).sum::<usize>()
        + 1
}

/// Text with formulas in it, broken between words and set in the font of `command`.
fn paragraph(command: &str, text: &str) -> Vec<String> {
    let (mut depth, mut is_math, mut is_escaped) = (0, false, false);
    let ends_a_word = |c: char| {
        match c {
            _ if is_escaped => {}
            '{' => depth += 1,
            '}' => depth -= 1,
            '$' if depth == 0 => is_math = !is_math,
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
        c == ' ' && depth == 0 && !is_math
    };
    let words: Vec<&str> = text.split(ends_a_word).collect();
    packed(&words, WIDTH, |word| visible(word))
        .iter()
        .map(|line| format!(r"\{command}{{{}}}", line.join(" ")))
        .collect()
}

fn value(label: Option<&str>, value: &Form, reason: &[Form]) -> Vec<String> {
    let mut lines = folded(value);
    lines[0] = value_label(label) + &lines[0];
    let reason = if reason.is_empty() { Vec::new() } else { paragraph("text", &sentence(reason)) };
    match (&mut lines[..], &reason[..]) {
        ([.., last], [only]) if visible(last) + visible(only) < WIDTH => *last += &format!(r"\qquad {only}"),
        _ => lines.extend(reason),
    }
    lines
}

fn table(columns: &[Form], rows: &[&[Form]]) -> Vec<String> {
    let cell = |form: &Form| {
        if let Form::Words(_) = form { format!(r"\text{{{}}}", piece(form)) } else { math(form) }
    };
    let names: Vec<String> = columns.iter().map(cell).collect();
    let rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
    let widest = |j: usize| rows.iter().filter_map(|row| row.get(j)).map(|cell| visible(cell)).max().unwrap_or(0);
    if (0..columns.len()).map(|j| widest(j).max(visible(&names[j]))).sum::<usize>() > WIDTH {
        let entries = |row: &Vec<String>| {
            let named: Vec<String> = names.iter().zip(row).map(|(name, cell)| format!(r"{name}\!:\ {cell}")).collect();
            packed(&named, WIDTH, |piece| visible(piece)).iter().map(|line| line.join(r";\quad ")).collect::<Vec<_>>()
        };
        return rows.iter().flat_map(entries).collect();
    }
    let rows: Vec<String> = rows.iter().map(|row| row.join(" & ")).collect();
    let part = |rows: &[String]| {
        array(&"l".repeat(columns.len()), &[names.join(" & "), format!(r"\hline {}", rows.join(NEW_LINE))])
    };
    packed(&rows, LONGEST_BLOCK, String::len).into_iter().map(part).collect()
}

fn division(dividend: &[Form], divisor: &Form, quotient: &Form, rounds: &[[Vec<Form>; 2]]) -> String {
    let columns = dividend.len().max(1);
    let mut lines = vec![format!("{} & {}", division_cells(dividend, columns, false).join(" & "), math(divisor))];
    for (index, [product, rest]) in rounds.iter().enumerate() {
        let underlined = |text: &String| if text.is_empty() { String::new() } else { format!(r"\underline{{{text}}}") };
        let taken: Vec<String> = division_cells(product, columns, true).iter().map(underlined).collect();
        let beside = if index == 0 { format!(r"\overline{{\strut {}}}", math(quotient)) } else { String::new() };
        lines.push(format!("{} & {beside}", taken.join(" & ")));
        lines.push(division_cells(rest, columns, false).join(" & ") + " &");
    }
    array(&("r".repeat(columns) + "|l"), &lines)
}

/// The dim line under a result.
pub fn note(pieces: &[Form]) -> String {
    let piece = |form: &Form| match form {
        Form::Words(words) => format!(r"\text{{{}}}", words.replace('{', r"\{").replace('}', r"\}")),
        _ => math(form),
    };
    block(&format!(r"\color{{gray}}{{{}}}", pieces.iter().map(piece).collect::<String>()))
}

pub fn working(steps: &[Step]) -> String {
    let mut lines = Vec::new();
    for run in runs(steps) {
        let mut add =
            |depth: usize, pieces: Vec<String>, hanging: usize| {
                let indent = |index: usize| 2 * depth + if index > 0 { hanging } else { 0 };
                lines.extend(pieces.iter().enumerate().map(|(index, line)| {
                    with_subscripts(&format!(r"\hspace{{{}em}} {line}", indent(index) as f64 / 2.0))
                }));
            };
        let depth = run[0].depth;
        match &run[0].event {
            Event::Title(text) => add(depth, paragraph("textbf", &sentence(text)), 0),
            Event::Remark(text) => add(depth, paragraph("text", &sentence(text)), 0),
            Event::Value { .. } | Event::Line { .. } => {
                for step in run {
                    if let Some((label, shown, reason)) = step.event.as_formula() {
                        add(depth + 1, value(label, shown, reason), 4);
                    }
                }
            }
            Event::Row { columns, .. } => add(depth + 1, table(columns, &rows(run)), 0),
            Event::Division { dividend, divisor, quotient, rounds } => {
                add(depth + 1, vec![division(dividend, divisor, quotient, rounds)], 0)
            }
        }
    }
    blocks(&lines)
}
