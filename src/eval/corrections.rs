//! A statement that failed, corrected as a whole from the user's own text: other systems' names and brackets, glued
//! names such as `xy` and `sinx`, missing brackets, and a missing variable.

use super::environment::CONSTANTS;
use super::environment::Environment;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::error::Kind;
use crate::algebra::error::Reason;
use crate::builtins;
use crate::builtins::calculus::elementary;
use crate::builtins::foreign::FOREIGN;
use crate::builtins::spelling::closest;
use crate::resolve::TopLevel;
use crate::syntax;

const LONGEST: usize = 300;
const WORDS: [&str; 15] = [
    "steps",
    "compare",
    "mod",
    "and",
    "or",
    "not",
    "in",
    "for",
    "left",
    "right",
    "oo",
    "infinity",
    "euler_gamma",
    "integer",
    "side",
];

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// Names, numbers, and single characters. Joined, they are the text again.
fn tokens(mut text: &str) -> Vec<String> {
    let mut found = Vec::new();
    while let Some(first) = text.chars().next() {
        let goes_on = |c: char| match first {
            _ if first.is_ascii_digit() => c.is_ascii_digit(),
            _ => is_name(&first.to_string()) && (c.is_alphanumeric() && !"²³".contains(c) || c == '_'),
        };
        let length = text.find(|c: char| !goes_on(c)).unwrap_or(text.len()).max(first.len_utf8());
        found.push(text[..length].to_string());
        text = &text[length..];
    }
    found
}

/// The place of the bracket that closes the one at `open`, and the places of the commas between them.
fn bracket(tokens: &[String], open: usize) -> Option<(usize, Vec<usize>)> {
    let (mut depth, mut commas) = (0, Vec::new());
    for (place, token) in tokens.iter().enumerate().skip(open) {
        match &**token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 1 => return Some((place, commas)),
            ")" | "]" | "}" => depth -= 1,
            "," if depth == 1 => commas.push(place),
            _ => {}
        }
    }
    None
}

/// Our spelling of a call, from one such as `subs(f, x = a)`, whose letters stand for the arguments in turn.
fn from_template(template: &str, arguments: &[String]) -> Option<String> {
    let mut parts = tokens(template);
    let is_letter = |i: usize| {
        is_name(&parts[i]) && parts.get(i + 1).is_none_or(|next| next != "(") && !WORDS.contains(&&*parts[i])
    };
    let letters = (0..parts.len()).filter(|&i| is_letter(i)).collect_vec();
    let builtin = builtins::find(&parts[0]).filter(|_| parts.get(1).is_some_and(|next| next == "("));
    let mut arguments = arguments.to_vec();
    if letters.len() > 2 && letters.len() == arguments.len() + 1 && parts[letters[1]] == "x" {
        arguments.insert(1, "x".into());
    }
    if letters.len() != arguments.len() {
        return Some(format!("{}({})", builtin?.name, arguments.join(", ")));
    }
    for (place, argument) in letters.into_iter().zip(&arguments) {
        let needs_brackets = builtin.is_none() && tokens(argument).len() > 1;
        parts[place] = if needs_brackets { format!("({argument})") } else { argument.clone() };
    }
    Some(parts.concat())
}

/// `x*sin(x)` for `xsinx`. If `is_called`, a bracket follows, which the last function takes.
fn unglued(name: &str, is_called: bool) -> Option<String> {
    if name.is_empty() {
        return Some(String::new());
    }
    let then = |head: &str, rest: &str| {
        Some(if rest.is_empty() { head.into() } else { format!("{head}*{}", unglued(rest, is_called)?) })
    };
    let starts =
        |text: &str| (2..=text.len().min(6)).rev().find(|&end| text.get(..end).is_some_and(elementary::is_called));
    if let Some(end) = starts(name) {
        let (function, rest) = name.split_at(end);
        let cut = (1..rest.len()).find(|&cut| rest.get(cut..).and_then(starts).is_some()).unwrap_or(rest.len());
        return match rest.is_empty() {
            true => is_called.then(|| function.into()),
            false => then(&format!("{function}({})", unglued(&rest[..cut], false)?), &rest[cut..]),
        };
    }
    let digits = name.find(|c: char| !c.is_ascii_digit()).unwrap_or(name.len());
    let (head, rest) =
        name.split_at(if name.starts_with("pi") { 2 } else { digits.max(name.chars().next()?.len_utf8()) });
    then(head, rest)
}

struct Corrector<'a> {
    tokens: Vec<String>,
    environment: &'a Environment,
}

