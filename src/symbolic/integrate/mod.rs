//! Integration in finite terms. `search` holds the methods that are taught and those for roots and special functions;
//! `risch` is the algorithm of Risch, which includes rational functions.

mod by_pieces;
mod check;
pub mod definite;
mod finish;
mod odd_roots;
mod risch;
mod search;

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, Reason, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::has_cases;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::expansion::series::Series;
use crate::symbolic::functions::{Arctangent, Logarithm};
use crate::symbolic::line::parameters::by_cases;
use crate::symbolic::line::parameters::scalar_by_cases;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::shape::shortest;
pub use check::vanishes_piecewise;
use check::{is_proved, unproved, verify};
use finish::continuity::Jumps;
use finish::polishing::Polisher;
use finish::{continuity, layout};
use odd_roots::{with_odd_roots, with_roots_of_one_kind};
pub use risch::hermite;
pub use risch::logarithmic::Method;
use risch::piece::Terms;
pub use search::with_absolute_values_as_signs;
use search::{Answer, Search};
use std::cell::RefCell;

/// It has been differentiated back.
pub struct Antiderivative {
    pub value: Expr,
    pub form: Form,
    /// Where it holds, if that is not wherever the integrand is continuous.
    pub caveats: Vec<Caveat>,
}

#[derive(thiserror::Error, Debug)]
pub enum Caveat {
    #[error("this holds where {0} is not negative")]
    NeedsNonnegative(Expr),
    /// The error says why its jumps could not be found.
    #[error("the antiderivative may jump: {0}")]
    MayJump(Error),
}

fn length(terms: &Terms) -> usize {
    terms.iter().map(|(_, form)| form.length() + 1).sum()
}

fn values(terms: &Terms) -> Vec<Expr> {
    terms.iter().map(|(value, _)| value.clone()).collect_vec()
}

/// One integrand, in which each absolute value is written with a sign.
struct Task<'a> {
    f: &'a Expr,
    x: Symbol,
    request: Request<'a, Method>,
}

