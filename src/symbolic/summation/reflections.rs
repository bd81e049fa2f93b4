//! Euler's reflection formula, which shortens the values of sums and products over conjugate roots.

use crate::algebra::error::catch;
use crate::symbolic::functions::{Conic, Gamma, Polygamma, rising_product};
use crate::symbolic::scalar::{Atom, Expr};

/// With `GAMMA` or `polygamma` at two points whose sum is an integer written in one of them, if that is shorter.
pub fn with_reflections(f: &Expr) -> Expr {
    let reflected = |atom: &Atom| {
        let (call, is_gamma) = (atom.as_call()?, atom.is::<Gamma>());
        let is_partner = |other: &&Atom| {
            *other < atom
                && other.as_call().is_some_and(|other_call| {
                    other_call.function.name() == call.function.name()
                        && other_call.arguments[1..] == call.arguments[1..]
                })
        };
        let sum_with = |other: &Atom| {
            (&other.arguments()[0] + call.argument()).as_i64().filter(|m| m.abs() < 100).map(|m| (other.clone(), m))
        };
        let has_reflection = matches!(atom.call_of(), Some((Gamma::Gamma, _))) || atom.is::<Polygamma>();
        if !has_reflection {
            return None;
        }
        let (other, m) = f.atoms().iter().filter(is_partner).find_map(sum_with)?;
        let u = &other.arguments()[0];
        if is_gamma {
            return Some(
                rising_product(&(-u + 1), m - 1) * Expr::pi() / Conic::Circular.sine(&(Expr::pi() * u)) / other.expr(),
            );
        }
        Polygamma::mirrored(call.arguments[1].as_i64()? as u32, u, m)
    };
    let count = |g: &Expr| g.atoms().iter().filter(|atom| atom.is::<Gamma>() || atom.is::<Polygamma>()).count();
    catch(|| f.replace(&mut |atom| reflected(atom)))
        .ok()
        .filter(|g| count(g) + 1 < count(f))
        .unwrap_or_else(|| f.clone())
}
