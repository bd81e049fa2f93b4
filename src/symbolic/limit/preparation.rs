//! Writes a function of a large variable in functions that have a series there, which are real if their arguments are.
//!
//! Inner functions come first. The leading term of an argument settles each `abs`, `sign` and side of a branch cut, and
//! an angle or a floor that grows is replaced by a name for something bounded.

use super::gruntz::Engine;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, Reason, catch, raise};
use crate::symbolic::functions::{Absolute, Conic, Power, Radical, Rounding, Trigonometric};
use crate::symbolic::scalar::function::{Approach, Call, Range, Recipe};
use crate::symbolic::scalar::{Atom, Expr};
use std::cmp::Ordering;

/// Bounds must not hide what the user can mend: a sign that is not assumed, or an argument that is not real.
fn is_out_of_reach(error: &Error) -> bool {
    error.kind == Kind::Unsupported && !error.is(Reason::UnknownSign) && !error.is(Reason::NotReal)
}

impl Engine {
    pub(super) fn prepare(&mut self, f: &Expr) -> Expr {
        let x = self.x;
        f.replace(&mut |atom| {
            let call = atom.as_call().filter(|_| atom.depends_on(x))?;
            let value =
                self.prepared.get(atom).cloned().unwrap_or_else(|| self.deeper(|this| this.prepare_call(atom, call)));
            self.prepared.insert(atom.clone(), value.clone());
            (value.as_atom() != Some(atom)).then_some(value)
        })
    }

    /// A function that is out of reach may still be known to be bounded.
    fn prepare_call(&mut self, atom: &Atom, call: &Call) -> Expr {
        let is_bounded = atom.range() >= Range::Real && atom.interval().is_bounded();
        match catch(|| self.with_a_series(atom, call)) {
            Err(error) if is_bounded && is_out_of_reach(&error) => self.oscillations.somewhere_in(atom.interval()),
            outcome => outcome.unwrap_or_else(|error| raise(error)),
        }
    }

    fn approach(&mut self, u: &Expr) -> Approach {
        let lead = self.steady_lead(u);
        let coefficient = lead.as_ref().map_or_else(Expr::zero, |lead| lead.coefficient.normal());
        let limit = match lead.map_or(Ordering::Less, |lead| lead.growth) {
            Ordering::Less => Some(Expr::zero()),
            Ordering::Equal => Some(self.oscillations.fixed(coefficient.clone())),
            Ordering::Greater => None,
        };
        Approach { is_real: u.has_real_constants(), limit, lead: coefficient }
    }

    fn with_a_series(&mut self, atom: &Atom, call: &Call) -> Expr {
        let rebuilt = call.function.rebuilt(call, &mut |u| self.prepare(u));
        if rebuilt.as_atom() != Some(atom) {
            return self.prepare(&rebuilt);
        }
        if atom.is::<Rounding>() && !call.argument().has_real_constants() {
            raise(
                error!(Unsupported because NotReal, "{} has no value here", call.function.name())
                    .hint("its argument is not real"),
            )
        }
        let recipe = match self.with_jumps_resolved(atom, call) {
            Some(same) => Recipe::Same(same),
            None => call.function.series(call, self.x, &mut || self.approach(call.argument())).unwrap_or_else(|| {
                raise(error!(Unsupported, "nothing is known of {} near this point", call.function.name()))
            }),
        };
        let same = match &recipe {
            Recipe::Same(same) => Some(same.clone()),
            Recipe::Exp(u) => self.in_real_exponentials(atom, u),
            Recipe::Log(u) => self.side_of_cut(u).map(|side| (-u).log() + Expr::imaginary_unit() * Expr::pi() * side),
            Recipe::Power { base, exponent, keeps_real } => self.side_of_cut(base).map(|side| {
                let turn = match exponent.as_rational() {
                    Some(q) if !keeps_real || !base.has_real_constants() => Radical::Principal.power(&(-1).into(), q),
                    _ => Expr::from(-1).power(exponent),
                };
                turn.pow(side) * (-base).power(exponent)
            }),
            Recipe::Wave { .. } => self.without_large_angle(atom),
            _ => None,
        };
        if let Some(same) = same {
            return self.prepare(&same);
        }
        self.recipes.insert(atom.clone(), recipe.into());
        atom.expr()
    }

