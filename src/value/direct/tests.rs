//! Direct arithmetic against the general way, on random numbers of every kind.

use super::{Operand, are_equal, on_words, operate};
use crate::algebra::error::catch_all;
use crate::algebra::integer::Int;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::Operator::{self, Add, Divide, Multiply, Power, Subtract};
use crate::value::{Value, arithmetic, comparison};
use fastrand::Rng;

/// Near 0, or near a bound of one word or of two.
fn integer(random: &mut Rng) -> Expr {
    let bits = [0, 0, 3, 31, 63, 64, 126, 127, 200][random.usize(..9)];
    Expr::from((Int::ONE << bits) * random.i64(-1..=1) + random.i64(-4..=4))
}

fn moduli() -> Vec<Modulus> {
    let a = Symbol::new("a").expr();
    let of = |m: Expr| Modulus::modulo(&m).unwrap();
    let near = |bits: u32, gap: i64| of(Expr::from((Int::ONE << bits) + gap));
    let over = |f: Expr, p: i64| of(f).join(&of(p.into())).unwrap();
    let mut all = vec![of(2.into()), of(12.into()), near(64, -59), near(64, 13), near(70, 0), near(126, -137)];
    all.extend([near(127, -1), over(a.pow(8) + a.pow(4) + a.pow(3) + &a + 1, 2), over(a.pow(63) + &a + 1, 2)]);
    all.extend([over(a.pow(4) + 1, 2), over(&a + 1, 2), over(a.square() * 2 + 1, 7), over(a.pow(3) - &a, 9)]);
    all
}

fn number(random: &mut Rng, modulus: &Modulus, root: &Expr) -> Value {
    match (random.u8(..4), modulus.symbol()) {
        (0, _) => integer(random).into(),
        (1, _) if modulus.is_plain() => (integer(random) / random.i64(1..9)).into(),
        _ if modulus.is_plain() => ((integer(random) * root + integer(random)) / random.i64(1..9)).into(),
        (_, None) => Value::scalar(modulus.reduce(&integer(random)), modulus),
        (_, Some(a)) => {
            let polynomial = Expr::sum((0..5).map(|_| a.expr().pow(random.i64(0..64)) * random.i64(0..9)));
            Value::scalar(modulus.reduce(&polynomial), modulus)
        }
    }
}

#[test]
fn direct_arithmetic_is_that_of_scalars() {
    catch_all(compare_with_scalars).unwrap();
}

fn compare_with_scalars() {
    let mut random = Rng::with_seed(1);
    let roots = [2, 30, -1, -15].map(|n| Expr::from(n).sqrt());
    let mut direct = 0;
    for (round, modulus) in moduli().into_iter().chain(vec![Modulus::PLAIN; 8]).enumerate() {
        let root = &roots[round % roots.len()];
        let mut left = Operand::from(number(&mut random, &modulus, root));
        for _ in 0..300 {
            let operator: Operator = [Add, Subtract, Multiply, Divide, Power][random.usize(..5)];
            let exponent = Value::from(Expr::from(random.i64(-2..5)));
            let right = Operand::from(if operator == Power { exponent } else { number(&mut random, &modulus, root) });
            let ambient = if random.u8(..4) == 0 { &modulus } else { &Modulus::PLAIN };
            let (a, b) = (left.value().into_owned(), right.value().into_owned());
            if let Some(verdict) = are_equal(&left, &right) {
                assert_eq!(verdict, comparison::equal(&a, &b, &Modulus::PLAIN).unwrap());
            }
            let words = left.as_word().zip(right.as_word()).filter(|_| ambient.is_plain());
            let word = words.and_then(|(m, n)| on_words(operator, m, n)).map(Operand::Word);
            let Ok(found) = catch_all(|| word.or_else(|| operate(operator, &left, &right, ambient))) else {
                assert!(!matches!(catch_all(|| arithmetic::operate(operator, &a, &b, ambient)), Ok(Ok(_))));
                continue;
            };
            if let Some(found) = &found {
                let expected = catch_all(|| arithmetic::operate(operator, &a, &b, ambient)).unwrap().unwrap();
                assert_eq!(found.value().exact_form().to_string(), expected.exact_form().to_string());
                direct += 1;
            }
            // A result is the next operand, in its direct form.
            left = found.filter(|_| random.u8(..3) > 0).unwrap_or_else(|| number(&mut random, &modulus, root).into());
        }
    }
    assert!(direct > 5000, "only {direct} operations were direct");
}

#[test]
fn wide_integers_compute_as_long_ones_do() {
    let mut random = Rng::with_seed(2);
    let mut operand = || {
        let size = if random.bool() { random.u128(..) } else { u128::MAX - random.u128(..3) } >> random.u32(..128);
        Operand::from(Int::from(size) * random.i64(-1..=1))
    };
    for _ in 0..5000 {
        let (mut total, mut expected) = (Operand::Word(1), Operand::Word(1));
        for operator in [Multiply, Subtract, Operator::Remainder, Multiply, Add, Operator::Remainder] {
            let next = operand();
            let Some(found) = super::on_wide_integers(operator, &total, &next) else { break };
            expected = operate(operator, &expected, &next, &Modulus::PLAIN).unwrap();
            assert_eq!((found.integer(), found.as_word()), (expected.integer(), expected.as_word()));
            total = found;
        }
        let [a, b] = [operand(), operand()];
        let gcd = crate::algebra::integer::gcd(&a.integer().unwrap(), &b.integer().unwrap());
        assert_eq!(*super::short_gcd(&a, &b).unwrap().integer().unwrap(), gcd);
    }
}
