//! Replacing atoms by scalars.

use super::{Atom, Expr, Scalars};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::ring::Ring;
use crate::algebra::ring::{Integers, Word};
use rustc_hash::FxHashMap;

/// A quotient that is not yet taken, so that `bottom` may be 0.
#[derive(Clone)]
pub struct Ratio {
    pub top: Expr,
    pub bottom: Expr,
}

impl Ratio {
    fn of(value: &Expr) -> Ratio {
        if value.has_integer_denominator() {
            Ratio { top: value.clone(), bottom: Expr::one() }
        } else {
            Ratio { top: value.numerator(), bottom: value.denominator() }
        }
    }

    pub fn value(&self) -> Expr {
        &self.top / &self.bottom
    }
}

/// A variable, its value, and the degree to which the denominator of the value is multiplied in.
type Binding = (usize, Ratio, u32);

/// The number of terms from which a value at integers is found without scalars.
const MANY_TERMS: usize = 64;

/// Modulo `m`, unless that is 0.
fn at_integers(m: &Int, a: &Sparse<Int>, bindings: &[Binding]) -> Option<Int> {
    let whole = |(_, value, _): &Binding| value.top.as_integer().filter(|_| value.bottom.is_one()).cloned();
    let point: Vec<Int> = bindings.iter().map(whole).collect_some()?;
    match u64::try_from(m).ok()? {
        0 => Some(Sparses::new(Integers, a.arity).value_at(a, &point)),
        m => Some(Sparses::new(Word::new(m), a.arity).value_at(a, &Word::new(m).reduce_all(&point)).into()),
    }
}

/// Horner's scheme in each variable, homogeneous so that it takes no quotient.
fn evaluate<R: Ring<E = Expr>>(ring: &R, atoms: &[Atom], a: &Sparse<Int>, bindings: &[Binding]) -> Expr {
    let Some(((variable, value, degree), rest)) = bindings.split_first() else {
        return ring.sum([Expr::of_sparse(atoms, a.clone())]);
    };
    if a.len() > MANY_TERMS
        && bindings.len() == a.arity
        && a.arity > 1
        && let Some(value) = at_integers(&ring.characteristic(), a, bindings)
    {
        return ring.integer(&value);
    }
    let power = |base: &Expr, exponent: u32| ring.pow(base, exponent as usize);
    let groups = a.collected(*variable);
    if value.bottom.is_one() && groups.len() > 32 && groups.len() * 8 > *degree as usize {
        let coefficients: Vec<Expr> = a.split(*variable).iter().map(|c| evaluate(ring, atoms, c, rest)).collect_vec();
        return Polys::new(ring.clone()).evaluate(&coefficients, &value.top);
    }
    let mut total = Expr::zero();
    let mut scale = Expr::one();
    let mut above = *degree;
    for (exponent, c) in groups {
        scale = ring.mul(&scale, &power(&value.bottom, above - exponent));
        if !total.is_zero() {
            total = ring.mul(&total, &power(&value.top, above - exponent));
        }
        total = ring.add(&total, &ring.mul(&evaluate(ring, atoms, &c, rest), &scale));
        above = exponent;
    }
    ring.mul(&total, &power(&value.top, above))
}

impl Expr {
    /// Replaces the atoms at the top level that `rule` gives a value, with the arithmetic of `ring`.
    pub fn replaced<R: Ring<E = Expr>>(&self, ring: &R, rule: &mut dyn FnMut(&Atom) -> Option<Expr>) -> Ratio {
        let values: Vec<Option<Expr>> = self.atoms().iter().map(rule).collect_vec();
        if values.iter().all(Option::is_none) {
            return Ratio { top: self.clone(), bottom: Expr::one() };
        }
        let fraction = self.fraction();
        let bind = |(i, value): (usize, &Option<Expr>)| {
            Some((i, Ratio::of(value.as_ref()?), fraction.numerator.degree(i).max(fraction.denominator.degree(i))))
        };
        let bindings: Vec<Binding> = values.iter().enumerate().filter_map(bind).collect_vec();
        let [top, bottom] =
            [&fraction.numerator, &fraction.denominator].map(|a| evaluate(ring, &fraction.atoms, a, &bindings));
        Ratio { top, bottom }
    }

    pub fn replace(&self, rule: &mut dyn FnMut(&Atom) -> Option<Expr>) -> Expr {
        self.replaced(&Scalars, rule).value()
    }

    pub fn replace_atom(&self, atom: impl Into<Atom>, value: &Expr) -> Expr {
        let atom = atom.into();
        self.replace(&mut |other| (*other == atom).then(|| value.clone()))
    }

    /// Replaces atoms at any depth. `rule` gives the value of an atom, or leaves it to be rebuilt from its arguments.
    pub fn rewrite(&self, rule: &mut dyn FnMut(&Atom) -> Option<Expr>) -> Expr {
        self.rewritten(rule, &Ratio::value).value()
    }

    /// The same, where `settle` takes the quotient in each argument that has changed.
    pub fn rewritten(&self, rule: &mut dyn FnMut(&Atom) -> Option<Expr>, settle: &dyn Fn(&Ratio) -> Expr) -> Ratio {
        let mut rewriter = Rewriter { rule, settle, done: FxHashMap::default() };
        self.replaced(&Scalars, &mut |atom| rewriter.atom(atom))
    }
}

impl Atom {
    /// With `change` applied to its arguments. `None` unless it is a call that binds no symbol.
    pub fn with_arguments(&self, change: &mut dyn FnMut(&Expr) -> Expr) -> Option<Expr> {
        let call = self.as_call().filter(|call| call.function.bound_symbol(call).is_none())?;
        Some(call.function.rebuilt(call, change))
    }
}

struct Rewriter<'a> {
    rule: &'a mut dyn FnMut(&Atom) -> Option<Expr>,
    settle: &'a dyn Fn(&Ratio) -> Expr,
    done: FxHashMap<Atom, Option<Expr>>,
}

impl Rewriter<'_> {
    /// `None` if it does not change.
    fn atom(&mut self, atom: &Atom) -> Option<Expr> {
        if let Some(known) = self.done.get(atom) {
            return known.clone();
        }
        let value = (self.rule)(atom).or_else(|| self.rebuilt(atom));
        self.done.insert(atom.clone(), value.clone());
        value
    }

    fn rebuilt(&mut self, atom: &Atom) -> Option<Expr> {
        let call = atom.as_call()?;
        if call.function.bound_symbol(call).is_none() && !call.function.is_lazy() {
            call.arguments.iter().flat_map(Expr::atoms).find(|inner| self.atom(inner).is_some())?;
        }
        let settle = self.settle;
        let value = call.function.rebuilt(call, &mut |u| settle(&u.replaced(&Scalars, &mut |inner| self.atom(inner))));
        (value.as_atom() != Some(atom)).then_some(value)
    }
}
