//! Input that has a meaning, but probably not the one that was meant. Each keeps its meaning, and gets a warning.

use super::environment::Environment;
use super::{Interpreter, SymbolsUsed};
use crate::algebra::collecting::Collect;
use crate::builtins::context::Context;
use crate::symbolic::scalar::Symbol;
use crate::syntax::ast::{Name, Node, Operator, Syntax};
use crate::syntax::reader::Chunk;
use crate::syntax::{self, Span};
use crate::value::Value;

/// For `m := n // 2`, in the statement at `span` or just after it.
pub fn comment_as_divisor(chunk: &Chunk, span: Span, environment: &Environment) -> Option<String> {
    let is_its_own = |comment: &&Span| {
        comment.start > span.start && chunk.code.get(span.end..comment.start).is_none_or(|gap| gap.trim().is_empty())
    };
    chunk.comments_after_operands.iter().filter(is_its_own).find_map(|&comment| {
        let text = chunk.source.slice(comment).split([';', '#']).next()?.trim();
        let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let is_operand = |word: &str| {
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let is_known = environment.is_symbol(name) || environment.get(name).is_some();
            name.is_empty()
                || is_known
                || text.contains(&format!("{name}("))
                || words(&chunk.code).any(|other| other == name)
        };
        let pieces: Vec<&str> = text.split_whitespace().collect_vec();
        let is_prose = pieces.windows(2).any(|pair| {
            pair[0].ends_with(char::is_alphanumeric) && pair[1].starts_with(|c: char| c.is_alphanumeric() || c == '(')
        });
        let is_expression = !is_prose && words(text).all(is_operand) && syntax::parse_plainly(text, 0).is_ok();
        is_expression.then(|| {
            format!("`// {text}` is a comment; the integer quotient is quo(a, b), and `#` starts a comment too")
        })
    })
}

impl Interpreter<'_> {
    pub(super) fn warn_of_lone_symbol(&mut self) {
        let SymbolsUsed::Only(name) = self.symbols_used else { return };
        let remedy = match &*name {
            "i" => "the imaginary unit is I",
            "e" => "the base of the logarithm is exp(1)",
            _ => return,
        };
        if !self.environment.is_taken(name) {
            self.warn(format!("`{name}` is a symbol here; {remedy}, and symbols({name}) says that a symbol is meant"));
        }
    }

    /// Before `name` is given `value`.
    #[inline]
    pub(super) fn warn_of_hiding(&mut self, name: Name, value: &Value) {
        if !self.environment.would_hide(name) {
            return;
        }
        if self.environment.value_of(name).is_some() {
            self.warn(format!(
                "the function changes its own copy of `{name}`; `global {name}` lets it change the one at the top level"
            ));
        } else if value.as_expr().is_some_and(|f| f.depends_on(Symbol::new(&name))) {
            self.warn(format!("`{name}` had no value yet, so it was read as a symbol; start it with {name} := 0"));
        }
    }

    /// For `s := s + (k mod 3)`.
    pub(super) fn warn_of_new_modulus(&mut self, name: Name, value: &Value, is_update: &dyn Fn() -> bool) {
        let is_number = |value: &Value, is_plain: bool| match value {
            Value::Scalar(scalar) => scalar.modulus.is_plain() == is_plain && scalar.expr.as_rational().is_some(),
            _ => false,
        };
        if is_number(value, false)
            && self.ambient.is_plain()
            && is_update()
            && self.environment.value_of(name).is_some_and(|old| is_number(old, true))
        {
            self.warn(format!(
                "`{name}` becomes a residue, since `mod` stays with its value; `a % m` is a plain remainder"
            ));
        }
    }
}

/// Whether it is a sum or a product that holds the name.
pub fn updates(node: &Node, name: Name) -> bool {
    let Syntax::Chain(_, links) = &node.kind else { return false };
    matches!(links[0].operator, Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Juxtapose)
        && node.has_name(&|other| *other == *name)
}
