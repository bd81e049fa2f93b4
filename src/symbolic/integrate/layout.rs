//! The shortest of a few ways to print the terms of an antiderivative.

use super::piece::Terms;
use super::polishing::gathered;
use super::presentation::product_form;
use super::{length, short_form};
use crate::algebra::form::Form;
use crate::symbolic::decide::attempt;
use crate::symbolic::functions::{Arctangent, Exponential, Logarithm, Part, Power, Rounding, Trigonometric};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

const LARGEST_FACTORED: usize = 600;

/// Takes the whole powers of the base of `x^n` out of `rest`, into one power.
fn with_power_apart(rest: &Expr) -> Option<(Form, Expr)> {
    rest.atoms().iter().find_map(|atom| {
        let (base, exponent) = atom.call_of::<Power>().map(|(_, call)| (call.argument(), &call.arguments[1]))?;
        let bare = Some(rest / atom.expr()).filter(|bare| base.size() > 1 && !bare.atoms().contains(atom))?;
        let step = |sign: i64| {
            std::iter::successors(Some(bare.clone()), move |own| {
                Some(own * base.pow(-sign)).filter(|next| next.size() < own.size())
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
pub fn factored_form(f: &Expr) -> Form {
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
    let Product { unit, factors } = Product::formal(&rest, Task::FASTEST);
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

/// With the squares of its sines, or of its cosines, written in the other function.
fn by_pythagoras(f: &Expr, kept: Part) -> Expr {
    let side = |p: Expr| {
        p.atoms().iter().fold(p.clone(), |p, atom| match atom.call_of::<Trigonometric>() {
            Some((wave, call)) if wave.part != kept && wave.part != Part::Tangent && p.size() > 1 => {
                let other = Trigonometric::new(wave.conic, kept).of(call.argument()).square();
                let square = if kept == Part::Cosine {
                    (-other + 1) * wave.conic.sign()
                } else {
                    -other * wave.conic.sign() + 1
                };
                Expr::sum(
                    p.collected(atom)
                        .into_iter()
                        .map(|(k, c)| c * square.pow((k / 2).into()) * atom.expr().pow((k % 2).into())),
                )
            }
            _ => p,
        })
    };
    f.numerator() / side(f.denominator())
}

/// With the argument of its one logarithm or arctangent in its own shortest form.
fn with_short_argument(f: &Expr) -> Option<Form> {
    let atom =
        f.atoms().iter().rfind(|atom| !atom.is_constant() && (atom.is::<Logarithm>() || atom.is::<Arctangent>()))?;
    let (weight, u) = (f / atom.expr(), &atom.arguments()[0]);
    (!weight.atoms().contains(atom) && u.size() > 1 && !u.denominator().is_one()).then_some(())?;
    let parts = u
        .grouped(|own| own.is_algebraic() && !own.is_constant())
        .into_iter()
        .map(|[monomial, c]| shortest(&(monomial * c / u.denominator())).1);
    let argument = [Form::sum(parts), shortest(u).1].into_iter().min_by_key(Form::length)?;
    Some(product_form(&weight, Form::Call(atom.as_call()?.function.name(), vec![argument]), 1.into()))
}

/// The same value and its shortest form.
pub fn shortest(f: &Expr) -> (Expr, Form) {
    let f = f.printed();
    let mut forms = vec![short_form(&f), f.form()];
    if f.size() <= LARGEST_FACTORED && !f.is_zero() {
        forms.splice(0..0, with_root_of_atom_apart(&f).and_then(|_| attempt(|| factored_form(&f))));
        let has_waves_below = f.atoms_below().into_iter().any(Atom::is::<Trigonometric>);
        let others =
            [Part::Sine, Part::Cosine].into_iter().filter(|_| has_waves_below).map(|kept| by_pythagoras(&f, kept));
        forms.extend([f.clone()].into_iter().chain(others).filter_map(|g| attempt(|| factored_form(&g))));
        forms.extend(with_short_argument(&f));
    }
    forms.retain(|form| !matches!(form, Form::Negative(inner) if matches!(**inner, Form::Sum(_))));
    // A power of a root counts as no longer than the product that it stands for.
    let bonus = usize::from(with_root_of_atom_apart(&f).is_some());
    let best = forms.into_iter().enumerate().min_by_key(|(i, form)| form.length() + if *i > 0 { bonus } else { 0 });
    let form = best.map_or_else(|| f.form(), |(_, form)| form);
    (f, form)
}

/// The terms keep their forms unless factors, or sines in place of a tangent, make them shorter.
pub fn with_coefficients_factored(terms: Terms, x: Symbol) -> Terms {
    let shorter = |(value, form): (Expr, Form)| {
        let may_factor = value.symbols().iter().any(|&symbol| symbol != x) && form.length() > 12;
        let other = may_factor.then(|| shortest(&value).1).filter(|other| other.length() < form.length());
        (value, other.unwrap_or(form))
    };
    terms.into_iter().map(shorter).collect()
}

/// Two logarithms of functions with opposite weights become that of the quotient.
pub fn with_quotients(terms: Terms, x: Symbol) -> Terms {
    let as_logarithm = |term: &Expr| {
        let [atom] = &term.outer_kernels(x)[..] else { return None };
        let u = atom.argument_of::<Logarithm>().filter(|u| !u.is_rational_in(x) && u.size() > 1)?;
        Some(term / atom.expr()).filter(|weight| !weight.depends_on(x)).map(|weight| (weight, u.clone()))
    };
    let mut kept: Terms = Vec::new();
    for (value, form) in with_coefficients_factored(terms, x) {
        let own = as_logarithm(&value);
        let partner = |(other, _): &(Expr, Form)| {
            as_logarithm(other).zip(own.clone()).filter(|((a, _), (b, _))| (a + b).is_zero())
        };
        match kept.iter().enumerate().find_map(|(i, term)| Some((i, partner(term)?))) {
            Some((i, ((weight, u), (_, v)))) => {
                let (weight, u, v) = if weight.leads_negative() { (-weight, v, u) } else { (weight, u, v) };
                let quotient = Form::Call("log", vec![u.form().over(v.form())]);
                kept[i] = (&weight * (u / v).log(), product_form(&weight, quotient, 1.into()));
            }
            None => kept.push((value, form)),
        }
    }
    kept
}

/// With `abs(u)` for `sign(u)*u`, and with the powers of the integrand for the exponentials that stood for them.
fn in_familiar_functions(term: &Expr, integrand: &Expr) -> Expr {
    let bases: Vec<Expr> =
        integrand.all_atoms().iter().filter_map(|atom| atom.argument_of::<Power>().cloned()).collect();
    let as_power = |atom: &Atom| {
        let exponent = atom.is::<Exponential>().then(|| atom.exponent())??;
        bases.iter().find_map(|base| {
            let logarithm = base.log();
            Some(&exponent / &logarithm).filter(|u| !u.atoms().contains(&logarithm.atoms()[0])).map(|u| base.power(&u))
        })
    };
    with_absolute_values(&term.rewrite(&mut |atom| as_power(atom)))
}

fn with_absolute_values(f: &Expr) -> Expr {
    let holds_signs = |atom: &Atom| atom.arguments().iter().any(|u| u.all_atoms().iter().any(Atom::is::<Rounding>));
    let f = f.replace(&mut |atom| holds_signs(atom).then(|| atom.with_arguments(&mut with_absolute_values))?);
    f.atoms().iter().filter(|atom| atom.is_sign()).fold(f.clone(), |f, sign| {
        let u = &sign.arguments()[0];
        let spelled = f.replace_atom(sign, &(u.absolute() / u));
        if (&spelled.denominator() / f.denominator()).symbols().is_empty() { spelled } else { f }
    })
}

/// Terms with the same logarithms and their kin are added up where that is shorter.
pub fn laid_out(terms: &[Expr], integrand: &Expr, x: Symbol) -> Terms {
    let is_primitive = |atom: &Atom| super::search::is_primitive(atom) || atom.is::<Rounding>();
    let key = |term: &Expr| {
        term.outer_kernels(x)
            .into_iter()
            .filter(is_primitive)
            .map(|atom| (term.degree(&atom), atom))
            .collect::<Vec<_>>()
    };
    let mut groups: Vec<(_, Vec<Expr>)> = Vec::new();
    for term in gathered(terms.to_vec(), x) {
        // A tangent below the line has a pole that the term may lack.
        let term =
            if term.denominator().without_tangents() != term.denominator() { term.without_tangents() } else { term };
        match groups.iter_mut().find(|(own, _)| *own == key(&term)) {
            Some((_, group)) => group.push(term),
            None => groups.push((key(&term), vec![term])),
        }
    }
    let printed = |terms: &[Expr]| {
        terms
            .iter()
            .map(|term| shortest(&in_familiar_functions(term, integrand)))
            .filter(|(value, _)| value.depends_on(x))
            .collect::<Terms>()
    };
    let best = |(_, group): (_, Vec<Expr>)| {
        let sum = Expr::sum(group.clone());
        let summands = gathered(sum.summands(), x);
        let options = [
            Some(printed(&group)),
            (group.len() > 1).then(|| printed(&[sum])),
            (summands.len() <= 2 * group.len() + 2 && summands != group).then(|| printed(&summands)),
        ];
        options.into_iter().flatten().min_by_key(length).expect("there is one")
    };
    with_quotients(groups.into_iter().flat_map(best).collect(), x)
}

/// As one term for each product of functions of `x` in it, if that is not much longer than its shortest form.
fn by_terms(f: &Expr, x: Symbol) -> (Expr, Form) {
    let groups = f.grouped(|atom| atom.is_kernel(x));
    let (value, whole) = shortest(f);
    if groups.len() < 2 || f.denominator().grouped(|atom| atom.is_kernel(x)).len() > 1 {
        return (value, whole);
    }
    let apart = Form::sum(groups.into_iter().map(|[monomial, c]| shortest(&(monomial * (c / f.denominator()))).1));
    (value, if 4 * apart.length() <= 5 * whole.length() { apart } else { whole })
}

/// A general solution: the terms of `C1`, `C2`, ... in their order, then the rest.
pub fn by_constants(f: &Expr, x: Symbol) -> (Expr, Form) {
    let number = |c: &Symbol| c.name().strip_prefix('C')?.parse::<u32>().ok();
    let mut constants: Vec<Symbol> = f.symbols().into_iter().filter(|c| number(c).is_some()).collect();
    constants.sort_by_key(number);
    let (mut rest, mut terms) = (f.clone(), Vec::new());
    for &c in &constants {
        let Some([own, others]) = rest.as_linear(c).filter(|[own, _]| constants.iter().all(|&c| !own.depends_on(c)))
        else {
            return by_terms(f, x);
        };
        terms.push(c.expr().form().times(shortest(&own).1));
        rest = others;
    }
    if terms.is_empty() {
        by_terms(f, x)
    } else {
        (f.clone(), Form::sum(terms.into_iter().chain([by_terms(&rest, x).1])))
    }
}
