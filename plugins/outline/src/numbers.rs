//! The value of an integer literal, in any language's spelling.

use inquest_plugin::parsing::Number;
use inquest_plugin::text::Span;

/// The base of a literal such as `010`.
#[derive(Clone, Copy, PartialEq)]
pub enum LeadingZero {
    Octal,
    Decimal,
}

/// `minus` is where the literal's sign is. Fractions, and integers beyond 64 bits, give nothing.
pub fn read(literal: &str, span: Span, minus: Option<u32>, leading_zero: LeadingZero) -> Option<Number> {
    let magnitude = magnitude(literal.as_bytes(), leading_zero)?;
    Some(Number { span: Span { start: minus.unwrap_or(span.start), ..span }, magnitude, negative: minus.is_some() })
}

fn magnitude(literal: &[u8], leading_zero: LeadingZero) -> Option<u64> {
    let (radix, digits) = match literal {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'0'..=b'7' | b'_', ..] if leading_zero == LeadingZero::Octal => (8, literal),
        _ => (10, literal),
    };
    let mut value = None;
    for (position, &byte) in digits.iter().enumerate() {
        match char::from(byte).to_digit(radix) {
            Some(digit) => value = Some(value.unwrap_or(0u64).checked_mul(radix.into())?.checked_add(digit.into())?),
            None if matches!(byte, b'_' | b'\'') => {}
            None => return value.filter(|_| is_integer_suffix(&digits[position..])),
        }
    }
    value
}

fn is_integer_suffix(suffix: &[u8]) -> bool {
    match suffix {
        // Alone, it makes a number imaginary.
        [b'i'] => false,
        [first, ..] => b"uUlLzZniIw".contains(first),
        [] => true,
    }
}
