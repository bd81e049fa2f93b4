//! The logarithms that integrate `a*y` with simple poles on the curve `y^n = q`.
//!
//! The places whose residues are rational multiples of one number `c` form a divisor. If a multiple `k` of it is the
//! zeros of a function `g(y/c)`, the integral is the sum of `c*log(g(y/c))/k` over the conjugates of `c`. Only small
//! multiples and real `c^n` are tried, so a failure proves nothing. Cost: a linear system for each multiple. Source:
//! Trager, Integration of Algebraic Functions, 1984, chapters 5 and 6.

use super::Problem;
use super::radical_curve::Curve;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::matrix::Matrix;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::functions::Conic;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::{degree, gcd, inverse_mod, rem};
use crate::symbolic::scalar::{Cleared, Expr, Symbol};

/// Bounds on the zeros of `g`, without parameters and with them.
const MOST_ZEROS: [usize; 2] = [18, 6];
const HIGHEST_INDEX: i64 = 8;

/// At each root of `factor` the residue is `weight*y`, whose power `n` is `power`.
#[derive(Clone)]
struct Pole {
    factor: Expr,
    weight: Expr,
    power: Expr,
}

fn poles(curve: &Curve, a: &Expr) -> Option<Vec<Pole>> {
    let (x, z) = (curve.x, Symbol::new("#residue"));
    let mut found = Vec::new();
    for pole in PartialFractions::new(a, x, Splitting::Irreducible).poles {
        let m = &pole.factor;
        if rem(&curve.branches(), m, x).is_zero() {
            continue;
        }
        let weight = rem(&(&pole.numerators[0] * inverse_mod(&m.derivative(x), m, x)), m, x);
        let power = rem(&(weight.pow(curve.index) * curve.radicand()), m, x);
        if !power.depends_on(x) {
            found.push(Pole { factor: m.clone(), weight, power });
            continue;
        }
        let values = m.resultant(&(z.expr() - &power).numerator(), x).numerator();
        let is_plain =
            |value: &Expr| value.is_evidently_real() && value.atoms().iter().all(|atom| atom.radicand().is_some());
        for value in roots::manageable(&values, z, false).ok()? {
            let factor = is_plain(&value).then(|| gcd(m, &(&power - &value), x))?;
            found.push(Pole { weight: rem(&weight, &factor, x), factor, power: value });
        }
    }
    Some(found)
}

/// The poles by classes. Each has the `power` of its class, and the number of times that its residue is that one.
fn divisors(poles: &[Pole], n: i64) -> Vec<Vec<(Pole, usize)>> {
    let mut classes: Vec<Vec<(&Pole, Rational)>> = Vec::new();
    for pole in poles {
        let ratio = |class: &Vec<(&Pole, Rational)>| {
            let ratio = (&pole.power / &class[0].0.power).normal();
            ratio.as_rational().filter(|q| !q.is_negative()).and_then(|_| ratio.root(n as u32).as_rational().cloned())
        };
        match classes.iter_mut().find_map(|class| Some((ratio(class)?, class))) {
            Some((ratio, class)) => class.push((pole, ratio)),
            None => classes.push(vec![(pole, 1.into())]),
        }
    }
    let in_units = |class: Vec<(&Pole, Rational)>| {
        let step = class.iter().fold(Rational::from(0), |step, (_, q)| step.gcd(q));
        let counted = |(pole, q): &(&Pole, Rational)| {
            let count = Expr::from(q / &step);
            let of_place =
                Pole { factor: pole.factor.clone(), weight: &pole.weight / &count, power: &pole.power / count.pow(n) };
            (of_place, count.as_i64().map_or(usize::MAX >> 20, |count| count as usize))
        };
        class.iter().map(counted).collect_vec()
    };
    classes.into_iter().map(in_units).collect_vec()
}

