//! Derivatives, limits, assumptions and simplifying.

use super::derivatives;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::builtins::entry::Binder;
use crate::builtins::entry::HeldIntegrals;
use crate::builtins::entry::{Builtin, Call, MAYBE_X, Parameter, Takes, X, function};
use crate::builtins::language::session::{NAME, names};
use crate::builtins::lessons;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::decide::simplify::{combined, simplify};
use crate::symbolic::functions::Unknown;
use crate::symbolic::limit::{self, Side};
use crate::symbolic::line::parameters::by_cases;
use crate::symbolic::line::pieces;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::facts::{self, Facts};
use crate::symbolic::scalar::relations::{self, Inequality};
use crate::symbolic::scalar::{Expr, Signs, Symbol};
use crate::symbolic::shape::book;
use crate::symbolic::witness;
use crate::syntax::resolved::Binds;
use crate::syntax::{At, Outcome};
use crate::value::Value;
use std::collections::BTreeMap;

const F: Parameter = Takes::Function.named("f");
const SYMBOLS: Parameter = Takes::Plain.named("symbols").optional();
const SCALAR_FIELD: &[Parameter] = &[F, SYMBOLS];
const VECTOR_FIELD: &[Parameter] = &[Takes::Function.named("F"), SYMBOLS];

/// The number of terms up to which `simplify` tries the factors.
const LARGEST_FACTORED: usize = 200;

pub const TABLE: &[Builtin] = &[
    function(
        "diff",
        &[F, MAYBE_X, Takes::Count.named("more").repeated()],
        derivatives::diff,
        "The derivative. Further symbols give a mixed one, and a count repeats the symbol before it.",
        &[("diff(x^3*y, x, 2)", "6*x*y"), ("diff(x^3*y^2, x, y)", "6*x^2*y"), ("diff(sin(x)^2)", "2*sin(x)*cos(x)")],
    )
    .with_lesson(lessons::calculus::DIFF)
    .on_functions()
    .with_integrals(HeldIntegrals::Kept)
    .binding(&[Binder::new(Binds::Point, 1..=usize::MAX)])
    .aliases(&["derivative", "differentiate"]),
    function(
        "gradient",
        SCALAR_FIELD,
        derivatives::gradient,
        "The list of the partial derivatives. Without `symbols`, these are those of `f` in their order.",
        &[("gradient(x^2*y, [x, y])", "[2*x*y, x^2]")],
    )
    .without_modulus()
    .aliases(&["grad"]),
    function(
        "jacobian",
        VECTOR_FIELD,
        derivatives::jacobian,
        "The matrix of the partial derivatives, with a row for each item of `F`.",
        &[("jacobian([x*y, x + y], [x, y])", "matrix([[y, x], [1, 1]])")],
    )
    .without_modulus(),
    function(
        "hessian",
        SCALAR_FIELD,
        derivatives::hessian,
        "The matrix of the second partial derivatives.",
        &[("hessian(x^2*y, [x, y])", "matrix([[2*y, 2*x], [2*x, 0]])")],
    )
    .without_modulus(),
    function(
        "divergence",
        VECTOR_FIELD,
        derivatives::divergence,
        "The sum of the derivatives of the components, each in its own symbol.",
        &[("divergence([x^2, x*y], [x, y])", "3*x")],
    )
    .without_modulus(),
    function(
        "curl",
        VECTOR_FIELD,
        derivatives::curl,
        "The curl of a field in space, or its one component for a field in the plane.",
        &[("curl([-y, x, z], [x, y, z])", "[0, 0, 2]")],
    )
    .without_modulus(),
    function(
        "laplacian",
        SCALAR_FIELD,
        derivatives::laplacian,
        "The sum of the second derivatives, each twice in one symbol.",
        &[("laplacian(log(x^2 + y^2), [x, y])", "0")],
    )
    .without_modulus(),
    function(
        "limit",
        &[F, MAYBE_X, Takes::Plain.named("a")],
        limit,
        "The limit at `a`, which may be `inf` or `-inf`. `side` is `left` or `right`; without it, the sides on which \
         `f` is real must agree.",
        &[
            ("limit(sin(x)/x, x, 0)", "1"),
            ("limit((1 + a/n)^n, n, inf)", "exp(a)"),
            ("limit(1/x, x, 0, side = left)", "-inf"),
        ],
    )
    .with_lesson(lessons::calculus::LIMIT)
    .on_functions()
    .with_integrals(HeldIntegrals::Kept)
    .binding(&[Binder::new(Binds::Variable, 3..=3)])
    .options(&[Takes::Name.named("side")])
    .without_modulus()
    .aliases(&["lim"]),
    function(
        "simplify",
        &[F],
        simplified,
        "The shortest equal form that is found. It has the value of `f` wherever that has one.",
        &[("simplify(sin(2x)/(1 + cos(2x)))", "tan(x)"), ("simplify((n + 1)!/n!)", "n + 1")],
    )
    .with_lesson(lessons::algebra::SIMPLIFY),
    function(
        "combine",
        &[F],
        |call| Ok(call.value(0).map_exprs(&call.modulus, &combined)?.as_spelled()?),
        "Products and powers of sines and cosines as a sum of them.",
        &[("combine(2sin(x)^2)", "-cos(2*x) + 1")],
    ),
    function(
        "piecewise",
        &[Takes::Any.named("condition"), Takes::Any.named("more").repeated()],
        piecewise,
        "Conditions and values in turn: the first value whose condition holds. A last value alone holds otherwise; \
         without it there is no value where no condition holds. An `if` on an open condition gives the same.",
        &[
            ("P := piecewise(x < 0, -x, x < 2, x^2, 7); [P(-3), P(1), P(2)]", "[3, 1, 7]"),
            ("integrate(piecewise(x < 1, x, 2 - x), x, 0, 2)", "1"),
        ],
    )
    .without_modulus(),
    function(
        "assume",
        &[Takes::WordOrValue.named("condition"), Takes::WordOrValue.named("more").repeated()],
        assume,
        "Bounds a symbol by a number, relates symbols linearly, or with `integer` after a symbol makes it one. \
         Assumptions add up.",
        &[
            ("assume(a > 0); sqrt(a^2)", "a"),
            ("assume(n, integer); cos(n*pi)", "(-1)^n"),
            ("assume(a < b); abs(a - b)", "-a + b"),
            ("forget(a, b, n)", ""),
        ],
    )
    .reading_conditions(),
    function(
        "forget",
        &[X.repeated()],
        forget,
        "Drops what is assumed of these symbols, or with none named, of all.",
        &[("assume(a < 0); forget(a); abs(a)", "abs(a)")],
    ),
    function(
        "functions",
        &[NAME, NAME.repeated()],
        |call| {
            let names = names(call)?;
            Ok(call.context.declare_functions(names).map(|()| Value::Nothing)?)
        },
        "Declares unknown functions. `f'(u)` is a derivative.",
        &[("functions(f); diff(f(x^2))", "2*x*f'(x^2)")],
    ),
    function(
        "partial",
        &[Takes::Plain.named("call"), Takes::Count.named("place"), Takes::Count.named("more").repeated()],
        partial,
        "The derivative of an unknown function of several arguments, in the places with these numbers.",
        &[("functions(f); diff(f(x, 2x))", "2*partial(f(x, 2*x), 2) + partial(f(x, 2*x), 1)")],
    ),
];

