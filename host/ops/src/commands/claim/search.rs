//! `claim search`: functions ranked for a claim, with the lines that share its words.

use super::terms::{Read, Searched, files_remark};
use super::{ClaimText, Help};
use crate::explanation::{self, Part};
use crate::listing::{Listing, Rows, Selection, UnitRow, rounded};
use crate::{Context, Look, Page, Result};
use clap::Args;
use inquest_analysis::chart::{self, Support, support_of_claim};
use inquest_analysis::evidence::{Clues, Sign};
use inquest_analysis::search;
use inquest_graph::Graph;
use inquest_index::UnitRef;
use inquest_search::rank::{Ranked, Signal};
use inquest_syntax::Element;
use serde::Serialize;

/// Callees' evidence is looked for under this many results, in this many callees each.
const WITH_CALLEES: usize = 25;
const MOST_CALLEES: usize = 16;

#[derive(Args, Debug)]
pub struct Request {
    #[command(flatten)]
    claim: ClaimText,
    /// Rank for each element apart; --limit then counts for each
    #[arg(long)]
    by_element: bool,
    /// Show what each score is made of, and the time of each stage
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    score: f32,
    /// With `--by-element`, the label of the element that it was ranked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    element: Option<String>,
    /// The elements whose words it holds, or a function that it calls does.
    evidence: Vec<Evidence>,
    /// A function with the same code ranks higher.
    copy: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Vec<Part>>,
}

#[derive(Serialize)]
struct Evidence {
    element: String,
    lines: Vec<u32>,
    words: Vec<String>,
    /// Where the lines are, when not in the function itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    callee: Option<UnitRow>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row, Searched>> {
        let index = context.index()?;
        let filter = self.selection.filter(context, &index)?;
        let graph = context.graph(context.corpus(&index, &filter))?;
        let prepared = self.claim.prepare(context, &index, Help::PickTerms)?;
        let claim = &prepared.claim;
        let searcher = prepared.searcher(context, &graph)?;
        let reranker = context.reranker()?;
        let limit = self.selection.ranked_limit(if self.by_element { 3 } else { 10 });

        let found =
            self.claim.search(context, &searcher, reranker.as_deref(), if self.by_element { 0 } else { limit })?;
        let support = support_of_claim(&searcher, &found)?;
        let mut searched = Searched { read: Read::of(&prepared), attempts: Vec::new(), support };
        let mut rankings = Vec::new();
        if self.by_element {
            for position in (0..claim.elements().len()).filter(|&position| claim.has_words(position)) {
                let mut ranking = searcher.element(position, reranker.as_deref(), limit)?;
                self.claim.rerank(context, &graph, &mut ranking, &claim.elements()[position..=position])?;
                rankings.push((ranking, position..position + 1));
            }
        } else {
            searched.attempts = found.attempts;
            rankings.push((found.ranking, 0..claim.elements().len()));
        }

        let mut listing = Listing::new(0, Vec::new()).ranked();
        for (ranking, positions) in rankings {
            let clues = Clues::of_elements(claim, positions.clone(), &ranking.rarity);
            let elements = &claim.elements()[positions];
            for (position, ranked) in ranking.ranked.iter().take(limit).enumerate() {
                let evidence = evidence(&graph, index.unit(ranked.unit), &clues, elements, position < WITH_CALLEES)?;
                listing.results.push(self.row(index.unit(ranked.unit), ranked, evidence, elements));
            }
            listing.total += ranking.total;
            listing.remarks.extend(self.explain.then(|| explanation::describe_stages(&explanation::stages(&ranking))));
        }
        if listing.total == 0 {
            listing.remarks.extend(files_remark(&search::files_to_read(graph.corpus, &claim.reading)?));
        } else if found.lexicon.is_restatement_doubted() {
            listing.remarks.push(chart::FOREIGN_RESTATEMENT.into());
        } else if support == Support::None && claim.restatement.is_empty() {
            listing.remarks.push(chart::HOW_TO_RESTATE.into());
        }
        Ok(listing.with(searched).admit_blind_spots(&index, &filter))
    }

    fn row(&self, unit: UnitRef, ranked: &Ranked, evidence: Vec<Evidence>, elements: &[Element]) -> Row {
        Row {
            unit: unit.into(),
            score: rounded(ranked.score),
            element: elements.first().filter(|_| self.by_element).map(|element| element.label.clone()),
            evidence,
            copy: ranked.value(Signal::Copy) > 0.0,
            explanation: self.explain.then(|| explanation::parts(ranked)),
        }
    }
}

/// For each element, the function's own lines, and a callee's where those say more.
fn evidence(
    graph: &Graph,
    unit: UnitRef,
    clues: &Clues,
    elements: &[Element],
    with_callees: bool,
) -> Result<Vec<Evidence>> {
    let edges = if with_callees { graph.callees(graph.corpus.index.unit(unit.id))? } else { Vec::new() };
    let mut functions = vec![unit];
    for callee in edges.iter().filter_map(|edge| edge.callee()).filter(|it| it.kind().is_function()) {
        if functions.len() <= MOST_CALLEES && functions.iter().all(|known| known.id != callee.id) {
            functions.push(callee);
        }
    }
    let signs = functions
        .iter()
        .map(|&function| Ok(clues.signs(function, &function.file().text()?)))
        .collect::<Result<Vec<_>>>()?;

    let mut evidence = Vec::new();
    for (position, element) in elements.iter().enumerate() {
        let worth = |function: &usize| signs[*function][position].iter().map(|sign: &Sign| sign.worth).sum::<f32>();
        let best_callee = (1..functions.len())
            .rev()
            .max_by(|a, b| worth(a).total_cmp(&worth(b)))
            .filter(|best| worth(best) > worth(&0));
        for function in std::iter::once(0).chain(best_callee).filter(|function| worth(function) > 0.0) {
            let signs = &signs[function][position];
            evidence.push(Evidence {
                element: element.label.clone(),
                lines: signs.iter().map(|sign| sign.line).collect(),
                words: signs.iter().flat_map(|sign| sign.words.clone()).collect(),
                callee: (function > 0).then(|| functions[function].into()),
            });
        }
    }
    Ok(evidence)
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.element == b.element) {
            group[0].element.iter().for_each(|label| _ = page.line(Look::Heading, label));
            for (rank, row) in (1..).zip(group) {
                let copy = if row.copy { ", a copy of one above" } else { "" };
                row.unit.put(page.rank(rank)).line(Look::Faint, format!("  {:.2}{copy}", row.score));
                for Evidence { element, lines, words, callee } in &row.evidence {
                    let lines = lines.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
                    let place = callee.as_ref().map_or_else(
                        || format!("at {lines}"),
                        |it| format!("in its callee {}, {}:{lines}", it.name, it.path),
                    );
                    page.plain(format!("     {element:8}"))
                        .plain(words.join(" "))
                        .line(Look::Faint, format!("  {place}"));
                }
                row.explanation.iter().for_each(|parts| explanation::render(parts, 5, page));
            }
        }
    }
}
