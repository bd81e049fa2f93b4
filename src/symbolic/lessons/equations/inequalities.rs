//! Inequalities in one unknown: the moves of a linear one, rising functions, absolute values, and the table of signs.

use super::Equation;
use super::functions::as_exponential;
use super::polynomial::opened_and_collected;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Event;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::lessons::algebra::factoring::factorise_term;
use crate::symbolic::lessons::algebra::fractions::above_and_below;
use crate::symbolic::lessons::algebra::powers::as_logarithm;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::same;
use crate::symbolic::lessons::relations::signs_named;
use crate::symbolic::lessons::relations::turned;
use crate::symbolic::line::breaks;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

const DEEPEST: usize = 8;

#[derive(Clone)]
struct Inequality {
    left: Term,
    sign: &'static str,
    right: Term,
    x: Symbol,
}

fn compared(x: Symbol, sign: &str, point: &Expr) -> Condition {
    Condition::Compare(x.expr(), signs_named(sign), point.clone())
}

impl Inequality {
    fn term(&self) -> Term {
        self.left.clone().infix(self.sign, self.right.clone())
    }

    fn is_upper_bound(&self) -> bool {
        self.sign.starts_with('<')
    }

    /// Writes the next line, with the sign turned round if `turns`.
    fn then(&self, [left, right]: [Term; 2], turns: bool, reason: Sentence, page: Page) -> Inequality {
        let next = Inequality { left, sign: if turns { turned(self.sign) } else { self.sign }, right, x: self.x };
        if next.term().to_string() != self.term().to_string() {
            page.line(next.term(), reason, same(&self.term(), &next.term()));
        }
        next
    }

    /// Writes a line that joins several inequalities, and solves that.
    fn means(&self, next: &Term, reason: Sentence, depth: usize, page: Page) -> Option<Condition> {
        page.line(next.clone(), reason, same(&self.term(), next));
        solve(next, self.x, depth + 1, page)
    }

    fn decided(&self, truth: bool, reason: Sentence, page: Page) -> Option<Condition> {
        let statement = if truth { "always true" } else { "no solution" };
        page.line(statement.into(), reason, same(&self.term(), &Form::symbol(truth.to_string())));
        Some(truth.into())
    }

    /// For one that is linear in `part`.
    fn isolated(&self, part: &Term, page: Page) -> Option<Inequality> {
        let u = Symbol::new("#part");
        let [left, right] = [&self.left, &self.right].map(|side| side.with(part, &u.into()).value());
        let [slope, intercept] = (left - right).as_linear(u).filter(|[_, rest]| rest.is_constant())?;
        let multiple = Factors::of(&(neat(&slope) * part)).term();
        let reason = say!("the terms in {} go to the left, and the constants to the right", part);
        let next = self.then([multiple, neat(&-&intercept)], false, reason, page);
        let turns = slope.known_sign()?.is_lt();
        let reason =
            say!("divide by {}{}", &slope, if turns { ", which is negative and turns the inequality" } else { "" });
        Some(next.then([part.clone(), neat(&(-intercept / slope))], turns, reason, page))
    }

    fn linear(&self, page: Page) -> Option<Condition> {
        let is_linear = |side: &Term| side.value().is_polynomial_in(self.x) && side.value().degree(self.x) <= Some(1);
        if !is_linear(&self.left) || !is_linear(&self.right) || !self.term().restrictions().divisors.is_empty() {
            return None;
        }
        let mut next = self.clone();
        for (sides, reason) in opened_and_collected([&self.left, &self.right], page)? {
            next = next.then(sides, false, reason, page);
        }
        let gap = self.left.value() - self.right.value();
        if gap.is_constant() {
            let truth = signs_named(self.sign).has(gap.known_sign()?);
            return next.decided(truth, say!("the sides always differ by {}", &gap), page);
        }
        let solved = next.isolated(&self.x.into(), page)?;
        Some(compared(self.x, solved.sign, &solved.right.value()))
    }

