//! Random expressions against ball arithmetic on the text as it was typed.

use super::environment::Environment;
use super::{Host, Output, StepMode};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::symbolic::functions::{self, Extra};
use crate::symbolic::plot::Picture;
use crate::symbolic::scalar::Symbol;
use crate::syntax;
use crate::syntax::reader::Reader;
use crate::value::Value;
use fastrand::Rng;

const PRECISION: u64 = 200;

struct Silent;

impl Host for Silent {
    fn show(&mut self, _: Output) {}
    fn warn(&mut self, _: &str) {}
    fn latex(&self, _: &Form) -> String {
        String::new()
    }
    fn svg(&self, _: &Picture) -> String {
        String::new()
    }
}

fn evaluate(text: &str) -> Option<Value> {
    let chunk = Reader::new(None).push(text).unwrap();
    let mut statement = syntax::parse(&chunk, chunk.statements[0]).ok().unwrap();
    super::run(&mut Environment::default(), &mut Silent, &chunk.source, None, &mut statement, StepMode::Never)
        .outcome
        .ok()
}

/// An expression, with its value and its derivative at a point.
struct Sample {
    text: String,
    value: Complex,
    slope: Complex,
}

fn number(n: i64) -> Complex {
    Complex::integer(n, PRECISION)
}

fn leaf(random: &mut Rng, x: &Complex) -> Sample {
    let n = random.i64(1..4);
    let (text, value, slope) = match random.u8(..7) {
        0 => (n.to_string(), number(n), 0),
        1 => ("(x + I)".into(), x.add(&number(1).times_i()), 1),
        2 => ("pi".into(), elementary::pi(PRECISION).into(), 0),
        3 => (format!("({n} - x)"), number(n).sub(x), -1),
        _ => (format!("({n}*x)"), number(n).mul(x), n),
    };
    Sample { text, value, slope: number(slope) }
}

/// Any function of the table. Its slope is a difference quotient, so it owes nothing to the rule that is tested.
fn listed_function_of(random: &mut Rng, u: Sample) -> Option<Sample> {
    let is_real_only = |name: &str| ["abs", "sign", "floor", "ceil", "stieltjes"].contains(&name);
    let entries: Vec<_> = functions::entries().filter(|entry| !is_real_only(entry.name)).collect();
    let entry = entries[random.usize(..entries.len())];
    let order = if entry.extra == Extra::Before { "2, " } else { "" };
    let at_symbol = evaluate(&format!("{}({order}v)", entry.name))?;
    let at = |z: Complex| at_symbol.as_expr()?.enclose(PRECISION, &[(Symbol::new("v"), z)]);
    let step = Complex::from(Ball::dyadic(1.into(), -55, PRECISION));
    let quotient = at(u.value.add(&step))?.sub(&at(u.value.sub(&step))?).div(&step.add(&step))?;
    let slope = quotient.widened(-70, quotient.is_real());
    if slope.upper_bits() >= 10 {
        return None;
    }
    Some(Sample { text: format!("{}({order}{})", entry.name, u.text), slope: slope.mul(&u.slope), value: at(u.value)? })
}

fn function_of(random: &mut Rng, u: Sample) -> Option<Sample> {
    if random.bool() {
        return listed_function_of(random, u);
    }
    let z = &u.value;
    let root = |n: u32| {
        let root = elementary::root(z, n)?;
        Some((root.clone(), root.div(&z.mul(&number(n.into())))?))
    };
    let (template, (value, outer)) = match random.u8(..10) {
        0 => ("exp(_)", (elementary::exp(z)?, elementary::exp(z)?)),
        1 => ("log(_)", (elementary::log(z)?, number(1).div(z)?)),
        2 => ("sin(_)", elementary::sin_cos(z)?.into()),
        3 => ("cos(_)", elementary::sin_cos(z).map(|[sine, cosine]| (cosine, sine.neg()))?),
        4 => {
            let [sine, cosine] = elementary::sin_cos(z)?;
            ("tan(_)", (sine.div(&cosine)?, number(1).div(&cosine.pow(2))?))
        }
        5 => ("sinh(_)", elementary::sinh_cosh(z)?.into()),
        6 => ("atan(_)", (elementary::atan(z)?, number(1).div(&number(1).add(&z.pow(2)))?)),
        7 => ("sqrt(_)", root(2)?),
        8 => ("(_^(1/3))", root(3)?),
        _ => ("(_^2)", (z.pow(2), z.mul(&number(2)))),
    };
    Some(Sample { text: template.replace('_', &u.text), value, slope: outer.mul(&u.slope) })
}

