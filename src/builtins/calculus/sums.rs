//! Sums, products and recurrences.

use super::ode::initial_values;
use crate::algebra::integer::Int;
use crate::builtins::entry::Binder;
use crate::builtins::entry::{Builtin, Call, Parameter, Takes, function};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Vector;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::{by_constants, shortest};
use crate::symbolic::summation::recurrence::Recurrence;
use crate::symbolic::summation::{self, Closed, gosper, with_integers};
use crate::symbolic::witness::Fold;
use crate::syntax::Outcome;
use crate::syntax::ast::Operator;
use crate::syntax::resolved::Binds;
use crate::value::{Value, arithmetic};

const RANGE: &[Parameter] = &[
    Takes::Indexed.named("f"),
    Takes::Symbol.named("k").optional(),
    Takes::Plain.named("a").optional(),
    Takes::Plain.named("b").optional(),
];
const INDEX: &[Binder] = &[Binder::new(Binds::Index, 4..=4)];
const TERM: Parameter = Takes::Plain.named("f");
const K: Parameter = Takes::Symbol.named("k");
const N: Parameter = Takes::Symbol.named("n");
const EQUATION: Parameter = Takes::Recurrence.named("equation");
const U: Parameter = Takes::Name.named("u");
const INIT: &[Parameter] = &[Takes::Plain.named("init")];

pub const TABLE: &[Builtin] = &[
    function(
        "sum",
        RANGE,
        |call| over_range(call, Operator::Add),
        "The sum of the items of a list, or of `f` for the local index `k` from `a` to `b`. A bound may be a symbol or \
         `inf`; the closed form then holds where `b` is not below `a`, and a warning gives any other condition.",
        &[
            ("sum([1/k for k in 1..4])", "25/12"),
            ("sum(k^2, k, 1, n)", "n*(n + 1)*(2*n + 1)/6"),
            ("sum(1/k^2, k, 1, inf)", "pi^2/6"),
        ],
    )
    .binding(INDEX),
    function(
        "product",
        RANGE,
        |call| over_range(call, Operator::Multiply),
        "The product of the items of a list, or of `f` over a range, as in `sum`.",
        &[("product([x - k for k in 1..2])", "x^2 - 3*x + 2"), ("product(1 - 1/k^2, k, 2, inf)", "1/2")],
    )
    .binding(INDEX),
    function(
        "gosper",
        &[TERM, K],
        |call| {
            let (f, k) = (call.expr(0)?, call.symbol(1)?);
            Ok(shaped(&with_integers(&[k], || gosper::antidifference(&f.revalued(), k, call.steps))?.revalued()))
        },
        "A hypergeometric `g` with `g(k + 1) - g(k) = f`; the error is `nonelementary` if there is none.",
        &[("gosper(k*k!, k)", "k!")],
    )
    .counting(&[1])
    .without_modulus(),
    function(
        "zeilberger",
        &[TERM, K, N],
        zeilberger,
        "`[[p0, p1, ...], R]` of least order, such that `p0*f(n, k) + p1*f(n + 1, k) + ...` is the difference in `k` \
         of `R*f`.",
        &[("zeilberger(binomial(n, k), k, n)", "[[-2, 1], k/(k - n - 1)]")],
    )
    .counting(&[1, 2])
    .without_modulus(),
    function(
        "rsolve",
        &[EQUATION, U, N],
        rsolve,
        "The general solution of a linear recurrence, in `C1`, `C2`, ...; or with `init = [u0, u1, ...]` the one \
         solution. The coefficients from `guess_recurrence` or `ode_recurrence` can be handed on in a `sum`.",
        &[
            ("rsolve(u(n + 1) = 2u(n) + 1, u, n, init = [0])", "2^n - 1"),
            (
                "P := guess_recurrence([2, 5, 13, 35, 97], x); rsolve(sum(coeff(P, x, j)*u(n + j), j, 0, 2), u, n, \
                 init = [2, 5])",
                "2^n + 3^n",
            ),
            (
                "L := ode_recurrence(y' - 2y, y, x, n); rsolve(sum([p*u(n + j) for [j, p] in L]), u, n, init = [1])",
                "2^n/n!",
            ),
        ],
    )
    .counting(&[2])
    .options(INIT)
    .without_modulus(),
    function(
        "term",
        &[EQUATION, U, N, Takes::Count.named("N")],
        term,
        "The term of index `N` of a linear recurrence, from `init = [u0, u1, ...]`, without those before it.",
        &[("term(u(n + 2) = u(n + 1) + u(n), u, n, 10^18, init = [0, 1]) mod 97", "40 mod 97")],
    )
    .counting(&[2])
    .options(INIT),
];

