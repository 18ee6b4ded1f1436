use crate::meaning::no_embedder;
use crate::page::count;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_index::{Index, Writer};
use inquest_models::Embedder;
use inquest_search::embedding;
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {}

#[derive(Serialize)]
pub struct Embedded {
    embedder: String,
    /// How many units had no vector from it before.
    units: usize,
    embedders: Vec<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Embedded> {
        context.may_keep_up("embed")?;
        let folder = context.index_folder()?;
        let writer = Writer::lock(&folder, &[], "inquest embed")?;
        let index = Index::open(&folder)?;
        let recorded = index.manifest().embedder.clone().filter(|name| name != "none");
        let embedder = context.embedder(recorded.as_deref())?;
        let embedder = embedder.ok_or_else(|| Error::Usage(no_embedder()))?;
        let units = add_vectors(context, &index, &writer, &*embedder)?;
        writer.choose_embedder(&index, context.embedder_to_record(recorded))?;
        Ok(Embedded { embedder: embedder.name().to_owned(), units, embedders: index.embedders() })
    }
}

pub fn add_vectors(context: &Context, index: &Index, writer: &Writer, embedder: &dyn Embedder) -> Result<usize> {
    Ok(embedding::embed(index, writer, embedder, &context.session.interrupt, &*context.console.progress("Embedding"))?)
}

impl Render for Embedded {
    fn render(&self, page: &mut Page) {
        page.line(
            Look::Plain,
            format!(
                "Embedded {} with {}. The index has vectors from: {}.",
                count(self.units, "unit"),
                self.embedder,
                if self.embedders.is_empty() { "none".into() } else { self.embedders.join(", ") }
            ),
        );
    }
}
