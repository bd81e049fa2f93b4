//! The arguments of one call of a built-in function, checked as they are read.

use super::entry::{Call, Takes};
use super::lessons;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result};
use crate::algebra::integer::Int;
use crate::algebra::method::{Method, Request};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::steps::Sentence;
use crate::builtins::entry::Parameter;
use crate::symbolic::decide::tower;
use crate::symbolic::expansion::series::Place;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol, Vector, sorted};
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book_form;
use crate::symbolic::term::Term;
use crate::syntax::{At, Outcome, Span};
use crate::value::indexing::integer_of;
use crate::value::list::joined;
use crate::value::{Grid, Value};
use num_traits::ToPrimitive;
use std::borrow::Cow;
use std::sync::Arc;

/// Counts beyond this are refused by whichever limit they concern, without overflow on the way.
const HUGE_COUNT: usize = 1 << 40;

/// `left - right` of an equation, or the scalar itself.
pub fn as_zero_form(value: &Value) -> Option<Expr> {
    match value {
        Value::Equation(sides) => Some(sides[0].as_expr()? - sides[1].as_expr()?),
        other => other.as_expr().cloned(),
    }
}

impl<'a> Call<'a> {
    /// Where a working is wanted and no algorithm is named, the lesson goes first.
    pub fn run(&mut self) -> Outcome<Value> {
        let computes =
            |parameter: &Parameter| matches!(parameter.takes, Takes::Element | Takes::Function | Takes::Symbol);
        if self.modulus.is_tower() && !self.builtin.takes_towers && self.builtin.parameters.iter().any(computes) {
            let error = error!(Unsupported, "{} does not work under a tower of moduli", self.builtin.name);
            return Err(error.hint("lift(v) drops the moduli of v").into());
        }
        let plainly =
            |call: &mut Call| if call.builtin.needs_a_field { call.run_in_a_tower() } else { (call.builtin.run)(call) };
        let wants_lesson = self.steps.records() && self.method.is_none() && self.rule != Some(lessons::GENERAL.0);
        if let Some(lesson) = self.builtin.lesson.filter(|_| wants_lesson && self.modulus.is_plain()) {
            if let Some(outcome) = self.run_with_lesson(lesson, &plainly) {
                return outcome;
            }
            if let Some(rule) = self.rule {
                self.context
                    .warn(format!("the method {rule} does not lead to the result here, so the general one is shown"));
            }
        }
        plainly(self)
    }

    /// A plain result in the shape that a book gives it. `written` holds the terms that it may keep the grouping of.
    pub fn in_book_form(&self, f: &Expr, written: &[Term]) -> Value {
        if !self.is_shown || !self.modulus.is_plain() || f.is_constant() {
            return self.scalar(f.clone());
        }
        Value::shaped(f.clone(), &self.modulus, book_form(f, written, Polynomials::MayBeFactored))
    }

    /// Says how the result is to be read, if it is that of the whole statement.
    pub fn annotate(&mut self, note: &dyn Fn() -> Sentence) {
        if self.is_main {
            self.context.annotate(note());
        }
    }

    /// The symbol at `index`, or else `x` if that is free.
    pub fn symbol_or_x(&self, index: usize) -> Outcome<Symbol> {
        if self.get(index).is_some() {
            return self.symbol(index);
        }
        let x = Symbol::new("x");
        let is_free = !self.context.is_defined("x") && !self.value(0).holds(x) && !self.modulus.binds(x);
        ensure!(is_free, Type, "x is taken, so {} needs another symbol as its last argument", self.builtin.name);
        Ok(x)
    }

    /// Runs the function where arithmetic is canonical, and translates its result back. A working keeps its sines.
    fn run_in_a_tower(&mut self) -> Outcome<Value> {
        let mut functions = Vec::new();
        self.values_from(0).for_each(|value| value.gather_functions(&mut functions));
        if functions.is_empty() || self.modulus.relation().is_some() {
            return (self.builtin.run)(self);
        }
        // A symbol becomes a power of its root, so the bare ones go along.
        let symbols = sorted(functions.iter().flat_map(Expr::symbols).collect_vec());
        let functions = sorted(functions);
        let exprs: Vec<Expr> = functions.iter().cloned().chain(symbols.iter().map(|x| x.expr())).collect_vec();
        let Some(images) = tower::lifted(&exprs.iter().collect_vec(), !self.steps.on()) else {
            return (self.builtin.run)(self);
        };
        let image = |f: &Expr| match functions.binary_search(f) {
            Ok(index) => images[index].clone(),
            Err(_) => f.replace(&mut |atom| {
                Some(images[functions.len() + symbols.binary_search(&atom.as_symbol()?).ok()?].clone())
            }),
        };
        for (index, slot) in self.slots.iter_mut().enumerate() {
            let parameter = self.builtin.parameters[index.min(self.builtin.parameters.len() - 1)];
            if let Some((value, _)) = slot.as_mut().filter(|_| parameter.takes != Takes::Symbol) {
                *value = value.respelled(&image)?;
            }
        }
        Ok((self.builtin.run)(self)?.respelled(&Expr::restored)?)
    }

