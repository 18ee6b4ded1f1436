//! The fitted weights of a chart. `tests/eval/fit_charts.py` writes them, and `docs/ranking.md` explains them.

use crate::rounded;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// A signal's name, and its value.
pub type Signal = (&'static str, f32);

/// One signal's part in a score.
#[derive(Clone, Debug, Serialize)]
pub struct Points {
    pub signal: &'static str,
    pub value: f32,
    pub weight: f32,
    /// Value times weight.
    pub points: f32,
}

fn explain(signals: &[Signal], weight_of: impl Fn(&str) -> f32) -> Vec<Points> {
    let part = |&(signal, value): &Signal| {
        let weight = weight_of(signal);
        Points { signal, value: rounded(value), weight: rounded(weight), points: rounded(value * weight) }
    };
    signals.iter().map(part).collect()
}

/// A weight for each signal that counts. The sum of values times weights is a logarithm of odds.
#[derive(Deserialize)]
pub struct Weights(BTreeMap<String, f32>);

impl Weights {
    fn of(&self, signal: &str) -> f32 {
        self.0.get(signal).copied().unwrap_or(0.0)
    }

    fn score(&self, signals: &[Signal]) -> f32 {
        self.of("constant") + signals.iter().map(|&(name, value)| self.of(name) * value).sum::<f32>()
    }

    pub fn probability(&self, signals: &[Signal]) -> f32 {
        1.0 / (1.0 + (-self.score(signals)).exp())
    }

    pub fn explain(&self, signals: &[Signal]) -> Vec<Points> {
        explain(signals, |signal| self.of(signal))
    }
}

/// Weights for an element in the claim's own words, and for one that has been restated.
#[derive(Deserialize)]
pub struct ByWording {
    bare: Weights,
    restated: Weights,
}

impl ByWording {
    /// The weighted sum of some signals. `trust` is how far the restatement counts, from 0 to 1.
    pub fn score(&self, signals: &[Signal], trust: f32) -> f32 {
        (1.0 - trust) * self.bare.score(signals) + trust * self.restated.score(signals)
    }

    pub fn explain(&self, signals: &[Signal], trust: f32) -> Vec<Points> {
        explain(signals, |signal| (1.0 - trust) * self.bare.of(signal) + trust * self.restated.of(signal))
    }

    pub fn probability(&self, signals: &[Signal], trust: f32) -> f32 {
        (1.0 - trust) * self.bare.probability(signals) + trust * self.restated.probability(signals)
    }
}

/// All the fitted weights of a chart. Each set of them gives the probability of one thing.
#[derive(Deserialize)]
pub struct Fitted {
    /// That a restatement is this claim's.
    pub trust: Weights,
    /// That a function is the one for an element.
    pub rank: ByWording,
    /// That the code does what the claim describes.
    pub claim: ByWording,
    /// That the code does what one element describes.
    pub found: ByWording,
    /// That a row's first function is right.
    pub first: ByWording,
}

pub fn fitted() -> &'static Fitted {
    static FITTED: LazyLock<Fitted> =
        LazyLock::new(|| toml::from_str(include_str!("../data/weights.toml")).expect("the built-in weights are valid"));
    &FITTED
}
