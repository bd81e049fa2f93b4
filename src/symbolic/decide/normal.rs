//! The normal form: what a scalar becomes when it is printed or used, if that is cheap to find and shorter.
//!
//! The candidates are the scalar in lowest terms in a tower, with its roots cleared from the denominator, with its
//! sines as a sum, and in exponentials. An algebraic number is first compared with the rational that its digits
//! suggest.

use super::harmonics::harmonics;
use super::tower::{Purpose, Tower};
use super::{Verdict, attempt, cube_roots, have_no_relations, restore};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Reason, Result, catch};
use crate::algebra::integer::{self, Int};
use crate::symbolic::functions::{Conic, Exponential, Logarithm, Trigonometric};
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr};

/// A scalar beyond one of these bounds is not searched for a shorter spelling.
const MOST_ATOMS: usize = 24;
const MOST_TERMS: usize = 600;
const MOST_ANGLES: usize = 40;
const HIGHEST_CLEARED_DEGREE: u32 = 16;

/// The number of terms from which a quotient with roots below the line is reduced as it is computed.
const LARGEST_UNREDUCED: usize = 24;

fn may_have_relations(f: &Expr) -> bool {
    let others: Vec<&Atom> = f.atoms().iter().filter(|atom| !atom.is_symbol()).collect_vec();
    match others[..] {
        _ if f.atoms_below().into_iter().any(Atom::is_algebraic) => true,
        _ if have_no_relations(f.atoms()) => false,
        [only] => only.is_algebraic() || only.is_constant() || only.is::<Logarithm>(),
        _ => true,
    }
}

/// The rational that an algebraic number is, if that has small terms.
fn rational_value(a: &Expr) -> Option<Expr> {
    let z = a.enclose(192, &[]).filter(|z| !z.im.excludes_zero() && z.radius_bits() < -140)?;
    let (scale, bound) = (Int::ONE << 128u8, Int::ONE << 48u8);
    let [scaled, _] = z.re.times_power_of_two(128).nearest_integers();
    // A denominator that brings `scaled` close to a multiple of `scale`.
    let denominator = integer::rational_reconstruction(&scaled, &scale, &(&bound << 2u8), &bound)
        .map(|q| q.denom().clone())
        .unwrap_or(Int::ONE);
    let numerator: Int = (scaled * &denominator + (&scale >> 1u8)) >> 128u8;
    let guess = Expr::from(numerator) / Expr::from(denominator);
    ((a - &guess).verdict() == Verdict::Zero).then_some(guess)
}

/// In lowest terms; and, where that brings no new pole, with the roots cleared from its denominator.
fn through_a_tower(f: &Expr) -> Vec<Expr> {
    let (tower, [top, bottom]) = Tower::lift_each([&f.numerator(), &f.denominator()], Purpose::NormalForm);
    if top.is_zero() {
        return vec![top];
    }
    let mut found = vec![restore::quotient(&top, &bottom)];
    let degrees = bottom.atoms().iter().filter_map(Atom::relation).map(|relation| relation.degree);
    // A norm swells with each atom that has no relation to reduce it.
    let most = match bottom.atoms().iter().filter(|atom| atom.relation().is_none()).count() {
        _ if bottom.is_algebraic_number() && tower.doubt.is_none() => u32::MAX,
        0..=2 => HIGHEST_CLEARED_DEGREE,
        _ => HIGHEST_CLEARED_DEGREE.isqrt(),
    };
    if bottom.has_algebraic_atoms() && degrees.fold(1, u32::saturating_mul) <= most && bottom.size() <= MOST_TERMS / 4 {
        let is_safe = |g: &Expr| {
            (f.denominator() / g.denominator()).is_polynomial()
                || f.size() > LARGEST_UNREDUCED && 2 * g.size() < f.size()
        };
        found.extend(attempt(|| (top / bottom).restored()).filter(is_safe));
    }
    found
}

pub fn in_exponentials(f: &Expr) -> Expr {
    f.replace(&mut |atom| {
        let (wave, call) = atom.call_of::<Trigonometric>().filter(|(wave, _)| wave.conic == Conic::Hyperbolic)?;
        Some(wave.in_exponentials(call.argument()))
    })
}

/// With the exponentials of each term that are not real as one cosine and one sine.
fn by_euler(f: &Expr) -> Option<Expr> {
    let angle = |atom: &Atom| {
        let [real, angle] = Exponential::exponent(atom.call_of::<Exponential>()?.1).split_imaginary_unit()?;
        (real.is_zero() && !atom.is_number()).then_some(angle)
    };
    f.atoms().iter().find_map(angle).filter(|_| f.size() > 1 && f.fraction().denominator.len() == 1)?;
    let term = |term: Expr| {
        let factors = term.factors().unwrap_or_default();
        let total = Expr::sum(factors.iter().filter_map(|(atom, e)| Some(angle(atom)? * *e)));
        let wave = Conic::Circular.cosine(&total) + Expr::imaginary_unit() * Conic::Circular.sine(&total);
        term.replace(&mut |atom| angle(atom).map(|_| Expr::one())) * wave
    };
    Some(Expr::sum(f.terms().into_iter().map(term)))
}

