//! Constant coefficients, for derivatives and for shifts alike: the characteristic equation, and the trial solution.

use super::concluded;
use super::fitted;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Event;
use crate::algebra::steps::Sentence;
use crate::symbolic::decide::simplify;
use crate::symbolic::functions::Conic;
use crate::symbolic::functions::Part;
use crate::symbolic::functions::Trigonometric;
use crate::symbolic::lessons::equations::Equation;
use crate::symbolic::lessons::equations::systems::by_coefficients;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::lessons::page::same;
use crate::symbolic::line::float;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::summation;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

const HIGHEST_ORDER: usize = 5;
const MOST_UNKNOWNS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Derivative,
    Shift,
}

/// The sum of `operator[i]` times the unknown after `i` steps is `right`.
pub struct Constant {
    pub operator: Vec<Expr>,
    pub right: Expr,
    pub x: Symbol,
    pub step: Step,
}

/// A polynomial up to this degree, times the envelope, times the cosine and the sine of the angle if there is one.
struct Pattern {
    degree: i64,
    envelope: Expr,
    angle: Option<Expr>,
}

pub(super) fn combination(constants: &[Symbol], basis: &[Term]) -> Term {
    Form::sum(constants.iter().zip(basis).map(|(&c, u)| Factors::of(&(Form::from(c) * u)).term()))
}

/// Solves `polynomial = 0` for `r`. A real root gives `growth` of it, and a complex pair the size and the angle of two
/// waves. A repeated root gives these again, times powers of `factor`.
pub(super) fn basis_by_roots(
    polynomial: &Term,
    r: Symbol,
    factor: &Term,
    growth: &dyn Fn(&Expr) -> Term,
    waves: &dyn Fn(&Expr, &Expr) -> (Term, Term),
    page: Page,
) -> Option<Vec<Term>> {
    let found = Equation::new(polynomial, &0.into(), r, true).solve(page)?.points;
    let mut basis = Vec::new();
    let mut all_roots = roots::with_multiplicities(&polynomial.value(), r).ok()?;
    all_roots.arrange_by_key(|(root, _)| float::number(root).map_or(i64::MAX, |size| (size * 1e6) as i64));
    for (root, count) in all_roots {
        found.iter().find(|other| are_equal(other, &root))?;
        let [re, im] = root.split_imaginary_unit().unwrap_or_else(|| [root.clone(), Expr::zero()]);
        let simple = match im.is_zero() {
            true => vec![growth(&re)],
            false if im.looks_negative() => continue,
            false => {
                let (size, angle) = waves(&re, &im);
                ["cos", "sin"].map(|name| &size * Form::call(name, angle.tidied())).to_vec()
            }
        };
        let all = (0..count)
            .flat_map(|j| simple.iter().map(move |u| Factors::of(&(factor.clone().power(j) * u)).term()))
            .collect_vec();
        let what = if im.is_zero() {
            say!("from the root {}", &root)
        } else {
            say!("from the root {} and its conjugate", &root)
        };
        let times = if count > 1 { say!(", of multiplicity {}", count) } else { Vec::new() };
        page.steps.record(Event::Value {
            label: "solutions".into(),
            value: Form::List(all.clone()),
            reason: [what, times].concat(),
        });
        basis.extend(all);
    }
    Some(basis)
}

/// Each term as its function of `x` and its constant factor.
fn by_functions(f: &Expr, x: Symbol) -> Option<Vec<[Expr; 2]>> {
    let split = |term: &Expr| {
        let varying = term.factors()?.into_iter().filter(|(atom, _)| atom.depends_on(x));
        let function = Expr::product(varying.map(|(atom, e)| atom.expr().pow(e)));
        Some([function.clone(), term / function])
    };
    let groups = f.grouped(|atom| atom.depends_on(x));
    let below = f.denominator().grouped(|atom| atom.depends_on(x));
    let [[monomial, scale]] = &below[..] else { return None };
    groups
        .iter()
        .filter(|[_, c]| !c.is_zero())
        .map(|[function, c]| split(&(function / monomial)).map(|[function, unit]| [function, unit * c / scale]))
        .collect_some()
}

impl Constant {
    fn after_steps(&self, u: &Expr) -> Vec<Expr> {
        let next = |u: &Expr| {
            Some(if self.step == Step::Shift { summation::shifted(u, self.x, 1) } else { u.derivative(self.x) })
        };
        std::iter::successors(Some(u.clone()), next).take(self.operator.len()).collect_vec()
    }

    fn left_side(&self, u: &Expr) -> Expr {
        Expr::sum(self.after_steps(u).iter().zip(&self.operator).map(|(moved, a)| moved * a))
    }

    pub(super) fn basis(&self, page: Page) -> Option<Vec<Term>> {
        let (x, r) = (Form::from(self.x), page.fresh("rms"));
        let growth = |root: &Expr| match self.step {
            Step::Derivative if root.is_zero() => 1.into(),
            Step::Derivative => Form::call("exp", (neat(root) * &x).tidied()),
            Step::Shift if root.is_one() => 1.into(),
            Step::Shift => neat(root).power(&x),
        };
        let waves = |re: &Expr, im: &Expr| match self.step {
            Step::Derivative => (growth(re), neat(im) * &x),
            Step::Shift => (
                growth(&(re.square() + im.square()).sqrt()),
                neat(&(re + im * Expr::imaginary_unit()).argument().or_raise()) * &x,
            ),
        };
        let polynomial = Expr::of_coefficients(r, &self.operator).numerator().collected_form(r);
        let without = if self.right.is_zero() { "" } else { ", with 0 for the right side" };
        page.set(
            polynomial.clone().equals(0.into()),
            say!("the characteristic equation: put in {}{}", growth(&r.expr()), without),
        );
        (self.operator.len() <= HIGHEST_ORDER + 1).then(|| basis_by_roots(&polynomial, r, &x, &growth, &waves, page))?
    }

