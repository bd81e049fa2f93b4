//! Quadratic irrationals and forms: periodic continued fractions, Pell's equation, and class numbers.
//!
//! Cost: about sqrt(D) steps for each. Source: Cohen, A Course in Computational Algebraic Number Theory, 5.3 to 5.7.

use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::product;
use crate::algebra::ring::Integers;
use crate::algebra::ring::balanced;
use crate::algebra::steps::Steps;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::{FxHashMap, FxHashSet};

/// The size of a discriminant up to which its forms are counted.
pub const LARGEST_DISCRIMINANT: i64 = 1_000_000_000_000_000;
const SEGMENT: u64 = 1 << 15;

/// The head and the period of `(p + sqrt(d))/q`, where `d` is no square and `q` divides `d - p^2`.
pub fn periodic_quotients(mut p: Int, mut q: Int, d: &Int, steps: Steps) -> [Vec<Int>; 2] {
    title!(steps, "Each complete quotient is (P + sqrt(D))/Q with D = {}, until one comes back", d);
    let root = integer::sqrt(d);
    let (mut seen, mut quotients) = (FxHashMap::default(), Vec::new());
    loop {
        if let Some(start) = seen.insert((p.clone(), q.clone()), quotients.len()) {
            let period = quotients.split_off(start);
            return [quotients, period];
        }
        let a = (&p + &root + u8::from(q.is_negative())).div_floor(&q);
        row!(steps, "P" = &p, "Q" = &q, "a" = &a);
        p = &a * &q - p;
        q = (d - &p * &p) / q;
        quotients.push(a);
        Limit::List.admit(quotients.len());
        budget::check();
    }
}

/// The least positive solution of `x^2 - d*y^2 = 1`, or of the same with -1 if that has one.
pub fn pell(d: &Int, is_negative: bool, steps: Steps) -> Option<[Int; 2]> {
    let [head, period] = periodic_quotients(0.into(), 1.into(), d, steps);
    let factors = head.iter().chain(&period[..period.len() - 1]).map(|a| Matrix {
        rows: 2,
        columns: 2,
        entries: vec![a.clone(), 1.into(), 1.into(), 0.into()],
    });
    let product = balanced(factors, |a, b| product::mul(&Integers, a, b))?;
    let (x, y, is_odd) = (&product[(0, 0)], &product[(1, 0)], period.len() % 2 == 1);
    remark!(
        steps,
        "The convergent before the end of the period is {}, and has the norm {}.",
        Form::from(x) / y,
        if is_odd { -1 } else { 1 }
    );
    match (is_odd, is_negative) {
        (true, false) => {
            remark!(steps, "Its square has the norm 1.");
            Some([x * x * 2u8 + Int::one(), x * y * 2u8])
        }
        (false, true) => None,
        _ => Some([x.clone(), y.clone()]),
    }
}

/// By Tonelli and Shanks, modulo an odd prime below 2^32.
fn square_root(a: u64, p: u64) -> Option<u64> {
    let raised = |base: u64, e: u64| {
        (0..u64::BITS - e.leading_zeros())
            .rev()
            .fold(1, |r, bit| r * r % p * if e >> bit & 1 == 1 { base } else { 1 } % p)
    };
    let odd = (p - 1) >> (p - 1).trailing_zeros();
    if a == 0 || raised(a, p / 2) != 1 {
        return (a == 0).then_some(0);
    }
    let (mut root, mut error, mut bits) = (raised(a, odd.div_ceil(2)), raised(a, odd), (p - 1).trailing_zeros());
    let mut unit = if error == 1 { 1 } else { raised((2..p).find(|&z| raised(z, p / 2) != 1)?, odd) };
    while error != 1 {
        let order = (1..bits).find(|&k| raised(error, 1 << k) == 1)?;
        let factor = raised(unit, 1 << (bits - order - 1));
        unit = factor * factor % p;
        (root, error, bits) = (root * factor % p, error * unit % p, order);
    }
    Some(root)
}

