//! A masker that hides numbers, to be changed into yours. It must leave every line where it was.

use inquest_plugin::masking::{Guest, Masked, Piece, Replacement};
use inquest_plugin::text::{Setting, TokenClass};

pub struct Masker;

inquest_plugin::export_masker!(Masker);

impl Guest for Masker {
    /// All pieces share one mapping, so that a placeholder means the same in each.
    fn mask(pieces: Vec<Piece>, settings: Vec<Setting>) -> Result<Masked, String> {
        let prefix = inquest_plugin::setting(&settings, "prefix").unwrap_or("NUMBER");
        let mut masked = Masked { texts: Vec::new(), mapping: Vec::new() };
        for piece in &pieces {
            let mut text = String::new();
            let mut copied = 0;
            for token in piece.tokens.iter().filter(|token| token.class == TokenClass::Number) {
                let start = token.span.start as usize;
                let end = token.span.end as usize;
                text += &piece.text[copied..start];
                text += placeholder(&mut masked.mapping, prefix, &piece.text[start..end]);
                copied = end;
            }
            masked.texts.push(text + &piece.text[copied..]);
        }
        Ok(masked)
    }
}

fn placeholder<'m>(mapping: &'m mut Vec<Replacement>, prefix: &str, original: &str) -> &'m str {
    let position = mapping.iter().position(|known| known.original == original).unwrap_or_else(|| {
        mapping.push(Replacement { original: original.into(), placeholder: format!("{prefix}_{}", mapping.len() + 1) });
        mapping.len() - 1
    });
    &mapping[position].placeholder
}

#[cfg(test)]
mod tests {
    use super::*;
    use inquest_plugin::text::{Span, Token};

    #[test]
    fn a_number_has_one_placeholder_in_every_piece() {
        let tokens = vec![Token { span: Span { start: 2, end: 4 }, class: TokenClass::Number }];
        let pieces = ["f(42)", "g(17)", "h(42)"].map(|text| Piece { text: text.into(), tokens: tokens.clone() });
        assert_eq!(
            Masker::mask(pieces.into(), Vec::new()).unwrap().texts,
            ["f(NUMBER_1)", "g(NUMBER_2)", "h(NUMBER_1)"]
        );
    }
}
