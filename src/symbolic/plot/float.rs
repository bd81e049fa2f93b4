//! A scalar compiled for evaluation in doubles. Where it is not real, it is NaN.

use crate::algebra::budget;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use crate::symbolic::scalar::{Atom, Conic, Expr, Kind};

enum Variable {
    Argument(usize),
    Constant(f64),
    Applied(fn(f64) -> f64, Function),
    Root(u32, Function),
}

pub struct Function {
    variables: Vec<Variable>,
    numerator: Sparse<f64>,
    denominator: Sparse<f64>,
}

impl Variable {
    fn new(atom: Atom, arguments: &[Atom]) -> Variable {
        let applied = |function: fn(f64) -> f64, u: &Expr| Variable::Applied(function, Function::new(u, arguments));
        match atom.kind() {
            _ if let Some(index) = arguments.iter().position(|&argument| argument == atom) => Variable::Argument(index),
            _ if atom.expr().is_constant() => Variable::Constant(super::number(&atom.expr()).unwrap_or(f64::NAN)),
            Kind::Radical { base, index } => Variable::Root(*index, Function::new(base, arguments)),
            Kind::Exp(u) => applied(f64::exp, u),
            Kind::Log(u) => applied(f64::ln, u),
            Kind::Atan(u) => applied(f64::atan, u),
            Kind::HalfTangent(Conic::Circular, u) => applied(|u| (u / 2.0).tan(), u),
            Kind::HalfTangent(Conic::Hyperbolic, u) => applied(|u| (u / 2.0).tanh(), u),
            _ => Variable::Constant(f64::NAN),
        }
    }

    fn at(&self, point: &[f64]) -> f64 {
        match self {
            Variable::Argument(index) => point.get(*index).copied().unwrap_or(f64::NAN),
            Variable::Constant(value) => *value,
            Variable::Applied(function, u) => function(u.at(point)),
            Variable::Root(2, base) => base.at(point).sqrt(),
            Variable::Root(index, base) => {
                let base = base.at(point);
                base.abs().powf(f64::from(*index).recip()).copysign(base)
            }
        }
    }
}

impl Function {
    pub fn new(f: &Expr, arguments: &[Atom]) -> Function {
        let fraction = f.fraction();
        let scale = &fraction.denominator.coefficients[0];
        let convert = |a: &Sparse<Int>| {
            a.with_coefficients(a.coefficients.iter().map(|c| Rational::new(c, scale).to_f64()).collect())
        };
        Function {
            variables: fraction.atoms.iter().map(|&atom| Variable::new(atom, arguments)).collect(),
            numerator: convert(&fraction.numerator),
            denominator: convert(&fraction.denominator),
        }
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        budget::check();
        let values: Vec<f64> = self.variables.iter().map(|variable| variable.at(point)).collect();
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
