//! What the user may have meant by a name that stands for nothing.

use super::environment::{CONSTANTS, Environment};
use crate::algebra::error::Error;
use crate::algebra::form::Form;
use crate::builtins;
use crate::builtins::spelling::closest;

/// Names in Maple, Sage, PARI/GP, SymPy and Mathematica, in lower case, and ours.
const FOREIGN: &[(&str, &str)] = &[
    ("polresultant", "resultant(a, b, x)"),
    ("poldisc", "discriminant(f, x)"),
    ("discrim", "discriminant(f, x)"),
    ("poldegree", "degree(f, x)"),
    ("exponent", "degree(f, x)"),
    ("deg", "degree(f, x)"),
    ("polcoef", "coeff(f, x, k)"),
    ("polcoeff", "coeff(f, x, k)"),
    ("coefficient", "coeff(f, x, k)"),
    ("coefficientlist", "coeffs(f, x)"),
    ("vecrev", "coeffs(f, x)"),
    ("polrev", "poly(list, x)"),
    ("pollead", "lc(f, x)"),
    ("lcoeff", "lc(f, x)"),
    ("polroots", "approx(roots(f))"),
    ("fsolve", "approx(solve(f))"),
    ("nsolve", "approx(solve(f))"),
    ("polcyclo", "cyclotomic(n, x)"),
    ("polinterpolate", "interpolate(xs, ys, x)"),
    ("interp", "interpolate(xs, ys, x)"),
    ("polisirreducible", "is_irreducible(f)"),
    ("irreduc", "is_irreducible(f)"),
    ("gcdext", "xgcd(a, b)"),
    ("igcdex", "xgcd(a, b)"),
    ("extendedgcd", "xgcd(a, b)"),
    ("polynomialgcd", "gcd(a, b)"),
    ("igcd", "gcd(a, b)"),
    ("ilcm", "lcm(a, b)"),
    ("divrem", "divmod(a, b)"),
    ("div", "divmod(a, b)"),
    ("quo_rem", "divmod(a, b)"),
    ("polynomialquotient", "quo(a, b)"),
    ("polynomialremainder", "rem(a, b)"),
    ("iquo", "quo(a, b)"),
    ("irem", "rem(a, b)"),
    ("floor", "quo(a, b)"),
    ("mod", "a mod m"),
    ("modp", "a mod m"),
    ("powermod", "a^k mod m"),
    ("pow", "a^k"),
    ("inverse_mod", "invmod(a, m)"),
    ("chinese", "crt(residues, moduli)"),
    ("chrem", "crt(residues, moduli)"),
    ("chineseremainder", "crt(residues, moduli)"),
    ("ifactor", "factor(n)"),
    ("factorint", "factors(n)"),
    ("factorinteger", "factors(n)"),
    ("factor_list", "factors(f)"),
    ("factormod", "factor(f) mod p"),
    ("sqrfree", "sqfree(f)"),
    ("sqf", "sqfree(f)"),
    ("primeq", "is_prime(n)"),
    ("factorial", "n!"),
    ("int", "integrate(f, x)"),
    ("integral", "integrate(f, x)"),
    ("intformal", "integrate(f, x)"),
    ("deriv", "diff(f, x)"),
    ("derivative", "diff(f, x)"),
    ("d", "diff(f, x)"),
    ("taylor", "series(f, x, n)"),
    ("ser", "series(f, x, n)"),
    ("padeapproximant", "pade(f, x, m, n)"),
    ("subst", "subs(f, x = a)"),
    ("eval", "subs(f, x = a)"),
    ("replaceall", "subs(f, x = a)"),
    ("evalf", "approx(v, digits)"),
    ("n", "approx(v, digits)"),
    ("float", "approx(v, digits)"),
    ("numerator", "numer(f)"),
    ("denominator", "denom(f)"),
    ("simplify", "expand(f): every result is in lowest terms already"),
    ("normal", "expand(f): every result is in lowest terms already"),
    ("together", "expand(f)"),
    ("cancel", "expand(f)"),
    ("partfrac", "apart(f, x)"),
    ("parfrac", "apart(f, x)"),
    ("partial_fraction", "apart(f, x)"),
    ("dsolve", "ode_series(eq, y, x, n)"),
    ("desolve", "ode_series(eq, y, x, n)"),
    ("matdet", "det(A)"),
    ("determinant", "det(A)"),
    ("matrank", "rank(A)"),
    ("matker", "kernel(A)"),
    ("nullspace", "kernel(A)"),
    ("matsolve", "linsolve(A, b)"),
    ("linearsolve", "linsolve(A, b)"),
    ("matid", "identity(n)"),
    ("mattranspose", "transpose(A)"),
    ("rowreduce", "rref(A)"),
    ("inv", "inverse(A)"),
    ("eigenvalues", "roots(charpoly(A, x))"),
    ("qflll", "lll(M)"),
    ("minimalpolynomial", "minpoly(a, x)"),
    ("length", "len(list)"),
    ("nops", "len(list)"),
    ("seq", "[f(k) for k in 1..n]"),
    ("table", "[f(k) for k in 1..n]"),
    ("range", "1..n"),
    ("prod", "product(list)"),
    ("var", "symbols(name)"),
    ("read", "load(\"file.cas\")"),
    ("infinity", "inf"),
    ("oo", "inf"),
    ("cot", "1/tan(u)"),
    ("sec", "1/cos(u)"),
    ("csc", "1/sin(u)"),
    ("return", "the value alone: a block gives its last statement"),
    ("restart", ":reset"),
];

fn similar(name: &str, environment: &Environment) -> Option<String> {
    if let Some((_, ours)) = FOREIGN.iter().find(|(foreign, _)| {
        foreign.eq_ignore_ascii_case(name) && (name.len() > 1 || name.starts_with(char::is_uppercase))
    }) {
        return Some(format!("here it is written {ours}"));
    }
    if let Some(builtin) = builtins::find(&name.to_lowercase()).filter(|_| name.len() > 1) {
        return Some(format!("here it is written {}", builtin.signature()));
    }
    let own = environment
        .variables()
        .into_iter()
        .map(|(name, _)| &**name)
        .chain(environment.declared_symbols.iter().map(|name| &**name));
    closest(name, builtins::names().map(|name| name as &str).chain(CONSTANTS).chain(own))
        .filter(|_| name.len() > 1)
        .map(|close| format!("did you mean `{close}`?"))
}

fn brief(name: &str) -> String {
    Form::symbol(name).brief()
}

pub fn unknown_name(name: &str, environment: &Environment) -> Error {
    if let Some(builtin) = builtins::find(name) {
        return error!(Name, "`{name}` is a function").hint(format!("call it as {}", builtin.signature()));
    }
    let letters: Vec<String> = name.chars().map(String::from).collect();
    let product = (letters.len() <= 4 && name.chars().all(char::is_alphabetic))
        .then(|| format!("for a product write {}", letters.join("*")));
    let declare = format!("symbols({}) makes it a symbol", brief(name));
    let hints: Vec<String> = [similar(name, environment), product, Some(declare)].into_iter().flatten().collect();
    error!(Name, "`{}` is not defined", brief(name)).hint(hints.join("; ").replace("?;", "?"))
}

pub fn unknown_function(name: &str, environment: &Environment) -> Error {
    let own = format!("define it with {0}(x) := ..., or write {0}*(...) for a product", brief(name));
    error!(Name, "there is no function `{}`", brief(name)).hint(similar(name, environment).unwrap_or(own))
}