    pub fn get(&self, index: usize) -> Option<&Value> {
        self.slots.get(index)?.as_ref().map(|(value, _)| value)
    }

    pub fn value(&self, index: usize) -> &Value {
        self.get(index).unwrap_or(&Value::Nothing)
    }

    pub fn values_from(&self, first: usize) -> impl Iterator<Item = &Value> {
        (first..self.slots.len()).filter_map(|index| self.get(index))
    }

    /// Points the error at an argument.
    pub fn blame<T>(&self, index: usize, outcome: Result<T>) -> Outcome<T> {
        match self.slots.get(index) {
            Some(Some((_, span))) => outcome.at(*span),
            _ => Ok(outcome?),
        }
    }

    pub fn role(&self, index: usize) -> String {
        format!(
            "`{}` of {}",
            self.builtin.parameters[index.min(self.builtin.parameters.len() - 1)].name,
            self.builtin.name
        )
    }

    pub fn wrong(&self, index: usize, expected: &str) -> Error {
        error!(Type, "{} must be {expected}, not {}", self.role(index), self.value(index).describe())
    }

    fn expect<T>(&self, index: usize, expected: &str, found: Option<T>) -> Outcome<T> {
        self.blame(index, found.ok_or_else(|| self.wrong(index, expected)))
    }

    pub fn expr(&self, index: usize) -> Outcome<&Expr> {
        self.expect(index, "a number or an expression", self.value(index).as_expr())
    }

    /// An expression, or an equation moved to one side.
    pub fn equation(&self, index: usize) -> Outcome<Expr> {
        self.expect(index, "an equation or an expression", as_zero_form(self.value(index)))
    }

    pub fn integer(&self, index: usize) -> Outcome<&Int> {
        let value = self.value(index);
        self.blame(index, integer_of(value, "").or_else(|_| integer_of(value, &self.role(index))))
    }

    pub fn count(&self, index: usize) -> Outcome<usize> {
        let n = self.integer(index)?;
        self.blame(
            index,
            if *n < Int::ZERO {
                Err(error!(Math, "{} must not be negative", self.role(index)))
            } else {
                Ok(n.to_usize().map_or(HUGE_COUNT, |n| n.min(HUGE_COUNT)))
            },
        )
    }

    /// A number of significant digits, which may be left out.
    pub fn digits(&self, index: usize) -> Outcome<usize> {
        if self.get(index).is_some() { self.positive(index) } else { Ok(15) }
    }

    pub fn positive(&self, index: usize) -> Outcome<usize> {
        match self.count(index)? {
            0 => self.blame(index, Err(error!(Math, "{} must be at least 1", self.role(index)))),
            count => Ok(count),
        }
    }

    pub fn symbol(&self, index: usize) -> Outcome<Symbol> {
        let symbol = self.value(index).as_expr().and_then(Expr::as_symbol).ok_or_else(|| {
            let hint = match self.value(index) {
                Value::Scalar(_) => "if a value is bound to that name, unset(name) frees it".into(),
                _ => format!("call it as {}", self.builtin.signature()),
            };
            self.wrong(index, "a symbol").hint(hint)
        });
        let symbol = self.blame(index, symbol)?;
        let is_bound = self.modulus.binds(symbol);
        self.blame(
            index,
            if is_bound {
                Err(error!(Type, "{symbol:?} is the symbol of the modulus, so it is no variable here"))
            } else {
                Ok(symbol)
            },
        )
    }

    /// A real number or expression, `inf` or `-inf`.
    pub fn bound(&self, index: usize) -> Outcome<Bound> {
        self.expect(index, "a number or an expression", self.value(index).as_bound())
    }

    /// The value of an option that is true or false, and false by default.
    pub fn flag(&self, name: &str) -> Outcome<bool> {
        match self.option(name) {
            None => Ok(false),
            Some((Value::Boolean(truth), _)) => Ok(*truth),
            Some((other, span)) => Err(error!(Type, "`{name}` is true or false, not {}", other.describe())).at(span),
        }
    }

    pub fn text(&self, index: usize) -> Outcome<Arc<str>> {
        self.expect(
            index,
            "a string",
            if let Value::Text(text) = self.value(index) { Some(text.clone()) } else { None },
        )
    }

    pub fn list(&self, index: usize) -> Outcome<&[Value]> {
        self.expect(index, "a list", self.value(index).as_list())
    }

    pub fn exprs(&self, index: usize) -> Outcome<Vec<Expr>> {
        self.expect(
            index,
            "a list of numbers or expressions",
            self.list(index)?.iter().map(|item| item.as_expr().map(|expr| self.modulus.reduce(expr))).collect_some(),
        )
    }