    fn patterns(&self, right: &Expr) -> Option<Vec<Pattern>> {
        let mut patterns = Vec::<Pattern>::new();
        for [function, _] in by_functions(right, self.x)? {
            let factors = function.factors()?;
            let degree = factors.iter().find(|(atom, _)| **atom == self.x).map_or(0, |(_, e)| *e);
            let is_wave = |atom: &Atom| {
                atom.call_of::<Trigonometric>()
                    .is_some_and(|(wave, _)| wave.conic == Conic::Circular && wave.part != Part::Tangent)
            };
            let wave = factors.iter().find(|(atom, e)| is_wave(atom) && *e == 1).map(|(atom, _)| *atom);
            let angle = wave.map(|atom| atom.arguments()[0].clone());
            let envelope = &function / self.x.expr().pow(degree) / wave.map_or_else(Expr::one, Atom::expr);
            let is_steady = !(&self.after_steps(&envelope)[1] / &envelope).depends_on(self.x);
            if degree < 0 || !is_steady || angle.as_ref().is_some_and(|u| u.as_linear(self.x).is_none()) {
                return None;
            }
            match patterns.iter_mut().find(|known| known.envelope == envelope && known.angle == angle) {
                Some(known) => known.degree = known.degree.max(degree),
                None => patterns.push(Pattern { degree, envelope, angle }),
            }
        }
        Some(patterns)
    }

    /// A particular solution by undetermined coefficients.
    pub(super) fn by_trial(&self, page: Page) -> Option<Term> {
        if self.right.is_zero() {
            return Some(0.into());
        }
        let x = self.x;
        let is_hyperbolic = self.right.form().has_call(&["sinh", "cosh"]);
        let right = if is_hyperbolic { self.right.without_waves(x) } else { simplify::combined(&self.right) };
        if right != self.right {
            page.equal(&neat(&self.right), &neat(&right), say!("the right side as a sum"));
        }
        let (mut functions, mut is_resonant) = (Vec::new(), false);
        for Pattern { degree, envelope, angle } in self.patterns(&right)? {
            let waves = angle.map_or_else(|| vec![Expr::one()], |angle| Conic::Circular.point(&angle).to_vec());
            let shift =
                (0..).find(|&j| !self.left_side(&(x.expr().pow(j) * &envelope * &waves[0])).is_provably_zero())?;
            is_resonant |= shift > 0;
            for wave in &waves {
                functions.extend((0..=degree).rev().map(|j| neat(&(x.expr().pow(j + shift) * &envelope * wave))));
            }
        }
        let unknowns = (functions.len() <= MOST_UNKNOWNS)
            .then(|| functions.iter().map(|_| page.fresh("ABCDEFGH")).collect_vec())?;
        let trial = combination(&unknowns, &functions);
        let note =
            if is_resonant { say!(", with a power of {} more where that alone would give 0", x) } else { Vec::new() };
        page.steps.record(Event::Value {
            label: "trial solution".into(),
            value: trial.clone(),
            reason: [say!("of the form of the right side"), note].concat(),
        });
        if self.step == Step::Derivative {
            for (i, derivative) in self.after_steps(&trial.value()).iter().enumerate().skip(1) {
                show!(page.steps, format!("derivative {i}"), neat(derivative));
            }
        }
        let [left, wanted] = [by_functions(&self.left_side(&trial.value()), x)?, by_functions(&right, x)?];
        let collected = Form::sum(left.iter().map(|[function, c]| Factors::of(&(neat(c) * neat(function))).term()));
        page.set(collected.equals(neat(&right)), say!("put it into the equation"));
        let coefficient = |function: &Expr| {
            wanted.iter().find(|[other, _]| other == function).map_or_else(Expr::zero, |[_, c]| c.clone())
        };
        let sides = left.iter().map(|[function, c]| (neat(function), [c.clone(), coefficient(function)])).collect_vec();
        let values = by_coefficients(&sides, &unknowns, page)?;
        let found = values.iter().fold(trial, |term, (c, value)| term.with(*c, &neat(value))).tidied();
        show!(page.steps, "particular solution", &found);
        are_equal(&self.left_side(&found.value()), &right).then_some(found)
    }

    /// The lesson for a recurrence in the sequence `name`. `shown` is the result as it is printed.
    pub fn recurrence_lesson(&self, name: Symbol, data: &[Datum], shown: &Term, page: Page) -> Option<()> {
        let at = |index: &Expr| Form::call(name.name(), index);
        let left = |of: &dyn Fn(&Expr) -> Term| {
            Form::sum(self.operator.iter().enumerate().rev().map(|(i, a)| neat(a) * of(&(self.x.expr() + i as i64))))
        };
        page.title(say!("Solving {}", left(&at).equals(neat(&self.right))));
        let basis = (self.operator.len() > 1 && self.operator.iter().all(|a| !a.depends_on(self.x)))
            .then(|| self.basis(page))??;
        let particular = self.by_trial(page)?;
        let constants = basis.iter().map(|_| page.constant()).collect_vec();
        let general = combination(&constants, &basis) + particular;
        let states = |u: &Term, reason: Sentence| {
            let claim = same(&left(&|index| u.with(self.x, &index.form())), &self.right.form());
            page.line(at(&self.x.expr()).equals(u.clone()), reason, claim);
        };
        states(&general, say!("the general solution"));
        let found = fitted(
            &general,
            &constants,
            data,
            &|datum| (at(&datum.at), general.value().subs(self.x, &datum.at)),
            page,
        )?;
        if !data.is_empty() {
            states(&found, say!("with that put in"));
        }
        concluded(&found, shown, data.is_empty(), page)
    }
}
