//! Small systems: by substitution, by eliminating an unknown, or by row operations.

use super::Equation;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::matrices;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::lessons::page::enumerated;
use crate::symbolic::lessons::page::same;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Term;

const LARGEST: usize = 5;

pub type Point = Vec<(Symbol, Expr)>;

fn difference([left, right]: &[Term; 2]) -> Expr {
    left.value() - right.value()
}

fn stated([left, right]: &[Term; 2]) -> Term {
    left.clone().equals(right.clone())
}

/// The equation and the unknown that are easiest to solve for: one that stands alone, else one without a coefficient.
fn easiest(equations: &[[Term; 2]], unknowns: &[Symbol]) -> Option<(usize, Symbol, usize)> {
    let effort = |equation: &[Term; 2], y: Symbol| {
        let f = difference(equation);
        let others = unknowns.iter().filter(|&&other| other != y && f.depends_on(other)).count();
        let [slope, rest] = f.as_linear(y).filter(|_| f.is_polynomial() || others == 0).or_else(|| f.as_linear(y))?;
        let has_unknown = |g: &Expr| unknowns.iter().any(|&other| g.depends_on(other));
        let is_linear = f.total_degree(unknowns) == 1;
        Some(match () {
            _ if has_unknown(&slope) => (!has_unknown(&rest) && !rest.is_zero()).then_some(6)?,
            _ if others == 0 => 0,
            _ if equation[0].is_symbol(y) => 1,
            _ if slope.square().is_one() => 2 + usize::from(!is_linear),
            _ => 4 + usize::from(!is_linear),
        })
    };
    let all = (0..equations.len()).flat_map(|i| unknowns.iter().map(move |&y| (i, y)));
    all.filter_map(|(i, y)| Some((i, y, effort(&equations[i], y)?))).min_by_key(|choice| choice.2)
}

/// A combination of the first two equations that lacks an unknown, or the terms of the highest degree.
fn combination(equations: &[[Term; 2]], unknowns: &[Symbol], page: Page) -> Option<[Term; 2]> {
    let [f, g] = [&equations[0], equations.get(1)?].map(difference);
    let is_unknown = |atom: &Atom| unknowns.iter().any(|&y| atom.depends_on(y));
    let count = |h: &Expr| unknowns.iter().filter(|&&y| h.depends_on(y)).count();
    f.grouped(is_unknown).into_iter().filter(|[monomial, _]| !monomial.is_one()).find_map(|[monomial, a]| {
        let [_, b] = g.grouped(is_unknown).into_iter().find(|[other, _]| *other == monomial)?;
        let ratio = (a / f.denominator()) / (b / g.denominator());
        let [m, n] = [ratio.denominator(), -ratio.numerator()];
        let h = &f * &m + &g * &n;
        if count(&h) >= count(&f).min(count(&g)) && h.total_degree(unknowns) >= f.total_degree(unknowns) {
            return None;
        }
        let constant = unknowns.iter().fold(h.clone(), |rest, &y| rest.coefficient(y, 0));
        let next = [neat(&(&h - &constant)), neat(&-constant)];
        let written = |c: &Expr, equation: &[Term; 2]| c.form() * (&equation[0] - &equation[1]);
        let claim = same(&(written(&m, &equations[0]) + written(&n, &equations[1])), &h.form());
        let (is_subtracted, size) = n.form().split_sign();
        let word = if is_subtracted { "less" } else { "plus" };
        let reason =
            say!("{} times the first equation, {} {} times the second: {} drops out", &m, word, size, &monomial);
        page.line(stated(&next), reason, claim);
        Some(next)
    })
}

/// With the values put in as they are written.
fn at(term: &Term, point: &Point) -> Term {
    point.iter().fold(term.clone(), |term, (y, value)| term.with(*y, &neat(value)))
}

