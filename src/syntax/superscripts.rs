//! Exponents that are written above the line, as in `x²`, `2ⁿ` and `x²ᵏ⁻¹`.

use super::Span;
use super::ast::{Link, Name, Node, Operator, Syntax};
use super::literals::number;

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";
const LOWERED: &str = "0123456789+-abcdefghijklmnoprstuvwxyz";

/// The character on the line that a raised one stands for.
pub fn lowered(c: char) -> Option<char> {
    RAISED.chars().zip(LOWERED.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

fn chain(mut operands: impl Iterator<Item = Node>, operator: Operator, span: Span) -> Node {
    let first = operands.next().expect("the grammar allows no empty exponent");
    let links: Vec<Link> = operands.map(|operand| Link { operator, span, operand }).collect();
    if links.is_empty() { first } else { Node { kind: Syntax::Chain(Box::new(first), links), span } }
}

/// A product of numbers and single letters.
fn term(text: &str, span: Span) -> Node {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let factor = |run: &[u8]| {
        let run = String::from_utf8_lossy(run);
        let is_number = run.starts_with(|c: char| c.is_ascii_digit());
        let kind =
            if is_number { Syntax::Number(Box::new(number(&run))) } else { Syntax::Name(Name::new(&run).into()) };
        Node { kind, span }
    };
    chain(runs.map(factor), Operator::Multiply, span)
}

/// The exponent that a `superscript` of the grammar spells. All its parts get the one span.
pub fn exponent(raised: &str, span: Span) -> Node {
    let text: String = raised.chars().filter_map(lowered).collect();
    let text = text.replace('-', "+-");
    let signed = |text: &str| match text.strip_prefix('-') {
        Some(rest) => Node { kind: Syntax::Negate(Box::new(term(rest, span))), span },
        None => term(text, span),
    };
    chain(text.split('+').filter(|part| !part.is_empty()).map(signed), Operator::Add, span)
}
