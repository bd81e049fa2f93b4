//! Replacing atoms by scalars.

use super::{Atom, Cleared, Domain, Expr, Kind};
use crate::algebra::algebraic::composed::power_sums;
use crate::algebra::error::raise;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use std::collections::HashMap;

/// A quotient that is not yet taken. `bottom` may be 0: `tan(pi/2)` is infinite, but `sin(pi)` is a function of it.
#[derive(Clone)]
pub struct Ratio {
    pub top: Expr,
    pub bottom: Expr,
}

impl Ratio {
    pub fn whole(top: Expr) -> Ratio {
        Ratio { top, bottom: Expr::one() }
    }

    pub fn of(value: &Expr) -> Ratio {
        if value.is_polynomial() {
            Ratio::whole(value.clone())
        } else {
            Ratio { top: value.numerator(), bottom: value.denominator() }
        }
    }

    pub fn value(&self) -> Expr {
        &self.top / &self.bottom
    }
}

/// A variable, its value, and the degree to which the denominator of the value is multiplied in.
type Binding<'a> = (usize, &'a Ratio, u32);

/// Horner's scheme in each variable, homogeneous so that it takes no quotient.
fn evaluate(domain: &Domain, atoms: &[Atom], a: &Sparse<Int>, bindings: &[Binding]) -> Expr {
    let Some((&(variable, value, degree), rest)) = bindings.split_first() else {
        return domain.reduce(&Expr::of_sparse(atoms, a.clone()));
    };
    let power = |base: &Expr, exponent: u32| domain.pow_big(base, &exponent.into());
    let groups = a.collected(variable);
    if value.bottom.is_one() && groups.len() > 32 && groups.len() * 8 > degree as usize {
        return Polys::new(domain.clone()).evaluate(
            &a.split(variable).iter().map(|c| evaluate(domain, atoms, c, rest)).collect::<Vec<_>>(),
            &value.top,
        );
    }
    let (mut total, mut scale, mut above) = (Expr::zero(), Expr::one(), degree);
    for (exponent, c) in groups {
        scale = domain.mul(&scale, &power(&value.bottom, above - exponent));
        if !total.is_zero() {
            total = domain.mul(&total, &power(&value.top, above - exponent));
        }
        (total, above) = (domain.add(&total, &domain.mul(&evaluate(domain, atoms, &c, rest), &scale)), exponent);
    }
    domain.mul(&total, &power(&value.top, above))
}

impl Expr {
    fn replaced(&self, domain: &Domain, rules: &[(Atom, Ratio)]) -> Ratio {
        if let ([atom], Some(terms)) = (self.atoms(), self.dense_terms())
            && let Some((_, value)) = rules.iter().find(|rule| rule.0 == *atom)
        {
            if let Some(point) = value.top.as_integer().filter(|_| value.bottom.is_one() && domain.is_plain()) {
                let (numerators, denominator) = terms.scaled();
                return Ratio { top: ZX.evaluate(&numerators, point).into(), bottom: denominator.into() };
            }
            if let Some(inner) = value
                .top
                .dense_terms()
                .filter(|_| value.bottom.is_one() && domain.relation().is_none() && terms.len() > 8)
            {
                let symbol = value.top.atoms().first().unwrap_or(atom);
                return Ratio::whole(with_polys!(domain, *symbol, [terms = &*terms, inner = &*inner], |polys| {
                    polys.expr(if inner.len() <= 1 {
                        polys.constant(polys.evaluate(&terms, &polys.lc(&inner)))
                    } else {
                        polys.compose(&terms, &inner)
                    })
                }));
            }
        }
        let fraction = self.fraction();
        let bind = |(atom, value): &'_ (Atom, Ratio)| {
            fraction
                .position(*atom)
                .map(|i| (i, fraction.numerator.degree(i).max(fraction.denominator.degree(i)), value.clone()))
        };
        let bound: Vec<_> = rules.iter().filter_map(bind).collect();
        let bindings: Vec<Binding> = bound.iter().map(|(i, degree, value)| (*i, value, *degree)).collect();
        let [top, bottom] =
            [&fraction.numerator, &fraction.denominator].map(|a| evaluate(domain, &fraction.atoms, a, &bindings));
        Ratio { top, bottom }
    }

    /// Replaces atoms at the top level only.
    pub(super) fn replace_atoms(&self, rules: &[(Atom, Ratio)]) -> Expr {
        if rules.iter().any(|rule| self.atoms().contains(&rule.0)) {
            self.replaced(&Domain::PLAIN, rules).value()
        } else {
            self.clone()
        }
    }

    /// Replaces atoms at any depth. `rule` gives the value of an atom, or leaves it to be rebuilt from its arguments.
    pub fn rewrite(&self, rule: &mut dyn FnMut(Atom) -> Option<Expr>) -> Expr {
        Rewriter { rule, done: HashMap::new() }.ratio(self, &Domain::PLAIN).value()
    }

    pub fn subs(&self, symbol: Atom, value: &Expr) -> Expr {
        self.substitute(&[(symbol, value.clone())], &Domain::PLAIN)
    }

    /// Simultaneous.
    pub fn substitute(&self, values: &[(Atom, Expr)], domain: &Domain) -> Expr {
        if !values.iter().any(|(atom, _)| self.depends_on(*atom) || self.atoms().contains(atom)) {
            return self.clone();
        }
        let mut rule = |atom: Atom| values.iter().find(|(other, _)| *other == atom).map(|(_, value)| value.clone());
        let Ratio { top, bottom } = Rewriter { rule: &mut rule, done: HashMap::new() }.ratio(self, domain);
        if !bottom.is_zero() {
            return domain.div(&top, &bottom);
        }
        // Clearing algebraic atoms from a denominator brings in the zeros of its conjugates, which l'Hôpital's rule removes.
        if top.is_zero()
            && self.has_algebraic_atoms()
            && let [(symbol, _)] = values
            && self.denominator().has_only_symbols()
        {
            let (top, bottom) = (self.numerator().derivative(*symbol), self.denominator().derivative(*symbol));
            if !bottom.is_zero() && top.denominator().substitute(values, domain) != Expr::zero() {
                return (top / bottom).substitute(values, domain);
            }
        }
        let places: Vec<String> = values
            .iter()
            .filter(|(atom, _)| self.depends_on(*atom))
            .map(|(atom, value)| format!("{atom:?} = {value}"))
            .collect();
        raise(error!(Math, "division by zero: {self} has no value at {}", places.join(", ")))
    }

    /// The sum of `body` over the roots `symbol` of a polynomial, counted with their multiplicities.
    pub fn root_sum(polynomial: &Expr, symbol: Atom, body: &Expr) -> Expr {
        let polys = Polys::new(Domain::PLAIN);
        let f = polys.monic(&polynomial.coefficients(symbol).exprs());
        if f.len() <= 2 {
            return f.first().filter(|_| f.len() == 2).map_or_else(Expr::zero, |c| body.subs(symbol, &-c));
        }
        if body.atoms().iter().any(|atom| *atom != symbol && atom.depends_on(symbol)) {
            // The bound symbol gets a standard name, so that equal sums are the same atom.
            let (free, content) = ([polynomial, body].map(Expr::symbols).concat(), Expr::from(body.signed_content()));
            let free: Vec<Expr> = free.into_iter().filter(|&other| other != symbol).map(Atom::expr).collect();
            let standard = Atom::fresh("t", &free.iter().collect::<Vec<_>>());
            let polynomial = Expr::polynomial(standard, super::Vector::General(Cleared::new(&f).exprs())).primitive();
            return Atom::intern(Kind::RootSum {
                polynomial,
                symbol: standard,
                body: (body / &content).subs(symbol, &standard.expr()),
            })
            .expr()
                * content;
        }
        let [top, bottom] = [body.numerator(), body.denominator()].map(|a| a.coefficients(symbol).exprs());
        let inverse = polys
            .inverse_mod(&bottom, &f)
            .unwrap_or_else(|_| raise(error!(Math, "division by zero: {body} has a pole at a root of {polynomial}")));
        let reduced = polys.mul(&polys.rem(&top, &f), &inverse);
        Domain::PLAIN.dot(&reduced, &power_sums(&polys, &f, reduced.len()))
    }
}

