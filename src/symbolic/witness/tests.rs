//! Each door takes a right answer, and refuses one that is slightly wrong.

use super::*;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::functions::Conic;
use crate::symbolic::line::stretches::everywhere;
use crate::symbolic::line::zeros::Family;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Signs;
use crate::symbolic::summation::with_integers;
use crate::symbolic::testing::symbol;

fn bites<T>(check: impl Fn(&T) -> Result<()>, right: T, wrong: impl IntoIterator<Item = T>) {
    assert!(check(&right).is_ok());
    for (index, answer) in wrong.into_iter().enumerate() {
        assert!(check(&answer).is_err_and(|error| error.is(Reason::Refuted)), "wrong answer {index} passed");
    }
}

/// `other` where `subject - point` has these signs, and else `value`.
fn except(subject: &Expr, signs: impl Into<Signs>, point: i64, other: Expr, value: &Expr) -> Expr {
    Piecewise::of(vec![
        (Condition::Compare(subject.clone(), signs.into(), point.into()), other),
        (true.into(), value.clone()),
    ])
    .unwrap()
}

#[test]
fn an_integral_with_a_wrong_sign_constant_or_piece_is_refused() {
    let ((x, t), (_, b)) = (symbol("x"), symbol("b"));
    let right = &b * b.absolute() / 2;
    let wrong =
        [-&right, &right + Expr::ratio(1, 50), b.square() / 2, except(&b, Signs::POSITIVE, 9, b.clone(), &right)];
    bites(|value| integral(value, &t.absolute(), x, &[Expr::zero(), b.clone()].map(Bound::Finite)), right, wrong);
}

#[test]
fn a_sum_or_a_product_that_is_wrong_at_one_integer_is_refused() {
    let ((k, index), (n, last)) = (symbol("index"), symbol("last"));
    with_integers(&[k, n], || {
        let ends = [Expr::one(), last.clone()].map(Bound::Finite);
        let right = &last * (&last + 1) / 2;
        let wrong = [&right + 1, except(&last, std::cmp::Ordering::Equal, 9, Expr::zero(), &right)];
        bites(|value| over_range(value, &index, k, ends.each_ref(), Fold::Sum), right, wrong);
        let factor = (&index + 1) / &index;
        bites(|value| over_range(value, &factor, k, ends.each_ref(), Fold::Product), &last + 1, [-&last - 1]);
        let geometric = Expr::from(3).power(&-&index);
        let check = |value: &Expr| over_range(value, &geometric, k, [&ends[0], &Bound::Infinite(1)], Fold::Sum);
        bites(check, Expr::ratio(1, 2), [Expr::ratio(501, 1000)]);
        let check = |value: &Expr| recurrence(value, &[(-2).into(), 1.into()], &1.into(), n, &[0.into()]);
        let right = Expr::from(2).power(&last) - 1;
        bites(check, right.clone(), [&right + 1, except(&last, Signs::POSITIVE, 15, last.clone(), &right)]);
    });
}

#[test]
fn a_limit_that_is_wrong_for_half_of_a_parameter_is_refused() {
    let ((x, t), (_, a)) = (symbol("x"), symbol("a"));
    let f = &t / ((&t + a.square()).sqrt() - &a);
    let check = |value: &Expr| limit(&everywhere(vec![value.clone()]), &f, x, &Bound::Finite(0.into()), None);
    bites(check, &a + a.absolute(), [Expr::zero(), &a * 2, Bound::Infinite(1).as_scalar()]);
}

#[test]
fn a_solution_too_few_or_too_many_is_refused() {
    let (x, t) = symbol("x");
    let f = t.absolute() - 2;
    let check =
        |points: &Vec<i64>| equation(&points.iter().map(|&point| point.into()).collect_vec(), &[], &f, &[], x, &None);
    bites(check, vec![-2, 2], [vec![], vec![2], vec![-2, 1, 2]]);
    let sine = Conic::Circular.sine(&t);
    let check =
        |turns: &i64| equation(&[], &[Family { first: 0.into(), period: Expr::pi() * *turns }], &sine, &[], x, &None);
    bites(check, 1, [2]);
    let above = |f: &Expr, bound: i64| Condition::Compare(f.clone(), Signs::POSITIVE, bound.into());
    bites(
        |answer| inequality(answer, &above(&t.pow(3), 8), &[], x, &None),
        above(&t, 2),
        [above(&t, 3), above(&t, 2).negated()],
    );
}

#[test]
fn a_solution_that_jumps_or_keeps_one_side_is_refused() {
    let ((x, t), (y, u)) = (symbol("x"), symbol("y"));
    let f = y.primed(1).expr() - u.absolute() - 1;
    let right = t.signum() * (t.absolute().exp() - 1);
    let wrong = [t.exp() - 1, except(&t, Signs::POSITIVE, 1, &right + 1, &right), -&right];
    bites(|solution| initial_value_problem(solution, &f, [y, x], &0.into(), &[0.into()]), right, wrong);
}