fn by_substitution(equations: &[[Term; 2]], unknowns: &[Symbol], is_complex: bool, page: Page) -> Option<Vec<Point>> {
    let holds_unknown = |equation: &[Term; 2]| unknowns.iter().any(|&y| difference(equation).depends_on(y));
    if let Some(broken) = equations.iter().find(|equation| !holds_unknown(equation) && !difference(equation).is_zero())
    {
        let gap = difference(broken);
        page.line(
            "no solution".into(),
            say!("the sides of {} differ by {}", stated(broken), &gap),
            same(&(&broken[0] - &broken[1]), &gap.form()),
        );
        return gap.is_constant().then(Vec::new);
    }
    let equations = equations.iter().filter(|equation| holds_unknown(equation)).cloned().collect_vec();
    if let [y] = *unknowns {
        let [left, right] = equations.first()?;
        let found =
            Equation::new(left, right, y, is_complex).solutions(page).filter(|found| found.families.is_empty())?;
        let fits = |root: &Expr| equations[1..].iter().all(|other| difference(other).subs(y, root).is_provably_zero());
        return found.points.iter().map(|root| fits(root).then(|| vec![(y, root.clone())])).collect_some();
    }
    let choice = easiest(&equations, unknowns);
    let is_awkward = choice.is_none_or(|(_, _, effort)| effort >= 4);
    if is_awkward && let Some(next) = page.attempt(|page| combination(&equations, unknowns, page)) {
        return by_substitution(&[&[next], &equations[1..]].concat(), unknowns, is_complex, page);
    }
    let in_one = |equation: &[Term; 2]| {
        let [y] = unknowns.iter().copied().filter(|&y| difference(equation).depends_on(y)).collect_vec()[..] else {
            return None;
        };
        Some(y)
    };
    let alone = equations.iter().enumerate().find_map(|(i, equation)| Some((i, in_one(equation)?)));
    let (i, y) = alone.or(choice.map(|(i, y, _)| (i, y)))?;
    let [left, right] = &equations[i];
    let values = match alone {
        Some(_) => Equation::new(left, right, y, is_complex).solutions(page)?.points,
        None => {
            let [slope, rest] = difference(&equations[i]).as_linear(y)?;
            vec![-rest / slope]
        }
    };
    let others = unknowns.iter().copied().filter(|&other| other != y).collect_vec();
    let mut points = Vec::new();
    for value in &values {
        let written = if left.is_symbol(y) && right.value() == *value { right.clone() } else { book(value) };
        let definition = Form::from(y).equals(written.clone());
        let page = if values.len() > 1 { page.nested() } else { page };
        if values.len() > 1 {
            page.title(say!("The case {}", &definition));
        } else if alone.is_none() && !left.is_symbol(y) {
            let claim = same(&left.with(y, &written), &right.with(y, &written));
            page.line(definition.clone(), say!("from {}", stated(&equations[i])), claim);
        }
        let mut rest = Vec::new();
        for equation in equations.iter().enumerate().filter(|(j, _)| *j != i).map(|(_, equation)| equation) {
            rest.push(equation.each_ref().map(|side| side.with(y, &written)));
            if stated(equation).holds(y) {
                page.set(stated(&rest[rest.len() - 1]), say!("put {} into {}", &definition, stated(equation)));
            }
        }
        for mut point in by_substitution(&rest, &others, is_complex, page)? {
            let coordinate = value.substitute(&point, &Modulus::PLAIN).normal();
            if coordinate != *value {
                let given = point.iter().filter(|(other, _)| written.holds(*other));
                let given = given.map(|(other, value)| Form::from(*other).equals(neat(value))).collect_vec();
                let reason = [say!("{} at ", &written), enumerated(&given)].concat();
                page.line(
                    Form::from(y).equals(neat(&coordinate)),
                    reason,
                    same(&at(&written, &point), &coordinate.form()),
                );
            }
            point.push((y, coordinate));
            points.push(point);
        }
    }
    Some(points)
}

fn by_rows(equations: &[[Term; 2]], unknowns: &[Symbol], page: Page) -> Option<Vec<Point>> {
    let n = unknowns.len();
    let entry = |i: usize, j: usize| {
        let f = difference(&equations[i]);
        unknowns.get(j).map_or_else(
            || -unknowns.iter().fold(f.clone(), |rest, &y| rest.coefficient(y, 0)),
            |&y| f.coefficient(y, 1),
        )
    };
    let augmented = Matrix::new(equations.len(), n + 1, entry);
    page.remark(say!(
        "Each row holds the coefficients of {}, and then the right side.",
        Form::list(unknowns.iter().copied())
    ));
    let reduced = matrices::row_reduce(&augmented, page);
    let Some(solution) = reduced.solution(&Modulus::PLAIN) else {
        page.remark(say!("One row says that 0 is 1."));
        return Some(Vec::new());
    };
    (reduced.pivots.len() == n).then(|| vec![unknowns.iter().copied().zip(solution).collect_vec()])
}

