//! The front for resultants of scalars.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch, raise};
use crate::algebra::euclid::half_gcd::Run;
use crate::algebra::euclid::resultant::{self, modular_resultant, sparse_resultant, sylvester};
use crate::algebra::euclid::{Gcd, pseudo};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational, is_prime_word};
use crate::algebra::matrix::elimination::Echelon;
use crate::algebra::method::Request;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys, degree};
use crate::algebra::ring::{Integers, Rationals, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::linear::determinant;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Atom, Expr, Fraction, Symbol, Vector};

methods!(Method {
    Euclid = "euclid": "each division contributes a factor: O(n^2)",
    Sylvester = "sylvester": "the determinant itself: O(n^3)",
    Subresultant = "subresultant": "the last subresultant, without fractions: O(n^2)",
    Modular = "modular": "modulo small primes, up to Hadamard's bound",
    Interpolation = "interpolation": "from its values at enough points of each parameter",
    HalfGcd = "halfgcd": "from the quotients of the half-gcd: O(M(n) log n)",
});

/// The degree up to which the working of a discriminant is a determinant.
const LARGEST_BY_SYLVESTER: usize = 3;

/// The numerators of two scalars, with the variable to eliminate first.
struct Problem {
    a: Sparse<Int>,
    b: Sparse<Int>,
    atoms: Vec<Atom>,
    order: Vec<usize>,
    scale: Expr,
}

impl Problem {
    /// For polynomials in `x` that are not zero.
    fn new(a: &Expr, b: &Expr, x: Symbol) -> Problem {
        let variable = x.expr();
        let fractions = Fraction::align(&[a, b, &variable]);
        let mut order: Vec<usize> = (0..fractions[0].atoms.len()).collect_vec();
        let atoms = fractions[0].atoms.clone();
        order[..=fractions[0].position(x).expect("it was aligned too")].rotate_right(1);
        let below = |i: usize, other: &Expr| {
            Expr::of_sparse(&atoms, fractions[i].denominator.clone()).pow(other.degree(x).unwrap_or(0) as i64)
        };
        Problem {
            a: fractions[0].numerator.permuted(&order),
            b: fractions[1].numerator.permuted(&order),
            scale: below(0, b) * below(1, a),
            atoms,
            order,
        }
    }

    fn names(&self) -> Vec<Form> {
        self.order.iter().map(|&i| (&self.atoms[i]).into()).collect_vec()
    }

    /// From the resultant of the numerators to that of the scalars.
    fn finish(&self, resultant: &Sparse<Int>) -> Expr {
        Expr::of_sparse(&self.atoms, resultant.unpermuted(&self.order, self.atoms.len())) / &self.scale
    }

    fn by_interpolation(&self, request: Request<Method>) -> Expr {
        let ring = Sparses::new(Rationals, self.a.arity);
        let steps = request.steps;
        if ring.arity == 1 {
            request.runs_instead("the modular method");
            remark!(steps, "There is no parameter to interpolate in: one value is the resultant.");
        }
        let names = if steps.on() { self.names() } else { Vec::new() };
        let result = resultant::by_interpolation(&ring, &ring.image(&self.a), &ring.image(&self.b), &names, steps);
        let result = result.expect("Q has enough points");
        self.finish(&result.with_coefficients(Rational::common_denominator(&result.coefficients).0))
    }

    fn by_primes(&self, x: Symbol, steps: Steps) -> Expr {
        if self.a.arity > 1 {
            remark!(
                steps,
                "The resultant is interpolated modulo word-sized primes, up to Goldstein and Graham's bound on its \
                 coefficients."
            );
            return self.finish(&modular_resultant::with_parameters(&self.a, &self.b));
        }
        let ring = Sparses::new(Integers, 1);
        let [a, b] = [&self.a, &self.b].map(|f| ring.dense(f, 0));
        let value = modular_resultant::over_integers(&Polys { variable: x.name(), ..ZX }, &a, &b, steps);
        if !self.scale.is_one() {
            remark!(steps, "Clearing the denominators multiplied the resultant by {}.", &self.scale);
        }
        self.finish(&ring.constant(value))
    }
}

