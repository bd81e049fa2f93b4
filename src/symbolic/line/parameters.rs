//! Answers by cases of their parameters.
//!
//! A method that needs an unknown sign says which. The line of a parameter is cut where that sign may change, and the
//! method runs again on each part, with the part assumed, and at each cut, with its value put in.

use super::breaks;
use super::pieces::if_defined;
use super::stretches::Overlap;
use super::stretches::{Answer, Line, Stretch, as_scalar, everywhere};
use super::zeros::Zeros;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Reason, Result, catch};
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Signs;
use crate::symbolic::scalar::facts::End;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::relations::Inequality;
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use std::cell::Cell;
use std::cmp::Ordering;

/// The number of times that a method may run for one answer.
const MOST_RUNS: usize = 80;

/// A method: from its inputs to the scalars of its answer.
pub type Work<'a> = &'a dyn Fn(&[Expr], Steps) -> Result<Vec<Expr>>;

struct Splitter<'a> {
    work: Work<'a>,
    parameters: Vec<Symbol>,
    runs: Cell<usize>,
    overlap: Overlap,
}

/// A line, and the rising constants at which it is to be cut.
struct Cuts {
    line: Line,
    points: Vec<Expr>,
}

/// For a linear form: the line of one of its symbols, and where the form is 0 on it.
fn along_linear_form(form: &Expr) -> Cuts {
    let symbols = form.symbols();
    let has_unit_slope = |x: &&Symbol| form.coefficient(**x, 1).square().is_one();
    let real = symbols.iter().find(|x| !x.expr().is_evidently_integer());
    let symbol = *real.or_else(|| symbols.iter().find(has_unit_slope)).unwrap_or(&symbols[0]);
    let monic = form / form.coefficient(symbol, 1);
    let point = -Expr::from(monic.rational_term());
    Cuts { line: Line { subject: monic + &point, symbol }, points: vec![point] }
}

/// The allowed values of `a`, its only symbol, at which `g` may be 0 or break.
fn changes(g: &Expr, a: Symbol) -> Option<Vec<Expr>> {
    let facts = Facts { is_integer: false, ..a.facts().unwrap_or_default() };
    let window = facts.lower.clone().zip(facts.upper.clone()).map(|(low, high)| [low.value, high.value]);
    let mut zeros = Zeros::new(a, window, Steps::OFF);
    breaks::critical(g, a).iter().chain([g]).try_for_each(|part| zeros.add(part)).ok()?;
    let points = zeros.candidates().ok()?.into_iter().filter(|point| facts.allow(point)).collect_vec();
    if zeros.families.is_empty() && !zeros.may_fill_an_interval { breaks::in_order(points).ok() } else { None }
}

/// For a function of one symbol that keeps its sign: the facts of the symbol, with that sign among them.
fn with_steady_sign(g: &Expr) -> Option<(Symbol, Facts)> {
    let [a] = g.symbols()[..] else { return None };
    let mut facts = a.facts().unwrap_or_default();
    if !changes(g, a)?.is_empty() {
        return None;
    }
    let end = |end: &Option<End>, sign: i64| {
        end.as_ref().map_or(Bound::Infinite(sign), |end| Bound::Finite(end.value.clone()))
    };
    let sign = g.subs(a, &breaks::between(&end(&facts.lower, -1), &end(&facts.upper, 1))).try_sign().ok()?;
    let positive = g * sign as i64;
    if sign.is_eq() || facts.positive.contains(&positive) {
        return None;
    }
    facts.positive.push(positive);
    Some((a, facts))
}

/// Runs `work` with all these facts added to those that hold.
fn assuming_too<T>(more: &[(Symbol, Facts)], work: &dyn Fn() -> Result<T>) -> Result<T> {
    let Some(((a, facts), rest)) = more.split_first() else { return work() };
    a.assuming(a.facts().unwrap_or_default().and(facts, *a)?, || assuming_too(rest, work))
}

/// What the facts of the symbol say of the others, once it has this value.
fn consequences(symbol: Symbol, value: &Expr) -> Vec<(Symbol, Facts)> {
    let Facts { lower, upper, relations, .. } = symbol.facts().unwrap_or_default();
    let of_end = |(end, side): (Option<End>, i64)| {
        end.map(|end| Inequality { form: (symbol.expr() - end.value) * side, is_strict: end.is_strict })
    };
    let all = [(lower, 1), (upper, -1)]
        .into_iter()
        .filter_map(of_end)
        .chain(relations.into_iter().filter(Inequality::is_in_force));
    let at_value = |Inequality { form, is_strict }| {
        Condition::Compare(form.with(symbol, value), Signs { zero: !is_strict, ..Signs::POSITIVE }, Expr::zero())
    };
    all.map(at_value).filter_map(|condition| condition.as_bounds().ok()).flatten().collect_vec()
}

