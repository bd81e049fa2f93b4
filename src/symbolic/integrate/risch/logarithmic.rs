//! The logarithms that integrate a simple pole `a/q`: the sum of `z*log(gcd(q, a - z*q'))` over the residues `z`,
//! which are the roots of a resultant. Conjugate residues are paired into arctangents.
//!
//! Cost: one resultant, its factors, and a gcd or a subresultant for each. Source: Bronstein, Symbolic Integration I,
//! 2.4, 2.5, 2.8 and 5.6.

use super::field::DifferentialField;
use super::piece::Piece;
use super::{binomial_poles, working};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::euclid::pseudo;
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::radicals::by_square_roots;
use crate::symbolic::polynomial::univariate::{POLYS, degree, dense, gcd, inverse_mod, quo, rem};
use crate::symbolic::scalar::{Expr, Symbol, sorted};

/// Past this printed length, nested radicals read worse than a `rootsum`.
const LONGEST_RESIDUE: usize = 50;

methods!(Method {
    RothsteinTrager = "rothstein_trager": "the argument of each logarithm is a gcd over the field of its residue",
    LazardRioboo = "lazard_rioboo": "it is a subresultant, found without that field; the default",
    Risch = "risch": "the algorithm of Risch, with none of the methods that are taught before it",
});

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub request: Request<'a, Method>,
    pub is_real: bool,
    /// Whether a `rootsum` must run over the poles, so that the branch of each logarithm can be followed.
    pub needs_linear_sums: bool,
}

pub struct SimplePole<'a> {
    pub tower: &'a DifferentialField,
    pub t: Symbol,
    pub a: &'a Expr,
    pub q: &'a Expr,
    pub style: Style<'a>,
}

/// Rioboo's arctangents of polynomials, whose sum has the derivative of `atan(a/b)` and none of its jumps.
fn arctangents(a: &Expr, b: &Expr, t: Symbol) -> Vec<Expr> {
    if b.is_zero() {
        return Vec::new();
    }
    if rem(a, b, t).is_zero() {
        return vec![quo(a, b, t)];
    }
    if degree(a, t) < degree(b, t) {
        return arctangents(&-b, a, t);
    }
    let [g, d, c] = POLYS.xgcd(&dense(b, t), &dense(&-a, t)).map(|part| Expr::of_coefficients(t, &part));
    [vec![quo(&(a * &d + b * &c), &g, t)], arctangents(&d, &c, t)].concat()
}

/// Whether a discriminant is negative or, with parameters, can be.
fn may_be_negative(discriminant: &Expr) -> bool {
    discriminant.try_sign().map_or_else(
        |_| (discriminant.numerator() * discriminant.denominator()).terms().iter().any(Expr::leads_negative),
        |sign| sign.is_lt(),
    )
}

