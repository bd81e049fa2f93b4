//! Equations of the first order: linear, separable, exact, Bernoulli's, and homogeneous.

use super::Problem;
use super::exponential_of;
use super::integrated;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::equations::Equation;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::enumerated;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::lessons::page::same;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

impl Problem<'_> {
    fn slope(&self) -> Option<Expr> {
        let [n, m] = self.f.numerator().as_linear(self.y.primed(1)).filter(|_| self.order() == 1)?;
        Some(-m / n)
    }

    /// The same exercise for `v' = slope`, where `v` is `change` of `x` and `y`.
    fn in_unknown(&self, v: Symbol, change: &Expr, slope: &Expr) -> Problem<'static> {
        let moved =
            |datum: &Datum| Datum { value: change.subs(self.y, &datum.value).subs(self.x, &datum.at), ..datum.clone() };
        Problem {
            f: v.primed(1).expr() - slope,
            y: v,
            x: self.x,
            data: self.data.iter().map(moved).collect_vec(),
            named: None,
        }
    }

    /// Writes `left = right + C`, and finds the constant from the point.
    fn implicit(&self, left: &Term, right: &Term, reason: Sentence, page: Page) -> Option<Term> {
        let (c, slope) = (page.constant(), self.slope()?);
        let along = |g: &Term| {
            Form::Call("diff", vec![g.clone(), self.x.into()])
                + Form::Call("diff", vec![g.clone(), self.y.into()]) * &slope
        };
        let claim = same(&along(left), &along(right));
        let with_bars = |term: &Term| {
            let is_signed = |u: &&Term| u.value().signs().negative;
            term.replaced(&mut |part| {
                part.argument_of("log").filter(is_signed).map(|u| Form::call("log", Form::call("abs", u)))
            })
        };
        let (left, right) = (with_bars(left), with_bars(right));
        page.line(left.clone().equals(&right + c), reason, claim);
        let [datum] = &self.data[..] else { return Some(left.equals(right + c)) };
        let value = (&left - &right).value().subs(self.y, &datum.value).subs(self.x, &datum.at);
        let given = Form::call(self.y.name(), &datum.at).equals(datum.value.form());
        page.set(Form::from(c).equals(neat(&value)), say!("from {}", given));
        let through = left.equals(right + neat(&value));
        page.set(through.clone(), say!("with that put in"));
        Some(through)
    }
}

pub(super) fn by_integrating(problem: &Problem, page: Page) -> Option<Term> {
    let (operator, right) = problem.as_linear()?;
    let (x, order) = (problem.x, problem.order());
    if !operator[..order].iter().all(Expr::is_zero) {
        return None;
    }
    let constants = (0..order).map(|_| page.constant()).collect_vec();
    let mut found = book(&right);
    for i in (0..order).rev() {
        let next = if found.is_zero() { found.clone() } else { integrated(&found, x, page)? } + constants[i];
        page.line(
            Form::from(problem.y.primed(i)).equals(next.clone()),
            say!("integrate"),
            is_derivative(&found, &next, x),
        );
        found = next;
    }
    problem.particular(&found, &constants, page)
}

pub(super) fn linear(problem: &Problem, page: Page) -> Option<Term> {
    let (operator, right) = problem.as_linear().filter(|(operator, _)| operator.len() == 2)?;
    let (x, y, [p, q]) = (problem.x, Form::from(problem.y), [book(&operator[0]), book(&right)]);
    let left = Form::from(problem.y.primed(1)) + Factors::of(&(&p * &y)).term();
    page.set(left.clone().equals(q.clone()), say!("it is linear, and this is its standard form"));
    let exponent = integrated(&p, x, page)?;
    let factor = exponential_of(&exponent);
    show!(page.steps, "integrating factor", &factor, "the exponential of that integral");
    let (product, side) = (Factors::of(&(&factor * &y)).term(), book(&(factor.value() * right)));
    let claim = is_derivative(&(&factor * &p), &factor, x);
    page.line(
        product.clone().primed().equals(side.clone()),
        say!("multiply both sides by it: the left is the derivative of a product"),
        claim,
    );
    let c = page.constant();
    let total = if side.is_zero() { side.clone() } else { integrated(&side, x, page)? } + c;
    page.line(product.equals(total.clone()), say!("integrate"), is_derivative(&side, &total, x));
    let general = polished(&Factors::of(&(total / &factor)).term());
    problem.states(&general, say!("divide by {}", &factor), page);
    problem.particular(&general, &[c], page)
}

