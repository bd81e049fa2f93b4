//! Equations of the first order that are not linear. Each class gives a function that is constant along the solutions,
//! which is then solved for `y` where that can be done.
//!
//! The classes are tried in turn: separable, Bernoulli's, Riccati's, exact after a factor, homogeneous, and two that a
//! linear change makes one of those. The function is kept only if its derivative along the equation is proved to be 0.

use super::branches;
use super::by_pieces::changes_formula;
use super::linear::Linear;
use super::quadratures::{integral, unsolved, value_at};
use super::{Solution, Start, solves};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::method::first_applicable;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::kernels::Angle;
use crate::symbolic::decide::simplify::simplify;
use crate::symbolic::decide::{Verdict, attempt};
use crate::symbolic::functions::Rounding;
use crate::symbolic::functions::{Absolute, Logarithm};
use crate::symbolic::functions::{Arctangent, Conic};
use crate::symbolic::integrate::vanishes_piecewise;
use crate::symbolic::line::zeros::Zeros;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::summation::difference;
use crate::symbolic::summation::solution_space::constants;

/// The whole periods to each side in which the branch through an initial point is looked for.
const MOST_TURNS: i64 = 8;

/// `m + n*y' = 0`, or `y' = slope`.
#[derive(Clone, Copy)]
struct Problem<'a> {
    m: &'a Expr,
    n: &'a Expr,
    slope: &'a Expr,
    x: Symbol,
    y: Symbol,
    steps: Steps<'a>,
}

type Class = fn(Problem) -> Option<Expr>;

const CLASSES: [Class; 8] =
    [in_half_tangent, separable, bernoulli, riccati, exact, homogeneous, of_a_linear_function, off_the_origin];

/// The same function, if it is free of `symbol`.
fn without(f: &Expr, symbol: Symbol) -> Option<Expr> {
    let normal = f.normal();
    if !normal.depends_on(symbol) {
        return Some(normal);
    }
    if f.kernels(symbol).iter().any(changes_formula) || !f.derivative(symbol).is_provably_zero() {
        return None;
    }
    (1..5).find_map(|at| catch(|| f.subs(symbol, &at.into())).ok())
}

fn separable(Problem { slope, x, y, steps, .. }: Problem) -> Option<Expr> {
    let of_x = (1..6).find_map(|at| catch(|| slope.subs(y, &at.into())).ok().filter(|value| !value.is_zero()))?;
    let constant = of_x.factors().map_or_else(Expr::one, |factored| {
        Expr::product(factored.iter().filter(|(atom, _)| atom.is_constant()).map(|(atom, e)| atom.expr().pow(*e)))
    });
    let of_x = if of_x.depends_on(x) { (of_x / constant).primitive() } else { Expr::one() };
    let of_y = without(&(slope / &of_x), x)?;
    title!(steps, "A separable equation: y' = g(x)*h(y), so the integrals of 1/h and of g differ by a constant");
    show!(steps, "g", &of_x);
    show!(steps, "h", &of_y);
    Some(integral(&of_y.inverse(), y).ok()? - integral(&of_x, x).ok()?)
}

/// A continuous integral of `1/(2 + cos(y))` holds `y` twice, and cannot be solved for it. That in `tan(y/2)` can.
fn in_half_tangent(problem: Problem) -> Option<Expr> {
    let Problem { slope, x, y, steps, .. } = problem;
    let angle = Angle::of(&slope.kernels(y), y).filter(|angle| angle.conic == Conic::Circular)?;
    let usual = separable(Problem { steps: Steps::OFF, ..problem })?;
    if !usual.atoms().contains(&y.into()) || !usual.kernels(y).iter().any(Atom::is::<Arctangent>) {
        return None;
    }
    let t = Symbol::fresh("t", &[slope, &x.expr()]);
    let tangent = Conic::Circular.tangent(&(&angle.unit / 2));
    let of_t = angle.replaced(slope, &angle.point_of_half_tangent(&t.expr()))
        * (t.expr().square() + 1)
        * angle.unit.derivative(y)
        / 2;
    if of_t.depends_on(y) {
        return None;
    }
    show!(steps, t.name(), &tangent, "whose derivative is {}", &of_t);
    Some(separable(Problem { slope: &of_t, y: t, ..problem })?.with(t, &tangent))
}

