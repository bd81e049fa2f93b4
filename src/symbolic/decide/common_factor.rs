//! Gcds of polynomials in the generators of one tower. Algebraic generators, and all that their relations hold, belong
//! to the coefficients.
//!
//! Balls of a Sylvester matrix prove most pairs coprime. Otherwise the numbers are put in one field and the gcd is
//! taken over that; with roots of parameters it is Euclid's algorithm in one variable, and contents in the others.

use super::real::encloser;
use super::subfield::Subfield;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::euclid::Gcd;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::sorting::Arrange;
use crate::symbolic::scalar::function::Nature;
use crate::symbolic::scalar::{Atom, Cleared, Expr, Scalars, sorted};

/// The atoms that play the part of variables.
pub fn variables(exprs: &[&Expr]) -> Vec<Atom> {
    let atoms = sorted(exprs.iter().flat_map(|f| f.atoms()).cloned().collect_vec());
    let mut pending: Vec<&Atom> = atoms.iter().filter(|atom| atom.is_algebraic()).collect_vec();
    let mut fixed: Vec<&Atom> = Vec::new();
    while let Some(atom) = pending.pop() {
        if !fixed.contains(&atom) {
            fixed.push(atom);
            pending.extend(atom.relation().iter().flat_map(|relation| &relation.lower).flat_map(|(_, c)| c.atoms()));
        }
    }
    atoms.iter().filter(|atom| !fixed.contains(atom)).cloned().collect_vec()
}

/// The coefficient of its leading monomial in these variables.
pub fn leading_constant(f: &Expr, variables: &[Atom]) -> Expr {
    variables.iter().fold(f.clone(), |lead, x| lead.leading_coefficient(x))
}

/// Whether all their algebraic atoms are numbers of a known field.
pub fn are_over_a_number_field(exprs: &[&Expr]) -> bool {
    let mut algebraic = exprs.iter().flat_map(|f| f.atoms()).filter(|atom| atom.is_algebraic());
    algebraic.all(|atom| atom.is_number() && atom.nature() == Nature::Independent)
}

/// The gcd of the numerators, up to a factor from the coefficients.
pub fn gcd(a: &Expr, b: &Expr) -> Expr {
    let (a, b) = (a.numerator(), b.numerator());
    gcd_in(&a, &b, &variables(&[&a, &b]))
}

/// The gcd over Z, with every atom taken as a variable that has no relation.
pub fn formal(a: &Expr, b: &Expr) -> Expr {
    let pair = Cleared::new([a, b]);
    pair.expr(pair.ring().gcd(&pair.numerators[0], &pair.numerators[1]))
}

fn gcd_in(a: &Expr, b: &Expr, variables: &[Atom]) -> Expr {
    if a.is_zero() || b.is_zero() {
        return a + b;
    }
    let is_constant = |f: &Expr| !f.atoms().iter().any(|atom| variables.contains(atom));
    if is_constant(a) || is_constant(b) {
        return Expr::one();
    }
    if !a.has_algebraic_atoms() && !b.has_algebraic_atoms() {
        return formal(a, b);
    }
    // Building a field costs far more than a few balls, and Euclid's algorithm with parameters more still.
    let has_parameters = !are_over_a_number_field(&[a, b]);
    let largest = if has_parameters { 60 } else { 12 };
    let is_absent_from_gcd = |x: &Atom| {
        let degrees = [a, b].map(|f| f.degree(x).unwrap_or(0));
        degrees.contains(&0) || degrees[0] + degrees[1] <= largest && has_regular_sylvester_matrix(a, b, x, 0)
    };
    if variables.iter().all(is_absent_from_gcd) {
        return Expr::one();
    }
    if has_parameters {
        let evident = formal(a, b);
        if is_constant(&evident) {
            return by_euclid(a, b, variables);
        }
        let gcd = gcd_in(&(a / &evident), &(b / &evident), variables) * evident;
        return &gcd / leading_constant(&gcd, variables);
    }
    let (numbers, variables): (Vec<Atom>, Vec<Atom>) =
        sorted([a.atoms(), b.atoms()].concat()).into_iter().partition(Atom::is_number);
    let subfield = Subfield::generated_by(numbers.iter().map(Atom::expr));
    let ring = Sparses::new(subfield.field.clone(), variables.len());
    subfield.export(&ring.gcd(&subfield.import(a, &variables), &subfield.import(b, &variables)), &variables)
}

/// The gcd of the coefficients of the powers of `x`, as polynomials in the other variables.
pub fn content(f: &Expr, x: &Atom, variables: &[Atom]) -> Expr {
    let mut coefficients: Vec<Expr> = f.collected(x).into_iter().map(|(_, c)| c.numerator()).collect_vec();
    coefficients.arrange_by_key(Expr::size);
    coefficients.iter().fold(Expr::zero(), |common, c| gcd_in(&common, c, variables).numerator())
}

/// For roots of parameters: Euclid's algorithm in one variable, and the contents in the others.
fn by_euclid(a: &Expr, b: &Expr, variables: &[Atom]) -> Expr {
    let x = variables.iter().find(|x| a.atoms().contains(x) || b.atoms().contains(x)).expect("they are not constant");
    let monic =
        Scalars::monic_gcd(&a.coefficients(x).exprs(), &b.coefficients(x).exprs(), &|c| c.vanishes().or_raise());
    let multiple = Expr::of_coefficients(x, &monic).numerator();
    let [of_multiple, of_a, of_b] = [&multiple, a, b].map(|f| content(f, x, variables));
    let gcd = multiple / of_multiple * gcd_in(&of_a, &of_b, variables);
    &gcd / leading_constant(&gcd, variables)
}

/// Whether a ball of their resultant in `x` excludes 0 at some point, which no unknown relation can undo.
pub fn are_evidently_coprime(a: &Expr, b: &Expr, x: &Atom) -> bool {
    (0..6).any(|sample| has_regular_sylvester_matrix(a, b, x, sample))
}

/// Later samples are taken more precisely.
fn has_regular_sylvester_matrix(a: &Expr, b: &Expr, x: &Atom, sample: u32) -> bool {
    let [a, b] = [a, b].map(|f| f.numerator().coefficients(x).exprs());
    let size = a.len() + b.len() - 2;
    let at = encloser((128 + 8 * size as u64) << sample, &[], Some(sample));
    let eliminate = || {
        let mut rows: Vec<Vec<Complex>> = Vec::new();
        for (f, count) in [(&a, b.len() - 1), (&b, a.len() - 1)] {
            let balls: Vec<Complex> = f.iter().map(|c| at.scalar(c)).collect_some()?;
            let entry = |shift: usize, j: usize| balls.get(j.wrapping_sub(shift)).cloned().unwrap_or(Complex::ZERO);
            rows.extend((0..count).map(|shift| (0..size).map(|j| entry(shift, j)).collect_vec()));
        }
        for j in 0..size {
            let pivot = rows.swap_remove((0..rows.len()).max_by_key(|&i| rows[i][j].lower_bits())?);
            pivot[j].lower_bits()?;
            for row in &mut rows {
                let factor = row[j].div(&pivot[j])?;
                (j + 1..size).for_each(|k| row[k] = row[k].sub(&factor.mul(&pivot[k])));
            }
        }
        Some(())
    };
    eliminate().is_some()
}
