//! The continued fraction of a real constant: what those of the two ends of a ball around it have in common.

use super::approximation::approximate;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::numbers::continued_fractions::{convergents, partial_quotients};
use crate::algebra::ring::Integers;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::UNDECIDED_BITS;
use crate::symbolic::scalar::Expr;

fn first_quotients(value: &Expr, count: usize) -> Result<Vec<Int>> {
    let least = 64 + 4 * count as u64;
    let precisions = std::iter::successors(Some(least), |bits| Some(2 * bits));
    for bits in precisions.take_while(|&bits| bits < 8 * least + 16 * UNDECIDED_BITS || value.is_algebraic_number()) {
        let Some(ball) = value.enclose(bits, &[]).filter(|ball| ball.re.radius_bits() < 0) else { continue };
        let [low, high] = ball.re.times_power_of_two(bits as i64).nearest_integers();
        let [low, high] = [low - 1u8, high + 1u8].map(|end| partial_quotients(&end, &(Int::ONE << bits), Steps::OFF));
        let shared = low.iter().zip(&high).take_while(|(a, b)| a == b).count();
        if shared >= count {
            return Ok(low[..count].to_vec());
        }
        // No ball settles the last quotient of a fraction in disguise.
        let guess: Vec<Int> = low[..shared].iter().chain(low.get(shared).max(high.get(shared))).cloned().collect_vec();
        let [p, q] = convergents(&Integers, &guess, Steps::OFF).pop().expect("each end has a quotient");
        if value.equals(&Rational::new(&p, &q).into()).unwrap_or(false) {
            return Ok(partial_quotients(&p, &q, Steps::OFF));
        }
    }
    bail!(Unsupported, "cannot approximate {value} well enough to find its continued fraction")
}

fn show_working(value: &Expr, quotients: &[Int], steps: Steps) -> Result<()> {
    title!(steps, "Euclid's algorithm on a real number: a = floor(x), and the next x is 1/(x - a)");
    let is_quadratic = matches!(value.atoms(), [root] if root.is_number() && root.index() == 2);
    let mut rest = value.clone();
    for (k, a) in quotients.iter().enumerate().take_while(|_| steps.records()) {
        if k > 0 {
            rest = (rest - Expr::from(quotients[k - 1].clone())).inverse();
        }
        let written: Form = if is_quadratic { rest.normal().form() } else { approximate(&rest, 8)?.1 };
        row!(steps, "k" = k, "x" = written, "a" = a);
    }
    Ok(())
}

pub fn of_constant(value: &Expr, count: usize, steps: Steps) -> Result<Vec<Int>> {
    ensure!(value.is_real()?, Type, "{value} is not real, so it has no continued fraction");
    let quotients = first_quotients(value, count)?;
    show_working(value, &quotients, steps)?;
    Ok(quotients)
}