/// Visits each `b` up to `last` of the parity of `d`, with `n = abs(b^2 - d)/4` and the divisors of `n` up to its root.
fn with_divisors(d: i64, last: u64, visit: &mut dyn FnMut(u64, u64, &[u64])) {
    let parity = d.rem_euclid(2) as u64;
    let size = |b: u64| (b as i64 * b as i64 - d).unsigned_abs() / 4;
    let bound = size(parity).max(size(last)).isqrt();
    let mut classes = Vec::new();
    for p in (3..=bound).step_by(2).filter(|&p| integer::is_prime_word(p)).checked() {
        let Some(root) = square_root(d.rem_euclid(p as i64) as u64, p) else { continue };
        let roots = [root, p - root].into_iter().take(if root == 0 { 1 } else { 2 });
        classes.extend(roots.map(|b| (p, (b + p - parity) * p.div_ceil(2) % p)));
    }
    let (count, mut divisors) = ((last + 2 - parity) / 2, Vec::new());
    let mut primes = vec![Vec::new(); SEGMENT.min(count) as usize];
    for start in (0..count).step_by(SEGMENT as usize).checked() {
        let end = count.min(start + SEGMENT);
        for (p, next) in &mut classes {
            while *next < end {
                primes[(*next - start) as usize].push(*p);
                *next += *p;
            }
        }
        for j in start..end {
            let (b, n) = (2 * j + parity, size(2 * j + parity));
            let (mut rest, root) = (n, n.isqrt());
            divisors.clear();
            divisors.push(1);
            for p in [2].into_iter().chain(primes[(j - start) as usize].drain(..)) {
                let mut from = 0;
                while rest % p == 0 {
                    let known = divisors.len();
                    for i in from..known {
                        divisors.extend(Some(divisors[i] * p).into_iter().filter(|&a| a <= root));
                    }
                    (rest, from) = (rest / p, known);
                }
            }
            visit(b, n, &divisors);
        }
    }
}

fn is_primitive(a: u64, b: u64, c: u64) -> bool {
    integer::gcd_word(integer::gcd_word(a, b), c) == 1
}

fn of_definite_forms(d: i64, steps: Steps) -> u64 {
    title!(steps, "Each class has one primitive form [a, b, c] with -a < b <= a <= c, and b >= 0 if a = c");
    let mut count = 0;
    with_divisors(d, (d.unsigned_abs() / 3).isqrt(), &mut |b, n, divisors| {
        for &a in divisors.iter().filter(|&&a| a >= b && is_primitive(a, b, n / a)) {
            let signs = if b == 0 || a == b || a * a == n { 1 } else { 2 };
            row!(steps, "a" = a, "abs(b)" = b, "c" = n / a, "forms" = signs);
            count += signs;
        }
    });
    count
}

fn of_indefinite_forms(d: i64, steps: Steps) -> u64 {
    title!(steps, "Each class is one cycle of reduced primitive forms [a, b, -c], taken with a > 0");
    let root = d.unsigned_abs().isqrt();
    let mut forms = Vec::new();
    with_divisors(d, root, &mut |b, n, divisors| {
        for &a in divisors.iter().filter(|&&a| b > 0 && 2 * a + b > root && is_primitive(a, b, n / a)) {
            forms.extend([(a, b), (n / a, b)]);
        }
    });
    let mut waiting: FxHashSet<(u64, u64)> = forms.iter().copied().collect();
    let mut count = 0;
    for &(first, middle) in forms.iter().checked() {
        let (mut a, mut b, mut length) = (first, middle, 0);
        while waiting.remove(&(a, b)) {
            a = (d.unsigned_abs() - b * b) / 4 / a;
            b = root - (root + b) % (2 * a);
            length += 1;
        }
        if length > 0 {
            row!(steps, "a" = first, "b" = middle, "length of its cycle" = length);
            count += 1;
        }
    }
    count
}

/// Of the order of the discriminant `d`, which is 0 or 1 modulo 4 and no square.
pub fn class_number(d: i64, steps: Steps) -> u64 {
    if d < 0 { of_definite_forms(d, steps) } else { of_indefinite_forms(d, steps) }
}
