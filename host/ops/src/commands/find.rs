use crate::flags::model::ModelFlags;
use crate::prelude::*;
use clap::ValueEnum;
use inquest_analysis::evidence::Clues;
use inquest_analysis::find::{Answers, Finder, Query};
use inquest_analysis::notes::Notebook;
use inquest_results::rows::answers::{AnswerRow, row};
use inquest_results::rows::scores::{self, Stage};
use inquest_search::Pattern;
use std::collections::BTreeSet;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "find",
    about: "Rank code for a question, by words and by meaning",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Several, IfMasked::Offered),
    handler: &Handler(run),
}];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Keyword,
    Semantic,
    Hybrid,
}

#[derive(Args)]
struct Request {
    /// A question, a topic or a name. Several in quotes are phrasings of one question, and are fused
    #[arg(required = true)]
    question: Vec<String>,
    /// Another phrasing; may be repeated
    #[arg(long, value_name = "QUESTION")]
    also: Vec<String>,
    /// What to rank by
    #[arg(long, value_enum, default_value = "hybrid")]
    mode: Mode,
    /// Only units whose text matches
    #[arg(long, value_name = "REGEX")]
    regex: Option<String>,
    /// Add the functions that the best results call
    #[arg(long)]
    expand: bool,
    /// Let your notes and tags count, and show them
    #[arg(long)]
    notes: bool,
    /// Only units that you have given this tag
    #[arg(long, value_name = "TAG")]
    tagged: Option<String>,
    /// Show what each score is made of, and the time of each stage
    #[arg(long)]
    explain: bool,
    /// Have the language model read this many of the best results, and rank them again
    #[arg(long, value_name = "N")]
    model_rerank: Option<usize>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    model: ModelFlags,
}

#[derive(Serialize)]
struct Method {
    mode: Mode,
    #[serde(skip_serializing_if = "Option::is_none")]
    stages: Option<Vec<Stage>>,
}

impl Heading for Method {}

fn run(request: Request, context: &Context) -> Result<Listing<AnswerRow, Method>> {
    let code = request.selection.open(context)?;
    let phrasings = phrasings(&request, context)?;
    if context.options.case_sensitive && request.regex.is_none() {
        context.console.note("Ranking ignores case; here --case-sensitive applies only to --regex.");
    }
    let meaning = match request.mode {
        Mode::Keyword => None,
        Mode::Semantic => Some(context.models().required_meaning(&code.index, "--mode semantic")?),
        Mode::Hybrid => context.models().meaning(&code.index)?,
    };
    let pattern = request.regex.as_ref().map(|regex| Pattern::regex(regex, context.options.casing())).transpose()?;
    let mut notes = Vec::new();
    if request.notes || request.tagged.is_some() {
        notes = Notebook::new(&code.index, context.indexes().case()?).all()?;
    }
    let units_with =
        |tag: &String| notes.iter().filter(|it| it.has_tag(tag)).filter_map(|it| Some(it.unit?.id)).collect();
    let tagged: Option<BTreeSet<_>> = request.tagged.as_ref().map(units_with);

    let reranker = context.models().reranker()?;
    let finder = Finder {
        graph: &code.graph()?,
        magic: &context.session.magic_table(&[])?,
        semantics: meaning.as_ref().map(|meaning| meaning.semantics()),
        reranker: reranker.as_deref(),
    };
    let limit = request.selection.ranked_limit(10);
    let Answers { mut ranking, words, are_only_near } = finder.find(&Query {
        phrasings: &phrasings,
        wanted: limit,
        ignores_keywords: request.mode == Mode::Semantic,
        pattern: pattern.as_ref(),
        notes: if request.notes { &notes } else { &[] },
        among: tagged.as_ref(),
    })?;
    if let Some(best) = request.model_rerank {
        request.model.consult_to_rerank(context)?.rerank(finder.graph, &mut ranking, &phrasings.join("; "), best)?;
    }

    let clues = Clues::of_words(&words, &ranking.rarity);
    let shown = &ranking.ranked[..ranking.ranked.len().min(limit)];
    let mut rows = Vec::new();
    for ranked in shown {
        let explanation = request.explain.then(|| scores::parts(ranked));
        rows.push(AnswerRow { explanation, ..row(code.index.unit(ranked.unit), ranked.score, &clues, &notes)? });
    }
    if let Some(last) = shown.last().filter(|_| request.expand) {
        for (caller, callee) in finder.callees(shown)? {
            rows.push(AnswerRow {
                called_by: Some(caller.qualified().to_owned()),
                ..row(callee, last.score, &clues, &notes)?
            });
        }
    }
    let mut listing = Listing::new(ranking.total.max(rows.len()), rows).ranked();
    if listing.total > 0 && are_only_near {
        listing.remarks.push(ONLY_NEAR.into());
    }
    let stages = request.explain.then(|| scores::stages(&ranking));
    listing.remarks.extend(stages.as_deref().map(scores::describe_stages));
    let mode = if meaning.is_some() { request.mode } else { Mode::Keyword };
    Ok(listing.with(Method { mode, stages }).admit_blind_spots(code.corpus()))
}

const ONLY_NEAR: &str = "None of the question's words occurs in the code; these are only the nearest in meaning.";

fn phrasings(request: &Request, context: &Context) -> Result<Vec<String>> {
    let are_separate = request.question.iter().all(|text| text.trim().contains(' ') || text.starts_with('@'));
    let given = request.question.chunks(if are_separate { 1 } else { request.question.len() });
    let texts = given.chain(request.also.chunks(1)).map(|words| context.inputs().code_text(words));
    let phrasings = texts.collect::<Result<Vec<_>, _>>()?;
    if phrasings.iter().any(|text| text.trim().is_empty()) {
        return Err(Error::Empty { what: "question" });
    }
    Ok(phrasings)
}