impl Task<'_> {
    fn finished(&self, answer: Option<Answer>) -> Option<Result<Terms>> {
        let Task { f, x, .. } = *self;
        let terms = match answer? {
            Answer::Found(terms) => terms,
            Answer::Impossible(proof) => return Some(Err(proof)),
        };
        let variants = [true, false].map(|splits_polynomials| {
            Polisher { integrand: f, x, allows_inverses: true, splits_polynomials }.polished(terms.clone())
        });
        let distinct = &variants[..if variants[0] == variants[1] { 1 } else { 2 }];
        let mut options: Vec<_> = distinct.iter().map(|terms| (layout::laid_out(terms, f, x), terms)).collect_vec();
        options.arrange_by_key(|(printed, _)| length(printed));
        let (printed, polished) = options.swap_remove(0);
        Some(match (is_proved(polished, f, x), || is_proved(&terms, f, x)) {
            (true, _) => Ok(printed),
            (_, unpolished) if unpolished() => Ok(layout::laid_out(&terms, f, x)),
            _ => Err(unproved()),
        })
    }

    /// Its terms keep their forms, unless a logarithm can be made real or an arctangent continuous.
    fn by_risch(&self, steps: Steps) -> Result<Terms> {
        let Task { f, x, request } = *self;
        let terms = catch(|| risch::integrate(f, x, Request { steps, ..request }))??;
        verify(&values(&terms), f, x)?;
        let is_rough =
            |atom: &Atom| (atom.is::<Logarithm>() || atom.is::<Arctangent>()) && !atom.arguments()[0].is_rational_in(x);
        if !terms.iter().any(|(value, _)| value.outer_kernels(x).iter().any(is_rough)) {
            return Ok(layout::with_coefficients_factored(terms, x));
        }
        let polished =
            Polisher { integrand: f, x, allows_inverses: true, splits_polynomials: false }.polished(values(&terms));
        let is_new = Expr::sum(polished.clone()) != Expr::sum(values(&terms)) && is_proved(&polished, f, x);
        Ok(if is_new { layout::laid_out(&polished, f, x) } else { layout::with_quotients(terms, x) })
    }

    /// The methods that are taught come first, but an algorithm may have a shorter answer.
    fn by_hand(&self, steps: Steps) -> Option<Terms> {
        let Task { f, x, request } = *self;
        let terms = self.finished(Search::new(request, false).by_hand(f, x, steps))?.ok()?;
        if 2 * length(&terms) <= 3 * f.form().length() + 10 {
            return Some(terms);
        }
        let other = self
            .by_risch(Steps::OFF)
            .ok()
            .or_else(|| self.finished(Search::new(request, false).on_a_curve(f, x))?.ok());
        let Some(shorter) = other.filter(|other| length(other) < length(&terms)) else { return Some(terms) };
        show!(steps, "F", Form::sum(terms.into_iter().map(|(_, form)| form)), "the answer is this, up to a constant");
        Some(shorter)
    }

    fn elementary(&self) -> Result<Terms> {
        let Task { f, x, request } = *self;
        let steps = request.steps;
        if let Some(terms) =
            request.named.is_none().then(|| steps.tentatively(|steps| self.by_hand(steps), Option::is_some)).flatten()
        {
            return Ok(terms);
        }
        let is_final = |outcome: &Result<Terms>| !outcome.as_ref().is_err_and(|error| error.kind == Kind::Unsupported);
        let by_risch = steps.tentatively(|steps| self.by_risch(steps), is_final);
        if is_final(&by_risch) {
            return by_risch;
        }
        request.runs_instead("the search by substitutions and parts");
        let search = Search::new(request, false);
        let found = self.finished(search.with_roots(f, x, steps).or_else(|| search.by_hand(f, x, steps)));
        let is_in_a_tower = by_risch.as_ref().is_err_and(|error| error.is(Reason::Unproved));
        match found {
            Some(outcome) if !is_in_a_tower || outcome.is_ok() => outcome,
            _ if is_in_a_tower => by_risch,
            _ => bail!(Unsupported, "no elementary antiderivative of {f} was found, and none is proved impossible"),
        }
    }

    fn special(&self, steps: Steps) -> Option<Terms> {
        let search =
            |steps: Steps| self.finished(Search::new(self.request, true).by_any_rule(self.f, self.x, steps))?.ok();
        steps.tentatively(search, Option::is_some)
    }
}

fn is_out_of_reach(error: &Error) -> bool {
    matches!(error.kind, Kind::Nonelementary | Kind::Unsupported)
}

/// The terms of an antiderivative that may jump, and where they hold.
fn formal(f: &Expr, x: Symbol, request: Request<Method>, allows_special: bool) -> Result<(Terms, Vec<Caveat>)> {
    let (g, bases) = with_roots_of_one_kind(&search::with_absolute_values_as_signs(f, x), x);
    let task = Task { f: &g, x, request };
    let terms = match request.steps.tentatively(
        |steps| Task { request: Request { steps, ..request }, ..task }.elementary(),
        |found| found.is_ok() || !allows_special,
    ) {
        Err(error) if is_out_of_reach(&error) => {
            match task.special(if allows_special { request.steps } else { Steps::OFF }) {
                Some(terms) if allows_special => terms,
                Some(terms) => {
                    let answer = Form::sum(terms.into_iter().map(|(_, form)| form)).brief();
                    return Err(error.hint(format!("with special = true the answer is {answer}")));
                }
                None => return Err(error),
            }
        }
        outcome => outcome?,
    };
    if bases.is_empty() {
        return Ok((terms, Vec::new()));
    }
    let terms: Terms = terms.iter().map(|(value, _)| shortest(&with_odd_roots(value, &bases))).collect_vec();
    let slopes: Vec<Expr> = terms.iter().map(|(value, _)| value.derivative(x)).chain([-f]).collect_vec();
    let holds_everywhere = !is_visibly_not_zero(&slopes);
    Ok((
        terms,
        if holds_everywhere { Vec::new() } else { bases.into_iter().map(Caveat::NeedsNonnegative).collect_vec() },
    ))
}

pub fn integrate(f: &Expr, x: Symbol, request: Request<Method>, allows_special: bool) -> Result<Antiderivative> {
    continuous(f, x, request, allows_special, Jumps::Real)
}

