use crate::flags::claim::ClaimFlags;
use crate::prelude::*;
use inquest_analysis::chart::{self, Support, support_of_claim};
use inquest_analysis::evidence::Clues;
use inquest_analysis::inquiry::{self, ClaimSearch, SharedWords};
use inquest_analysis::search::files_to_read;
use inquest_results::rows::candidates::{CandidateRow, ElementWords};
use inquest_results::rows::claims::{ClaimTerms, SearchedClaim, files_remark};
use inquest_results::rows::scores;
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

fn run(request: Request, context: &Context) -> Result<Listing<CandidateRow, SearchedClaim>> {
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
    listing: &mut Listing<CandidateRow>,
    request: &Request,
    search: &ClaimSearch,
    ranking: &Ranking,
    positions: Range<usize>,
    limit: usize,
) -> Result<()> {
    let graph = search.searcher.graph;
    let clues = Clues::of_elements(search.searcher.claim, positions.clone(), &ranking.rarity);
    let elements = &search.searcher.claim.elements()[positions];
    let evidence = |SharedWords { position, lines, words, callee }| ElementWords {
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
        listing.results.push(CandidateRow {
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