    /// The unknown stands in one root, logarithm, exponential or absolute value.
    fn of_one_part(&self, depth: usize, page: Page) -> Option<Condition> {
        let (x, whole) = (self.x, self.term());
        let is_only = |part: &&Term| {
            let is_function = matches!(part, Form::Call(..)) || as_exponential(part, x).is_some();
            is_function && part.holds(x) && !whole.with(*part, &1.into()).holds(x)
        };
        let part = whole.subterms().into_iter().find(is_only)?;
        let alone = self.isolated(part, page)?;
        let (c, sign, is_upper) = (alone.right.value(), alone.sign, alone.is_upper_bound());
        let versus = |u: &Term, sign: &'static str, bound: &Expr| u.clone().infix(sign, neat(bound));
        if let Some(power) = as_exponential(part, x) {
            if c.known_sign()?.is_le() {
                return alone.decided(!is_upper, say!("{} is always positive", part), page);
            }
            let rate = power.base.value().log();
            let falls = rate.known_sign()?.is_lt();
            let next = versus(&power.exponent, if falls { turned(sign) } else { sign }, &(c.log() / rate).normal());
            let reason = say!(
                "take logarithms: this exponential {}",
                if falls { "falls, so the inequality turns" } else { "rises" }
            );
            return alone.means(&next, reason, depth, page);
        }
        if let Some((_, u, base)) = as_logarithm(part) {
            let rate = base.map_or_else(Expr::one, |base| base.value().log());
            rate.known_sign().filter(|sign| sign.is_gt())?;
            let next = versus(&u, sign, &(&c * rate).exp());
            let next = if is_upper { versus(&u, ">", &Expr::zero()).infix("and", next) } else { next };
            return alone.means(&next, say!("the logarithm rises, and needs a positive argument"), depth, page);
        }
        let (name, u) = part.as_call().filter(|(name, _)| ["abs", "sqrt"].contains(name))?;
        if c.known_sign()?.is_lt() && (is_upper || name == "abs") {
            return alone.decided(!is_upper, say!("{} is never negative", part), page);
        }
        let (next, reason) = match (name, is_upper) {
            ("abs", true) => {
                (versus(u, turned(sign), &-&c).infix("and", versus(u, sign, &c)), "it lies between the two bounds")
            }
            ("abs", false) => {
                (versus(u, turned(sign), &-&c).infix("or", versus(u, sign, &c)), "it lies beyond one of the bounds")
            }
            (_, true) => (
                versus(u, ">=", &Expr::zero()).infix("and", versus(u, sign, &c.square())),
                "square, where the root is real",
            ),
            _ if c.known_sign()?.is_lt() => (versus(u, ">=", &Expr::zero()), "it holds wherever the root is real"),
            _ => (versus(u, sign, &c.square()), "square both sides, which are not negative"),
        };
        alone.means(&next, say!(reason), depth, page)
    }

    fn by_cases_of_sign(&self, depth: usize, page: Page) -> Option<Condition> {
        let whole = self.term();
        let bars = whole.subterms().into_iter().rfind(|part| part.argument_of("abs").is_some())?;
        let u = bars.argument_of("abs")?;
        let case =
            |sign: &'static str, value: Term| u.clone().infix(sign, 0.into()).infix("and", whole.with(bars, &value));
        self.means(&case(">=", u.clone()).infix("or", case("<", -u)), say!("by the sign of {}", u), depth, page)
    }

    fn by_signs(&self, page: Page) -> Option<Condition> {
        let (x, f) = (self.x, self.left.value() - self.right.value());
        let divisors = self.term().restrictions().divisors;
        let is_pole =
            |g: &Expr| Product::in_order(g).factors.iter().all(|(p, _)| (f.denominator() / p).is_polynomial());
        if !f.has_only(x) || !divisors.iter().all(is_pole) {
            return None;
        }
        let zero = || Form::from(0);
        let mut next = self.then([&self.left - &self.right, zero()], false, say!("bring all terms to the left"), page);
        let [top, bottom] = above_and_below(&next.left);
        let is_product = !top.summands().iter().any(Term::has_groups) || !top.is_sum();
        if !is_product || !top.value().is_polynomial() || top.summands().len() > top.value().size() {
            let reason =
                if divisors.is_empty() { say!("multiply out and collect") } else { say!("over one denominator") };
            page.equal(&next.left, &f.form(), reason);
            next.left = f.form();
        }
        let product = factorise_term(
            &if bottom.is_one() && divisors.is_empty() { next.left.clone() } else { f.form() },
            page.nested(),
        )?;
        let product = with_real_roots_apart(product, x, page.nested())?;
        let next = next.then([product.form(), zero()], false, say!("factor"), page);
        next.table(&product, page)
    }

