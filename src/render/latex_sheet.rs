//! A script as a whole LaTeX document: its comments are the prose, and nothing in them can become a command.

use super::latex::escaped;
use crate::algebra::collecting::Collect;

pub const OPENING: &str = r"\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\renewcommand{\arraystretch}{1.3}
\begin{document}
\null";

pub const CLOSING: &str = r"\end{document}";

/// One line of a paragraph; an empty one ends it.
pub fn comment(text: &str) -> String {
    escaped(text.trim())
}

/// In typewriter type, line by line. A line may break after a comma or an operator.
pub fn code(text: &str) -> String {
    let character = |c: char| match c {
        ',' | '+' | '*' | '/' | '-' => format!("{c}\\allowbreak{{}}"),
        '\'' => "\\textquotesingle{}".into(),
        _ => escaped(&c.to_string()),
    };
    let line = |line: &str| {
        let indent = line.len() - line.trim_start().len();
        format!("\\mbox{{}}{}{}\\par", "~".repeat(indent), line.trim().chars().map(character).collect::<String>())
    };
    format!("{{\\ttfamily\\raggedright\\parskip=0pt {}}}", text.lines().map(line).collect_vec().join("\n"))
}

pub fn statement(text: &str) -> String {
    format!("\\par\\medskip{}\\nopagebreak", code(&format!("> {text}")))
}

/// An error or a warning.
pub fn notice(text: &str) -> String {
    format!("\\par\\textit{{{}}}\\par", escaped(text))
}
