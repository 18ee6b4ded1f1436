use crate::prelude::*;
use clap::ValueEnum;
use inquest_analysis::chart::decisions;
use inquest_case::Review;
use inquest_search::naming::Stretch;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim review",
    about: "Accept or reject lines as evidence for an element. Charts follow these decisions, and learn from them",
    policy: Policy::new(Needs::Index, Writes::Records, Callers::Anyone, Spans::Current, IfMasked::Refused)
        .stricter_with(&[("decision", Callers::NoRecipe)]),
    handler: &Handler(run),
}];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Decision {
    Accept,
    Reject,
    /// Take an earlier decision back
    Undo,
}

#[derive(Args)]
struct Request {
    /// With none, the decisions so far are listed
    #[arg(value_enum, requires = "element", requires = "lines")]
    decision: Option<Decision>,
    /// Lines of code. Rejecting a function's first line rejects the function
    #[arg(value_name = "FILE:LINE[-LAST]")]
    lines: Vec<String>,
    /// The element's words, as `claim terms` gives them
    #[arg(long, value_name = "TEXT")]
    element: Option<String>,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    review: Review,
    /// The line no longer says what it did, so the decision does not count.
    lapsed: bool,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = context.whole_index()?;
    let element = context.inputs().text(request.element.as_slice())?;
    let case = context.indexes().case()?;
    if let Some(decision) = request.decision {
        let mut reviews = Vec::new();
        for place in &request.lines {
            let stretch = Stretch::at(code.corpus(), place)?;
            reviews.extend(decisions::on_lines(&stretch, &element, decision == Decision::Accept)?);
        }
        if decision == Decision::Undo { case.undo(&reviews)? } else { case.decide(reviews)? }
    }
    let mut reviews: Vec<Review> = case.table()?.into_values().collect();
    reviews.retain(|review| request.element.is_none() || review.is_on(&element));
    let files = decisions::files_unless_lapsed(&code.index, &reviews);
    let rows = reviews.into_iter().zip(files).map(|(review, file)| Row { review, lapsed: file.is_none() });
    Ok(Listing::whole(rows.collect()))
}

impl Rows for Row {
    const NOUN: &'static str = "decision";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.review.element == b.review.element) {
            page.paragraph(0, Look::Heading, &group[0].review.element);
            for Row { review, lapsed } in group {
                let (look, word) = match (lapsed, review.accepted) {
                    (true, _) => (Look::Caution, "lapsed"),
                    (_, true) => (Look::Good, "accepted"),
                    (_, false) => (Look::Bad, "rejected"),
                };
                page.put(look, format!("  {word:10}"));
                page.place(&review.path, review.line).plain("  ").code(&review.text, &[]);
            }
        }
    }
}
