//! Gcds in several variables over a finite field with too few points to interpolate at.
//!
//! A monic gcd does not change when the field grows, so it is taken in an extension that has enough
//! (Modern Computer Algebra, 6.5 and 14.9).
//!
//! Cost: that of the gcd, in a field whose degree is the logarithm of the points needed.

use super::Gcd;
use super::extension::{Extension, GaloisField};
use super::logarithms::Logarithms;
use super::zippel::{self, Sampled};
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::BigModulus;

/// The bits of a field in which bad points are rare.
const AMPLE_BITS: u64 = 20;
/// The size of a field below which an attempt in it is not worth making.
const LEAST_TRIED: u64 = 30;
/// The product of the numbers of terms and the degrees up to which a remainder sequence costs less than an extension.
const LARGEST_TINY: usize = 2000;

impl<R: Sampled> Sampled for Extension<R>
where
    Self: Gcd<E = Poly<R>>,
{
    fn size(&self) -> Int {
        integer::pow(&self.polys().base.size(), self.degree() as u64)
    }

    /// From the base where that is large enough, since its elements multiply faster.
    fn sample(&self, random: &mut fastrand::Rng) -> Poly<R> {
        let base = &self.polys().base;
        let length = if base.size().bits() > AMPLE_BITS { 1 } else { self.degree() };
        self.polys().trimmed((0..length).map(|_| base.sample(random)).collect())
    }
}

impl Gcd for Extension<BigModulus> {}

impl Gcd for GaloisField {
    fn poly_gcd(&self, a: &[Vec<u64>], b: &[Vec<u64>]) -> Option<Vec<Vec<u64>>> {
        let polys = Polys::new(Logarithms::new(self, (a.len() * b.len()).saturating_sub(400))?);
        Some(polys.base.export(&polys.gcd(&polys.base.import(a), &polys.base.import(b))))
    }

    fn sparse_gcd(&self, a: &Sparse<Vec<u64>>, b: &Sparse<Vec<u64>>) -> Option<Sparse<Vec<u64>>> {
        gcd(self, a, b)
    }
}

impl Gcd for Extension<GaloisField> {
    fn sparse_gcd(&self, a: &Sparse<Self::E>, b: &Sparse<Self::E>) -> Option<Sparse<Self::E>> {
        zippel::gcd_in_field(&Sparses::new(self.clone(), a.arity), a, b)
    }
}

/// Ben-Or's test: no `x^(q^i) - x` up to half its degree shares a factor with it.
fn is_irreducible<R: Sampled>(polys: &Polys<R>, f: &[R::E]) -> bool {
    let residues = Residues::new(polys, f);
    let size = polys.base.size();
    let mut power = polys.x();
    (0..degree(f) / 2).all(|_| {
        power = residues.pow(&power, &size);
        polys.gcd(f, &polys.sub(&power, &polys.x())).len() == 1
    })
}

fn ample_extension<R: Sampled>(field: &R) -> Extension<R> {
    extension_of_degree(field, (AMPLE_BITS as f64 / integer::log2(&field.size())) as usize + 1)
}

pub fn extension_of_degree<R: Sampled>(field: &R, n: usize) -> Extension<R> {
    let polys = Polys::new(field.clone());
    let mut random = fastrand::Rng::with_seed(1);
    loop {
        let f: Poly<R> = (0..n).map(|_| field.sample(&mut random)).chain([field.one()]).collect();
        if is_irreducible(&polys, &f) {
            return Extension::new(&polys, &f);
        }
    }
}

/// The hook `Gcd::sparse_gcd` of a finite field.
pub fn gcd<R: Sampled>(field: &R, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Option<Sparse<R::E>>
where
    Extension<R>: Gcd<E = Poly<R>>,
{
    let ring = Sparses::new(field.clone(), a.arity);
    let size = field.size();
    if size > LEAST_TRIED.into()
        && let Some(gcd) = zippel::gcd_in_field(&ring, a, b)
    {
        return Some(gcd);
    }
    let is_tiny = (a.len() * b.len()).saturating_mul(a.total_degree() * b.total_degree()) <= LARGEST_TINY;
    if is_tiny || size.bits() > AMPLE_BITS || !integer::is_prime(&field.characteristic()) {
        return None;
    }
    let larger = Sparses::new(ample_extension(field), a.arity);
    let [a, b] = [a, b].map(|a| larger.map(a, |c| vec![c.clone()]));
    let gcd = larger.normal(&zippel::gcd_in_field(&larger, &a, &b)?);
    debug_assert!(gcd.coefficients.iter().all(|c| c.len() == 1));
    Some(ring.map(&gcd, |c| c[0].clone()))
}