fn bernoulli(Problem { slope, x, y, steps, .. }: Problem) -> Option<Expr> {
    let bend = (slope / y.expr()).derivative(y);
    let power = without(&(bend.derivative(y) / &bend * y.expr() + 2), y)
        .filter(|power| !power.depends_on(x) && !power.is_one())?;
    let b = without(&(&bend / (&power - 1) / y.expr().power(&(&power - 2))), y)?;
    let a = without(&((slope - &b * y.expr().power(&power)) / y.expr()), y)?;
    let lowered = -&power + 1;
    title!(
        steps,
        "Bernoulli's equation, y' = a*y + b*{}: it is linear in v = {}",
        &y.expr().power(&power),
        &y.expr().power(&lowered)
    );
    let linear = Linear { operator: vec![-a * &lowered, Expr::one()], right: b * &lowered, x };
    let basis = linear.basis(steps.nested()).ok()?;
    Some((y.expr().power(&lowered) - linear.particular(&basis, steps.nested()).ok()?) / basis.first()?)
}

fn exact(Problem { m, n, x, y, steps, .. }: Problem) -> Option<Expr> {
    let curl = (m.derivative(y) - n.derivative(x)).normal();
    let along =
        |rate: Expr, variable: Symbol, other: Symbol| Some(integral(&without(&rate, other)?, variable).ok()?.exp());
    let of_product = || {
        let t = Symbol::fresh("#product", &[m, n]);
        let rate = catch(|| (&curl / (n * y.expr() - m * x.expr())).with(y, &(t.expr() / x.expr()))).ok()?;
        Some(along(rate, t, x)?.with(t, &(x.expr() * y.expr())))
    };
    let factor = along(&curl / n, x, y).or_else(|| along(-&curl / m, y, x)).or_else(of_product)?;
    title!(steps, "An exact equation, M + N*y' = 0, after a factor that makes M and N the derivatives of one function");
    show!(steps, "factor", &factor);
    let (m, n) = ((m * &factor).normal(), (n * factor).normal());
    show!(steps, "M", &m);
    show!(steps, "N", &n);
    let first = integral(&m, x).ok()?;
    Some(integral(&without(&(n - first.derivative(y)), x)?, y).ok()? + first)
}

fn homogeneous(Problem { slope, x, y, steps, .. }: Problem) -> Option<Expr> {
    let v = Symbol::fresh("v", &[slope, &x.expr()]);
    let of_v =
        x.assuming(Facts::positive(), || without(&simplify(&slope.with(y, &(v.expr() * x.expr())), Steps::OFF), x))?;
    title!(steps, "A homogeneous equation: with y = {} it is separable", &(v.expr() * x.expr()));
    show!(steps, "x*v'", &(&of_v - v.expr()));
    Some(integral(&(of_v - v.expr()).inverse(), v).ok()?.with(v, &(y.expr() / x.expr())) - x.expr().log())
}

fn riccati(Problem { slope, x, y, steps, .. }: Problem) -> Option<Expr> {
    let [a, b, c] = (slope.is_polynomial_in(y) && slope.degree(y) == Some(2))
        .then(|| [0, 1, 2].map(|k| slope.coefficient(y, k)))?;
    title!(steps, "Riccati's equation, y' = a + b*y + c*y^2: with y = -u'/(c*u) it is linear of order 2");
    let linear = Linear { operator: vec![a * &c, -b - c.derivative(x) / &c, Expr::one()], right: Expr::zero(), x };
    let [first, second] = &linear.basis(steps.nested()).ok()?[..] else { return None };
    let side = |u: &Expr| &c * y.expr() * u + u.derivative(x);
    Some(side(first) / side(second))
}

