//! Gröbner bases, and what they decide.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::Order;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use crate::builtins::entry::{Builtin, Call, F, G, Parameter, Takes, function};
use crate::builtins::equations::solving::{equations_at, symbols_at};
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::ideals::{Field, Method, Space, are_numeric};
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use crate::syntax::{At, Outcome};
use crate::value::Value;

pub const IDEAL: Parameter = Takes::Element.named("F");
pub const SYMBOLS: Parameter = Takes::Plain.named("symbols").optional();
pub const ORDER: &[Parameter] = &[Takes::WordOrValue.named("order")];

/// The number of terms up to which a result is printed in its own order.
const LONGEST_SHAPED: usize = 100;

pub const TABLE: &[Builtin] = &[
    function(
        "groebner",
        &[IDEAL, SYMBOLS],
        |call| match call.option("eliminate") {
            Some((gone, span)) => super::varieties::eliminated(call, gone, span),
            None => run(call, 1, Task::Basis),
        },
        "The reduced Gröbner basis: monic, by rising leading monomial. The symbols go from the greatest to the least, \
         and any others are coefficients. `order` is `grevlex`, the default, `grlex` or `lex`. With `eliminate = [t]`, \
         that of the part of the ideal that is free of those symbols.",
        &[("groebner([x^2 + y^2 - 1, x*y - 2], [x, y], order = lex)", "[y^4 - y^2 + 4, x + 1/2*y^3 - 1/2*y]")],
    )
    .options(const { &[ORDER[0], Takes::Plain.named("eliminate")] })
    .over_a_field()
    .methods::<Method>(),
    function(
        "divide",
        &[F, Takes::Element.named("G"), SYMBOLS],
        |call| run(call, 2, Task::Division),
        "`[[q1, ...], r]` with `f = q1*g1 + ... + r`, always by the first divisor that applies.",
        &[("divide(x^2*y + x*y^2 + y^2, [x*y - 1, y^2 - 1], [x, y], order = lex)", "[[x + y, 1], x + y + 1]")],
    )
    .options(ORDER)
    .over_a_field(),
    function(
        "s_polynomial",
        &[F, G, SYMBOLS],
        |call| run(call, 2, Task::Pair),
        "The difference of the monic multiples of the two whose leading terms cancel.",
        &[("s_polynomial(x^2 - y, x*y - 1, [x, y])", "-y^2 + x")],
    )
    .options(ORDER)
    .over_a_field(),
    function(
        "normal_form",
        &[F, IDEAL, SYMBOLS],
        |call| if call.flag("cofactors")? { certificate(call) } else { run(call, 2, Task::NormalForm) },
        "The remainder by the Gröbner basis of `F`. It is 0 just if `f` is in the ideal. With `cofactors = true`, \
         `[[q1, ...], r]` with `f = q1*f1 + ... + r`.",
        &[("normal_form(x^5 + y^5, [x^2 + y^2 - 1, x*y - 2], [x, y])", "-5*x - 5*y")],
    )
    .options(const { &[ORDER[0], Takes::Plain.named("cofactors")] })
    .over_a_field(),
    function(
        "dimension",
        &[IDEAL, SYMBOLS],
        |call| run(call, 1, Task::Dimension),
        "The dimension of the complex solutions, or -1 if there is none.",
        &[("dimension([x*z, y*z], [x, y, z])", "2")],
    )
    .over_a_field(),
    function(
        "count_solutions",
        &[IDEAL, SYMBOLS],
        |call| run(call, 1, Task::Count),
        "The number of complex solutions, with multiplicity.",
        &[("count_solutions([x^2, y^3 - x], [x, y])", "6")],
    )
    .over_a_field(),
];

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Basis,
    Division,
    Pair,
    NormalForm,
    Dimension,
    Count,
}

pub fn order(call: &Call) -> Outcome<Order> {
    let Some((value, span)) = call.option("order") else { return Ok(Order::Grevlex) };
    let word = if let Value::Text(word) = value {
        Some(&**word)
    } else {
        value.as_expr().and_then(Expr::as_symbol).map(Symbol::name)
    };
    match word {
        Some("lex") => Ok(Order::Lex),
        Some("grlex") => Ok(Order::Grlex),
        Some("grevlex") => Ok(Order::Grevlex),
        _ => Err(error!(Type, "`order` is grevlex, grlex or lex")).at(span),
    }
}

/// The first `count` arguments are polynomials, or lists of them, and the symbols follow.
pub fn read(call: &Call, count: usize) -> Outcome<(Vec<Vec<Expr>>, Vec<Symbol>)> {
    let arguments = (0..count).map(|index| equations_at(call, index)).collect_ok()?;
    let all = || arguments.iter().flatten();
    let generator = call.modulus.symbol();
    let unknowns = match call.get(count) {
        Some(_) => symbols_at(call, count)?,
        None => sorted(all().flat_map(Expr::variables).filter(|&x| Some(x) != generator).collect_vec()),
    };
    for (index, exprs) in arguments.iter().enumerate() {
        call.blame(
            index,
            exprs.iter().try_for_each(|f| unknowns.iter().try_for_each(|&x| f.require_polynomial_in(x))),
        )?;
    }
    Ok((arguments, unknowns))
}