/// Where the sign of `g` may change, or that of one of its factors.
fn cuts_for(g: &Expr) -> Option<Cuts> {
    if let [a] = g.symbols()[..] {
        let points = changes(g, a)?;
        return if points.is_empty() { None } else { Some(Cuts { line: Line::of(a), points }) };
    }
    let factors = Product::formal(g, Task::FASTEST).factors;
    factors.iter().filter(|(p, _)| !p.is_constant() && !p.signs().is_strict()).find_map(|(p, _)| {
        match p.as_atom().and_then(|atom| atom.as_call()) {
            _ if p.symbols().len() == 1 => cuts_for(p),
            _ if p.is_linear_form() => Some(along_linear_form(p)),
            Some(call) => cuts_for(&call.function.of_same_sign(call)?),
            None => p.symbols().into_iter().find_map(|a| cuts_for(&a.expr())),
        }
    })
}

fn at_point(inputs: &[Expr], line: &Line, point: &Expr) -> Result<Vec<Expr>> {
    catch(|| inputs.iter().map(|input| input.subs(line.symbol, &line.symbol_at(point))).collect_vec())
}

impl Splitter<'_> {
    fn run(&self, inputs: &[Expr], steps: Steps) -> Result<Vec<Expr>> {
        ensure!(self.runs.replace(self.runs.get() + 1) < MOST_RUNS, Unsupported, "the answer has too many cases");
        let is_final = |found: &Result<_>| !found.as_ref().is_err_and(|error| error.is(Reason::UnknownSign));
        let outcome = steps.tentatively(|steps| catch(|| (self.work)(inputs, steps))?, is_final);
        match outcome
            .as_ref()
            .err()
            .and_then(|error| self.subject(error))
            .and_then(|g| if_applicable(|| with_steady_sign(g)))
        {
            Some((a, facts)) => a.assuming(facts, || self.run(inputs, steps)),
            None => outcome,
        }
    }

    /// The function of the parameters whose sign the method has asked for.
    fn subject<'e>(&self, error: &'e Error) -> Option<&'e Expr> {
        let g = error.subject.as_ref()?.downcast_ref::<Expr>()?;
        g.symbols().iter().all(|a| self.parameters.contains(a)).then_some(g)
    }

    fn cuts(&self, error: &Error) -> Option<Cuts> {
        if_applicable(|| cuts_for(self.subject(error)?))
    }

    /// Goes on from the outcome of one run.
    fn answer(&self, inputs: &[Expr], outcome: Result<Vec<Expr>>, steps: Steps) -> Result<Answer> {
        let error = match outcome {
            Ok(values) => return Ok(everywhere(values)),
            Err(error) => error,
        };
        let Some(cuts) = self.cuts(&error) else { return Err(error) };
        let whole = [Bound::Infinite(-1), Bound::Infinite(1)];
        let stretches = steps.tentatively(|steps| self.stretches(inputs, &cuts, whole, steps), Result::is_ok);
        Ok(cuts.line.joined(stretches.map_err(|_| error)?, self.overlap))
    }

    /// A single value at which the method fails is left out too.
    fn on_point(&self, inputs: &[Expr], line: &Line, point: &Expr, steps: Steps) -> Stretch {
        title!(steps, "The case {}", line.subject.form().equals(point.form()));
        let found = assuming_too(&consequences(line.symbol, &line.symbol_at(point)), &|| {
            let inputs = at_point(inputs, line, point)?;
            self.answer(&inputs, self.run(&inputs, steps.nested()), steps.nested())
        });
        Stretch::point(point, found.unwrap_or_default())
    }

    fn on_interval(&self, inputs: &[Expr], line: &Line, ends: [Bound; 2], steps: Steps) -> Result<Vec<Stretch>> {
        let inside = Stretch::open(ends.clone(), Vec::new()).condition(&line.subject, [true; 2]);
        if inside.decided()?.as_truth() == Some(false) {
            return Ok(Vec::new());
        }
        let mut work = || {
            let Ok(inputs) = catch(|| inputs.iter().map(Expr::revalued).collect_vec()) else {
                return Ok(vec![Stretch::open(ends.clone(), Vec::new())]);
            };
            let titled = |steps: Steps| {
                title!(steps, "The case {}", inside.form());
                self.run(&inputs, steps.nested())
            };
            let finer = |outcome: &Result<_>| {
                outcome
                    .as_ref()
                    .err()
                    .and_then(|error| self.cuts(error))
                    .filter(|finer| finer.line.subject == line.subject)
            };
            let outcome = steps.tentatively(titled, |outcome| finer(outcome).is_none());
            match finer(&outcome) {
                Some(finer) => self.stretches(&inputs, &finer, ends.clone(), steps),
                None => {
                    // Where a problem has no answer, such as an integral that diverges, its case is left out.
                    let answer = if_defined(self.answer(&inputs, outcome, steps.nested()))?;
                    Ok(vec![Stretch::open(ends.clone(), answer.unwrap_or_default())])
                }
            }
        };
        let [low, high] = ends.each_ref().map(Bound::finite);
        if line.subject.as_symbol().is_none() {
            let side = |end: Option<Expr>, sign: i64| {
                end.map(|end| Inequality { form: (&line.subject - end) * sign, is_strict: true })
            };
            return match [side(low, 1), side(high, -1)] {
                [Some(low), Some(high)] => low.assuming(&mut || high.assuming(&mut work)),
                [Some(only), None] | [None, Some(only)] => only.assuming(&mut work),
                [None, None] => work(),
            };
        }
        let known = line.symbol.facts().unwrap_or_default();
        let between = Facts::between(low.clone(), high.clone());
        if let Ok(facts) = known.and(&between, line.symbol) {
            return line.symbol.assuming(facts, work);
        }
        // The interval holds one integer that is allowed, or none.
        let above = low.map(|low| low.floor().map(|n| Expr::from(n) + 1)).transpose()?;
        let below = high.map(|high| (-high).floor().map(|n| -Expr::from(n) - 1)).transpose()?;
        let only = above.into_iter().chain(below).find(|n| known.allow(n) && between.allow(n));
        Ok(only.map(|n| self.on_point(inputs, line, &n, steps)).into_iter().collect_vec())
    }

    fn stretches(
        &self,
        inputs: &[Expr],
        cuts: &Cuts,
        [mut low, high]: [Bound; 2],
        steps: Steps,
    ) -> Result<Vec<Stretch>> {
        let Cuts { line, points } = cuts;
        let mut found = Vec::new();
        for point in points {
            found.extend(self.on_interval(inputs, line, [low, Bound::Finite(point.clone())], steps)?);
            let is_missed = line.subject.is_evidently_integer() && point.as_integer().is_none();
            if !is_missed && (&line.subject - point).signs().zero {
                found.push(self.on_point(inputs, line, point, steps));
            }
            low = Bound::Finite(point.clone());
        }
        found.extend(self.on_interval(inputs, line, [low, high], steps)?);
        Ok(found)
    }
}