/// Algebraic atoms and moduli are ignored until the end where that helps: a determinant commutes with reduction.
pub fn resultant(modulus: &Modulus, a: &Expr, b: &Expr, x: Symbol) -> Expr {
    let (Some(m), Some(n)) = (a.degree(x), b.degree(x)) else { return Expr::zero() };
    if m == 0 || n == 0 {
        return modulus.mul(&modulus.pow(&a.leading_coefficient(x), n), &modulus.pow(&b.leading_coefficient(x), m));
    }
    if a.atoms() == [x] && b.atoms() == [x] {
        if modulus.is_plain()
            && let [(a, a_below), (b, b_below)] = [&a.coefficients(x), &b.coefficients(x)].map(|a| a.scaled())
        {
            return Rational::new(
                &modular_resultant::over_integers(&ZX, &a, &b, Steps::OFF),
                &modular_resultant::scale(&a, &a_below, &b, &b_below),
            )
            .into();
        }
        let numeric = || {
            with_polys!(modulus, x, [a = &*a.coefficients(x), b = &*b.coefficients(x)], |polys| polys
                .base
                .expr(&polys.resultant(&a, &b)))
        };
        return match catch(numeric) {
            // Euclid's algorithm met a zero divisor.
            Err(error) if error.kind == Kind::Math && !modulus.is_plain() => {
                modulus.reduce(&resultant(&Modulus::PLAIN, a, b, x))
            }
            outcome => outcome.unwrap_or_else(|error| raise(error)),
        };
    }
    let problem = Problem::new(a, b, x);
    let in_the_field = modulus
        .word()
        .filter(|word| sparse_resultant::suits_interpolation(&problem.a, &problem.b) && is_prime_word(word.m))
        .and_then(|word| {
            let ring = Sparses::new(word.clone(), problem.a.arity);
            let image =
                resultant::by_interpolation(&ring, &ring.image(&problem.a), &ring.image(&problem.b), &[], Steps::OFF)?;
            Some(image.with_coefficients(image.coefficients.iter().map(|&c| c.into()).collect_vec()))
        });
    modulus.reduce(
        &problem.finish(&in_the_field.unwrap_or_else(|| sparse_resultant::over_integers(&problem.a, &problem.b))),
    )
}

fn by_subresultants<R: Coefficients>(polys: &Polys<R>, a: &Poly<R>, b: &Poly<R>, steps: Steps) -> R::E {
    if a.len().min(b.len()) > 1 {
        return polys.lc(&pseudo::subresultant(polys, a, b, 0, steps));
    }
    polys.base.mul(&polys.base.pow(&polys.lc(a), degree(b)), &polys.base.pow(&polys.lc(b), degree(a)))
}

fn by_determinant<R: Coefficients>(polys: &Polys<R>, a: &Poly<R>, b: &Poly<R>, steps: Steps) -> R::E {
    let matrix = sylvester::matrix(polys, a, b);
    if !steps.on() {
        return polys.base.determinant(&matrix);
    }
    title!(steps, "The determinant of the Sylvester matrix");
    Echelon::new(&polys.base, &matrix, steps).determinant(&polys.base)
}

/// Runs `body` on the dense forms of two polynomials, for an element of their ring.
macro_rules! on_dense {
    ($modulus:expr, [$a:ident, $b:ident], $x:expr, $steps:expr, |$polys:ident| $body:expr) => {
        $modulus.lifting_past_zero_divisors($steps, &|modulus| {
            with_polys!(modulus, $x, [$a = &*$a.coefficients($x), $b = &*$b.coefficients($x)], |$polys| {
                $polys.base.expr(&$body)
            })
        })?
    };
}

pub fn by_method(modulus: &Modulus, [a, b]: [&Expr; 2], x: Symbol, request: Request<Method>) -> Result<Expr> {
    let steps = request.steps;
    let Some(method) = request.chosen().filter(|_| !a.is_zero() && !b.is_zero()) else {
        return Ok(resultant(modulus, a, b, x));
    };
    let has_parameters = [a, b].iter().any(|f| f.symbols().iter().any(|&other| other != x)) && modulus.is_plain();
    let method = if request.named.is_none() && has_parameters { Method::Subresultant } else { method };
    Ok(modulus.reduce(&match method {
        Method::Euclid => on_dense!(modulus, [a, b], x, steps, |polys| resultant::by_euclid(&polys, &a, &b, steps)),
        Method::Sylvester => on_dense!(modulus, [a, b], x, steps, |polys| by_determinant(&polys, &a, &b, steps)),
        Method::Subresultant => on_dense!(modulus, [a, b], x, steps, |polys| by_subresultants(&polys, &a, &b, steps)),
        Method::Modular => Problem::new(a, b, x).by_primes(x, steps),
        Method::Interpolation => Problem::new(a, b, x).by_interpolation(request),
        Method::HalfGcd => {
            on_dense!(modulus, [a, b], x, steps, |polys| resultant::by_half_gcd(Run::recursive(&polys, steps), &a, &b))
        }
    }))
}

