//! Number theory.

use super::gaussian;
use crate::algebra::budget::{self, Limit};
use crate::algebra::factor::integers::remove_powers;
use crate::algebra::integer::{self, Int};
use crate::algebra::numbers::bernoulli::bernoulli;
use crate::algebra::numbers::continued_fractions::{self, partial_quotients};
use crate::algebra::numbers::{arithmetic, sequences};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;
use crate::builtins::entry::words;
use crate::builtins::entry::{Builtin, Call, N, Parameter, Takes, function};
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::continued_fractions::of_constant;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::direct::Operand;
use num_traits::{Signed, ToPrimitive};

const A: Parameter = Takes::Count.named("a");
const M: Parameter = Takes::Count.named("m");
const BASE: Parameter = Takes::Count.named("base");
const USUAL_QUOTIENTS: usize = 10;

pub const TABLE: &[Builtin] = &[
    function(
        "isqrt",
        &[N],
        |call| whole(integer::sqrt(at_least(call, 0, 0)?)),
        "The square root, rounded down.",
        &[("isqrt(99)", "9")],
    )
    .on_numbers(|arguments| words(arguments).and_then(|[n]| n.checked_isqrt()).map(Operand::Word)),
    function(
        "ilog",
        &[N, BASE],
        |call| whole(arithmetic::logarithm(at_least(call, 0, 1)?, at_least(call, 1, 2)?)),
        "The logarithm, rounded down.",
        &[("ilog(1000, 2)", "9")],
    ),
    function(
        "digits",
        &[N, BASE.optional()],
        digits,
        "The digits of `abs(n)`, the leading one first. The usual base is 10.",
        &[("digits(0xb, 2)", "[1, 0, 1, 1]")],
    ),
    function(
        "mods",
        &[Takes::Plain.named("a"), M],
        mods,
        "The residue in `(-m/2, m/2]`, of a number or of each coefficient, as a plain value.",
        &[("mods(6x + 3, 7)", "-x + 3")],
    ),
    function(
        "divisors",
        &[N],
        divisors,
        "The positive divisors, rising. With `ring = sqrt(-5)` or the like, those in that ring up to units, by rising \
         norm.",
        &[("divisors(12)", "[1, 2, 3, 4, 6, 12]"), ("len(divisors(6, ring = sqrt(-5)))", "6")],
    )
    .options(&[gaussian::RING]),
    function(
        "euler_phi",
        &[N],
        |call| whole(arithmetic::totient(at_least(call, 0, 1)?)),
        "The number of units modulo `n`.",
        &[("euler_phi(100)", "40")],
    )
    .on_numbers(|arguments| {
        let [n] = words(arguments)?;
        Some(Operand::Word(arithmetic::small_totient(n.try_into().ok()?)?.into()))
    }),
    function(
        "moebius",
        &[N],
        |call| whole(arithmetic::moebius(at_least(call, 0, 1)?)),
        "0 if a square divides `n`, and else -1 to the number of its primes.",
        &[("moebius(30)", "-1")],
    ),
    function("jacobi", &[A, N], jacobi, "Jacobi's symbol, for a positive odd `n`.", &[("jacobi(2, 15)", "1")]),
    function(
        "primes",
        &[A, Takes::Count.named("b")],
        |call| wholes(arithmetic::primes_between(call.integer(0)?, call.integer(1)?)),
        "The primes from `a` to `b`, in the sense of `is_prime`.",
        &[("primes(10, 19)", "[11, 13, 17, 19]")],
    ),
    function(
        "fibonacci",
        &[N],
        fibonacci,
        "The n-th Fibonacci number.",
        &[("fibonacci(10)", "55"), ("fibonacci(10^18) mod 1000", "875 mod 1000")],
    ),
    function(
        "bernoulli",
        &[N],
        |call| Ok(Expr::from(bernoulli(call.count(0)? as u64)).into()),
        "The n-th Bernoulli number; the first is -1/2.",
        &[("bernoulli(12)", "-691/2730")],
    ),
    function(
        "valuation",
        &[Takes::Element.named("v"), Takes::Function.named("p")],
        valuation,
        "The exponent in `v` of a prime or an irreducible polynomial; `inf` for 0.",
        &[("valuation(7/250, 5)", "-3"), ("valuation(x^3 - x^2, x)", "2")],
    ),
    function(
        "contfrac",
        &[Takes::Count.named("v"), N.optional()],
        contfrac,
        "The first `n` partial quotients of a real number. Without `n`, all those of a fraction, or else ten. \
         With `periodic = true`, `[head, period]` of a quadratic irrational.",
        &[
            ("contfrac(415/93)", "[4, 2, 6, 7]"),
            ("contfrac(pi, 5)", "[3, 7, 15, 1, 292]"),
            ("contfrac(sqrt(7), periodic = true)", "[[2], [1, 1, 1, 4]]"),
        ],
    )
    .options(&[Takes::Plain.named("periodic")]),
    function(
        "convergents",
        &[Takes::Element.named("list")],
        convergents,
        "The fractions that the beginnings of a list of partial quotients make.",
        &[("convergents([1, 2, 2])", "[1, 3/2, 7/5]")],
    ),
];

