//! `solve` and `nsolve`: which kind of problem the arguments are.

use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Reason;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::euclid::diophantine;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::builtins::call::as_zero_form;
use crate::builtins::entry::Call;
use crate::builtins::numbers::algebraic;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::functions::Power;
use crate::symbolic::lessons::relations::signs_named;
use crate::symbolic::line::domain::{Domain, Truth};
use crate::symbolic::line::isolation;
use crate::symbolic::line::parameters::by_cases;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::approximation::approximate;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::radicals;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::{Expr, Signs, Symbol, sorted};
use crate::symbolic::solve::equation::{self, Solutions};
use crate::symbolic::solve::substitution::{self, Reduced};
use crate::symbolic::solve::systems::{Point, Solver};
use crate::symbolic::solve::{inequalities, space};
use crate::syntax::At;
use crate::syntax::Outcome;
use crate::value::Value;
use std::cell::RefCell;
use std::cmp::Ordering;

/// The number of solutions up to which a note names each.
const MOST_NAMED: usize = 8;

/// The second argument, if it is `x = a..b`.
fn interval(call: &Call) -> Outcome<Option<(Symbol, [Expr; 2])>> {
    let Value::Equation(sides) = call.value(1) else { return Ok(None) };
    let end = |value: &Value| value.as_expr().filter(|end| end.is_real_constant().unwrap_or(false)).cloned();
    let read = || match sides[1].as_list()? {
        [low, high] => Some((sides[0].as_expr()?.as_symbol()?, [end(low)?, end(high)?])),
        _ => None,
    };
    let (x, [low, high]) = call.blame(
        1,
        read().ok_or_else(|| error!(Type, "an interval is written x = a..b, with real numbers for its ends")),
    )?;
    call.blame(
        1,
        (&high - &low).try_sign().and_then(|sign| {
            if sign.is_gt() { Ok(()) } else { Err(error!(Math, "the interval must end above its start")) }
        }),
    )?;
    Ok(Some((x, [low, high])))
}

fn solve_inequalities(call: &mut Call, parts: Vec<Condition>) -> Outcome<Value> {
    ensure!(call.modulus.is_plain(), Type, "residues have no order");
    // A root or a logarithm that has cancelled still needs its argument.
    let sides = parts.iter().flat_map(|part| part.sides().concat()).collect_vec();
    let symbols = sorted(sides.iter().flat_map(|side| side.symbols()).collect_vec());
    let seen = symbols.iter().flat_map(|&x| Domain::new(&sides, &[], x).bounds).collect_vec();
    let is_hidden =
        |g: &&Expr| !g.is_constant() && !seen.contains(g) && !sides.iter().any(|side| side.as_cases().is_some());
    let needs = call
        .provisos
        .bounds
        .iter()
        .filter(is_hidden)
        .map(|g| Condition::Compare(g.clone(), signs_named(">="), Expr::zero()));
    let condition = Condition::joined(parts.iter().cloned().chain(needs).chain(restriction(call)?), true);
    let (x, window) = match interval(call)? {
        Some((x, window)) => (x, Some(window)),
        None => (call.variable_of(1, &condition.sides().concat())?, None),
    };
    let answer = inequalities::solve(&condition, &call.provisos.divisors, x, window, call.steps)?;
    call.annotate(&|| as_intervals(&answer, x).unwrap_or_default());
    Ok(answer.into())
}

/// `x in (-inf, -3) ∪ [5, inf)`, for a condition that is made of bounds on `x`.
fn as_intervals(answer: &Condition, x: Symbol) -> Option<Sentence> {
    let parts = |condition: &Condition, needs_all: bool| match (condition, needs_all) {
        (Condition::All(parts), true) | (Condition::Any(parts), false) => parts.clone(),
        (single, _) => vec![single.clone()],
    };
    let interval = |stretch: &Condition| {
        let [mut low, mut high] = [say!("({}", Bound::Infinite(-1).form()), say!("{})", Bound::Infinite(1).form())];
        for bound in parts(stretch, true) {
            let Condition::Compare(left, signs, end) = bound else { return None };
            match (signs.negative, signs.positive) {
                _ if left != x.expr() => return None,
                (false, false) => return Some(vec!["{".into(), end.form(), "}".into()]),
                (false, true) => low = say!(if signs.zero { "[{}" } else { "({}" }, &end),
                (true, false) => high = say!(if signs.zero { "{}]" } else { "{})" }, &end),
                (true, true) => return None,
            }
        }
        Some([low, high].join(&Form::from(", ")))
    };
    let intervals = parts(answer, false).iter().map(interval).collect_some().filter(|all| !all.is_empty())?;
    Some([say!("{} ∈ ", x), intervals.join(&Form::from(" ∪ "))].concat())
}

