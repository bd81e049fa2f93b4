//! The misreadings that the text of a statement shows, before it runs.

use super::misreadings::Misreading;
use super::{Resolver, TopLevel};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::builtins::calculus::elementary;
use crate::symbolic::display::GREEK;
use crate::syntax::ast::{Link, Name, Node, Operator, Syntax};
use crate::syntax::reader::Chunk;
use crate::syntax::{self, Span};

/// What has been seen so far in one statement.
#[derive(Default)]
pub struct Spellings {
    found: Vec<Misreading>,
    symbols: Vec<Name>,
    /// The bound variables, which may be Greek letters too.
    bound: Vec<Name>,
    /// Whether it has an exponential or a logarithm, or `e` as a bound.
    wants_the_number_e: bool,
    /// A number such as `0x2`.
    hexadecimal: Option<String>,
    /// The names in `y'`, and those in `diff(y, x)`.
    primed: Vec<Name>,
    differentiated: Vec<Name>,
}

/// `a_1*x` for `a_1x`.
fn as_product(name: &str) -> Option<String> {
    let (stem, suffix) = name.split_once('_')?;
    let factor = suffix.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_glued = factor.len() < suffix.len() && factor.starts_with(char::is_alphabetic);
    is_glued.then(|| format!("{stem}_{}*{factor}", &suffix[..suffix.len() - factor.len()]))
}

/// `theta` for `θ`, and the other way round, if any statement has held that.
fn other_spelling(name: &str) -> Option<Name> {
    GREEK.iter().find_map(|&(word, letter)| match name {
        _ if name == word => Name::find(&letter.to_string()),
        _ if name.chars().eq([letter]) => Name::find(word),
        _ => None,
    })
}

/// Whether it is arithmetic, whose only use is its value.
fn is_pure(node: &Node) -> bool {
    match &node.kind {
        Syntax::Name(name) => !["return", "break", "continue", "help"].contains(&&**name),
        Syntax::Chain(_, links) => links[0].operator.is_arithmetic(),
        Syntax::Call(name, _) => elementary::is_called(name),
        Syntax::Group(inner) => is_pure(inner),
        kind => matches!(kind, Syntax::Number(_) | Syntax::Negate(_) | Syntax::Monomial { .. }),
    }
}

impl Spellings {
    pub fn note(&mut self, misreading: Misreading) {
        if !self.found.contains(&misreading) {
            self.found.push(misreading);
        }
    }

    /// For a name of the top level that has no value.
    pub fn note_name(&mut self, name: Name, top_level: &dyn TopLevel) {
        if self.symbols.contains(&name) || !top_level.is_symbol(&name) || top_level.is_declared(&name) {
            return;
        }
        self.symbols.push(name);
        if let Some(product) = as_product(&name) {
            self.note(Misreading::GluedSubscript(name, product));
        }
    }

    pub fn note_bound(&mut self, bound: Name) {
        self.bound.push(bound);
    }

    pub fn note_bound_e(&mut self) {
        self.wants_the_number_e = true;
    }

    /// The symbols of the statement, and all its misreadings.
    pub fn finish(mut self, top_level: &dyn TopLevel) -> (Vec<Name>, Vec<Misreading>) {
        let symbols = std::mem::take(&mut self.symbols);
        if self.wants_the_number_e && symbols.iter().any(|name| &**name == "e") {
            self.note(Misreading::LetterE);
        }
        let has_numbered_x =
            symbols.iter().any(|name| name.strip_prefix('x').is_some_and(|rest| rest.parse::<u32>().is_ok()));
        if let Some(text) = self.hexadecimal.take().filter(|_| has_numbered_x) {
            self.note(Misreading::Hexadecimal(text));
        }
        for y in std::mem::take(&mut self.differentiated) {
            if self.primed.contains(&y) || &*y == "y" {
                self.note(Misreading::DerivativeOfSymbol(y));
            }
        }
        let all = [&symbols[..], &self.bound].concat();
        for (index, &name) in all.iter().enumerate() {
            let is_used = |other: &Name| all[..index].contains(other) || top_level.was_symbol(*other);
            if let Some(other) = other_spelling(&name).filter(is_used) {
                self.note(Misreading::TwoSpellings(other, name));
            }
        }
        (symbols, self.found)
    }
}

