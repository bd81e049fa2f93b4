//! Elliptic curves from their equations: sums of points, and over a finite field the order and the shape of the group.
//!
//! Source: Washington, Elliptic Curves: Number Theory and Cryptography, chapters 2 and 4.

use super::modular_roots;
use super::modulus::Modulus;
use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::error::Result;
use crate::algebra::factor::Powers;
use crate::algebra::factor::integers::factor;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::method::Request;
use crate::algebra::numbers::elliptic::{self, Curve, Point, Sum};
use crate::algebra::numbers::groups::{Group, expanded};
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use num_traits::ToPrimitive;

methods!(Method {
    Orders = "giant_steps": "orders of points on the curve and its twist, by baby and giant steps: O(q^(1/4))",
    Schoof = "schoof": "Frobenius's map on the points of small prime orders, modulo a prime: a power of log(p)",
});

/// The sizes of a field, in bits, up to which its points are listed, or found by each of the two methods.
const ALWAYS_LISTED_BITS: u64 = 6;
const MOST_LISTED_BITS: u64 = 17;
const MOST_SEARCHED_BITS: u64 = 64;
const MOST_SCHOOF_BITS: u64 = 128;
/// No rational point has a larger finite order, by Mazur's theorem.
const LARGEST_TORSION: i64 = 12;

pub type Elliptic = Curve<Modulus>;

impl Elliptic {
    /// From `f = 0`, in `x` and `y`.
    pub fn of(f: &Expr, modulus: &Modulus) -> Result<Elliptic> {
        let [x, y] = ["x", "y"].map(Symbol::new);
        let wrong = || error!(Type, "the curve must have the form y^2 + a1*x*y + a3*y = x^3 + a2*x^2 + a4*x + a6");
        let (f, lead) = (modulus.reduce(f), modulus.reduce(&f.coefficient(y, 2)));
        if !f.is_polynomial_in(x) || !f.is_polynomial_in(y) || lead.is_zero() || lead.depends_on(x) {
            return Err(wrong());
        }
        let f = modulus.div(&f, &lead);
        let at = |(i, j): (usize, usize)| modulus.negated_if(j == 0, f.coefficient(x, i).coefficient(y, j));
        let curve = Curve { ring: modulus.clone(), coefficients: [(1, 1), (2, 0), (0, 1), (1, 0), (0, 0)].map(at) };
        if !modulus.are_equal(&f, &curve.gap(&x.expr(), &y.expr()))? {
            return Err(wrong());
        }
        ensure!(!modulus.is_zero(&curve.invariants()[2]), Math, "the curve is singular: its discriminant is 0");
        Ok(curve)
    }

    /// The left side of its equation less the right one.
    fn gap(&self, x: &Expr, y: &Expr) -> Expr {
        let [a1, a2, a3, a4, a6] = &self.coefficients;
        self.ring.reduce(&(y * (y + a1 * x + a3) - ((x + a2) * x + a4) * x - a6))
    }

    /// `c4`, `c6` and the discriminant.
    fn invariants(&self) -> [Expr; 3] {
        let [a1, a2, a3, a4, a6] = &self.coefficients;
        let [b2, b4, b6] = [a1.square() + a2 * 4, a1 * a3 + a4 * 2, a3.square() + a6 * 4];
        let (c4, c6) = (b2.square() - &b4 * 24, &b2 * b4 * 36 - b2.pow(3) - b6 * 216);
        [c4.clone(), c6.clone(), (c4.pow(3) - c6.square()) / 1728].map(|value| self.ring.reduce(&value))
    }

    pub fn point(&self, coordinates: &[Expr]) -> Result<Point<Expr>> {
        match coordinates {
            [] => Ok(None),
            [x, y] if self.ring.is_zero(&self.gap(x, y)) => Ok(Some([x.clone(), y.clone()])),
            [x, y] => bail!(Math, "the point [{x}, {y}] is not on the curve"),
            _ => bail!(Type, "a point is [x, y], or [] for the one at infinity"),
        }
    }

    fn settled(&self, sum: Sum<Expr>) -> Result<Point<Expr>> {
        sum.or_else(|run| self.ring.try_inv(&run).and(Err(Error::bug("a unit had no inverse"))))
    }

