//! From a parametrisation to an equation, and back for conics.
//!
//! The equation is the factor of a resultant in the parameter that vanishes on the curve. A conic is parametrised by
//! the slope of a line through one of its points, which meets it once more.

use super::projection::shown_resultant;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::{Verdict, tower};
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Cleared, Expr, Symbol};

/// The irreducible equation in `x` and `y`. Sines and cosines of the parameter are rational in one atom, and do too.
pub fn implicitize(coordinates: [&Expr; 2], t: Symbol, steps: Steps) -> Result<Expr> {
    let axes = ["x", "y"].map(Symbol::new);
    if let Some(axis) = axes.iter().find(|&&axis| axis != t && coordinates.iter().any(|c| c.depends_on(axis))) {
        bail!(Type, "the coordinates must not hold {axis:?}, in which the equation is written")
    }
    let lifted = tower::lifted(&coordinates, true).unwrap_or_else(|| coordinates.map(Expr::clone).into());
    let aligned = Cleared::new(&lifted);
    let moving: Vec<&Atom> = aligned.atoms.iter().filter(|atom| atom.depends_on(t)).collect_vec();
    ensure!(!moving.is_empty(), Math, "neither coordinate depends on {t:?}, so this is a point and no curve");
    ensure!(
        moving.len() == 1 && !moving[0].is_algebraic(),
        Unsupported,
        "the coordinates are not rational functions of {t:?}"
    );
    let s = if axes.iter().any(|axis| moving[0] == axis) || !moving[0].is_symbol() {
        Symbol::fresh("s", &coordinates)
    } else {
        t
    };
    let below = aligned.expr(aligned.denominator.clone());
    let coordinates: Vec<Expr> =
        aligned.exprs().iter().map(|c| (c / &below).replace_atom(moving[0], &s.expr())).collect_vec();
    title!(
        steps,
        "Eliminating {} from {}",
        s,
        Form::list(axes.iter().zip(&coordinates).map(|(&axis, c)| Form::from(axis).equals(c.form())))
    );
    let [a, b] = [0, 1].map(|i| (axes[i].expr() - &coordinates[i]).numerator());
    let values: Vec<(Symbol, Expr)> = axes.into_iter().zip(coordinates).collect_vec();
    let factors = Product::new(&Modulus::PLAIN, &shown_resultant(&a, &b, s, steps), Task::FASTEST, &[], Steps::OFF)?;
    let equation = factors
        .factors
        .iter()
        .map(|(factor, _)| factor)
        .find(|factor| factor.substitute(&values, &Modulus::PLAIN).verdict() == Verdict::Zero);
    let equation =
        equation.expect("a factor of the resultant vanishes on the curve").restored().numerator().primitive();
    if factors.factors.len() > 1 || factors.factors[0].1 > 1 {
        show!(steps, "R", factors.form(), "factored");
    }
    show!(steps, "kept", &equation, "the irreducible factor of R that vanishes on the curve");
    Ok(equation)
}

/// The second point of the conic on the line of slope `t` through `point`.
pub fn parametrize(conic: &Expr, [x, y]: [Symbol; 2], point: [&Expr; 2], t: Symbol, steps: Steps) -> Result<[Expr; 2]> {
    [x, y].iter().try_for_each(|&axis| conic.require_polynomial_in(axis))?;
    ensure!(conic.total_degree(&[x, y]) == 2, Math, "{conic} = 0 is no conic: its degree is not 2");
    ensure!(
        !conic.depends_on(t) && point.iter().all(|c| !c.depends_on(t)),
        Type,
        "the slope {t:?} must be a new symbol"
    );
    let at_point = conic.substitute(&[(x, point[0].clone()), (y, point[1].clone())], &Modulus::PLAIN);
    ensure!(
        at_point.vanishes()?,
        Math,
        "the point [{}, {}] is not on the conic: the equation gives {at_point} there",
        point[0],
        point[1]
    );
    let line = point[1] + t.expr() * (x.expr() - point[0]);
    title!(steps, "Cutting the conic with the line {}", Form::from(y).equals(line.form()));
    let second = (shown_resultant(conic, &(y.expr() - &line), y, steps) / (x.expr() - point[0])).polynomial_in(x)?;
    show!(steps, "kept", &second, "the factor other than {}, which is the given point", &(x.expr() - point[0]));
    let abscissa = -second.coefficient(x, 0) / second.coefficient(x, 1);
    let ordinate = line.subs(x, &abscissa);
    let (run, rise) = (abscissa.derivative(t), ordinate.derivative(t));
    ensure!(
        !run.vanishes()? && !(rise / run).derivative(t).vanishes()?,
        Math,
        "the conic {conic} = 0 is degenerate: it is a pair of lines"
    );
    Ok([abscissa, ordinate])
}
