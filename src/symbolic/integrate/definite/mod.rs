//! Definite integrals: the path is cut wherever the integrand or its antiderivative breaks, and each piece adds the
//! difference of two limits. Where that depends on a parameter, the answer has cases.
//!
//! This is the fundamental theorem of calculus on each piece. A piece with no antiderivative goes to `classics`, and
//! the whole integral may be replaced by that of the mean of `f(x)` and `f(a + b - x)`.

mod classics;
mod mellin;
mod rational;
mod whole_line;

use super::Method;
use super::finish::continuity::Jumps;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::error::{Error, Kind, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::method::{Request, first_applicable};
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::simplify::simplify;
use crate::symbolic::functions::Polylog;
use crate::symbolic::functions::{Dirac, Heaviside};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::breaks;
use crate::symbolic::line::held_integral::HeldIntegral;
use crate::symbolic::line::parameters::{scalar_by_cases, with_exceptional_integers};
use crate::symbolic::line::pieces;
use crate::symbolic::line::zeros::Zeros;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::witness::{self, quadrature_agrees};
use std::cmp::Ordering;

/// How far an infinite path is followed in search of a pole, when there are infinitely many breaks.
const FIRST_STRETCH: i64 = 16;

struct Path<'a> {
    x: Symbol,
    request: Request<'a, Method>,
    /// Integrands of pieces, with their antiderivatives.
    known: Vec<(Expr, Expr)>,
    /// Whether a logarithm of a complex argument may have crossed its cut.
    is_in_doubt: bool,
}

fn diverges(at: &Bound) -> Error {
    error!(Math, "the integral diverges at {}", at.form().brief())
}

fn one_sided(antiderivative: &Expr, x: Symbol, point: &Bound, side: Side) -> Result<Expr> {
    match (Way { x, point, side }).limit(antiderivative) {
        Ok(Bound::Finite(value)) => Ok(value),
        Err(error) if error.kind != Kind::Math => Err(error),
        _ => Err(diverges(point)),
    }
}

/// Whether a function with a branch cut has an argument that is not real.
fn may_cross_a_cut(antiderivative: &Expr, x: Symbol) -> bool {
    let has_cut = |atom: &&Atom| {
        atom.as_call()
            .is_some_and(|call| !call.function.real_domain(call).is_empty() || super::search::is_primitive(atom))
    };

    antiderivative.kernels(x).iter().filter(has_cut).any(|atom| !atom.arguments().iter().all(Expr::has_real_constants))
}

/// Whether a function with a branch cut holds a square root of what may be negative.
fn has_cut_over_root(antiderivative: &Expr, x: Symbol) -> bool {
    let may_be_complex = |atom: &Atom| {
        atom.radicand().is_some_and(|u| atom.index().is_multiple_of(2) && u.depends_on(x) && u.signs().negative)
    };
    let outer = antiderivative.kernels(x);
    outer
        .iter()
        .filter(|atom| super::search::is_primitive(atom))
        .any(|atom| atom.arguments()[0].kernels(x).iter().any(may_be_complex))
}

/// The two parts of a function that is complex near the point only through square roots of what is negative there.
/// Taken whole, it would give the logarithms of its antiderivative complex arguments, which may cross their cuts.
fn real_and_imaginary(f: &Expr, x: Symbol, point: &Expr) -> Option<[Expr; 2]> {
    let turned = f.replace(&mut |atom| {
        let u = atom.radicand().filter(|_| atom.index() == 2 && atom.depends_on(x))?;
        let is_negative = u.is_evidently_real() && u.subs(x, point).known_sign() == Some(Ordering::Less);
        is_negative.then(|| Expr::imaginary_unit() * (-u).sqrt())
    });
    if turned == *f || f.has_imaginary_unit() {
        return None;
    }
    turned.split_imaginary_unit().filter(|parts| parts.iter().all(Expr::has_real_constants))
}