impl Corrector<'_> {
    fn next_visible(&self, place: usize) -> Option<(usize, &str)> {
        self.tokens
            .iter()
            .enumerate()
            .skip(place + 1)
            .find(|(_, token)| !token.trim().is_empty())
            .map(|(i, token)| (i, &**token))
    }

    fn has_meaning(&self, name: &str) -> bool {
        let known = self.environment;
        let is_declared = known.get(name).is_some() || known.is_symbol(name) || known.declared_functions.contains(name);
        is_declared
            || CONSTANTS.contains(&name)
            || WORDS.contains(&name)
            || builtins::find(name).is_some()
            || name.starts_with("log_")
    }

    /// For a call of a name that is no function.
    fn called(&self, name: &str, arguments: &[String]) -> Option<String> {
        let renamed = |function: &str| Some(format!("{function}({})", arguments.join(", ")));
        let lower = name.to_lowercase();
        let foreign = FOREIGN.iter().find(|(other, _)| *other == lower && (name.len() > 1 || name != lower));
        match (builtins::find(&lower), foreign) {
            _ if lower == "div" && arguments.first()?.starts_with('[') => renamed("divergence"),
            (Some(builtin), _) if name.len() > 1 => renamed(builtin.name),
            (_, Some((_, template))) => from_template(template, arguments),
            _ if self.has_meaning(name) => None,
            _ if let Some(close) = closest(name, builtins::names().map(|name| name as &str)) => renamed(close),
            _ => renamed(
                &unglued(name, true).filter(|product| product.rsplit('*').next().is_some_and(elementary::is_called))?,
            ),
        }
    }

    /// For a name without a meaning that no bracket follows.
    fn alone(&self, name: &str) -> Option<String> {
        let lower = name.to_lowercase();
        if ["pi", "inf", "infinity", "true", "false"].contains(&&*lower) {
            return Some(lower);
        }
        let product = unglued(name, false)?;
        let is_word =
            name.chars().count() > 2 && name.chars().skip(1).any(|c| "aeiou".contains(c)) && !name.ends_with('e');
        (product.contains('(') && product.len() <= name.len() + 6
            || product.contains("pi") && name.len() <= 4
            || name.len() <= 3 && !is_word)
            .then_some(product)
    }

    /// `sin 2x` and `sin^2 x` get their brackets, and `sin^-1(x)` its name.
    fn with_argument_bracketed(&mut self, place: usize) -> Option<()> {
        if self.tokens.get(place + 1..place + 4).is_some_and(|power| power.concat() == "^-1") {
            self.tokens.splice(place..place + 4, [format!("a{}", self.tokens[place])]);
        }
        if self.tokens.get(place + 1)? == "|" {
            let close = (place + 2..self.tokens.len()).find(|&i| self.tokens[i] == "|")?;
            self.tokens.insert(close + 1, ")".into());
            self.tokens.insert(place + 1, "(".into());
        }
        let head = if self.tokens.get(place + 1)? == "^" { place + 2 } else { place };
        let (start, first) = self.next_visible(head).filter(|(start, _)| *start > head + 1)?;
        let is_operand = |token: &String| is_name(token) || token.starts_with(|c: char| c.is_ascii_digit());
        let length =
            self.tokens[start..].iter().take_while(|token| is_operand(token) && !WORDS.contains(&first)).count();
        let argument = self.tokens[start..start + length].concat();
        (length > 0).then(|| drop(self.tokens.splice(head + 1..start + length, ["(".into(), argument, ")".into()])))
    }

    fn correct_name(&mut self, place: usize, is_unknown_call: bool) -> Option<()> {
        let name = self.tokens[place].clone();
        let next = self.tokens.get(place + 1).map_or("", |token| token);
        let is_option = name.len() > 3 && self.next_visible(place).is_some_and(|(_, token)| token == "=");
        let before = self.tokens[..place].concat();
        if elementary::is_called(&name) && self.environment.get(&name).is_none() {
            return self.with_argument_bracketed(place);
        }
        if next == "(" || next == "[" && name.starts_with(char::is_uppercase) && !self.has_meaning(&name) {
            let (close, commas) = bracket(&self.tokens, place + 1)?;
            let cuts = [vec![place + 1], commas, vec![close]].concat();
            let arguments =
                cuts.windows(2).map(|pair| self.tokens[pair[0] + 1..pair[1]].concat().trim().to_string()).collect_vec();
            let is_callable = builtins::find(&name).is_some() || self.environment.get(&name).is_some();
            let product = || {
                (is_unknown_call && self.environment.is_symbol(&name) && !"fgh".contains(&name) && arguments.len() == 1)
                    .then(|| format!("{name}*({})", arguments[0]))
            };
            let text = (!is_callable).then(|| self.called(&name, &arguments).or_else(product))??;
            self.tokens.splice(place..=close, tokens(&text));
        } else if name.len() == 2 && name.starts_with('d') && before.contains("int") && !self.has_meaning(&name) {
            let start = self.tokens[..place].iter().rposition(|token| token != " " && token != "*")? + 1;
            self.tokens.splice(start..=place, [format!(", {}", &name[1..])]);
        } else if !self.has_meaning(&name)
            && !is_option
            && !before.trim_end().trim_end_matches(['=', ' ']).ends_with("method")
        {
            self.tokens.splice(place..=place, [self.alone(&name)?]);
        }
        Some(())
    }
}

/// `diff(f, x)` for `d/dx f`.
fn without_leibniz(text: &str) -> Option<String> {
    let rest = text.strip_prefix("d/d")?;
    let (x, f) = rest.split_at(rest.chars().next()?.len_utf8());
    let parts = tokens(f.trim());
    let is_bracketed = ["(", "["].contains(&&**parts.first()?) && bracket(&parts, 0)?.0 + 1 == parts.len();
    Some(format!("diff({}, {x})", if is_bracketed { parts[1..parts.len() - 1].concat() } else { parts.concat() }))
}

