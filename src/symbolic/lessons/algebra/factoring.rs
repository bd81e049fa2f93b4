//! Factoring by hand: common factors, identities, trinomials, a new unknown, grouping, and rational roots.
//!
//! The engine only says whether a polynomial splits, and which numbers a student would find by trying.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::same;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::division;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

const HIGHEST_DEGREE: usize = 12;
const MOST_TERMS: usize = 12;
/// The constant and leading coefficients up to which their divisors are listed.
const LARGEST_LISTED: i64 = 1000;

/// A way to split a polynomial: it writes the identity, and returns the factors.
type Way = fn(&Expr, Page) -> Option<Vec<Expr>>;

const WAYS: [Way; 9] = [
    common_factor,
    perfect_square,
    difference_of_squares,
    cubes,
    in_a_power,
    trinomial,
    grouping,
    completed_square,
    rational_root,
];

fn irreducible_factors(p: &Expr) -> Vec<(Expr, i64)> {
    Product::in_order(p).factors
}

/// Whether it is a number times a product of atoms, or a sum that has no factor.
fn is_finished(p: &Expr) -> bool {
    p.size() == 1 || p.signed_content().is_one() && matches!(irreducible_factors(p)[..], [(_, 1)])
}

/// Of a single term with a positive coefficient, if that is rational.
fn root_of_term(term: &Expr, index: i64) -> Option<Expr> {
    let number = Expr::from(term.signed_content()).root(index as u32);
    let root = |(atom, e): (&Atom, i64)| (e % index == 0).then(|| atom.expr().pow(e / index));
    let atoms = term.factors()?.into_iter().map(root).collect_some()?;
    (number.as_rational().is_some() && !term.leads_negative()).then(|| number * Expr::product(atoms))
}

fn product_of(factors: &[Expr]) -> Term {
    Factors::of(&Form::product(factors.iter().map(Expr::form))).term()
}

fn stated(p: &Expr, factors: Vec<Expr>, reason: Sentence, page: Page) -> Option<Vec<Expr>> {
    page.equal(&p.form(), &product_of(&factors), reason);
    Some(factors)
}

fn common_part(p: &Expr) -> Expr {
    let single = irreducible_factors(p).into_iter().filter(|(factor, _)| factor.size() == 1);
    Expr::product(single.map(|(factor, e)| factor.pow(e))) * Expr::from(p.signed_content())
}

fn common_factor(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let common = common_part(p);
    if common.is_one() {
        return None;
    }
    stated(p, vec![common.clone(), p / &common], say!("take out the common factor {}", &common), page)
}

/// The sum whose square has these three terms.
fn root_of_trinomial(p: &Expr) -> Option<Expr> {
    let terms = p.terms();
    let roots = terms.iter().filter_map(|term| root_of_term(term, 2)).collect_vec();
    let pairs = roots.iter().enumerate().flat_map(|(i, a)| roots[i + 1..].iter().flat_map(move |b| [a + b, a - b]));
    pairs.into_iter().find(|sum| terms.len() == 3 && sum.square() == *p)
}

fn perfect_square(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let root = root_of_trinomial(p)?;
    stated(p, vec![root.clone(), root], say!("a perfect square: the middle term is twice the product"), page)
}

fn difference_of_squares(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let [first, second] = &p.terms()[..] else { return None };
    let (a, b) = (root_of_term(first, 2)?, root_of_term(&-second, 2)?);
    let squares = a.form().power(2) - b.form().power(2);
    stated(p, vec![&a - &b, &a + &b], say!("a difference of squares, {}", squares), page)
}

fn cubes(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let [first, second] = &p.terms()[..] else { return None };
    let sign = if second.leads_negative() { -1 } else { 1 };
    let (a, b) = (root_of_term(first, 3)?, root_of_term(&(second * sign), 3)?);
    let written = a.form().power(3) + b.form().power(3).signed(sign < 0);
    let sum = &a + &b * sign;
    let kind = if sign < 0 { "difference" } else { "sum" };
    stated(p, vec![sum.clone(), p / sum], say!("a {} of cubes, {}", kind, written), page)
}

/// `p` as a polynomial in `u`, which stands for the highest power of the atom that it is one in.
pub fn in_power_of(p: &Expr, atom: &Atom, u: Symbol) -> (Expr, Expr) {
    let terms = p.collected(atom);
    let step = terms.iter().fold(0, |step, (k, _)| num_integer::gcd(step, *k)).max(1);
    let lowered = Expr::sum(terms.into_iter().map(|(k, c)| c * u.expr().pow((k / step).into())));
    (atom.expr().pow(step.into()), lowered)
}

