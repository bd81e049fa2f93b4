//! Plane curves: the branches at a point by Newton's polygon, the genus by Hurwitz's formula, and absolute factors.
//!
//! Source: Walker, Algebraic Curves, chapters 4 and 6; Duval, Compositio Math. 70, 1989; Trager, Integration of
//! algebraic functions, 1984, 3.2.

use super::factoring::Product;
use super::resultant;
use super::roots;
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Rationals;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::Vector;
use num_integer::Integer;

/// `f(x, y) = 0`, where the coefficients are algebraic numbers.
#[derive(Clone)]
pub struct PlaneCurve {
    pub f: Expr,
    pub x: Symbol,
    pub y: Symbol,
}

/// On a side of Newton's polygon `y` is about `c*x^(p/q)`, where `c^q` is a root of its polynomial, which is in `y`.
struct Side {
    p: i64,
    q: i64,
    polynomial: Expr,
}

/// A root as far as it is known: pairs of an exponent of `x` and a coefficient.
pub type Branch = Vec<(Rational, Expr)>;

impl PlaneCurve {
    fn with(&self, f: Expr) -> PlaneCurve {
        PlaneCurve { f, ..self.clone() }
    }

    /// For each power of `y`, the lowest power of `x` beside it and the coefficient of the two, by rising power of `y`.
    fn lowest_terms(&self) -> Vec<(i64, i64, Expr)> {
        let lowest = |(j, part): (u32, Expr)| {
            let (i, c) = part.collected(self.x).into_iter().rev().find(|(_, c)| !Modulus::PLAIN.is_zero(c))?;
            Some((j.into(), i.into(), c))
        };
        self.f.collected(self.y).into_iter().rev().filter_map(lowest).collect_vec()
    }

    /// The multiplicity of the root 0, and the sides. `only_small` leaves out the roots that do not tend to 0.
    fn polygon(&self, only_small: bool) -> (usize, Vec<Side>) {
        let terms = self.lowest_terms();
        let (mut corner, mut sides) = (0, Vec::new());
        while corner + 1 < terms.len() {
            let (j0, i0, _) = terms[corner];
            let fall = |k: usize| Rational::ratio(i0 - terms[k].1, terms[k].0 - j0);
            let next = (corner + 1..terms.len()).max_by_key(|&k| fall(k)).expect("a point is left");
            let (height, width) = (i0 - terms[next].1, terms[next].0 - j0);
            if only_small && height <= 0 {
                break;
            }
            let (p, q) = (height / height.gcd(&width), width / height.gcd(&width));
            let on_it = (corner..=next).filter(|&k| k == corner || fall(k) == fall(next));
            sides.push(Side {
                p,
                q,
                polynomial: Expr::sum(on_it.map(|k| &terms[k].2 * self.y.expr().pow((terms[k].0 - j0) / q))),
            });
            corner = next;
        }
        (terms[0].0 as usize, sides)
    }

    /// With `scale*x^q` for `x` and `x^p*(c + y)` for `y`, and without the power of `x` that then divides it.
    fn moved(&self, side: &Side, scale: &Expr, c: &Expr) -> PlaneCurve {
        let (x, y) = (self.x.expr(), self.y.expr());
        let values = [(self.x, scale * x.pow(side.q)), (self.y, x.pow(side.p) * (c + y))];
        let whole = self.f.substitute(&values, &Modulus::PLAIN).numerator();
        let least = whole.collected(self.x).last().map_or(0, |(i, _)| *i);
        self.with(whole / x.pow(least.into()))
    }

    /// The terms of a simple root that tends to 0, from the first to that of `x^(count - 1)`, by Newton's iteration.
    fn simple_root(&self, count: usize) -> Vec<Expr> {
        let parts =
            self.f.coefficients(self.y).exprs().iter().map(|part| part.coefficients(self.x).into_owned()).collect_vec();
        with_ring!(&Modulus::PLAIN, parts.iter().all(Vector::is_numeric), |field| {
            let polys = Polys::new(field);
            let parts = parts.iter().map(|part| polys.import(part)).collect_vec();
            let (mut root, mut known) = (Vec::new(), 1);
            while known < count {
                known = count.min(2 * known);
                let (mut value, mut slope) = (Vec::new(), Vec::new());
                for part in parts.iter().rev() {
                    slope = polys.add(&polys.mul_low(&slope, &root, known), &value);
                    value = polys.add(&polys.mul_low(&value, &root, known), &polys.truncated(part, known));
                }
                root = polys.sub(&root, &polys.series_quotient(&value, &slope, known, Steps::OFF));
            }
            root.iter().map(|c| polys.base.expr(c)).collect_vec()
        })
    }