impl Path<'_> {
    fn antiderivative(&mut self, f: &Expr) -> Result<Expr> {
        let multiple = |(other, value): &(Expr, Expr)| {
            let c = f / other;
            if c.depends_on(self.x) { None } else { Some(c * value) }
        };
        if let Some(value) = self.known.iter().filter(|(other, _)| !other.is_zero()).find_map(multiple) {
            show!(self.request.steps, "F", &value, "on this piece, an antiderivative of {}", f);
            return Ok(value);
        }
        let steps = self.request.steps;
        let (terms, _) = super::formal(f, self.x, Request { steps: steps.nested(), ..self.request }, true)?;
        let value = Expr::sum(super::values(&terms));
        show!(steps, "F", Form::sum(terms.into_iter().map(|(_, form)| form)), "an antiderivative of {}", f);
        self.is_in_doubt |= may_cross_a_cut(&value, self.x);
        self.known.push((f.clone(), value.clone()));
        Ok(value)
    }

    /// For an integrand that is analytic between the ends.
    fn by_antiderivative(&mut self, f: &Expr, ends: [&Bound; 2]) -> Result<Expr> {
        let (x, steps) = (self.x, self.request.steps);
        let antiderivative = self.antiderivative(f)?;
        let mut total = Expr::zero();
        for pair in breaks::cut(&breaks::critical(&antiderivative, x), x, ends)?.windows(2) {
            let lower = one_sided(&antiderivative, x, &pair[0], Side::Right)?;
            let upper = one_sided(&antiderivative, x, &pair[1], Side::Left)?;
            row!(
                steps,
                "from" = pair[0].form(),
                "to" = pair[1].form(),
                "F at the start" = &lower,
                "F at the end" = &upper
            );
            total = total + upper - lower;
        }
        Ok(total)
    }

    /// Comparison with a power decides where the integrand keeps its sign.
    fn require_convergence(&self, f: &Expr, point: &Bound, side: Side) -> Result<()> {
        let scale = if let Bound::Finite(at) = point { self.x.expr() - at } else { self.x.expr() };
        match (Way { x: self.x, point, side }).limit(&(f * scale)) {
            Ok(Bound::Finite(value)) if !value.is_constant() || value.vanishes()? => Ok(()),
            Ok(_) => Err(diverges(point)),
            Err(_) => Ok(()),
        }
    }

    fn piece(&mut self, f: &Expr, ends: [&Bound; 2]) -> Result<Expr> {
        let (x, request) = (self.x, self.request);
        let middle = breaks::between(ends[0], ends[1]);
        let f = &breaks::on_piece_at(f, x, &middle)?;
        if let Some(parts) = if_applicable(|| real_and_imaginary(f, x, &middle)) {
            let mut integral = |part: &Expr| if part.is_zero() { Ok(Expr::zero()) } else { self.piece(part, ends) };
            let [real, imaginary] = parts.each_ref().map(&mut integral);
            if ![&real, &imaginary].iter().any(|found| found.as_ref().is_err_and(super::is_out_of_reach)) {
                return Ok(real? + imaginary? * Expr::imaginary_unit());
            }
        }
        let has_value = |found: &Result<Expr>| !found.as_ref().is_err_and(super::is_out_of_reach);
        let direct = |steps: Steps| {
            let mut watched = Path {
                x,
                request: Request { steps, ..request },
                known: std::mem::take(&mut self.known),
                is_in_doubt: false,
            };
            let found = catch(|| watched.by_antiderivative(f, ends)).and_then(|found| found);
            (self.known, self.is_in_doubt) = (watched.known, self.is_in_doubt || watched.is_in_doubt && found.is_ok());
            found
        };
        let found = request.steps.tentatively(direct, has_value);
        let is_plain = |value: &Expr| value.is_evidently_real() || f.has_imaginary_unit();
        if has_value(&found) && found.as_ref().map_or(true, is_plain) {
            return found;
        }
        self.require_convergence(f, ends[0], Side::Right)?;
        self.require_convergence(f, ends[1], Side::Left)?;
        let inside = Facts::between(ends[0].constant(), ends[1].constant());
        let classic = catch(|| classics::integral(&x.assuming(inside, || f.revalued()), x, ends, request.steps))?;
        classic.filter(|classic| classic.is_ok() || found.is_err()).unwrap_or(found)
    }

    /// The integral from `a` to `b`, piece by piece. Needs `a <= b`.
    fn rising(&mut self, f: &Expr, [a, b]: [&Bound; 2]) -> Result<Expr> {
        debug_assert!(!breaks::compare(a, b).is_ok_and(Ordering::is_gt));
        let x = self.x;
        if let Some(value) = whole_line::through_removable_poles(f, x, [a, b], self.request.steps) {
            return Ok(value);
        }
        let ends = breaks::cut(&breaks::critical(f, x), x, [a, b])
            .map_err(|error| self.pole_nearby(f, [a, b]).unwrap_or(error))?;
        if ends.len() > 2 {
            show!(
                self.request.steps,
                "ends",
                Form::list(ends.iter().map(Bound::form)),
                "of the pieces on which it is smooth"
            );
        }
        Ok(Expr::sum(ends.windows(2).map(|pair| self.piece(f, [&pair[0], &pair[1]])).collect_ok()?))
    }

    fn pole_nearby(&self, f: &Expr, ends: [&Bound; 2]) -> Option<Error> {
        let middle = breaks::between(ends[0], ends[1]);
        let [low, high] = ends.map(|end| {
            if let Bound::Infinite(sign) = end { Bound::Finite(&middle + sign * FIRST_STRETCH) } else { end.clone() }
        });
        let points = breaks::cut(&breaks::critical(f, self.x), self.x, [&low, &high]).ok()?;
        points[1..points.len() - 1].iter().find_map(|point| self.require_convergence(f, point, Side::Right).err())
    }

    /// Where the order of the ends is unknown, the integrand must have no pole that the path could meet.
    fn between_any_ends(&self, f: &Expr, [a, b]: [&Expr; 2]) -> Result<Expr> {
        let x = self.x;
        let mut zeros = Zeros::new(x, None, Steps::OFF);
        breaks::critical(f, x).iter().try_for_each(|g| zeros.add(g))?;
        let is_bounded_near = |point: &Expr| {
            let is_finite =
                |side| matches!((Way { x, point: &Bound::Finite(point.clone()), side }).limit(f), Ok(Bound::Finite(_)));
            is_finite(Side::Left) && is_finite(Side::Right)
        };
        let firsts = zeros.families.iter().map(|family| &family.first);
        if let Some(pole) = zeros.points.iter().chain(firsts).find(|point| !is_bounded_near(point)) {
            bail!(
                Unsupported,
                "whether the pole at {pole} is on the path depends on {}",
                if b.is_constant() { a } else { b }
            )
        }

        let find = |counted: Jumps| {
            let work = |steps: Steps| super::continuous(f, x, Request { steps, ..self.request }, true, counted);
            self.request.steps.tentatively(work, |found| found.as_ref().is_ok_and(|found| found.caveats.is_empty()))
        };
        let mut found = find(Jumps::All)?;
        if !found.caveats.is_empty() && found.value.is_evidently_real() {
            found = find(Jumps::Real)?;
        }
        if let Some(caveat) = found.caveats.first() {
            bail!(Unsupported, "{caveat}")
        }
        ensure!(
            !may_cross_a_cut(&found.value, x) && !has_cut_over_root(&found.value, x),
            Unsupported,
            "the antiderivative may cross a branch cut on the path"
        );
        show!(self.request.steps, "F", found.form, "a continuous antiderivative");
        let at = |end: &Expr| {
            catch(|| found.value.subs(x, end))
                .or_else(|_| one_sided(&found.value, x, &Bound::Finite(end.clone()), Side::Right))
        };
        Ok(at(b)? - at(a)?)
    }
}