impl SimplePole<'_> {
    fn method(&self) -> Method {
        let request = self.style.request;
        Request { named: request.named.filter(|&method| method != Method::Risch), ..request }
            .chosen()
            .unwrap_or(Method::LazardRioboo)
    }

    fn resultant(&self, a: &Expr, q: &Expr, slope: &Expr, z: Symbol) -> Expr {
        q.resultant(&(a - z.expr() * slope), self.t).monic(z)
    }

    /// Whether square roots may express the residues. With parameters the resultant is dear, so they get values.
    fn may_have_radicals(&self, slope: &Expr, z: Symbol) -> bool {
        let parameters = [self.a, self.q, slope].into_iter().flat_map(Expr::symbols).filter(|&symbol| symbol != self.t);
        let values: Vec<(Symbol, Expr)> = sorted(parameters.collect_vec())
            .into_iter()
            .zip(
                [1009, 2003, 3001, 4001, 5003, 6007, 7001]
                    .into_iter()
                    .cycle()
                    .zip(0..)
                    .map(|(p, k)| Expr::from(p + 10 * k)),
            )
            .collect_vec();
        if values.is_empty() {
            return degree(self.q, self.t) <= 64;
        }
        let trial = catch(|| {
            let [a, q, slope] = [self.a, self.q, slope].map(|f| f.substitute(&values, &Modulus::PLAIN));
            Product::monic_factors(&self.resultant(&a, &q, &slope, z), z).iter().all(|(m, _)| {
                degree(m, z) <= 2 || self.q.symbols().len() <= 2 && by_square_roots(&dense(m, z)).is_some()
            })
        });
        trial.unwrap_or(true)
    }

    /// The sum over the roots of `q` itself, which has constant coefficients.
    fn over_poles(&self, slope: &Expr, steps: Steps) -> Vec<Piece> {
        if let Some(terms) = self.style.is_real.then(|| binomial_poles::terms(self.a, self.q, slope, self.t)).flatten()
        {
            remark!(steps, "The roots of {} are one radical times roots of unity, and conjugates are paired.", self.q);
            return terms;
        }
        let symbol = Symbol::fresh("#pole", &[self.a, self.q]);
        let [polynomial, weight] = [self.q.clone(), self.a / slope].map(|f| f.subs(self.t, &symbol.expr()));
        remark!(
            steps,
            "Square roots do not express the residues at the roots of {}, so the sum runs over those roots.",
            self.q
        );
        vec![Piece::RootSum { polynomial, symbol, weight, argument: self.t.expr() - symbol.expr() }]
    }

    /// Monic in `t`, with coefficients reduced modulo `m`, of which `z` is a root with this multiplicity in the
    /// resultant.
    fn argument(&self, other: &Expr, m: &Expr, multiplicity: usize, z: Symbol) -> Expr {
        let t = self.t;
        let reduce =
            |f: &Expr| Expr::of_coefficients(self.t, &dense(f, self.t).iter().map(|c| rem(c, m, z)).collect_vec());
        let monic = |f: &Expr| reduce(&(f * inverse_mod(&f.leading_coefficient(t), m, z)));
        if multiplicity == degree(self.q, t) {
            return self.q.monic(t);
        }
        if self.method() == Method::LazardRioboo {
            let subresultant = pseudo::subresultant(
                &POLYS,
                &dense(&self.q.numerator(), t),
                &dense(&other.numerator(), t),
                multiplicity.min(degree(other, t)),
                Steps::OFF,
            );
            let mut multiple = Expr::of_coefficients(t, &subresultant);
            while !multiple.is_zero() && reduce(&multiple).is_zero() {
                multiple = quo(&multiple, m, z);
            }
            if degree(&reduce(&multiple), t) == multiplicity {
                return monic(&reduce(&multiple));
            }
        }
        let mut pair = [self.q.clone(), reduce(other)];
        while !pair[1].is_zero() {
            let divisor = monic(&pair[1]);
            pair = [divisor.clone(), reduce(&rem(&pair[0], &divisor, t))];
        }
        let [gcd, _] = pair;
        gcd
    }

    /// For the residues `re ± I*im`, at which the argument is `a ± I*b`.
    fn conjugate_pair(&self, [re, im]: [Expr; 2], [a, b]: [Expr; 2]) -> Vec<Piece> {
        let quotients = if b.depends_on(self.t) || b.is_zero() {
            let lifted = tower::lifted(&[&a, &b], true).unwrap_or_else(|| vec![a.clone(), b.clone()]);
            arctangents(&lifted[0], &lifted[1], self.t)
                .into_iter()
                .map(|argument| (argument.restored(), Expr::one()))
                .collect_vec()
        } else {
            vec![(a.clone(), b.clone())]
        };
        let arctangents =
            quotients.into_iter().map(|(argument, divisor)| Piece::Atan { weight: &im * 2, argument, divisor });
        std::iter::once(Piece::Log { weight: re, argument: a.square() + b.square() }).chain(arctangents).collect_vec()
    }

    /// The terms for the roots `z` of the monic `m`, if square roots express them well.
    fn in_radicals(&self, m: &Expr, z: Symbol, argument: &Expr) -> Option<Vec<Piece>> {
        let (m, argument) = (&m.restored(), &argument.restored());
        if let [c, b, _] = &dense(m, z)[..]
            && self.style.is_real
            && let discriminant = (b.square() / 4 - c).normal()
            && may_be_negative(&discriminant)
        {
            let re = -b / 2;
            let im = (-discriminant).some_sqrt();
            return Some(
                self.conjugate_pair([re.clone(), im.clone()], [argument.subs(z, &re), argument.coefficient(z, 1) * im]),
            );
        }
        let roots = by_square_roots(&dense(m, z))?;
        let has_parametric_root =
            |root: &Expr| root.atoms().iter().any(|atom| atom.is_algebraic() && !atom.is_number());
        let is_unwieldy = |root: &Expr| root.form().length() > LONGEST_RESIDUE && m.has_algebraic_atoms();
        if roots.len() > 2 && roots.iter().any(|root| has_parametric_root(root) || is_unwieldy(root)) {
            return None;
        }
        let terms = roots.iter().map(|root| {
            let at_root = argument.subs(z, root);
            let is_paired = |[re, im]: &[Expr; 2]| {
                self.style.is_real && !im.is_zero() && roots.contains(&(re - im * Expr::imaginary_unit()))
            };
            let Some(([re, im], parts)) =
                root.split_imaginary_unit().filter(is_paired).zip(at_root.split_imaginary_unit())
            else {
                return vec![Piece::Log { weight: root.clone(), argument: at_root }];
            };
            if im.try_sign().map_or_else(|_| im.leads_negative(), |sign| sign.is_lt()) {
                return Vec::new();
            }
            self.conjugate_pair([re, im], parts)
        });
        Some(terms.flatten().collect_vec())
    }

    /// The terms, with arguments that are monic in `t`. An error if a residue is not constant.
    pub fn integrate(&self, steps: Steps) -> Result<Vec<Piece>> {
        let t = self.t;
        let slope = rem(&self.tower.derive(self.q), self.q, self.t);
        let common = if self.a.has_algebraic_atoms() { gcd(self.a, self.q, t) } else { Expr::one() };
        if degree(&common, t) > 0 {
            return SimplePole { a: &quo(self.a, &common, t), q: &quo(self.q, &common, t), ..*self }.integrate(steps);
        }
        let z = Symbol::fresh("y", &[self.a, self.q, &slope, &t.expr(), &self.tower.levels[0].t.expr()]);
        let is_constant = |f: &Expr| dense(f, t).iter().all(|c| self.tower.is_constant(c));
        let ratio = self.a / &slope;
        if degree(self.q, t) > 2
            && ratio.depends_on(t)
            && [self.a, self.q, &slope].into_iter().all(is_constant)
            && !self.may_have_radicals(&slope, z)
        {
            self.style.request.runs_instead("a sum over the roots of the denominator");
            return Ok(self.over_poles(&slope, steps));
        }
        let other = self.a - z.expr() * &slope;
        title!(steps, "The logarithmic part of a/b");
        show!(steps, "a", self.a);
        show!(steps, "b", self.q);
        let is_reduced = || self.tower.derive(self.q) != slope;
        show!(steps, "b'", &slope, if is_reduced() { "the derivative, modulo b" } else { "" });
        let resultant = if ratio.depends_on(t) {
            let resultant = self.resultant(self.a, self.q, &slope, z);
            let difference = || Form::symbol("a").plus(Form::from(z).times(Form::symbol("b'")).negated());
            let call = || Form::Call("res", vec![Form::symbol("b"), difference(), t.into()]);
            show!(
                steps,
                format!("R({})", z.name()),
                resultant.collected_form(z),
                "{}, made monic: its roots are the residues",
                call()
            );
            resultant
        } else {
            show!(steps, "residue", &ratio, "a/b'");
            z.expr() - &ratio
        };
        ensure!(
            self.tower.is_constant(&resultant),
            Nonelementary,
            "the integral is not elementary: its residues at the zeros of {} are not constant",
            self.tower.realise(self.q)
        );
        let mut terms = Vec::new();
        for (m, multiplicity) in if ratio.depends_on(t) {
            Product::monic_factors(&resultant, z)
        } else {
            vec![(z.expr() - ratio, degree(self.q, t))]
        } {
            let argument = self.argument(&other, &m, multiplicity, z);
            let origin = match self.method() {
                _ if multiplicity == degree(self.q, t) => "all of b",
                Method::RothsteinTrager => "gcd(b, a - c*b')",
                Method::LazardRioboo | Method::Risch => "a subresultant",
            };
            let found = self.in_radicals(&m, z, &argument);
            if steps.records() {
                working::residues(&m.restored(), z, &argument.restored(), origin, found.as_deref(), steps);
            }
            match found {
                Some(found) => terms.extend(found),
                // The logarithm of a complex polynomial may jump on the real line, which that of `t - pole` does not.
                None if (multiplicity == 1
                    || self.style.needs_linear_sums
                    || self.style.is_real && self.style.request.named.is_none())
                    && [self.a, self.q, &slope].into_iter().all(is_constant) =>
                {
                    return Ok(self.over_poles(&slope, steps));
                }
                None => terms.push(Piece::RootSum { polynomial: m, symbol: z, weight: z.expr(), argument }),
            }
        }
        Ok(terms)
    }
}
