//! A claim chart as plain data.

use crate::assess::Verdict;
use crate::claim::Construction;
use crate::weights::Points;
use inquest_case::{Caption, Conclusion};
use serde::Serialize;
use std::collections::BTreeMap;

pub const SOURCE_LEFT_OUT: &str = "Source text is left out; names and line numbers only.";

/// A claim chart: each element of a claim beside the code that is cited for it.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Chart {
    pub title: String,
    pub caption: Caption,
    pub constructions: Vec<Construction>,
    /// How the chart was made, as names and values: tool version, sources, model and its hash, settings.
    pub provenance: Vec<(String, String)>,
    /// What a reader must know before relying on it, such as that no model assessed it.
    pub notices: Vec<String>,
    #[serde(rename = "results")]
    pub rows: Vec<Row>,
    /// Every file that is cited.
    pub files: Vec<File>,
    pub summary: String,
    /// For the claim as a whole.
    pub support: Support,
    /// The whole claim in a programmer's words.
    pub plain: Option<String>,
    /// Where that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Reasons>,
}

/// How sure the search is that it has found the code for an element, or for a whole claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Support {
    #[default]
    None,
    Weak,
    Strong,
}

impl Support {
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Weak => "weak",
            Self::Strong => "strong",
        }
    }

    /// What it means for a claim as a whole.
    pub fn of_claim(self) -> &'static str {
        match self {
            Self::None => "No code was found that does what this claim describes.",
            Self::Weak => {
                "Support for the claim as a whole is weak: the code found may lack an element, or only share its words."
            }
            Self::Strong => "Support for the claim as a whole is strong.",
        }
    }
}

/// One row of a chart: an element of the claim, and the evidence for it.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Row {
    pub label: String,
    pub text: String,
    /// The element in a programmer's words.
    pub plain: Option<String>,
    /// Such as `means-plus-function`.
    pub flags: Vec<String>,
    /// The analyst's.
    pub assessment: Option<Assessment>,
    /// The structure that performs a means-plus-function element, as the analyst has named it.
    pub structure: Option<String>,
    /// On a dependent claim's first row: a sentence that points to its parent's rows.
    pub refers_back: Option<String>,
    /// The words of another claim's element, whose accepted lines this row offers first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precedent: Option<String>,
    /// The model's.
    pub verdict: Verdict,
    /// The model's own probability of its verdict.
    pub probability: Option<f32>,
    /// Inquest's warning about the verdict or the evidence; may be empty.
    pub caution: String,
    /// The search's.
    pub support: Support,
    /// The calibrated probability that the search's first function is right. None where it did not choose the first.
    pub support_probability: Option<f32>,
    /// The words that were searched for.
    pub searched: Vec<String>,
    /// Best first; may be empty.
    pub evidence: Vec<Evidence>,
    /// Where no code was found: what came closest. It is no evidence.
    pub nearest_misses: Vec<Evidence>,
    /// How many functions were candidates for this row.
    pub candidates: usize,
    /// Where that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Reasons>,
}

/// One function that a row cites, and the lines that are quoted from it.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Evidence {
    pub path: String,
    pub function: String,
    pub start_line: u32,
    pub end_line: u32,
    pub citations: Vec<Quote>,
    /// What the analyst says of these lines; may be empty.
    pub remark: String,
    /// The Bates labels of the printed pages that hold its quoted lines, in order.
    pub pages: Vec<String>,
    /// The model's own words, unchecked; may be empty.
    pub reason: String,
    /// What its score is made of, where that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Vec<Points>>,
}

impl Evidence {
    pub fn is_accepted(&self) -> bool {
        self.citations.iter().any(|quote| quote.accepted == Some(true))
    }
}

/// One quoted line.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Quote {
    pub line: u32,
    /// The whole line, as the index has it. None where an order forbids source in notes.
    pub text: Option<String>,
    /// The analyst's decision.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted: Option<bool>,
    /// The analyst's remark on the citation that it is part of, in a chart that is not final.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
    /// The Bates label of the page on which the line starts, once it is printed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<String>,
}

/// The analyst's finding on an element, and the explanation that is the main text of its row.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Assessment {
    pub finding: Conclusion,
    pub because: String,
}

/// A chart that can be served. It has no place for a score or for a model's words.
#[derive(Clone, Debug, Default, Serialize)]
pub struct FinalChart {
    pub title: String,
    pub caption: Caption,
    pub constructions: Vec<Construction>,
    /// Sentences that name the open rows and the lapsed citations, and say whether source text is left out.
    pub notices: Vec<String>,
    #[serde(rename = "results")]
    pub rows: Vec<FinalRow>,
    /// Every file that is cited.
    pub files: Vec<File>,
    /// The labels of the rows that have no finding yet, or a finding without the citation that it needs.
    pub open: Vec<String>,
    pub lapsed: Vec<LapsedCitation>,
}

/// An element, with only what the analyst has accepted and written.
#[derive(Clone, Debug, Default, Serialize)]
pub struct FinalRow {
    pub label: String,
    pub text: String,
    pub assessment: Option<Assessment>,
    /// Its row has a place for its structure, even while that is not named.
    pub is_means_plus_function: bool,
    pub structure: Option<String>,
    /// On a dependent claim's first row: a sentence that points to its parent's rows.
    pub refers_back: Option<String>,
    /// It is a dependent claim's preamble, which needs no finding of its own.
    #[serde(skip)]
    pub only_names_parent: bool,
    /// In the analyst's order. Each runs from its first cited line to its last, and may leave lines out between them.
    pub evidence: Vec<Evidence>,
}

/// Accepted lines that no longer say what they said.
#[derive(Clone, Debug, Serialize)]
pub struct LapsedCitation {
    pub label: String,
    pub path: String,
    pub start_line: u32,
    pub end_line: u32,
}

/// What a judgement of support is made of, by the name of the probability.
pub type Reasons = BTreeMap<&'static str, Vec<Points>>;

/// A file that is cited.
#[derive(Clone, Debug, Default, Serialize)]
pub struct File {
    pub path: String,
    pub sha256: String,
}
