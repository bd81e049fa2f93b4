//! Takes the jumps out of an antiderivative, so that it is continuous wherever the integrand is bounded.
//!
//! Each jump is the difference of two limits. One at a point is cancelled by a `sign`, and periodic ones by a
//! polynomial in a `floor` and a `ceil`, which also puts right the value at the jump. Source: Jeffrey, Integration to
//! obtain expressions valid on domains of maximum extent, 1993.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::kernels::common_unit;
use crate::symbolic::functions::{Absolute, Binomial, Conic, Part, Rounding, Trigonometric};
use crate::symbolic::functions::{Exponential, Integral, Logarithm};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::breaks;
use crate::symbolic::line::zeros::{Family, Zeros};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::cmp::Ordering;

const MOST_POINTS: usize = 48;

/// Whether the term may have a jump that is not a pole.
fn may_jump(term: &Expr, x: Symbol) -> bool {
    let has_poles = |u: &Expr| {
        u.denominator().depends_on(x)
            || u.kernels(x).iter().any(|atom| {
                matches!(atom.call_of(), Some((Trigonometric { conic: Conic::Circular, part: Part::Tangent }, _)))
            })
    };
    let kernels = term.kernels(x);
    let has_even_root = kernels.iter().any(|atom| atom.radicand().is_some() || atom.is::<Absolute>());
    // Of a pole, a logarithm has no finite limit, but `atan`, `tanh` and `exp` may have one on each side.
    let may_level_off = |atom: &Atom| {
        let is_steep = atom.is::<Logarithm>() && !has_even_root || atom.radicand().is_some();
        !is_steep && atom.arguments().first().is_some_and(has_poles)
    };
    has_even_root && has_poles(term) || kernels.iter().any(|atom| atom.is::<Rounding>() || may_level_off(atom))
}

/// Which jumps count.
#[derive(Clone, Copy, PartialEq)]
pub enum Jumps {
    /// Those of the real part, where the integrand is real. A logarithm stands for that of the absolute value.
    Real,
    /// All of them, for an integrand that is bounded.
    All,
}

/// What a function gains at a point.
#[derive(PartialEq)]
struct Jump {
    whole: Expr,
    /// Its value there less the mean of its two limits; `None` if it has no value.
    excess: Option<Expr>,
}

impl Jump {
    fn is_zero(&self) -> bool {
        self.whole.is_zero() && self.excess.as_ref().is_none_or(Expr::is_zero)
    }

    /// What it gains on reaching the point, and on leaving it.
    fn halves(&self) -> [Expr; 2] {
        let on_reaching = self.excess.as_ref().map_or(self.whole.clone(), |excess| &self.whole / 2 + excess);
        [on_reaching.normal(), (&self.whole - on_reaching).normal()]
    }
}

struct Mender<'a> {
    /// The terms that may jump.
    total: Expr,
    /// They are `exp(rate*x)` times what is periodic, or a polynomial with periodic coefficients.
    rate: Expr,
    integrand: &'a Expr,
    x: Symbol,
    counted: Jumps,
    steps: Steps<'a>,
}

