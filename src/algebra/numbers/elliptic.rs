//! The group law of an elliptic curve over any ring, and the number of its points over a finite field.
//!
//! Cost: O(q^(1/4)) additions by Shanks and Mestre; a power of log(p) by Schoof. Source: Cohen, A Course in
//! Computational Algebraic Number Theory, 7.1 and 7.4; Schoof, J. Théor. Nombres Bordeaux 7, 1995.

use super::groups::Group;
use super::groups::expanded;
use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::factor::integers::factor;
use crate::algebra::field::extension::Extension;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::ring::BigModulus;
use crate::algebra::ring::Ring;
use crate::algebra::ring::power;
use crate::algebra::steps::Steps;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// `None` is the point at infinity.
pub type Point<E> = Option<[E; 2]>;
/// A point, or else a denominator that has no inverse.
pub type Sum<E> = std::result::Result<Point<E>, E>;

/// `y^2 + a1*x*y + a3*y = x^3 + a2*x^2 + a4*x + a6`, with those five in the order of their indices.
#[derive(Clone)]
pub struct Curve<R: Ring> {
    pub ring: R,
    pub coefficients: [R::E; 5],
}

impl<R: Ring> Curve<R> {
    /// `y^2 = x^3 + a*d^2*x + b*d^3`, and its point over `x*d`, where `d = x^3 + a*x + b`. If `d` is a square, this is
    /// the curve with `a` and `b`; else it is its twist.
    fn through(ring: &R, [a, b]: &[R::E; 2], x: &R::E) -> (Curve<R>, [R::E; 2], R::E) {
        let d = ring.add(&ring.mul(&ring.add(&ring.mul(x, x), a), x), b);
        let square = ring.mul(&d, &d);
        let coefficients =
            [ring.zero(), ring.zero(), ring.zero(), ring.mul(a, &square), ring.mul(&ring.mul(b, &d), &square)];
        (Curve { ring: ring.clone(), coefficients }, [ring.mul(x, &d), square], d)
    }

    pub fn opposite(&self, point: &Point<R::E>) -> Point<R::E> {
        let (ring, [a1, _, a3, ..]) = (&self.ring, &self.coefficients);
        point.as_ref().map(|[x, y]| [x.clone(), ring.neg(&ring.add(&ring.add(y, a3), &ring.mul(a1, x)))])
    }

    /// The rise and the run of the chord, or of the tangent.
    pub fn slope(&self, [x1, y1]: &[R::E; 2], [x2, y2]: &[R::E; 2]) -> [R::E; 2] {
        let (ring, [a1, a2, a3, a4, _]) = (&self.ring, &self.coefficients);
        let run = ring.sub(x2, x1);
        if !ring.is_zero(&run) {
            return [ring.sub(y2, y1), run];
        }
        let growth = ring.add(&ring.mul(&ring.small(3), x1), &ring.add(a2, a2));
        let rise = ring.sub(&ring.add(&ring.mul(&growth, x1), a4), &ring.mul(a1, y1));
        [rise, ring.add(&ring.add(y1, y2), &ring.add(&ring.mul(a1, x1), a3))]
    }

    pub fn add(&self, p: &Point<R::E>, q: &Point<R::E>) -> Sum<R::E> {
        let (Some(first), Some(second)) = (p, q) else { return Ok(p.clone().or_else(|| q.clone())) };
        let (ring, [a1, a2, ..]) = (&self.ring, &self.coefficients);
        let [rise, run] = self.slope(first, second);
        if ring.is_zero(&run) {
            return Ok(None);
        }
        let slope = ring.mul(&rise, &ring.try_inv(&run).map_err(|_| run)?);
        let x = ring.sub(&ring.mul(&slope, &ring.add(&slope, a1)), &ring.add(a2, &ring.add(&first[0], &second[0])));
        let y = ring.add(&first[1], &ring.mul(&slope, &ring.sub(&x, &first[0])));
        Ok(self.opposite(&Some([x, y])))
    }

