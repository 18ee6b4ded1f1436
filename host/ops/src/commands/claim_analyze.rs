use crate::flags::claim::{ClaimFlags, DepthFlags};
use crate::flags::or_all;
use crate::prelude::*;
use inquest_analysis::chart::support_of_claim;
use inquest_analysis::consultation::ModelUse;
use inquest_analysis::inquiry::ClaimSearch;
use inquest_analysis::search::files_to_read;
use inquest_results::rows::claims::{ClaimTerms, SearchedClaim, files_remark};
use inquest_results::rows::findings::FindingsRow;
use inquest_search::naming;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim analyze",
    about: "Have the language model read the best functions, element by element",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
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
    method: DepthFlags,
    #[command(flatten)]
    claim: ClaimFlags,
    #[command(flatten)]
    narrowing: Narrowing,
}

/// How each of the three steps went.
#[derive(Serialize)]
struct Steps {
    #[serde(flatten)]
    searched: SearchedClaim,
    #[serde(flatten)]
    reading: ModelUse,
    #[serde(skip)]
    terms_from: String,
    #[serde(skip)]
    search_by: String,
}

fn run(request: Request, context: &Context) -> Result<Listing<FindingsRow, Steps>> {
    let code = request.narrowing.open(context)?;
    let graph = code.graph()?;
    let model = request.claim.consult(context)?;
    let named = naming::functions(code.corpus(), &request.unit, context.options.casing())?;
    let mut prepared = request.claim.prepare(context, &code.index)?;
    if named.is_empty() {
        request.claim.choose_terms(context, &mut prepared)?;
    }
    let reranker = context.models().reranker()?;
    let search = ClaimSearch::new(&prepared, &graph, &context.session.magic_table(&[])?, &model)?;
    let search = search.reranked(reranker.as_deref(), request.claim.model_rerank);
    let mut found = search.whole(or_all(request.top))?;
    let support = support_of_claim(&search.searcher, &found)?;

    let mut chosen: Vec<_> = named.iter().map(|&unit| (unit, None)).collect();
    if named.is_empty() {
        let best = found.ranking.ranked.iter().take(or_all(request.top));
        chosen.extend(best.map(|ranked| (code.index.unit(ranked.unit), Some(rounded(ranked.score)))));
    } else {
        found.attempts.clear();
    }
    let all: Vec<usize> = (0..prepared.claim.elements().len()).collect();
    let rows = search.examine(request.method.depth(), &found.lexicon, |examination| {
        let mut rows = Vec::new();
        for &(unit, score) in &chosen {
            let findings = if request.no_beyond {
                examination.read(unit, &all)?
            } else {
                examination.read_with_beyond(unit, &all)?
            };
            rows.push(FindingsRow::new(unit, score, findings, model.standing()));
        }
        Ok(rows)
    })?;

    let remark = match chosen.len() {
        0 => files_remark(&files_to_read(code.corpus(), &prepared.claim.reading)?),
        _ => Some(model.remark()),
    };
    Ok(Listing::whole(rows).remark(remark).with(Steps {
        searched: SearchedClaim { terms: ClaimTerms::of(&prepared), attempts: found.attempts, support },
        reading: model.model_use(),
        terms_from: prepared.describe(),
        search_by: search.describe(&named),
    }))
}

impl Heading for Steps {
    fn render(&self, page: &mut Page) {
        let read_by = match (&self.reading.model, self.reading.maskers.as_slice()) {
            (None, _) => "no model, so every element is unassessed".into(),
            (Some(name), []) => name.clone(),
            (Some(name), maskers) => format!("{name}; masked: {}", maskers.join(", ")),
        };
        page.put(Look::Heading, "Step 1, elements and terms  ").line(Look::Plain, &self.terms_from);
        page.put(Look::Heading, "Step 2, search              ").line(Look::Plain, &self.search_by);
        page.put(Look::Heading, "Step 3, reading             ").line(Look::Plain, read_by);
        self.searched.render(page.end());
    }
}
