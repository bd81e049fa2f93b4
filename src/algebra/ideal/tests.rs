//! Random ideals: the methods against one another, and each basis against the definition.

use super::f4::Trace;
use super::order::{Order, Ordered};
use super::quotient::{Quotient, staircase_length};
use super::rational;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::{Rationals, Ring, Word};
use crate::algebra::steps::Steps;
use fastrand::Rng;

fn generators<R: Ring>(ordered: &Ordered<R>, random: &mut Rng) -> Vec<Sparse<R::E>> {
    let mut term = || {
        let mut exponents = vec![0; ordered.variables];
        (0..random.usize(..=3)).for_each(|_| exponents[random.usize(..ordered.variables)] += 1);
        (exponents, ordered.ring.base.small(random.i64(-9..10)))
    };
    (0..3).map(|_| ordered.of_terms((0..5).map(|_| term()))).filter(|f| !f.is_empty()).collect()
}

#[test]
fn f4_agrees_with_buchberger_for_primes_of_every_size() {
    let mut random = Rng::with_seed(20);
    for p in [2, 7, 262_139, 262_147, (1 << 31) - 1, (1 << 31) + 11, u64::MAX - 58] {
        for (order, variables) in
            [(Order::Grevlex, 3), (Order::Grlex, 3), (Order::Grevlex, 5)].into_iter().cycle().take(12)
        {
            let ordered = Ordered::new(Word::new(p), order, variables);
            let given = generators(&ordered, &mut random);
            let basis = Trace::new(&ordered, &given, Steps::OFF).basis;
            assert!(basis == ordered.buchberger(&given, Steps::OFF).polynomials);
            let pairs = basis.iter().flat_map(|f| basis.iter().map(|g| ordered.s_polynomial(f, g)));
            assert!(pairs.chain(given).all(|f| ordered.remainder(&f, &basis).is_empty()));
        }
    }
}

#[test]
fn the_modular_methods_agree_with_those_over_the_rationals() {
    let mut random = Rng::with_seed(21);
    let ordered = Ordered::new(Rationals, Order::Grevlex, 3);
    let lex = ordered.with_order(Order::Lex);
    let mut changed = 0;
    for _ in 0..20 {
        let given = generators(&ordered, &mut random);
        let basis = rational::basis(&ordered, &given, Steps::OFF);
        assert!(basis == ordered.buchberger(&given, Steps::OFF).polynomials);
        if ordered.dimension(&basis) == 0 {
            let other = rational::fglm(&ordered, &basis, &lex);
            assert!(other == Quotient::new(&ordered, &basis).fglm(&lex, Steps::OFF));
            assert!(ordered.reordered(&lex, &other).iter().all(|f| ordered.remainder(f, &basis).is_empty()));
            let leads: Vec<Vec<u32>> = other.iter().map(|g| lex.lead(g)).collect();
            let length = staircase_length(&leads, 3);
            assert_eq!(length, Quotient::new(&ordered, &basis).dimension().into());
            changed += 1;
        }
    }
    assert!(changed > 5);
}

#[test]
fn buchberger_starts_again_on_a_long_descent_and_agrees_with_f4() {
    let mut random = Rng::with_seed(22);
    for exponent in [40, 64, 65, 150, 700] {
        let ordered = Ordered::new(Word::new(32_003), Order::Grevlex, 2);
        let mut of = |terms: &[[u32; 2]]| ordered.of_terms(terms.iter().map(|e| (e.to_vec(), random.u64(1..100))));
        let given = [of(&[[exponent, 0], [exponent / 3, 0], [0, 2], [0, 0]]), of(&[[1, 1], [0, 0]])];
        assert!(Trace::new(&ordered, &given, Steps::OFF).basis == ordered.buchberger(&given, Steps::OFF).polynomials);
    }
}
