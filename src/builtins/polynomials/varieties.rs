//! Operations on ideals, and the quotient by one.

use super::ideals::{IDEAL, ORDER, SYMBOLS, in_order, order, read};
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::Order;
use crate::algebra::ideal::staircase;
use crate::algebra::sorting::Arrange;
use crate::builtins::entry::{Builtin, Call, F, Parameter, Takes, function};
use crate::symbolic::polynomial::ideal_operations::{PolynomialRing, terms};
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::syntax::At;
use crate::syntax::Outcome;
use crate::syntax::Span;
use crate::value::Value;

const OTHER: Parameter = Takes::Element.named("G");

pub const TABLE: &[Builtin] = &[
    function(
        "terms",
        &[F, SYMBOLS],
        list_terms,
        "`[[c, [i, j, ...]], ...]`: the coefficients and the exponents, by falling monomial.",
        &[("terms(3x*y^2 - x^2, [x, y], order = lex)", "[[-1, [2, 0]], [3, [1, 2]]]")],
    )
    .options(ORDER),
    function(
        "leading_term",
        &[F, SYMBOLS],
        leading_term,
        "The first of those, with its coefficient.",
        &[("leading_term(3x*y^2 - x^2, [x, y])", "3*x*y^2")],
    )
    .options(ORDER),
    function(
        "intersect",
        &[IDEAL, OTHER, SYMBOLS],
        |call| ideal(call, 2, &|ring, ideals| ring.intersection(&ideals[0], &ideals[1])),
        "The reduced basis of the intersection of two ideals.",
        &[("intersect([x], [y, z])", "[x*z, x*y]")],
    )
    .options(ORDER)
    .over_a_field(),
    function(
        "colon",
        &[IDEAL, OTHER, SYMBOLS],
        |call| {
            let saturates = call.flag("saturate")?;
            ideal(call, 2, &|ring, ideals| ring.colon(&ideals[0], &ideals[1], saturates))
        },
        "That of `F : G`, the polynomials whose products with `G` lie in `F`. With `saturate = true`, with some power \
         of `G`.",
        &[("colon([x^2*y], [x])", "[x*y]"), ("colon([x^2*y], [x], saturate = true)", "[y]")],
    )
    .options(const { &[ORDER[0], Takes::Plain.named("saturate")] })
    .over_a_field(),
    function(
        "radical",
        &[IDEAL, SYMBOLS],
        |call| require_rational(call).and_then(|()| ideal(call, 1, &|ring, ideals| ring.radical(&ideals[0]))),
        "That of the polynomials of which a power lies in an ideal over Q.",
        &[("radical([x^2, x*y^3 - y^2])", "[y, x]")],
    )
    .options(ORDER)
    .without_modulus(),
    function(
        "components",
        &[IDEAL, SYMBOLS],
        components,
        "The minimal primes over Q, by falling dimension.",
        &[("components([x*z, y*z])", "[[z], [y, x]]")],
    )
    .options(ORDER)
    .without_modulus(),
    function(
        "hilbert_series",
        &[IDEAL, Takes::Plain.named("symbols"), Takes::Symbol.named("t")],
        hilbert_series,
        "It counts by degree the monomials that no leading one of the basis for `grevlex` divides.",
        &[("hilbert_series([x^2, x*y], [x, y], t)", "(t^2 - t - 1)/(t - 1)")],
    )
    .over_a_field(),
    function(
        "quotient_basis",
        &[IDEAL, SYMBOLS],
        quotient_basis,
        "Those monomials for `order`, rising, if they are finitely many.",
        &[("quotient_basis([x^2, y^2])", "[1, y, x, x*y]")],
    )
    .options(ORDER)
    .over_a_field(),
];

fn list_terms(call: &mut Call) -> Outcome<Value> {
    let term = |(exponents, c): (Vec<u32>, Expr)| {
        Value::list([call.scalar(c), Value::list(exponents.into_iter().map(|e| Value::count(i64::from(e))))])
    };
    Ok(Value::list(falling_terms(call)?.0.into_iter().map(term)))
}

fn leading_term(call: &mut Call) -> Outcome<Value> {
    let (all, symbols) = falling_terms(call)?;
    Ok(call.scalar(all.first().map_or_else(Expr::zero, |(exponents, c)| c * monomial(&symbols, exponents))))
}

fn monomial(symbols: &[Symbol], exponents: &[u32]) -> Expr {
    Expr::product(symbols.iter().zip(exponents).map(|(x, &e)| x.expr().pow(e.into())))
}

type Terms = Vec<(Vec<u32>, Expr)>;

/// From the generators of some ideals to those of another.
type Operation<'a> = &'a dyn Fn(PolynomialRing, &[Vec<Expr>]) -> Vec<Expr>;

