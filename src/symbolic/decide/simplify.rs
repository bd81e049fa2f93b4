//! `simplify`, and the two ways of writing sines that it chooses between.
//!
//! Each rewriting is an identity. One that may bring a pole of its own is kept only if that is seen to be an old one.

use super::attempt;
use super::harmonics::harmonics;
use super::tower::{Purpose, Tower};
use crate::algebra::budget;
use crate::algebra::error::{Kind, catch, raise};
use crate::algebra::factor::multivariate;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{
    Binomial, Conic, Exponential, Gamma, Generator, Harmonic, Inverse, Logarithm, Part, Polygamma, Radical,
    Trigonometric, rising_product,
};
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr};
use num_traits::ToPrimitive;

const MOST_ROUNDS: usize = 4;
const MOST_TERMS: usize = 300;
const MOST_ANGLES: usize = 100_000;
/// The multiple of an angle up to which `simplify` expands it.
const HIGHEST_MULTIPLE: i64 = 12;

/// The cosine and the sine, in those of the terms of the angle.
fn of_sum(conic: Conic, angle: &Expr, most: i64) -> [Expr; 2] {
    let of_term = |term: Expr| {
        let count = term.signed_content().abs().numer().clone();
        if term.is_constant() || count > most.into() {
            return conic.point(&term);
        }
        budget::admit_bits(count.to_f64().unwrap_or(f64::MAX).powi(2) / 4.0);
        let part = term / Expr::from(count.clone());
        conic.multiply_angle(&conic.point(&part), &count)
    };
    angle
        .summands()
        .into_iter()
        .map(of_term)
        .fold([Expr::one(), Expr::zero()], |total, next| conic.add_angles(&total, &next))
}

fn expanded_up_to(f: &Expr, most: i64) -> Expr {
    f.rewrite(&mut |atom| {
        let (wave, call) = atom.call_of::<Trigonometric>()?;
        let [cosine, sine] = of_sum(wave.conic, &expanded_up_to(call.argument(), most), most);
        Some(wave.pick(sine, cosine))
    })
}

/// With the sines and cosines of sums and multiples in those of their parts.
pub fn expanded(f: &Expr) -> Expr {
    expanded_up_to(f, i64::MAX)
}

fn is_hyperbolic(atom: &Atom) -> bool {
    atom.call_of::<Trigonometric>().is_some_and(|(wave, _)| wave.conic == Conic::Hyperbolic)
}

/// For a polynomial in atoms.
fn as_sum(p: &Expr) -> Expr {
    let sum = |p: &Expr| {
        harmonics(p, &|atom| !atom.is_number(), MOST_ANGLES)
            .map(|terms| Expr::sum(terms.into_iter().map(|[_, wave]| wave)))
    };
    let circular = sum(p).unwrap_or_else(|| p.clone());
    let in_exponentials = |monomial: &Expr| {
        let exponentials = super::normal::in_exponentials(monomial);
        Expr::sum(exponentials.terms().into_iter().map(|term| {
            let angle = term.total_exponent();
            &term / angle.exp() * (Conic::Hyperbolic.cosine(&angle) + Conic::Hyperbolic.sine(&angle))
        }))
    };
    let parts = circular.grouped(is_hyperbolic).into_iter().map(|[monomial, c]| in_exponentials(&monomial) * c);
    Expr::sum(parts) / circular.denominator()
}

/// With the products and powers of sines and cosines as a sum, above the line and below it.
pub fn combined(f: &Expr) -> Expr {
    let inner = f.replace(&mut |atom| atom.as_call().map(|call| call.function.rebuilt(call, &mut combined)));
    let f = inner.without_tangents();
    as_sum(&f.numerator()) / as_sum(&f.denominator())
}

fn in_hyperbolic_functions(f: &Expr) -> Expr {
    let in_tangents = f.replace(&mut |atom| {
        let (_, call) = atom.call_of::<Exponential>().filter(|_| atom.expr().is_evidently_real())?;
        let half =
            Trigonometric::new(Conic::Hyperbolic, Part::Tangent).as_it_stands(&(Exponential::exponent(call) / 2));
        let t = Generator::transcendental(&half).expr();
        Some((&t + 1) / (-t + 1))
    });
    in_tangents.restored()
}

