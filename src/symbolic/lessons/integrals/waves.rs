//! Powers and products of sines and cosines, circular or hyperbolic.

use super::Search;
use super::integral;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::decide::simplify;
use crate::symbolic::functions::Conic;
use crate::symbolic::functions::Trigonometric;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

const HIGHEST_POWER: i64 = 12;
const MOST_ANGLES: usize = 8;

/// `constant*sin(angle)^sines*cos(angle)^cosines`.
struct Waves {
    constant: Term,
    conic: Conic,
    angle: Term,
    sines: i64,
    cosines: i64,
}

impl Waves {
    fn of(f: &Term, x: Symbol) -> Option<Waves> {
        let [constant, varying] = Factors::of(f).split(x);
        let (_, angle) = varying.powers.first()?.base.as_call()?;
        let value = varying.term().value().without_tangents();
        let conic = value.atoms().iter().find_map(Atom::call_of::<Trigonometric>)?.0.conic;
        let [cosine, sine] = conic.point(&angle.value());
        let factors = value.factors()?;
        let count = |wave: &Expr| factors.iter().find(|(atom, _)| atom.expr() == *wave).map_or(0, |(_, e)| *e);
        let (sines, cosines) = (count(&sine), count(&cosine));
        let is_whole =
            sine.pow(sines) * cosine.pow(cosines) == value && sines.abs().max(cosines.abs()) <= HIGHEST_POWER;
        angle.value().as_linear(x).filter(|_| is_whole)?;
        Some(Waves { constant: constant.term(), conic, angle: angle.clone(), sines, cosines })
    }

    /// The function of its conic that this circular one stands for.
    fn call_at(&self, name: &'static str, angle: &Term) -> Term {
        let hyperbolic =
            ["sinh", "cosh", "tanh", "sech", "csch", "coth"].into_iter().find(|other| other.starts_with(name));
        Form::call(hyperbolic.filter(|_| self.conic == Conic::Hyperbolic).unwrap_or(name), angle)
    }

    fn call(&self, name: &'static str) -> Term {
        self.call_at(name, &self.angle)
    }

    /// The square of a function, by Pythagoras's identity.
    fn square(&self, name: &'static str) -> Term {
        let (one, is_circular) = (Form::from(1), self.conic == Conic::Circular);
        let square = |name: &'static str| self.call(name).power(2);
        match (name, is_circular) {
            ("sin", true) => one - square("cos"),
            ("sin", false) => square("cos") - one,
            ("cos", _) => one + square("sin").signed(is_circular),
            ("tan", true) => square("sec") - one,
            ("tan", false) => one - square("sec"),
            ("cot", _) => square("csc") + one.signed(is_circular),
            ("sec", _) => one + square("tan").signed(!is_circular),
            _ => square("cot") + one.signed(!is_circular),
        }
    }

    fn product(&self, powers: &[(Term, i64)]) -> Term {
        let mut factors = Factors::of(&self.constant);
        powers.iter().for_each(|(base, count)| factors.include(base, *count));
        factors.term()
    }