impl Resolver<'_> {
    pub(super) fn has_no_meaning(&mut self, name: Name) -> bool {
        let reference = self.frames.find(name);
        self.is_free(reference) && !self.top_level.is_declared(&name)
    }

    /// Whether the power is `e^u` with a `u` that is written as more than a number. Then `e` is no symbol in it.
    pub(super) fn is_base_of_exponential(&mut self, base: &Node, link: &Link) -> bool {
        let is_e = base.as_name().is_some_and(|name| &*name == "e" && self.frames.find(name.name).slot().is_none());
        let is_exponential = is_e && !link.operand.is_formula(&|_| false);
        self.spellings.wants_the_number_e |= is_exponential;
        is_exponential
    }

    /// Looks at one node, before it is resolved.
    pub(super) fn inspect(&mut self, node: &Node) {
        let text = |span: Span| self.source.text.get(span.start..span.end).unwrap_or_default();
        match &node.kind {
            Syntax::Number(_) => {
                let digits = text(node.span).strip_prefix("0x");
                if digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit())) {
                    self.spellings.hexadecimal = Some(text(node.span).into());
                }
            }
            Syntax::Prime(_) => match node.unprimed().0.kind {
                Syntax::Number(_) => self.spellings.note(Misreading::PrimeOfNumber),
                Syntax::Name(name) => self.spellings.primed.push(name.name),
                _ => {}
            },
            Syntax::Factorial(inner) if matches!(inner.kind, Syntax::Factorial(_)) => {
                self.spellings.note(Misreading::DoubleFactorial)
            }
            Syntax::Block(statements) => {
                for statement in statements.iter().rev().skip(1).filter(|statement| is_pure(statement)) {
                    self.spellings.note(Misreading::ThrownAway(Form::symbol(text(statement.span)).brief()));
                }
            }
            Syntax::Chain(first, links) if !node.is_sum() => {
                let is_percent = |link: &Link| {
                    let operand = text(link.operand.span);
                    link.operator == Operator::Remainder && (operand.starts_with('+') || operand.starts_with("- "))
                };
                if links.iter().any(is_percent) {
                    self.spellings.note(Misreading::Percent);
                }
                let is_power_of_e = |factor: &Node| {
                    factor.chain(Operator::Power).is_some_and(|(base, _)| base.as_name().is_some_and(|e| &*e == "e"))
                };
                let before = std::iter::once(&**first).chain(links.iter().map(|link| &link.operand));
                self.spellings.wants_the_number_e |= before
                    .zip(links)
                    .any(|(factor, link)| link.operator == Operator::Juxtapose && is_power_of_e(factor));
            }
            Syntax::Call(name, arguments) => match (&**name, &arguments[..]) {
                ("exp" | "log" | "ln", _) => self.spellings.wants_the_number_e = true,
                ("delta" | "δ", [argument]) if argument.is_sum() && self.has_no_meaning(name.name) => {
                    self.spellings.note(Misreading::DeltaAsFactor)
                }
                ("diff", [f, x, ..])
                    if let Some((y, x)) = f.as_name().zip(x.as_name())
                        && y != x
                        && self.has_no_meaning(y.name)
                        && self.has_no_meaning(x.name) =>
                {
                    self.spellings.differentiated.push(y.name)
                }
                _ => {}
            },
            _ => {}
        }
    }
}

/// For `m := n // 2`, in the statement at `span` or just after it.
pub fn comment_as_divisor(chunk: &Chunk, span: Span, top_level: &dyn TopLevel) -> Option<Misreading> {
    let belongs_to_it = |comment: &&Span| {
        comment.start > span.start && chunk.code.get(span.end..comment.start).is_none_or(|gap| gap.trim().is_empty())
    };
    chunk.comments_after_operands.iter().filter(belongs_to_it).find_map(|&comment| {
        let text = chunk.source.slice(comment).split([';', '#']).next()?.trim();
        let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let is_operand = |word: &str| {
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let is_known = top_level.is_symbol(name) || Name::find(name).is_some_and(|name| top_level.has_value(name));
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
        is_expression.then(|| Misreading::CommentAsDivisor(text.into()))
    })
}