    /// Each factor is linear, or positive.
    fn table(&self, product: &Product, page: Page) -> Option<Condition> {
        let x = self.x;
        let roots = product.factors.iter().filter_map(|(factor, _)| factor.as_linear(x)).map(|[a, b]| -b / a);
        let ends = breaks::ends(roots, &None).ok()?;
        let mut cells = Vec::new();
        for pair in ends.windows(2) {
            let [low, high] = [&pair[0], &pair[1]].map(Bound::finite);
            if let Some(point) = &low {
                cells.push((Form::from(x).equals(neat(point)), point.clone(), compared(x, "==", point)));
            }
            let sides =
                low.iter().map(|low| compared(x, ">", low)).chain(high.iter().map(|high| compared(x, "<", high)));
            let heading = match (&low, &high) {
                (Some(low), Some(high)) => neat(low).infix("<", x.into()).infix("<", neat(high)),
                (Some(low), None) => Form::from(x).infix(">", neat(low)),
                (None, Some(high)) => Form::from(x).infix("<", neat(high)),
                (None, None) => "everywhere".into(),
            };
            cells.push((heading, breaks::between(&pair[0], &pair[1]), Condition::joined(sides, true)));
        }
        let columns = ["sign of".into()].into_iter().chain(cells.iter().map(|cell| cell.0.clone())).collect_vec();
        let row = |term: Term| {
            let sign_at = |point: &Expr| if_applicable(|| term.value().subs(x, point).known_sign());
            let signs = cells.iter().map(|cell| sign_at(&cell.1)).collect_vec();
            let marks = signs
                .iter()
                .map(|sign| sign.map_or("undefined", |sign| ["-", "0", "+"][(sign as i8 + 1) as usize]).into());
            page.steps
                .record(Event::Row { columns: columns.clone(), cells: [term].into_iter().chain(marks).collect_vec() });
            signs
        };
        if !product.unit.is_one() {
            row(product.unit.form());
        }
        product.factors.iter().for_each(|(factor, e)| _ = row(factor.form().power(e.abs())));
        let signs = row(self.left.clone());
        let allowed = signs_named(self.sign);
        let kept = cells.iter().zip(signs).filter(|(_, sign)| sign.is_some_and(|sign| allowed.has(sign)));
        let answer = merged(&Condition::joined(kept.map(|(cell, _)| cell.2.clone()), false), x)?;
        page.line(answer.form(), say!("read off the last row"), same(&self.term(), &answer.form()));
        Some(answer)
    }
}

/// A quadratic factor with real roots becomes two linear ones.
fn with_real_roots_apart(product: Product, x: Symbol, page: Page) -> Option<Product> {
    let mut split = Product { unit: product.unit, factors: Vec::new() };
    for (factor, e) in product.factors {
        let roots = match factor.degree(x)? {
            1 => Vec::new(),
            _ => {
                page.title(say!("The zeros of {}", &factor));
                Equation::new(&factor.form(), &0.into(), x, false).solve(page)?.points
            }
        };
        if roots.is_empty() {
            split.factors.push((factor, e));
        } else {
            factor.degree(x).filter(|&degree| degree == roots.len())?;
            split.unit = split.unit * factor.leading_coefficient(x).pow(e);
            split.factors.extend(roots.iter().map(|root| (x.expr() - root, e)));
        }
    }
    Some(split)
}

/// The same set, as intervals that do not touch.
fn merged(condition: &Condition, x: Symbol) -> Option<Condition> {
    if condition.as_truth().is_some() {
        return Some(condition.clone());
    }
    crate::symbolic::solve::inequalities::solve(condition, &[], x, None, Steps::OFF).ok()
}

fn solve(term: &Term, x: Symbol, depth: usize, page: Page) -> Option<Condition> {
    let (left, sign, right) = term.as_relation().filter(|_| depth <= DEEPEST)?;
    if sign == "and" || sign == "or" {
        let solved = |part: &Term| {
            if !part.as_relation().is_some_and(|(left, _, right)| left.is_symbol(x) && !right.holds(x)) {
                page.nested().title(say!("The part {}", part));
            }
            solve(part, x, depth + 1, page.nested())
        };
        let answer = merged(&Condition::joined([solved(left)?, solved(right)?], sign == "and"), x)?;
        let reason = if sign == "and" { say!("where both parts hold") } else { say!("where either part holds") };
        page.line(answer.form(), reason, same(term, &answer.form()));
        return Some(answer);
    }
    let inequality = Inequality { left: left.clone(), sign, right: right.clone(), x };
    if !sign.starts_with(['<', '>']) {
        return None;
    }
    (page.attempt(|page| inequality.linear(page)))
        .or_else(|| page.attempt(|page| inequality.by_signs(page)))
        .or_else(|| page.attempt(|page| inequality.of_one_part(depth, page)))
        .or_else(|| page.attempt(|page| inequality.by_cases_of_sign(depth, page)))
}

/// `wanted` is the engine's answer.
pub fn lesson(term: &Term, x: Symbol, wanted: &Condition, page: Page) -> Option<()> {
    page.title(say!("Solving {}", term));
    let answer = merged(&solve(term, x, 0, page)?, x)?;
    page.remark(match wanted.as_truth() {
        Some(true) => say!("So it holds for every {}.", x),
        Some(false) => say!("So there is no solution."),
        None => say!("So it holds where {}.", wanted.form()),
    });
    if answer.form() == wanted.form() { Some(()) } else { None }
}
