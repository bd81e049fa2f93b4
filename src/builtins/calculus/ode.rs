//! Differential equations.

use crate::algebra::collecting::Collect;
use crate::algebra::matrix::Matrix;
use crate::algebra::steps::Steps;
use crate::builtins::entry::Binder;
use crate::builtins::entry::CONDITIONS;
use crate::builtins::entry::{AT, Builtin, Call, MAYBE_X, N, Parameter, Takes, X, Y, function};
use crate::builtins::equations::solving;
use crate::builtins::equations::solving::{equations_at, symbols_at};
use crate::builtins::lessons;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::ode::closed::data::fitted_to;
use crate::symbolic::ode::closed::data::pole_between;
use crate::symbolic::ode::closed::operators::Operators;
use crate::symbolic::ode::closed::{self, Solution, Start};
use crate::symbolic::ode::operator::{self, Operator, Regularity};
use crate::symbolic::ode::{self, Equation, Method, initial_value};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::by_constants;
use crate::syntax::resolved::Binds;
use crate::syntax::{At, Outcome};
use crate::value::{Value, arithmetic};

const EQUATION: Parameter = Takes::Equation.named("eq");

const PAIR: &[Parameter] = &[Takes::Equation.named("e1"), Takes::Equation.named("e2"), Y, X];

const UNKNOWNS: &[Binder] = &[Binder::new(Binds::Unknowns, 3..=4)];
const SHARED_UNKNOWN: &[Binder] = &[Binder { kind: Binds::Unknowns, counts: 4..=4, variable: 2, scope: &[0, 1] }];

pub const TABLE: &[Builtin] = &[
    function(
        "dsolve",
        &[EQUATION, Takes::Plain.named("y"), X],
        dsolve,
        "The general solution, in `C1`, `C2`, ...; or with `init = [y0, y1, ...]` and `at`, the one with these values. \
         Several branches are a list, and an implicit solution is an equation. Lists of equations and of unknowns are \
         a linear system. Values at any points may also stand beside the equation, and `y` and `x` may be left out.",
        &[
            ("dsolve(y'' + y = x, y, x)", "C1*cos(x) + C2*sin(x) + x"),
            ("dsolve(y' = 1 + y^2, y, x, init = [0])", "tan(x)"),
            ("dsolve(y'' + y = 0, y(0) = 1, y(pi/2) = 2)", "2*sin(x) + cos(x)"),
            ("dsolve([y' = z, z' = -y], [y, z], x, init = [0, 1])", "[sin(x), cos(x)]"),
        ],
    )
    .with_lesson(lessons::calculus::DSOLVE)
    .options(&[AT, Takes::Plain.named("init"), Takes::Plain.named(CONDITIONS)])
    .binding(UNKNOWNS)
    .without_modulus(),
    function(
        "gcrd",
        PAIR,
        |call| on_operators(call, Operators::gcrd),
        "The greatest common right divisor of two linear equations: it has the solutions that they share.",
        &[("gcrd(y'' - y, y'' - 3y' + 2y, y, x)", "y' - y")],
    )
    .binding(SHARED_UNKNOWN)
    .without_modulus(),
    function(
        "lclm",
        PAIR,
        |call| on_operators(call, Operators::lclm),
        "Their least common left multiple: it has the solutions of both.",
        &[("lclm(y' - y, x*y' - y, y, x)", "(x - 1)*y'' - x*y' + y")],
    )
    .binding(SHARED_UNKNOWN)
    .without_modulus(),
    function(
        "ode_product",
        PAIR,
        |call| on_operators(call, Operators::symmetric_product),
        "The equation of least order for the products of their solutions.",
        &[("ode_product(y' - y, x*y' - y, y, x)", "x*y' + (-x - 1)*y")],
    )
    .binding(SHARED_UNKNOWN)
    .without_modulus(),
    function(
        "algebraic_ode",
        &[Takes::Element.named("f"), Y, X],
        algebraic_ode,
        "The linear equation of least order for the roots `y` of a polynomial.",
        &[("algebraic_ode(y^2 - x - 1, y, x)", "(2*x + 2)*y' - y")],
    )
    .without_modulus(),
    function(
        "ode_series",
        &[EQUATION, Y, X, N],
        ode_series,
        "A basis of series solutions of a linear equation, by rising exponent; or with `init = [y0, y1, ...]` the \
         one series with these values of `y, y', ...`, for any equation.",
        &[
            ("ode_series(y'' + y = 0, y, x, 4)", "[1 - 1/2*x^2 + O(x^4), x - 1/6*x^3 + O(x^4)]"),
            ("ode_series(y' = 1 + y^2, y, x, 6, init = [0])", "x + 1/3*x^3 + 2/15*x^5 + O(x^6)"),
        ],
    )
    .options(&[AT, Takes::Plain.named("init")])
    .binding(UNKNOWNS)
    .without_modulus()
    .methods::<Method>(),
    function(
        "ode_recurrence",
        &[EQUATION, Y, X, Takes::Symbol.named("k")],
        ode_recurrence,
        "`[[shift, p], ...]`, shifts falling: the sum of `p*c(k + shift)` is the coefficient of `x^k`.",
        &[("ode_recurrence(y' - y, y, x, k)", "[[1, k + 1], [0, -1]]")],
    )
    .options(&[AT])
    .binding(UNKNOWNS)
    .without_modulus(),
    function(
        "indicial",
        &[EQUATION, Y, X, Takes::Symbol.named("r")],
        indicial,
        "The indicial polynomial, whose roots are the exponents.",
        &[("indicial(x^2*y'' + x*y' + (x^2 - 4)*y, y, x, r)", "r^2 - 4")],
    )
    .options(&[AT])
    .binding(UNKNOWNS)
    .without_modulus(),
    function(
        "singularities",
        &[EQUATION, Y, X],
        singularities,
        "The singular points, each \"regular\" or \"irregular\", with `inf` last.",
        &[("singularities(x*y'' + y' + x*y, y, x)", "[[0, \"regular\"], [inf, \"irregular\"]]")],
    )
    .binding(UNKNOWNS)
    .without_modulus(),
    function(
        "wronskian",
        &[Takes::Function.named("fs"), MAYBE_X],
        wronskian,
        "The determinant of the successive derivatives of these expressions or series.",
        &[("wronskian([cos(x), sin(x)])", "1")],
    ),
];

