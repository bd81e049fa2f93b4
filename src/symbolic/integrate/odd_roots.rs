//! An integrand with even and odd roots of one base, which must be of one kind while it is integrated.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::Rational;
use crate::symbolic::functions::Radical;
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};

/// Where a base is under an even root it is not negative, so there its odd roots are principal too. Also those bases.
pub fn with_roots_of_one_kind(f: &Expr, x: Symbol) -> (Expr, Vec<Expr>) {
    let kernels = f.kernels(x);
    let roots = |kind: Radical| {
        kernels.iter().filter_map(move |atom| atom.call_of::<Radical>().filter(|(radical, _)| **radical == kind))
    };
    let is_mixed = |base: &&Expr| roots(Radical::Principal).any(|(_, call)| call.argument() == *base);
    let bases: Vec<Expr> = roots(Radical::Odd).map(|(_, call)| call.argument()).filter(is_mixed).cloned().collect_vec();
    let principal = f.rewrite(&mut |atom| {
        Some(Radical::Principal.as_it_stands(atom.radicand().filter(|base| bases.contains(base))?, atom.index()))
    });
    (principal, sorted(bases))
}

/// With each power of a root of these bases as an odd root, if its exponent allows that.
pub fn with_odd_roots(f: &Expr, bases: &[Expr]) -> Expr {
    let is_chosen = |atom: &Atom| atom.radicand().is_some_and(|base| bases.contains(base));
    let f =
        f.replace(&mut |atom| (!is_chosen(atom)).then(|| atom.with_arguments(&mut |u| with_odd_roots(u, bases)))?);
    let power = |(atom, e): (&Atom, i64)| atom.arguments()[0].pow_rational(&Rational::ratio(e, atom.index().into()));
    let side = |p: Expr| {
        Expr::sum(
            p.grouped(is_chosen)
                .iter()
                .map(|[monomial, c]| Expr::product(monomial.factors().unwrap_or_default().into_iter().map(power)) * c),
        )
    };
    side(f.numerator()) / side(f.denominator())
}
