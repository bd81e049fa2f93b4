//! Equations in one unknown. The first rule that applies turns one into simpler ones, and if any of those may have
//! gained a solution, each candidate is put into the exercise.

mod functions;
pub mod inequalities;
mod polynomial;
pub mod systems;
mod trigonometric;

use super::page::Page;
use super::page::are_equal;
use super::page::enumerated;
use super::page::follows;
use super::page::joined;
use super::page::same;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Sentence;
use crate::symbolic::line::float;
use crate::symbolic::line::zeros::Family;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Restrictions;
use crate::symbolic::term::Term;
use std::cmp::Ordering;

const DEEPEST: usize = 10;
/// The members on each side of 0 by which two sets of families are compared.
const COMPARED_TURNS: i64 = 60;

#[derive(Clone)]
pub struct Equation {
    pub left: Term,
    pub right: Term,
    pub x: Symbol,
    /// Whether solutions that are not real count too.
    pub is_complex: bool,
    depth: usize,
}

#[derive(Default)]
pub struct Candidates {
    pub points: Vec<Expr>,
    pub families: Vec<Family>,
}

type Method = fn(&Equation, Page) -> Option<Candidates>;

const METHODS: [Method; 13] = [
    polynomial::zero_product,
    functions::of_one_part,
    polynomial::without_denominators,
    polynomial::by_degree,
    functions::equal_functions,
    functions::with_one_logarithm,
    functions::by_logarithms,
    functions::in_one_function,
    polynomial::by_factors,
    functions::by_squaring,
    functions::by_cases_of_sign,
    trigonometric::by_identity,
    trigonometric::as_one_wave,
];

impl Candidates {
    fn of(points: impl IntoIterator<Item = Expr>) -> Candidates {
        let mut all = Candidates::default();
        all.include(Candidates { points: points.into_iter().collect_vec(), families: Vec::new() });
        all
    }

    fn include(&mut self, other: Candidates) {
        for point in other.points {
            if !self.points.iter().any(|known| are_equal(known, &point)) {
                self.points.push(point);
            }
        }
        self.families.extend(other.families);
    }
}

impl Equation {
    pub fn new(left: &Term, right: &Term, x: Symbol, is_complex: bool) -> Equation {
        Equation { left: left.clone(), right: right.clone(), x, is_complex, depth: 0 }
    }

    pub fn term(&self) -> Term {
        self.left.clone().equals(self.right.clone())
    }

    fn difference(&self) -> Expr {
        self.left.value() - self.right.value()
    }

    fn with_sides(&self, left: Term, right: Term) -> Equation {
        Equation { left, right, x: self.x, is_complex: self.is_complex, depth: self.depth + 1 }
    }

    /// The claim of a step that keeps the solutions wherever both lines have values.
    fn claim_of(&self, next: &Term) -> Form {
        let [before, after] = [&self.term(), next].map(Term::restrictions);
        let own = |divisors: &[Expr]| divisors.iter().filter(|g| g.depends_on(self.x)).cloned().collect_vec();
        let keeps_domain = before.bounds == after.bounds && own(&before.divisors) == own(&after.divisors);
        if keeps_domain { same(&self.term(), next) } else { follows(&self.term(), next) }
    }

    /// Writes the next line, unless it looks like this one.
    fn then(&self, left: Term, right: Term, reason: Sentence, page: Page) -> Equation {
        let next = Equation { depth: self.depth, ..self.with_sides(left, right) };
        if next.term().to_string() != self.term().to_string() {
            page.line(next.term(), reason, self.claim_of(&next.term()));
        }
        next
    }

    /// The same for a step that may gain solutions.
    fn implies(&self, left: Term, right: Term, reason: Sentence, page: Page) -> Equation {
        let next = self.with_sides(left, right);
        page.line(next.term(), reason, follows(&self.term(), &next.term()));
        next
    }

    /// Writes that one of these holds, and solves each.
    fn either(&self, cases: Vec<[Term; 2]>, reason: Sentence, page: Page) -> Option<Candidates> {
        let cases = cases.into_iter().map(|[left, right]| self.with_sides(left, right)).collect_vec();
        let any = joined(cases.iter().map(Equation::term), "or");
        page.line(any.clone(), reason, self.claim_of(&any));
        let mut all = Candidates::default();
        for case in &cases {
            if cases.len() > 1 && case.is_solved().is_none() && !case.is_one_move_from_solved() {
                page.nested().title(say!("The case {}", case.term()));
                all.include(case.solve(page.nested())?);
            } else if cases.len() > 1 && case.is_solved().is_none() {
                let [slope, intercept] = case.difference().as_linear(self.x)?;
                let root = -intercept / slope;
                case.then(self.x.into(), neat(&root), say!("from {}", case.term()), page);
                all.include(Candidates::of([root]));
            } else {
                all.include(case.solve(page)?);
            }
        }
        Some(all)
    }

    fn is_solved(&self) -> Option<Expr> {
        (self.left.is_symbol(self.x) && !self.right.holds(self.x)).then(|| self.right.value())
    }

    fn is_one_move_from_solved(&self) -> bool {
        self.difference().as_linear(self.x).is_some() && !self.right.holds(self.x) && !self.left.has_groups()
    }

    fn none(&self, reason: Sentence, page: Page) -> Option<Candidates> {
        page.line("no solution".into(), reason, same(&self.term(), &Form::symbol("false")));
        Some(Candidates::default())
    }

