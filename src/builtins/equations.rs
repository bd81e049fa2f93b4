//! Systems of equations, elimination and curves.

use super::call::as_zero_form;
use super::entry::{Builtin, Call, Parameter, Takes, function};
use super::{numbers, plot};
use crate::algebra::error::catch;
use crate::algebra::ring::Ring;
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use crate::symbolic::solve::systems::Solver;
use crate::symbolic::solve::{curves, projection};
use crate::syntax::Outcome;
use crate::value::Value;

const EQUATIONS: Parameter = Takes::Element.named("equations");
const T: Parameter = Takes::Symbol.named("t");

pub const TABLE: &[Builtin] = &[
    function(
        "solve",
        &[EQUATIONS, Takes::Plain.named("unknowns").optional()],
        solve,
        "The roots of one equation, or every solution of a system once, as `[[x1, y1], ...]`. `real = true` keeps \
         the real ones. With parameters, a warning says what was assumed not to be 0.",
        &[
            ("solve(x^2 = x + 1)", "[(1 - sqrt(5))/2, (1 + sqrt(5))/2]"),
            ("solve([x^2 + y^2 = 5, x*y = 2], [x, y])", "[[-2, -1], [-1, -2], [1, 2], [2, 1]]"),
        ],
    )
    .with_divisors()
    .options(&[Takes::Plain.named("real")]),
    function(
        "eliminate",
        &[EQUATIONS, Takes::Plain.named("symbols")],
        eliminate,
        "Polynomials free of these symbols that vanish on the solutions.",
        &[("eliminate([x = t^2, y = t^3], [t])", "[x^3 - y^2]")],
    )
    .without_modulus(),
    function(
        "implicitize",
        &[Takes::Element.named("X"), Takes::Element.named("Y"), T],
        |call| Ok(curves::implicitize([call.expr(0)?, call.expr(1)?], call.symbol(2)?, call.steps)?.into()),
        "The irreducible equation in `x` and `y` of a parametrised curve.",
        &[("implicitize((1 - t^2)/(1 + t^2), 2t/(1 + t^2), t)", "x^2 + y^2 - 1")],
    )
    .without_modulus(),
    function(
        "parametrize",
        &[Takes::Element.named("conic"), Takes::Element.named("point"), T],
        parametrize,
        "`[X, Y]`: the second point of the conic on the line of slope `t` through the given one.",
        &[("parametrize(y = x^2, [0, 0], t)", "[t, t^2]")],
    )
    .without_modulus(),
    function(
        "plot",
        &[Takes::Any.named("curves"), Takes::Binding.named("x = a..b").repeated()],
        plot::plot,
        "Draws equations in two symbols, graphs of expressions in one, and pairs `[X, Y]` in a parameter, with their \
         real intersections marked. Ranges are optional. `file = \"out.svg\"` writes a picture instead, and replaces \
         that file.",
        &[(r#"plot([x^2 + y^2 = 1, x^3, [t^2, t]], x = -2..2, y = -2..2, file = "curves.svg")"#, "")],
    )
    .options(&[Takes::Plain.named("file")])
    .without_modulus(),
];

fn equations(call: &Call) -> Outcome<Vec<Expr>> {
    let wrong = || {
        if matches!(call.value(0).several(), [Value::Boolean(_), ..]) {
            call.wrong(0, "equations").hint("an equation is written with one `=`")
        } else {
            call.wrong(0, "equations")
        }
    };
    call.blame(0, call.value(0).several().iter().map(as_zero_form).collect::<Option<_>>().ok_or_else(wrong))
}

fn symbols(call: &Call) -> Outcome<Vec<Symbol>> {
    let symbols: Option<Vec<Symbol>> = call.value(1).several().iter().map(|item| item.as_expr()?.as_symbol()).collect();
    call.blame(
        1,
        symbols
            .filter(|symbols| sorted(symbols.clone()).len() == symbols.len())
            .ok_or_else(|| call.wrong(1, "a symbol, or a list of different symbols")),
    )
}

fn solve(call: &mut Call) -> Outcome<Value> {
    let equations = equations(call)?;
    let is_system = call.get(1).unwrap_or(call.value(0)).as_list().is_some();
    let unknowns = match call.get(1) {
        Some(_) => symbols(call)?,
        None if is_system
            && let all = sorted(equations.iter().flat_map(Expr::symbols).collect())
            && all.len() <= equations.len() =>
        {
            all
        }
        None => vec![call.variable_of(1, &equations.iter().collect::<Vec<_>>())?],
    };
    let is_derivative =
        |y: &Symbol| unknowns.iter().any(|own| own != y && own.name() == y.name().trim_end_matches('\''));
    if let Some(y) = equations.iter().flat_map(Expr::symbols).filter(|y| !unknowns.contains(y)).find(is_derivative) {
        call.context.warn(format!("solve takes {y:?} for a parameter; ode_series solves a differential equation"));
    }
    if !call.modulus.is_plain() {
        let ([f], &[x], false) = (&equations[..], &unknowns[..], is_system) else {
            bail!(Unsupported, "under a modulus solve takes one equation; linsolve takes linear systems")
        };
        let roots = numbers::roots_in_quotient(call, &call.modulus.reduce(f), x)?;
        let is_defined = |root: &&Value| {
            let at_root = |divisor: &Expr| {
                catch(|| {
                    call.modulus
                        .reduce(divisor)
                        .substitute(&[(x, root.as_expr().cloned().unwrap_or_else(Expr::zero))], &call.modulus)
                })
            };
            call.divisors.iter().all(|divisor| at_root(divisor).is_ok_and(|value| call.modulus.try_inv(&value).is_ok()))
        };
        return Ok(Value::list(roots.several().iter().filter(is_defined).cloned()));
    }
    let real_only = call.flag("real")?;
    ensure!(
        !real_only || equations.iter().flat_map(Expr::symbols).all(|symbol| unknowns.contains(&symbol)),
        Unsupported,
        "which solutions are real depends on the parameters"
    );
    let mut solver = Solver { real_only, assumptions: Vec::new() };
    let points = solver.solve(&equations, &call.divisors, &unknowns, call.steps)?;
    if !solver.assumptions.is_empty() {
        call.context.warn(format!(
            "it is assumed that {}",
            solver.assumptions.iter().map(|f| format!("{f} != 0")).collect::<Vec<_>>().join(" and ")
        ));
    }
    Ok(if is_system {
        Value::list(points.into_iter().map(Value::list))
    } else {
        Value::list(points.into_iter().flatten())
    })
}

fn eliminate(call: &mut Call) -> Outcome<Value> {
    Ok(Value::list(projection::eliminate(&equations(call)?, &symbols(call)?, call.steps)?))
}

fn parametrize(call: &mut Call) -> Outcome<Value> {
    let conic = call.equation(0)?;
    let point = call.exprs(1)?;
    let usual = ["x", "y"].map(Symbol::new);
    let [x0, y0] = &point[..] else { return call.blame(1, Err(call.wrong(1, "two coordinates"))) };
    let axes = match conic.symbols()[..] {
        [first, second] if !usual.iter().any(|&axis| conic.depends_on(axis)) => [first, second],
        _ => usual,
    };
    Ok(Value::list(curves::parametrize(&conic, axes, [x0, y0], call.symbol(2)?, call.steps)?))
}
