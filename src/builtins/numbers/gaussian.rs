//! The option `ring`: the Gaussian integers, or another imaginary quadratic ring.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::euclid::classical;
use crate::algebra::numbers::gaussian::{Gaussian, Gaussians};
use crate::algebra::ring::{Euclidean, Ring};
use crate::builtins::entry::{Call, Parameter, Takes};
use crate::symbolic::numbers::quadratic_rings::QuadraticRing;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::syntax::{At, Outcome};
use crate::value::Value;

pub const RING: Parameter = Takes::Name.named("ring");

pub fn is_asked_for(call: &Call) -> Outcome<bool> {
    match call.option("ring") {
        None => Ok(false),
        Some((Value::Text(name), span)) if &**name == "gaussian" => {
            if !call.modulus.is_plain() || call.method.is_some() || call.options.len() > 1 {
                return Err(error!(Unsupported, "ring = gaussian takes no modulus, method or other option")).at(span);
            }
            Ok(true)
        }
        Some((Value::Scalar(_), span)) => {
            Err(error!(Unsupported, "only divisors, is_irreducible and gcd take such a ring")).at(span)
        }
        Some((_, span)) => Err(error!(Name, "there is no such ring").hint("write ring = gaussian for Z[I]")).at(span),
    }
}

/// The ring that the option names, which is `Z[I]` for `gaussian`.
pub fn quadratic_ring(call: &Call) -> Outcome<Option<QuadraticRing>> {
    match call.option("ring") {
        Some((Value::Scalar(w), span)) => {
            ensure!(
                call.modulus.is_plain() && call.options.len() == 1,
                Unsupported,
                "`ring` takes no modulus or other option"
            );
            QuadraticRing::new(&w.expr).map(Some).at(span)
        }
        _ => Ok(is_asked_for(call)?.then(|| QuadraticRing::new(&Expr::imaginary_unit())).transpose()?),
    }
}

fn as_gaussian(a: &Expr) -> Option<Gaussian> {
    let [re, im] = a.restored().split_imaginary_unit()?;
    Some([re.as_integer()?.clone(), im.as_integer()?.clone()])
}

fn imported(a: &Expr) -> Outcome<Gaussian> {
    Ok(as_gaussian(a).ok_or_else(|| error!(Type, "{a} is no Gaussian integer"))?)
}

fn exported([re, im]: Gaussian) -> Expr {
    Expr::from(re) + Expr::from(im) * Expr::imaginary_unit()
}

fn pair(call: &Call) -> Outcome<[Gaussian; 2]> {
    Ok([imported(call.expr(0)?)?, imported(call.expr(1)?)?])
}

/// Without the option, such numbers are units of a field, which is seldom meant.
pub fn warn_if_forgotten(call: &mut Call, operands: &[Expr]) {
    if operands.iter().all(Expr::is_constant)
        && operands.iter().any(|a| a.as_rational().is_none())
        && operands.iter().all(|a| as_gaussian(a).is_some())
    {
        let name = call.builtin.name;
        call.context.warn(format!("this {name} is taken in the field Q(I); ring = gaussian takes it in Z[I]"));
    }
}

pub fn gcd(call: &Call, operands: &[Expr]) -> Outcome<Value> {
    let numbers: Vec<Gaussian> = operands.iter().map(imported).collect_ok()?;
    let common = numbers.into_iter().reduce(|a, b| Gaussians.gcd(&a, &b, call.steps)).unwrap_or_default();
    Ok(exported(Gaussians.normal(&common)).into())
}

pub fn xgcd(call: &Call) -> Outcome<Value> {
    let [a, b] = pair(call)?;
    Ok(Value::list(classical::extended(&Gaussians, &a, &b, call.steps).map(exported)))
}

pub fn divide(call: &Call) -> Outcome<[Expr; 2]> {
    let [a, b] = pair(call)?;
    if Gaussians.is_zero(&b) {
        return call.blame(1, Err(Error::division_by_zero()));
    }
    let [q, r] = <[Gaussian; 2]>::from(Gaussians.div_rem(&a, &b)).map(exported);
    title!(call.steps, "Division in Z[I]");
    show!(call.steps, "q", &q, "the nearest Gaussian integer to {}", &(exported(a) / exported(b)).normal());
    show!(call.steps, "r", &r, "what is left");
    Ok([q, r])
}

/// Of a number that is not zero.
pub fn factors(call: &Call) -> Outcome<Product> {
    let (unit, primes) = Gaussians.factor(&imported(call.expr(0)?)?, call.steps);
    Ok(Product {
        unit: exported(unit),
        factors: primes.into_iter().map(|(p, e)| (exported(p), e as i64)).collect_vec(),
    })
}