    pub fn sum(&self, p: &Point<Expr>, q: &Point<Expr>, steps: Steps) -> Result<Point<Expr>> {
        let sum = self.settled(self.add(p, q))?;
        title!(steps, "The line through two points meets the curve in the opposite of their sum");
        match (p, q, self.opposite(&sum)) {
            (Some(first), Some(second), Some(third)) => {
                let [rise, run] = self.slope(first, second);
                show!(
                    steps,
                    "slope",
                    &self.ring.div(&rise, &run),
                    "of the {}",
                    if p == q { "tangent" } else { "chord" }
                );
                show!(
                    steps,
                    "third point",
                    Form::list(&third),
                    "the three abscissas add up to slope^2 + a1*slope - a2"
                );
                remark!(steps, "The sum is the other point with that abscissa.");
            }
            _ => remark!(steps, "The line is vertical, and its third point is the one at infinity, which is neutral."),
        }
        Ok(sum)
    }

    pub fn product(&self, point: &Point<Expr>, k: &Int, steps: Steps) -> Result<Point<Expr>> {
        if self.ring.integer_modulus().is_none() && k.bits() > 4 {
            match self.rational_order(point) {
                Ok(Some(order)) => return self.product(point, &(k % order), steps),
                _ => budget::admit_bits(k.to_f64().unwrap_or(f64::MAX).powi(2) / 16.0),
            }
        }
        title!(steps, "Each binary digit of {} doubles the point, and a 1 then adds it once more", k);
        for bit in (0..k.bits()).rev().take_while(|_| steps.records()) {
            let leading = k / (Int::ONE << bit);
            row!(
                steps,
                "multiple" = &leading,
                "point" = Form::list(self.settled(self.multiple(point, &leading))?.iter().flatten())
            );
        }
        self.settled(self.multiple(point, k))
    }

    /// `None` if it is infinite.
    fn rational_order(&self, point: &Point<Expr>) -> Result<Option<Int>> {
        let is_rational = self.coefficients.iter().chain(point.iter().flatten()).all(|c| c.as_rational().is_some());
        ensure!(is_rational, Unsupported, "the order of a point is found over Q, and over a finite field");
        Ok((1..=LARGEST_TORSION).map(Int::from).find(|k| self.raised(point, k).is_none()))
    }

    fn trace_by_listing(&self, q: &Int, steps: Steps) -> Int {
        let (field, [a1, _, a3, ..]) = (&self.ring, &self.coefficients);
        title!(steps, "For each x the equation is a quadratic in y. One more point lies at infinity");
        let points_over = |x: Expr| {
            let (b, c) = (field.reduce(&(a1 * &x + a3)), self.gap(&x, &Expr::zero()));
            let discriminant = field.reduce(&(b.square() - &c * 4));
            let has_roots = || match q.bit(0) {
                true => field.pow_big(&discriminant, &(q / 2u8)).is_one(),
                false => field
                    .sum(
                        std::iter::successors(Some(field.div(&c, &discriminant)), |u| Some(field.mul(u, u)))
                            .take(field.degree()),
                    )
                    .is_zero(),
            };
            let count: u64 = if discriminant.is_zero() { 1 } else { 2 * u64::from(has_roots()) };
            row!(steps, "x" = &x, "points" = count);
            count
        };
        q - (0u64..)
            .map(Int::from)
            .take_while(|k| k < q)
            .checked()
            .map(|k| points_over(field.numbered(&k)))
            .sum::<u64>()
    }

    /// Of Frobenius's map.
    fn trace(&self, request: Request<Method>) -> Result<Int> {
        let (field, steps) = (&self.ring, request.steps);
        let (q, p) = (field.field_size()?, field.characteristic());
        ensure!(
            self.coefficients.iter().flat_map(Expr::symbols).all(|a| Some(a) == field.symbol()),
            Type,
            "the curve must have no parameter"
        );
        if field.relation().is_some() && self.coefficients.iter().all(Expr::is_constant) {
            let t = Curve { ring: field.base().clone(), ..self.clone() }.trace(request)?;
            remark!(
                steps,
                "Over the prime field the trace is {}. The next ones follow t[k + 1] = t*t[k] - p*t[k - 1].",
                &t
            );
            return Ok((0..field.degree())
                .fold((Int::from(2), t.clone()), |(last, next), _| (next.clone(), &t * next - &p * last))
                .0);
        }
        let [c4, c6, _] = self.invariants();
        let short = [c4 * -27, c6 * -54].map(|c| field.reduce(&c));
        let integers = || short.each_ref().map(|c| c.as_integer().expect("it is in the prime field").clone());
        let (is_prime, mut random) = (field.relation().is_none() && p > 3.into(), fastrand::Rng::with_seed(1));
        let wants_schoof = request.named == Some(Method::Schoof) || q.bits() > MOST_SEARCHED_BITS;
        if is_prime && wants_schoof && q.bits() <= MOST_SCHOOF_BITS {
            return Ok(elliptic::trace_by_schoof(&p, &integers(), steps));
        }
        if p > 3.into() && (ALWAYS_LISTED_BITS + 1..=MOST_SEARCHED_BITS).contains(&q.bits()) {
            if wants_schoof {
                request.runs_instead("the method of giant steps");
            }
            return Ok(match field.word().filter(|_| is_prime) {
                Some(word) => elliptic::trace_by_orders(
                    word,
                    &integers().map(|c| word.integer(&c)),
                    &q,
                    &mut || word.random(&mut random),
                    steps,
                ),
                None => elliptic::trace_by_orders(field, &short, &q, &mut || field.drawn(&mut random), steps),
            });
        }
        let most = if is_prime {
            MOST_SCHOOF_BITS
        } else if p > 3.into() {
            MOST_SEARCHED_BITS
        } else {
            MOST_LISTED_BITS
        };
        ensure!(q.bits() <= most, Unsupported, "the points over such a field are counted up to a size of 2^{most}");
        request.runs_instead("a count of the points");
        Ok(self.trace_by_listing(&q, steps))
    }

