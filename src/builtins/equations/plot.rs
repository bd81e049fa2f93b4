//! Reading the curves and ranges of `plot`.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::sorting::Arrange;
use crate::builtins::call::as_zero_form;
use crate::builtins::entry::Call;
use crate::symbolic::line::float::number;
use crate::symbolic::plot::Picture;
use crate::symbolic::plot::shape::{Interval, Shape};
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use crate::syntax::{At, Outcome};
use crate::value::Value;

fn range(binding: &Value) -> Option<(Symbol, Interval)> {
    let Value::Equation(sides) = binding else { return None };
    let [low, high] = sides[1].as_list()? else { return None };
    let symbol = sides[0].as_expr()?.as_symbol()?;
    let [low, high] = [number(low.as_expr()?)?, number(high.as_expr()?)?];
    (low < high).then_some((symbol, [low, high]))
}

/// `[X, Y]` and its parameter.
fn as_parametric(value: &Value) -> Option<([Expr; 2], Symbol)> {
    let [x, y] = value.as_list()? else { return None };
    let coordinates = [x.as_expr()?.clone(), y.as_expr()?.clone()];
    let [t] = sorted(coordinates.iter().flat_map(Expr::symbols).collect_vec())[..] else { return None };
    Some((coordinates, t))
}

/// `x` and `y` where they occur; else the symbols in the order of their ranges, then of the alphabet.
fn choose_axes(mut symbols: Vec<Symbol>, ranges: &[(Symbol, Interval)]) -> Result<[Symbol; 2]> {
    let [x, y] = ["x", "y"].map(Symbol::new);
    symbols.arrange_by_key(|&symbol| {
        (symbol != x, symbol == y, ranges.iter().position(|range| range.0 == symbol).unwrap_or(usize::MAX))
    });
    match symbols[..] {
        [] => Ok([x, y]),
        [only] => Ok(if only == y { [x, y] } else { [only, y] }),
        [first, second] => Ok([first, second]),
        _ => Err(error!(
            Type,
            "a plot has two axes, and the curves hold the symbols {}",
            symbols.iter().map(|symbol| symbol.name()).collect_vec().join(", ")
        )
        .hint("subs gives values to the others")),
    }
}

fn shape(curve: &Value, axes: [Symbol; 2], ranges: &[(Symbol, Interval)]) -> Result<Shape> {
    if let Some((coordinates, t)) = as_parametric(curve) {
        return Ok(Shape::Parametric(coordinates, t, ranges.iter().find(|range| range.0 == t).map(|range| range.1)));
    }
    let f = as_zero_form(curve).ok_or_else(|| {
        error!(
            Type,
            "a curve is an equation, an expression, or a pair of expressions in one symbol, not {}",
            curve.describe()
        )
    })?;
    Ok(match curve {
        Value::Scalar(_) if !f.depends_on(axes[1]) => Shape::Graph(f),
        Value::Equation(sides)
            if sides[0].as_expr() == Some(&axes[1].expr())
                && let Some(height) = sides[1].as_expr().filter(|height| !height.depends_on(axes[1])) =>
        {
            Shape::Graph(height.clone())
        }
        _ if f.is_zero() => bail!(Math, "every point satisfies {}", curve.form().brief()),
        _ => Shape::Implicit(f),
    })
}

pub fn plot(call: &mut Call) -> Outcome<Value> {
    let ranges: Vec<(Symbol, Interval)> = (1..call.slots.len())
        .map(|index| {
            call.blame(
                index,
                range(call.value(index))
                    .ok_or_else(|| error!(Type, "a range is written x = a..b, with real numbers a < b")),
            )
        })
        .collect_ok()?;
    // Two expressions in x are two graphs; in any other symbol they are one curve.
    let is_single = as_parametric(call.value(0)).is_some_and(|(_, t)| t.name() != "x");
    let curves = call.value(0).as_list().filter(|_| !is_single).unwrap_or(std::slice::from_ref(call.value(0)));
    ensure!(
        (1..=50).contains(&curves.len()) && call.value(0).join_modulus(call.modulus.clone())?.is_plain(),
        Type,
        "plot takes from 1 to 50 curves, without a modulus"
    );
    let axes =
        choose_axes(sorted(curves.iter().filter_map(as_zero_form).flat_map(|f| f.symbols()).collect_vec()), &ranges)?;
    let shapes: Vec<(Shape, String)> = call
        .blame(0, curves.iter().map(|curve| Ok((shape(curve, axes, &ranges)?, curve.form().brief()))).collect_ok())?;
    let is_used = |symbol: Symbol| {
        axes.contains(&symbol)
            || shapes.iter().any(|(shape, _)| matches!(shape, Shape::Parametric(_, t, _) if *t == symbol))
    };
    if let Some(index) = ranges.iter().position(|range| !is_used(range.0)) {
        return call.blame(
            index + 1,
            Err(error!(Name, "{:?} is neither an axis nor a parameter of this plot", ranges[index].0)),
        );
    }
    let picture =
        Picture::new(&shapes, axes, axes.map(|axis| ranges.iter().find(|range| range.0 == axis).map(|range| range.1)))?;
    for curve in picture.curves.iter().filter(|curve| curve.paths.is_empty()) {
        call.context.warn(format!("no real arc of {} lies in the window", curve.label));
    }
    match call.option("file") {
        None => call.context.plot(picture, None)?,
        Some((Value::Text(name), span)) if name.to_lowercase().ends_with(".svg") => {
            let name = name.clone();
            call.context.plot(picture, Some(&name)).at(span)?;
        }
        Some((_, span)) => return Err(error!(Type, "`file` must be a string that ends in .svg")).at(span),
    }
    Ok(Value::Nothing)
}
