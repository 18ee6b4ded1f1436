use super::claim_chart;
use crate::flags::claim::ReadingFlags;
use crate::prelude::*;
use inquest_analysis::claim::Edits;
use inquest_case::SavedClaim;
use inquest_results::rows::claims::ClaimOutline;
use inquest_results::rows::saved_claims::{IN_THE_CASE, Saved, row};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "claim save",
    about: "Keep a claim in the case, so that `case:NAME` stands for it; or correct its elements",
    policy: Policy::new(Needs::Index, Writes::Records, Callers::Anyone, Spans::Current, IfMasked::Refused)
        .stricter_with(&[
            ("text", Callers::NoRecipe),
            ("plain", Callers::NoRecipe),
            ("construe", Callers::NoRecipe),
            ("patent", Callers::NoRecipe),
            ("reword", Callers::NoRecipe),
            ("split", Callers::NoRecipe),
            ("join", Callers::NoRecipe),
            ("remove", Callers::NoRecipe),
        ]),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Letters, digits, `-`, `_` and `.`. With none, the saved claims are listed
    name: Option<String>,
    /// The claim, or @FILE. With none, the saved claim is shown, or changed by the flags
    #[arg(value_name = "CLAIM")]
    text: Vec<String>,
    /// Take the claim out of the case. Decisions on its elements stay
    #[arg(long, requires = "name", conflicts_with_all = ["text", "plain", "construe", "patent", "reword", "split", "join"])]
    remove: bool,
    /// Give an element other words; may be repeated. Its decisions and its finding go with it
    #[arg(long, value_name = "LABEL=WORDS", requires = "name")]
    reword: Vec<String>,
    /// Split an element before these words of it. Both parts get its decisions and its finding
    #[arg(long, value_name = "LABEL=WORDS", requires = "name")]
    split: Vec<String>,
    /// Join neighbouring elements, with their decisions and findings
    #[arg(long, value_name = "LABEL,LABEL", requires = "name")]
    join: Vec<String>,
    #[command(flatten)]
    reading: ReadingFlags,
}

fn run(request: Request, context: &Context) -> Result<AnyReport> {
    let Some(name) = &request.name else {
        if request.reading.amends() {
            return Err(Error::ChangeWithoutName);
        }
        let claims = context.indexes().case()?.table::<SavedClaim>()?;
        return Ok(AnyReport::new(Listing::whole(claims.into_values().map(row).collect::<Result<_, _>>()?)));
    };
    let name = name.strip_prefix(IN_THE_CASE).unwrap_or(name);
    SavedClaim::check_name(name)?;
    if !request.remove {
        return Ok(AnyReport::new(save(&request, context, name)?));
    }
    let case = context.indexes().case()?;
    let removed = row(case.claim_named(name)?)?;
    case.remove_claim(name)?;
    context.console.note(&format!("Removed {IN_THE_CASE}{name}."));
    Ok(AnyReport::new(Listing { is_receipt: true, ..Listing::whole(vec![removed]) }))
}

fn save(request: &Request, context: &Context, name: &str) -> Result<Saved> {
    let in_case = format!("{IN_THE_CASE}{name}");
    let is_given = !request.text.is_empty();
    let words = if is_given { &request.text } else { std::slice::from_ref(&in_case) };
    let input = request.reading.input(context, words)?;
    let mut sheet = request.reading.worksheet(context, &input)?;
    let edits =
        Edits { rewordings: request.reword.clone(), splits: request.split.clone(), joins: request.join.clone() };
    let heirs = sheet.edit(&edits)?;
    let corrected = input.amend(&mut sheet)?;
    if is_given || request.reading.amends() || !heirs.is_empty() {
        let replaced = sheet.save(&context.indexes().case()?, name, heirs, context.console)?;
        let instead = if replaced && is_given { ", in place of the claim that had this name" } else { "" };
        context.console.note(&format!("Saved as {in_case}{instead}."));
    } else if request.reading.claim.is_some() {
        context.console.note(&format!("This only shows a part of {in_case}, which stays as it was saved."));
    }
    let mut rows = Vec::new();
    // A script charts when it wants to, and a person wants to see what the correction did.
    if context.door.shows_early && !corrected.is_empty() {
        let all = claim_chart::without_model(context, &in_case)?.into_iter().enumerate();
        rows.extend(all.filter(|(position, _)| corrected.contains(position)).map(|(_, row)| row));
    }
    Ok(Saved { name: name.to_owned(), outline: ClaimOutline::of(&sheet), rows })
}
