//! Substitution of an inner function whose derivative is a factor, and of an exponential.
//!
//! The candidates for `u` are the arguments, the functions and the repeated factors of the integrand. The integrand is
//! divided by `u'` and reduced by the relation between `u` and `x`. If no `x` is left and the result is simpler, it is
//! integrated in `u`.

use super::{Answer, Problem};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::gcd_word;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::in_exponentials;
use crate::symbolic::decide::kernels::{common_unit, multiple_of};
use crate::symbolic::functions::{Logarithm, Power, Trigonometric};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::univariate::rem;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// Bounds on the inner functions that are tried, and on those that are followed up.
const MOST_CANDIDATES: usize = 16;
const MOST_FOLLOWED: usize = 2;
const HIGHEST_DEGREE: usize = 64;

/// Writes scalars in `u`, where `relation` is a polynomial in `t` that is 0, and `t` stands for `main`.
struct Change {
    main: Atom,
    t: Symbol,
    relation: Expr,
    x: Symbol,
}

impl Change {
    fn new(value: &Expr, main: &Atom, x: Symbol, u: Symbol) -> Change {
        let t = Symbol::new("#main");
        let value = value.replace_atom(main, &t.expr());
        Change { main: main.clone(), t, relation: value.numerator() - value.denominator() * u.expr(), x }
    }

    /// `None` if it is seen to be no function of `u`. It may still hold `x`.
    fn of(&self, f: &Expr) -> Option<Expr> {
        let mut fails = false;
        let named = f.replace(&mut |atom| match atom.as_call().filter(|_| atom.depends_on(self.x)) {
            _ if *atom == self.main => Some(self.t.expr()),
            _ if atom.is_sibling_of(&self.main) && self.main.index().is_multiple_of(atom.index()) => {
                Some(self.t.expr().pow((self.main.index() / atom.index()).into()))
            }
            Some(call) if call.function.bound_symbol(call).is_none() => {
                let arguments: Option<Vec<Expr>> = call.arguments.iter().map(|u| self.of(u)).collect_some();
                fails |= arguments.is_none();
                let mut arguments = arguments?.into_iter();
                Some(call.function.rebuilt(call, &mut |argument| arguments.next().unwrap_or_else(|| argument.clone())))
            }
            _ => None,
        });
        let sides = [named.numerator(), named.denominator()];
        let is_small = !fails && sides.iter().all(|side| side.degree(self.t) <= Some(HIGHEST_DEGREE));
        if !is_small {
            return None;
        }
        let [top, bottom] = sides.map(|side| rem(&side, &self.relation, self.t));
        let g = top / bottom;
        if g.depends_on(self.t) { None } else { Some(g) }
    }
}

/// The largest `k` for which `x*f` is spelled in `x^k`.
fn common_exponent(f: &Expr, x: Symbol) -> u64 {
    let whole = f * x.expr();
    let kernels = f.kernels(x);
    let scalars = kernels.iter().flat_map(Atom::arguments).chain([&whole]);
    let sides = scalars.flat_map(|u| [u.numerator(), u.denominator()]);
    sides.flat_map(|side| side.collected(x)).fold(0, |k, (exponent, _)| gcd_word(k, exponent.into()))
}

fn candidates(Problem { f, x, .. }: Problem) -> Vec<Expr> {
    let kernels = f.kernels(x);
    let arguments = kernels.iter().flat_map(|atom| match atom.exponent().filter(|_| !atom.is::<Power>()) {
        Some(exponent) => vec![exponent],
        None => atom.arguments().to_vec(),
    });
    let is_repeated = |(factor, e): &(Expr, i64)| factor.size() > 1 && (*e != 1 && *e >= -1 || *e < 0);
    let factors =
        Product::formal(f, Task::SQUAREFREE).factors.into_iter().filter(is_repeated).map(|(factor, _)| factor);
    let k = common_exponent(f, x);
    let power = (k > 1).then(|| x.expr().pow(k as i64));
    let has_quartic_root = kernels.iter().filter_map(Atom::radicand).any(|base| base.degree(x) > Some(2));
    let symmetric = [1, -1].map(|sign| x.expr() + x.expr().inverse() * sign).into_iter().filter(|_| has_quartic_root);
    let functions = kernels.iter().filter(|atom| !atom.is_algebraic()).map(Atom::expr);
    let mut all: Vec<Expr> = Vec::new();
    for value in arguments.chain(factors).chain(functions).chain(power).chain(symmetric) {
        if value.depends_on(x) && value != x.expr() && !all.contains(&value) {
            all.push(value);
        }
    }
    all.truncate(MOST_CANDIDATES);
    all
}