/// `[r, u, v]` with `u*a + v*b = r`, for polynomials that are not both constants other than 0.
pub fn with_cofactors(modulus: &Modulus, [a, b]: [&Vector; 2], x: Symbol, steps: Steps) -> Result<[Expr; 3]> {
    let parts = modulus.lifting_past_zero_divisors(steps, &|modulus| {
        with_polys!(modulus, x, [a = a, b = b], |polys| {
            let constant =
                |c: &Vec<_>, other: &[_]| [polys.pow(c, degree(other)), polys.pow(c, degree(other) - 1), Vec::new()];
            let parts = match (a.len(), b.len()) {
                (0, _) | (_, 0) => None,
                (1, _) => Some(constant(&a, &b)),
                (_, 1) => {
                    let [r, v, u] = constant(&b, &a);
                    Some([r, u, v])
                }
                _ => (!steps.on())
                    .then(|| polys.base.poly_cofactors(&a, &b))
                    .flatten()
                    .or_else(|| pseudo::cofactors(&polys, &a, &b, steps)),
            };
            parts.unwrap_or_default().map(|part| polys.expr(part))
        })
    })?;
    Ok(parts.map(|part| modulus.reduce(&part)))
}

pub fn subresultant(modulus: &Modulus, [a, b]: [&Vector; 2], x: Symbol, k: usize, steps: Steps) -> Result<Expr> {
    let compute = |modulus: &Modulus| {
        with_polys!(modulus, x, [a = a, b = b], |polys| polys.expr(pseudo::subresultant(&polys, &a, &b, k, steps)))
    };
    // With zero divisors, exact quotients of polynomials in the parameters may go unnoticed.
    let is_safe = a.is_numeric() && b.is_numeric() || modulus.is_field();
    let result = if is_safe { modulus.lifting_past_zero_divisors(steps, &compute)? } else { compute(&Modulus::PLAIN) };
    Ok(modulus.reduce(&result))
}

pub fn discriminant(modulus: &Modulus, f: &Expr, x: Symbol, steps: Steps) -> Result<Expr> {
    let n = f.degree(x).filter(|&n| n > 0).ok_or_else(|| error!(Math, "a constant has no discriminant"))?;
    let lc = f.leading_coefficient(x);
    let derivative = modulus.reduce(&f.derivative(x));
    let request = Request { named: steps.on().then_some(Method::Subresultant), steps, substitute: &Default::default() };
    let resultant = || {
        if !steps.on() || n == 1 || n > LARGEST_BY_SYLVESTER || derivative.is_zero() {
            return by_method(modulus, [f, &derivative], x, request);
        }
        let polys = Polys { base: modulus.clone(), variable: x.name() };
        let matrix = sylvester::matrix(&polys, &f.coefficients(x).exprs(), &derivative.coefficients(x).exprs());
        title!(
            steps,
            "The resultant of f = {} and f' = {} is the determinant of their Sylvester matrix",
            f,
            &derivative
        );
        show!(steps, "S", matrix.form(modulus));
        let named = Some(if n == 2 { determinant::Method::Cofactors } else { determinant::Method::Bareiss });
        let value = determinant::by_method(
            modulus,
            &matrix,
            Request { named, steps: steps.nested(), substitute: request.substitute },
        )?;
        show!(steps, "det S", &value);
        Ok(value)
    };
    let quotient = match (modulus.try_inv(&lc), derivative.degree(x)) {
        // In characteristic p the derivative may lose degree, which the Sylvester matrix of the definition keeps.
        (Ok(inverse), degree) => {
            modulus.product([resultant()?, modulus.pow(&lc, n - 1 - degree.unwrap_or(0)), inverse])
        }
        _ => modulus.reduce(&(f.resultant(&f.derivative(x), x) / &lc)),
    };
    remark!(steps, "The resultant of f and f' is divided by {}.", &modulus.negated_if(n % 4 >= 2, lc));
    Ok(modulus.negated_if(n % 4 >= 2, quotient))
}

impl Expr {
    pub fn resultant(&self, other: &Expr, x: Symbol) -> Expr {
        resultant(&Modulus::PLAIN, self, other, x)
    }
}
