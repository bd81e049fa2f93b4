//! Symmetric functions of roots: Newton's identities, both ways, and Gauss's reduction to the elementary ones.
//!
//! Source: Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, 7.1.

use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::Order;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::ideal_operations::terms;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;

/// The sums of the powers 0 to `last` of the roots of a polynomial that is not 0.
pub fn power_sums(ring: &Modulus, f: &[Expr], last: usize, steps: Steps) -> Vec<Expr> {
    Limit::List.admit(last + 1);
    let n = f.len() - 1;
    let falling = f[..n].iter().rev().map(|c| ring.div(c, &f[n])).collect_vec();
    title!(steps, "Newton's identities: p[k] + a[1]*p[k - 1] + ... + a[k - 1]*p[1] + k*a[k] = 0");
    show!(steps, "a", Form::list(&falling), "the coefficients of the monic polynomial, from the second on");
    let mut sums = vec![ring.small(n as i64)];
    for k in (1..=last).checked() {
        let earlier = falling.iter().zip(sums[1..].iter().rev()).map(|(a, p)| a * p);
        sums.push(ring.neg(&ring.sum(earlier.chain(falling.get(k - 1).map(|a| a * k as i64)))));
        row!(steps, "k" = k, "p[k]" = &sums[k]);
    }
    sums
}

/// The monic polynomial whose roots have these sums of powers, from the 0th to that of its degree.
pub fn of_power_sums(sums: &[Expr], x: Symbol) -> Expr {
    let mut falling = vec![Expr::one()];
    for k in (1..sums.len()).checked() {
        falling.push(-Expr::sum(falling.iter().rev().zip(&sums[1..]).map(|(a, p)| a * p)) / k as i64);
    }
    falling.reverse();
    Expr::of_coefficients(x, &falling)
}

/// `f` in the elementary symmetric polynomials, for which `names` stand.
pub fn in_elementary(ring: &Modulus, f: &Expr, symbols: &[Symbol], names: &[Symbol], steps: Steps) -> Result<Expr> {
    for pair in symbols.windows(2) {
        let swapped = f.substitute(&[(pair[0], pair[1].expr()), (pair[1], pair[0].expr())], ring);
        ensure!(
            ring.are_equal(f, &swapped)?,
            Math,
            "it is not symmetric: it changes when {:?} and {:?} are swapped",
            pair[0],
            pair[1]
        );
    }
    let t = Symbol::new("#t");
    let generating = Expr::product(symbols.iter().map(|x| x.expr() * t.expr() + 1));
    let elementary = (1..=symbols.len()).map(|k| generating.coefficient(t, k)).collect_vec();
    title!(steps, "One product of elementary polynomials has the same leading term in lex order, and is subtracted");
    names.iter().zip(&elementary).for_each(|(name, e)| show!(steps, name.name(), e));
    let (mut rest, mut found) = (f.clone(), Vec::new());
    while let Some((exponents, c)) = terms(&rest, symbols, &Order::Lex).into_iter().next() {
        budget::check();
        let gaps = (0..symbols.len()).map(|i| (exponents[i] - exponents.get(i + 1).unwrap_or(&0)) as usize);
        let of = |bases: &[Expr]| {
            ring.product(bases.iter().zip(gaps.clone()).map(|(e, gap)| ring.pow(e, gap)).chain([c.clone()]))
        };
        rest = ring.sub(&rest, &of(&elementary));
        found.push(of(&names.iter().map(|name| name.expr()).collect_vec()));
        row!(steps, "subtract" = &found[found.len() - 1], "left" = &rest);
    }
    Ok(ring.sum(found))
}
