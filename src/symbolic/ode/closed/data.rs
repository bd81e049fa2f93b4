//! Values that pick a solution: initial ones, or any at any points, to which a general solution is fitted.

use super::Start;
use super::quadratures::derivatives;
use super::quadratures::value_at;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::error::Kind;
use crate::algebra::error::Result;
use crate::algebra::error::catch;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::method::if_applicable;
use crate::symbolic::line::breaks;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::symbolic::summation::solution_space::constants;

/// The derivative of this order of the unknown with this number has this value at this point.
#[derive(Clone)]
pub struct Datum {
    pub unknown: usize,
    pub order: usize,
    pub at: Expr,
    pub value: Expr,
}

impl Start {
    /// If the data are just the derivatives below `order` of each unknown, all at one point.
    pub fn of(data: &[Datum], unknowns: usize, order: usize) -> Option<Start> {
        let at = &data.first()?.at;
        let value = |k: usize| {
            data.iter().find(|datum| [datum.unknown, datum.order] == [k / order, k % order] && datum.at == *at)
        };
        let values = (0..unknowns * order).map(|k| Some(value(k)?.value.clone())).collect_some()?;
        (values.len() == data.len()).then(|| Start { at: at.clone(), values })
    }

    /// For one unknown the values are its derivatives, and for several they are the unknowns.
    pub fn data(&self, unknowns: usize) -> Vec<Datum> {
        let datum = |(k, value): (usize, &Expr)| Datum {
            unknown: k % unknowns,
            order: k / unknowns,
            at: self.at.clone(),
            value: value.clone(),
        };
        self.values.iter().enumerate().map(datum).collect_vec()
    }
}

/// A point between those of the data at which a solution has no value. There its constants may change.
pub fn pole_between(general: &[Expr], x: Symbol, data: &[Datum]) -> Option<Expr> {
    let points = breaks::in_order(data.iter().map(|datum| datum.at.clone()).collect_vec()).ok()?;
    let ends = [points.first()?, points.last()?].map(|end| Bound::Finite(end.clone()));
    let critical = general.iter().flat_map(|u| breaks::critical(u, x)).collect_vec();
    let cuts = if_applicable(|| breaks::cut(&critical, x, ends.each_ref()).ok().filter(|_| points.len() > 1))?;
    let has_value = |at: &Expr| general.iter().all(|u| matches!(catch(|| value_at(u, x, at)), Ok(Ok(_))));
    cuts.iter().filter_map(Bound::finite).find(|at| !has_value(at))
}

/// The members of a general solution, linear in its constants, that have the data. Constants that stay free are
/// numbered anew. `problem` holds what is not such a constant.
pub fn fitted_to(general: &[Expr], x: Symbol, data: &[Datum], problem: &[&Expr]) -> Result<Vec<Expr>> {
    let given = problem.iter().copied().chain(data.iter().flat_map(|datum| [&datum.at, &datum.value])).collect_vec();
    let is_constant = |c: &Symbol| *c != x && given.iter().all(|f| !f.depends_on(*c));
    let names = sorted(general.iter().flat_map(Expr::symbols).filter(is_constant).collect_vec());
    let is_linear = |u: &Expr| names.iter().all(|&c| u.is_polynomial_in(c)) && u.total_degree(&names) <= 1;
    ensure!(
        general.iter().all(is_linear),
        Unsupported,
        "the equation is not linear, so it takes only initial values, all at one point"
    );
    let gap = |datum: &Datum| {
        Ok(value_at(&derivatives(&general[datum.unknown], x, datum.order + 1)[datum.order], x, &datum.at)?
            - &datum.value)
    };
    let singular = |error: Error| Error {
        kind: Kind::Unsupported,
        message: "a value is given at a singular point of the solutions".into(),
        ..error
    };
    let gaps: Vec<Expr> = data.iter().map(|datum| catch(|| gap(datum))?).collect_ok().map_err(singular)?;

    let entry = |i: usize, j: usize| match names.get(j) {
        Some(&c) => gaps[i].coefficient(c, 1).normal(),
        None => -names.iter().fold(gaps[i].clone(), |rest, &c| rest.coefficient(c, 0)).normal(),
    };
    let field = Modulus::PLAIN;
    let reduced = Reduced::new(&field, &Matrix::new(data.len(), names.len() + 1, entry));
    let mut values = reduced.solution(&field).ok_or_else(|| error!(Math, "no solution meets these conditions"))?;
    let directions = reduced.kernel(&field).into_iter().filter(|direction| direction[names.len()].is_zero());
    for (direction, c) in directions.zip(constants(names.len(), &given)) {
        values.iter_mut().zip(direction).for_each(|(value, entry)| *value = &*value + entry * &c);
    }
    let values = names.into_iter().zip(values).collect_vec();
    Ok(general.iter().map(|u| u.substitute(&values, &field).normal()).collect_vec())
}
