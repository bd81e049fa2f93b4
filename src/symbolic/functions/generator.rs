//! The generators of a tower: atoms that stand for a scalar, and to which no rule of its functions applies.

use super::stand_in;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::symbolic::scalar::function::{Call, Function, Nature, Range, Relation};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Symbol};

/// The first argument is what it stands for. Those after it are the lower coefficients of its monic relation.
#[derive(Clone, Copy, PartialEq)]
pub enum Generator {
    Transcendental,
    /// Its relation is irreducible over the generators before it.
    Algebraic,
    /// Its relation holds, but may be reducible.
    Formal,
}

impl Generator {
    pub fn transcendental(value: &Expr) -> Atom {
        Atom::of_call(Call::new(&Generator::Transcendental, [value.clone()]))
    }

    /// `value` is a root of the monic `polynomial`.
    pub fn algebraic(value: &Expr, polynomial: &[Expr], is_irreducible: bool) -> Atom {
        let function = if is_irreducible { &Generator::Algebraic } else { &Generator::Formal };
        Atom::of_call(Call::new(function, stand_in::root_arguments(value, polynomial)))
    }
}

impl Function for Generator {
    fn name(&self) -> &'static str {
        ["transcendental generator", "algebraic generator", "formal generator"][*self as usize]
    }

    fn rank(&self) -> u8 {
        9
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].clone()
    }

    stand_in::has_the_value_of_its_argument!();

    fn nature(&self, call: &Call) -> Nature {
        match (self, call.argument().as_atom()) {
            (Generator::Algebraic, _) if call.argument().is_algebraic_number() => Nature::Independent,
            (Generator::Transcendental, Some(atom)) if atom.nature() == Nature::Transcendental => {
                Nature::Transcendental
            }
            _ => Nature::Unknown,
        }
    }

    fn relation(&self, call: &Call) -> Option<Relation> {
        self.is_cleared().then(|| Relation::monic(&call.arguments[1..]))
    }

    fn is_cleared(&self) -> bool {
        *self != Generator::Transcendental
    }
}

impl Expr {
    pub fn has_generators(&self) -> bool {
        self.atoms().iter().any(Atom::is::<Generator>)
    }

    /// With each generator, at any depth, replaced by what it stands for.
    pub fn without_generators(&self) -> Expr {
        self.rewrite(&mut |atom| atom.argument_of::<Generator>().cloned())
    }
}
