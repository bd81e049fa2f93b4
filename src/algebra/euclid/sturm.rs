//! Sturm's sequence: the remainders of Euclid's algorithm on a polynomial and its derivative, two of every four
//! negated.
//!
//! Cost: O(n^2) operations. Source: Basu, Pollack and Roy, Algorithms in Real Algebraic Geometry, 2.2.2.

use super::classical::euclid;
use crate::algebra::form::Form;
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

pub fn sequence<R: Ring>(polys: &Polys<R>, f: &Poly<R>, second: &Poly<R>, steps: Steps) -> Vec<Poly<R>> {
    let mut sequence = vec![f.clone(), second.clone()];
    euclid(polys, f, second, Steps::OFF, |_, r| sequence.push(polys.negated_if(sequence.len() % 4 >= 2, r.clone())));
    sequence.retain(|member| !member.is_empty());
    title!(steps, "Sturm's sequence in {}", polys.name());
    let name = |i: usize| Form::symbol(format!("S{i}"));
    for (i, member) in sequence.iter().enumerate() {
        match i {
            0 => show!(steps, name(i), polys.form(member)),
            1 if *member == polys.derivative(f) => show!(steps, name(i), polys.form(member), "the derivative"),
            1 => show!(steps, name(i), polys.form(member)),
            _ => show!(
                steps,
                name(i),
                polys.form(member),
                "{}",
                Form::Call("rem", vec![name(i - 2), name(i - 1)]).negated()
            ),
        }
    }
    sequence
}
