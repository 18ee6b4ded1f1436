//! Finds the claims in a text, and follows the chosen one to those it depends on.

use crate::phrases::{STATUS, bare, is};

/// More words than this before the first claim are worth a remark; fewer are "What is claimed is:".
const LONGEST_HEADING: usize = 10;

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

/// The wanted claim, after the claims that it depends on.
pub fn lineage<'a>(
    words: &'a [&'a str],
    wanted: Option<u32>,
    remarks: &mut Vec<String>,
) -> Result<Vec<Claim<'a>>, String> {
    let claims = claims(words, remarks);
    let find = |number| claims.iter().find(|claim| claim.number == number).copied();
    let Some(&first) = claims.first() else {
        return Err("every claim in the text is empty or cancelled; give a claim with its elements".to_owned());
    };
    let mut claim = match wanted {
        None => first,
        Some(number) => find(number).ok_or_else(|| {
            format!("the text has no claim {number}; choose from what it holds: {}", numbers(&claims))
        })?,
    };
    if wanted.is_none() && claims.len() > 1 {
        let all = numbers(&claims);
        let number = claim.number;
        remarks.push(format!("The text holds {all}; claim {number} was read. --claim N picks another."));
    }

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

struct Heading {
    number: u32,
    start: usize,
    end: usize,
}

fn claims<'a>(words: &'a [&'a str], remarks: &mut Vec<String>) -> Vec<Claim<'a>> {
    let mut headings: Vec<Heading> = Vec::new();
    for at in 0..words.len() {
        if headings.last().is_none_or(|last| at >= last.end) {
            headings.extend(heading(words, at, headings.last().map(|last| last.number)));
        }
    }
    let Some(first) = headings.first() else { return vec![Claim { number: 1, numbered: false, words }] };

    let mut claims = Vec::new();
    let lead = &words[..first.start];
    // A selection often starts just after the first claim's number.
    if first.number == 2 && lead.first().is_some_and(|word| is(word, &["a", "an"])) {
        claims.push(Claim { number: 1, numbered: true, words: lead });
    } else if lead.len() > LONGEST_HEADING {
        remarks.push(format!("The {} words before claim {} were not read.", lead.len(), first.number));
    }
    let ends = headings.iter().skip(1).map(|next| next.start).chain([words.len()]);
    for (heading, end) in headings.iter().zip(ends) {
        claims.push(Claim { number: heading.number, numbered: true, words: &words[heading.end..end] });
    }
    claims.retain(|claim| !claim.words.is_empty());
    claims
}

/// The "7.", "Claim 7:" or "7. (Original)" that starts a claim at `at`.
fn heading(words: &[&str], at: usize, previous: Option<u32>) -> Option<Heading> {
    let titled = matches!(words[at], "Claim" | "CLAIM");
    let label = *words.get(at + usize::from(titled))?;
    let digits = label.strip_suffix(['.', ')', ':']).or(titled.then_some(label))?;
    let number = u32::from(digits.parse::<u16>().ok()?);
    let after = at + usize::from(titled) + 1;
    let has_status = words.get(after).is_some_and(|word| word.starts_with('('));
    let status = STATUS.starting(&words[after..]).filter(|_| has_status);
    let next = words.get(after).copied().unwrap_or_default();

    let before = &words[at.saturating_sub(5)..at];
    let ends_with = |endings: &[char]| before.last().is_some_and(|word| word.ends_with(endings));
    let cited = before.last().is_some_and(|word| is(word, &["claim", "of", "to", "in"]) && !word.ends_with(':'));
    let opens = status.is_some() || next.starts_with(char::is_uppercase);
    let has_article = status.is_some() || matches!(next, "A" | "An" | "The");
    let fits = match previous {
        _ if at == 0 => true,
        None => {
            let announced = before.iter().any(|word| is(word, &["claim", "claims", "claimed"]));
            opens && ends_with(&['.']) || has_article && (announced || number == 1) && !cited
        }
        Some(previous) => {
            number > previous && opens && ends_with(&['.'])
                || number == previous + 1 && has_article && !cited && !ends_with(&[';', ':'])
        }
    };
    fits.then_some(Heading { number, start: at, end: after + status.unwrap_or(0) })
}