/// `None` near a pole or a branch point, and for huge values.
fn sample(random: &mut Rng, x: &Complex, depth: u32) -> Option<Sample> {
    if depth == 0 {
        return Some(leaf(random, x));
    }
    let u = sample(random, x, depth - 1).filter(|u| u.value.upper_bits() < 8)?;
    if random.bool() {
        return function_of(random, u);
    }
    let other_depth = random.u32(..depth);
    let v = sample(random, x, other_depth)?;
    let (sign, value, slope) = match random.u8(..4) {
        0 => ('+', u.value.add(&v.value), u.slope.add(&v.slope)),
        1 => ('-', u.value.sub(&v.value), u.slope.sub(&v.slope)),
        2 => ('*', u.value.mul(&v.value), u.slope.mul(&v.value).add(&u.value.mul(&v.slope))),
        _ => ('/', u.value.div(&v.value)?, u.slope.mul(&v.value).sub(&u.value.mul(&v.slope)).div(&v.value.pow(2))?),
    };
    Some(Sample { text: format!("({} {sign} {})", u.text, v.text), value, slope })
}

/// Whether the comparison could be made. A disagreement fails the test.
fn agrees(text: &str, x: &Complex, expected: &Complex) -> bool {
    let Some(value) = evaluate(text) else { return false };
    let printed = value.form().to_string();
    let read_back =
        evaluate(&printed).unwrap_or_else(|| panic!("{text} prints as {printed}, which does not read back"));
    [value, read_back].iter().all(|value| {
        let ball = value.as_expr().unwrap().enclose(PRECISION, &[(Symbol::new("x"), x.clone())]);
        ball.is_some_and(|ball| {
            assert!(ball.overlaps(expected), "{text} gives {printed}, which has another value");
            ball.radius_bits() < -60
        })
    })
}

fn point(random: &mut Rng) -> (String, Complex) {
    let q = Rational::ratio(random.i64(1..20) * if random.bool() { 1 } else { -1 }, 23);
    (format!("({}/{})", q.numer(), q.denom()), Ball::rational(&q, PRECISION).into())
}

#[test]
fn values_derivatives_and_series_agree_with_balls_at_real_points() {
    let mut random = Rng::with_seed(14);
    let (mut tried, mut compared) = (0, 0);
    while tried < 4 * 150 {
        let (a, x) = point(&mut random);
        let Some(Sample { text: f, value, slope }) = sample(&mut random, &x, 3) else { continue };
        let statements = [
            (format!("simplify({f})"), &value),
            (format!("subs({f}, x = {a})"), &value),
            (format!("diff({f}, x)"), &slope),
            (format!("diff(truncate(series({f}, x, 2, at = {a})), x)"), &slope),
        ];
        tried += statements.len();
        compared += statements.iter().filter(|(text, expected)| agrees(text, &x, expected)).count();
    }
    assert!(10 * compared > 9 * tried, "only {compared} of {tried} could be compared");
}

#[test]
fn values_agree_with_balls_at_complex_points() {
    let mut random = Rng::with_seed(15);
    let (mut tried, mut compared) = (0, 0);
    while tried < 150 {
        let [(a, re), (b, im)] = [point(&mut random), point(&mut random)];
        let z = re.add(&im.times_i());
        let Some(Sample { text, value, .. }) = sample(&mut random, &z, 3) else { continue };
        let typed = text.replace("exp", "EXP").replace('x', &format!("({a} + {b}*I)")).replace("EXP", "exp");
        tried += 1;
        compared += usize::from(agrees(&typed, &z, &value));
    }
    assert!(10 * compared > 9 * tried, "only {compared} of {tried} could be compared");
}

#[test]
fn an_atom_is_freed_with_its_last_use() {
    let value = evaluate("log(exp(12345*x) + 1)").unwrap();
    let is_freed = value.as_expr().unwrap().atoms()[0].watcher();
    assert!(!is_freed());
    drop(value);
    assert!(is_freed());
}
