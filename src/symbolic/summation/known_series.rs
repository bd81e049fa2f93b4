//! The series of the elementary functions and of the polylogarithm. A sum whose terms are a rational function times
//! theirs is a combination of them and of one that telescopes, which Gosper's algorithm finds.

use super::difference::{factors, integer_roots};
use super::first_terms::directly;
use super::gosper::telescope;
use super::hypergeometric::{Term, behaviour, telescoped};
use super::rational::{Pole, poles, tail};
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::algebra::method::{first_applicable, if_applicable};
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Conic, Gamma, Integral, Inverse, Polylog};
use crate::symbolic::polynomial::univariate::{degree, quo};
use crate::symbolic::scalar::{Expr, Symbol};

/// The square root of `z`, or of `-z` for the circular functions.
fn root_of(z: &Expr) -> (Conic, Expr) {
    if z.looks_negative() { (Conic::Circular, (-z).some_sqrt()) } else { (Conic::Hyperbolic, z.some_sqrt()) }
}

/// The sum of `z^k/(k - root)^order` from 0 on, or from 1 on for the root 0; the root is 0 or -1/2.
fn of_pole(z: &Expr, is_half: bool, order: u32) -> Option<Expr> {
    let (conic, w) = root_of(z);
    Some(match (is_half, order, conic) {
        (false, ..) => Polylog::of(order.into(), z),
        (_, 1, Conic::Circular) => w.atan() * 2 / w,
        (_, 1, _) => Inverse::HyperbolicTangent.of(&w) * 2 / w,
        (_, _, Conic::Circular) => return None,
        _ => {
            (Polylog::of(order.into(), &w) - Polylog::of(order.into(), &-&w)) * Expr::from(2).pow(i64::from(order) - 1)
                / w
        }
    })
}

/// For `z^k` times a rational function.
fn of_fractions(term: &Term, z: &Expr, k: Symbol, first: i64, steps: Steps) -> Option<Expr> {
    let (f, start) = (term.value(), Expr::from(first));
    if (z + 1).is_zero() {
        let paired = Expr::sum([0, 1].map(|j| f.with(k, &(k.expr() * 2 + first + j))));
        show!(steps, "pairs", &paired, "the sum of two terms in a row");
        return paired.is_rational_in(k).then(|| tail(&paired, k, &Expr::zero(), steps).ok())?;
    }
    let polynomial = quo(&term.rational.numerator(), &term.rational.denominator(), k);
    let whole = Term { rational: polynomial, ..term.clone() };
    let mut total = if whole.rational.is_zero() {
        Expr::zero()
    } else {
        -super::gosper::of_term(&whole, k, Steps::OFF).ok()?.value().subs(k, &start)
    };
    let scale = term.kernel.subs(k, &Expr::zero());
    for Pole { root, order, weight } in poles(&term.rational, k).ok()? {
        let twice = (&root * 2).as_i64()?;
        let (is_half, shift) = (twice % 2 != 0, (twice + 1).div_euclid(2));
        let base = z.power(&k.expr()) / (k.expr() + &(Expr::from(shift) - &root)).pow(order.into());
        let (from, known_start) = (Expr::from(i64::from(!is_half)), &start - shift);
        let head =
            directly(&base, k, [&from, &(&known_start - 1)])? - directly(&base, k, [&known_start, &(&from - 1)])?;
        let known = of_pole(z, is_half, order)?;
        show!(steps, "series", &known, "the sum of {} from {} on", &base, &from);
        total = total + (known - head) * z.pow(shift) * weight * &scale;
    }
    Some(total)
}

/// The ratio of a term that is 1 at 0, and rational multiples of that term, each with its sum from 0 on.
type Family = (Expr, Vec<[Expr; 2]>);

