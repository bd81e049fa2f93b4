//! Integrals over the whole line: Fourier's by residues, and Gauss's by moments.
//!
//! Source: Whittaker and Watson, A Course of Modern Analysis, chapter 6.

use super::mellin::positive;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::integer::factorial;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::harmonics::harmonics;
use crate::symbolic::decide::{attempt, in_exponentials};
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::functions::{Conic, Trigonometric, rising_product};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::{degree, quo};
use crate::symbolic::scalar::{Atom, Expr, Symbol};

const MOST_ANGLES: usize = 50;

/// For rational functions times sines and cosines. A pole on the line counts half.
fn fourier(f: &Expr, x: Symbol, steps: Steps) -> Option<Expr> {
    let unit = Expr::imaginary_unit();
    let mut total = Expr::zero();
    for [angle, wave] in harmonics(f, &|atom| atom.depends_on(x), MOST_ANGLES)? {
        let angle = if angle.derivative(x).known_sign()?.is_lt() { -angle } else { angle };
        let [cosine, sine] = [Conic::cosine, Conic::sine].map(|function| function(Conic::Circular, &angle));
        let weight = |part: &Expr| {
            part.outer_kernels(x).first().map_or_else(Expr::zero, |atom| wave.coefficient(atom, 1) * atom.expr() / part)
        };
        let rational = if angle.depends_on(x) { weight(&cosine) - &unit * weight(&sine) } else { wave.clone() };
        let decay = degree(&rational.denominator(), x) as i64 - degree(&rational.numerator(), x) as i64;
        let is_linear = angle.as_linear(x).is_some() || !angle.depends_on(x) && decay > 1;
        let has_residue_formula = rational.is_rational_in(x) && decay > 0 && is_linear && wave.is_evidently_real();
        if !has_residue_formula {
            return None;
        }
        let power = if angle.depends_on(x) { (&unit * angle).exp() } else { Expr::one() };
        for (root, multiplicity) in roots::with_multiplicities(&wave.denominator(), x).ok()? {
            let [_, height] = root.cartesian().ok()?;
            let count = height.sign().or_raise() as i64 + 1;
            let below = quo(&wave.denominator(), &(x.expr() - &root).pow(multiplicity as i64), x);
            let regular = &rational * wave.denominator() * &power / below;
            let derivative = (1..multiplicity).fold(regular, |g, _| g.derivative(x));
            let residue = derivative.subs(x, &root) / Expr::from(factorial(multiplicity as u64 - 1));
            if count > 0 {
                row!(steps, "pole" = &root, "residue of the exponential form" = &residue.normal());
                total = total + residue * &unit * Expr::pi() * count;
            }
        }
    }
    let [real, _] = total.cartesian().ok()?;
    Some(real)
}

/// For polynomials times sines, cosines and the exponential of a quadratic: by its moments.
pub fn gaussian(f: &Expr, x: Symbol, steps: Steps) -> Option<Expr> {
    let f = in_exponentials(f).without_waves(x);
    let of_term = |[monomial, p]: [Expr; 2]| {
        let power = monomial / f.denominator();
        let [twice, b] = (power.derivative(x) / &power).as_linear(x).filter(|_| p.is_polynomial_in(x))?;
        let variance = -twice.inverse();
        if !positive(&variance) {
            return None;
        }
        let mean = b * &variance;
        let centred = p.with(x, &(x.expr() + &mean));
        let moment = |k: i64| rising_product(&Expr::ratio(1, 2), k) * (&variance * 2).pow(k);
        let even = centred.collected(x).into_iter().filter(|(k, _)| k % 2 == 0);
        let value = Expr::sum(even.map(|(k, c)| c * moment(i64::from(k / 2))))
            * power.with(x, &mean)
            * (&variance * Expr::pi() * 2).sqrt();
        row!(steps, "term" = &(&power * &p), "centre of the square" = &mean, "integral" = &value);
        Some(value)
    };
    title!(steps, "Gaussian integrals, with the square completed in each exponent");
    Some(Expr::sum(f.grouped(|atom| atom.is_kernel(x)).into_iter().map(of_term).collect_some()?).by_euler())
}

/// A Fourier integral over the line, or over half of it for an even integrand, whose real poles all cancel.
pub fn through_removable_poles(f: &Expr, x: Symbol, ends: [&Bound; 2], steps: Steps) -> Option<Expr> {
    let kernels = f.kernels(x);
    let is_fourier_integrand =
        !kernels.is_empty() && kernels.iter().all(Atom::is::<Trigonometric>) && f.denominator().is_rational_in(x);
    if !is_fourier_integrand {
        return None;
    }
    let parts = match ends {
        [Bound::Infinite(_), Bound::Infinite(_)] => 1,
        [Bound::Finite(at), Bound::Infinite(_)] | [Bound::Infinite(_), Bound::Finite(at)]
            if at.is_zero() && f.with(x, &-x.expr()) == *f =>
        {
            2
        }
        _ => return None,
    };
    let by_residues = |steps: Steps| {
        let poles = PartialFractions::new(&f.denominator().inverse(), x, Splitting::Irreducible).poles;
        for pole in poles.iter().filter(|pole| pole.factor.signs().zero) {
            for root in roots::manageable(&pole.factor, x, true).ok()? {
                let is_removable = matches!(
                    (Way { x, point: &Bound::Finite(root), side: Side::Right }).limit(f),
                    Ok(Bound::Finite(_))
                );
                if !is_removable {
                    return None;
                }
            }
        }
        title!(steps, "By the residues in the upper half plane, where the exponentials decay");
        Some(fourier(f, x, steps)? / parts)
    };
    steps.tentatively(|steps| attempt(|| by_residues(steps)).flatten(), Option::is_some)
}
