//! The shortest of a few ways to print a scalar: as it stands, as a product, factored, or with Pythagoras's identity
//! used on its denominator. Each is laid out, and the lengths are compared.

use super::product::{product_form, short_form};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::decide::attempt;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::functions::{Arctangent, Logarithm, Part, Power, Trigonometric};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Expr};

const LARGEST_FACTORED: usize = 600;

/// Takes the whole powers of the base of `x^n` out of `rest`, into one power.
fn with_power_apart(rest: &Expr) -> Option<(Form, Expr)> {
    rest.atoms().iter().find_map(|atom| {
        let (base, exponent) = atom.call_of::<Power>().map(|(_, call)| (call.argument(), &call.arguments[1]))?;
        let bare = rest / atom.expr();
        if base.size() <= 1 || bare.atoms().contains(atom) {
            return None;
        }
        let step = |sign: i64| {
            std::iter::successors(Some(bare.clone()), move |last| {
                let next = last * base.pow(-sign);
                (next.size() < last.size()).then_some(next)
            })
        };
        let (whole, left) = [1, -1]
            .into_iter()
            .filter_map(|sign| step(sign).enumerate().last().map(|(k, left)| (k as i64 * sign, left)))
            .max_by_key(|(k, _)| k.abs())?;
        Some((base.form().power((exponent + whole).form()), left))
    })
}

/// Takes `x*sqrt(x)` out of `rest`, as one power.
fn with_root_of_atom_apart(rest: &Expr) -> Option<(Form, Expr)> {
    let lowest = |atom: &Atom| rest.numerator().collected(atom).last().map(|(k, _)| i64::from(*k)).filter(|&k| k > 0);
    rest.atoms().iter().find_map(|root| {
        let base = root.radicand()?.as_atom().filter(|base| !base.is_constant())?;
        let (power, whole) = (root.expr().pow(lowest(root)?), lowest(base)?);
        let [form, _] = power.root_sides(whole);
        Some((form, rest / power / base.expr().pow(whole)))
    })
}

/// A product of sums, with the whole powers of each base beside its root.
pub(super) fn factored_form(f: &Expr, task: Task) -> Form {
    let (mut above, mut below, mut rest) = (Vec::new(), Vec::new(), f.clone());
    while let Some((root, whole, left)) = rest.with_root_apart() {
        let [top, bottom] = root.root_sides(whole);
        above.push(top);
        below.push(bottom);
        rest = left;
    }
    while let Some((power, left)) = with_power_apart(&rest).or_else(|| with_root_of_atom_apart(&rest)) {
        above.push(power);
        rest = left;
    }
    let Product { unit, factors } = Product::formal(&rest, task);
    let (single, sums): (Vec<_>, Vec<_>) = factors.into_iter().partition(|(factor, _)| factor.size() == 1);
    let is_function = |(factor, _): &(Expr, i64)| {
        factor.atoms().iter().all(|atom| !atom.is_symbol() && !atom.is_constant() && !atom.is_algebraic())
    };
    let (functions, letters): (Vec<_>, Vec<_>) = single.into_iter().partition(is_function);
    let sides =
        |unit: Expr, factors: Vec<(Expr, i64)>| match (Expr::product(factors.iter().map(|(factor, e)| factor.pow(*e)))
            * unit)
            .single_term_form()
        {
            Form::Quotient(top, bottom) => [*top, *bottom],
            whole => [whole, 1.into()],
        };
    let is_negative = unit.leads_negative();
    let ([first, under], [last, last_under]) =
        (sides(if is_negative { -unit } else { unit }, letters), sides(Expr::one(), functions));
    let of_sums =
        |sign: i64| sums.iter().filter(move |(_, e)| e.signum() == sign).map(|(sum, e)| sum.form().power(e.abs()));
    let top = Form::product([first].into_iter().chain(of_sums(1)).chain(above).chain([last]));
    let form = top.over(Form::product([under].into_iter().chain(of_sums(-1)).chain(below).chain([last_under])));
    if is_negative { form.negated() } else { form }
}

/// A polynomial with the squares of its sines, or of its cosines, written in the other function.
pub fn with_squares_in(p: &Expr, kept: Part) -> Expr {
    p.atoms().iter().fold(p.clone(), |p, atom| match atom.call_of::<Trigonometric>() {
        Some((wave, call)) if wave.part != kept && wave.part != Part::Tangent && p.size() > 1 => {
            let other = Trigonometric::new(wave.conic, kept).of(call.argument()).square();
            let sign = wave.conic.sign();
            let square = if kept == Part::Cosine { (-other + 1) * sign } else { -other * sign + 1 };
            let reduced = |(k, c): (u32, Expr)| c * square.pow((k / 2).into()) * atom.expr().pow((k % 2).into());
            Expr::sum(p.collected(atom).into_iter().map(reduced))
        }
        _ => p,
    })
}

/// With the argument of its one logarithm or arctangent in its own shortest form.
fn with_short_argument(f: &Expr) -> Option<Form> {
    let atom =
        f.atoms().iter().rfind(|atom| !atom.is_constant() && (atom.is::<Logarithm>() || atom.is::<Arctangent>()))?;
    let (weight, u) = (f / atom.expr(), &atom.arguments()[0]);
    let is_multiple_of_one_call = !weight.atoms().contains(atom) && u.size() > 1 && !u.denominator().is_one();
    if !is_multiple_of_one_call {
        return None;
    }
    let parts = u
        .grouped(|inner| inner.is_algebraic() && !inner.is_constant())
        .into_iter()
        .map(|[monomial, c]| shortest(&(monomial * c / u.denominator())).1);
    let argument = [Form::sum(parts), shortest(u).1].into_iter().min_by_key(Form::length)?;
    Some(product_form(&weight, Form::Call(atom.as_call()?.function.name(), vec![argument]), 1.into()))
}

/// The same value and its shortest form.
pub fn shortest(f: &Expr) -> (Expr, Form) {
    if let Some(cases) = f.as_cases() {
        let of_case = |(condition, value): &(Condition, Expr)| {
            condition.as_truth().is_none().then(|| condition.form()).into_iter().chain([shortest(value).1])
        };
        return (f.clone(), Form::Call("piecewise", cases.iter().flat_map(of_case).collect_vec()));
    }
    let f = f.printed();
    let mut forms = vec![short_form(&f), f.form()];
    if f.size() <= LARGEST_FACTORED && !f.is_zero() {
        forms.splice(0..0, with_root_of_atom_apart(&f).and_then(|_| attempt(|| factored_form(&f, Task::FASTEST))));
        let has_waves_below = f.atoms_below().into_iter().any(Atom::is::<Trigonometric>);
        let others = [Part::Sine, Part::Cosine]
            .into_iter()
            .filter(|_| has_waves_below)
            .map(|kept| f.numerator() / with_squares_in(&f.denominator(), kept));
        forms
            .extend([f.clone()].into_iter().chain(others).filter_map(|g| attempt(|| factored_form(&g, Task::FASTEST))));
        forms.extend(with_short_argument(&f));
    }
    forms.retain(|form| !matches!(form, Form::Negative(inner) if matches!(**inner, Form::Sum(_))));
    // A power of a root counts as no longer than the product that it stands for.
    let bonus = usize::from(with_root_of_atom_apart(&f).is_some());
    let best = forms.into_iter().enumerate().min_by_key(|(i, form)| form.length() + if *i > 0 { bonus } else { 0 });
    let form = best.map_or_else(|| f.form(), |(_, form)| form);
    (f, form)
}
