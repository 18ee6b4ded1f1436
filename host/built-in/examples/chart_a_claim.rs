//! Indexes a tree, searches it and charts a claim, through the library crates alone.
//!
//! `cargo run --release --example chart_a_claim -- FOLDER TEXT CLAIM_FILE`

use inquest_analysis::chart::{Chart, ChartOptions};
use inquest_analysis::consultation::{Consultation, ModelOptions};
use inquest_analysis::inquiry::{ChartRequest, ClaimInput, ClaimSearch, PreparedClaim, ReadingDepth};
use inquest_analysis::vocabulary::IndexWords;
use inquest_console::Silent;
use inquest_documents::chart::Format;
use inquest_graph::Graph;
use inquest_index::Index;
use inquest_indexing::{BuildRequest, Indexer};
use inquest_search::{Casing, Corpus, Filter, Pattern, exact};
use inquest_session::{Options, Places, Session};
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, text, claim_file] = &arguments[..] else {
        return Err("give a folder, a text to search for, and a file that holds a claim".into());
    };
    let claim = std::fs::read_to_string(claim_file)?;

    // The index and the compiled plugins go here, so the user's own stay as they are.
    let home = tempfile::tempdir()?;
    let session = Session::start(Places::inside(home.path()), inquest_built_in::PLUGINS)?;
    let index = build_index(&session, Path::new(folder))?;
    for place in search(&session, &index, text)? {
        println!("{place}");
    }
    let chart = chart(&session, &index, claim)?;
    Ok(std::io::stdout().write_all(&Format::Markdown.write(&chart)?)?)
}

fn build_index(session: &Session, folder: &Path) -> Result<Arc<Index>> {
    let indexer = Indexer { session, options: &Options::default(), console: &Silent };
    let request = BuildRequest { sources: vec![folder.to_owned()], ..BuildRequest::default() };
    Ok(Arc::new(indexer.build(&request)?.index))
}

/// The first lines that hold a text, each as `path:line`.
fn search(session: &Session, index: &Index, text: &str) -> Result<Vec<String>> {
    let corpus = Corpus { index, filter: &Filter::default(), interrupt: &session.interrupt };
    let found = exact::search(corpus, &Pattern::literal(text, Casing::Insensitive)?, 20)?;
    Ok(found.hits.iter().map(|hit| format!("{}:{}", index.file(hit.file).path(), hit.line)).collect())
}

/// A chart by words and structure alone, with no embedder and no language model.
fn chart(session: &Session, index: &Arc<Index>, claim: String) -> Result<Chart> {
    let sandbox = session.sandbox(&[])?;
    let no_model = Consultation::new(ModelOptions::default(), sandbox, &Silent, &session.interrupt);
    let words = IndexWords { index: index.clone(), meaning: None };
    let prepared = PreparedClaim::new(ClaimInput::new(claim), words, Casing::Insensitive, &no_model)?;

    let corpus = Corpus { index, filter: &Filter::default(), interrupt: &session.interrupt };
    let graph = Graph::new(corpus, sandbox.linkages());
    let search = ClaimSearch::new(&prepared, &graph, &session.magic_table(&[])?, &no_model)?;
    let request = ChartRequest {
        subject: "the examined code",
        named: &[],
        reviews: &[],
        narrowing: None,
        options: ChartOptions::default(),
        depth: ReadingDepth::default(),
    };
    Ok(search.chart(&request, &session.leads)?)
}

#[test]
fn a_program_indexes_searches_and_charts_without_a_command_line() -> Result<()> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    let home = tempfile::tempdir()?;
    let session = Session::start(Places::inside(home.path()), inquest_built_in::PLUGINS)?;
    let index = build_index(&session, &fixtures.join("relay"))?;

    let places = search(&session, &index, "double elapsed")?;
    assert!(matches!(&places[..], [only] if only.starts_with("gateway/throttle.c:")), "{places:?}");

    let chart = chart(&session, &index, std::fs::read_to_string(fixtures.join("claims/throttle.txt"))?)?;
    let replenishing = chart.rows.iter().find(|row| row.text.starts_with("replenishing")).ok_or("no such row")?;
    assert_eq!(replenishing.evidence[0].path, "gateway/throttle.c");
    Ok(())
}
