//! Simple extensions `K[a]/(m)`: number fields over Q, and GF(p^k) over GF(p).
//!
//! A product is one product of polynomials and one reduction; an inverse comes from Bézout's identity
//! (Modern Computer Algebra, 4.2).

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::{Cutoffs, Rationals, Ring, Word};
use std::sync::Arc;

/// An element is a polynomial of lower degree than `m`. It is a field if `m` is irreducible; if not, an inversion may
/// meet a zero divisor, which is an error.
#[derive(Clone)]
pub struct Extension<R: Ring>(Arc<Residues<R>>);

pub type NumberField = Extension<Rationals>;
pub type GaloisField = Extension<Word>;

/// The length of both factors from which a product of polynomials is packed into one over the base.
const PACKING_CUTOFF: usize = 4;

impl<R: Gcd> Extension<R> {
    pub fn new(polys: &Polys<R>, m: &[R::E]) -> Self {
        debug_assert!(degree(m) > 0);
        Extension(Arc::new(Residues::new(polys, &polys.monic(m))))
    }

    /// The polynomials in the generator.
    pub fn polys(&self) -> &Polys<R> {
        &self.0.ring
    }

    /// The monic polynomial that defines the extension.
    pub fn modulus(&self) -> &[R::E] {
        &self.0.modulus
    }

    pub fn degree(&self) -> usize {
        degree(self.modulus())
    }

    pub fn reduce(&self, a: Poly<R>) -> Poly<R> {
        self.0.reduce(a)
    }

    pub fn generator(&self) -> Poly<R> {
        self.reduce(self.polys().x())
    }
}

impl<R: Gcd> Ring for Extension<R> {
    type E = Poly<R>;

    fn zero(&self) -> Poly<R> {
        Vec::new()
    }

    fn integer(&self, n: &Int) -> Poly<R> {
        self.polys().integer(n)
    }

    fn is_zero(&self, a: &Poly<R>) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.polys().add(a, b)
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.polys().sub(a, b)
    }

    fn neg(&self, a: &Poly<R>) -> Poly<R> {
        self.polys().neg(a)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.0.mul(a, b)
    }

    fn try_inv(&self, a: &Poly<R>) -> Result<Poly<R>> {
        if a.len() == 1 { self.polys().try_inv(a) } else { self.polys().inverse_mod(a, self.modulus()) }
    }

    fn characteristic(&self) -> Int {
        self.polys().characteristic()
    }

    fn form(&self, a: &Poly<R>) -> Form {
        self.polys().form(a)
    }

    fn name(&self) -> String {
        format!("({}/({}))", self.polys().name(), self.polys().form(self.modulus()))
    }

    fn cutoffs(&self) -> Cutoffs {
        if self.characteristic() == Int::ZERO {
            Cutoffs::NEVER
        } else {
            Cutoffs { newton: 24, half_gcd: 48, ..Cutoffs::NEVER }
        }
    }

    fn dot(&self, a: &[Poly<R>], b: &[Poly<R>]) -> Poly<R> {
        self.reduce(self.polys().dot(a, b))
    }

    /// Kronecker's substitution: each coefficient gets a slot as wide as an unreduced product.
    fn poly_product(&self, a: &[Poly<R>], b: &[Poly<R>]) -> Option<Vec<Poly<R>>> {
        if a.len().min(b.len()) < PACKING_CUTOFF {
            return None;
        }
        let polys = self.polys();
        let width = 2 * self.degree() - 1;
        let pack = |a: &[Poly<R>]| polys.trimmed(a.iter().flat_map(|c| polys.padded(c, width)).collect_vec());
        let packed = polys.mul(&pack(a), &pack(b));
        Some(packed.chunks(width).map(|slot| self.reduce(polys.truncated(slot, width))).collect_vec())
    }
}