/// Nested functions count for more than their letters.
fn weight(f: &Expr, x: Symbol) -> usize {
    let of_kernel = |atom: &Atom| 4 + 2 * atom.arguments().iter().map(|u| u.form().length()).sum::<usize>();
    f.primitive().form().length() + f.kernels(x).iter().map(of_kernel).sum::<usize>()
}

pub fn of_an_inner_function(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let u = problem.new_symbol();
    let in_terms_of = |value: &Expr| {
        let slope = value.derivative(x);
        if slope.is_zero() {
            return None;
        }
        let rest = f / slope;
        let has_several_waves = rest.outer_kernels(x).iter().filter(|atom| atom.is::<Trigonometric>()).count() > 1;
        let rest = if has_several_waves && !value.is_rational_in(x) { rest.without_tangents() } else { rest };
        let mut mains = value.atoms().iter().rev().filter(|atom| atom.depends_on(x));
        mains.find_map(|main| if_applicable(|| Change::new(value, main, x, u).of(&rest)).filter(|g| !g.depends_on(x)))
    };
    let is_progress = |value: &Expr, g: &Expr| match f.is_rational_in(x) {
        true => {
            let lowers_degree = g.denominator().degree(u) < f.denominator().degree(x) && f.denominator().size() > 1;
            let is_long_power = f.symbols().len() > 2
                && g.denominator().degree(u) <= Some(0)
                && g.coefficient(u, 0).is_zero()
                && g.coefficient(u, 1).is_zero();
            g.size() == 1 || lowers_degree || is_long_power && g.collected(u).len() < f.collected(x).len()
        }
        false => weight(g, u) < weight(f, x) || value.degree(x) > Some(1) && value.size() == 1 && problem.has_roots(),
    };
    let found = candidates(problem).into_iter().filter_map(|value| Some((in_terms_of(&value)?, value)));
    let mut found: Vec<(Expr, Expr)> = found.filter(|(g, value)| is_progress(value, g)).collect_vec();
    // A constant is left only by the answer itself, which is no method.
    found.arrange_by_key(|(g, _)| (!g.depends_on(u), weight(g, u)));
    found.iter().take(MOST_FOLLOWED).find_map(|(g, value)| {
        let tried = |steps: Steps| {
            title!(steps, "By substitution");
            let answer = Problem { steps, ..problem }.in_variable(g, u, value, &|_| None)?;
            // The proof carries over if x is an elementary function of u.
            let is_invertible = value.is_rational_in(x)
                || value.as_atom().is_some_and(|atom| {
                    (atom.exponent().is_some() || atom.is::<Logarithm>() || atom.is::<Trigonometric>())
                        && atom.arguments().iter().all(|inner| inner.is_rational_in(x))
                        && atom.arguments().iter().filter(|inner| inner.depends_on(x)).count() == 1
                });
            (is_invertible || matches!(answer, Answer::Found(_))).then_some(answer)
        };
        steps.tentatively(tried, Option::is_some)
    })
}

/// With special functions `x` may stay, as the logarithm of the new variable.
pub fn of_an_exponential(problem: Problem) -> Option<Answer> {
    let Problem { x, steps, .. } = problem;
    let f = problem.f.rewrite(&mut |atom| atom.is::<Trigonometric>().then(|| in_exponentials(&atom.expr())));
    let is_innermost =
        |atom: &Atom| atom.arguments().iter().all(|u| u.kernels(x).iter().all(|inner| inner.exponent().is_none()));
    let powers: Vec<Atom> =
        f.kernels(x).into_iter().filter(|atom| atom.exponent().is_some() && is_innermost(atom)).collect_vec();
    let exponents: Vec<Expr> = powers.iter().filter_map(Atom::exponent).collect_vec();
    let unit = common_unit(&exponents, x).or_else(|| common_unit(exponents.get(..1)?, x))?;
    let u = problem.new_symbol();
    let g = (&f / unit.derivative(x)).rewrite(&mut |atom| {
        let (q, rest) = powers.contains(atom).then(|| multiple_of(&atom.exponent()?, &unit, x))??;
        Some(u.expr().pow_big(q.as_integer()?) * rest.exp())
    }) / u.expr();
    let g = match unit.as_linear(x).filter(|_| problem.search.allows_special_functions) {
        Some([slope, intercept]) => g.with(x, &((u.expr().log() - intercept) / slope)),
        None if g.depends_on(x) => return None,
        None => g,
    };
    let value = match powers[0].argument_of::<Power>() {
        Some(base) => base.power(&(&unit / base.log())),
        None => unit.exp(),
    };
    title!(steps, "By substitution of an exponential");
    problem
        .in_variable(&g, u, &value, &|atom| (atom.argument_of::<Logarithm>() == Some(&u.expr())).then(|| unit.clone()))
}
