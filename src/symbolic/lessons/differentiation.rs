//! Derivatives by the rules of a first course, on an expression as it is written.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Exponential, Power, Radical};
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// An expression, with the operation that was written last in it.
#[derive(Clone)]
pub struct Written {
    pub value: Expr,
    pub form: Form,
    pub operation: Operation,
}

#[derive(Clone)]
pub enum Operation {
    /// Nothing is known of how it was written.
    Unknown,
    Sum(Vec<Written>),
    Product(Box<[Written; 2]>),
    Quotient(Box<[Written; 2]>),
    Power(Box<[Written; 2]>),
    Call(&'static dyn Function, Box<Written>),
}

impl From<Expr> for Written {
    fn from(value: Expr) -> Written {
        Written { form: value.form(), value, operation: Operation::Unknown }
    }
}

fn pair(a: Expr, b: Expr) -> Box<[Written; 2]> {
    Box::new([a.into(), b.into()])
}

fn of_power(atom: &Atom, exponent: i64) -> Operation {
    let Some(call) = atom.as_call() else { return Operation::Power(pair(atom.expr(), exponent.into())) };
    match &call.arguments[..] {
        _ if atom.is::<Exponential>() => {
            Operation::Call(&Exponential, Box::new((Exponential::exponent(call) * exponent).into()))
        }
        [base] if atom.is::<Radical>() => {
            Operation::Power(pair(base.clone(), Expr::ratio(exponent, call.index.into())))
        }
        _ if exponent != 1 => Operation::Power(pair(atom.expr(), exponent.into())),
        [base, exponent] if atom.is::<Power>() => Operation::Power(pair(base.clone(), exponent.clone())),
        [u] => Operation::Call(call.function, Box::new(u.clone().into())),
        _ => Operation::Unknown,
    }
}

/// How a scalar would be written.
fn last_operation(f: &Expr, x: Symbol) -> Operation {
    let Some(factors) = f.factors() else {
        if f.denominator().depends_on(x) {
            return Operation::Quotient(pair(f.numerator(), f.denominator()));
        }
        return Operation::Sum(f.terms().into_iter().map(Written::from).collect_vec());
    };
    let &(atom, exponent) = factors.iter().rfind(|(atom, _)| atom.depends_on(x)).expect("it depends on x");
    let last = atom.expr().pow(exponent);
    let rest = f / &last;
    if rest.is_one() { of_power(atom, exponent) } else { Operation::Product(pair(rest, last)) }
}

impl Written {
    pub fn derivative(&self, x: Symbol, steps: Steps) -> Expr {
        title!(steps, "The derivative in {}, from the inside out; u and v are the parts of each expression", x);
        if !self.value.depends_on(x) || self.value == x.expr() {
            let slope = self.value.derivative(x);
            remark!(steps, "The expression is {}, whose derivative is {}.", &self.value, &slope);
            return slope;
        }
        self.derive(x, steps)
    }

    fn derive(&self, x: Symbol, steps: Steps) -> Expr {
        budget::check();
        if !self.value.depends_on(x) || self.value == x.expr() {
            return self.value.derivative(x);
        }
        let (rule, written, slope) = match &self.operation {
            Operation::Unknown => self.by(&last_operation(&self.value, x), x, steps),
            operation => self.by(operation, x, steps),
        };
        show!(steps, format!("({})'", self.form), written, &rule);
        slope
    }

    /// The rule, the derivative as the rule writes it, and its value.
    fn by(&self, operation: &Operation, x: Symbol, steps: Steps) -> (String, Form, Expr) {
        let slopes = |parts: &[Written; 2]| parts.each_ref().map(|part| part.derive(x, steps));
        match operation {
            Operation::Unknown => {
                let slope = self.value.derivative(x);
                ("term by term".into(), slope.form(), slope)
            }
            Operation::Sum(terms) => {
                let slopes: Vec<Expr> = terms.iter().map(|term| term.derive(x, steps)).collect_vec();
                ("sum: u' + v'".into(), Form::sum(slopes.iter().map(Expr::form)), Expr::sum(slopes))
            }
            Operation::Product(parts) => {
                let ([u, v], [du, dv]) = (&**parts, slopes(parts));
                let rule = if du.is_zero() || dv.is_zero() { "constant factor" } else { "product: u'*v + u*v'" };
                let written = du.form().times(v.form.clone()).plus(u.form.clone().times(dv.form()));
                (rule.into(), written, du * &v.value + &u.value * dv)
            }
            Operation::Quotient(parts) => {
                let ([u, v], [du, dv]) = (&**parts, slopes(parts));
                if dv.is_zero() {
                    return ("constant factor".into(), du.form().over(v.form.clone()), du / &v.value);
                }
                let top = du.form().times(v.form.clone()).plus(u.form.clone().times(dv.form()).negated());
                let slope = (du - &self.value * dv) / &v.value;
                ("quotient: (u'*v - u*v')/v^2".into(), top.over(v.form.clone().power(2)), slope)
            }
            Operation::Power(parts) => {
                let ([u, v], [du, dv]) = (&**parts, slopes(parts));
                if dv.is_zero() {
                    let written = Form::product([v.form.clone(), u.form.clone().power(&(&v.value - 1)), du.form()]);
                    return ("power: v*u^(v - 1)*u'".into(), written, &self.value / &u.value * &v.value * du);
                }
                let rate = dv * u.value.log() + &v.value * &du / &u.value;
                let rule = if du.is_zero() { "exponential: u^v*log(u)*v'" } else { "power: u^v*(v*log(u))'" };
                (rule.into(), self.form.clone().times(rate.form()), &self.value * rate)
            }
            Operation::Call(function, inner) => {
                let du = inner.derive(x, steps);
                let u = Symbol::new("u");
                let outer = function.value(&[u.expr()]).derivative(u);
                let at_inner = outer.subs(u, &inner.value);
                let rule = if du.is_one() {
                    "table".into()
                } else {
                    format!("chain: {}", outer.form().times(Form::symbol("u'")))
                };
                (rule, at_inner.form().times(du.form()), at_inner * du)
            }
        }
    }
}
