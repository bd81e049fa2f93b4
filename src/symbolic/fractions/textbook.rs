//! Partial fractions as they are taught: a cofactor for each power in the denominator, then successive divisions.
//!
//! Cost: an extended gcd for each factor. Source: Modern Computer Algebra, 5.11.

use super::poles::{PartialFractions, Pole};
use crate::algebra::collecting::Collect;
use crate::algebra::factor::Powers;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::polynomial::univariate::{div_rem, inverse_mod, quo, rem};
use crate::symbolic::scalar::{Expr, Symbol};

fn pole([h, g]: [&Expr; 2], (factor, multiplicity): (Expr, usize), x: Symbol, steps: Steps) -> Pole {
    let power = factor.pow(multiplicity as i64);
    let written_power = || factor.form().power(multiplicity);
    let others = quo(g, &power, x);
    let u = inverse_mod(&others, &power, x);
    title!(steps, "The part of {}", written_power());
    show!(
        steps,
        "u",
        &u,
        "by extended Euclid: {}",
        Form::Sum(vec![
            u.form().written_times(others.form()),
            quo(&(-(&u * &others) + 1), &power, x).form().written_times(written_power())
        ])
        .equals(1.into())
    );
    let mut rest = rem(&(h * &u), &power, x);
    show!(steps, "p", &rest, "the remainder of h*u by {}", written_power());
    let mut numerators = Vec::new();
    for j in (2..=multiplicity).rev() {
        let [quotient, remainder] = div_rem(&rest, &factor, x);
        let division = || rest.form().equals(quotient.form().written_times(factor.form()).plus(remainder.form()));
        show!(steps, format!("p{j}"), &remainder, "over {}, as {}", factor.form().power(j), division());
        numerators.push(remainder);
        rest = quotient;
    }
    if multiplicity > 1 {
        show!(steps, "p1", &rest, "over {}: the last quotient", &factor);
    }
    numerators.push(rest);
    numerators.reverse();
    Pole { factor, numerators }
}

pub fn decompose([top, g]: [&Expr; 2], factors: Powers<Expr>, x: Symbol, steps: Steps) -> PartialFractions {
    let [polynomial, h] = div_rem(top, g, x);
    title!(steps, "Partial fractions of h/g");
    let powers = factors.iter().map(|(factor, e)| factor.form().power(*e));
    let unit = || g / Expr::product(factors.iter().map(|(factor, e)| factor.pow(*e as i64)));
    show!(steps, "g", Form::product(std::iter::once(unit().form()).chain(powers)), "the denominator");
    if polynomial.is_zero() {
        show!(steps, "h", &h, "the numerator");
    } else {
        show!(steps, "h", &h, "the remainder of the numerator by g, whose quotient {} stays apart", &polynomial);
    }
    let poles = factors.into_iter().map(|factor| pole([&h, g], factor, x, steps.nested())).collect_vec();
    remark!(steps, "The answer is the sum of the parts, each numerator over its power.");
    PartialFractions { polynomial, poles }
}
