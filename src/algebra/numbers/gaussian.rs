//! The Gaussian integers: a Euclidean ring, and its primes.
//!
//! Cost: O(n^2) for a gcd of n digits; factors cost as much as those of the norm. Source: Hardy and Wright, An
//! Introduction to the Theory of Numbers, 12.6 to 12.8 and 15.1.

use crate::algebra::budget;
use crate::algebra::error::Result;
use crate::algebra::euclid::classical::euclid;
use crate::algebra::factor::{Powers, integers};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, mul, power_mod};
use crate::algebra::ring::{Euclidean, Ring};
use crate::algebra::steps::Steps;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;

/// The real part and the imaginary part.
pub type Gaussian = [Int; 2];

#[derive(Clone)]
pub struct Gaussians;

fn norm([re, im]: &Gaussian) -> Int {
    mul(re, re) + mul(im, im)
}

fn conjugate([re, im]: &Gaussian) -> Gaussian {
    [re.clone(), -im]
}

impl Ring for Gaussians {
    type E = Gaussian;

    fn zero(&self) -> Gaussian {
        [Int::ZERO; 2]
    }

    fn integer(&self, n: &Int) -> Gaussian {
        [n.clone(), Int::ZERO]
    }

    fn is_zero(&self, a: &Gaussian) -> bool {
        a.iter().all(Int::is_zero)
    }

    fn add(&self, [a, b]: &Gaussian, [c, d]: &Gaussian) -> Gaussian {
        [a + c, b + d]
    }

    fn neg(&self, [a, b]: &Gaussian) -> Gaussian {
        [-a, -b]
    }

    fn mul(&self, [a, b]: &Gaussian, [c, d]: &Gaussian) -> Gaussian {
        [mul(a, c) - mul(b, d), mul(a, d) + mul(b, c)]
    }

    fn try_inv(&self, a: &Gaussian) -> Result<Gaussian> {
        ensure!(norm(a).is_one(), Math, "{} is no unit of Z[I]", self.form(a).brief());
        Ok(conjugate(a))
    }

    fn divide(&self, a: &Gaussian, b: &Gaussian) -> Option<Gaussian> {
        let (q, r) = self.div_rem(a, b);
        self.is_zero(&r).then_some(q)
    }

    fn characteristic(&self) -> Int {
        Int::ZERO
    }

    fn form(&self, [re, im]: &Gaussian) -> Form {
        Form::sum([re.into(), Form::from(im).times(Form::symbol("I"))])
    }

    fn name(&self) -> String {
        "Z[I]".into()
    }
}

impl Euclidean for Gaussians {
    /// The quotient is the nearest point of the lattice, so the remainder has at most half the norm of `b`.
    fn div_rem(&self, a: &Gaussian, b: &Gaussian) -> (Gaussian, Gaussian) {
        let size = norm(b);
        let q = self.mul(a, &conjugate(b)).map(|part| integer::div_rem(&(part * 2u8 + &size), &(&size * 2u8)).0);
        let r = self.sub(a, &self.mul(&q, b));
        (q, r)
    }

    /// Into the quadrant that has the positive real axis.
    fn normaliser(&self, [re, im]: &Gaussian) -> Gaussian {
        let unit = match () {
            _ if im.is_positive() && !re.is_positive() => [0, -1],
            _ if re.is_negative() && !im.is_positive() => [-1, 0],
            _ if im.is_negative() => [0, 1],
            _ => [1, 0],
        };
        unit.map(Int::from)
    }
}

impl Gaussians {
    pub fn normal(&self, a: &Gaussian) -> Gaussian {
        self.mul(a, &self.normaliser(a))
    }

    pub fn gcd(&self, a: &Gaussian, b: &Gaussian, steps: Steps) -> Gaussian {
        let (last, _) = euclid(self, a, b, steps, |_, _| {});
        let unit = self.normaliser(&last);
        if !self.is_one(&unit) {
            remark!(steps, "The unit {} takes the last non-zero remainder into the first quadrant.", self.form(&unit));
        }
        self.mul(&last, &unit)
    }

    fn primes_above(&self, p: &Int) -> Vec<Gaussian> {
        match (p.bit(0), p.bit(1)) {
            (false, _) => vec![[Int::ONE, Int::ONE]],
            (true, true) => vec![self.integer(p)],
            (true, false) => {
                let no_square = (2u64..).map(Int::from).find(|c| integer::jacobi(c, p) == -1).expect("half of all are");
                let root = power_mod(&no_square, &(p >> 2u8), p);
                let prime = self.gcd(&self.integer(p), &[root, Int::ONE], Steps::OFF);
                vec![self.normal(&conjugate(&prime)), prime]
            }
        }
    }

    /// A unit, and the primes by rising norm. `a` is not zero.
    pub fn factor(&self, a: &Gaussian, steps: Steps) -> (Gaussian, Powers<Gaussian>) {
        title!(steps, "Factors in Z[I]: each divides a prime p of the norm, {}", &norm(a));
        let content = integer::gcd(&a[0], &a[1]);
        let parts = [norm(a) / mul(&content, &content), content];
        let below = parts.iter().flat_map(|n| integers::factor(n, Steps::OFF));
        let above = below.flat_map(|(p, _)| self.primes_above(&p).into_iter().map(move |prime| (prime, p.clone())));
        let candidates: BTreeSet<_> = above.map(|(prime, p)| (norm(&prime), prime[1].clone(), prime, p)).collect();
        let mut rest = a.clone();
        let mut primes = Vec::new();
        for (_, _, prime, p) in candidates {
            let mut exponent = 0;
            while let Some(quotient) = self.divide(&rest, &prime) {
                budget::check();
                rest = quotient;
                exponent += 1;
            }
            row!(steps, "p" = &p, "prime" = self.form(&prime), "exponent" = exponent, "rest" = self.form(&rest));
            primes.extend((exponent > 0).then_some((prime, exponent)));
        }
        (rest, primes)
    }
}
