//! The scanner against the grammar alone, on random text.

use super::ast::{Node, Operator, Syntax};
use super::parser::{Rule, parse_scanned};
use super::scanner::Scanned;
use crate::algebra::ring::{Ring, Word};
use std::hash::BuildHasher;

/// The value of its sums and products modulo a prime, with a hash for each name and for any other construct.
fn fingerprint(ring: &Word, node: &Node) -> u64 {
    let hash = |text: String| rustc_hash::FxBuildHasher.hash_one(text) % ring.m;
    let of = |node: &Node| fingerprint(ring, node);
    let all = |nodes: &[Node]| nodes.iter().map(of).collect::<Vec<_>>();
    let raised = |base: u64, exponent: u64| ring.pow(&base, exponent as usize);
    match &node.kind {
        Syntax::Number(n) => n.as_integer().map_or_else(|| hash(n.to_string()), |n| ring.integer(n)),
        Syntax::Name(name) => hash(name.to_string()),
        Syntax::Monomial { coefficient, name, exponent } => {
            let base = name.map_or(1, |name| hash(name.to_string()));
            ring.mul(&ring.integer(coefficient), &raised(base, (*exponent).into()))
        }
        Syntax::Negate(inner) => ring.neg(&of(inner)),
        Syntax::Chain(first, links) => links.iter().fold(of(first), |total, link| {
            let operand = of(&link.operand);
            match link.operator {
                Operator::Add => ring.add(&total, &operand),
                Operator::Subtract => ring.sub(&total, &operand),
                Operator::Multiply | Operator::Juxtapose => ring.mul(&total, &operand),
                Operator::Power => raised(total, operand),
                other => hash(format!("{total} {other:?} {operand}")),
            }
        }),
        Syntax::List(items) | Syntax::Tuple(items) => hash(format!("{:?}", all(items))),
        Syntax::Integers(integers) => {
            hash(format!("{:?}", integers.scaled().0.iter().map(|n| ring.integer(n)).collect::<Vec<_>>()))
        }
        Syntax::Call(name, items) => hash(format!("{name} {:?}", all(items))),
        Syntax::Index(inner, items) => hash(format!("{} at {:?}", of(inner), all(items))),
        Syntax::Equation(a, b) | Syntax::PrimeCall(a, b) => hash(format!("{} and {}", of(a), of(b))),
        Syntax::Group(inner)
        | Syntax::Factorial(inner)
        | Syntax::Prime(inner)
        | Syntax::Root(inner)
        | Syntax::Not(inner)
        | Syntax::Assign(_, inner) => hash(format!("{:?} {}", std::mem::discriminant(&node.kind), of(inner))),
        Syntax::Text(text) => hash(text.clone()),
        other => hash(format!("{:?}", std::mem::discriminant(other))),
    }
}

#[test]
fn the_scanner_reads_what_the_grammar_reads() {
    let operands = [
        "x",
        "3",
        "12y",
        "4*x^2",
        "x^3*y",
        "[1, -2]",
        "[7]",
        "e",
        "2e",
        "1.",
        "x1",
        "0x1",
        "3x12^2*y1",
        "0b1",
        "\"a + 1 + 2\"",
        "I",
    ];
    let joints =
        [" + ", " - ", "+", "-", " + ", "-", "*", "^", "/", " ", "", " mod ", "..", " == ", "!", "'", "√", "%", " in "];
    let frames = ["_", "_", "(_)", "f(_, _)", "[_, _]", "a := _", "-_", "g(x = _)", "L[_]", "(_) - _", "not _"];
    let ring = Word::new((1 << 61) - 1);
    let mut random = fastrand::Rng::with_seed(1);
    let mut shortened = 0;
    for _ in 0..30_000 {
        let mut code = String::new();
        for c in frames[random.usize(..frames.len())].chars() {
            if c != '_' {
                code.push(c);
                continue;
            }
            code += operands[random.usize(..operands.len())];
            for _ in 0..random.usize(..5) {
                code += joints[random.usize(..joints.len())];
                code += operands[random.usize(..operands.len())];
            }
        }
        let scanned = Scanned::new(&code, 0);
        shortened += usize::from(scanned.code != code);
        let [quick, plain] = [scanned, Scanned::untouched(&code)].map(|scanned| {
            let outcome = parse_scanned(Rule::input, &code, 0, scanned, 500);
            outcome.map(|node| fingerprint(&ring, &node)).map_err(|fault| fault.0.error.message)
        });
        assert_eq!(quick, plain, "{code}");
    }
    assert!(shortened > 1000, "only {shortened} inputs had any bulk");
}
