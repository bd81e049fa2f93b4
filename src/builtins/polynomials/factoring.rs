//! Factoring, primes and lattices.

use crate::algebra::collecting::Collect;
use crate::algebra::factor::hensel::Lifting;
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::integer::is_prime_word;
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::lattice;
use crate::algebra::numbers::primality;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{BigModulus, Rationals, Ring};
use crate::builtins::entry::words;
use crate::builtins::entry::{Builtin, Call, F, K, N, Parameter, Takes, function};
use crate::builtins::lessons;
use crate::builtins::numbers::gaussian::{self, RING};
use crate::builtins::on_index;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::factoring::{Method, Product, SquarefreeMethod};
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Expr;
use crate::syntax::{At, Outcome};
use crate::value::Value;
use crate::value::direct::Operand;

pub const OVER: &[Parameter] = &[Takes::Plain.named("over")];
const OVER_OR_RING: &[Parameter] = &[OVER[0], RING];
const WHERE_TO_FACTOR: &[Parameter] = &[OVER[0], RING, Takes::Plain.named("absolute")];

pub const TABLE: &[Builtin] = &[
    function(
        "factor",
        &[F],
        |call| as_product(call, irreducible(call)?),
        "The product of the irreducible factors of an integer, a fraction or a polynomial. `over` names algebraic \
         numbers that the factors may use, and `ring = gaussian` factors in Z[I]. `absolute = true` factors a \
         polynomial over Q into monic ones over the complex numbers.",
        &[
            ("factor(2x^3 - 2x^2 - 2x + 2)", "2*(x - 1)^2*(x + 1)"),
            ("factor(x^2 + 1) mod 5", "(x + 2)*(x + 3) mod 5"),
            ("factor(x^2 - 2, over = sqrt(2))", "(x - sqrt(2))*(x + sqrt(2))"),
        ],
    )
    .with_lesson(lessons::algebra::FACTOR)
    .methods::<Method>()
    .options(WHERE_TO_FACTOR)
    .aliases(&["factoriser", "factorise", "factorize"]),
    function(
        "factors",
        &[F],
        |call| as_list(call, irreducible(call)?),
        "`[unit, [[p, e], ...]]`, by rising degree. Over Q each `p` is primitive with a positive leading \
         coefficient, otherwise monic.",
        &[("factors(-360)", "[-1, [[2, 3], [3, 2], [5, 1]]]")],
    )
    .on_index(on_index::refuse)
    .methods::<Method>()
    .options(WHERE_TO_FACTOR),
    function(
        "sqfree",
        &[F],
        |call| as_product(call, squarefree(call)?),
        "The product of the square-free parts, by rising multiplicity.",
        &[("sqfree(x^3 - x^2)", "(x - 1)*x^2")],
    )
    .methods::<SquarefreeMethod>(),
    function(
        "sqfree_factors",
        &[F],
        |call| as_list(call, squarefree(call)?),
        "The same as a list, like `factors`.",
        &[("sqfree_factors(x^3 - x^2)", "[1, [[x - 1, 1], [x, 2]]]")],
    )
    .on_index(on_index::refuse)
    .methods::<SquarefreeMethod>(),
    function(
        "hensel",
        &[Takes::Plain.named("f"), Takes::Plain.named("factors"), Takes::Count.named("p"), K],
        hensel,
        "Lifts coprime factors modulo the prime `p` to monic factors of `f/lc(f)` modulo `p^k`.",
        &[("hensel(x^2 + 1, [x + 2, x + 3], 5, 2)", "[x + 7, x + 18]")],
    ),
    function(
        "is_irreducible",
        &[F],
        is_irreducible,
        "Whether a polynomial has no factor of lower positive degree, or an integer is a prime up to sign. With \
         `ring`, whether a number is irreducible in that imaginary quadratic ring.",
        &[("is_irreducible(x^4 + 1)", "true")],
    )
    .on_index(on_index::refuse)
    .options(OVER_OR_RING),
    function(
        "is_prime",
        &[N],
        |call| Ok(primality::test(call.integer(0)?, call.steps).into()),
        "Whether `n` is prime. Below 2^64 this is a proof. Above, `false` is a proof, and `true` means that `n` \
         passes the Baillie–PSW test, as no known composite does.",
        &[("is_prime(2^127 - 1)", "true")],
    )
    .on_numbers(|arguments| {
        let [n] = words(arguments)?;
        Some(Operand::Truth(is_prime_word(n.try_into().ok()?)))
    })
    .aliases(&["isprime"]),
    function(
        "next_prime",
        &[N],
        |call| Ok(Expr::from(integer::next_prime(call.integer(0)?)).into()),
        "The least prime above `n`.",
        &[("next_prime(100)", "101")],
    )
    .aliases(&["nextprime"]),
    function(
        "lll",
        &[Takes::Element.named("M")],
        lll,
        "An LLL-reduced basis, with the constant 3/4, of the lattice that the independent rows span. With \
         `transforms = true`, `[B, U]` with `U*M = B`.",
        &[("lll([[1, 0], [7, 2]])", "matrix([[1, 0], [0, 2]])")],
    )
    .options(crate::builtins::linear::spectra::TRANSFORMS)
    .without_modulus(),
];

fn irreducible(call: &Call) -> Outcome<Task> {
    Ok(Task::irreducible(&call.modulus, call.expr(0)?, &numbers_over(call)?, call.request())?)
}

fn squarefree(call: &Call) -> Outcome<Task> {
    Ok(Task::squarefree(&call.modulus, call.expr(0)?, call.request()))
}

