//! `claim analyze`: the best functions, each read against every element.

use super::terms::{Read, Searched, files_remark};
use super::{ClaimText, Help, chart_text};
use crate::commands::model::{Reader, Sitting};
use crate::listing::{Heading, Listing, Narrowing, Rows, UnitRow, rounded};
use crate::{Context, Error, Look, Page, Result};
use clap::Args;
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::support_of_claim;
use inquest_analysis::check::Standing;
use inquest_analysis::findings::{self, CitedLine, Examination, Finding, Findings, Method};
use inquest_analysis::quote::Quoter;
use inquest_analysis::search::{self, Searcher};
use inquest_documents::chart::wording::GAP;
use inquest_index::{Index, UnitRef};
use inquest_search::Corpus;
use serde::Serialize;

#[derive(Args, Debug)]
pub struct MethodFlags {
    /// Show the model each function's callees too, this many calls deep
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub with_callees: u32,
    /// Read each function masked as well, and flag verdicts that rest on names, comments or strings
    #[arg(long)]
    pub cross_check: bool,
}

impl MethodFlags {
    pub fn examine<'a, T>(
        &self,
        sitting: &Sitting,
        searcher: &Searcher<'_, 'a>,
        quoter: &Quoter,
        work: impl FnOnce(&Examination<'_, 'a>) -> inquest_analysis::Result<T>,
    ) -> Result<T> {
        let method = Method {
            callee_depth: self.with_callees,
            cross_check: self.cross_check,
            masking: sitting.masking.clone(),
            restore_names: sitting.flags.restore_names,
        };
        let sandbox = sitting.context.sandbox()?;
        let say = |text: &str| sitting.context.console.note(text);
        let Searcher { graph, claim, .. } = *searcher;
        let standing = sitting.standing();
        sitting.examine(|examiner| {
            work(&Examination { examiner, standing, sandbox, graph, method: &method, claim, quoter, say: &say })
        })
    }
}

#[derive(Args, Debug)]
pub struct Request {
    /// How many of the best functions to read
    #[arg(long, visible_alias = "limit", value_name = "N", default_value_t = 2)]
    top: usize,
    /// Read this function instead of searching; may be repeated
    #[arg(long)]
    unit: Vec<String>,
    /// Do not ask what the code does beyond the claim
    #[arg(long)]
    no_beyond: bool,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    claim: ClaimText,
    #[command(flatten)]
    narrowing: Narrowing,
}

#[derive(Serialize)]
pub struct Steps {
    #[serde(flatten)]
    searched: Searched,
    #[serde(flatten)]
    reader: Reader,
    #[serde(skip)]
    steps: [String; 2],
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    score: Option<f32>,
    assessed: bool,
    /// The callees that the model was shown with it.
    callees: Vec<UnitRow>,
    /// How many parts the model had to read it in.
    parts: usize,
    elements: Vec<Finding>,
    beyond: Vec<Finding>,
    /// Elements judged PRESENT, and PARTIAL.
    present: usize,
    partial: usize,
    summary: String,
    #[serde(skip)]
    standing: Option<Standing>,
}

/// The functions that `--unit` names.
pub fn named<'a>(context: &Context, corpus: Corpus<'a>, names: &[String]) -> Result<Vec<UnitRef<'a>>> {
    let function = |name: &String| match context.unit(corpus, name)? {
        unit if unit.kind().is_function() => Ok(unit),
        unit => Err(Error::Usage(format!("`{name}` is a {}; --unit takes a function", unit.kind().name()))),
    };
    names.iter().map(function).collect()
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Steps>> {
        let index = context.index()?;
        let filter = self.narrowing.filter(context, &index)?;
        let graph = context.graph(context.corpus(&index, &filter))?;
        let sitting = self.claim.model.sitting(context)?;
        let named = named(context, graph.corpus, &self.unit)?;
        let help = if named.is_empty() { Help::PickTerms } else { Help::Nothing };
        let prepared = self.claim.prepare(context, &index, help)?;
        let searcher = prepared.searcher(context, &graph)?;
        let reranker = context.reranker()?;
        let top = if self.top == 0 { usize::MAX } else { self.top };
        let found = self.claim.search(context, &searcher, reranker.as_deref(), top)?;

        let support = support_of_claim(&searcher, &found)?;
        let mut searched = Searched { read: Read::of(&prepared), attempts: found.attempts.clone(), support };
        let mut search = self.claim.describe_search(&prepared, reranker.as_deref(), &sitting);
        let ranked = found.ranking.ranked.iter().take(top);
        let mut chosen: Vec<_> = ranked.map(|it| (index.unit(it.unit), Some(rounded(it.score)))).collect();
        if !named.is_empty() {
            chosen = named.iter().map(|&unit| (unit, None)).collect();
            searched.attempts.clear();
            search = "none; the functions were named".into();
        }

        let all: Vec<usize> = (0..prepared.claim.elements().len()).collect();
        let rows = self.method.examine(&sitting, &searcher, &Quoter::new(&found.lexicon), |examination| {
            let mut rows = Vec::new();
            for &(unit, score) in &chosen {
                let findings = if self.no_beyond {
                    examination.read(unit, &all)?
                } else {
                    examination.read_with_beyond(unit, &all)?
                };
                rows.push(Row::new(&index, unit, score, findings, examination.standing));
            }
            Ok(rows)
        })?;

        let mut listing = Listing::new(rows.len(), rows);
        listing.remarks.extend(if chosen.is_empty() {
            files_remark(&search::files_to_read(graph.corpus, &prepared.claim.reading)?)
        } else {
            Some(sitting.remark())
        });
        Ok(listing.with(Steps { searched, reader: sitting.reader(), steps: [prepared.describe(), search] }))
    }
}

