//! Definite integrals: pieces for an absolute value, a substitution with its new bounds, and improper ends as limits.

use super::Search;
use super::antiderivative;
use super::integral;
use super::substitution::Substitution;
use super::substitution::explain_half_angle;
use super::substitution::half_angle;
use super::substitution::substitutions;
use super::table;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::symbolic::lessons::algebra::fractions::above_and_below;
use crate::symbolic::lessons::limits::Approach;
use crate::symbolic::lessons::limits::at_point;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::lessons::page::enumerated;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::limit::Side;
use crate::symbolic::limit::Way;
use crate::symbolic::line::breaks;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book_form;
use crate::symbolic::shape::neat;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Term;
use std::cell::Cell;
use std::cmp::Ordering;

/// The value of an integral, or `None` where it diverges.
type Outcome = Option<Expr>;

#[derive(Clone, Copy)]
struct Range<'a> {
    x: Symbol,
    ends: [&'a Bound; 2],
    named: Option<&'a str>,
}

impl Range<'_> {
    fn of(self, f: &Term) -> Term {
        Form::Call("integrate", vec![f.clone(), self.x.into(), self.ends[0].form(), self.ends[1].form()])
    }

    fn falls(self) -> bool {
        breaks::compare(self.ends[0], self.ends[1]).is_ok_and(Ordering::is_gt)
    }

    fn rising(self) -> [Bound; 2] {
        let [a, b] = self.ends.map(Bound::clone);
        if self.falls() { [b, a] } else { [a, b] }
    }

    /// The side from which the path comes to its end with this index.
    fn side(self, end: usize) -> Side {
        if (end == 0) != self.falls() { Side::Right } else { Side::Left }
    }

    /// Its ends, with the points between them at which one of these has a break.
    fn cut(self, terms: &[&Term]) -> Option<Vec<Bound>> {
        let critical = terms.iter().flat_map(|term| breaks::critical(&term.value(), self.x)).collect_vec();
        if critical.iter().all(|g| !g.signs().zero) {
            return Some(self.ends.map(Bound::clone).to_vec());
        }
        let mut points = breaks::cut(&critical, self.x, self.rising().each_ref()).ok()?;
        if self.falls() {
            points.reverse();
        }
        Some(points)
    }

    /// With each absolute value, and the argument of each logarithm, given the sign that makes it positive here.
    fn with_signs_settled(self, term: &Term, function: &str) -> Term {
        let middle = breaks::between(&self.rising()[0], &self.rising()[1]);
        let inner = term.with_parts(&mut |part| self.with_signs_settled(part, function));
        let Some(u) = inner.argument_of(function).filter(|u| u.holds(self.x)) else { return inner };
        let Some(sign) = if_applicable(|| u.value().subs(self.x, &middle).known_sign()) else { return inner };
        let positive = if sign.is_lt() { polished(&(-u).tidied()) } else { u.clone() };
        if function == "abs" { positive } else { Form::call("log", positive) }
    }

    /// The value of `g` at an end. It is a limit, with a line, unless `g` and the integrand have values there.
    fn at_end(self, [f, g]: [&Term; 2], end: usize, page: Page) -> Option<(Term, Bound)> {
        let point = self.ends[end];
        let written = point
            .finite()
            .filter(|at| at_point(f, self.x, at).try_value().is_some())
            .map(|at| at_point(g, self.x, &at));
        if let Some((value, written)) = written.as_ref().and_then(Term::try_value).zip(written) {
            return Some((written, Bound::Finite(value)));
        }
        let approach = Approach { x: self.x, point, side: Some(self.side(end)), named: None, depth: 0 };
        let limit = Way { x: self.x, point, side: self.side(end) }.limit(&g.value()).ok()?;
        page.equal(&approach.of(g), &limit.form(), say!("this end is reached only as a limit"));
        Some((limit.form(), limit))
    }

    fn by_pieces(self, f: &Term, points: &[Bound], page: Page) -> Option<Outcome> {
        let inner = points[1..points.len() - 1].iter().map(Bound::form).collect_vec();
        let why = if f.has_call(&["abs"]) { "The formula changes at " } else { "There is a break at " };
        page.remark([say!(why), enumerated(&inner), say!(", so the range is cut there.")].concat());
        let mut values = Vec::new();
        for pair in points.windows(2) {
            let piece = Range { ends: [&pair[0], &pair[1]], ..self };
            page.nested().title(say!("From {} to {}", pair[0].form(), pair[1].form()));
            let Some(value) = piece.find(f, page.nested())? else { return Some(None) };
            values.push(value);
        }
        let mut chain = page.chain(&self.of(f));
        chain.then(&Form::Sum(values.iter().map(neat).collect_vec()), say!("add the pieces"));
        chain.then(&neat(&Expr::sum(values.clone())), Vec::new());
        Some(Some(Expr::sum(values)))
    }

    fn substituted(self, f: &Term, found: &Substitution, page: Page) -> Option<Outcome> {
        self.cut(&[&found.inner]).filter(|points| points.len() == 2)?;
        found.introduce(f, self.x, page);
        let [(_, a), (_, b)] = [self.at_end([&found.inner; 2], 0, page)?, self.at_end([&found.inner; 2], 1, page)?];
        let new = Range { x: found.u, ends: [&a, &b], named: None };
        let reason = say!("the new bounds: {} goes from {} to {}", found.u, a.form(), b.form());
        page.equal(&self.of(f), &new.of(&found.integrand), reason);
        new.by_antiderivative(&found.integrand, page)
    }

    fn by_substitution(self, f: &Term, page: Page) -> Option<Outcome> {
        let search = Search { x: self.x, depth: 0, named: None, is_global: true, tried: &Cell::new(0) };
        let is_at_hand = page.trial(|page| table::looked_up(search, f, page)).is_some();
        if is_at_hand || f.is_sum() || self.named.is_some_and(|named| named != "substitution") {
            return None;
        }
        let u = page.fresh("utw");
        let is_wanted = |found: &&Substitution| {
            found.is_exact || found.inner.value().as_atom().is_some_and(|atom| atom.radicand().is_some())
        };
        let all = substitutions(f, self.x, u);
        if let Some(outcome) =
            all.iter().filter(is_wanted).take(2).find_map(|found| page.attempt(|page| self.substituted(f, found, page)))
        {
            return Some(outcome);
        }
        let found = half_angle(f, self.x, u).filter(|_| above_and_below(f)[1].is_sum())?;
        explain_half_angle(&found, page)?;
        self.substituted(f, &found, page)
    }

    fn by_antiderivative(self, f: &Term, page: Page) -> Option<Outcome> {
        let general = antiderivative(f, self.x, self.named, page)?;
        self.cut(&[f, &general]).filter(|points| points.len() == 2)?;
        let found = self.with_signs_settled(&general, "log");
        if found != general {
            let reason = say!("in this range, with positive arguments of the logarithms");
            page.line(integral(f, self.x).equals(found.clone()), reason, is_derivative(f, &found, self.x));
        }
        let [(lower, start), (upper, end)] = [self.at_end([f, &found], 0, page)?, self.at_end([f, &found], 1, page)?];
        let Some((start, end)) = start.finite().zip(end.finite()) else { return Some(None) };
        let mut chain = page.chain(&self.of(f));
        let difference = Form::Sum(vec![upper, Form::Negative(lower.into())]);
        chain.then(&difference, say!("the value at {}, less that at {}", self.ends[1].form(), self.ends[0].form()));
        let value = end - start;
        chain.then(&book_form(&value, &[difference], Polynomials::MayBeFactored), Vec::new());
        Some(Some(value))
    }

    fn find(self, f: &Term, page: Page) -> Option<Outcome> {
        let points = self.cut(&[f])?;
        if points.len() > 2 {
            return self.by_pieces(f, &points, page);
        }
        let smooth = self.with_signs_settled(f, "abs");
        if smooth != *f {
            page.equal(&self.of(f), &self.of(&smooth), say!("by the sign that the argument of abs has in this range"));
        }
        page.attempt(|page| self.by_substitution(&smooth, page)).or_else(|| self.by_antiderivative(&smooth, page))
    }
}

/// `shown` is the value as it is printed, or `None` if the engine has proved that the integral diverges.
pub fn lesson(
    f: &Term,
    x: Symbol,
    ends: [&Bound; 2],
    named: Option<&str>,
    shown: Option<&Term>,
    page: Page,
) -> Option<()> {
    page.title(say!("The integral of {} from {} to {}", f, ends[0].form(), ends[1].form()));
    match (Range { x, ends, named }.find(f, page)?, shown) {
        (None, None) => page.remark(say!("That limit is not finite, so the integral diverges.")),
        (Some(value), Some(shown)) if are_equal(&value, &shown.value()) => {
            page.remark(say!("So the integral is {}.", shown))
        }
        _ => return None,
    }
    Some(())
}