/// The option `init`, whose values must be free of these symbols.
pub fn initial_values(call: &Call, variables: &[Symbol]) -> Outcome<Option<Vec<Expr>>> {
    let Some((init, span)) = call.option("init") else { return Ok(None) };
    let constant =
        |item: &Value| item.as_expr().filter(|value| variables.iter().all(|&x| !value.depends_on(x))).cloned();
    let values = init.as_list().and_then(|items| items.iter().map(constant).collect_some());
    values.ok_or_else(|| error!(Type, "`init` is a list of constants, the first values")).at(span).map(Some)
}

fn on_operators(call: &Call, operation: fn(&Operators, [&Expr; 2], Steps) -> Expr) -> Outcome<Value> {
    let (pair, operators) =
        ([call.equation(0)?, call.equation(1)?], Operators { y: call.symbol(2)?, x: call.symbol(3)? });
    (0..2).try_for_each(|index| call.blame(index, operators.require(&pair[index])))?;
    let result = operation(&operators, pair.each_ref(), call.steps);
    Ok(Value::shaped(result.clone(), &Modulus::PLAIN, operators.form(&result)))
}

fn ode_series(call: &mut Call) -> Outcome<Value> {
    let f = call.equation(0)?;
    let y = call.symbol(1)?;
    let place = call.place(call.symbol(2)?)?;
    let n = call.positive(3)?;
    if let Some(values) = initial_values(call, &[place.x, y])? {
        return Ok(Value::series(initial_value::solve(&f, y, &place, n, &values, call.request())?, &Modulus::PLAIN));
    }
    let ode::Basis { solutions, warnings } = ode::basis(&f, y, &place, n, call.request())?;
    warnings.into_iter().for_each(|warning| call.context.warn(warning));
    Ok(Value::list(solutions.into_iter().map(|solution| Value::series(solution, &Modulus::PLAIN))))
}

