//! Towers: the atoms of some scalars, written in generators with no known relation but their own.
//!
//! By Risch's structure theorem an exponential is new unless its exponent is a rational combination of the logarithms
//! so far (Bronstein, Symbolic Integration I, 9.3). Sines and tangents are exponentials, arctangents are logarithms,
//! and roots are algebraic generators. Every relation that is used is proved, so what is 0 in a tower is 0.
//!
//! In a tower arithmetic is canonical: a scalar has one spelling, and no algebraic generator in its denominator.
//! When an atom needs a finer generator than the one that was made, the plan is amended and the tower built anew.

mod exponentials;
mod integer_relations;
mod logarithms;
mod parts;
mod roots;

use super::numbers::Numbers;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::integer::Int;
use crate::algebra::sorting::Arrange;
use crate::symbolic::functions::{
    Arctangent, Bracket, Exponential, Generator, Logarithm, Power, Radical, Trigonometric,
};
use crate::symbolic::scalar::function::{Call, Range};
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const MOST_PLANS: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Sines become exponentials, which are sparse however far apart the frequencies are.
    ZeroTest,
    /// The same, with no search for relations among the numbers of a large field.
    QuickZeroTest,
    /// Sines become tangents of half angles, which are real. Only small fields and multiples are tried.
    NormalForm,
    /// The same, for the coefficients of an algorithm.
    Field,
    /// A differential field in `x`: relations are found from derivatives, so they hold up to a constant.
    Calculus { x: Symbol, most_multiple: u32 },
}

impl Purpose {
    fn is_zero_test(self) -> bool {
        matches!(self, Purpose::ZeroTest | Purpose::QuickZeroTest)
    }

    /// The degree of the largest field of numbers that is built.
    fn most_degree(self) -> usize {
        if matches!(self, Purpose::NormalForm | Purpose::QuickZeroTest) { 36 } else { 256 }
    }
}

/// What a generator that depends on the variable is.
#[derive(Clone)]
pub enum Monomial {
    /// A logarithm or an arctangent.
    Primitive,
    /// `exp(u)`, perhaps in place of hyperbolic functions.
    Exponential { u: Expr, is_hyperbolic: bool },
    /// The tangent of `u`.
    Tangent { u: Expr },
    /// Constant on intervals, as `log(x^2) - 2*log(x)` is.
    Offset,
}

#[derive(Clone)]
pub struct Level {
    pub generator: Atom,
    pub monomial: Monomial,
    pub derivative: Expr,
}

/// Where a pair came from.
#[derive(Clone, PartialEq)]
enum Origin {
    HalfTurn,
    /// An exponential, a power, a sine or a tangent.
    Exponential(Atom),
    Logarithm,
    /// The arctangent of this.
    Arctangent(Expr),
}

/// `exp(logarithm) = power`. A sine that is related to no other atom is a generator itself, and has no power.
struct Pair {
    logarithm: Expr,
    power: Option<Expr>,
    origin: Origin,
    slope: Expr,
}

/// What earlier attempts have learned. Its keys hold no generators.
#[derive(Default)]
struct Plan {
    numbers: Vec<Atom>,
    /// An exponential is made on this fraction of its exponent.
    divisors: FxHashMap<Atom, Int>,
    /// Sines that are written in an exponential, and logarithms and roots that are taken factor by factor.
    expanded: FxHashSet<Atom>,
    /// The index of the generator for the roots of a base.
    indices: FxHashMap<(Radical, Expr), u32>,
    /// Symbols and generators that are a power of their own root.
    parameters: FxHashMap<Expr, Radical>,
}

/// The plan has been amended.
struct Replan;

type Attempt<T> = Result<T, Replan>;