    pub fn count(&self, request: Request<Method>) -> Result<Int> {
        Ok(self.ring.size()? + 1u8 - self.trace(request)?)
    }

    /// `None` if it is infinite.
    pub fn order_of(&self, point: &Point<Expr>, request: Request<Method>) -> Result<Option<Int>> {
        if self.ring.integer_modulus().is_none() {
            remark!(request.steps, "By Mazur's theorem, a finite order over Q is at most {}.", LARGEST_TORSION);
            return self.rational_order(point);
        }
        Ok(Some(expanded(&self.factored_order(point, factor(&self.count(request)?, Steps::OFF), request.steps))))
    }

    fn drawn_point(&self, random: &mut fastrand::Rng) -> Result<Point<Expr>> {
        let (x, y) = (self.ring.drawn(random), Symbol::new("#y"));
        let roots = modular_roots::in_field(&self.ring, &self.gap(&x, &y.expr()), y, Steps::OFF)?;
        Ok(random.choice(roots).map(|(y, _)| [x, y]))
    }

    /// The exponent of `l` in the smaller invariant factor. Two points that generate all `l^e` of its part prove it.
    fn lesser_exponent(&self, count: &Int, (l, e): &(Int, usize), steps: Steps) -> Result<usize> {
        let (cofactor, mut random) = (count / integer::pow(l, *e as u64), fastrand::Rng::with_seed(2));
        loop {
            let mut draw = || -> Result<(Point<Expr>, Powers<Int>)> {
                let point = self.raised(&self.drawn_point(&mut random)?, &cofactor);
                let order = self.factored_order(&point, vec![(l.clone(), *e)], Steps::OFF);
                Ok((point, order))
            };
            let mut pair = [draw()?, draw()?];
            pair.arrange_by_key(|(_, order)| expanded(order));
            let [(second, _), (first, order)] = pair;
            let lesser = e - order.first().map_or(0, |(_, a)| *a);
            let is_outside = |k: usize| {
                self.logarithm(&self.raised(&second, &integer::pow(l, k as u64)), &first, &order, Steps::OFF)
            };
            if lesser == 0 || is_outside(lesser - 1)?.is_none() {
                row!(
                    steps,
                    "prime" = l,
                    "a point has the order" = &expanded(&order),
                    "and another, modulo that one" = &integer::pow(l, lesser as u64)
                );
                return Ok(lesser);
            }
        }
    }

    /// Those above 1, rising.
    pub fn invariant_factors(&self, request: Request<Method>) -> Result<Vec<Int>> {
        let count = self.count(request)?;
        let shared = integer::gcd(&count, &(self.ring.size()? - 1u8));
        title!(
            request.steps,
            "There are {} points. By Weil's pairing, the smaller of two cyclic factors divides {}",
            &count,
            &shared
        );
        let mut lesser = Int::ONE;
        for (l, _) in factor(&shared, Steps::OFF) {
            let e = crate::algebra::factor::integers::remove_powers(&mut count.clone(), &l);
            let exponent = if e > 1 { self.lesser_exponent(&count, &(l.clone(), e), request.steps)? } else { 0 };
            lesser *= integer::pow(&l, exponent as u64);
        }
        Ok([lesser.clone(), count / lesser].into_iter().filter(|order| *order != Int::ONE).collect_vec())
    }
}
