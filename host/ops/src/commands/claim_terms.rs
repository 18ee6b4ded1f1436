use crate::flags::claim::ClaimFlags;
use crate::prelude::*;
use inquest_analysis::claim::Worksheet;
use inquest_results::rows::claims::ClaimTerms;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim terms",
    about: "Show a claim's elements, and the terms drawn from them",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    #[command(flatten)]
    claim: ClaimFlags,
    /// Print them as a file to edit and give back in place of the claim
    #[arg(long)]
    editable: bool,
}

fn run(request: Request, context: &Context) -> Result<ClaimTerms> {
    let mut prepared = request.claim.prepare(context, &context.indexes().current()?)?;
    request.claim.choose_terms(context, &mut prepared)?;
    let mut terms = ClaimTerms::of(&prepared);
    terms.worksheet = request.editable.then(|| Worksheet::from_claim(&prepared.claim).to_toml());
    Ok(terms)
}