    /// The integrand in a form that a substitution or the table takes, and why.
    fn prepared(&self) -> Option<(Term, &'static str)> {
        let (s, c, call) = (self.sines, self.cosines, |name: &'static str| self.call(name));
        let is_odd = |count: i64| count > 0 && count % 2 == 1;
        let odd = "one factor is kept for the derivative, and Pythagoras's identity changes the rest";
        Some(match () {
            _ if s + c == 0 && s > 1 => {
                (self.product(&[(call("tan"), s - 2), (self.square("tan"), 1)]), "Pythagoras's identity")
            }
            _ if s + c == 0 && c > 1 => {
                (self.product(&[(call("cot"), c - 2), (self.square("cot"), 1)]), "Pythagoras's identity")
            }
            _ if is_odd(s) && !(is_odd(c) && c < s) => {
                (self.product(&[(self.square("sin"), s / 2), (call("cos"), c), (call("sin"), 1)]), odd)
            }
            _ if is_odd(c) => (self.product(&[(self.square("cos"), c / 2), (call("sin"), s), (call("cos"), 1)]), odd),
            _ if s >= 0 && c >= 0 => {
                let (double, one) = ((&self.angle * 2).tidied(), Form::from(1));
                let (cosine, shared) = (self.call_at("cos", &double), s.min(c));
                let of_sine = if self.conic == Conic::Circular { &one - &cosine } else { &cosine - &one };
                let halves = [
                    (self.call_at("sin", &double), shared),
                    (of_sine, (s - shared) / 2),
                    (one + cosine, (c - shared) / 2),
                ];
                let powers = halves.into_iter().flat_map(|(base, count)| [(base, count), (2.into(), -count)]);
                (self.product(&powers.collect_vec()), "the formulas for the double angle lower the power")
            }
            _ if (s + c) % 2 == 0 && c < 0 && s + c < 0 => {
                (self.product(&[(call("tan"), s), (self.square("sec"), -(s + c) / 2 - 1), (call("sec"), 2)]), odd)
            }
            _ if (s + c) % 2 == 0 && s + c < 0 => {
                (self.product(&[(call("cot"), c), (self.square("csc"), -(s + c) / 2 - 1), (call("csc"), 2)]), odd)
            }
            _ if s > 0 => (self.product(&[(self.square("sin"), s / 2), (call("cos"), c)]), "Pythagoras's identity"),
            _ if c > 0 => (self.product(&[(self.square("cos"), c / 2), (call("sin"), s)]), "Pythagoras's identity"),
            _ => return None,
        })
    }

    /// For an odd power of the secant or the cosecant.
    fn reduced(&self, search: Search, f: &Term, page: Page) -> Option<Term> {
        let (name, other, n) = match (self.sines, self.cosines) {
            (0, c) if c < -2 => ("sec", self.call("tan"), -c),
            (s, 0) if s < -2 => ("csc", -self.call("cot"), -s),
            _ => return None,
        };
        let [slope, _] = self.angle.value().as_linear(search.x).filter(|_| self.conic == Conic::Circular)?;
        let lower = self.call(name).power(n - 2);
        let first = Factors::of(&(&self.constant * &lower * other / neat(&(slope * (n - 1))))).term();
        let weight = Factors::of(&(&self.constant * (n - 2) / (n - 1))).term();
        let statement = integral(f, search.x).equals(&first + &weight * integral(&lower, search.x));
        let reason = say!(
            "the reduction formula: by parts with {} integrated, and solved for the integral",
            self.call(name).power(2)
        );
        page.line(statement, reason, is_derivative(&(f - &weight * &lower), &first, search.x));
        let found = search.of(&lower, page)?;
        search.concludes(f, (first + weight * found).tidied(), say!("put that in"), page)
    }
}

pub(super) fn by_identity(search: Search, f: &Term, page: Page) -> Option<Term> {
    let x = search.x;
    if let Some(waves) = Waves::of(f, x) {
        let by_rewriting =
            |page: Page| waves.prepared().and_then(|(next, reason)| search.rewritten(f, &next, say!(reason), page));
        return page.attempt(|page| waves.reduced(search, f, page)).or_else(|| page.attempt(by_rewriting));
    }
    let [_, varying] = Factors::of(f).split(x);
    let is_wave = |power: &&Raised| power.base.as_call().is_some_and(|(name, _)| ["sin", "cos"].contains(&name));
    let waves = Factors::of_powers(varying.powers.iter().filter(is_wave).cloned()).term();
    let sum = simplify::combined(&waves.value());
    let is_product = waves.value().is_polynomial() && waves.value().degree_in(waves.value().atoms()) > 1;
    if !is_product || sum.size() > MOST_ANGLES {
        return None;
    }
    let next = Form::sum(sum.summands().iter().map(|term| Factors::of(&(f / &waves * neat(term))).term()));
    search.rewritten(f, &next, say!("a product of sines and cosines is a sum of them"), page)
}