pub struct Tower {
    purpose: Purpose,
    plan: Plan,
    numbers: Arc<Numbers>,
    images: FxHashMap<Atom, Expr>,
    pairs: Vec<Pair>,
    roots: Vec<roots::Root>,
    /// Factors of the arguments of logarithms and roots, each with the first atom that had it.
    claims: Vec<(Expr, Atom)>,
    /// Calls of which nothing is known, by the images of their arguments.
    opaque: Vec<(&'static str, Vec<Expr>, Expr)>,
    /// Whether arctangents are written as logarithms, because other complex ones occur.
    has_complex_logarithms: bool,
    /// The generators that depend on the variable, in order.
    pub levels: Vec<Level>,
    /// Why the generators may have relations that were not found.
    pub doubt: Option<String>,
}

/// Whether arithmetic on these scalars is canonical as they stand.
pub fn are_lifted<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> bool {
    let atoms = sorted(exprs.into_iter().flat_map(Expr::atoms).filter(|atom| !atom.is_symbol()).cloned().collect_vec());
    atoms.iter().all(Atom::is::<Generator>)
        || matches!(&atoms[..], [only] if !only.is_algebraic() && !only.is::<Exponential>())
}

/// The images of the scalars in one tower; `None` if they need none, or it is out of reach. Unless `with_tangents`,
/// also if a sine would be written in the tangent of a half angle.
pub fn lifted(exprs: &[&Expr], with_tangents: bool) -> Option<Vec<Expr>> {
    let images =
        (!are_lifted(exprs.iter().copied())).then(|| super::attempt(|| Tower::lift(exprs, Purpose::Field).1))??;
    let is_new_tangent = |atom: &Atom| {
        super::has_tangent(&atom.expr()) && !exprs.iter().any(|f| f.atoms().contains(&atom.arguments()[0].atoms()[0]))
    };
    let adds_tangents = |(f, image): (&&Expr, &Expr)| {
        image.atoms().iter().any(is_new_tangent)
            || super::has_tangent(image) && f.is_polynomial() && !image.is_polynomial()
    };
    (with_tangents || !exprs.iter().zip(&images).any(adds_tangents)).then_some(images)
}

/// Exponentials go lowest and logarithms highest, which leads to the simplest equations.
fn precedence(atom: &Atom) -> (u8, usize, bool) {
    let class = match atom {
        _ if atom.is::<Radical>() && !atom.is_number() => 0,
        _ if atom.is::<Exponential>() || atom.is::<Power>() => 1,
        _ if atom.is::<Trigonometric>() => 2,
        _ => 3,
    };
    (class, atom.arguments().iter().map(Expr::size).sum(), !atom.arguments().iter().all(Expr::has_only_symbols))
}

impl Tower {
    /// The tower, and the images of the scalars in it. What is out of reach is raised.
    pub fn lift(exprs: &[&Expr], purpose: Purpose) -> (Tower, Vec<Expr>) {
        let exprs: Vec<Expr> = exprs.iter().map(|f| f.without_generators()).collect_vec();
        let mut atoms = sorted(exprs.iter().flat_map(Expr::atoms).cloned().collect_vec());
        let all = sorted(atoms.iter().flat_map(|atom| atom.expr().all_atoms()).collect_vec());
        atoms.arrange_by_key(precedence);
        let is_complex = |atom: &Atom| {
            atom.argument_of::<Logarithm>().is_some_and(|u| !u.is_constant() && u.range() == Range::Complex)
        };
        let mut plan = Plan::default();
        plan.add_numbers(&all);
        for _ in 0..MOST_PLANS {
            let mut tower = Tower::new(plan, purpose, purpose.is_zero_test() && all.iter().any(is_complex));
            let images =
                tower.include_all(&atoms, &all).and_then(|()| exprs.iter().map(|f| tower.image(f)).collect_ok());
            match images {
                Ok(images) => return (tower, images),
                Err(Replan) => plan = tower.plan,
            }
        }
        raise(error!(Unsupported, "too many functions are related to one another here"))
    }

    pub fn lift_each<const N: usize>(exprs: [&Expr; N], purpose: Purpose) -> (Tower, [Expr; N]) {
        let (tower, images) = Tower::lift(&exprs, purpose);
        (tower, std::array::from_fn(|i| images[i].clone()))
    }

    fn new(plan: Plan, purpose: Purpose, has_complex_logarithms: bool) -> Tower {
        let numbers = Numbers::of(plan.numbers.clone(), purpose.most_degree());
        let doubt = (!numbers.are_independent).then(|| "its algebraic numbers may be related".into());
        Tower {
            purpose,
            plan,
            images: numbers.images.clone(),
            numbers,
            pairs: Vec::new(),
            roots: Vec::new(),
            claims: Vec::new(),
            opaque: Vec::new(),
            has_complex_logarithms,
            levels: Vec::new(),
            doubt,
        }
    }

