//! The one table of built-in functions. Dispatch, argument errors, `mod`, help, completion and the manual all come
//! from it, and its examples run as tests.

mod call;
mod division;
pub mod elementary;
mod equations;
mod factoring;
mod gcd;
pub mod help;
mod integration;
mod lists;
mod matrices;
mod modular;
mod numbers;
mod ode;
mod plot;
mod polynomials;
mod products;
mod resultants;
mod series;
mod session;
pub mod substitution;

pub use call::Call;

use super::suggestions;
use super::value::Value;
use crate::algebra::error::Result;
use crate::symbolic::scalar::sorted;
use crate::syntax::Outcome;
use crate::syntax::ast::{Node, Syntax};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    pub functions: &'static [Builtin],
}

pub static SECTIONS: &[Section] = &[
    Section { name: "basics", title: "Polynomials and fractions", functions: polynomials::TABLE },
    Section { name: "lists", title: "Lists", functions: lists::TABLE },
    Section { name: "session", title: "The session", functions: session::TABLE },
    Section { name: "products", title: "Products and evaluation", functions: products::TABLE },
    Section { name: "division", title: "Division", functions: division::TABLE },
    Section { name: "euclid", title: "Gcds and remainder sequences", functions: gcd::TABLE },
    Section { name: "modular", title: "Modular methods", functions: modular::TABLE },
    Section { name: "resultants", title: "Resultants", functions: resultants::TABLE },
    Section { name: "matrices", title: "Matrices", functions: matrices::TABLE },
    Section { name: "factoring", title: "Factoring", functions: factoring::TABLE },
    Section { name: "algebraic", title: "Algebraic numbers", functions: numbers::TABLE },
    Section { name: "systems", title: "Equations and curves", functions: equations::TABLE },
    Section { name: "elementary", title: "Elementary functions", functions: &elementary::TABLE },
    Section { name: "integration", title: "Integration", functions: integration::TABLE },
    Section { name: "expansions", title: "Series and approximants", functions: series::TABLE },
    Section { name: "odes", title: "Differential equations", functions: ode::TABLE },
];

/// How an argument is evaluated, and what a modulus does to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    /// Ring elements, or lists or matrices of them: reduced to the modulus of the call.
    Element,
    /// Shares its modulus with the call, but is not reduced: it may have no residue yet, as `exp(x)`.
    Function,
    /// Any value, left as it is.
    Any,
    /// These three are evaluated outside any `mod`.
    Count,
    Symbol,
    Plain,
    /// A bare name, which is not evaluated.
    Name,
    /// `x = value` or `x = a..b`.
    Binding,
    /// A differential equation, in the two symbols that follow.
    Equation,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub takes: Takes,
    pub optional: bool,
    pub repeats: bool,
}

impl Takes {
    const fn named(self, name: &'static str) -> Parameter {
        Parameter { name, takes: self, optional: false, repeats: false }
    }
}

impl Parameter {
    const fn optional(self) -> Parameter {
        Parameter { optional: true, ..self }
    }

    /// Any number of them, none included.
    const fn repeated(self) -> Parameter {
        Parameter { optional: true, repeats: true, ..self }
    }
}

const A: Parameter = Takes::Element.named("a");
const B: Parameter = Takes::Element.named("b");
const F: Parameter = Takes::Element.named("f");
const G: Parameter = Takes::Element.named("g");
const K: Parameter = Takes::Count.named("k");
const N: Parameter = Takes::Count.named("n");
const X: Parameter = Takes::Symbol.named("x");
const Y: Parameter = Takes::Symbol.named("y");
const MAYBE_X: Parameter = X.optional();
const AT: Parameter = Takes::Function.named("at");

type Pairs = &'static [(&'static str, &'static str)];

