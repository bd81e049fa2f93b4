//! Sums, products and recurrences.

use super::ode;
use super::ode::initial_values;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::sorting::Arrange;
use crate::builtins::entry::Binder;
use crate::builtins::entry::CONDITIONS;
use crate::builtins::entry::{Builtin, Call, Parameter, Takes, function};
use crate::builtins::lessons;
use crate::symbolic::modular::Modulus;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::ode::closed::data::fitted_to;
use crate::symbolic::scalar::Vector;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book_form;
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

const INIT_OR_CONDITIONS: &[Parameter] = &[INIT[0], Takes::Plain.named(CONDITIONS)];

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
    .with_lesson(lessons::calculus::SUM)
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
         solution. Terms may also be given beside the equation, from any index, and then `u` and `n` may be left out. \
         The coefficients from `guess_recurrence` or `ode_recurrence` can be handed on in a `sum`.",
        &[
            ("rsolve(u(n + 1) = 2u(n) + 1, u, n, init = [0])", "2^n - 1"),
            ("rsolve([a(n) = 2a(n - 1), a(1) = 6])", "3*2^n"),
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
    .with_lesson(lessons::calculus::RSOLVE)
    .counting(&[2])
    .options(INIT_OR_CONDITIONS)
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
        return call.scalar(call.modulus.reduce(&value));
    }
    let (value, form) = shortest(&value);
    let form = if call.is_shown { book_form(&value, &[form], Polynomials::Expanded) } else { form };
    Value::shaped(value, &Modulus::PLAIN, form)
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
        let rows = call.value(0).clone().in_rows();
        let items = rows.as_list().map_or_else(|| call.list(0), Ok)?.to_vec();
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

pub fn recurrence(call: &Call) -> Outcome<Recurrence> {
    call.blame(0, Recurrence::new(&call.equation(0)?, &call.text(1)?, call.symbol(2)?))
}

fn with_initial_values(call: &Call) -> Outcome<(Recurrence, Option<Vec<Expr>>)> {
    let recurrence = recurrence(call)?;
    let (init, order) = (initial_values(call, &[recurrence.n])?, recurrence.order());
    let count = init.as_ref().map_or(order, Vec::len);
    ensure!(count == order, Type, "a recurrence of order {order} needs {order} initial values, not {count}");
    Ok((recurrence, init))
}

/// The terms that are given, by `init` or as conditions, by rising index.
pub fn first_terms(call: &Call, n: Symbol) -> Outcome<Vec<Datum>> {
    let at_index = |(index, value): (usize, Expr)| Datum { unknown: 0, order: 0, at: index.into(), value };
    let mut data = initial_values(call, &[n])?.into_iter().flatten().enumerate().map(at_index).collect_vec();
    data.extend(ode::conditions(call, &[n])?);
    if let Some(datum) = data.iter().find(|datum| datum.at.as_i64().is_none()) {
        bail!(Type, "a term is given at an integer, not at {}", datum.at)
    }
    data.arrange_by(|a, b| a.at.cmp(&b.at));
    Ok(data)
}

fn rsolve(call: &mut Call) -> Outcome<Value> {
    let (recurrence, _) = with_initial_values(call)?;
    let n = recurrence.n;
    let data = first_terms(call, n)?;
    let first = data.first().and_then(|datum| datum.at.as_i64()).unwrap_or(0);
    let is_start =
        data.len() == recurrence.order() && data.iter().zip(first..).all(|(datum, index)| datum.at == index.into());
    let Closed { value, caveats } = if is_start && (!data.is_empty() || call.option("init").is_some()) {
        let moved = |f: &Expr| summation::shifted(f, n, first);
        let from_zero = Recurrence {
            operator: recurrence.operator.iter().map(moved).collect_vec(),
            right: moved(&recurrence.right),
            n,
        };
        let found = from_zero.solve(Some(&data.iter().map(|datum| datum.value.clone()).collect_vec()), call.steps)?;
        Closed { value: summation::shifted(&found.value, n, -first), ..found }
    } else {
        let general = recurrence.solve(None, call.steps)?;
        let problem = recurrence.operator.iter().chain([&recurrence.right]).collect_vec();
        if data.is_empty() {
            general
        } else {
            Closed { value: fitted_to(&[general.value], n, &data, &problem)?.remove(0), ..general }
        }
    };
    caveats.into_iter().for_each(|caveat| call.context.warn(caveat));
    let (value, form) = by_constants(&value, n);
    Ok(Value::shaped(value, &Modulus::PLAIN, form))
}

fn term(call: &mut Call) -> Outcome<Value> {
    let (recurrence, init) = with_initial_values(call)?;
    let init = init.ok_or_else(|| error!(Type, "term needs the first terms: init = [u0, u1, ...]"))?;
    let index = call.integer(3)?;
    ensure!(*index >= Int::ZERO, Math, "the index must not be negative");
    Ok(call.scalar(recurrence.term(&call.modulus, &init, index, call.steps)?))
}
