//! How much work a unit's code does, by signs that hold across languages. Claims describe functions that
//! decide and compute, not those that pass a call along.

use crate::words::Place;

/// A line that ends in one of these goes on in the next, so the next one's indentation opens no block.
const CONTINUES: &[u8] = b",(+|&=.";

/// A count of the blocks and the arithmetic signs in a unit's code.
#[derive(Default)]
pub struct Complexity {
    pub blocks: u8,
    pub arithmetic: u8,
    /// The indentation so far, while nothing else has come on this line.
    margin: Option<u32>,
    indentation: Option<u32>,
    last: u8,
}

impl Complexity {
    /// Takes a unit's own text, run by run.
    pub fn read(&mut self, run: &str, place: Place) {
        if !matches!(place, Place::Signature | Place::Code) {
            self.margin = run.ends_with('\n').then_some(0);
            self.last = if place == Place::String { b'"' } else { self.last };
            return;
        }
        let bytes = run.as_bytes();
        for (at, &byte) in bytes.iter().enumerate() {
            match byte {
                b'\n' => self.margin = Some(0),
                b' ' => self.margin = self.margin.map(|margin| margin + 1),
                b'\t' => self.margin = self.margin.map(|margin| margin / 8 * 8 + 8),
                _ => {
                    if let Some(margin) = self.margin.take() {
                        let is_deeper = self.indentation.replace(margin).is_none_or(|before| margin > before);
                        self.blocks =
                            self.blocks.saturating_add(u8::from(is_deeper && !CONTINUES.contains(&self.last)));
                    }
                    if byte.is_ascii_punctuation() && place == Place::Code {
                        let [before, after] =
                            [at.wrapping_sub(1), at + 1].map(|at| bytes.get(at).copied().unwrap_or(0));
                        self.arithmetic = self.arithmetic.saturating_add(is_arithmetic(before, byte, after).into());
                    }
                    self.last = byte;
                }
            }
        }
    }
}

/// `*`, `&`, `<` and `>` also mark pointers and type arguments, but not with a space on both sides.
fn is_arithmetic(before: u8, sign: u8, after: u8) -> bool {
    match sign {
        _ if before == sign => false,
        b'+' | b'/' | b'%' | b'^' => true,
        b'-' => after != b'>',
        b'<' | b'>' => after == sign || after == b'=' || (before == b' ' && after == b' '),
        b'*' | b'&' | b'|' => before == b' ' && matches!(after, b' ' | b'='),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_and_arithmetic_are_told_from_wrapping_and_pointers() {
        let mut complexity = Complexity::default();
        complexity.read("{\n  List<T> *p = f(a,\n      b->c);\n  if (n < 2 && ok)\n    n += a * b;\n}", Place::Code);
        assert_eq!((complexity.blocks, complexity.arithmetic), (2, 3));
    }
}
