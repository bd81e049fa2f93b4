//! A scalar compiled for evaluation in doubles. Where it is not real, it is NaN.

use super::held_integral::HeldIntegral;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Call;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

enum Variable {
    Argument(usize),
    Constant(f64),
    Applied(Call, Vec<Function>),
    /// An integrand, whose variable comes after the others, and the two bounds.
    Integral(Box<[Function; 3]>),
}

pub struct Function {
    variables: Vec<Variable>,
    numerator: Sparse<f64>,
    denominator: Sparse<f64>,
}

impl Variable {
    fn new(atom: &Atom, arguments: &[Symbol]) -> Variable {
        match (arguments.iter().position(|argument| atom == argument), atom.as_call()) {
            (Some(index), _) => Variable::Argument(index),
            _ if let Some((kind, call)) = atom.call_of::<HeldIntegral>().filter(|_| !atom.is_constant()) => {
                let (f, t, [a, b]) = kind.parts(&call.arguments);
                let [a, b] = [a, b].map(|end| Function::of_bound(&end, arguments));
                Variable::Integral(Box::new([
                    Function::new(
                        &f.with(t, &Symbol::new("#inner").expr()),
                        &[arguments, &[Symbol::new("#inner")]].concat(),
                    ),
                    a,
                    b,
                ]))
            }
            (_, Some(call)) if !atom.is_constant() => Variable::Applied(
                call.clone(),
                call.arguments.iter().map(|u| Function::new(u, arguments)).collect_vec(),
            ),
            _ => Variable::Constant(number(&atom.expr()).unwrap_or(f64::NAN)),
        }
    }

    fn at(&self, point: &[f64]) -> f64 {
        match self {
            Variable::Argument(index) => point.get(*index).copied().unwrap_or(f64::NAN),
            Variable::Constant(value) => *value,
            Variable::Integral(parts) => {
                let [f, a, b] = &**parts;
                integral(&|t| f.at(&[point, &[t]].concat()), [a.at(point), b.at(point)])
            }
            Variable::Applied(call, inner) => {
                call.function.float(call, &inner.iter().map(|u| u.at(point)).collect_vec())
            }
        }
    }
}

impl Function {
    pub fn new(f: &Expr, arguments: &[Symbol]) -> Function {
        let fraction = f.fraction();
        let scale = &fraction.denominator.coefficients[0];
        let convert = |a: &Sparse<Int>| {
            a.with_coefficients(a.coefficients.iter().map(|c| Rational::new(c, scale).to_f64()).collect_vec())
        };
        Function {
            variables: fraction.atoms.iter().map(|atom| Variable::new(atom, arguments)).collect_vec(),
            numerator: convert(&fraction.numerator),
            denominator: convert(&fraction.denominator),
        }
    }

    pub fn of_bound(end: &Bound, arguments: &[Symbol]) -> Function {
        let mut function = Function::new(&end.finite().unwrap_or_else(Expr::one), arguments);
        if let Bound::Infinite(sign) = end {
            function.numerator.coefficients[0] = *sign as f64 * f64::INFINITY;
        }
        function
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        budget::check();
        let values: Vec<f64> = self.variables.iter().map(|variable| variable.at(point)).collect_vec();
        let total = |a: &Sparse<f64>| {
            a.terms()
                .map(|(monomial, c)| {
                    c * monomial.iter().zip(&values).map(|(&e, value)| value.powi(e as i32)).product::<f64>()
                })
                .sum::<f64>()
        };
        total(&self.numerator) / total(&self.denominator)
    }
}

/// The value of a real constant.
pub fn number(value: &Expr) -> Option<f64> {
    value.is_real().ok()?.then(|| value.enclose(96, &[]))?.map(|z| z.re.to_f64()).filter(|x| x.is_finite())
}

/// An estimate by the double-exponential rule (Takahasi and Mori, 1974), with no bound on its error.
pub fn integral(f: &dyn Fn(f64) -> f64, [a, b]: [f64; 2]) -> f64 {
    const STEP: f64 = 1.0 / 24.0;
    let term = |k: i32| {
        let s = (f64::from(k) + 0.5) * STEP;
        let (u, speed) = (s.sinh(), s.cosh());
        let (x, weight) = match (a.is_finite(), b.is_finite()) {
            (true, true) => ((a + b) / 2.0 + (b - a) / 2.0 * u.tanh(), (b - a) / 2.0 / u.cosh().powi(2)),
            (true, false) => (a + u.exp() * b.signum(), u.exp() * b.signum()),
            (false, true) => (b + u.exp() * a.signum(), -u.exp() * a.signum()),
            (false, false) => (u.sinh(), u.cosh() * b.signum()),
        };
        let value = f(x) * weight * speed * STEP;
        // Far out a double may overflow, where the true term is negligible.
        if value.is_finite() || s.abs() < 2.0 { value } else { 0.0 }
    };
    (-80..80).map(term).sum()
}
