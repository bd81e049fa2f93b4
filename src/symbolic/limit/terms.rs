//! Series in one small quantity, with any real exponents, and with coefficients that vary more slowly than it.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::ring::power;
use crate::symbolic::scalar::Expr;
use std::cmp::Ordering;

/// The exponents rise, and are below `order`. No coefficient is spelled 0, but one may be 0 in disguise.
#[derive(Clone)]
pub struct Terms {
    /// Each term is an exponent and its coefficient.
    pub terms: Vec<(Expr, Expr)>,
    /// The exponent of what is not known; `None` if the sum is exact.
    pub order: Option<Expr>,
}

pub fn compare(a: &Expr, b: &Expr) -> Ordering {
    (a - b).sign().or_raise()
}

fn lower(a: Option<Expr>, b: Option<Expr>) -> Option<Expr> {
    a.into_iter().chain(b).min_by(compare)
}

impl Terms {
    pub fn monomial(exponent: Expr, c: Expr) -> Terms {
        Terms { terms: if c.is_zero() { Vec::new() } else { vec![(exponent, c)] }, order: None }
    }

    pub fn constant(c: Expr) -> Terms {
        Terms::monomial(Expr::zero(), c)
    }

    /// Its value, if the small quantity is not in it.
    pub fn as_constant(&self) -> Option<Expr> {
        match &self.terms[..] {
            _ if self.order.is_some() => None,
            [] => Some(Expr::zero()),
            [(exponent, c)] => exponent.is_zero().then(|| c.clone()),
            _ => None,
        }
    }

    /// The lowest exponent that it may have; `None` for 0.
    fn valuation(&self) -> Option<&Expr> {
        self.terms.first().map(|term| &term.0).or(self.order.as_ref())
    }

    /// From exponents in any order, each with the summands of its coefficient. It keeps `most` terms.
    fn gathered(parts: Vec<(Expr, [&Expr; 2])>, order: Option<Expr>, most: usize) -> Terms {
        let mut groups: Vec<(Expr, Vec<[&Expr; 2]>)> = Vec::new();
        for (exponent, factors) in parts {
            match groups.binary_search_by(|(other, _)| compare(other, &exponent)) {
                Ok(i) => groups[i].1.push(factors),
                Err(i) => groups.insert(i, (exponent, vec![factors])),
            }
        }
        let mut terms = Vec::new();
        for (exponent, products) in groups {
            budget::check();
            if order.as_ref().is_some_and(|order| compare(&exponent, order).is_ge()) {
                break;
            }
            if terms.len() == most {
                return Terms { terms, order: Some(exponent) };
            }
            let c = Expr::sum(products.into_iter().map(|[a, b]| a * b));
            terms.extend((!c.is_zero()).then_some((exponent, c)));
        }
        Terms { terms, order }
    }

    pub fn sum(summands: &[Terms], most: usize) -> Terms {
        let one = Expr::one();
        let parts =
            summands.iter().flat_map(|summand| &summand.terms).map(|(exponent, c)| (exponent.clone(), [c, &one]));
        Terms::gathered(
            parts.collect_vec(),
            summands.iter().fold(None, |order, summand| lower(order, summand.order.clone())),
            most,
        )
    }

    pub fn mul(&self, other: &Terms, most: usize) -> Terms {
        let bound = |a: &Terms, b: &Terms| Some(a.order.as_ref()? + b.valuation()?);
        let parts = self.terms.iter().flat_map(|(e, a)| other.terms.iter().map(move |(f, b)| (e + f, [a, b])));
        Terms::gathered(parts.collect_vec(), lower(bound(self, other), bound(other, self)), most)
    }

    pub fn pow(&self, exponent: i64, most: usize) -> Terms {
        power(self, &exponent.into(), || Terms::constant(Expr::one()), |a, b| a.mul(b, most))
    }

    /// The series with the coefficients that `first` gives, at this one, whose exponents are positive.
    pub fn in_powers(&self, first: impl FnOnce(usize) -> Vec<Expr>, most: usize) -> Terms {
        let Some(valuation) = self.valuation() else { return Terms::constant(first(1).remove(0)) };
        let rest = Terms { terms: Vec::new(), order: Some(valuation * most as i64) };
        let mut summands = Vec::new();
        let mut power = Terms::constant(Expr::one());
        for (k, c) in first(most).into_iter().enumerate() {
            if k > 0 {
                power = Terms::sum(&[power.mul(self, most), rest.clone()], most);
            }
            summands.push(power.mul(&Terms::constant(c), most));
        }
        summands.push(rest);
        Terms::sum(&summands, most)
    }
}
