use crate::flags::claim::ElementFlags;
use crate::prelude::*;
use clap::ValueEnum;
use inquest_case::{AssessmentChange, Conclusion, ElementAssessment};
use inquest_results::rows::casework::FindingRow;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim assess",
    about: "Record your finding on an element, and the explanation that is the main text of its row",
    policy: Policy::new(Needs::Index, Writes::Records, Callers::Anyone, Spans::Current, IfMasked::Refused)
        .stricter_with(&[
            ("finding", Callers::NoRecipe),
            ("because", Callers::NoRecipe),
            ("structure", Callers::NoRecipe),
        ]),
    handler: &Handler(run),
}];

#[derive(Clone, Copy, ValueEnum)]
enum Finding {
    Literal,
    /// Present under the doctrine of equivalents
    Equivalent,
    Absent,
    Open,
}

#[derive(Args)]
#[command(after_help = "What you leave out stays as it was. With nothing to record, the findings so far are listed.")]
struct Request {
    /// What you find
    #[arg(value_enum, requires = "element")]
    finding: Option<Finding>,
    #[command(flatten)]
    element: ElementFlags,
    /// Your explanation, or @FILE
    #[arg(long, value_name = "TEXT", requires = "element")]
    because: Option<String>,
    /// The structure that performs a means-plus-function element, or @FILE
    #[arg(long, value_name = "TEXT", requires = "element")]
    structure: Option<String>,
}

fn run(request: Request, context: &Context) -> Result<Listing<FindingRow>> {
    let case = context.indexes().case()?;
    let (known, element) = request.element.resolve(context, &case)?;
    let text = |given: &Option<String>| given.as_ref().map(|text| context.inputs().text(&[text])).transpose();
    let change = AssessmentChange {
        finding: request.finding.map(conclusion),
        because: text(&request.because)?,
        structure: text(&request.structure)?,
    };
    if let Some(element) = element.as_ref().filter(|_| change != AssessmentChange::default()) {
        case.assess(element, change)?;
    }
    let mut assessments: Vec<ElementAssessment> = case.table()?.into_values().collect();
    assessments.retain(|assessment| element.as_ref().is_none_or(|element| assessment.is_on(element)));
    Ok(Listing::whole(FindingRow::all(assessments, &known)))
}

fn conclusion(finding: Finding) -> Conclusion {
    match finding {
        Finding::Literal => Conclusion::Literal,
        Finding::Equivalent => Conclusion::Equivalent,
        Finding::Absent => Conclusion::Absent,
        Finding::Open => Conclusion::Open,
    }
}