/// Other spellings of a scalar that is small enough.
fn candidates(f: &Expr) -> Vec<Expr> {
    let mut found = attempt(|| through_a_tower(f)).unwrap_or_default();
    found.extend(by_euler(f));
    let waves = f.atoms().iter().filter(|atom| atom.is::<Trigonometric>() && !atom.is_number()).count();
    if waves > 1 && found.iter().all(|g| g.as_rational().is_none()) {
        found.extend(
            harmonics(f, &|atom| !atom.is_number(), MOST_ANGLES)
                .map(|terms| Expr::sum(terms.into_iter().map(|[_, wave]| wave))),
        );
        found.extend((waves <= 4 && f.size() <= MOST_ANGLES).then(|| attempt(|| in_exponentials(f))).flatten());
    }
    found
}

/// The shortest. One with functions that `f` lacks must also have fewer terms, or be half as long.
fn shortest(f: &Expr, mut candidates: Vec<Expr>) -> Expr {
    candidates.retain(|g| g != f);
    if candidates.is_empty() {
        return f.clone();
    }
    let length = f.form().length();
    let is_better = |(measure, g): &(usize, Expr)| {
        let is_familiar =
            g.atoms().iter().all(|atom| atom.is_number() || !atom.is::<Trigonometric>() || f.atoms().contains(atom));
        *measure < length && (is_familiar || g.size() < f.size() || 2 * measure <= length)
    };
    let measured = candidates.into_iter().map(|g| (g.form().length(), g));
    measured.filter(is_better).min_by_key(|(measure, _)| *measure).map_or_else(|| f.clone(), |(_, g)| g)
}

impl Expr {
    fn is_small(&self) -> bool {
        let is_shallow =
            self.atoms().len() <= MOST_ATOMS && self.atoms().iter().all(|atom| atom.height() <= MOST_ATOMS);
        self.size() <= MOST_TERMS && is_shallow && self.all_atoms().len() <= MOST_ATOMS && !self.has_brackets()
    }

    /// With each coefficient of a monomial in its bare symbols in normal form.
    fn normal_by_coefficients(&self) -> Option<Expr> {
        let is_bare = |atom: &Atom| atom.as_symbol().is_some_and(|x| self.is_polynomial_in(x));
        let groups = self.grouped(is_bare);
        if groups.len() <= 1 {
            return None;
        }
        let denominator = self.denominator();
        Some(Expr::sum(groups.into_iter().map(|[monomial, c]| (c / &denominator).normal() * monomial)))
    }

    /// The shortest spelling of the same value that is cheap to find.
    pub fn normal(&self) -> Expr {
        if self.has_only_symbols() || self.has_generators() || !may_have_relations(self) {
            return self.clone();
        }
        let f = self.replace(&mut cube_roots::denested);
        if f.is_algebraic_number()
            && let Some(q) = rational_value(&f)
        {
            return q;
        }
        let mut found = if f.is_small() { candidates(&f) } else { Vec::new() };
        if found.is_empty() && f.verdict() == Verdict::Zero {
            return Expr::zero();
        }
        if f.is_polynomial() || !f.is_small() {
            found.extend(f.normal_by_coefficients());
        }
        shortest(&f, found)
    }

    /// The same, unless that is a function of other angles, which an algorithm should not get in place of the user's.
    pub fn normal_in_own_angles(&self) -> Expr {
        let normal = self.normal();
        let is_new = |atom: &Atom| atom.is::<Trigonometric>() && !atom.is_number() && !self.atoms().contains(atom);
        if normal.atoms().iter().any(is_new) { self.clone() } else { normal }
    }

    /// The spelling that is printed: normal, and with its brackets spelled out.
    pub fn printed(&self) -> Expr {
        match self.spelled() {
            Some(spelled) => spelled.normal(),
            None => self.normal(),
        }
    }

    /// Whether it holds a cosine of a multiple of pi, or the like, whose powers no rule reduces.
    pub fn has_unreduced_numbers(&self) -> bool {
        self.atoms().iter().any(|atom| atom.is_number() && atom.is::<Trigonometric>())
    }

    /// Arithmetic does not see the factors that roots hide, so a scalar that has grown is put in lowest terms.
    pub fn kept_small(self) -> Expr {
        if self.has_only_symbols() || self.has_generators() {
            return self;
        }
        let hides_factors = self.atoms_below().into_iter().any(Atom::is_algebraic) || self.has_unreduced_numbers();
        if !hides_factors || self.size() <= LARGEST_UNREDUCED / if self.is_algebraic_number() { 3 } else { 1 } {
            return self;
        }
        let found = attempt(|| through_a_tower(&self)).unwrap_or_default();
        found.into_iter().chain([self]).min_by_key(Expr::size).expect("there is one")
    }

    /// `function(self, extra...)`, with its arguments in normal form, and an error at a pole in disguise.
    pub fn apply(&self, function: &dyn Function, extra: &[Expr]) -> Result<Expr> {
        let argument: Vec<Expr> = std::iter::once(self).chain(extra).map(Expr::normal).collect_vec();
        let value = catch(|| function.value(&argument));
        if value.as_ref().is_err_and(|error| !error.is(Reason::DivisionByZero)) {
            return value;
        }
        let is_pole = catch(|| function.pole(&argument))?.map_or(Ok(false), |pole| pole.vanishes())?;
        ensure!(!is_pole, Math, "{} has no value at {self}", function.name());
        value
    }
}
