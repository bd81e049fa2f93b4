//! From the terms that the algorithm finds to the short ones that a person would write.

use super::field::{DifferentialField, Monomial};
use super::piece::Piece;
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::algebra::form::Form;
use crate::symbolic::decide::has_tangent;
use crate::symbolic::fractions::positive_in;
use crate::symbolic::functions::{Arctangent, Conic, Generator, Logarithm, Part, Trigonometric};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::{has_waves, product_form, short_form};

/// Logarithms with simple arguments, each once.
struct Logarithms<'a> {
    tower: &'a DifferentialField,
    found: Vec<(Expr, Expr)>,
    plain: Vec<Expr>,
}

impl Logarithms<'_> {
    fn push(&mut self, weight: Expr, argument: Expr) {
        match self.found.iter_mut().find(|(other, _)| *other == argument) {
            Some((_, total)) => *total = &*total + weight,
            None => self.found.push((argument, weight)),
        }
    }

    /// Splits the argument into factors, drops the constant ones, and clears tangents of their cosines.
    fn add(&mut self, weight: &Expr, argument: &Expr) {
        let tower = self.tower;
        let whole = if argument.has_algebraic_atoms() {
            vec![(argument.numerator(), 1), (argument.denominator(), -1)]
        } else {
            Product::formal(argument, Task::FASTEST).factors
        };
        for (factor, exponent) in whole.into_iter().filter(|(factor, _)| !tower.is_constant(factor)) {
            let weight = weight * exponent;
            let mut value = factor.clone();
            for level in tower.levels.iter().filter(|level| factor.depends_on(level.t)) {
                match &level.monomial {
                    Monomial::Exponential { u, .. } if factor == level.t.expr() => {
                        self.plain.push(&weight * u);
                        value = Expr::one();
                    }
                    Monomial::Tangent { u, .. } => {
                        let angle = tower.realise(u);
                        let n = degree(&factor, level.t) as i64;
                        let cosine = Conic::Circular.cosine(&angle);
                        // An even power of the cosine is a function of the same tangent, which keeps the argument
                        // short.
                        value = if n % 2 == 0 {
                            value / (level.t.expr().square() + 1).pow(n / 2)
                        } else {
                            value.replace_atom(level.t, &(Conic::Circular.sine(&angle) / &cosine)) * cosine.pow(n)
                        };
                        self.push(-&weight * n, cosine);
                    }
                    _ => {}
                }
            }
            let x = tower.levels[0].t;
            let value = tower.realise(&value).normal();
            if !value.depends_on(x) {
                continue;
            }
            // A trigonometric argument gets the sign that makes the logarithm real near 0.
            let is_negative = |value: &Expr| {
                catch(|| value.subs(x, &Expr::zero()))
                    .is_ok_and(|at_zero| at_zero.as_rational().is_some_and(|q| q.is_negative()))
            };
            let value = if has_waves(&value) { value.primitive() } else { positive_in(value.primitive(), x) };
            self.push(weight, if has_waves(&value) && is_negative(&value) { -value } else { value });
        }
    }
}

/// In generators. A hyperbolic integrand gets hyperbolic functions back, where no logarithm holds them.
fn with_hyperbolic_tangents(tower: &DifferentialField, f: &Expr) -> Expr {
    let mut f = f.clone();
    for level in &tower.levels {
        if let Monomial::Exponential { u, is_hyperbolic: true } = &level.monomial {
            let half = Trigonometric::new(Conic::Hyperbolic, Part::Tangent).as_it_stands(&(tower.realise(u) / 2));
            let t = Generator::transcendental(&half).expr();
            f = f.replace_atom(level.t, &((&t + 1) / (-t + 1)));
        }
    }
    tower.in_generators(&f)
}

/// Each term as a value, and its form.
pub fn realise(tower: &DifferentialField, terms: Vec<Piece>) -> Vec<(Expr, Form)> {
    let mut logarithms = Logarithms { tower, found: Vec::new(), plain: Vec::new() };
    let mut others = Vec::new();
    let x = tower.levels[0].t;
    let applied = |weight: &Expr, function: Expr, name: &'static str, argument: Form| {
        (weight * function, product_form(weight, Form::Call(name, vec![argument]), 1.into()))
    };
    for term in terms {
        match term {
            Piece::Plain(f) => logarithms.plain.push(f),
            Piece::Log { weight, argument } if !weight.is_zero() => logarithms.add(&weight, &argument),
            Piece::Atan { weight, argument, divisor }
                if !tower.is_constant(&argument) || !tower.is_constant(&divisor) =>
            {
                let (top, bottom) = (tower.realise(&argument), tower.realise(&divisor));
                let sign = if (&top / &bottom).numerator().leading_coefficient(x).leads_negative() { -1 } else { 1 };
                let argument = &top / &bottom * sign;
                let apart = Expr::from(bottom.signed_content());
                let forms = [
                    short_argument(&argument, x),
                    short_argument(&(top * sign / &apart), x).over((bottom / apart).form()),
                ];
                let form = forms.into_iter().min_by_key(|form| form.to_string().len()).expect("there are two");
                others.push(applied(&tower.realise(&(weight * sign)), argument.atan(), "atan", form));
            }
            Piece::RootSum { polynomial, symbol, weight, argument } => {
                let sum = Expr::root_sum(
                    &tower.realise(&polynomial),
                    symbol,
                    &(tower.realise(&weight) * tower.realise(&argument).log()),
                );
                others.push((sum.clone(), sum.form()));
            }
            _ => {}
        }
    }
    let Logarithms { found, plain, .. } = logarithms;
    let values = merged(plain.iter().map(|f| with_hyperbolic_tangents(tower, f)).filter(|f| f.depends_on(x)));
    let values = values.iter().map(Expr::restored).filter(|f| f.depends_on(x));
    let logarithms = found
        .iter()
        .filter(|(_, weight)| !weight.is_zero())
        .map(|(argument, weight)| applied(&tower.realise(weight), argument.log(), "log", short_argument(argument, x)));
    values
        .map(|f| {
            let form = short_form(&f);
            (f, form)
        })
        .chain(logarithms)
        .chain(others)
        .collect_vec()
}

fn short_argument(argument: &Expr, x: Symbol) -> Form {
    let (top, bottom) = (argument.numerator(), argument.denominator());
    if top.has_only_symbols() && !bottom.depends_on(x) && (bottom.is_one() || top.size() > 1) {
        top.collected_form(x).over(bottom.form())
    } else if bottom.is_one() {
        top.form()
    } else {
        short_form(argument)
    }
}

/// Adds up terms that differ by a rational factor, and all that hold tangents, whose halves mean nothing to a reader.
fn merged(terms: impl Iterator<Item = Expr>) -> Vec<Expr> {
    let logarithmic = |f: &Expr| {
        let is_logarithmic =
            |value: &Expr| value.atoms().iter().any(|atom| atom.is::<Logarithm>() || atom.is::<Arctangent>());
        let atoms = f.atoms().iter().filter(|atom| atom.argument_of::<Generator>().is_some_and(is_logarithmic));
        atoms.map(|atom| (atom.clone(), f.degree(atom))).collect_vec()
    };
    let mut groups: Vec<(Expr, Expr)> = Vec::new();
    for term in terms {
        let model = term.primitive();
        match groups.iter_mut().find(|(other, _)| {
            if has_tangent(&model) {
                has_tangent(other) && logarithmic(other) == logarithmic(&model)
            } else {
                *other == model
            }
        }) {
            Some((_, total)) => *total = &*total + term,
            None => groups.push((model, term)),
        }
    }
    groups.into_iter().map(|(_, total)| total).collect_vec()
}
