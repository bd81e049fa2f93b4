//! Takes the jumps out of an antiderivative, so that it is continuous wherever the integrand is bounded.
//!
//! Each jump is the difference of two limits. One at a point is cancelled by a `sign`, and periodic ones by a
//! polynomial in a `floor`. Source: Jeffrey, Integration to obtain expressions valid on domains of maximum extent,
//! 1993.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::kernels::common_unit;
use crate::symbolic::functions::{Absolute, Arctangent, Binomial, Conic, Part, Rounding, Trigonometric};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::breaks;
use crate::symbolic::line::zeros::{Family, Zeros};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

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
    has_even_root && has_poles(term)
        || kernels.iter().any(|atom| atom.is::<Rounding>() || atom.argument_of::<Arctangent>().is_some_and(has_poles))
}

struct Mender<'a> {
    /// The terms that may jump.
    total: Expr,
    integrand: &'a Expr,
    x: Symbol,
    steps: Steps<'a>,
}

impl Mender<'_> {
    /// 0 at a pole, and at an end of the real domain of the integrand.
    fn jump(&self, point: &Expr) -> Result<Expr> {
        let point = &Bound::Finite(point.clone());
        let ways = [Side::Left, Side::Right].map(|side| Way { x: self.x, point, side });
        if !ways.iter().all(|way| way.is_real(self.integrand)) {
            return Ok(Expr::zero());
        }
        match ways.map(|way| way.limit(&self.total)) {
            [Ok(Bound::Finite(left)), Ok(Bound::Finite(right))] => {
                // A logarithm stands for that of the absolute value.
                let jump = (right - left).normal();
                let is_real = !self.integrand.has_imaginary_unit();
                Ok(jump.split_imaginary_unit().filter(|_| is_real).map_or(jump, |[real, _]| real))
            }
            [Err(error), _] | [_, Err(error)] if error.kind != Kind::Math => Err(error),
            _ => Ok(Expr::zero()),
        }
    }

    fn at_point(&self, point: &Expr) -> Result<Expr> {
        let jump = self.jump(point)?;
        if !jump.is_zero() {
            row!(self.steps, "jump at" = point, "by" = &jump);
        }
        Ok(-jump * (self.x.expr() - point).signum() / 2)
    }

    /// A period of the coefficients, and the degree, if the terms are a polynomial in `x` and its floors.
    fn periodic_shape(&self) -> Option<(Expr, usize)> {
        let x = self.x;
        let is_floor = |atom: &Atom| {
            atom.call_of::<Rounding>()
                .is_some_and(|(rounding, call)| *rounding != Rounding::Sign && call.argument().as_linear(x).is_some())
        };
        let kernels = self.total.kernels(x);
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
        (kernels.iter().all(is_periodic) && !is_bare(&self.total.denominator()))
            .then(|| (period, self.total.degree_in(&rising)))
    }

    /// The jumps at the members of a family are a polynomial in their index, which is summed by Newton's formula.
    fn along(&self, Family { first, period }: &Family, degree: usize) -> Result<Expr> {
        let mut differences = (0..=degree as i64).map(|k| self.jump(&(first + period * k))).collect_ok()?;
        let passed = Rounding::Floor.value(&[(self.x.expr() - first) / period + 1]);
        let mut total = Expr::zero();
        for order in 1..=differences.len() {
            total = total - &differences[0] * Binomial::of(&passed, &order.into());
            differences = differences.windows(2).map(|pair| (&pair[1] - &pair[0]).normal()).collect_vec();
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
                row!(self.steps, "jump at" = &first, "by" = &jump, "and again after" = &period);
                jumps.push((first, jump));
            }
        }
        let step = &period / jumps.len().max(1) as i64;
        let is_even =
            jumps.windows(2).all(|pair| (&pair[1].0 - &pair[0].0 - &step).normal().is_zero() && pair[0].1 == pair[1].1);
        let (count, period) = if is_even && degree == 0 { (1, step) } else { (jumps.len(), period) };
        jumps
            .into_iter()
            .take(count)
            .map(|(first, _)| self.along(&Family { first, period: period.clone() }, degree))
            .collect_ok()
    }
}

/// Terms with the derivative 0 that cancel the jumps; an error if those cannot be found.
pub fn corrections(terms: &[Expr], integrand: &Expr, x: Symbol, steps: Steps) -> Result<Vec<Expr>> {
    let total = Expr::sum(terms.iter().filter(|term| may_jump(term, x)).cloned());
    let mut zeros = Zeros::new(x, None, Steps::OFF);
    let mender = Mender { total, integrand, x, steps };
    catch(|| {
        breaks::critical(&mender.total, x).iter().try_for_each(|g| zeros.add(g))?;
        ensure!(zeros.points.len() < MOST_POINTS, Unsupported, "it may jump at too many points");
        let points = breaks::in_order(zeros.points.clone()).unwrap_or(zeros.points);
        let mut found = points.iter().map(|point| mender.at_point(point)).collect_ok()?;
        if !zeros.families.is_empty() {
            found.extend(mender.periodic(&zeros.families)?);
        }
        Ok(found.into_iter().filter(|term| !term.is_zero()).collect_vec())
    })?
}
