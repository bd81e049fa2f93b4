//! Substitutions: of an inner function whose derivative is at hand, of a root, by a sine, and of the half angle.

use super::Search;
use super::integral;
use super::table::as_square_and_constant;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::symbolic::decide::kernels::Angle;
use crate::symbolic::decide::simplify;
use crate::symbolic::functions::Conic;
use crate::symbolic::functions::Logarithm;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::lessons::page::same;
use crate::symbolic::polynomial::univariate::rem;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book;
use crate::symbolic::shape::book_form;
use crate::symbolic::shape::neat;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

/// With `u = inner`, the integral of `f` in `x` is that of `integrand` in `u`.
pub(super) struct Substitution {
    pub u: Symbol,
    pub inner: Term,
    pub integrand: Term,
    /// Whether the derivative of `inner` was a factor, so that `x` had not to be solved for.
    pub is_exact: bool,
}

/// The parts of `f` that may get a name, the outer ones first.
fn inner_functions(f: &Term, x: Symbol) -> Vec<Term> {
    let mut found = Vec::new();
    for part in f.subterms() {
        let is_wave_or_exponential = |name: &str| {
            name == "exp" || ["sin", "cos", "tan", "sec", "csc", "cot"].contains(&name.trim_end_matches('h'))
        };
        let is_linear = |u: &Term| u.value().as_linear(x).is_some();
        match part {
            Form::Call(name, arguments) => {
                found
                    .extend((!is_wave_or_exponential(name) || !is_linear(&arguments[0])).then(|| arguments[0].clone()));
                found.push(part.clone());
            }
            Form::Power(base, exponent) if exponent.holds(x) => {
                found.extend([(**exponent).clone(), part.clone()].into_iter().filter(|u| !is_linear(u)))
            }
            Form::Power(base, exponent) => {
                found.push((**base).clone());
                let exponent = exponent.value();
                let root = Raised::new(base, &exponent.denominator().inverse()).term();
                let half = exponent
                    .as_i64()
                    .filter(|&n| n >= 4 && n % 2 == 0 && base.is_symbol(x))
                    .map(|n| Form::from(x).power(n / 2));
                found.extend(
                    half.into_iter().chain((exponent.as_integer().is_none() && exponent.is_constant()).then_some(root)),
                );
            }
            Form::Quotient(_, bottom) => {
                found.extend(Factors::of(bottom).powers.into_iter().map(|power| power.base).filter(Term::is_sum))
            }
            _ => {}
        }
    }
    let whole = Factors::of(f).split(x)[1].term();
    found.retain(|inner| inner.holds(x) && !inner.is_symbol(x) && *inner != whole && *inner != *f);
    found
}

/// What is left of the integrand beside the parts in `u`, written in `u` by solving for `x`.
fn without_the_variable(left: &Expr, inner: &Expr, u: Symbol, x: Symbol) -> Option<Expr> {
    let atom = inner.as_atom();
    let relation = match atom.and_then(Atom::radicand) {
        Some(radicand) => radicand - u.expr().pow(atom?.index().into()),
        None if atom.is_some_and(|atom| atom.argument_of::<Logarithm>() == Some(&x.expr())) => {
            return Some(left.with(x, &u.expr().exp()));
        }
        None => inner - u.expr(),
    };
    let [variable] = &left.atoms().iter().filter(|atom| atom.depends_on(x)).collect_vec()[..] else { return None };
    let t = Symbol::new("#variable");
    let relation = relation.numerator().with(*variable, &t.expr());
    let reduced = |side: Expr| rem(&side.with(*variable, &t.expr()), &relation, t);
    let found = relation.depends_on(t).then(|| reduced(left.numerator()) / reduced(left.denominator()))?;
    (!found.depends_on(t) && !found.depends_on(x)).then_some(found)
}

fn substituted(f: &Term, inner: &Term, u: Symbol, x: Symbol) -> Option<Substitution> {
    let value = inner.value();
    // Where `u` is `exp(x)`, `exp(2*x)` is its square.
    let power_of_u = |part: &Term| {
        let count = (part.argument_of("exp")?.value() / inner.argument_of("exp")?.value()).as_i64()?;
        Some(Form::from(u).power(count))
    };
    let [kept, rest] = Factors::of(&f.replaced(&mut { power_of_u }).with(inner, &u.into())).split(x);
    let mut left = (rest.term().value() / inner.derivative(x).with(inner, &u.into()).value()).without_tangents();
    if let Some(atom) = value.as_atom() {
        left = left.with(atom, &u.expr());
    }

    let is_exact = !left.depends_on(x);
    let is_power_of_x = value.size() == 1 && value.has_only(x);
    if !is_exact {
        left = without_the_variable(&left, &value, u, x)?;
    }
    let integrand = Factors::of(&(kept.term() * book_form(&left, &[], Polynomials::Expanded))).term();
    Some(Substitution { u, inner: inner.clone(), integrand, is_exact: is_exact || is_power_of_x })
}

