//! Chinese remainders, for integers and polynomials alike. The moduli need only be compatible.
//!
//! Cost: O(M(n) log n) on a tree, and O(n^2) one by one. Source: Modern Computer Algebra, 5.4, 5.6 and 10.3.

use super::Bezout;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::ring::Euclidean;
use crate::algebra::ring::tree::ProductTree;
use crate::algebra::steps::Steps;

/// A congruence `(residue, modulus)`.
pub type Congruence<E> = (E, E);

pub type Xgcd<'a, E> = &'a (dyn Fn(&E, &E) -> Bezout<E> + Sync);

pub struct Remainders<'a, R: Euclidean> {
    pub ring: &'a R,
    pub xgcd: Xgcd<'a, R::E>,
}

impl<R: Euclidean> Remainders<'_, R> {
    /// One congruence for two, and the multiple of the first modulus that was added to the first residue.
    fn merge(&self, (x, m): &Congruence<R::E>, (y, n): &Congruence<R::E>) -> Result<(Congruence<R::E>, R::E)> {
        let ring = self.ring;
        budget::check();
        let [g, inverse, _] = (self.xgcd)(m, n);
        let Some(gap) = ring.divide(&ring.sub(y, x), &g) else {
            let [x, m, y, n, g] = [x, m, y, n, &g].map(|part| ring.form(part).brief());
            bail!(Math, "{x} modulo {m} and {y} modulo {n} are incompatible: they differ modulo {g}");
        };
        let fresh = ring.div(n, &g);
        let digit = ring.rem(&ring.mul(&gap, &inverse), &fresh);
        Ok(((ring.add(x, &ring.mul(&digit, m)), ring.mul(m, &fresh)), digit))
    }

    /// Takes in one congruence at a time, keeping the earlier ones.
    pub fn garner(&self, system: &[Congruence<R::E>], steps: Steps) -> Result<R::E> {
        let ring = self.ring;
        title!(steps, "Garner's method in {}: x gains c times the product M of the earlier moduli", ring.name());
        let mut known = (ring.zero(), ring.one());
        for next in system {
            let (merged, digit) = self.merge(&known, next)?;
            row!(
                steps,
                "residue" = ring.form(&next.0),
                "modulus" = ring.form(&next.1),
                "M" = ring.form(&known.1),
                "c" = ring.form(&digit),
                "x" = ring.form(&merged.0)
            );
            known = merged;
        }
        Ok(known.0)
    }

    /// The sum of `residue*(M/m)*(inverse of M/m modulo m)`, on a product tree.
    pub fn lagrange(&self, system: &[Congruence<R::E>], steps: Steps) -> Result<R::E> {
        let ring = self.ring;
        if system.is_empty() {
            return Ok(ring.zero());
        }
        let tree = ProductTree::new(ring, system.iter().map(|(_, m)| m.clone()).collect_vec());
        let inverses: Vec<Bezout<R::E>> =
            tree.cofactors().iter().zip(system).map(|(cofactor, (_, m))| (self.xgcd)(cofactor, m)).collect_vec();
        if inverses.iter().any(|[g, ..]| !ring.is_one(g)) {
            remark!(steps, "The moduli are not coprime, so shared factors are kept in one of them only.");
            return self.lagrange(&self.made_coprime(system)?, steps);
        }
        title!(steps, "Lagrange's formula in {}, with M = {}", ring.name(), ring.form(tree.product()));
        let weights = system.iter().zip(&inverses).map(|((r, m), [_, inverse, _])| {
            let weight = ring.rem(&ring.mul(r, inverse), m);
            row!(
                steps,
                "residue" = ring.form(r),
                "m" = ring.form(m),
                "M/m" = ring.form(&ring.div(tree.product(), m)),
                "its inverse" = ring.form(&ring.rem(inverse, m)),
                "weight" = ring.form(&weight)
            );
            weight
        });
        let total = tree.combine(weights.collect_vec());
        show!(steps, "x", ring.form(&total), "the sum of weight*M/m, to be reduced modulo M");
        Ok(ring.rem(&total, tree.product()))
    }

    /// An equivalent system in which each prime stays only in a modulus that has its highest power.
    fn made_coprime(&self, system: &[Congruence<R::E>]) -> Result<Vec<Congruence<R::E>>> {
        let ring = self.ring;
        let mut system = system.to_vec();
        for j in 0..system.len() {
            for i in 0..j {
                let [shared, ..] = (self.xgcd)(&system[i].1, &system[j].1);
                if ring.is_one(&shared) {
                    continue;
                }
                self.merge(&system[i], &system[j])?;
                system[j].1 = ring.div(&system[j].1, &shared);
                while let [moved, ..] = (self.xgcd)(&system[i].1, &system[j].1)
                    && !ring.is_one(&moved)
                {
                    (system[i].1, system[j].1) = (ring.div(&system[i].1, &moved), ring.mul(&system[j].1, &moved));
                }
            }
        }
        Ok(system)
    }
}
