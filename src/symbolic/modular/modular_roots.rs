//! The roots of a polynomial modulo any integer: lifted digit by digit modulo each prime power, and then combined.
//!
//! A root `r` modulo `p` comes from factoring. The search goes on with `f(r + p*x)` divided by its content, so singular
//! roots need no special case. Chinese remainders join the prime powers.

use super::Modulus;
use crate::algebra::budget::{self, Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::factor::integers;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, modulo};
use crate::algebra::poly::Polys;
use crate::algebra::ring::{BigModulus, Ring};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Expr, Symbol};
use num_traits::ToPrimitive;

/// All the integers that are `residue` modulo `period`.
struct Class {
    residue: Int,
    period: Int,
}

/// The roots that lie in a quotient that is a field, rising, with their multiplicities.
pub fn in_field(field: &Modulus, f: &Expr, x: Symbol, steps: Steps) -> Result<Vec<(Expr, usize)>> {
    let factors = Product::new(field, f, Task::FASTEST, &[], steps)?.factors;
    let linear = factors.iter().filter(|(factor, e)| *e > 0 && factor.degree(x) == Some(1));
    let root = |factor: &Expr| field.neg(&field.div(&factor.coefficient(x, 0), &factor.coefficient(x, 1)));
    let mut found: Vec<_> = linear.map(|(factor, e)| (root(factor), *e as usize)).collect_vec();
    found.arrange_by(|(a, _), (b, _)| a.as_rational().cmp(&b.as_rational()));
    Ok(found)
}

/// For each root `r` modulo `p` it goes on with `f(r + p*x)`, which `p` divides.
fn modulo_prime_power(f: &[Int], p: &Int, power: &Int) -> Result<Vec<Class>> {
    let field = Modulus::modulo(&p.clone().into())?;
    let x = Symbol::new("x");
    let mut classes = Vec::new();
    let mut open = vec![(f.to_vec(), power.clone(), Class { residue: Int::ZERO, period: Int::ONE })];
    while let Some((f, m, class)) = open.pop() {
        budget::check();
        let content = integer::gcd_all(m.clone(), &f);
        if content == m {
            classes.push(class);
            continue;
        }
        let polys = Polys::new(BigModulus { m: m / &content });
        let f = polys.image(&f.iter().map(|c| c / &content).collect_vec());
        for (root, _) in in_field(&field, &field.reduce(&Expr::of_integers(x, f.clone())), x, Steps::OFF)? {
            let root = root.as_integer().expect("a residue is an integer");
            let next = Class { residue: &class.residue + root * &class.period, period: &class.period * p };
            open.push((polys.compose(&f, &polys.image(&[root.clone(), p.clone()])), polys.base.m.clone(), next));
        }
    }
    Ok(classes)
}

fn classes(f: &[Int], m: &Int, steps: Steps) -> Result<Vec<Class>> {
    title!(steps, "Roots modulo each prime power of {}, which Chinese remainders combine", m);
    let mut combined = vec![Class { residue: Int::ZERO, period: Int::ONE }];
    for (p, e) in integers::factor(m, Steps::OFF) {
        let power = integer::pow(&p, e as u64);
        let local = modulo_prime_power(f, &p, &power)?;
        let written = |class: &Class| Form::from(&class.residue).infix("mod", (&class.period).into());
        row!(steps, "modulo" = &power, "roots" = Form::list(local.iter().map(written)));
        Limit::List.admit(combined.len().saturating_mul(local.len()));
        let both = |a: &Class, b: &Class| {
            let (_, inverse, _) = integer::xgcd(&a.period, &b.period);
            let digit = modulo(&((&b.residue - &a.residue) * inverse), &b.period);
            Class { residue: &a.residue + digit * &a.period, period: &a.period * &b.period }
        };
        combined = combined.iter().flat_map(|a| local.iter().map(move |b| both(a, b))).checked().collect_vec();
    }
    Ok(combined)
}

/// Every root of `f` modulo `m`, in rising order.
pub fn all(f: &[Int], m: &Int, steps: Steps) -> Result<Vec<Int>> {
    let mut roots = Vec::new();
    for Class { residue, period } in classes(f, m, steps)? {
        let count = (m / &period).to_usize().unwrap_or(usize::MAX);
        Limit::List.admit(roots.len().saturating_add(count));
        roots.extend((0..count).checked().map(|k| &residue + &period * k));
    }
    roots.arrange_by(Int::cmp);
    Ok(roots)
}

/// The least square root of `a` under the modulus; an error if there is none.
pub fn square_root(a: &Expr, modulus: &Modulus) -> Result<Expr> {
    let root = match (a.as_integer(), modulus.integer_modulus(), modulus.relation()) {
        (Some(a), Some(m), None) => classes(&[-a, Int::ZERO, Int::ONE], m, Steps::OFF)?
            .into_iter()
            .map(|class| class.residue)
            .min()
            .map(Expr::from),
        _ => {
            let y = Symbol::new("#y");
            in_field(modulus, &modulus.reduce(&(y.expr().square() - a)), y, Steps::OFF)?
                .into_iter()
                .next()
                .map(|(root, _)| root)
        }
    };
    let moduli: Vec<String> = modulus.moduli().iter().map(Form::brief).collect_vec();
    root.ok_or_else(|| error!(Math, "{a} is no square modulo {}", moduli.join(" and ")))
}