/// Those that leave the shortest integrands come first.
pub(super) fn substitutions(f: &Term, x: Symbol, u: Symbol) -> Vec<Substitution> {
    let mut inners = inner_functions(f, x);
    let mut seen = Vec::new();
    inners.retain(|inner| {
        !seen.contains(inner) && {
            seen.push(inner.clone());
            true
        }
    });
    let mut found = inners.iter().filter_map(|inner| if_applicable(|| substituted(f, inner, u, x))).collect_vec();
    found.arrange_by_key(|substitution| {
        (!substitution.is_exact, !substitution.integrand.holds(u), substitution.integrand.length())
    });
    found
}

impl Substitution {
    /// Writes the new variable and its derivative, and returns the claim that the integrands match.
    pub fn introduce(&self, f: &Term, x: Symbol, page: Page) -> Form {
        page.set(Form::from(self.u).equals(self.inner.clone()), say!("substitute"));
        let slope = self.inner.derivative(x);
        let differential = |v: Symbol| Form::symbol(format!("d{}", v.name()));
        let statement = differential(self.u).equals(&slope * differential(x));
        page.line(statement, say!("differentiate"), is_derivative(&slope, &self.inner, x));
        same(f, &(self.integrand.with(self.u, &self.inner) * slope))
    }

    fn carry_out(&self, search: Search, f: &Term, page: Page) -> Option<Term> {
        let claim = self.introduce(f, search.x, page);
        let reason =
            if self.is_exact { say!("in {}", self.u) } else { say!("with {} written in {}", search.x, self.u) };
        page.line(integral(f, search.x).equals(integral(&self.integrand, self.u)), reason, claim);
        let found = Search { x: self.u, ..search }.of(&self.integrand, page)?;
        let back = found.with(self.u, &self.inner).replaced(&mut undone).tidied();
        search.concludes(f, back, say!("put {} back", &self.inner), page)
    }
}

/// `exp(log(u))` is `u`, and `log(exp(u))` too.
fn undone(term: &Term) -> Option<Term> {
    let inner = term.argument_of("exp").and_then(|u| u.argument_of("log"));
    inner.or_else(|| term.argument_of("log")?.argument_of("exp")).cloned()
}

fn by_first_that(search: Search, f: &Term, is_wanted: &dyn Fn(&Substitution) -> bool, page: Page) -> Option<Term> {
    let all = substitutions(f, search.x, page.fresh("uvwtsz"));
    all.iter()
        .filter(|found| is_wanted(found))
        .take(3)
        .find_map(|found| page.attempt(|page| found.carry_out(search, f, page)))
}

pub(super) fn of_inner_function(search: Search, f: &Term, page: Page) -> Option<Term> {
    by_first_that(search, f, &|found| found.is_exact && found.integrand.length() <= f.length() + 4, page)
}

/// As in `x*(x - 2)^6` and `x*sqrt(x + 1)`, which then multiply out into powers.
pub(super) fn of_power_or_root(search: Search, f: &Term, page: Page) -> Option<Term> {
    let is_wanted = |found: &Substitution| {
        let exponent = Factors::of(f).exponent_of(&found.inner);
        let is_high_or_broken = exponent.as_i64().is_none_or(|e| e.abs() > 2);
        let rest = found.integrand.value() / found.u.expr().power(&exponent);
        !found.is_exact
            && found.inner.is_sum()
            && is_high_or_broken
            && rest.is_polynomial_in(found.u)
            && rest.degree(found.u) <= Some(3)
    };
    by_first_that(search, f, &is_wanted, page)
}

pub(super) fn of_any_part(search: Search, f: &Term, page: Page) -> Option<Term> {
    let x = search.x;
    let is_new = |found: &Substitution| {
        found.inner.value().as_linear(x).is_none() || found.integrand.has_call(&["sqrt", "log"]) && search.depth <= 1
    };
    by_first_that(search, f, &|found| is_new(found) && !f.value().is_rational_in(x), page)
}

