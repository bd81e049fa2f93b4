//! The shortest of a few ways to print the terms of an antiderivative.

use super::polishing::gathered;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::functions::{Exponential, Logarithm, Power, Rounding};
use crate::symbolic::integrate::length;
use crate::symbolic::integrate::risch::piece::Terms;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::shape::{product_form, shortest};

/// The terms keep their forms unless factors, or sines in place of a tangent, make them shorter.
pub fn with_coefficients_factored(terms: Terms, x: Symbol) -> Terms {
    let shorter = |(value, form): (Expr, Form)| {
        let may_factor = value.symbols().iter().any(|&symbol| symbol != x) && form.length() > 12;
        let other = may_factor.then(|| shortest(&value).1).filter(|other| other.length() < form.length());
        (value, other.unwrap_or(form))
    };
    terms.into_iter().map(shorter).collect_vec()
}

/// Two logarithms of functions with opposite weights become that of the quotient.
pub fn with_quotients(terms: Terms, x: Symbol) -> Terms {
    let as_logarithm = |term: &Expr| {
        let [atom] = &term.outer_kernels(x)[..] else { return None };
        let u = atom.argument_of::<Logarithm>().filter(|u| !u.is_rational_in(x) && u.size() > 1)?;
        let weight = term / atom.expr();
        if weight.depends_on(x) { None } else { Some((weight, u.clone())) }
    };
    let mut kept: Terms = Vec::new();
    for (value, form) in with_coefficients_factored(terms, x) {
        let logarithm_found = as_logarithm(&value);
        let partner = |(other, _): &(Expr, Form)| {
            as_logarithm(other).zip(logarithm_found.clone()).filter(|((a, _), (b, _))| (a + b).is_zero())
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
        integrand.all_atoms().iter().filter_map(|atom| atom.argument_of::<Power>().cloned()).collect_vec();
    let as_power = |atom: &Atom| {
        let exponent = atom.is::<Exponential>().then(|| atom.exponent())??;
        bases.iter().find_map(|base| {
            let logarithm = base.log();
            let u = &exponent / &logarithm;
            if u.atoms().contains(&logarithm.atoms()[0]) { None } else { Some(base.power(&u)) }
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
    let is_primitive = |atom: &Atom| crate::symbolic::integrate::search::is_primitive(atom) || atom.is::<Rounding>();
    let key = |term: &Expr| {
        term.outer_kernels(x).into_iter().filter(is_primitive).map(|atom| (term.degree(&atom), atom)).collect_vec()
    };
    let mut groups: Vec<(_, Vec<Expr>)> = Vec::new();
    for term in gathered(terms.to_vec(), x) {
        // A tangent below the line has a pole that the term may lack.
        let term =
            if term.denominator().without_tangents() != term.denominator() { term.without_tangents() } else { term };
        match groups.iter_mut().find(|(group_key, _)| *group_key == key(&term)) {
            Some((_, group)) => group.push(term),
            None => groups.push((key(&term), vec![term])),
        }
    }
    let printed = |terms: &[Expr]| {
        terms
            .iter()
            .map(|term| shortest(&in_familiar_functions(term, integrand)))
            .filter(|(value, _)| value.depends_on(x))
            .collect_vec()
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
    with_quotients(groups.into_iter().flat_map(best).collect_vec(), x)
}
