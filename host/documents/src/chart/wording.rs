//! What every format says in the same words. Nothing here is escaped yet.

use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Evidence, Row, Support};

pub const ELEMENT: &str = "Claim element";
pub const EVIDENCE: &str = "Support and evidence";
pub const MODEL_SAYS: &str = "The model’s words (unchecked):";
pub const NEAREST_MISS: &str = "Nearest miss, not cited as evidence:";
pub const GAP: &str = "…";
pub const LEGEND: &str = "Support says how sure the search is of a row’s first function, and is no finding of \
                          infringement. Quotes are whole lines, less the indentation they share, and … marks lines that \
                          are left out. A control or invisible character is shown as its Unicode number in angle brackets.";

/// A row's support in words, as in `Support: strong`.
pub fn support(row: &Row) -> String {
    let is_accepted = row.evidence.first().is_some_and(Evidence::is_accepted);
    format!("Support: {}{}", row.support.name(), if is_accepted { ", accepted by the analyst" } else { "" })
}

/// The model's verdict, where a model read the code.
pub fn verdict(row: &Row) -> Option<String> {
    if row.verdict == Verdict::Unassessed {
        return None;
    }
    let probability = probability(row).map(|probability| format!(" {probability}")).unwrap_or_default();
    Some(format!("Model’s verdict: {}{probability}", row.verdict.name()))
}

/// What a row says in place of evidence.
pub fn lack(row: &Row) -> Option<String> {
    if !row.evidence.is_empty() {
        return None;
    }
    Some(match row.support {
        Support::None if row.searched.is_empty() => {
            "No code was found for this element. It has no words to search for.".into()
        }
        Support::None => format!("No code was found for this element. Searched for: {}.", row.searched.join(", ")),
        Support::Weak | Support::Strong => "No code is cited.".into(),
    })
}

/// A probability is not rounded to certainty, which a court could take literally.
pub fn probability(row: &Row) -> Option<String> {
    let number = match row.probability.filter(|p| p.is_finite())? {
        p if p > 0.99 => "above 0.99".to_owned(),
        p if p < 0.01 => "below 0.01".to_owned(),
        p => format!("{p:.2}"),
    };
    Some(format!("(model’s probability {number})"))
}

/// The lines of the cited function, as in `path:10-24`.
pub fn location(evidence: &Evidence) -> String {
    let Evidence { path, start_line, end_line, .. } = evidence;
    if end_line > start_line { format!("{path}:{start_line}-{end_line}") } else { format!("{path}:{start_line}") }
}

/// The lines and the name of the cited function, as in `path:10-24 in name`.
pub fn place(evidence: &Evidence) -> String {
    format!("{} in {}", location(evidence), evidence.function)
}

/// The citations whose text is withheld, as in `Lines 12, 15-18`.
pub fn unquoted(evidence: &Evidence) -> Option<String> {
    let lines: Vec<u32> = evidence.citations.iter().filter(|it| it.text.is_none()).map(|it| it.line).collect();
    let spell = |run: &[u32]| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.iter().map(u32::to_string).collect::<Vec<_>>().join(", "),
    };
    let runs: Vec<String> = lines.chunk_by(|a, b| a + 1 == *b).map(spell).collect();
    match lines.as_slice() {
        [] => None,
        [line] => Some(format!("Line {line}")),
        _ => Some(format!("Lines {}", runs.join(", "))),
    }
}

/// One line of a quote as it is shown.
#[derive(Debug, PartialEq)]
pub enum QuoteLine<'e> {
    Source(u32, &'e str),
    /// Lines are left out here.
    Gap,
}

/// The citations that have text, less the indentation that all of them share.
pub fn quoted(evidence: &Evidence) -> Vec<QuoteLine<'_>> {
    const BLANK: [char; 2] = [' ', '\t'];
    let lines = || evidence.citations.iter().filter_map(|quote| Some((quote.line, quote.text.as_deref()?)));
    let shared = lines()
        .filter_map(|(_, text)| Some(&text[..text.find(|c| !BLANK.contains(&c))?]))
        .reduce(|a, b| &a[..a.bytes().zip(b.bytes()).take_while(|(x, y)| x == y).count()])
        .unwrap_or_default();
    let mut shown = Vec::new();
    for (line, text) in lines() {
        if matches!(shown.last(), Some(QuoteLine::Source(last, _)) if last + 1 != line) {
            shown.push(QuoteLine::Gap);
        }
        shown.push(QuoteLine::Source(line, text.strip_prefix(shared).unwrap_or(text)));
    }
    shown
}
