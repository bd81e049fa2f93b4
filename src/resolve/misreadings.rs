//! Input that has a meaning, but probably not the one that was meant. Each keeps its meaning, and gets a warning.
//!
//! The resolver finds those that the text shows. The interpreter reports those that only a value can.

use crate::syntax::ast::Name;
use std::fmt::{Display, Formatter, Result};

#[derive(PartialEq)]
pub enum Misreading {
    /// `n // 2`, with the text of the comment.
    CommentAsDivisor(String),
    /// `x = 2` at the prompt.
    EqualsBinds(Name),
    /// `x + 1 = 2` as a statement.
    LoneEquation,
    /// `1'000`
    PrimeOfNumber,
    /// `15% + 3`
    Percent,
    /// `a_1x`, with the two names that it may have been meant for.
    GluedSubscript(Name, String),
    /// `2x1 + 0x2`, with the number as it was typed.
    Hexadecimal(String),
    /// `delta(t - 1)`
    DeltaAsFactor,
    /// `θ` beside `theta`.
    TwoSpellings(Name, Name),
    /// The symbol `e` beside `exp` or `log`, or as a bound.
    LetterE,
    /// `i` or `e` as the only symbol of a statement.
    LoneSymbol(Name),
    /// A value that is not the last of its block.
    ThrownAway(String),
    /// `diff(y, x)` outside a differential equation.
    DerivativeOfSymbol(Name),
    /// `10!!`
    DoubleFactorial,
    /// `1/2x`
    FactorAfterDivisor,
    /// `gamma(1 + x)`, with the name of the function.
    GreekFactor(Name, &'static str),
    /// `f(x + 1)` without a function `f`.
    UndefinedFactor(Name),
    /// `P'(x + 1)`
    DerivativeAsFactor,
    /// `P(1.05)` where `P` holds a number.
    NumberApplied(Name),
    /// `a (x - 2)` or `a(a + 1)`, where `a` holds an expression.
    ExpressionApplied(Name),
    /// `diff(f, x)` where `x` holds a count.
    NameAsOrder(Name),
    /// An argument that holds a symbol with the name of a bound variable.
    NotCaptured { argument: Name, variable: Name },
    /// A parameter that holds a symbol, which another argument holds too.
    VariablePassed(Name),
    /// `limit(f, n, inf)` that exists only for the assumed integers.
    LimitOfSequence(Name),
    /// An assignment in a function to a name that it has read from the top level.
    LocalCopy(Name),
    /// `s := s + k` where `s` had no value.
    SumFromSymbol(Name),
    /// `s := s + (k mod 3)`
    BecomesResidue(Name),
    /// Two different integers that are equal under this modulus.
    EqualResidues(String),
    /// `len(L) mod 2`
    CountUnderModulus,
}

impl Display for Misreading {
    fn fmt(&self, out: &mut Formatter) -> Result {
        use Misreading::*;
        let text = match self {
            CommentAsDivisor(text) => {
                format!("`// {text}` is a comment; the integer quotient is quo(a, b), and `#` starts a comment too")
            }
            EqualsBinds(name) => format!(
                "`{name} = ...` gives `{name}` a value, as `:=` does, until unset({name}); solve(...) takes an equation"
            ),
            LoneEquation => "an equation alone is only a value; solve(...) solves it, and `==` compares".into(),
            PrimeOfNumber => "`'` after a number is its derivative, 0; write 1000 without a separator".into(),
            Percent => "`%` is a remainder, here by the signed operand after it; for a percentage write 15/100".into(),
            GluedSubscript(name, product) => format!("`{name}` is one symbol; for a product write {product}"),
            Hexadecimal(text) => format!("`{text}` is a hexadecimal number; for a product write 0*{}", &text[1..]),
            DeltaAsFactor => "`delta` is a symbol here, so delta(...) is a product; the impulse is dirac(...)".into(),
            TwoSpellings(a, b) => format!("`{a}` and `{b}` are two different symbols; use one spelling for one"),
            LetterE => {
                "`e` is a symbol here, except in e^u where u is no number; the base of the logarithm is exp(1), \
                and e^2x is (e^2)*x"
                    .into()
            }
            LoneSymbol(name) => {
                let remedy =
                    if &**name == "i" { "the imaginary unit is I" } else { "the base of the logarithm is exp(1)" };
                format!("`{name}` is a symbol here; {remedy}, and symbols({name}) says that a symbol is meant")
            }
            ThrownAway(text) => format!(
                "the value of `{text}` is thrown away, since the block goes on; to continue a line, end it in an \
                 operator"
            ),
            DerivativeOfSymbol(y) => {
                format!("`{y}` is a plain symbol here, so its diff is 0; outside the call of dsolve write {y}'")
            }
            DoubleFactorial => "`n!!` is (n!)!; the double factorial is product(range(n, 1, -2))".into(),
            FactorAfterDivisor => {
                "a factor after a divisor multiplies the whole quotient: 1/2x is x/2; write 1/(2x) to divide by it"
                    .into()
            }
            GreekFactor(name, function) => {
                let remedy = if *function == "Chi" { "Chi((...))".into() } else { format!("{function}(...)") };
                format!("`{name}` is a symbol here, so {name}(...) is a product; the function is {remedy}")
            }
            UndefinedFactor(name) => format!("`{name}` is no function here, so {name}(...) is a product"),
            DerivativeAsFactor => {
                "this derivative is multiplied by the bracket after it; subs gives its value at a point".into()
            }
            NumberApplied(name) => format!(
                "`{name}` holds a number, so {name}(...) is that number, as a constant function; for a product write \
                 {name}*(...)"
            ),
            ExpressionApplied(name) => format!(
                "{name}(...) is the value of `{name}` at the bracket, as in subs({name}, x = ...); for a product write \
                 {name}*(...)"
            ),
            NameAsOrder(name) => format!(
                "`{name}` has a value, so it is the order of the derivative; as the variable it needs unset({name})"
            ),
            NotCaptured { argument, variable } => format!(
                "the {variable} in `{argument}` is not the bound {variable}, so it counts as a constant; for a formula \
                 in the bound one write {argument}({variable})"
            ),
            VariablePassed(name) => format!(
                "the symbol that `{name}` holds is the variable in the other arguments too; for a partial derivative \
                 at a point, call with new symbols and use subs"
            ),
            LimitOfSequence(name) => format!("this limit holds only along the integers, as is assumed of {name}"),
            LocalCopy(name) => format!(
                "the function changes its own copy of `{name}`; `global {name}` lets it change the one at the top level"
            ),
            SumFromSymbol(name) => {
                format!("`{name}` had no value yet, so it was read as a symbol; start it with {name} := 0")
            }
            BecomesResidue(name) => {
                format!("`{name}` becomes a residue, since `mod` stays with its value; `a % m` is a plain remainder")
            }
            EqualResidues(m) => format!(
                "under `mod {m}`, `==` and `!=` compare residues, and two different integers were equal here; compare \
                 counters with `<` or `>=`"
            ),
            CountUnderModulus => "`mod` leaves a count as it is; `n % m` gives its remainder".into(),
        };
        out.write_str(&text)
    }
}
