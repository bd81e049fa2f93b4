//! The images of a sparse polynomial at the successive powers of one point, at one product for each term.

use crate::algebra::field::finite::Sampled;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use std::ops::Range;

/// The values of a polynomial's coefficients in variable 0 at the successive powers of a point.
pub struct Sampler<R: Ring> {
    /// The value of each monomial at the point.
    pub ratios: Vec<R::E>,
    /// Each exponent of variable 0, and the terms that have it.
    pub runs: Vec<(usize, Range<usize>)>,
}

impl<R: Sampled> Sampler<R> {
    pub fn new(field: &R, a: &Sparse<R::E>, point: &[R::E]) -> Self {
        let tables: Vec<Vec<R::E>> =
            (1..point.len()).map(|i| field.powers(&point[i], a.degree(i) as usize + 1)).collect();
        // Neighbouring terms share the product over their first variables.
        let (mut products, mut previous) = (vec![field.one(); point.len()], &[][..]);
        let mut ratios = Vec::with_capacity(a.len());
        for (monomial, _) in a.terms() {
            let shared = monomial.iter().zip(previous).take_while(|(e, f)| e == f).count();
            for i in shared.max(1)..point.len() {
                products[i] = field.mul(&products[i - 1], &tables[i - 1][monomial[i] as usize]);
            }
            ratios.push(products[point.len() - 1].clone());
            previous = monomial;
        }
        let mut runs: Vec<(usize, Range<usize>)> = Vec::new();
        for (index, (monomial, _)) in a.terms().enumerate() {
            match runs.last_mut() {
                Some((exponent, run)) if *exponent == monomial[0] as usize => run.end += 1,
                _ => runs.push((monomial[0] as usize, index..index + 1)),
            }
        }
        Sampler { ratios, runs }
    }

    /// Moves the `values` of the terms on to the next power. `None` if the leading coefficient vanishes there.
    pub fn advance(&self, field: &R, values: &mut [R::E]) -> Option<Vec<R::E>> {
        let mut image = vec![field.zero(); self.runs.first()?.0 + 1];
        for (exponent, run) in &self.runs {
            image[*exponent] = field.advance(&mut values[run.clone()], &self.ratios[run.clone()]);
        }
        (!field.is_zero(image.last()?)).then_some(image)
    }
}
