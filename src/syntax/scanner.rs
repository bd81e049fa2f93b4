//! Reads the bulk of a large input ahead of the grammar: lists of integers, and runs of terms such as `- 3*x^2*y`.
//!
//! The grammar then sees a `0` in the place of each. Nothing here adds to the language: a test compares the two ways.

use super::Span;
use super::ast::{Link, Name, Node, Operator, Syntax};
use super::reader::string_length;
use crate::algebra::budget::{self, Checked};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, from_decimal};
use crate::symbolic::scalar::Vector;
use std::cell::OnceCell;

/// The digits of an exponent that always fit.
const EXPONENT_DIGITS: usize = 9;

/// A statement with its bulk taken out.
pub struct Scanned {
    pub code: String,
    /// By their offsets in `code`.
    pieces: Vec<Piece>,
}

struct Piece {
    offset: usize,
    /// Where it ends in the statement.
    end: usize,
    node: Option<Node>,
}

impl Scanned {
    pub fn untouched(code: &str) -> Scanned {
        Scanned { code: code.into(), pieces: Vec::new() }
    }

    /// `base` is the offset of the statement in its source.
    pub fn new(code: &str, base: usize) -> Scanned {
        let scanner = Scanner { code, base, letters: [const { OnceCell::new() }; 128] };
        let mut scanned = Scanned::untouched("");
        let (mut copied, mut at) = (0, 0);
        while at < code.len() {
            if let Some(node) = scanner.integers(at).or_else(|| scanner.terms(at)) {
                scanned.code.push_str(&code[copied..at]);
                scanned.code.push_str(if scanner.follows_operand(at) { "+0" } else { "0" });
                at = node.span.end - base;
                copied = at;
                scanned.pieces.push(Piece { offset: scanned.code.len() - 1, end: at, node: Some(node) });
                continue;
            }
            let next = code[at..].chars().next().expect("the code goes on");
            at += match next {
                '"' | '“' | '”' => string_length(&code[at..]).unwrap_or(code.len() - at),
                _ => next.len_utf8(),
            };
        }
        scanned.code.push_str(&code[copied..]);
        scanned
    }

    /// From an offset in `code` to one in the statement.
    pub fn original(&self, offset: usize) -> usize {
        let before = &self.pieces[..self.pieces.partition_point(|piece| piece.offset < offset)];
        before.last().map_or(offset, |piece| piece.end + offset - piece.offset - 1)
    }

    /// What the `0` at this offset stands for.
    pub fn take(&mut self, offset: usize) -> Option<Node> {
        let index = self.pieces.binary_search_by_key(&offset, |piece| piece.offset).ok()?;
        self.pieces[index].node.take()
    }
}

struct Scanner<'a> {
    code: &'a str,
    base: usize,
    letters: [OnceCell<Name>; 128],
}

fn integer(text: &str) -> Int {
    text.strip_prefix('-').map_or_else(|| from_decimal(text).into(), |digits| -Int::from(from_decimal(digits)))
}

fn chain(mut first: Node, links: Vec<Link>) -> Node {
    if let Some(last) = links.last() {
        first = Node { span: first.span.to(last.operand.span), kind: Syntax::Chain(Box::new(first), links) };
    }
    first
}

