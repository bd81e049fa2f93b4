//! The shape in which a value is shown: a tree with no arithmetic of its own.

mod operators;
mod text;

use super::budget::Checked;
use super::integer::{Int, Rational};
use crate::algebra::collecting::Collect;
use crate::algebra::collecting::Source;
use num_traits::{One, Signed, Zero};

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// An integer that is not negative: a sign is a form of its own.
    Integer(Int),
    Decimal(String),
    Symbol(String),
    /// A string of the language.
    Text(String),
    /// Prose inside a step.
    Words(String),
    Negative(Box<Form>),
    Sum(Vec<Form>),
    Product(Vec<Form>),
    Quotient(Box<Form>, Box<Form>),
    Power(Box<Form>, Box<Form>),
    Call(&'static str, Vec<Form>),
    List(Vec<Form>),
    Matrix(Vec<Vec<Form>>),
    /// `=`, `mod` or `..` between two forms.
    Infix(Box<Form>, &'static str, Box<Form>),
}

impl Form {
    pub fn symbol(name: impl Into<String>) -> Form {
        Form::Symbol(name.into())
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Form::Integer(n) if n.is_zero())
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Form::Integer(n) if n.is_one())
    }

    pub fn negated(self) -> Form {
        match self {
            Form::Negative(inner) => *inner,
            zero if zero.is_zero() => zero,
            other => Form::Negative(Box::new(other)),
        }
    }

    pub fn signed(self, negative: bool) -> Form {
        if negative { self.negated() } else { self }
    }

    /// Whether it has a minus before it, and what follows that.
    pub fn split_sign(self) -> (bool, Form) {
        match self {
            Form::Negative(inner) => (true, *inner),
            other => (false, other),
        }
    }

    pub fn sum(terms: impl IntoIterator<Item = Form>) -> Form {
        Form::sum_of(&mut terms.into_iter())
    }

    fn sum_of(terms: &mut dyn Source<Form>) -> Form {
        let mut flat = Vec::new();
        for term in terms.checked() {
            match term {
                Form::Sum(inner) => flat.extend(inner),
                zero if zero.is_zero() => {}
                other => flat.push(other),
            }
        }
        if flat.len() > 1 { Form::Sum(flat) } else { flat.pop().unwrap_or(Form::from(0)) }
    }

    pub fn product(factors: impl IntoIterator<Item = Form>) -> Form {
        Form::product_of(&mut factors.into_iter())
    }

    fn product_of(factors: &mut dyn Source<Form>) -> Form {
        let mut flat = Vec::new();
        let mut negative = false;
        for factor in factors {
            let (sign, factor) = factor.split_sign();
            negative ^= sign;
            match factor {
                Form::Product(inner) => flat.extend(inner),
                zero if zero.is_zero() => return zero,
                one if one.is_one() => {}
                other => flat.push(other),
            }
        }
        if flat.len() > 1 { Form::Product(flat) } else { flat.pop().unwrap_or(Form::from(1)) }.signed(negative)
    }

    pub fn times(self, other: Form) -> Form {
        Form::product([self, other])
    }

    /// The product as one writes it down before doing it: nothing is merged, and signs and fractions are bracketed.
    pub fn written_times(self, other: Form) -> Form {
        let bracketed = |form: Form| {
            if matches!(form, Form::Negative(_) | Form::Quotient(..)) { Form::Sum(vec![form]) } else { form }
        };
        Form::Product(vec![bracketed(self), bracketed(other)])
    }

    pub fn plus(self, other: Form) -> Form {
        Form::sum([self, other])
    }

    pub fn over(self, denominator: Form) -> Form {
        let ((upper_sign, upper), (lower_sign, lower)) = (self.split_sign(), denominator.split_sign());
        if lower.is_one() || upper.is_zero() { upper } else { Form::Quotient(Box::new(upper), Box::new(lower)) }
            .signed(upper_sign != lower_sign)
    }

    pub fn power(self, exponent: impl Into<Form>) -> Form {
        match exponent.into() {
            zero if zero.is_zero() => Form::from(1),
            one if one.is_one() => self,
            exponent => Form::Power(Box::new(self), Box::new(exponent)),
        }
    }

    pub fn infix(self, operator: &'static str, right: Form) -> Form {
        Form::Infix(Box::new(self), operator, Box::new(right))
    }

    /// In brackets that the order of operations does not need.
    pub fn bracketed(self) -> Form {
        Form::Call("", vec![self])
    }

    pub fn equals(self, right: Form) -> Form {
        self.infix("=", right)
    }

    pub fn list(items: impl IntoIterator<Item = impl Into<Form>>) -> Form {
        Form::List(items.into_iter().map(Into::into).collect_vec())
    }

    /// The forms just below it, in the order in which they are written.
    pub fn parts(&self) -> Vec<&Form> {
        match self {
            Form::Negative(a) => vec![a],
            Form::Quotient(a, b) | Form::Power(a, b) | Form::Infix(a, _, b) => vec![a, b],
            Form::Sum(items) | Form::Product(items) | Form::Call(_, items) | Form::List(items) => {
                items.iter().collect_vec()
            }
            Form::Matrix(rows) => rows.iter().flatten().collect_vec(),
            _ => Vec::new(),
        }
    }

    /// The same operation on other parts. Nothing is merged.
    pub fn with_parts(&self, change: &mut dyn FnMut(&Form) -> Form) -> Form {
        let mut each = |items: &[Form]| items.iter().map(&mut *change).collect_vec();
        match self {
            Form::Sum(terms) => Form::Sum(each(terms)),
            Form::Product(factors) => Form::Product(each(factors)),
            Form::Call(name, arguments) => Form::Call(name, each(arguments)),
            Form::List(items) => Form::List(each(items)),
            Form::Matrix(rows) => Form::Matrix(rows.iter().map(|row| each(row)).collect_vec()),
            Form::Negative(a) => Form::Negative(change(a).into()),
            Form::Quotient(a, b) => Form::Quotient(change(a).into(), change(b).into()),
            Form::Power(a, b) => Form::Power(change(a).into(), change(b).into()),
            Form::Infix(a, operator, b) => change(a).infix(operator, change(b)),
            leaf => leaf.clone(),
        }
    }

    /// With the outermost parts that `rule` knows replaced.
    pub fn replaced(&self, rule: &mut dyn FnMut(&Form) -> Option<Form>) -> Form {
        rule(self).unwrap_or_else(|| self.with_parts(&mut |part| part.replaced(rule)))
    }

    /// With the symbols that `rule` knows replaced.
    pub fn with_symbols(self, rule: &dyn Fn(&str) -> Option<Form>) -> Form {
        self.replaced(&mut |part| if let Form::Symbol(name) = part { rule(name) } else { None })
    }

    pub fn call(name: &'static str, argument: impl Into<Form>) -> Form {
        Form::Call(name, vec![argument.into()])
    }

    /// Its derivative, written with a prime.
    pub fn primed(self) -> Form {
        Form::call("'", self)
    }

    /// The number of names, numbers and operators in it.
    pub fn length(&self) -> usize {
        let total = |items: &[Form]| items.iter().map(Form::length).sum::<usize>();
        match self {
            // A long integer is as hard to read as several short ones.
            Form::Integer(n) => 1 + n.bits() as usize / 32,
            Form::Decimal(_) | Form::Symbol(_) | Form::Text(_) | Form::Words(_) => 1,
            Form::Negative(a) => 1 + a.length(),
            Form::Quotient(a, b) | Form::Power(a, b) | Form::Infix(a, _, b) => a.length() + 1 + b.length(),
            Form::Sum(terms) => {
                total(terms) + terms[1..].iter().filter(|term| !matches!(term, Form::Negative(_))).count()
            }
            Form::Product(factors) => total(factors) + factors.len() - 1,
            Form::Call(_, items) | Form::List(items) => 1 + total(items),
            Form::Matrix(rows) => rows.iter().map(|row| total(row)).sum(),
        }
    }

    /// The size in bits of the largest integer in it.
    pub fn height(&self) -> u64 {
        match self {
            Form::Integer(n) => n.bits(),
            Form::Decimal(_) | Form::Symbol(_) | Form::Text(_) | Form::Words(_) => 0,
            Form::Negative(a) | Form::Power(a, _) => a.height(),
            Form::Quotient(a, b) | Form::Infix(a, _, b) => a.height().max(b.height()),
            Form::Sum(items) | Form::Product(items) | Form::Call(_, items) | Form::List(items) => {
                items.iter().map(Form::height).max().unwrap_or(0)
            }
            Form::Matrix(rows) => rows.iter().flatten().map(Form::height).max().unwrap_or(0),
        }
    }
}

impl From<&Form> for Form {
    fn from(form: &Form) -> Form {
        form.clone()
    }
}

impl From<&Int> for Form {
    fn from(n: &Int) -> Form {
        Form::Integer(n.abs()).signed(n.is_negative())
    }
}

impl From<&Rational> for Form {
    fn from(q: &Rational) -> Form {
        Form::from(q.numer()).over(q.denom().into())
    }
}

impl From<&str> for Form {
    fn from(words: &str) -> Form {
        Form::Words(words.into())
    }
}

impl From<String> for Form {
    fn from(words: String) -> Form {
        Form::Words(words)
    }
}

macro_rules! from_machine_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Form {
            fn from(n: $type) -> Form {
                Form::from(&Int::from(n))
            }
        }
    )*};
}
from_machine_integers!(i32, i64, u32, u64, usize);
