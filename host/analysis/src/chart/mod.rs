//! Makes a claim chart.
//!
//! [`Leads`] gathers the functions that may matter from the whole index. `joint` ranks them for all the rows together,
//! in the light of the analyst's `decisions`, and `row_support` says how sure each row is. `draft` then fills them.

mod annotation;
mod charting;
pub mod citations;
mod combining;
mod content;
mod context;
pub mod decisions;
mod draft;
mod files;
mod final_chart;
mod gather;
mod joint;
mod lead;
mod leads;
mod matching;
mod nearness;
mod options;
mod row_support;
mod signals;
mod support;
mod surroundings;

pub use crate::claim::Construction;
pub use crate::weights::Points;
pub use charting::Charting;
pub use content::{
    Assessment, Chart, Evidence, File, FinalChart, FinalRow, LapsedCitation, Quote, Reasons, Row, Support,
};
pub use final_chart::SourceText;
pub use leads::Leads;
pub use options::{ChartOptions, Citations};
pub use support::support_of_claim;

use crate::Result;
use crate::assess::Verdict;
use crate::check::ModelStanding;
use crate::claim::Claim;
use crate::findings::{self, Examination};
use crate::quote::QuoteChooser;
use content::SOURCE_LEFT_OUT;
use decisions::Decisions;
use draft::Draft;
use files::cited_files;

pub const HOW_TO_RESTATE: &str =
    "For better results, first have the claim restated in a programmer's words, with `inquest claim restate`.";
pub const FOREIGN_RESTATEMENT: &str =
    "The restatement has little in common with the claim, so it counts for less. Is it another claim's?";

const RESTATEMENT: &str = "Restatement";
const REVIEW_COUNTS: &str = "Citations that the analyst accepted";
impl Chart {
    /// The notice that says how to get a better chart, if there is one.
    pub fn advice(&self) -> Option<&'static str> {
        [HOW_TO_RESTATE, FOREIGN_RESTATEMENT].into_iter().find(|advice| self.notices.iter().any(|it| it == advice))
    }
}

impl<'a> Charting<'_, 'a> {
    /// A chart that lacks only its title, and those lines of its provenance that the caller knows.
    pub fn chart(&self, examination: Option<&Examination<'_, 'a>>) -> Result<Chart> {
        let index = self.searcher.graph.corpus.index;
        let claim = self.searcher.claim;
        let decisions = Decisions::on_claim(index, claim, self.reviews);
        let rankings = joint::rank(self, &decisions)?;

        let quote_chooser = QuoteChooser::new(&self.leads.lexicon);
        let mut drafts = Vec::new();
        for (position, row) in rankings.iter().zip(&decisions).enumerate() {
            drafts.push(Draft::new(index, &quote_chooser, claim, position, row, &self.options)?);
        }
        if let Some(examination) = examination {
            draft::examine(examination, &mut drafts)?;
        }
        let rows: Vec<Row> = drafts.into_iter().map(Draft::finish).collect::<Result<_>>()?;

        let support = support::of_chart(&self.leads.claim, &rows);
        let standing = examination.and_then(|examination| examination.standing);
        let whole_plain = &claim.restatement.whole.text;
        Ok(Chart {
            title: String::new(),
            caption: Default::default(),
            constructions: claim.constructions.clone(),
            provenance: vec![(RESTATEMENT.into(), describe_restatement(claim))],
            notices: self.notices(standing, &decisions, &rows),
            files: cited_files(index, rows.iter().flat_map(|row| row.evidence.iter().chain(&row.nearest_misses))),
            summary: summary(support, standing, &rows),
            support,
            explanation: self.options.explain.then(|| self.leads.claim.reasons.clone()),
            plain: (!whole_plain.is_empty()).then(|| whole_plain.clone()),
            rows,
        })
    }

    fn notices(&self, standing: Option<ModelStanding>, decisions: &[Decisions], rows: &[Row]) -> Vec<String> {
        let mut notices = vec![match standing {
            None => {
                "UNASSESSED: no model read the code. A search chose the lines cited, and they may not implement the \
                     element."
                    .to_owned()
            }
            Some(ModelStanding::Passed) => {
                "Verdicts are a language model's, on the functions that it was shown, and need an \
                                       analyst's review. NOT FOUND is no proof of absence."
                    .to_owned()
            }
            Some(standing) => format!(
                "Verdicts are those of a language model that {}. They are not to be relied on, and had no part in \
                 choosing the evidence.",
                standing.describe()
            ),
        }];
        if self.searcher.claim.restatement.is_empty() {
            notices.push(HOW_TO_RESTATE.into());
        } else if self.leads.lexicon.is_restatement_doubted() {
            notices.push(FOREIGN_RESTATEMENT.into());
        }
        if self.options.withhold_source {
            notices.push(SOURCE_LEFT_OUT.into());
        }
        notices.extend(describe_review(decisions, rows, self.options.citations));
        notices
    }
}

fn describe_review(decisions: &[Decisions], rows: &[Row], citations: Citations) -> Option<String> {
    let accepted: usize = decisions.iter().map(|decisions| decisions.counts().0).sum();
    let rejected: usize = decisions.iter().map(|decisions| decisions.counts().1).sum();
    if accepted + rejected == 0 && citations != Citations::Accepted {
        return None;
    }
    let quotes = rows.iter().flat_map(|row| &row.evidence).flat_map(|evidence| &evidence.citations);
    let open = quotes.filter(|quote| quote.accepted.is_none()).count();
    let rest = match citations {
        Citations::All => format!("; did not review: {open}. All are shown"),
        Citations::Standing => format!("; did not review: {open}. The rejected are left out"),
        Citations::Accepted => ". Only the accepted are shown".to_owned(),
    };
    Some(format!("{REVIEW_COUNTS}: {accepted}; rejected: {rejected}{rest}."))
}

/// Where the restatement came from, and all of its words.
fn describe_restatement(claim: &Claim) -> String {
    let restatement = &claim.restatement;
    if restatement.parts().all(|plain| plain.text.is_empty()) {
        return "none".into();
    }
    let mut lines = vec![match restatement.source.as_str() {
        "" => "From the claim file, which does not say who wrote it".to_owned(),
        source => format!("From {source}"),
    }];
    let labels = std::iter::once("Whole claim").chain(claim.elements().iter().map(|element| element.label.as_str()));
    for (label, plain) in labels.zip(restatement.parts()).filter(|(_, plain)| !plain.text.is_empty()) {
        lines.push(format!("{label}: {}", plain.text));
    }
    lines.join("\n")
}

/// It always ends in "N of M elements".
fn summary(support: Support, standing: Option<ModelStanding>, rows: &[Row]) -> String {
    let with = |wanted: Support| rows.iter().filter(|row| row.support == wanted).count();
    let mut summary = format!(
        "{} No support: {}. Weak: {}. Strong: {} of {} elements",
        support.of_claim(),
        with(Support::None),
        with(Support::Weak),
        with(Support::Strong),
        rows.len()
    );
    if let Some(standing) = standing {
        let verdicts: Vec<Verdict> = rows.iter().map(|row| row.verdict).collect();
        summary += &format!(". The model {}, and says: {}", standing.describe(), findings::count_verdicts(&verdicts));
    }
    summary
}
