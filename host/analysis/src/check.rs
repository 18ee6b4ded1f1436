//! Tests a language model on pairs of elements and functions whose answers are known, before its verdicts are believed.

use crate::assess::{self, Judgement, Questions, Verdict};
use crate::excerpt::Excerpt;
use crate::{Examiner, Result};
use inquest_syntax::{Element, hex};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::sync::LazyLock;
use std::time::Instant;

const PAIRS: &str = include_str!("../data/check.toml");
/// Always giving one answer gets just over half.
pub const LEAST_SHARE_RIGHT: f32 = 0.8;
/// A false PRESENT is the costliest mistake, since it may end up in a filing.
pub const MOST_FALSE_PRESENTS: usize = 2;

/// Whether a model has passed the check, has failed it, or has not taken it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ModelStanding {
    Passed,
    Failed,
    Unchecked,
}

impl ModelStanding {
    /// What must stand beside the model's verdicts.
    pub fn caution(self) -> Option<&'static str> {
        match self {
            Self::Passed => None,
            Self::Failed => Some("The model failed `model check`, so this verdict is not to be relied on."),
            Self::Unchecked => {
                Some("The model was never checked with `model check`, so this verdict is not to be relied on.")
            }
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Passed => "passed its check",
            Self::Failed => "failed its check",
            Self::Unchecked => "was never checked",
        }
    }
}

/// The right answer for one pair of an element and a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Present,
    Absent,
    /// Names or comments suggest the element, and the statements do not do it.
    NearMiss,
}

#[derive(Deserialize)]
struct Set {
    function: Vec<Function>,
}

#[derive(Deserialize)]
struct Function {
    name: String,
    code: String,
    pair: Vec<Pair>,
}

#[derive(Deserialize)]
struct Pair {
    kind: Kind,
    element: String,
    /// The first and last line that do it.
    lines: Option<[u32; 2]>,
}

static SET: LazyLock<Set> = LazyLock::new(|| toml::from_str(PAIRS).expect("check.toml is checked by a test"));

/// How a model did on the pairs of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub right: usize,
    pub pairs: usize,
}

/// The result of one check.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CheckResult {
    pub passed: bool,
    pub pairs: usize,
    pub right: usize,
    pub share_right: f32,
    pub false_presents: usize,
    pub present: Tally,
    pub absent: Tally,
    pub near_misses: Tally,
    /// Answers that strayed from the form. They count as wrong.
    pub malformed: usize,
    pub seconds: f32,
    pub seconds_per_pair: f32,
}

pub fn pair_count() -> usize {
    SET.function.iter().map(|function| function.pair.len()).sum()
}

/// Changes with the pairs, so that a result from other pairs counts for nothing.
pub fn edition() -> String {
    hex(&Sha256::digest(PAIRS.replace('\r', ""))[..6])
}

/// Asks exactly as `claim analyze` does. `done` is called after each pair.
pub fn run(examiner: Examiner, done: &dyn Fn()) -> Result<CheckResult> {
    let began = Instant::now();
    let mut outcome = CheckResult::default();
    for function in &SET.function {
        let code = [function.excerpt()];
        for pair in &function.pair {
            let element =
                Element { label: String::new(), text: pair.element.clone(), flags: Vec::new(), terms: Vec::new() };
            let judgement = match assess::assess(examiner, &code, &[element], Questions::Elements, &|_, _| {}) {
                Ok(mut assessment) => assessment.judgements.remove(0),
                Err(crate::Error::Model(inquest_models::Error::Strayed(_))) => {
                    outcome.malformed += 1;
                    Judgement::default()
                }
                Err(error) => return Err(error),
            };
            outcome.count(pair, &judgement);
            done();
        }
    }
    outcome.share_right = outcome.right as f32 / outcome.pairs as f32;
    outcome.passed = outcome.share_right >= LEAST_SHARE_RIGHT && outcome.false_presents <= MOST_FALSE_PRESENTS;
    outcome.seconds = began.elapsed().as_secs_f32();
    outcome.seconds_per_pair = outcome.seconds / outcome.pairs as f32;
    Ok(outcome)
}

impl Function {
    fn excerpt(&self) -> Excerpt {
        Excerpt {
            title: format!("The function {}", self.name),
            lines: (1..).zip(self.code.lines().map(str::to_owned)).collect(),
            inert: Vec::new(),
        }
    }
}

impl CheckResult {
    fn count(&mut self, pair: &Pair, judgement: &Judgement) {
        // A model that passes chooses a chart's lines too, so it must point at the right ones.
        let is_right = match pair.lines {
            Some([first, last]) => {
                judgement.verdict == Verdict::Present
                    && judgement.lines.iter().any(|line| (first..=last).contains(&line.number))
            }
            None => judgement.verdict == Verdict::NotFound,
        };
        let tally = match pair.kind {
            Kind::Present => &mut self.present,
            Kind::Absent => &mut self.absent,
            Kind::NearMiss => &mut self.near_misses,
        };
        tally.pairs += 1;
        tally.right += usize::from(is_right);
        self.pairs += 1;
        self.right += usize::from(is_right);
        self.false_presents += usize::from(pair.kind != Kind::Present && judgement.verdict == Verdict::Present);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_set_is_large_and_balanced_enough_that_one_answer_fails() {
        let pairs = || SET.function.iter().flat_map(|function| function.pair.iter().map(move |pair| (function, pair)));
        assert!(pair_count() >= 40);
        for kind in [Kind::Present, Kind::Absent, Kind::NearMiss] {
            let share = pairs().filter(|(_, pair)| pair.kind == kind).count() as f32 / pair_count() as f32;
            assert!((0.2..0.5).contains(&share), "{kind:?} {share}");
        }
        for (function, pair) in pairs() {
            let fits =
                |[first, last]: [u32; 2]| 1 <= first && first <= last && last as usize <= function.code.lines().count();
            assert_eq!(pair.lines.map(fits), (pair.kind == Kind::Present).then_some(true), "{}", pair.element);
        }
    }
}