fn in_closed_form(f: &Expr, x: Symbol, [a, b]: [&Bound; 2], request: Request<Method>) -> Result<Expr> {
    for end in [a, b] {
        if let Bound::Finite(at) = end {
            ensure!(!at.is_nonreal_constant()?, Unsupported, "the bound {at} is not real");
        }
    }
    let mut path = Path { x, request, known: Vec::new(), is_in_doubt: false };
    let (sign, ends) = match (breaks::compare(a, b), [a, b]) {
        (Ok(Ordering::Equal), _) => return Ok(Expr::zero()),
        (Ok(Ordering::Less), _) => (1, [a, b]),
        (Ok(Ordering::Greater), _) => (-1, [b, a]),
        (Err(error), [Bound::Finite(a), Bound::Finite(b)]) => {
            // The sign of b - a stays the reason, so that each order of the ends may be tried by itself.
            return path.between_any_ends(f, [a, b]).map_err(|last| Error {
                kind: if last.kind == Kind::Math { Kind::Unsupported } else { last.kind },
                message: last.message,
                hint: last.hint.or(error.hint),
                ..error
            });
        }
        (Err(error), _) => return Err(error),
    };
    let value = match (path.rising(f, ends), ends) {
        (Err(error), [Bound::Finite(a), Bound::Finite(b)])
            if error.kind == Kind::Unsupported && !(b - a).is_constant() =>
        {
            path.between_any_ends(f, [a, b]).map_err(|_| error)?
        }
        (found, _) => found?,
    };
    let value = value.normal();
    match quadrature_agrees(&value, f, x, ends) {
        Some(true) => remark!(request.steps, "A quadrature agrees with the sum of these changes."),
        None if !path.is_in_doubt => {}
        _ => bail!(Unsupported, "the antiderivative crosses a branch cut on the path, or may do so"),
    }
    Ok(value * sign)
}

