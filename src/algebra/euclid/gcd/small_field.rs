//! Gcds in several variables over a finite field with too few points to interpolate at.
//!
//! A monic gcd does not change when the field grows, so it is taken in an extension that has enough
//! (Modern Computer Algebra, 6.5 and 14.9).
//!
//! Cost: that of the gcd, in a field whose degree is the logarithm of the points needed.

use super::zippel;
use crate::algebra::euclid::Gcd;
use crate::algebra::field::extension::{Extension, GaloisField};
use crate::algebra::field::finite::{AMPLE_BITS, Sampled, extension_of_degree};
use crate::algebra::field::logarithms::Logarithms;
use crate::algebra::integer;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::BigModulus;

/// The size of a field below which an attempt in it is not worth making.
const LEAST_TRIED: u64 = 30;
/// The product of the numbers of terms and the degrees up to which a remainder sequence costs less than an extension.
const LARGEST_TINY: usize = 2000;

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

fn ample_extension<R: Sampled>(field: &R) -> Extension<R> {
    extension_of_degree(field, (AMPLE_BITS as f64 / integer::log2(&field.order())) as usize + 1)
}

/// The hook `Gcd::sparse_gcd` of a finite field.
pub fn gcd<R: Sampled>(field: &R, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Option<Sparse<R::E>>
where
    Extension<R>: Gcd<E = Poly<R>>,
{
    let ring = Sparses::new(field.clone(), a.arity);
    let size = field.order();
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