/// What a book or a calculator writes, and what is typed for it.
const NOTATIONS: [(&str, &str); 10] = [
    ("°", "*pi/180"),
    ("∫", "integrate"),
    ("∑", "sum"),
    ("^+)", "+)"),
    ("^-)", "-)"),
    (", '+')", "+)"),
    (", '-')", "-)"),
    ("+)", ", side = right)"),
    ("-)", ", side = left)"),
    ("=>", ">="),
];

/// `solve(x^2 = 9)` for `solve x^2 = 9`, and `dsolve` for a `solve` with derivatives.
fn with_usual_notation(text: &str) -> String {
    let is_meant = |(old, _): &&(&str, &str)| !old.ends_with(')') || text.contains("lim");
    let mut text = NOTATIONS.iter().filter(is_meant).fold(text.to_string(), |text, (old, new)| text.replace(old, new));
    if let Some((command, rest)) = text.split_once(' ')
        && builtins::find(command).is_some()
        && !elementary::is_called(command)
        && rest.starts_with(char::is_alphanumeric)
    {
        text = format!("{command}({rest})");
    }
    if text.starts_with("solve(") && text.contains('\'') { format!("d{text}") } else { text }
}

/// `matrix([[1, 2], [3, 4]])` for `[1 2; 3 4]`.
fn with_rows_bracketed(text: &str) -> Option<String> {
    let (before, rest) = text.split_once('[')?;
    let (inside, after) = rest.split_once(']').filter(|(inside, _)| inside.contains(';') && !inside.contains('['))?;
    let row =
        |row: &str| format!("[{}]", row.split([' ', ',']).filter(|entry| !entry.is_empty()).collect_vec().join(", "));
    let after = with_rows_bracketed(after).unwrap_or_else(|| after.into());
    Some(format!("{before}matrix([{}]){after}", inside.split(';').map(row).collect_vec().join(", ")))
}

fn with_brackets_mended(text: &str) -> String {
    let mut mended = text.replace("&&", "and").replace(" || ", " or ").replace('{', "[").replace('}', "]");
    let mut open = Vec::new();
    for c in mended.chars() {
        match c {
            '(' | '[' => open.push(if c == '(' { ')' } else { ']' }),
            ')' | ']' => _ = open.pop(),
            _ => {}
        }
    }
    mended.extend(open.iter().rev());
    mended
}

/// The statement as it was probably meant, if that is another one and can be read. `culprit` is the text that the error
/// points at.
pub fn corrected(text: &str, error: &Error, culprit: &str, environment: &Environment) -> Option<String> {
    let typed = text;
    let text = &*with_rows_bracketed(text).unwrap_or_else(|| text.into());
    let is_program = ["if ", "for ", "while ", ":=", "\"", "\n", ";"].iter().any(|mark| text.contains(mark));
    if is_program || text.len() > LONGEST || !matches!(error.kind, Kind::Syntax | Kind::Name | Kind::Type) {
        return None;
    }
    let (prefix, text) = text.strip_prefix("steps ").map_or(("", text), |rest| ("steps ", rest));
    let mut start = without_leibniz(text).unwrap_or_else(|| with_usual_notation(text));
    if error.is(Reason::UnnamedVariable) && start == text {
        let names = tokens(text).into_iter().filter(|token| environment.is_symbol(token)).collect_vec();
        let x = ["x", "t", "z", "y"]
            .into_iter()
            .find(|x| names.iter().any(|name| name == x))
            .or(names.last().map(|name| &**name))?;
        let parts = tokens(text);
        let (close, commas) = bracket(&parts, 1).filter(|(close, _)| close + 1 == parts.len() && culprit == text)?;
        let place =
            commas.first().copied().filter(|_| ["diff", "integrate", "limit"].contains(&&*parts[0])).unwrap_or(close);
        start = format!("{}, {x}{}", parts[..place].concat(), parts[place..].concat());
    }
    let mut corrector = Corrector { tokens: tokens(&with_brackets_mended(&start)), environment };
    let mut place = 0;
    while place < corrector.tokens.len().min(2 * LONGEST) {
        if is_name(&corrector.tokens[place]) {
            corrector.correct_name(place, error.kind == Kind::Name && corrector.tokens[place] == culprit);
        }
        place += 1;
    }
    let better = corrector.tokens.concat();
    let is_readable = syntax::parse_plainly(&format!("[{better}]"), 0).is_ok();
    let is_defined = |name: &String| {
        !is_name(name)
            || corrector.has_meaning(name)
            || better.contains(&format!("{name} ="))
            || better.contains(&format!("= {name}"))
            || better.contains(&format!("{name}/d"))
            || better.contains(&format!("/{name}"))
    };
    (format!("{prefix}{better}") != typed && is_readable && tokens(&better).iter().all(is_defined))
        .then(|| format!("{prefix}{better}"))
}