/// The same function, with terms that are constant between its jumps and cancel them.
pub fn without_jumps(f: &Expr, x: Symbol) -> Result<Expr> {
    Ok(f + Expr::sum(continuity::corrections(std::slice::from_ref(f), &f.derivative(x), x, Jumps::Real, Steps::OFF)?))
}

fn continuous(
    f: &Expr,
    x: Symbol,
    request: Request<Method>,
    allows_special: bool,
    counted: Jumps,
) -> Result<Antiderivative> {
    if !has_cases(f, x) {
        return without_cases(f, x, request, allows_special, counted);
    }
    let caveats = RefCell::new(Vec::new());
    let work = |inputs: &[Expr], steps: Steps| {
        let smooth =
            |g: &Expr, steps: Steps| without_cases(g, x, Request { steps, ..request }, allows_special, counted);
        let (value, more) = by_pieces::integrate(&inputs[0], x, &smooth, steps)?;
        caveats.borrow_mut().extend(more);
        Ok(value)
    };
    let found = scalar_by_cases(std::slice::from_ref(f), &[x], &work, request.steps);
    let (value, form) = shortest(&found.map_err(|error| match error.kind {
        Kind::Nonelementary => Error { kind: Kind::Unsupported, ..error },
        _ => error,
    })?);
    Ok(Antiderivative { value, form, caveats: caveats.into_inner() })
}

fn jumps_in_no_case(terms: &[Expr], f: &Expr, x: Symbol, counted: Jumps) -> bool {
    let work = |inputs: &[Expr], _: Steps| {
        let found = continuity::corrections(&inputs[1..], &inputs[0], x, counted, Steps::OFF);
        found.map_err(|error| Error { kind: Kind::Unsupported, ..error })
    };
    let cases = by_cases(&[std::slice::from_ref(f), terms].concat(), &[x], &work, Steps::OFF);
    cases.is_ok_and(|cases| cases.iter().all(|(_, corrections)| corrections.is_empty()))
}

fn without_cases(
    f: &Expr,
    x: Symbol,
    request: Request<Method>,
    allows_special: bool,
    counted: Jumps,
) -> Result<Antiderivative> {
    let f = &f.without_arccotangents();
    let (mut terms, mut caveats) = request.steps.under_title(
        |steps| title!(steps, "The integral of {}, by the rules of calculus", f),
        |steps| formal(f, x, Request { steps, ..request }, allows_special),
    )?;
    match continuity::corrections(&values(&terms), f, x, counted, request.steps) {
        Ok(corrections) if corrections.is_empty() => {}
        Ok(corrections) => {
            remark!(request.steps, "A term that is constant between those points cancels the jumps.");
            terms = layout::laid_out(&[values(&terms), corrections].concat(), f, x);
        }
        Err(error) if error.is(Reason::UnknownSign) && jumps_in_no_case(&values(&terms), f, x, counted) => {}
        Err(error) if matches!(error.kind, Kind::Unsupported | Kind::Type | Kind::Math | Kind::Limit) => {
            caveats.push(Caveat::MayJump(error))
        }
        Err(error) => return Err(error),
    }
    let continued = values(&terms).iter().map(|term| continuity::across_cuts(term, x)).collect_vec();
    if continued != values(&terms) {
        remark!(request.steps, "A term with a sign continues each function across its branch cut.");
        terms = layout::laid_out(&continued, f, x);
    }
    let (values, forms): (Vec<Expr>, Vec<Form>) = terms.into_iter().unzip();
    Ok(Antiderivative { value: Expr::sum(values), form: Form::sum(forms), caveats })
}

pub fn series(modulus: &Modulus, series: &Series, request: Request<Method>) -> Result<Series> {
    request.runs_instead("integration term by term");
    let silent = Request { named: Some(Method::Risch), steps: Steps::OFF, ..request };
    let antiderivative = |term: &Expr| match integrate(term, series.place.x, silent, false) {
        Err(error) if error.kind == Kind::Nonelementary => {
            bail!(Unsupported, "the integral of the term {term} is not elementary, so it has no series here")
        }
        outcome => Ok(outcome?.value),
    };
    series.reduced(modulus).integral(modulus, &antiderivative)
}
