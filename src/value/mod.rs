//! The values of the language, and their arithmetic.

#[macro_use]
pub mod matrix_arithmetic;

pub mod arithmetic;
pub mod cases;
pub mod comparison;
pub mod direct;
pub mod elementary;
mod form;
mod grid;
pub mod indexing;
pub mod list;
mod renaming;
pub mod substitution;
pub mod table;

use crate::algebra::budget::{self, Checked};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::symbolic::cases::Cases;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::expansion::series::Series;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Vector};
use crate::syntax::Source;
use crate::syntax::ast::Definition;
use crate::syntax::resolved::Reference;
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub enum Value {
    /// What an assignment or a loop gives.
    Nothing,
    Boolean(bool),
    /// Neither true nor false as it stands.
    Condition(Arc<Condition>),
    /// Values by cases that are not all scalars, such as the lists of solutions of an equation with a parameter.
    Cases(Arc<Cases<Value>>),
    Scalar(Scalar),
    Infinity {
        negative: bool,
    },
    Text(Arc<str>),
    /// Text that is printed as it is, such as LaTeX.
    Verbatim(Arc<str>),
    List(Arc<List>),
    Matrix(Arc<Grid>),
    Table(Arc<table::Table>),
    Series(Arc<Series>, Modulus),
    Equation(Arc<[Value; 2]>),
    Function(Arc<Closure>),
    /// A built-in function, by its name.
    Builtin(&'static str),
}

/// A function of the user's, with the local variables that it saw where it was made.
#[derive(Clone)]
pub struct Closure {
    pub definition: Arc<Definition>,
    pub source: Arc<Source>,
    pub captured: Vec<(Reference, Value)>,
}

impl Closure {
    pub fn text(&self) -> &str {
        self.source.slice(self.definition.span)
    }

    pub fn signature(&self) -> String {
        let parameters: Vec<&str> = self.definition.parameters.iter().map(|name| &**name).collect_vec();
        format!("{}({})", self.definition.name.as_deref().unwrap_or("the function"), parameters.join(", "))
    }
}

/// `expr` is reduced by the modulus, a shape has the value of `expr`, and a count is a plain integer.
#[derive(Clone)]
pub struct Scalar {
    pub expr: Expr,
    pub modulus: Modulus,
    /// How it is printed, if not expanded.
    pub shape: Option<Arc<Form>>,
    /// A degree, a length or a multiplicity, which `mod` leaves alone.
    pub is_count: bool,
}

impl From<Expr> for Value {
    fn from(expr: Expr) -> Value {
        Value::scalar(expr, &Modulus::PLAIN)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Boolean(truth)
    }
}

impl From<Condition> for Value {
    fn from(condition: Condition) -> Value {
        condition.as_truth().map_or_else(|| Value::Condition(Arc::new(condition)), Value::Boolean)
    }
}

impl From<Bound> for Value {
    fn from(bound: Bound) -> Value {
        match bound {
            Bound::Finite(value) => value.into(),
            Bound::Infinite(sign) => Value::Infinity { negative: sign < 0 },
        }
    }
}

/// It has its items, or is packed, or both and they agree. `depth` is above that of every item.
#[derive(Clone)]
pub struct List {
    /// Made from `packed` when they are first asked for.
    items: OnceLock<Vec<Value>>,
    packed: Option<(Arc<Vector>, Modulus)>,
    depth: usize,
    /// If not, no item holds a symbol.
    may_have_symbols: bool,
}

/// Stored by rows, with exactly `rows*columns` entries, each reduced by the modulus.
#[derive(Clone)]
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vector,
    pub modulus: Modulus,
}

impl Value {
    pub fn as_condition(&self) -> Option<Condition> {
        match self {
            Value::Boolean(truth) => Some((*truth).into()),
            Value::Condition(condition) => Some((**condition).clone()),
            _ => None,
        }
    }

    /// For a scalar that is already reduced.
    pub fn scalar(expr: Expr, modulus: &Modulus) -> Value {
        Value::Scalar(Scalar { expr, modulus: modulus.clone(), shape: None, is_count: false })
    }

    pub fn shaped(expr: Expr, modulus: &Modulus, shape: Form) -> Value {
        Value::Scalar(Scalar { expr, modulus: modulus.clone(), shape: Some(Arc::new(shape)), is_count: false })
    }

    pub fn count(n: impl Into<Expr>) -> Value {
        let expr = n.into();
        debug_assert!(expr.as_integer().is_some());
        Value::Scalar(Scalar { expr, modulus: Modulus::PLAIN, shape: None, is_count: true })
    }

