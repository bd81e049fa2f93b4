//! The leading term of a function of a large variable, by Gruntz's algorithm.
//!
//! The function is expanded in its most rapidly varying exponential. The first coefficient varies more slowly, and is
//! treated in the same way. Cost: exponential in the depth of the function. Source: Gruntz, On Computing Limits in a
//! Symbolic Manipulation System, 1996, chapter 3.

use super::coefficients::sign_that_cancels;
use super::oscillation::Oscillations;
use super::terms::{Terms, compare};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, raise};
use crate::algebra::integer::factorial;
use crate::symbolic::functions::{Exponential, Radical, WholeExponential};
use crate::symbolic::scalar::function::{Call, Function, Recipe};
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::rc::Rc;

/// The terms that may cancel before a leading one, and the limits that may wait for one another.
const MOST_TERMS: usize = 64;
const DEEPEST: usize = 150;

/// A function is its `coefficient` times a positive function, up to a factor that tends to 1.
#[derive(Clone)]
pub struct Lead {
    /// Free of the variable, and not 0.
    pub coefficient: Expr,
    /// Whether the positive function tends to 0, is 1, or grows.
    pub growth: Ordering,
    /// Its logarithm, if the engine `is_watched`.
    pub logarithm: Expr,
}

pub struct Engine {
    /// It tends to infinity.
    pub x: Symbol,
    pub is_watched: bool,
    pub oscillations: Oscillations,
    /// Each atom that has been met, in atoms that have a recipe.
    pub(super) prepared: FxHashMap<Atom, Expr>,
    pub(super) recipes: FxHashMap<Atom, Rc<Recipe>>,
    leads: FxHashMap<Expr, Option<Lead>>,
    depth: usize,
}

/// One pass at a fixed number of terms. The small quantity is `exp(logarithm)`.
struct Pass<'a> {
    engine: &'a mut Engine,
    logarithm: &'a Expr,
    /// It, its siblings and the atoms after it may vary as fast as the small quantity.
    fastest: &'a Atom,
    most: usize,
    known: FxHashMap<Atom, Terms>,
}

fn exponent_of(atom: &Atom) -> Option<Expr> {
    let whole = || atom.argument_of::<WholeExponential>().cloned();
    atom.call_of::<Exponential>().map(|(_, call)| Exponential::exponent(call)).or_else(whole)
}

/// With `exp(x)` for `x`. A logarithm may become a sum, whose terms must not get an exponential each.
fn moved_up(f: &Expr, x: Symbol) -> Expr {
    f.rewrite(&mut |atom| match exponent_of(atom) {
        Some(u) if u.depends_on(x) && !u.has_only_symbols() => Some(WholeExponential.value(&[moved_up(&u, x)])),
        _ => (*atom == x).then(|| x.expr().exp()),
    })
}