impl Mender<'_> {
    /// 0 at a pole, and at an end of the real domain of the integrand.
    fn jump(&self, at: &Expr) -> Result<Jump> {
        let none = Jump { whole: Expr::zero(), excess: None };
        let point = &Bound::Finite(at.clone());
        let ways = [Side::Left, Side::Right].map(|side| Way { x: self.x, point, side });
        if self.counted == Jumps::Real && !ways.iter().all(|way| way.is_real(self.integrand)) {
            return Ok(none);
        }
        let counted = |gap: Expr| {
            let gap = gap.normal();
            let is_real =
                self.counted == Jumps::Real && !self.integrand.has_imaginary_unit() && !self.total.has_imaginary_unit();
            gap.split_imaginary_unit().filter(|_| is_real).map_or(gap, |[real, _]| real)
        };
        match ways.map(|way| way.limit(&self.total)) {
            [Ok(Bound::Finite(left)), Ok(Bound::Finite(right))] => {
                let value = catch(|| self.total.subs(self.x, at)).ok();
                Ok(Jump {
                    whole: counted(&right - &left),
                    excess: value.map(|value| counted(value - (left + right) / 2)),
                })
            }
            [Err(error), _] | [_, Err(error)] if error.kind != Kind::Math => Err(error),
            _ if self.counted == Jumps::All => bail!(Unsupported, "the antiderivative has no limit at {at}"),
            _ => Ok(none),
        }
    }

    fn at_point(&self, point: &Expr) -> Result<Expr> {
        let Jump { whole, excess } = self.jump(point)?;
        if !whole.is_zero() {
            row!(self.steps, "jump at" = point, "by" = &whole);
        }
        let side = (self.x.expr() - point).signum();
        Ok(excess.unwrap_or_else(Expr::zero) * side.square() - whole * side / 2)
    }

    /// A period of the coefficients, and the degree, if the terms are a polynomial in `x` and its floors.
    fn periodic_shape(&self) -> Option<(Expr, usize)> {
        let x = self.x;
        let is_floor = |atom: &Atom| {
            atom.call_of::<Rounding>()
                .is_some_and(|(rounding, call)| *rounding != Rounding::Sign && call.argument().as_linear(x).is_some())
        };
        let total = &self.total / (&self.rate * x.expr()).exp();
        let kernels = total.kernels(x);
        let angle = |atom: &Atom| {
            atom.argument_of::<Trigonometric>()
                .cloned()
                .or_else(|| is_floor(atom).then(|| &atom.arguments()[0] * Expr::pi() * 2))
        };
        let [slope, _] = common_unit(&kernels.iter().filter_map(angle).collect_vec(), x)?.as_linear(x)?;
        let rising: Vec<Atom> = kernels.iter().filter(|atom| is_floor(atom)).cloned().chain([x.into()]).collect_vec();
        let is_bare = |u: &Expr| u.atoms().iter().any(|atom| rising.contains(atom));
        let is_periodic = |atom: &Atom| angle(atom).is_some() || !atom.arguments().iter().any(is_bare);
        let period = Expr::pi() * 2 / &slope * if slope.looks_negative() { -1 } else { 1 };
        (kernels.iter().all(is_periodic) && !is_bare(&total.denominator())).then(|| (period, total.degree_in(&rising)))
    }

    /// The jumps at the members of a family are a polynomial in their index, times a power. Newton's formula sums them.
    fn along(&self, Family { first, period }: &Family, degree: usize) -> Result<Expr> {
        let jumps = (0..=degree as i64).map(|k| self.jump(&(first + period * k))).collect_ok()?;
        let turns = (self.x.expr() - first) / period;
        let passed = [Rounding::Floor.value(&[&turns + 1]), Rounding::Ceil.value(&[turns])];
        let growth = |count: &Expr| (&self.rate * period * count).exp();
        let ratio = growth(&Expr::one());
        let mut total = Expr::zero();
        for (half, count) in passed.iter().enumerate() {
            let mut differences =
                jumps.iter().zip(0..).map(|(jump, k)| &jump.halves()[half] / ratio.pow(k)).collect_vec();
            for order in 0..differences.len() {
                // The sum of ratio^k*binomial(k, order) over the k below the count, up to a constant.
                let by_parts = |j: usize| {
                    (-&ratio).pow(j as i64) / (&ratio - 1).pow(j as i64 + 1) * Binomial::of(count, &(order - j).into())
                };
                let sum = if self.rate.is_zero() {
                    Binomial::of(count, &(order + 1).into())
                } else {
                    Expr::sum((0..=order).map(by_parts)) * growth(count)
                };
                total = total - &differences[0] * sum;
                differences = differences.windows(2).map(|pair| (&pair[1] - &pair[0]).normal()).collect_vec();
            }
        }
        Ok(total)
    }

    fn periodic(&self, families: &[Family]) -> Result<Vec<Expr>> {
        let unknown = || error!(Unsupported, "its jumps at {} and the like follow no polynomial", families[0].first);
        let (period, degree) = self.periodic_shape().ok_or_else(unknown)?;
        let mut firsts = Vec::new();
        for family in families {
            let count =
                (&period / &family.period).normal().as_rational().map(|q| q.numer().clone()).ok_or_else(unknown)?;
            let members =
                (0..MOST_POINTS as i64).take_while(|k| count > (*k).into()).map(|k| &family.first + &family.period * k);
            for member in members {
                let periods = (&member / &period).normal();
                let turns = if periods.is_constant() { periods.floor()? } else { 0.into() };
                firsts.push((member - &period * Expr::from(turns)).normal());
            }
        }
        let firsts = breaks::in_order(firsts)?;
        ensure!(firsts.len() < MOST_POINTS, Unsupported, "it may jump at too many points");
        let mut jumps = Vec::new();
        for first in firsts {
            let jump = self.jump(&first)?;
            if degree > 0 || !jump.is_zero() {
                row!(self.steps, "jump at" = &first, "by" = &jump.whole, "and again after" = &period);
                jumps.push((first, jump));
            }
        }
        let step = &period / jumps.len().max(1) as i64;
        let is_even =
            jumps.windows(2).all(|pair| (&pair[1].0 - &pair[0].0 - &step).normal().is_zero() && pair[0].1 == pair[1].1);
        let (count, period) =
            if is_even && degree == 0 && self.rate.is_zero() { (1, step) } else { (jumps.len(), period) };
        jumps
            .into_iter()
            .take(count)
            .map(|(first, _)| self.along(&Family { first, period: period.clone() }, degree))
            .collect_ok()
    }
}

