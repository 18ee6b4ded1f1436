//! Calls maskers.

use crate::wire::masker::MaskerPre;
use crate::wire::masker::exports::inquest::plugin::masking as guest;
use crate::{Error, Fault, Kind, Sandbox, Settings, wire};
use inquest_syntax::Token;

/// Code to mask, with spans counted from the start of `text`.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub text: String,
    pub tokens: Vec<Token>,
}

/// A name or literal that a masker hid, and the placeholder that stands for it.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Replacement {
    pub original: String,
    pub placeholder: String,
}

/// Snippets after masking, with a list of what was replaced.
#[derive(Debug)]
pub struct Masked {
    pub texts: Vec<String>,
    pub mapping: Vec<Replacement>,
}

impl Sandbox {
    pub fn mask(&self, masker: &str, pieces: &[Snippet], settings: &Settings) -> Result<Masked, Error> {
        let plugin = self.named(Kind::Masker, masker)?;
        let piece = |piece: &Snippet| guest::Piece {
            text: piece.text.clone(),
            tokens: piece.tokens.iter().map(wire::token_out).collect(),
        };
        let input: Vec<_> = pieces.iter().map(piece).collect();
        let masked = self.call(plugin, pieces.iter().map(|piece| piece.text.len()).sum(), |store, linked| {
            let masker = MaskerPre::new(linked)?.instantiate(&mut *store)?;
            masker.inquest_plugin_masking().call_mask(store, &input, &plugin.settings(settings))
        })?;

        // Citations into masked code are true only while every line stays where it was.
        let lines = |text: &String| text.matches('\n').count();
        if !masked.texts.iter().map(lines).eq(pieces.iter().map(|piece| lines(&piece.text))) {
            return Err(plugin.failed(Fault::Contract("it changed the number of lines".into())));
        }
        let mapping =
            masked.mapping.into_iter().map(|it| Replacement { original: it.original, placeholder: it.placeholder });
        Ok(Masked { texts: masked.texts, mapping: mapping.collect() })
    }
}
