//! Forms in two dimensions, with Unicode: stacked fractions, raised powers, root signs, tall brackets, cases, sums and
//! integrals.

mod block;

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::display::GREEK;
pub use block::Block;
use block::{BARS, BRACE, CEILING, FLOOR, INTEGRAL, ROUND, SQUARE};
use unicode_width::UnicodeWidthStr;

/// The length beyond which a result is left on one line.
const LONGEST: usize = 3000;
const PLAIN: &str = "0123456789−()abcdehikmnprstuvwxyz";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁽⁾ᵃᵇᶜᵈᵉʰⁱᵏᵐⁿᵖʳˢᵗᵘᵛʷˣʸᶻ";
const WAVES: [&str; 13] =
    ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "sech", "csch", "coth", "log"];

fn symbol(name: &str) -> String {
    let bare = name.trim_end_matches('\'');
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    let lowered = bare[stem.len()..].chars().filter_map(|digit| char::from_u32(u32::from('₀') + digit.to_digit(10)?));
    let letter = match stem.trim_end_matches('_') {
        "inf" => "∞".into(),
        "I" => "i".into(),
        "euler_gamma" => "γ".into(),
        stem => {
            GREEK.iter().find(|(word, _)| *word == stem).map_or_else(|| stem.into(), |(_, letter)| letter.to_string())
        }
    };
    letter.chars().chain(lowered).chain(name[bare.len()..].chars().map(|_| '′')).collect()
}

fn text(text: &str) -> Block {
    Block::text(text)
}

fn factor(form: &Form) -> Block {
    match form {
        Form::Sum(_) | Form::Negative(_) | Form::Infix(..) => block(form).enclosed(ROUND),
        _ => block(form),
    }
}

fn separated(forms: &[Form]) -> Block {
    Block::row(forms.iter().enumerate().flat_map(|(i, form)| [text(if i > 0 { ", " } else { "" }), block(form)]))
}

/// Small digits and letters where Unicode has them all, and else a line above.
fn raised(base: Block, exponent: &Form) -> Block {
    let flat = match exponent.clone().split_sign() {
        (is_negative, Form::Quotient(top, bottom)) if block(&top).height() + block(&bottom).height() == 2 => {
            let bottom =
                if matches!(*bottom, Form::Product(_)) { block(&bottom).enclosed(ROUND) } else { factor(&bottom) };
            Block::row([text(if is_negative { "−" } else { "" }), factor(&top), text("/"), bottom])
        }
        _ => block(exponent),
    };
    let small = |c: char| PLAIN.chars().position(|other| other == c).and_then(|place| RAISED.chars().nth(place));
    match flat.lines[0].chars().map(small).collect::<Option<String>>().filter(|_| flat.height() == 1) {
        Some(small) => {
            let lines =
                std::iter::once(small.clone()).chain(vec![" ".repeat(small.width()); base.baseline]).collect_vec();
            let baseline = base.baseline;
            Block::row([base, Block { lines, baseline }])
        }
        None => base.raised_to(flat),
    }
}

/// A sign with its bounds above and below, and then what it applies to.
fn operator(sign: Block, [lower, upper]: [Option<Block>; 2], operand: Block) -> Block {
    let main = usize::from(upper.is_some());
    Block::row([
        Block::column(&upper.into_iter().chain([sign]).chain(lower).collect_vec(), main, true),
        text(" "),
        operand,
    ])
}

fn integral(f: &Form, x: &Form, bounds: [Option<Block>; 2]) -> Block {
    let body = Block::row([factor(f), text(" d"), block(x)]);
    let tall = if body.height() < 3 { Block { lines: vec![String::new(); 3], baseline: 1 } } else { body.clone() };
    operator(tall.bracket(INTEGRAL), bounds, body)
}

