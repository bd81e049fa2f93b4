//! Help at the prompt, and the manual page of functions, both from the table of built-ins.

use super::Screen;
use super::folding::folded;
use crate::algebra::collecting::Collect;
use crate::builtins::entry::Builtin;
use crate::builtins::help::{Page, TOPICS};
use crate::builtins::{SECTIONS, Section};
use owo_colors::Style;

const OVERVIEW: &str = "\
Type an expression, such as gcd(x^4 - 1, x^3 + 1), or bind one: A := x^2 + 1.
  steps gcd(A, B) shows the working, and compare gcd(A, B) runs every method.
  help(gcd) explains a function, and help(\"prime\") searches.
Topics, as in help(matrices):
";

fn function(builtin: &Builtin, screen: Screen) -> Vec<String> {
    let mut lines = vec![
        screen.paint(&builtin.signature(), Style::new().bold()),
        format!("  {}", builtin.summary.replace('`', "")),
    ];
    if !builtin.aliases.is_empty() {
        lines.push(format!("  Also called {}.", builtin.aliases.join(", ")));
    }
    if builtin.all_methods().next().is_some() {
        lines.push("Methods".into());
    }
    lines.extend(builtin.all_methods().map(|(name, cost)| format!("  {name:18}{cost}")));
    lines.push("Examples".into());
    lines.extend(builtin.examples.iter().flat_map(|(input, output)| {
        std::iter::once(format!("  bezout> {input}")).chain(output.lines().map(|line| format!("  {line}")))
    }));
    lines
}

pub fn page(page: &Page, screen: Screen) -> String {
    let entry = |builtin: &Builtin| {
        [screen.paint(&builtin.signature(), Style::new().bold()), format!("    {}", builtin.summary.replace('`', ""))]
    };
    let lines: Vec<String> = match page {
        Page::Overview => {
            let cell = |section: &Section| format!("  {:12}{:26}", section.name, section.title);
            let sections = SECTIONS
                .chunks((screen.width() / 40).clamp(1, 2))
                .map(|row| row.iter().map(cell).collect::<String>().trim_end().into());
            let topics = [format!("The language: {}.", TOPICS.iter().map(|topic| topic.name).collect_vec().join(", "))];
            OVERVIEW.lines().map(String::from).chain(sections).chain(topics).collect_vec()
        }
        Page::Section(section) => {
            std::iter::once(section.title.into()).chain(section.functions.iter().flat_map(entry)).collect_vec()
        }
        Page::Found(functions, topics) => {
            let topics =
                topics.iter().flat_map(|topic| [format!("help({})", topic.name), format!("    {}", topic.summary)]);
            let example = functions.first().and_then(|best| best.examples.first());
            let example =
                example.into_iter().flat_map(|(input, output)| [format!("bezout> {input}"), format!("{output}\n")]);
            example.chain(functions.iter().copied().flat_map(entry)).chain(topics).collect_vec()
        }
        Page::Topic(topic) => topic.text.lines().map(String::from).collect_vec(),
        Page::Function(builtin) => function(builtin, screen),
    };
    let hang = |line: &str| {
        if matches!(page, Page::Overview) {
            14
        } else {
            line.len() - line.trim_start().len() + if line.trim_start().contains("  ") { 18 } else { 0 }
        }
    };
    lines
        .iter()
        .flat_map(|line| {
            if line.contains('\x1b') { vec![line.clone()] } else { folded(line, screen.width().min(100), hang(line)) }
        })
        .collect_vec()
        .join("\n")
}

pub fn manual() -> String {
    let mut text = String::from(
        "# Functions\n\n\
        <!-- Made by `bezout --generate functions > docs/functions.md`. Edit src/builtins instead. -->\n\n\
        An argument in square brackets may be left out; `[x]` only when the others hold a single symbol.\n\
        `method = name` picks an algorithm. Without it the fastest one runs, or the first one listed when \
         steps are shown and no lesson applies.\n\
        Costs count operations on coefficients: n is the degree or size, and M(n) the cost of a product.\n",
    );
    for section in SECTIONS {
        text += &format!("\n## {}\n", section.title);
        for builtin in section.functions {
            text += &format!("\n### `{}`\n\n{}", builtin.signature(), builtin.summary);
            if !builtin.aliases.is_empty() {
                text += &format!(" Also called `{}`.", builtin.aliases.join("`, `"));
            }
            text += if builtin.all_methods().next().is_none() {
                "\n"
            } else {
                "\n\n| method | how, and at what cost |\n| --- | --- |\n"
            };
            text.extend(builtin.all_methods().map(|(name, cost)| format!("| `{name}` | {cost} |\n")));
            let examples: String = builtin
                .examples
                .iter()
                .map(|(input, output)| {
                    format!("bezout> {input}\n{output}{}", if output.is_empty() { "" } else { "\n" })
                })
                .collect();
            text += &format!("\n```console\n{examples}```\n");
        }
    }
    text
}
