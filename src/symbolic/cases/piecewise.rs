//! `piecewise(c1, v1, c2, v2, ...)`: the first value whose condition holds, and no value where none does.

use super::Test;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, OrRaise, Result, catch, raise};
use crate::algebra::form::Form;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::functions::{Dirac, Heaviside};
use crate::symbolic::scalar::function::{Call, Function, Range};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Signs, Symbol};
use std::cmp::Ordering;

/// The first case that holds gives the value.
pub type Cases<T> = Vec<(Condition, T)>;

/// The arguments are the indicator of each condition, and after it its value. Only the last condition may be true.
pub struct Piecewise;

fn no_case() -> Error {
    error!(Math, "no case holds here, so there is no value")
}

/// Whether it holds a `piecewise`, a step or an impulse that depends on `x`.
pub fn has_cases(f: &Expr, x: Symbol) -> bool {
    f.kernels(x).iter().any(|atom| atom.is::<Piecewise>() || atom.is::<Heaviside>() || atom.is::<Dirac>())
}

/// Without the cases that cannot be reached, and with neighbours that agree as one. An error if none is left.
pub fn pruned<T>(cases: Cases<T>, agree: &dyn Fn(&T, &T) -> bool) -> Result<Cases<T>> {
    let mut kept = Cases::<T>::new();
    for (condition, value) in cases {
        let mut condition = condition.decided()?;
        if kept.iter().any(|(earlier, _)| earlier.negated() == condition) {
            condition = true.into();
        }
        if condition.as_truth() == Some(false) || kept.iter().any(|(earlier, _)| *earlier == condition) {
            continue;
        }
        if let Some((earlier, _)) = kept.pop_if(|(_, earlier)| agree(earlier, &value)) {
            condition = Condition::joined([earlier, condition], false);
        }
        let is_last = condition.as_truth() == Some(true);
        kept.push((condition, value));
        if is_last {
            break;
        }
    }
    if kept.is_empty() { Err(no_case()) } else { Ok(kept) }
}

impl Piecewise {
    pub fn of(mut cases: Cases<Expr>) -> Result<Expr> {
        if let Some((condition, last)) = cases.last()
            && condition.as_truth() == Some(true)
            && let Some(inner) = last.as_cases()
        {
            cases.splice(cases.len() - 1.., inner);
        }
        let mut cases = pruned(cases, &Expr::eq)?;
        if cases[0].0.as_truth() == Some(true) {
            return Ok(cases.remove(0).1);
        }
        let arguments = cases.into_iter().flat_map(|(condition, value)| [condition.indicator(), value]);
        Ok(Call::new(&Piecewise, arguments.collect_vec()).expr())
    }

    fn cases(arguments: &[Expr]) -> Cases<Expr> {
        arguments.chunks(2).map(|pair| (Condition::of_indicator(&pair[0]), pair[1].clone())).collect_vec()
    }

    /// The value that a call takes where `sign` gives the sign of each difference. `None` if that gives none.
    pub fn chosen(call: &Call, sign: &dyn Fn(&Expr) -> Option<Ordering>) -> Option<Expr> {
        fn holds(condition: &Condition, sign: &dyn Fn(&Expr) -> Option<Ordering>) -> Option<bool> {
            let (parts, decisive) = match condition {
                Condition::Compare(left, signs, right) => return Some(signs.has(sign(&(left - right))?)),
                Condition::All(parts) => (parts, false),
                Condition::Any(parts) => (parts, true),
            };
            for part in parts {
                if holds(part, sign)? == decisive {
                    return Some(decisive);
                }
            }
            Some(!decisive)
        }
        for (condition, value) in Piecewise::cases(&call.arguments) {
            if holds(&condition, sign)? {
                return Some(value);
            }
        }
        raise(no_case())
    }

    fn values(call: &Call) -> impl Iterator<Item = &Expr> {
        call.arguments.iter().skip(1).step_by(2)
    }
}

impl Expr {
    /// Its cases, if it is one call of `piecewise`.
    pub fn as_cases(&self) -> Option<Cases<Expr>> {
        Some(Piecewise::cases(&self.as_atom()?.call_of::<Piecewise>()?.1.arguments))
    }

