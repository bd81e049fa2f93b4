//! The one test for zero, with three answers.
//!
//! *Zero* needs an algebraic proof: the scalar is 0 in a tower, or is an algebraic number below its norm bound.
//! *Not zero* needs a rational function over a known field, or a ball that excludes 0, at some real point if there
//! are symbols. The look of an expression proves nothing.

use super::attempt;
use super::norm_bound::{self, CHEAP_BITS, MOST_BITS};
use super::real::{UNDECIDED_BITS, encloser};
use super::tower::{Purpose, Tower};
use super::verdict::Verdict;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::error::catch;
use crate::algebra::integer;
use crate::symbolic::functions::{Exponential, Generator};
use crate::symbolic::scalar::function::Nature;
use crate::symbolic::scalar::{Atom, Expr, form_a_known_field};
use crate::symbolic::scalar::{Symbol, facts};

/// Points at which a function that no proof shows to be 0 is tried.
const SAMPLES: u32 = 40;

/// Whether a polynomial in these atoms, to which no rule applies, is 0 only if it is spelled so.
pub fn have_no_relations(atoms: &[Atom]) -> bool {
    let (numbers, others): (Vec<&Atom>, Vec<&Atom>) =
        atoms.iter().filter(|atom| !atom.is_symbol()).partition(|atom| atom.is_number());
    form_a_known_field(&numbers)
        && others.len() <= 1
        && others.iter().all(|atom| atom.nature() == Nature::Transcendental)
}

fn excludes_zero(f: &Expr, sample: u32, precision: u64) -> bool {
    encloser(precision, &[], Some(sample)).scalar(f).is_some_and(|z| z.excludes_zero())
}

/// Whether a ball of the sum of these terms excludes 0 at one of a few points. It is quick, and `false` proves nothing.
pub fn is_visibly_not_zero(terms: &[Expr]) -> bool {
    (0..4).any(|sample| {
        let at = encloser(96, &[], Some(sample));
        terms
            .iter()
            .try_fold(Complex::ZERO, |sum, term| Some(sum.add(&at.scalar(term)?)))
            .is_some_and(|z| z.excludes_zero())
    })
}

/// Without the exponentials that divide it: they are never 0, and may be too large to enclose.
fn without_exponentials(f: &Expr) -> Expr {
    let lowest = f.fraction().numerator.valuations();
    let powers = f.atoms().iter().zip(lowest).filter(|(atom, e)| *e > 0 && atom.is::<Exponential>());
    (f / Expr::product(powers.map(|(atom, e)| atom.expr().pow(e.into())))).numerator()
}

/// A function of an integer with few values may be 0 at each of them, as `n^2 - n` is at 0 and 1.
fn by_integers(f: &Expr) -> Option<Verdict> {
    const MOST_VALUES: i64 = 64;
    if facts::epoch() == 0 {
        return None;
    }
    let range = |n: Symbol| {
        let facts = n.facts().filter(|facts| facts.is_integer)?;
        let [first, last] = [facts.lower?.value.as_i64()?, facts.upper?.value.as_i64()?];
        (last.saturating_sub(first) < MOST_VALUES).then_some((n, first..=last))
    };
    let (n, values) = f.symbols().into_iter().find_map(range)?;
    let mut verdict = Verdict::Zero;
    // Where it has no value, it need not be 0.
    for at in values.filter_map(|k| catch(|| f.with(n, &k.into()).verdict()).ok()) {
        match at {
            Verdict::NotZero => return Some(at),
            Verdict::Unknown => verdict = at,
            Verdict::Zero => {}
        }
    }
    Some(verdict)
}

fn by_algebra(f: &Expr) -> Verdict {
    if f.is_algebraic_number()
        && let verdict @ (Verdict::Zero | Verdict::NotZero) = norm_bound::verdict(&f.without_generators(), CHEAP_BITS)
    {
        return verdict;
    }
    let lift = |purpose| attempt(|| Tower::lift_each([f], purpose));
    let is_final = |(tower, [image]): &(Tower, [Expr; 1])| image.is_zero() || tower.has_independent_numbers();
    let lifted = lift(Purpose::QuickZeroTest).filter(is_final).or_else(|| lift(Purpose::ZeroTest));
    let Some((_, [image])) = lifted else { return Verdict::Unknown };
    let image = image.numerator();
    if image.is_zero() {
        return Verdict::Zero;
    }
    if have_no_relations(image.atoms()) {
        return Verdict::NotZero;
    }
    // The field of its numbers may have been too large to build.
    let is_number = |atom: &Atom| atom.argument_of::<Generator>().is_some_and(Expr::is_algebraic_number);
    let vanishes = |[_, c]: &[Expr; 2]| norm_bound::verdict(&c.without_generators(), MOST_BITS) == Verdict::Zero;
    if image.grouped(|atom| !is_number(atom)).iter().all(vanishes) { Verdict::Zero } else { Verdict::Unknown }
}

impl Expr {
    /// Whether it is 0 at every real point where it is defined.
    pub fn verdict(&self) -> Verdict {
        if self.is_zero() {
            return Verdict::Zero;
        }
        if let Some(verdict) = by_integers(self) {
            return verdict;
        }
        if self.has_only_symbols() || have_no_relations(self.atoms()) {
            return Verdict::NotZero;
        }
        let f = without_exponentials(&self.numerator());
        let height = integer::height(&f.fraction().numerator.coefficients);
        let ample = (256 + 2 * height).next_power_of_two();
        if have_no_relations(f.atoms())
            || [(0, 64), (1, 64), (0, ample)].iter().any(|&(k, bits)| excludes_zero(&f, k, bits))
        {
            return Verdict::NotZero;
        }
        let by_balls = || {
            let most = UNDECIDED_BITS.max(4 * ample);
            let mut precisions =
                std::iter::successors(Some(2 * ample), |bits| Some(2 * bits)).take_while(|&bits| bits <= most);
            // An atom that no precision encloses must not cost the digits of the others.
            let has_ball = |g: &Expr, bits: u64| encloser(bits, &[], Some(0)).scalar(g).is_some();
            let obstacles: Vec<Expr> =
                f.atoms().iter().map(Atom::expr).filter(|obstacle| !has_ball(obstacle, ample)).collect_vec();
            !f.is_constant() && (1..SAMPLES).any(|k| excludes_zero(&f, k, ample))
                || precisions
                    .any(|bits| obstacles.iter().all(|obstacle| has_ball(obstacle, bits)) && excludes_zero(&f, 0, bits))
        };
        match by_algebra(&f) {
            Verdict::Unknown if by_balls() => Verdict::NotZero,
            verdict => verdict,
        }
    }

    /// Whether algebra shows it to be 0. No ball is tried.
    pub fn is_provably_zero(&self) -> bool {
        self.is_zero() || !have_no_relations(self.atoms()) && by_algebra(&self.numerator()) == Verdict::Zero
    }

    /// The verdict, with an error where the answer is unknown.
    pub fn vanishes(&self) -> Result<bool> {
        match self.verdict() {
            Verdict::Unknown => {
                bail!(Unsupported because Unproved,
                    "cannot decide whether {self} is 0: no proof says so, and no digit differs")
            }
            verdict => Ok(verdict == Verdict::Zero),
        }
    }

    /// Whether the two have the same value.
    pub fn equals(&self, other: &Expr) -> Result<bool> {
        if self.has_only_symbols() && other.has_only_symbols() && facts::epoch() == 0 {
            Ok(self == other)
        } else {
            (self - other).vanishes()
        }
    }
}
