//! Turns texts into vectors whose closeness stands for closeness of meaning.

use crate::{Result, StaticModel};
use inquest_syntax::Interrupt;

/// A model that turns a text into a vector, so that texts can be compared by meaning.
pub trait Embedder: Send + Sync {
    fn name(&self) -> &str;

    /// The same for every copy of the model, wherever it lies.
    fn key(&self) -> &str;

    fn dimensions(&self) -> usize;

    /// A vector of length 1 for the whole text, however long it is.
    fn embed(&self, text: &str, interrupt: &Interrupt) -> Result<Vec<f32>>;

    /// A static model has a vector for each word, so a text's is a weighted sum that needs no text.
    fn as_static(&self) -> Option<&StaticModel> {
        None
    }
}

impl Embedder for StaticModel {
    fn name(&self) -> &str {
        &self.name
    }

    fn key(&self) -> &str {
        &self.key
    }

    fn dimensions(&self) -> usize {
        self.vector_length()
    }

    fn embed(&self, text: &str, _: &Interrupt) -> Result<Vec<f32>> {
        let mut sum = vec![0.0; self.dimensions()];
        for word in text.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
            self.add(&self.tokens(word), 1.0, &mut sum);
        }
        normalise(&mut sum);
        Ok(sum)
    }

    fn as_static(&self) -> Option<&StaticModel> {
        Some(self)
    }
}

/// The dot product of two vectors. For those of length 1, it is their closeness.
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Scales a vector to length 1, unless it is zero.
pub fn normalise(vector: &mut [f32]) {
    let length = vector.iter().map(|value| value * value).sum::<f32>().sqrt();
    let scale = if length.is_normal() { length.recip() } else { 0.0 };
    for value in vector.iter_mut() {
        *value = if scale == 0.0 { 0.0 } else { *value * scale };
    }
}
