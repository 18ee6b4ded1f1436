//! Where a claim comes from: the command line, a file, or the case.

use crate::{Context, Error, Options, Result};
use clap::Args;
use inquest_analysis::claim::{Extractor, NoVocabulary, Worksheet};
use inquest_case::{Case, SavedClaim};
use std::path::Path;
use std::sync::Arc;

const IN_THE_CASE: &str = "case:";

/// How a claim's text is to be read.
#[derive(Args, Clone, Debug)]
pub struct ReadingFlags {
    /// Which claim of a text that holds several. A dependent claim brings its parents' elements with it
    #[arg(long, value_name = "N")]
    pub claim: Option<u32>,
    /// The claim in a programmer's words, as they would stand in names and comments. `1[b]=WORDS` restates one
    /// element. May be repeated
    #[arg(long, value_name = "[LABEL=]WORDS")]
    pub plain: Vec<String>,
    /// The term extractor to read it with
    #[arg(long, value_name = "PLUGIN", default_value = "claims")]
    pub extractor: String,
}

impl ReadingFlags {
    /// The worksheet that a text is, or else the claim that it holds, with the terms that `extractor` draws.
    /// Says too whether the text was a worksheet.
    pub fn split(&self, context: &Context, text: &str, extractor: &Extractor) -> Result<(Worksheet, bool)> {
        if let Some(sheet) = Worksheet::parse(text)? {
            if self.claim.is_some() {
                context.console.warn("--claim has no effect on a claim that is split into its elements already");
            }
            return Ok((sheet, true));
        }
        let reading = extractor.read(text, self.claim)?;
        reading.remarks.iter().for_each(|remark| context.console.note(remark));
        Ok((Worksheet::from_reading(&reading), false))
    }

    /// Reads a claim with no index at hand. Its terms are left open, unless the analyst has edited them.
    pub fn worksheet(&self, context: &Context, words: &[String]) -> Result<Worksheet> {
        let extractor =
            Extractor { sandbox: context.sandbox()?, plugin: &self.extractor, vocabulary: Arc::new(NoVocabulary) };
        let (mut sheet, was_worksheet) = self.split(context, &claim_text(context, words)?, &extractor)?;
        if !was_worksheet {
            sheet.forget_terms();
        }
        Ok(sheet)
    }

    pub fn plain_texts(&self, context: &Context) -> Result<Vec<String>> {
        self.plain.iter().map(|text| context.code_text(std::slice::from_ref(text))).collect()
    }
}

/// The text that a command's words stand for: themselves, `@FILE` or `case:NAME`.
pub fn claim_text(context: &Context, words: &[String]) -> Result<String> {
    if let [first, second, ..] = words
        && (first.starts_with(IN_THE_CASE) || first.strip_prefix('@').is_some_and(|path| Path::new(path).is_file()))
        && context.door.is_trusted()
    {
        let what = if first.starts_with('@') { "file" } else { "name" };
        return Err(Error::Usage(format!("`{second}` follows the claim's {what}; name a function with --unit")));
    }
    let text = context.text(words)?;
    if let Some(name) = text.strip_prefix(IN_THE_CASE).filter(|name| !name.contains(char::is_whitespace)) {
        return Ok(saved(context, name)?.worksheet);
    }
    if context.door.is_trusted() && !text.contains(' ') && Path::new(&text).is_file() {
        context.console.warn(&format!("`{text}` is taken as the claim itself; write @{text} to read the file"));
    }
    Ok(text)
}

pub fn saved(context: &Context, name: &str) -> Result<SavedClaim> {
    // A claim that is put to several indexes is kept in the case of the current one.
    let options = Options { several: Vec::new(), ..context.options.clone() };
    let case: Case = Context { options, ..*context }.case()?;
    let claims: Vec<SavedClaim> = case.table()?.into_values().collect();
    if let Some(claim) = claims.iter().find(|claim| claim.is_named(name)) {
        return Ok(claim.clone());
    }
    let names: Vec<&str> = claims.iter().map(|claim| claim.name.as_str()).collect();
    let remedy = if names.is_empty() {
        format!("keep one with `claim save {name} @FILE`")
    } else {
        format!("choose from: {}", names.join(", "))
    };
    Err(Error::Usage(format!("the case has no claim named `{name}`; {remedy}")))
}
