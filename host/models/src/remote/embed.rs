//! An embedding model on a server.

use super::address::Service;
use super::failure::Failure;
use super::http::Client;
use super::protocol;
use crate::{Embedder, Error, Result, normalise};
use inquest_syntax::{Interrupt, hex};
use serde_json::json;
use sha2::{Digest, Sha256};

/// In bytes, of which a token has at least one.
const DEFAULT_PIECE: usize = 2048;
const SHORTEST_PIECE: usize = 64;

/// An embedder on a server.
pub struct Encoder {
    client: Client,
    key: String,
    dimensions: usize,
    piece: usize,
}

impl Encoder {
    pub fn new(client: Client, context: Option<usize>) -> Result<Self> {
        let address = &client.address;
        if address.service == Service::Anthropic {
            return Err(Error::Remote("Anthropic has no embedding models; use openai:MODEL or ollama:MODEL".into()));
        }
        let digest = Sha256::digest(format!("{}:{}", address.service.name(), address.model));
        let key = hex(&digest[..8]);
        let dimensions = fetch(&client, "word", &Interrupt::default()).map_err(|failure| client.error(failure))?.len();
        Ok(Self { client, key, dimensions, piece: context.unwrap_or(DEFAULT_PIECE).max(SHORTEST_PIECE) })
    }
}

impl Embedder for Encoder {
    fn name(&self) -> &str {
        &self.client.address.name
    }

    fn key(&self) -> &str {
        &self.key
    }

    fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The mean of the text's pieces, weighted by length. Pieces shrink until the model takes them whole.
    fn embed(&self, text: &str, interrupt: &Interrupt) -> Result<Vec<f32>> {
        let mut sum = vec![0.0; self.dimensions];
        let mut rest = text;
        let mut most = self.piece;
        let too_long = |failure: &Failure| ["context", "too large", "too long"].iter().any(|w| failure.objects_to(w));
        while !rest.is_empty() {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(most));
            match fetch(&self.client, piece, interrupt) {
                Ok(vector) if vector.len() == self.dimensions => {
                    for (sum, value) in sum.iter_mut().zip(vector) {
                        *sum += value * piece.len() as f32;
                    }
                    rest = after;
                }
                Ok(vector) => {
                    let sizes = format!("from {} to {}", self.dimensions, vector.len());
                    let text = format!("the vectors' size changed {sizes}; check which model the server runs");
                    return Err(self.client.error(Failure::Lasting(text)));
                }
                Err(failure) if piece.len() > SHORTEST_PIECE && too_long(&failure) => most = piece.len() / 2,
                Err(failure) => return Err(self.client.error(failure)),
            }
        }
        normalise(&mut sum);
        Ok(sum)
    }
}

fn fetch(client: &Client, text: &str, interrupt: &Interrupt) -> Result<Vec<f32>, Failure> {
    let model = &client.address.model;
    let (leaf, body, place) = if client.address.service == Service::Ollama {
        ("embed", json!({"model": model, "input": text, "truncate": false}), "/embeddings/0")
    } else {
        ("embeddings", json!({"model": model, "input": text, "encoding_format": "float"}), "/data/0/embedding")
    };
    client.post(leaf, &body, interrupt, |lines| {
        let mut reply = protocol::parse(&lines.collect::<Result<String, _>>()?)?;
        let mut vector = reply
            .pointer_mut(place)
            .and_then(|vector| serde_json::from_value::<Vec<f32>>(vector.take()).ok())
            .filter(|vector| !vector.is_empty() && vector.iter().all(|value| value.is_finite()))
            .ok_or_else(Failure::foreign)?;
        normalise(&mut vector);
        Ok(vector)
    })
}