pub struct Builtin {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub parameters: &'static [Parameter],
    pub options: &'static [Parameter],
    /// Each with how it works and what it costs. The first is the one that steps show by default.
    pub methods: Pairs,
    pub summary: &'static str,
    /// Input, and what it prints.
    pub examples: Pairs,
    /// Whether its working is shown unasked at a terminal.
    pub offers_steps: bool,
    pub needs_characteristic_zero: bool,
    /// Whether it divides by coefficients, so that its arguments go into one tower first.
    pub needs_a_field: bool,
    /// Whether it must know what its arguments divided by as they were read.
    pub needs_divisors: bool,
    pub run: fn(&mut Call) -> Outcome<Value>,
}

const fn function(
    name: &'static str,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Outcome<Value>,
    summary: &'static str,
    examples: Pairs,
) -> Builtin {
    Builtin {
        name,
        aliases: &[],
        parameters,
        options: &[],
        methods: &[],
        summary,
        examples,
        offers_steps: false,
        needs_characteristic_zero: false,
        needs_a_field: false,
        needs_divisors: false,
        run,
    }
}

impl Builtin {
    const fn aliases(self, aliases: &'static [&'static str]) -> Builtin {
        Builtin { aliases, ..self }
    }

    const fn options(self, options: &'static [Parameter]) -> Builtin {
        Builtin { options, ..self }
    }

    const fn methods(self, methods: Pairs) -> Builtin {
        Builtin { methods, ..self }
    }

    const fn offering_steps(self) -> Builtin {
        Builtin { offers_steps: true, ..self }
    }

    const fn without_modulus(self) -> Builtin {
        Builtin { needs_characteristic_zero: true, ..self }
    }

    const fn over_a_field(self) -> Builtin {
        Builtin { needs_a_field: true, ..self }
    }

    const fn with_divisors(self) -> Builtin {
        Builtin { needs_divisors: true, ..self }
    }

    pub fn is_elementary(&self) -> bool {
        elementary::find(self.name).is_some()
    }

    pub fn option_names(&self) -> impl Iterator<Item = &'static str> {
        self.options.iter().map(|option| option.name).chain((!self.methods.is_empty()).then_some("method"))
    }

    pub fn signature(&self) -> String {
        let written = |parameter: &Parameter| match parameter {
            Parameter { repeats: true, name, .. } => format!("{name}..."),
            Parameter { optional: true, name, .. } => format!("[{name}]"),
            Parameter { name, .. } => name.to_string(),
        };
        format!(
            "{}({})",
            self.name,
            self.parameters
                .iter()
                .map(written)
                .chain(self.option_names().map(|name| format!("[{name} =]")))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    pub fn method(&self, node: &Node) -> Result<&'static str> {
        let (names, wanted) = (
            || self.methods.iter().map(|(name, _)| *name),
            match &node.kind {
                Syntax::Text(text) => text,
                _ => node.as_name().map_or("", |name| name),
            },
        );
        names().find(|&name| name == wanted).ok_or_else(|| {
            let close =
                suggestions::closest(wanted, names()).map_or(String::new(), |name| format!("did you mean `{name}`? "));
            error!(Name, "{} has no such method", self.name)
                .hint(format!("{close}its methods are {}", names().collect::<Vec<_>>().join(", ")))
        })
    }
}

static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
    SECTIONS
        .iter()
        .flat_map(|section| section.functions)
        .flat_map(|builtin| builtin.aliases.iter().chain([&builtin.name]).map(move |&name| (name, builtin)))
        .collect()
});

pub fn find(name: &str) -> Option<&'static Builtin> {
    BY_NAME.get(name).copied()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    BY_NAME.keys().copied()
}

/// Whether the textbook method is instant on these arguments, so that its working can be offered.
pub fn are_small<'a>(values: impl Iterator<Item = &'a Value>) -> bool {
    let Some(exprs) = values.map(Value::as_expr).collect::<Option<Vec<_>>>() else { return false };
    let atoms = sorted(exprs.iter().flat_map(|expr| expr.atoms()).cloned().collect());
    let most_degree = [0, 40, 8, 4].get(atoms.len()).copied().unwrap_or(2);
    exprs.len() <= 4
        && exprs
            .iter()
            .all(|expr| expr.size() <= 41 && expr.degree_in(&atoms) <= most_degree && expr.form().height() <= 128)
}