fn whole(n: impl Into<Int>) -> Outcome<Value> {
    Ok(Expr::from(n.into()).into())
}

fn wholes(list: Vec<Int>) -> Outcome<Value> {
    Ok(Value::list(list.into_iter().map(Expr::from)))
}

pub fn at_least<'a>(call: &'a Call, index: usize, least: u8) -> Outcome<&'a Int> {
    let n = call.integer(index)?;
    let too_small = || error!(Math, "{} must be at least {least}", call.role(index));
    call.blame(index, (*n >= least.into()).then_some(n).ok_or_else(too_small))
}

fn digits(call: &mut Call) -> Outcome<Value> {
    let base = if call.get(1).is_some() { at_least(call, 1, 2)? } else { &10.into() };
    wholes(arithmetic::digits(&call.integer(0)?.abs(), base))
}

fn mods(call: &mut Call) -> Outcome<Value> {
    let m = at_least(call, 1, 2)?;
    let modulus = Modulus::modulo(&m.clone().into())?;
    let centred = |a: &Expr| {
        let residue = modulus.reduce(a);
        let [top, bottom] = [residue.numerator(), residue.denominator()].map(|part| {
            Expr::sum(part.terms().iter().map(|term| {
                let c = term.signed_content();
                term / Expr::from(c.clone()) * Expr::from(integer::symmetric(c.numer(), m))
            }))
        });
        top / bottom
    };
    let value = call.value(0).map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) => Ok(scalar.expr.clone().into()),
        Value::Matrix(_) | Value::Series(..) => Ok(leaf.clone()),
        _ => Err(call.wrong(0, "a number, a polynomial, or a list or matrix of them")),
    });
    call.blame(0, value.and_then(|value| value.map_exprs(&Modulus::PLAIN, &centred)))
}

fn valuation(call: &mut Call) -> Outcome<Value> {
    let (v, ring) = (call.expr(0)?, &call.modulus);
    let p = ring.reduce(call.expr(1)?);
    let is_prime = match p.as_integer() {
        Some(p) => ring.is_plain() && p.is_positive() && integer::is_prime(p),
        None => {
            p.is_polynomial()
                && !p.is_constant()
                && matches!(Product::new(ring, &p, Task::FASTEST, &[], Steps::OFF)?.factors[..], [(_, 1)])
        }
    };
    ensure!(is_prime, Math, "{p} is neither a prime nor an irreducible polynomial");
    ensure!(v.has_only_symbols(), Type, "`v` of valuation must be a fraction of integers or of polynomials over Q");
    if v.is_zero() {
        return Ok(Value::Infinity { negative: false });
    }
    let exponent_in = |part: Expr| match p.as_integer() {
        Some(p) => remove_powers(&mut part.signed_content().numer().abs(), p),
        None => {
            let divided = |f: &Expr| Some(ring.div(f, &p)).into_iter().find(Expr::is_polynomial);
            std::iter::successors(divided(&part), divided).count()
        }
    };
    Ok(Value::count(exponent_in(v.numerator()) as i64 - exponent_in(v.denominator()) as i64))
}

fn divisors(call: &mut Call) -> Outcome<Value> {
    if let Some(ring) = gaussian::quadratic_ring(call)? {
        return Ok(Value::list(ring.divisors(call.expr(0)?, call.steps)?));
    }
    let n = call.integer(0)?;
    ensure!(*n != Int::ZERO, Math, "every integer divides 0");
    wholes(arithmetic::divisors(&n.abs()))
}

fn jacobi(call: &mut Call) -> Outcome<Value> {
    let n = at_least(call, 1, 1)?;
    ensure!(n.bit(0), Math, "`n` of jacobi must be odd");
    whole(integer::jacobi(call.integer(0)?, n))
}

fn fibonacci(call: &mut Call) -> Outcome<Value> {
    let n = call.integer(0)?;
    if call.modulus.integer_modulus().is_some() && n.bits() > 12 {
        return Ok(call.scalar(sequences::fibonacci(&call.modulus, n)));
    }
    budget::admit_bits(n.abs().to_f64().unwrap_or(f64::MAX) * 0.7);
    whole(sequences::fibonacci(&Integers, n))
}

fn contfrac(call: &mut Call) -> Outcome<Value> {
    if call.flag("periodic")? {
        ensure!(call.get(1).is_none(), Type, "periodic = true takes no count");
        return super::number_fields::periodic_fraction(call);
    }
    let value = call.expr(0)?;
    let count = call.get(1).map(|_| call.count(1)).transpose()?;
    let Some(q) = value.as_rational() else {
        Limit::List.admit(count.unwrap_or(0));
        return wholes(call.blame(0, of_constant(value, count.unwrap_or(USUAL_QUOTIENTS), call.steps))?);
    };
    let mut quotients = partial_quotients(q.numer(), q.denom(), call.steps);
    quotients.truncate(count.unwrap_or(usize::MAX));
    wholes(quotients)
}

fn convergents(call: &mut Call) -> Outcome<Value> {
    let ring = &call.modulus;
    let fractions = continued_fractions::convergents(ring, &call.exprs(0)?, call.steps);
    Ok(call.scalars(fractions.iter().map(|[p, q]| ring.div(p, q))))
}
