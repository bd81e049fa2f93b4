//! Products and powers of sines and cosines as a sum of them. The cost does not depend on the frequencies.
//!
//! The factors are multiplied in one at a time, by `2*cos(a)*cos(b) = cos(a + b) + cos(a - b)` and its kin, and equal
//! angles are gathered after each.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::symbolic::functions::{Conic, Part, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr};
use std::collections::BTreeMap;

/// For each angle, which does not lead with a negative term: the weights of its cosine and of its sine.
type Waves = BTreeMap<Expr, [Expr; 2]>;

fn add(waves: &mut Waves, angle: Expr, [cosine, sine]: [Expr; 2]) {
    let sign = if angle.is_zero() {
        0
    } else if angle.leads_negative() {
        -1
    } else {
        1
    };
    let [of_cosine, of_sine] = waves.entry(angle * sign).or_insert_with(|| [Expr::zero(), Expr::zero()]);
    *of_cosine = &*of_cosine + cosine;
    *of_sine = &*of_sine + sine * sign;
}

fn times(waves: &Waves, part: Part, u: &Expr) -> Waves {
    let mut product = Waves::new();
    for (angle, [cosine, sine]) in waves {
        budget::check();
        for side in [1, -1] {
            let weights =
                if part == Part::Cosine { [cosine / 2, sine / 2] } else { [sine * -side / 2, cosine * side / 2] };
            add(&mut product, angle + u * side, weights);
        }
    }
    product
}

/// `[angle, the terms with that angle]`, which add up to `f`. Only the sines and cosines that `is_chosen` are combined.
/// `None` if one is in the denominator or is a tangent, or if there would be more than `most` angles.
pub fn harmonics(f: &Expr, is_chosen: &dyn Fn(&Atom) -> bool, most: usize) -> Option<Vec<[Expr; 2]>> {
    let is_wave = |atom: &Atom| {
        atom.call_of::<Trigonometric>().is_some_and(|(wave, _)| wave.conic == Conic::Circular) && is_chosen(atom)
    };
    if f.atoms_below().into_iter().any(is_wave) {
        return None;
    }
    let mut total = Waves::new();
    for [monomial, c] in f.grouped(is_wave) {
        let mut waves = Waves::from([(Expr::zero(), [Expr::one(), Expr::zero()])]);
        for (atom, exponent) in monomial.factors()? {
            let (wave, call) = atom.call_of::<Trigonometric>().filter(|(wave, _)| wave.part != Part::Tangent)?;
            if exponent as usize / 2 > most {
                return None;
            }
            budget::admit_bits((exponent as f64).powi(2) / 4.0);
            for _ in 0..exponent {
                waves = times(&waves, wave.part, call.argument());
                if waves.len() > most {
                    return None;
                }
            }
        }
        waves.into_iter().for_each(|(angle, weights)| add(&mut total, angle, weights.map(|weight| weight * &c)));
    }
    let term = |(angle, [cosine, sine]): (Expr, [Expr; 2])| {
        let wave = cosine * Conic::Circular.cosine(&angle) + sine * Conic::Circular.sine(&angle);
        [angle, wave / f.denominator()]
    };
    (total.len() <= most).then(|| total.into_iter().map(term).filter(|[_, wave]| !wave.is_zero()).collect_vec())
}