    pub fn multiple(&self, point: &Point<R::E>, k: &Int) -> Sum<R::E> {
        let point = if k.is_negative() { self.opposite(point) } else { point.clone() };
        (0..k.bits()).rev().checked().try_fold(None, |total, bit| {
            let double = self.add(&total, &total)?;
            if k.magnitude().bit(bit) { self.add(&double, &point) } else { Ok(double) }
        })
    }
}

/// Over a field.
impl<R: Ring<E: Eq + Hash>> Group for Curve<R> {
    type Member = Point<R::E>;

    fn identity(&self) -> Point<R::E> {
        None
    }

    fn times(&self, a: &Point<R::E>, b: &Point<R::E>) -> Point<R::E> {
        self.add(a, b).expect("a field has no zero divisor")
    }
}

impl<R: Ring<E: Eq + Hash>> Curve<R> {
    /// A multiple of the order of the point, of which there is one within `reach` of `centre`.
    fn multiple_of_order(&self, point: &Point<R::E>, centre: &Int, reach: u64) -> Int {
        let stride = reach.isqrt() + 1;
        let mut babies = FxHashMap::default();
        let mut baby = None;
        for j in (1..=stride).checked() {
            baby = self.times(&baby, point);
            let Some([x, y]) = baby.clone() else { return j.into() };
            babies.insert(x, (j, y));
        }
        let mut count: Int = (centre - reach).max(Int::from(stride + 1));
        let (mut giant, step) = (self.raised(point, &count), self.raised(point, &(2 * stride).into()));
        loop {
            budget::check();
            let Some([x, y]) = &giant else { return count };
            if let Some((j, other)) = babies.get(x) {
                return if other == y { count - j } else { count + j };
            }
            giant = self.times(&giant, &step);
            count += 2 * stride;
        }
    }
}

/// The `t` for which `y^2 = x^3 + a*x + b` has `q + 1 - t` points, over a field of more than 49 elements whose
/// characteristic is above 3. The orders of points on it and on its twist leave one `t` within Hasse's bound.
pub fn trace_by_orders<R: Ring<E: Eq + Hash>>(
    field: &R,
    short: &[R::E; 2],
    q: &Int,
    draw: &mut dyn FnMut() -> R::E,
    steps: Steps,
) -> Int {
    let reach = integer::sqrt(&(q * 4u8));
    title!(steps, "There are q + 1 - t points, and q + 1 + t on the twist, with t at most {} in size", &reach);
    let [mut known, mut modulus] = [Int::zero(), Int::one()];
    loop {
        let least = integer::modulo(&(&known + &reach), &modulus) - &reach;
        if &least + &modulus > reach {
            return least;
        }
        let (curve, point, d) = Curve::through(field, short, &draw());
        if field.is_zero(&d) {
            continue;
        }
        let is_twist = !field.is_one(&power(&d, &(q / 2u8), || field.one(), |a, b| field.mul(a, b)));
        let point = Some(point);
        let multiple = curve.multiple_of_order(&point, &(q + 1u8), reach.to_u64().expect("the field is small enough"));
        let order = expanded(&curve.factored_order(&point, factor(&multiple, Steps::OFF), Steps::OFF));
        let residue = if is_twist { -(q + 1u8) } else { q + 1u8 };
        [known, modulus] = joined([&known, &modulus], [&residue, &order]);
        row!(
            steps,
            "a point on" = if is_twist { "the twist" } else { "the curve" },
            "has the order" = &order,
            "so t is" = &known,
            "modulo" = &modulus
        );
    }
}

/// Two congruences that are compatible, as one.
fn joined([a, m]: [&Int; 2], [b, n]: [&Int; 2]) -> [Int; 2] {
    let (g, u, _) = integer::xgcd(m, n);
    let both = m / &g * n;
    [integer::modulo(&(a + (b - a) / g * u * m), &both), both]
}

