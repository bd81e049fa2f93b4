//! Where one function has a given real value.

use super::zeros::{Family, Zeros};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::functions::{
    Absolute, Arctangent, Conic, Gamma, Integral, Inverse, Lambert, Logarithm, Part, Polylog, Power, Radical,
    Trigonometric,
};
use crate::symbolic::scalar::{Atom, Expr};

fn may_be_positive(value: &Expr) -> bool {
    value.signs().positive
}

fn may_be_nonnegative(value: &Expr) -> bool {
    let signs = value.signs();
    signs.positive || signs.zero
}

impl Zeros<'_> {
    fn add_angles(&mut self, part: Part, u: &Expr, value: &Expr) -> Result<()> {
        let turn = Expr::pi() * 2;
        let (firsts, period) = match part {
            Part::Tangent => (vec![value.atan()], Expr::pi()),
            _ if !may_be_nonnegative(&(-value.square() + 1)) => return Ok(()),
            Part::Sine => (vec![Inverse::Sine.of(value), Expr::pi() - Inverse::Sine.of(value)], turn),
            Part::Cosine => (vec![-Inverse::Cosine.of(value), Inverse::Cosine.of(value)], turn),
        };
        firsts.into_iter().try_for_each(|first| self.add_values(u, Family { first, period: period.clone() }))
    }

    /// Adds the points where the call has this value.
    pub(super) fn add_preimages(&mut self, atom: &Atom, value: &Expr) -> Result<()> {
        let Some(call) = atom.as_call() else { return Err(self.out_of_reach(&atom.expr())) };
        let u = call.argument();
        let only = |is_possible: bool, value: &dyn Fn() -> Expr| is_possible.then(value).into_iter().collect_vec();
        let is_odd_and_rising = |function: &Integral| [Integral::Erf, Integral::Erfi, Integral::Shi].contains(function);
        let arguments: Vec<Expr> = match atom.call_of::<Trigonometric>().map(|(wave, _)| (wave.conic, wave.part)) {
            Some((Conic::Circular, part)) => return self.add_angles(part, u, value),
            Some((_, Part::Sine)) => vec![Inverse::HyperbolicSine.of(value)],
            Some((_, Part::Cosine)) if !may_be_nonnegative(&(value - 1)) => Vec::new(),
            Some((_, Part::Cosine)) => [-1, 1].map(|side| Inverse::HyperbolicCosine.of(value) * side).into(),
            Some(_) => only(may_be_positive(&(-value.square() + 1)), &|| Inverse::HyperbolicTangent.of(value)),
            None if atom.is::<Power>() && value.is_zero() => vec![Expr::zero()],
            None if atom.is::<Power>() && !call.arguments[1].depends_on(self.x) => {
                only(may_be_positive(value), &|| value.power(&call.arguments[1].inverse()))
            }
            None if let Some(exponent) = atom.exponent() => {
                return if may_be_positive(value) { self.add(&(exponent - value.log())) } else { Ok(()) };
            }
            None if atom.is::<Logarithm>() => vec![value.exp()],
            None if atom.is::<Radical>() => vec![value.pow(call.index.into())],
            None if atom.is::<Absolute>() => vec![-value, value.clone()],
            None if atom.is::<Arctangent>() => {
                only(may_be_positive(&(Expr::pi().square() / 4 - value.square())), &|| Conic::Circular.tangent(value))
            }
            None if let Some((inverse, _)) = atom.call_of::<Inverse>() => {
                vec![Trigonometric::new(inverse.conic(), inverse.part()).of(value)]
            }
            None if atom.is::<Lambert>() => vec![value * value.exp()],
            None if value.is_zero() && atom.is::<Gamma>() => Vec::new(),
            None if value.is_zero()
                && (atom.is::<Polylog>()
                    || atom.call_of().is_some_and(|(function, _)| is_odd_and_rising(function))) =>
            {
                vec![Expr::zero()]
            }
            None => return Err(self.out_of_reach(&(atom.expr() - value))),
        };
        if !arguments.is_empty() && u.as_symbol().is_none() {
            let equations = arguments.iter().map(|argument| u.form().equals(argument.normal().form()));
            let either = || equations.reduce(|left, right| left.infix("or", right)).expect("there is one");
            remark!(self.steps, "{} needs {}.", atom.expr().form().equals(value.form()), either());
        }
        arguments.iter().try_for_each(|argument| self.add(&(u - argument)))
    }
}