pub(super) fn separable(problem: &Problem, page: Page) -> Option<Term> {
    let (x, y, slope) = (problem.x, problem.y, problem.slope()?);
    let Product { factors, .. } = Product::in_order(&slope);
    let of_y = Expr::product(factors.iter().filter(|(p, _)| p.depends_on(y)).map(|(p, e)| p.pow(*e)));
    let of_y = if slope.depends_on(x) || !(&slope / &of_y).leads_negative() { of_y } else { -of_y };
    if of_y.depends_on(x) || of_y.is_one() {
        return None;
    }
    let (g, inverse) = (book(&(&slope / &of_y)), book(&of_y.inverse()));
    let separated = Factors::of(&(&inverse * y.primed(1))).term().equals(g.clone());
    page.line(separated, say!("the variables separate"), same(&(&inverse * &slope), &g));
    let levels = Equation::new(&of_y.numerator().form(), &0.into(), y, false);
    if let Some(found) =
        page.trial(|page| levels.solve(page)).filter(|found| !found.points.is_empty() && problem.data.is_empty())
    {
        let constants = found.points.iter().map(|level| Form::from(y).equals(neat(level))).collect_vec();
        page.remark(
            [say!("That division leaves out the constant solutions: "), enumerated(&constants), say!(".")].concat(),
        );
    }
    problem.implicit(&integrated(&inverse, y, page)?, &integrated(&g, x, page)?, say!("integrate both sides"), page)
}

pub(super) fn exact(problem: &Problem, page: Page) -> Option<Term> {
    let (x, y) = (problem.x, problem.y);
    let [n, m] = problem.f.as_linear(y.primed(1)).filter(|_| problem.order() == 1)?;
    let curl = (m.derivative(y) - n.derivative(x)).normal();
    let rates = [(&curl / &n, x, y), (-&curl / &m, y, x)];
    let (rate, variable, _) = rates.into_iter().find(|(rate, _, other)| !rate.normal().depends_on(*other))?;
    let mut factor = Expr::one();
    if !curl.is_zero() {
        // An equation that a change of unknown makes linear or separable is taught that way.
        if problem.named.is_none()
            && [bernoulli, homogeneous].iter().any(|other| page.trial(|page| other(problem, page)).is_some())
        {
            return None;
        }
        page.remark(say!(
            "It is not exact, but the difference of the cross derivatives over one part is {}, a function of {} alone.",
            book(&rate),
            variable
        ));
        factor = exponential_of(&integrated(&book(&rate), variable, page)?).value();
        show!(page.steps, "integrating factor", book(&factor), "the exponential of that integral");
    }
    let [m, n] = [m, n].map(|part| neat(&(part * &factor)));
    let first = page.define("MP", &m, say!("the part without {}", y.primed(1)));
    let second = page.define("NQ", &n, say!("the coefficient of {}", y.primed(1)));
    let partial = |g: Form, v: Symbol| Form::Call("diff", vec![g, v.into()]);
    let cross = partial(first.into(), y).equals(partial(second.into(), x)).equals(neat(&m.value().derivative(y)));
    page.line(cross, say!("so the equation is exact"), same(&partial(m.clone(), y), &partial(n.clone(), x)));
    let along_x = integrated(&m, x, page)?;
    let rest = neat(&(n.value() - along_x.value().derivative(y)).normal());
    page.line(
        (Form::from(second) - partial(along_x.clone(), y)).equals(rest.clone()),
        say!("what that leaves of {}", second),
        same(&(&n - partial(along_x.clone(), y)), &rest),
    );
    let potential = if rest.is_zero() { along_x } else { along_x + integrated(&rest, y, page)? };
    problem.implicit(
        &potential,
        &0.into(),
        say!("its derivatives are {} and {}, so it is constant along a solution", first, second),
        page,
    )
}