/// `x = 2, y = 3`.
pub fn named(unknowns: &[Symbol], values: &[Value]) -> Sentence {
    unknowns
        .iter()
        .zip(values)
        .map(|(&x, value)| vec![Form::from(x).equals(value.form())])
        .collect_vec()
        .join(&Form::from(", "))
}

/// The option `where`.
fn restriction(call: &Call) -> Outcome<Option<Condition>> {
    let Some((value, span)) = call.option("where") else { return Ok(None) };
    let parts = value.several().iter().map(Value::as_condition).collect_some();
    let parts = parts.ok_or_else(|| error!(Type, "a restriction is an inequality, such as 0 <= x < 2pi")).at(span)?;
    Ok(Some(Condition::joined(parts, true)))
}

/// The closed interval that the solutions are sought in, from `x = a..b` or from a restriction with two bounds.
pub fn window(call: &Call) -> Outcome<Option<[Expr; 2]>> {
    if let Some((_, window)) = interval(call)? {
        return Ok(Some(window));
    }
    let Some(bounds) = restriction(call)?.and_then(|condition| condition.as_bounds().ok()) else { return Ok(None) };
    let is_of_one_symbol = bounds.windows(2).all(|pair| pair[0].0 == pair[1].0);
    let low = bounds.iter().find_map(|(_, facts)| facts.lower.clone());
    let ends = low.zip(bounds.iter().find_map(|(_, facts)| facts.upper.clone())).filter(|_| is_of_one_symbol);
    Ok(ends
        .map(|(low, high)| [low.value, high.value])
        .filter(|[low, high]| (high - low).known_sign() == Some(Ordering::Greater)))
}

/// The unknowns, and whether a solution is a list of values.
pub fn unknowns(call: &Call, equations: &[Expr]) -> Outcome<(Vec<Symbol>, bool)> {
    if let Some((x, _)) = interval(call)? {
        return Ok((vec![x], false));
    }
    let is_system = call.get(1).unwrap_or(call.value(0)).as_list().is_some();
    let all = sorted(equations.iter().flat_map(Expr::symbols).collect_vec());
    let unknowns = match call.get(1) {
        Some(_) => symbols_at(call, 1)?,
        _ if is_system && (all.len() <= equations.len() || call.flag("parametric")?) => all,
        _ => vec![call.variable_of(1, &equations.iter().collect_vec())?],
    };
    Ok((unknowns, is_system))
}

/// The solutions that meet the restriction.
fn restricted(points: Vec<Point>, restriction: &Condition, unknowns: &[Symbol]) -> Result<Vec<Point>> {
    let mut kept = Vec::new();
    for point in points {
        let values = unknowns.iter().copied().zip(point.iter().cloned()).collect_vec();
        let open = || {
            let error = error!(Unsupported, "cannot tell whether {} meets the restriction", Form::list(&point).brief());
            error.hint("a periodic family needs two bounds, as in 0 <= x < 2pi")
        };
        if restriction.substitute(&values)?.decided()?.as_truth().ok_or_else(open)? {
            kept.push(point);
        }
    }
    Ok(kept)
}

/// With a free symbol for the index of each family.
fn listed(call: &mut Call, solutions: Solutions, equations: &[Expr]) -> Vec<Expr> {
    let is_free = |k: &Symbol| {
        !equations.iter().any(|f| f.depends_on(*k)) && k.facts().is_none() && !call.context.is_defined(k.name())
    };
    let k = (0..)
        .map(|n| Symbol::new(&if n == 0 { "k".into() } else { format!("k{n}") }))
        .find(is_free)
        .expect("names have no end");
    if !solutions.families.is_empty() {
        call.context.warn(format!("{k:?} stands for any integer"));
    }
    if solutions.are_conditional {
        call.context.warn("a solution counts only where it is real, and the equation has real sides at it".into());
    }
    solutions
        .points
        .into_iter()
        .chain(solutions.families.iter().map(|family| &family.first + &family.period * k.expr()))
        .collect_vec()
}