/// The operator, and the new symbol in which its parts are to be written.
fn split(call: &Call) -> Outcome<(Operator, Symbol)> {
    let f = call.equation(0)?;
    let x = call.symbol(2)?;
    let symbol = call.symbol(3)?;
    if f.depends_on(symbol) && symbol != x {
        return call.blame(3, Err(error!(Type, "the equation holds {symbol:?} already; choose another symbol")));
    }
    let operator = Equation::new(&f, call.symbol(1)?, &call.place(x)?)?.operator()?;
    operator.report(x, call.steps);
    Ok((operator, symbol))
}

fn ode_recurrence(call: &mut Call) -> Outcome<Value> {
    split(call).map(|(operator, k)| {
        Value::list(operator.recurrence(k).into_iter().map(|(shift, p)| Value::list([Value::count(shift), p.into()])))
    })
}

fn indicial(call: &mut Call) -> Outcome<Value> {
    split(call).map(|(operator, r)| Expr::of_coefficients(r, operator.indicial()).into())
}

fn singularities(call: &mut Call) -> Outcome<Value> {
    let entry = |(point, nature): (Option<Expr>, Regularity)| {
        Value::list([point.map_or(Value::Infinity { negative: false }, Value::from), Value::Text(nature.name().into())])
    };
    Ok(Value::list(
        operator::singularities(&call.equation(0)?, call.symbol(1)?, call.symbol(2)?, call.steps)?
            .into_iter()
            .map(entry),
    ))
}

fn wronskian(call: &mut Call) -> Outcome<Value> {
    let functions = call.list(0)?;
    let modulus = &call.modulus;
    let series_modulus =
        functions.iter().find_map(|f| if let Value::Series(series, _) = f { Some(series.place.x) } else { None });
    let x = match series_modulus {
        Some(x) if call.get(1).is_none() || call.symbol(1)? == x => x,
        _ => call.variable_of(1, &call.exprs(0)?.iter().collect_vec())?,
    };
    let derivative = |f: &Value| match f {
        Value::Series(series, _) => Ok(Value::series(series.derivative(modulus), modulus)),
        _ => f
            .as_expr()
            .map(|f| Value::scalar(modulus.reduce(&f.derivative(x)), modulus))
            .ok_or_else(|| call.wrong(0, "a list of expressions or series")),
    };
    let mut rows = vec![functions.to_vec()];
    while rows.len() < functions.len() {
        rows.push(rows[rows.len() - 1].iter().map(derivative).collect_ok()?);
    }
    if series_modulus.is_some() {
        ensure!(rows.len() <= 12, Limit, "the wronskian of series takes at most 12 of them");
        return Ok(arithmetic::determinant(&rows, modulus)?);
    }
    let matrix = Matrix::new(functions.len(), functions.len(), |i, j| {
        rows[i][j].as_expr().map_or_else(Expr::zero, |f| modulus.reduce(f))
    });
    title!(call.steps, "The wronskian is the determinant of W");
    show!(call.steps, "W", matrix.form(modulus), "the functions and their derivatives");
    Ok(call.scalar(modulus.determinant(&matrix)))
}

/// The conditions such as `y'(0) = 1`, which the resolver has gathered as `[unknown, order, point, value]`.
pub fn conditions(call: &Call, variables: &[Symbol]) -> Outcome<Vec<Datum>> {
    let Some((list, span)) = call.option(CONDITIONS) else { return Ok(Vec::new()) };
    let datum = |item: &Value| {
        let parts = item.as_list()?.iter().map(|part| part.as_expr().cloned()).collect_some()?;
        let [unknown, order, at, value] = <[Expr; 4]>::try_from(parts).ok()?;
        let is_constant = variables.iter().all(|&x| !at.depends_on(x) && !value.depends_on(x));
        is_constant.then_some(Datum { unknown: unknown.as_i64()? as usize, order: order.as_i64()? as usize, at, value })
    };
    let data = list.several().iter().map(datum).collect_some();
    data.ok_or_else(|| error!(Type, "a condition gives a constant value at a finite point, as in y(0) = 1")).at(span)
}

