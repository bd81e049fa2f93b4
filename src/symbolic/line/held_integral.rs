//! `integral(f, t, a, b)`: an integral that is left as it is.
//!
//! Its derivative is Leibniz's rule, its digits come from `quadrature`, and its series from that of the integrand.

use super::breaks;
use super::quadrature::{self, Quadrature};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::symbolic::expansion::{expand, series::Place};
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

const MOST_INTERVALS: usize = 20_000;

/// Beyond this a quadrature takes too long for a test for zero to wait for it.
const HIGHEST_PRECISION: u64 = 2000;

/// The arguments are the upper bound, the lower one, the variable and the integrand. No bound holds the variable. The
/// sign of each infinite bound is kept here, and its argument is then 0.
pub struct HeldIntegral([i64; 2], &'static str);

static KINDS: [HeldIntegral; 4] = [
    HeldIntegral([0, 0], "integral"),
    HeldIntegral([0, 1], "integral to infinity"),
    HeldIntegral([-1, 0], "integral from infinity"),
    HeldIntegral([-1, 1], "integral over the line"),
];

impl HeldIntegral {
    pub fn of(f: &Expr, t: Symbol, [a, b]: [&Bound; 2]) -> Expr {
        let signs = [a, b].map(|end| if let Bound::Infinite(sign) = end { *sign } else { 0 });
        if f.is_zero() || a.as_scalar() == b.as_scalar() {
            return Expr::zero();
        }
        let Some(kind) = KINDS.iter().find(|kind| kind.0 == signs) else { return -HeldIntegral::of(f, t, [b, a]) };
        let [a, b] = [a, b].map(|end| end.finite().unwrap_or_else(Expr::zero));
        // The variable gets a standard name, so that equal integrals are the same atom.
        let free = Expr::sum(f.symbols().into_iter().filter(|&other| other != t).map(Symbol::expr));
        let mut names = (0..).map(|k| Symbol::new(&if k == 0 { "t".into() } else { format!("t{k}") }));
        let is_unused =
            |name: &Symbol| name.facts().is_none() && [&free, &a, &b].iter().all(|part| !part.depends_on(*name));
        let name = names.find(is_unused).expect("names have no end");
        Call::new(kind, [b, a, name.expr(), f.with(t, &name.expr())]).expr()
    }

    /// The integrand, its variable and its bounds.
    pub fn parts<'a>(&self, arguments: &'a [Expr]) -> (&'a Expr, Symbol, [Bound; 2]) {
        let end = |i: usize| {
            if self.0[i] == 0 { Bound::Finite(arguments[1 - i].clone()) } else { Bound::Infinite(self.0[i]) }
        };
        (&arguments[3], arguments[2].as_symbol().expect("the variable is a symbol"), [end(0), end(1)])
    }

    /// Whether the integrand is analytic at the point.
    fn is_regular(f: &Expr, t: Symbol, point: &Expr) -> bool {
        breaks::critical(f, t).iter().all(|g| if_applicable(|| g.subs(t, point).vanishes().ok()) == Some(false))
    }
}

impl Function for HeldIntegral {
    fn name(&self) -> &'static str {
        self.1
    }

    fn rank(&self) -> u8 {
        10
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        let (f, t, ends) = self.parts(arguments);
        HeldIntegral::of(f, t, ends.each_ref())
    }

    fn bound_symbol(&self, call: &Call) -> Option<Symbol> {
        call.arguments[2].as_symbol()
    }

    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        let (f, t, _) = self.parts(&call.arguments);
        let hidden = Symbol::fresh("#integrated", &[f]);
        let [b, a] = [change(&call.arguments[0]), change(&call.arguments[1])];
        let integrand = change(&f.with(t, &hidden.expr()));
        self.value(&[b, a, hidden.expr(), integrand])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let (f, t, ends) = self.parts(&call.arguments);
        let at_end = |end: &Bound| {
            end.finite()
                .filter(|end| end.depends_on(x))
                .map_or_else(Expr::zero, |end| f.subs(t, &end) * end.derivative(x))
        };
        let moves_a_break = breaks::critical(f, t).iter().any(|g| g.depends_on(x) && g.signs().zero);
        if moves_a_break && f.kernels(t).iter().any(breaks::is_piecewise) {
            raise(error!(Unsupported, "cannot differentiate under this integral: a break of {f} moves with {x:?}"))
        }
        at_end(&ends[1]) - at_end(&ends[0]) + HeldIntegral::of(&f.derivative(x), t, ends.each_ref())
    }

    /// Only of a constant.
    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        if !call.clone().expr().is_constant() || at.precision > HIGHEST_PRECISION {
            return None;
        }
        let (f, t, [a, b]) = self.parts(&call.arguments);
        if_applicable(|| {
            let (f, ends) = if breaks::compare(&a, &b).ok()?.is_gt() { (-f, [&b, &a]) } else { (f.clone(), [&a, &b]) };
            Quadrature::new(at.precision as i64, 0, MOST_INTERVALS)
                .integral(&f, t, &quadrature::pieces(&f, t, ends))
                .ok()
        })
    }

    fn series(&self, call: &Call, x: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let (f, t, [a, b]) = self.parts(&call.arguments);
        if f.depends_on(x) || self.0 != [0, 0] {
            return None;
        }
        if !b.as_scalar().depends_on(x) {
            return Some(Recipe::Same(-HeldIntegral::of(f, t, [&b, &a])));
        }
        let centre = approach().limit?;
        if a.as_scalar().depends_on(x) {
            let centre = &Bound::Finite(centre);
            return Some(Recipe::Same(HeldIntegral::of(f, t, [centre, &b]) - HeldIntegral::of(f, t, [centre, &a])));
        }
        if HeldIntegral::is_regular(f, t, &centre) {
            return Some(Recipe::Integral);
        }
        // A removable singularity at 0, as that of sin(t)/t, has a series of its own.
        let f = f.clone();
        let is_smooth = !f.kernels(t).iter().any(|atom| breaks::is_piecewise(atom) || atom.radicand().is_some());
        let terms = move |count: usize| expand(&f, &Place::origin(t), count as i64, &Modulus::PLAIN)?.taylor_terms();
        if !is_smooth || !centre.is_zero() || !a.as_scalar().is_zero() || terms(2).is_err() {
            return None;
        }
        Some(Recipe::Terms(Box::new(
            move |k| if k == 0 { Expr::zero() } else { terms(k).or_raise().get(k - 1) / k as i64 },
        )))
    }

    fn form(&self, call: &Call) -> Form {
        let (f, t, ends) = self.parts(&call.arguments);
        Form::Call(
            "integral",
            [f.compact_form(), t.into()].into_iter().chain(ends.iter().map(Bound::form)).collect_vec(),
        )
    }

    fn range(&self, call: &Call) -> Range {
        if call.arguments.iter().all(Expr::is_evidently_real) { Range::Real } else { Range::Complex }
    }
}