    /// The roots that continue `known`. Here `x` stands for its power `unit`, and `y` is divided by its power `offset`.
    fn continued(&self, known: &Branch, [offset, unit, end]: [&Rational; 3], steps: Steps) -> Result<Vec<Branch>> {
        let exponent = |k: &Rational| Rationals.add(offset, &Rationals.mul(k, unit));
        let (exact, sides) = self.polygon(!known.is_empty());
        let mut branches = vec![known.clone(); exact];
        for side in &sides {
            let next = exponent(&Rational::ratio(side.p, side.q));
            let polynomial = side.polynomial.subs(self.y, &self.y.expr().pow(side.q));
            if next >= *end {
                branches.extend(vec![known.clone(); polynomial.degree(self.y).unwrap_or(0)]);
                continue;
            }
            show!(
                steps,
                "exponent",
                Rationals.form(&next),
                "from a side of the polygon; its coefficient is a root of {}",
                &polynomial
            );
            let finer = Rationals.div(unit, &Rational::ratio(side.q, 1));
            for (c, multiplicity) in roots::with_multiplicities(&polynomial, self.y)? {
                let (rest, mut longer) =
                    (self.moved(side, &Expr::one(), &c), [&known[..], &[(next.clone(), c)]].concat());
                if multiplicity > 1 {
                    remark!(
                        steps,
                        "The root {} is repeated, so it is subtracted, and a new polygon is drawn.",
                        &longer[longer.len() - 1].1
                    );
                    branches.extend(rest.continued(&longer, [&next, &finer, end], steps.nested())?);
                    continue;
                }
                let count = -Rationals.div(&Rationals.sub(&next, end), &finer).floor();
                let count = usize::try_from(count).unwrap_or(usize::MAX);
                Limit::Degree.admit(count);
                let exponents = (0..).map(|k| Rationals.add(&next, &Rationals.mul(&Rational::ratio(k, 1), &finer)));
                longer.extend(exponents.zip(rest.simple_root(count)));
                branches.push(longer);
            }
        }
        Ok(branches)
    }

    /// Each root `y` at `x = 0`, with its terms below `x^end`. A repeated one is listed as often.
    pub fn branches(&self, end: i64, steps: Steps) -> Result<Vec<Branch>> {
        title!(
            steps,
            "Newton's polygon gives the first term of each root. Once that is simple, his iteration gives the others"
        );
        self.continued(&Vec::new(), [0, 1, end].map(|k| Rational::ratio(k, 1)).each_ref(), steps)
    }

    /// The number of places above `x = 0`, or of those where `y` tends to 0. Duval's substitution needs no new root.
    fn places(&self, only_small: bool) -> Result<usize> {
        let (mut count, sides) = self.polygon(only_small);
        for side in &sides {
            let parts = Product::new(&Modulus::PLAIN, &side.polynomial, Task::SQUAREFREE, &[], Steps::OFF)?.factors;
            for (part, multiplicity) in parts.iter().filter(|(part, _)| part.depends_on(self.y)) {
                if *multiplicity == 1 {
                    count += part.degree(self.y).unwrap_or(0);
                    continue;
                }
                let bezout = side.q.extended_gcd(&side.p);
                for root in roots::distinct(part, self.y, false)? {
                    count += self.moved(side, &root.pow(-bezout.y), &root.pow(bezout.x)).places(true)?;
                }
            }
        }
        Ok(count)
    }

    /// For a curve over Q that is absolutely irreducible.
    pub fn genus(&self, steps: Steps) -> Result<i64> {
        let (x, y, n) = (self.x, self.y, self.f.total_degree(&[self.x, self.y]));
        // After a shear the polynomial is monic in y, so that no point lies at infinity above a finite x.
        let sheared = (0..).map(|c: i64| self.f.subs(x, &(x.expr() + y.expr() * c)));
        let curve = self.with(sheared.into_iter().find(|f| f.degree(y) == Some(n)).expect("almost any shear serves"));
        title!(
            steps,
            "Hurwitz: above each x the curve {} = 0 has {} places, less those that ramification takes",
            &curve.f,
            n
        );
        let mut lost = n - curve.with(curve.f.subs(x, &x.expr().inverse()).numerator()).places(false)?;
        row!(steps, "x" = Form::symbol("inf"), "such values" = 1, "places lost above each" = lost);
        let discriminant = resultant::discriminant(&Modulus::PLAIN, &curve.f, y, Steps::OFF)?;
        let factors = if discriminant.is_constant() { Vec::new() } else { Product::in_order(&discriminant).factors };
        for (factor, multiplicity) in factors {
            // A simple root of the discriminant is one vertical tangent.
            let at_root = || curve.with(curve.f.subs(x, &(x.expr() + roots::any_root(&factor, x)))).places(false);
            let (count, each) = (factor.degree(x).unwrap_or(0), if multiplicity == 1 { 1 } else { n - at_root()? });
            row!(steps, "x" = Form::call("roots", &factor), "such values" = count, "places lost above each" = each);
            lost += count * each;
        }
        remark!(steps, "So 2*g - 2 = {} - 2*{}.", lost, n);
        Ok(lost as i64 / 2 - n as i64 + 1)
    }
}

