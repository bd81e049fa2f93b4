//! A scalar compiled for evaluation in doubles. Where it is not real, it is NaN.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use crate::symbolic::scalar::function::Call;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

enum Variable {
    Argument(usize),
    Constant(f64),
    Applied(Call, Vec<Function>),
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
