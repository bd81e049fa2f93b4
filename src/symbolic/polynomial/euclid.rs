//! The front for gcds by a chosen method, for Bézout's identity and for remainder sequences.

use super::gcd::rational_xgcd;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::classical::{self, conclude};
use crate::algebra::euclid::gcd::modular_gcd;
use crate::algebra::euclid::half_gcd::Run;
use crate::algebra::euclid::pseudo::{self, Divisor};
use crate::algebra::euclid::resultant::sylvester;
use crate::algebra::euclid::{Bezout, Gcd};
use crate::algebra::integer::{self, Int};
use crate::algebra::method::Request;
use crate::algebra::poly::integral::{ZX, primitive};
use crate::algebra::poly::{Poly, Polys, degree};
use crate::algebra::ring::{Euclidean, Integers, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use num_traits::{Signed, Zero};
use std::borrow::Cow;

const EUCLID: &str = "remainders over the field of fractions: O(n^2), on coefficients that grow fast";
const PSEUDO: &str = "pseudo-remainders: O(n^2), on coefficients that double in size at each step";
const PRIMITIVE: &str =
    "pseudo-remainders divided by their content: the smallest coefficients, for a gcd of them at each step";
const SUBRESULTANT: &str =
    "pseudo-remainders divided by a predicted factor: O(n^2), on coefficients that grow linearly";
const HALF_GCD: &str = "the quotients from the leading halves, recursively: O(M(n) log n)";

methods!(GcdMethod {
    Euclid = "euclid": EUCLID,
    Pseudo = "pseudo": PSEUDO,
    Primitive = "primitive": PRIMITIVE,
    Subresultant = "subresultant": SUBRESULTANT,
    Sylvester = "sylvester": "the last row of the echelon form of the Sylvester matrix: O(n^3)",
    BigPrime = "bigprime": "over Q in one symbol: one gcd modulo a prime above Mignotte's bound",
    SmallPrimes = "smallprimes": "over Q in one symbol: gcds modulo small primes, joined by Chinese remainders",
    HalfGcd = "halfgcd": HALF_GCD,
});

methods!(BezoutMethod {
    Euclid = "euclid": EUCLID,
    HalfGcd = "halfgcd": HALF_GCD,
});

methods!(SequenceMethod {
    Euclid = "euclid": EUCLID,
    Pseudo = "pseudo": PSEUDO,
    Primitive = "primitive": PRIMITIVE,
    Subresultant = "subresultant": SUBRESULTANT,
});

/// The degree above which no working is offered, since it would need dense polynomials.
const HIGHEST_SHOWN_DEGREE: usize = 100_000;

fn of_integers(m: &Int, n: &Int, method: GcdMethod, request: Request<GcdMethod>) -> Int {
    use GcdMethod::*;
    match method {
        Euclid => {
            let (last, index) = classical::euclid(&Integers, m, n, request.steps, |_, _| {});
            if !last.is_zero() {
                let name = classical::remainder_name(index);
                let sign = if last.is_negative() { ", up to its sign" } else { "" };
                remark!(request.steps, "The last non-zero remainder, {}, is the gcd{}.", name, sign);
            }
            last.abs()
        }
        HalfGcd => integer::gcd(m, n),
        Pseudo | Primitive | Subresultant | Sylvester | BigPrime | SmallPrimes => {
            request.runs_instead("the half-gcd of integers");
            integer::gcd(m, n)
        }
    }
}

/// The last of a sequence of pseudo-remainders, or of plain ones.
fn last_remainder<R: Coefficients>(
    polys: &Polys<R>,
    [a, b]: [&Poly<R>; 2],
    divisor: Option<Divisor>,
    steps: Steps,
) -> Poly<R> {
    let (last, index) = match divisor {
        Some(divisor) => {
            let mut remainders = pseudo::sequence(polys, a, b, divisor, steps).remainders;
            (remainders.pop().unwrap_or_default(), remainders.len())
        }
        None => classical::euclid(polys, a, b, steps, |_, _| {}),
    };
    if !last.is_empty() {
        conclude(degree(&last), index, steps);
    }
    last
}

type ModularGcd = fn(&Polys<Integers>, &[Int], &[Int], Steps) -> Vec<Int>;

/// A gcd in `x`, up to a factor that is free of it.
fn in_one_symbol(
    modulus: &Modulus,
    [a, b]: [&Vector; 2],
    x: Symbol,
    method: GcdMethod,
    request: Request<GcdMethod>,
) -> Result<Expr> {
    let steps = request.steps;
    let by_remainders = |divisor| {
        with_polys!(modulus, x, [a = a, b = b], |polys| polys.expr(last_remainder(&polys, [&a, &b], divisor, steps)))
    };
    let by_primes = |run: ModularGcd| {
        if !modulus.is_plain() || !a.is_numeric() || !b.is_numeric() {
            return Err(request.inapplicable("anything but polynomials in one symbol over Q"));
        }
        if a.is_empty() || b.is_empty() {
            return Ok(Expr::polynomial(x, if a.is_empty() { b } else { a }.clone()));
        }
        let [a, b] = [a, b].map(|f| primitive(&f.scaled().0));
        Ok(Expr::of_integers(x, run(&Polys { variable: x.name(), ..ZX }, &a, &b, steps)))
    };
    Ok(match method {
        GcdMethod::Euclid => by_remainders(None),
        GcdMethod::Pseudo => by_remainders(Some(Divisor::Nothing)),
        GcdMethod::Primitive => by_remainders(Some(Divisor::Content)),
        GcdMethod::Subresultant => by_remainders(Some(Divisor::Subresultant)),
        GcdMethod::Sylvester => {
            with_polys!(modulus, x, [a = a, b = b], |polys| polys.expr(sylvester::gcd(&polys, &a, &b, steps)))
        }
        GcdMethod::BigPrime => by_primes(modular_gcd::big_prime)?,
        GcdMethod::SmallPrimes if steps.on() => by_primes(modular_gcd::smallest_primes)?,
        GcdMethod::SmallPrimes => by_primes(|_, a, b, _| modular_gcd::word_primes(a, b))?,
        GcdMethod::HalfGcd => {
            with_polys!(modulus, x, [a = a, b = b], |polys| {
                polys.expr(Run::recursive(&polys, steps).last_remainder(&a, &b))
            })
        }
    })
}

fn of_two(modulus: &Modulus, a: &Expr, b: &Expr, request: Request<GcdMethod>) -> Result<Expr> {
    let Some(method) = request.chosen() else { return Ok(modulus.gcd(a, b)) };
    if let (Some(m), Some(n), true) = (a.as_integer(), b.as_integer(), modulus.is_plain()) {
        return Ok(of_integers(m, n, method, request).into());
    }
    let x = modulus.main_variable(&[a, b]);
    if !a.depends_on(x) && !b.depends_on(x) {
        request.runs_instead("the gcd of two constants");
        return Ok(modulus.gcd(a, b));
    }
    let can_be_shown = |f: &Expr| f.is_polynomial_in(x) && f.degree_in(f.atoms()) <= HIGHEST_SHOWN_DEGREE;
    if request.named.is_none() && !(tower::are_lifted([a, b]) && can_be_shown(a) && can_be_shown(b)) {
        return Ok(modulus.gcd(a, b));
    }
    [a, b].iter().try_for_each(|f| f.require_polynomial_in(x))?;
    let univariate = in_one_symbol(modulus, [&a.coefficients(x), &b.coefficients(x)], x, method, request)?;
    let gcd = modulus.gcd_from(a, b, &x.into(), &univariate);
    // Over a field the gcd is made monic, and a numeric content is nothing to speak of.
    if request.steps.on()
        && let content = modulus.content_in(&gcd, &x.into())
        && (!content.is_constant() || content.as_integer() > Some(&Int::ONE))
    {
        remark!(request.steps, "That leaves out factors free of {}: all the coefficients share {}.", x, &content);
    }
    Ok(gcd)
}

/// Over a field the result is monic; but between rational numbers it keeps their denominators.
fn normalised(modulus: &Modulus, operands: &[Expr], result: Expr) -> Expr {
    let are_rational = operands.iter().all(|f| f.as_rational().is_some());
    let is_integral = operands.iter().all(|f| f.denominator().is_one() && !f.has_algebraic_atoms());
    if modulus.is_plain() && (are_rational || is_integral) { result } else { modulus.monic(&result) }.restored()
}

pub fn gcd(modulus: &Modulus, operands: &[Expr], request: Request<GcdMethod>) -> Result<Expr> {
    let gcd = match operands {
        [first, rest @ ..] if !rest.is_empty() => {
            rest.iter().try_fold(first.clone(), |a, b| of_two(modulus, &a, b, request))?
        }
        few => modulus.gcd(&Expr::sum(few.to_vec()), &Expr::zero()),
    };
    Ok(normalised(modulus, operands, gcd))
}

pub fn lcm(modulus: &Modulus, operands: &[Expr], request: Request<GcdMethod>) -> Result<Expr> {
    let mut multiple = operands.first().cloned().unwrap_or_else(Expr::one);
    for f in operands.iter().skip(1) {
        if f.is_zero() || multiple.is_zero() {
            return Ok(Expr::zero());
        }
        let common = of_two(modulus, &multiple, f, request)?;
        multiple = modulus.mul(&modulus.div(&multiple, &common).normal(), f);
        show!(request.steps, "lcm", &multiple, "their product, divided by the gcd {}", &common);
    }
    Ok(normalised(modulus, operands, modulus.gcd(&multiple, &Expr::zero())))
}

/// Two elements of a Euclidean ring.
pub enum Pair<'a> {
    Integers([&'a Int; 2]),
    Polynomials(&'a Modulus, [Cow<'a, Vector>; 2], Symbol),
}

/// The table is kept positive, as it is by hand.
fn extended_on_integers(a: &Int, b: &Int, steps: Steps) -> Bezout<Int> {
    if a.is_negative() || b.is_negative() {
        remark!(
            steps,
            "The table is that of the absolute values; a negative argument changes the sign of its cofactor."
        );
    }
    let [g, u, v] = classical::extended(&Integers, &a.abs(), &b.abs(), steps);
    [g, u * Integers.normaliser(a), v * Integers.normaliser(b)]
}

/// The quotients, or else the remainders without the final 0.
fn divisions<R: Euclidean>(ring: &R, a: &R::E, b: &R::E, wants_quotients: bool, steps: Steps) -> Vec<R::E> {
    let mut found = if wants_quotients { Vec::new() } else { vec![a.clone(), b.clone()] };
    classical::euclid(ring, a, b, steps, |q, r| found.push(if wants_quotients { q } else { r }.clone()));
    found.pop_if(|_| !wants_quotients);
    found
}

impl Pair<'_> {
    pub fn bezout(&self, request: Request<BezoutMethod>) -> Bezout<Expr> {
        let method = request.chosen();
        let steps = request.steps;
        let (modulus, [a, b], x) = match (self, method) {
            (Pair::Integers([a, b]), Some(BezoutMethod::Euclid)) => {
                return extended_on_integers(a, b, steps).map(Expr::from);
            }
            (Pair::Integers([a, b]), Some(BezoutMethod::HalfGcd) | None) => {
                return <[Int; 3]>::from(integer::xgcd(a, b)).map(Expr::from);
            }
            (Pair::Polynomials(modulus, pair, x), _) => (*modulus, pair, *x),
        };
        let is_over_q = modulus.is_plain() && a.is_numeric() && b.is_numeric();
        if let Some(parts) = (method.is_none() && is_over_q).then(|| rational_xgcd(a, b)).flatten() {
            return parts.map(|part| Expr::polynomial(x, part));
        }
        with_polys!(modulus, x, [a = a, b = b], |polys| {
            let parts = match method {
                Some(BezoutMethod::Euclid) => classical::extended(&polys, &a, &b, steps),
                Some(BezoutMethod::HalfGcd) => Run::recursive(&polys, steps).bezout(&a, &b),
                None => polys.xgcd(&a, &b),
            };
            parts.map(|part| polys.expr(part))
        })
    }

    fn divisions(&self, wants_quotients: bool, steps: Steps) -> Vec<Expr> {
        match self {
            Pair::Integers([a, b]) => {
                divisions(&Integers, *a, *b, wants_quotients, steps).into_iter().map(Expr::from).collect_vec()
            }
            Pair::Polynomials(modulus, [a, b], x) => with_polys!(modulus, x, [a = a, b = b], |polys| {
                polys.exprs(divisions(&polys, &a, &b, wants_quotients, steps))
            }),
        }
    }

    pub fn quotients(&self, steps: Steps) -> Vec<Expr> {
        self.divisions(true, steps)
    }

    pub fn remainders(&self, request: Request<SequenceMethod>) -> Vec<Expr> {
        let divisor = match request.named {
            None | Some(SequenceMethod::Euclid) => return self.divisions(false, request.steps),
            Some(SequenceMethod::Pseudo) => Divisor::Nothing,
            Some(SequenceMethod::Primitive) => Divisor::Content,
            Some(SequenceMethod::Subresultant) => Divisor::Subresultant,
        };
        let sequence = |modulus: &Modulus, a: &Vector, b: &Vector, x: Symbol| {
            with_polys!(modulus, x, [a = a, b = b], |polys| {
                polys.exprs(pseudo::sequence(&polys, &a, &b, divisor, request.steps).remainders)
            })
        };
        match self {
            Pair::Polynomials(modulus, [a, b], x) => sequence(modulus, a, b, *x),
            Pair::Integers(pair) => {
                let [a, b] = pair.map(|n| Vector::integers(vec![n.clone()]));
                sequence(&Modulus::PLAIN, &a, &b, Symbol::new("x"))
            }
        }
    }

    /// The four entries of the matrix, row by row.
    pub fn gcd_matrix(&self, steps: Steps) -> [Expr; 4] {
        match self {
            Pair::Integers([a, b]) => {
                let [[_, p, q], [_, r, s]] = classical::extended_until(&Integers, *a, *b, steps, Int::is_zero);
                [p, q, r, s].map(Expr::from)
            }
            Pair::Polynomials(modulus, [a, b], x) => with_polys!(modulus, x, [a = a, b = b], |polys| {
                run(&polys, steps).whole(&mut [a, b], true).map(|entry| polys.expr(entry))
            }),
        }
    }
}

fn run<'a, R: Ring>(polys: &'a Polys<R>, steps: Steps<'a>) -> Run<'a, R> {
    if steps.on() { Run::recursive(polys, steps) } else { Run::fastest(polys) }
}

/// The four entries of the matrix, row by row.
pub fn half_gcd_matrix(modulus: &Modulus, [a, b]: [&Vector; 2], x: Symbol, steps: Steps) -> [Expr; 4] {
    with_polys!(modulus, x, [a = a, b = b], |polys| {
        run(&polys, steps).half_of_any(&mut [a, b]).map(|entry| polys.expr(entry))
    })
}