    pub fn list(items: impl IntoIterator<Item = impl Into<Value>>) -> Value {
        Value::List(Arc::new(List::new(items.into_iter().checked().map(Into::into).collect_vec())))
    }

    pub fn matrix<R: Coefficients>(field: &R, matrix: Matrix<R::E>, modulus: &Modulus) -> Value {
        Value::Matrix(Arc::new(Grid {
            rows: matrix.rows,
            columns: matrix.columns,
            entries: field.export(matrix.entries),
            modulus: modulus.clone(),
        }))
    }

    pub fn series(series: Series, modulus: &Modulus) -> Value {
        Value::Series(Arc::new(series), modulus.clone())
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Value::List(list) => list.depth,
            Value::Table(table) => table.depth,
            Value::Equation(sides) => sides[0].depth().max(sides[1].depth()) + 1,
            _ => 0,
        }
    }

    pub fn as_expr(&self) -> Option<&Expr> {
        if let Value::Scalar(scalar) = self { Some(&scalar.expr) } else { None }
    }

    /// A scalar, `inf` or `-inf`.
    pub fn as_bound(&self) -> Option<Bound> {
        match self {
            Value::Infinity { negative } => Some(Bound::Infinite(if *negative { -1 } else { 1 })),
            _ => self.as_expr().cloned().map(Bound::Finite),
        }
    }

    /// If it is a plain integer of one word, and nothing more.
    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        match self {
            Value::Scalar(Scalar { expr, modulus, shape: None, is_count: false }) if modulus.is_plain() => {
                expr.as_integer()?.try_into().ok()
            }
            _ => None,
        }
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Value::Function(_) | Value::Builtin(_))
    }

    /// Whether it is a list of lists.
    pub fn has_rows(&self) -> bool {
        self.packed().is_none() && matches!(self.as_list(), Some([Value::List(_), ..]))
    }

    pub fn as_list(&self) -> Option<&[Value]> {
        if let Value::List(list) = self { Some(list.items()) } else { None }
    }

    /// A matrix becomes the list of its rows, and any other value stays.
    pub fn in_rows(self) -> Value {
        let Value::Matrix(grid) = &self else { return self };
        let entry = |k: usize| Value::scalar(grid.entries.get(k), &grid.modulus);
        Value::list((0..grid.rows).map(|i| Value::list((i * grid.columns..(i + 1) * grid.columns).map(entry))))
    }

    /// The items of a list, or else the value alone.
    pub fn several(&self) -> &[Value] {
        self.as_list().unwrap_or(std::slice::from_ref(self))
    }

    /// The integers of a packed list, and their modulus.
    pub fn packed(&self) -> Option<(&Vector, &Modulus)> {
        if let Value::List(list) = self { list.packed() } else { None }
    }

    /// What kind of value it is, in words that fit into a message.
    pub fn describe(&self) -> String {
        match self {
            Value::Nothing => "nothing".into(),
            Value::Boolean(truth) => format!("`{truth}`"),
            Value::Scalar(_) | Value::Infinity { .. } | Value::Condition(_) => self.form().brief(),
            Value::Text(_) | Value::Verbatim(_) => "a string".into(),
            Value::List(list) => format!("a list of length {}", list.len()),
            Value::Matrix(grid) => format!("a {} matrix", grid.size()),
            Value::Table(_) => "a table".into(),
            Value::Series(..) => "a series".into(),
            Value::Equation(_) => "an equation".into(),
            Value::Cases(_) => "a value by cases".into(),
            Value::Function(_) => "a function".into(),
            Value::Builtin(name) => format!("the function {name}"),
        }
    }

    fn parts(&self) -> &[Value] {
        match self {
            Value::List(list) => list.items(),
            Value::Equation(sides) => &sides[..],
            _ => &[],
        }
    }

    /// The modulus of a value that has a single one.
    fn own_modulus(&self) -> Option<&Modulus> {
        match self {
            Value::Scalar(scalar) if !scalar.is_count => Some(&scalar.modulus),
            Value::Matrix(grid) => Some(&grid.modulus),
            Value::Series(_, modulus) => Some(modulus),
            _ => None,
        }
    }

    /// The modulus that holds it, and everything in `known`.
    pub fn join_modulus(&self, known: Modulus) -> Result<Modulus> {
        match self.own_modulus().or(self.packed().map(|(_, modulus)| modulus)) {
            Some(carried) => known.join(carried),
            None => self.parts().iter().try_fold(known, |known, part| part.join_modulus(known)),
        }
    }

    /// With `change` applied to everything inside its lists and equations.
    pub fn map_leaves(&self, change: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Value> {
        budget::check();
        match self {
            Value::List(list) => Ok(Value::list(list.items().iter().map(|item| item.map_leaves(change)).collect_ok()?)),
            Value::Equation(sides) => {
                Ok(Value::Equation(Arc::new([sides[0].map_leaves(change)?, sides[1].map_leaves(change)?])))
            }
            leaf => change(leaf),
        }
    }

    /// With `change` applied to each scalar, entry and coefficient.
    pub fn map_exprs(&self, modulus: &Modulus, change: &dyn Fn(&Expr) -> Expr) -> Result<Value> {
        self.map_leaves(&mut |leaf| {
            Ok(match leaf {
                Value::Scalar(scalar) if !scalar.is_count => Value::scalar(change(&scalar.expr), modulus),
                Value::Matrix(grid) => Value::matrix(&Modulus::PLAIN, grid.exprs().map(change), modulus),
                Value::Series(series, _) => Value::series(series.map(change), modulus),
                other => other.clone(),
            })
        })
    }

    /// The scalars in its lists, equations and matrices that are no rational functions over Q.
    pub fn gather_functions(&self, found: &mut Vec<Expr>) {
        match self {
            Value::Scalar(scalar) => found.extend((!scalar.expr.has_only_symbols()).then(|| scalar.expr.clone())),
            Value::Matrix(grid) if let Vector::General(entries) = &grid.entries => {
                found.extend(entries.iter().filter(|entry| !entry.has_only_symbols()).cloned())
            }
            _ if self.packed().is_some() => {}
            _ => self.parts().iter().for_each(|part| part.gather_functions(found)),
        }
    }

    /// With `change` applied to each scalar and entry, which keep their moduli, shapes and values.
    pub fn respelled(&self, change: &dyn Fn(&Expr) -> Expr) -> Result<Value> {
        self.map_leaves(&mut |leaf| {
            Ok(match leaf {
                Value::Scalar(scalar) => Value::Scalar(Scalar { expr: change(&scalar.expr), ..scalar.clone() }),
                Value::Matrix(grid) => Value::matrix(&Modulus::PLAIN, grid.exprs().map(change), &grid.modulus),
                other => other.clone(),
            })
        })
    }

    /// With each scalar in normal form.
    pub fn normal(&self) -> Result<Value> {
        let mut functions = Vec::new();
        self.gather_functions(&mut functions);
        if functions.is_empty() { Ok(self.clone()) } else { self.respelled(&Expr::normal_in_own_angles) }
    }

    pub fn has_brackets(&self) -> bool {
        let mut functions = Vec::new();
        self.gather_functions(&mut functions);
        functions.iter().any(Expr::has_brackets)
    }

    /// With each formula for a root multiplied out.
    pub fn without_brackets(&self) -> Result<Value> {
        if self.has_brackets() { self.respelled(&Expr::without_brackets) } else { Ok(self.clone()) }
    }

    /// Its image under a modulus that holds it. Counts stay as they are.
    pub fn reduced(&self, modulus: &Modulus) -> Result<Value> {
        budget::check();
        let carried = self.own_modulus().or(self.packed().map(|(_, packed_modulus)| packed_modulus));
        Ok(match self {
            _ if modulus.is_plain() || carried == Some(modulus) => self.clone(),
            Value::Scalar(scalar) if !scalar.is_count => Value::scalar(modulus.reduce(&scalar.expr), modulus),
            Value::Matrix(grid) => with_ring!(modulus, grid.entries.is_numeric(), |field| {
                Value::matrix(&field, grid.import(&field), modulus)
            }),
            Value::Series(series, _) => Value::series(series.reduced(modulus), modulus),
            Value::List(list) if let Some((integers, _)) = list.packed() => {
                let residues = with_ring!(modulus, true, |field| field.export(field.import(integers)));
                Value::List(Arc::new(List::of_integers(Arc::new(residues), modulus)))
            }
            Value::List(list) => Value::list(list.items().iter().map(|item| item.reduced(modulus)).collect_ok()?),
            Value::Equation(sides) => {
                Value::Equation(Arc::new([sides[0].reduced(modulus)?, sides[1].reduced(modulus)?]))
            }
            _ => self.clone(),
        })
    }
}