/// The division polynomials up to this index, the even ones without their factor `2*y`.
fn division_polynomials(polys: &Polys<BigModulus>, [a, b]: &[Int; 2], last: usize) -> Vec<Vec<Int>> {
    let third = [-a * a, b * 12, a * 6, 0.into(), 3.into()];
    let fourth = [-16 * b * b - 2 * a * a * a, -8 * a * b, -10 * a * a, 40 * b, 10 * a, 0.into(), 2.into()];
    let mut all = vec![Vec::new(), polys.one(), polys.one(), polys.image(&third), polys.image(&fourth)];
    let fourth_power = polys.pow(&polys.image(&[4 * b, 4 * a, 0.into(), 4.into()]), 2);
    for n in 5..=last {
        let m = n / 2;
        let term = |i: usize, j: usize, e: usize| polys.mul(&all[i], &polys.pow(&all[j], e));
        all.push(if n % 2 == 0 {
            polys.mul(&all[m], &polys.sub(&term(m + 2, m - 1, 2), &term(m - 2, m + 1, 2)))
        } else {
            let mut terms = [term(m + 2, m, 3), term(m - 1, m + 1, 3)];
            terms[m % 2] = polys.mul(&terms[m % 2], &fourth_power);
            polys.sub(&terms[0], &terms[1])
        });
    }
    all
}

/// Frobenius's map has `F^2 + p = t*F` on the points of the order `l` whose abscissas are the roots of the modulus.
fn trace_on_torsion(ring: &Extension<BigModulus>, short: &[Int; 2], l: u64) -> std::result::Result<u64, Vec<Int>> {
    let (p, x) = (ring.characteristic(), ring.generator());
    let (curve, point, d) = Curve::through(ring, &short.each_ref().map(|c| ring.integer(c)), &x);
    let raised = |u: &Vec<Int>, e: &Int| power(u, e, || ring.one(), |a, b| ring.mul(a, b));
    let once = [raised(&x, &p), raised(&d, &(&p / 2u8))];
    let twice = [raised(&once[0], &p), raised(&once[1], &(&p + 1u8))];
    let [once, twice] = [once, twice].map(|[u, v]| Some([ring.mul(&u, &d), ring.mul(&v, &point[1])]));
    let wanted = curve.add(&twice, &curve.multiple(&Some(point), &(p % l))?)?;
    let (mut multiple, mut t) = (None, 0);
    while multiple != wanted {
        (multiple, t) = (curve.add(&multiple, &once)?, t + 1);
    }
    Ok(t)
}

/// The same `t` by Schoof's algorithm, modulo a prime above 3.
pub fn trace_by_schoof(p: &Int, short: &[Int; 2], steps: Steps) -> Int {
    let polys = Polys::new(BigModulus { m: p.clone() });
    let width = integer::sqrt(&(p * 16u8)) + 1u8;
    title!(
        steps,
        "Schoof: there are p + 1 - t points, and t is found modulo primes l whose product exceeds {}",
        &width
    );
    let [mut known, mut modulus] = [Int::zero(), Int::one()];
    for l in integer::small_primes().skip(1).filter(|&l| *p != l.into()) {
        let mut torsion = polys.monic(&division_polynomials(&polys, short, l as usize)[l as usize]);
        let t = loop {
            match trace_on_torsion(&Extension::new(&polys, &torsion), short, l) {
                Ok(t) => break t,
                // The roots of any factor serve as well.
                Err(zero_divisor) => torsion = polys.monic(&polys.gcd(&torsion, &zero_divisor)),
            }
        };
        [known, modulus] = joined([&known, &modulus], [&t.into(), &l.into()]);
        row!(steps, "l" = l, "degree of the division polynomial, or its factor" = torsion.len() - 1, "t mod l" = t);
        if modulus > width {
            break;
        }
    }
    integer::symmetric(&known, &modulus)
}
