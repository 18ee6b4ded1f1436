use crate::prelude::*;
use inquest_graph::shape::skeleton;
use inquest_index::words;
use inquest_search::likeness::{self, Subject};
use inquest_search::naming::{self, NameError};
use inquest_search::{Corpus, lookup};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "similar",
        about: "Find functions like a given one",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(similar),
    },
    Operation {
        name: "distance",
        about: "Measure how far apart two units or texts are in meaning",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(distance),
    },
];

#[derive(Args)]
struct Request {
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
struct Row {
    #[serde(flatten)]
    unit: UnitRow,
    /// 1 for the same; 0 or less for nothing in common.
    score: f32,
}

/// The unit that a text names, or else the text itself.
fn subject<'a>(context: &Context, corpus: Corpus<'a>, given: &str) -> Result<Subject<'a>> {
    let text = context.inputs().code_text(&[given])?;
    if text.trim().is_empty() {
        return Err(Error::NothingToCompare);
    }
    if lookup::units(corpus, &text, context.options.casing())?.is_empty() {
        return Ok(Subject::Text(text));
    }
    Ok(Subject::Unit(naming::unit(corpus, &text, context.options.casing())?))
}

fn single_word<'s>(subject: &'s Subject) -> Option<&'s str> {
    match subject {
        Subject::Text(text) if !text.contains(char::is_whitespace) => Some(text),
        _ => None,
    }
}

fn similar(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = request.selection.open(context)?;
    let subject = subject(context, code.corpus().unfiltered(), &request.subject)?;
    // A word that names nothing is more likely a slip than a piece of code.
    if let Some(word) = single_word(&subject) {
        return Err(NameError::unknown(code.corpus().unfiltered(), word).into());
    }
    let found = if request.structure {
        skeleton::similar(code.corpus(), &subject)?
    } else {
        let meaning = context.models().meaning(&code.index)?;
        likeness::similar(code.corpus(), meaning.as_ref().map(|it| it.semantics()), &subject)?
    };
    let limit = request.selection.ranked_limit(10);
    Ok(Listing::of(found, limit, |(unit, score)| Row { unit: unit.into(), score: rounded(score) }).ranked())
}

impl Rows for Row {
    const NOUN: &'static str = "function";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            row.unit.heading(page.number().plain(format!("{:.2}  ", row.score)));
        }
    }
}

#[derive(Args)]
struct DistanceRequest {
    /// A unit, or else a text or @FILE
    a: String,
    /// Another
    b: String,
}

#[derive(Serialize)]
struct Distance {
    /// The unit that each was taken for; none for a text.
    a: Option<UnitRow>,
    b: Option<UnitRow>,
    /// The cosine, and 1 less that.
    similarity: f32,
    distance: f32,
    embedder: Option<String>,
}

fn distance(request: DistanceRequest, context: &Context) -> Result<Distance> {
    // Two texts need no index.
    let code = context.session.places.locate(&context.options).map(|_| context.whole_index()).transpose()?;
    let read = |given: &str| -> Result<Subject> {
        let Some(code) = &code else { return Ok(Subject::Text(context.inputs().code_text(&[given])?)) };
        let subject = subject(context, code.corpus(), given)?;
        if let Some(name) = single_word(&subject).filter(|name| words::words(name).len() > 1) {
            context.console.note(&format!("No unit is named `{name}`, so it is compared as a text."));
        }
        Ok(subject)
    };
    let a = read(&request.a)?;
    let b = read(&request.b)?;
    let embedder =
        context.models().embedder(code.as_ref().and_then(|code| code.index.manifest().embedder.as_deref()))?;
    let similarity = likeness::similarity(embedder.as_deref(), &a, &b, &context.session.interrupt)?;
    let unit_of = |subject| if let Subject::Unit(unit) = subject { Some(unit.into()) } else { None };
    Ok(Distance {
        a: unit_of(a),
        b: unit_of(b),
        similarity: rounded(similarity),
        distance: rounded(1.0 - similarity),
        embedder: embedder.map(|it| it.name().to_owned()),
    })
}

impl Render for Distance {
    fn render(&self, page: &mut Page) {
        for unit in self.a.iter().chain(&self.b) {
            unit.heading(page);
        }
        let by = self.embedder.as_deref().unwrap_or("shared words, as there is no embedder");
        page.line(Look::Plain, format!("Distance {:.3}, similarity {:.3}, by {by}", self.distance, self.similarity));
    }
}