/// Terms with the derivative 0 that cancel the jumps; an error if those cannot be found.
pub fn corrections(terms: &[Expr], integrand: &Expr, x: Symbol, counted: Jumps, steps: Steps) -> Result<Vec<Expr>> {
    let total = Expr::sum(terms.iter().filter(|term| counted == Jumps::All || may_jump(term, x)).cloned());
    let mender = |total: Expr, rate: Expr| Mender { total, rate, integrand, x, counted, steps };
    catch(|| {
        let zeros = breaks_of(&total, x)?;
        ensure!(zeros.points.len() < MOST_POINTS, Unsupported, "it may jump at too many points");
        let points = breaks::in_order(zeros.points.clone()).unwrap_or(zeros.points);
        let mut found = Vec::new();
        for (part, rate) in if zeros.families.is_empty() { Vec::new() } else { by_growth(&total, x) } {
            let families = breaks_of(&part, x)?.families;
            if !families.is_empty() {
                found.extend(mender(part, rate).periodic(&families)?);
            }
        }
        let rest = mender(total + Expr::sum(found.clone()), Expr::zero());
        found.extend(points.iter().map(|point| rest.at_point(point)).collect_ok()?);
        Ok(found.into_iter().filter(|term| !term.is_zero()).collect_vec())
    })?
}

fn breaks_of(f: &Expr, x: Symbol) -> Result<Zeros<'static>> {
    let mut zeros = Zeros::new(x, None, Steps::OFF);
    breaks::critical(f, x).iter().try_for_each(|g| zeros.add(g))?;
    Ok(zeros)
}

/// Parts that add up to it, each with the rate of the exponential that divides it.
fn by_growth(f: &Expr, x: Symbol) -> Vec<(Expr, Expr)> {
    let is_growing = |atom: &Atom| {
        atom.is::<Exponential>() && atom.exponent().is_some_and(|u| u.is_evidently_real() && u.as_linear(x).is_some())
    };
    let [[below, _]] = &f.denominator().grouped(is_growing)[..] else { return vec![(f.clone(), Expr::zero())] };
    let part =
        |[monomial, c]: [Expr; 2]| (&monomial * c / f.denominator(), (monomial / below).total_exponent().derivative(x));
    f.grouped(is_growing).into_iter().map(part).collect_vec()
}

/// `Ei`, `Ci` and `Chi` of a complex line, each with the term that continues it across the negative axis.
pub fn across_cuts(f: &Expr, x: Symbol) -> Expr {
    f.replace(&mut |atom| {
        let (function, call) = atom
            .call_of::<Integral>()
            .filter(|(function, _)| matches!(function, Integral::Ei | Integral::Ci | Integral::Chi))?;
        let [re, im] = call.argument().split_imaginary_unit()?;
        let [slope, intercept] = im.as_linear(x)?;
        if re.subs(x, &(-intercept / slope)).known_sign() != Some(Ordering::Less) {
            return None;
        }
        // On the axis `Ei` is the mean of its two sides, and the others take the upper one.
        let side = im.signum();
        let turns = if *function == Integral::Ei { -side } else { side.square() - side };
        Some(atom.expr() + Expr::imaginary_unit() * Expr::pi() * turns)
    })
}
