//! The derivative of a term by the rules of a first course, which keeps its brackets.

use super::Term;
use crate::algebra::form::Form;
use crate::symbolic::scalar::Symbol;

/// The derivative of a function of one argument at `u`, as a table gives it.
pub fn outer_derivative(function: &'static str, u: &Term) -> Term {
    let of = |name: &'static str| Form::call(name, u);
    let one = || Form::from(1);
    let square = || u.clone().power(2);
    match function {
        "sqrt" => one() / (Form::from(2) * of("sqrt")),
        "tan" => of("sec").power(2),
        "cot" => -of("csc").power(2),
        "sec" => of("sec") * of("tan"),
        "csc" => -(of("csc") * of("cot")),
        "tanh" => of("sech").power(2),
        "coth" => -of("csch").power(2),
        "sech" => -(of("sech") * of("tanh")),
        "csch" => -(of("csch") * of("coth")),
        "asin" => one() / Form::call("sqrt", one() - square()),
        "acos" => -(one() / Form::call("sqrt", one() - square())),
        "atan" => one() / (one() + square()),
        "asinh" => one() / Form::call("sqrt", square() + 1),
        "atanh" => one() / (one() - square()),
        _ => {
            let v = Symbol::new("#argument");
            Form::call(function, v).value().derivative(v).form().with(v, u)
        }
    }
}

impl Term {
    /// The rule for its last operation, from the derivatives that `slope` gives of its parts. Nothing is tidied.
    pub fn derivative_from(&self, x: Symbol, slope: &mut dyn FnMut(&Term) -> Term) -> Term {
        match self {
            _ if !self.holds(x) => 0.into(),
            Form::Symbol(_) => 1.into(),
            Form::Negative(u) => -slope(u),
            Form::Sum(terms) => Form::sum(terms.iter().map(slope)),
            Form::Product(factors) => Form::sum((0..factors.len()).map(|i| {
                let changed = slope(&factors[i]);
                Form::product(factors[..i].iter().cloned().chain([changed]).chain(factors[i + 1..].iter().cloned()))
            })),
            Form::Quotient(u, v) if !v.holds(x) => slope(u) / &**v,
            Form::Quotient(u, v) => (slope(u) * &**v - &**u * slope(v)) / (**v).clone().power(2),
            Form::Power(u, n) if !n.holds(x) => &**n * (**u).clone().power((n.value() - 1).compact_form()) * slope(u),
            Form::Power(a, u) if !a.holds(x) => self * Form::call("log", &**a) * slope(u),
            Form::Power(u, v) => self * slope(&(&**v * Form::call("log", &**u))),
            _ if let Some(u) = self.argument_of("log").and_then(|bars| bars.argument_of("abs")) => slope(u) / u,
            _ if let Some((function, u)) = self.as_call() => outer_derivative(function, u) * slope(u),
            _ => self.value().derivative(x).form(),
        }
    }

    pub fn derivative(&self, x: Symbol) -> Term {
        self.derivative_from(x, &mut |part| part.derivative(x)).tidied()
    }
}
