//! What is left of a special function near a singular point, once its poles, logarithms and exponentials are taken out.
//!
//! Tails exist only while a series or a limit is found, and are known only by their series at 0.

use super::{Stieltjes, Zeta};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::integer::factorial;
use crate::algebra::numbers::bernoulli::bernoulli;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

/// The arguments are the variable, the order of the derivative, and a parameter of the coefficients.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    /// `log(GAMMA(1/v))` without its leading terms.
    Stirling,
    /// `Ei(v) - log(v) - euler_gamma`
    Exponential,
    /// `Si(v)`, or `Shi(v)` if the parameter is 1 and not -1.
    Sine,
    /// Likewise `Ci(v)` or `Chi(v)`, without the logarithm and the constant.
    Cosine,
    /// The sum of `(2*k + parameter)!*v^k`.
    EveryOtherFactorial,
    Factorials,
    /// The sum of `1*3*...*(2*k - 1)*v^k`.
    OddProducts,
    Polylog,
    /// `polylog(parameter, exp(v))` without the term that holds `log(-v)`.
    PolylogNearOne,
    /// `ZETA(1 + v) - 1/v`
    Zeta,
    Lambert,
    /// The function `lambert_w((v^2/2 - 1)/e)` of `v`.
    LambertNearBranchPoint,
    /// Only known to lie between 0 and 2.
    Bounded,
}

const ALL: &[Tail] = &[
    Tail::Stirling,
    Tail::Exponential,
    Tail::Sine,
    Tail::Cosine,
    Tail::EveryOtherFactorial,
    Tail::Factorials,
    Tail::OddProducts,
    Tail::Polylog,
    Tail::PolylogNearOne,
    Tail::Zeta,
    Tail::Lambert,
    Tail::LambertNearBranchPoint,
    Tail::Bounded,
];

/// The recurrence (4.23) of Corless and others.
fn near_branch_point(k: usize) -> Expr {
    let mut terms = vec![Expr::from(-1), Expr::one()];
    let mut sums = vec![Expr::from(2), Expr::from(-1)];
    for n in 2..=k {
        sums.push(Expr::sum((2..n).map(|j| &terms[j] * &terms[n + 1 - j])));
        let size = n as i64;
        terms.push(
            (&terms[n - 2] / 2 + &sums[n - 2] / 4) * (size - 1) / (size + 1)
                - &sums[n] / 2
                - &terms[n - 1] / (size + 1),
        );
    }
    terms.swap_remove(k)
}

impl Tail {
    pub fn of(self, v: &Expr, parameter: i64) -> Expr {
        self.value(&[v.clone(), Expr::zero(), parameter.into()])
    }

    fn coefficient(self, k: i64, parameter: i64) -> Expr {
        let factorial = |n: i64| Expr::from(factorial(n as u64));
        match self {
            Tail::Stirling if k % 2 == 1 => Expr::from(bernoulli(k as u64 + 1)) / (k * (k + 1)),
            Tail::Exponential if k > 0 => factorial(k).inverse() / k,
            Tail::Sine | Tail::Cosine if k > 0 && (k % 2 == 1) == (self == Tail::Sine) => {
                Expr::from(parameter).pow(k / 2) / factorial(k) / k
            }
            Tail::EveryOtherFactorial => factorial(2 * k + parameter),
            Tail::Factorials => factorial(k),
            Tail::OddProducts => Expr::product((0..k).map(|j| (2 * j + 1).into())),
            Tail::Polylog if k > 0 => Expr::from(k).pow(-parameter),
            Tail::PolylogNearOne if k != parameter - 1 => Zeta::of(&(parameter - k).into()) / factorial(k),
            Tail::Zeta => Stieltjes.value(&[k.into()]) * Expr::from(-1).pow(k) / factorial(k),
            Tail::Lambert if k > 0 => Expr::from(-k).pow(k - 1) / factorial(k),
            Tail::LambertNearBranchPoint => near_branch_point(k as usize),
            _ => Expr::zero(),
        }
    }

    fn term(self, arguments: &[Expr], k: usize) -> Expr {
        let [order, parameter] = [1, 2].map(|i| arguments[i].as_i64().expect("it was made with integers"));
        let k = k as i64;
        self.coefficient(k + order, parameter) * Expr::product((1..=order).map(|j| (k + j).into()))
    }
}

impl Function for Tail {
    fn name(&self) -> &'static str {
        const NAMES: [&str; ALL.len()] = [
            "rest_of_stirling",
            "rest_of_Ei",
            "series_of_Si",
            "rest_of_Ci",
            "far_Si",
            "far_Ei",
            "far_erf",
            "series_of_polylog",
            "rest_of_polylog",
            "rest_of_ZETA",
            "series_of_lambert_w",
            "branch_of_lambert_w",
            "bounded",
        ];
        NAMES[*self as usize]
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        if arguments[0].is_zero() { self.term(arguments, 0) } else { Call::new(&ALL[*self as usize], arguments).expr() }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let [v, order, parameter] = &call.arguments[..] else { unreachable!("a tail has three arguments") };
        self.value(&[v.clone(), order + 1, parameter.clone()]) * v.derivative(x)
    }

    fn enclose(&self, _: &Call, _: &Encloser) -> Option<Complex> {
        None
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let (tail, arguments) = (*self, call.arguments.clone());
        (tail != Tail::Bounded).then(|| Recipe::Terms(Box::new(move |k| tail.term(&arguments, k))))
    }

    fn range(&self, call: &Call) -> Range {
        call.argument().range().min(Range::Real)
    }

    fn interval(&self, call: &Call) -> Interval {
        if *self == Tail::Bounded && call.arguments[1].is_zero() {
            Interval { low: 0.0, high: 2.0 }
        } else {
            Interval::ALL
        }
    }
}