/// The factor over `Q[a]/(m)` of the lowest degree, which is monic.
fn least_factor(f: &Expr, m: &Expr) -> Result<(Modulus, Expr)> {
    let (field, symbols) = (Modulus::modulo(m)?, f.symbols());
    let factors =
        Product::new(&field, f, Task::FASTEST, &[], Steps::OFF)?.factors.into_iter().map(|(factor, _)| factor);
    let least = factors.min_by_key(|factor| factor.total_degree(&symbols)).expect("it is not constant");
    Ok((field.clone(), field.monic(&least)))
}

/// The monic factors over the complex numbers of a polynomial that is irreducible over Q. The factor through a smooth
/// point is defined over the field of that point, and the others are its conjugates.
pub fn absolute_factors(f: &Expr, steps: Steps) -> Result<Vec<Expr>> {
    let (symbols, a) = (f.symbols(), Symbol::fresh("a", &[f]));
    let y = *symbols.iter().min_by_key(|&&y| f.degree(y)).expect("it is not constant");
    let (mut random, mut shared, mut fields) = (fastrand::Rng::with_seed(1), 0, Vec::new());
    for size in (1..).checked() {
        let point =
            symbols.iter().map(|&x| (x, if x == y { a.expr() } else { random.i64(-size..=size).into() })).collect_vec();
        let fibre = f.substitute(&point, &Modulus::PLAIN);
        let factors = if fibre.degree(a) == f.degree(y) { Product::in_order(&fibre).factors } else { continue };
        if factors.iter().all(|(_, e)| *e == 1) {
            fields.extend(factors.into_iter().map(|(factor, _)| factor));
            shared = fields.iter().fold(0, |shared: usize, m| shared.gcd(&m.degree(a).unwrap_or(0)));
            if shared == 1 || size > 5 {
                break;
            }
        }
    }
    let m = fields.iter().min_by_key(|m| m.degree(a)).expect("a fibre was smooth");
    show!(steps, "field", m, "of a smooth point of {} = 0; the number of factors divides {}", f, shared);
    let Some((field, factor)) =
        (shared > 1).then(|| least_factor(f, m)).transpose()?.filter(|(_, factor)| factor.depends_on(a))
    else {
        remark!(steps, "It does not split over that field, so it is absolutely irreducible.");
        return Ok(vec![Modulus::PLAIN.monic(f)]);
    };
    // The coefficients of the factor generate a field whose degree is the number of factors.
    let count = f.total_degree(&symbols) / factor.total_degree(&symbols);
    let coefficients =
        factor.grouped(|atom| *atom != a).into_iter().map(|[_, c]| c / factor.denominator()).collect_vec();
    let mixed = (1..).map(|k: i64| Expr::sum(coefficients.iter().zip(0..).map(|(c, i)| c * Expr::from(k).pow(i))));
    let minimal = |u: Expr| {
        let matrix = field.multiplication_matrix(&u)?;
        let m = Product::in_order(&Expr::of_coefficients(a, &Modulus::PLAIN.characteristic_polynomial(&matrix)))
            .factors
            .remove(0)
            .0;
        (m.degree(a) == Some(count)).then_some(m)
    };
    let m = coefficients.iter().cloned().chain(mixed).checked().find_map(minimal).expect("the field has a generator");
    let (_, factor) = least_factor(f, &m)?;
    show!(steps, "factor", &factor, "for each root {} of {}", a, &m);
    Ok(roots::distinct(&m, a, false)?.iter().map(|root| factor.subs(a, root)).collect_vec())
}

impl Product {
    /// Of a fraction of polynomials over Q, into monic factors over the complex numbers.
    pub fn absolute(f: &Expr, steps: Steps) -> Result<Product> {
        if f.is_constant() {
            return Ok(Product { unit: f.clone(), factors: Vec::new() });
        }
        let Product { mut unit, factors: rational } = Product::in_order(f);
        let mut factors = Vec::new();
        for (factor, e) in rational {
            unit = unit * Modulus::PLAIN.leading_constant(&factor).pow(e);
            factors.extend(absolute_factors(&factor, steps)?.into_iter().map(|part| (part, e)));
        }
        Ok(Product { unit, factors })
    }
}
