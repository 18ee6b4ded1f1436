use crate::flags::claim::ClaimFlags;
use crate::prelude::*;
use inquest_analysis::chart::{self, Support, support_of_claim};
use inquest_analysis::evidence::Clues;
use inquest_analysis::inquiry::{self, ClaimSearch, SharedWords};
use inquest_analysis::search::files_to_read;
use inquest_results::rows::claims::{ClaimTerms, SearchedClaim, files_remark};
use inquest_results::rows::scores::{self, Part};
use inquest_search::rank::{Ranking, Signal};
use std::ops::Range;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim search",
    about: "Rank functions for a claim",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
    handler: &Handler(run),
}];

/// Callees' evidence is looked for under this many results.
const WITH_CALLEES: usize = 25;

#[derive(Args)]
struct Request {
    #[command(flatten)]
    claim: ClaimFlags,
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
struct Row {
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

fn run(request: Request, context: &Context) -> Result<Listing<Row, SearchedClaim>> {
    let code = request.selection.open(context)?;
    let graph = code.graph()?;
    let mut prepared = request.claim.prepare(context, &code.index)?;
    request.claim.choose_terms(context, &mut prepared)?;
    let claim = &prepared.claim;
    let model = match request.claim.model_rerank {
        Some(_) => request.claim.consult(context)?,
        None => request.claim.model.without_model(context)?,
    };
    let reranker = context.models().reranker()?;
    let search = ClaimSearch::new(&prepared, &graph, &context.session.magic_table(&[])?, &model)?;
    let search = search.reranked(reranker.as_deref(), request.claim.model_rerank);
    let limit = request.selection.ranked_limit(if request.by_element { 3 } else { 10 });

    let mut found = search.whole(if request.by_element { 0 } else { limit })?;
    let support = support_of_claim(&search.searcher, &found)?;
    let mut listing = Listing::new(0, Vec::new()).ranked();
    if request.by_element {
        found.attempts.clear();
        for position in (0..claim.elements().len()).filter(|&position| claim.has_words(position)) {
            add_rows(
                &mut listing,
                &request,
                &search,
                &search.element(position, limit)?,
                position..position + 1,
                limit,
            )?;
        }
    } else {
        add_rows(&mut listing, &request, &search, &found.ranking, 0..claim.elements().len(), limit)?;
    }
    if listing.total == 0 {
        listing.remarks.extend(files_remark(&files_to_read(code.corpus(), &claim.reading)?));
    } else if found.lexicon.is_restatement_doubted() {
        listing.remarks.push(chart::FOREIGN_RESTATEMENT.into());
    } else if support == Support::None && claim.restatement.is_empty() {
        listing.remarks.push(chart::HOW_TO_RESTATE.into());
    }
    let searched = SearchedClaim { terms: ClaimTerms::of(&prepared), attempts: found.attempts, support };
    Ok(listing.with(searched).admit_blind_spots(code.corpus()))
}

/// Adds the best of a ranking for the elements at these positions.
fn add_rows(
    listing: &mut Listing<Row>,
    request: &Request,
    search: &ClaimSearch,
    ranking: &Ranking,
    positions: Range<usize>,
    limit: usize,
) -> Result<()> {
    let graph = search.searcher.graph;
    let clues = Clues::of_elements(search.searcher.claim, positions.clone(), &ranking.rarity);
    let elements = &search.searcher.claim.elements()[positions];
    let evidence = |SharedWords { position, lines, words, callee }| Evidence {
        element: elements[position].label.clone(),
        lines,
        words,
        callee: callee.map(Into::into),
    };
    for (rank, ranked) in ranking.ranked.iter().take(limit).enumerate() {
        let unit = graph.corpus.index.unit(ranked.unit);
        let shared = match rank {
            ..WITH_CALLEES => inquiry::shared_words_with_callees(graph, unit, &clues)?,
            _ => inquiry::shared_words(unit, &clues)?,
        };
        listing.results.push(Row {
            unit: unit.into(),
            score: rounded(ranked.score),
            element: request.by_element.then(|| elements[0].label.clone()),
            evidence: shared.into_iter().map(evidence).collect(),
            copy: ranked.value(Signal::Copy) > 0.0,
            explanation: request.explain.then(|| scores::parts(ranked)),
        });
    }
    listing.total += ranking.total;
    if request.explain {
        listing.remarks.push(scores::describe_stages(&scores::stages(ranking)));
    }
    Ok(())
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.element == b.element) {
            if let Some(label) = &group[0].element {
                page.line(Look::Heading, label);
            }
            for (rank, row) in (1..).zip(group) {
                let copy = if row.copy { ", a copy of one above" } else { "" };
                row.unit.put(page.rank(rank)).line(Look::Faint, format!("  {:.2}{copy}", row.score));
                for Evidence { element, lines, words, callee } in &row.evidence {
                    let lines = lines.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
                    let place = match callee {
                        Some(callee) => format!("  in its callee {}, {}:{lines}", callee.name, callee.path),
                        None => format!("  at {lines}"),
                    };
                    page.plain(format!("     {element:8}{}", words.join(" "))).line(Look::Faint, place);
                }
                if let Some(parts) = &row.explanation {
                    scores::render(parts, 5, page);
                }
            }
        }
    }
}
