//! A limit as it is found by hand: the indeterminate form, the leading term of each part, and their quotient.

use super::gruntz::Engine;
use super::oscillation::Oscillations;
use super::{Side, Way, large};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::expansion::series::Place;
use crate::symbolic::expansion::{expand_terms, watched};
use crate::symbolic::functions::Logarithm;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Expr, Symbol};

/// `(c, u)`, if the function is `c*exp(u)`.
fn as_exponential(f: &Expr, x: Symbol) -> Option<(Expr, Expr)> {
    let mut exponent = Expr::zero();
    let mut c = f.clone();
    for (atom, e) in f.factors()?.into_iter().filter(|(atom, _)| atom.depends_on(x)) {
        exponent = exponent + atom.exponent()? * e;
        c = c / atom.expr().pow(e);
    }
    f.depends_on(x).then_some((c, exponent))
}

/// In the symbol of a way to 0 from the right, or to infinity. `None` if it oscillates or is 0.
fn leading_term(way: Way, f: &Expr) -> Result<Option<Expr>> {
    let mut engine = Engine::new(large(), Oscillations::default(), true);
    let lead = way
        .with(f, |f| engine.lead(f))?
        .filter(|lead| catch(|| engine.oscillations.fixed(lead.coefficient.clone())).is_ok());
    let power = if matches!(way.point, Bound::Finite(_)) { -1 } else { 1 };
    Ok(lead.map(|lead| {
        let logarithm = lead.logarithm.rewrite(&mut |atom| match atom.argument_of::<Logarithm>() {
            Some(u) if *u == large().expr() => Some(way.x.expr().log() * power),
            _ => (*atom == large()).then(|| way.x.expr().pow(power)),
        });
        lead.coefficient.normal() * logarithm.exp()
    }))
}

/// The series of a sum whose first terms may cancel, as far as its leading term.
fn show_series(way: Way, f: &Expr, steps: Steps) {
    let place = Place::new(way.x, if let Bound::Finite(point) = way.point { Some(point.clone()) } else { None });
    let series = |steps: Steps| {
        let first = expand_terms(f, &place, 1, &Modulus::PLAIN).or_raise();
        let order = first.place.whole_power(first.valuation) + 1;
        show!(steps, "sum", watched(f, &place, order, &Modulus::PLAIN, steps).or_raise().form());
    };
    if f.size() > 1 && !f.is_rational_in(way.x) {
        _ = steps.tentatively(|steps| catch(|| series(steps)), Result::is_ok);
    }
}

fn show_quotient(way: Way, f: &Expr, steps: Steps) -> Result<()> {
    if let Some((c, exponent)) = as_exponential(f, way.x) {
        let power = Form::Call("exp", vec![Form::symbol("u")]);
        show!(steps, "u", &exponent, "the function is {}, so the limit of u settles it", c.form().times(power));
        show_quotient(way, &exponent, steps.nested())?;
        remark!(steps, "So u tends to {}.", way.limit(&exponent)?.form());
        return Ok(());
    }
    let parts = [("numerator", f.numerator()), ("denominator", f.denominator())];
    let parts = if parts[1].1.depends_on(way.x) { &parts[..] } else { &[("function", f.clone())] };
    let limits: Vec<Option<Bound>> = parts.iter().map(|(_, part)| way.limit(part).ok()).collect_vec();
    match &limits[..] {
        [Some(Bound::Finite(a)), Some(Bound::Finite(b))] if a.is_zero() && b.is_zero() => {
            remark!(steps, "The form is 0/0.")
        }
        [Some(Bound::Infinite(_)), Some(Bound::Infinite(_))] => remark!(steps, "The form is inf/inf."),
        _ => {}
    }
    let mut leads = Vec::new();
    for (name, part) in parts {
        if parts.len() == 1 || !matches!(way.limit(part), Ok(Bound::Finite(c)) if !c.is_zero()) {
            show_series(way, part, steps.nested());
        }
        leads.push(leading_term(way, part)?);
        show!(steps, name, part);
        match &leads[leads.len() - 1] {
            Some(lead) => show!(steps, "leading term", lead, "the {} over this tends to 1", *name),
            None => remark!(
                steps,
                "It has no leading term; its sines and other bounded parts are replaced by their bounds."
            ),
        }
    }
    if let [Some(top), Some(bottom)] = &leads[..] {
        show!(steps, "quotient", &(top / bottom), "of the leading terms, which has the same limit");
    }
    Ok(())
}

pub(super) fn show(way: Way, f: &Expr, limit: &Bound, steps: Steps) {
    let x = way.x;
    let h = Symbol::fresh("h", &[f, &x.expr()]);
    let (zero, infinity) = (Bound::Finite(Expr::zero()), Bound::Infinite(1));
    let (point, value, from) = match (way.point, way.side) {
        (Bound::Infinite(sign), _) => (&infinity, h.expr() * *sign, ""),
        (Bound::Finite(at), Side::Left) => (&zero, at - h.expr(), " from the left"),
        (Bound::Finite(at), Side::Right) => (&zero, at + h.expr(), " from the right"),
    };
    title!(steps, "The limit of {} as {} tends to {}{}", f, x, way.point.form(), from);
    let (variable, f) = if value == h.expr() {
        (x, f.clone())
    } else {
        (h, f.rewrite(&mut |atom| (*atom == x).then(|| value.clone())))
    };
    if variable == h {
        show!(steps, x.name(), &value, "where {} is positive and tends to {}", h, point.form());
    }
    let way = Way { x: variable, point, side: Side::Right };
    _ = variable.assuming(Facts::positive(), || show_quotient(way, &f.revalued(), steps));
    remark!(steps, "So the limit is {}.", limit.form());
}