fn grid(rows: &[Vec<Block>], is_centred: bool) -> Block {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widths = (0..columns)
        .map(|j| rows.iter().filter_map(|row| row.get(j)).map(Block::width).max().unwrap_or(0))
        .collect_vec();
    let cell = |(j, cell): (usize, &Block)| {
        let gap = widths[j] - cell.width();
        let left = if is_centred { gap } else { 0 };
        [text(&" ".repeat(left + if j > 0 { 2 } else { 0 })), cell.clone(), text(&" ".repeat(gap - left))]
    };
    let rows = rows.iter().map(|row| Block::row(row.iter().enumerate().flat_map(cell))).collect_vec();
    let needs_gaps = rows.iter().any(|row| row.height() > 1) || !is_centred && rows.len() == 2;
    let spaced = rows
        .into_iter()
        .flat_map(|row| needs_gaps.then(|| text("")).into_iter().chain([row]))
        .skip(usize::from(needs_gaps));
    let spaced = spaced.collect_vec();
    if spaced.is_empty() { text("") } else { Block::column(&spaced, 0, false).centred_on_baseline() }
}

fn matrix(rows: &[Vec<Form>]) -> Block {
    grid(&rows.iter().map(|row| row.iter().map(block).collect_vec()).collect_vec(), true)
}

fn call(name: &str, arguments: &[Form]) -> Block {
    match (name, arguments) {
        ("", [u]) => block(u),
        ("'", [u]) => Block::row([block(u).enclosed(ROUND), text("′")]),
        ("sqrt", [u @ (Form::Integer(_) | Form::Symbol(_))]) => Block::row([text("√"), block(u)]),
        ("sqrt", [u]) => block(u).under_root(),
        ("exp", [u]) if u.is_one() => text("e"),
        ("exp", [u]) => raised(text("e"), u),
        ("abs", [u]) => block(u).enclosed(BARS),
        ("floor", [u]) => block(u).enclosed(FLOOR),
        ("ceil", [u]) => block(u).enclosed(CEILING),
        ("factorial", [u]) => {
            Block::row([if u.parts().is_empty() { block(u) } else { block(u).enclosed(ROUND) }, text("!")])
        }
        ("binomial", [n, k]) => Block::column(&[block(n), text(""), block(k)], 1, true).enclosed(ROUND),
        ("det", [Form::Matrix(rows)]) => matrix(rows).enclosed(BARS),
        ("integrate", [f, x]) => integral(f, x, [None, None]),
        ("integrate" | "integral", [f, x, a, b]) => integral(f, x, [a, b].map(|end| Some(block(end)))),
        ("sum", [f, k, a, b]) => {
            operator(text("∑"), [Some(Block::row([block(k), text("="), block(a)])), Some(block(b))], factor(f))
        }
        ("rootsum", [p, _, u]) => operator(text("∑"), [Some(Block::row([block(p), text(" = 0")])), None], factor(u)),
        ("limit", [f, x, a, side @ ..]) => {
            let sign = side.first().map_or("", |side| if side.to_string().ends_with("left") { "⁻" } else { "⁺" });
            operator(text("lim"), [Some(Block::row([block(x), text("→"), block(a), text(sign)])), None], factor(f))
        }
        ("piecewise", _) => {
            let row = |pair: &[Form]| match pair {
                [condition, value] => vec![block(value), Block::row([text("if "), block(condition)])],
                _ => vec![block(&pair[0]), text("otherwise")],
            };
            let cases = grid(&arguments.chunks(2).map(row).collect_vec(), false);
            Block::row([cases.bracket(BRACE), text(" "), cases])
        }
        _ => {
            let known = [("GAMMA", "Γ"), ("ZETA", "ζ"), ("digamma", "ψ"), ("dirac", "δ"), ("lambert_w", "W")];
            let shown = known.iter().find(|(word, _)| *word == name).map_or(name, |(_, sign)| sign);
            Block::row([text(&shown.replace('\'', "′")), separated(arguments).enclosed(ROUND)])
        }
    }
}

fn product(factors: &[Form]) -> Block {
    let mut blocks = Vec::new();
    for (i, form) in factors.iter().enumerate() {
        let next = factor(form);
        let starts = |test: fn(char) -> bool| next.lines[next.baseline].starts_with(test);
        let is_letter = matches!(form, Form::Symbol(_))
            || matches!(form, Form::Power(base, _) if matches!(**base, Form::Symbol(_)));
        let joint = match i.checked_sub(1).map(|before| &factors[before]) {
            None => "",
            Some(_) if starts(|c| c.is_ascii_digit()) || matches!(form, Form::Negative(_)) => "·",
            Some(Form::Quotient(..)) if matches!(form, Form::Quotient(..)) => " · ",
            Some(Form::Integer(_)) if is_letter || starts(|c| "(√⎜".contains(c)) => "",
            Some(Form::Sum(_)) if matches!(form, Form::Sum(_)) => "",
            _ => " ",
        };
        blocks.extend([text(joint), next]);
    }
    Block::row(blocks)
}

