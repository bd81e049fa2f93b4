//! One pass over a scalar at a fixed precision: each function gives the recipe for its series.
//!
//! The inner functions are expanded first, and each once. A quotient is divided by ascending powers. Terms may cancel,
//! so the caller checks the order that comes out and tries again with more.

use super::elementary::Side;
use super::series::{Place, Series};
use crate::algebra::budget::filled;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::function::{Approach, Call, Recipe};
use crate::symbolic::scalar::{Atom, Expr, Symbol, Vector};
use rustc_hash::FxHashMap;

pub struct Expander<'a> {
    pub(super) place: &'a Place,
    pub(super) modulus: &'a Modulus,
    /// The number of terms of each polynomial.
    precision: usize,
    /// A symbol that stands for a given series.
    pub(super) given: Option<Symbol>,
    known: FxHashMap<Atom, Series>,
    /// Whether it failed for lack of terms that tell on which side of a branch cut an argument lies.
    pub needs_a_side: bool,
    pub has_met_logarithms: bool,
    pub steps: Steps<'a>,
}

/// The number of terms from which a coefficient waits behind a name, and how many may.
const LONG_TERM: usize = 24;
const MOST_NAMES: usize = 6;

/// With symbols for its long coefficients, so that they are put in once and not reduced after each operation.
fn with_long_terms_named(series: &Series) -> (Series, Vec<(Symbol, Expr)>) {
    let terms = if series.terms.is_packed() { Vec::new() } else { series.terms.exprs() };
    let long = terms.into_iter().filter(|c| c.size() > LONG_TERM && !c.has_only_symbols());
    let names: Vec<(Symbol, Expr)> = long.zip(0..).map(|(c, i)| (Symbol::new(&format!("#c{i}")), c)).collect_vec();
    if !(1..=MOST_NAMES).contains(&names.len()) || series.has_logarithms() {
        return (series.clone(), Vec::new());
    }
    let name = |c: &Expr| names.iter().find(|(_, long)| long == c).map_or_else(|| c.clone(), |(name, _)| name.expr());
    (series.map(name), names)
}

impl<'a> Expander<'a> {
    pub fn new(place: &'a Place, modulus: &'a Modulus, precision: usize) -> Self {
        Expander {
            place,
            modulus,
            precision,
            given: None,
            known: FxHashMap::default(),
            needs_a_side: false,
            has_met_logarithms: false,
            steps: Steps::OFF,
        }
    }

    pub fn with(mut self, symbol: Symbol, series: Series) -> Self {
        self.known.insert(symbol.into(), series);
        Expander { given: Some(symbol), ..self }
    }

    /// The symbol that the scalars are functions of.
    pub(super) fn variable(&self) -> Symbol {
        self.given.unwrap_or(self.place.x)
    }

    pub fn scalar(&mut self, f: &Expr) -> Result<Series> {
        let below = f.denominator();
        if !below.depends_on(self.variable()) {
            return self.polynomial(f);
        }
        let [top, bottom] = [self.polynomial(&f.numerator())?, self.polynomial(&below)?];
        let quotient = top.div(&bottom, self.modulus)?;
        if self.steps.records() && !(f.size() == 1 && f.is_rational_in(self.place.x)) {
            show!(self.steps, "N", top.form(), "the numerator, {}", &f.numerator());
            show!(self.steps, "D", bottom.form(), "the denominator, {}", &below);
            show!(self.steps, "N/D", quotient.form(), "by ascending powers");
        }
        Ok(quotient)
    }

