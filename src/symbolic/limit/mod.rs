//! Limits of functions of a real symbol. Each side of a point becomes a large variable.

mod coefficients;
mod gruntz;
mod oscillation;
mod preparation;
mod terms;
mod working;

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, OrRaise, Result, catch, raise};
use crate::algebra::steps::Steps;
use crate::symbolic::cases::has_cases;
use crate::symbolic::decide::attempt;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Expr, Symbol};
use gruntz::Engine;
use oscillation::Oscillations;
use std::cmp::Ordering;

/// The large variable is assumed to be above this, which settles many signs at a glance.
const FAR: i64 = 1_000_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left = -1,
    Right = 1,
}

/// A symbol on its way to a point.
#[derive(Clone, Copy)]
pub struct Way<'a> {
    pub x: Symbol,
    pub point: &'a Bound,
    /// It does not matter at infinity.
    pub side: Side,
}

fn large() -> Symbol {
    Symbol::new("#large")
}

fn value(engine: &mut Engine, f: &Expr) -> Bound {
    let Some(lead) = engine.lead(f) else { return Bound::Finite(Expr::zero()) };
    match lead.growth {
        Ordering::Less => Bound::Finite(Expr::zero()),
        Ordering::Equal => Bound::Finite(engine.oscillations.fixed(lead.coefficient).normal()),
        Ordering::Greater => {
            let c = lead.coefficient;
            if c.is_nonreal_constant().or_raise() {
                raise(error!(Math, "there is no limit: the function grows without bound, off the real axis"))
            }
            Bound::Infinite(engine.sign(f) as i64)
        }
    }
}

impl Way<'_> {
    /// Runs `work` on the function as one of the large variable.
    fn with<T>(self, f: &Expr, work: impl FnOnce(&Expr) -> T) -> Result<T> {
        let at = match self.point {
            Bound::Finite(point) => point + large().expr().inverse() * self.side as i64,
            Bound::Infinite(sign) => large().expr() * *sign,
        };
        let facts = Facts::between(Some(FAR.into()), None);
        let f = self.in_its_case(f)?;
        catch(|| large().assuming(facts, || work(&f.rewrite(&mut |atom| (*atom == self.x).then(|| at.clone())))))
    }

    /// The formula that a function by cases has near the point.
    pub fn in_its_case(self, f: &Expr) -> Result<Expr> {
        if has_cases(f, self.x) { catch(|| f.in_one_case(self.x, &|u| self.sign(u).or_raise())) } else { Ok(f.clone()) }
    }

    /// The sign that a real function has near the point.
    pub fn sign(self, f: &Expr) -> Result<Ordering> {
        self.with(f, |f| Engine::new(large(), Oscillations::default(), false).sign(f))
    }

    /// Unless one of its functions is seen to leave its real domain.
    pub fn is_real(self, f: &Expr) -> bool {
        let f = match self.in_its_case(f) {
            Ok(formula) => formula,
            Err(error) => return error.kind != Kind::Math,
        };
        let atoms = f.all_atoms();
        let calls = atoms.iter().filter(|atom| atom.depends_on(self.x)).filter_map(|atom| atom.as_call());
        let is_negative = |bound: Expr| attempt(|| self.sign(&bound).or_raise()) == Some(Ordering::Less);
        f.has_real_constants() && !calls.flat_map(|call| call.function.real_domain(call)).any(is_negative)
    }

    /// Two sequences along which an angle is constant, and on which the function has different limits.
    fn divergence(self, f: &Expr) -> Option<Error> {
        let along = |sixths: i64| {
            let mut engine = Engine::new(large(), Oscillations::held_at(Expr::pi() * sixths / 6), false);
            self.with(f, |f| value(&mut engine, f)).ok()
        };
        let limits: Vec<Bound> = [0, 1, 2, 6, 7].into_iter().filter_map(along).collect_vec();
        let other = limits.iter().find(|other| other.equals(&limits[0]).is_ok_and(|is_same| !is_same))?;
        let [first, other] = [&limits[0], other].map(|limit| limit.form().brief());
        Some(error!(
            Math,
            "there is no limit: the function oscillates, and tends to {first} along some points and to {other} along \
             others"
        ))
    }

    pub fn limit(self, f: &Expr) -> Result<Bound> {
        let mut engine = Engine::new(large(), Oscillations::default(), false);
        self.with(f, |f| value(&mut engine, f)).map_err(|error| {
            // The integers may miss the points that would prove it.
            let is_sequence = self.x.facts().is_some_and(|facts| facts.is_integer);
            let is_in_doubt = error.kind == Kind::Unsupported && engine.oscillations.are_present() && !is_sequence;
            is_in_doubt.then(|| self.divergence(f)).flatten().unwrap_or(error)
        })
    }

    fn watched_limit(self, f: &Expr, steps: Steps) -> Result<Bound> {
        let limit = self.limit(f)?;
        if steps.records() {
            working::show(self, f, &limit, steps);
        }
        Ok(limit)
    }
}

/// With no side named, those on which the function is real must agree.
pub fn limit(f: &Expr, x: Symbol, point: &Bound, side: Option<Side>, steps: Steps) -> Result<Bound> {
    let way = |side: Side| Way { x, point, side };
    if let Some(factor) = coefficients::vanishing_integer(f, x, point) {
        return Err(factor.unknown_sign());
    }
    let Bound::Finite(at) = point else { return way(Side::Right).watched_limit(f, steps) };
    ensure!(!at.depends_on(x), Type, "the point must not hold {x:?}");
    if f.is_rational_in(x) && !f.denominator().subs(x, at).vanishes()? {
        if let Some(u) = coefficients::sign_that_cancels(&f.denominator().subs(x, at)) {
            return Err(u.unknown_sign());
        }
        remark!(steps, "In lowest terms the function is {}, which is continuous at {}: the limit is its value.", f, at);
        return Ok(Bound::Finite(f.subs(x, at)));
    }
    let real: Vec<Side> = [Side::Left, Side::Right]
        .into_iter()
        .filter(|&direction| side.is_none() && way(direction).is_real(f))
        .collect_vec();
    if let (None, [only]) = (side, &real[..]) {
        remark!(steps, "The function is real only on the {}.", if *only == Side::Left { "left" } else { "right" });
        return way(*only).watched_limit(f, steps);
    }
    let first = way(side.unwrap_or(Side::Right)).watched_limit(f, steps)?;
    if side.is_some() {
        return Ok(first);
    }
    let differs = |left: &Result<Bound>| !left.as_ref().is_ok_and(|left| left.equals(&first).unwrap_or(false));
    let left = steps.tentatively(|steps| way(Side::Left).watched_limit(f, steps), differs)?;
    if !left.equals(&first)? {
        let [left, right] = [left, first].map(|limit| limit.form().brief());
        let error = error!(Math, "there is no limit: it is {left} from the left and {right} from the right");
        return Err(error.hint("the option side = left, or right, picks one"));
    }
    remark!(steps, "From the left it is the same.");
    Ok(first)
}
