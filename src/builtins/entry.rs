//! One row of the table of built-in functions, and what a call of it is given.

use super::context::{Context, Provisos};
use super::spelling::closest;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::method::Method;
use crate::algebra::steps::Steps;
use crate::builtins::lessons::Lesson;
use crate::builtins::on_index::OnIndex;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::term::Term;
use crate::syntax::ast::{Node, Syntax};
use crate::syntax::resolved::Binds;
use crate::syntax::{Outcome, Span};
use crate::value::Value;
use crate::value::direct::Operand;
use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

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
    /// The same if the name has no meaning; else any value.
    WordOrValue,
    /// `x = value` or `x = a..b`.
    Binding,
    /// A differential equation, in the two symbols that follow.
    Equation,
    /// A recurrence, in the unknown function that follows.
    Recurrence,
    /// A list; or with an index and bounds after it, a term in which that index is local.
    Indexed,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub takes: Takes,
    pub optional: bool,
    pub repeats: bool,
    /// Whether a matrix is given to it as the list of its rows.
    pub takes_rows: bool,
}

impl Takes {
    pub const fn named(self, name: &'static str) -> Parameter {
        Parameter { name, takes: self, optional: false, repeats: false, takes_rows: false }
    }
}

impl Parameter {
    pub const fn optional(self) -> Parameter {
        Parameter { optional: true, ..self }
    }

    pub const fn of_rows(self) -> Parameter {
        Parameter { takes_rows: true, ..self }
    }

    /// Any number of them, none included.
    pub const fn repeated(self) -> Parameter {
        Parameter { optional: true, repeats: true, ..self }
    }
}

pub const A: Parameter = Takes::Element.named("a");
pub const B: Parameter = Takes::Element.named("b");
pub const F: Parameter = Takes::Element.named("f");
pub const G: Parameter = Takes::Element.named("g");
pub const K: Parameter = Takes::Count.named("k");
pub const N: Parameter = Takes::Count.named("n");
pub const X: Parameter = Takes::Symbol.named("x");
pub const Y: Parameter = Takes::Symbol.named("y");
pub const MAYBE_X: Parameter = X.optional();
pub const AT: Parameter = Takes::Function.named("at");

/// The option into which the resolver gathers conditions such as `y(0) = 1`. Nobody can type its name.
pub const CONDITIONS: &str = "#conditions";

pub type Pairs = &'static [(&'static str, &'static str)];

/// The same result straight from one or two numbers; `None` leaves them to the general way.
pub type Shortcut = fn(&[Operand]) -> Option<Operand>;

/// The arguments, if they are `N` integers of one word.
pub fn words<const N: usize>(arguments: &[Operand]) -> Option<[i64; N]> {
    let mut words = [0; N];
    for (word, argument) in words.iter_mut().zip(arguments) {
        *word = argument.as_word()?;
    }
    (arguments.len() == N).then_some(words)
}

/// A way to call a function in which one argument names what others are written in.
pub struct Binder {
    pub kind: Binds,
    /// The numbers of arguments, without options, for which it applies.
    pub counts: RangeInclusive<usize>,
    /// The argument that is the name, and those in which it is bound.
    pub variable: usize,
    pub scope: &'static [usize],
}

impl Binder {
    /// For a call that starts as `(f, x, ...)`.
    pub const fn new(kind: Binds, counts: RangeInclusive<usize>) -> Binder {
        Binder { kind, counts, variable: 1, scope: &[0] }
    }
}

/// What becomes of an integral without a closed form in the arguments of a function.
#[derive(Clone, Copy, PartialEq)]
pub enum HeldIntegrals {
    AsOutside,
    /// It is left as it is.
    Kept,
    /// It is left until the function has run, and is then tried again.
    TriedAfter,
}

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
    /// Whether it computes with elements under a tower of moduli.
    pub takes_towers: bool,
    /// Whether it divides by coefficients, so that its arguments go into one tower first.
    pub needs_a_field: bool,
    /// Whether it must know what its arguments took for granted as they were read.
    pub needs_provisos: bool,
    /// Whether its result depends on how its arguments were typed, and not only its working and its shape.
    pub reads_as_written: bool,
    /// The working of a first course, which is tried before that of the general algorithm.
    pub lesson: Option<Lesson>,
    /// Whether a function as its first argument stands for its value at a symbol.
    pub takes_functions: bool,
    /// Whether a comparison in its first argument stays a condition, even if it is `==` or its truth is known.
    pub reads_conditions: bool,

    pub held_integrals: HeldIntegrals,
    pub binders: &'static [Binder],
    /// The arguments that name a symbol which stands for every integer.
    pub counters: &'static [usize],
    /// What it does with such a symbol, if the answer for a symbol in general position would be wrong at some integer.
    pub on_index: Option<OnIndex>,
    pub on_numbers: Option<Shortcut>,
    pub run: fn(&mut Call) -> Outcome<Value>,
}

pub const fn function(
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
        takes_towers: false,
        needs_a_field: false,
        needs_provisos: false,
        reads_as_written: false,
        lesson: None,
        takes_functions: false,
        reads_conditions: false,

        held_integrals: HeldIntegrals::AsOutside,
        binders: &[],
        counters: &[],
        on_index: None,
        on_numbers: None,
        run,
    }
}