fn in_a_power(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let [atom] = p.atoms() else { return None };
    let u = page.fresh("utw");
    let (power, lowered) = in_power_of(p, atom, u);
    if power == atom.expr() || is_finished(&lowered) || p.size() < 3 {
        return None;
    }
    page.set(Form::from(u).equals(power.form()), say!("only powers of this occur"));
    let factors = split(&lowered, page)?.iter().map(|factor| factor.subs(u, &power)).collect_vec();
    stated(p, factors, say!("put {} back", &power), page)
}

fn trinomial(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let x = p.atoms().iter().find(|atom| p.degree(*atom) == Some(2) && p.size() == 3)?;
    let [(first, 1), (second, 1)] = &irreducible_factors(p)[..] else { return None };
    let [[b1, a1], [b2, a2]] = [first, second].map(|factor| [0, 1].map(|k| factor.coefficient(x, k)));
    let (m, n) = (&a1 * &b2, &a2 * &b1);
    let found = say!("{} and {} have the sum {} and the product {}", &n, &m, &(&m + &n), &(&m * &n));
    let factors = vec![first.clone(), second.clone()];
    if p.leading_coefficient(x).is_one() {
        return stated(p, factors, found, page);
    }
    let parts = [&a1 * &a2 * x.expr().square(), m * x.expr(), n * x.expr(), &b1 * b2];
    let mut chain = page.chain(&p.form());
    chain.then(&Form::sum(parts.iter().map(Expr::form)), [say!("split the middle term: "), found].concat());
    chain.then(&((a1 * x.expr()).form() * second + b1.form() * second), say!("a common factor out of each pair"));
    chain.then(&product_of(&factors), say!("take out {}", second));
    Some(factors)
}

fn grouping(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let terms = p.terms();
    if terms.len() != 4 {
        return None;
    }
    let by_pairs = |partner: usize| {
        let pair = &terms[0] + &terms[partner];
        let [a, b] = [pair.clone(), p - &pair].map(|group| common_part(&group));
        let shared = &pair / &a;
        (&shared * (&a + &b) == *p).then_some((a, b, shared))
    };
    let mut chain = page.chain(&p.form());
    if let Some((a, b, shared)) = (1..4).find_map(by_pairs) {
        let grouped =
            |outer: &Expr| if outer.is_one() { Form::Sum(vec![shared.form()]) } else { outer.form() * &shared };
        chain.then(&Form::Sum(vec![grouped(&a), grouped(&b)]), say!("group the terms in pairs"));
        let factors = vec![a + b, shared.clone()];
        chain.then(&product_of(&factors), say!("take out {}", &shared));
        return Some(factors);
    }
    let (a, b) = terms.iter().find_map(|term| {
        let three_first = || root_of_trinomial(&(p - term)).zip(root_of_term(&-term, 2));
        three_first().or_else(|| root_of_term(term, 2).zip(root_of_trinomial(&(term - p))))
    })?;
    chain.then(&(a.form().power(2) - b.form().power(2)), say!("three of the terms are a square"));
    let factors = vec![&a - &b, a + b];
    chain.then(&product_of(&factors), say!("a difference of squares"));
    Some(factors)
}

/// As in `x^4 + 4`, which lacks only a square of being one.
fn completed_square(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let terms = p.terms();
    let (a, c) = (root_of_term(&terms[0], 2)?, root_of_term(terms.last()?, 2)?);
    let with_gap = |sum: Expr| Some((root_of_term(&(sum.square() - p), 2)?, sum));
    let (b, sum) = [&a + &c, &a - &c].into_iter().find_map(with_gap)?;
    let mut chain = page.chain(&p.form());
    chain.then(&(sum.form().power(2) - b.form().power(2)), say!("complete the square"));
    let factors = vec![&sum - &b, sum + b];
    chain.then(&product_of(&factors), say!("a difference of squares"));
    Some(factors)
}

/// What a rational root must be.
fn candidates(p: &Expr, x: &Atom) -> Option<Sentence> {
    let small = |c: Expr| c.as_i64().map(i64::abs).filter(|&c| c <= LARGEST_LISTED);
    let (constant, lead) = (small(p.coefficient(x, 0))?, small(p.leading_coefficient(x))?);
    Some(match lead {
        1 => say!("A rational root of {} divides {}.", p, constant),
        _ => say!("A rational root of {} is a divisor of {} over a divisor of {}.", p, constant, lead),
    })
}

fn rational_root(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    let [x] = p.symbols()[..] else { return None };
    let linear = irreducible_factors(p).into_iter().filter(|(factor, _)| factor.as_linear(x).is_some());
    let (factor, _) = linear.min_by_key(|(factor, _)| factor.form().height()).filter(|_| p.has_only(x))?;
    let root = -factor.coefficient(x, 0) / factor.coefficient(x, 1);
    page.remark(candidates(p, &x.into())?);
    show!(page.steps, "root", &root, "found by trying those");
    page.equal(&p.form().with(x, &root.form()), &0.into(), say!("so {} is a factor", &factor));
    let request = Request { named: None, steps: page.steps.nested(), substitute: &Default::default() };
    let [quotient, _] = division::of_polynomials(&Modulus::PLAIN, [p, &factor], x, request);
    stated(p, vec![factor, quotient], say!("by that division"), page)
}