/// Finds unknowns from the coefficients that two sides have of the same functions. Equations that add nothing are
/// left out.
pub fn by_coefficients(sides: &[(Term, [Expr; 2])], unknowns: &[Symbol], page: Page) -> Option<Point> {
    let reason = |function: &Term| {
        if function.is_one() { say!("the constant terms") } else { say!("the coefficients of {}", function) }
    };
    by_conditions(&sides.iter().map(|(function, pair)| (reason(function), pair.clone())).collect_vec(), unknowns, page)
}

/// The one solution of linear equations, each of which comes with the reason why it holds.
pub fn by_conditions(conditions: &[(Sentence, [Expr; 2])], unknowns: &[Symbol], page: Page) -> Option<Point> {
    let mut equations = Vec::<[Term; 2]>::new();
    let mut rows = Vec::new();
    for (reason, [left, right]) in conditions {
        rows.push(unknowns.iter().map(|&y| (left - right).coefficient(y, 1)).collect_vec());
        let field = Modulus::PLAIN;
        if field.reduced(&Matrix::of_columns(&field, unknowns.len(), &rows)).pivots.len() > equations.len() {
            equations.push([left.form(), right.form()]);
            page.set(stated(&equations[equations.len() - 1]), reason.clone());
        }
    }
    let mut point = page.trial(|page| by_substitution(&equations, unknowns, true, page))?.pop()?;
    point.arrange_by_key(|(y, _)| unknowns.iter().position(|other| other == y));
    let fits = conditions
        .iter()
        .all(|(_, [left, right])| (left - right).substitute(&point, &Modulus::PLAIN).is_provably_zero());
    let claim = || {
        same(
            &Form::list(equations.iter().map(|[left, right]| at(&(left - right), &point))),
            &Form::list(equations.iter().map(|_| 0)),
        )
    };
    for (y, value) in &point {
        let statement = Form::from(*y).equals(neat(value));
        if equations.iter().all(|equation| stated(equation) != statement) {
            page.line(
                statement,
                say!("from {}", if equations.len() == 1 { "that equation" } else { "those equations" }),
                claim(),
            );
        }
    }
    fits.then_some(point)
}

/// `wanted` holds the engine's points.
pub fn lesson(
    equations: &[[Term; 2]],
    unknowns: &[Symbol],
    is_complex: bool,
    wanted: &[Vec<Expr>],
    page: Page,
) -> Option<()> {
    if equations.len().max(unknowns.len()) > LARGEST {
        return None;
    }
    let names = unknowns.iter().map(|&y| Form::from(y)).collect_vec();
    page.title([say!("Solving a system for "), enumerated(&names)].concat());
    equations.iter().for_each(|equation| page.set(stated(equation), Vec::new()));
    let is_linear = |f: Expr| unknowns.iter().all(|&y| f.is_polynomial_in(y)) && f.total_degree(unknowns) <= 1;
    let points = match unknowns.len() > 2 && equations.iter().map(difference).all(is_linear) {
        true => by_rows(equations, unknowns, page)?,
        false => by_substitution(equations, unknowns, is_complex, page)?,
    };
    let matches = |point: &Point, other: &Vec<Expr>| {
        unknowns.iter().zip(other).all(|(y, value)| point.iter().any(|(z, found)| y == z && are_equal(found, value)))
    };
    for point in wanted {
        let values = unknowns.iter().zip(point).map(|(&y, value)| Form::from(y).equals(book(value))).collect_vec();
        page.remark(
            [say!(if wanted.len() == 1 { "So " } else { "One solution is " }), enumerated(&values), say!(".")].concat(),
        );
    }
    if wanted.is_empty() {
        page.remark(say!("So there is no solution."));
    }
    let is_same =
        points.len() == wanted.len() && points.iter().all(|point| wanted.iter().any(|other| matches(point, other)));
    if is_same { Some(()) } else { None }
}
