//! Output, files, names and random values.

use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Rationals;
use crate::builtins::entry::{Builtin, Call, Takes, X, function};
use crate::builtins::random::Random;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;
use num_traits::Signed;
use std::sync::LazyLock;
use std::time::Instant;

pub const NAME: crate::builtins::entry::Parameter = Takes::Name.named("name");
const BITS: crate::builtins::entry::Parameter = Takes::Count.named("bits");

pub const TABLE: &[Builtin] = &[
    function(
        "print",
        &[Takes::Any.named("values").repeated()],
        print,
        "Prints the values on one line, whole, and strings without their quotes.",
        &[("print(\"gcd:\", gcd(4, 6))", "gcd: 2")],
    ),
    function(
        "str",
        &[Takes::Any.named("values").repeated()],
        |call| Ok(Value::Text(joined(call).into())),
        "The values as they are printed, joined into one string.",
        &[("str(\"R\", 1 + 1)", "\"R2\"")],
    ),
    function(
        "error",
        &[Takes::Any.named("text"), Takes::Any.named("more").repeated()],
        |call| Err(error!(Assertion, "{}", joined(call)).into()),
        "Fails with this message, as an error of the kind `assertion`.",
        &[("if 1 > 2 { error(\"no order\") }", "")],
    ),
    function(
        "clock",
        &[],
        clock,
        "Seconds since its first call, to the microsecond.",
        &[("t := clock(); clock() - t < 60", "true")],
    ),
    function(
        "latex",
        &[Takes::Any.named("v")],
        latex,
        "The value as LaTeX mathematics.",
        &[("latex((x + 1)/(x^2 - 2))", "\\frac{x + 1}{x^{2} - 2}")],
    ),
    function(
        "assert",
        &[Takes::Any.named("c"), Takes::Any.named("message").optional()],
        assert,
        "Fails unless the condition is true.",
        &[("assert(gcd(4, 6) == 2)", "")],
    ),
    function(
        "load",
        &[Takes::Any.named("file")],
        load,
        "Runs a script here, showing only what it prints. The file is looked for beside the calling script, then in \
         the working directory.",
        &[
            ("A := x^2 + 1", ""),
            (":save! work.cas", "saved; load(\"work.cas\") restores it"),
            ("unset(A); load(\"work.cas\"); A", "x^2 + 1"),
        ],
    ),
    function(
        "help",
        &[NAME.optional()],
        help,
        "Explains a function, a word of the language or a topic. Any other text is searched for.",
        &[("help(lc)", "lc(f, [x])\n  The leading coefficient.\nExamples\n  bezout> lc(5x^2 + 1)\n  5")],
    ),
    function(
        "symbols",
        &[NAME, NAME.repeated()],
        symbols,
        "Makes longer names symbols.",
        &[("symbols(area); (area + 1)^2", "area^2 + 2*area + 1")],
    ),
    function(
        "unset",
        &[NAME, NAME.repeated()],
        unset,
        "Forgets variables, functions or declared symbols.",
        &[("x := 2; unset(x); x + 1", "x + 1")],
    ),
    function(
        "randpoly",
        &[X, Takes::Count.named("degree"), BITS],
        randpoly,
        "A polynomial of exactly this degree, with coefficients below `2^bits` in magnitude; the same on every run.",
        &[("degree(randpoly(x, 7, 10))", "7")],
    ),
    function(
        "randmatrix",
        &[Takes::Count.named("rows"), Takes::Count.named("columns"), BITS],
        randmatrix,
        "A matrix with entries below `2^bits` in magnitude; the same on every run.",
        &[("len(randmatrix(3, 2, 10))", "3")],
    ),
    function(
        "randint",
        &[Takes::Count.named("a"), Takes::Count.named("b")],
        randint,
        "An integer from `a` to `b`; the same on every run.",
        &[("randint(1, 6) in 1..6", "true")],
    ),
    function(
        "seed",
        &[crate::builtins::entry::N],
        seed,
        "Restarts the random values from this seed.",
        &[("seed(1); p := randpoly(x, 3, 9); seed(1); p == randpoly(x, 3, 9)", "true")],
    ),
];

/// Strings lose their quotes.
fn forms(call: &Call) -> Vec<Form> {
    let form = |value: &Value| if let Value::Text(text) = value { Form::Words(text.to_string()) } else { value.form() };
    call.values_from(0).map(form).collect_vec()
}