impl Engine {
    pub fn new(x: Symbol, oscillations: Oscillations, is_watched: bool) -> Engine {
        let (prepared, recipes, leads) = Default::default();
        Engine { x, is_watched, oscillations, prepared, recipes, leads, depth: 0 }
    }

    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        budget::check();
        if self.depth > DEEPEST {
            raise(error!(Unsupported, "the functions here are nested too deeply to compare their growth"))
        }
        let outer = self.depth;
        self.depth += 1;
        let outcome = work(self);
        self.depth = outer;
        outcome
    }

    /// `None` if the function is 0.
    pub fn lead(&mut self, f: &Expr) -> Option<Lead> {
        if let Some(known) = self.leads.get(f) {
            return known.clone();
        }
        let lead = self.deeper(|this| {
            let f = this.prepare(f);
            this.lead_of_prepared(&f)
        });
        self.leads.insert(f.clone(), lead.clone());
        lead
    }

    /// For a function that is divided by, or whose sign matters: it must not oscillate through 0.
    pub fn steady_lead(&mut self, f: &Expr) -> Option<Lead> {
        self.lead(f).inspect(|lead| self.oscillations.require_steady(&lead.coefficient))
    }

    pub fn growth(&mut self, f: &Expr) -> Ordering {
        self.lead(f).map_or(Ordering::Less, |lead| lead.growth)
    }

    /// The sign that a real function has in the end.
    pub fn sign(&mut self, f: &Expr) -> Ordering {
        self.steady_lead(f).map_or(Ordering::Equal, |lead| lead.coefficient.sign().or_raise())
    }

    /// The first exponential of those that vary fastest, and its exponent; `None` if none outruns the variable.
    fn fastest(&mut self, f: &Expr) -> Option<(Atom, Expr)> {
        let mut best: Option<(Atom, Expr)> = None;
        for atom in f.all_atoms() {
            let Some(exponent) = exponent_of(&atom).filter(|u| u.depends_on(self.x)) else { continue };
            let rival = best.as_ref().map_or_else(|| self.x.expr().log(), |(_, logarithm)| logarithm.clone());
            // Any power outruns the logarithm, which is where the recursion ends.
            let is_evident = best.is_none() && exponent.has_only_symbols();
            if self.growth(&exponent).is_gt() && (is_evident || self.growth(&(&exponent / rival)).is_gt()) {
                best = Some((atom, exponent));
            }
        }
        best
    }

    fn lead_of_prepared(&mut self, f: &Expr) -> Option<Lead> {
        let x = self.x;
        let (top, bottom) = (f.numerator(), f.denominator());
        if !f.depends_on(x) {
            self.oscillations.require_bounded(f);
            let is_zero = f.vanishes().or_raise();
            if let Some(u) = (!is_zero).then(|| sign_that_cancels(f)).flatten() {
                raise(u.unknown_sign())
            }
            return (!is_zero).then(|| Lead {
                coefficient: f.clone(),
                growth: Ordering::Equal,
                logarithm: Expr::zero(),
            });
        }

        let Some((fastest, exponent)) = self.fastest(f) else {
            if let Some(lead) = self.of_rational_function(f) {
                return Some(lead);
            }
            let lead = self.lead(&moved_up(f, x))?;
            let logarithm = lead.logarithm.rewrite(&mut |atom| (*atom == x).then(|| x.expr().log()));
            return Some(Lead { logarithm, ..lead });
        };
        let logarithm = &exponent * -(self.sign(&exponent) as i64);
        let (above, top) = self.first_term(&top, &fastest, &logarithm)?;
        let Some((below, bottom)) = self.first_term(&bottom, &fastest, &logarithm) else {
            raise(error!(Math, "division by zero: a denominator is 0 near the point"))
        };
        self.steady_lead(&bottom);
        let slow = self.lead(&(top / bottom))?;
        let growth = compare(&below, &above).then(slow.growth);
        let logarithm = if self.is_watched { slow.logarithm + logarithm * (above - below) } else { slow.logarithm };
        Some(Lead { coefficient: slow.coefficient, growth, logarithm })
    }

    fn of_rational_function(&self, f: &Expr) -> Option<Lead> {
        let x = self.x;
        let [top, bottom] = f.has_only_symbols().then(|| [f.numerator(), f.denominator()])?;
        let gap = top.degree(x)? as i64 - bottom.degree(x)? as i64;
        let logarithm = if self.is_watched { x.expr().log() * gap } else { Expr::zero() };
        Some(Lead {
            coefficient: top.leading_coefficient(x) / bottom.leading_coefficient(x),
            growth: gap.cmp(&0),
            logarithm,
        })
    }

    fn is_zero(&mut self, c: &Expr) -> bool {
        c.depends_on(self.x) && c.numerator().size() > 1 && c.is_provably_zero() || self.lead(c).is_none()
    }

    /// Its exponent and coefficient, for a polynomial in atoms.
    fn first_term(&mut self, p: &Expr, fastest: &Atom, logarithm: &Expr) -> Option<(Expr, Expr)> {
        for most in [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MOST_TERMS] {
            let mut pass = Pass { engine: self, logarithm, fastest, most, known: FxHashMap::default() };
            match pass.polynomial(p).map(|terms| pass.stripped(terms)) {
                Some(Terms { mut terms, order }) if !terms.is_empty() || order.is_none() => {
                    return terms.drain(..).next();
                }
                _ if most == 4 && p.is_provably_zero() => return None,
                _ => {}
            }
        }
        raise(error!(
            Unsupported,
            "the terms of this function cancel without end; a part of it may be 0 near the point"
        ))
    }
}

