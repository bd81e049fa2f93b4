//! Systems of equations, elimination and curves.

use super::plot;
use super::solving::{self, equations_at, symbols_at};
use super::verifying;
use crate::builtins::entry::HeldIntegrals;
use crate::builtins::entry::{Builtin, Call, Parameter, Takes, function};
use crate::builtins::lessons;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::solve::{curves, projection};
use crate::syntax::Outcome;
use crate::value::Value;

const EQUATIONS: Parameter = Takes::Element.named("equations");
const EQUATION: Parameter = Takes::Any.named("equation");
const T: Parameter = Takes::Symbol.named("t");

pub const TABLE: &[Builtin] = &[
    function(
        "solve",
        &[EQUATIONS, Takes::Binding.named("unknowns").optional()],
        solving::solve,
        "The roots of one equation, or every solution of a polynomial system once, as `[[x1, y1], ...]`. An equation \
         that is not rational gives all its real solutions, where `k` stands for any integer, and an inequality gives \
         a condition; `x = a..b` keeps to an interval. `real = true` keeps the real roots, `radicals = true` writes \
         those of cubics and quartics in radicals, and `parametric = true` lets a linear system have free unknowns. \
         With parameters, a warning says what was assumed. Equations side by side are a system, and an inequality \
         after them restricts the solutions, as the option `where` does.",
        &[
            ("solve(x^2 = x + 1)", "[(1 - sqrt(5))/2, (1 + sqrt(5))/2]"),
            ("solve([x^2 + y^2 = 5, x*y = 2], [x, y])", "[[-2, -1], [-1, -2], [1, 2], [2, 1]]"),
            ("solve(sqrt(x + 2) = x)", "[2]"),
            ("solve(2sin(x) = 1, x = 0..pi)", "[pi/6, 5*pi/6]"),
            ("solve(1/x <= x)", "x >= -1 and x < 0 or x >= 1"),
            ("solve(cos(x) = 1, x, 0 <= x < 2pi)", "[0]"),
        ],
    )
    .with_lesson(lessons::equations::SOLVE)
    .on_functions()
    .with_provisos()
    .reading_conditions()
    .options(&[
        Takes::Plain.named("real"),
        Takes::Plain.named("radicals"),
        Takes::Plain.named("parametric"),
        Takes::Plain.named("where"),
    ]),
    function(
        "verify",
        &[Takes::Function.named("line"), Takes::Function.named("more").repeated()],
        verifying::verify,
        "Checks a working of your own: `true` if each expression equals the one before wherever both are real, or each \
         equation or condition has the same real solutions. Else the error names the first line that does not follow, \
         with a number at which that shows, and the slip if it is a common one.",
        &[
            ("verify((x + 2)^2 - 4, x^2 + 4x, x*(x + 4))", "true"),
            ("verify(x^2 - 6x + 5 = 0, (x - 3)^2 = 4, x = 1 or x = 5)", "true"),
        ],
    )
    .reading_as_written()
    .reading_conditions()
    .without_modulus(),
    function(
        "nsolve",
        &[Takes::Plain.named("equation"), Takes::Binding.named("x = a..b"), Takes::Count.named("digits").optional()],
        solving::nsolve,
        "Every real solution in a closed interval, rising, as decimals in which each digit is proved.",
        &[("nsolve(cos(x) = x, x = 0..1)", "[0.739085133215161]")],
    )
    .with_provisos()
    .without_modulus(),
    function(
        "lhs",
        &[EQUATION],
        |call| side(call, 0),
        "The left side of an equation, such as an implicit solution of `dsolve`.",
        &[("lhs(x^2 + y^2 = 1)", "x^2 + y^2")],
    ),
    function(
        "rhs",
        &[EQUATION],
        |call| side(call, 1),
        "The right side of an equation.",
        &[("rhs(x^2 + y^2 = 1)", "1")],
    ),
    function(
        "eliminate",
        &[EQUATIONS, Takes::Plain.named("symbols")],
        eliminate,
        "Polynomials free of these symbols that define the closure of the projection of the solutions: resultants, \
         or else generators from a Gröbner basis.",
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
    .on_functions()
    .with_integrals(HeldIntegrals::Kept)
    .options(&[Takes::Plain.named("file")])
    .without_modulus(),
];

fn side(call: &Call, index: usize) -> Outcome<Value> {
    match call.value(0) {
        Value::Equation(sides) => Ok(sides[index].clone()),
        _ => call.blame(0, Err(call.wrong(0, "an equation"))),
    }
}

fn eliminate(call: &mut Call) -> Outcome<Value> {
    Ok(Value::list(projection::eliminate(&equations_at(call, 0)?, &symbols_at(call, 1)?, call.steps)?))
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
