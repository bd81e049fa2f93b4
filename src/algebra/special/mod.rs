//! Enclosures of the special functions. `None` means that the argument is too wide or too large, or near a pole or a
//! branch cut. A real argument gives an exactly real value wherever the function is real.

pub mod gamma;
pub mod integrals;
pub mod inverse;
pub mod lambert;
pub mod polylog;

use super::algebraic::complex::Complex;
use super::algebraic::elementary;

fn pi(precision: u64) -> Complex {
    elementary::pi(precision).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::integer::Rational;

    fn assert_close(a: Option<Complex>, b: Option<Complex>) {
        let gap = a.unwrap().sub(&b.unwrap());
        assert!(!gap.excludes_zero() && gap.upper_bits() < -100, "{gap:?}");
    }

    #[test]
    fn functional_equations_hold_across_the_cut_offs() {
        let mut random = fastrand::Rng::with_seed(18);
        for round in 0..24 {
            let [re, im] = [(); 2].map(|()| Complex::rational(&Rational::ratio(2 * random.i64(-60..60) + 1, 14), 400));
            let z = if round % 3 == 0 { re.over(3) } else { re.add(&im.times_i()).over(1 + round % 5) };
            assert_close(gamma::gamma(&z.plus(1)), Some(gamma::gamma(&z).unwrap().mul(&z)));
            assert_close(
                gamma::polygamma(0, &z.plus(1)),
                Some(gamma::polygamma(0, &z).unwrap().add(&z.recip().unwrap())),
            );
            let pair = polylog::polylog(3, &z).unwrap().add(&polylog::polylog(3, &z.neg()).unwrap());
            assert_close(Some(pair.times(4)), polylog::polylog(3, &z.pow(2)));
            for branch in [0, -1] {
                let w = lambert::lambert(&z, branch).unwrap();
                assert_close(Some(w.mul(&elementary::exp(&w).unwrap())), Some(z.clone()));
            }
            assert_close(Some(elementary::sin_cos(&inverse::asin(&z).unwrap()).unwrap()[0].clone()), Some(z.clone()));
            // At the lower precision these come from the asymptotic series.
            let far = z.div(&Complex::rational(&Rational::ratio((z.size() * 64.0) as i64 + 1, 64), 400)).unwrap();
            for (function, scale) in
                [(integrals::erf as fn(&_) -> _, 9), (integrals::ei, 90), (integrals::si, 90), (integrals::ci, 90)]
            {
                let [rough, fine] = [40, 400].map(|bits| function(&far.times(scale).with_precision(bits)).unwrap());
                assert!(rough.overlaps(&fine) && rough.radius_bits() < fine.upper_bits().max(0) - 15);
            }
        }
    }
}