fn joined(call: &Call) -> String {
    let parts: Vec<String> = forms(call).iter().map(Form::to_string).collect_vec();
    Limit::Digits.admit(parts.iter().map(String::len).sum());
    parts.concat()
}

fn print(call: &mut Call) -> Outcome<Value> {
    let line = forms(call);
    call.context.print(line);
    Ok(Value::Nothing)
}

fn clock(_: &mut Call) -> Outcome<Value> {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    Ok(crate::builtins::numbers::parts::decimal(&START.elapsed().as_micros().into(), 6))
}

fn randint(call: &mut Call) -> Outcome<Value> {
    let first = call.integer(0)?.clone();
    let width = call.integer(1)? - &first;
    ensure!(width >= Int::ZERO, Math, "there is no integer from {first} to {}", call.expr(1)?);
    let random = call.context.random();
    let offset = std::iter::repeat_with(|| random.integer(width.bits() as usize).abs()).find(|offset| *offset <= width);
    Ok(Expr::from(first + offset.expect("the stream has no end")).into())
}

fn latex(call: &mut Call) -> Outcome<Value> {
    Ok(Value::Verbatim(call.context.latex(&call.value(0).form()).into()))
}

fn assert(call: &mut Call) -> Outcome<Value> {
    call.blame(
        0,
        match (call.value(0), call.get(1)) {
            (Value::Boolean(true), _) => Ok(Value::Nothing),
            (Value::Boolean(false), Some(Value::Text(message))) => {
                Err(error!(Assertion, "the assertion is false: {message}"))
            }
            (Value::Boolean(false), _) => Err(error!(Assertion, "the assertion is false")),
            _ => Err(call.wrong(0, "true or false").hint("`==` compares")),
        },
    )
}

fn load(call: &mut Call) -> Outcome<Value> {
    let name = call.text(0)?;
    call.context.load(&name).map(|()| Value::Nothing)
}

fn help(call: &mut Call) -> Outcome<Value> {
    let topic = call.get(0).map(|_| call.text(0)).transpose()?;
    let shown = call.context.show_help(topic.as_deref());
    call.blame(0, shown)?;
    Ok(Value::Nothing)
}

pub fn names(call: &Call) -> Outcome<Vec<std::sync::Arc<str>>> {
    let name = |index: usize| match call.value(index) {
        Value::Text(name)
            if name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_alphanumeric() || c == '_') =>
        {
            Ok(name.clone())
        }
        _ => call.blame(index, Err(call.wrong(index, "a name"))),
    };
    (0..call.slots.len()).map(name).collect_ok()
}

fn symbols(call: &mut Call) -> Outcome<Value> {
    let names = names(call)?;
    call.context.declare_symbols(names)?;
    Ok(Value::Nothing)
}

fn unset(call: &mut Call) -> Outcome<Value> {
    names(call)?.iter().for_each(|name| call.context.unset(name));
    Ok(Value::Nothing)
}

fn randpoly(call: &mut Call) -> Outcome<Value> {
    let x = call.symbol(0)?;
    let degree = call.count(1)?;
    let bits = call.positive(2)?;
    Limit::Degree.admit(degree);
    budget::admit_bits((degree + 1) as f64 * bits as f64);
    let random = call.context.random();
    let mut coefficients: Vec<Int> = (0..degree).map(|_| random.integer(bits)).collect_vec();
    coefficients.extend(std::iter::repeat_with(|| random.integer(bits)).find(|lead| *lead != Int::ZERO));
    Ok(call.scalar(call.modulus.reduce(&Expr::of_integers(x, coefficients))))
}

fn randmatrix(call: &mut Call) -> Outcome<Value> {
    let (rows, columns, bits) = (call.positive(0)?, call.positive(1)?, call.positive(2)?);
    budget::admit_bits(rows as f64 * columns as f64 * bits as f64);
    let matrix = Matrix::new(rows, columns, |_, _| call.context.random().integer(bits).into());
    Ok(Value::matrix(&Rationals, matrix, &Modulus::PLAIN).reduced(&call.modulus)?)
}

fn seed(call: &mut Call) -> Outcome<Value> {
    *call.context.random() = Random::seeded(call.integer(0)?);
    Ok(Value::Nothing)
}
