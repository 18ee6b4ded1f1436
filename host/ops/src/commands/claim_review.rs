use crate::flags::claim::ElementFlags;
use crate::prelude::*;
use clap::ValueEnum;
use inquest_analysis::chart::{citations, decisions};
use inquest_analysis::elements::KnownElements;
use inquest_case::{Case, Review};
use inquest_results::rows::casework::DecisionRow;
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
    /// Put the citations that hold these lines first in their row, in this order
    Order,
}

#[derive(Args)]
struct Request {
    /// With none, the decisions so far are listed
    #[arg(value_enum, requires = "element")]
    decision: Option<Decision>,
    /// Lines of code. Rejecting a function's first line rejects the function
    #[arg(value_name = "FILE:LINE[-LAST]")]
    lines: Vec<String>,
    #[command(flatten)]
    element: ElementFlags,
    /// What you say of the accepted lines, or @FILE. Charts print it with them
    #[arg(long, value_name = "TEXT", requires = "decision")]
    remark: Option<String>,
    /// Accept what you accepted for this other element, with its remarks
    #[arg(long, value_name = "LABEL|WORDS", requires = "decision")]
    from: Option<String>,
}

fn run(request: Request, context: &Context) -> Result<Listing<DecisionRow>> {
    let code = context.whole_index()?;
    let case = context.indexes().case()?;
    let (known, element) = request.element.resolve(context, &case)?;
    if let Some((decision, element)) = request.decision.zip(element.as_ref()) {
        request.check(decision)?;
        let stretches = || -> Result<Vec<Stretch>> {
            request.lines.iter().map(|place| Ok(Stretch::at(code.corpus(), place)?)).collect()
        };
        match decision {
            Decision::Accept | Decision::Reject => decide(&request, context, &case, &known, element, &stretches()?)?,
            Decision::Undo => report_undone(context, decisions::undo(code.corpus(), &case, element, &request.lines)?),
            Decision::Order => {
                let reviews = case.casework()?.reviews;
                case.put_in_order(&citations::reordered(&code.index, &reviews, element, &stretches()?)?)?;
            }
        }
    }
    let mut reviews: Vec<Review> = case.table()?.into_values().collect();
    reviews.retain(|review| element.as_ref().is_none_or(|element| review.is_on(element)));
    let rows = DecisionRow::all(&code.index, reviews, &known);
    Ok(Listing { is_receipt: request.decision.is_some(), ..Listing::whole(rows) })
}

impl Request {
    fn check(&self, decision: Decision) -> Result<()> {
        if decision != Decision::Accept && (self.remark.is_some() || self.from.is_some()) {
            return Err(Error::OnlyWithAccept { flag: if self.from.is_some() { "--from" } else { "--remark" } });
        }
        if self.lines.is_empty() && (self.from.is_none() || self.remark.is_some()) {
            return Err(Error::NoLines);
        }
        Ok(())
    }
}

fn decide(
    request: &Request,
    context: &Context,
    case: &Case,
    known: &KnownElements,
    element: &str,
    stretches: &[Stretch],
) -> Result<()> {
    let remark = request.remark.as_ref().map(|text| context.inputs().code_text(&[text])).transpose()?;
    if let Some(from) = &request.from {
        decisions::adopt(case, &known.resolve(from, context.console)?, element)?;
    }
    let mut reviews = Vec::new();
    for stretch in stretches {
        reviews.extend(decisions::on_lines(stretch, element, request.decision == Some(Decision::Accept))?);
    }
    Ok(case.decide(reviews, remark.as_deref())?)
}

fn report_undone(context: &Context, undone: usize) {
    if undone == 0 {
        context.console.warn("nothing was decided on these lines for this element, so nothing was taken back");
    } else {
        context.console.note(&format!("Took back {}.", count(undone, "decision")));
    }
}