/// The integral is also that of the mean of `f(x)` and `f(a + b - x)`, which may be simpler.
fn by_reflection(f: &Expr, x: Symbol, ends: [&Bound; 2], request: Request<Method>) -> Option<Expr> {
    let [Bound::Finite(a), Bound::Finite(b)] = ends else { return None };
    let inside = match (b - a).known_sign() {
        Some(Ordering::Greater) if (b - a).is_constant() => Facts::between(Some(a.clone()), Some(b.clone())),
        _ => Facts::default(),
    };
    let mean = x.assuming(inside, || simplify(&((f + f.with(x, &(a + b - x.expr()))) / 2), Steps::OFF));
    let is_simpler = mean.form().length() <= f.form().length() + 4 && mean != *f;
    if !is_simpler {
        return None;
    }
    title!(request.steps, "Putting {} for {} keeps the integral", &(a + b - x.expr()), x);
    show!(request.steps, "mean", &mean, "of the two integrands, which has it too");
    let value = in_closed_form(&mean, x, ends, request).ok()?;
    // Poles that cancel in the mean still make the integral diverge.
    let is_smooth = breaks::critical(f, x).iter().all(|g| !g.signs().zero);
    let is_checked =
        || (b - a).known_sign() == Some(Ordering::Greater) && quadrature_agrees(&value, f, x, ends) == Some(true);
    (is_smooth || is_checked()).then_some(value)
}

/// By an antiderivative, unless symmetry spares the polylogarithms of that, or does without it.
fn by_any_way(f: &Expr, x: Symbol, ends: [&Bound; 2], request: Request<Method>) -> Result<Expr> {
    let is_final = |found: &Result<Expr>| match found {
        Ok(value) => !value.atoms().iter().any(Atom::is::<Polylog>),
        Err(error) => !super::is_out_of_reach(error),
    };
    let direct = request.steps.tentatively(|steps| in_closed_form(f, x, ends, Request { steps, ..request }), is_final);
    if is_final(&direct) {
        return direct;
    }
    let others = request.named.is_none().then_some(by_reflection);
    let found =
        first_applicable(others, request.steps, |method, steps| method(f, x, ends, Request { steps, ..request }));
    match found {
        Some(value) => Ok(value),
        None if request.steps.on() && direct.is_ok() => in_closed_form(f, x, ends, request),
        None => direct,
    }
}

fn over_path(f: &Expr, x: Symbol, bounds: &[Bound; 2], request: Request<Method>) -> Result<Expr> {
    if f.kernels(x).iter().any(Atom::is::<Dirac>) {
        return with_impulses(f, x, bounds, request);
    }
    let rational = f.rational_in(x).map(|f| {
        request.steps.tentatively(
            |steps| rational::integrate(&f, x, bounds.clone(), Request { steps, ..request }),
            Result::is_ok,
        )
    });
    match rational {
        Some(Err(error)) if error.kind == Kind::Unsupported => in_closed_form(f, x, bounds.each_ref(), request)
            .map_err(|last| {
                if last.kind == Kind::Math { last } else { Error { message: error.message, kind: error.kind, ..last } }
            }),
        Some(outcome) => outcome,
        None => by_any_way(f, x, bounds.each_ref(), request).map_err(|error| match error.kind {
            Kind::Nonelementary => {
                error!(Unsupported, "no closed form was found: the antiderivative is not elementary")
            }
            _ => error,
        }),
    }
    .map_err(|error| {
        let is_numeric = error.kind == Kind::Unsupported && f.symbols() == [x];
        if is_numeric { error.or_hint("nintegrate(f, x, a, b) gives proved decimals") } else { error }
    })
}