pub(super) fn bernoulli(problem: &Problem, page: Page) -> Option<Term> {
    let (y, slope) = (problem.y, problem.slope()?);
    let bend = (&slope / y.expr()).derivative(y);
    let power = (bend.derivative(y) / &bend * y.expr() + 2).normal();
    let lowered = -Expr::from(power.as_rational()?.clone()) + 1;
    let b = (&bend / -&lowered / y.expr().power(&(&power - 2))).normal();
    let a = ((&slope - &b * y.expr().power(&power)) / y.expr()).normal();
    let change = y.expr().power(&lowered);
    let v = page.define(
        "vuw",
        &neat(&change),
        say!("it is Bernoulli's equation, with the power {}", neat(&y.expr().power(&power))),
    );
    let new_slope = (a * v.expr() + b) * &lowered;
    let chain_rule = Factors::of(&(neat(&change.derivative(y)) * y.primed(1))).term();
    let statement = Form::from(v.primed(1)).equals(chain_rule).equals(book(&new_slope));
    page.line(
        statement,
        say!("by the chain rule, and the equation"),
        same(&(change.derivative(y).form() * &slope), &new_slope.form().with(v, &change.form())),
    );
    let found = linear(&problem.in_unknown(v, &change, &new_slope), page)?;
    let back = neat(&change).equals(found.clone());
    if lowered != (-1).into() {
        page.set(back.clone(), say!("put {} back", neat(&change)));
        return Some(back);
    }
    let solution = book(&found.value().inverse());
    problem.states(&solution, say!("the reciprocal of {}", v), page);
    Some(solution)
}

/// Goes on with `v' = slope`, which is separable, and puts `change` back.
fn through(problem: &Problem, v: Symbol, change: &Expr, slope: &Expr, page: Page) -> Option<Term> {
    let inner = problem.in_unknown(v, change, slope);
    let found = match page.attempt(|page| by_integrating(&inner, page)) {
        Some(explicit) => Form::from(v).equals(explicit),
        None => separable(&inner, page)?,
    };
    let back = found.with(v, &neat(change));
    page.set(back.clone(), say!("put {} back", neat(change)));
    Some(back)
}

pub(super) fn homogeneous(problem: &Problem, page: Page) -> Option<Term> {
    let (x, y, slope) = (problem.x, problem.y, problem.slope()?);
    let v = page.fresh("vuw");
    let of_v = slope.with(y, &(v.expr() * x.expr())).normal();
    if of_v.depends_on(x) {
        return None;
    }
    page.set(Form::from(v).equals(Form::from(y) / x), say!("the slope depends on this quotient alone"));
    let statement = (Form::from(v) + Form::from(x) * v.primed(1)).equals(book(&of_v));
    page.line(
        statement,
        say!("both sides are {}", y.primed(1)),
        same(&slope.form(), &of_v.form().with(v, &(Form::from(y) / x))),
    );
    through(problem, v, &(y.expr() / x.expr()), &((of_v - v.expr()) / x.expr()), page)
}

pub(super) fn of_a_line(problem: &Problem, page: Page) -> Option<Term> {
    let (x, y, slope) = (problem.x, problem.y, problem.slope()?);
    let rate = (slope.derivative(x) / slope.derivative(y)).normal();
    let line = y.expr() + rate.as_rational().map(|_| &rate * x.expr())?;
    let v = page.define("vuw", &neat(&line), say!("the slope depends on this alone"));
    let of_v = slope.with(y, &(v.expr() - &rate * x.expr())) + &rate;
    page.line(
        Form::from(v.primed(1)).equals(book(&of_v)),
        say!("by the equation"),
        same(&(slope.form() + &rate), &of_v.form().with(v, &line.form())),
    );
    through(problem, v, &line, &of_v, page)
}