    pub fn vector(&self, index: usize) -> Outcome<Vector> {
        match self.value(index).packed() {
            Some((integers, carried)) if *carried == self.modulus => Ok(joined([integers], carried)),
            _ => self.exprs(index).map(Vector::General),
        }
    }

    pub fn grid(&self, index: usize) -> Outcome<Arc<Grid>> {
        self.blame(index, Grid::of(self.value(index), &self.modulus))
    }

    /// The symbol at `index`, or else the only one in `exprs`.
    pub fn variable_of(&self, index: usize, exprs: &[&Expr]) -> Outcome<Symbol> {
        if self.get(index).is_some() {
            return self.symbol(index);
        }
        let generator = self.modulus.symbol();
        let variables = exprs.iter().flat_map(|expr| expr.variables());
        match &sorted(variables.filter(|&symbol| Some(symbol) != generator).collect_vec())[..] {
            [] => Ok(Symbol::fresh("x", &[&generator.map_or_else(Expr::zero, Symbol::expr)])),
            [only] => Ok(*only),
            several => {
                let names: Vec<&str> = several.iter().map(|symbol| symbol.name()).collect_vec();
                let error = error!(
                    Type because UnnamedVariable,
                    "{} cannot tell which of the symbols {} is the variable",
                    self.builtin.name,
                    names.join(", ")
                );
                Err(if index < self.builtin.parameters.len() {
                    error.hint(format!("name it: {}", self.builtin.signature()))
                } else {
                    error
                }
                .into())
            }
        }
    }

    /// The first `N` arguments as polynomials in the variable at `index`.
    pub fn polynomials<const N: usize>(&self, index: usize) -> Outcome<([&Expr; N], Symbol)> {
        let exprs: Vec<&Expr> = (0..N).map(|i| self.expr(i)).collect_ok()?;
        let x = self.variable_of(index, &exprs)?;
        for (i, f) in exprs.iter().enumerate() {
            _ = self.polynomials[i].set(self.blame(i, f.polynomial_in(x))?);
        }
        Ok((std::array::from_fn(|i| self.polynomials[i].get().expect("it was just set")), x))
    }

    /// The same, as coefficients.
    pub fn dense<const N: usize>(&self, index: usize) -> Outcome<([Cow<'_, Vector>; N], Symbol)> {
        self.polynomials(index).map(|(exprs, x)| (exprs.map(|expr| expr.coefficients(x)), x))
    }

    /// The first two arguments, if they are plain integers.
    pub fn integers(&self) -> Option<[&Int; 2]> {
        let integer = |index: usize| {
            self.value(index).as_expr()?.as_integer().filter(|_| self.modulus.is_plain() && self.slots.len() == 2)
        };
        Some([integer(0)?, integer(1)?])
    }

    pub fn option(&self, name: &str) -> Option<(&Value, Span)> {
        self.options.iter().rfind(|option| option.0 == name).map(|(_, value, span)| (value, *span))
    }

    /// Where the option `at` puts a series in `x`.
    pub fn place(&self, x: Symbol) -> Outcome<Place> {
        match self.option("at") {
            None => Ok(Place::origin(x)),
            Some((value, span)) => place_at(x, value, &self.modulus).at(span),
        }
    }

    pub fn request<M: Method>(&self) -> Request<'a, M> {
        let named = self.method.map(|name| M::named(name).expect("the table lists the methods of this type"));
        Request { named, steps: self.steps, substitute: self.substitute }
    }

    /// For a scalar that is already reduced.
    pub fn scalar(&self, expr: Expr) -> Value {
        Value::scalar(expr, &self.modulus)
    }

    pub fn scalars(&self, exprs: impl IntoIterator<Item = Expr>) -> Value {
        Value::list(exprs.into_iter().map(|expr| self.scalar(expr)))
    }

    pub fn polynomial_list<R: Coefficients>(&self, polys: &Polys<R>, list: impl IntoIterator<Item = Poly<R>>) -> Value {
        self.scalars(list.into_iter().map(|a| polys.expr(a)))
    }

    pub fn element_list<R: Coefficients>(&self, field: &R, list: &[R::E]) -> Value {
        self.scalars(list.iter().map(|c| field.expr(c)))
    }
}

pub fn place_at(x: Symbol, point: &Value, modulus: &Modulus) -> Result<Place> {
    match point {
        Value::Infinity { negative } => Ok(Place::infinite(x, if *negative { -1 } else { 1 })),
        Value::Scalar(scalar) if !scalar.expr.depends_on(x) => Ok(Place::new(x, Some(modulus.reduce(&scalar.expr)))),
        other => {
            bail!(Type, "a series in {x:?} is taken at a constant, at inf or at -inf, not at {}", other.describe())
        }
    }
}
