//! What the user may have meant by a name that stands for nothing.

use super::environment::{CONSTANTS, Environment};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::form::Form;
use crate::builtins;
use crate::builtins::spelling::closest;
use crate::resolve::TopLevel;
use crate::syntax::ast::Name;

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
    ("fsolve", "nsolve(equation, x = a..b)"),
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
    ("int", "integrate(f, x)"),
    ("integral", "integrate(f, x)"),
    ("intformal", "integrate(f, x)"),
    ("deriv", "diff(f, x)"),
    ("derivative", "diff(f, x)"),
    ("d", "diff(f, x)"),
    ("ser", "series(f, x, n)"),
    ("padeapproximant", "pade(f, x, m, n)"),
    ("subst", "subs(f, x = a)"),
    ("eval", "subs(f, x = a)"),
    ("replaceall", "subs(f, x = a)"),
    ("n", "approx(v, digits)"),
    ("float", "approx(v, digits)"),
    ("numerator", "numer(f)"),
    ("denominator", "denom(f)"),
    ("normal", "expand(f): every result is in lowest terms already"),
    ("together", "expand(f)"),
    ("cancel", "expand(f)"),
    ("parfrac", "apart(f, x)"),
    ("partial_fraction", "apart(f, x)"),
    ("desolve", "dsolve(eq, y, x)"),
    ("matdet", "det(A)"),
    ("determinant", "det(A)"),
    ("matrank", "rank(A)"),
    ("matker", "kernel(A)"),
    ("matsolve", "linsolve(A, b)"),
    ("linearsolve", "linsolve(A, b)"),
    ("matid", "identity(n)"),
    ("mattranspose", "transpose(A)"),
    ("rowreduce", "rref(A)"),
    ("inv", "inverse(A)"),
    ("qflll", "lll(M)"),
    ("minimalpolynomial", "minpoly(a, x)"),
    ("length", "len(list)"),
    ("nops", "len(list)"),
    ("seq", "[f(k) for k in 1..n]"),
    ("table", "[f(k) for k in 1..n]"),
    ("prod", "product(list)"),
    ("var", "symbols(name)"),
    ("read", "load(\"file.cas\")"),
    ("infinity", "inf"),
    ("oo", "inf"),
    ("egcd", "xgcd(a, b)"),
    ("rand", "randint(a, b)"),
    ("random", "randint(a, b)"),
    ("aide", "help"),
    ("totient", "euler_phi(n)"),
    ("eulerphi", "euler_phi(n)"),
    ("mobius", "moebius(n)"),
    ("legendre", "jacobi(a, p)"),
    ("conjugate", "conj(z)"),
    ("real", "re(z)"),
    ("imag", "im(z)"),
    ("select", "filter(f, list)"),
    ("apply", "map(f, list)"),
    ("lambda", "x -> E"),
    ("lim", "limit(f, x, a)"),
    ("lambertw", "lambert_w(u)"),
    ("productlog", "lambert_w(u)"),
    ("dilog", "polylog(2, u)"),
    ("eulergamma", "euler_gamma"),
    ("trigsimp", "simplify(f)"),
    ("trigexpand", "expand(f, trig = true)"),
    ("trigreduce", "combine(f)"),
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
    let variables: Vec<Name> = environment.variables().into_iter().map(|(name, _)| name).collect_vec();
    let users_names =
        variables.iter().map(|name| &**name).chain(environment.declared_symbols.iter().map(|name| &**name));
    closest(name, builtins::names().map(|name| name as &str).chain(CONSTANTS).chain(users_names))
        .filter(|_| name.len() > 1)
        .map(|close| format!("did you mean `{close}`?"))
}

fn brief(name: &str) -> String {
    Form::symbol(name).brief()
}

/// A short run of letters that is hard to say is more likely a product than a word.
fn as_product(name: &str) -> Option<String> {
    let letters: Vec<String> = name.chars().map(String::from).collect_vec();
    let is_word = letters.len() > 2 && name.chars().skip(1).any(|c| "aeiou".contains(c));
    (letters.len() <= 4 && !is_word && name.chars().all(char::is_alphabetic)).then(|| letters.join("*"))
}

pub fn unknown_name(name: &str, environment: &Environment) -> Error {
    let product = as_product(name).map(|product| format!("for a product write {product}"));
    let declare = format!("symbols({}) makes it a symbol", brief(name));
    let hints: Vec<String> = [similar(name, environment), product, Some(declare)].into_iter().flatten().collect_vec();
    error!(Name, "`{}` is not defined", brief(name)).hint(hints.join("; ").replace("?;", "?"))
}

pub fn unknown_function(name: &str, environment: &Environment) -> Error {
    let shown = brief(name);
    let otherwise = if environment.is_symbol(name) {
        format!("write {shown}*(...) for a product")
    } else {
        "search the functions with help(\"words\")".into()
    };
    let definition = || format!("define it with {shown}(x) := ..., or {otherwise}");
    error!(Name, "there is no function `{shown}`").hint(similar(name, environment).unwrap_or_else(definition))
}