fn of_a_linear_function(Problem { slope, x, y, steps, .. }: Problem) -> Option<Expr> {
    let rate = without(&without(&(slope.derivative(x) / slope.derivative(y)), x)?, y)?;
    let (v, line) = (Symbol::fresh("v", &[slope, &x.expr()]), y.expr() + &rate * x.expr());
    let of_v = without(&slope.with(y, &(v.expr() - &rate * x.expr())), x)? + rate;
    title!(steps, "The slope depends on v = {} alone, so the equation is separable in that", &line);
    show!(steps, "v'", &of_v);
    Some(integral(&of_v.inverse(), v).ok()?.with(v, &line) - x.expr())
}

/// A function of the quotient of two lines is homogeneous about the point where they meet.
fn off_the_origin(problem: Problem) -> Option<Expr> {
    let Problem { slope, x, y, steps, .. } = problem;
    let [u, v] = [x, y].map(|symbol| symbol.expr());
    // Such a slope is constant along each ray from that point, which gives the direction of the ray.
    let direction = (-slope.derivative(x) / slope.derivative(y)).normal();
    let [rise, y0] = direction.numerator().as_linear(y)?;
    let [run, x0] = direction.denominator().as_linear(x)?;
    let centre = [without(&(-x0 / run), y)?, without(&(-y0 / rise), x)?];
    let moved = |f: &Expr, sign: i64| {
        f.substitute(&[(x, &u + &centre[0] * sign), (y, &v + &centre[1] * sign)], &Modulus::PLAIN)
    };
    title!(steps, "The origin is moved to {}, where the two lines meet", Form::list(&centre));
    Some(moved(&homogeneous(Problem { slope: &moved(slope, 1), ..problem })?, -1))
}

/// If `y` is only in logarithms with rational weights, the exponential is a constant too, and has no sign to mind.
fn without_logarithms(first_integral: &Expr, y: Symbol) -> Option<Expr> {
    let logarithms: Vec<Atom> = first_integral.outer_kernels(y);
    let unit = first_integral.coefficient(logarithms.first()?, 1);
    if unit.is_zero() {
        return None;
    }
    let weight = |atom: &Atom| {
        (first_integral.coefficient(atom, 1) / &unit).as_rational().filter(|_| atom.is::<Logarithm>()).cloned()
    };
    let weights = logarithms.iter().map(weight).collect_some()?;
    let step = weights.iter().fold(Rational::from(0), |step, weight| step.gcd(weight));
    let is_plain = first_integral.degree_in(&logarithms) == 1
        && unit.symbols().iter().all(|symbol| first_integral.derivative(*symbol).is_zero() || *symbol != y)
        && !first_integral.atoms().contains(&y.into());
    let whole = is_plain.then(|| (first_integral / &unit / Expr::from(step)).exp())?;
    Some(whole.replace(&mut |atom| atom.argument_of::<Absolute>().cloned()))
}

/// Candidates for the `y` that make `f` 0, with some members of each periodic family.
fn branches(f: &Expr, y: Symbol, turns: i64) -> Vec<Expr> {
    let found = catch(|| {
        if f.is_rational_in(y) {
            let factors = difference::factors(&f.numerator(), y);
            let is_short =
                factors.iter().all(|(factor, _)| factor.degree(y) <= Some(2) || factor.collected(y).len() == 2);
            let all = is_short.then(|| roots::manageable(&f.numerator(), y, false).ok())??;
            return Some(
                all.into_iter()
                    .filter(|root| !root.atoms().iter().any(Atom::may_be_nonreal_number) || f.degree(y) == Some(2))
                    .collect_vec(),
            );
        }
        let mut zeros = Zeros::new(y, None, Steps::OFF);
        zeros.add(f).ok()?;
        let members =
            zeros.families.iter().flat_map(|family| (-turns..=turns).map(|k| &family.first + &family.period * k));
        Some(members.chain(zeros.points.iter().cloned()).collect_vec())
    });
    found.ok().flatten().unwrap_or_default()
}

fn tangent(slope: &Expr, [y, x]: [Symbol; 2], Start { at, values }: &Start) -> Option<Expr> {
    let rate = catch(|| slope.substitute(&[(x, at.clone()), (y, values[0].clone())], &Modulus::PLAIN)).ok()?;
    Some(rate * (x.expr() - at) + &values[0])
}

