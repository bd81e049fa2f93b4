//! The classical orthogonal polynomials, from their leading coefficients down, by their differential equations.
//!
//! Cost: O(n) products by small numbers. Source: Abramowitz and Stegun, Handbook of Mathematical Functions, 22.6.

use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;

/// `None` if there is no such family.
pub fn polynomial(family: &str, degree: usize, x: Symbol, steps: Steps) -> Option<Expr> {
    let n = degree as i64;
    Limit::Degree.admit(degree);
    budget::admit_bits(degree as f64 * degree as f64 / 2.0);
    let (power, factorial) = (Expr::from(2).pow(n), |k: i64| Expr::from(integer::factorial(k as u64)));
    // The coefficient of `x^(k - gap)` is that of `x^k` times the first of these two, over the second.
    let (lead, gap, ratio): (Expr, usize, &dyn Fn(i64) -> [i64; 2]) = match family {
        "legendre" => {
            (factorial(2 * n) / factorial(n).square() / power, 2, &|k| [-k * (k - 1), (n - k + 2) * (n + k - 1)])
        }
        "chebyshev_t" => (power / (n.min(1) + 1), 2, &|k| [-k * (k - 1), (n - k + 2) * (n + k - 2)]),
        "chebyshev_u" => (power, 2, &|k| [-k * (k - 1), (n - k + 2) * (n + k)]),
        "hermite" => (power, 2, &|k| [-k * (k - 1), 2 * (n - k + 2)]),
        "laguerre" => (Expr::from(-1).pow(n) / factorial(n), 1, &|k| [-k * k, n - k + 1]),
        _ => return None,
    };
    title!(steps, "Its differential equation gives each coefficient from the one above. It leads with {}", &lead);
    let mut coefficients = vec![Int::ZERO; degree + 1];
    let scale = if family == "legendre" { Expr::from(2).pow(n) } else { lead.denominator() };
    coefficients[degree] = (lead * &scale).as_integer()?.clone();
    for k in (gap..=degree).rev().step_by(gap).checked() {
        let [top, bottom] = ratio(k as i64);
        coefficients[k - gap] = &coefficients[k] * top / bottom;
        row!(
            steps,
            "power" = k - gap,
            "factor" = &Expr::ratio(top, bottom),
            "coefficient" = &(Expr::from(coefficients[k - gap].clone()) / &scale)
        );
    }
    Some(Expr::of_integers(x, coefficients) / scale)
}