/// The answer of a method for each case of the symbols in its inputs, but for those that are `bound`.
pub fn by_cases(inputs: &[Expr], bound: &[Symbol], work: Work, steps: Steps) -> Result<Answer> {
    split(inputs, bound, work, Overlap::FirstCounts, steps)
}

/// The same with conditions of which no two hold together.
pub fn by_disjoint_cases(inputs: &[Expr], bound: &[Symbol], work: Work, steps: Steps) -> Result<Answer> {
    split(inputs, bound, work, Overlap::None, steps)
}

fn split(inputs: &[Expr], bound: &[Symbol], work: Work, overlap: Overlap, steps: Steps) -> Result<Answer> {
    let symbols = inputs.iter().flat_map(Expr::variables).filter(|a| !bound.contains(a));
    let splitter = Splitter { work, parameters: sorted(symbols.collect_vec()), runs: Cell::new(0), overlap };
    let outcome = splitter.run(inputs, steps);
    let first_error = outcome.as_ref().err().cloned();
    let answer = splitter.answer(inputs, outcome, steps)?;
    match first_error {
        Some(error) if answer.is_empty() => Err(error),
        _ => Ok(answer),
    }
}

/// The same for a method whose answer is one scalar.
pub fn scalar_by_cases(
    inputs: &[Expr],
    bound: &[Symbol],
    work: &dyn Fn(&[Expr], Steps) -> Result<Expr>,
    steps: Steps,
) -> Result<Expr> {
    as_scalar(by_cases(inputs, bound, &|inputs, steps| Ok(vec![work(inputs, steps)?]), steps)?)
}

/// A method that gives its value, and the scalars that it has divided by.
pub type Dividing<'a> = &'a dyn Fn(&[Expr], Steps) -> Result<(Expr, Vec<Expr>)>;

/// An integer is never in general position. So the method runs again wherever a divisor is 0 at integers.
pub fn with_exceptional_integers(inputs: &[Expr], work: Dividing, steps: Steps) -> Result<Expr> {
    let (value, divisors) = work(inputs, steps)?;
    let is_whole = |a: &Symbol| a.expr().is_evidently_integer();
    let divisors = divisors.into_iter().chain([value.denominator()]).filter(|g| g.symbols().iter().any(is_whole));
    let factors = divisors.flat_map(|g| Product::formal(&g, Task::FASTEST).factors).map(|(p, _)| p);
    let mut cases = Vec::new();
    let mut covered = Vec::new();
    for p in sorted(factors.filter(|p| p.is_linear_form() && p.is_evidently_integer() && p.signs().zero).collect_vec())
    {
        let Cuts { line, points } = along_linear_form(&p);
        if !line.symbol_at(&points[0]).is_evidently_integer() {
            continue;
        }
        let at_zero = Condition::Compare(line.symbol.expr(), Ordering::Equal.into(), line.symbol_at(&points[0]));
        let general = at_point(std::slice::from_ref(&value), &line, &points[0]).ok();
        title!(steps, "The exception {}", at_zero.form());
        let special = at_point(inputs, &line, &points[0])
            .and_then(|inputs| catch(|| with_exceptional_integers(&inputs, work, steps.nested()))?);
        match (special, general) {
            (Ok(special), Some(general)) if (&special - &general[0]).is_provably_zero() => {}
            (Ok(special), _) => cases.push((at_zero, special)),
            (Err(_), Some(_)) => covered.push(at_zero.negated()),
            (Err(_), None) => {}
        }
    }
    cases.push((Condition::joined(covered, true), value));
    Piecewise::of(cases)
}