    /// In a differential field the inner atoms take their places by precedence too.
    fn include_all(&mut self, outer: &[Atom], all: &[Atom]) -> Attempt<()> {
        let mut atoms = outer.to_vec();
        if let Some(x) = self.variable() {
            atoms.extend(all.iter().filter(|atom| atom.depends_on(x) && !atom.is_algebraic()).cloned());
            atoms.arrange_by_key(precedence);
        }
        atoms.iter().try_for_each(|atom| self.include(atom))
    }

    fn variable(&self) -> Option<Symbol> {
        if let Purpose::Calculus { x, .. } = self.purpose { Some(x) } else { None }
    }

    fn moves(&self, f: &Expr) -> bool {
        self.variable().is_some_and(|x| f.depends_on(x))
    }

    /// 0 unless the tower is a differential field.
    fn derive(&self, f: &Expr) -> Expr {
        if !self.moves(f) {
            return Expr::zero();
        }
        f.derive(&|atom| match self.levels.iter().find(|level| level.generator == *atom) {
            Some(level) => level.derivative.clone(),
            None => i64::from(atom.as_symbol() == self.variable()).into(),
        })
    }

    fn image(&mut self, f: &Expr) -> Attempt<Expr> {
        f.atoms().iter().try_for_each(|atom| self.include(atom))?;
        if self.purpose == Purpose::NormalForm {
            self.require_small_image(f);
        }
        Ok(f.replace(&mut |atom| {
            let image = &self.images[atom];
            (image.as_atom() != Some(atom)).then(|| image.clone())
        }))
    }

    /// The number of terms is estimated from the degree in each generator.
    fn require_small_image(&self, f: &Expr) {
        const MOST_TERMS: f64 = 3000.0;
        let fraction = f.fraction();
        let mut degrees = FxHashMap::<&Atom, f64>::default();
        for (i, atom) in f.atoms().iter().enumerate().filter(|(_, atom)| !atom.is_number()) {
            let image = self.images[atom].fraction();
            let exponent = f64::from(fraction.numerator.degree(i).max(fraction.denominator.degree(i)));
            for (j, generator) in self.images[atom].atoms().iter().enumerate().filter(|_| self.images[atom].size() > 1)
            {
                let degree = f64::from(image.numerator.degree(j).max(image.denominator.degree(j)));
                *degrees.entry(generator).or_default() += exponent * degree;
            }
        }
        if degrees.values().map(|degree| degree + 1.0).product::<f64>() > MOST_TERMS
            || degrees.values().any(|&degree| degree > 130.0)
        {
            raise(error!(Unsupported, "the normal form of {f} is not cheap"))
        }
    }

    /// Gives the atom an image, after the atoms inside it.
    fn include(&mut self, atom: &Atom) -> Attempt<()> {
        if self.images.contains_key(atom) {
            return Ok(());
        }
        budget::check();
        if atom.is_number() {
            self.plan.add_numbers(&atom.expr().all_atoms());
            return Err(Replan);
        }
        let image = match atom.as_call() {
            None => self.parameter(&atom.expr()).unwrap_or_else(|| atom.expr()),
            Some(call) if atom.is::<Exponential>() || atom.is::<Power>() || atom.is::<Trigonometric>() => {
                self.exponential_atom(atom, call)?
            }
            Some(call) if atom.is::<Logarithm>() => self.logarithm_atom(atom, call.argument())?,
            Some(call) if atom.is::<Arctangent>() && (atom.is_constant() || !self.has_complex_logarithms) => {
                self.arctangent_atom(atom, call.argument())?
            }
            Some(call) => match atom.call_of::<Radical>() {
                Some((&kind, _)) => self.radical_atom(atom, kind, call)?,
                None => self.other_atom(atom, call)?,
            },
        };
        self.images.insert(atom.clone(), image);
        Ok(())
    }

    fn other_atom(&mut self, atom: &Atom, call: &Call) -> Attempt<Expr> {
        if self.moves(&atom.expr()) {
            raise(error!(Unsupported, "cannot integrate through {atom:?}"))
        }
        if let Some(definition) = self.purpose.is_zero_test().then(|| call.function.definition(call)).flatten() {
            return self.image(&definition);
        }
        if let Some(relation) = atom.relation().filter(|_| atom.is::<Bracket>()) {
            let polynomial = relation.polynomial().iter().map(|c| self.image(c)).collect_ok()?;
            self.doubt.get_or_insert_with(|| "the roots of a cubic or quartic may be related".into());
            return Ok(Generator::algebraic(&atom.expr(), &polynomial, false).expr());
        }
        let name = call.function.name();
        let arguments = match call.function.bound_symbol(call) {
            Some(_) => call.arguments.clone(),
            None => call.arguments.iter().map(|u| self.image(u)).collect_ok()?,
        };
        if let Some((.., image)) =
            self.opaque.iter().find(|(known_name, known, _)| *known_name == name && *known == arguments)
        {
            return Ok(image.clone());
        }
        if !arguments.is_empty() {
            self.doubt.get_or_insert_with(|| format!("the constant {atom:?} may be related to others"));
        }
        let image = self.constant_generator(&atom.expr());
        self.opaque.push((name, arguments, image.clone()));
        if let Some(power) = call.function.exponential(call) {
            self.images.insert(atom.clone(), image.clone());
            let power = self.image(&power)?;
            self.push_pair(image.clone(), Some(power), Origin::Logarithm);
        }
        Ok(image)
    }