    fn polynomial(&mut self, f: &Expr) -> Result<Series> {
        let (x, modulus) = (self.place.x, self.modulus);
        let Some(top) = f.atoms().iter().rfind(|&atom| *atom != x && atom.depends_on(self.variable())) else {
            return Ok(if self.given.is_some() {
                Series::constant(self.place, modulus.reduce(f), self.precision as i64)
            } else {
                self.in_x(f)
            });
        };
        let inner = self.atom(top)?;
        let mut total: Option<Series> = None;
        for (exponent, c) in f.collected(top) {
            let power = || inner.power(&i64::from(exponent).into(), true, Side::On, modulus);
            let term = match exponent {
                0 => self.polynomial(&c)?,
                _ if c.is_one() => power()?,
                _ => self.polynomial(&c)?.mul(&power()?, modulus)?,
            };
            total = Some(match total {
                Some(total) => total.add(&term, modulus)?,
                None => term,
            });
        }
        Ok(total.expect("the atom occurs"))
    }

    fn in_x(&self, f: &Expr) -> Series {
        let (place, n) = (self.place, self.precision);
        let x = place.x;
        let point = place.point.as_ref().filter(|point| !point.is_zero());
        let moved = point.map(|point| f.substitute(&[(x, x.expr() + point)], self.modulus));
        let f = self.modulus.reduce(moved.as_ref().unwrap_or(f));
        let step = place.direction();
        if let Some((_, terms)) = f.as_dense().filter(|(symbol, _)| *symbol == x && step == 1) {
            let valuation = (0..terms.len()).find(|&k| !terms.is_zero_at(k)).unwrap_or(0);
            return Series::new(place, valuation as i64, terms.slice(valuation..valuation + n), (valuation + n) as i64);
        }
        let terms: Vec<(i64, Expr)> = f
            .collected(x)
            .into_iter()
            .map(|(k, c)| (i64::from(k) * step, if k % 2 == 1 && place.sign < 0 { self.modulus.neg(&c) } else { c }))
            .collect_vec();
        let valuation = terms.iter().map(|(k, _)| *k).min().unwrap_or(0);
        let kept = terms.into_iter().map(|(k, c)| ((k - valuation) as usize, c)).filter(|(k, _)| *k < n);
        let mut dense = filled(Expr::zero(), kept.clone().map(|(k, _)| k + 1).max().unwrap_or(0));
        kept.for_each(|(k, c)| dense[k] = c);
        Series::new(place, valuation, Vector::General(dense), valuation + n as i64)
    }

    fn atom(&mut self, atom: &Atom) -> Result<Series> {
        if let Some(known) = self.known.get(atom) {
            return Ok(known.clone());
        }
        let call = atom.as_call().expect("it depends on the variable");
        let x = self.variable();
        let place = self.place;
        let mut approach = || {
            let u = self.scalar(call.argument()).or_raise();
            let start = (&u.exponent + u.valuation).evident_sign().unwrap_or(std::cmp::Ordering::Equal);
            let limit = match start {
                _ if u.terms.is_empty() || u.exponent.is_zero() && u.valuation >= 0 => Some(u.coefficient(0).normal()),
                std::cmp::Ordering::Less => None,
                _ => Some(Expr::zero()),
            };
            let lead = u.terms.get(0);
            Approach { is_real: super::branch::is_real_near(limit.as_ref().unwrap_or(&lead), place), limit, lead }
        };
        let recipe = catch(|| call.function.series(call, x, &mut approach))?;
        let recipe = recipe.ok_or_else(|| error!(Unsupported, "{atom:?} has no series here"))?;
        let reason = if self.steps.records() { self.explained(&recipe, call)? } else { String::new() };
        let series = self.follow(recipe, call)?;
        show!(self.steps, Form::from(atom), series.form(), &reason);
        self.has_met_logarithms |= series.has_logarithms();
        self.known.insert(atom.clone(), series.clone());
        Ok(series)
    }

    /// The argument of a function that needs it to have a limit.
    fn argument(&mut self, u: &Expr) -> Result<Series> {
        Ok(self.scalar(u)?.with_whole_exponents())
    }