/// With the square factors of a real radicand outside, as absolute values.
pub fn with_squares_apart(f: &Expr) -> Expr {
    f.replace(&mut |atom| {
        let base = atom.argument_of::<Radical>().filter(|base| atom.index() == 2 && !base.is_constant())?;
        let by_pythagoras = base.atoms().iter().filter_map(|inner| {
            let (wave, call) = inner.call_of::<Trigonometric>()?;
            let other = if wave.part == Part::Sine {
                wave.conic.cosine(call.argument())
            } else {
                wave.conic.sine(call.argument())
            };
            let c = (base / other.square()).normal();
            c.is_constant().then(|| c * other.square())
        });
        let base = by_pythagoras.min_by_key(Expr::size).unwrap_or_else(|| base.clone());
        let mut outside = Expr::one();
        for (part, sign) in [(base.numerator(), 1), (base.denominator(), -1)] {
            let factors = (!part.is_constant())
                .then(|| multivariate::factor(&part.primitive().fraction().numerator, &[], Steps::OFF));
            let factors =
                factors.into_iter().flatten().map(|(p, e)| Expr::of_sparse(part.atoms(), p).pow(sign * (e as i64 / 2)));
            outside = outside * Expr::product(factors.filter(Expr::is_evidently_real));
        }
        (!outside.is_one()).then(|| (base / outside.square()).sqrt() * outside.absolute())
    })
}

/// With each factorial and its kin written in the one of least argument that differs from it by an integer.
pub fn with_factorials_related(f: &Expr) -> Expr {
    let f = f.replace(&mut |atom| atom.call_of::<Binomial>().and_then(|(binomial, call)| binomial.definition(call)));
    let argument = |atom: &Atom| atom.call_of::<Gamma>().map(|(gamma, call)| gamma.argument(call));
    let related = f.replace(&mut |atom| {
        let u = argument(atom)?;
        let gaps = f.atoms().iter().filter_map(|other| Some(((&u - argument(other)?).as_i64()?, other)));
        let (gap, least) = gaps.filter(|(gap, _)| *gap <= MOST_TERMS as i64).max_by_key(|(gap, _)| *gap)?;
        Some(rising_product(&(u - gap), gap) * least.expr())
    });
    related.replace(&mut |atom| {
        let call = atom.as_call().filter(|_| atom.is::<Harmonic>() || atom.is::<Polygamma>())?;
        let lower = call.at(&(call.argument() - 1));
        let step = (atom.expr() - &lower).rewrite(&mut defined);
        related.atoms().contains(lower.as_atom()?).then(|| lower + step)
    })
}

fn defined(atom: &Atom) -> Option<Expr> {
    let is_family = atom.is::<Gamma>() || atom.is::<Polygamma>() || atom.is::<Harmonic>() || atom.is::<Binomial>();
    let is_cosine = atom.call_of::<Inverse>().is_some_and(|(function, _)| *function == Inverse::Cosine);
    let call = atom.as_call().filter(|_| is_family || is_cosine)?;
    Some(call.function.definition(call)?.rewrite(&mut defined))
}

/// With the logarithms of positive values gathered into one, and into any other that has the weight 1.
fn with_logarithms_gathered(f: &Expr) -> Expr {
    let mut rest = f.clone();
    let mut product = Expr::one();
    let mut has_any_sign = false;
    let mut unit: Option<Expr> = None;
    for atom in f.atoms().iter().filter(|atom| f.degree(*atom) == Some(1) && !f.atoms_below().contains(atom)) {
        let Some(u) = atom.argument_of::<Logarithm>() else { continue };
        let weight = f.coefficient(atom, 1);
        let unit = unit.get_or_insert_with(|| if weight.as_integer().is_some() { Expr::one() } else { weight.clone() });
        let Some(count) = (&weight / &*unit).as_i64().filter(|count| count.abs() <= HIGHEST_MULTIPLE) else { continue };
        if u.is_evidently_nonnegative() || count == 1 && !std::mem::replace(&mut has_any_sign, true) {
            product = product * u.pow(count);
            rest = rest - weight * atom.expr();
        }
    }
    rest + unit.map_or_else(Expr::zero, |unit| unit * product.log())
}

