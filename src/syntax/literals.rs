//! The values of numbers and strings as they are written.

use crate::algebra::integer::{Int, Rational, from_decimal};
use crate::symbolic::scalar::Expr;

pub fn number(text: &str) -> Expr {
    for (prefix, radix) in [("0x", 16), ("0b", 2)] {
        if let Some(n) = text.strip_prefix(prefix).and_then(|digits| Int::parse_bytes(digits.as_bytes(), radix)) {
            return n.into();
        }
    }
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Int::from(from_decimal(text)).into();
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i64>().unwrap_or(i64::MAX).saturating_sub(fraction.len() as i64);
    (&Rational::from(from_decimal(&format!("{whole}{fraction}"))) * &Rational::from(10).pow(exponent)).into()
}

pub fn unescaped(literal: &str) -> String {
    let mut chars = literal.chars();
    let mut text = String::new();
    _ = (chars.next(), chars.next_back());
    while let Some(c) = chars.next() {
        match if c == '\\' { chars.next() } else { None } {
            Some('n') => text.push('\n'),
            Some(escaped @ ('\\' | '"' | '“' | '”')) => text.push(escaped),
            other => text.extend([Some(c), other].into_iter().flatten()),
        }
    }
    text
}
