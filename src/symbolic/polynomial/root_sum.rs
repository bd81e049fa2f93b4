//! `rootsum(p, t, u)`: the sum of `u` over the roots `t` of `p`, counted with their multiplicities.
//!
//! Where `u` is rational in `t` the sum is a trace: `u` is reduced modulo `p`, and the power sums of the roots take the
//! place of the powers of `t`. Otherwise the call stays.

use super::roots;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::composed::power_sums;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::symbolic::decide::attempt;
use crate::symbolic::decide::tower::{Purpose, Tower, are_lifted};
use crate::symbolic::functions::{Logarithm, Trigonometric};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::function::{Call, Function, Range};
use crate::symbolic::scalar::{Cleared, Encloser, Expr, Symbol};

/// The arguments are `p`, `t` and `u`.
pub struct RootSum;

fn parts(call: &Call) -> (&Expr, Symbol, &Expr) {
    (&call.arguments[0], call.arguments[1].as_symbol().expect("the second argument is a symbol"), &call.arguments[2])
}

impl Function for RootSum {
    fn name(&self) -> &'static str {
        "rootsum"
    }

    fn rank(&self) -> u8 {
        10
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        let call = Call::new(&RootSum, arguments);
        let (polynomial, symbol, body) = parts(&call);
        Expr::root_sum(polynomial, symbol, body)
    }

    fn bound_symbol(&self, call: &Call) -> Option<Symbol> {
        Some(parts(call).1)
    }

    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        let (polynomial, symbol, body) = parts(call);
        let bound = Symbol::fresh("#root", &[polynomial, body]);
        let before = [polynomial, body].map(|part| part.rewrite(&mut |atom| (*atom == symbol).then(|| bound.expr())));
        let after = before.each_ref().map(change);
        if after == before {
            return call.clone().expr();
        }
        if after[0].degree(bound) != polynomial.degree(symbol) {
            raise(error!(Math, "a root of {polynomial} goes to infinity there"))
        }
        Expr::root_sum(&after[0], bound, &after[1])
    }

    /// The roots move too if the polynomial depends on `x`.
    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let (polynomial, symbol, body) = parts(call);
        let drift = polynomial.derivative(x) / polynomial.derivative(symbol);
        let moved = if drift.is_zero() { drift } else { drift * body.derivative(symbol) };
        Expr::root_sum(polynomial, symbol, &(body.derivative(x) - moved))
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let (polynomial, symbol, body) = parts(call);
        let is_symmetric = [polynomial, body]
            .iter()
            .all(|part| part.all_atoms().iter().all(|atom| !atom.is_algebraic() || atom.range() >= Range::Real));
        let mut total = Complex::ZERO;
        for (root, multiplicity) in roots::with_multiplicities(polynomial, symbol).ok()? {
            let ball = at.scalar(&root)?;
            let term = at.scalar_with(body, symbol, ball.clone()).or_else(|| at.scalar(&body.subs(symbol, &root)))?;
            // The imaginary parts at conjugate roots cancel, unless both terms lie on a branch cut.
            let mirrored = || at.scalar_with(body, symbol, ball.conjugate());
            let is_paired = is_symmetric && ball.im.excludes_zero() && mirrored().is_some();
            let term = if is_paired { term.re.into() } else { term };
            total = total.add(&term.mul(&Complex::integer(multiplicity, at.precision)));
        }
        Some(total)
    }

    fn form(&self, call: &Call) -> Form {
        let (polynomial, symbol, body) = parts(call);
        Form::Call("rootsum", vec![polynomial.collected_form(symbol), symbol.into(), body_form(body, symbol)])
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let (polynomial, symbol, body) = parts(call);
        let roots = roots::with_multiplicities(polynomial, symbol).ok()?;
        Some(Expr::sum(roots.iter().map(|(root, multiplicity)| body.subs(symbol, root) * *multiplicity as i64)))
    }

    fn may_meet_cut(&self, _: &Complex) -> bool {
        true
    }
}

/// Each logarithm is written once, with `bound` last in it.
fn body_form(body: &Expr, bound: Symbol) -> Form {
    let last = body.atoms().iter().rev().find_map(|atom| Some((atom, atom.argument_of::<Logarithm>()?)));
    let Some((log, u)) = last.filter(|(log, _)| !body.atoms_below().contains(log)) else { return body.form() };
    let main = u
        .atoms()
        .iter()
        .rfind(|&atom| *atom != bound && !atom.is_number() && u.is_polynomial() && !atom.is::<Trigonometric>());
    let call = Form::Call("log", vec![main.map_or_else(|| u.form(), |x| u.collected_form(x))]);
    let term = |(e, c): &(u32, Expr)| {
        if c.has_only_symbols() {
            c.numerator().form().times(call.clone().power(*e)).over(c.denominator().form())
        } else {
            body_form(c, bound).times(call.clone().power(*e))
        }
    };
    Form::sum(body.collected(log).iter().map(term))
}

/// For a body that is rational in the root: its trace, from the power sums of the roots.
fn trace(polynomial: &Expr, symbol: Symbol, body: &Expr) -> Expr {
    let polys = Polys::new(Modulus::PLAIN);
    let f = polys.monic(&polynomial.coefficients(symbol).exprs());
    let [top, bottom] = [body.numerator(), body.denominator()].map(|a| a.coefficients(symbol).exprs());
    let inverse = polys
        .inverse_mod(&bottom, &f)
        .unwrap_or_else(|_| raise(error!(Math, "division by zero: {body} has a pole at a root of {polynomial}")));
    let reduced = polys.mul(&polys.rem(&top, &f), &inverse);
    Modulus::PLAIN.dot(&reduced, &power_sums(&polys, &f, reduced.len()))
}

impl Expr {
    pub fn root_sum(polynomial: &Expr, symbol: Symbol, body: &Expr) -> Expr {
        let f = Polys::new(Modulus::PLAIN).monic(&polynomial.coefficients(symbol).exprs());
        if f.len() <= 2 {
            return f.first().filter(|_| f.len() == 2).map_or_else(Expr::zero, |c| body.subs(symbol, &-c));
        }
        if body.is_rational_in(symbol) {
            let lift = || attempt(|| Tower::lift_each([polynomial, body], Purpose::Field).1);
            return match (!are_lifted([polynomial, body])).then(lift).flatten() {
                Some([polynomial, body]) => trace(&polynomial, symbol, &body).restored(),
                None => trace(polynomial, symbol, body),
            };
        }
        // The bound symbol gets a standard name, so that equal sums are the same atom.
        let free = [polynomial, body].map(Expr::symbols).concat().into_iter().filter(|&other| other != symbol);
        let standard = Symbol::fresh("t", &[&Expr::sum(free.map(Symbol::expr))]);
        let content = Expr::from(body.signed_content());
        let polynomial = Expr::of_coefficients(standard, &Cleared::new(&f).exprs()).primitive();
        let body = (body / &content).rewrite(&mut |atom| (*atom == symbol).then(|| standard.expr()));
        Call::new(&RootSum, [polynomial, standard.expr(), body]).expr() * content
    }
}