    /// Every solution is among the candidates.
    pub fn solve(&self, page: Page) -> Option<Candidates> {
        if let Some(root) = self.is_solved() {
            if neat(&root).length() + 1 < self.right.length() {
                self.then(self.x.into(), neat(&root), say!("work out"), page);
            }
            return Some(Candidates::of([root]));
        }
        if self.depth > DEEPEST {
            return None;
        }
        let deeper = Equation { depth: self.depth + 1, ..self.clone() };
        METHODS.iter().find_map(|method| page.attempt(|page| method(&deeper, page)))
    }

    /// Why the candidate is no solution, if it is none.
    fn objection(&self, point: &Expr) -> Option<Sentence> {
        let Restrictions { bounds, divisors } = self.term().restrictions();
        let at = |g: &Expr| if_applicable(|| Some(g.subs(self.x, point).normal()));
        let is_negative = |g: &&Expr| at(g).is_some_and(|value| value.known_sign() == Some(Ordering::Less));
        if let Some(bound) = bounds.iter().find(is_negative) {
            return Some(say!("rejected: {} is negative there", neat(bound)));
        }
        if let Some(divisor) = divisors.iter().find(|g| at(g).is_some_and(|value| value.is_provably_zero())) {
            return Some(say!("rejected: {} is 0 there", neat(divisor)));
        }
        let [left, right] = [&self.left, &self.right].map(|side| at(&side.value()));
        let (left, right) = (left?, right?);
        (!are_equal(&left, &right)).then(|| say!("rejected: the sides are {} and {}", &left, &right))
    }

    fn checked(&self, mut found: Candidates, page: Page) -> Candidates {
        let Restrictions { bounds, divisors } = self.term().restrictions();
        if bounds.is_empty() && divisors.is_empty() && !self.term().has_call(&["abs", "atan"]) {
            return found;
        }
        if !found.points.is_empty() || !found.families.is_empty() {
            page.title(say!("Each candidate is put into the exercise"));
        }
        let is_kept = |point: &Expr, written: Term| {
            let objection = self.objection(point);
            let statement = Form::from(self.x).equals(written);
            let side = || if_applicable(|| Some(neat(&self.right.value().subs(self.x, point).normal())));
            let agreement =
                || side().map_or_else(|| say!("a solution"), |side| say!("a solution: both sides are {}", side));
            let at_point = Form::from(self.x).equals(point.form());
            let claim = match objection {
                None => follows(&at_point, &self.term()),
                Some(_) => same(&at_point.infix("and", self.term()), &Form::symbol("false")),
            };
            page.line(statement, objection.clone().unwrap_or_else(agreement), claim);
            objection.is_none()
        };
        found.points.retain(|point| is_kept(point, neat(point)));
        found.families.retain(|family| is_kept(&family.first, trigonometric::members(family)));
        found
    }

    /// The solutions, with the working under a title that is there already.
    pub fn solutions(&self, page: Page) -> Option<Candidates> {
        Some(self.checked(self.solve(page)?, page))
    }
}

/// Whether two lists have the same items, in any order.
pub fn are_same_set(found: &[Expr], wanted: &[Expr]) -> bool {
    let covers = |a: &[Expr], b: &[Expr]| a.iter().all(|u| b.iter().any(|v| are_equal(u, v)));
    covers(found, wanted) && covers(wanted, found)
}

/// The members near 0, rising, as doubles.
fn near_zero(points: &[Expr], families: &[Family]) -> Option<Vec<f64>> {
    let mut members = points.iter().map(float::number).collect_some()?;
    for family in families {
        let (first, period) = (float::number(&family.first)?, float::number(&family.period)?);
        members.extend((-COMPARED_TURNS..=COMPARED_TURNS).map(|k| first + period * k as f64));
    }
    members.retain(|member| member.abs() < 13.0);
    members.arrange_by(f64::total_cmp);
    members.dedup_by(|a, b| (*a - *b).abs() < 1e-9);
    Some(members)
}

/// `wanted` is the engine's list, in which a family holds a symbol that the exercise does not.
pub fn lesson(
    equation: &Equation,
    window: Option<[Expr; 2]>,
    restriction: Option<Term>,
    wanted: &[Expr],
    page: Page,
) -> Option<()> {
    let x = equation.x;
    page.title(say!("Solving {} for {}", equation.term(), x));
    let Candidates { mut points, mut families } = equation.solutions(page)?;
    if let Some([low, high]) = &window {
        for family in std::mem::take(&mut families) {
            points.extend(family.around([low, high]).ok()?);
        }
    }
    if let Some(restriction) = restriction {
        points.retain(|point| wanted.iter().any(|other| are_equal(point, other)));
        page.remark(say!("Only those with {} count.", restriction));
    }
    let index = wanted.iter().flat_map(Expr::symbols).find(|&k| !equation.term().holds(k));
    let is_same = match index {
        None => families.is_empty() && are_same_set(&points, wanted),
        Some(k) => {
            let (lines, fixed): (Vec<Expr>, Vec<Expr>) = wanted.iter().cloned().partition(|item| item.depends_on(k));
            let as_family = |line: &Expr| line.as_linear(k).map(|[period, first]| Family { first, period });
            let theirs = near_zero(&fixed, &lines.iter().map(as_family).collect_some()?)?;
            let ours = near_zero(&points, &families)?;
            ours.len() == theirs.len() && ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 1e-9)
        }
    };
    let shown = wanted.iter().map(|root| Form::from(x).equals(book(root))).collect_vec();
    page.remark(match (shown.len(), index) {
        (0, _) => say!("So there is no solution."),
        (_, Some(k)) => {
            [say!("All together, the solutions are "), enumerated(&shown), say!(", for every integer {}.", k)].concat()
        }
        (1, _) => say!("So {}.", &shown[0]),
        _ => [say!("So the solutions are "), enumerated(&shown), say!(".")].concat(),
    });
    if is_same { Some(()) } else { None }
}