/// A list of solutions for each case of the parameters.
fn solve_by_cases(call: &mut Call, f: &Expr, x: Symbol, window: Option<[Expr; 2]>) -> Outcome<Value> {
    let inputs = [std::slice::from_ref(f), &call.provisos.divisors].concat();
    let steps = call.steps;
    let call = RefCell::new(call);
    let work = |inputs: &[Expr], steps: Steps| {
        let solutions = equation::solve(&inputs[0], &inputs[1..], x, window.clone(), steps)?;
        Ok(listed(&mut call.borrow_mut(), solutions, &[f.clone(), x.expr()]))
    };
    let cases = by_cases(&inputs, &[x], &work, steps)?;
    Ok(Value::by_cases(cases.into_iter().map(|(case, solutions)| (case, Value::list(solutions))).collect_vec())?)
}

fn solve_in_quotient(call: &Call, equations: &[Expr], unknowns: &[Symbol], is_system: bool) -> Outcome<Vec<Point>> {
    let modulus = &call.modulus;
    let reduced: Vec<Expr> = equations.iter().map(|f| modulus.reduce(f)).collect_vec();
    let is_linear = |f: &Expr| {
        f.is_polynomial() && f.total_degree(unknowns) <= 1 && f.symbols().iter().all(|x| unknowns.contains(x))
    };
    let composite = modulus.integer_modulus().filter(|_| modulus.relation().is_none() && !modulus.is_field());
    let points = if let Some(m) = composite.filter(|_| is_system && reduced.iter().all(is_linear)) {
        let whole = |c: Expr| c.as_integer().expect("it is reduced").clone();
        let a = Matrix::new(reduced.len(), unknowns.len(), |i, j| whole(reduced[i].coefficient(unknowns[j], 1)));
        let right = reduced.iter().map(|f| -whole(f.rational_term().into())).collect_vec();
        diophantine::solve_modulo(&a, &right, m, call.steps)
            .into_iter()
            .map(|v| v.into_iter().map(Expr::from).collect_vec())
            .collect_vec()
    } else if is_system {
        ensure!(
            modulus.is_field() && modulus.integer_modulus().is_some(),
            Unsupported,
            "a system that is not linear is solved only modulo a prime, or in a finite field"
        );
        let generator = modulus.symbol();
        let is_known = |symbol: Symbol| unknowns.contains(&symbol) || Some(symbol) == generator;
        ensure!(
            reduced.iter().flat_map(Expr::symbols).all(is_known),
            Unsupported,
            "under a modulus a system may have no parameter; linsolve takes those"
        );
        space::in_finite_field(modulus, &reduced.iter().map(Expr::numerator).collect_vec(), unknowns, call.steps)?
    } else {
        let roots = algebraic::roots_in_quotient(call, &reduced[0], unknowns[0])?;
        roots.several().iter().filter_map(|root| Some(vec![root.as_expr()?.clone()])).collect_vec()
    };
    let is_defined = |point: &Point| {
        let values: Vec<(Symbol, Expr)> = unknowns.iter().copied().zip(point.iter().cloned()).collect_vec();
        let at_point = |divisor: &Expr| catch(|| modulus.reduce(divisor).substitute(&values, modulus));
        let below: Vec<Expr> = reduced.iter().map(Expr::denominator).collect_vec();
        call.provisos
            .divisors
            .iter()
            .chain(&below)
            .all(|divisor| at_point(divisor).is_ok_and(|value| modulus.try_inv(&value).is_ok()))
    };
    Ok(points.into_iter().filter(is_defined).collect_vec())
}

fn solve_polynomials(call: &mut Call, equations: &[Expr], unknowns: &[Symbol]) -> Outcome<Vec<Point>> {
    let is_numeric = equations.iter().flat_map(Expr::symbols).all(|symbol| unknowns.contains(&symbol));
    let real_only = call.flag("real")? || is_numeric && call.provisos.are_symbols_real;
    ensure!(!real_only || is_numeric, Unsupported, "which solutions are real depends on the parameters");
    let mut solver = Solver { real_only, is_parametric: call.flag("parametric")?, assumptions: Vec::new() };
    let points = solver.solve(equations, &call.provisos.divisors, unknowns, call.steps)?;
    if !solver.assumptions.is_empty() {
        let conditions: Vec<String> = solver.assumptions.iter().map(|f| format!("{f} != 0")).collect_vec();
        call.context.warn(format!("it is assumed that {}", conditions.join(" and ")));
    }
    Ok(points)
}