/// An impulse at a bound counts whole.
fn with_impulses(f: &Expr, x: Symbol, bounds: &[Bound; 2], request: Request<Method>) -> Result<Expr> {
    let [a, b] = bounds;
    let (sign, ends) = if breaks::compare(a, b)?.is_gt() { (-1, [b, a]) } else { (1, [a, b]) };
    let (rest, impulses) = pieces::impulses(f, x, ends)?;
    for [point, weight] in &impulses {
        row!(request.steps, "impulse at" = point, "its factor there, over the slope of its argument" = weight);
    }
    let smooth = if rest.is_zero() { rest } else { over_path(&rest, x, bounds, request)? };
    Ok(smooth + Expr::sum(impulses.into_iter().map(|[_, weight]| weight)) * sign)
}

/// What an antiderivative divides by, if the integrand holds an integer. Its limits may hide that.
fn divisors(f: &Expr, x: Symbol, request: Request<Method>) -> Vec<Expr> {
    if !f.symbols().iter().any(|n| n.expr().is_evidently_integer()) {
        return Vec::new();
    }
    let mut values =
        f.kernels(x).iter().filter_map(|atom| atom.expr().as_cases()).flatten().map(|(_, value)| value).collect_vec();
    let smooth = f.rewrite(&mut |atom| {
        (atom.depends_on(x) && (atom.is::<Piecewise>() || atom.is::<Heaviside>())).then(Expr::one)
    });
    values = values.iter().map(|value| value * &smooth).chain([smooth.clone()]).collect_vec();
    let terms = |g: &Expr| if_applicable(|| super::formal(g, x, Request { steps: Steps::OFF, ..request }, true).ok());
    values.iter().filter_map(terms).flat_map(|(terms, _)| terms).map(|(term, _)| term.denominator()).collect_vec()
}

pub fn integrate(f: &Expr, x: Symbol, bounds: [Bound; 2], request: Request<Method>) -> Result<Expr> {
    // A bound may hold the symbol itself, as in the integral of f(x) from 0 to x.
    let [a, b] = bounds.each_ref().map(Bound::as_scalar);
    let t = if a.depends_on(x) || b.depends_on(x) { Symbol::fresh("#t", &[f]) } else { x };
    let inputs = [f.with(x, &t.expr()).without_arccotangents(), a, b];
    let in_general = |inputs: &[Expr], steps: Steps| {
        let bounds = [&inputs[1], &inputs[2]].map(Bound::of_scalar);
        let value = steps.under_title(
            |steps| {
                title!(
                    steps,
                    "The integral of {} from {} to {}, on each smooth piece",
                    &inputs[0].with(t, &x.expr()),
                    bounds[0].form(),
                    bounds[1].form()
                )
            },
            |steps| over_path(&inputs[0], t, &bounds, Request { steps, ..request }),
        )?;
        Ok((value, divisors(&inputs[0], t, request)))
    };
    let work = |inputs: &[Expr], steps: Steps| with_exceptional_integers(inputs, &in_general, steps);
    let value = scalar_by_cases(&inputs, &[t], &work, request.steps)?;
    witness::integral(&value, &inputs[0], t, &bounds)?;
    Ok(value)
}

/// With the closed form of each integral that was left as it is; an error if one has none.
pub fn with_integrals_found(f: &Expr) -> Result<Expr> {
    let request = Request { named: None, steps: Steps::OFF, substitute: &Default::default() };
    catch(|| {
        f.rewrite(&mut |atom| {
            let (kind, call) = atom.call_of::<HeldIntegral>()?;
            let (integrand, t, ends) = kind.parts(&call.arguments);
            Some(integrate(integrand, t, ends, request).or_raise())
        })
    })
}
