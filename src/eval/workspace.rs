//! Workspaces: the script that restores an environment, and the values in it.
//!
//! Each variable has a statement of its own, `A := @(...)`. Inside `@(...)` every name is a symbol and every call is
//! built in, whatever the user has defined or assumed. These calls are known there too:
//!
//! - `count(n)`, `verbatim("text")`, `equation(a, b)` and `builtin("gcd")`, for values that have no literal;
//! - `function("f(x) := ...")`, or `inner(...)` for one made inside another, and then pairs of the names and values
//!   that it has captured;
//! - `condition(c)`, in which each comparison stays as it is;
//! - `unknown("F", "G", ..., value)`, for a value that calls these unknown functions;
//! - `bracket(value, c0, c1, ...)`, for a formula that is not multiplied out, with the lower coefficients of the monic
//!   polynomial that it is a root of, if there is one;
//! - `shape(value, form)`, for a value that does not print expanded. The form is a tree of `sum`, `product`,
//!   `negative`, `quotient`, `power`, `infix(a, "<", b)`, `call("name", ...)`, `symbol("name")`, `decimal("digits")`
//!   and integers.

use super::Interpreter;
use super::comparison::Reading;
use super::environment::Environment;
use super::variables::Slot;
use crate::algebra::budget::{DEEPEST_NESTING, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::form::Form;
use crate::builtins;
use crate::resolve::{self, Surroundings};
use crate::symbolic::functions::Bracket;
use crate::symbolic::functions::Unknown;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::function::Call;
use crate::symbolic::scalar::{Atom, Symbol};
use crate::symbolic::scalar::{Expr, facts};
use crate::syntax::ast::{Name, Node, Syntax};
use crate::syntax::reader::Reader;
use crate::syntax::resolved::{Place, Reference, Role};
use crate::syntax::{self, At, Outcome};
use crate::value::{Closure, Scalar, Value};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

pub const HEADER: &str = "# A bezout workspace, format 2. Restore it with load(\"...\").";
pub const FIRST_HEADER: &str = "# A bezout workspace. Restore it with load(\"...\").";

fn text(text: &str) -> Form {
    Form::Text(text.into())
}

fn spelled_out(form: &Form) -> Form {
    let call = |name, parts: &[&Form]| Form::Call(name, parts.iter().map(|part| spelled_out(part)).collect_vec());
    match form {
        Form::Symbol(name) => Form::Call("symbol", vec![text(name)]),
        Form::Decimal(digits) => Form::Call("decimal", vec![text(digits)]),
        Form::Negative(a) => call("negative", &[a]),
        Form::Quotient(a, b) => call("quotient", &[a, b]),
        Form::Power(a, b) => call("power", &[a, b]),
        Form::Infix(a, operator, b) => call("infix", &[a, &text(operator), b]),
        Form::Sum(terms) => Form::Call("sum", terms.iter().map(spelled_out).collect_vec()),
        Form::Product(factors) => Form::Call("product", factors.iter().map(spelled_out).collect_vec()),
        Form::Call(name, parts) => {
            Form::Call("call", [text(name)].into_iter().chain(parts.iter().map(spelled_out)).collect_vec())
        }
        other => other.clone(),
    }
}

/// Undoes `spelled_out`.
fn form_of(node: &Node) -> Option<Form> {
    let (name, parts) = match &node.kind {
        Syntax::Number(n) => return Some(n.as_integer()?.into()),
        Syntax::Word(n) => return Some((*n).into()),
        Syntax::Text(words) => return Some(text(words)),
        Syntax::Call(name, parts) => (name, parts.iter().map(form_of).collect_some()?),
        _ => return None,
    };
    let boxed = |form: &Form| Box::new(form.clone());
    Some(match (&**name, &parts[..]) {
        ("symbol", [Form::Text(name)]) => Form::Symbol(name.clone()),
        ("decimal", [Form::Text(digits)]) => Form::Decimal(digits.clone()),
        ("negative", [a]) => Form::Negative(boxed(a)),
        ("quotient", [a, b]) => Form::Quotient(boxed(a), boxed(b)),
        ("power", [a, b]) => Form::Power(boxed(a), boxed(b)),
        ("infix", [a, Form::Text(operator), b]) => Form::Infix(boxed(a), Symbol::new(operator).name(), boxed(b)),
        ("sum", [_, ..]) => Form::Sum(parts),
        ("product", [_, ..]) => Form::Product(parts),
        ("call", [Form::Text(name), rest @ ..]) => Form::Call(Symbol::new(name).name(), rest.to_vec()),
        _ => return None,
    })
}

/// Its exact form, with a call for each bracket. A symbol holds the place of each until the rest is laid out.
fn bracketed_form(value: &Value) -> Form {
    if !value.has_brackets() {
        return value.exact_form();
    }
    let calls = RefCell::new(Vec::<(Symbol, Form)>::new());
    let mark = |atom: &Atom| {
        let call = atom.as_call().filter(|_| atom.is::<Bracket>())?;
        let arguments =
            call.arguments.iter().map(|argument| bracketed_form(&Value::scalar(argument.clone(), &Modulus::PLAIN)));
        let symbol = Symbol::new(&format!("#bracket{}", calls.borrow().len()));
        calls.borrow_mut().push((symbol, Form::Call("bracket", arguments.collect_vec())));
        Some(symbol.expr())
    };
    let marked = value.respelled(&|expr| expr.rewrite(&mut &mark)).or_raise();
    let call_at = |name: &str| {
        calls.borrow().iter().find(|stand_in| stand_in.0.name() == name).map(|stand_in| stand_in.1.clone())
    };
    marked.exact_form().with_symbols(&call_at)
}

fn stored_form(value: &Value) -> Form {
    match value {
        Value::Scalar(Scalar { expr, is_count: true, .. }) => Form::Call("count", vec![expr.form()]),
        Value::Scalar(Scalar { shape: Some(shape), .. }) => {
            Form::Call("shape", vec![bracketed_form(value), spelled_out(shape)])
        }
        Value::Verbatim(words) => Form::Call("verbatim", vec![text(words)]),
        Value::List(list) => Form::list(list.items().iter().map(stored_form)),
        Value::Equation(sides) => Form::Call("equation", sides.iter().map(stored_form).collect_vec()),
        Value::Cases(cases) => crate::value::cases::form(cases, &stored_form),
        Value::Table(table) => table.form(&stored_form),
        Value::Builtin(name) => Form::Call("builtin", vec![text(name)]),
        Value::Condition(_) => Form::Call("condition", vec![value.exact_form()]),
        Value::Function(closure) => {
            let bound_to = closure.definition.name.filter(|_| closure.definition.is_lambda);
            let code = bound_to.map_or(closure.text().into(), |name| format!("{name} := {}", closure.text()));
            let captured = closure.captured.iter().flat_map(|(name, value)| [text(name), stored_form(value)]);
            Form::Call(
                if closure.definition.layout.is_inner { "inner" } else { "function" },
                [text(&code)].into_iter().chain(captured).collect_vec(),
            )
        }
        _ => bracketed_form(value),
    }
}

fn is_plain_definition(closure: &Closure, name: Name) -> bool {
    let definition = &closure.definition;
    definition.name == Some(name) && !definition.is_lambda && !definition.layout.is_inner && closure.captured.is_empty()
}

/// The function that this text defines, where these local variables were.
fn read_function(code: &str, captured: Vec<(Name, Value)>, is_inner: bool) -> Option<Value> {
    let mut reader = Reader::new(None);
    let chunk = code.lines().find_map(|line| reader.push(line))?;
    let mut node = syntax::parse(&chunk, *chunk.statements.first()?).ok()?;
    if let Syntax::Assign(_, value) = node.kind {
        node = *value;
    }
    let local = |(name, _): &(Name, Value)| Reference { name: *name, place: Place::Slot(0, Role::Parameter) };
    let around = Surroundings { locals: &captured.iter().map(local).collect_vec(), is_in_function: is_inner };
    resolve::statement(&mut node, around, &chunk.source, &Environment::default());
    let (Syntax::Define(definition) | Syntax::Lambda(definition)) = node.kind else { return None };
    let value_of =
        |&[_, inner]: &[Reference; 2]| Some((inner, captured.iter().rfind(|(name, _)| *name == inner.name)?.1.clone()));
    let captured = definition.layout.captures.iter().filter_map(value_of).collect_vec();
    Some(Value::Function(Arc::new(Closure { definition, source: chunk.source, captured })))
}

/// The names of the unknown functions that the value calls.
fn unknown_functions(value: &Value, found: &mut BTreeSet<&'static str>) {
    let mut scalars = Vec::new();
    match value {
        Value::Function(closure) => closure.captured.iter().for_each(|(_, inner)| unknown_functions(inner, found)),
        Value::List(list) if list.packed().is_none() => {
            list.items().iter().for_each(|item| unknown_functions(item, found))
        }
        Value::Series(series, _) if !series.terms.is_packed() => scalars = series.terms.exprs(),
        Value::Condition(condition) => scalars.extend(condition.sides().concat().into_iter().cloned()),
        _ => value.gather_functions(&mut scalars),
    }
    for atom in scalars.iter().flat_map(Expr::all_atoms) {
        found.extend(atom.call_of::<Unknown>().map(|(_, call)| Unknown::parts(call).0));
    }
}

/// With the unknown functions that are no longer declared.
fn self_contained_form(value: &Value, environment: &Environment) -> Form {
    let mut called = BTreeSet::new();
    unknown_functions(value, &mut called);
    called.retain(|name| !environment.declared_functions.contains(*name));
    if called.is_empty() {
        return stored_form(value);
    }
    Form::Call("unknown", called.into_iter().map(text).chain([stored_form(value)]).collect_vec())
}

/// A script that restores every variable, function, declaration and assumption.
pub fn script(environment: &Environment) -> String {
    let mut lines = vec![HEADER.to_string()];
    let mut symbols: Vec<&str> = environment.declared_symbols.iter().map(|name| &**name).collect_vec();
    symbols.sort();
    lines.extend((!symbols.is_empty()).then(|| format!("@(symbols({}))", symbols.join(", "))));
    lines.extend(environment.declarations().iter().map(|call| format!("@({call})")));
    lines.extend(environment.variables().into_iter().map(|(name, value)| match &*value.value() {
        Value::Function(closure) if is_plain_definition(closure, name) => closure.text().into(),
        value => format!("{name} := @({})", self_contained_form(value, environment)),
    }));
    lines.join("\n") + "\n"
}

impl Interpreter<'_> {
    #[inline(never)]
    pub(super) fn stored(&mut self, node: &Node, frame_size: usize) -> Outcome<Value> {
        let mut environment = Environment::of_symbols_only();
        environment.declared_functions = self.environment.declared_functions.clone();
        let mut reader = Interpreter::new(&mut environment, self.host, &self.source, self.log);
        reader.stack_start = self.stack_start;
        reader.slots.resize_with(frame_size, Slot::default);
        let mut read = || Limit::Nesting.raised_to(DEEPEST_NESTING, || reader.evaluate(node).map(Value::from));
        let value = match &node.kind {
            Syntax::Call(name, _) if matches!(&**name, "assume" | "forget") => read()?,
            _ if facts::assumed().is_empty() => read()?,
            _ => facts::without_assumptions(read)?.respelled(&Expr::with_powers_as_signs)?,
        };
        self.environment.declared_symbols.extend(environment.declared_symbols);
        self.environment.declared_functions = environment.declared_functions;
        Ok(value)
    }

    /// `None` unless it is one of the calls that only a stored value has.
    #[inline(never)]
    pub(super) fn stored_call(&mut self, name: &str, arguments: &[Node]) -> Outcome<Option<Value>> {
        let damaged = || error!(Syntax, "this saved value is damaged");
        Ok(Some(match (name, arguments) {
            ("count", [n]) => {
                Value::count(self.value(n)?.as_expr().and_then(|n| n.as_integer()).ok_or_else(damaged)?.clone())
            }
            ("verbatim", [Node { kind: Syntax::Text(words), .. }]) => Value::Verbatim(words.as_str().into()),
            ("condition", [condition]) => self.any_condition(condition, Reading::Open)?.into(),
            ("unknown", [names @ .., value]) => {
                let declared = self.environment.declared_functions.clone();
                for name in names {
                    let Syntax::Text(name) = &name.kind else { return Err(damaged().into()) };
                    self.environment.declared_functions.insert(name.as_str().into());
                }
                let value = self.value(value);
                self.environment.declared_functions = declared;
                value?
            }
            ("equation", [a, b]) => Value::Equation(Arc::new([self.value(a)?, self.value(b)?])),
            ("bracket", [_, ..]) => {
                let mut parts = Vec::new();
                for argument in arguments {
                    parts.push(self.value(argument)?.as_expr().ok_or_else(damaged)?.clone());
                }
                Value::scalar(Call::new(&Bracket, parts).expr(), &Modulus::PLAIN)
            }
            ("shape", [value, shape]) => {
                let Value::Scalar(scalar) = self.value(value)? else { return Err(damaged().into()) };
                Value::shaped(scalar.expr, &scalar.modulus, form_of(shape).ok_or_else(damaged).at(shape.span)?)
            }
            ("builtin", [Node { kind: Syntax::Text(name), .. }]) => {
                Value::Builtin(builtins::find(name).ok_or_else(damaged)?.name)
            }
            ("function" | "inner", [Node { kind: Syntax::Text(code), .. }, pairs @ ..]) => {
                let mut captured = Vec::new();
                for pair in pairs.chunks(2) {
                    let [Node { kind: Syntax::Text(name), .. }, value] = pair else { return Err(damaged().into()) };
                    captured.push((Name::new(name), self.value(value)?));
                }
                read_function(code, captured, name == "inner").ok_or_else(damaged)?
            }
            _ => return Ok(None),
        }))
    }
}
