//! Forms as LaTeX mathematics, for a document that uses amsmath.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::display::GREEK;
use crate::syntax::superscripts;

/// The signs beyond ASCII that the language reads.
const SIGNS: [(char, &str); 17] = [
    ('≤', "\\le"),
    ('≥', "\\ge"),
    ('≠', "\\ne"),
    ('−', "-"),
    ('×', "\\times"),
    ('·', "\\cdot"),
    ('⋅', "\\cdot"),
    ('∗', "*"),
    ('÷', "\\div"),
    ('∕', "/"),
    ('√', "\\surd"),
    ('∞', "\\infty"),
    ('′', "'"),
    ('″', "''"),
    ('ℯ', "\\mathrm{e}"),
    ('→', "\\to"),
    ('±', "\\pm"),
];

/// From `а` to `я`.
const CYRILLIC: &str = "a b v g d e zh z i j k l m n o p r s t u f kh ts ch sh shch '' y ' eh yu ya";

/// Without further packages LaTeX knows only Latin letters. Cyrillic ones are transliterated, and others numbered.
fn in_latin(c: char) -> String {
    let lower = c.to_lowercase().next().unwrap_or(c);
    match CYRILLIC.split(' ').zip('а'..='я').find(|(_, letter)| *letter == lower) {
        Some((latin, _)) => format!("\\textsf{{{}}}", if lower == c { latin.into() } else { latin.to_uppercase() }),
        None if c <= 'ÿ' || "œŒ–—‘’“”…".contains(c) => c.into(),
        None => format!("\\textsf{{U+{:04X}}}", u32::from(c)),
    }
}

/// For text mode. Nothing in it can become a command.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' | '>' | '|' => format!("\\ensuremath{{{c}}}"),
        '{' | '}' | '$' | '&' | '#' | '_' | '%' => format!("\\{c}"),
        '[' | ']' => format!("{{{c}}}"),
        _ if c.is_control() => " ".into(),
        _ if let Some((_, command)) = SIGNS.iter().find(|sign| sign.0 == c) => format!("\\ensuremath{{{command}}}"),
        _ if let Some(lowered) = superscripts::lowered(c) => format!("\\textsuperscript{{{lowered}}}"),
        _ => GREEK
            .iter()
            .find(|greek| greek.1 == c)
            .map_or_else(|| in_latin(c), |(name, _)| format!("\\ensuremath{{\\{name}}}")),
    };
    text.chars().map(escape).collect()
}

/// Names that differ look different: `a_1` has a subscript and `a1` has none. Workings name their polynomials and rows
/// `R2` and `L1`, so after a capital it is the digits that make the subscript, and an underscore is shown.
fn symbol(name: &str) -> String {
    let bare = name.trim_end_matches('\'');
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    let rest = &name[stem.len()..];
    if bare.ends_with('_') {
        return format!("{}\\_{rest}", label(&stem[..stem.len() - 1]));
    }
    match (stem.strip_suffix('_'), name.starts_with(char::is_uppercase)) {
        (None, false) if stem.len() < bare.len() && !stem.contains('_') => {
            format!("{}{{\\mathit{{{}}}}}{}", label(stem), &bare[stem.len()..], &name[bare.len()..])
        }
        (Some(letter), true) if !letter.contains('_') => {
            format!("{}_{{\\_{}}}{}", label(letter), &bare[stem.len()..], &name[bare.len()..])
        }
        _ => label(name),
    }
}

/// In a working the digits of `t1` are a subscript too, as they are in its labels.
pub fn with_subscripts(latex: &str) -> String {
    latex.replace("{\\mathit{", "_{{")
}

