//! `similar` and `distance`.

use crate::listing::{Listing, Rows, Selection, UnitRow, rounded};
use crate::{Context, Error, Look, Page, Render, Result};
use clap::Args;
use inquest_graph::shape::skeleton;
use inquest_index::words;
use inquest_search::likeness::{self, Subject};
use inquest_search::{Corpus, Filter, lookup};
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {
    /// A unit, or else a piece of code or @FILE
    #[arg(value_name = "UNIT")]
    subject: String,
    /// Go by control flow instead of by meaning
    #[arg(long)]
    structure: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    /// 1 for the same; 0 or less for nothing in common.
    score: f32,
}

/// A single word that names nothing is more likely a slip than a text, where only a unit makes sense.
fn subject<'a>(context: &Context, corpus: Corpus<'a>, given: &str, may_be_a_word: bool) -> Result<Subject<'a>> {
    let text = context.code_text(&[given.to_owned()])?;
    if text.trim().is_empty() {
        return Err(Error::Usage("there is nothing to compare; give a unit or a text".into()));
    }
    let is_word = !text.contains(char::is_whitespace);
    match lookup::units(corpus, &text, context.options.case_sensitive)?.len() {
        0 if !is_word => Ok(Subject::Text(text)),
        0 if may_be_a_word => {
            if words::words(&text).len() > 1 {
                context.console.note(&format!("No unit is named `{text}`, so it is compared as a text."));
            }
            Ok(Subject::Text(text))
        }
        _ => context.unit(corpus, &text).map(Subject::Unit),
    }
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (index, everything) = (context.index()?, Filter::default());
        let filter = self.selection.filter(context, &index)?;
        let subject = subject(context, context.corpus(&index, &everything), &self.subject, false)?;
        let corpus = context.corpus(&index, &filter);
        let found = match self.structure {
            true => skeleton::similar(corpus, &subject)?,
            false => likeness::similar(corpus, context.meaning(&index)?.as_ref().map(|it| it.semantics()), &subject)?,
        };
        Ok(Listing::of(found, self.selection.ranked_limit(10), |(unit, score)| Row {
            unit: unit.into(),
            score: rounded(score),
        })
        .ranked())
    }
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter().for_each(|row| row.unit.heading(page.number().plain(format!("{:.2}  ", row.score))));
    }
}

#[derive(Args, Debug)]
pub struct DistanceRequest {
    /// A unit, or else a text or @FILE
    a: String,
    /// Another
    b: String,
}

#[derive(Serialize)]
pub struct Distance {
    /// The unit that each was taken for; none for a text.
    a: Option<UnitRow>,
    b: Option<UnitRow>,
    /// The cosine, and 1 less that.
    similarity: f32,
    distance: f32,
    embedder: Option<String>,
}

impl DistanceRequest {
    pub fn run(self, context: &Context) -> Result<Distance> {
        // Two texts need no index.
        let (index, filter) =
            (context.session.locate_index(&context.options).map(|_| context.index()).transpose()?, Filter::default());
        let read = |given: &String| match &index {
            Some(index) => subject(context, context.corpus(index, &filter), given, true),
            None => context.code_text(std::slice::from_ref(given)).map(Subject::Text),
        };
        let (a, b) = (read(&self.a)?, read(&self.b)?);
        let embedder = context.embedder(index.as_ref().and_then(|index| index.manifest().embedder.as_deref()))?;
        let similarity = likeness::similarity(embedder.as_deref(), &a, &b, &context.session.interrupt)?;
        let [a, b] = [a, b].map(|subject| if let Subject::Unit(unit) = subject { Some(unit.into()) } else { None });
        Ok(Distance {
            a,
            b,
            similarity: rounded(similarity),
            distance: rounded(1.0 - similarity),
            embedder: embedder.map(|it| it.name().to_owned()),
        })
    }
}

impl Render for Distance {
    fn render(&self, page: &mut Page) {
        [&self.a, &self.b].into_iter().flatten().for_each(|unit| unit.heading(page));
        let by = self.embedder.as_deref().unwrap_or("shared words, as there is no embedder");
        page.line(Look::Plain, format!("Distance {:.3}, similarity {:.3}, by {by}", self.distance, self.similarity));
    }
}