/// The algebraic numbers of the option `over`.
pub fn numbers_over(call: &Call) -> Outcome<Vec<Expr>> {
    let Some((value, span)) = call.option("over") else { return Ok(Vec::new()) };
    let number = |item: &Value| item.as_expr().filter(|a| a.is_algebraic_number() && call.modulus.is_plain()).cloned();
    let numbers: Option<_> = value.several().iter().map(number).collect_some();
    numbers.ok_or_else(|| error!(Type, "`over` takes algebraic numbers, and no modulus")).at(span)
}

fn product(call: &Call, task: Task) -> Outcome<Product> {
    let over = numbers_over(call)?;
    let f = call.expr(0)?;
    ensure!(!f.is_zero(), Math, "0 has no factorisation");
    if call.flag("absolute")? {
        ensure!(
            call.modulus.is_plain() && call.options.len() == 1 && f.has_only_symbols(),
            Unsupported,
            "absolute = true takes a polynomial over Q, and no modulus or other option"
        );
        return Ok(Product::absolute(f, call.steps)?);
    }
    if gaussian::is_asked_for(call)? {
        return gaussian::factors(call);
    }
    Ok(Product::new(&call.modulus, f, task, &over, call.steps)?)
}

fn as_product(call: &Call, task: Task) -> Outcome<Value> {
    let f = call.expr(0)?;
    Ok(if f.is_zero() {
        call.scalar(Expr::zero())
    } else {
        Value::shaped(f.clone(), &call.modulus, product(call, task)?.form())
    })
}

fn as_list(call: &Call, task: Task) -> Outcome<Value> {
    let Product { unit, factors } = product(call, task)?;
    Ok(Value::list([
        call.scalar(unit),
        Value::list(factors.into_iter().map(|(factor, e)| Value::list([call.scalar(factor), Value::count(e)]))),
    ]))
}

fn is_irreducible(call: &mut Call) -> Outcome<Value> {
    let f = call.expr(0)?;
    if let Some(ring) = gaussian::quadratic_ring(call)? {
        return Ok((!f.is_zero() && ring.divisors(f, call.steps)?.len() == 2).into());
    }
    if let Some(n) = f.as_integer() {
        return Ok((call.modulus.is_plain() && primality::test(&n.magnitude().clone().into(), call.steps)).into());
    }
    if !f.is_polynomial() {
        return call.blame(0, Err(call.wrong(0, "a polynomial")));
    }
    if f.as_rational().is_some() {
        return Ok(false.into());
    }
    let product = product(call, irreducible(call)?)?;
    let is_irreducible = matches!(product.factors[..], [(_, 1)]);
    let verdict = if is_irreducible { "one factor" } else { "more than one factor" };
    remark!(call.steps, "The factorisation, {}, has {} of positive degree.", product.form(), verdict);
    Ok(is_irreducible.into())
}

fn hensel(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(4)?;
    let p = call.integer(2)?;
    let k = call.positive(3)?;
    if !integer::is_prime(p) {
        return call.blame(2, Err(error!(Math, "the modulus {} is not prime", call.expr(2)?)));
    }
    let field = Polys { base: BigModulus { m: p.clone() }, variable: x.name() };
    let given: Vec<&Expr> = call.list(1)?.iter().filter_map(Value::as_expr).collect_vec();
    let are_polynomials = given.iter().chain([&f]).all(|g| g.is_polynomial() && g.has_only(x));
    ensure!(
        are_polynomials && !given.is_empty() && given.len() == call.list(1)?.len(),
        Type,
        "hensel takes a polynomial and a list of its factors, in one symbol and with numeric coefficients"
    );
    let whole: Vec<Int> = f.coefficients(x).scaled().0.into();
    let factors: Vec<_> = given.iter().map(|g| field.monic(&field.import(&g.coefficients(x)))).collect_vec();
    ensure!(
        field.image(&whole).len() == whole.len() && whole.len() > 1,
        Math,
        "the polynomial is a constant, or {p} divides its leading coefficient"
    );
    ensure!(factors.iter().all(|g| g.len() > 1), Math, "a factor is a constant modulo {p}");
    ensure!(
        field.product(factors.iter().cloned()) == field.monic(&field.image(&whole)),
        Math,
        "the product of the factors is not {f} modulo {p}"
    );
    title!(call.steps, "Hensel lifting of {} from modulo {}", Form::list(factors.iter().map(|g| field.form(g))), p);
    let polys = Polys { variable: x.name(), ..ZX };
    let mut lifting = Lifting::new(&polys, &whole, &field, &factors)?;
    lifting.reach(k as u64, call.steps);
    Ok(Value::list(lifting.factors().into_iter().map(|g| Expr::of_integers(x, g))))
}

fn lll(call: &mut Call) -> Outcome<Value> {
    let grid = call.grid(0)?;
    ensure!(grid.entries.is_numeric(), Type, "the entries of a lattice basis must be rational numbers");
    let (entries, denominator) = grid.entries.scaled();
    let reduced = lattice::lll(&grid.import(&Rationals).with_entries(entries.into()), call.steps)?;
    let basis = reduced.with_entries(Rationals::over(&reduced.entries, &denominator));
    let value = |matrix: Matrix<Rational>| Value::matrix(&Rationals, matrix, &Modulus::PLAIN);
    if !call.flag("transforms")? {
        return Ok(value(basis));
    }
    let (n, both) = (grid.rows, grid.import(&Rationals).transposed().augmented(&basis.transposed()));
    Ok(Value::list([basis, Rationals.reduced(&both).matrix.block(0..n, n..2 * n).transposed()].map(value)))
}
