//! Lifts a split of an image in one variable to all the variables, modulo a prime, keeping the factor sparse.
//!
//! A new variable is taken to bring no new monomials in the old ones. So the factor is interpolated from as many lifts
//! in two variables as its longest coefficient has terms. Cost: polynomial in the terms and the degrees. Source: Chen
//! and Monagan, The complexity and parallel implementation of two sparse multivariate Hensel lifting algorithms, 2020.

use crate::algebra::collecting::Collect;
use crate::algebra::euclid::gcd::sampler::Sampler;
use crate::algebra::poly::interpolation::Vandermonde;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, Residues};
use crate::algebra::ring::{Ring, Word};
use crate::algebra::{budget, parallel};

pub enum Failure {
    /// It is proved that no factor has the image.
    NoFactor,
    BadLuck,
}

/// Polynomials in variable 0, one for each power of another variable.
type Bivariate = Vec<Vec<u64>>;

fn translated(polys: &Polys<Word>, a: &[Vec<u64>], shift: u64) -> Bivariate {
    let width = a.iter().map(Vec::len).max().unwrap_or(0);
    let mut rows: Bivariate = a.iter().map(|row| polys.padded(row, width)).collect_vec();
    for first in 0..rows.len() {
        budget::check();
        for k in (first + 1..rows.len()).rev() {
            let (low, high) = rows.split_at_mut(k);
            polys.base.add_scaled(&mut low[k - 1], &high[0], &shift);
        }
    }
    rows.into_iter().map(|row| polys.trimmed(row)).collect_vec()
}

/// The factor of `f` that is a multiple of `image` where the other variable is `point`, with the leading coefficient of
/// `f`.
fn lift_bivariate(polys: &Polys<Word>, f: &[Vec<u64>], image: &[u64], point: u64) -> Result<Bivariate, Failure> {
    let (field, f) = (&polys.base, translated(polys, f, point));
    let width = f.iter().map(Vec::len).max().filter(|&width| f[0].len() == width).ok_or(Failure::BadLuck)?;
    let lc = polys.trimmed(f.iter().map(|row| polys.coefficient(row, width - 1)).collect_vec());
    // The first factor is kept monic, as a series, so the second has the leading coefficient of `f`.
    let mut g = vec![polys.monic(image)];
    let mut h = vec![polys.quo(&f[0], &g[0])];
    let residues = Residues::new(polys, &g[0]);
    let inverse = polys.inverse_mod(&h[0], &g[0]).map_err(|_| Failure::BadLuck)?;
    for k in 1..f.len() {
        budget::check();
        let known = (1..k).fold(Vec::new(), |total, i| polys.add(&total, &polys.mul(&g[i], &h[k - i])));
        let error = polys.sub(&f[k], &known);
        g.push(residues.mul(&inverse, &residues.reduce(error.clone())));
        h.push(polys.quo(&polys.sub(&error, &polys.mul(&g[k], &h[0])), &g[0]));
    }
    let scaled = |k: usize| {
        let mut row = vec![0; image.len()];
        lc.iter().zip(g[..=k].iter().rev()).for_each(|(c, later)| field.add_scaled(&mut row, later, c));
        polys.trimmed(row)
    };
    let g: Bivariate = (0..f.len()).map(scaled).collect_vec();
    let degree = |a: &[Vec<u64>]| a.iter().rposition(|row| !row.is_empty()).unwrap_or(0);
    if degree(&g) + degree(&h) != degree(&f) + lc.len() - 1 {
        return Err(Failure::NoFactor);
    }
    Ok(translated(polys, &g[..=degree(&g)], field.neg(&point)))
}

/// `known` is the factor where `variable`, the last one in `f`, has the value `point`.
fn lift_variable(
    ring: &Sparses<Word>,
    f: &Sparse<u64>,
    known: &Sparse<u64>,
    variable: usize,
    point: u64,
) -> Result<Sparse<u64>, Failure> {
    let (field, polys) = (&ring.base, Polys::new(ring.base.clone()));
    let mut random = fastrand::Rng::with_seed(field.m + variable as u64);
    let base: Vec<u64> = (0..variable).map(|_| field.random(&mut random)).collect_vec();
    let with_values = |a: &Sparse<u64>| (Sampler::new(field, a, &base), a.coefficients.clone());
    let (of_known, mut values) = with_values(known);
    let mut of_f: Vec<_> = f.split(variable).iter().map(with_values).collect_vec();
    let widest = of_known.runs.iter().map(|(_, run)| run.len()).max().unwrap_or(0);
    let mut sample = |_| {
        budget::check();
        let row = |(sampler, values): &mut (Sampler<Word>, Vec<u64>)| {
            if values.is_empty() { Some(Vec::new()) } else { sampler.advance(field, values) }
        };
        of_f.iter_mut().map(row).collect_some().zip(of_known.advance(field, &mut values))
    };
    let samples = (0..=widest).map(&mut sample).collect_some().ok_or(Failure::BadLuck)?;
    let work = (f.degree(0) as usize * of_f.len()).pow(2) * samples.len();
    let lift = |k: usize| lift_bivariate(&polys, &samples[k].0, &samples[k].1, point);
    // With two variables every sample is the same; with more, the first one refutes a false split.
    let first = lift(0)?;
    let others = parallel::map(widest, work, |k| if variable == 1 { Ok(first.clone()) } else { lift(k + 1) });
    let lifts: Vec<Bivariate> = [Ok(first)].into_iter().chain(others).collect_ok()?;

    let mut factor = ring.zero();
    let mut is_expected = vec![false; known.degree(0) as usize + 1];
    for (exponent, run) in &of_known.runs {
        is_expected[*exponent] = true;
        let system = Vandermonde::new(&polys, &of_known.ratios[run.clone()]).ok_or(Failure::BadLuck)?;
        for power in 0..lifts[0].len() {
            let value = |lift: &Bivariate| lift.get(power).map_or(0, |row| polys.coefficient(row, *exponent));
            let found = system.solve(field, &lifts.iter().map(value).collect_vec()).ok_or(Failure::BadLuck)?;
            for (index, c) in run.clone().zip(found).filter(|(_, c)| *c != 0) {
                factor.push_with(known.monomial(index), variable, power as u32, c);
            }
        }
    }
    let is_whole =
        lifts[0].iter().all(|row| row.iter().zip(&is_expected).all(|(&c, &is_expected)| c == 0 || is_expected));
    is_whole.then(|| ring.normalised(factor)).ok_or(Failure::BadLuck)
}

/// The factor of `f` with this image at the point, scaled to the leading coefficient of `f` in variable 0. It is a
/// guess, which a division must prove.
pub fn lift(ring: &Sparses<Word>, f: &Sparse<u64>, point: &[u64], image: &[u64]) -> Result<Sparse<u64>, Failure> {
    let mut targets = vec![f.clone()];
    (1..ring.arity).rev().for_each(|i| targets.insert(0, ring.evaluate(&targets[0], i, &point[i])));
    let polys = Polys::new(ring.base.clone());
    let lc = targets[0].coefficients.first().filter(|_| targets[0].degree(0) == f.degree(0)).ok_or(Failure::BadLuck)?;
    let mut known = ring.of_dense(&polys.scale(&polys.monic(image), lc), 0);
    for variable in 1..ring.arity {
        // Only the first lift rests on no guess.
        let doubted = |failure| if variable == 1 { failure } else { Failure::BadLuck };
        known = lift_variable(ring, &targets[variable], &known, variable, point[variable]).map_err(doubted)?;
    }
    Ok(known)
}