fn initial_point(call: &Call, unknowns: &[Symbol], x: Symbol) -> Outcome<Option<Start>> {
    let values = initial_values(call, &[unknowns, &[x]].concat())?;
    let at = call.place(x)?.point.ok_or_else(|| error!(Type, "initial values are given at a finite point"))?;
    Ok(values.map(|values| Start { at, values }))
}

/// All the values that are given, by `init` or as conditions.
pub fn data(call: &Call, unknowns: &[Symbol], x: Symbol) -> Outcome<Vec<Datum>> {
    let initial = initial_point(call, unknowns, x)?.map(|start| start.data(unknowns.len())).unwrap_or_default();
    Ok([initial, conditions(call, &[unknowns, &[x]].concat())?].concat())
}

fn dsolve(call: &mut Call) -> Outcome<Value> {
    let (equations, unknowns, x) = (equations_at(call, 0)?, symbols_at(call, 1)?, call.symbol(2)?);
    let is_single = call.value(1).as_list().is_none() && equations.len() == 1;
    let data = data(call, &unknowns, x)?;
    let start = match call.option(CONDITIONS) {
        None => initial_point(call, &unknowns, x)?,
        Some(_) if is_single => Start::of(&data, 1, ode::required_order(&equations[0], unknowns[0], x)?),
        Some(_) => Start::of(&data, unknowns.len(), 1),
    };
    let needs_fitting = start.is_none() && !data.is_empty();
    let fitted = |general: Vec<Expr>| {
        if let Some(pole) = needs_fitting.then(|| pole_between(&general, x, &data)).flatten() {
            bail!(Unsupported, "the solutions have a singular point at {pole}, between the points of the conditions");
        }
        if needs_fitting { fitted_to(&general, x, &data, &equations.iter().collect_vec()) } else { Ok(general) }
    };
    let shaped = |u: &Expr| {
        let (value, form) = by_constants(u, x);
        Value::shaped(value, &Modulus::PLAIN, form)
    };
    if !is_single {
        let solution = fitted(closed::systems::solve(&equations, &unknowns, x, start.as_ref(), call.steps)?)?;
        let values = solution.iter().map(shaped).collect_vec();
        call.annotate(&|| solving::named(&unknowns, &values));
        return Ok(Value::list(values));
    }
    let (solution, caveats) = closed::solve(&equations[0], [unknowns[0], x], start.as_ref(), call.steps)?;
    caveats.into_iter().for_each(|caveat| call.context.warn(caveat));
    Ok(match solution {
        Solution::Explicit(branches) if branches.len() == 1 => shaped(&fitted(branches)?[0]),
        _ if needs_fitting => {
            bail!(Unsupported, "the equation is not linear, so it takes only initial values, all at one point")
        }
        Solution::Explicit(branches) => Value::list(branches.iter().map(shaped)),
        Solution::Implicit(sides) => Value::Equation(sides.each_ref().map(shaped).into()),
    })
}

fn algebraic_ode(call: &mut Call) -> Outcome<Value> {
    let (f, y, x) = (call.equation(0)?, call.symbol(1)?, call.symbol(2)?);
    ensure!(
        x != y && f.is_polynomial_in(y) && f.depends_on(y),
        Type,
        "algebraic_ode takes a polynomial that holds {y:?}"
    );
    let factors = Product::in_order(&f.numerator()).factors.into_iter().map(|(factor, _)| factor);
    let operators = Operators { y, x };
    let result = operators.of_algebraic(&Expr::product(factors.filter(|factor| factor.depends_on(y))), call.steps);
    Ok(Value::shaped(result.clone(), &Modulus::PLAIN, operators.form(&result)))
}