    /// Shows the series of the argument, and says what is done to it.
    fn explained(&mut self, recipe: &Recipe, call: &Call) -> Result<String> {
        let inner = match recipe {
            Recipe::Same(f) => return Ok(format!("it is {} here", f.form())),
            Recipe::Exp(u) | Recipe::Log(u) | Recipe::Power { base: u, .. } => u,
            _ => call.argument(),
        };
        let series = self.scalar(inner)?;
        let has_constant = series.valuation <= 0 && series.exponent.is_zero();
        show!(
            self.steps,
            "u",
            if inner.is_polynomial_in(self.place.x) && self.place.local() == self.place.x.expr() {
                inner.form()
            } else {
                series.form()
            }
        );
        let name = call.function.name();
        Ok(match recipe {
            Recipe::Exp(_) if has_constant => "exp(c)*(1 + h + h^2/2! + ...), where u = c + h".into(),
            Recipe::Exp(_) => "1 + u + u^2/2! + ...".into(),
            Recipe::Log(_) => "log(c) + h - h^2/2 + ..., where u = c*(1 + h)".into(),
            Recipe::Power { exponent, .. } => {
                format!("c^r*(1 + r*h + r*(r - 1)*h^2/2! + ...), where u = c*(1 + h) and r = {exponent}")
            }
            Recipe::Wave { .. } if has_constant => format!("{name}(c + h) by the addition formula, where u = c + h"),
            Recipe::Wave { sign } => {
                let sign = if *sign < 0 { '-' } else { '+' };
                if name.starts_with('s') { format!("u {sign} u^3/3! + ...") } else { format!("1 {sign} u^2/2! + ...") }
            }
            Recipe::Integral => "its value at the point, plus the integral of the series of its derivative".into(),
            Recipe::Terms(_) => "its known series in u".into(),
            _ => "Taylor's formula".into(),
        })
    }

    fn follow(&mut self, recipe: Recipe, call: &Call) -> Result<Series> {
        let (modulus, function) = (self.modulus, call.function);
        let v = Symbol::fresh("#v", &[]);
        let value = |u: &Expr| call.at(u);
        let slope = || value(&v.expr()).derivative(v);
        match recipe {
            // An exponential needs no more than absolute precision.
            Recipe::Exp(u) => {
                let series = self.argument(&u)?;
                series.truncated(self.precision as i64 * series.place.ramification).exp(modulus)
            }
            Recipe::Log(u) => {
                let series = self.scalar(&u)?;
                series.log(self.side(&u, &series)?, modulus)
            }
            Recipe::Power { base, exponent, keeps_real } => {
                let series = self.scalar(&base)?;
                series.power(&exponent, keeps_real, self.side(&base, &series)?, modulus)
            }
            Recipe::Wave { sign } => {
                self.argument(call.argument())?.wave(sign, |c| [value(c), slope().subs(v, c)], modulus)
            }
            Recipe::Integral => {
                let series = self.argument(call.argument())?;
                let (centre, _) = series.split_constant(function.name())?;
                let (named, names) = with_long_terms_named(&series);
                let mut inner = Expander::new(self.place, modulus, series.order as usize).with(v, named.clone());
                let composed = named.by_slope(&inner.scalar(&slope())?, &value(&centre.normal()), modulus)?;
                let long_term = |atom: &Atom| Some(names.iter().find(|(name, _)| atom == name)?.1.clone());
                Ok(if names.is_empty() { composed } else { composed.map(|c| c.rewrite(&mut { long_term })) })
            }
            Recipe::Taylor => {
                let series = self.argument(call.argument())?;
                let centre = series.split_constant(function.name())?.0.normal();
                ensure!(!centre.depends_on(self.place.x), Unsupported, "{} of {centre} has no series", function.name());
                let rest = series.add(&Series::constant(&series.place, modulus.neg(&centre), series.order), modulus)?;
                rest.in_powers(&|count| call.taylor_terms(&centre, count), modulus)
            }
            Recipe::Terms(term) => {
                self.argument(call.argument())?.in_powers(&|count| (0..count).map(&term).collect_vec(), modulus)
            }
            Recipe::Same(f) => self.scalar(&f),
        }
    }
}