    /// Absolute values and signs of anything real, and the floor of what grows.
    fn with_jumps_resolved(&mut self, atom: &Atom, call: &Call) -> Option<Expr> {
        let u = call.arguments.first().filter(|u| u.has_real_constants())?;
        match atom.call_of::<Rounding>().map(|(rounding, _)| *rounding) {
            _ if (atom.is::<Absolute>() || atom.is::<Rounding>()) && self.leaves_real_domain(u) => {
                raise(error!(Unsupported because NotReal, "the argument of {} is not real here", call.function.name()))
            }
            None if atom.is::<Absolute>() => {
                let size = self.steady_lead(u).map(|lead| lead.coefficient.absolute() / lead.coefficient);
                Some(size.map_or_else(Expr::zero, |sign| u * self.oscillations.fixed(sign.normal())))
            }
            Some(Rounding::Sign) => Some((self.sign(u) as i64).into()),
            Some(Rounding::Floor) if self.growth(u).is_gt() => Some(u - self.oscillations.fraction()),
            Some(Rounding::Ceil) if self.growth(u).is_gt() => Some(u + self.oscillations.fraction()),
            _ => None,
        }
    }

    /// For a function that comes to the negative axis: 1 from above or along it, and -1 from below.
    fn side_of_cut(&mut self, u: &Expr) -> Option<i64> {
        let lead = self.steady_lead(u)?.coefficient;
        let is_real = u.has_real_constants();
        if !is_real && lead.is_evidently_real() && lead.known_sign().is_none() {
            raise(lead.unknown_sign())
        }
        if lead.known_sign() != Some(Ordering::Less) {
            return None;
        }
        if is_real {
            return Some(1);
        }
        let parts = u.split_imaginary_unit().filter(|parts| parts.iter().all(Expr::has_real_constants));
        let Some([_, height]) = parts else {
            raise(error!(Unsupported, "cannot tell on which side of a branch cut this function lies near the point"))
        };
        Some(if self.sign(&height).is_lt() { -1 } else { 1 })
    }

    /// Whether a function inside it is outside its real domain, although no `I` shows that.
    fn leaves_real_domain(&mut self, u: &Expr) -> bool {
        let bounds = u
            .kernels(self.x)
            .iter()
            .filter_map(Atom::as_call)
            .flat_map(|call| call.function.real_domain(call))
            .collect_vec();
        bounds.iter().any(|bound| catch(|| self.sign(bound)).is_ok_and(Ordering::is_lt))
    }

    fn in_real_exponentials(&mut self, atom: &Atom, u: &Expr) -> Option<Expr> {
        if atom.is::<Power>() {
            return Some(self.prepare(u).exp());
        }
        if u.has_real_constants() || self.growth(u).is_le() {
            return None;
        }
        let parts = u.by_euler().split_imaginary_unit().filter(|parts| parts.iter().all(Expr::has_real_constants));
        let [re, im] =
            parts.unwrap_or_else(|| raise(error!(Unsupported, "cannot split a large complex exponent into its parts")));
        Some(re.exp() * (Conic::Circular.cosine(&im) + Expr::imaginary_unit() * Conic::Circular.sine(&im)))
    }

    fn without_large_angle(&mut self, atom: &Atom) -> Option<Expr> {
        let (wave, call) = atom.call_of::<Trigonometric>()?;
        let u = call.argument();
        if self.growth(u).is_le() {
            return None;
        }
        if wave.conic == Conic::Hyperbolic || !u.has_real_constants() {
            return Some(wave.in_exponentials(u));
        }
        let (angle, rest) = self.related_angle(u).unwrap_or_else(|| (self.oscillations.angle(u), Expr::zero()));
        let [cosine, sine] = wave.conic.add_angles(&wave.conic.point(&angle), &wave.conic.point(&rest));
        Some(wave.pick(sine, cosine))
    }

    /// A rational multiple of an angle that has a name, and the bounded rest of `u`.
    fn related_angle(&mut self, u: &Expr) -> Option<(Expr, Expr)> {
        self.oscillations.angles.clone().into_iter().find_map(|(known, name)| {
            let lead = self.lead(&(u / &known)).filter(|lead| lead.growth.is_eq())?;
            let multiple = Expr::from(lead.coefficient.as_rational()?.clone());
            let rest = u - known * &multiple;
            self.growth(&rest).is_le().then(|| (name * multiple, rest))
        })
    }
}