fn shaped(value: &Expr) -> Value {
    let (value, form) = shortest(value);
    Value::shaped(value, &Modulus::PLAIN, form)
}

fn closed(call: &mut Call, Closed { value, caveats }: Closed) -> Value {
    caveats.into_iter().for_each(|caveat| call.context.warn(caveat));
    if value.as_rational().is_some() || !call.modulus.is_plain() {
        call.scalar(call.modulus.reduce(&value))
    } else {
        shaped(&value)
    }
}

/// The evaluator has made a list of the terms, unless they are symbolic or many.
fn over_range(call: &mut Call, operator: Operator) -> Outcome<Value> {
    if call.slots.len() == 1
        && operator == Operator::Add
        && call.modulus.is_plain()
        && let Some((Vector::Words(words), modulus)) = call.value(0).packed()
        && modulus.is_plain()
    {
        let total: u128 = words.iter().map(|&word| u128::from(word)).sum();
        return Ok(Expr::from(Int::from(total)).into());
    }
    if call.slots.len() == 1 {
        let items = call.list(0)?.to_vec();
        return Ok(match operator {
            Operator::Add => arithmetic::sum(items, &call.modulus)?,
            _ => arithmetic::fold(operator, items, &call.modulus)?.unwrap_or_else(|| Expr::one().into()),
        });
    }
    ensure!(
        call.get(1).is_some() && call.get(3).is_some(),
        Type,
        "a range needs its index and both bounds: {}(f, k, a, b)",
        call.builtin.name
    );
    let (f, k, bounds) = (call.expr(0)?, call.symbol(1)?, [call.bound(2)?, call.bound(3)?]);
    let fold = if operator == Operator::Add { Fold::Sum } else { Fold::Product };
    let found = summation::over_range(f, k, bounds.each_ref(), fold, call.steps)?;
    Ok(closed(call, found))
}

fn zeilberger(call: &mut Call) -> Outcome<Value> {
    let (f, k, n) = (call.expr(0)?, call.symbol(1)?, call.symbol(2)?);
    ensure!(k != n, Type, "the index and the parameter are both {k:?}");
    let found = with_integers(&[k, n], || gosper::zeilberger(&f.revalued(), k, n, call.steps))?;
    Ok(Value::list([Value::list(found.weights.iter().map(shaped)), shaped(&found.certificate)]))
}

fn recurrence(call: &Call) -> Outcome<(Recurrence, Symbol, Option<Vec<Expr>>)> {
    let n = call.symbol(2)?;
    let recurrence = call.blame(0, Recurrence::new(&call.equation(0)?, &call.text(1)?, n))?;
    let (init, order) = (initial_values(call, &[n])?, recurrence.order());
    let count = init.as_ref().map_or(order, Vec::len);
    ensure!(count == order, Type, "a recurrence of order {order} needs {order} initial values, not {count}");
    Ok((recurrence, n, init))
}

fn rsolve(call: &mut Call) -> Outcome<Value> {
    let (recurrence, n, init) = recurrence(call)?;
    let Closed { value, caveats } = recurrence.solve(init.as_deref(), call.steps)?;
    caveats.into_iter().for_each(|caveat| call.context.warn(caveat));
    let (value, form) = by_constants(&value, n);
    Ok(Value::shaped(value, &Modulus::PLAIN, form))
}

fn term(call: &mut Call) -> Outcome<Value> {
    let (recurrence, _, init) = recurrence(call)?;
    let init = init.ok_or_else(|| error!(Type, "term needs the first terms: init = [u0, u1, ...]"))?;
    let index = call.integer(3)?;
    ensure!(*index >= Int::ZERO, Math, "the index must not be negative");
    Ok(call.scalar(recurrence.term(&call.modulus, &init, index, call.steps)?))
}