/// The root `z` of `z^n = radicand` modulo a power of the factor, which is 1 over the weight at its roots.
fn lifted(pole: &Pole, radicand: &Expr, n: i64, order: usize, x: Symbol) -> Expr {
    let m = &pole.factor;
    let first = inverse_mod(&pole.weight, m, x);
    let slope = inverse_mod(&(first.pow(n - 1) * n), m, x);
    (2..=order as i64).fold(first, |z, j| rem(&(&z - rem(&(z.pow(n) - radicand), &m.pow(j), x) * &slope), &m.pow(j), x))
}

/// The coefficients of the powers of `y/c` in a function that vanishes on `k` times the divisor, and nowhere else.
fn vanishing_function(curve: &Curve, divisor: &[(Pole, usize)], k: usize, zeros: usize) -> Option<Vec<Expr>> {
    let (x, n) = (curve.x, curve.index);
    let radicand = curve.radicand() / &divisor[0].0.power;
    let below = |i: i64| Expr::product(curve.factors.iter().map(|(factor, e)| factor.pow(e * i / n)));
    let is_small = |i: i64, j: usize| {
        n * (j as i64 - degree(&below(i), x) as i64) + i * degree(&radicand, x) as i64 <= zeros as i64
    };
    let basis: Vec<(i64, usize)> =
        (0..n).flat_map(|i| (0..=zeros).filter(move |&j| is_small(i, j)).map(move |j| (i, j))).collect_vec();
    let mut columns = vec![Vec::new(); basis.len()];
    for (pole, count) in divisor {
        let modulus = pole.factor.pow((k * count) as i64);
        let z = lifted(pole, &radicand, n, k * count, x);
        let powers: Vec<Expr> =
            (0..n).map(|i| rem(&(z.pow(i) * inverse_mod(&below(i), &modulus, x)), &modulus, x)).collect_vec();
        for (column, &(i, j)) in columns.iter_mut().zip(&basis) {
            budget::check();
            let value = rem(&(&powers[i as usize] * x.expr().pow(j as i64)), &modulus, x);
            column.extend((0..degree(&modulus, x)).map(|row| value.coefficient(x, row)));
        }
    }
    let field = Modulus::PLAIN;
    let solution = field.reduced(&Matrix::of_columns(&field, zeros, &columns)).kernel(&field).pop()?;
    let terms = |i: i64| basis.iter().zip(&solution).filter(move |((place, _), _)| *place == i);
    Some((0..n).map(|i| Expr::sum(terms(i).map(|((_, j), c)| c * x.expr().pow(*j as i64))) / below(i)).collect_vec())
}

/// The sum over the roots `c` of `c^n = power` of `c*log(g(y/c))`, with conjugates paired.
fn real_terms(g: &[Expr], y: &Expr, power: &Expr, x: Symbol) -> Vec<Expr> {
    let n = g.len() as i64;
    let is_negative = power.looks_negative();
    let size = if is_negative { -power } else { power.clone() };
    let r = if n == 2 { size.some_sqrt() } else { size.root(n as u32) };
    let cleared = Cleared::new(g);
    let whole: Vec<Expr> = cleared.exprs();
    let parts: Vec<Expr> = (0..n).map(|i| &whole[i as usize] * y.pow(i) * r.pow(n - 1 - i)).collect_vec();
    if n == 2 && !is_negative {
        let norm = parts[0].square() - parts[1].square();
        // Of the two conjugates, the one that looks like a sum.
        let is_negative = |part: &Expr| part.collected(x).last().is_some_and(|(_, c)| c.leads_negative());
        let side = if is_negative(&whole[0]) == is_negative(&whole[1]) { 1 } else { -1 };
        let of_norm = (norm.depends_on(x)).then(|| -&r * side * norm.log());
        return [&r * 2 * side * (&parts[0] + &parts[1] * side).log()].into_iter().chain(of_norm).collect_vec();
    }
    let pair = |turn: i64| {
        let angle = Expr::pi() * turn / n;
        let [re, im] = [Conic::cosine, Conic::sine].map(|wave| {
            let sum = Expr::sum((0..n).map(|i| &parts[i as usize] * wave(Conic::Circular, &(&angle * i))));
            (sum, wave(Conic::Circular, &angle) * &r)
        });
        match turn % n {
            0 => vec![re.1 * re.0.log()],
            _ if re.0.is_zero() => Vec::new(),
            _ => vec![re.1 * (re.0.square() + im.0.square()).log(), im.1 * 2 * (im.0 / re.0).atan()],
        }
    };
    (i64::from(is_negative)..=n).step_by(2).flat_map(pair).collect_vec()
}

