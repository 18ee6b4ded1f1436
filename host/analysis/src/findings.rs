//! Has one function read against a claim's elements, for `claim analyze` and `claim chart`.

use crate::assess::{self, Assessment, Judgement, Questions, Verdict};
use crate::check::ModelStanding;
use crate::claim::Claim;
use crate::excerpt::{self, Masking, Shown};
use crate::quote::QuoteChooser;
use crate::{Examiner, Result};
use inquest_graph::Graph;
use inquest_index::{UnitId, UnitRef};
use inquest_sandbox::Sandbox;
use inquest_syntax::{Element, Lines};
use serde::Serialize;
use std::ops::Range;

/// How the code is put before the model.
#[derive(Clone, Debug, Default)]
pub struct ExaminationMethod {
    /// How many calls deep a function's callees go with it.
    pub callee_depth: u32,
    /// Read each function masked as well.
    pub cross_check: bool,
    pub masking: Masking,
    /// Put the real names back into the model's words.
    pub restore_names: bool,
}

/// A line of the function, or of a callee that went with it. Its text comes from the index.
#[derive(Clone, Serialize)]
pub struct CitedLine {
    pub path: String,
    pub function: String,
    pub line: u32,
    pub text: String,
    /// The bytes of the text that hold the element's words.
    #[serde(skip)]
    pub marks: Vec<Range<usize>>,
    #[serde(skip)]
    pub unit: UnitId,
}

/// What was found in one function for one element.
#[derive(Clone, Serialize)]
pub struct Finding {
    pub label: String,
    pub text: String,
    pub verdict: Verdict,
    pub probability: Option<f32>,
    /// With a cross-check.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masked_verdict: Option<Verdict>,
    /// The model's own words.
    pub reason: String,
    /// Inquest's.
    pub caution: String,
    pub citations: Vec<CitedLine>,
}

impl Finding {
    /// NOT FOUND with lines: they do what a negative element rules out.
    pub fn is_contradicted(&self) -> bool {
        self.verdict == Verdict::NotFound && !self.citations.is_empty()
    }
}

/// All that was found in one function.
pub struct Findings {
    pub elements: Vec<Finding>,
    /// What it does besides.
    pub beyond: Vec<Finding>,
    /// How many parts it had to be read in.
    pub parts: usize,
    /// The callees that went with it.
    pub callees: Vec<UnitId>,
}

/// One model's reading of functions against one claim.
pub struct Examination<'e, 'a> {
    pub examiner: Examiner<'e>,
    /// None where there is no model.
    pub standing: Option<ModelStanding>,
    pub sandbox: &'e Sandbox,
    pub graph: &'e Graph<'a>,
    pub method: &'e ExaminationMethod,
    pub claim: &'e Claim,
    pub quote_chooser: &'e QuoteChooser<'e>,
    /// Hears what is being done, since a model takes minutes.
    pub say: &'e dyn Fn(&str),
}