fn split(p: &Expr, page: Page) -> Option<Vec<Expr>> {
    WAYS.iter().find_map(|way| page.attempt(|page| way(p, page)))
}

/// The irreducible factors of a polynomial in atoms, with a line for each time that one splits.
pub fn factorise(p: &Expr, page: Page) -> Option<Product> {
    if !p.is_polynomial() || p.is_zero() || p.size() > MOST_TERMS || p.degree_in(p.atoms()) > HIGHEST_DEGREE {
        return None;
    }
    let mut waiting = vec![p.clone()];
    let mut seen = Vec::new();
    while let Some(next) = waiting.pop() {
        if !is_finished(&next) && !seen.contains(&next) {
            waiting.extend(split(&next, page)?.into_iter().rev());
            seen.push(next);
        }
    }
    Some(Product::in_order(p))
}

/// The same for a term, whose own factors are taken one by one.
pub fn factorise_term(term: &Term, page: Page) -> Option<Product> {
    for power in Factors::of(term).powers.iter().filter(|power| power.base.is_sum()) {
        power.whole_exponent()?;
        let mut chain = page.chain(&power.base);
        let common = power.base.common_factor();
        if common.powers.iter().any(|shared| shared.base.is_sum()) {
            let rest = power.base.divided_termwise(&common.term());
            chain.then(&(common.term() * &rest), say!("take out the common factor {}", common.term()));
            factorise_term(&chain.last, page)?;
        } else if let Some(product) = difference_of_bracketed_squares(&power.base) {
            chain.then(&product, say!("a difference of squares"));
            factorise_term(&product, page)?;
        } else {
            let p = power.base.value();
            if power.base.has_groups() || power.base.summands().len() > p.size() {
                chain.then(&p.form(), say!("multiply out and collect"));
            }
            factorise(&p, page)?;
        }
    }
    Some(Product::in_order(&term.value()))
}

fn difference_of_bracketed_squares(sum: &Term) -> Option<Term> {
    let root = |square: &Term| {
        let Factors { coefficient, powers } = Factors::of(square);
        let half =
            |power: &Raised| power.whole_exponent().filter(|e| e % 2 == 0).map(|e| power.base.clone().power(e / 2));
        Some(root_of_term(&coefficient, 2)?.form() * Form::product(powers.iter().map(half).collect_some()?))
    };
    let [first, Form::Negative(second)] = &sum.summands()[..] else { return None };
    let (a, b) = (root(first).filter(|_| sum.has_groups())?, root(second)?);
    Some((&a - &b) * (a + b))
}

/// Why a polynomial without factors has none, where a first course can say so.
fn why_irreducible(p: &Expr) -> Option<Sentence> {
    let x = p.atoms().iter().min_by_key(|atom| p.degree(*atom))?;
    let c = |k: usize| p.coefficient(x, k);
    match p.degree(x)? {
        1 => Some(Vec::new()),
        2 => {
            let discriminant = c(1).square() - c(0) * c(2) * 4;
            Some(say!("{} does not split: its discriminant, {}, is no square.", p, &discriminant))
        }
        3 if p.atoms().len() == 1 => {
            Some([candidates(p, x)?, say!(" None of those is one, so this cubic does not split.")].concat())
        }
        degree => {
            let lower = (0..degree).map(|k| c(k).as_i64()).collect_some()?;
            let is_eisenstein = |q: &i64| lower.iter().all(|c| c % q == 0) && lower[0] % (q * q) != 0;
            let prime = [2, 3, 5, 7, 11, 13].into_iter().find(is_eisenstein)?;
            Some(say!("{} does not split, by Eisenstein's criterion at {}.", p, prime))
        }
    }
}

/// `shown` is the result as it is printed.
pub fn lesson(term: &Term, shown: &Term, page: Page) -> Option<()> {
    let f = term.value();
    if !f.has_only_symbols() || f.is_constant() {
        return None;
    }
    page.title(say!("Factoring {}", term));
    let start = page.steps.count();
    let product = factorise_term(term, page)?;
    let has_split = page.steps.count() > start;
    for (factor, _) in product.factors.iter().filter(|(factor, _)| factor.size() > 1) {
        match why_irreducible(factor) {
            Some(reason) if reason.is_empty() => {}
            Some(reason) => page.remark(reason),
            None if has_split => page.remark(say!("{} does not split; method = hensel shows why.", factor)),
            None => return None,
        }
    }
    page.line(term.clone().equals(shown.clone()), say!("all the factors together"), same(term, shown));
    Some(())
}