/// The pieces of a sum, a list or a relation, between which a line may break.
fn pieces(form: &Form) -> Vec<Block> {
    match form {
        Form::Sum(terms) => {
            let signed = |(i, term): (usize, &Form)| match term {
                Form::Negative(inner) if i > 0 => Block::row([text(" − "), factor(inner)]),
                _ if i > 0 => Block::row([text(" + "), factor(term)]),
                Form::Sum(_) | Form::Infix(..) => factor(term),
                _ => block(term),
            };
            terms.iter().enumerate().map(signed).collect_vec()
        }
        Form::Infix(left, sign, right) => {
            let known = [("<=", "≤"), (">=", "≥"), ("!=", "≠"), ("==", "=")];
            let sign = known.iter().find(|(plain, _)| plain == sign).map_or(*sign, |(_, sign)| sign);
            let mut after = pieces(right);
            after[0] = Block::row([text(&format!(" {sign} ")), after[0].clone()]);
            [pieces(left), after].concat()
        }
        _ => vec![block(form)],
    }
}

pub fn block(form: &Form) -> Block {
    budget::check();
    match form {
        Form::Symbol(name) => text(&symbol(name)),
        Form::Integer(_) | Form::Decimal(_) | Form::Text(_) | Form::Words(_) => {
            text(&form.to_string().replace('\n', " "))
        }
        Form::Negative(inner) => {
            Block::row([text(if matches!(**inner, Form::Quotient(..)) { "− " } else { "−" }), factor(inner)])
        }
        Form::Sum(_) | Form::Infix(..) => Block::row(pieces(form)),
        Form::Product(factors) => product(factors),
        Form::Quotient(top, bottom) => block(top).over(block(bottom)),
        Form::Power(base, exponent) => match &**base {
            Form::Call(name, arguments) if WAVES.contains(name) && matches!(**exponent, Form::Integer(_)) => {
                Block::row([raised(text(name), exponent), separated(arguments).enclosed(ROUND)])
            }
            Form::Integer(_) | Form::Symbol(_) => raised(block(base), exponent),
            Form::Call(name, _) if !["exp", "sqrt", "piecewise", "integral", "rootsum"].contains(name) => {
                raised(block(base), exponent)
            }
            _ => raised(block(base).enclosed(ROUND), exponent),
        },
        Form::Call(name, arguments) => call(name, arguments),
        Form::List(items) => separated(items).enclosed(SQUARE),
        Form::Matrix(rows) => matrix(rows).enclosed(SQUARE),
    }
}

/// Broken between terms where it is too wide. `None` if one of those is, or if it is huge.
pub fn fitted(form: &Form, width: usize) -> Option<Block> {
    let whole = (form.length() <= LONGEST).then(|| block(form))?;
    if whole.width() <= width {
        return Some(whole);
    }
    let parts = match form {
        Form::List(items) => {
            let framed = |(i, item): (usize, &Form)| {
                let inner = block(item);
                let [open, close] = SQUARE.map(|bracket| inner.bracket(bracket));
                Block::row([
                    if i == 0 { open } else { text(" ") },
                    inner,
                    if i + 1 == items.len() { close } else { text(",") },
                ])
            };
            items.iter().enumerate().map(framed).collect_vec()
        }
        _ => pieces(form),
    };
    let mut rows = Vec::<Block>::new();
    for part in parts {
        match rows.last_mut().filter(|row| row.width() + part.width() <= width) {
            Some(row) => *row = Block::row([row.clone(), part]),
            None => rows.push((part.width() <= width).then_some(part)?),
        }
    }
    let gap = rows.iter().any(|row| row.height() > 1).then(|| text(""));
    let spaced =
        rows.into_iter().enumerate().flat_map(|(i, row)| gap.clone().filter(|_| i > 0).into_iter().chain([row]));
    Some(Block::column(&spaced.collect_vec(), 0, false))
}