impl Scanner<'_> {
    fn byte(&self, at: usize) -> u8 {
        self.code.as_bytes().get(at).copied().unwrap_or(0)
    }

    fn skip(&self, at: usize, test: fn(&u8) -> bool) -> usize {
        at + self.code.as_bytes()[at..].iter().take_while(|byte| test(byte)).count()
    }

    fn after_spaces(&self, at: usize) -> usize {
        self.skip(at, |byte| *byte == b' ')
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { start: self.base + start, end: self.base + end }
    }

    fn before(&self, at: usize) -> &str {
        self.code[..at].trim_end_matches(' ')
    }

    fn opens_expression(&self, at: usize) -> bool {
        matches!(self.before(at).bytes().next_back(), None | Some(b'(' | b'[' | b',' | b'='))
    }

    /// Whether a sign here joins two operands. The letter e is left to the grammar, for `2e-3`.
    fn follows_operand(&self, at: usize) -> bool {
        let before = self.before(at);
        let stem = before.strip_suffix(is_letter).unwrap_or(before).trim_end_matches(|c: char| c.is_ascii_digit());
        before.ends_with([')', ']']) || stem.len() < before.len() && stem.ends_with([' ', '*', '^', '/', '(', '+'])
    }

    fn ends_term(&self, at: usize) -> bool {
        let next = self.after_spaces(at);
        next == self.code.len() || matches!(self.byte(next), b'+' | b'-' | b')' | b']' | b',')
    }

    fn integers(&self, start: usize) -> Option<Node> {
        if self.byte(start) != b'[' || !self.opens_expression(start) {
            return None;
        }
        let mut at = start;
        while self.byte(at) != b']' {
            let sign = self.after_spaces(at + 1);
            let digits = sign + usize::from(self.byte(sign) == b'-');
            let end = self.skip(digits, u8::is_ascii_digit);
            at = self.after_spaces(end);
            if end == digits || !matches!(self.byte(at), b',' | b']') {
                return None;
            }
        }
        if !self.ends_term(at + 1) && !matches!(self.byte(self.after_spaces(at + 1)), b'm' | b'*' | b'[') {
            return None;
        }
        let items = || self.code[start + 1..at].split(',').map(str::trim_ascii).checked();
        let words: Result<Vec<u64>, _> = items().map(str::parse).collect_ok();
        let integers = words.map_or_else(|_| Vector::integers(items().map(integer).collect_vec()), Vector::Words);
        Some(Node { kind: Syntax::Integers(integers.into()), span: self.span(start, at + 1) })
    }

    /// A name such as `x` or `x12` with its exponent, and where they end.
    fn power(&self, start: usize) -> Option<(Name, u32, usize)> {
        let byte = self.byte(start);
        if !is_letter(byte.into()) {
            return None;
        }
        let at = self.skip(start + 1, u8::is_ascii_digit);
        let spelled = || Name::new(&self.code[start..at]);
        let name = match at - start {
            1 => *self.letters[usize::from(byte)].get_or_init(spelled),
            // As in 0x1 and 0b1.
            _ if self.code[..start].ends_with('0') => return None,
            _ => spelled(),
        };
        if self.byte(at) != b'^' {
            return Some((name, 1, at));
        }
        let end = self.skip(at + 1, u8::is_ascii_digit);
        let digits = &self.code[at + 1..end];
        if digits.len() > EXPONENT_DIGITS {
            return None;
        }
        Some((name, digits.parse().ok()?, end))
    }

    /// One whole term, with its sign in its coefficient.
    fn term(&self, start: usize) -> Option<Node> {
        let is_signed = matches!(self.byte(start), b'+' | b'-');
        let first_digit = if is_signed { self.after_spaces(start + 1) } else { start };
        let mut end = self.skip(first_digit, u8::is_ascii_digit);
        let digits = &self.code[first_digit..end];
        let first_power = self.power(end + usize::from(!digits.is_empty() && self.byte(end) == b'*'));
        let (name, exponent) = first_power.map_or((None, 0), |(letter, exponent, _)| (Some(letter.into()), exponent));
        end = first_power.map_or(end, |(.., end)| end);
        let span = self.span(start, end);
        let mut links = Vec::new();
        while let Some((letter, exponent, after)) = (self.byte(end) == b'*').then(|| self.power(end + 1)).flatten() {
            let kind = Syntax::Monomial { coefficient: Int::ONE, name: Some(letter.into()), exponent };
            let operand = Node { kind, span: self.span(end + 1, after) };
            links.push(Link { operator: Operator::Multiply, span: self.span(end, end + 1), operand });
            end = after;
        }
        if digits.is_empty() && name.is_none() || !self.ends_term(end) {
            return None;
        }
        let magnitude = if digits.is_empty() { Int::ONE } else { from_decimal(digits).into() };
        let coefficient = if self.byte(start) == b'-' { -magnitude } else { magnitude };
        Some(chain(Node { kind: Syntax::Monomial { coefficient, name, exponent }, span }, links))
    }

    /// Two terms or more, as one sum. A lone one may be a name that is about to be bound.
    fn terms(&self, start: usize) -> Option<Node> {
        let may_start = match self.byte(start) {
            b'+' | b'-' => self.opens_expression(start) || self.follows_operand(start),
            byte => byte.is_ascii_alphanumeric() && self.opens_expression(start),
        };
        let first = may_start.then(|| self.term(start))??;
        let mut links = Vec::new();
        let mut at = self.after_spaces(first.span.end - self.base);
        while let Some(operand) = matches!(self.byte(at), b'+' | b'-').then(|| self.term(at)).flatten() {
            budget::check();
            let span = self.span(at, at + 1);
            at = self.after_spaces(operand.span.end - self.base);
            links.push(Link { operator: Operator::Add, span, operand });
        }
        (!links.is_empty()).then(|| chain(first, links))
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() && !matches!(c, 'e' | 'E')
}