/// For a ratio `z*(k + upper).../(k + lower)...`: the families whose parameters may differ from those by integers.
fn families(z: &Expr, upper: &[Expr], lower: &[Expr], k: &Expr) -> Vec<Family> {
    let (one, odd) = (Expr::one(), k * 2 + 1);
    let (conic, w) = root_of(z);
    let is_circular = conic == Conic::Circular;
    let by_conic =
        |circular: Integral, hyperbolic: Integral, u: &Expr| if is_circular { circular } else { hyperbolic }.of(u);
    let arcsine = || if is_circular { Inverse::HyperbolicSine } else { Inverse::Sine }.of(&w);
    let has_half = |list: &[Expr]| list.iter().any(|c| (c * 2).as_i64().is_some_and(|twice| twice % 2 != 0));
    let error_function =
        |[circular, hyperbolic]: [Integral; 2]| by_conic(circular, hyperbolic, &w) * Expr::pi().sqrt() / &w / 2;
    let logarithmic = || {
        (Integral::Ei.of(z) - Expr::euler_gamma() - if z.is_evidently_real() { z.absolute() } else { z.clone() }.log())
            / z
    };
    let twice = &w * 2;
    match (upper, lower.len()) {
        ([], 1) if has_half(lower) => {
            vec![(z * 2 / (&odd + 2), vec![[one, z.exp() * error_function([Integral::Erfi, Integral::Erf])]])]
        }
        ([], 1) => vec![
            (z / (k + 1), vec![[one.clone(), z.exp()]]),
            (
                z / (k + 1),
                vec![
                    [one, z.exp()],
                    [(k + 1).pow(-2), logarithmic()],
                    [odd.inverse(), error_function([Integral::Erf, Integral::Erfi])],
                ],
            ),
        ],
        ([], 2) => {
            let integral = [odd.pow(-2), by_conic(Integral::Si, Integral::Shi, &twice) / &twice];
            vec![(
                z * 2 / (k + 1) / &odd,
                vec![[one, conic.cosine(&twice)], [odd.inverse(), conic.sine(&twice) / &twice], integral],
            )]
        }
        ([_], 1) if has_half(lower) => {
            let bases = vec![[one, arcsine() / &w / (-z + 1).sqrt()], [(k + 1).inverse(), (arcsine() / &w).square()]];
            vec![(z * (k + 1) * 2 / (&odd + 2), bases)]
        }
        ([a], 1) => {
            let plain = (z * (k + a) / (k + 1), vec![[one.clone(), (-z + 1).power(&-a)]]);
            let root = (-z + 1).sqrt();
            let bases = || vec![[(k + 1).inverse(), (&root + 1).inverse() * 2], [odd.inverse(), arcsine() / &w]];
            [(!z.is_one()).then_some(plain), has_half(upper).then(|| (z * &odd / (k + 1) / 2, bases()))]
                .into_iter()
                .flatten()
                .collect_vec()
        }
        ([a, b], 2) if z.is_one() => {
            let gauss = |c: &Expr| {
                (
                    (k + a) * (k + b) / (k + 1) / (k + c),
                    vec![[
                        one.clone(),
                        Gamma::of(c) * Gamma::of(&(c - a - b)) / Gamma::of(&(c - a)) / Gamma::of(&(c - b)),
                    ]],
                )
            };
            lower.iter().filter_map(|c| catch(|| gauss(c)).ok()).collect_vec()
        }
        _ => Vec::new(),
    }
}

fn in_family(term: &Term, (ratio, bases): Family, k: Symbol, first: i64, steps: Steps) -> Option<Expr> {
    let term_ratio = term.ratio(k)?;
    let [multiple, rest] = telescoped(&(&term_ratio / &ratio), k);
    if !rest.is_one() {
        return None;
    }
    let multiples: Vec<Expr> = bases.iter().map(|[base, _]| base.clone()).chain([multiple.clone()]).collect_vec();
    let found = telescope(&ratio, &multiples, bases.len(), k, Steps::OFF)?;
    let below = found.certificate.denominator();
    let singular = [&term_ratio, &multiple, &below].into_iter().flat_map(|g| [g.numerator(), g.denominator()]);
    let start = singular
        .flat_map(|p| integer_roots(&p, k))
        .map(|root| root + 1)
        .chain([0, first])
        .max()
        .filter(|&start| start < 200)?;
    let (growth, [base, exponent]) = behaviour(&ratio, k);
    let excess = degree(&found.certificate.numerator(), k) as i64 - degree(&found.certificate.denominator(), k) as i64;
    let vanishes_at_infinity = growth.is_lt()
        || !base.square().is_one()
        || found.certificate.is_zero()
        || (exponent + excess).known_sign()?.is_lt();
    if !vanishes_at_infinity {
        return None;
    }
    let model = |j: i64| Expr::product((0..j).map(|i| ratio.subs(k, &i.into())));
    let at = |g: &Expr, j: i64| g.subs(k, &j.into()) * model(j);
    let mut total = -at(&found.certificate, start);
    for ([base, value], weight) in bases.iter().zip(&found.weights).filter(|(_, weight)| !weight.is_zero()) {
        show!(steps, "series", value, "the sum of {} times the terms with the ratio {}", base, &ratio);
        total = total - weight * (value - Expr::sum((0..start).map(|j| at(base, j))));
    }
    let f = term.value();
    Some(
        total * f.subs(k, &start.into()) / at(&multiple, start)
            + directly(&f, k, [&first.into(), &(start - 1).into()])?,
    )
}

/// For a hypergeometric series that converges.
pub fn sum(term: &Term, k: Symbol, first: i64, steps: Steps) -> Option<Expr> {
    let ratio = term.kernel_ratio(k)?;
    if !ratio.depends_on(k) {
        return if_applicable(|| of_fractions(term, &ratio, k, first, steps));
    }
    let [_, rest] = telescoped(&ratio, k);
    let parameters = |p: Expr| {
        let each = |(factor, e): (Expr, usize)| (degree(&factor, k) == 1).then(|| vec![factor.coefficient(k, 0); e]);
        Some(factors(&p, k).into_iter().map(each).collect_some()?.concat())
    };
    let (upper, lower, (_, [z, _])) =
        (parameters(rest.numerator())?, parameters(rest.denominator())?, behaviour(&rest, k));
    let all = catch(|| families(&z, &upper, &lower, &k.expr())).ok()?;
    first_applicable(all, steps, |family, steps| in_family(term, family, k, first, steps))
}