    /// What it is where `sign` gives the sign of each difference that its cases, steps and impulses in `x` turn on.
    pub fn in_one_case(&self, x: Symbol, sign: &dyn Fn(&Expr) -> Ordering) -> Expr {
        let settled_sign = |u: &Expr| sign(&u.in_one_case(x, sign));
        self.rewrite(&mut |atom| {
            let call = atom.as_call().filter(|_| atom.depends_on(x))?;
            if atom.is::<Piecewise>() {
                Some(Piecewise::chosen(call, &|u| Some(settled_sign(u)))?.in_one_case(x, sign))
            } else if atom.is::<Heaviside>() {
                Some(i64::from(settled_sign(call.argument()).is_ge()).into())
            } else {
                atom.is::<Dirac>().then(|| call.at(&(settled_sign(call.argument()) as i64).into()))
            }
        })
    }
}

impl Atom {
    /// For a comparison, a step or an impulse: the scalar on whose sign it turns.
    pub fn switch(&self) -> Option<Expr> {
        match self.arguments() {
            [left, right] if self.is::<Test>() => Some(left - right),
            [u] if self.is::<Heaviside>() || self.is::<Dirac>() => Some(u.clone()),
            _ => None,
        }
    }
}

impl Function for Piecewise {
    fn name(&self) -> &'static str {
        "piecewise"
    }

    fn rank(&self) -> u8 {
        11
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Piecewise::of(Piecewise::cases(arguments)).or_raise()
    }

    fn is_lazy(&self) -> bool {
        true
    }

    /// Only the values that may be taken are changed. Where one has no value, no later case may stand in for it.
    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        let mut cases = Vec::new();
        let mut gaps = Vec::new();
        for pair in call.arguments.chunks(2) {
            let condition = Condition::of_indicator(&change(&pair[0]));
            let truth = condition.as_truth();
            if truth == Some(false) {
                continue;
            }
            match catch(|| change(&pair[1])) {
                Ok(value) => cases.push((Condition::joined(gaps.iter().cloned().chain([condition]), true), value)),
                Err(error) if error.kind != Kind::Math || truth == Some(true) && cases.is_empty() => raise(error),
                Err(_) => gaps.push(condition.negated()),
            }
            if truth == Some(true) {
                break;
            }
        }
        if cases == Piecewise::cases(&call.arguments) { call.clone().expr() } else { Piecewise::of(cases).or_raise() }
    }

    /// It has no value at a joint. `line::pieces::derivative` looks at those too.
    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let cases = Piecewise::cases(&call.arguments);
        let not_zero = Signs::from(Ordering::Equal).complement();
        let mut off_joints = Vec::new();
        for [left, right] in cases.iter().flat_map(|(condition, _)| condition.sides()) {
            let apart = Condition::Compare(left.clone(), not_zero, right.clone());
            if (left - right).depends_on(x) && !off_joints.contains(&apart) {
                off_joints.push(apart);
            }
        }
        let slopes = cases.into_iter().map(|(condition, value)| (condition, value.derivative(x))).collect_vec();
        Piecewise::of(vec![(Condition::joined(off_joints, true), Piecewise::of(slopes).or_raise())]).or_raise()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        for pair in call.arguments.chunks(2) {
            if at.scalar(&pair[0])?.excludes_zero() {
                return at.scalar(&pair[1]);
            }
        }
        None
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        arguments.chunks(2).find(|pair| pair[0] == 1.0).map_or(f64::NAN, |pair| pair[1])
    }

    fn form(&self, call: &Call) -> Form {
        let arguments = call.arguments.iter().enumerate().filter(|(i, part)| i % 2 == 1 || !part.is_one());
        Form::Call("piecewise", arguments.map(|(_, part)| part.compact_form()).collect_vec())
    }

    fn range(&self, call: &Call) -> Range {
        Piecewise::values(call).map(Expr::range).min().expect("it has a case")
    }

    fn interval(&self, call: &Call) -> Interval {
        let hull = |a: Interval, b: Interval| Interval { low: a.low.min(b.low), high: a.high.max(b.high) };
        Piecewise::values(call).map(Expr::interval).reduce(hull).expect("it has a case")
    }

    fn is_integer(&self, call: &Call) -> bool {
        Piecewise::values(call).all(Expr::is_evidently_integer)
    }
}
