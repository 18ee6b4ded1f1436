//! Finds the numbers that start claims, and tells them from the numbers inside claims.

use crate::phrases::{CANCELLED, STATUS, is};

/// The "7.", "Claim 7:", "[Claim 7]", "7. (Original)" or "7-9. (Canceled)" that may start a claim.
pub struct Heading {
    pub number: u32,
    /// Differs from `number` for a range of cancelled claims.
    last_number: u32,
    pub start: usize,
    pub end: usize,
    pub is_cancelled: bool,
    /// Whether it is written as claims usually are. A bare "7" or "(7)" is more often something else.
    pub is_plain: bool,
    /// Whether what follows could be the start of a claim.
    pub opens: bool,
    has_article: bool,
    /// Whether the next claim's number or the end of the text follows, as after an empty paragraph of a list.
    is_empty: bool,
}

impl Heading {
    /// The heading at this word, going by its shape alone.
    pub fn at(words: &[&str], at: usize) -> Option<Self> {
        let titled = is_title(words[at]) || matches!(words[at], "Claims" | "CLAIMS");
        let label = *words.get(at + usize::from(titled))?;
        let after = at + usize::from(titled) + 1;
        let next = words.get(after).copied().unwrap_or_default();
        let status = STATUS.starting(&words[after..]).filter(|_| next.starts_with(['(', '[']));
        let is_cancelled = CANCELLED.has(next) && (status.is_some() || next.ends_with('.') || after + 1 == words.len());

        let digits = label.trim_start_matches(['(', '[']).trim_end_matches(['.', ')', ':', ']']);
        let (first, last) = digits.split_once('-').filter(|_| is_cancelled).unwrap_or((digits, digits));
        let number = u32::from(first.trim_end_matches('.').parse::<u16>().ok()?);
        let last_number = u32::from(last.parse::<u16>().ok()?);
        if titled && !is_title(words[at]) && !is_cancelled {
            return None;
        }
        let is_plain = titled || is_cancelled || label.strip_suffix(['.', ')', ':']) == Some(digits);
        let has_status = status.is_some() || is_cancelled;
        let has_article = has_status || matches!(next, "A" | "An" | "The");
        let opens = has_article || is_plain && next.starts_with(char::is_uppercase);
        let end = after + status.unwrap_or(usize::from(is_cancelled));
        let is_empty = next.is_empty() || next == label.replace(digits, &(number + 1).to_string());
        let heading =
            Self { number, last_number, start: at, end, is_cancelled, is_plain, opens, has_article, is_empty };
        (is_plain || opens).then_some(heading)
    }

    /// Whether it starts a claim, given the words before it and the heading of the claim before.
    fn fits(&self, before: &[&str], previous: Option<&Heading>) -> bool {
        let ends_with = |endings: &[char]| before.last().is_some_and(|word| word.ends_with(endings));
        let Some(previous) = previous else {
            let near = &before[before.len().saturating_sub(5)..];
            let announced = near.iter().any(|word| is(word, &["claim", "claims", "claimed"]));
            let is_first = self.has_article && (announced || self.number == 1) && !is_cited(before);
            return before.is_empty() || self.is_plain && (self.opens && ends_with(&['.']) || is_first);
        };
        let is_next = self.number == previous.last_number + 1;
        let after_claim = ends_with(&['.']) || previous.is_cancelled && previous.end == self.start;
        if !self.is_plain {
            return is_next && after_claim && !previous.is_plain;
        }
        let after_omission = before.last().is_some_and(|word| word.chars().all(|letter| letter == '*'));
        self.number > previous.number && self.opens && (after_claim || after_omission)
            || is_next && self.is_empty && after_claim
            || is_next && self.has_article && !is_cited(before) && !ends_with(&[';', ':'])
    }
}

/// The headings of the claims from `start` on.
pub fn all(words: &[&str], start: usize) -> Vec<Heading> {
    let mut headings: Vec<Heading> = Vec::new();
    for at in start..words.len() {
        let previous = headings.last();
        if previous.is_none_or(|previous| at >= previous.end) {
            headings.extend(Heading::at(words, at).filter(|heading| heading.fits(&words[start..at], previous)));
        }
    }
    headings
}

/// The word before the number in "Claim 7".
pub fn is_title(word: &str) -> bool {
    matches!(word, "Claim" | "CLAIM" | "[Claim")
}

/// Whether a number after these words refers to something, as in "of claim 1." and "in FIG. 1."
pub fn is_cited(before: &[&str]) -> bool {
    let citing = ["claim", "of", "to", "in", "fig", "figure"];
    before.last().is_some_and(|word| is(word, &citing) && !word.ends_with(':'))
}
