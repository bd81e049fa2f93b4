//! The one table of built-in functions. Dispatch, argument errors, `mod`, help, completion and the manual all come
//! from it, and its examples run as tests.

mod call;
pub mod context;
pub mod entry;
pub mod foreign;
pub mod help;
pub mod on_index;
pub mod random;
pub mod spelling;

pub mod calculus;
mod equations;
mod language;
mod lessons;
mod linear;
mod numbers;
mod polynomials;

use crate::algebra::collecting::Collect;
use crate::symbolic::scalar::sorted;
use crate::value::Value;
use entry::Builtin;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    pub functions: &'static [Builtin],
}

pub const SECTIONS: &[Section] = &[
    Section { name: "basics", title: "Polynomials and fractions", functions: polynomials::basics::TABLE },
    Section { name: "lists", title: "Lists", functions: language::lists::TABLE },
    Section { name: "iteration", title: "Functions over lists", functions: language::iteration::TABLE },
    Section { name: "programs", title: "Tables, text, errors", functions: language::programs::TABLE },
    Section { name: "session", title: "The session", functions: language::session::TABLE },
    Section { name: "integers", title: "Number theory", functions: numbers::integers::TABLE },
    Section { name: "fields", title: "Finite fields and curves", functions: numbers::fields::TABLE },
    Section { name: "parts", title: "Parts of numbers", functions: numbers::parts::TABLE },
    Section { name: "products", title: "Products and evaluation", functions: polynomials::products::TABLE },
    Section { name: "division", title: "Division", functions: polynomials::division::TABLE },
    Section { name: "euclid", title: "Gcds, remainder sequences", functions: polynomials::gcd::TABLE },
    Section { name: "modular", title: "Modular methods", functions: polynomials::modular::TABLE },
    Section { name: "resultants", title: "Resultants", functions: polynomials::resultants::TABLE },
    Section { name: "matrices", title: "Matrices", functions: linear::matrices::TABLE },
    Section { name: "spectra", title: "Eigenvalues, normal forms", functions: linear::spectra::TABLE },
    Section { name: "forms", title: "Blocks, forms, lattices", functions: linear::forms::TABLE },
    Section { name: "factoring", title: "Factoring", functions: polynomials::factoring::TABLE },
    Section { name: "algebraic", title: "Algebraic numbers", functions: numbers::algebraic::TABLE },
    Section { name: "rings", title: "Number fields", functions: numbers::number_fields::TABLE },
    Section { name: "branches", title: "Sums of roots, branches", functions: polynomials::roots::TABLE },
    Section { name: "systems", title: "Equations and curves", functions: equations::systems::TABLE },
    Section { name: "ideals", title: "Gröbner bases", functions: polynomials::ideals::TABLE },
    Section { name: "varieties", title: "Operations on ideals", functions: polynomials::varieties::TABLE },
    Section { name: "elementary", title: "Elementary functions", functions: &calculus::elementary::ELEMENTARY },
    Section { name: "special", title: "Special functions", functions: &calculus::elementary::SPECIAL },
    Section { name: "calculus", title: "Limits, cases, simplifying", functions: calculus::limits::TABLE },
    Section { name: "integration", title: "Integration", functions: calculus::integration::TABLE },
    Section { name: "sums", title: "Sums and recurrences", functions: calculus::sums::TABLE },
    Section { name: "expansions", title: "Series and approximants", functions: calculus::series::TABLE },
    Section { name: "odes", title: "Differential equations", functions: calculus::ode::TABLE },
];

/// The functions of all the sections. A resolved name keeps its number in this list.
static ALL: LazyLock<Vec<&Builtin>> =
    LazyLock::new(|| SECTIONS.iter().flat_map(|section| section.functions).collect_vec());

static NUMBERS: LazyLock<FxHashMap<&str, u16>> = LazyLock::new(|| {
    let spellings = |(builtin, number): (&&'static Builtin, u16)| {
        builtin.aliases.iter().chain([&builtin.name]).map(move |&name| (name, number))
    };
    ALL.iter().zip(0..).flat_map(spellings).collect()
});

pub fn number_of(name: &str) -> Option<u16> {
    NUMBERS.get(name).copied()
}

pub fn numbered(number: u16) -> &'static Builtin {
    ALL[usize::from(number)]
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    number_of(name).map(numbered)
}

/// Whether a call of this name was a call in the first release, even after `symbols(name)`. The list never grows.
pub fn outranks_symbols(name: &str) -> bool {
    const FIRST_RELEASE: &str = "\
        O abs apart append approx arctan ascdiv assert atan bezout binomial charpoly coeff coeffs collect \
        composed_difference composed_product composed_sum content cos cosh crt cyclotomic degree denom det dft diff \
        disc discriminant divmod echelon eliminate evaluate exp expand factor factoriser factors gcd gcdex gcdmatrix \
        graeffe guess_algebraic guess_ode guess_recurrence halfgcd help hensel hermite_pade hermite_reduce horner \
        identity implicitize indicial integrate interpolate inverse invmod is_irreducible is_kronecker is_prime \
        isprime kernel latex lc lcm len lift linsolve lll ln load log lu matrix max mignotte min minpoly monic mul \
        next_prime nextprime numer ode_recurrence ode_series pade parametrize pgcd plot poly ppcm pquo prem primpart \
        print product prs quo quotients randmatrix randpoly rank ratrecon real_roots rem res reste resultant reverse \
        root_image rootof roots rootsum rref seed series sin singularities sinh solve sort sqfree sqfree_factors \
        sqrt subresultant subs sum sylvester symbols tan tanh trace transpose truncate unset wronskian xgcd \
        xresultant";
    FIRST_RELEASE.split(' ').any(|released| released == name)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    NUMBERS.keys().copied()
}

/// Whether the textbook method is instant on these arguments, so that its working can be offered.
pub fn are_small<'a>(values: impl Iterator<Item = &'a Value>) -> bool {
    let Some(exprs) = values.map(Value::as_expr).collect_some() else { return false };
    let atoms = sorted(exprs.iter().flat_map(|expr| expr.atoms()).cloned().collect_vec());
    let most_degree = [0, 40, 8, 4].get(atoms.len()).copied().unwrap_or(2);
    exprs.len() <= 4
        && exprs
            .iter()
            .all(|expr| expr.size() <= 41 && expr.degree_in(&atoms) <= most_degree && expr.form().height() <= 128)
}