/// Equalities in several symbols, written with `==`, as the equations that they are. `None` for anything else.
fn as_system(given: &[Value]) -> Option<Value> {
    let mut symbols = Vec::new();
    let mut equations = Vec::new();
    for item in given {
        let Value::Condition(condition) = item else { return None };
        let Condition::Compare(left, signs, right) = &**condition else { return None };
        if *signs != Ordering::Equal.into() {
            return None;
        }
        symbols.extend((left - right).symbols());
        equations.push(Value::Equation([left.clone().into(), right.clone().into()].into()));
    }
    (sorted(symbols).len() > 1).then(|| Value::list(equations))
}

pub fn solve(call: &mut Call) -> Outcome<Value> {
    let given = call.value(0).several().to_vec();
    if let Some(equations) = as_system(&given) {
        call.slots[0] = call.slots[0].take().map(|(_, span)| (equations, span));
        return solve(call);
    }
    // An inequality whose symbol cancelled has become true or false, and left its divisors.
    let has_cancelled =
        |item: &Value| matches!(item, Value::Boolean(_)) && !call.provisos.divisors.is_empty() && call.get(1).is_some();
    if given.iter().any(|item| matches!(item, Value::Condition(_)) || has_cancelled(item)) {
        let with_sides = |condition: Condition| {
            condition
                .as_truth()
                .map_or(condition, |truth| Condition::Compare(i64::from(truth).into(), Signs::POSITIVE, Expr::zero()))
        };
        let of_equation = |item: &Value| match item {
            Value::Equation(sides) => Some(Condition::Compare(
                sides[0].as_expr()?.clone(),
                Ordering::Equal.into(),
                sides[1].as_expr()?.clone(),
            )),
            _ => None,
        };
        let parts =
            given.iter().map(|item| item.as_condition().map(with_sides).or_else(|| of_equation(item))).collect_some();
        let parts = call.blame(0, parts.ok_or_else(|| call.wrong(0, "equations and inequalities")))?;
        return solve_inequalities(call, parts);
    }
    let equations = equations_at(call, 0)?;
    let (unknowns, is_system) = unknowns(call, &equations)?;
    let is_alone = equations.len() == 1 && unknowns.len() == 1 && equations[0].symbols() == unknowns;
    let interval = if is_alone || interval(call)?.is_some() { window(call)? } else { None };
    let all = sorted(equations.iter().flat_map(Expr::symbols).collect_vec());
    let is_derivative = |y: &&Symbol| {
        !unknowns.contains(y) && unknowns.iter().any(|unknown| unknown.name() == y.name().trim_end_matches('\''))
    };
    if let Some(y) = all.iter().find(is_derivative) {
        call.context.warn(format!("solve takes {y:?} for a parameter; dsolve solves a differential equation"));
    }
    let points = match (&equations[..], &unknowns[..], interval) {
        (_, _, Some(_)) if equations.len() != 1 || !call.modulus.is_plain() => {
            bail!(Unsupported, "an interval takes one equation, without a modulus")
        }
        _ if !call.modulus.is_plain() => {
            solve_in_quotient(call, &equations, &unknowns, is_system || equations.len() != 1)?
        }
        ([f], &[x], interval) if interval.is_some() || f.rational_in(x).is_none() => {
            let window = interval;
            let may_be_negative = |atom: &Atom| {
                atom.is::<Power>()
                    && atom.arguments()[1].depends_on(x)
                    && atom.arguments()[0].signs().negative
                    && (atom.arguments()[0].depends_on(x) || atom.arguments()[0].is_constant())
            };
            if f.kernels(x).iter().any(may_be_negative) {
                call.context.warn(
                    "solutions are sought only where the base of a power with a variable exponent is positive".into(),
                );
            }
            let solutions = match equation::solve(f, &call.provisos.divisors, x, window.clone(), call.steps) {
                Err(error) if error.is(Reason::UnknownSign) && !is_system => return solve_by_cases(call, f, x, window),
                solutions => solutions?,
            };
            listed(call, solutions, &[f.clone(), x.expr()]).into_iter().map(|value| vec![value]).collect_vec()
        }
        _ if !equations.iter().all(|f| unknowns.iter().all(|&x| f.rational_in(x).is_some()))
            && let Some(found) = substitution::solve(&equations, &call.provisos.divisors, &unknowns, call.steps) =>
        {
            let Reduced { x, solutions, coordinates } = found?;
            let point =
                |value: Expr| coordinates.iter().map(|coordinate| coordinate.subs(x, &value).normal()).collect_vec();
            listed(call, solutions, &equations).into_iter().map(point).collect_vec()
        }
        _ => solve_polynomials(call, &equations, &unknowns)?,
    };
    let points = match restriction(call)? {
        Some(restriction) => restricted(points, &restriction, &unknowns)?,
        None => points,
    };
    let wants_radicals = call.flag("radicals")?;
    let value = |root: Expr| match wants_radicals.then(|| radicals::spelled_out(&root)) {
        None => call.in_book_form(&root, &[]),
        Some(Some((value, form))) => Value::shaped(value, &Modulus::PLAIN, form),
        Some(None) => root.rewrite(&mut |atom| Some(radicals::spelled_out(&atom.expr())?.0)).into(),
    };
    let solutions = points.into_iter().map(|point| point.into_iter().map(value).collect_vec()).collect_vec();
    if solutions.len() <= MOST_NAMED {
        let each = || solutions.iter().map(|values| named(&unknowns, values)).collect_vec();
        call.annotate(&|| {
            if solutions.is_empty() {
                say!("no solution")
            } else {
                each().join(&Form::from(if is_system { "; or " } else { " or " }))
            }
        });
    }
    Ok(if is_system { Value::list(solutions.into_iter().map(Value::list)) } else { Value::list(solutions.concat()) })
}