fn falling_terms(call: &Call) -> Outcome<(Terms, Vec<Symbol>)> {
    let (_, symbols) = read(call, 1)?;
    Ok((terms(call.expr(0)?, &symbols, &order(call)?), symbols))
}

fn require_rational(call: &Call) -> Outcome<()> {
    let (ideals, symbols) = read(call, 1)?;
    let is_rational = crate::symbolic::polynomial::ideals::are_numeric(&ideals[0], &symbols);
    ensure!(is_rational, Unsupported, "{} takes polynomials over Q, with no parameter", call.builtin.name);
    Ok(())
}

fn basis(call: &Call, ring: PolynomialRing, generators: &[Expr]) -> Outcome<Value> {
    let order = order(call)?;
    Ok(Value::list(ring.basis(generators, order.clone()).iter().map(|g| in_order(call, g, ring.symbols, &order))))
}

fn ideal(call: &Call, count: usize, operation: Operation) -> Outcome<Value> {
    let (ideals, symbols) = read(call, count)?;
    call.modulus.require_field()?;
    let ring = PolynomialRing { field: &call.modulus, symbols: &symbols, steps: call.steps };
    basis(call, ring, &operation(ring, &ideals))
}

/// `groebner` with `eliminate`.
pub fn eliminated(call: &Call, given: &Value, span: Span) -> Outcome<Value> {
    let (ideals, all) = read(call, 1)?;
    call.modulus.require_field()?;
    let gone = given.several().iter().map(|item| item.as_expr()?.as_symbol()).collect_some();
    let gone = sorted(gone.ok_or_else(|| error!(Type, "`eliminate` takes a list of symbols")).at(span)?);
    call.blame(0, ideals[0].iter().try_for_each(|f| gone.iter().try_for_each(|&t| f.require_polynomial_in(t))))?;
    let symbols = all.into_iter().filter(|x| !gone.contains(x)).collect_vec();
    let ring = PolynomialRing { field: &call.modulus, symbols: &symbols, steps: call.steps };
    basis(call, ring, &ring.eliminated(&ideals[0], &gone))
}

fn components(call: &mut Call) -> Outcome<Value> {
    require_rational(call)?;
    let (ideals, symbols) = read(call, 1)?;
    let ring = PolynomialRing { field: &call.modulus, symbols: &symbols, steps: call.steps };
    Ok(Value::list(ring.minimal_primes(&ideals[0]).iter().map(|prime| basis(call, ring, prime)).collect_ok()?))
}

/// The leading exponents of the basis, and the symbols.
fn leads(call: &Call, order: &Order) -> Outcome<(Vec<Vec<u32>>, Vec<Symbol>)> {
    let (ideals, symbols) = read(call, 1)?;
    call.modulus.require_field()?;
    let ring = PolynomialRing { field: &call.modulus, symbols: &symbols, steps: call.steps };
    let basis = ring.basis(&ideals[0], order.clone());
    let leads = ring.leads(&basis, order);
    title!(call.steps, "The monomials that no leading one divides are a basis of the quotient");
    show!(call.steps, "G", Form::list(&basis), "the Gröbner basis");
    show!(call.steps, "leads", Form::list(leads.iter().map(|lead| monomial(&symbols, lead).form())));
    Ok((leads, symbols))
}

fn hilbert_series(call: &mut Call) -> Outcome<Value> {
    let ((leads, symbols), t) = (leads(call, &Order::Grevlex)?, call.symbol(2)?);
    let numerator = Expr::of_integers(t, staircase::numerator(&leads));
    show!(
        call.steps,
        "numerator",
        &numerator,
        "over {}, by inclusion and exclusion of their multiples",
        (Form::from(1) - t).power(symbols.len())
    );
    Ok((numerator / (-t.expr() + 1).pow(symbols.len() as i64)).into())
}

fn quotient_basis(call: &mut Call) -> Outcome<Value> {
    let order = order(call)?;
    let (leads, symbols) = leads(call, &order)?;
    let is_bounded = |i: &usize| leads.iter().any(|lead| lead.iter().enumerate().all(|(j, &e)| j == *i || e == 0));
    if let Some(i) = (0..symbols.len()).find(|i| !is_bounded(i)) {
        bail!(Math, "the quotient has an infinite dimension: it holds every power of {:?}", symbols[i]);
    }
    Limit::List.admit(
        usize::try_from(crate::algebra::ideal::quotient::staircase_length(&leads, symbols.len())).unwrap_or(usize::MAX),
    );
    let mut monomials = staircase::monomials(&leads, symbols.len());
    monomials.arrange_by_key(|exponents| order.key(exponents));
    Ok(call.scalars(monomials.iter().map(|exponents| monomial(&symbols, exponents))))
}