/// Each method gives `None` where it needs more terms.
impl Pass<'_> {
    /// Without leading terms that are 0 in disguise.
    fn stripped(&mut self, mut series: Terms) -> Terms {
        while series.terms.first().is_some_and(|(_, c)| self.engine.is_zero(c)) {
            series.terms.remove(0);
        }
        series
    }

    /// `(e, c, h)` for `c*small^e*(1 + h)`.
    fn as_unit(&mut self, series: Terms) -> Option<(Expr, Expr, Terms)> {
        let mut series = self.stripped(series);
        if series.terms.is_empty() && series.order.is_none() {
            raise(error!(Unsupported, "a part of this function is 0 near the point"))
        }
        let (exponent, c) = series.terms.drain(..series.terms.len().min(1)).next()?;
        self.engine.steady_lead(&c);
        let rest = series.mul(&Terms::monomial(-&exponent, c.inverse()), self.most);
        Some((exponent, c, rest))
    }

    /// `(c, h)` for `c + h`, where the series varies no faster than a logarithm of the small quantity.
    fn as_bounded(&mut self, mut series: Terms) -> Option<(Expr, Terms)> {
        let zero = Expr::zero();
        let knows_constant_term = series.order.as_ref().is_none_or(|order| compare(order, &zero).is_gt());
        if !knows_constant_term {
            return None;
        }
        let count = series.terms.partition_point(|(exponent, _)| compare(exponent, &zero).is_le());
        let mut centre = Expr::zero();
        for (exponent, c) in series.terms.drain(..count) {
            if compare(&exponent, &zero).is_eq() {
                centre = c;
            } else if !self.engine.is_zero(&c) {
                raise(error!(Unsupported, "cannot compare the growth of the parts of this function"))
            }
        }
        Some((centre, series))
    }

    fn scalar(&mut self, f: &Expr) -> Option<Terms> {
        let top = self.polynomial(&f.numerator())?;
        let bottom = self.polynomial(&f.denominator())?;
        let (exponent, c, rest) = self.as_unit(bottom)?;
        let geometric =
            rest.in_powers(|count| (0..count).map(|k| Expr::from(-1).pow(k as i64)).collect_vec(), self.most);
        Some(top.mul(&geometric, self.most).mul(&Terms::monomial(-exponent, c.inverse()), self.most))
    }

    fn polynomial(&mut self, p: &Expr) -> Option<Terms> {
        let (x, fastest) = (self.engine.x, self.fastest);
        let mut summands = Vec::new();
        for [monomial, c] in p.grouped(|atom| (atom >= fastest || atom.is_sibling_of(fastest)) && atom.depends_on(x)) {
            let mut product = Terms::constant(c);
            for (atom, exponent) in monomial.factors().unwrap_or_default() {
                product = product.mul(&self.atom(atom)?.pow(exponent, self.most), self.most);
            }
            summands.push(product);
        }
        Some(Terms::sum(&summands, self.most))
    }

    fn atom(&mut self, atom: &Atom) -> Option<Terms> {
        if let Some(known) = self.known.get(atom) {
            return Some(known.clone());
        }
        // Taking a monomial apart may give a root another index, and so make an atom that is new.
        let prepared = self.engine.prepare(&atom.expr());
        let series = match (self.engine.recipes.get(atom).cloned(), atom.as_call()) {
            (Some(recipe), Some(call)) => self.follow(&recipe, call)?,
            _ => self.scalar(&prepared)?,
        };
        self.known.insert(atom.clone(), series.clone());
        Some(series)
    }

    fn exponential(&mut self, u: &Expr, call: &Call) -> Option<Terms> {
        let series = self.scalar(u)?;
        let is_slow = series.as_constant().is_some();
        let (centre, rest) = self.as_bounded(series)?;
        let exponent = match self.engine.lead(&(&centre / self.logarithm)) {
            Some(lead) if lead.growth.is_ge() => self.engine.oscillations.fixed(lead.coefficient).normal(),
            _ if is_slow => return Some(Terms::constant(call.clone().expr())),
            _ => Expr::zero(),
        };
        let left = (centre - &exponent * self.logarithm).summands();
        let (slow, fast): (Vec<Expr>, Vec<Expr>) =
            left.into_iter().partition(|term| self.engine.growth(&(term / self.logarithm)).is_lt());
        let c = Expr::sum(slow).exp() * WholeExponential.value(&[Expr::sum(fast)]);
        let terms = |count: usize| (0..count as u64).map(|k| Expr::from(factorial(k)).inverse()).collect_vec();
        Some(rest.in_powers(terms, self.most).mul(&Terms::monomial(exponent, c), self.most))
    }

    fn follow(&mut self, recipe: &Recipe, call: &Call) -> Option<Terms> {
        let most = self.most;
        if let Recipe::Exp(u) = recipe {
            return self.exponential(u, call);
        }
        let argument = self.scalar(call.argument())?;
        if argument.as_constant().is_some() {
            return Some(Terms::constant(call.clone().expr()));
        }
        Some(match recipe {
            Recipe::Log(_) => {
                let (exponent, c, rest) = self.as_unit(argument)?;
                let term =
                    |k: i64| if k == 0 { c.log() + &exponent * self.logarithm } else { Expr::from(-1).pow(k + 1) / k };
                rest.in_powers(|count| (0..count as i64).map(term).collect_vec(), most)
            }
            Recipe::Power { exponent: r, keeps_real, .. } => {
                let (exponent, c, rest) = self.as_unit(argument)?;
                let root = match r.as_rational().filter(|_| !keeps_real) {
                    Some(q) => Radical::Principal.power(&c, q),
                    None => c.power(r),
                };
                let binomials = |count: usize| {
                    (0..count as i64)
                        .scan(Expr::one(), |last, k| Some(std::mem::replace(last, &*last * (r - k) / (k + 1))))
                        .collect_vec()
                };
                rest.in_powers(binomials, most).mul(&Terms::monomial(exponent * r, root), most)
            }
            _ => match (self.as_bounded(argument)?, recipe) {
                ((centre, rest), Recipe::Terms(term)) if self.engine.is_zero(&centre) => {
                    rest.in_powers(|count| (0..count).map(term).collect_vec(), most)
                }
                ((centre, rest), _) => rest.in_powers(|count| call.taylor_terms(&centre, count), most),
            },
        })
    }
}