pub fn nsolve(call: &mut Call) -> Outcome<Value> {
    let f = call.equation(0)?;
    let (x, window) = call.blame(1, interval(call)?.ok_or_else(|| call.wrong(1, "an interval, as in x = 0..1")))?;
    let digits = call.digits(2)?;
    Limit::Digits.admit(digits.saturating_mul(10));
    if f.symbols().iter().any(|&symbol| symbol != x) || !f.has_real_constants() {
        return call.blame(0, Err(error!(Type, "nsolve needs a real equation in {x:?} alone, and {f} = 0 is none")));
    }
    let domain = Domain::new(&[&f], &call.provisos.divisors, x);
    let is_solution = |point: &Expr| Ok(matches!(domain.holds(point)?, Truth::Holds) && f.subs(x, point).vanishes()?);
    let exactly = || -> Result<Vec<_>> {
        let solutions = equation::solve(&f, &call.provisos.divisors, x, Some(window.clone()), Steps::OFF)?;
        solutions.points.iter().map(|point| approximate(point, digits)).collect_ok()
    };
    let numerically = || {
        isolation::zeros(&f, [&domain.bounds, &domain.divisors], x, window.each_ref(), digits, &is_solution, call.steps)
    };
    let found = match if f.is_rational_in(x) { exactly() } else { numerically() } {
        Err(error) if error.kind == Kind::Unsupported => if f.is_rational_in(x) { numerically() } else { exactly() }
            .map_err(|other| if other.kind == Kind::Unsupported { error } else { other }),
        found => found,
    }?;
    Ok(Value::list(found.into_iter().map(|(value, form)| Value::shaped(value, &Modulus::PLAIN, form))))
}

pub fn equations_at(call: &Call, index: usize) -> Outcome<Vec<Expr>> {
    let wrong = || {
        if matches!(call.value(index).several(), [Value::Boolean(_), ..]) {
            call.wrong(index, "equations").hint("an equation is written with one `=`")
        } else {
            call.wrong(index, "equations")
        }
    };
    call.blame(index, call.value(index).several().iter().map(as_zero_form).collect_some().ok_or_else(wrong))
}

pub fn symbols_at(call: &Call, index: usize) -> Outcome<Vec<Symbol>> {
    let symbols: Option<Vec<Symbol>> =
        call.value(index).several().iter().map(|item| item.as_expr()?.as_symbol()).collect_some();
    call.blame(
        index,
        symbols
            .filter(|symbols| sorted(symbols.clone()).len() == symbols.len())
            .ok_or_else(|| call.wrong(index, "a symbol, or a list of different symbols")),
    )
}