impl Builtin {
    pub const fn aliases(self, aliases: &'static [&'static str]) -> Builtin {
        Builtin { aliases, ..self }
    }

    pub const fn options(self, options: &'static [Parameter]) -> Builtin {
        Builtin { options, ..self }
    }

    pub const fn methods<M: Method>(self) -> Builtin {
        Builtin { methods: M::TABLE, ..self }
    }

    pub const fn offering_steps(self) -> Builtin {
        Builtin { offers_steps: true, ..self }
    }

    pub const fn without_modulus(self) -> Builtin {
        Builtin { needs_characteristic_zero: true, ..self }
    }

    pub const fn in_towers(self) -> Builtin {
        Builtin { takes_towers: true, ..self }
    }

    pub const fn over_a_field(self) -> Builtin {
        Builtin { needs_a_field: true, ..self }
    }

    pub const fn with_provisos(self) -> Builtin {
        Builtin { needs_provisos: true, ..self }
    }

    pub const fn reading_as_written(self) -> Builtin {
        Builtin { reads_as_written: true, ..self }
    }

    pub const fn with_lesson(self, lesson: Lesson) -> Builtin {
        Builtin { lesson: Some(lesson), ..self }
    }

    pub const fn on_functions(self) -> Builtin {
        Builtin { takes_functions: true, ..self }
    }

    /// All that `method =` may name: its algorithms, and then the rules of its lesson.
    pub fn all_methods(&self) -> impl Iterator<Item = &'static (&'static str, &'static str)> + Clone + use<> {
        self.methods.iter().chain(self.lesson.map_or(&[][..], |lesson| lesson.rules))
    }

    pub const fn reading_conditions(self) -> Builtin {
        Builtin { reads_conditions: true, ..self }
    }

    pub const fn with_integrals(self, held_integrals: HeldIntegrals) -> Builtin {
        Builtin { held_integrals, ..self }
    }

    pub const fn binding(self, binders: &'static [Binder]) -> Builtin {
        Builtin { binders, ..self }
    }

    pub const fn counting(self, counters: &'static [usize]) -> Builtin {
        Builtin { counters, ..self }
    }

    pub const fn on_index(self, rule: OnIndex) -> Builtin {
        Builtin { on_index: Some(rule), ..self }
    }

    pub const fn on_numbers(self, shortcut: Shortcut) -> Builtin {
        Builtin { on_numbers: Some(shortcut), ..self }
    }

    /// How it takes the argument at this place.
    pub fn takes(&self, index: usize) -> Takes {
        self.parameters.get(index).or(self.parameters.last()).map_or(Takes::Any, |parameter| parameter.takes)
    }

    /// `name = value`, if it has an option of that name.
    pub fn option_in<'a>(&self, node: &'a Node) -> Option<(&'static str, &'a Node)> {
        let Syntax::Equation(left, right) = &node.kind else { return None };
        let name = left.as_name()?;
        self.option_names().find(|&option| *name == *option).map(|option| (option, &**right))
    }

    /// Whether it works in a symbol, and so must see where that occurs in a formula.
    pub fn has_a_variable(&self) -> bool {
        self.needs_provisos || self.parameters.iter().any(|parameter| parameter.takes == Takes::Symbol)
    }

    pub fn check_count(&self, count: usize) -> Result<()> {
        let required = self.parameters.iter().filter(|parameter| !parameter.optional).count();
        let repeats = self.parameters.last().is_some_and(|last| last.repeats);
        if count < required || count > self.parameters.len() && !repeats {
            let error = error!(Type, "{} was given {count} argument{}", self.name, if count == 1 { "" } else { "s" });
            return Err(error.hint(format!("call it as {}", self.signature())));
        }
        Ok(())
    }

    pub fn option_names(&self) -> impl Iterator<Item = &'static str> {
        self.options.iter().map(|option| option.name).chain(self.all_methods().next().map(|_| "method"))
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
                .chain(self.option_names().filter(|&name| name != CONDITIONS).map(|name| format!("[{name} =]")))
                .collect_vec()
                .join(", ")
        )
    }

    pub fn method(&self, node: &Node) -> Result<&'static str> {
        let names = || self.all_methods().map(|(name, _)| *name);
        let wanted = match &node.kind {
            Syntax::Text(text) => text,
            Syntax::Name(name) => &**name,
            _ => "",
        };
        names().find(|&name| name == wanted).ok_or_else(|| {
            let close = closest(wanted, names()).map_or(String::new(), |name| format!("did you mean `{name}`? "));
            error!(Name, "{} has no such method", self.name)
                .hint(format!("{close}its methods are {}", names().collect_vec().join(", ")))
        })
    }
}

pub struct Call<'a> {
    pub builtin: &'static Builtin,
    /// By parameter; an optional one that was left out is `None` or missing.
    pub slots: Vec<Option<(Value, Span)>>,
    pub options: Vec<(&'static str, Value, Span)>,
    pub method: Option<&'static str>,
    /// What ran, where the named method could not.
    pub substitute: &'a OnceLock<&'static str>,
    pub modulus: Modulus,
    /// Empty unless the function asks for them.
    pub provisos: Provisos,
    /// The arguments as they were typed, where the function has a use for that.
    pub terms: Vec<Option<Term>>,
    /// The rule of its lesson that `method =` has named.
    pub rule: Option<&'static str>,
    /// Whether the result may be printed, since no loop or function is running; and whether it is the whole statement.
    pub is_shown: bool,
    pub is_main: bool,
    /// The first arguments, once they have been read as polynomials.
    pub polynomials: [OnceCell<Expr>; 2],
    pub steps: Steps<'a>,
    pub context: &'a mut dyn Context,
}