/// For `a^2 - x^2`, `x^2 + a^2` and `x^2 - a^2`, under a root or below the line.
pub(super) fn trigonometric(search: Search, f: &Term, page: Page) -> Option<Term> {
    let x = search.x;
    let factors = Factors::of(f);
    let (power, (c, _, k)) = factors
        .powers
        .iter()
        .find_map(|power| Some((power, as_square_and_constant(&power.base, x).filter(|(_, w, _)| w.is_symbol(x))?)))?;
    let size = |g: &Expr| neat(&(if g.looks_negative() { -g } else { g.clone() }).some_sqrt());
    let (a, root) = (size(&(&k / &c)), Form::call("sqrt", &power.base));
    let t = page.fresh("tθs");
    let of = |name: &'static str| Form::call(name, t);
    let (ratio, reduced) = (Factors::of(&(Form::from(x) / &a)).term(), &root / size(&k));
    let (wave, other, angle, [cosine, sine]) = match (c.looks_negative(), k.looks_negative()) {
        (true, false) => ("sin", "cos", Form::call("asin", &ratio), [reduced, ratio]),
        (false, false) => ("tan", "sec", Form::call("atan", &ratio), [Form::from(1) / &reduced, ratio / reduced]),
        (false, true) => ("cosh", "sinh", Form::call("log", &ratio + &reduced), [ratio, reduced]),
        (true, true) => return None,
    };
    let inner = (&a * of(wave)).tidied();
    page.set(Form::from(x).equals(inner.clone()), say!("substitute, where {} is positive", of(other)));
    let slope = inner.derivative(t);
    let differential = |v: Symbol| Form::symbol(format!("d{}", v.name()));
    page.line(
        differential(x).equals(&slope * differential(t)),
        say!("differentiate"),
        is_derivative(&slope, &inner, t),
    );
    let new_root = size(&k) * of(other);
    page.line(
        root.equals(new_root.clone()),
        say!("Pythagoras's identity"),
        same(&power.base.with(x, &inner), &new_root.clone().power(2)),
    );
    let mut changed = Factors::of(
        &(factors.without(factors.powers.iter().position(|other| other == power)?).term().with(x, &inner) * slope),
    );
    changed.include(&new_root, (power.exponent.value() * 2).as_i64()?);
    let integrand = polished(&changed.term());
    page.set(integral(f, x).equals(integral(&integrand, t)), say!("in {}", t));
    let found = Search { x: t, ..search }.of(&integrand, page)?;
    let conic = if wave == "cosh" { Conic::Hyperbolic } else { Conic::Circular };
    let opened = simplify::expanded(&found.value()).without_tangents();
    let [old_cosine, old_sine] = conic.point(&t.expr());
    let back = opened
        .with(old_cosine.as_atom()?, &cosine.value())
        .with(old_sine.as_atom()?, &sine.value())
        .with(t, &angle.value());
    let [cos, sin] = [old_cosine.form().equals(cosine.tidied()), old_sine.form().equals(sine.tidied())];
    search.concludes(f, book(&back), say!("put back {}, {} and {}", Form::from(t).equals(angle), sin, cos), page)
}

/// For a rational function of `sin(x)` and `cos(x)`.
pub(super) fn half_angle(f: &Term, x: Symbol, t: Symbol) -> Option<Substitution> {
    let angle = Angle::of(&f.value().kernels(x), x).filter(|angle| angle.conic == Conic::Circular)?;
    let [slope, _] = angle.unit.as_linear(x)?;
    let rational =
        angle.replaced(&f.value(), &angle.point_of_half_tangent(&t.expr())) * 2 / (t.expr().square() + 1) / slope;
    let inner = Form::call("tan", neat(&(&angle.unit / 2)));
    (!rational.depends_on(x)).then(|| Substitution { u: t, inner, integrand: neat(&rational), is_exact: false })
}

/// Writes the cosine and the sine in the tangent of the half angle.
pub(super) fn explain_half_angle(found: &Substitution, page: Page) -> Option<()> {
    let angle = neat(&(found.inner.argument_of("tan")?.value() * 2));
    let (t, square) = (Form::from(found.u), Form::from(found.u).power(2));
    for (name, top) in [("cos", Form::from(1) - &square), ("sin", Form::from(2) * &t)] {
        let value = top / (Form::from(1) + &square);
        let claim = same(&Form::call(name, &angle), &value.with(&t, &found.inner));
        page.line(Form::call(name, &angle).equals(value), say!("where {} is the tangent of the half angle", &t), claim);
    }
    Some(())
}

pub(super) fn of_half_angle(search: Search, f: &Term, page: Page) -> Option<Term> {
    let found = half_angle(f, search.x, page.fresh("tsz"))?;
    explain_half_angle(&found, page)?;
    found.carry_out(search, f, page)
}