pub fn solve(f: &Expr, [y, x]: [Symbol; 2], start: Option<&Start>, steps: Steps) -> Result<Solution> {
    let [n, m] = f.as_linear(y.primed(1)).ok_or_else(unsolved)?;
    let slope = (-&m / &n).normal();
    if let Some(Start { values, .. }) =
        start.filter(|start| catch(|| slope.subs(y, &start.values[0])).is_ok_and(|value| value.is_provably_zero()))
    {
        remark!(steps, "The slope is 0 along {}, so that is a solution.", y.expr().form().equals(values[0].form()));
        return Ok(Solution::Explicit(values.clone()));
    }
    // Where a root in the slope is 0, a formula for the other solutions would hold on one side only.
    if let Some(line) = start.and_then(|start| tangent(&slope, [y, x], start)).filter(|line| solves(f, [y, x], 1, line))
    {
        remark!(steps, "The tangent at the initial point solves the equation.");
        return Ok(Solution::Explicit(vec![line]));
    }
    let is_constant_along = |candidate: &Expr| {
        candidate.depends_on(y) && vanishes_piecewise(&(candidate.derivative(x) + candidate.derivative(y) * &slope), y)
    };
    let found = first_applicable(CLASSES, steps, |class, steps| {
        let has_a_start = |candidate: &Expr| {
            start.is_none_or(|start| {
                [candidate.clone(), candidate.inverse()].iter().any(|g| catch(|| g.subs(y, &start.values[0])).is_ok())
            })
        };
        class(Problem { m: &m, n: &n, slope: &slope, x, y, steps }).filter(is_constant_along).filter(has_a_start)
    });
    let found = found.ok_or_else(unsolved)?;
    let first_integral = attempt(|| without_logarithms(&found, y).filter(is_constant_along)).flatten().unwrap_or(found);
    show!(steps, "F", &first_integral, "which is constant along each solution");
    let Some(Start { at, values }) = start else {
        let c = constants(1, &[f]).remove(0);
        let all = branches(&(&first_integral - &c), y, 0);
        let is_complete = !all.is_empty() && all.iter().all(|u| solves(f, [y, x], 1, u));
        return Ok(if is_complete { Solution::Explicit(all) } else { Solution::Implicit([first_integral, c]) });
    };
    let point = [(x, at.clone()), (y, values[0].clone())];
    let at_start = |g: &Expr| catch(|| g.substitute(&point, &Modulus::PLAIN));
    let first_slope = at_start(&slope).map_err(|_| error!(Math, "the equation gives no slope at the initial point"))?;
    // The branch is chosen on one turn, and continued beyond that afterwards.
    let first_integral = first_integral.rewrite(&mut |atom| {
        let is_turn =
            atom.is::<Rounding>() && !atom.is_sign() && atom.depends_on(y) && !slope.all_atoms().contains(atom);
        is_turn.then(|| at_start(&atom.expr()).ok())?
    });
    let first_integral = if at_start(&first_integral).is_ok() { first_integral } else { first_integral.inverse() };
    let c = at_start(&first_integral).map_err(|_| unsolved())?;
    let is_value =
        |g: &Expr, wanted: &Expr| value_at(g, x, at).is_ok_and(|value| (value - wanted).verdict() == Verdict::Zero);
    let through = branches(&(&first_integral - &c), y, MOST_TURNS)
        .into_iter()
        .find(|u| is_value(u, &values[0]) && is_value(&u.derivative(x), &first_slope));
    Ok(through.map_or(Solution::Implicit([first_integral, c]), |u| {
        remark!(steps, "Of the branches, one goes through the initial point with its slope.");
        let whole = branches::continued(&u, f, [y, x], at, &values[0]);
        Solution::Explicit(vec![
            if_applicable(|| branches::where_it_holds(&whole, &u, &slope, [y, x], at)).unwrap_or(whole),
        ])
    }))
}
