//! A condition as a scalar that is 1 where it holds, and 0 elsewhere. In that form it can be an argument of a call,
//! and whatever replaces symbols reaches it.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, OrRaise, catch, raise};
use crate::algebra::form::Form;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::scalar::function::{Call, Function, Range};
use crate::symbolic::scalar::{Encloser, Expr, Signs, Symbol};

/// The first argument less the second has one of these signs.
pub struct Test(Signs, &'static str);

const fn test(negative: bool, zero: bool, positive: bool, name: &'static str) -> Test {
    Test(Signs { negative, zero, positive }, name)
}

static TESTS: [Test; 6] = [
    test(true, false, false, "<"),
    test(true, true, false, "<="),
    test(false, true, false, "=="),
    test(true, false, true, "!="),
    test(false, true, true, ">="),
    test(false, false, true, ">"),
];

#[derive(PartialEq)]
enum Connective {
    All,
    Any,
}

impl Condition {
    pub fn indicator(&self) -> Expr {
        let (connective, parts): (&'static Connective, _) = match self {
            _ if let Some(truth) = self.as_truth() => return i64::from(truth).into(),
            Condition::Compare(left, signs, right) => {
                let test = TESTS.iter().find(|test| test.0 == *signs).expect("a comparison allows one sign or two");
                return Call::new(test, [left.clone(), right.clone()]).expr();
            }
            Condition::All(parts) => (&Connective::All, parts),
            Condition::Any(parts) => (&Connective::Any, parts),
        };
        Call::new(connective, parts.iter().map(Condition::indicator).collect_vec()).expr()
    }

    /// Undoes `indicator`.
    pub fn of_indicator(indicator: &Expr) -> Condition {
        match indicator.as_atom() {
            Some(atom) if let Some((Test(signs, _), call)) = atom.call_of() => {
                Condition::Compare(call.arguments[0].clone(), *signs, call.arguments[1].clone())
            }
            Some(atom) if let Some((connective, call)) = atom.call_of::<Connective>() => {
                Condition::joined(call.arguments.iter().map(Condition::of_indicator), *connective == Connective::All)
            }
            _ if indicator.as_rational().is_some() => (!indicator.is_zero()).into(),
            // Another spelling of an indicator is still 1 or 0.
            _ => Condition::Compare(indicator.clone(), Signs::POSITIVE, Expr::zero()),
        }
    }
}

impl Function for Test {
    fn name(&self) -> &'static str {
        self.1
    }

    fn rank(&self) -> u8 {
        11
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Condition::Compare(arguments[0].clone(), self.0, arguments[1].clone()).decided().or_raise().indicator()
    }

    fn is_lazy(&self) -> bool {
        true
    }

    /// A comparison is false where a side has no value.
    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        match catch(|| call.arguments.iter().map(change).collect_vec()) {
            Ok(sides) => self.value(&sides),
            Err(error) if error.kind == Kind::Math => Expr::zero(),
            Err(error) => raise(error),
        }
    }

    fn derivative(&self, _: &Call, _: Symbol) -> Expr {
        Expr::zero()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let gap = at.scalar(&(call.argument() - &call.arguments[1]))?;
        let holds = !gap.im.excludes_zero() && self.0.has(gap.re.sign()?);
        (gap.is_real() || !holds).then(|| Complex::integer(u8::from(holds), at.precision))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        arguments[0].partial_cmp(&arguments[1]).is_some_and(|sign| self.0.has(sign)).into()
    }

    fn form(&self, call: &Call) -> Form {
        Condition::of_indicator(&call.clone().expr()).form_by(&Expr::form)
    }

    fn range(&self, _: &Call) -> Range {
        Range::NonNegative
    }
}

impl Function for Connective {
    fn name(&self) -> &'static str {
        if *self == Connective::All { "and" } else { "or" }
    }

    fn rank(&self) -> u8 {
        11
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Condition::joined(arguments.iter().map(Condition::of_indicator), *self == Connective::All).indicator()
    }

    fn derivative(&self, _: &Call, _: Symbol) -> Expr {
        Expr::zero()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let truths = call.arguments.iter().map(|part| at.scalar(part).map(|z| z.excludes_zero())).collect_vec();
        let decisive = *self == Connective::Any;
        let holds = if truths.contains(&Some(decisive)) {
            decisive
        } else if truths.contains(&None) {
            return None;
        } else {
            !decisive
        };
        Some(Complex::integer(u8::from(holds), at.precision))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        if *self == Connective::All { !arguments.contains(&0.0) } else { arguments.contains(&1.0) }.into()
    }

    fn form(&self, call: &Call) -> Form {
        Condition::of_indicator(&call.clone().expr()).form_by(&Expr::form)
    }

    fn range(&self, _: &Call) -> Range {
        Range::NonNegative
    }
}
