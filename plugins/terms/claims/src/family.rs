//! Finds the claims in a text, and follows the chosen one to those it depends on.

use crate::phrases::{bare, is};
use crate::{headings, section};

/// More words than this before the first claim are worth a remark; fewer are "What is claimed is:".
const LONGEST_HEADING: usize = 10;
/// Enough to find a place in the text by.
const QUOTED_WORDS: usize = 5;

/// Which of a text's claims to read.
pub enum Wanted {
    First,
    Number(u32),
    All,
}

/// One claim, without its number.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub number: u32,
    /// Whether the text gave it that number.
    pub numbered: bool,
    pub words: &'a [&'a str],
}

/// A dependent claim's "of claim 1".
pub struct Reference {
    /// The position of the word "claim".
    pub at: usize,
    /// None for "any preceding claim".
    number: Option<u32>,
    has_choice: bool,
}

impl Claim<'_> {
    pub fn reference(&self) -> Option<Reference> {
        let words = self.words;
        (1..words.len()).filter(|&at| is(words[at], &["claim", "claims"])).find_map(|at| {
            let cited = words.get(at + 1).map_or("", |word| bare(word));
            let number = cited.split('-').next().and_then(|first| first.parse().ok());
            let is_relative = is(words[at - 1], &["preceding", "previous", "foregoing"]);
            let has_choice = is(words[at], &["claims"]) || words.get(at + 2).is_some_and(|word| is(word, &["or"]));
            (number.is_some() || is_relative).then_some(Reference { at, number, has_choice })
        })
    }
}

/// The wanted claim after the claims that it depends on, or every claim once.
pub fn chosen<'a>(words: &'a [&'a str], wanted: Wanted, remarks: &mut Vec<String>) -> Result<Vec<Claim<'a>>, String> {
    let claims = claims(words, remarks);
    let Some(&first) = claims.first() else {
        return Err("every claim in the text is empty or cancelled; give a claim with its elements".to_owned());
    };
    let claim = match wanted {
        Wanted::All => return Ok(claims),
        Wanted::First => first,
        Wanted::Number(number) => claims.iter().find(|claim| claim.number == number).copied().ok_or_else(|| {
            format!("the text has no claim {number}; choose from what it holds: {}", numbers(&claims))
        })?,
    };
    if matches!(wanted, Wanted::First) && claims.len() > 1 {
        let all = numbers(&claims);
        let number = claim.number;
        remarks.push(format!("The text holds {all}; claim {number} was read. --claim N picks another."));
    }
    lineage(claim, &claims, remarks)
}

/// One of `claims`, after those that it depends on.
fn lineage<'a>(
    mut claim: Claim<'a>,
    claims: &[Claim<'a>],
    remarks: &mut Vec<String>,
) -> Result<Vec<Claim<'a>>, String> {
    let find = |number| claims.iter().find(|claim| claim.number == number).copied();
    let first = claims[0];
    let mut lineage = vec![claim];
    while let Some(reference) = claim.reference() {
        let child = if claim.numbered { format!("Claim {}", claim.number) } else { "The claim".to_owned() };
        let number = reference.number.or((first.number < claim.number).then_some(first.number));
        let Some(parent) = number.and_then(find).filter(|_| claim.numbered) else {
            let parent = number.map_or("an earlier claim".to_owned(), |number| format!("claim {number}"));
            remarks
                .push(format!("{child} depends on {parent}, which is not in the text. Add it to read its elements."));
            break;
        };
        if lineage.iter().any(|seen| seen.number == parent.number) {
            let path: Vec<String> = lineage.iter().chain([&parent]).map(|claim| claim.number.to_string()).collect();
            return Err(format!("the claims depend on each other in a circle ({}); correct one", path.join(" → ")));
        }
        if reference.has_choice || reference.number.is_none() {
            let number = parent.number;
            remarks.push(format!("{child} may depend on several claims; claim {number} was followed."));
        }
        lineage.push(parent);
        claim = parent;
    }
    lineage.reverse();
    Ok(lineage)
}

/// "claim 1", or "claims 1-3, 7".
fn numbers(claims: &[Claim]) -> String {
    let runs = claims.chunk_by(|a, b| a.number + 1 == b.number).map(|run| match run {
        [first, .., last] => format!("{}-{}", first.number, last.number),
        _ => run[0].number.to_string(),
    });
    format!("{} {}", if claims.len() == 1 { "claim" } else { "claims" }, runs.collect::<Vec<_>>().join(", "))
}

fn claims<'a>(words: &'a [&'a str], remarks: &mut Vec<String>) -> Vec<Claim<'a>> {
    let start = section::start(words);
    let end = section::end(words, start);
    let headings = headings::all(&words[..end], start);
    let (Some(first), Some(last)) = (headings.first(), headings.last()) else {
        // Plain prose has no sections, and any of its sentences may start with "Abstract".
        let end = if start == 0 { words.len() } else { section::end_of_last(words, start, start..end) };
        remark_on_unread(&words[..start], &words[end..], remarks);
        return vec![Claim { number: 1, numbered: false, words: &words[start..end] }];
    };
    let end = section::end_of_last(words, first.start, last.end..end);

    let mut claims = Vec::new();
    let mut unread = &words[..first.start];
    let lead = &words[start..first.start];
    // A selection often starts just after the first claim's number.
    if first.number == 2 && lead.first().is_some_and(|word| is(word, &["a", "an"])) {
        claims.push(Claim { number: 1, numbered: true, words: lead });
        unread = &words[..start];
    }
    remark_on_unread(unread, &words[end..], remarks);
    let ends = headings.iter().skip(1).map(|next| next.start).chain([end]);
    for (heading, end) in headings.iter().zip(ends).filter(|(heading, _)| !heading.is_cancelled) {
        claims.push(Claim { number: heading.number, numbered: true, words: &words[heading.end..end] });
    }
    claims.retain(|claim| claim.words.iter().any(|word| !bare(word).is_empty()));
    claims
}

fn remark_on_unread(before: &[&str], after: &[&str], remarks: &mut Vec<String>) {
    if before.len() > LONGEST_HEADING {
        remarks.push(format!("The {} words before the claims were not read.", before.len()));
    }
    if let Some(first) = after.iter().position(|word| bare(word).len() > 1) {
        let after = &after[first..];
        let opening = after[..after.len().min(QUOTED_WORDS)].join(" ");
        remarks.push(format!("What follows the claims was not read, from \"{opening}\" on."));
    }
}