pub fn side(call: &Call) -> Outcome<Option<Side>> {
    match call.option("side") {
        None => Ok(None),
        Some((Value::Text(word), _)) if &**word == "left" => Ok(Some(Side::Left)),
        Some((Value::Text(word), _)) if &**word == "right" => Ok(Some(Side::Right)),
        Some((_, span)) => Err(error!(Name, "`side` is left or right")).at(span),
    }
}

fn limit(call: &mut Call) -> Outcome<Value> {
    ensure!(call.get(2).is_some(), Type, "limit needs the point: limit(f, x, a)");
    let (side, point) = (side(call)?, call.bound(2)?);
    let shaped = |limit: Bound| limit.finite().map_or_else(|| limit.into(), |value| call.in_book_form(&value, &[]));
    Ok(call.value(0).map_leaves(&mut |leaf| {
        let f = leaf.as_expr().ok_or_else(|| call.wrong(0, "an expression"))?;
        let x = call.variable_of(1, &[f]).map_err(|fault| fault.0.error)?;
        let work = |inputs: &[Expr], steps: Steps| {
            let found = limit::limit(&inputs[0], x, &Bound::of_scalar(&inputs[1]), side, steps)?;
            Ok(vec![found.as_scalar()])
        };
        let cases = by_cases(&[f.clone(), point.as_scalar()], &[x], &work, call.steps)?;
        witness::limit(&cases, f, x, &point, side)?;
        Value::by_cases(
            cases.into_iter().map(|(condition, limit)| (condition, shaped(Bound::of_scalar(&limit[0])))).collect_vec(),
        )
    })?)
}

fn simplified(call: &mut Call) -> Outcome<Value> {
    Ok(call.value(0).map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) if scalar.modulus.is_plain() && scalar.expr.as_rational().is_none() => {
            let f = pieces::tidied(&simplify(&scalar.expr, call.steps));
            let factored =
                (f.size() <= LARGEST_FACTORED && !f.is_constant()).then(|| Product::formal(&f, Task::FASTEST).form());
            let in_a_book = call.is_shown.then(|| book(&f));
            let forms = in_a_book.into_iter().chain([f.form()]).chain(factored);
            let shortest = forms.min_by_key(Form::length).expect("there is one");
            let is_longer = shortest.length() > leaf.form().length();
            Ok(if is_longer { leaf.clone() } else { Value::shaped(f, &Modulus::PLAIN, shortest) })
        }
        Value::Matrix(grid) if grid.modulus.is_plain() => leaf.map_exprs(&Modulus::PLAIN, &|f| simplify(f, call.steps)),
        Value::Condition(condition) => Ok(condition.decided()?.into()),
        other => Ok(other.clone()),
    })?)
}

