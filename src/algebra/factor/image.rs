//! From the factors of an image in variable 0 to those of a polynomial in several variables.
//!
//! Cost: one lift for each subset of the factors that is tried. Source: Modern Computer Algebra, 15.2 and 16.5.

use super::recombination::{pass_over, take_out};
use crate::algebra::budget;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

pub struct Image<R: Ring> {
    /// A value for each variable; that of variable 0 is not used.
    pub point: Vec<R::E>,
    pub factors: Vec<Poly<R>>,
}

/// A factor and its cofactor, if the polynomial has a split with these images at the point.
type Lift<'a, R, E> = &'a dyn Fn(&Sparse<E>, &[E], &[Poly<R>; 2]) -> Option<[Sparse<E>; 2]>;

impl<R: Gcd> Image<R> {
    /// `None` unless the point keeps `f` square-free and of full degree.
    pub fn new(
        ring: &Sparses<R>,
        f: &Sparse<R::E>,
        point: Vec<R::E>,
        factor: impl Fn(&[R::E]) -> Vec<Poly<R>>,
    ) -> Option<Self> {
        let image = (1..ring.arity).rev().fold(f.clone(), |image, i| ring.evaluate(&image, i, &point[i]));
        let image = ring.dense(&image, 0);
        let is_faithful = image.len() > f.degree(0) as usize && Polys::new(ring.base.clone()).is_squarefree(&image);
        is_faithful.then(|| Image { point, factors: factor(&image) })
    }

    /// The irreducible factors of `f`. The last is what the others leave, and need not be in normal form.
    pub fn split(
        self,
        ring: &Sparses<R>,
        mut f: Sparse<R::E>,
        lift: Lift<R, R::E>,
        names: &[Form],
        steps: Steps,
    ) -> Vec<Sparse<R::E>> {
        let Image { point, factors: mut local } = self;
        let polys = Polys::new(ring.base.clone());
        let form = |image: &Poly<R>| ring.form_in(&ring.of_dense(image, 0), names);
        let values = names.iter().zip(&point).skip(1).map(|(name, c)| name.clone().equals(ring.base.form(c)));
        title!(steps, "Factoring {} from an image in {}", ring.form_in(&f, names), names[0].clone());
        show!(steps, "factors", Form::list(local.iter().map(form)), "at {}", Form::list(values));
        let mut subset = vec![0];
        let mut found = Vec::new();
        while 2 * subset.len() <= local.len() {
            budget::check();
            let images = [true, false].map(|inside| {
                polys.product((0..local.len()).filter(|i| subset.contains(i) == inside).map(|i| local[i].clone()))
            });
            let lifted = lift(&f, &point, &images);
            let outcome = || lifted.as_ref().map_or("no factor".into(), |[factor, _]| ring.form_in(factor, names));
            row!(steps, "image" = form(&images[0]), "lifts to" = outcome());
            if let Some([factor, cofactor]) = lifted {
                found.push(factor);
                f = cofactor;
                take_out(&mut subset, &mut local);
            } else {
                pass_over(&mut subset, local.len());
            }
        }
        found.push(f);
        found
    }
}