/// With `origin + 1/x` for `x`, which makes a pole at infinity a finite one. `y` is divided by `x^-growth`.
fn inverted(curve: &Curve, a: &Expr, growth: i64, origin: &Expr) -> (Curve, Expr) {
    let x = curve.x;
    let value = origin + x.expr().inverse();
    let mut moved = Curve { factors: Vec::new(), ..curve.clone() };
    for (factor, e) in &curve.factors {
        match factor.with(x, &value) * x.expr().pow(degree(factor, x) as i64) {
            factor if factor.depends_on(x) => moved.factors.push((factor, *e)),
            factor => moved.unit = moved.unit * factor.pow(*e),
        }
    }
    (moved, -a.with(x, &value) / x.expr().pow(growth + 2))
}

pub fn integral(problem: Problem, curve: &Curve, a: &Expr) -> Option<Vec<Expr>> {
    let (x, n) = (curve.x, curve.index);
    if n > HIGHEST_INDEX {
        return None;
    }
    let gap = degree(&a.denominator(), x) as i64 - degree(&a.numerator(), x) as i64;
    let growth = Expr::from(curve.growth()).as_i64().filter(|growth| growth + 1 == gap);
    let origin = (0..).map(Expr::from).find(|at| !(a * curve.branches()).denominator().with(x, at).is_zero())?;
    let (moved, b) = growth.map_or_else(|| (curve.clone(), a.clone()), |growth| inverted(curve, a, growth, &origin));
    let most = MOST_ZEROS[usize::from((a * curve.radicand()).symbols() != [x])];
    let of_divisor = |divisor: &[(Pole, usize)]| {
        let size: usize = divisor.iter().map(|(pole, count)| degree(&pole.factor, x) * count).sum();
        let (k, mut g) =
            (1..=(most / size).max(1)).find_map(|k| Some((k, vanishing_function(&moved, divisor, k, k * size)?)))?;
        if let Some(growth) = growth {
            let distance = x.expr() - &origin;
            g = (0..).zip(g).map(|(i, c)| c.with(x, &distance.inverse()) / distance.pow(growth * i)).collect_vec();
        }
        let factors = Expr::product(divisor.iter().map(|(pole, _)| pole.factor.clone()));
        let place = if growth.is_some() && factors == x.expr() { "infinity".into() } else { Form::from("a pole") };
        row!(problem.steps, "at" = place, "residue^n" = &divisor[0].0.power, "multiple of the divisor" = k);
        Some(real_terms(&g, &curve.y, &divisor[0].0.power, x).into_iter().map(|term| term / k as i64).collect_vec())
    };
    let one_by_one = |divisor: &[(Pole, usize)]| {
        let each = |(pole, count): &(Pole, usize)| {
            Some(of_divisor(&[(pole.clone(), 1)])?.into_iter().map(|term| term * *count as i64).collect_vec())
        };
        Some((divisor.len() > 1).then(|| divisor.iter().map(each).collect_some())??.concat())
    };
    let all = divisors(&poles(&moved, &b)?, n);
    let terms = all.iter().map(|divisor| of_divisor(divisor).or_else(|| one_by_one(divisor))).collect_some()?.concat();
    let slopes: Vec<Expr> = terms.iter().map(|term| term.derivative(x)).chain([-a * &curve.y]).collect_vec();
    (curve.y.pow(n) != curve.radicand() || !is_visibly_not_zero(&slopes)).then_some(terms)
}