/// Printed by falling monomial.
pub fn in_order(call: &Call, f: &Expr, symbols: &[Symbol], order: &Order) -> Value {
    if f.size() > LONGEST_SHAPED || !f.has_only_symbols() {
        return call.scalar(f.clone());
    }
    let space = Space::new(Modulus::PLAIN, order.clone(), symbols);
    Value::shaped(f.clone(), &call.modulus, space.ordered.form(&space.import(f)))
}

fn certificate(call: &Call) -> Outcome<Value> {
    let ((arguments, symbols), order) = (read(call, 2)?, order(call)?);
    call.modulus.require_field()?;
    let space = Space::new(call.modulus.clone(), order.clone(), &symbols);
    let generators = arguments[1].iter().map(|g| space.import(g)).collect_vec();
    let division = space.ordered.certificate(&space.import(&call.equation(0)?), &generators, call.steps);
    let value = |f: &Sparse<Expr>| in_order(call, &call.modulus.reduce(&space.export(f)), &symbols, &order);
    Ok(Value::list([Value::list(division.quotients.iter().map(value)), value(&division.remainder)]))
}

fn run(call: &mut Call, count: usize, task: Task) -> Outcome<Value> {
    let (arguments, unknowns) = read(call, count)?;
    let is_single = |index: usize| index == 0 && count == 2 || task == Task::Pair;
    if let Some(index) = (0..count).find(|&index| is_single(index) && call.value(index).as_list().is_some()) {
        return call.blame(index, Err(call.wrong(index, "one polynomial")));
    }
    call.modulus.require_field()?;
    let (is_numeric, order) =
        (are_numeric(arguments.iter().flatten(), &unknowns) && call.modulus.symbol().is_none(), order(call)?);
    Ok(with_ring!(&call.modulus, is_numeric, |field| answer(
        call,
        &Space::new(field, order, &unknowns),
        &arguments,
        task
    ))?)
}

fn answer<R: Field>(call: &Call, space: &Space<R>, arguments: &[Vec<Expr>], task: Task) -> Result<Value> {
    let (ordered, steps) = (&space.ordered, call.steps);
    let value = |f: &Sparse<R::E>| match call.modulus.reduce(&space.export(f)) {
        polynomial if f.len() <= LONGEST_SHAPED && polynomial.has_only_symbols() => {
            Value::shaped(polynomial, &call.modulus, ordered.form(f))
        }
        polynomial => call.scalar(polynomial),
    };
    let last = &arguments[arguments.len() - 1];
    let generators = space.import_all(last);
    let first = || space.import(&arguments[0][0]);
    let shown_basis = || {
        let basis = space.basis(&generators);
        title!(
            steps,
            "The ideal of {}, through its Gröbner basis",
            Form::list(generators.iter().map(|g| ordered.form(g)))
        );
        show!(steps, "G", Form::list(basis.iter().map(|g| ordered.form(g))), "the Gröbner basis");
        basis
    };
    let divide = |divisors: &[Sparse<R::E>]| {
        title!(
            steps,
            "Dividing {} by {}",
            ordered.form(&first()),
            Form::list(divisors.iter().map(|g| ordered.form(g)))
        );
        ordered.divide(&first(), divisors, steps)
    };
    let shown_leads = |basis: &[Sparse<R::E>], reason: &str| {
        show!(steps, "leads", Form::list(basis.iter().map(|g| ordered.monomial_form(&ordered.lead(g)))), reason);
    };
    Ok(match task {
        Task::Basis => Value::list(space.basis_by(&generators, call.request())?.iter().map(value)),
        Task::Division | Task::Pair if generators.len() < last.len() || task == Task::Pair && first().is_empty() => {
            bail!(Math, "the polynomial 0 has no leading term")
        }
        Task::Division => {
            let division = divide(&generators);
            Value::list([Value::list(division.quotients.iter().map(value)), value(&division.remainder)])
        }
        Task::Pair => {
            title!(steps, "The S-polynomial u*f - v*g: both are brought to the lcm of their leading monomials");
            let [u, v] = ordered.cofactors([&first(), &generators[0]]);
            for (name, cofactor, f) in [("u*f", &u, &first()), ("v*g", &v, &generators[0])] {
                show!(
                    steps,
                    name,
                    ordered.form(&ordered.ring.mul(cofactor, f)),
                    "the multiple by {}",
                    ordered.form(cofactor)
                );
            }
            value(&ordered.s_polynomial(&first(), &generators[0]))
        }
        Task::NormalForm => value(&divide(&shown_basis()).remainder),
        Task::Dimension => {
            let basis = shown_basis();
            shown_leads(&basis, "the dimension is the size of a largest set of symbols that holds none of these");
            Value::count(ordered.dimension(&basis))
        }
        Task::Count => {
            let basis = shown_basis();
            shown_leads(&basis, "there is one solution for each monomial that none of these divides");
            let infinite = || {
                error!(
                    Math,
                    "there are infinitely many solutions: they have the dimension {}",
                    ordered.dimension(&basis)
                )
            };
            Expr::from(space.count_zeros(&basis).ok_or_else(infinite)?).into()
        }
    })
}
