//! What every format says in the same words. Nothing here is escaped yet.

use crate::text::runs_of;
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Evidence, FinalRow, Row, Support};
use inquest_case::{Caption, Conclusion};

pub const ELEMENT: &str = "Claim element";
pub const EVIDENCE: &str = "Support and evidence";
pub const MODEL_SAYS: &str = "The model’s words (unchecked):";
pub const NEAREST_MISS: &str = "Nearest miss, not cited as evidence:";
pub const GAP: &str = "…";
pub const FINAL_EVIDENCE: &str = "Finding and source code";
pub const ANALYST_FINDS: &str = "Analyst’s finding:";
pub const STRUCTURE: &str = "Structure under 35 U.S.C. § 112(f):";
pub const CONSTRUCTIONS: &str = "Claim constructions";
pub const ABOUT_SUPPORT: &str =
    "Support says how sure the search is of a row’s first function, and is no finding of infringement.";
pub const ABOUT_QUOTES: &str = "Quotes are whole lines, less the indentation they share, and … marks lines that are \
                                left out. A control or invisible character is shown as its Unicode number in angle \
                                brackets.";

/// The analyst's finding, as a chart states it.
pub fn finding(conclusion: Conclusion) -> &'static str {
    match conclusion {
        Conclusion::Literal => "Literally present",
        Conclusion::Equivalent => "Present under the doctrine of equivalents",
        Conclusion::Absent => "Not present",
        Conclusion::Open => "Open",
    }
}

/// A row of a final chart is open until the analyst has assessed it, unless it needs no finding.
pub fn conclusion(row: &FinalRow) -> Option<Conclusion> {
    match &row.assessment {
        Some(assessment) => Some(assessment.finding),
        None => (!row.only_names_parent).then_some(Conclusion::Open),
    }
}

/// What follows [`STRUCTURE`] in a final chart, where the row has a place for that.
pub fn structure(row: &FinalRow) -> Option<&str> {
    match &row.structure {
        Some(structure) => Some(structure),
        None if row.is_means_plus_function => Some("Not yet identified."),
        None => None,
    }
}

/// What a row of a final chart says when it finds an element present and cites nothing for it.
pub fn final_lack(row: &FinalRow) -> Option<&'static str> {
    let is_present = matches!(conclusion(row), Some(Conclusion::Literal | Conclusion::Equivalent));
    (is_present && row.evidence.is_empty() && row.refers_back.is_none()).then_some("No source code is cited.")
}

/// The parts of a caption that are given, each after its name. The legend is not among them.
pub fn caption(caption: &Caption) -> Vec<(&'static str, &str)> {
    let mut parts = vec![
        ("Matter:", caption.matter.trim()),
        ("Patent:", caption.patent.trim()),
        ("Accused product:", caption.product.trim()),
        ("Version:", caption.version.trim()),
    ];
    parts.retain(|(_, value)| !value.is_empty());
    parts
}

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

/// The lines that a final chart cites, as in `10-14, 20-22`.
pub fn cited_lines(evidence: &Evidence) -> String {
    if evidence.citations.is_empty() {
        return ranges(&[(evidence.start_line, evidence.end_line)]);
    }
    ranges(&runs_of(evidence.citations.iter().map(|quote| quote.line)))
}

fn ranges(runs: &[(u32, u32)]) -> String {
    let range = |&(first, last): &(u32, u32)| if last > first { format!("{first}-{last}") } else { first.to_string() };
    runs.iter().map(range).collect::<Vec<_>>().join(", ")
}

/// Where a citation is printed, as in `(SC-000004 to SC-000006)`. It names the lines that those pages lack.
pub fn printed(evidence: &Evidence) -> Option<String> {
    if evidence.pages.is_empty() {
        return None;
    }
    let labels = page_labels(&evidence.pages);
    let unprinted = runs_of(evidence.citations.iter().filter(|quote| quote.page.is_none()).map(|quote| quote.line));
    Some(match unprinted.as_slice() {
        [] => format!("({labels})"),
        [(first, last)] if first == last => format!("({labels}; line {first} is not printed)"),
        runs => format!("({labels}; lines {} are not printed)", ranges(runs)),
    })
}

/// Bates labels with each run shortened, as in `SC-000001, SC-000004 to SC-000006`.
pub fn page_labels(labels: &[String]) -> String {
    let shortened = |run: &[String]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run.concat(),
    };
    labels.chunk_by(|a, b| is_next_label(a, b)).map(shortened).collect::<Vec<_>>().join(", ")
}

fn is_next_label(label: &str, next: &str) -> bool {
    let prefix = label.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &label[prefix.len()..];
    let following = digits.parse::<u64>().ok().and_then(|number| number.checked_add(1));
    following.is_some_and(|number| next == format!("{prefix}{number:0width$}", width = digits.len()))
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
    let runs: Vec<String> = lines.chunk_by(|a, b| a.checked_add(1) == Some(*b)).map(spell).collect();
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
        if matches!(shown.last(), Some(QuoteLine::Source(last, _)) if last.checked_add(1) != Some(line)) {
            shown.push(QuoteLine::Gap);
        }
        shown.push(QuoteLine::Source(line, text.strip_prefix(shared).unwrap_or(text)));
    }
    shown
}