impl<'a> Examination<'_, 'a> {
    /// Against the elements at these positions. Without a model, the search's own quotes stand in for citations.
    pub fn read(&self, unit: UnitRef<'a>, positions: &[usize]) -> Result<Findings> {
        self.read_asking(unit, positions, Questions::Elements)
    }

    /// The same, and asks too what the code does beyond those elements.
    pub fn read_with_beyond(&self, unit: UnitRef<'a>, positions: &[usize]) -> Result<Findings> {
        self.read_asking(unit, positions, Questions::ElementsAndBeyond)
    }

    fn read_asking(&self, unit: UnitRef<'a>, positions: &[usize], asked: Questions) -> Result<Findings> {
        let units = excerpt::with_callees(self.graph, unit, self.method.callee_depth, self.say)?;
        let elements: Vec<Element> = positions.iter().map(|&at| self.claim.elements()[at].clone()).collect();
        let (shown, mut assessment) = self.assess(&units, &elements, &self.method.masking, asked)?;
        let mut masked_verdicts = vec![None; elements.len()];
        if self.method.cross_check {
            let (_, masked) = self.assess(&units, &elements, &self.method.masking.with_all(), Questions::Elements)?;
            assess::cross_check(&mut assessment, &masked);
            masked_verdicts = masked.judgements.iter().map(|judgement| Some(judgement.verdict)).collect();
        }

        let mut findings = Vec::new();
        for ((&position, judgement), masked_verdict) in
            positions.iter().zip(&assessment.judgements).zip(masked_verdicts)
        {
            let finding = self.finding(&units, &shown, judgement, Some(position))?;
            findings.push(Finding { masked_verdict, ..finding });
        }
        let beyond = assessment.beyond.iter().map(|judgement| self.finding(&units, &shown, judgement, None));
        Ok(Findings {
            elements: findings,
            beyond: beyond.collect::<Result<_>>()?,
            parts: assessment.parts,
            callees: units[1..].iter().map(|callee| callee.id).collect(),
        })
    }

    /// `position` is the element's, or None for what the code does besides.
    fn finding(
        &self,
        units: &[UnitRef],
        shown: &Shown,
        judgement: &Judgement,
        position: Option<usize>,
    ) -> Result<Finding> {
        let mut citations = Vec::new();
        for (excerpt, &unit) in units.iter().enumerate() {
            let numbers = match position.filter(|_| judgement.verdict == Verdict::Unassessed) {
                Some(position) => self.quote_chooser.quote_if_telling(unit, position)?,
                None => judgement.lines.iter().filter(|line| line.excerpt == excerpt).map(|line| line.number).collect(),
            };
            citations.extend(self.cite(unit, &numbers, position)?);
        }
        let element = position.map(|position| &self.claim.elements()[position]);
        let doubt = self.standing.and_then(ModelStanding::caution).unwrap_or_default();
        let reason = &judgement.reason;
        Ok(Finding {
            label: element.map_or("Beyond", |element| &element.label).to_owned(),
            text: element.map_or("what the code does besides the claim", |element| &element.text).to_owned(),
            verdict: judgement.verdict,
            probability: judgement.probability.map(crate::rounded),
            masked_verdict: None,
            reason: if self.method.restore_names { shown.restore(reason) } else { reason.clone() },
            caution: format!("{} {doubt}", judgement.caution).trim().to_owned(),
            citations,
        })
    }

    fn cite(&self, unit: UnitRef, numbers: &[u32], position: Option<usize>) -> Result<Vec<CitedLine>> {
        if numbers.is_empty() {
            return Ok(Vec::new());
        }
        let text = unit.file().text()?;
        let lines = Lines::new(&text);
        let cite = |&line: &u32| CitedLine {
            path: unit.file().path().to_owned(),
            function: unit.qualified().to_owned(),
            line,
            text: lines.text(line).to_owned(),
            marks: position.map(|position| self.quote_chooser.marks(lines.text(line), position)).unwrap_or_default(),
            unit: unit.id,
        };
        Ok(numbers.iter().map(cite).collect())
    }

    fn assess(
        &self,
        units: &[UnitRef<'a>],
        elements: &[Element],
        masking: &Masking,
        asked: Questions,
    ) -> Result<(Shown, Assessment)> {
        let shown = excerpt::show(self.sandbox, self.graph, units, masking)?;
        if let Some(model) = self.examiner.model {
            let lines: u32 = units.iter().map(|unit| unit.lines()).sum();
            let noun = if lines == 1 { "line" } else { "lines" };
            let masked = if masking.maskers.is_empty() { "" } else { ", masked" };
            (self.say)(&format!("{} is reading {} ({lines} {noun}{masked})", model.name(), units[0].qualified()));
        }
        let doubt = self.standing.filter(|&standing| standing != ModelStanding::Passed);
        let doubt = doubt.map(|standing| format!(" (the model {})", standing.describe())).unwrap_or_default();
        let done = |element: &Element, judgement: &Judgement| {
            if judgement.verdict != Verdict::Unassessed {
                (self.say)(&format!("  {:8}{}{doubt}", element.label, judgement.verdict.name()));
            }
        };
        let assessment = assess::assess(self.examiner, &shown.excerpts, elements, asked, &done)?;
        Ok((shown, assessment))
    }
}

pub fn count_with(findings: &[Finding], verdict: Verdict) -> usize {
    findings.iter().filter(|finding| finding.verdict == verdict).count()
}

/// Sums up the findings on one function. It always ends in "N of M elements".
pub fn summary(findings: &[Finding]) -> String {
    if count_with(findings, Verdict::Unassessed) < findings.len() {
        return count_verdicts(&Vec::from_iter(findings.iter().map(|finding| finding.verdict)));
    }
    let cited = findings.iter().filter(|finding| !finding.citations.is_empty()).count();
    format!("Unassessed; has lines to read for {cited} of {} elements", findings.len())
}

/// Counts verdicts in words, as in `Partial: 1. Present: 3 of 5 elements`.
pub fn count_verdicts(verdicts: &[Verdict]) -> String {
    let with = |wanted: Verdict| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let present = format!("Present: {} of {} elements", with(Verdict::Present), verdicts.len());
    match with(Verdict::Partial) {
        0 => present,
        partial => format!("Partial: {partial}. {present}"),
    }
}