/// A product that is 0 at each of its poles.
fn poles(f: &Expr) -> Expr {
    let of_atom = |atom: &Atom| atom.as_call().and_then(|call| call.function.pole(&call.arguments));
    Expr::product(f.atoms().iter().filter_map(of_atom).map(|pole| pole.numerator())) * f.denominator()
}

/// Whether `g` has a value wherever `f` has: its poles divide a power of those of `f`, up to exponentials.
fn has_no_new_pole(g: &Expr, f: &Expr) -> bool {
    let (old, new) = (poles(f), poles(g));
    let has_new_factorial = |atom: &Atom| atom.is::<Gamma>() && !atom.is_constant() && !f.atoms().contains(atom);
    if g.atoms().iter().any(has_new_factorial) && !f.atoms().iter().any(Atom::is::<Binomial>) {
        return false;
    }
    let never_vanishes = |p: &Expr| {
        let is_exponential = |atom: &Atom| {
            atom.argument_of::<Generator>().is_some_and(|u| u.atoms().iter().all(Atom::is::<Exponential>))
        };
        !p.signs().zero
            || p.factors()
                .is_some_and(|factors| factors.iter().all(|(atom, _)| atom.is_constant() || is_exponential(atom)))
    };
    let divides = || {
        let (_, [old, new]) = Tower::lift_each([&old, &new], Purpose::ZeroTest);
        never_vanishes(&(old.numerator().square() / new.numerator()).denominator())
    };
    // A factorial below the line has no value where the factors that it hides are 0.
    let hidden =
        Expr::product(f.atoms().iter().filter_map(|atom| Some(atom.call_of::<Gamma>()?.0.argument(atom.as_call()?))));
    never_vanishes(&new) || never_vanishes(&(&old * hidden / &new).denominator()) || attempt(divides).unwrap_or(false)
}

type Rewriting = fn(&Expr) -> Expr;

const REWRITINGS: [(&str, Rewriting); 9] = [
    ("by the relations among its functions", Expr::normal),
    ("with the sines of sums and multiples expanded", |f| expanded_up_to(f, HIGHEST_MULTIPLE).normal()),
    ("with the products of sines as sums", combined),
    ("in hyperbolic functions", in_hyperbolic_functions),
    ("with the squares out of the roots", with_squares_apart),
    ("with the factorials written in the least one", with_factorials_related),
    ("by the functional equations", |f| f.rewrite(&mut defined).normal()),
    ("with the logarithms gathered", with_logarithms_gathered),
    ("with the arguments simplified", |f| {
        f.replace(&mut |atom| {
            atom.as_call()
                .filter(|_| !atom.is_number())
                .map(|call| call.function.rebuilt(call, &mut |u| simplify(u, Steps::OFF)))
        })
    }),
];

/// The shortest spelling that the rewritings reach. It has the value of `f` wherever that has one.
pub fn simplify(f: &Expr, steps: Steps) -> Expr {
    let mut best = f.revalued();
    if best.has_only_symbols() || best.size() > MOST_TERMS {
        return best.normal();
    }
    title!(steps, "Simplifying {}", f);
    if best.is_provably_zero() {
        remark!(steps, "The relations among its functions make it 0.");
        return Expr::zero();
    }
    for _ in 0..MOST_ROUNDS {
        let tried = REWRITINGS.iter().filter_map(|(reason, rewriting)| match catch(|| attempt(|| rewriting(&best))) {
            Err(error) if error.kind == Kind::Math => None,
            outcome => Some((*reason, outcome.unwrap_or_else(|error| raise(error))?)),
        });
        // A quotient of factorials that is a short polynomial is better known as that.
        let cost = |g: &Expr| if g.has_only_symbols() && g.size() <= 6 { 0 } else { g.form().length() };
        let shorter = tried.filter(|(_, g)| cost(g) < cost(&best) && has_no_new_pole(g, &best));
        let Some((reason, next)) = shorter.min_by_key(|(_, g)| cost(g)) else { break };
        show!(steps, "f", &next, reason);
        best = next;
    }
    best
}