/// What a word such as `integer` says of each symbol.
fn by_word(subjects: &[Symbol], word: &str) -> Result<Vec<(Symbol, Facts)>> {
    let signs = match word {
        "integer" => {
            return Ok(subjects.iter().map(|&x| (x, Facts { is_integer: true, ..Facts::default() })).collect_vec());
        }
        "real" => return Ok(Vec::new()),
        "positive" => Signs::POSITIVE,
        "negative" => Signs::NEGATIVE,
        "nonnegative" => Signs::NEGATIVE.complement(),
        _ => {
            return Err(error!(Name, "a symbol cannot be assumed `{word}`")
                .hint("the words are integer, positive, negative, nonnegative and real"));
        }
    };
    let bounds = subjects.iter().map(|x| Condition::Compare(x.expr(), signs, Expr::zero()).as_bounds());
    Ok(bounds.collect_ok()?.concat())
}

/// Nothing changes unless all can be assumed.
fn assume(call: &mut Call) -> Outcome<Value> {
    let mut all = BTreeMap::<Symbol, Facts>::new();
    let mut subjects = Vec::new();
    for index in 0..call.slots.len() {
        let value = call.value(index);
        let stated = match (value, value.as_condition()) {
            (_, Some(condition)) => condition.as_bounds(),
            (Value::Text(word), _) if !subjects.is_empty() => by_word(&subjects, word),
            (Value::Scalar(_), _) if index + 1 < call.slots.len() => {
                subjects.push(call.symbol(index)?);
                continue;
            }
            // In a workspace every name is a symbol, the word too.
            (Value::Scalar(operand), _)
                if let Some(word) = operand.expr.as_symbol().filter(|_| !subjects.is_empty()) =>
            {
                by_word(&subjects, word.name())
            }
            _ => Err(call.wrong(index, "an inequality, or a symbol and then a word such as `integer`")),
        };
        for (x, new) in call.blame(index, stated)? {
            let known = all.get(&x).cloned().or_else(|| x.facts()).unwrap_or_default();
            all.insert(x, call.blame(index, known.and(&new, x))?);
        }
    }
    let before = facts::assumed().into_iter().chain(all.keys().copied()).map(|x| (x, x.facts())).collect_vec();
    all.into_iter().for_each(|(x, facts)| x.set_facts(facts));
    if let Err(error) = draw_consequences() {
        before.into_iter().for_each(|(x, facts)| x.set_facts(facts.unwrap_or_default()));
        return Err(error.into());
    }
    Ok(Value::Nothing)
}

/// Adds the bounds that follow from the relations; an error if those contradict one another.
fn draw_consequences() -> Result<()> {
    ensure!(relations::allow(&[]), Math, "this contradicts what is assumed already");
    for (x, bounds) in relations::implied_bounds() {
        x.set_facts(x.facts().unwrap_or_default().and(&bounds, x)?);
    }
    Ok(())
}

fn forget(call: &mut Call) -> Outcome<Value> {
    let named = (0..call.slots.len()).map(|index| call.symbol(index)).collect_ok()?;
    let symbols = if named.is_empty() { facts::assumed() } else { named };
    let integers = symbols.iter().copied().filter(|x| x.expr().is_evidently_integer()).collect_vec();
    symbols.into_iter().for_each(|x| x.set_facts(Facts::default()));
    for x in facts::assumed() {
        let mut facts = x.facts().unwrap_or_default();
        facts.relations.retain(Inequality::is_in_force);
        x.set_facts(facts);
    }
    call.context.forget_integers(&integers)?;
    Ok(Value::Nothing)
}

fn partial(call: &mut Call) -> Outcome<Value> {
    let mut f = call.expr(0)?.clone();
    for index in 1..call.slots.len() {
        let of_unknown = f.as_atom().and_then(|atom| atom.call_of::<Unknown>());
        let (_, unknown_call) =
            call.blame(0, of_unknown.ok_or_else(|| call.wrong(0, "a call of an unknown function")))?;
        let place = call.positive(index)?;
        if place > Unknown::parts(unknown_call).1.len() {
            return call.blame(index, Err(error!(Math, "the call has no argument {place}")));
        }
        f = Unknown::partial(unknown_call, place - 1);
    }
    Ok(f.into())
}

/// For arguments that have their values already.
fn piecewise(call: &mut Call) -> Outcome<Value> {
    let count = call.slots.len();
    let case = |index: usize| -> Outcome<_> {
        if index + 1 == count {
            return Ok((true.into(), call.value(index).clone()));
        }
        let condition =
            call.blame(index, call.value(index).as_condition().ok_or_else(|| call.wrong(index, "a condition")))?;
        Ok((condition, call.value(index + 1).clone()))
    };
    Ok(Value::by_cases((0..count).step_by(2).map(case).collect_ok()?)?)
}
