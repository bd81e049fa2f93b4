//! Infinite series: those whose values a first course knows, and the tests that show divergence.

use super::Indices;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Sentence;
use crate::symbolic::functions::Gamma;
use crate::symbolic::lessons::limits::Approach;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::limit::Side;
use crate::symbolic::limit::Way;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

/// The number of terms by which a series may start before or after the known one.
const MOST_SHIFTED: i64 = 4;

/// A series of `term*r^k` from `first` on.
struct Known {
    name: &'static str,
    first: i64,
    term: fn(&Expr) -> Expr,
    value: fn(&Expr) -> Option<Term>,
}

fn of_root(even: &'static str, odd: &'static str, r: &Expr) -> Term {
    if r.looks_negative() { Form::call(odd, &(-r).some_sqrt()) } else { Form::call(even, &r.some_sqrt()) }
}

fn over_root(top: Term, r: &Expr) -> Option<Term> {
    Some(top / &(if r.looks_negative() { -r } else { r.clone() }).some_sqrt())
}

const KNOWN: [Known; 5] = [
    Known {
        name: "exponential",
        first: 0,
        term: |k| Gamma::factorial(k).inverse(),
        value: |r| Some(Form::call("exp", r)),
    },
    Known { name: "logarithm", first: 1, term: Expr::inverse, value: |r| Some(-Form::call("log", neat(&(-r + 1)))) },
    Known {
        name: "cosine",
        first: 0,
        term: |k| Gamma::factorial(&(k * 2)).inverse(),
        value: |r| Some(of_root("cosh", "cos", r)),
    },
    Known {
        name: "sine",
        first: 0,
        term: |k| Gamma::factorial(&(k * 2 + 1)).inverse(),
        value: |r| over_root(of_root("sinh", "sin", r), r),
    },
    Known {
        name: "arctangent",
        first: 0,
        term: |k| (k * 2 + 1).inverse(),
        value: |r| over_root(of_root("atanh", "atan", r), r),
    },
];

/// The sum of a term whose sum from `first` on is `whole`.
fn from_own_start(indices: &Indices, f: &Term, first: i64, whole: Term, reason: Sentence, page: Page) -> Option<Term> {
    let start = indices.first.as_i64().filter(|start| (0..=MOST_SHIFTED).contains(&(start - first)))?;
    let all = Indices { first: first.into(), ..indices.clone() };
    let whole = all.concludes(f, whole, reason, page)?;
    if start == first {
        return Some(whole);
    }
    let early = Form::Sum((first..start).map(|j| indices.at(f, &j.into())).collect_vec());
    indices.concludes(f, whole - early, say!("less the terms before {}", start), page)
}

/// `c/k^s`, with or without alternating signs.
fn of_power(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let k = Form::from(indices.k);
    let s = -Factors::of(f).exponent_of(&k);
    let rest = Factors::of(&(f * k.clone().power(&s))).term();
    let ratio = indices.ratio(&rest).filter(|ratio| ratio.square().is_one() && s > Expr::one() && s.is_constant())?;
    let plain = Indices { first: Expr::one(), ..indices.clone() };
    let (power, zeta) = (Form::from(1) / k.power(&s), Form::call("ZETA", &s).value());
    page.remark(say!(
        "The series of {} converges by the integral test, since {}.",
        &power,
        s.form().infix(">", 1.into())
    ));
    let is_even = s.as_i64().is_some_and(|s| s % 2 == 0);
    page.equal(
        &plain.of(&power),
        &book(&zeta),
        say!(if is_even { "a known value, which Euler found" } else { "by the definition of ZETA" }),
    );
    let first = indices.at(&rest, &Expr::one());
    if ratio.is_one() && first.is_one() && indices.first.is_one() {
        return Some(book(&zeta));
    }
    match ratio.is_one() {
        true => from_own_start(indices, f, 1, first * book(&zeta), say!("with its constant factor"), page),
        false => {
            let weight = Form::from(1) - Form::from(2) / Form::from(2).power(&s);
            from_own_start(
                indices,
                f,
                1,
                first * weight * book(&zeta),
                say!("all the terms, less twice the even ones"),
                page,
            )
        }
    }
}

pub(super) fn known(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    if indices.last.finite().is_some() {
        return None;
    }
    let by_table = |known: &Known| {
        let geometric = (f.value() / (known.term)(&indices.k.expr())).normal();
        let r = indices.ratio(&geometric.form())?;
        let whole = book(&geometric.subs(indices.k, &Expr::zero())) * (known.value)(&r)?;
        let reason = say!("the power series of the {}, with the ratio {}", known.name, &r);
        from_own_start(indices, f, known.first, whole, reason, page)
    };
    page.attempt(|page| of_power(indices, f, page))
        .or_else(|| KNOWN.iter().find_map(|known| if_applicable(|| by_table(known))))
}

pub(super) fn divergent(indices: &Indices, f: &Term, page: Page) -> Option<()> {
    let (k, point) = (indices.k, &indices.last);
    let approach = Approach { x: k, point, side: None, named: None, depth: 0 };
    let limit = |g: &Term| if_applicable(|| Way { x: k, point, side: Side::Right }.limit(&g.value()).ok());
    let stays = |limit: &Bound| limit.finite().is_none_or(|value| value.is_constant() && !value.is_zero());
    if point.finite().is_some() {
        return None;
    }
    if let Some(ratio) = indices.ratio(f).filter(Expr::is_constant) {
        show!(page.steps, "ratio", &ratio, "of each term to the one before, so the terms are geometric");
        page.remark(say!("Its size is not below 1, so the terms do not tend to 0, and the series diverges."));
        return Some(());
    }
    let size = Factors::of_powers(Factors::of(f).powers.into_iter().filter(|power| power.base != (-1).into())).term();
    if let Some(end) = limit(&size).filter(stays) {
        page.equal(&approach.of(&size), &end.form(), say!("the size of the far terms"));
        page.remark(say!("The terms do not tend to 0, so the series diverges."));
        return Some(());
    }
    let harmonic = Form::from(1) / k;
    if *f != harmonic {
        let end = limit(&(f * k)).filter(stays)?;
        page.equal(
            &approach.of(&Form::Quotient(f.clone().into(), harmonic.clone().into())),
            &end.form(),
            say!("compare with {}", &harmonic),
        );
        page.remark(say!(
            "So the far terms keep one sign, and are at least a fixed multiple of {} in size.",
            &harmonic
        ));
    }
    let n = page.fresh("nmN");
    let block = Form::Call("sum", vec![harmonic, k.into(), Form::from(n) + 1, Form::from(2) * n]);
    page.set(
        block.infix(">=", Form::from(1) / 2),
        say!("for each {}: there are {} terms, none below {}", n, n, Form::from(1) / (Form::from(2) * n)),
    );
    page.remark(say!("Such blocks follow one another without end, so the series diverges."));
    Some(())
}