struct Rewriter<'a> {
    rule: &'a mut dyn FnMut(Atom) -> Option<Expr>,
    done: HashMap<Atom, Option<Ratio>>,
}

impl Rewriter<'_> {
    fn ratio(&mut self, expr: &Expr, domain: &Domain) -> Ratio {
        let rules: Vec<(Atom, Ratio)> =
            expr.atoms().iter().filter_map(|&atom| Some((atom, self.atom(atom)?))).collect();
        if rules.is_empty() { Ratio::whole(expr.clone()) } else { expr.replaced(domain, &rules) }
    }

    /// `None` if it does not change.
    fn changed(&mut self, expr: &Expr) -> Option<Expr> {
        expr.atoms().iter().any(|&atom| self.atom(atom).is_some()).then(|| self.ratio(expr, &Domain::PLAIN).value())
    }

    fn atom(&mut self, atom: Atom) -> Option<Ratio> {
        if let Some(known) = self.done.get(&atom) {
            return known.clone();
        }
        let value = (self.rule)(atom).map(|value| Ratio::of(&value)).or_else(|| self.rebuilt(atom));
        self.done.insert(atom, value.clone());
        value
    }

    fn rebuilt(&mut self, atom: Atom) -> Option<Ratio> {
        Some(Ratio::of(&match atom.kind() {
            Kind::Symbol(_) | Kind::Pi | Kind::Root { .. } => return None,
            Kind::Radical { base, index } => self.changed(base)?.root(*index),
            Kind::Exp(u) => self.changed(u)?.exp(),
            Kind::Log(u) => self.changed(u)?.log(),
            Kind::HalfTangent(conic, u) => return Some(conic.half_tangent(&self.changed(u)?)),
            Kind::Atan(u) => self.changed(u)?.atan(),
            Kind::RootSum { polynomial, symbol, body } => {
                let bound = Atom::fresh("#root", &[polynomial, body]);
                let parts = [polynomial, body].map(|part| part.subs(*symbol, &bound.expr()));
                let changed = [self.changed(&parts[0]), self.changed(&parts[1])];
                if changed.iter().all(Option::is_none) {
                    return None;
                }
                let [polynomial, body] = [0, 1].map(|i| changed[i].as_ref().unwrap_or(&parts[i]));
                if polynomial.degree(bound) != parts[0].degree(bound) {
                    raise(error!(Math, "a root of {} goes to infinity there", atom.kind().arguments()[0]))
                }
                Expr::root_sum(polynomial, bound, body)
            }
        }))
    }
}