    fn constant_generator(&mut self, value: &Expr) -> Expr {
        self.parameter(value).unwrap_or_else(|| Generator::transcendental(value).expr())
    }

    /// A new generator that stands for `value`. `derivative` gives its derivative from itself.
    fn generator(&mut self, value: &Expr, monomial: Monomial, derivative: impl Fn(&Expr) -> Expr) -> Expr {
        if !self.moves(value) {
            return self.constant_generator(value);
        }
        let generator = Generator::transcendental(value);
        let derivative = derivative(&generator.expr());
        let monomial = if derivative.is_zero() { Monomial::Offset } else { monomial };
        if derivative.is_zero() {
            self.doubt.get_or_insert_with(|| format!("{value} is constant only on intervals"));
        }
        self.levels.push(Level { generator: generator.clone(), monomial, derivative });
        generator.expr()
    }

    pub fn has_independent_numbers(&self) -> bool {
        self.numbers.are_independent
    }

    /// The image of `I`, if the tower has it.
    pub fn unit(&self) -> Option<Expr> {
        self.numbers.images.iter().find(|(atom, _)| atom.is_imaginary_unit()).map(|(_, image)| image.clone())
    }
}

impl Plan {
    fn add_numbers(&mut self, atoms: &[Atom]) {
        self.numbers.extend(atoms.iter().filter(|atom| atom.is_number()).cloned());
        self.numbers = sorted(std::mem::take(&mut self.numbers));
    }
}

#[cfg(test)]
mod tests {
    use super::{Purpose, Tower};
    use crate::symbolic::functions::Conic;
    use crate::symbolic::scalar::Expr;
    use crate::symbolic::testing::{random_polynomial, symbol};

    fn image(f: &Expr) -> Expr {
        Tower::lift(&[f], Purpose::ZeroTest).1.remove(0)
    }

    #[test]
    fn identities_are_spelled_zero() {
        let (_, t) = symbol("x");
        let [sine, cosine] = [Conic::sine, Conic::cosine].map(|wave| wave(Conic::Circular, &t));
        let [two, three] = [2, 3].map(|n| Expr::from(n).sqrt());
        let identities = [
            Conic::Circular.sine(&(&t * 2)) - sine * cosine * 2,
            Conic::Hyperbolic.cosine(&t) * 2 - t.exp() - (-&t).exp(),
            (t.exp() + 1).log() - (t.exp().inverse() + 1).log() - &t,
            (&two + &three).log() + (three - two).log(),
        ];
        for f in identities {
            assert!(image(&f).is_zero(), "{f}");
        }
    }

    #[test]
    fn what_holds_on_half_of_the_line_is_not_zero() {
        let (_, t) = symbol("x");
        for f in
            [t.square().sqrt() - &t, t.square().log() - t.log() * 2, t.atan() + t.inverse().atan() - Expr::pi() / 2]
        {
            assert!(!image(&f).is_zero(), "{f}");
        }
    }

    #[test]
    fn an_image_is_restored_to_the_same_values() {
        let (x, t) = symbol("x");
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20 {
            let [a, b] = [1, 1].map(|degree| random_polynomial(&mut random, &t, degree));
            let f = (Conic::Circular.sine(&a) + b.exp()) / ((t.square() + 1).sqrt() + 2);
            let restored = Tower::lift(&[&f], Purpose::Field).1[0].restored();
            let [before, after] = [f, restored].map(|g| g.subs(x, &Expr::ratio(-3, 7)).enclose(80, &[]).unwrap());
            assert!(before.overlaps(&after) && after.radius_bits() < -40);
        }
    }
}