/// With its suffix as a subscript.
pub fn label(name: &str) -> String {
    let bare: String = name
        .trim_end_matches('\'')
        .chars()
        .map(|c| if ('₀'..='₉').contains(&c) { char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8) } else { c })
        .collect();
    let (stem, suffix) = bare
        .split_once('_')
        .unwrap_or_else(|| bare.split_at(bare.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    let stem = match GREEK.iter().find(|(greek, letter)| *greek == stem || stem.chars().eq([*letter])) {
        Some((greek, _)) => format!("\\{greek}"),
        None if stem == "I" => "\\mathrm{i}".into(),
        None if stem == "inf" => "\\infty".into(),
        None if stem.len() == 1 && stem.is_ascii() => stem.into(),
        None => format!("\\text{{{}}}", escaped(stem)),
    };
    let suffix = match suffix {
        "" => String::new(),
        _ if suffix.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("_{{{suffix}}}"),
        _ => format!("_{{\\text{{{}}}}}", escaped(suffix)),
    };
    stem + &suffix + &"'".repeat(name.len() - name.trim_end_matches('\'').len())
}

/// Brackets that grow only when needed, since a line cannot break inside those that do.
fn enclosed(open: &str, inner: &str, close: &str) -> String {
    let size = if inner.contains("\\begin") {
        ["\\left", "\\right"]
    } else if inner.contains("\\frac") {
        ["\\Bigl", "\\Bigr"]
    } else {
        ["", ""]
    };
    format!("{}{open}{inner}{}{close}", size[0], size[1])
}

fn bracketed(form: &Form) -> String {
    enclosed("(", &math(form), ")")
}

fn factor(form: &Form) -> String {
    if matches!(form, Form::Sum(_) | Form::Negative(_) | Form::Infix(..)) { bracketed(form) } else { math(form) }
}

fn items(forms: &[Form]) -> String {
    forms.iter().map(math).collect_vec().join(",\\allowbreak\\ ")
}

fn call(name: &str, arguments: &[Form]) -> String {
    match (name, arguments) {
        ("", [u]) => math(u),
        ("sqrt", [u]) => format!("\\sqrt{{{}}}", math(u)),
        ("'", [u]) => format!("{}'", bracketed(u)),
        ("exp", [u]) if u.is_one() => "\\mathrm{e}".into(),
        ("exp", [u]) => format!("\\mathrm{{e}}^{{{}}}", math(u)),
        ("abs", [u]) => format!("\\left|{}\\right|", math(u)),
        ("floor" | "ceil", [u]) => format!("\\left\\l{name} {}\\right\\r{name} ", math(u)),
        ("O", [u, ..]) => format!("O{}", bracketed(u)),
        ("rootsum", [p, t, u]) => format!("\\sum_{{{} \\,:\\, {} = 0}} {}", math(t), math(p), factor(u)),
        ("integrate", [f, x]) => format!("{{\\textstyle\\int}} {} \\,\\mathrm{{d}}{}", factor(f), math(x)),
        ("sum", [f, k, a, b]) => format!("\\sum_{{{} = {}}}^{{{}}} {}", math(k), math(a), math(b), factor(f)),
        ("limit", [f, x, a, side @ ..]) => {
            let sign = side.first().map_or("", |side| if side.to_string().ends_with("left") { "^-" } else { "^+" });
            format!("\\lim_{{{} \\to {{{}}}{sign}}} {}", math(x), math(a), factor(f))
        }
        ("det", [a @ Form::Matrix(_)]) => math(a).replace("pmatrix", "vmatrix"),
        ("integral" | "integrate", [f, t, a, b]) => {
            format!("\\int_{{{}}}^{{{}}} {} \\,\\mathrm{{d}}{}", math(a), math(b), factor(f), math(t))
        }
        ("dirac", [u]) => format!("\\delta{}", bracketed(u)),
        ("piecewise", _) => {
            let row = |pair: &[Form]| match pair {
                [condition, value] => format!("{} & \\text{{if }} {}", math(value), math(condition)),
                _ => format!("{} & \\text{{otherwise}}", math(&pair[0])),
            };
            format!("\\begin{{cases}} {} \\end{{cases}}", arguments.chunks(2).map(row).collect_vec().join(" \\\\ "))
        }
        ("asin" | "acos" | "atan", [u]) => format!("\\arc{}{}", &name[1..], bracketed(u)),
        ("factorial", [u @ (Form::Symbol(_) | Form::Integer(_))]) => format!("{}!", math(u)),
        ("factorial", [u]) => format!("{}!", bracketed(u)),
        ("binomial", [n, k]) => format!("\\binom{{{}}}{{{}}}", math(n), math(k)),
        ("GAMMA", [u]) => format!("\\Gamma{}", bracketed(u)),
        ("ZETA", [u]) => format!("\\zeta{}", bracketed(u)),
        ("digamma", [u]) => format!("\\psi{}", bracketed(u)),
        ("ZETA", [u, k]) => format!("\\zeta^{{({})}}{}", math(k), bracketed(u)),
        ("polygamma", [k, u]) => format!("\\psi^{{({})}}{}", math(k), bracketed(u)),
        ("polylog", [k, u]) => format!("\\operatorname{{Li}}_{{{}}}{}", math(k), bracketed(u)),
        ("harmonic", [n]) => format!("{{H_{{{}}}}}", math(n)),
        ("harmonic", [n, k]) => format!("{{H_{{{}}}^{{({})}}}}", math(n), math(k)),
        ("stieltjes", [k]) => format!("\\gamma_{{{}}}", math(k)),
        ("lambert_w", [u]) => format!("W{}", bracketed(u)),
        ("lambert_w", [u, k]) => format!("W_{{{}}}{}", math(k), bracketed(u)),
        ("log" | "sin" | "cos" | "tan" | "sec" | "csc" | "cot" | "sinh" | "cosh" | "tanh" | "coth", [u]) => {
            format!("\\{name}{}", bracketed(u))
        }
        _ if name.trim_end_matches('\'').chars().count() == 1 => symbol(name) + &enclosed("(", &items(arguments), ")"),
        _ => format!("\\operatorname{{{}}}{}", escaped(name), enclosed("(", &items(arguments), ")")),
    }
}

/// The calls that are written so that an exponent after them would be misread.
const OPEN_ENDED: [&str; 8] = ["exp", "rootsum", "integral", "integrate", "sum", "limit", "piecewise", "'"];

/// Characters from which a fraction or an integer is written so that lines can break inside it.
const LONGEST_UNBROKEN: usize = 70;

pub fn math(form: &Form) -> String {
    budget::check();
    match form {
        Form::Integer(_) | Form::Decimal(_) => {
            let text = form.to_string();
            let (digits, exponent) = text
                .split_once('e')
                .map_or((&*text, String::new()), |(digits, exponent)| (digits, format!(" \\cdot 10^{{{exponent}}}")));
            let groups: Vec<_> = digits
                .as_bytes()
                .chunks(if digits.len() > LONGEST_UNBROKEN / 2 { 10 } else { LONGEST_UNBROKEN })
                .map(String::from_utf8_lossy)
                .collect_vec();
            groups.join("\\allowbreak ") + &exponent
        }
        Form::Symbol(name) if name == "euler_gamma" => "\\gamma_{\\mathrm{E}}".into(),
        Form::Symbol(name) => symbol(name),
        Form::Text(text) | Form::Words(text) => format!("\\text{{{}}}", escaped(text)),
        Form::Negative(inner) => format!("-{}", factor(inner)),
        Form::Sum(terms) => terms
            .iter()
            .enumerate()
            .map(|(index, term)| match term {
                Form::Infix(..) if index == 0 => bracketed(term),
                _ if index == 0 => math(term),
                Form::Negative(inner) => format!(" - {}", factor(inner)),
                _ => format!(" + {}", factor(term)),
            })
            .collect(),
        Form::Product(factors) => factors
            .iter()
            .map(factor)
            .reduce(|left, right| {
                let needs_dot = right.starts_with(|c: char| c.is_ascii_digit()) || right.starts_with("\\frac");
                format!("{left}{}{right}", if needs_dot { " \\cdot " } else { " " })
            })
            .unwrap_or_default(),
        Form::Quotient(upper, lower) if upper.to_string().len().max(lower.to_string().len()) > LONGEST_UNBROKEN => {
            format!("{} \\mathbin{{/}} {}", factor(upper), bracketed(lower))
        }
        Form::Quotient(upper, lower) => format!("\\frac{{{}}}{{{}}}", math(upper), math(lower)),
        Form::Power(base, exponent) => {
            let is_bare = matches!(**base, Form::Integer(_) | Form::Symbol(_))
                || matches!(**base, Form::Call(name, _) if !OPEN_ENDED.contains(&name));
            let exponent = if let Form::Quotient(upper, lower) = &**exponent {
                let is_bare = !matches!(**lower, Form::Product(_) | Form::Quotient(..));
                format!("{}/{}", factor(upper), if is_bare { factor(lower) } else { bracketed(lower) })
            } else {
                math(exponent)
            };
            let base = if is_bare { math(base) } else { bracketed(base) };
            if base.ends_with('\'') { format!("{{{base}}}^{{{exponent}}}") } else { format!("{base}^{{{exponent}}}") }
        }
        Form::Call(name, arguments) => call(name, arguments),
        Form::List(forms) => enclosed("[", &items(forms), "]"),
        Form::Matrix(rows) => {
            let body: Vec<String> = rows.iter().map(|row| row.iter().map(math).collect_vec().join(" & ")).collect_vec();
            let body = body.join(if body.iter().any(|row| row.contains("\\frac")) { " \\\\[3pt] " } else { " \\\\ " });
            match rows.first().map_or(0, Vec::len) {
                // amsmath's matrices stop at ten columns.
                ..=10 => format!("\\begin{{pmatrix}} {body} \\end{{pmatrix}}"),
                columns => format!("\\left(\\begin{{array}}{{{}}} {body} \\end{{array}}\\right)", "c".repeat(columns)),
            }
        }
        Form::Infix(left, "mod", right) => format!("{} \\pmod{{{}}}", math(left), math(right)),
        Form::Infix(left, operator, right) => {
            let operator = match *operator {
                "<=" => "\\le",
                ">=" => "\\ge",
                "!=" => "\\ne",
                "==" => "=",
                "and" => "\\text{ and }",
                "or" => "\\text{ or }",
                other => other,
            };
            format!("{} {operator} {}", math(left), math(right))
        }
    }
}