impl Row {
    fn new(index: &Index, unit: UnitRef, score: Option<f32>, found: Findings, standing: Option<Standing>) -> Self {
        Self {
            unit: unit.into(),
            score,
            assessed: standing.is_some(),
            callees: found.callees.iter().map(|&callee| index.unit(callee).into()).collect(),
            parts: found.parts,
            present: findings::count_with(&found.elements, Verdict::Present),
            partial: findings::count_with(&found.elements, Verdict::Partial),
            summary: findings::summary(&found.elements),
            elements: found.elements,
            beyond: found.beyond,
            standing,
        }
    }

    fn render_citations(&self, citations: &[CitedLine], page: &mut Page) {
        for group in citations.chunk_by(|a, b| a.unit == b.unit) {
            if let Some(callee) = self.callees.iter().find(|callee| callee.id == group[0].unit) {
                callee.put(page.plain(" ".repeat(8))).end();
            }
            for (number, run) in group.chunk_by(|a, b| a.line + 1 == b.line).enumerate() {
                if number > 0 {
                    page.line(Look::Faint, format!("{GAP:>13}"));
                }
                for cited in run {
                    page.put(Look::Number, format!("{:>13}", cited.line)).plain("  ").code(&cited.text, &cited.marks);
                }
            }
        }
    }
}

impl Heading for Steps {
    fn render(&self, page: &mut Page) {
        let masked = if self.reader.maskers.is_empty() {
            String::new()
        } else {
            format!("; masked: {}", self.reader.maskers.join(", "))
        };
        let reading = self
            .reader
            .model
            .as_ref()
            .map_or("no model, so every element is unassessed".into(), |name| format!("{name}{masked}"));
        for (step, by) in ["Step 1, elements and terms", "Step 2, search", "Step 3, reading"]
            .iter()
            .zip(self.steps.iter().chain([&reading]))
        {
            page.put(Look::Heading, format!("{step:28}")).line(Look::Plain, by);
        }
        self.searched.render(page.end());
    }
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for (position, row) in rows.iter().enumerate() {
            if position > 0 {
                page.end();
            }
            row.unit.heading(page);
            row.callees.iter().for_each(|callee| callee.heading(page.put(Look::Faint, "  with ")));
            if row.parts > 1 {
                page.line(
                    Look::Faint,
                    format!("Read in {} parts; each element shows its strongest verdict.", row.parts),
                );
            }
            for (number, finding) in row.elements.iter().chain(&row.beyond).enumerate() {
                page.put(Look::Heading, format!("{:8}", finding.label)).paragraph(8, Look::Plain, &finding.text);
                if number < row.elements.len() {
                    chart_text::render_verdict(finding.verdict, finding.probability, page);
                    chart_text::render_caution(&finding.caution, page);
                }
                row.render_citations(&finding.citations, page);
                chart_text::render_reason(&finding.reason, page);
            }
            if let Some(standing) = row.standing.filter(|&standing| standing != Standing::Passed) {
                page.put(Look::Caution, format!("The model {}, and says: ", standing.describe()));
            }
            page.line(Look::Heading, &row.summary);
        }
    }
}
